//! Compares a page's stored pixels with its source's.

use std::collections::{BTreeMap, HashSet};

use annokit_common::{Bitmap, Color, Diagnostic, PixelFormat, Result};

use super::drawing::{self, resembles};
use super::expected::Expected;
use super::order::Mismatch;
use super::outcome::{Findings, code};
use super::zones::{Cell, Zones};

/// A pixel in a form that no change of format alters, unless that changes its value.
type Value = [u16; 4];

/// Which marks are part of the stored pixels.
#[derive(Clone, Copy)]
pub(super) enum Painted<'a> {
    /// Those for which this holds, by their indexes.
    These(&'a dyn Fn(usize) -> bool),
    /// Any of these may be. The caller checks how the page looks there.
    Perhaps(&'a dyn Fn(usize) -> bool),
}

/// Some pixels that are wrong.
#[derive(Clone, Copy, Default)]
struct Faults {
    count: u64,
    first: (u32, u32),
}

impl Faults {
    fn add(&mut self, x: u32, y: u32) {
        if self.count == 0 {
            self.first = (x, y);
        }
        self.count += 1;
    }
}

/// Checks the pixels, the redactions and the painted marks of a page. Returns whether the first are the source's.
pub(super) fn compare(
    expected: &Expected,
    mut source: Bitmap,
    stored: &Bitmap,
    painted: Painted<'_>,
    found: &mut Findings,
) -> Result<bool> {
    let size = |bitmap: &Bitmap| (bitmap.width(), bitmap.height());
    if size(&source) != size(stored) || size(stored) != (expected.page.width, expected.page.height)
    {
        let Mismatch { is_turned, .. } = Mismatch::enter(expected, &source, stored, found);
        let (width, height) = size(stored);
        let message = format!(
            "the page's image is {width} by {height} pixels, and should be {} by {}",
            source.width(),
            source.height()
        );
        found.differ(if is_turned { code::PAGE_TURNED } else { code::PIXELS }, message);
        return Ok(false);
    }
    let (Painted::These(is_painted) | Painted::Perhaps(is_painted)) = painted;
    let zones = Zones::new(expected, is_painted);
    let is_comparable = follow_levels(&mut source, stored, &zones, found);
    let painters: Vec<usize> =
        (0..expected.page.marks.len()).filter(|&it| is_painted(it)).collect();
    let mut reference = None;
    if matches!(painted, Painted::These(_)) && !painters.is_empty() && is_comparable {
        reference = Some(drawing::reference(expected, wiped(source.clone(), &zones), is_painted)?);
    }
    let judge = Judge::new(expected, &source, stored, &zones, reference.as_ref());
    let verdict = judge.run(&zones);

    for index in zones.redactions() {
        match verdict.redactions.get(&index) {
            None => found.verification.checked.redactions += 1,
            Some(Faults { count, .. }) => {
                let message = format!(
                    "the area under this redaction is not uniform in the stored image: {count} of its pixels stand out"
                );
                found.differ_in(index as usize, code::REDACTION_NOT_APPLIED, message);
            }
        }
    }
    if !is_comparable {
        return Ok(false);
    }
    for index in painters.into_iter().filter(|_| reference.is_some()) {
        let wrong = verdict.marks.get(&(index as u32)).map_or(0, |faults| faults.count);
        if !verdict.redactions.contains_key(&(index as u32)) {
            drawing::settle(expected, index, wrong, found);
        }
    }
    let Faults { count, first: (x, y) } = verdict.page;
    if count > 0 {
        if Mismatch::enter(expected, &source, stored, found).is_turned {
            found.differ(code::PAGE_TURNED, "the page is turned or mirrored");
        } else if count == 1 {
            found.differ(code::PIXELS, format!("the pixel at {x},{y} differs from the source's"));
        } else {
            found.differ(
                code::PIXELS,
                format!("{count} pixels differ from the source's, the first at {x},{y}"),
            );
        }
    }
    Ok(count == 0)
}

#[derive(Default)]
struct Verdict {
    page: Faults,
    redactions: BTreeMap<u32, Faults>,
    marks: BTreeMap<u32, Faults>,
}

struct Judge<'a> {
    source: &'a Bitmap,
    stored: &'a Bitmap,
    /// The page with its painted marks, on pixels from which all that is redacted was wiped first.
    reference: Option<&'a Bitmap>,
    /// The value that each redaction has left, which depends on the colours that the image's format has.
    fills: BTreeMap<u32, Value>,
    /// The values that any redaction may have left.
    all_fills: HashSet<Value>,
}

