//! Drawing. A build without the renderer has the same functions, so that one header serves both.

use std::ffi::{c_char, c_void};

use crate::failure::{Failure, Result};
use crate::pointer::{Caller, enter};
use crate::records::{Document, Fonts, Page, Subject};
use crate::{ConvertOptions, E_NULL, Object, Rect, Status, Surface, drawing};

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

/// Draws the marks of an ANNOKIT_TYPE_PAGE onto the caller's own pixels. Here and below, only these options count: the
/// fonts, ANNOKIT_CONVERT_REDACT, ANNOKIT_CONVERT_FOR_PRINT, and the two flags for restricted marks.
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
            draw_on_surface(caller, Subject::Marks(page), surface, options, report)
        })
    }
}

/// Draws a document's page and its marks onto the caller's own pixels, at any scale. Pixels beside the page are left
/// as they are.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn annokit_draw_page_surface(
    document: *const Object,
    number: u32,
    surface: *const Surface,
    options: *const ConvertOptions,
    report: *mut *mut Object,
) -> Status {
    unsafe {
        enter(|caller| {
            let document: &Document = caller.object(document)?.cast()?;
            draw_on_surface(caller, Subject::Page(document, number), surface, options, report)
        })
    }
}

/// On Windows, draws a document's page and its marks on an HDC: a window's, a bitmap's, a printer's or a metafile's.
///
/// The whole page is stretched to place, which is in the logical units of dc and may reach far beyond what shows.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn annokit_draw_page_dc(
    document: *const Object,
    number: u32,
    dc: *mut c_void,
    place: *const Rect,
    options: *const ConvertOptions,
    report: *mut *mut Object,
) -> Status {
    unsafe {
        enter(|caller| {
            let document: &Document = caller.object(document)?.cast()?;
            draw_on_dc(caller, Subject::Page(document, number), dc, place, options, report)
        })
    }
}

/// On Windows, draws the marks of an ANNOKIT_TYPE_PAGE over a page that the caller has drawn at place.
///
/// On a printer this needs raster operations, which PostScript lacks, and the page under a redaction has already gone
/// to the spooler. Print with annokit_draw_page_dc.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn annokit_draw_marks_dc(
    page: *const Object,
    dc: *mut c_void,
    place: *const Rect,
    options: *const ConvertOptions,
    report: *mut *mut Object,
) -> Status {
    unsafe {
        enter(|caller| {
            let page: &Page = caller.object(page)?.cast()?;
            draw_on_dc(caller, Subject::Marks(page), dc, place, options, report)
        })
    }
}

fn draw_on_surface(
    caller: &Caller,
    subject: Subject<'_>,
    surface: *const Surface,
    options: *const ConvertOptions,
    report: *mut *mut Object,
) -> Result {
    if surface.is_null() {
        return Err(Failure::new(E_NULL, "the surface is NULL"));
    }
    let surface = caller.options(surface)?;
    let options = caller.drawing(options, subject.fonts())?;
    let account = drawing::on_surface(subject, &surface, caller.pixels(&surface)?, &options)?;
    caller.optional_out(report).give(Box::new(account));
    Ok(())
}

fn draw_on_dc(
    caller: &Caller,
    subject: Subject<'_>,
    dc: *mut c_void,
    place: *const Rect,
    options: *const ConvertOptions,
    report: *mut *mut Object,
) -> Result {
    if dc.is_null() {
        return Err(Failure::new(E_NULL, "the device context is NULL"));
    }
    let place = caller.read(place, "the place")?;
    let options = caller.drawing(options, subject.fonts())?;
    caller.optional_out(report).give(Box::new(drawing::on_dc(subject, dc, place, options)?));
    Ok(())
}
