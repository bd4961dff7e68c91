//! Finds each wanted mark among those of the output.

use std::collections::VecDeque;

use annokit_model::Mark;

use super::outcome::{Findings, code};

/// Marks keep their order, so a twin is near the front. Searching no further keeps a wrong page from taking all night.
const FURTHEST: usize = 2048;

/// In what a mark of the output is like a wanted one.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Likeness {
    pub(super) kind: bool,
    pub(super) text: bool,
    pub(super) place: bool,
}

impl Likeness {
    fn score(self) -> u8 {
        u8::from(self.kind) + u8::from(self.text) + u8::from(self.place)
    }

    pub(super) fn is_whole(self) -> bool {
        self.kind && self.text && self.place
    }

    /// Enters the one way in which a mark differs, if it does.
    pub(super) fn report(self, mark: &Mark, index: usize, found: &mut Findings) {
        let kind = mark.kind;
        if !self.kind {
            found.differ_in(
                index,
                code::MARK_KIND,
                format!("the {kind} has become another kind of mark"),
            );
        } else if !self.text {
            found.differ_in(
                index,
                code::MARK_TEXT,
                format!("the {kind}'s text is not the source's"),
            );
        } else if !self.place {
            found.differ_in(
                index,
                code::MARK_MOVED,
                format!("the {kind} is not where the source has it"),
            );
        }
    }
}

/// Both sides are known by their indexes.
pub(super) struct Pairing {
    /// For each wanted mark, the output's that stands for it.
    pub(super) twins: Vec<Option<(usize, Likeness)>>,
    /// The output's marks that stand for none.
    pub(super) spare: VecDeque<usize>,
}

impl Pairing {
    pub(super) fn new(wanted: usize, stored: usize) -> Self {
        Self { twins: vec![None; wanted], spare: (0..stored).collect() }
    }

    /// Pairs marks that are alike in everything.
    pub(super) fn pair_equals(&mut self, liken: impl Fn(usize, usize) -> Likeness) {
        self.pair(3, liken);
    }

    /// Pairs marks that differ in one way, so that the way can be named.
    pub(super) fn pair_changed(&mut self, liken: impl Fn(usize, usize) -> Likeness) {
        self.pair(2, liken);
    }

    fn pair(&mut self, least_score: u8, liken: impl Fn(usize, usize) -> Likeness) {
        for (wanted, twin) in self.twins.iter_mut().enumerate().filter(|(_, twin)| twin.is_none()) {
            let mut near = self.spare.iter().take(FURTHEST);
            let position = near.position(|&stored| liken(wanted, stored).score() >= least_score);
            let stored = position.and_then(|position| self.spare.remove(position));
            *twin = stored.map(|stored| (stored, liken(wanted, stored)));
        }
    }

    /// `name` gives the kind of one of the output's marks.
    pub(super) fn report_spare<'a>(&self, name: impl Fn(usize) -> &'a str, found: &mut Findings) {
        for &stored in &self.spare {
            let message =
                format!("the output has a mark that it should not have ({})", name(stored));
            found.differ(code::MARK_UNEXPECTED, message);
        }
    }
}

pub(super) fn report_missing(mark: &Mark, index: usize, found: &mut Findings) {
    found.differ_in(index, code::MARK_MISSING, format!("the {} is not in the output", mark.kind));
}

/// Whether two texts are the same but for their line ends, which programs rewrite.
pub(super) fn is_same_text(one: &str, other: &str) -> bool {
    let plain = |text: &str| text.replace("\r\n", "\n").replace('\r', "\n");
    one == other
        || plain(one).trim_end_matches(['\0', '\n']) == plain(other).trim_end_matches(['\0', '\n'])
}