impl<'a> Judge<'a> {
    fn new(
        expected: &Expected,
        source: &'a Bitmap,
        stored: &'a Bitmap,
        zones: &Zones,
        reference: Option<&'a Bitmap>,
    ) -> Self {
        let mut fills = BTreeMap::new();
        let mut cells = Vec::new();
        for (row, y) in stored.rows().zip(0..).filter(|_| expected.is_redacted()) {
            if !zones.row(y, &mut cells) {
                continue;
            }
            for (x, cell) in cells.iter().enumerate() {
                if let Cell { core: Some(index), is_rim: false, painter: None } = *cell {
                    fills.entry(index).or_insert_with(|| value(stored, row, x));
                }
            }
        }
        // One that is too thin to have a pixel of its own has left its colour, or black.
        let named = expected.redactions().filter_map(|mark| mark.fill).chain([Color::BLACK]);
        let named = named.map(|color| opaque(color.to_rgb().map(widened)));
        let all_fills = fills.values().copied().chain(named).collect();
        Self { source, stored, reference, fills, all_fills }
    }

    fn run(&self, zones: &Zones) -> Verdict {
        let mut verdict = Verdict::default();
        let mut cells = Vec::new();
        let is_same_format = self.source.format() == self.stored.format()
            && self.source.palette() == self.stored.palette();
        for ((was, is), y) in self.source.rows().zip(self.stored.rows()).zip(0..) {
            let has_zones = zones.row(y, &mut cells);
            // A row's last byte may have padding, which can be anything, so its pixels are always looked at.
            let last = was.len() - 1;
            let is_plainly_same = !has_zones && is_same_format && was[..last] == is[..last];
            let width = self.stored.width();
            let start = if is_plainly_same { width.saturating_sub(8) } else { 0 };
            for x in start..width {
                let cell = if has_zones { cells[x as usize] } else { Cell::default() };
                let now = value(self.stored, is, x as usize);
                let is_drawn = || self.reference.is_some_and(|it| resembles(it, self.stored, x, y));
                if cell.is_rim && self.all_fills.contains(&now) {
                    continue;
                }
                if let Some(index) = cell.core {
                    let is_destroyed = self.fills.get(&index) == Some(&now);
                    if !(is_destroyed || (cell.painter.is_some() && is_drawn())) {
                        verdict.redactions.entry(index).or_default().add(x, y);
                    }
                }
                match cell.painter {
                    // Where a mark lies on a redaction, the redaction's own colour says nothing of the mark.
                    Some(index)
                        if self.reference.is_some() && cell.core.is_none() && !is_drawn() =>
                    {
                        verdict.marks.entry(index).or_default().add(x, y);
                    }
                    None if cell.core.is_none() && now != value(self.source, was, x as usize) => {
                        verdict.page.add(x, y);
                    }
                    _ => {}
                }
            }
        }
        verdict
    }
}

fn widened(level: u8) -> u16 {
    u16::from(level) * 257
}

fn opaque([red, green, blue]: [u16; 3]) -> Value {
    [red, green, blue, u16::MAX]
}

