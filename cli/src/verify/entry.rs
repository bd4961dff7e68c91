//! What was found of one document or other file. It is an item of the audit record's `documents`.

use std::path::{Path, PathBuf};

use annokit::{Diagnostic, Exhibit, Severity, Verification};
use serde::Serialize;

use crate::archive::spell;
use crate::flags::flagged;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Status {
    Passed,
    /// Something differs.
    Failed,
    /// Nothing is known to differ, but not everything could be compared.
    Unchecked,
    /// A file that a conversion does not take, and that so has no output.
    Ignored,
    Excluded,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Subject {
    Document,
    /// A file that is copied as it is.
    Copy,
    /// Marks that match no document.
    Marks,
    /// Any other file of the input.
    Other,
    /// A file among the outputs that comes from nothing in the input.
    Output,
}

#[derive(Clone, Debug, Serialize)]
pub(super) struct HashedFile {
    pub(super) path: String,
    /// `None` if the file cannot be read.
    pub(super) sha256: Option<String>,
}

#[derive(Debug, Serialize)]
pub(super) struct Entry {
    pub(super) input: String,
    #[serde(rename = "kind")]
    pub(super) subject: Subject,
    pub(super) status: Status,
    pub(super) sources: Vec<HashedFile>,
    pub(super) mark_files: Vec<HashedFile>,
    pub(super) output: Option<HashedFile>,
    #[serde(flatten)]
    pub(super) found: Verification,
    /// Its place among the run's tasks.
    #[serde(skip)]
    pub(super) index: usize,
    /// Its path from the top of its folder.
    #[serde(skip)]
    pub(super) name: String,
    /// The output, if that is there.
    #[serde(skip)]
    pub(super) output_path: Option<PathBuf>,
    /// Its pictures have been written, and their files' bytes taken out.
    #[serde(skip)]
    pub(super) exhibit: Exhibit,
}

impl Entry {
    pub(super) fn new(index: usize, path: &Path, top: Option<&Path>, subject: Subject) -> Self {
        let within = top.and_then(|top| path.strip_prefix(top).ok());
        Self {
            input: spell(path),
            subject,
            status: Status::Passed,
            sources: Vec::new(),
            mark_files: Vec::new(),
            output: None,
            found: Verification::default(),
            index,
            name: spell(within.filter(|it| !it.as_os_str().is_empty()).unwrap_or(path)),
            output_path: None,
            exhibit: Exhibit::default(),
        }
    }

    pub(super) fn differ(&mut self, difference: Diagnostic) {
        self.found.differences.push(difference.with_severity(Severity::Error));
    }

    /// Settles the status, and names the flags that the messages speak of.
    pub(super) fn concluded(mut self) -> Self {
        let found = &mut self.found;
        if !found.differences.is_empty() {
            self.status = Status::Failed;
        } else if !found.unchecked.is_empty() {
            self.status = Status::Unchecked;
        }
        for finding in
            found.differences.iter_mut().chain(&mut found.unchecked).chain(&mut found.warnings)
        {
            *finding = flagged(finding);
        }
        self
    }

    pub(super) fn problems(&self) -> impl Iterator<Item = &Diagnostic> {
        self.found.differences.iter().chain(&self.found.unchecked)
    }
}

/// Each code once, in the order in which they are met.
pub(super) fn codes<'a>(findings: impl IntoIterator<Item = &'a Diagnostic>) -> Vec<&'static str> {
    let mut codes = Vec::new();
    for code in findings.into_iter().map(Diagnostic::code) {
        if !codes.contains(&code) {
            codes.push(code);
        }
    }
    codes
}
