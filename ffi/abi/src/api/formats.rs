//! The verbs that the formats share, and the makers of their parts.

use std::ffi::{c_char, c_void};

use annokit::{Bitmap, PixelFormat, Resolution};

use crate::failure::Failure;
use crate::options::{given, resolution};
use crate::pointer::enter;
use crate::records::{self, WangMark, report_of};
use crate::value::{Scalar, variant};
use crate::{Object, Options, Point, PointF, Status, Type};

/// Reads bytes as ANNOKIT_TYPE_WANG, _VPP, _P8, _AWG3, _X3D or _BITMAP. The bytes are not needed afterwards.
///
/// Damage that parsing got past is in the object's ANNOKIT_WARNINGS. Here and below, options may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn annokit_parse(
    object_type: Type,
    data: *const c_void,
    size: usize,
    options: *const Options,
    object: *mut *mut Object,
) -> Status {
    unsafe {
        enter(|caller| {
            let object = caller.out(object)?;
            object.give(records::parse(
                object_type,
                caller.bytes(data, size)?,
                &caller.context(options)?,
            )?);
            Ok(())
        })
    }
}

/// Lists every departure from the specification in a document, in an object of one of the five formats, or in a P8
/// annotation. The call succeeds whatever it finds: see ANNOKIT_REPORT_ERRORS.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn annokit_validate(
    object: *const Object,
    options: *const Options,
    report: *mut *mut Object,
) -> Status {
    unsafe {
        enter(|caller| {
            let report = caller.out(report)?;
            report.give(Box::new(report_of(
                caller.object(object)?.validate(&caller.context(options)?)?,
            )));
            Ok(())
        })
    }
}

/// Writes an object of one of the five formats, a P8 annotation or a bitmap to a new buffer. What was parsed and not
/// changed gives the same bytes or, for P8 and X3D, the same content.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn annokit_write(object: *const Object, buffer: *mut *mut Object) -> Status {
    unsafe {
        enter(|caller| {
            caller.out(buffer)?.give(Box::new(caller.object(object)?.write()?));
            Ok(())
        })
    }
}

/// Decodes an AWG3 page, or the picture in a Wang mark. The report names damaged rows, and may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn annokit_decode(
    object: *const Object,
    options: *const Options,
    bitmap: *mut *mut Object,
    report: *mut *mut Object,
) -> Status {
    unsafe {
        enter(|caller| {
            let bitmap = caller.out(bitmap)?;
            let (pixels, warnings) = caller.object(object)?.decode(&caller.context(options)?)?;
            bitmap.give(Box::new(pixels));
            caller.optional_out(report).give(Box::new(report_of(warnings)));
            Ok(())
        })
    }
}

/// Makes a bitmap from height rows of stride bytes each, the top one first. format is an ANNOKIT_PIXEL_ number.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn annokit_bitmap_new(
    format: u32,
    width: u32,
    height: u32,
    pixels: *const c_void,
    stride: usize,
    bitmap: *mut *mut Object,
) -> Status {
    unsafe {
        enter(|caller| {
            let bitmap = caller.out(bitmap)?;
            let format = variant::<PixelFormat>(format)?;
            let row = format.stride(width);
            if row == 0 || row > stride as u64 {
                return Err(Failure::argument(format!(
                    "a row of {width} pixels does not suit a stride of {stride}"
                )));
            }
            let rows = caller.bytes(pixels, stride.saturating_mul(height as usize))?.chunks(stride);
            let data = rows.map(|padded| &padded[..row as usize]).collect::<Vec<_>>().concat();
            bitmap.give(Box::new(Bitmap::from_data(width, height, format, data)?));
            Ok(())
        })
    }
}

/// Makes a Wang mark that conforms. kind is an ANNOKIT_WANG_KIND_ number.
///
/// points are those of a line or polygon, or else two opposite corners. text, in UTF-8, is what the mark says or the
/// name of its picture's file, and image is the bitmap to embed; each is NULL if there is none. dpi is that of the
/// page for text, and that of the picture for a picture; 0 counts as 100.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn annokit_wang_mark_new(
    kind: u32,
    points: *const Point,
    length: usize,
    text: *const c_char,
    image: *const Object,
    dpi: f64,
    mark: *mut *mut Object,
) -> Status {
    unsafe {
        enter(|caller| {
            let mark = caller.out(mark)?;
            let points: Vec<_> = Scalar::from_value(caller.array(points, length)?.into_value())?;
            let image = (!image.is_null()).then(|| caller.object(image)?.cast()).transpose()?;
            let dpi = given(dpi).map_or(Ok(Resolution::ASSUMED), |dpi| resolution(dpi, dpi))?;
            mark.give(Box::new(WangMark::new(
                kind,
                &points,
                caller.optional_text(text)?,
                image,
                dpi,
            )?));
            Ok(())
        })
    }
}

/// Makes a P8 annotation that conforms, with a new id and the present date. p8_class is an ANNOKIT_P8_CLASS_ number.
///
/// page is that of a multi-page TIFF, from 1, or else 0. points are those of a line, arrow, pen or polygon, or else
/// two opposite corners. text is in UTF-8, and may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn annokit_p8_annotation_new(
    p8_class: u32,
    page: u32,
    points: *const PointF,
    length: usize,
    text: *const c_char,
    annotation: *mut *mut Object,
) -> Status {
    unsafe {
        enter(|caller| {
            let annotation = caller.out(annotation)?;
            let points: Vec<_> = Scalar::from_value(caller.array(points, length)?.into_value())?;
            let text = caller.optional_text(text)?.unwrap_or_default();
            annotation.give(Box::new(records::new_annotation(
                variant(p8_class)?,
                page,
                &points,
                text,
            )?));
            Ok(())
        })
    }
}

/// Codes a bilevel bitmap as a fax page, padded with white to the next of the format's widths.
///
/// encoding is ANNOKIT_AWG3_MH, _MR or _MMR, and resolution an ANNOKIT_AWG3_RES_ number.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn annokit_awg3_encode(
    bitmap: *const Object,
    encoding: u32,
    resolution: u32,
    options: *const Options,
    page: *mut *mut Object,
) -> Status {
    unsafe {
        enter(|caller| {
            let page = caller.out(page)?;
            let limits = caller.context(options)?.open.limits;
            page.give(Box::new(records::encode_page(
                caller.object(bitmap)?.cast()?,
                encoding,
                resolution,
                limits,
            )?));
            Ok(())
        })
    }
}

/// Makes a fax page from data that is coded already, with rows width pixels long, such as a strip of a TIFF.
///
/// lsb_first is 0 for TIFF's FillOrder 1. The data is re-coded only if the format lacks that width.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn annokit_awg3_wrap(
    data: *const c_void,
    size: usize,
    width: u32,
    lsb_first: i32,
    encoding: u32,
    resolution: u32,
    options: *const Options,
    page: *mut *mut Object,
) -> Status {
    unsafe {
        enter(|caller| {
            let page = caller.out(page)?;
            let limits = caller.context(options)?.open.limits;
            let coding = (encoding, width, lsb_first != 0);
            page.give(Box::new(records::wrap_page(
                caller.bytes(data, size)?,
                coding,
                resolution,
                limits,
            )?));
            Ok(())
        })
    }
}
