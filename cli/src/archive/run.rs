//! One input of a folder run, from finding out what it is to the journal's entry.

use std::fs;
use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};

use annokit::{
    ConvertOptions, Diagnostic, Document, Error, Format, OpenOptions, OutputFormat, Result,
};

use super::journal::{self, Entry, Journal};
use super::outputs::Outputs;
use super::record::{HashedFile, Record, Status, at};
use super::task::unmatched;
use super::{Found, Task, digest, spell};

/// Warnings that something outside the input was lacking, which may have been put right since.
const WORTH_RETRYING: [&str; 2] = ["resource-missing", "render-glyph-missing"];

pub(super) struct Run<'a> {
    pub(super) folder: &'a Path,
    /// The input folder's path from the output folder, if it lies inside that.
    pub(super) inside_output: Option<PathBuf>,
    pub(super) format: OutputFormat,
    pub(super) reading: OpenOptions,
    pub(super) options: ConvertOptions,
    pub(super) settings: String,
    pub(super) journal: Journal,
    pub(super) resume: bool,
    /// The input folder's real path.
    pub(super) source: String,
}

impl Run<'_> {
    /// `None` for marks that their image's record accounts for.
    pub(super) fn process(&self, task: &Task) -> Option<Record> {
        let mut record = Record::new(&task.path);
        // A fault of ours must cost one file, not a night's run.
        let attempt = catch_unwind(AssertUnwindSafe(|| self.attempt(task, &mut record)));
        match attempt.unwrap_or_else(|_| {
            Err(Error::unsupported("annokit failed on this file; please report it"))
        }) {
            Ok(counts) => counts.then_some(record),
            Err(error) => {
                if record.sha256.is_none() && task.path.is_file() {
                    record.sha256 = digest::of_file(&task.path).ok();
                }
                if Outputs::new(self.folder, task, self.format).exist()
                    && error.io_kind() != Some(io::ErrorKind::AlreadyExists)
                {
                    record.warn(Diagnostic::warning(
                        "output-outdated",
                        "an earlier output of this name is still there",
                    ));
                }
                record.fail(error);
                Some(record)
            }
        }
    }

    /// Fills in the record, and says whether it is worth a line.
    fn attempt(&self, task: &Task, record: &mut Record) -> Result<bool> {
        let reason = match task.find(&self.reading)? {
            Found::Claimed => return Ok(false),
            Found::Other(reason) => reason,
            Found::StrayMarks(marks) => {
                let account = marks.convert_to_writer(
                    &mut io::sink(),
                    OutputFormat::Json,
                    &ConvertOptions::default(),
                )?;
                (record.status, record.marks_in) = (Status::Unmatched, account.marks_in);
                record.format = Some(marks.format().name().into());
                record.sha256 = digest::of_file_or_folder(&task.path).ok();
                record.warn(unmatched());
                return Ok(true);
            }
            Found::Document(document)
                if (document.format() == Format::X3d) == self.format.is_scene() =>
            {
                return self.convert(task, &document, record).map(|()| true);
            }
            Found::Document(document) => {
                format!("{} does not convert to {}", document.format(), self.format)
            }
        };
        record.status = Status::Ignored;
        record.warn(Diagnostic::note("file-ignored", reason));
        Ok(true)
    }

    fn convert(&self, task: &Task, document: &Document, record: &mut Record) -> Result<()> {
        record.format = Some(document.format().name().into());
        let fingerprint = self.fingerprint(task, record)?;
        let outputs = Outputs::new(self.folder, task, self.format);
        let earlier =
            self.journal.earlier(&outputs.key()).filter(|_| self.resume || self.options.overwrite);
        let intact =
            earlier.as_ref().map(|entry| outputs.intact(&entry.record.outputs)).unwrap_or_default();
        if let Some(entry) =
            earlier.as_ref().filter(|entry| self.resume && entry.fingerprint == fingerprint)
            && intact.len() == entry.record.outputs.len()
            && (!intact.is_empty() || outputs.exist())
            && !WORTH_RETRYING.iter().any(|code| entry.record.count(code) > 0)
        {
            *record = entry.record.clone();
            (record.input, record.status) = (spell(&task.path), Status::Unchanged);
            return Ok(());
        }

        if self.inside_output.as_ref().is_some_and(|input| task.folder.starts_with(input)) {
            return Err(Error::invalid_argument("its output would land in the input folder"));
        }
        let parent = self.folder.join(&task.folder);
        if !parent.is_dir() {
            fs::create_dir_all(&parent).map_err(at(&parent))?;
        }
        let mut options = self.options.clone();
        options.overwrite |= self.resume;
        let staged = document.stage(outputs.destination(), self.format, &options)?;
        let report = staged.report();
        (record.pages, record.marks_in, record.marks_out) =
            (report.pages, report.marks_in, report.marks_out);
        // What lies in the output folder is no part of the input's record.
        report
            .warnings
            .iter()
            .filter(|found| found.code() != "output-leftover")
            .for_each(|found| record.warn(found.clone()));
        if !report.is_complete() {
            // A single conversion does not look for marks beside its input.
            let marks: String =
                task.marks.iter().map(|path| format!(" --marks {}", spell(path))).collect();
            let with = if marks.is_empty() { "" } else { " with" };
            return Err(Error::malformed(format!(
                "not every page and mark could be read, so nothing was written; to get the rest, convert it alone{with}{marks}"
            )));
        }
        // Another archive's a.tif, or this one's former a.tiff, has an output that is not this file's to replace.
        let is_own = |entry: Entry| {
            entry.source == self.source
                && Path::new(&entry.record.input).extension()
                    == Path::new(&record.input).extension()
        };
        let own = if earlier.is_some_and(is_own) { intact } else { Vec::new() };
        if !self.options.overwrite && self.resume {
            outputs.require_nothing_lost(&staged, &own)?;
        }
        for (temporary, last) in staged.files() {
            let path = spell(last.strip_prefix(self.folder).unwrap_or(last));
            record
                .outputs
                .push(HashedFile { path, sha256: digest::of_file(temporary).map_err(at(last))? });
        }
        own.iter().try_for_each(|outdated| fs::remove_file(outdated).map_err(at(outdated)))?;
        let entry = Entry {
            output: outputs.key(),
            source: self.source.clone(),
            fingerprint,
            record: record.clone(),
        };
        self.journal.add(&entry).map_err(at(&self.folder.join(journal::FILE_NAME)))?;
        staged.commit().map(drop)
    }

    /// Hashes the input and its marks into the record, and gives a hash of all that the output depends on.
    fn fingerprint(&self, task: &Task, record: &mut Record) -> Result<String> {
        let mut all = digest::of_file(&task.path).map_err(at(&task.path))?;
        record.sha256 = Some(all.clone());
        for path in &task.marks {
            let sha256 = digest::of_file_or_folder(path).map_err(at(path))?;
            all += &sha256;
            record.mark_files.push(HashedFile { path: spell(path), sha256 });
        }
        Ok(digest::of_text(&(all + &self.settings)))
    }
}
