//! The line that `--report` gives each input.

use std::path::Path;

use annokit::{Diagnostic, Error};
use serde::{Deserialize, Serialize};
use serde_json::Value;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Status {
    Converted,
    /// Complete from an earlier run.
    Unchanged,
    Failed,
    /// Marks that match no image.
    Unmatched,
    /// A file of another kind.
    Ignored,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Record {
    schema: u32,
    pub(super) input: String,
    pub(super) status: Status,
    pub(super) sha256: Option<String>,
    pub(super) format: Option<String>,
    pub(super) pages: u32,
    pub(super) marks_in: u64,
    pub(super) marks_out: u64,
    pub(super) mark_files: Vec<HashedFile>,
    /// Paths are from the top of the output folder.
    pub(super) outputs: Vec<HashedFile>,
    pub(super) warnings: Vec<Value>,
    pub(super) error: Option<Value>,
    /// The findings as lines for a terminal.
    #[serde(skip)]
    pub(super) lines: Vec<String>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct HashedFile {
    pub(super) path: String,
    pub(super) sha256: String,
}

impl Record {
    pub(super) fn new(input: &Path) -> Self {
        Self {
            schema: 1,
            input: spell(input),
            status: Status::Converted,
            sha256: None,
            format: None,
            pages: 0,
            marks_in: 0,
            marks_out: 0,
            mark_files: Vec::new(),
            outputs: Vec::new(),
            warnings: Vec::new(),
            error: None,
            lines: Vec::new(),
        }
    }

    pub(super) fn warn(&mut self, warning: Diagnostic) {
        self.warnings.extend(serde_json::to_value(crate::flags::flagged(&warning)));
        if crate::terminal::is_warning(&warning) {
            self.lines.push(crate::terminal::finding(&warning.in_file(&self.input)));
        }
    }

    /// How many of the warnings have this code.
    pub(super) fn count(&self, code: &str) -> usize {
        self.warnings.iter().filter(|warning| warning["code"] == code).count()
    }

    pub(super) fn fail(&mut self, error: Error) {
        let finding = crate::flags::flagged(&Diagnostic::from(error));
        (self.status, self.marks_out, self.error) =
            (Status::Failed, 0, serde_json::to_value(&finding).ok());
        self.outputs.clear();
        let named_already = finding.location().file.as_ref().is_none_or(|file| *file == self.input);
        let line = crate::terminal::finding(&finding.in_file(&self.input));
        self.lines.push(if named_already {
            line
        } else {
            format!("{line} (for {})", crate::terminal::plain(&self.input))
        });
    }
}

/// Names `path` in a failure to read or write it.
pub(crate) fn at(path: &Path) -> impl Fn(std::io::Error) -> Error {
    move |error| Error::from(error).in_file(spell(path))
}

/// A path as text. A byte that is not UTF-8 becomes `\xNN`, so that two such names stay apart.
pub(crate) fn spell(path: &Path) -> String {
    let chunks = path.as_os_str().as_encoded_bytes().utf8_chunks();
    chunks.map(|chunk| format!("{}{}", chunk.valid(), chunk.invalid().escape_ascii())).collect()
}
