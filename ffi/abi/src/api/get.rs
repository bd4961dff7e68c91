//! Reading fields.

use std::ffi::{c_char, c_void};

use crate::failure::Result;
use crate::field::Query;
use crate::pointer::{Caller, enter};
use crate::value::Scalar;
use crate::{Char16, Color, Field, Guid, Object, Point, PointF, Rect, RectF, Status};

#[inline]
fn get<T: Scalar>(caller: &Caller, object: *const Object, field: Field, index: usize) -> Result<T> {
    caller.object(object)?.get(field, Query::At(index))
}

#[inline]
unsafe fn get_one<T: Scalar>(
    object: *const Object,
    field: Field,
    index: usize,
    value: *mut T,
) -> Status {
    unsafe {
        enter(|caller| {
            caller.out(value)?.put(get(caller, object, field, index)?);
            Ok(())
        })
    }
}

unsafe fn get_array<T: Copy>(
    object: *const Object,
    field: Field,
    index: usize,
    array: (*mut T, usize, *mut usize),
) -> Status
where
    Vec<T>: Scalar,
{
    unsafe {
        enter(|caller| caller.fill(array, &get::<Vec<T>>(caller, object, field, index)?, None))
    }
}

/// How many values a field has: a list's length, 1 for a plain field, 0 for an optional one that is absent.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn annokit_count(
    object: *const Object,
    field: Field,
    count: *mut usize,
) -> Status {
    unsafe {
        enter(|caller| {
            caller.out(count)?.put(caller.object(object)?.get(field, Query::Count)?);
            Ok(())
        })
    }
}

/// Gets a whole number, or 0 or 1 for false or true. Here and below, index is 0 unless the field is a list.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn annokit_get_int(
    object: *const Object,
    field: Field,
    index: usize,
    value: *mut i64,
) -> Status {
    unsafe { get_one(object, field, index, value) }
}

/// annokit_get_int for callers without a 64-bit integer. A number that does not fit gives ANNOKIT_E_ARGUMENT, and
/// can be got with annokit_get_double.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn annokit_get_int32(
    object: *const Object,
    field: Field,
    index: usize,
    value: *mut i32,
) -> Status {
    unsafe { get_one(object, field, index, value) }
}

/// Gets a number with a fraction, or a whole one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn annokit_get_double(
    object: *const Object,
    field: Field,
    index: usize,
    value: *mut f64,
) -> Status {
    unsafe { get_one(object, field, index, value) }
}

/// Gets a colour.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn annokit_get_color(
    object: *const Object,
    field: Field,
    index: usize,
    value: *mut Color,
) -> Status {
    unsafe { get_one(object, field, index, value) }
}

/// Gets a GUID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn annokit_get_guid(
    object: *const Object,
    field: Field,
    index: usize,
    value: *mut Guid,
) -> Status {
    unsafe { get_one(object, field, index, value) }
}

/// Gets a rectangle.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn annokit_get_rect(
    object: *const Object,
    field: Field,
    index: usize,
    value: *mut Rect,
) -> Status {
    unsafe { get_one(object, field, index, value) }
}

/// Gets a rectangle with fractions.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn annokit_get_rectf(
    object: *const Object,
    field: Field,
    index: usize,
    value: *mut RectF,
) -> Status {
    unsafe { get_one(object, field, index, value) }
}

/// Gets a copy of an object, for the caller to free. Changing it changes nothing else until it is set back.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn annokit_get_object(
    object: *const Object,
    field: Field,
    index: usize,
    value: *mut *mut Object,
) -> Status {
    unsafe {
        enter(|caller| {
            caller.out(value)?.give(get(caller, object, field, index)?);
            Ok(())
        })
    }
}

/// Copies text as UTF-8, with a NUL after it, and gives its length without the NUL.
///
/// Here and below, capacity and length count the array's elements. With a NULL array and a capacity of 0 you get
/// the length alone; with an array, length may be NULL. If the array is too short, only length is written.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn annokit_get_text(
    object: *const Object,
    field: Field,
    index: usize,
    text: *mut c_char,
    capacity: usize,
    length: *mut usize,
) -> Status {
    unsafe {
        enter(|caller| {
            let value: String = get(caller, object, field, index)?;
            caller.fill((text.cast(), capacity, length), value.as_bytes(), Some(0))
        })
    }
}

/// Copies text as UTF-16, with a NUL after it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn annokit_get_text16(
    object: *const Object,
    field: Field,
    index: usize,
    text: *mut Char16,
    capacity: usize,
    length: *mut usize,
) -> Status {
    unsafe {
        enter(|caller| {
            let value: String = get(caller, object, field, index)?;
            caller.fill(
                (text, capacity, length),
                &value.encode_utf16().collect::<Vec<_>>(),
                Some(0),
            )
        })
    }
}

/// Copies bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn annokit_get_bytes(
    object: *const Object,
    field: Field,
    index: usize,
    bytes: *mut c_void,
    capacity: usize,
    length: *mut usize,
) -> Status {
    unsafe { get_array::<u8>(object, field, index, (bytes.cast(), capacity, length)) }
}

/// Copies a run of points.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn annokit_get_points(
    object: *const Object,
    field: Field,
    index: usize,
    points: *mut Point,
    capacity: usize,
    length: *mut usize,
) -> Status {
    unsafe { get_array(object, field, index, (points, capacity, length)) }
}

/// Copies a run of points with fractions.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn annokit_get_pointsf(
    object: *const Object,
    field: Field,
    index: usize,
    points: *mut PointF,
    capacity: usize,
    length: *mut usize,
) -> Status {
    unsafe { get_array(object, field, index, (points, capacity, length)) }
}

/// Copies a run of numbers.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn annokit_get_doubles(
    object: *const Object,
    field: Field,
    index: usize,
    numbers: *mut f64,
    capacity: usize,
    length: *mut usize,
) -> Status {
    unsafe { get_array(object, field, index, (numbers, capacity, length)) }
}
