//! What decoding found.

use std::fmt::Write;
use std::ops::Range;

use crate::Diagnostic;

/// Which rows of a stream were good, damaged or missing. Rows count from 0 here, and from 1 in messages.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Report {
    height: u32,
    damaged: Vec<Range<u32>>,
    missing: Vec<Range<u32>>,
    /// The first fault that ended decoding, and the row it was in.
    stop: Option<(Stop, u32)>,
    skipped_junk: bool,
    irregular: bool,
    sound_bits: u64,
    /// Whether an EOL showed the way on after a damaged row.
    has_resumed: bool,
}

/// Why no more rows could be read, if not because the data ended between two.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    Truncated,
    BadCode,
}

impl Report {
    /// All rows, the [missing](Self::missing_rows) ones included.
    pub fn height(&self) -> u32 {
        self.height
    }

    /// The rows that the data held, the [damaged](Self::damaged_rows) ones included.
    pub fn rows_decoded(&self) -> u32 {
        self.height - count(&self.missing)
    }

    /// Rows that were decoded but may be wrong, in order.
    pub fn damaged_rows(&self) -> &[Range<u32>] {
        &self.damaged
    }

    /// Rows that were expected but could not be read, in order. They are white.
    pub fn missing_rows(&self) -> &[Range<u32>] {
        &self.missing
    }

    /// Whether there are no [warnings](Self::warnings).
    pub fn is_clean(&self) -> bool {
        self.damaged.is_empty()
            && self.missing.is_empty()
            && self.stop.is_none()
            && !self.skipped_junk
    }

    /// Whether some rows are coded in a way that not every decoder takes, such as with empty runs. This is no damage,
    /// and [re-coding](crate::Encoder::push_coded) cures it.
    pub fn has_irregular_rows(&self) -> bool {
        self.irregular
    }

    /// How many bits of the data made rows of the right width. Of a clean MMR stream, those are all before EOFB.
    #[doc(hidden)]
    pub fn sound_bits(&self) -> u64 {
        self.sound_bits
    }

    /// Whether the `data_len` bytes that this reports on gave no row, or no more than random bits would.
    #[doc(hidden)]
    pub fn is_noise(&self, data_len: usize) -> bool {
        /// Random bits seldom pass for rows as long as this.
        const LUCK: u64 = 2048;
        let damaged = count(&self.damaged);
        let has_stopped = matches!(self.stop, Some((Stop::BadCode, _)));
        let has_bad_codes = damaged > 0 || has_stopped;
        let fails_at_once = self.sound_bits < LUCK.min(data_len as u64);
        // Under a wrong width every row is damaged, yet each is found at its EOL and the page can be read.
        let has_most_rows = self.has_resumed && damaged > self.height / 2 && !has_stopped;
        self.rows_decoded() == 0 || (has_bad_codes && fails_at_once && !has_most_rows)
    }

    /// Adds the report of the strip below, so that one report covers a page.
    pub fn append(&mut self, below: &Self) {
        let top = self.height;
        let lower = |row: u32| row.saturating_add(top);
        for (ours, theirs) in
            [(&mut self.damaged, &below.damaged), (&mut self.missing, &below.missing)]
        {
            theirs.iter().for_each(|rows| add(ours, lower(rows.start)..lower(rows.end)));
        }
        self.stop = self.stop.or(below.stop.map(|(stop, row)| (stop, lower(row))));
        self.skipped_junk |= below.skipped_junk;
        self.irregular |= below.irregular;
        self.sound_bits += below.sound_bits;
        self.has_resumed |= below.has_resumed;
        self.height = lower(below.height);
    }

    /// One warning for each kind of damage.
    pub fn warnings(&self) -> Vec<Diagnostic> {
        let mut warnings = Vec::new();
        let mut warn = |code, message| warnings.push(Diagnostic::warning(code, message));
        if self.skipped_junk {
            warn(
                "fax-leading-junk",
                "bits before the first EOL are no row and were skipped".into(),
            );
        }
        if !self.damaged.is_empty() {
            warn("fax-damaged-rows", format!("damaged fax data in {}", self.list(&self.damaged)));
        }
        if let Some((stop, row)) = self.stop {
            let row = u64::from(row) + 1;
            match stop {
                Stop::Truncated => warn("fax-truncated", format!("the fax data ends in row {row}")),
                Stop::BadCode => warn(
                    "fax-bad-code",
                    format!("the codes of row {row} are invalid, and decoding cannot resume"),
                ),
            }
        }
        if !self.missing.is_empty() {
            let rows = self.list(&self.missing);
            warn("fax-missing-rows", format!("no fax data for {rows}; left white"));
        }
        warnings
    }

    /// Such as `3 of 90 rows (7, 20-21)`.
    fn list(&self, ranges: &[Range<u32>]) -> String {
        const SHOWN: usize = 8;
        let mut text = format!("{} of {} rows (", count(ranges), self.height);
        for (index, rows) in ranges.iter().take(SHOWN).enumerate() {
            let separator = if index == 0 { "" } else { ", " };
            // Writing to a string cannot fail.
            let _ = match rows.len() {
                1 => write!(text, "{separator}{}", rows.end),
                _ => write!(text, "{separator}{}-{}", rows.start + 1, rows.end),
            };
        }
        text + if ranges.len() > SHOWN { ", ...)" } else { ")" }
    }

    /// The report on `height` regular rows.
    pub(crate) fn of_regular(height: u32, sound_bits: u64) -> Self {
        Self { height, sound_bits, ..Self::default() }
    }

    #[inline]
    pub(crate) fn add_row(&mut self, damaged: bool) {
        if damaged {
            add(&mut self.damaged, self.height..self.height + 1);
        }
        self.height += 1;
    }

    #[inline]
    pub(crate) fn add_sound_bits(&mut self, bits: u64) {
        self.sound_bits += bits;
    }

    pub(crate) fn add_missing_up_to(&mut self, height: u32) {
        add(&mut self.missing, self.height..height);
        self.height = height;
    }

    pub(crate) fn stop_in_next_row(&mut self, stop: Stop) {
        self.stop = Some((stop, self.height));
    }

    pub(crate) fn note_irregular_row(&mut self) {
        self.irregular = true;
    }

    pub(crate) fn note_resumption(&mut self) {
        self.has_resumed = true;
    }

    pub(crate) fn note_junk(&mut self) {
        self.skipped_junk = true;
    }
}

fn count(ranges: &[Range<u32>]) -> u32 {
    ranges.iter().map(|rows| rows.end - rows.start).sum()
}

fn add(ranges: &mut Vec<Range<u32>>, rows: Range<u32>) {
    match ranges.last_mut() {
        _ if rows.is_empty() => {}
        Some(last) if last.end == rows.start => last.end = rows.end,
        _ => ranges.push(rows),
    }
}
