//! Says where an output shows, or lets people uncover, more than its source did.

use annokit_common::{Diagnostic, Rect, Setting, Severity};
use annokit_model::{Kind, Link, Mark, Page};

use super::decide::Plan;
use super::strip::is_secret;
use crate::format::OutputFormat;
use crate::marks::geometry::meet;
use crate::output::Sheet;

pub(super) fn warn(Sheet { page, ledger, .. }: &mut Sheet, plan: Plan) {
    use OutputFormat::{GeoJson, ImageJ, Json, Pdf, Svg, Xfdf};
    for (mark, number) in page.marks.iter().zip(1..) {
        let mut say = |found: Diagnostic| ledger.warn(found.on_mark(number));
        let kind = mark.kind;
        if is_secret(mark) && plan.format != Json {
            let message = format!(
                "only some people could see this {kind}, and now all can; the `restricted` option can omit it"
            );
            say(Diagnostic::warning("access-restriction-lost", message)
                .with_setting(Setting::Restricted));
        }
        if kind == Kind::Redaction {
            if plan.keeps_tags {
                let message = "the pixels under this redaction are still in the TIFF; the `burn` option destroys them";
                say(Diagnostic::warning("redaction-not-burned", message)
                    .with_setting(Setting::Burn));
            }
        } else if matches!(plan.format, Pdf | Svg) && mark.is_cover(page.resolution) {
            let message = format!(
                "what this opaque {kind} covers is still in the file; the `redact` option destroys it"
            );
            // An annotation hides no less than it did in the source. Burned, it passes for a redaction.
            let looks_final = plan.burns && mark.visibility.on_screen();
            let severity = if looks_final { Severity::Warning } else { Severity::Note };
            let found = Diagnostic::note("opaque-shape", message).with_severity(severity);
            say(found.with_setting(Setting::Redact));
        }
    }
    if matches!(plan.format, Xfdf | ImageJ | GeoJson) {
        ledger.warn_all(under_redactions(page));
    }
}

/// A warning for each mark that an output listing all of `page`'s marks would uncover.
pub(super) fn under_redactions(page: &Page) -> impl Iterator<Item = Diagnostic> {
    let message = "a redaction lies over this mark, whose content is in the output all the same";
    let warning = Diagnostic::warning("mark-under-redaction", message).on_page(page.number);
    covered(page).into_iter().map(move |index| warning.clone().on_mark(index as u32 + 1))
}

/// The indexes of the marks with text, a picture or an address whose boxes meet that of a higher redaction.
fn covered(page: &Page) -> Vec<usize> {
    /// Further redactions are merged into one box, which keeps the search linear and can only add a warning.
    const MOST_BOXES: usize = 256;
    let tells_something = |mark: &Mark| {
        !mark.text.is_empty()
            || mark.picture.is_some()
            || matches!(mark.link, Some(Link::Target(_)))
    };
    let mut covers = Vec::new();
    let mut found = Vec::new();
    for (index, mark) in page.marks.iter().enumerate().rev() {
        let outline = || mark.outline(page.resolution).into_iter().flatten();
        if mark.kind == Kind::Redaction {
            let merged = if covers.len() == MOST_BOXES { covers.pop() } else { None };
            covers
                .extend(Rect::around(outline().chain(merged.into_iter().flat_map(Rect::corners))));
        } else if !covers.is_empty() && tells_something(mark) {
            let area = Rect::around(outline()).unwrap_or(mark.bounds);
            found.extend(covers.iter().any(|cover| meet(cover, &area)).then_some(index));
        }
    }
    found.reverse();
    found
}
