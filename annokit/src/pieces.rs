//! Readies a page for the formats that write each path of a mark by itself, and have no line round a redaction.

use annokit_common::{Limit, Limits, Rect, Result};
use annokit_model::{Kind, Link, Mark};

use crate::OutputFormat;
use crate::losses::Losses;
use crate::sheet::{Selection, Sheet};

pub(crate) fn prepare(
    sheet: &mut Sheet,
    format: OutputFormat,
    selection: Selection,
    limits: &Limits,
) -> Result<()> {
    let (name, is_split) = match format {
        OutputFormat::Tiff if selection.keeps_tags => ("TIFF", true),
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
    let (mut pieces, mut given, mut written) = (0, 0, 0u64);
    for mark in marks {
        let target = if let Some(Link::Target(target)) = &mark.link { Some(target) } else { None };
        let names = [&mark.id, &mark.author, &mark.editor, &mark.group].into_iter().flatten();
        let words: u64 =
            names.chain(target).chain([&mark.text]).map(|text| text.len() as u64).sum();
        let count = mark.paths.len().max(1) as u64;
        (pieces, given) = (pieces + count, given + words + count * PATH_LEN);
        written = written.saturating_add(words.saturating_mul(count));
    }
    let checked = limits.check(Limit::Marks, pieces).and(limits.check_expansion(given, written));
    checked.map_err(|error| error.context("writing each path as a mark of its own"))
}

/// Half of a wide line lies outside its path, and hides what is there. The box round both covers at least as much.
fn take_in_lines(sheet: &mut Sheet, target: &'static str) {
    for index in 0..sheet.page.marks.len() {
        let mark = &sheet.page.marks[index];
        let is_polygon = mark.kind == Kind::Redaction && !mark.paths.is_empty();
        let Some(line) = mark.stroke.filter(|line| is_polygon && line.width > 1.0) else {
            continue;
        };
        let mut losses = Losses::new(target, &sheet.page, index as u32 + 1, mark);
        losses.approximate("it covers the whole box round its shape and line");
        losses.report_to(&mut sheet.report.warnings);
        let reach = line.width / 2.0;
        let grown = |Rect { left, top, right, bottom }| {
            Rect::new(left - reach, top - reach, right + reach, bottom + reach).corners().to_vec()
        };
        let boxes = mark.outline(sheet.page.resolution).into_iter().filter_map(Rect::<f64>::around);
        let Mark { paths, bounds, .. } = Mark::along(mark.kind, boxes.map(grown).collect());
        let mark = &mut sheet.page.marks[index];
        (mark.paths, mark.bounds, mark.rotation, mark.stroke) = (paths, bounds, 0.0, None);
    }
}
