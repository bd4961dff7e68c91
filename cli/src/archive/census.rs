//! `annokit info DIR`: what an archive holds, before it is migrated.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::path::Path;

use annokit::{Diagnostic, Document, Format, Kind, OpenOptions, Result};
use serde::Serialize;

use super::summary::by_count;
use super::{Request, Role, Task, run_tasks, spell};
use crate::args::Info;
use crate::terminal::{self, count, plain};
use crate::{Failure, Outcome};

#[derive(Default, Serialize)]
struct Census {
    schema: u32,
    files: u64,
    failed: u64,
    ignored: u64,
    excluded: u64,
    pages: u64,
    formats: BTreeMap<&'static str, u64>,
    marks: BTreeMap<&'static str, u64>,
    /// How many of the marks only some people could see.
    restricted: u64,
    /// The ignored files, by kind.
    other_files: BTreeMap<String, u64>,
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

pub(crate) fn census(args: &Info, root: &Path, out: &mut dyn Write) -> Outcome {
    let mut request = Request::new(root, &args.finding, &args.reading);
    request.mark_roots = &args.marks;
    let plan = request.plan(None)?;
    let mut total = Census { schema: 1, ..Census::default() };
    total.add_problems(&plan.warnings, root);
    let count_one = |task: &Task| Census::of(task, &request.options);
    run_tasks(&plan.tasks, args.reading.jobs(), count_one, |one, _| {
        total.add(one);
        Ok(())
    })?;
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
        let mut census = Self::default();
        let mut findings = task.findings();
        // Marks that are opened are counted by kind.
        if task.marks_lost > 0 && !matches!(task.role, Role::Marks) {
            census.marks.insert("lost", task.marks_lost);
        }
        match &task.role {
            Role::Document | Role::Marks | Role::Failed(_) => {
                census.files = task.parts.len().max(1) as u64;
                let counted = task.open(options).and_then(|it| census.count(&it, &mut findings));
                if let Err(error) = counted {
                    census.failed = 1;
                    findings.push(error.into());
                }
            }
            Role::ForeignMarks(format) => {
                census.files = 1;
                census.formats.insert(format.name(), 1);
            }
            Role::Other { kind, .. } => {
                census.ignored = 1;
                census.other_files.insert(kind.to_string(), 1);
            }
            Role::Excluded => census.excluded = 1,
        }
        census.add_problems(&findings, &task.path);
        census
    }

    /// Counts the findings of one file.
    fn add_problems(&mut self, findings: &[Diagnostic], file: &Path) {
        self.warned |= findings.iter().any(terminal::is_warning);
        for found in findings {
            let first = || Problem { count: 0, files: 1, first_file: spell(file) };
            self.problems.entry(found.code()).or_insert_with(first).count += 1;
        }
    }

    fn count(&mut self, document: &Document, findings: &mut Vec<Diagnostic>) -> Result<()> {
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
                if mark.is_cover(page.resolution) && mark.kind != Kind::Redaction {
                    findings
                        .push(Diagnostic::note("opaque-shape", "this may be meant as a redaction"));
                }
                self.restricted += u64::from(mark.restricted);
                *self.marks.entry(mark.kind.name()).or_default() += 1;
            }
        }
        Ok(())
    }

    fn add(&mut self, other: Self) {
        self.files += other.files;
        self.failed += other.failed;
        self.ignored += other.ignored;
        self.excluded += other.excluded;
        self.restricted += other.restricted;
        self.pages += other.pages;
        self.warned |= other.warned;
        for (mine, theirs) in [(&mut self.formats, other.formats), (&mut self.marks, other.marks)] {
            for (name, number) in theirs {
                *mine.entry(name).or_default() += number;
            }
        }
        for (kind, number) in other.other_files {
            *self.other_files.entry(kind).or_default() += number;
        }
        for (code, problem) in other.problems {
            match self.problems.get_mut(code) {
                Some(known) => {
                    known.count += problem.count;
                    known.files += problem.files;
                }
                None => drop(self.problems.insert(code, problem)),
            }
        }
    }

    fn print(&self, name: &str, out: &mut dyn Write) -> io::Result<()> {
        let files = count(self.files, "file");
        let pages = count(self.pages, "page");
        let marks = count(self.marks.values().sum::<u64>(), "mark");
        let Self { failed, ignored, excluded, .. } = *self;
        write!(
            out,
            "{name}: {files}, {pages}, {marks}; {failed} unreadable, {ignored} of other kinds ignored"
        )?;
        if excluded > 0 {
            write!(out, ", {excluded} excluded")?;
        }
        writeln!(out)?;
        if ignored > 0 {
            writeln!(out, "other files: {}", plain(by_count(&self.other_files)))?;
        }
        if self.restricted > 0 {
            let marks = count(self.restricted, "restricted mark");
            writeln!(out, "{marks}, which only some people could see; decide on --restricted")?;
        }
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
