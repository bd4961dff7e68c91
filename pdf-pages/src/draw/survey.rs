//! Runs a page without painting it, to learn what it is made of.

use annokit_common::{Rect, Resolution};
use hayro::hayro_interpret::font::{Glyph, GlyphId, GlyphRun};
use hayro::hayro_interpret::hayro_cmap::BfString;
use hayro::hayro_interpret::{
    BlendMode, ClipPath, Context, Device, DrawMode, DrawProps, Image, ImageDrawProps,
    InterpreterCache, InterpreterSettings, SoftMask, interpret_page,
};
use hayro::hayro_syntax::page::Page;
use hayro::kurbo::{self, BezPath, Point};

use crate::Frame;
use crate::frame::to_kurbo;

/// Places are in points, as the page is shown.
#[derive(Debug, Default)]
pub(super) struct Survey {
    pub(super) letters: Vec<Letter>,
    /// Whether a character that should be seen has no glyph.
    pub(super) lacks_glyph: bool,
    /// Whether anything but images can be seen.
    has_drawing: bool,
    has_tones: bool,
    /// The area that images take up, and their finest pixels per point, across and down.
    image_area: f64,
    density: (f64, f64),
}

#[derive(Debug)]
pub(super) struct Letter {
    character: char,
    middle: Point,
    /// The size of the em.
    size: f64,
}

impl Survey {
    pub(super) fn of<'a>(page: &'a Page<'a>, settings: &InterpreterSettings, frame: Frame) -> Self {
        let (width, height) = frame.size();
        let area = kurbo::Rect::new(0.0, 0.0, width, height);
        let cache = InterpreterCache::new();
        let mut context =
            Context::new(frame.to_shown(), area, &cache, page.xref(), settings.clone());
        let mut survey = Self::default();
        interpret_page(page, &mut context, &mut survey);
        survey
    }

    pub(super) fn scan_resolution(&self, (width, height): (f64, f64)) -> Option<Resolution> {
        /// Outside these, the images are a stretched background or a shrunken logo.
        const SCANNERS: std::ops::RangeInclusive<f64> = 50.0..=1200.0;
        let is_scan = !self.has_drawing && self.image_area >= width * height / 2.0;
        // A whole number of pixels must fill the page, so that a scan that does so is not resampled.
        let dpi = |density: f64, points: f64| (density * points).round() * 72.0 / points;
        let across = dpi(self.density.0, width);
        let down = dpi(self.density.1, height);
        let is_plausible = SCANNERS.contains(&across) && SCANNERS.contains(&down);
        Resolution::new(across, down).filter(|_| is_scan && is_plausible)
    }

    pub(super) fn is_bilevel(&self) -> bool {
        !self.has_tones
    }

    pub(super) fn words_in(&self, areas: &[Rect<f64>]) -> Vec<String> {
        let is_covered = |letter: &Letter| {
            letter.character.is_alphanumeric()
                && areas.iter().any(|&area| to_kurbo(area).contains(letter.middle))
        };
        let mut words = Vec::new();
        for run in self.letters.split(|letter| !is_covered(letter)) {
            // Many programs write no spaces, and move on instead.
            let parts = run.chunk_by(|one, next| one.middle.distance(next.middle) < one.size * 0.9);
            words.extend(parts.map(|part| part.iter().map(|letter| letter.character).collect()));
        }
        words
    }
}

impl<'a> Device<'a> for Survey {
    fn draw_path(&mut self, _: &BezPath, _: DrawProps<'a>, _: &DrawMode) {
        // Scanners often paint the paper white first.
        self.has_drawing |= self.image_area > 0.0;
    }

    fn draw_glyph_run(&mut self, run: &GlyphRun<'_, 'a>, props: DrawProps<'a>, mode: &DrawMode) {
        const EM: f64 = 1000.0;
        let is_seen = !matches!(mode, DrawMode::Invisible);
        self.has_drawing |= is_seen;
        for glyph in run.glyphs() {
            let text = match glyph.as_unicode() {
                Some(BfString::Char(character)) => character.to_string(),
                Some(BfString::String(text)) => text,
                None => char::REPLACEMENT_CHARACTER.to_string(),
            };
            let mut advance = EM / 2.0;
            if let Glyph::Outline(outline) = &**glyph {
                let has_ink = text.contains(char::is_alphanumeric);
                self.lacks_glyph |= is_seen && has_ink && outline.glyph_id() == GlyphId::NOTDEF;
                advance = outline.advance_width().map_or(advance, f64::from);
            }
            let placing = props.transform * glyph.transform();
            let middle = placing * Point::new(advance / 2.0, EM * 0.3);
            let size = (placing * Point::ZERO).distance(placing * Point::new(EM, 0.0));
            self.letters.extend(text.chars().map(|character| Letter { character, middle, size }));
        }
    }

    fn draw_image(&mut self, image: Image<'a, '_>, props: ImageDrawProps<'a>) {
        let pixels = kurbo::Rect::new(0.0, 0.0, image.width().into(), image.height().into());
        let area = props.transform.transform_rect_bbox(pixels);
        let [a, b, c, d, ..] = props.transform.as_coeffs();
        // Either of the image's axes may run across the page.
        let is_upright = (a * d).abs() >= (b * c).abs();
        let (across, down) = if is_upright { (a, d) } else { (c, b) };
        self.density.0 = self.density.0.max(1.0 / across.abs());
        self.density.1 = self.density.1.max(1.0 / down.abs());
        self.image_area += area.area();
        if let Image::Raster(raster) = &image {
            let entries = raster.stream().dict();
            let is_gray =
                entries.get::<hayro::hayro_syntax::object::Name<'_>>(b"ColorSpace".as_slice());
            let is_gray = is_gray.is_some_and(|space| space.as_str() == "DeviceGray");
            self.has_tones |=
                !is_gray || entries.get::<u8>(b"BitsPerComponent".as_slice()) != Some(1);
        }
    }

    fn push_transparency_group(&mut self, opacity: f32, _: Option<SoftMask<'a>>, _: BlendMode) {
        self.has_tones |= opacity < 1.0;
    }

    fn push_clip_path(&mut self, _: &ClipPath) {}

    fn pop_clip(&mut self) {}

    fn pop_transparency_group(&mut self) {}
}
