//! The library itself, and the life of an object.

use std::ffi::{c_char, c_void};

use crate::failure::{self, Failure};
use crate::pointer::enter;
use crate::records::{self, Buffer};
use crate::{ABI_VERSION, Char16, E_TYPE, Object, Status, Type};

/// The library's ANNOKIT_ABI_VERSION. It can serve any program whose own is no higher.
#[unsafe(no_mangle)]
pub extern "C" fn annokit_abi_version() -> u32 {
    ABI_VERSION
}

/// The release, such as "0.1.0".
#[unsafe(no_mangle)]
pub extern "C" fn annokit_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// The ANNOKIT_FEATURE_ flags of this build.
#[unsafe(no_mangle)]
pub extern "C" fn annokit_features() -> u32 {
    crate::features::BUILT
}

/// Why this thread's last failed call failed, in UTF-8. It is never NULL, and lasts until the thread's next failure.
#[unsafe(no_mangle)]
pub extern "C" fn annokit_last_error() -> *const c_char {
    failure::last_message()
}

/// annokit_last_error in UTF-16.
#[unsafe(no_mangle)]
pub extern "C" fn annokit_last_error16() -> *const Char16 {
    failure::last_message16()
}

/// The ANNOKIT_SETTING_ number of an option that annokit_last_error points to, counted from 0, or 0 past the last.
#[unsafe(no_mangle)]
pub extern "C" fn annokit_last_error_setting(index: usize) -> u32 {
    failure::last_setting(index).unwrap_or(0)
}

/// Panics on purpose and gives ANNOKIT_E_PANIC, to show that panics are caught in your process.
#[unsafe(no_mangle)]
pub extern "C" fn annokit_test_panic() -> Status {
    failure::guard(|| std::panic::resume_unwind(Box::new("this is a test")))
}

/// Makes an empty object of any type that can be changed and names no other function to make it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn annokit_new(object_type: Type, object: *mut *mut Object) -> Status {
    unsafe {
        enter(|caller| {
            caller.out(object)?.give(records::new(object_type)?);
            Ok(())
        })
    }
}

/// Copies any object but a document.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn annokit_clone(object: *const Object, copy: *mut *mut Object) -> Status {
    unsafe {
        enter(|caller| {
            caller.out(copy)?.give(caller.object(object)?.duplicate()?);
            Ok(())
        })
    }
}

/// Frees an object. Objects that were got from it stay valid. NULL is ignored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn annokit_free(object: *mut Object) {
    unsafe {
        enter(|caller| {
            caller.free(object);
            Ok(())
        })
    };
}

/// Lends a buffer's bytes until it is freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn annokit_buffer_data(
    buffer: *const Object,
    data: *mut *const c_void,
    size: *mut usize,
) -> Status {
    unsafe {
        enter(|caller| {
            let data = caller.out(data)?;
            let size = caller.out(size)?;
            let Buffer { bytes, .. } = caller.object(buffer)?.cast()?;
            data.put(bytes.as_ptr().cast());
            size.put(bytes.len());
            Ok(())
        })
    }
}

/// Lends the BITMAPINFO and the pixels of a buffer that holds a packed DIB, as StretchDIBits takes them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn annokit_dib_data(
    buffer: *const Object,
    info: *mut *const c_void,
    bits: *mut *const c_void,
) -> Status {
    unsafe {
        enter(|caller| {
            let info = caller.out(info)?;
            let bits = caller.out(bits)?;
            let Buffer { bytes, bits_offset } = caller.object(buffer)?.cast()?;
            let offset =
                bits_offset.ok_or_else(|| Failure::new(E_TYPE, "the buffer holds no DIB"))?;
            bits.put(bytes[offset..].as_ptr().cast());
            info.put(bytes.as_ptr().cast());
            Ok(())
        })
    }
}
