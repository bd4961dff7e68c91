//! Editing a document's marks, and saving them.

use std::ffi::c_char;

use annokit::{Diagnostic, Mark, Report};

use crate::failure::{Failure, Result};
use crate::pointer::{Caller, enter_with};
use crate::records::{Document, Tag, report_of};
use crate::{Char16, ConvertOptions, E_ABSENT, FEATURE_DOCUMENTS, Object, Status, Type};

fn edit(
    caller: &Caller,
    document: *mut Object,
    report: *mut *mut Object,
    edit: impl FnOnce(&mut annokit::Document) -> annokit::Result<Vec<Diagnostic>>,
) -> Result {
    let warnings = edit(caller.object_mut(document)?.cast_mut::<Document>()?.get_mut())?;
    caller.optional_out(report).give(Box::new(report_of(warnings)));
    Ok(())
}

fn save(
    caller: &Caller,
    document: *mut Object,
    options: *const ConvertOptions,
    report: *mut *mut Object,
    save: impl FnOnce(&mut annokit::Document, &annokit::ConvertOptions) -> annokit::Result<Report>,
) -> Result {
    let options =
        caller.conversion(options, &caller.object(document)?.cast::<Document>()?.fonts)?;
    let account = save(caller.object_mut(document)?.cast_mut::<Document>()?.get_mut(), &options)?;
    caller.optional_out(report).give(Box::new(account));
    Ok(())
}

/// Puts a copy of an ANNOKIT_TYPE_MARK in the place of another. A Wang mark keeps its unknown blocks.
///
/// Here and below, index is a mark's place in ANNOKIT_PAGE_MARKS, and report, which may be NULL, says what the edit lost.
/// A TIFF's own marks can be edited, and so can marks that were added to any document. An edit that would show what a
/// redaction hides gives ANNOKIT_E_ARGUMENT. Get the page again afterwards, since the one that you hold is a copy.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn annokit_replace_mark(
    document: *mut Object,
    page: u32,
    index: usize,
    mark: *const Object,
    report: *mut *mut Object,
) -> Status {
    unsafe {
        enter_with::<FEATURE_DOCUMENTS>(|caller| {
            let mark = caller.object(mark)?.cast::<Mark>()?.clone();
            edit(caller, document, report, |document| document.replace_mark(page, index, mark))
        })
    }
}

/// Moves a mark by this many page pixels.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn annokit_move_mark(
    document: *mut Object,
    page: u32,
    index: usize,
    across: f64,
    down: f64,
    report: *mut *mut Object,
) -> Status {
    unsafe {
        enter_with::<FEATURE_DOCUMENTS>(|caller| {
            edit(caller, document, report, |document| document.move_mark(page, index, across, down))
        })
    }
}

/// Gives a mark another index, where 0 is the lowest. Added marks stay above the file's own until it is saved.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn annokit_reorder_mark(
    document: *mut Object,
    page: u32,
    index: usize,
    new_index: usize,
    report: *mut *mut Object,
) -> Status {
    unsafe {
        enter_with::<FEATURE_DOCUMENTS>(|caller| {
            edit(caller, document, report, |document| document.reorder_mark(page, index, new_index))
        })
    }
}

/// Deletes any mark but a redaction.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn annokit_delete_mark(
    document: *mut Object,
    page: u32,
    index: usize,
    report: *mut *mut Object,
) -> Status {
    unsafe {
        enter_with::<FEATURE_DOCUMENTS>(|caller| {
            edit(caller, document, report, |document| document.delete_mark(page, index))
        })
    }
}

/// Deletes a redaction or an opaque shape, WHICH SHOWS WHAT IT HID. Any other mark is refused.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn annokit_delete_redaction(
    document: *mut Object,
    page: u32,
    index: usize,
    report: *mut *mut Object,
) -> Status {
    unsafe {
        enter_with::<FEATURE_DOCUMENTS>(|caller| {
            edit(caller, document, report, |document| document.delete_redaction(page, index))
        })
    }
}

/// Gets a copy of a page's ANNOKIT_TYPE_WANG or of the file's ANNOKIT_TYPE_VPP, or gives ANNOKIT_E_ABSENT. It has the
/// edits so far, but not the added marks.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn annokit_get_tag(
    document: *const Object,
    page: u32,
    tag_type: Type,
    tag: *mut *mut Object,
) -> Status {
    unsafe {
        enter_with::<FEATURE_DOCUMENTS>(|caller| {
            let tag = caller.out(tag)?;
            let document: &Document = caller.object(document)?.cast()?;
            let found = Tag::of(document.get(), page, tag_type)?;
            tag.give(found.ok_or_else(|| Failure::new(E_ABSENT, "the page has no such tag"))?);
            Ok(())
        })
    }
}

/// Gives a page of a TIFF a copy of an ANNOKIT_TYPE_WANG, which must keep the page's redactions, or gives all its pages
/// an ANNOKIT_TYPE_VPP.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn annokit_set_tag(
    document: *mut Object,
    page: u32,
    tag: *const Object,
    report: *mut *mut Object,
) -> Status {
    unsafe {
        enter_with::<FEATURE_DOCUMENTS>(|caller| {
            let tag = Tag::new(caller.object(tag)?)?;
            edit(caller, document, report, |document| tag.put(document, page))
        })
    }
}

/// Writes the edits and the added marks over the TIFF that the document was opened from, in one step: a crash leaves
/// the old file or the new. Pixels are copied as they are, unless the options say to burn.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn annokit_save(
    document: *mut Object,
    options: *const ConvertOptions,
    report: *mut *mut Object,
) -> Status {
    unsafe {
        enter_with::<FEATURE_DOCUMENTS>(|caller| {
            save(caller, document, options, report, annokit::Document::save)
        })
    }
}

/// Saves as a TIFF under another name, in UTF-8, which is the document's file from then on. A file that exists is
/// replaced only with ANNOKIT_CONVERT_OVERWRITE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn annokit_save_as(
    document: *mut Object,
    path: *const c_char,
    options: *const ConvertOptions,
    report: *mut *mut Object,
) -> Status {
    unsafe {
        enter_with::<FEATURE_DOCUMENTS>(|caller| {
            let path = caller.path(path)?;
            save(caller, document, options, report, |document, options| {
                document.save_as(path, options)
            })
        })
    }
}

/// annokit_save_as with a path in UTF-16.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn annokit_save_as16(
    document: *mut Object,
    path: *const Char16,
    options: *const ConvertOptions,
    report: *mut *mut Object,
) -> Status {
    unsafe {
        enter_with::<FEATURE_DOCUMENTS>(|caller| {
            let path = caller.path16(path)?;
            save(caller, document, options, report, |document, options| {
                document.save_as(path, options)
            })
        })
    }
}
