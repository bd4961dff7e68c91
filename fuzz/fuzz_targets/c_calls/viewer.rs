//! The calls of a viewer: editing, finding and drawing marks, and callbacks. Saving names a file, so converting to
//! TIFF, which is all that it does to the marks, stands in for it.

use std::ffi::{CStr, c_void};
use std::ptr::null_mut;

use annokit_abi::*;
use arbitrary::Result;

use super::{Owned, Program, options, succeeded};

/// The kind and box of each mark on a page, if there is such a page.
fn marks_on(document: *const Object, number: u32) -> Vec<(u32, RectF)> {
    let page = Owned::from(|out| call!(annokit_get_page(document, number, out)));
    let mut info = MarkInfo { size: size_of::<MarkInfo>() as u32, ..MarkInfo::default() };
    let mut marks = Vec::new();
    while call!(annokit_get_mark_info(page.0, marks.len(), &mut info)) {
        // SAFETY: the text lasts as long as the page.
        assert!(unsafe { CStr::from_ptr(info.text) }.to_str().is_ok());
        marks.push((info.kind, info.bounds));
    }
    marks
}

fn redactions(marks: &[(u32, RectF)]) -> usize {
    marks.iter().filter(|(kind, _)| *kind == KIND_REDACTION).count()
}

/// The context is a `&[u8]`. Indexing it checks that the library stays within the size that it was told.
unsafe extern "system" fn read(
    context: *mut c_void,
    offset: u64,
    buffer: *mut c_void,
    size: u32,
) -> i32 {
    // SAFETY: the file outlives the document, and the buffer has `size` bytes.
    unsafe {
        let wanted = &context.cast::<&[u8]>().read()[offset as usize..][..size as usize];
        buffer.cast::<u8>().copy_from(wanted.as_ptr(), wanted.len());
    }
    0
}

/// The context is a `Vec<u8>`.
unsafe extern "system" fn write(context: *mut c_void, data: *const c_void, size: u32) -> i32 {
    // SAFETY: nothing else is using the vector, and there are `size` bytes.
    unsafe {
        let bytes = std::slice::from_raw_parts(data.cast(), size as usize);
        (*context.cast::<Vec<u8>>()).extend_from_slice(bytes);
    }
    0
}

/// The context's address is the number of pages at which to cancel.
extern "system" fn progress(context: *mut c_void, done: u32, total: u32) -> i32 {
    assert!(done <= total);
    (done as usize == context.addr()).into()
}

impl Program<'_> {
    pub(super) fn edit_document(&mut self) -> Result<()> {
        let document = self.object()?;
        let other = self.object()?;
        let page = self.u.int_in_range(0..=2)?;
        let index = self.index()?;
        let before = marks_on(document, page);
        let mut may_uncover = false;
        let is_edited = match self.u.int_in_range(0..=5)? {
            0 => call!(annokit_replace_mark(document, page, index, other, null_mut())),
            1 => call!(annokit_move_mark(
                document,
                page,
                index,
                self.double()?,
                self.double()?,
                null_mut()
            )),
            2 => call!(annokit_reorder_mark(document, page, index, self.index()?, null_mut())),
            3 => call!(annokit_delete_mark(document, page, index, null_mut())),
            4 => call!(annokit_set_tag(document, page, other, null_mut())),
            _ => {
                may_uncover = true;
                call!(annokit_delete_redaction(document, page, index, null_mut()))
            }
        };
        let after = marks_on(document, page);
        assert!(is_edited || after == before, "an edit that failed changed the page");
        let lost_its_redactions = redactions(&before) > 0 && redactions(&after) == 0;
        assert!(
            may_uncover || !lost_its_redactions,
            "a redaction went without the call that says so"
        );
        Ok(())
    }

    pub(super) fn view_document(&mut self) -> Result<()> {
        let object = self.object()?;
        let page = self.u.int_in_range(0..=2)?;
        let PointF { x, y } = self.point_f()?;
        match self.u.int_in_range(0..=5)? {
            0 => {
                let page = Owned::from(|out| call!(annokit_get_page(object, page, out)));
                call!(annokit_mark_at(page.0, x, y, self.double()?, &mut 0));
            }
            1 => {
                let tag_type = *self.u.choose(&[TYPE_WANG, TYPE_VPP, TYPE_P8])?;
                self.keep(|out| call!(annokit_get_tag(object, page, tag_type, out)));
            }
            2 => {
                let side = self.int()? as u32;
                self.keep(|out| call!(annokit_open_tag(object, side, 40, x, y, &options(), out)));
            }
            3 => self.keep(|out| call!(annokit_open_bitmap(object, x, y, &options(), out))),
            4 => {
                let bounds =
                    RectF { left: x, top: y, right: self.double()?, bottom: self.double()? };
                let kind = self.int()? as u32;
                let text = self.text()?;
                self.keep(|out| call!(annokit_mark_new(kind, &bounds, text.as_ptr(), out)));
            }
            _ => {
                let mut pixels = vec![0u8; 31 * 100 + 96].into_boxed_slice();
                let surface = Surface {
                    size: size_of::<Surface>() as u32,
                    layout: self.u.int_in_range(0..=8)?,
                    width: 32,
                    height: 32,
                    stride: 100,
                    bottom_up: self.u.int_in_range(0..=1)?,
                    scale_x: self.double()? / 8.0,
                    scale_y: self.double()? / 8.0,
                    offset_x: x,
                    offset_y: y,
                    pixels: pixels.as_mut_ptr().cast(),
                    pixels_size: pixels.len(),
                };
                call!(annokit_draw_page_surface(
                    object,
                    page,
                    &surface,
                    &self.convert_options()?,
                    null_mut()
                ));
            }
        }
        Ok(())
    }

    /// Reads a file through one callback, and converts it through another.
    pub(super) fn stream_document(&mut self) -> Result<()> {
        let (_, file) = self.file()?;
        let mut bytes: &[u8] = &file;
        let context = (&raw mut bytes).cast();
        let size = file.len() as u64;
        let document = Owned::from(|out| {
            call!(annokit_open_callback(Some(read), context, size, &options(), out))
        });
        call!(annokit_delete_mark(document.0, 1, self.index()?, null_mut()));

        let mut conversion = self.convert_options()?;
        conversion.progress = Some(progress);
        conversion.progress_context = std::ptr::without_provenance_mut(self.u.int_in_range(0..=9)?);
        let format = self.u.int_in_range(0..=14)?;
        let mut output = Vec::<u8>::new();
        let context = (&raw mut output).cast();
        call!(annokit_convert_callback(
            document.0,
            format,
            &conversion,
            Some(write),
            context,
            null_mut()
        ));
        Ok(())
    }
}
