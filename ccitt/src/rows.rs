//! What lies between rows: EOLs, tag bits, fill, end markers and junk, and finding the way again after damage.

use std::mem;

use crate::bit_reader::Source;
use crate::changes::Changes;
use crate::codes::{EOL, RTC_EOLS, RUN_CODES};
use crate::read_odd_row::read_odd_row;
use crate::read_row::{Outcome, read_row};
use crate::report::Stop;
use crate::{DecodeOptions, Format, Limit, Limits, Report, Result, Scheme};

/// Whether EOLs part the rows of a Group 3 stream. The first two rows decide.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Framing {
    Unknown,
    Eols,
    Bare,
}

/// The rows of a stream, as changes.
pub(crate) struct Rows<'a> {
    source: Source<'a>,
    format: Format,
    height: Option<u32>,
    limits: Limits,
    /// The most rows of unknown number that the limits allow.
    max_rows: u32,
    /// The first bit of the next row's codes, or `None` after the last row.
    next: Option<u64>,
    next_is_2d: bool,
    framing: Framing,
    /// Rows before the next that have an EOL and no codes.
    empty_rows: u32,
    row: Changes,
    row_is_damaged: bool,
    spare: Changes,
    report: Report,
}

impl<'a> Rows<'a> {
    pub(crate) fn new(data: &'a [u8], format: Format, options: &DecodeOptions) -> Result<Self> {
        let width = format.checked_width()?;
        let max_rows = options.limits.get(Limit::Pixels) / u64::from(format.width);
        let mut rows = Self {
            source: Source::new(data, format.bit_order),
            format,
            height: options.height,
            limits: options.limits,
            max_rows: max_rows.try_into().unwrap_or(u32::MAX),
            next: Some(0),
            next_is_2d: format.scheme.is_mmr(),
            framing: Framing::Unknown,
            empty_rows: 0,
            row: Changes::new(width),
            row_is_damaged: false,
            spare: Changes::new(width),
            report: Report::default(),
        };
        rows.check_height(options.height.unwrap_or(0).into())?;
        if matches!(format.scheme, Scheme::Mh | Scheme::Mr) {
            rows.find_first_row();
        }
        Ok(rows)
    }

    /// The row that [`advance`](Self::advance) read.
    pub(crate) fn row(&self) -> &Changes {
        &self.row
    }

    pub(crate) fn report(&self) -> &Report {
        &self.report
    }

    pub(crate) fn into_report(self) -> Report {
        self.report
    }

    /// Where the next row's codes start.
    pub(crate) fn position(&self) -> Option<u64> {
        self.next
    }

    /// Reads a row, or returns `None` if there are no more.
    #[inline]
    pub(crate) fn advance(&mut self) -> Result<Option<Outcome>> {
        if self.height == Some(self.report.height()) {
            return Ok(None);
        }
        let outcome = self.next.and_then(|start| match self.format.scheme {
            Scheme::Mh | Scheme::Mr => Some(self.read_group3(start)),
            _ => self.read_unframed(start),
        });
        let Some(outcome) = outcome else {
            self.next = None;
            if let Some(height) = self.height {
                self.report.add_missing_up_to(height);
            }
            return Ok(None);
        };
        if self.report.height() == self.max_rows {
            self.next = None;
            self.check_height(u64::from(self.max_rows) + 1)?;
            return Ok(None);
        }
        if outcome == Outcome::Irregular {
            self.report.note_irregular_row();
        }
        self.row_is_damaged = outcome == Outcome::Broken;
        self.report.add_row(self.row_is_damaged);
        Ok(Some(outcome))
    }

    fn check_height(&self, height: u64) -> Result<()> {
        let width = self.format.width;
        self.limits
            .check(Limit::Pixels, height * u64::from(width))
            .map_err(|error| error.context(format_args!("fax image of {width} by {height}")))
    }

