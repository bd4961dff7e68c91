//! What goes into one page of a fresh file.

use std::borrow::Cow;
use std::fmt::{self, Write};

use annokit_ccitt::DecodeOptions;
use annokit_common::{
    Bitmap, Diagnostic, Limits, Orientation, PixelFormat, Resolution, Result, Severity,
};

use crate::copy::copy_image;
use crate::encode::{encode_bitmap, encode_fax};
use crate::fields::Fields;
use crate::format::{Format, kind};
use crate::jpeg_page::JpegStrip;
use crate::{FaxFormat, FaxScheme, Page, Tag};

use crate::regions::points_to_directories;
use crate::tag::check_private_value;
use crate::tags::{self, Role};

/// A page for a [`Writer`](crate::Writer): its image, and the tags that go with it.
///
/// From another page it takes only tags known to hold neither an offset nor a second copy of the page's content. So
/// thumbnails, sub-images, Exif, XMP, Photoshop resources and all private tags stay behind, and are reported, unless
/// [kept](Self::keep_tag) by number.
#[derive(Clone)]
#[must_use]
pub struct NewPage<'a> {
    image: Image<'a>,
    fax_scheme: FaxScheme,
    source: Option<&'a Page<'a>>,
    resolution: Option<Resolution>,
    orientation: Option<Orientation>,
    page_number: Option<(u16, u16)>,
    profile: Option<&'a [u8]>,
    xmp: Option<&'a str>,
    tags: Vec<(u16, Choice<'a>)>,
}

