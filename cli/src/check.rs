//! `annokit check`.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::path::Path;
use std::sync::LazyLock;

use annokit::{Diagnostic, Document, Error, Severity, ValidateOptions};
use serde::Serialize;

use crate::archive::{self, Found, Tree};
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
    fn new(path: &Path, opened: Result<Document, Error>, strict: bool, threads: usize) -> Self {
        let format = opened.as_ref().ok().map(|document| document.format().name());
        let findings = match opened {
            Ok(document) => document.validate_with(&ValidateOptions::new().threads(threads)),
            Err(error) => vec![error.into()],
        };
        let failing = if strict { Severity::Warning } else { Severity::Error };
        let ok = findings.iter().all(|found| found.severity() < failing);
        Self { file: archive::spell(path), format, ok, findings }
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
    let (options, strict) = (args.reading.options(), args.reading.strict);
    let mut totals = Totals::default();
    if args.json {
        write!(out, "{{\"schema\": 1, \"files\": [")?;
    }
    for path in &args.files {
        if !input::is_folder(path) {
            print(
                &Checked::new(path, input::open(path, &[], &options), strict, args.reading.jobs()),
                args.json,
                &mut totals,
                out,
            )?;
            continue;
        }
        let tasks = Tree::new(path, &[], None)?.all();
        // A tree of marks alone is put on its images with --marks.
        let has_images = LazyLock::new(|| tasks.iter().any(archive::Task::is_image));
        let check = |task: &archive::Task| match task.find(&options) {
            Ok(Found::Document(document)) => Ok(Checked::new(&task.path, Ok(document), strict, 1)),
            Ok(Found::StrayMarks(document)) => {
                let mut checked = Checked::new(&task.path, Ok(document), strict, 1);
                if *has_images {
                    checked.findings.push(archive::unmatched());
                    checked.ok &= !strict;
                }
                Ok(checked)
            }
            Ok(Found::Other(_)) => Err(1),
            Ok(Found::Claimed) => Err(0),
            Err(error) => Ok(Checked::new(&task.path, Err(error), strict, 1)),
        };
        archive::run_tasks(
            &tasks,
            args.reading.jobs(),
            check,
            |checked, progress| match checked {
                Ok(checked) => progress.suspend(|| print(&checked, args.json, &mut totals, out)),
                Err(ignored) => {
                    totals.ignored += ignored;
                    Ok(())
                }
            },
        )?;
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
