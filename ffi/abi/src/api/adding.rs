//! Putting marks on a document.

use std::ffi::{c_char, c_void};

use annokit::{AddOptions, Mark};

use crate::constants::*;
use crate::failure::Result;
use crate::options::given;
use crate::pointer::{Caller, enter_with};
use crate::records::Document;
use crate::value::out_of_range;
use crate::{Char16, Object, Status};

fn change(
    caller: &Caller,
    document: *mut Object,
    change: impl FnOnce(&mut annokit::Document) -> annokit::Result<()>,
) -> Result {
    Ok(change(caller.object_mut(document)?.cast_mut::<Document>()?.get_mut())?)
}

fn add_options(part: u32, access: u32) -> Result<AddOptions> {
    let mut options = AddOptions::new();
    options.part = given(part);
    options.restricted = match access {
        ACCESS_AS_STATED => None,
        ACCESS_RESTRICTED => Some(true),
        ACCESS_OPEN => Some(false),
        _ => return Err(out_of_range(access.into(), "access")),
    };
    Ok(options)
}

/// Puts a copy of an ANNOKIT_TYPE_MARK on top of a page's others. The file changes only when it is saved.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn annokit_add_mark(
    document: *mut Object,
    page: u32,
    mark: *const Object,
) -> Status {
    unsafe {
        enter_with::<FEATURE_DOCUMENTS>(|caller| {
            let mark = caller.object(mark)?.cast::<Mark>()?.clone();
            change(caller, document, |document| document.add_mark(page, mark))
        })
    }
}

/// Adds the marks in P8 XML, XFDF or annokit's JSON. A scene takes labels in CSV or JSON.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn annokit_add_marks_memory(
    document: *mut Object,
    data: *const c_void,
    size: usize,
) -> Status {
    unsafe {
        enter_with::<FEATURE_DOCUMENTS>(|caller| {
            let bytes = caller.bytes(data, size)?;
            change(caller, document, |document| document.add_marks_from_bytes(bytes))
        })
    }
}

/// Adds the marks in such a file, or in a folder of them. The path is in UTF-8.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn annokit_add_marks_file(
    document: *mut Object,
    path: *const c_char,
) -> Status {
    unsafe {
        enter_with::<FEATURE_DOCUMENTS>(|caller| {
            let path = caller.path(path)?;
            change(caller, document, |document| document.add_marks_from_path(path))
        })
    }
}

/// annokit_add_marks_file with a path in UTF-16.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn annokit_add_marks_file16(
    document: *mut Object,
    path: *const Char16,
) -> Status {
    unsafe {
        enter_with::<FEATURE_DOCUMENTS>(|caller| {
            let path = caller.path16(path)?;
            change(caller, document, |document| document.add_marks_from_path(path))
        })
    }
}

/// annokit_add_marks_file, with what the caller knows of the marks. Unless part is 0, the file counts its pages within
/// that part of the document, from 1. access is an ANNOKIT_ACCESS_ number.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn annokit_add_marks_with(
    document: *mut Object,
    path: *const c_char,
    part: u32,
    access: u32,
) -> Status {
    unsafe {
        enter_with::<FEATURE_DOCUMENTS>(|caller| {
            let path = caller.path(path)?;
            let options = add_options(part, access)?;
            change(caller, document, |document| document.add_marks_from_path_with(path, &options))
        })
    }
}

/// annokit_add_marks_with with a path in UTF-16.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn annokit_add_marks_with16(
    document: *mut Object,
    path: *const Char16,
    part: u32,
    access: u32,
) -> Status {
    unsafe {
        enter_with::<FEATURE_DOCUMENTS>(|caller| {
            let path = caller.path16(path)?;
            let options = add_options(part, access)?;
            change(caller, document, |document| document.add_marks_from_path_with(path, &options))
        })
    }
}
