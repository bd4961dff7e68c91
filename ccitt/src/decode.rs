//! From coded data to pixels.

use std::fmt;

use crate::pixels::Painter;
use crate::read_row::Outcome;
use crate::regular::read_regular;
use crate::rows::Rows;
use crate::{Bitmap, Error, Format, Limit, Limits, PixelFormat, Report, Result};

/// What is known of a stream beyond its [`Format`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct DecodeOptions {
    /// The number of rows. Data past them is ignored, and rows it lacks are white. With `None`, the data decides.
    pub height: Option<u32>,
    /// [`Limit::Pixels`] bounds the image, and [`Limit::Size`] a bitmap that is made of it.
    pub limits: Limits,
}

impl DecodeOptions {
    /// Options for an image of this height, under these limits.
    pub fn new(height: Option<u32>, limits: Limits) -> Self {
        Self { height, limits }
    }
}

/// Whether a decoded row can be trusted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum RowStatus {
    /// Its codes were valid and filled it exactly.
    Good,
    /// Its codes were wrong, or it is coded against a row whose codes were.
    Damaged,
}

/// Decodes row by row.
///
/// ```
/// use annokit_ccitt::{DecodeOptions, Decoder, Format, RowStatus, Scheme};
///
/// // In MMR, a single 1 repeats a white row.
/// let format = Format::new(Scheme::Mmr, 16);
/// let mut decoder = Decoder::new(&[0b1100_0000], format, &DecodeOptions::default())?;
/// let mut row = [0xFF; 2];
/// while let Some(status) = decoder.read_row(&mut row)? {
///     assert_eq!((status, row), (RowStatus::Good, [0, 0]));
/// }
/// assert_eq!(decoder.report().height(), 2);
/// # Ok::<(), annokit_ccitt::Error>(())
/// ```
pub struct Decoder<'a> {
    rows: Rows<'a>,
    format: Format,
    painter: Painter,
}

impl<'a> Decoder<'a> {
    /// Fails if the width is unusable or a given height is over the limits.
    pub fn new(data: &'a [u8], format: Format, options: &DecodeOptions) -> Result<Self> {
        Ok(Self { rows: Rows::new(data, format, options)?, format, painter: Painter::default() })
    }

    /// Paints the next row into `row`, or leaves it alone and returns `None` if the data holds no more.
    ///
    /// Fails if `row` is not [`Format::stride`] bytes long, or the image grows past the limits.
    pub fn read_row(&mut self, row: &mut [u8]) -> Result<Option<RowStatus>> {
        let stride = self.format.stride();
        let len = row.len();
        if len != stride {
            return Err(Error::invalid_argument(format!("a row has {stride} bytes, not {len}")));
        }
        Ok(self.rows.advance()?.map(|outcome| {
            self.painter.paint(self.rows.row(), row);
            if outcome == Outcome::Broken { RowStatus::Damaged } else { RowStatus::Good }
        }))
    }

    /// What has been found so far.
    pub fn report(&self) -> &Report {
        self.rows.report()
    }
}

impl fmt::Debug for Decoder<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Decoder");
        fields.field("format", &self.format).field("report", self.report()).finish_non_exhaustive()
    }
}

/// Decodes as many rows as `pixels` has room for. Those that the data lacks are made white.
///
/// Fails only if the width is unusable or `pixels` is not a whole number of rows.
pub fn decode_into(data: &[u8], format: Format, pixels: &mut [u8]) -> Result<Report> {
    let limits = Limits::default().with(Limit::Pixels, u64::MAX);
    let height = format.count_rows(pixels)?;
    let mut painter = Painter::default();
    let mut rows = pixels.chunks_exact_mut(format.stride());
    let paint = |runs: &[[i16; 2]]| {
        if let Some(row) = rows.next() {
            painter.paint_runs(runs, row);
        }
    };
    if let Some(report) = read_regular(data, format, height, paint) {
        return Ok(report);
    }
    let options = DecodeOptions::new(Some(height), limits);
    let mut decoder = Decoder::new(data, format, &options)?;
    for row in pixels.chunks_exact_mut(format.stride()) {
        if decoder.read_row(row)?.is_none() {
            break;
        }
    }
    pixels[decoder.report().rows_decoded() as usize * format.stride()..].fill(0);
    Ok(decoder.rows.into_report())
}

/// Decodes into a new bitmap. Fails if that would be over the limits, or have no rows.
pub fn decode(data: &[u8], format: Format, options: &DecodeOptions) -> Result<(Bitmap, Report)> {
    if let Some(height) = options.height {
        let mut bitmap = Bitmap::new(format.width, height, PixelFormat::Bilevel, &options.limits)?;
        let report = decode_into(data, format, bitmap.data_mut())?;
        return Ok((bitmap, report));
    }
    let mut rows = Rows::new(data, format, options)?;
    let mut painter = Painter::default();
    let mut pixels = Vec::new();
    while rows.advance()?.is_some() {
        let start = pixels.len();
        options.limits.check(Limit::Size, start as u64 + format.stride() as u64)?;
        pixels.resize(start + format.stride(), 0);
        painter.paint(rows.row(), &mut pixels[start..]);
    }
    let report = rows.into_report();
    if report.height() == 0 {
        return Err(Error::malformed("expected at least one row in the fax data"));
    }
    Ok((Bitmap::from_data(format.width, report.height(), PixelFormat::Bilevel, pixels)?, report))
}

/// Counts and checks the rows without painting them. Fails if there are more than the limits allow.
pub fn scan(data: &[u8], format: Format, options: &DecodeOptions) -> Result<Report> {
    let mut rows = Rows::new(data, format, options)?;
    if let Some(report) =
        options.height.and_then(|height| read_regular(data, format, height, |_| {}))
    {
        return Ok(report);
    }
    while rows.advance()?.is_some() {}
    Ok(rows.into_report())
}
