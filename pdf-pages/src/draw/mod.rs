//! Draws with hayro, and says when the result is not what a viewer would show.
//!
//! hayro never sees the file itself. It is given a small PDF of just what is drawn, which has been measured against the
//! limits and has no loops, since nothing can stop it once it runs.

mod coding;
mod extract;
mod flaws;
mod image;
mod pixels;
mod survey;

use std::collections::BTreeSet;
use std::fmt;
use std::sync::{Arc, Mutex, PoisonError};

use annokit_common::{Bitmap, Error, Limit, Limits, Rect, Resolution, Result};
use hayro::hayro_interpret::font::FontQuery;
use hayro::hayro_interpret::{InterpreterSettings, InterpreterWarning};
use hayro::kurbo::Affine;
use hayro::vello_cpu::color::palette::css::{TRANSPARENT, WHITE};
use hayro::vello_cpu::{Pixmap, RasterizerSettings, RenderContext, Resources, TargetInit};
use hayro::{RenderCache, RenderSettings, hayro_syntax};

pub(crate) use self::coding::is_misread_jpeg;
use self::extract::Extract;
use self::survey::Survey;
use crate::dict::Dict;
use crate::guard::guarded;
use crate::{Annotation, Frame, Page, Pdf};

/// A page, or a part of one, that is ready to be drawn at any resolution.
pub struct Drawable {
    file: Arc<Vec<u8>>,
    frame: Frame,
    limits: Limits,
    /// The fonts of visible text, by their PostScript names.
    visible_fonts: BTreeSet<String>,
    flaws: BTreeSet<String>,
    survey: Survey,
}

/// What a [`Drawable`] gave.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Picture {
    /// The pixels as they are shown, in the smallest format that holds them.
    pub bitmap: Bitmap,
    /// Why they are not faithful: a font is missing, an image failed. Empty if they are.
    pub flaws: Vec<String>,
}

/// What hayro says while it works.
#[derive(Default)]
struct Remarks {
    flaws: BTreeSet<String>,
    /// Whether any font came from hayro rather than from the file.
    lent_a_font: bool,
}