    /// Reads the row at `start` into the spare list.
    #[inline]
    fn try_row(&mut self, start: u64, is_2d: bool) -> (Outcome, u64) {
        let above = is_2d.then_some(&self.row);
        match read_row(&mut self.source, start, above, &mut self.spare) {
            (_, end) if end > self.source.end() => (Outcome::Broken, end),
            (Outcome::Broken, end) => match self.try_odd_row(start, is_2d, false) {
                Some(end) => (Outcome::Irregular, end),
                None => (Outcome::Broken, end),
            },
            read => read,
        }
    }

    /// Reads a row that uses the uncompressed mode, or with `overlong` one that is too long, into the spare list.
    /// Returns the position after it.
    #[cold]
    fn try_odd_row(&mut self, start: u64, is_2d: bool, overlong: bool) -> Option<u64> {
        let above = is_2d.then_some(&self.row);
        let odd = read_odd_row(&mut self.source, start, self.row.width(), above)?;
        if odd.is_overlong != overlong {
            return None;
        }
        self.spare.set(&odd.changes);
        Some(odd.end)
    }

    fn is_row(&mut self, start: u64, is_2d: bool) -> bool {
        self.try_row(start, is_2d).0 != Outcome::Broken
    }

    /// Reads a row of a scheme without EOLs, where a bad code leaves no way to find the next.
    #[inline]
    fn read_unframed(&mut self, start: u64) -> Option<Outcome> {
        let (outcome, end) = self.try_row(start, self.next_is_2d);
        if outcome != Outcome::Broken {
            let next = self.leave_unframed(end);
            self.report.add_sound_bits(next - start);
            // Damage is handed down from row to row, until a white one makes a fresh start.
            let inherits_damage =
                self.row_is_damaged && self.next_is_2d && !self.row.as_slice().is_empty();
            return Some(if inherits_damage { Outcome::Broken } else { outcome });
        }
        // Some writers let a row's last run overshoot. As in libtiff, it is clipped and the page goes on.
        if let Some(end) = self.try_odd_row(start, self.next_is_2d, true) {
            self.leave_unframed(end);
            return Some(Outcome::Broken);
        }
        if !self.is_end_of_page(start) {
            let is_cut = end + u64::from(EOL.len) >= self.source.end();
            self.report.stop_in_next_row(if is_cut { Stop::Truncated } else { Stop::BadCode });
        }
        None
    }

    /// Takes the spare row, whose codes stop at `end`, and returns where the next starts.
    #[inline]
    fn leave_unframed(&mut self, end: u64) -> u64 {
        mem::swap(&mut self.row, &mut self.spare);
        let slack = self.format.scheme.row_alignment() - 1;
        let next = (end + slack) & !slack;
        self.next = Some(next);
        next
    }

    /// Whether EOFB is at `position`, or as much of it as the data has room for.
    fn is_end_of_page(&mut self, position: u64) -> bool {
        let last = self.source.after_eol(position).unwrap_or(position);
        let is_data_over = self.source.next_one(last).is_none();
        is_data_over || (last > position && self.source.after_eol(last).is_some())
    }

    #[inline]
    fn read_group3(&mut self, start: u64) -> Outcome {
        if self.empty_rows > 0 {
            self.empty_rows -= 1;
            self.row.clear();
            return Outcome::Broken;
        }
        let inherits_damage = self.next_is_2d && self.row_is_damaged;
        let (outcome, end) = self.try_row(start, self.next_is_2d);
        mem::swap(&mut self.row, &mut self.spare);
        // What follows the last row of a known height is not ours to judge.
        let is_last = self.height.is_some_and(|height| height - 1 == self.report.height());
        let is_whole = if outcome == Outcome::Broken {
            // Noise may have made codes of an EOL's first zeros, so the search starts over.
            if !self.resume_from(start) && !is_last {
                let is_cut = end + u64::from(EOL.len) >= self.source.end();
                self.report.stop_in_next_row(if is_cut { Stop::Truncated } else { Stop::BadCode });
            }
            false
        } else {
            is_last || self.leave_row(start, end)
        };
        if is_whole {
            // Its EOL counts too, since on a blank page that is most of the data.
            self.report.add_sound_bits(self.next.unwrap_or(end).max(end) - start);
        }
        if is_whole && !inherits_damage { outcome } else { Outcome::Broken }
    }

