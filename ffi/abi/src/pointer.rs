//! All handling of the caller's pointers. Nothing is assumed to be aligned, since old code packs its structures.

#![allow(unsafe_code)]

use std::ffi::{CStr, c_char, c_void};
use std::mem::offset_of;
use std::path::PathBuf;
use std::{ptr, slice};

use crate::failure::{Failure, Result, guard};
use crate::features::{self, BUILT};
use crate::records::Record;
use crate::{
    Char16, ConvertOptions, E_CAPACITY, E_NULL, MarkInfo, Object, Options, Status, Surface,
};

/// Stands for the promise that the pointers of the present call keep the [contract](crate#safety).
pub(crate) struct Caller(());

/// Runs the body of an exported function.
///
/// # Safety
///
/// `body` gives the [`Caller`] only pointers that keep the contract. If it changes an object, it holds no other
/// object at that time, since the two might be one.
#[inline]
pub(crate) unsafe fn enter(body: impl FnOnce(&Caller) -> Result) -> Status {
    guard(|| body(&Caller(())))
}

/// [`enter`], for a function that needs an `ANNOKIT_FEATURE_`.
///
/// # Safety
///
/// As for [`enter`].
pub(crate) unsafe fn enter_with<const FEATURE: u32>(
    body: impl FnOnce(&Caller) -> Result,
) -> Status {
    if const { !features::has(BUILT, FEATURE) } {
        return guard(|| Err(features::lacking(FEATURE)));
    }
    // SAFETY: the caller's promise is passed on.
    unsafe { enter(body) }
}

/// A structure that starts with its size.
///
/// # Safety
///
/// The first member is a `u32`, and any bytes are a valid value.
pub(crate) unsafe trait Growable: Copy + Default {
    /// Its size in the first header that had it.
    const FIRST_SIZE: usize = size_of::<Self>();
}

// SAFETY: here and below, a `repr(C)` structure of numbers and pointers that may be null, with `size` first.
unsafe impl Growable for Options {
    const FIRST_SIZE: usize = offset_of!(Self, page_dpi_x);
}
// SAFETY: as above.
unsafe impl Growable for ConvertOptions {
    const FIRST_SIZE: usize = offset_of!(Self, progress);
}
// SAFETY: as above.
unsafe impl Growable for Surface {}
// SAFETY: as above.
unsafe impl Growable for MarkInfo {}

/// More than any structure will grow to, so a larger size was never set.
const LARGEST_STRUCTURE: usize = 1024;

fn require<T>(pointer: *const T, name: &str) -> Result {
    if pointer.is_null() { Err(Failure::new(E_NULL, format!("{name} is NULL"))) } else { Ok(()) }
}

/// The bytes in an array, which may be null only if it is empty.
fn array_size<T>(start: *const T, count: usize, name: &str) -> Result<usize> {
    if count > 0 {
        require(start, name)?;
    }
    let size = count.checked_mul(size_of::<T>()).filter(|&size| isize::try_from(size).is_ok());
    size.ok_or_else(|| Failure::argument(format!("{name} cannot be {count} long")))
}

impl Caller {
    #[inline]
    pub(crate) fn object(&self, object: *const Object) -> Result<&dyn Record> {
        require(object, "the object")?;
        // SAFETY: it is a live object that nothing is changing.
        Ok(unsafe { &*(*object).0 })
    }

    #[expect(clippy::mut_from_ref, reason = "the reference comes from the pointer")]
    pub(crate) fn object_mut(&self, object: *mut Object) -> Result<&mut dyn Record> {
        require(object, "the object")?;
        // SAFETY: it is a live object that nothing else is using.
        Ok(unsafe { &mut *(*object).0 })
    }

    pub(crate) fn free(&self, object: *mut Object) {
        if !object.is_null() {
            // SAFETY: `Out::give` made it from a box, and the caller gives it up.
            drop(unsafe { Box::from_raw(object) });
        }
    }

