//! What a folder run tells the person who started it: findings as they come, and an account at the end.

use std::collections::{BTreeMap, HashMap};
use std::io;
use std::time::Instant;

use annokit::{Diagnostic, Severity};
use serde_json::Value;

use super::record::{Record, Status};
use crate::args::Convert;
use crate::terminal::{self, count};

/// How many findings of one sort are printed before the rest are only counted.
const MOST_ALIKE: u64 = 5;

pub(super) struct Summary<'a> {
    args: &'a Convert,
    files: BTreeMap<Status, u64>,
    other_kinds: BTreeMap<String, u64>,
    pages: u64,
    marks_in: u64,
    marks_out: u64,
    marks_left_out: u64,
    marks_lost: u64,
    destroyed: usize,
    opaque_shapes: usize,
    unchecked: u64,
    /// Inputs that failed only because their outputs are there already.
    existing: u64,
    errors: Tally,
    warnings: Tally,
    /// How often each sort of finding has come.
    seen: HashMap<String, u64>,
    unprinted: u64,
}

/// For each code, how often it came and the first input that had it.
#[derive(Default)]
struct Tally(BTreeMap<String, (u64, String)>);

impl<'a> Summary<'a> {
    pub(super) fn new(args: &'a Convert) -> Self {
        Self {
            args,
            files: BTreeMap::new(),
            other_kinds: BTreeMap::new(),
            pages: 0,
            marks_in: 0,
            marks_out: 0,
            marks_left_out: 0,
            marks_lost: 0,
            destroyed: 0,
            opaque_shapes: 0,
            unchecked: 0,
            existing: 0,
            errors: Tally::default(),
            warnings: Tally::default(),
            seen: HashMap::new(),
            unprinted: 0,
        }
    }

    /// Counts a record, and gives the lines to print for it now.
    pub(super) fn add(&mut self, record: &Record) -> Vec<String> {
        *self.files.entry(record.status).or_default() += 1;
        // Under `--resume` it means more: that the output was edited, or is another file's.
        if record.io_kind == Some(io::ErrorKind::AlreadyExists) && self.is_first_run() {
            self.existing += 1;
            return Vec::new();
        }
        if matches!(record.status, Status::Converted | Status::Unchanged) {
            self.pages += u64::from(record.pages);
            self.opaque_shapes += record.count("opaque-shape");
            self.unchecked += u64::from(record.unchecked);
        }
        if let Some(kind) = &record.kind {
            *self.other_kinds.entry(kind.clone()).or_default() += 1;
        }
        self.marks_in += record.marks_in;
        self.marks_out += record.marks_out;
        self.marks_left_out += record.marks_left_out;
        self.marks_lost += record.marks_lost;
        self.destroyed += record.destroyed.len();
        for warning in record.warnings.iter().filter(|warning| warning["severity"] != "note") {
            self.warnings.add(warning, &record.input);
        }
        if let Some(error) = &record.error {
            self.errors.add(error, &record.input);
        }
        // A stray's error says all that its warning does.
        let is_said_twice =
            |finding: &&Diagnostic| finding.code() == "marks-unmatched" && record.error.is_some();
        let findings = record.findings.iter().filter(|finding| !is_said_twice(finding));
        findings
            .filter(|finding| self.is_fresh(finding))
            .map(|finding| record.line(finding))
            .collect()
    }

    /// Counts a warning about the run as a whole.
    pub(super) fn warn(&mut self, warning: &Diagnostic) {
        if terminal::is_warning(warning) {
            let file = warning.location().file.as_deref().unwrap_or_default();
            self.warnings.add(&serde_json::json!({"code": warning.code()}), file);
        }
    }

    fn is_first_run(&self) -> bool {
        !self.args.archive.resume && !self.args.force
    }

    /// Whether few enough like it have been printed.
    fn is_fresh(&mut self, finding: &Diagnostic) -> bool {
        let mut sort = format!("{} {}", finding.severity(), finding.code());
        // An error's code is broad, so the start of its message tells more. Names and numbers come later, or are dropped.
        if finding.severity() == Severity::Error {
            sort.extend(finding.message().chars().filter(|c| !c.is_ascii_digit()).take(32));
        }
        let times = self.seen.entry(sort).or_default();
        *times += 1;
        self.unprinted += u64::from(*times > MOST_ALIKE);
        *times <= MOST_ALIKE
    }

    fn files(&self, status: Status) -> u64 {
        self.files.get(&status).copied().unwrap_or(0)
    }

    /// Whether the run should end with status 1.
    pub(super) fn has_failed(&self) -> bool {
        let has_errors = self.existing > 0 || self.errors.total() > 0;
        has_errors || (self.args.reading.strict && self.warnings.total() > 0)
    }

