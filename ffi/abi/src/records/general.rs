//! Buffers, findings, reports and bitmaps.

use annokit::oian::dib;
use annokit::{Bitmap, Diagnostic, Limits, Orientation, PixelFormat, Report, Resolution, Severity};

use super::prelude::*;
use crate::settings;

numbered! {
    Severity {
        SEVERITY_NOTE => Note,
        SEVERITY_WARNING => Warning,
        SEVERITY_ERROR => Error,
    }
    PixelFormat {
        PIXEL_BILEVEL => Bilevel,
        PIXEL_INDEXED8 => Indexed8,
        PIXEL_GRAY8 => Gray8,
        PIXEL_GRAY16 => Gray16,
        PIXEL_GRAY_FLOAT => GrayF32,
        PIXEL_RGB8 => Rgb8,
        PIXEL_RGB16 => Rgb16,
        PIXEL_RGBA8 => Rgba8,
        PIXEL_RGBA16 => Rgba16,
        PIXEL_CMYK8 => Cmyk8,
    }
    Orientation {
        ORIENTATION_UPRIGHT => Upright,
        ORIENTATION_MIRROR => Mirror,
        ORIENTATION_ROTATE_180 => Rotate180,
        ORIENTATION_MIRROR_ROTATE_180 => MirrorRotate180,
        ORIENTATION_MIRROR_ROTATE_270 => MirrorRotate270,
        ORIENTATION_ROTATE_90 => Rotate90,
        ORIENTATION_MIRROR_ROTATE_90 => MirrorRotate90,
        ORIENTATION_ROTATE_270 => Rotate270,
    }
}

#[derive(Clone)]
pub(crate) struct Buffer {
    pub(crate) bytes: Vec<u8>,
    /// Where the pixels start, if this is a packed DIB.
    pub(crate) bits_offset: Option<usize>,
}

impl From<Vec<u8>> for Buffer {
    fn from(bytes: Vec<u8>) -> Self {
        Self { bytes, bits_offset: None }
    }
}

impl Buffer {
    pub(crate) fn dib(bitmap: &Bitmap, resolution: Option<Resolution>) -> Result<Self> {
        // Members of BITMAPINFOHEADER, counted in DWORDs.
        const PELS_PER_METER: usize = 6;
        const COLORS_USED: usize = 8;
        const PALETTE: usize = 10;

        let mut bytes = dib::encode(bitmap)?;
        let (words, _) = bytes.as_chunks_mut::<4>();
        if let Some(resolution) = resolution {
            let per_meter =
                [resolution.x(), resolution.y()].map(|dpi| (dpi / 0.0254).round() as u32);
            words[PELS_PER_METER..COLORS_USED].copy_from_slice(&per_meter.map(u32::to_le_bytes));
        }
        let colors = u32::from_le_bytes(words[COLORS_USED]) as usize;
        Ok(Self { bytes, bits_offset: Some((PALETTE + colors) * 4) })
    }
}

impl Record for Buffer {
    identity!(TYPE_BUFFER);

    fn read(&self, field: Field, query: Query) -> Result<Value> {
        match field {
            BUFFER_BYTES => self.bytes.read(query),
            _ => Err(Failure::no_field(field)),
        }
    }
}

impl Record for Diagnostic {
    identity!(TYPE_DIAGNOSTIC);

    fn read(&self, field: Field, query: Query) -> Result<Value> {
        let place = self.location();
        match field {
            DIAGNOSTIC_CODE => query.one(self.code().to_owned()),
            DIAGNOSTIC_SEVERITY => query.one(self.severity()),
            DIAGNOSTIC_MESSAGE => query.one(self.message().to_owned()),
            DIAGNOSTIC_FILE => place.file.read(query),
            DIAGNOSTIC_PAGE => query.all(place.page),
            DIAGNOSTIC_MARK => query.all(place.mark),
            DIAGNOSTIC_OFFSET => query.all(place.offset),
            DIAGNOSTIC_LINE => query.all(place.line),
            DIAGNOSTIC_COLUMN => query.all(place.column),
            DIAGNOSTIC_DESCRIPTION => {
                query.one(settings::explained(self.to_string(), self.settings()))
            }
            DIAGNOSTIC_SETTINGS => query.all(settings::numbers(self.settings())),
            _ => Err(Failure::no_field(field)),
        }
    }
}

pub(crate) fn report_of(findings: Vec<Diagnostic>) -> Report {
    let mut report = Report::default();
    report.warnings = findings;
    report
}

impl Record for Report {
    identity!(TYPE_REPORT);

    fn read(&self, field: Field, query: Query) -> Result<Value> {
        let is_error = |found: &&Diagnostic| found.severity() == Severity::Error;
        match field {
            WARNINGS => self.warnings.read(query),
            REPORT_ERRORS => query.one(self.warnings.iter().filter(is_error).count()),
            REPORT_PAGES => query.one(self.pages),
            REPORT_MARKS_IN => query.one(self.marks_in),
            REPORT_MARKS_OUT => query.one(self.marks_out),
            REPORT_MARKS_LEFT_OUT => query.one(self.marks_left_out),
            REPORT_MARKS_LOST => query.one(self.marks_lost),
            REPORT_DESTROYED => query.each(&self.destroyed, |area| area.bounds),
            REPORT_DESTROYED_PAGES => query.each(&self.destroyed, |area| area.page),
            REPORT_COMPLETE => query.one(self.is_complete()),
            _ => Err(Failure::no_field(field)),
        }
    }
}

pub(super) fn parse_bitmap(bytes: &[u8], limits: &Limits) -> annokit::Result<Bitmap> {
    if bytes.starts_with(b"\x89PNG") {
        Bitmap::from_png(bytes, limits)
    } else {
        dib::decode(bytes, limits)
    }
}

impl Record for Bitmap {
    identity!(TYPE_BITMAP);

    fn read(&self, field: Field, query: Query) -> Result<Value> {
        match field {
            BITMAP_WIDTH => query.one(self.width()),
            BITMAP_HEIGHT => query.one(self.height()),
            BITMAP_FORMAT => query.one(self.format()),
            BITMAP_STRIDE => query.one(self.stride()),
            BITMAP_PIXELS => query.each([self.data()], Vec::from),
            BITMAP_PALETTE => query.each(self.palette(), Clone::clone),
            _ => Err(Failure::no_field(field)),
        }
    }

    fn edit(&mut self, field: Field, edit: Edit) -> Result {
        if field != BITMAP_PALETTE || self.format() != PixelFormat::Indexed8 {
            return Err(Failure::no_field(field));
        }
        let mut palette = self.palette().to_vec();
        palette.edit(edit)?;
        if palette.len() > 256 {
            return Err(Failure::argument("a palette has at most 256 colours"));
        }
        let stand_in = Self::from_data(1, 1, PixelFormat::Gray8, vec![0])?;
        *self = std::mem::replace(self, stand_in).with_palette(palette);
        Ok(())
    }

    fn write(&self) -> Result<Buffer> {
        Buffer::dib(self, None)
    }
}
