//! The lines that end a folder run.

use std::collections::BTreeMap;
use std::time::Instant;

use super::record::{Record, Status};
use crate::terminal::{self, count};

#[derive(Default)]
pub(super) struct Summary {
    files: BTreeMap<Status, u64>,
    pages: u64,
    marks_in: u64,
    marks_out: u64,
    warnings: u64,
    opaque_shapes: usize,
}

impl Summary {
    pub(super) fn add(&mut self, record: &Record) {
        *self.files.entry(record.status).or_default() += 1;
        if matches!(record.status, Status::Converted | Status::Unchanged) {
            self.pages += u64::from(record.pages);
            self.opaque_shapes += record.count("opaque-shape");
        }
        self.marks_in += record.marks_in;
        self.marks_out += record.marks_out;
        self.warnings +=
            record.warnings.iter().filter(|warning| warning["severity"] != "note").count() as u64;
    }

    pub(super) fn files(&self, status: Status) -> u64 {
        self.files.get(&status).copied().unwrap_or(0)
    }

    pub(super) fn print(&self, started: Instant) {
        let mut line = format!("{} converted", self.files(Status::Converted));
        for (status, label) in [
            (Status::Unchanged, "unchanged"),
            (Status::Failed, "failed"),
            (Status::Unmatched, "with marks that match no image"),
            (Status::Ignored, "of other kinds ignored"),
        ] {
            if self.files(status) > 0 || status == Status::Failed {
                line += &format!(", {} {label}", self.files(status));
            }
        }
        terminal::say(format_args!("{line}, in {:.1} s", started.elapsed().as_secs_f64()));
        let Self { pages, marks_in, marks_out, warnings, .. } = *self;
        terminal::say(format_args!(
            "{}, {} in, {marks_out} out, {}",
            count(pages, "page"),
            count(marks_in, "mark"),
            count(warnings, "warning")
        ));
        if self.opaque_shapes > 0 {
            let shapes = count(self.opaque_shapes, "opaque shape");
            terminal::say(format_args!(
                "what is covered by {shapes} is still in the output; --redact destroys it"
            ));
        }
    }
}
