//! The sums of a run, and what the terminal is told.

use std::collections::BTreeMap;
use std::path::Path;
use std::time::Instant;

use annokit::{Checked, Diagnostic};
use serde::Serialize;

use super::entry::{Entry, Status, Subject, codes};
use super::kinds;
use crate::archive::spell;
use crate::terminal::{self, count, say};

/// After so many documents with one kind of problem, the terminal has seen enough of it.
const MOST_DOCUMENTS: u64 = 20;
/// Likewise within one document.
const MOST_FINDINGS: usize = 10;

#[derive(Debug, Default, Serialize)]
pub(super) struct Totals {
    pub(super) passed: u64,
    pub(super) failed: u64,
    pub(super) unchecked: u64,
    pub(super) ignored: u64,
    pub(super) excluded: u64,
    /// How many of all those are documents.
    pub(super) documents: u64,
    pub(super) checked: Checked,
    /// For each code, how many entries have it.
    pub(super) problems: BTreeMap<&'static str, u64>,
    pub(super) warnings: BTreeMap<&'static str, u64>,
    /// Whether only a list's documents were compared, and outputs without a document not looked for.
    pub(super) partial: bool,
    #[serde(skip)]
    has_folded: bool,
}

impl Totals {
    pub(super) fn new(partial: bool) -> Self {
        Self { partial, ..Self::default() }
    }

    /// A run that has compared nothing has proved nothing, unless it is one share of many.
    pub(super) fn passed(&self) -> bool {
        self.failed + self.unchecked == 0 && (self.passed > 0 || self.partial)
    }

    /// Returns the lines that tell of the entry's problems.
    pub(super) fn add(&mut self, entry: &Entry) -> Vec<String> {
        *match entry.status {
            Status::Passed => &mut self.passed,
            Status::Failed => &mut self.failed,
            Status::Unchecked => &mut self.unchecked,
            Status::Ignored => &mut self.ignored,
            Status::Excluded => &mut self.excluded,
        } += 1;
        self.documents += u64::from(entry.subject == Subject::Document);
        self.checked += entry.found.checked;
        for code in codes(&entry.found.warnings) {
            *self.warnings.entry(code).or_default() += 1;
        }
        for code in codes(entry.problems()) {
            *self.problems.entry(code).or_default() += 1;
        }

        let mut lines = Vec::new();
        let mut said: BTreeMap<&str, usize> = BTreeMap::new();
        let differences = entry.found.differences.iter().map(|it| ("differs", it));
        for (verdict, finding) in
            differences.chain(entry.found.unchecked.iter().map(|it| ("not checked", it)))
        {
            let times = said.entry(finding.code()).or_default();
            *times += 1;
            if *times <= MOST_FINDINGS && self.problems[finding.code()] <= MOST_DOCUMENTS {
                lines.push(line(verdict, finding, &entry.input));
            } else {
                self.has_folded = true;
            }
        }
        lines
    }

    pub(super) fn print(&self, started: Instant, review: Option<&Path>) {
        let seconds = started.elapsed().as_secs_f64();
        let Self { passed, failed, unchecked, .. } = self;
        say(format_args!(
            "{passed} passed, {failed} failed, {unchecked} not fully checked, in {seconds:.1} s"
        ));
        let Checked { pages, marks, redactions, properties, profiles, .. } = self.checked;
        say(format_args!(
            "found right: {}, {}, {}, {properties} {}, {}",
            count(pages, "page"),
            count(marks, "mark"),
            count(redactions, "redaction"),
            if properties == 1 { "property" } else { "properties" },
            count(profiles, "colour profile"),
        ));
        for (code, files) in kinds::ranked(&self.problems) {
            say(format_args!("{files:>7}  {} [{code}]", kinds::of(code).title));
        }
        for (code, files) in kinds::ranked(&self.warnings) {
            say(format_args!("{files:>7}  warning: {} [{code}]", kinds::of(code).title));
        }
        if self.ignored > 0 {
            let files = count(self.ignored, "file");
            say(format_args!(
                "not compared: {files} of other kinds, with no output; --all takes those along"
            ));
        }
        if self.excluded > 0 {
            say(format_args!(
                "not compared: {} that --exclude names",
                count(self.excluded, "file")
            ));
        }
        if self.partial {
            say(
                "not compared: all that --files-from does not name, and outputs that have no document",
            );
        }
        if self.passed + self.failed + self.unchecked == 0 {
            say("there is no document to verify");
        }
        match review {
            Some(page) => say(format_args!("to look through the result, open {}", spell(page))),
            None if self.has_folded || !self.warnings.is_empty() => {
                say("not every finding is shown here; --review DIR and --json have them all");
            }
            None => {}
        }
    }
}

fn line(verdict: &str, finding: &Diagnostic, input: &str) -> String {
    let names_another = finding.location().file.as_ref().is_some_and(|file| file != input);
    let suffix = if names_another { format!(" (for {input})") } else { String::new() };
    terminal::plain(format_args!("{verdict}: {}{suffix}", finding.clone().in_file(input)))
}
