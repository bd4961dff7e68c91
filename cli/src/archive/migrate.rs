//! `annokit convert IN_DIR OUT_DIR`.

use std::fs::{self, File};
use std::io::{self, BufWriter, Read, Write};
use std::path::{Path, PathBuf};
use std::time::Instant;

use annokit::{OutputFormat, Result};

use super::journal::{self, Journal};
use super::outputs::Outputs;
use super::record::{Status, at};
use super::run::Run;
use super::summary::Summary;
use super::{Tree, run_tasks, spell};
use crate::args::Convert;
use crate::{Failure, Outcome, input, terminal};

pub(crate) fn convert(args: &Convert, format: OutputFormat, stdout: &mut dyn Write) -> Outcome {
    let started = Instant::now();
    let mut tree = Tree::new(&args.input, &args.marks, Some(format))?;
    let listed = args
        .archive
        .files_from
        .as_ref()
        .map(|list| read_list(list).map_err(at(list)))
        .transpose()?;
    let inside_output = prepare_output(args)?;
    let mut report_file = None;
    let report: &mut dyn Write = match &args.archive.report {
        Some(path) if input::is_standard_stream(path) => stdout,
        Some(path) => report_file.insert(BufWriter::new(create_report(path, args)?)),
        None => &mut io::sink(),
    };
    args.archive.report.iter().chain([&args.output]).for_each(|path| tree.exclude(path));
    let tasks = listed.map_or_else(|| tree.all(), |paths| tree.only(&paths));

    let wanted = tasks.iter().map(|task| Outputs::new(&args.output, task, format).key()).collect();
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
        resume: args.archive.resume,
        source: spell(&fs::canonicalize(&args.input).map_err(at(&args.input))?),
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

/// A slip of the hand must not cost a scan, so only an earlier report is ever replaced.
fn create_report(path: &Path, args: &Convert) -> Result<File> {
    const OPENING: &[u8] = b"{\"schema\":1,\"input\":";
    let refuse = |why| Err(at(path)(io::Error::new(io::ErrorKind::AlreadyExists, why)));
    if path.is_file() {
        let mut start = Vec::new();
        File::open(path)
            .and_then(|file| file.take(OPENING.len() as u64).read_to_end(&mut start))
            .map_err(at(path))?;
        if !OPENING.starts_with(&start) {
            return refuse("it exists and is no report; give the report another name");
        }
        if !args.force && !args.archive.resume {
            return refuse("it exists; use --force to replace it");
        }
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
