//! Readies a page for the formats that write each path of a mark by itself, and have no line round a redaction.

use annokit_common::{Diagnostic, Limit, Limits, Rect, Result};
use annokit_model::{Kind, Link, Mark};

use super::decide::Plan;
use crate::format::OutputFormat;
use crate::output::Sheet;

pub(super) fn prepare(sheet: &mut Sheet, plan: Plan, limits: &Limits) -> Result<()> {
    let (name, is_split) = match plan.format {
        OutputFormat::Tiff if plan.keeps_tags => ("TIFF", true),
        OutputFormat::P8 => ("P8", true),
        OutputFormat::ImageJ => ("ImageJ", true),
        OutputFormat::GeoJson => ("GeoJSON", true),
        OutputFormat::Xfdf => ("XFDF", false),
        _ => return Ok(()),
    };
    if is_split {
        check_repetition(&sheet.page.marks, limits)?;
    }
    take_in_lines(sheet, name);
    Ok(())
}

/// Every piece repeats its mark's words, so many paths and a long comment would multiply.
fn check_repetition(marks: &[Mark], limits: &Limits) -> Result<()> {
    /// The least that a path takes in a file.
    const PATH_LEN: u64 = 8;
    let mut pieces = 0;
    let mut given = 0;
    let mut written = 0u64;
    for mark in marks {
        let target = if let Some(Link::Target(target)) = &mark.link { Some(target) } else { None };
        let names = [&mark.id, &mark.author, &mark.editor, &mark.group].into_iter().flatten();
        let words: u64 =
            names.chain(target).chain([&mark.text]).map(|text| text.len() as u64).sum();
        let count = mark.paths.len().max(1) as u64;
        pieces += count;
        given += words + count * PATH_LEN;
        written = written.saturating_add(words.saturating_mul(count));
    }
    let checked = limits.check(Limit::Marks, pieces).and(limits.check_expansion(given, written));
    checked.map_err(|error| error.context("writing each path as a mark of its own"))
}

/// Half of a wide line lies outside its path, and hides what is there. The box round both covers at least as much.
fn take_in_lines(Sheet { page, ledger, .. }: &mut Sheet, target: &'static str) {
    for (mark, number) in page.marks.iter_mut().zip(1..) {
        let is_polygon = mark.kind == Kind::Redaction && !mark.paths.is_empty();
        let Some(line) = mark.stroke.filter(|line| is_polygon && line.width > 1.0) else {
            continue;
        };
        let message =
            format!("redaction in {target}: it covers the whole box round its shape and line");
        ledger.warn(Diagnostic::warning("mark-approximated", message).on_mark(number));
        let reach = line.width / 2.0;
        let grown = |Rect { left, top, right, bottom }| {
            Rect::new(left - reach, top - reach, right + reach, bottom + reach).corners().to_vec()
        };
        let boxes = mark.outline(page.resolution).into_iter().filter_map(Rect::<f64>::around);
        let boxed = Mark::along(mark.kind, boxes.map(grown).collect());
        mark.paths = boxed.paths;
        mark.bounds = boxed.bounds;
        mark.rotation = 0.0;
        mark.stroke = None;
    }
}