    /// With `is_disk_full`, the run has stopped early.
    pub(super) fn print(&self, started: Instant, is_disk_full: bool) {
        self.print_files(started);
        self.print_marks();
        if !self.other_kinds.is_empty() {
            terminal::say(format_args!("other files: {}", by_count(&self.other_kinds)));
        }
        if self.destroyed > 0 {
            let areas = count(self.destroyed, "redacted area");
            terminal::say(format_args!("the pixels of {areas} were destroyed"));
        }
        if self.opaque_shapes > 0 {
            let shapes = count(self.opaque_shapes, "opaque shape");
            terminal::say(format_args!(
                "what is covered by {shapes} is still in the output; --redact destroys it"
            ));
        }
        if self.unchecked > 0 {
            let documents = count(self.unchecked, "document");
            terminal::say(format_args!(
                "--unchecked: the coded pages of {documents} were copied unread, so damage in them was not looked for"
            ));
        }
        self.errors.print("errors");
        self.warnings.print("warnings");
        if self.unprinted > 0 {
            terminal::say(format_args!(
                "{} like those above went unprinted",
                count(self.unprinted, "line")
            ));
        }
        terminal::say(format_args!("next: {}", self.next_step(is_disk_full)));
    }

    fn print_files(&self, started: Instant) {
        let mut line = format!("{} converted", self.files(Status::Converted));
        for (status, label) in [
            (Status::Unchanged, "unchanged"),
            (Status::Copied, "copied"),
            (Status::Failed, "failed"),
            (Status::Unmatched, "with marks that match no image"),
            (Status::Ignored, "of other kinds ignored"),
            (Status::Excluded, "excluded"),
        ] {
            if self.files(status) > 0 || status == Status::Failed {
                line += &format!(", {} {label}", self.files(status));
            }
        }
        terminal::say(format_args!("{line}, in {:.1} s", started.elapsed().as_secs_f64()));
    }

    fn print_marks(&self) {
        let Self { pages, marks_in, marks_out, marks_left_out, marks_lost, .. } = *self;
        terminal::say(format_args!(
            "{}, {} in, {marks_out} out, {}",
            count(pages, "page"),
            count(marks_in, "mark"),
            count(self.warnings.total(), "warning")
        ));
        if marks_in == 0 {
            return;
        }
        let mut line =
            "  \"in\" were found in the input, and \"out\" arrived in the output".to_owned();
        if marks_left_out > 0 {
            line += &format!("; {marks_left_out} left out on request");
        }
        if marks_lost > 0 {
            line += &format!("; {marks_lost} did not arrive");
        }
        terminal::say(line);
    }

    fn next_step(&self, is_disk_full: bool) -> String {
        let each = match &self.args.archive.report {
            Some(_) => "the report has each one",
            None => "--report FILE lists each one",
        };
        if is_disk_full {
            "the disk is full, so the run was stopped; make room, and run it again with --resume"
                .into()
        } else if self.existing > 0 {
            format!(
                "the outputs of {} exist already; add --resume to keep what is up to date, or --force to replace them",
                count(self.existing, "input")
            )
        } else if self.errors.total() > 0 {
            format!("mend the errors ({each}), and run again with --resume")
        } else if self.has_failed() {
            format!("mend the warnings ({each}), which are errors under --strict")
        } else if self.warnings.total() > 0 {
            format!("read the warnings ({each}) before you rely on the output")
        } else if self.files(Status::Ignored) > 0 && !self.args.finding.all {
            "the other files are not in the output; if you want them there, add --all --resume"
                .into()
        } else {
            "look at a few of the outputs; nothing needs mending".into()
        }
    }
}

impl Tally {
    fn add(&mut self, finding: &Value, input: &str) {
        let code = finding["code"].as_str().unwrap_or_default();
        self.0.entry(code.into()).or_insert_with(|| (0, input.into())).0 += 1;
    }

    fn total(&self) -> u64 {
        self.0.values().map(|(times, _)| times).sum()
    }

    fn print(&self, heading: &str) {
        if self.0.is_empty() {
            return;
        }
        let row = |(code, (times, first)): (&String, &(u64, String))| {
            [terminal::plain(code), times.to_string(), format!("first {}", terminal::plain(first))]
        };
        terminal::say(format_args!("{heading} by code"));
        let _ = terminal::write_table(
            &mut io::stderr(),
            "  ",
            &self.0.iter().map(row).collect::<Vec<_>>(),
        );
    }
}

/// `32 doc, 7 txt`, most first.
pub(super) fn by_count(kinds: &BTreeMap<String, u64>) -> String {
    const MOST_KINDS: usize = 12;
    let mut kinds: Vec<_> = kinds.iter().collect();
    kinds.sort_by_key(|(_, number)| std::cmp::Reverse(**number));
    let rare: u64 = kinds.iter().skip(MOST_KINDS).map(|(_, number)| **number).sum();
    let mut listed: Vec<_> =
        kinds.iter().take(MOST_KINDS).map(|(kind, number)| format!("{number} {kind}")).collect();
    listed.extend((rare > 0).then(|| format!("{rare} of rarer kinds")));
    listed.join(", ")
}
