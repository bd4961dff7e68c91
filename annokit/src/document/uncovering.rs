//! Whether an edit would show something that is hidden.

use annokit_common::{Diagnostic, Error, Rect, Result};
use annokit_model::{Kind, Mark, Page};

use crate::marks::change::Change;

/// Refuses a change that shows what a redaction hides: the page under it, or a lower mark. Any other cover may be meant
/// as a redaction and may not, so uncovering what is under one gives a warning.
pub(super) fn check(page: &Page, index: usize, change: &Change) -> Result<Option<Diagnostic>> {
    let mark = &page.marks[index];
    let shows_page = match change {
        Change::Replace(new) => !still_covers(page, mark, new),
        Change::Move { .. } | Change::Delete => true,
        Change::Reorder(_) => false,
    };
    if shows_page && mark.kind == Kind::Redaction {
        return Err(redaction_refusal());
    }
    if shows_hidden_mark(page, index, change) {
        let message = "this would bring a mark out from under a redaction; delete the mark, or else the redaction";
        return Err(Error::invalid_argument(message));
    }
    Ok((shows_page && mark.is_cover(page.resolution)).then(|| shape_warning(mark)))
}

/// Like [`check`], for a page whose marks are all replaced by those of `after`.
pub(super) fn check_all(before: &Page, after: &Page) -> Result<Vec<Diagnostic>> {
    let mut warnings = Vec::new();
    for (old, number) in
        before.marks.iter().zip(1..).filter(|(old, _)| old.is_cover(before.resolution))
    {
        if after.marks.iter().any(|new| still_covers(before, old, new)) {
            continue;
        }
        if old.kind == Kind::Redaction {
            return Err(redaction_refusal().on_mark(number));
        }
        warnings.push(shape_warning(old).on_mark(number));
    }
    Ok(warnings)
}

fn redaction_refusal() -> Error {
    Error::invalid_argument(
        "this would show what a redaction hides; only `delete_redaction` does that",
    )
}

fn shape_warning(mark: &Mark) -> Diagnostic {
    Diagnostic::warning(
        "opaque-shape",
        format!("what this opaque {} covered may now show", mark.kind),
    )
}

fn still_covers(page: &Page, old: &Mark, new: &Mark) -> bool {
    let hides = match old.kind {
        Kind::Redaction => new.kind == Kind::Redaction,
        _ => {
            let is_as_solid = new.is_opaque_shape() || !old.is_opaque_shape();
            let is_as_visible = new.visibility == old.visibility || new.kind == Kind::Redaction;
            new.is_cover(page.resolution) && is_as_solid && is_as_visible
        }
    };
    let is_same_shape = new.outline(page.resolution) == old.outline(page.resolution)
        && overhang(new) >= overhang(old);
    let is_upright = new.paths.is_empty() && new.rotation == 0.0;
    let is_box = is_upright && new.is_opaque_shape() && new.kind != Kind::Ellipse;
    let area = area(page, old);
    let is_box_round_it = is_box
        && new.bounds.left <= area.left
        && new.bounds.top <= area.top
        && new.bounds.right >= area.right
        && new.bounds.bottom >= area.bottom;
    hides && (is_same_shape || is_box_round_it)
}

fn shows_hidden_mark(page: &Page, index: usize, change: &Change) -> bool {
    let marks = &page.marks;
    let mark = &marks[index];
    // A form lies under all other marks, wherever it stands in the list.
    let above = if mark.kind == Kind::Form { marks } else { &marks[index + 1..] };
    let is_hidden = || above.iter().any(|upper| hides(page, upper, mark));
    match *change {
        Change::Replace(ref new) => !says_the_same_in_the_same_place(mark, new) && is_hidden(),
        Change::Move { .. } => is_hidden(),
        Change::Reorder(to) if to > index => {
            marks[index + 1..=to].iter().any(|upper| hides(page, upper, mark))
        }
        Change::Reorder(to) => marks[to..index].iter().any(|lower| hides(page, mark, lower)),
        Change::Delete => false,
    }
}

/// Whether `upper` is a redaction over part of `lower`, and that says something. Freehand lines may be writing.
fn hides(page: &Page, upper: &Mark, lower: &Mark) -> bool {
    let says_something = !lower.text.is_empty()
        || lower.picture.is_some()
        || lower.link.is_some()
        || lower.kind == Kind::Ink;
    if upper.kind != Kind::Redaction || lower.kind == Kind::Redaction || !says_something {
        return false;
    }
    let upper = area(page, upper);
    let lower = area(page, lower);
    let meet_across = upper.left < lower.right && lower.left < upper.right;
    let meet_down = upper.top < lower.bottom && lower.top < upper.bottom;
    meet_across && meet_down
}

/// Whether `new` differs from `old` only in what cannot bring a word into view.
fn says_the_same_in_the_same_place(old: &Mark, new: &Mark) -> bool {
    let mut same = new.clone();
    same.fill = old.fill;
    same.visibility = old.visibility;
    same.id.clone_from(&old.id);
    same.group.clone_from(&old.group);
    same.author.clone_from(&old.author);
    same.editor.clone_from(&old.editor);
    same.modified = old.modified;
    same == *old
}

/// The box round all that a mark draws.
fn area(page: &Page, mark: &Mark) -> Rect<f64> {
    let outline = mark.outline(page.resolution).into_iter().flatten();
    let Rect { left, top, right, bottom } = Rect::around(outline).unwrap_or(mark.bounds);
    let margin = overhang(mark);
    Rect::new(left - margin, top - margin, right + margin, bottom + margin)
}

/// How far a mark's line reaches past its outline. It is centred on a path, but lies inside a box.
fn overhang(mark: &Mark) -> f64 {
    match mark.stroke {
        Some(stroke) if !mark.paths.is_empty() => stroke.width / 2.0,
        _ => 0.0,
    }
}
