//! Windows only: a `__stdcall` twin of each function, for VB6 and VBA, which can call nothing else. Its name begins
//! with `annokit_vb_`, and it takes `char` strings in the ANSI code page. Clippy checks this file on every system.

#![allow(unsafe_code)]

use std::ffi::{c_char, c_void};
use std::ptr::{null, null_mut};

use crate::*;

/// A string in the system's ANSI code page, or null.
#[repr(transparent)]
struct Ansi(*const c_char);

/// An argument on its way to the `__cdecl` function.
trait Argument {
    /// What lives for the length of the call.
    type Held;
    type Passed;

    /// # Safety
    ///
    /// The value keeps the [contract](crate#safety).
    unsafe fn hold(self) -> Self::Held;

    fn pass(held: &Self::Held) -> Self::Passed;
}

/// All but strings go as they are.
impl<T: Copy> Argument for T {
    type Held = T;
    type Passed = T;

    unsafe fn hold(self) -> T {
        self
    }

    fn pass(held: &T) -> T {
        *held
    }
}

impl Argument for Ansi {
    /// UTF-8, with its NUL.
    type Held = Option<String>;
    type Passed = *const c_char;

    unsafe fn hold(self) -> Option<String> {
        const CP_ACP: u32 = 0;
        const UP_TO_NUL: i32 = -1;
        if self.0.is_null() {
            return None;
        }
        // SAFETY: the string ends in NUL, and with no room this only measures it.
        let length = unsafe { MultiByteToWideChar(CP_ACP, 0, self.0, UP_TO_NUL, null_mut(), 0) };
        // One more, so that there is a NUL even if Windows fails.
        let mut units = vec![0; length.max(0) as usize + 1];
        // SAFETY: as above, and there is room for `length` units.
        unsafe { MultiByteToWideChar(CP_ACP, 0, self.0, UP_TO_NUL, units.as_mut_ptr(), length) };
        Some(String::from_utf16_lossy(&units))
    }

    fn pass(held: &Option<String>) -> *const c_char {
        held.as_ref().map_or(null(), |text| text.as_ptr().cast())
    }
}

#[cfg_attr(windows, link(name = "kernel32"))]
unsafe extern "system" {
    fn MultiByteToWideChar(
        code_page: u32,
        flags: u32,
        text: *const c_char,
        text_length: i32,
        units: *mut u16,
        room: i32,
    ) -> i32;
}

macro_rules! entry_points {
    ($($name:ident = $function:ident($($parameter:ident: $type:ty),*) -> $result:ty;)*) => {$(
        #[unsafe(no_mangle)]
        #[allow(unused_unsafe, reason = "a few functions take no pointer")]
        unsafe extern "system" fn $name($($parameter: $type),*) -> $result {
            // SAFETY: the caller's promise is passed on, and what is held lasts until the call returns.
            unsafe { $function($(<$type>::pass(&$parameter.hold())),*) }
        }
    )*};
}

include!("functions.in");
