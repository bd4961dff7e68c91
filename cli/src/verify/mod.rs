//! `annokit verify`.

mod audit;
mod entry;
mod inspector;
mod kinds;
mod review;
mod strays;
mod totals;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use annokit::{OutputFormat, Timestamp};
use clap::Args;

use self::audit::Audit;
use self::entry::Entry;
use self::inspector::Inspector;
use self::review::{Review, Site};
use self::totals::Totals;
use crate::archive::{self, Task, at, run_tasks};
use crate::args::Convert;
use crate::{Failure, Outcome, convert, input, terminal};

#[derive(Debug, Args)]
pub(crate) struct Verify {
    #[command(flatten)]
    convert: Convert,
    /// Print the audit record: the version, the options, and each document's hashes and checks
    #[arg(long, help_heading = HEADING)]
    json: bool,
    /// Write a site into this folder, in which people can look through the result
    #[arg(long, value_name = "DIR", help_heading = HEADING)]
    review: Option<PathBuf>,
    /// How many of the documents that pass get pictures in the review. Those that fail always do
    #[arg(long, value_name = "N", default_value_t = 50, requires = "review", help_heading = HEADING)]
    sample: usize,
    /// Another number draws another sample
    #[arg(long, value_name = "N", default_value_t = 0, requires = "review", help_heading = HEADING)]
    seed: u64,
}

const HEADING: &str = "Verifying";

/// Everything that is told of each entry.
struct Listeners<'a> {
    totals: Totals,
    audit: Option<Audit<'a>>,
    review: Option<Review>,
}

impl Listeners<'_> {
    /// Returns the lines for the terminal.
    fn add(&mut self, entry: &Entry) -> annokit::Result<Vec<String>> {
        if let Some(audit) = &mut self.audit {
            audit.add(entry)?;
        }
        if let Some(review) = &mut self.review {
            review.add(entry)?;
        }
        Ok(self.totals.add(entry))
    }
}

pub(crate) fn run(args: &Verify, out: &mut dyn Write) -> Outcome {
    let started = Instant::now();
    let now = Timestamp::now();
    let convert = &args.convert;
    let format = checked_format(convert)?;
    let root = archive::root_of(convert.input());
    let site = args.review.as_deref().map(|folder| Site::new(folder, convert, root)).transpose()?;
    let mut tasks = Vec::new();
    if let Some(root) = root {
        if !convert.output().is_dir() {
            input::require_present(convert.output())?;
            return Err(Failure::Usage(
                "a folder's outputs are in a folder, and OUTPUT is none".into(),
            ));
        }
        let plan = archive::plan_conversion(convert, root, format)?;
        terminal::warn(&plan.warnings, convert.reading.strict)?;
        tasks = plan.tasks;
    } else {
        convert.inputs().iter().try_for_each(|path| input::require_present(path))?;
    }

    let mut options = convert.options();
    // With few files, the cores that would stand idle work on their pages.
    options.threads = convert.reading.jobs() / tasks.len().max(1);
    let inspector = Arc::new(Inspector {
        folder: convert.output().into(),
        root: root.map(Path::to_owned),
        format,
        reading: convert.reading.options(),
        options,
        hashes: args.json,
        time_limit: convert.archive.time_limit.map(Duration::from_secs),
        site: site.clone(),
    });
    let mut listeners = Listeners {
        totals: Totals::new(root.is_some() && convert.archive.files_from.is_some()),
        audit: args.json.then(|| Audit::begin(out, convert, format, now)).transpose()?,
        review: site.map(|site| Review::begin(site, args.sample, args.seed)).transpose()?,
    };
    if root.is_some() {
        verify_tree(convert, &tasks, &inspector, &mut listeners)?;
    } else {
        let entry = inspector.single(convert, args.sample > 0);
        listeners.add(&entry)?.iter().for_each(terminal::say);
    }

    let Listeners { totals, audit, review } = listeners;
    if let Some(audit) = audit {
        audit.finish(&totals)?;
    }
    let page = review.map(|review| review.finish(convert, format, now, &totals)).transpose()?;
    totals.print(started, page.as_deref());
    if totals.passed() { Ok(()) } else { Err(Failure::Reported) }
}

fn checked_format(args: &Convert) -> Result<OutputFormat, Failure> {
    let format = convert::checked_format(args)?;
    if !matches!(format, OutputFormat::Pdf | OutputFormat::Tiff) {
        return Err(Failure::Usage(format!("only PDF and TIFF can be verified, not {format}")));
    }
    let mut paths =
        args.inputs().iter().chain(&args.marks).map(PathBuf::as_path).chain([args.output()]);
    if paths.any(input::is_standard_stream) {
        return Err(Failure::Usage("verify compares files, and cannot read standard input".into()));
    }
    Ok(format)
}

fn verify_tree(
    args: &Convert,
    tasks: &[Task],
    inspector: &Arc<Inspector>,
    listeners: &mut Listeners<'_>,
) -> Outcome {
    let jobs = args.reading.jobs();
    let numbered: Vec<(usize, &Task)> = tasks.iter().enumerate().collect();
    let inspect = |&(index, task): &(usize, &Task)| inspector.in_time(index, task, false);
    let mut failure = None;
    let ended = run_tasks(&numbered, jobs, inspect, |entry, progress| {
        let lines = listeners.add(&entry).map_err(|error| {
            failure = Some(error);
            std::io::ErrorKind::Other
        })?;
        if !lines.is_empty() {
            progress.suspend(|| lines.iter().for_each(terminal::say));
        }
        Ok(())
    });
    if let Some(error) = failure {
        return Err(error.into());
    }
    ended.map_err(at(args.output()))?;

    // On a list, the outputs of all the other lists are in the same folder.
    if args.archive.files_from.is_none() {
        for entry in strays::find(args, tasks, inspector) {
            listeners.add(&entry)?.iter().for_each(terminal::say);
        }
    }
    // Only now is it known which documents pass. Each is verified again as it is drawn, so what is shown is what was checked.
    if let Some(review) = &mut listeners.review {
        let redraw = |&index: &usize| inspector.in_time(index, &tasks[index], true);
        let sample = review.sample();
        run_tasks(&sample, jobs, redraw, |entry, _| {
            review.add_pictures(&entry);
            Ok(())
        })?;
    }
    Ok(())
}