#[inline]
fn value(bitmap: &Bitmap, row: &[u8], x: usize) -> Value {
    let short = |index: usize| widened(row[index]);
    let long = |index: usize| u16::from_be_bytes([row[2 * index], row[2 * index + 1]]);
    match bitmap.format() {
        PixelFormat::Bilevel => {
            opaque([if row[x / 8] & (0x80 >> (x % 8)) == 0 { u16::MAX } else { 0 }; 3])
        }
        PixelFormat::Indexed8 => {
            let color = bitmap.palette().get(usize::from(row[x])).unwrap_or(&Color::BLACK);
            opaque(color.to_rgb().map(widened))
        }
        PixelFormat::Gray8 => opaque([short(x); 3]),
        PixelFormat::Gray16 => opaque([long(x); 3]),
        PixelFormat::Rgb8 => opaque([0, 1, 2].map(|part| short(3 * x + part))),
        PixelFormat::Rgb16 => opaque([0, 1, 2].map(|part| long(3 * x + part))),
        PixelFormat::Rgba16 => [0, 1, 2, 3].map(|part| long(4 * x + part)),
        PixelFormat::Rgba8 => [0, 1, 2, 3].map(|part| short(4 * x + part)),
        // Inks and floats are marked, so that they are equal only to their own kind.
        _ => [0, 1, 2, 3].map(|part| 0x1000 | u16::from(row[4 * x + part])),
    }
}

/// With nothing left of what the redactions cover.
fn wiped(mut bitmap: Bitmap, zones: &Zones) -> Bitmap {
    let size = bitmap.format().bits_per_pixel() as usize / 8;
    let mut cells = Vec::new();
    for (row, y) in bitmap.rows_mut().zip(0..) {
        if !zones.row(y, &mut cells) {
            continue;
        }
        for (x, _) in cells.iter().enumerate().filter(|(_, cell)| cell.core.is_some()) {
            match size {
                0 => row[x / 8] |= 0x80 >> (x % 8),
                _ => row[x * size..][..size].fill(0),
            }
        }
    }
    bitmap
}

/// PDF gets an instrument's grey levels stretched, so that they can be seen. This does to `source` what was done to
/// `stored`, if that kept every level apart and in order. Returns false if the two cannot be compared.
fn follow_levels(
    source: &mut Bitmap,
    stored: &Bitmap,
    zones: &Zones,
    found: &mut Findings,
) -> bool {
    if source.format() == PixelFormat::GrayF32 && stored.format() != PixelFormat::GrayF32 {
        let message = "the source's pixels are floating-point numbers, which the output does not hold exactly";
        found.skip(code::PAGE_UNCHECKED, message);
        return false;
    }
    if source.format() != PixelFormat::Gray16 {
        return true;
    }
    let mut table = vec![None; 1 << 16];
    let mut cells = Vec::new();
    for ((was, is), y) in source.rows().zip(stored.rows()).zip(0..) {
        let has_zones = zones.row(y, &mut cells);
        for x in (0..source.width() as usize).filter(|&x| !has_zones || cells[x] == Cell::default())
        {
            table[usize::from(value(source, was, x)[0])].get_or_insert(value(stored, is, x)[0]);
        }
    }
    let pairs = || (0..=u16::MAX).zip(&table).filter_map(|(from, to)| Some((from, (*to)?)));
    let keeps_order = pairs().zip(pairs().skip(1)).all(|(lower, higher)| lower.1 < higher.1);
    // A stretch moves most levels. One that alone has moved is a changed pixel.
    let is_stretched =
        pairs().filter(|(from, to)| from != to).count() * 2 >= pairs().count().max(1);
    if !keeps_order || !is_stretched {
        return true;
    }
    // A level that occurs only under a mark takes after the next one below it.
    let mut below = 0;
    let mut filled = Vec::new();
    for level in &table {
        below = level.unwrap_or(below);
        filled.push(below);
    }
    for sample in source.data_mut().as_chunks_mut().0 {
        *sample = filled[usize::from(u16::from_be_bytes(*sample))].to_be_bytes();
    }
    let message = "the grey levels are stretched to be seen; each is still apart from the others and in its order";
    found.warn(Diagnostic::warning("levels-stretched", message));
    true
}
