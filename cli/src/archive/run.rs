//! One task of a folder run, from opening it to the journal's entry.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::{fs, io};

use annokit::{
    ConvertOptions, Diagnostic, Document, Error, OpenOptions, OutputFormat, Report, Result,
};

use super::deadline::Race;
use super::journal::{self, Entry, Journal};
use super::outputs::Outputs;
use super::privacy::Privacy;
use super::record::{HashedFile, Record, Status, at};
use super::task::{REDACTION_IN_DOUBT, Survey, count_marks};
use super::{MarkFile, Role, Task, digest, spell};
use crate::terminal;

/// Warnings that something outside the input was lacking, which may have been put right since.
const WORTH_RETRYING: [&str; 2] = ["resource-missing", "render-glyph-missing"];

pub(super) struct Run {
    /// The input folder, as the caller spelled it.
    pub(super) root: PathBuf,
    pub(super) folder: PathBuf,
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

/// Why a task has no output.
enum Fault {
    Error(Error),
    /// It could be written, but not safely.
    Doubt(Diagnostic),
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        Self::Error(error)
    }
}

impl Run {
    pub(super) fn process(&self, task: &Task, race: &Race) -> Record {
        let mut record = Record::new(&task.path);
        // A fault of ours must cost one file, not a night's run.
        let attempt = catch_unwind(AssertUnwindSafe(|| self.attempt(task, race, &mut record)));
        let panicked =
            |_| Err(Error::unsupported("annokit failed on this file; please report it").into());
        self.conclude(task, record, attempt.unwrap_or_else(panicked))
    }

    /// The record of a document that is still being worked on, and never will be kept.
    pub(super) fn give_up(&self, task: &Task, error: Error) -> Record {
        let mut record = Record::new(&task.path);
        let hashed = hash_inputs(task, &mut record);
        self.conclude(task, record, hashed.and(Err(error)).map_err(Fault::from))
    }

    fn conclude(&self, task: &Task, mut record: Record, outcome: Result<(), Fault>) -> Record {
        // The plan's findings stay out of the journal, since each run makes them afresh.
        record.document.clone_from(&task.description);
        record.marks_in += task.marks_lost;
        record.marks_lost += task.marks_lost;
        for warning in &task.warnings {
            record.warn(warning.clone());
        }
        if let Err(Fault::Error(error)) = &outcome {
            record.io_kind = error.io_kind();
        }
        self.warn_of_earlier_outputs(task, outcome.is_err(), &mut record);
        match outcome {
            Ok(()) => {}
            Err(Fault::Error(error)) => record.fail(error.into()),
            Err(Fault::Doubt(doubt)) => record.fail(doubt),
        }
        record
    }

    fn attempt(&self, task: &Task, race: &Race, record: &mut Record) -> Result<(), Fault> {
        match &task.role {
            Role::Document | Role::Failed(_) => return self.convert(task, race, record),
            Role::Excluded => {
                record.status = Status::Excluded;
                record.mark_files = hash_all(task.marks.iter().map(|marks| &marks.path))?;
                return Ok(());
            }
            Role::Marks => self.describe_stray(task, record),
            Role::ForeignMarks(format) => {
                record.status = Status::Unmatched;
                record.format = Some(format.name().into());
            }
            Role::Other { kind, .. } => {
                record.status = Status::Ignored;
                record.kind = Some(kind.to_string());
            }
        }
        let hashed = hash_inputs(task, record);
        if let Some(doubt) = &task.doubt {
            return Err(Fault::Doubt(doubt.clone()));
        }
        hashed?;
        match (&task.output, &task.role) {
            (Some(output), _) => self.copy(task, output, record)?,
            (None, Role::Other { reason, .. }) => {
                record.warn(Diagnostic::note("file-ignored", &**reason))
            }
            (None, _) => {}
        }
        Ok(())
    }

    fn describe_stray(&self, task: &Task, record: &mut Record) {
        match task.open(&self.reading) {
            Ok(marks) => {
                record.status = Status::Unmatched;
                record.format = Some(marks.format().name().into());
            }
            // The plan has given it a doubt, which fails it.
            Err(error) => record.warn(error.into_warning("marks-file-unreadable")),
        }
    }