#[derive(Clone)]
enum Image<'a> {
    Bitmap(&'a Bitmap),
    Fax { data: &'a [u8], format: FaxFormat, height: Option<u32> },
    Jpeg(JpegStrip<'a>),
    Copy(&'a Page<'a>),
}

#[derive(Clone)]
enum Choice<'a> {
    Set(Cow<'a, [u8]>),
    Keep,
    Omit,
}

/// A page that lacks only its place in the file.
pub(crate) struct Prepared<'a> {
    pub(crate) fields: Fields<'a>,
    pub(crate) chunks: Vec<Cow<'a, [u8]>>,
    pub(crate) warnings: Vec<Diagnostic>,
}

impl<'a> Prepared<'a> {
    /// Takes over a tag. Too long a one would bring along pixels that are redacted, or marks that are stripped.
    pub(crate) fn copy_tag(&mut self, tag: Tag<'_, 'a>) -> Result<()> {
        let own = tag.own_part()?;
        if own.len() < tag.len() {
            let id = tag.id();
            let stated = tag.len();
            let kept = own.len();
            let message = format!(
                "tag {id} runs into another part of the file or past its end; {kept} of its {stated} bytes are copied"
            );
            self.warnings
                .push(Diagnostic::warning("tiff-tag-cut", message).on_page(tag.page.number()));
        }
        if own.is_empty() { Ok(()) } else { self.fields.copy(own) }
    }
}

impl<'a> NewPage<'a> {
    fn new(image: Image<'a>) -> Self {
        Self {
            image,
            fax_scheme: FaxScheme::Mmr,
            source: None,
            resolution: None,
            orientation: None,
            page_number: None,
            profile: None,
            xmp: None,
            tags: Vec::new(),
        }
    }

    /// A page of these pixels, coded without loss: Group 4 if they are bilevel, and otherwise LZW.
    pub fn from_bitmap(bitmap: &'a Bitmap) -> Self {
        Self::new(Image::Bitmap(bitmap))
    }

    /// A fax page (TIFF Class F) from coded data in any scheme and bit order. With no `height`, the data decides.
    ///
    /// The data is re-coded to one clean strip, and its damage is reported. Also set the
    /// [resolution](Self::resolution) and the [page index](Self::page_index), which fax software expects.
    pub fn from_fax(data: &'a [u8], format: FaxFormat, height: Option<u32>) -> Self {
        Self::new(Image::Fax { data, format, height })
    }

    /// A page whose one strip is this JPEG stream. `None` if it is of a kind that TIFF's readers do not all take,
    /// such as progressive or CMYK.
    pub fn from_jpeg(stream: &'a [u8]) -> Option<Self> {
        JpegStrip::new(stream).map(|strip| Self::new(Image::Jpeg(strip)))
    }

    /// A page of another file, with its coded data and descriptive tags as they are.
    ///
    /// Old-style JPEG, whose tags are offsets, becomes today's JPEG-in-TIFF with the same coefficients.
    pub fn copy_of(page: &'a Page<'a>) -> Self {
        Self::new(Image::Copy(page)).described_like(page)
    }

    /// Takes the descriptive tags of `page`: names, dates, resolution, orientation and the like.
    ///
    /// That suits pixels as they were stored. For pixels as they are shown, also set the
    /// [orientation](Self::orientation) to upright and the [resolution](Self::resolution).
    pub fn described_like(mut self, page: &'a Page<'a>) -> Self {
        self.source = Some(page);
        self
    }

    /// Codes fax data or a bilevel bitmap in another scheme than Group 4, for software that knows only Group 3.
    pub fn fax_scheme(mut self, scheme: FaxScheme) -> Self {
        self.fax_scheme = scheme;
        self
    }

    /// Sets the pixels per inch along the stored axes.
    pub fn resolution(mut self, resolution: Resolution) -> Self {
        self.resolution = Some(resolution);
        self
    }

    /// Sets what must be done to the stored pixels to show them.
    pub fn orientation(mut self, orientation: Orientation) -> Self {
        self.orientation = Some(orientation);
        self
    }

    /// States that this is the page at `index`, counted from 0, of `total`; a total of 0 is unknown.
    pub fn page_index(mut self, index: u16, total: u16) -> Self {
        self.page_number = Some((index, total));
        self
    }

    /// Sets the ICC profile. One for another kind of pixel than the page's is left out, with a warning.
    pub fn profile(mut self, profile: &'a [u8]) -> Self {
        self.profile = Some(profile);
        self
    }

    /// Sets the XMP packet.
    pub fn xmp(mut self, packet: &'a str) -> Self {
        self.xmp = Some(packet);
        self
    }

    /// Sets a private tag, of type BYTE.
    pub fn tag(self, id: u16, value: impl Into<Cow<'a, [u8]>>) -> Self {
        self.choose(id, Choice::Set(value.into()))
    }

    /// Takes over a tag of the source page that would be dropped. Its value must hold no file offset; one
    /// known to, such as Exif, is dropped all the same.
    pub fn keep_tag(self, id: u16) -> Self {
        self.choose(id, Choice::Keep)
    }

    /// Leaves out a descriptive or private tag of the source page, with no report.
    pub fn without_tag(self, id: u16) -> Self {
        self.choose(id, Choice::Omit)
    }

    fn choose(mut self, id: u16, choice: Choice<'a>) -> Self {
        self.tags.retain(|&(other, _)| other != id);
        self.tags.push((id, choice));
        self
    }

    /// `is_shared` tells the tags that the writer will add.
    pub(crate) fn prepare(
        &self,
        format: Format,
        limits: Limits,
        is_shared: &dyn Fn(u16) -> bool,
    ) -> Result<Prepared<'_>> {
        let mut new =
            Prepared { fields: Fields::new(format), chunks: Vec::new(), warnings: Vec::new() };
        match self.image {
            Image::Bitmap(bitmap) => encode_bitmap(bitmap, self.fax_scheme, &mut new)?,
            Image::Fax { data, format, height } => encode_fax(
                data,
                format,
                &DecodeOptions::new(height, limits),
                self.fax_scheme,
                &mut new,
            )?,
            Image::Jpeg(ref strip) => strip.fill(&mut new),
            Image::Copy(page) => page.placed(copy_image(page, &mut new))?,
        }
        if let Some(source) = self.source {
            self.take_tags(source, is_shared, &mut new)?;
        }
        match self.profile {
            Some(profile) if self.suits_profile(profile) => {
                new.fields.set(tags::ICC_PROFILE, kind::UNDEFINED, profile.into());
            }
            Some(_) => new.warnings.extend(report_dropped(&[tags::ICC_PROFILE])),
            None => {}
        }
        let fields = &mut new.fields;
        if let Some(packet) = self.xmp {
            fields.set(tags::XMP, kind::BYTE, packet.as_bytes().into());
        }
        if let Some(resolution) = self.resolution {
            fields.rational(tags::X_RESOLUTION, resolution.x());
            fields.rational(tags::Y_RESOLUTION, resolution.y());
            fields.short(tags::RESOLUTION_UNIT, 2);
        }
        if let Some(index) =
            Orientation::ALL.iter().position(|&each| Some(each) == self.orientation)
        {
            fields.short(tags::ORIENTATION, index as u16 + 1);
        }
        if let Some((index, total)) = self.page_number {
            fields.long(tags::NEW_SUBFILE_TYPE, 2);
            fields.integers(tags::PAGE_NUMBER, kind::SHORT, &[index.into(), total.into()]);
        }
        for (id, choice) in &self.tags {
            if let Choice::Set(value) = choice {
                check_private_value(*id, value)?;
                fields.set(*id, kind::BYTE, Cow::Borrowed(value));
            }
        }
        Ok(new)
    }

    fn take_tags<'p>(
        &self,
        source: &Page<'p>,
        is_shared: &dyn Fn(u16) -> bool,
        new: &mut Prepared<'p>,
    ) -> Result<()> {
        let mut dropped = Vec::new();
        for tag in source.distinct_tags() {
            let id = tag.id();
            let choice =
                self.tags.iter().find(|&&(other, _)| other == id).map(|(_, choice)| choice);
            let wanted = match (tags::role(id), choice) {
                _ if new.fields.has(id) => continue,
                (Role::Placement, _) | (_, Some(Choice::Omit | Choice::Set(_))) => continue,
                (Role::Coding, _) if id == tags::ICC_PROFILE => {
                    !tag.is_cut() && self.suits_profile(&tag.bytes()?)
                }
                (Role::Coding, _) => continue,
                // What is left of a tag that the caller asked for may still hold sound marks.
                (_, Some(Choice::Keep)) => !points_to_directories(&tag.entry),
                (Role::Descriptive, _) => !tag.is_cut() && !points_to_directories(&tag.entry),
                _ if is_shared(id) => continue,
                _ => false,
            };
            match id {
                // Whatever it was flagged as there, here it is a page.
                tags::NEW_SUBFILE_TYPE => {
                    new.fields.long(id, source.directory.integer(id).unwrap_or(0) & 2)
                }
                tags::SUBFILE_TYPE => {}
                _ if tag.is_empty() => {}
                _ if wanted => new.copy_tag(tag)?,
                _ => dropped.push(id),
            }
        }
        new.warnings.extend(report_dropped(&dropped).map(|report| report.on_page(source.number())));
        Ok(())
    }

    /// Whether an ICC profile is for the colour space of the new pixels.
    fn suits_profile(&self, profile: &[u8]) -> bool {
        let format = match &self.image {
            Image::Bitmap(bitmap) => bitmap.format(),
            Image::Jpeg(strip) => strip.pixel_format(),
            Image::Fax { .. } | Image::Copy(_) => return false,
        };
        let space = match format {
            PixelFormat::Bilevel
            | PixelFormat::Gray8
            | PixelFormat::Gray16
            | PixelFormat::GrayF32 => b"GRAY",
            PixelFormat::Cmyk8 => b"CMYK",
            _ => b"RGB ",
        };
        profile.get(16..20) == Some(space)
    }
}

impl fmt::Debug for NewPage<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("NewPage").field("source", &self.source).finish_non_exhaustive()
    }
}

fn report_dropped(ids: &[u16]) -> Option<Diagnostic> {
    const MOST_NAMED: usize = 16;
    let mut message = String::from("tags left out of the new page:");
    for (index, &id) in ids.iter().take(MOST_NAMED).enumerate() {
        let _ = write!(message, "{} {id}", if index == 0 { "" } else { "," });
        if let Some(name) = tags::well_known_name(id) {
            let _ = write!(message, " ({name})");
        }
    }
    if ids.len() > MOST_NAMED {
        let _ = write!(message, " and {} more", ids.len() - MOST_NAMED);
    }
    let severity =
        |&id| if tags::role(id) == Role::Bookkeeping { Severity::Note } else { Severity::Warning };
    let severity = ids.iter().map(severity).max()?;
    Some(Diagnostic::warning("tiff-tags-dropped", message).with_severity(severity))
}
