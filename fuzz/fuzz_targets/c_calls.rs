//! Sequences of calls to the C interface, with any objects, fields, indices and values that its contract allows.
//!
//! Every buffer is exactly as long as the call is told, so that AddressSanitizer sees one byte too many. No call names
//! a file. libFuzzer stops at a panic before the interface can catch it.

#![no_main]

use std::ffi::{CStr, CString};
use std::ptr::{null, null_mut};
use std::sync::LazyLock;

use annokit::Limit;
use annokit_abi::*;
use arbitrary::{Result, Unstructured};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let mut program = Program { u: Unstructured::new(input), objects: Vec::new() };
    for _ in 0..24 {
        if program.u.is_empty() || program.step().is_err() {
            break;
        }
    }
});

/// Makes one call, and says whether it succeeded.
macro_rules! call {
    ($function:ident($($argument:expr),*)) => {
        // SAFETY: each pointer is null, an object that is not yet freed, or a buffer of the stated length.
        succeeded(unsafe { $function($($argument),*) })
    };
}

#[path = "c_calls/viewer.rs"]
mod viewer;

fn succeeded(status: Status) -> bool {
    assert_ne!(status, E_PANIC);
    // SAFETY: the message is a C string until this thread's next failure.
    assert!(status == OK || !unsafe { CStr::from_ptr(annokit_last_error()) }.is_empty());
    status == OK
}

/// An object or null, which is freed when it is dropped.
struct Owned(*mut Object);

impl Drop for Owned {
    fn drop(&mut self) {
        // SAFETY: only this value holds the object.
        unsafe { annokit_free(self.0) }
    }
}

impl Owned {
    /// Takes what a call gives, which must be an object exactly if the call succeeds.
    fn from(make: impl FnOnce(*mut *mut Object) -> bool) -> Self {
        let mut object = Self(null_mut());
        assert_eq!(make(&mut object.0), !object.0.is_null());
        object
    }
}

/// For each type that parses, the seeds of its own target.
static FILES: LazyLock<Vec<(Type, Vec<Vec<u8>>)>> = LazyLock::new(|| {
    let typed = |(target, seeds)| match target {
        "awg3" => Some((TYPE_AWG3, seeds)),
        "convert" => Some((TYPE_DOCUMENT, seeds)),
        "dib" => Some((TYPE_BITMAP, seeds)),
        "p8" => Some((TYPE_P8, seeds)),
        "vpp" => Some((TYPE_VPP, seeds)),
        "wang" => Some((TYPE_WANG, seeds)),
        "x3d" => Some((TYPE_X3D, seeds)),
        _ => None,
    };
    annokit_fuzz::seeds::all().expect("the seeds").into_iter().filter_map(typed).collect()
});

thread_local! {
    static FONTS: Owned = Owned::from(|out| call!(annokit_fonts_new(0, null(), out)));
}

fn options() -> Options {
    let limits = annokit_fuzz::limits();
    Options {
        size: size_of::<Options>() as u32,
        max_size: limits.get(Limit::Size),
        max_pixels: limits.get(Limit::Pixels),
        max_pages: limits.get(Limit::Pages),
        max_marks: limits.get(Limit::Marks),
        max_nesting: limits.get(Limit::Nesting),
        max_expansion: limits.get(Limit::Expansion),
        ..Options::default()
    }
}

/// What `object` is written as, if it can be.
fn written(object: *const Object) -> Option<Vec<u8>> {
    let buffer = Owned::from(|out| call!(annokit_write(object, out)));
    let mut data = null();
    let mut size = 0;
    call!(annokit_buffer_data(buffer.0, &mut data, &mut size)).then(|| match size {
        0 => Vec::new(),
        // SAFETY: the buffer holds this many bytes until it is freed.
        _ => unsafe { std::slice::from_raw_parts(data.cast(), size) }.to_vec(),
    })
}