impl Drawable {
    pub(crate) fn of_page(page: Page<'_>, annotations: &[Annotation<'_>]) -> Result<Self> {
        let mut extract = Extract::new(page.pdf);
        extract.add_page(page)?;
        for annotation in annotations {
            extract.add_annotation(*annotation)?;
        }
        Self::new(extract, page.frame())
    }

    /// All that a page's content draws but for one image.
    #[doc(hidden)]
    pub fn of_page_without<'a>(page: Page<'a>, image: Dict<'a>) -> Result<Self> {
        let mut extract = Extract::new(page.pdf);
        extract.blank_out(image);
        extract.add_page(page)?;
        Self::new(extract, page.frame())
    }

    pub(crate) fn of_annotation(annotation: Annotation<'_>) -> Result<Option<Self>> {
        let mut extract = Extract::new(annotation.page.pdf);
        let Some(area) = extract.add_annotation(annotation)? else { return Ok(None) };
        Self::new(extract, annotation.page.frame().cropped(area)).map(Some)
    }

    pub(crate) fn of_image(pdf: &Pdf, image: Dict<'_>) -> Result<Self> {
        let mut extract = Extract::new(pdf);
        let (width, height) = extract.add_image(image)?;
        Self::new(extract, Frame::plain(width, height))
    }

    fn new(mut extract: Extract<'_>, frame: Frame) -> Result<Self> {
        let mut drawable = Self {
            file: Arc::new(extract.write(frame.crop)?),
            frame,
            limits: extract.pdf.limits,
            visible_fonts: extract.visible_fonts,
            flaws: extract.flaws,
            survey: Survey::default(),
        };
        let (survey, remarks) =
            drawable.with_hayro(|page, settings| Survey::of(page, settings, frame))?;
        drawable.flaws.extend(remarks.flaws);
        if survey.lacks_glyph && remarks.lent_a_font {
            drawable.flaws.insert("a font that is not embedded lacks some characters".into());
        }
        drawable.survey = survey;
        Ok(drawable)
    }

    /// Width and height in points.
    pub fn size(&self) -> (f64, f64) {
        self.frame.size()
    }

    /// The resolution of a page that is nothing but scanned images, and perhaps text that cannot be seen.
    pub fn scan_resolution(&self) -> Option<Resolution> {
        self.survey.scan_resolution(self.size())
    }

    /// Whether there is text that a viewer can select, seen or not.
    pub fn has_text(&self) -> bool {
        !self.survey.letters.is_empty()
    }

    /// The words, or parts of words, that lie in any of these areas, which are in points as the page is shown.
    pub fn words_in(&self, areas: &[Rect<f64>]) -> Vec<String> {
        self.survey.words_in(areas)
    }

    /// The width and height in pixels at a resolution.
    pub fn pixel_size(&self, resolution: Resolution) -> (u32, u32) {
        let (width, height) = self.size();
        let pixels = |points: f64, dpi: f64| ((points * dpi / 72.0).round() as u32).max(1);
        (pixels(width, resolution.x()), pixels(height, resolution.y()))
    }

    /// Draws on white paper. A black and white scan at its own resolution stays black and white.
    pub fn draw(&self, resolution: Resolution) -> Result<Picture> {
        self.rasterise(resolution, true)
    }

    /// Draws on nothing, so that what is not painted is see-through.
    pub fn draw_alone(&self, resolution: Resolution) -> Result<Picture> {
        self.rasterise(resolution, false)
    }

    fn rasterise(&self, resolution: Resolution, on_paper: bool) -> Result<Picture> {
        /// hayro counts pixels in 16 bits, and rounds up to whole tiles.
        const LONGEST_SIDE: u32 = 65_000;
        let (width, height) = self.pixel_size(resolution);
        let area = u64::from(width) * u64::from(height);
        self.limits
            .check(Limit::Pixels, area)
            .map_err(|error| error.context("the page is too large"))?;
        if width.max(height) > LONGEST_SIDE {
            return Err(Error::unsupported(format!(
                "a page of {width} by {height} pixels has a side of more than {LONGEST_SIDE}"
            )));
        }
        let scale = Affine::scale_non_uniform(resolution.x() / 72.0, resolution.y() / 72.0);
        let (pixmap, mut remarks) = self.with_hayro(|page, settings| {
            let mut context = RenderContext::new(width as u16, height as u16);
            let transform = scale * self.frame.to_shown();
            let unhinted = RenderSettings { hinting: false, ..RenderSettings::default() };
            hayro::render_into(
                page,
                &RenderCache::new(),
                settings,
                &unhinted,
                &mut context,
                transform,
            );
            context.flush();
            let mut pixmap = Pixmap::new(width as u16, height as u16);
            let target_init = TargetInit::Clear(if on_paper { WHITE } else { TRANSPARENT });
            let rasterising = RasterizerSettings { target_init, ..RasterizerSettings::default() };
            context.render_with(&mut pixmap, &mut Resources::default(), rasterising);
            pixmap
        })?;
        remarks.flaws.extend(self.flaws.iter().cloned());
        let is_own_resolution = self.scan_resolution() == Some(resolution);
        let bitmap = pixels::to_bitmap(pixmap, is_own_resolution && self.survey.is_bilevel())?;
        Ok(Picture { bitmap, flaws: remarks.flaws.into_iter().collect() })
    }

    fn with_hayro<T>(
        &self,
        work: impl for<'a> FnOnce(&'a hayro_syntax::page::Page<'a>, &InterpreterSettings) -> T,
    ) -> Result<(T, Remarks)> {
        let remarks = Arc::new(Mutex::new(Remarks::default()));
        let settings = self.settings(&remarks);
        let outcome = guarded("the page from being drawn", || {
            let file = hayro_syntax::Pdf::new(Arc::clone(&self.file)).ok();
            let page = file.as_ref().and_then(|file| file.pages().first());
            let page = page.ok_or_else(|| Error::malformed("the page cannot be drawn"))?;
            Ok(work(page, &settings))
        })?;
        let mut remarks = remarks.lock().unwrap_or_else(PoisonError::into_inner);
        Ok((outcome, std::mem::take(&mut remarks)))
    }

    fn settings(&self, remarks: &Arc<Mutex<Remarks>>) -> InterpreterSettings {
        let mut settings = InterpreterSettings::default();
        let built_in = settings.font_resolver;
        let visible_fonts = self.visible_fonts.clone();
        let shared = Arc::clone(remarks);
        settings.font_resolver = Arc::new(move |query| {
            let mut remarks = shared.lock().unwrap_or_else(PoisonError::into_inner);
            remarks.lent_a_font = true;
            // This also catches an embedded font that is too damaged to use.
            if let FontQuery::Fallback(wanted) = query
                && let Some(name) = &wanted.post_script_name
                && visible_fonts.contains(name)
            {
                remarks.flaws.insert(flaws::missing_font(name));
            }
            built_in(query)
        });
        let shared = Arc::clone(remarks);
        settings.warning_sink = Arc::new(move |warning| {
            let flaw = match warning {
                InterpreterWarning::UnsupportedFont => "a font cannot be read",
                InterpreterWarning::ImageDecodeFailure => flaws::BAD_IMAGE,
                _ => "a part of it cannot be read",
            };
            shared.lock().unwrap_or_else(PoisonError::into_inner).flaws.insert(flaw.into());
        });
        settings
    }
}

impl fmt::Debug for Drawable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Drawable").field("frame", &self.frame).finish_non_exhaustive()
    }
}
