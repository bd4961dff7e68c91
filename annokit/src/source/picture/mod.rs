//! A picture file as a document of one page: JPEG, PNG, BMP or GIF.

mod bmp;
mod exif;
mod gif;
mod jpeg;
mod png;

use annokit_common::{Bitmap, Diagnostic, Limit, Orientation, Resolution, Result, Severity};
#[cfg(feature = "render")]
use annokit_render::PageImage;
use annokit_tiff::NewPage;

pub(super) use self::bmp::Bmp;
pub(super) use self::gif::Gif;
pub(super) use self::jpeg::Jpeg;
pub(super) use self::png::Png;
use super::{AddTiffPage, Damaged, Slot, Source, Stated};
use crate::format::Format;
use crate::ledger::Details;
use crate::options::OpenOptions;

/// What a picture's file says before its pixels. The size and resolution are along the stored axes.
#[derive(Debug, Default)]
pub(super) struct Header {
    width: u32,
    height: u32,
    resolution: Option<Resolution>,
    orientation: Orientation,
    /// The kind of pixel, for people to read.
    colors: &'static str,
    details: Details,
}

/// One format of picture.
pub(super) trait Codec: std::fmt::Debug + Send + Sync + Sized {
    const FORMAT: Format;

    fn open(file: Vec<u8>, options: &OpenOptions) -> Result<(Self, Header)>;

    /// The pixels as they are stored.
    fn decode(&self, options: &OpenOptions) -> Result<Damaged<Bitmap>>;

    /// Whether a check that is quicker than decoding finds no damage.
    #[cfg(feature = "render")]
    fn is_known_sound(&self) -> bool {
        false
    }

    /// The coded pixels, if PDF takes them as they are.
    #[cfg(feature = "render")]
    fn for_pdf(&self) -> Option<PageImage<'static>> {
        None
    }

    /// The same for TIFF.
    fn for_tiff(&self) -> Option<NewPage<'_>> {
        None
    }
}

#[derive(Debug)]
pub(super) struct PictureFile<C> {
    codec: C,
    header: Header,
    len: u64,
    options: OpenOptions,
}

impl<C: Codec> PictureFile<C> {
    pub(super) fn new(file: Vec<u8>, options: &OpenOptions) -> Result<Self> {
        let len = file.len() as u64;
        let (codec, header) = C::open(file, options)?;
        options.limits.check(Limit::Pixels, u64::from(header.width) * u64::from(header.height))?;
        Ok(Self { codec, header, len, options: options.clone() })
    }

    /// Turns a resolution along the stored axes into one along the shown axes, or back.
    fn turned(&self, resolution: Resolution) -> Resolution {
        if self.header.orientation.transposes() { resolution.transposed() } else { resolution }
    }
}

impl<C: Codec> Source for PictureFile<C> {
    fn format(&self) -> Format {
        C::FORMAT
    }

    fn page_count(&self) -> u32 {
        1
    }

    fn stated(&self, _: u32) -> Result<Stated> {
        let Header { width, height, resolution, orientation, .. } = self.header;
        let size = if orientation.transposes() { (height, width) } else { (width, height) };
        Ok(Stated { size: Some(size), resolution: resolution.map(|stored| self.turned(stored)) })
    }

    fn pixels(&self, _: u32) -> Result<Damaged<Bitmap>> {
        let (stored, damage) = self.codec.decode(&self.options)?;
        Ok((stored.oriented(self.header.orientation), damage))
    }

    fn validate(&self, findings: &mut Vec<Diagnostic>) -> Result<()> {
        let (_, damage) = self.codec.decode(&self.options)?;
        findings.extend(damage.into_iter().map(|found| found.with_severity(Severity::Error)));
        Ok(())
    }

    fn details(&self, _: u32) -> Result<Details> {
        Ok(self.header.details.clone())
    }

    fn describe_image(&self, _: u32) -> Option<String> {
        Some(format!("{}, {}", self.header.colors, C::FORMAT.name().to_uppercase()))
    }

    fn fingerprint(&self) -> u64 {
        self.len
    }

    #[cfg(feature = "render")]
    fn for_pdf(
        &self,
        _: u32,
        options: &crate::options::ConvertOptions,
    ) -> Result<Option<Damaged<PageImage<'static>>>> {
        let Some(image) = self.codec.for_pdf() else { return Ok(None) };
        let is_trusted = options.unchecked && !options.strict && !options.recode;
        if !is_trusted && !self.codec.is_known_sound() {
            // Viewers differ in what they make of damage, so a damaged page goes in as the pixels that we got.
            let (pixels, damage) = self.codec.decode(&self.options)?;
            if !damage.is_empty() {
                let image = PageImage::from(pixels).with_orientation(self.header.orientation);
                return Ok(Some((image, damage)));
            }
        }
        Ok(Some((image.with_orientation(self.header.orientation), Vec::new())))
    }

    fn copy_to_tiff(&self, _: u32, slot: Slot, add: AddTiffPage<'_>) -> Result<Vec<Diagnostic>> {
        let (pixels, mut warnings) = self.codec.decode(&self.options)?;
        let page = match self.codec.for_tiff() {
            Some(coded) if warnings.is_empty() => coded,
            _ => NewPage::from_bitmap(&pixels),
        };
        let page = page.orientation(self.header.orientation);
        warnings.extend(add(page.resolution(self.turned(slot.resolution)))?);
        Ok(warnings)
    }
}

/// A resolution from dots per some unit. Writers put 0 or 1 when they do not know.
fn resolution(across: f64, down: f64, units_per_inch: f64) -> Option<Resolution> {
    const LEAST_DPI: f64 = 10.0;
    // A whole number of dots per metre cannot say 300 dpi, so one that is near a whole dpi means that.
    let dpi = |dots: f64| {
        let exact = dots * units_per_inch;
        if (exact - exact.round()).abs() <= units_per_inch.min(0.05) {
            exact.round()
        } else {
            exact
        }
    };
    Resolution::new(dpi(across), dpi(down)).filter(|dpi| dpi.x().min(dpi.y()) >= LEAST_DPI)
}

const METRES_PER_INCH: f64 = 0.0254;
const CENTIMETRES_PER_INCH: f64 = 2.54;
