//! Decides which marks cannot stay apart from the pixels of a page with redactions.

use annokit_model::{Kind, Link};

use crate::Report;
use crate::geometry::{Area, Rect};
use crate::scene::Layer;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Fate {
    Live,
    /// Under a redaction, with something to give away: only its pixels are kept.
    Flattened,
    /// The same, but not shown, so that it has no pixels either.
    Dropped,
    /// Below a flattened mark, which it would otherwise come to hide. It keeps all but its look.
    Underlay,
}

impl Fate {
    pub(super) fn is_painted(self) -> bool {
        matches!(self, Self::Flattened | Self::Underlay)
    }
}

/// Also warns of comments and links that stay under a redaction, since one may quote what is covered.
pub(super) fn decide(layers: &[Layer<'_>], report: &mut Report) -> Vec<Fate> {
    let mut redacted = Region::default();
    let mut painted = Region::default();
    let mut fates = vec![Fate::Live; layers.len()];
    for (layer, fate) in layers.iter().zip(&mut fates).rev() {
        let Some(extent) = layer.drawing.extent else { continue };
        let shows = layer.mark.visibility.on_screen();
        // A closed note shows only an icon, but opens over its whole box.
        let is_closed = layer.mark.kind == Kind::Note && layer.mark.collapsed;
        let opened = layer.shape.turn.apply_to_box(layer.shape.frame);
        let is_under = redacted.meets(extent) || (is_closed && redacted.meets(opened));
        if is_under && can_tell_something(layer) {
            *fate = if shows { Fate::Flattened } else { Fate::Dropped };
        } else if shows && painted.meets(extent) {
            *fate = Fate::Underlay;
        }
        let has_words = layer.has_comment()
            || layer.mark.subject.is_some()
            || matches!(layer.mark.link, Some(Link::Target(_)));
        if is_under && has_words && matches!(fate, Fate::Live | Fate::Underlay) {
            let message = format!(
                "the {} lies under a redaction, and its comment or link is not removed",
                layer.mark.kind
            );
            report.warnings.push(layer.place.warning("render-comment-under-redaction", message));
        }
        if fate.is_painted() {
            painted.add(extent);
        }
        let polygons = layer.cover.iter().flatten();
        polygons
            .filter_map(|points| Rect::around(points.iter().copied()))
            .for_each(|b| redacted.add(b));
    }
    fates
}

/// Words, pictures and anything drawn by hand can. A box, a straight line or another redaction cannot.
fn can_tell_something(layer: &Layer<'_>) -> bool {
    let mark = layer.mark;
    let points = || layer.shape.paths.iter().map(Vec::len);
    match mark.kind {
        _ if layer.cover.is_some() => false,
        Kind::Rectangle | Kind::Ellipse | Kind::Point => false,
        Kind::Line => points().sum::<usize>() > 2,
        Kind::Highlight => points().any(|count| count > 5),
        _ => true,
    }
}

/// A union of boxes. Past a few hundred it grows the nearest one, which errs on the safe side and keeps the cost linear.
#[derive(Default)]
struct Region(Vec<Rect>);

impl Region {
    const MOST_BOXES: usize = 256;

    fn meets(&self, area: Rect) -> bool {
        self.0.iter().any(|part| part.intersection(area).is_some())
    }

    fn add(&mut self, area: Rect) {
        if self.0.len() < Self::MOST_BOXES {
            return self.0.push(area);
        }
        let growth = |part: &Rect| part.union(area).size() - part.size();
        if let Some(part) = self.0.iter_mut().min_by(|a, b| growth(a).total_cmp(&growth(b))) {
            *part = part.union(area);
        }
    }
}
