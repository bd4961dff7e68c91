//! What the `redact` option does: covers become redactions, and other marks that hide the page are pointed out.

use annokit_common::{Bitmap, Color, Diagnostic, Rect, Resolution, Result};
use annokit_model::Kind;

use crate::document::Gathered;
use crate::ledger::is_fatal;
use crate::marks::geometry::{covering, reach_on_page};
use crate::marks::layer::Layer;

/// Makes each cover a redaction, so that no writer can forget that it is one.
pub(super) fn promote(gathered: &mut Gathered) {
    let resolution = gathered.page.resolution;
    promote_layer(&mut gathered.own, 0, resolution);
    promote_layer(&mut gathered.added, gathered.own.marks.len() as u32, resolution);
}

fn promote_layer(layer: &mut Layer, marks_below: u32, resolution: Resolution) {
    for (mark, number) in layer.marks.iter_mut().zip(marks_below + 1..) {
        let kind = mark.kind;
        let Some(redaction) = mark.to_redaction(resolution).filter(|_| kind != Kind::Redaction)
        else {
            continue;
        };
        if !mark.visibility.on_screen() && !mark.visibility.in_print() {
            let message = format!(
                "this {kind} was hidden, so the page under it could be read; it is now a redaction, which destroys that"
            );
            layer
                .damage
                .push(Diagnostic::warning("hidden-cover-redacted", message).on_mark(number));
        }
        if mark.fill.is_some()
            && mark.effective_fill().is_some_and(|fill| redaction.fill != Some(fill))
        {
            let message =
                format!("this {kind}'s line is now a redaction, and its fill is left out");
            layer.damage.push(Diagnostic::warning("mark-approximated", message).on_mark(number));
        }
        *mark = redaction;
    }
}

/// Warns of each note or picture that hides something which the output will still hold.
///
/// `own_stay` and `added_stay` say whether what lies under the marks of that layer survives in the output.
pub(super) fn warn_of_opaque_content(
    gathered: &mut Gathered,
    own_stay: bool,
    added_stay: bool,
) -> Result<()> {
    let Gathered { page, original, own, added, .. } = gathered;
    let marks = own.marks.iter().map(|mark| (mark, own_stay));
    let marks = marks.chain(added.marks.iter().map(|mark| (mark, added_stay)));
    let mut suspects = Vec::new();
    for ((mark, stays), number) in marks.zip(1..) {
        let is_shown = mark.visibility.on_screen() || mark.visibility.in_print();
        if stays
            && is_shown
            && mark.is_opaque_content()
            && let Some(area) = reach_on_page(mark, page)
        {
            suspects.push((number, mark.kind, area));
        }
    }
    if suspects.is_empty() {
        return Ok(());
    }
    let pixels = match original.pixels() {
        Ok((pixels, _)) => pixels,
        Err(error) if is_fatal(&error) => return Err(error),
        // The writer reports the page, and nothing of it reaches the output.
        Err(_) => return Ok(()),
    };
    // A source may draw its page at another resolution than its marks are measured in.
    let scale = f64::from(pixels.width()) / f64::from(page.width);
    // Many marks over one blank page must not cost its area for each.
    let mut budget = 4 * u64::from(pixels.width()) * u64::from(pixels.height());
    for (number, kind, area) in suspects {
        if !is_blank(&pixels, covering(area.map(|edge| edge * scale)), &mut budget) {
            let message = format!(
                "this {kind} hides part of the page, which is not destroyed because the mark has content of its own; \
                 if that must go, put a redaction under the mark"
            );
            own.damage
                .push(Diagnostic::warning("opaque-mark-not-redacted", message).on_mark(number));
        }
    }
    Ok(())
}

/// Whether an area is of one tone, but for a scanner's noise. Once `budget` pixels have been looked at, none is.
fn is_blank(pixels: &Bitmap, area: Rect, budget: &mut u64) -> bool {
    const NOISE: u8 = 24;
    let mut darkest = u8::MAX;
    let mut lightest = u8::MIN;
    for y in area.top..area.bottom {
        let Some(left) = budget.checked_sub(area.width().unsigned_abs()) else { return false };
        *budget = left;
        for x in area.left..area.right {
            let Some([red, green, blue, _]) = pixels.rgba(x as u32, y as u32) else { continue };
            let tone = Color::rgb(red, green, blue).luma();
            darkest = darkest.min(tone);
            lightest = lightest.max(tone);
        }
        if lightest.saturating_sub(darkest) > NOISE {
            return false;
        }
    }
    true
}
