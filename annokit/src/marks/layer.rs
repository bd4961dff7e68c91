use annokit_common::{Diagnostic, Location, Result};
use annokit_model::Mark;

use super::space::UserSpace;

/// One page's marks from one source, with the account of reading them.
#[derive(Debug, Default)]
pub(crate) struct Layer {
    pub(crate) marks: Vec<Mark>,
    /// Whether P8 annotations stay as they are, rather than becoming marks.
    pub(crate) keeps_p8: bool,
    pub(crate) kept_p8: Vec<KeptP8>,
    /// How many of the `marks`, from the first, are in the page's own Wang tag.
    pub(crate) wang_marks: usize,
    /// The same for the `losses`.
    pub(crate) wang_losses: usize,
    /// The marks whose place rests on something that may be wrong, each by its index and its place in its file.
    pub(crate) uncertain: Vec<(usize, Uncertainty, Location)>,
    /// Where XFDF's coordinates lie, if the page is a PDF's.
    pub(crate) user_space: Option<UserSpace>,
    /// How many marks were met that could not be read.
    pub(crate) unreadable: u64,
    /// How many marks the caller had taken out.
    pub(crate) left_out: u64,
    /// Whether a mark, which may be a redaction, could not be read.
    pub(crate) incomplete: bool,
    /// Damage in the source.
    pub(crate) damage: Vec<Diagnostic>,
    /// What the model cannot hold. It is not lost if the marks stay in their own format.
    pub(crate) losses: Vec<Diagnostic>,
}

/// A P8 annotation that goes to the output as it is.
#[derive(Debug)]
pub(crate) struct KeptP8 {
    /// How many of the marks in the model lie below it.
    pub(crate) below: usize,
    pub(crate) annotation: p8_anno::Annotation,
    pub(crate) restricted: bool,
}

impl KeptP8 {
    /// Whether it tells something that only some people could see. A bare redaction tells nothing.
    pub(crate) fn is_secret(&self) -> bool {
        let is_bare_redaction =
            self.annotation.may_be_redaction() && self.annotation.text.is_empty();
        self.restricted && !is_bare_redaction
    }
}

/// What the place of a mark from another file rests on.
#[derive(Debug)]
pub(crate) enum Uncertainty {
    /// It names two pages, as this says.
    Page(String),
    /// It was made for a page of another size, as this says.
    Size(String),
    /// It is measured in units of length, so it is right only if the page's resolution is.
    Resolution,
}

impl Layer {
    pub(crate) fn new(keeps_p8: bool) -> Self {
        Self { keeps_p8, ..Self::default() }
    }

    pub(crate) fn push(&mut self, mark: Mark) {
        self.marks.push(mark);
    }

    pub(crate) fn keep_p8(&mut self, annotation: p8_anno::Annotation, restricted: bool) {
        self.kept_p8.push(KeptP8 { below: self.marks.len(), annotation, restricted });
    }

    /// Takes out the marks that the caller does not want.
    pub(crate) fn leave_out(&mut self, is_unwanted: impl Fn(&Mark) -> bool) {
        let unwanted = (0..self.marks.len()).filter(|&index| is_unwanted(&self.marks[index]));
        let unwanted: Vec<usize> = unwanted.collect();
        let wanted_of_first =
            |count: usize| count - unwanted.partition_point(|&index| index < count);
        for kept in &mut self.kept_p8 {
            kept.below = wanted_of_first(kept.below);
        }
        self.wang_marks = wanted_of_first(self.wang_marks);
        self.marks.retain(|mark| !is_unwanted(mark));
        self.left_out += unwanted.len() as u64;
    }

    /// Takes out the kept annotations that only some could see. A redaction stays, without its text.
    pub(crate) fn leave_out_secret_p8(&mut self) {
        for kept in &mut self.kept_p8 {
            if kept.restricted && kept.annotation.may_be_redaction() {
                kept.annotation.text.clear();
            }
        }
        let before = self.kept_p8.len();
        self.kept_p8.retain(|kept| !kept.is_secret());
        self.left_out += (before - self.kept_p8.len()) as u64;
    }

    /// Counts a mark that could not be read.
    pub(crate) fn lose(&mut self, why: Diagnostic) {
        self.damage.push(why);
        self.unreadable += 1;
        self.incomplete = true;
    }

    /// Turns a failure to read marks into damage, unless it is one that the caller can cure and must hear of.
    pub(crate) fn survive(&mut self, reading: Result<()>, code: &'static str) -> Result<()> {
        match reading {
            Err(error) if !crate::ledger::is_fatal(&error) => self.lose(error.into_warning(code)),
            other => return other,
        }
        Ok(())
    }
}
