//! `annokit check`.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::slice;

use annokit::{Diagnostic, Document, Error, OpenOptions, Severity, ValidateOptions};
use serde::Serialize;

use crate::archive::{self, Request, Role, Task};
use crate::args::Check;
use crate::terminal::{self, count, plain};
use crate::{Failure, Outcome, input};

#[derive(Serialize)]
struct Checked {
    file: String,
    format: Option<&'static str>,
    ok: bool,
    findings: Vec<Diagnostic>,
}

impl Checked {
    /// `more` is what is known of it besides its own content.
    fn new(
        path: &Path,
        opened: Option<Result<Document, Error>>,
        more: Vec<Diagnostic>,
        strict: bool,
        threads: usize,
    ) -> Self {
        let mut format = None;
        let mut findings = Vec::new();
        match opened {
            Some(Ok(document)) => {
                format = Some(document.format().name());
                findings = document.validate_with(&ValidateOptions::new().threads(threads));
            }
            Some(Err(error)) => findings.push(error.into()),
            None => {}
        }
        findings.extend(more);
        let failing = if strict { Severity::Warning } else { Severity::Error };
        let ok = findings.iter().all(|found| found.severity() < failing);
        Self { file: archive::spell(path), format, ok, findings }
    }

    /// `None` for a file of another kind, of which there is nothing to say.
    fn of_task(task: &Task, has_images: bool, options: &OpenOptions, strict: bool) -> Option<Self> {
        let mut more = task.findings();
        let opened = match task.role {
            Role::Document | Role::Failed(_) => Some(task.open(options)),
            Role::Marks => {
                // A tree of marks alone is put on its images with `--marks`.
                if !has_images {
                    more.clear();
                }
                Some(task.open(options))
            }
            _ if more.is_empty() => return None,
            _ => None,
        };
        Some(Self::new(&task.path, opened, more, strict, 1))
    }
}

#[derive(Default, Serialize)]
struct Totals {
    files: u64,
    failed: u64,
    ignored: u64,
    problems: BTreeMap<&'static str, u64>,
}

pub(crate) fn run(args: &Check, out: &mut dyn Write) -> Outcome {
    let mut totals = Totals::default();
    if args.json {
        write!(out, "{{\"schema\": 1, \"files\": [")?;
    }
    for path in &args.files {
        match archive::root_of(path) {
            Some(root) => check_tree(root, args, &mut totals, out)?,
            None => print(&check_file(path, args)?, args.json, &mut totals, out)?,
        }
    }
    if args.json {
        writeln!(
            out,
            "],\n \"summary\": {}}}",
            serde_json::to_string(&totals).map_err(io::Error::from)?
        )?;
    } else if totals.files != 1 || totals.ignored > 0 {
        let Totals { files, failed, ignored, problems } = &totals;
        writeln!(
            out,
            "{} checked, {failed} failed, {ignored} of other kinds ignored",
            count(*files, "file")
        )?;
        let rows: Vec<_> =
            problems.iter().map(|(code, times)| [code.to_string(), times.to_string()]).collect();
        terminal::write_table(out, "  ", &rows)?;
    }
    if totals.failed == 0 { Ok(()) } else { Err(Failure::Reported) }
}

fn check_file(path: &PathBuf, args: &Check) -> Result<Checked, Failure> {
    args.finding.check_for_file(path)?;
    let request = Request::new(Path::new(""), &args.finding, &args.reading);
    // Unasked, `check` judges the file alone: it writes nothing that could lack the marks beside it.
    let opened = match args.finding.takes_sidecars() {
        true => input::open_document(slice::from_ref(path), &[], request),
        false => input::open(path, &[], &request.options).map(|document| (document, Vec::new())),
    };
    let beside = opened.as_ref().map(|(_, warnings)| warnings.clone()).unwrap_or_default();
    let opened = opened.map(|(document, _)| document);
    Ok(Checked::new(path, Some(opened), beside, args.reading.strict, args.reading.jobs()))
}

fn check_tree(root: &Path, args: &Check, totals: &mut Totals, out: &mut dyn Write) -> Outcome {
    let options = args.reading.options();
    let strict = args.reading.strict;
    let plan = match Request::new(root, &args.finding, &args.reading).plan(None) {
        Err(Failure::Error(error)) => {
            let checked = Checked::new(root, Some(Err(error)), Vec::new(), strict, 1);
            return Ok(print(&checked, args.json, totals, out)?);
        }
        planned => planned?,
    };
    if !plan.warnings.is_empty() {
        print(&Checked::new(root, None, plan.warnings, strict, 1), args.json, totals, out)?;
    }
    let has_images = plan.tasks.iter().any(Task::is_document);
    let check = |task: &Task| Checked::of_task(task, has_images, &options, strict);
    archive::run_tasks(&plan.tasks, args.reading.jobs(), check, |checked, progress| {
        match checked {
            Some(checked) => progress.suspend(|| print(&checked, args.json, totals, out))?,
            None => totals.ignored += 1,
        }
        Ok(())
    })?;
    Ok(())
}

fn print(
    checked: &Checked,
    json: bool,
    totals: &mut Totals,
    out: &mut dyn Write,
) -> io::Result<()> {
    if json {
        write!(
            out,
            "{}\n  {}",
            if totals.files == 0 { "" } else { "," },
            serde_json::to_string(checked)?
        )?;
    } else {
        let format = checked.format.map(|name| format!(" ({name})")).unwrap_or_default();
        writeln!(
            out,
            "{}{format}: {}",
            plain(&checked.file),
            if checked.ok { "ok" } else { "FAILED" }
        )?;
        for found in &checked.findings {
            let mut place = found.location().clone();
            place.file.take_if(|file| *file == checked.file);
            writeln!(out, "  {}", terminal::finding(&found.clone().at(place)))?;
        }
    }
    totals.files += 1;
    totals.failed += u64::from(!checked.ok);
    for found in &checked.findings {
        *totals.problems.entry(found.code()).or_default() += 1;
    }
    out.flush()
}
