use annokit_common::{Diagnostic, Result};
use annokit_model::Mark;

/// One page's marks from one source, with the account of reading them.
#[derive(Debug, Default)]
pub(crate) struct Layer {
    pub(crate) marks: Vec<Mark>,
    /// Whether P8 annotations stay as they are, rather than becoming marks.
    pub(crate) keeps_p8: bool,
    /// P8 annotations that go to the output as they are, each with the number of `marks` below it.
    pub(crate) kept_p8: Vec<(usize, p8_anno::Annotation)>,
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

impl Layer {
    pub(crate) fn new(keeps_p8: bool) -> Self {
        Self { keeps_p8, ..Self::default() }
    }

    pub(crate) fn push(&mut self, mark: Mark) {
        self.marks.push(mark);
    }

    pub(crate) fn keep_p8(&mut self, annotation: p8_anno::Annotation) {
        self.kept_p8.push((self.marks.len(), annotation));
    }

    /// Takes out the marks that the caller does not want.
    pub(crate) fn leave_out(&mut self, is_unwanted: impl Fn(&Mark) -> bool) {
        let before = self.marks.len();
        self.marks.retain(|mark| !is_unwanted(mark));
        self.left_out += (before - self.marks.len()) as u64;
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