/// An object's own fields have numbers that start with that of its type.
fn fields_of(object: *const Object) -> Vec<Field> {
    let mut own_type = 0;
    call!(annokit_get_int(object, OBJECT_TYPE, 0, &mut own_type));
    let candidates = (1..0x70).map(|low| (own_type as Field) << 8 | low).chain([WARNINGS]);
    // SAFETY: the object is null or not yet freed.
    let exists = |&field: &Field| unsafe { annokit_count(object, field, &mut 0) } != E_TYPE;
    candidates.filter(exists).collect()
}

/// The last item of each field that holds objects.
fn children_of(object: *const Object) -> impl Iterator<Item = (Field, usize, Owned)> {
    fields_of(object).into_iter().filter_map(move |field| {
        let mut count = 0;
        call!(annokit_count(object, field, &mut count));
        let last = count.checked_sub(1)?;
        let child = Owned::from(|out| call!(annokit_get_object(object, field, last, out)));
        (!child.0.is_null()).then_some((field, last, child))
    })
}

struct Program<'a> {
    u: Unstructured<'a>,
    objects: Vec<Owned>,
}

/// The arguments.
impl Program<'_> {
    fn keep(&mut self, make: impl FnOnce(*mut *mut Object) -> bool) {
        self.objects.extend(Some(Owned::from(make)).filter(|object| !object.0.is_null()));
    }

    /// Counted back from the newest, or null.
    fn object(&mut self) -> Result<*mut Object> {
        let back = self.u.int_in_range(0..=self.objects.len())?;
        Ok(self.objects.iter().rev().nth(back).map_or(null_mut(), |object| object.0))
    }

    /// Mostly one that the object has.
    fn field(&mut self, object: *const Object) -> Result<Field> {
        let own = fields_of(object);
        if own.is_empty() || self.u.ratio(1, 32)? {
            return self.u.arbitrary::<u16>().map(Field::from);
        }
        self.u.choose(&own).copied()
    }

    fn index(&mut self) -> Result<usize> {
        self.u.choose(&[0, 0, 0, 0, 1, 2, 9, usize::MAX - 1, usize::MAX]).copied()
    }

    fn int(&mut self) -> Result<i64> {
        match self.u.arbitrary::<u8>()? {
            small @ ..224 => Ok((small % 32).into()),
            224..240 => self.u.arbitrary::<i16>().map(i64::from),
            240..248 => self.u.choose(&[i32::MIN, i32::MAX, -1]).map(|&edge| edge.into()),
            _ => self.u.arbitrary(),
        }
    }

    fn double(&mut self) -> Result<f64> {
        if self.u.ratio(7, 8)? { Ok(self.int()? as f64) } else { self.u.arbitrary() }
    }

    fn list<T>(&mut self, item: fn(&mut Self) -> Result<T>) -> Result<Box<[T]>> {
        (0..self.u.int_in_range(0..=12)?).map(|_| item(self)).collect()
    }

    fn bytes(&mut self) -> Result<Box<[u8]>> {
        self.list(|program| program.u.arbitrary())
    }

    fn text(&mut self) -> Result<CString> {
        let words = [c"Pump", c"Group", c"children", c"OiAnText", c"F_TOP", c"<a/>", c"承認\r\n"];
        match words.get(self.u.int_in_range(0..=2 * words.len())?) {
            Some(&word) => Ok(word.into()),
            None => Ok(CString::new(self.bytes()?).unwrap_or_default()),
        }
    }

    fn point(&mut self) -> Result<Point> {
        Ok(Point { x: self.int()? as i32, y: self.int()? as i32 })
    }

    fn point_f(&mut self) -> Result<PointF> {
        Ok(PointF { x: self.double()?, y: self.double()? })
    }

    /// A seed, perhaps cut short.
    fn file(&mut self) -> Result<(Type, Box<[u8]>)> {
        let (file_type, files) = self.u.choose(&FILES)?;
        let file = self.u.choose(files)?;
        let plan = if *file_type == TYPE_DOCUMENT { 2 } else { 0 };
        let cut = usize::from(self.u.arbitrary::<u8>()?.saturating_sub(200));
        Ok((*file_type, file[..file.len().saturating_sub(plan + cut)].into()))
    }

    fn convert_options(&mut self) -> Result<ConvertOptions> {
        Ok(ConvertOptions {
            size: size_of::<ConvertOptions>() as u32,
            flags: u32::from(self.u.arbitrary::<u16>()? % 0x2000),
            page: self.u.int_in_range(0..=3)?,
            dpi: if self.u.arbitrary()? { self.double()? } else { 0.0 },
            fonts: FONTS.with(|fonts| fonts.0),
            ..ConvertOptions::default()
        })
    }
}