    pub(crate) fn read<T: Copy>(&self, value: *const T, name: &str) -> Result<T> {
        require(value, name)?;
        // SAFETY: it points to a `T`.
        Ok(unsafe { value.read_unaligned() })
    }

    pub(crate) fn array<T: Copy>(&self, start: *const T, count: usize) -> Result<Vec<T>> {
        array_size(start, count, "the array")?;
        // SAFETY: it points to `count` elements.
        Ok((0..count).map(|index| unsafe { start.add(index).read_unaligned() }).collect())
    }

    pub(crate) fn bytes(&self, data: *const c_void, size: usize) -> Result<&[u8]> {
        Ok(match array_size(data.cast::<u8>(), size, "the data")? {
            0 => &[],
            // SAFETY: it points to `size` bytes.
            _ => unsafe { slice::from_raw_parts(data.cast(), size) },
        })
    }

    #[expect(clippy::mut_from_ref, reason = "the reference comes from the pointer")]
    pub(crate) fn pixels(&self, surface: &Surface) -> Result<&mut [u8]> {
        require(surface.pixels, "the surface's pixels")?;
        let size = array_size(surface.pixels.cast::<u8>(), surface.pixels_size, "the surface")?;
        // SAFETY: it points to that many bytes, which nothing else is using.
        Ok(unsafe { slice::from_raw_parts_mut(surface.pixels.cast(), size) })
    }

    fn c_string(&self, text: *const c_char, name: &str) -> Result<&CStr> {
        require(text, name)?;
        // SAFETY: it ends in NUL.
        Ok(unsafe { CStr::from_ptr(text) })
    }

    fn wide_string(&self, text: *const Char16, name: &str) -> Result<Vec<Char16>> {
        require(text, name)?;
        // SAFETY: it ends in NUL, and nothing after that is read.
        let units = (0..).map(|index| unsafe { text.add(index).read_unaligned() });
        Ok(units.take_while(|&unit| unit != 0).collect())
    }

    pub(crate) fn text(&self, text: *const c_char) -> Result<&str> {
        self.c_string(text, "the text")?.to_str().map_err(|error| {
            Failure::argument(format!("the text is not UTF-8 at byte {}", error.valid_up_to()))
        })
    }

    pub(crate) fn optional_text(&self, text: *const c_char) -> Result<Option<&str>> {
        (!text.is_null()).then(|| self.text(text)).transpose()
    }

    pub(crate) fn text16(&self, text: *const Char16) -> Result<String> {
        String::from_utf16(&self.wide_string(text, "the text")?)
            .map_err(|_| Failure::argument("the text has half a surrogate pair"))
    }

    /// UTF-8 or, on Unix, whatever bytes the file system has.
    pub(crate) fn path(&self, path: *const c_char) -> Result<PathBuf> {
        let _bytes = self.c_string(path, "the path")?.to_bytes();
        #[cfg(unix)]
        return Ok(<std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(_bytes).into());
        #[cfg(not(unix))]
        self.text(path).map(PathBuf::from)
    }

    pub(crate) fn optional_path(&self, path: *const c_char) -> Result<Option<PathBuf>> {
        (!path.is_null()).then(|| self.path(path)).transpose()
    }

    /// UTF-16 or, on Windows, whatever units the file system has.
    pub(crate) fn path16(&self, path: *const Char16) -> Result<PathBuf> {
        let _units = self.wide_string(path, "the path")?;
        #[cfg(windows)]
        return Ok(
            <std::ffi::OsString as std::os::windows::ffi::OsStringExt>::from_wide(&_units).into()
        );
        #[cfg(not(windows))]
        self.text16(path).map(PathBuf::from)
    }

