//! The display list: all that a back end knows of how a mark looks. Lengths are in points, on paper.

use std::ops::Range;
use std::sync::Arc;

use annokit_common::{Bitmap, Color};

use crate::geometry::{Matrix, Point, Rect};
use crate::text::Face;

/// One mark. Its items are painted opaque, in order, and the result is then blended with the page as a whole.
#[derive(Clone, Debug, Default)]
pub(crate) struct Drawing {
    pub(crate) items: Vec<Item>,
    pub(crate) opacity: f64,
    pub(crate) multiplies: bool,
    /// The part of the page that the mark takes up, if any.
    pub(crate) extent: Option<Rect>,
    /// Whether some of the text is left out, because it lies off the page.
    pub(crate) lacks_text: bool,
    /// The size at which a viewer that sets the text anew can still fit it in.
    pub(crate) editing_size: Option<f64>,
}

impl Drawing {
    pub(crate) fn blends(&self) -> bool {
        self.multiplies || self.opacity < 1.0
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Item {
    /// Filled by the non-zero rule.
    Fill(Vec<Segment>, Color),
    Stroke(Vec<Segment>, Pen),
    Text(GlyphRun),
    Picture(PlacedPicture),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Segment {
    Move(Point),
    Line(Point),
    Cubic(Point, Point, Point),
    Close,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Pen {
    pub(crate) color: Color,
    pub(crate) width: f64,
    /// Ink and gap by turns, in widths.
    pub(crate) dashes: &'static [f64],
    /// Whether corners are mitred rather than round.
    pub(crate) sharp: bool,
}

impl Pen {
    pub(crate) fn solid(color: Color, width: f64) -> Self {
        Self { color, width, dashes: &[], sharp: false }
    }

    /// Round ends would close the gaps between dashes.
    pub(crate) fn has_round_ends(&self) -> bool {
        self.dashes.is_empty()
    }

    pub(crate) fn dash_lengths(&self) -> impl Iterator<Item = f64> {
        self.dashes.iter().map(|widths| widths * self.width)
    }
}

/// Glyphs of one face on one line, from left to right.
#[derive(Clone, Debug)]
pub(crate) struct GlyphRun {
    pub(crate) face: Arc<Face>,
    /// From ems, with y upwards, to paper.
    pub(crate) transform: Matrix,
    pub(crate) color: Color,
    /// The width in ems of a stroke round each glyph, which stands in for a bold face.
    pub(crate) embolden: Option<f64>,
    pub(crate) glyphs: Vec<Glyph>,
    /// The mark's whole text.
    pub(crate) source: Arc<str>,
}

impl GlyphRun {
    /// The pen that makes the glyphs bold, if they need one.
    pub(crate) fn bold_pen(&self) -> Option<Pen> {
        self.embolden.map(|ems| Pen::solid(self.color, ems * self.transform.stretch().0))
    }

    pub(crate) fn text_of(&self, glyph: &Glyph) -> &str {
        &self.source[glyph.text.clone()]
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Glyph {
    pub(crate) id: u16,
    /// In ems.
    pub(crate) at: Point,
    /// The source that its cluster spells. Glyphs of one cluster are neighbours, and have the same range.
    pub(crate) text: Range<usize>,
    /// Whether it stands in for a character that no font has.
    pub(crate) missing: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct PlacedPicture {
    pub(crate) bitmap: Arc<Bitmap>,
    /// From the stored pixels, taken as the unit square, to paper.
    pub(crate) transform: Matrix,
    pub(crate) transparent_white: bool,
}

impl PlacedPicture {
    /// Equal for pictures that share their pixels, so that those are written once.
    pub(crate) fn key(&self) -> (usize, bool) {
        (Arc::as_ptr(&self.bitmap).addr(), self.transparent_white)
    }
}