    fn convert(&self, task: &Task, race: &Race, record: &mut Record) -> Result<(), Fault> {
        let hashed = hash_inputs(task, record);
        // The marks of a document that fails are counted all the same, as marks that did not arrive.
        let document = match task.open(&self.reading) {
            Ok(document) => document,
            Err(error) => {
                let survey = |marks: &MarkFile| Survey::of(&marks.path, &self.reading, false);
                record.marks_in = task.marks.iter().map(survey).sum::<Survey>().marks;
                // A fault that the plan found, such as a gap in the pages, comes before any doubt.
                let doubt = task.doubt.clone().filter(|_| task.is_document());
                return Err(doubt.map_or(Fault::Error(error), Fault::Doubt));
            }
        };
        record.format = Some(document.format().name().into());
        let outcome = match (&task.doubt, hashed) {
            (Some(doubt), _) => Err(Fault::Doubt(doubt.clone())),
            (None, Err(error)) => Err(error.into()),
            (None, Ok(())) => self.write(task, &document, race, record),
        };
        if outcome.is_err() && record.marks_in == 0 {
            record.marks_in = count_marks(&document).unwrap_or(0);
        }
        outcome
    }

    fn write(
        &self,
        task: &Task,
        document: &Document,
        race: &Race,
        record: &mut Record,
    ) -> Result<(), Fault> {
        let output =
            task.output.as_deref().ok_or_else(|| Error::invalid_argument("it has no name"))?;
        if self.options.strict {
            terminal::require_no_warning(&task.warnings)?;
        }
        let outputs = Outputs::new(&self.folder, output);
        let fingerprint = self.fingerprint(task, record);
        let Some(own) = self.compare_with_earlier(&outputs, &fingerprint, record) else {
            return Ok(());
        };

        self.prepare_folder(output)?;
        let mut options = self.options.clone();
        options.overwrite |= self.resume;
        let staged = document.stage(outputs.destination(), self.format, &options)?;
        record.enter(staged.report());
        record.unchecked = self.is_unchecked();
        if !staged.report().is_complete() {
            return Err(incomplete(task, staged.report()));
        }
        if !race.finish() {
            return Err(Error::unsupported("its time is up").into());
        }
        let files: Vec<_> = staged.files().collect();
        for (temporary, _) in &files {
            self.keep_private(task, temporary)?;
        }
        self.make_way(&outputs, &files, own, fingerprint, record)?;
        staged.commit()?;
        Ok(())
    }

    /// `--strict` and `--recode` read every page, whatever `--unchecked` says.
    fn is_unchecked(&self) -> bool {
        let ConvertOptions { unchecked, strict, recode, .. } = self.options;
        unchecked && !strict && !recode && self.format == OutputFormat::Pdf
    }

    /// A hash of all that the output depends on.
    fn fingerprint(&self, task: &Task, record: &Record) -> String {
        let mut all = record.sha256.clone().unwrap_or_default();
        for file in record.parts.iter().chain(&record.mark_files) {
            all += &file.sha256;
        }
        for marks in &task.marks {
            all += &format!("{:?}", (marks.part, marks.restricted));
        }
        all += &serde_json::to_string(&task.description).unwrap_or_default();
        digest::of_text(&(all + &self.settings))
    }

    /// Gives the earlier outputs that are this input's to replace. If they need no replacing, it fills in `record`
    /// from the journal, and gives `None`.
    pub(super) fn compare_with_earlier(
        &self,
        outputs: &Outputs<'_>,
        fingerprint: &str,
        record: &mut Record,
    ) -> Option<Vec<PathBuf>> {
        let may_replace = self.resume || self.options.overwrite;
        let Some(entry) = may_replace.then(|| self.journal.earlier(&outputs.key())).flatten()
        else {
            return Some(Vec::new());
        };
        let intact = outputs.intact(&entry.record.outputs);
        // A folder of P8 marks may be empty.
        let is_all_there = intact.len() == entry.record.outputs.len()
            && (!intact.is_empty() || outputs.existing().is_some());
        let may_improve = WORTH_RETRYING.iter().any(|code| entry.record.count(code) > 0);
        if self.resume && entry.fingerprint == fingerprint && is_all_there && !may_improve {
            let now = std::mem::replace(record, entry.record);
            record.status = Status::Unchanged;
            // The caller may have spelled the paths another way.
            record.input = now.input;
            record.parts = now.parts;
            record.mark_files = now.mark_files;
            return None;
        }
        // Another archive's a.tif, or this one's former a.tiff, has an output that is not this file's to replace.
        let extension =
            |record: &Record| Path::new(&record.input).extension().map(ToOwned::to_owned);
        let is_own = entry.source == self.source && extension(&entry.record) == extension(record);
        Some(if is_own { intact } else { Vec::new() })
    }

    pub(super) fn prepare_folder(&self, output: &Path) -> Result<()> {
        if self.inside_output.as_ref().is_some_and(|input| output.starts_with(input)) {
            return Err(Error::invalid_argument("its output would land in the input folder"));
        }
        self.create_folder(output.parent().unwrap_or(Path::new("")))
    }