    /// Finds the row after the full one from `start` to `end`. False if that one goes on too long.
    #[inline]
    fn leave_row(&mut self, start: u64, mut end: u64) -> bool {
        if let Some(after) = self.source.after_eol(end) {
            if self.framing == Framing::Unknown {
                self.framing = Framing::Eols;
            }
            self.enter_row(after);
            return true;
        }
        if self.source.next_one(end).is_none() {
            self.next = None;
            return true;
        }
        let (next, is_2d) = self.after_tag(end);
        let is_bare = match self.framing {
            Framing::Bare => true,
            Framing::Eols => false,
            Framing::Unknown => self.is_row(next, is_2d),
        };
        if is_bare {
            self.framing = Framing::Bare;
            self.next = Some(next);
            self.next_is_2d = is_2d;
            return true;
        }
        // Some machines fill out a row's time on the line with empty runs.
        while let Some(empty) =
            RUN_CODES.iter().map(|codes| codes[0]).find(|code| code.begins(self.source.peek(end)))
        {
            end += u64::from(empty.len);
        }
        let is_padding = self.source.after_eol(end).is_some();
        // With no EOL to come, the extra bits are junk after the page.
        !self.resume_from(start) || is_padding
    }

    /// Goes on after the first EOL from `position`. False if there is none.
    fn resume_from(&mut self, position: u64) -> bool {
        self.next = None;
        let eol = self.source.find_eol(position);
        let Some(after) = eol.and_then(|eol| self.source.after_eol(eol)) else { return false };
        self.enter_row(after);
        self.report.note_resumption();
        true
    }

    /// Where codes start if a row starts at `position`, and whether they are two-dimensional.
    #[inline]
    fn after_tag(&mut self, position: u64) -> (u64, bool) {
        match self.format.scheme {
            Scheme::Mr => (position + 1, self.source.peek(position) & 1 == 0),
            _ => (position, false),
        }
    }

    /// Goes on at `position`, which follows an EOL. More EOLs are empty rows or the end of the page.
    #[inline]
    fn enter_row(&mut self, mut position: u64) {
        self.next = None;
        for eols in 1..RTC_EOLS {
            let (start, is_2d) = self.after_tag(position);
            // In MR, some writers leave the tag bits out of RTC.
            let untagged = if is_2d { position } else { start };
            let Some(one) = self.source.next_one(untagged) else { return };
            if one + 1 - untagged >= u64::from(EOL.len) {
                position = one + 1;
                continue;
            }
            // Junk after three EOLs or more follows a short RTC.
            if eols < 3 || self.is_row(start, is_2d) {
                self.next = Some(start);
                self.next_is_2d = is_2d;
                self.empty_rows = eols - 1;
            }
            return;
        }
    }

    fn find_first_row(&mut self) {
        let mut position = 0;
        if self.source.after_eol(0).is_none() {
            // Without its EOL, the first row of MR may lack its tag bit too.
            let (tagged, is_2d) = self.after_tag(0);
            for start in [if is_2d { 0 } else { tagged }, 0] {
                if self.is_row(start, false) {
                    self.next = Some(start);
                    return;
                }
            }
            let Some(eol) = self.source.find_eol(0) else {
                self.next = self.source.next_one(0).map(|_| tagged);
                return;
            };
            self.report.note_junk();
            position = eol;
        }
        // However many EOLs come first, they are neither rows nor the end.
        let mut start = position;
        while let Some(after) = self.source.after_eol(position) {
            let (codes, is_2d) = self.after_tag(after);
            start = codes;
            self.next_is_2d = is_2d;
            // A tag bit of 0 may be the first zero of another EOL.
            position = if self.next_is_2d { after } else { start };
        }
        self.next = self.source.next_one(start).map(|_| start);
    }
}
