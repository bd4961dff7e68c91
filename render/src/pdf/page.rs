//! All the slow work on a page, which needs nothing from the file that it will join.

use std::collections::HashSet;
use std::sync::Arc;

use annokit_common::{Diagnostic, Orientation, Result};
use annokit_model::{Link, Mark, Page, Visibility};

use super::annotation::{clipped, flags};
use super::image::Image;
use super::link::{Destination, LinkArea};
use crate::drawing::{Drawing, Item};
use crate::geometry::{Matrix, Paper, Point, Rect};
use crate::scene::{Layer, Scene};
use crate::{PageImage, RenderOptions, Report};

/// The sides, in its own units, that a reader must accept in a page.
const SHORTEST_SIDE: f64 = 3.0;
const LONGEST_SIDE: f64 = 14_400.0;

/// A page that is laid out, redacted and compressed, ready for [`PdfWriter::add_page`](crate::PdfWriter::add_page).
///
/// Pages can be prepared on any threads and in any order. One borrows nothing but coded data that was lent to it.
#[derive(Debug)]
pub struct PdfPage<'a> {
    pub(super) number: u32,
    pub(super) sheet: Sheet,
    pub(super) image: Option<(Image<'a>, Orientation)>,
    /// The image's ICC profile, and how many components that has.
    pub(super) profile: Option<(Arc<[u8]>, u8)>,
    pub(super) pictures: Vec<Picture>,
    /// What is drawn in the page's own content.
    pub(super) burned: Vec<Drawing>,
    pub(super) annotations: Vec<Entry>,
    pub(super) links: Vec<LinkArea>,
    pub(super) report: Report,
}

/// The page's own coordinates, which start at the bottom left.
#[derive(Debug)]
pub(super) struct Sheet {
    pub(super) paper: Paper,
    /// Units to a point: 1, unless the page is too large or small for that.
    pub(super) scale: f64,
    pub(super) to_page: Matrix,
    pub(super) media: Rect,
    pub(super) pdfa: bool,
}

#[derive(Debug)]
pub(super) struct Picture {
    pub(super) key: (usize, bool),
    pub(super) digest: [u64; 2],
    pub(super) image: Image<'static>,
}

/// A mark that becomes an annotation.
#[derive(Debug)]
pub(super) struct Entry {
    pub(super) mark: Mark,
    pub(super) contents: String,
    pub(super) drawing: Drawing,
    pub(super) visibility: Visibility,
    /// In the page's coordinates.
    pub(super) area: Rect,
    /// On paper.
    pub(super) outline: Vec<Vec<Point>>,
    pub(super) from_paths: bool,
    /// Whether it has words that its appearance does not show.
    pub(super) has_comment: bool,
    pub(super) is_reply: bool,
    pub(super) is_answered: bool,
}

impl<'a> PdfPage<'a> {
    /// Fails if the image does not suit the page, a redaction is damaged, or a limit is passed.
    pub fn prepare(page: &Page, image: PageImage<'a>, options: &RenderOptions) -> Result<Self> {
        Self::build(page, image, options).map_err(|error| error.on_page(page.number))
    }

    fn build(page: &Page, image: PageImage<'a>, options: &RenderOptions) -> Result<Self> {
        if options.pdfa && matches!(image, PageImage::Jpeg2000 { .. }) {
            return Err(crate::Error::invalid_argument(
                "expected decoded pixels: PDF/A allows only some JPEG 2000",
            ));
        }
        let Scene { image, layers, report } = Scene::new(page, image, options)?;
        let mut prepared = Self {
            number: page.number,
            sheet: Sheet::new(Paper::of(page), options.pdfa),
            image: Image::of_page(image, page)?,
            profile: None,
            pictures: Vec::new(),
            burned: Vec::new(),
            annotations: Vec::new(),
            links: Vec::new(),
            report,
        };
        layers.into_iter().for_each(|layer| prepared.add(layer, options));
        prepared.encode_pictures()?;
        prepared.take_profile(options);
        if options.pdfa && prepared.has_cmyk() {
            let message = "PDF/A needs a profile for CMYK: the samples are kept, and shown by a plain formula";
            prepared
                .report
                .warnings
                .push(Diagnostic::warning("render-pdfa-cmyk", message).on_page(page.number));
        }
        Ok(prepared)
    }

    fn take_profile(&mut self, options: &RenderOptions) {
        let (Some((image, _)), Some(profile)) = (&self.image, &options.profile) else { return };
        let components = image.profile_components();
        if crate::profile::components(profile) == Some(components) {
            self.profile = Some((Arc::clone(profile), components));
            self.report.has_profile = true;
        }
    }

    /// Whether any image is CMYK with no profile to say how that looks.
    pub(super) fn has_cmyk(&self) -> bool {
        let page = self.image.iter().filter(|_| self.profile.is_none()).map(|(image, _)| image);
        page.chain(self.pictures.iter().map(|picture| &picture.image)).any(Image::is_cmyk)
    }

