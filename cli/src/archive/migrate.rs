//! `annokit convert IN_DIR OUT_DIR`.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, BufWriter, Read, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::time::Instant;

use annokit::{
    ConvertOptions, Diagnostic, Document, Error, Format, OpenOptions, OutputFormat, Result,
};

use super::journal::{self, Entry, Journal};
use super::record::{HashedFile, Record, Status};
use super::{Found, Task, Tree, digest, run_tasks, spell};
use crate::args::Convert;
use crate::terminal::{self, count};
use crate::{Failure, Outcome, input};

pub(crate) fn convert(args: &Convert, format: OutputFormat, stdout: &mut dyn Write) -> Outcome {
    let started = Instant::now();
    let mut tree = Tree::new(&args.input, &args.marks, Some(format))?;
    let inside_output = prepare_output(args)?;
    let mut report_file = None;
    let report: &mut dyn Write = match &args.archive.report {
        Some(path) if input::is_standard_stream(path) => stdout,
        Some(path) => report_file.insert(BufWriter::new(create_report(path, args)?)),
        None => &mut io::sink(),
    };
    args.archive.report.iter().chain([&args.output]).for_each(|path| tree.exclude(path));
    let tasks = match &args.archive.files_from {
        Some(list) => tree.only(&read_list(list).map_err(at(list))?),
        None => tree.all(),
    };

    let wanted = tasks.iter().filter(|_| args.archive.resume).map(output_key).collect();
    let journal_path = args.output.join(journal::FILE_NAME);
    let mut options = args.options();
    // With few files, the cores that would stand idle work on their pages.
    options.threads = args.reading.jobs() / tasks.len().max(1);
    let run = Run {
        folder: &args.output,
        inside_output,
        format,
        reading: args.reading.options(),
        options,
        settings: args.settings(),
        journal: Journal::open(&args.output, &wanted).map_err(at(&journal_path))?,
    };
    let mut summary = Summary::default();
    run_tasks(
        &tasks,
        args.reading.jobs(),
        |task| run.process(task),
        |record, progress| {
            let Some(record) = record else { return Ok(()) };
            if !record.lines.is_empty() {
                progress.suspend(|| record.lines.iter().for_each(terminal::say));
            }
            summary.add(&record);
            if args.archive.report.is_some() {
                writeln!(report, "{}", serde_json::to_string(&record)?)?;
            }
            Ok(())
        },
    )
    .and_then(|()| report.flush())
    .map_err(at(args.archive.report.as_ref().unwrap_or(&args.input)))?;
    summary.print(started);
    // A run on a list is one of many, and would only redo the others' tidying.
    if args.archive.files_from.is_none() {
        run.journal.tidy(&args.output).map_err(at(&journal_path))?;
    }
    let failed = summary.files(Status::Failed)
        + if args.reading.strict { summary.files(Status::Unmatched) } else { 0 };
    if failed == 0 { Ok(()) } else { Err(Failure::Reported) }
}

/// Creates the output folder. If the input lies inside it, gives the input's path from there.
fn prepare_output(args: &Convert) -> std::result::Result<Option<PathBuf>, Failure> {
    if input::is_standard_stream(&args.output) {
        return Err(Failure::Usage(
            "a folder is converted into a folder, not to standard output".into(),
        ));
    }
    let output = fs::create_dir_all(&args.output)
        .and_then(|()| fs::canonicalize(&args.output))
        .map_err(at(&args.output))?;
    let input = fs::canonicalize(&args.input).map_err(at(&args.input))?;
    if input == output {
        return Err(Failure::Usage(
            "the output folder is the input folder; it may lie inside it instead".into(),
        ));
    }
    Ok(input.strip_prefix(output).ok().map(Path::to_owned))
}

fn create_report(path: &Path, args: &Convert) -> Result<File> {
    if path.is_file() && !args.force && !args.archive.resume {
        return Err(at(path)(io::Error::new(
            io::ErrorKind::AlreadyExists,
            "it exists; use --force to replace it",
        )));
    }
    File::create(path).map_err(at(path))
}

/// Names ended by NULs if there are any, else lines, in whatever encoding the list was saved.
fn read_list(list: &Path) -> io::Result<Vec<PathBuf>> {
    let mut bytes = Vec::new();
    if input::is_standard_stream(list) {
        io::stdin().read_to_end(&mut bytes)?;
    } else {
        File::open(list)?.read_to_end(&mut bytes)?;
    }
    if matches!(bytes[..], [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] | [0xEF, 0xBB, 0xBF, ..]) {
        bytes = annokit::decode_text(&bytes, None).text.into_owned().into_bytes();
    }
    let ends: &[u8] = if bytes.contains(&0) { b"\0" } else { b"\r\n" };
    Ok(bytes
        .split(|byte| ends.contains(byte))
        .filter(|name| !name.is_empty())
        .map(path_from_bytes)
        .collect())
}

