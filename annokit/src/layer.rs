use annokit_common::{Diagnostic, Result};
use annokit_model::Mark;

/// One page's marks from one source, with the account of reading them.
#[derive(Debug, Default)]
pub(crate) struct Layer {
    pub(crate) marks: Vec<Mark>,
    /// Marks met, whether or not they could be read.
    pub(crate) found: u64,
    /// Whether a mark, which may be a redaction, could not be read.
    pub(crate) incomplete: bool,
    /// Damage in the source.
    pub(crate) damage: Vec<Diagnostic>,
    /// What the model cannot hold. It is not lost if the marks stay in their own format.
    pub(crate) losses: Vec<Diagnostic>,
}

impl Layer {
    pub(crate) fn push(&mut self, mark: Mark) {
        self.marks.push(mark);
        self.found += 1;
    }

    /// Counts a mark that could not be read.
    pub(crate) fn lose(&mut self, why: Diagnostic) {
        self.damage.push(why);
        self.found += 1;
        self.incomplete = true;
    }

    /// Turns a failure to read marks into damage, unless it is one that the caller can cure and must hear of.
    pub(crate) fn survive(&mut self, reading: Result<()>, code: &'static str) -> Result<()> {
        match reading {
            Err(error) if !crate::report::is_fatal(&error) => self.lose(error.into_warning(code)),
            other => return other,
        }
        Ok(())
    }
}