    /// Creates a folder of the output, no more open than the one of the input that it mirrors.
    fn create_folder(&self, place: &Path) -> Result<()> {
        let folder = self.folder.join(place);
        let Some(above) = place.parent().filter(|_| !folder.is_dir()) else { return Ok(()) };
        self.create_folder(above)?;
        match fs::create_dir(&folder) {
            Ok(()) => Privacy::of([&*self.root.join(place)], &self.root).apply(&folder),
            // Another thread or machine was quicker.
            Err(_) if folder.is_dir() => Ok(()),
            Err(error) => Err(error),
        }
        .map_err(at(&folder))
    }

    /// Closes a new file to those whom the folders of its inputs keep out.
    pub(super) fn keep_private(&self, task: &Task, file: &Path) -> Result<()> {
        let inputs = task.parts.iter().chain(task.marks.iter().map(|marks| &marks.path));
        let folders = inputs.filter_map(|input| input.parent());
        Privacy::of(folders, &self.root).apply(file).map_err(at(file))
    }

    /// Removes the input's `own` earlier outputs, and enters the new `files`, each a temporary and a final path.
    pub(super) fn make_way(
        &self,
        outputs: &Outputs<'_>,
        files: &[(&Path, &Path)],
        own: Vec<PathBuf>,
        fingerprint: String,
        record: &mut Record,
    ) -> Result<()> {
        if self.resume && !self.options.overwrite {
            outputs.require_nothing_lost(files, &own)?;
        }
        for (temporary, last) in files {
            let path = spell(last.strip_prefix(&self.folder).unwrap_or(last));
            let sha256 = digest::of_file(temporary).map_err(at(last))?;
            record.outputs.push(HashedFile { path, sha256 });
        }
        for outdated in &own {
            fs::remove_file(outdated).map_err(at(outdated))?;
        }
        let source = self.source.clone();
        let entry = Entry { output: outputs.key(), source, fingerprint, record: record.clone() };
        self.journal.add(&entry).map_err(at(&self.folder.join(journal::FILE_NAME)))
    }

    /// What an earlier run wrote may show what has been redacted since.
    fn warn_of_earlier_outputs(&self, task: &Task, has_failed: bool, record: &mut Record) {
        let mut left = Vec::new();
        if has_failed && record.io_kind != Some(io::ErrorKind::AlreadyExists) {
            left.extend(task.output.as_deref());
        }
        if has_failed || task.is_document() {
            let inputs = task.parts.iter().chain([&task.path]);
            left.extend(inputs.flat_map(|input| self.journal.other_outputs(input)));
        }
        left.dedup();
        for path in
            left.into_iter().filter_map(|output| Outputs::new(&self.folder, output).existing())
        {
            let message = format!(
                "an earlier output is still there, and may lack a redaction; delete {}",
                spell(&path)
            );
            record.warn(Diagnostic::warning("output-outdated", message));
        }
    }
}

/// Hashes a task's files and marks into its record.
fn hash_inputs(task: &Task, record: &mut Record) -> Result<()> {
    // Reading a pipe or a device might never end.
    let is_readable =
        |path: &&PathBuf| path.is_file() || (matches!(task.role, Role::Marks) && path.is_dir());
    let mut parts = hash_all(task.parts.iter().filter(is_readable))?;
    let own = parts.iter().find(|part| part.path == record.input);
    record.sha256 = own.map(|part| part.sha256.clone());
    if parts.len() == 1 && record.sha256.is_some() {
        parts.clear();
    }
    record.parts = parts;
    record.mark_files = hash_all(task.marks.iter().map(|marks| &marks.path))?;
    Ok(())
}

fn hash_all<'a>(paths: impl Iterator<Item = &'a PathBuf>) -> Result<Vec<HashedFile>> {
    let hash = |path: &PathBuf| {
        let sha256 = digest::of_file_or_folder(path).map_err(at(path))?;
        Ok(HashedFile { path: spell(path), sha256 })
    };
    paths.map(hash).collect()
}

fn incomplete(task: &Task, report: &Report) -> Fault {
    // A single conversion does not look for marks beside its input.
    let marks: String =
        task.marks.iter().map(|it| format!(" --marks {}", spell(&it.path))).collect();
    let with = if marks.is_empty() { "" } else { " with" };
    let alone = if task.parts.len() > 1 { "its files as several inputs" } else { "it alone" };
    if report.warnings.iter().any(|found| found.code() == REDACTION_IN_DOUBT) {
        let message = format!(
            "a redaction is in doubt, so nothing was written; do as its warning says, \
             or to see where it falls, convert {alone}{with}{marks}"
        );
        return Fault::Doubt(Diagnostic::error(REDACTION_IN_DOUBT, message));
    }
    Fault::Error(Error::malformed(format!(
        "not every page and mark could be read, so a redaction may be missing and nothing was written; \
         to get the rest, convert {alone}{with}{marks}"
    )))
}
