//! `annokit info DIR`: what an archive holds, before it is migrated.

use std::collections::BTreeMap;
use std::io::{self, Write};

use annokit::{Diagnostic, Document, Format, Kind, OpenOptions, Result};
use serde::Serialize;

use super::{Found, Task, Tree, run_tasks, spell};
use crate::args::Info;
use crate::terminal::{self, count, plain};
use crate::{Failure, Outcome};

#[derive(Default, Serialize)]
struct Census {
    schema: u32,
    files: u64,
    failed: u64,
    ignored: u64,
    pages: u64,
    formats: BTreeMap<&'static str, u64>,
    marks: BTreeMap<&'static str, u64>,
    problems: BTreeMap<&'static str, Problem>,
    #[serde(skip)]
    warned: bool,
}

#[derive(Serialize)]
struct Problem {
    count: u64,
    files: u64,
    first_file: String,
}

pub(crate) fn census(args: &Info, out: &mut dyn Write) -> Outcome {
    let (tasks, options) =
        (Tree::new(&args.file, &args.marks, None)?.all(), args.reading.options());
    let mut total = Census { schema: 1, ..Census::default() };
    run_tasks(
        &tasks,
        args.reading.jobs(),
        |task| Census::of(task, &options),
        |one, _| {
            total.add(one);
            Ok(())
        },
    )?;
    if args.json {
        writeln!(out, "{}", serde_json::to_string_pretty(&total).map_err(io::Error::from)?)?;
    } else {
        total.print(&plain(args.file.display()), out)?;
    }
    if total.failed > 0 || (args.reading.strict && total.warned) {
        Err(Failure::Reported)
    } else {
        Ok(())
    }
}

impl Census {
    fn of(task: &Task, options: &OpenOptions) -> Self {
        let (mut census, mut findings) = (Self::default(), Vec::new());
        let counted = task.find(options).and_then(|found| match found {
            Found::Document(document) => census.count(&document, &mut findings),
            Found::StrayMarks(document) => {
                findings.push(super::unmatched());
                census.count(&document, &mut findings)
            }
            Found::Claimed => Ok(()),
            Found::Other(_) => {
                census.ignored = 1;
                Ok(())
            }
        });
        if let Err(error) = counted {
            (census.files, census.failed) = (1, 1);
            findings.push(error.into());
        }
        census.warned = findings.iter().any(terminal::is_warning);
        for found in findings {
            let first = || Problem { count: 0, files: 1, first_file: spell(&task.path) };
            census.problems.entry(found.code()).or_insert_with(first).count += 1;
        }
        census
    }

    fn count(&mut self, document: &Document, findings: &mut Vec<Diagnostic>) -> Result<()> {
        self.files = 1;
        self.formats.insert(document.format().name(), 1);
        findings.extend(document.warnings());
        if document.format() == Format::X3d {
            let scene = document.scene()?;
            findings.extend_from_slice(scene.warnings());
            for (_, annotation) in scene.annotations() {
                *self.marks.entry(annotation.kind.type_name()).or_default() += 1;
            }
        }
        for number in 1..=document.page_count() {
            self.pages += u64::from(!document.format().is_marks_only());
            let (page, damage) = document.page(number)?;
            findings.extend(damage);
            for mark in page.marks {
                if mark.is_opaque_shape() && mark.kind != Kind::Redaction {
                    findings
                        .push(Diagnostic::note("opaque-shape", "this may be meant as a redaction"));
                }
                *self.marks.entry(mark.kind.name()).or_default() += 1;
            }
        }
        Ok(())
    }

    fn add(&mut self, other: Self) {
        self.files += other.files;
        self.failed += other.failed;
        self.ignored += other.ignored;
        self.pages += other.pages;
        self.warned |= other.warned;
        for (mine, theirs) in [(&mut self.formats, other.formats), (&mut self.marks, other.marks)] {
            for (name, number) in theirs {
                *mine.entry(name).or_default() += number;
            }
        }
        for (code, problem) in other.problems {
            let (count, files) = (problem.count, problem.files);
            let add = |known: &mut Problem| {
                (known.count, known.files) = (known.count + count, known.files + files)
            };
            self.problems.entry(code).and_modify(add).or_insert(problem);
        }
    }

    fn print(&self, name: &str, out: &mut dyn Write) -> io::Result<()> {
        let (files, pages, marks) = (
            count(self.files, "file"),
            count(self.pages, "page"),
            self.marks.values().sum::<u64>(),
        );
        let Self { failed, ignored, .. } = self;
        writeln!(
            out,
            "{name}: {files}, {pages}, {}; {failed} unreadable, {ignored} of other kinds ignored",
            count(marks, "mark")
        )?;
        let tally = |counts: &BTreeMap<&str, u64>| {
            counts
                .iter()
                .map(|(name, number)| [name.to_string(), number.to_string(), String::new()])
                .collect()
        };
        let problems =
            self.problems.iter().map(|(code, Problem { count: times, files, first_file })| {
                [
                    code.to_string(),
                    times.to_string(),
                    format!("in {}, first {}", count(*files, "file"), plain(first_file)),
                ]
            });
        let sections: [(&str, Vec<_>); 3] = [
            ("formats", tally(&self.formats)),
            ("marks", tally(&self.marks)),
            ("problems", problems.collect()),
        ];
        for (heading, rows) in sections.iter().filter(|(_, rows)| !rows.is_empty()) {
            writeln!(out, "{heading}")?;
            terminal::write_table(out, "  ", rows)?;
        }
        Ok(())
    }
}