/// The calls.
impl Program<'_> {
    fn step(&mut self) -> Result<()> {
        let steps = [
            Self::parse,
            Self::construct,
            Self::read,
            Self::read,
            Self::edit,
            Self::edit,
            Self::edit_child,
            Self::use_whole,
            Self::use_document,
            Self::use_scene,
            Self::edit_document,
            Self::view_document,
            Self::stream_document,
        ];
        self.u.choose(&steps)?(self)
    }

    fn parse(&mut self) -> Result<()> {
        let (file_type, file) = self.file()?;
        let data = file.as_ptr().cast();
        let size = file.len();
        self.keep(|out| match file_type {
            TYPE_DOCUMENT => call!(annokit_open_memory(data, size, &options(), out)),
            _ => call!(annokit_parse(file_type, data, size, &options(), out)),
        });
        Ok(())
    }

    fn construct(&mut self) -> Result<()> {
        let (choice, byte): (u8, u8) = self.u.arbitrary()?;
        let kind = u32::from(byte % 32);
        let other = self.object()?;
        let options = &options();
        match choice % 8 {
            0 => {
                let points = self.list(Self::point)?;
                let text = self.text()?;
                let dpi = self.double()?;
                let at = points.as_ptr();
                let count = points.len();
                let text = text.as_ptr();
                self.keep(|out| {
                    call!(annokit_wang_mark_new(kind, at, count, text, other, dpi, out))
                });
            }
            1 => {
                let points = self.list(Self::point_f)?;
                let text = self.text()?;
                let page = self.int()?;
                let at = points.as_ptr();
                let count = points.len();
                let text = text.as_ptr();
                let page = page as u32;
                self.keep(|out| call!(annokit_p8_annotation_new(kind, page, at, count, text, out)));
            }
            2 => {
                let (width, stride) = *self.u.choose(&[(864, 108), (3, 24), (3, 2), (0, 1)])?;
                let pixels = vec![byte; 2 * stride].into_boxed_slice();
                let pixels = pixels.as_ptr().cast();
                self.keep(|out| call!(annokit_bitmap_new(kind, width, 2, pixels, stride, out)));
            }
            3 => {
                let fine = self.int()? as u32;
                self.keep(|out| call!(annokit_awg3_encode(other, kind, fine, options, out)));
            }
            4 => {
                let coded = self.bytes()?;
                let fine = self.int()? as u32;
                let data = coded.as_ptr().cast();
                let size = coded.len();
                self.keep(|out| {
                    call!(annokit_awg3_wrap(data, size, 864, 1, kind, fine, options, out))
                });
            }
            _ => self.keep(|out| call!(annokit_new((byte % 0x70).into(), out))),
        }
        Ok(())
    }

    /// Reads a field as every type.
    fn read(&mut self) -> Result<()> {
        let object = self.object()?;
        let field = self.field(object)?;
        let index = self.index()?;
        let capacity = self.u.int_in_range(0..=40)?;
        macro_rules! get {
            ($($one:ident),*; $($many:ident: $item:ty),*) => {
                $(call!($one(object, field, index, &mut Default::default()));)*
                $(let mut buffer = Box::<[$item]>::new_uninit_slice(capacity);
                call!($many(object, field, index, buffer.as_mut_ptr().cast(), capacity, &mut 0));)*
            };
        }
        get!(annokit_get_int, annokit_get_double, annokit_get_color, annokit_get_guid,
            annokit_get_rect, annokit_get_rectf;
            annokit_get_text: u8, annokit_get_text16: u16, annokit_get_bytes: u8,
            annokit_get_points: Point, annokit_get_pointsf: PointF, annokit_get_doubles: f64);
        call!(annokit_count(object, field, &mut 0));
        self.keep(|out| call!(annokit_get_object(object, field, index, out)));
        Ok(())
    }

    fn edit(&mut self) -> Result<()> {
        let object = self.object()?;
        self.edit_object(object)
    }

    /// Gets an item, changes it and puts it back, as callers do.
    fn edit_child(&mut self) -> Result<()> {
        let parent = self.object()?;
        let mut children: Vec<_> = children_of(parent).collect();
        if children.is_empty() {
            return Ok(());
        }
        let (field, last, child) = children.swap_remove(self.u.choose_index(children.len())?);
        drop(children);
        self.edit_object(child.0)?;
        let index = *self.u.choose(&[last, 0, usize::MAX])?;
        let before = written(parent);
        let put = if self.u.ratio(1, 4)? { annokit_insert_object } else { annokit_set_object };
        let is_put = call!(put(parent, field, index, child.0));
        assert!(
            is_put || written(parent) == before,
            "a call that failed changed field {field:#06X}"
        );
        self.objects.push(child);
        Ok(())
    }

    /// Tries the setters in turn until one takes, since a field has only one type. A failure must change nothing.
    fn edit_object(&mut self, object: *mut Object) -> Result<()> {
        const WAYS: u8 = 15;
        let first = self.u.int_in_range(0..=WAYS - 1)?;
        let field = self.field(object)?;
        let index = self.index()?;
        let before = written(object);
        for way in (first..WAYS).chain(0..first) {
            let mut value = Program {
                u: Unstructured::new(self.u.peek_bytes(self.u.len()).unwrap_or_default()),
                objects: Vec::new(),
            };
            let other = self.objects.iter().rev().nth(value.u.int_in_range(0..=3)?);
            let other = other.map_or(null_mut(), |other| other.0);
            if value.set(way, (object, field, index), other)? {
                self.u = value.u;
                return Ok(());
            }
        }
        assert!(written(object) == before, "a call that failed changed field {field:#06X}");
        Ok(())
    }

    fn set(
        &mut self,
        way: u8,
        (object, field, index): (*mut Object, Field, usize),
        other: *const Object,
    ) -> Result<bool> {
        macro_rules! set {
            ($function:ident, $($value:expr),*) => { call!($function(object, field, index, $($value),*)) };
        }
        macro_rules! set_list {
            ($function:ident, $list:expr) => {{
                let list = $list;
                set!($function, list.as_ptr().cast(), list.len())
            }};
        }
        Ok(match way {
            0 => call!(annokit_remove(object, field, index)),
            1 => set!(annokit_set_int, self.int()?),
            2 => set!(annokit_set_double, self.double()?),
            3 => set!(annokit_set_color, &Color { red: self.u.arbitrary()?, ..Color::default() }),
            4 => set!(annokit_set_guid, &Guid { data1: self.u.arbitrary()?, ..Guid::default() }),
            5 => {
                let Point { x: left, y: top } = self.point()?;
                let far = self.point()?;
                set!(annokit_set_rect, &Rect { left, top, right: far.x, bottom: far.y })
            }
            6 => {
                let PointF { x: left, y: top } = self.point_f()?;
                let far = self.point_f()?;
                set!(annokit_set_rectf, &RectF { left, top, right: far.x, bottom: far.y })
            }
            7 => set!(annokit_set_object, other),
            8 => set!(annokit_insert_object, other),
            9 => set!(annokit_set_text, self.text()?.as_ptr()),
            10 => {
                let units = self.list(|program| program.u.arbitrary::<u16>())?;
                set!(annokit_set_text16, [&units[..], &[0]].concat().as_ptr())
            }
            11 => set_list!(annokit_set_bytes, self.bytes()?),
            12 => set_list!(annokit_set_points, self.list(Self::point)?),
            13 => set_list!(annokit_set_pointsf, self.list(Self::point_f)?),
            _ => set_list!(annokit_set_doubles, self.list(Self::double)?),
        })
    }

    fn use_whole(&mut self) -> Result<()> {
        let object = self.object()?;
        let options = &options();
        match self.u.int_in_range(0..=4)? {
            0 => self.keep(|out| call!(annokit_clone(object, out))),
            1 => self.keep(|out| call!(annokit_validate(object, options, out))),
            2 => self.keep(|out| call!(annokit_decode(object, options, out, null_mut()))),
            3 => drop(written(object)),
            // What came out of it must outlive it.
            _ => self.objects.retain(|kept| kept.0 != object),
        }
        Ok(())
    }

    fn use_document(&mut self) -> Result<()> {
        let object = self.object()?;
        let page = self.u.int_in_range(0..=3)?;
        let options = &self.convert_options()?;
        let mut report = Owned(null_mut());
        let report = &raw mut report.0;
        match self.u.int_in_range(0..=6)? {
            0 => self.keep(|out| call!(annokit_get_page(object, page, out))),
            1 => self.keep(|out| call!(annokit_get_pixels(object, page, out, report))),
            2 => _ = call!(annokit_add_mark(object, page, self.object()?)),
            3 => {
                let (_, file) = self.file()?;
                call!(annokit_add_marks_memory(object, file.as_ptr().cast(), file.len()));
            }
            4 => {
                let format = self.u.int_in_range(0..=14)?;
                self.keep(|out| {
                    call!(annokit_convert_memory(object, format, options, out, report))
                });
            }
            5 => {
                let dib =
                    Owned::from(|out| call!(annokit_draw_page(object, page, options, out, report)));
                call!(annokit_dib_data(dib.0, &mut null(), &mut null()));
            }
            _ => {
                let mut pixels = vec![0u8; *self.u.choose(&[4096, 1000, 0])?].into_boxed_slice();
                let surface = Surface {
                    size: size_of::<Surface>() as u32,
                    layout: self.u.int_in_range(0..=8)?,
                    width: self.int()? as u32,
                    height: self.int()? as u32,
                    stride: (self.int()? as u32).wrapping_mul(4),
                    bottom_up: self.u.int_in_range(0..=1)?,
                    scale_x: self.double()?,
                    scale_y: self.double()?,
                    offset_x: self.double()?,
                    offset_y: self.double()?,
                    pixels: pixels.as_mut_ptr().cast(),
                    pixels_size: pixels.len(),
                };
                let sound = Surface {
                    width: 32,
                    height: 32,
                    stride: 128,
                    scale_x: 0.25,
                    scale_y: 0.25,
                    ..surface
                };
                let surface = if self.u.arbitrary()? { sound } else { surface };
                let page = Owned::from(|out| call!(annokit_get_page(object, page, out)));
                let page = if page.0.is_null() { object } else { page.0 };
                let is_drawn = call!(annokit_draw_marks(page, &surface, options, report));
                assert!(
                    is_drawn || pixels.iter().all(|&byte| byte == 0),
                    "a call that failed drew"
                );
            }
        }
        Ok(())
    }

    fn use_scene(&mut self) -> Result<()> {
        let scene = self.object()?;
        let other = self.object()?;
        let text = self.text()?;
        let node = self.int()? as u32;
        let child = self.int()? as u32;
        let options = &options();
        match self.u.int_in_range(0..=10)? {
            0 => self.keep(|out| call!(annokit_x3d_get_node(scene, node, out))),
            1 => self.keep(|out| call!(annokit_x3d_evaluate(scene, other, options, out))),
            2 => self.keep(|out| call!(annokit_x3d_burn(scene, other, options, out))),
            3 => _ = call!(annokit_x3d_find(scene, text.as_ptr(), &mut 0)),
            4 => _ = call!(annokit_x3d_add(scene, node, other, &mut 0)),
            5 => _ = call!(annokit_x3d_create(scene, text.as_ptr(), &mut 0)),
            6 => _ = call!(annokit_x3d_add_child(scene, node, child)),
            7 => _ = call!(annokit_x3d_set_def(scene, node, text.as_ptr())),
            8 => _ = call!(annokit_x3d_set_field(scene, node, other)),
            9 => _ = call!(annokit_x3d_remove(scene, node)),
            _ => _ = call!(annokit_x3d_strip(scene)),
        }
        written(scene);
        Ok(())
    }
}