    fn add(&mut self, mut layer: Layer<'_>, options: &RenderOptions) {
        if options.burn && !layer.survives_burning(&mut self.report) {
            if layer.cover.is_some() {
                self.report.deliver(layer.place);
            }
            return;
        }
        self.report.deliver(layer.place);
        let mark = layer.mark;
        let area = self.sheet.area_of(&layer);
        let visibility = self.settle_visibility(&mut layer, options);
        let contents = self.link_and_contents(&layer, area, visibility);
        let has_comment = layer.has_comment() || contents != mark.text;
        if options.burn {
            let is_unseen = has_comment
                || layer.is_answered
                || layer.drawing.extent.is_none()
                || layer.drawing.lacks_text;
            let items = std::mem::take(&mut layer.drawing.items);
            self.burned.push(Drawing { items, ..layer.drawing.clone() });
            if !is_unseen {
                return;
            }
            let message = format!(
                "the {} has more than can be drawn, so it also stays an annotation",
                mark.kind
            );
            self.report.warnings.push(layer.place.note("render-comment-kept", message));
        }
        let file = mark.picture.as_ref().and_then(|picture| picture.file.as_ref());
        let names =
            [&mark.id, &mark.group, &mark.subject, &mark.author, &mark.editor].map(Option::as_ref);
        let is_long = |text: &String| clipped(text).len() < text.len();
        if options.pdfa && names.into_iter().chain([file, Some(&contents)]).flatten().any(is_long) {
            let message = "PDF/A cuts strings at 16,382 characters; the mark's own text is also kept whole, as rich text";
            self.report.warnings.push(layer.place.warning("render-pdfa-long-text", message));
        }
        self.annotations.push(Entry {
            mark: mark.clone(),
            contents,
            visibility,
            area,
            outline: layer.shape.outline(),
            from_paths: !layer.shape.paths.is_empty(),
            has_comment,
            is_reply: layer.is_reply,
            is_answered: layer.is_answered,
            drawing: layer.drawing,
        });
    }

    /// Page content, and any annotation in PDF/A, shows both on screen and in print.
    fn settle_visibility(&mut self, layer: &mut Layer<'_>, options: &RenderOptions) -> Visibility {
        let visibility = layer.mark.visibility;
        if visibility == Visibility::Always || !(options.burn || options.pdfa) {
            return visibility;
        }
        let message = match visibility {
            Visibility::ViewOnly => "the mark was only for the screen, and will now print too",
            Visibility::PrintOnly => "the mark was only for print, and will now show on screen too",
            _ => {
                layer.drawing.items.clear();
                "PDF/A has no hidden annotations, so the mark is listed with its text but draws nothing"
            }
        };
        self.report.warnings.push(layer.place.warning("render-visibility-changed", message));
        Visibility::Always
    }

    /// Makes the mark's link live if it may be. Returns the mark's text, followed by any link that may not.
    fn link_and_contents(
        &mut self,
        layer: &Layer<'_>,
        area: Rect,
        visibility: Visibility,
    ) -> String {
        let text = &layer.mark.text;
        let place = layer.place;
        let (destination, target) = match &layer.mark.link {
            Some(Link::Page(number)) => {
                (Some(Destination::Page(*number)), format!("page {number}"))
            }
            Some(link @ Link::Target(target)) => {
                (link.safe_url().and_then(Destination::for_url), target.clone())
            }
            _ => return text.clone(),
        };
        // An area that cannot be hidden must not lie in wait where nothing is seen.
        let lurks = layer.mark.visibility == Visibility::Hidden && visibility != Visibility::Hidden;
        if let Some(destination) = destination.filter(|_| !lurks) {
            self.links.push(LinkArea { place, area, flags: flags(visibility), destination });
            return text.clone();
        }
        let message = format!("the link to {target:?} is kept as text, and cannot be followed");
        self.report.warnings.push(place.warning("render-link-as-text", message));
        let separator = if text.is_empty() { "" } else { "\n" };
        format!("{text}{separator}Link: {target}")
    }

    fn encode_pictures(&mut self) -> Result<()> {
        let drawings =
            self.burned.iter().chain(self.annotations.iter().map(|entry| &entry.drawing));
        let mut seen = HashSet::new();
        for item in drawings.flat_map(|drawing| &drawing.items) {
            if let Item::Picture(picture) = item
                && seen.insert(picture.key())
            {
                let image = Image::of_bitmap(&picture.bitmap, picture.transparent_white)?;
                self.pictures.push(Picture { key: picture.key(), digest: image.digest(), image });
            }
        }
        Ok(())
    }
}

impl Sheet {
    fn new(paper: Paper, pdfa: bool) -> Self {
        let width = paper.area.width();
        let height = paper.area.height();
        // Viewers open a smaller page all the same, so only PDF/A needs it made larger.
        let shortest = if pdfa { SHORTEST_SIDE } else { 0.0 };
        let scale = (shortest / width.min(height)).max(1.0).min(LONGEST_SIDE / width.max(height));
        let side = |points: f64| (points * scale).clamp(shortest, LONGEST_SIDE);
        let media = Rect::new(0.0, 0.0, side(width), side(height));
        Self {
            paper,
            scale,
            to_page: Matrix([scale, 0.0, 0.0, -scale, 0.0, media.bottom]),
            media,
            pdfa,
        }
    }

    /// Where a mark's annotation lies. One that is off the page gets the nearest pixel on it.
    fn area_of(&self, layer: &Layer<'_>) -> Rect {
        let Paper { area, pixel } = self.paper;
        self.to_page.apply_to_box(layer.drawing.extent.unwrap_or_else(|| {
            let left = layer.shape.frame.left.min(area.right - pixel.x).max(0.0);
            let top = layer.shape.frame.top.min(area.bottom - pixel.y).max(0.0);
            Rect::new(left, top, left + pixel.x, top + pixel.y)
        }))
    }
}
