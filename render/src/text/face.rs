use std::collections::HashMap;
use std::fmt;
use std::sync::{Arc, Mutex, PoisonError};

use harfrust::{Direction, Script, ShapePlan};
use read_fonts::model::attribute::Style;
use read_fonts::model::glyph::outline::{DrawMemory, DrawOptions, PathSink};
use read_fonts::model::{Blob, Font};
use read_fonts::types::{F48Dot16, GlyphId, NameId};
use read_fonts::{FontRef, TableProvider};

use crate::drawing::Segment;
use crate::geometry::{Matrix, Point, Rect, between};

/// One loaded font, which every back end can draw and a PDF may embed.
pub(crate) struct Face {
    pub(crate) font: Font,
    pub(crate) data: Blob,
    /// Its place in a font collection.
    pub(crate) index: u32,
    /// Its PostScript name, in letters, digits and hyphens.
    pub(crate) name: String,
    pub(crate) bold: bool,
    pub(crate) italic: bool,
    /// Whether its outlines are CFF rather than TrueType.
    pub(crate) is_cff: bool,
    pub(crate) metrics: Metrics,
    /// The size of a font unit.
    pub(crate) unit: f64,
    plans: Mutex<HashMap<(Script, Direction), Arc<ShapePlan>>>,
}

/// Heights above the baseline.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Metrics {
    pub(crate) ascent: f64,
    pub(crate) descent: f64,
    pub(crate) underline: f64,
    pub(crate) strikeout: f64,
    pub(crate) rule_thickness: f64,
}

impl Metrics {
    pub(crate) fn line_height(self) -> f64 {
        self.ascent - self.descent
    }
}

impl Face {
    /// `None` for a font that is damaged, has no outlines that PDF takes, or forbids embedding.
    pub(super) fn new(data: Blob, index: u32) -> Option<Self> {
        const PERMISSION: u16 = 0x000E;
        const RESTRICTED: u16 = 0x0002;
        let tables = FontRef::from_index(&data, index).ok()?;
        let is_cff = tables.glyf().is_err();
        let restricted = tables.os2().is_ok_and(|os2| os2.fs_type() & PERMISSION == RESTRICTED);
        if restricted || subsetter::subset(&data, index, &subsetter::GlyphRemapper::new()).is_err()
        {
            return None;
        }
        let font = Font::new(data.clone(), index)?;
        let unit = 1.0 / f64::from(font.units_per_em().max(16));
        let name =
            font.names().get(NameId::POSTSCRIPT_NAME).and_then(|name| name.english_or_first());
        let letters = name.into_iter().flat_map(|name| name.name().chars());
        let attributes = font.default_attributes();
        Some(Self {
            name: letters.filter(|&c| c.is_ascii_alphanumeric() || c == '-').take(63).collect(),
            bold: attributes.weight.value() >= 600.0,
            italic: attributes.style != Style::Normal,
            metrics: metrics(&font, unit),
            plans: Mutex::default(),
            font,
            data,
            index,
            is_cff,
            unit,
        })
    }

    pub(crate) fn glyph(&self, character: char) -> Option<u16> {
        let id = self.font.charmap().map_unicode(character)?;
        u16::try_from(id.to_u32()).ok().filter(|&id| id != 0)
    }

    pub(crate) fn advance(&self, glyph: u16) -> f64 {
        f64::from(self.font.glyph_metrics().h_advance(GlyphId::from(glyph))) * self.unit
    }

    /// The box round a glyph, with y upwards. A blank one gets a speck, so that it has a place.
    pub(crate) fn ink(&self, glyph: u16) -> Rect {
        match self.font.glyph_metrics().extents(GlyphId::from(glyph)) {
            Some(ink) if ink.width != 0.0 && ink.height != 0.0 => {
                let left = ink.x_bearing;
                let top = ink.y_bearing;
                annokit_common::Rect::new(left, top - ink.height, left + ink.width, top)
                    .map(|units| f64::from(units) * self.unit)
            }
            _ => Rect::new(0.0, 0.0, 0.01, 0.01),
        }
    }

    /// A glyph's outline, mapped from ems by `transform`. A damaged glyph has none.
    pub(crate) fn outline(&self, glyph: u16, transform: Matrix) -> Vec<Segment> {
        let transform = Matrix::scale(self.unit, self.unit).then(transform);
        let mut sink = Outline { transform, last: Point::default(), segments: Vec::new() };
        let outline = self.font.outline_glyphs().get(GlyphId::from(glyph));
        match outline
            .map(|outline| outline.draw(&DrawOptions::new(), DrawMemory::Scratch, &mut sink))
        {
            Some(Ok(_)) => sink.segments,
            _ => Vec::new(),
        }
    }

    /// Making a plan costs far more than shaping a few words with it.
    pub(super) fn plan(&self, script: Script, direction: Direction) -> Arc<ShapePlan> {
        let mut plans = self.plans.lock().unwrap_or_else(PoisonError::into_inner);
        let make = || Arc::new(ShapePlan::new(&self.font, direction, Some(script), None, &[]));
        Arc::clone(plans.entry((script, direction)).or_insert_with(make))
    }
}

impl fmt::Debug for Face {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Face({})", self.name)
    }
}

/// The font's own figures, kept within what a sane font has.
fn metrics(font: &Font, unit: f64) -> Metrics {
    let ems = |units: F48Dot16| units.to_f64() * unit;
    let line = font.metrics().h_line();
    let style = font.style_metrics();
    Metrics {
        ascent: line.map_or(0.9, |line| ems(line.ascender)).clamp(0.5, 2.0),
        descent: line.map_or(-0.2, |line| ems(line.descender)).clamp(-1.0, 0.0),
        underline: style.underline.map_or(-0.1, |rule| ems(rule.position)).clamp(-0.15, -0.07),
        strikeout: style.strike_through.map_or(0.3, |rule| ems(rule.position)).clamp(0.2, 0.5),
        rule_thickness: style.underline.map_or(0.06, |rule| ems(rule.thickness)).clamp(0.05, 0.1),
    }
}

struct Outline {
    transform: Matrix,
    last: Point,
    segments: Vec<Segment>,
}

impl Outline {
    fn reach(&mut self, x: f32, y: f32) -> Point {
        self.last = self.transform.apply(Point::new(x.into(), y.into()));
        self.last
    }
}

impl PathSink for Outline {
    fn move_to(&mut self, x: f32, y: f32) {
        let to = self.reach(x, y);
        self.segments.push(Segment::Move(to));
    }

    fn line_to(&mut self, x: f32, y: f32) {
        let to = self.reach(x, y);
        self.segments.push(Segment::Line(to));
    }

    fn quad_to(&mut self, control_x: f32, control_y: f32, x: f32, y: f32) {
        let from = self.last;
        let control = self.reach(control_x, control_y);
        let to = self.reach(x, y);
        let handle = |end| between(end, control, 2.0 / 3.0);
        self.segments.push(Segment::Cubic(handle(from), handle(to), to));
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        let curve = Segment::Cubic(self.reach(x1, y1), self.reach(x2, y2), self.reach(x, y));
        self.segments.push(curve);
    }

    fn close(&mut self) {
        self.segments.push(Segment::Close);
    }
}
