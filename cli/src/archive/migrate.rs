//! `annokit convert IN_DIR OUT_DIR`.

use std::fs::{self, File};
use std::io::{self, BufWriter, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use annokit::{OutputFormat, Result};

use super::journal::{self, Journal};
use super::plan::{Plan, Share};
use super::privacy::Privacy;
use super::record::at;
use super::run::Run;
use super::summary::Summary;
use super::{Request, deadline, run_tasks, spell};
use crate::args::Convert;
use crate::{Failure, Outcome, input, terminal};

/// Finds the documents under `root`, and names their outputs. Nothing is written.
pub(crate) fn plan_conversion(
    args: &Convert,
    root: &Path,
    format: OutputFormat,
) -> Result<Plan, Failure> {
    let list = args.archive.files_from.as_deref();
    let share = list.map(|list| Share::read(list, root)).transpose()?;
    let mut request = Request::new(root, &args.finding, &args.reading);
    request.mark_roots = &args.marks;
    request.format = Some(format);
    request.redact = args.redact;
    request.copies_marks = args.keeps_restricted_marks();
    request.leave_out([args.output()]);
    request.leave_out(&args.archive.report);
    request.plan(share)
}

pub(crate) fn convert(
    args: &Convert,
    root: &Path,
    format: OutputFormat,
    stdout: &mut dyn Write,
) -> Outcome {
    let started = Instant::now();
    let folder = args.output();
    let source = fs::canonicalize(root).map_err(at(root))?;
    check_output(folder, &source)?;
    let report_path = args.archive.report.as_deref();
    let report_file = report_path.filter(|path| !input::is_standard_stream(path));
    if let Some(path) = report_file {
        check_report(path, args)?;
    }
    let Plan { tasks, warnings } = plan_conversion(args, root, format)?;
    terminal::warn(&warnings, args.reading.strict)?;

    let privacy = Privacy::of([root], root);
    let inside_output = create_output(folder, &source, &privacy)?;
    let mut report: Box<dyn Write + '_> = match report_file {
        Some(path) => {
            let file = File::create(path).map_err(at(path))?;
            privacy.apply(path).map_err(at(path))?;
            Box::new(BufWriter::new(file))
        }
        None => Box::new(stdout),
    };
    let journal_path = folder.join(journal::FILE_NAME);
    let source = spell(&source);
    let mut options = args.options();
    // With few files, the cores that would stand idle work on their pages.
    options.threads = args.reading.jobs() / tasks.len().max(1);
    let run = Arc::new(Run {
        root: root.into(),
        folder: folder.into(),
        inside_output,
        format,
        reading: args.reading.options(),
        options,
        settings: args.settings(),
        resume: args.archive.resume,
        journal: Journal::open(folder, &tasks, &source, format.extension())
            .map_err(at(&journal_path))?,
        source,
    });

    // Another user's run may have made the journal, and then it is not ours to change.
    let _ = privacy.apply(&journal_path);

    let mut summary = Summary::new(args);
    warnings.iter().for_each(|warning| summary.warn(warning));
    let time_limit = args.archive.time_limit.map(Duration::from_secs);
    let process = |task: &_| deadline::process(&run, task, time_limit);
    let ended = run_tasks(&tasks, args.reading.jobs(), process, |record, progress| {
        let lines = summary.add(&record);
        if !lines.is_empty() {
            progress.suspend(|| lines.iter().for_each(terminal::say));
        }
        if report_path.is_some() {
            writeln!(report, "{}", serde_json::to_string(&record)?)?;
        }
        // Every later file would fail alike.
        match record.io_kind {
            Some(kind) if is_disk_full(kind) => Err(kind.into()),
            _ => Ok(()),
        }
    });
    let flushed = report.flush();
    match ended.and(flushed) {
        Err(error) if is_disk_full(error.kind()) => {
            summary.print(started, true);
            return Err(Failure::Reported);
        }
        ended => ended.map_err(at(report_path.unwrap_or(root)))?,
    }
    summary.print(started, false);
    // A run on a list is one of many, and would only redo the others' tidying. A document that was given up
    // still holds the journal open.
    if let (None, Some(run)) = (&args.archive.files_from, Arc::into_inner(run)) {
        run.journal.tidy(folder).map_err(at(&journal_path))?;
    }
    if summary.has_failed() { Err(Failure::Reported) } else { Ok(()) }
}

fn is_disk_full(kind: io::ErrorKind) -> bool {
    matches!(kind, io::ErrorKind::StorageFull | io::ErrorKind::QuotaExceeded)
}

fn check_output(folder: &Path, real_input: &Path) -> Outcome {
    let fault = if input::is_standard_stream(folder) {
        "a folder is converted into a folder, not to standard output"
    } else if fs::canonicalize(folder).is_ok_and(|real| real == real_input) {
        "the output folder is the input folder; it may lie inside it instead"
    } else {
        return Ok(());
    };
    Err(Failure::Usage(fault.into()))
}

/// Creates the output folder. If the input lies inside it, gives the input's path from there.
fn create_output(
    folder: &Path,
    real_input: &Path,
    privacy: &Privacy,
) -> Result<Option<PathBuf>, Failure> {
    if !folder.is_dir() {
        fs::create_dir_all(folder).map_err(at(folder))?;
        // A path such as `new/..` leads to a folder that was there before.
        if folder.file_name().is_some()
            && fs::read_dir(folder).is_ok_and(|mut it| it.next().is_none())
        {
            privacy.apply(folder).map_err(at(folder))?;
        }
    }
    // A path such as `new/../in` shows where it leads only now.
    check_output(folder, real_input)?;
    let real = fs::canonicalize(folder).map_err(at(folder))?;
    Ok(real_input.strip_prefix(real).ok().map(Path::to_owned))
}

/// A slip of the hand must not cost a scan, so only an earlier report is ever replaced.
fn check_report(path: &Path, args: &Convert) -> Result<()> {
    const OPENING: &[u8] = b"{\"schema\":1,\"input\":";
    let refuse = |why| Err(at(path)(io::Error::new(io::ErrorKind::AlreadyExists, why)));
    if !path.is_file() {
        return Ok(());
    }
    let mut start = Vec::new();
    let file = File::open(path).map_err(at(path))?;
    file.take(OPENING.len() as u64).read_to_end(&mut start).map_err(at(path))?;
    if !OPENING.starts_with(&start) {
        return refuse("it exists and is no report; give the report another name");
    }
    if !args.force && !args.archive.resume {
        return refuse("it exists; add --resume to go on with that run, or --force to start again");
    }
    Ok(())
}
