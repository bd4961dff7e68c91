//! The line that `--report` gives each input.

use std::io;
use std::path::Path;

use annokit::{Diagnostic, Error, Report};
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::task::Description;
use crate::flags::flagged;
use crate::terminal;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Status {
    Converted,
    /// A file of another kind, under `--all`.
    Copied,
    /// Complete from an earlier run.
    Unchanged,
    Failed,
    /// Marks that match no image.
    Unmatched,
    /// A file of another kind.
    Ignored,
    Excluded,
}

/// The keys with defaults are absent from the journals of the first release.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Record {
    schema: u32,
    pub(super) input: String,
    pub(super) status: Status,
    pub(super) sha256: Option<String>,
    pub(super) format: Option<String>,
    /// Of a file that is not converted.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(super) kind: Option<String>,
    pub(super) pages: u32,
    pub(super) marks_in: u64,
    pub(super) marks_out: u64,
    #[serde(default)]
    pub(super) marks_left_out: u64,
    #[serde(default)]
    pub(super) marks_lost: u64,
    /// Of a document of several files.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(super) parts: Vec<HashedFile>,
    pub(super) mark_files: Vec<HashedFile>,
    /// Paths are from the top of the output folder.
    pub(super) outputs: Vec<HashedFile>,
    #[serde(default)]
    pub(super) destroyed: Vec<Value>,
    /// Whether coded pages were copied without being read.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(super) unchecked: bool,
    #[serde(skip_deserializing, skip_serializing_if = "Option::is_none")]
    pub(super) document: Option<Box<Description>>,
    pub(super) warnings: Vec<Value>,
    pub(super) error: Option<Value>,
    /// This run's warnings and error, for a terminal.
    #[serde(skip)]
    pub(super) findings: Vec<Diagnostic>,
    /// The system's reason for the error, if it gave one.
    #[serde(skip)]
    pub(super) io_kind: Option<io::ErrorKind>,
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
            kind: None,
            pages: 0,
            marks_in: 0,
            marks_out: 0,
            marks_left_out: 0,
            marks_lost: 0,
            parts: Vec::new(),
            mark_files: Vec::new(),
            outputs: Vec::new(),
            destroyed: Vec::new(),
            unchecked: false,
            document: None,
            warnings: Vec::new(),
            error: None,
            findings: Vec::new(),
            io_kind: None,
        }
    }

    /// Takes over a conversion's account.
    pub(super) fn enter(&mut self, report: &Report) {
        self.pages = report.pages;
        self.marks_in = report.marks_in;
        self.marks_out = report.marks_out;
        self.marks_left_out = report.marks_left_out;
        self.marks_lost = report.marks_lost;
        self.destroyed = report.destroyed.iter().flat_map(serde_json::to_value).collect();
        // What lies in the output folder is no part of the input's record.
        for found in report.warnings.iter().filter(|found| found.code() != "output-leftover") {
            self.warn(found.clone());
        }
    }

    pub(super) fn warn(&mut self, warning: Diagnostic) {
        self.warnings.extend(serde_json::to_value(flagged(&warning)));
        if terminal::is_warning(&warning) {
            self.findings.push(warning);
        }
    }

    /// How many of the warnings have this code.
    pub(super) fn count(&self, code: &str) -> usize {
        self.warnings.iter().filter(|warning| warning["code"] == code).count()
    }

    /// With no output, nothing has arrived and nothing was destroyed.
    pub(super) fn fail(&mut self, error: Diagnostic) {
        if self.status != Status::Unmatched {
            self.status = Status::Failed;
        }
        self.marks_out = 0;
        self.marks_left_out = 0;
        self.marks_lost = self.marks_in;
        self.outputs.clear();
        self.destroyed.clear();
        self.error = serde_json::to_value(flagged(&error)).ok();
        self.findings.push(error);
    }

    /// A finding as a line that names this input.
    pub(super) fn line(&self, finding: &Diagnostic) -> String {
        let line = terminal::finding(&finding.clone().in_file(&self.input));
        let names_another = finding.location().file.as_ref().is_some_and(|it| *it != self.input);
        if names_another { format!("{line} (for {})", terminal::plain(&self.input)) } else { line }
    }
}

/// Names `path` in a failure to read or write it.
pub(crate) fn at(path: &Path) -> impl Fn(io::Error) -> Error {
    move |error| Error::from(error).in_file(spell(path))
}

/// A path as text. A byte that is not UTF-8 becomes `\xNN`, so that two such names stay apart.
pub(crate) fn spell(path: &Path) -> String {
    if let Some(text) = path.to_str() {
        return text.to_owned();
    }
    let chunks = path.as_os_str().as_encoded_bytes().utf8_chunks();
    chunks.map(|chunk| format!("{}{}", chunk.valid(), chunk.invalid().escape_ascii())).collect()
}
