//! Changing fields. Each value is copied before the object is touched, since it may be that object.

use std::ffi::{c_char, c_void};

use crate::failure::Result;
use crate::field::Edit;
use crate::pointer::{Caller, enter};
use crate::value::Scalar;
use crate::{Char16, Color, Field, Guid, Object, Point, PointF, Rect, RectF, Status};

unsafe fn set<T: Scalar>(
    object: *mut Object,
    field: Field,
    index: usize,
    value: impl FnOnce(&Caller) -> Result<T>,
) -> Status {
    unsafe {
        enter(|caller| {
            let edit = Edit::Set(index, value(caller)?.into_value());
            caller.object_mut(object)?.change(field, edit)
        })
    }
}

/// Sets a whole number or, as 0 or any other, false or true.
///
/// Here and below, the index of a list's end, or ANNOKIT_APPEND, adds to the list. In a list that is kept by name
/// or GUID, a value takes the place of any with the same one. A call that fails changes nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn annokit_set_int(
    object: *mut Object,
    field: Field,
    index: usize,
    value: i64,
) -> Status {
    unsafe { set(object, field, index, |_| Ok(value)) }
}

/// annokit_set_int for callers without a 64-bit integer. Both also set a field of type double.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn annokit_set_int32(
    object: *mut Object,
    field: Field,
    index: usize,
    value: i32,
) -> Status {
    unsafe { set(object, field, index, |_| Ok(value)) }
}

/// Sets a number with a fraction.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn annokit_set_double(
    object: *mut Object,
    field: Field,
    index: usize,
    value: f64,
) -> Status {
    unsafe { set(object, field, index, |_| Ok(value)) }
}

/// Sets a colour.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn annokit_set_color(
    object: *mut Object,
    field: Field,
    index: usize,
    value: *const Color,
) -> Status {
    unsafe { set(object, field, index, |caller| caller.read(value, "the value")) }
}

/// Sets a GUID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn annokit_set_guid(
    object: *mut Object,
    field: Field,
    index: usize,
    value: *const Guid,
) -> Status {
    unsafe { set(object, field, index, |caller| caller.read(value, "the value")) }
}

/// Sets a rectangle.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn annokit_set_rect(
    object: *mut Object,
    field: Field,
    index: usize,
    value: *const Rect,
) -> Status {
    unsafe { set(object, field, index, |caller| caller.read(value, "the value")) }
}

/// Sets a rectangle with fractions.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn annokit_set_rectf(
    object: *mut Object,
    field: Field,
    index: usize,
    value: *const RectF,
) -> Status {
    unsafe { set(object, field, index, |caller| caller.read(value, "the value")) }
}

/// Stores a copy of an object. The caller still frees its own.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn annokit_set_object(
    object: *mut Object,
    field: Field,
    index: usize,
    value: *const Object,
) -> Status {
    unsafe { set(object, field, index, |caller| caller.object(value)?.duplicate()) }
}

/// Sets text from UTF-8.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn annokit_set_text(
    object: *mut Object,
    field: Field,
    index: usize,
    text: *const c_char,
) -> Status {
    unsafe { set(object, field, index, |caller| caller.text(text).map(String::from)) }
}

/// Sets text from UTF-16.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn annokit_set_text16(
    object: *mut Object,
    field: Field,
    index: usize,
    text: *const Char16,
) -> Status {
    unsafe { set(object, field, index, |caller| caller.text16(text)) }
}

/// Sets bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn annokit_set_bytes(
    object: *mut Object,
    field: Field,
    index: usize,
    bytes: *const c_void,
    length: usize,
) -> Status {
    unsafe { set(object, field, index, |caller| caller.bytes(bytes, length).map(Vec::from)) }
}

/// Sets a run of points.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn annokit_set_points(
    object: *mut Object,
    field: Field,
    index: usize,
    points: *const Point,
    length: usize,
) -> Status {
    unsafe { set(object, field, index, |caller| caller.array(points, length)) }
}

/// Sets a run of points with fractions.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn annokit_set_pointsf(
    object: *mut Object,
    field: Field,
    index: usize,
    points: *const PointF,
    length: usize,
) -> Status {
    unsafe { set(object, field, index, |caller| caller.array(points, length)) }
}

/// Sets a run of numbers.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn annokit_set_doubles(
    object: *mut Object,
    field: Field,
    index: usize,
    numbers: *const f64,
    length: usize,
) -> Status {
    unsafe { set(object, field, index, |caller| caller.array(numbers, length)) }
}

/// Puts a copy of an object into a list, before the one at index.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn annokit_insert_object(
    object: *mut Object,
    field: Field,
    index: usize,
    value: *const Object,
) -> Status {
    unsafe {
        enter(|caller| {
            let edit = Edit::Insert(index, caller.object(value)?.duplicate()?.into_value());
            caller.object_mut(object)?.change(field, edit)
        })
    }
}

/// Takes a value out of a list, or makes an optional field absent.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn annokit_remove(object: *mut Object, field: Field, index: usize) -> Status {
    unsafe { enter(|caller| caller.object_mut(object)?.change(field, Edit::Remove(index))) }
}
