//! Opening and converting documents.

use std::ffi::{c_char, c_void};
use std::io::{BufWriter, Write};
use std::path::Path;

use annokit::{Bitmap, OpenOptions, OutputFormat, PixelFormat};

use crate::failure::{Failure, Result};
use crate::options::resolution;
use crate::pointer::{Caller, enter_with};
use crate::records::{Buffer, Document, Parts, Tag, report_of};
use crate::value::variant;
use crate::{
    Char16, ConvertOptions, FEATURE_DOCUMENTS, OUTPUT_BY_EXTENSION, Object, Options, ReadCallback,
    Status, WriteCallback,
};

fn open(
    caller: &Caller,
    options: *const Options,
    document: *mut *mut Object,
    read: impl FnOnce(&OpenOptions) -> annokit::Result<annokit::Document>,
) -> Result {
    let document = caller.out(document)?;
    let options = caller.context(options)?.open;
    document.give(Box::new(Document::new(read(&options)?, options.limits)));
    Ok(())
}

fn open_path(
    caller: &Caller,
    path: &Path,
    options: *const Options,
    document: *mut *mut Object,
) -> Result {
    open(caller, options, document, |options| annokit::Document::open(path, options))
}

fn convert(
    caller: &Caller,
    document: *const Object,
    path: &Path,
    format: u32,
    options: *const ConvertOptions,
    report: *mut *mut Object,
) -> Result {
    let document: &Document = caller.object(document)?.cast()?;
    let format = match format {
        OUTPUT_BY_EXTENSION => OutputFormat::from_path(path).ok_or_else(|| {
            Failure::argument(format!("the extension of {} names no format", path.display()))
        })?,
        _ => variant(format)?,
    };
    let options = caller.conversion(options, &document.fonts)?;
    caller
        .optional_out(report)
        .give(Box::new(document.get().convert_to_path(path, format, &options)?));
    Ok(())
}

/// Opens a file of any format, recognised by its content, or a folder of mark files. The path is in UTF-8.
///
/// Pages are read when they are asked for, so the file must not change until the document is freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn annokit_open(
    path: *const c_char,
    options: *const Options,
    document: *mut *mut Object,
) -> Status {
    unsafe {
        enter_with::<FEATURE_DOCUMENTS>(|caller| {
            open_path(caller, &caller.path(path)?, options, document)
        })
    }
}

/// annokit_open with a path in UTF-16.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn annokit_open16(
    path: *const Char16,
    options: *const Options,
    document: *mut *mut Object,
) -> Status {
    unsafe {
        enter_with::<FEATURE_DOCUMENTS>(|caller| {
            open_path(caller, &caller.path16(path)?, options, document)
        })
    }
}

/// Opens the files that an ANNOKIT_TYPE_PARTS names as one document. They may be of mixed formats and resolutions.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn annokit_open_parts(
    parts: *const Object,
    options: *const Options,
    document: *mut *mut Object,
) -> Status {
    unsafe {
        enter_with::<FEATURE_DOCUMENTS>(|caller| {
            let Parts { paths } = caller.object(parts)?.cast()?;
            open(caller, options, document, |options| annokit::Document::open_parts(paths, options))
        })
    }
}

/// Opens a copy of a file in memory.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn annokit_open_memory(
    data: *const c_void,
    size: usize,
    options: *const Options,
    document: *mut *mut Object,
) -> Status {
    unsafe {
        enter_with::<FEATURE_DOCUMENTS>(|caller| {
            let bytes = caller.bytes(data, size)?;
            open(caller, options, document, |options| annokit::Document::from_bytes(bytes, options))
        })
    }
}

/// Opens a file of size bytes that a function of the caller's reads. A TIFF is read as its pages are asked for, so the
/// function and its context must last until the document is freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn annokit_open_callback(
    read: ReadCallback,
    context: *mut c_void,
    size: u64,
    options: *const Options,
    document: *mut *mut Object,
) -> Status {
    unsafe {
        enter_with::<FEATURE_DOCUMENTS>(|caller| {
            let reader = caller.reader(read, context, size)?;
            open(caller, options, document, |options| {
                annokit::Document::from_reader(reader, options)
            })
        })
    }
}

/// Makes a document of one page from a copy of an ANNOKIT_TYPE_BITMAP. annokit_set_tag can give it marks.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn annokit_open_bitmap(
    bitmap: *const Object,
    dpi_x: f64,
    dpi_y: f64,
    options: *const Options,
    document: *mut *mut Object,
) -> Status {
    unsafe {
        enter_with::<FEATURE_DOCUMENTS>(|caller| {
            let bitmap: &Bitmap = caller.object(bitmap)?.cast()?;
            let resolution = resolution(dpi_x, dpi_y)?;
            open(caller, options, document, |options| {
                annokit::Document::from_pixels(bitmap, resolution, options)
            })
        })
    }
}