    /// The size that a structure of the caller's states for itself.
    fn stated_size<T: Growable>(&self, structure: *const T) -> Result<usize> {
        let size = self.read(structure.cast::<u32>(), "the structure")? as usize;
        let is_of_some_header =
            size == T::FIRST_SIZE || (size_of::<T>()..=LARGEST_STRUCTURE).contains(&size);
        if !is_of_some_header {
            let known = size_of::<T>();
            return Err(Failure::argument(format!(
                "expected a structure's size to be {known}, found {size}"
            )));
        }
        Ok(size)
    }

    /// A structure from any header. What an earlier one lacks is zero, and what a later one adds must be. Null gives
    /// the defaults.
    pub(crate) fn options<T: Growable>(&self, options: *const T) -> Result<T> {
        let mut value = T::default();
        if options.is_null() {
            return Ok(value);
        }
        let bytes = self.bytes(options.cast(), self.stated_size(options)?)?;
        let (known, newer) = bytes.split_at(bytes.len().min(size_of::<T>()));
        if newer.iter().any(|&byte| byte != 0) {
            return Err(Failure::argument("a structure sets members that this version lacks"));
        }
        // SAFETY: `known` is no longer than a `T`, and any bytes are a valid one.
        unsafe { ptr::copy_nonoverlapping(known.as_ptr(), (&raw mut value).cast(), known.len()) };
        Ok(value)
    }

    /// Fills in a structure of the caller's, as far as it knows the members and all but its size.
    pub(crate) fn fill_structure<T: Growable>(&self, place: *mut T, value: T) -> Result {
        let size = self.stated_size(place)?.min(size_of::<T>());
        let skipped = size_of::<u32>();
        // SAFETY: both have `size` bytes, and no structure has padding.
        unsafe {
            let members = (&raw const value).cast::<u8>().add(skipped);
            ptr::copy_nonoverlapping(members, place.cast::<u8>().add(skipped), size - skipped);
        }
        Ok(())
    }

    /// A place for a result. It is checked before the work and filled after it, so a failure leaves it alone.
    #[inline]
    pub(crate) fn out<T>(&self, place: *mut T) -> Result<Out<T>> {
        require(place, "the place for the result").map(|()| Out(place))
    }

    /// A place for a result that the caller may not want.
    pub(crate) fn optional_out<T>(&self, place: *mut T) -> Out<T> {
        Out(place)
    }

    /// Copies `items` and any `terminator` to the caller's array, and their number to `count`. With no array, or
    /// one that is too short, it gives only the number.
    #[inline]
    pub(crate) fn fill<T: Copy>(
        &self,
        (array, capacity, count): (*mut T, usize, *mut usize),
        items: &[T],
        terminator: Option<T>,
    ) -> Result {
        if array.is_null() && capacity == 0 {
            self.out(count)?.put(items.len());
            return Ok(());
        }
        require(array, "the array")?;
        let needed = items.len() + usize::from(terminator.is_some());
        if capacity < needed {
            Out(count).put(items.len());
            let message = format!("expected a capacity of {needed}, found {capacity}");
            return Err(Failure::new(E_CAPACITY, message));
        }
        // SAFETY: the array holds `needed` elements, and `items` is the library's own copy.
        unsafe {
            ptr::copy_nonoverlapping(items.as_ptr().cast::<u8>(), array.cast(), size_of_val(items));
            if let Some(terminator) = terminator {
                array.add(items.len()).write_unaligned(terminator);
            }
        }
        Out(count).put(items.len());
        Ok(())
    }
}

/// See [`Caller::out`].
pub(crate) struct Out<T>(*mut T);

impl<T> Out<T> {
    #[inline]
    pub(crate) fn put(self, value: T) {
        if !self.0.is_null() {
            // SAFETY: a `Caller` vouched that it has room for a `T`.
            unsafe { self.0.write_unaligned(value) }
        }
    }
}

impl Out<*mut Object> {
    /// Hands over an object, for the caller to free.
    #[inline]
    pub(crate) fn give(self, record: Box<dyn Record>) {
        if !self.0.is_null() {
            self.put(Box::into_raw(Box::new(Object(record))));
        }
    }
}
