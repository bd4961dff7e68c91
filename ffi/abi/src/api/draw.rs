//! Drawing. A build without the renderer has the same functions, so that one header serves both.

use std::ffi::c_char;

use crate::failure::Failure;
use crate::pointer::enter;
use crate::records::{Document, Fonts, Page};
use crate::{ConvertOptions, E_NULL, Object, Status, Surface, drawing};

/// Makes a set of fonts to share among documents: the one compiled in, the system's unless system is 0, and those
/// under folder, which is in UTF-8 and may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn annokit_fonts_new(
    system: i32,
    folder: *const c_char,
    fonts: *mut *mut Object,
) -> Status {
    unsafe {
        enter(|caller| {
            caller
                .out(fonts)?
                .give(Box::new(Fonts::new(system != 0, caller.optional_path(folder)?)));
            Ok(())
        })
    }
}

/// Draws a page, with its marks and its redactions applied, into a new buffer that holds a packed DIB of 1, 8 or 24
/// bits. See annokit_dib_data.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn annokit_draw_page(
    document: *const Object,
    number: u32,
    options: *const ConvertOptions,
    dib: *mut *mut Object,
    report: *mut *mut Object,
) -> Status {
    unsafe {
        enter(|caller| {
            let dib = caller.out(dib)?;
            let document = caller.object(document)?.cast::<Document>()?;
            let (buffer, account) =
                drawing::page(document, number, &caller.conversion(options, &document.fonts)?)?;
            dib.give(Box::new(buffer));
            caller.optional_out(report).give(Box::new(account));
            Ok(())
        })
    }
}

/// Draws the marks of an ANNOKIT_TYPE_PAGE onto the caller's own pixels. Of the options, only the fonts and
/// ANNOKIT_CONVERT_REDACT count.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn annokit_draw_marks(
    page: *const Object,
    surface: *const Surface,
    options: *const ConvertOptions,
    report: *mut *mut Object,
) -> Status {
    unsafe {
        enter(|caller| {
            let page: &Page = caller.object(page)?.cast()?;
            if surface.is_null() {
                return Err(Failure::new(E_NULL, "the surface is NULL"));
            }
            let surface = caller.options(surface)?;
            let options = caller.conversion(options, &page.fonts)?;
            let account = drawing::marks(page, &surface, caller.pixels(&surface)?, &options)?;
            caller.optional_out(report).give(Box::new(account));
            Ok(())
        })
    }
}
