//! From pixels, or from other coded data, to a stream.

use std::{fmt, mem};

use crate::bit_reader::Source;
use crate::bit_writer::Sink;
use crate::changes::Changes;
use crate::codes::{Code, EOL, RTC_EOLS};
use crate::pixels::find_changes;
use crate::read_row::Outcome;
use crate::rows::Rows;
use crate::write_row::{write_1d, write_2d};
use crate::{Bitmap, DecodeOptions, Error, Format, PixelFormat, Report, Result, Scheme};

/// The choices that a [`Format`] leaves to the writer.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct EncodeOptions {
    /// In MR, one row in this many is one-dimensional, which bounds how far damage spreads. T.4 asks for 2 at standard
    /// resolution and 4, the default, at fine.
    pub k: u32,
    /// In MH and MR, whether zeros are added so that each row's EOL ends on a byte boundary (bit 2 of TIFF's
    /// `T4Options`). Off by default.
    pub align_eols: bool,
    /// Whether the stream ends with RTC (MH and MR) or EOFB (MMR). On by default; TIFF wants no RTC.
    pub end_marker: bool,
}

impl Default for EncodeOptions {
    fn default() -> Self {
        Self { k: 4, align_eols: false, end_marker: true }
    }
}

/// Builds one stream from rows of pixels and from strips of coded data, in any mix.
pub struct Encoder {
    stream: Stream,
    /// The last row written.
    above: Changes,
    spare: Changes,
}

impl Encoder {
    /// Fails if the width is unusable or `k` is 0.
    pub fn new(format: Format, options: &EncodeOptions) -> Result<Self> {
        let width = format.checked_width()?;
        if options.k == 0 {
            return Err(Error::invalid_argument("k must be at least 1"));
        }
        let stream = Stream { sink: Sink::default(), format, options: options.clone(), height: 0 };
        Ok(Self { stream, above: Changes::new(width), spare: Changes::new(width) })
    }

    /// The rows added so far.
    pub fn height(&self) -> u32 {
        self.stream.height
    }

    /// Adds rows of [`Format::stride`] bytes each. Their padding is ignored.
    pub fn push_pixels(&mut self, pixels: &[u8]) -> Result<()> {
        let format = self.stream.format;
        format.count_rows(pixels)?;
        for row in pixels.chunks_exact(format.stride()) {
            find_changes(row, &mut self.spare);
            self.push_spare();
        }
        Ok(())
    }

    /// Adds the rows of a strip of the same width, in any scheme and bit order, without painting them.
    ///
    /// The result is valid whatever the strip holds: damaged rows are added as they would be decoded, and rows short of a
    /// given height as white. Fails if the widths differ or the strip is over the limits; the rows up to the limit stay.
    pub fn push_coded(
        &mut self,
        data: &[u8],
        format: Format,
        options: &DecodeOptions,
    ) -> Result<Report> {
        let theirs = format.width;
        let ours = self.stream.format.width;
        if theirs != ours {
            let message = format!("rows of {theirs} pixels cannot join rows of {ours}");
            return Err(Error::invalid_argument(message));
        }
        let mut rows = Rows::new(data, format, options)?;
        let both_mmr = format.scheme == Scheme::Mmr && self.stream.format.scheme == Scheme::Mmr;
        let mut source = Source::new(data, format.bit_order);
        // Set while the strip's next row is coded against the same changes as this stream's.
        let mut copy_from = None;
        while let Some(outcome) = rows.advance()? {
            let end = rows.position().filter(|_| both_mmr && outcome == Outcome::Regular);
            self.spare.copy_from(rows.row());
            if let Some((start, end)) = copy_from.zip(end) {
                self.stream.sink.copy(&mut source, start, end);
                self.stream.count_rows(1);
                mem::swap(&mut self.above, &mut self.spare);
            } else {
                self.push_spare();
            }
            copy_from = end;
        }
        let report = rows.into_report();
        self.push_white(report.height() - report.rows_decoded());
        Ok(report)
    }

    /// Ends the stream.
    pub fn finish(self) -> Vec<u8> {
        self.stream.finish()
    }

    fn push_white(&mut self, mut rows: u32) {
        while rows > 0 {
            if self.stream.format.scheme == Scheme::Mmr && self.above.as_slice().is_empty() {
                // A single 1 repeats a white row. A header may claim millions of them.
                let len = rows.min(24);
                self.stream.sink.put(Code { bits: (1 << len) - 1, len });
                self.stream.count_rows(len);
                rows -= len;
            } else {
                self.spare.clear();
                self.push_spare();
                rows -= 1;
            }
        }
    }

    fn push_spare(&mut self) {
        self.stream.write_row(&self.above, &self.spare);
        mem::swap(&mut self.above, &mut self.spare);
    }
}

impl fmt::Debug for Encoder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Stream { format, height, .. } = &self.stream;
        let mut fields = f.debug_struct("Encoder");
        fields.field("format", format).field("height", height).finish_non_exhaustive()
    }
}

/// Puts rows in their scheme's frame.
struct Stream {
    sink: Sink,
    format: Format,
    options: EncodeOptions,
    height: u32,
}

impl Stream {
    fn write_row(&mut self, above: &Changes, row: &Changes) {
        let scheme = self.format.scheme;
        let is_2d = match scheme {
            Scheme::Mmr | Scheme::ByteAlignedMmr => true,
            Scheme::Mr => !self.height.is_multiple_of(self.options.k),
            _ => false,
        };
        if matches!(scheme, Scheme::Mh | Scheme::Mr) {
            self.write_eol(self.options.align_eols, is_2d);
        }
        if is_2d {
            write_2d(&mut self.sink, above, row)
        } else {
            write_1d(&mut self.sink, row)
        }
        if scheme.row_alignment() > 1 {
            self.sink.align(scheme.row_alignment(), 0);
        }
        self.count_rows(1);
    }

    fn count_rows(&mut self, rows: u32) {
        self.height = self.height.saturating_add(rows);
    }

    /// In MR, a bit after the EOL tells how the next row is coded.
    fn write_eol(&mut self, aligned: bool, next_is_2d: bool) {
        if aligned {
            self.sink.align(8, EOL.len);
        }
        self.sink.put(match self.format.scheme {
            Scheme::Mr => {
                Code { bits: EOL.bits | u32::from(!next_is_2d) << EOL.len, len: EOL.len + 1 }
            }
            _ => EOL,
        });
    }

    fn finish(mut self) -> Vec<u8> {
        let (eols, aligned) = match self.format.scheme {
            _ if !self.options.end_marker => (0, false),
            Scheme::Mh | Scheme::Mr => (RTC_EOLS, self.options.align_eols),
            Scheme::Mmr | Scheme::ByteAlignedMmr => (2, false),
            Scheme::ByteAlignedMh | Scheme::WordAlignedMh => (0, false),
        };
        // T.4 allows fill before RTC, but not inside it.
        (0..eols).for_each(|index| self.write_eol(aligned && index == 0, false));
        self.sink.finish(self.format.bit_order)
    }
}

/// Encodes a whole bitmap. Fails unless it is bilevel and as wide as `format` says.
pub fn encode(bitmap: &Bitmap, format: Format, options: &EncodeOptions) -> Result<Vec<u8>> {
    if bitmap.format() != PixelFormat::Bilevel || bitmap.width() != format.width {
        return Err(Error::invalid_argument(format!(
            "expected a bilevel bitmap {} pixels wide, not {bitmap:?}",
            format.width
        )));
    }
    let mut encoder = Encoder::new(format, options)?;
    encoder.push_pixels(bitmap.data())?;
    Ok(encoder.finish())
}
