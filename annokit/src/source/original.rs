use std::sync::Arc;

use annokit_common::{Bitmap, Diagnostic, Error, Result};

use super::{Damaged, Source};

/// One page as its file holds it. This is all that a writer sees of where a page came from.
#[derive(Clone, Debug)]
pub(crate) struct Original {
    pub(crate) source: Arc<dyn Source>,
    /// The page's number in that file.
    pub(crate) number: u32,
    /// Which of the document's parts the file is, from 1.
    pub(crate) part: u32,
    /// The file's name, if the document has several.
    pub(crate) name: Option<Arc<str>>,
}

impl Original {
    pub(crate) fn pixels(&self) -> Result<Damaged<Bitmap>> {
        let (bitmap, damage) =
            self.source.pixels(self.number).map_err(|error| self.named(error))?;
        Ok((bitmap, self.all_named(damage)))
    }

    /// Says which part an error is in.
    pub(crate) fn named(&self, error: Error) -> Error {
        match &self.name {
            Some(name) => error.in_file(&**name),
            None => error,
        }
    }

    pub(crate) fn all_named(&self, findings: Vec<Diagnostic>) -> Vec<Diagnostic> {
        match &self.name {
            Some(name) => findings.into_iter().map(|found| found.in_file(&**name)).collect(),
            None => findings,
        }
    }
}