/// Makes a document of one white page with the marks of an ANNOKIT_TYPE_WANG or ANNOKIT_TYPE_VPP, such as one that was
/// parsed from what libtiff gave. Its marks can then be drawn, edited and converted.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn annokit_open_tag(
    tag: *const Object,
    width: u32,
    height: u32,
    dpi_x: f64,
    dpi_y: f64,
    options: *const Options,
    document: *mut *mut Object,
) -> Status {
    unsafe {
        enter_with::<FEATURE_DOCUMENTS>(|caller| {
            let tag = Tag::new(caller.object(tag)?)?;
            let resolution = resolution(dpi_x, dpi_y)?;
            open(caller, options, document, |options| {
                let white = Bitmap::new(width, height, PixelFormat::Bilevel, &options.limits)?;
                let mut document = annokit::Document::from_pixels(&white, resolution, options)?;
                tag.put(&mut document, 1)?;
                Ok(document)
            })
        })
    }
}

/// Gets a copy of a page's size and marks. Pages count from 1.
///
/// If a mark could not be read, one of the page's ANNOKIT_WARNINGS has the code "marks-incomplete".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn annokit_get_page(
    document: *const Object,
    number: u32,
    page: *mut *mut Object,
) -> Status {
    unsafe {
        enter_with::<FEATURE_DOCUMENTS>(|caller| {
            caller
                .out(page)?
                .give(Box::new(caller.object(document)?.cast::<Document>()?.page(number)?));
            Ok(())
        })
    }
}

/// Decodes a page's pixels without its marks: REDACTIONS ARE NOT APPLIED. Here and below, report may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn annokit_get_pixels(
    document: *const Object,
    number: u32,
    bitmap: *mut *mut Object,
    report: *mut *mut Object,
) -> Status {
    unsafe {
        enter_with::<FEATURE_DOCUMENTS>(|caller| {
            let bitmap = caller.out(bitmap)?;
            let document: &Document = caller.object(document)?.cast()?;
            let (pixels, warnings) = document.get().pixels(number)?;
            bitmap.give(Box::new(pixels));
            caller.optional_out(report).give(Box::new(report_of(warnings)));
            Ok(())
        })
    }
}

/// Converts to a file, which is whole or absent. The path is in UTF-8, and format is an ANNOKIT_OUTPUT_ number.
///
/// Several PNG or SVG pages go to out-1.png, out-2.png and so on.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn annokit_convert_file(
    document: *const Object,
    path: *const c_char,
    format: u32,
    options: *const ConvertOptions,
    report: *mut *mut Object,
) -> Status {
    unsafe {
        enter_with::<FEATURE_DOCUMENTS>(|caller| {
            convert(caller, document, &caller.path(path)?, format, options, report)
        })
    }
}

/// annokit_convert_file with a path in UTF-16.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn annokit_convert_file16(
    document: *const Object,
    path: *const Char16,
    format: u32,
    options: *const ConvertOptions,
    report: *mut *mut Object,
) -> Status {
    unsafe {
        enter_with::<FEATURE_DOCUMENTS>(|caller| {
            convert(caller, document, &caller.path16(path)?, format, options, report)
        })
    }
}

/// Converts to a new buffer. PNG and SVG hold one page, so of several, choose one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn annokit_convert_memory(
    document: *const Object,
    format: u32,
    options: *const ConvertOptions,
    buffer: *mut *mut Object,
    report: *mut *mut Object,
) -> Status {
    unsafe {
        enter_with::<FEATURE_DOCUMENTS>(|caller| {
            let buffer = caller.out(buffer)?;
            let mut bytes = Vec::new();
            let document: &Document = caller.object(document)?.cast()?;
            let options = caller.conversion(options, &document.fonts)?;
            let account =
                document.get().convert_to_writer(&mut bytes, variant(format)?, &options)?;
            buffer.give(Box::new(Buffer::from(bytes)));
            caller.optional_out(report).give(Box::new(account));
            Ok(())
        })
    }
}

/// Converts to a function of the caller's, which is given context. After a failure, what it took must be thrown away.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn annokit_convert_callback(
    document: *const Object,
    format: u32,
    options: *const ConvertOptions,
    write: WriteCallback,
    context: *mut c_void,
    report: *mut *mut Object,
) -> Status {
    unsafe {
        enter_with::<FEATURE_DOCUMENTS>(|caller| {
            let document: &Document = caller.object(document)?.cast()?;
            let options = caller.conversion(options, &document.fonts)?;
            // A call into another language may be slow, so small writes are gathered.
            let mut out = BufWriter::with_capacity(64 << 10, caller.writer(write, context)?);
            let converted = document.get().convert_to_writer(&mut out, variant(format)?, &options);
            let flushed = converted.and_then(|account| Ok(out.flush().map(|()| account)?));
            // Dropping it whole would call a function that has just failed once more.
            drop(out.into_parts());
            caller.optional_out(report).give(Box::new(flushed?));
            Ok(())
        })
    }
}