#[cfg(unix)]
fn path_from_bytes(name: &[u8]) -> PathBuf {
    <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(name).into()
}

#[cfg(not(unix))]
fn path_from_bytes(name: &[u8]) -> PathBuf {
    String::from_utf8_lossy(name).into_owned().into()
}

fn at(path: &Path) -> impl Fn(io::Error) -> Error {
    move |error| Error::from(error).in_file(spell(path))
}

fn output_key(task: &Task) -> String {
    spell(&task.folder.join(&task.output_name))
}

struct Run<'a> {
    folder: &'a Path,
    inside_output: Option<PathBuf>,
    format: OutputFormat,
    reading: OpenOptions,
    options: ConvertOptions,
    settings: String,
    journal: Journal,
}

impl Run<'_> {
    /// `None` for marks that their image's record accounts for.
    fn process(&self, task: &Task) -> Option<Record> {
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
                record.warn(Diagnostic::warning("marks-unmatched", "these marks match no image"));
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
        let key = output_key(task);
        let earlier = self.journal.earlier(&key);
        let earlier_outputs = earlier.as_ref().map_or(&[][..], |entry| &entry.record.outputs);
        let is_intact = |output: &HashedFile| {
            self.locate(task, output)
                .is_some_and(|path| digest::of_file(&path).is_ok_and(|hash| hash == output.sha256))
        };
        if let Some(entry) = earlier.as_ref().filter(|entry| entry.fingerprint == fingerprint)
            && earlier_outputs.iter().all(is_intact)
            && (!earlier_outputs.is_empty() || self.destination(task).exists())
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
        // What an earlier run made of this input is ours to replace. Anything else needs --force.
        for outdated in earlier_outputs.iter().filter_map(|output| self.locate(task, output)) {
            let _ = fs::remove_file(outdated);
        }
        let staged = document.stage(self.destination(task), self.format, &self.options)?;
        let report = staged.report();
        (record.pages, record.marks_in, record.marks_out) =
            (report.pages, report.marks_in, report.marks_out);
        report.warnings.iter().for_each(|warning| record.warn(warning.clone()));
        if !report.is_complete() {
            return Err(Error::malformed(
                "not every page and mark could be read, so nothing was written; convert it alone to get the rest",
            ));
        }
        for (temporary, last) in staged.files() {
            let path = spell(last.strip_prefix(self.folder).unwrap_or(last));
            record
                .outputs
                .push(HashedFile { path, sha256: digest::of_file(temporary).map_err(at(last))? });
        }
        let entry = Entry { output: key, fingerprint, record: record.clone() };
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

    fn destination(&self, task: &Task) -> PathBuf {
        self.with_ending(task, &format!(".{}", self.format.extension()))
    }

    /// The real path of an output that the journal lists, if it is one that this task and format could have made.
    fn locate(&self, task: &Task, output: &HashedFile) -> Option<PathBuf> {
        let ending = output.path.strip_prefix(&output_key(task))?;
        let own =
            ending.contains(&format!(".{}", self.format.extension())) && !ending.contains("..");
        own.then(|| self.with_ending(task, ending))
    }

    fn with_ending(&self, task: &Task, ending: &str) -> PathBuf {
        let mut path = self.folder.join(&task.folder).join(&task.output_name).into_os_string();
        path.push(ending);
        path.into()
    }
}

#[derive(Default)]
struct Summary {
    files: BTreeMap<Status, u64>,
    pages: u64,
    marks_in: u64,
    marks_out: u64,
    warnings: u64,
}

impl Summary {
    fn add(&mut self, record: &Record) {
        *self.files.entry(record.status).or_default() += 1;
        if matches!(record.status, Status::Converted | Status::Unchanged) {
            self.pages += u64::from(record.pages);
        }
        self.marks_in += record.marks_in;
        self.marks_out += record.marks_out;
        self.warnings +=
            record.warnings.iter().filter(|warning| warning["severity"] != "note").count() as u64;
    }

    fn files(&self, status: Status) -> u64 {
        self.files.get(&status).copied().unwrap_or(0)
    }

    fn print(&self, started: Instant) {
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
    }
}
