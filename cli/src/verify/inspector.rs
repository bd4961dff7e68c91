//! Verifies one of a run's documents or files.

use std::ops::ControlFlow;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::sync::{Arc, mpsc};
use std::thread;
use std::time::Duration;

use annokit::{ConvertOptions, Diagnostic, Document, OpenOptions, OutputFormat, Verification};
use indicatif::{ProgressBar, ProgressStyle};

use super::entry::{Entry, HashedFile, Status, Subject};
use super::review::Site;
use crate::archive::{Role, Task, digest, spell};
use crate::args::Convert;
use crate::{convert, terminal};

pub(super) struct Inspector {
    /// OUTPUT.
    pub(super) folder: PathBuf,
    /// The folder of the inputs, in a folder run.
    pub(super) root: Option<PathBuf>,
    pub(super) format: OutputFormat,
    pub(super) reading: OpenOptions,
    pub(super) options: ConvertOptions,
    /// Whether files are hashed, which only the audit record needs.
    pub(super) hashes: bool,
    pub(super) time_limit: Option<Duration>,
    pub(super) site: Option<Site>,
}

impl Inspector {
    /// The one document that the arguments name.
    pub(super) fn single(&self, args: &Convert, is_sampled: bool) -> Entry {
        let mut entry = Entry::new(0, args.input(), None, Subject::Document);
        self.name_files(&mut entry, args.inputs(), args.marks.iter(), Some(args.output()));
        match convert::open(args) {
            Ok((document, warnings)) => {
                // Marks that were passed over may be redactions, and in any case have not come over.
                warnings
                    .into_iter()
                    .filter(terminal::is_warning)
                    .for_each(|warning| entry.differ(warning));
                let progress = page_progress();
                let bar = progress.clone();
                let options = self.options.clone().on_progress(move |done, total| {
                    bar.set_length(total.into());
                    bar.set_position(done.into());
                    ControlFlow::Continue(())
                });
                self.compare(&document, args.output(), &options, is_sampled, &mut entry);
                progress.finish_and_clear();
            }
            Err(error) => entry.differ(error.into_warning("source-unreadable")),
        }
        entry.concluded()
    }

    /// Like [`task`](Self::task), but gives up on a document that takes too long, and leaves its thread to itself.
    pub(super) fn in_time(self: &Arc<Self>, index: usize, task: &Task, is_sampled: bool) -> Entry {
        let Some(limit) = task.time_limit(self.time_limit) else {
            return self.task(index, task, is_sampled);
        };
        let (sender, receiver) = mpsc::channel();
        let inspector = Arc::clone(self);
        let copy = task.clone();
        let work = move || drop(sender.send(inspector.task(index, &copy, is_sampled)));
        if thread::Builder::new().spawn(work).is_err() {
            return self.task(index, task, is_sampled);
        }
        receiver.recv_timeout(limit).unwrap_or_else(|_| {
            let seconds = limit.as_secs();
            self.given_up(
                index,
                task,
                format!("it was given up after {seconds} s; --time-limit allows it longer"),
            )
        })
    }

    fn task(&self, index: usize, task: &Task, is_sampled: bool) -> Entry {
        // A fault of ours must cost one document, not a night's run.
        let attempt = catch_unwind(AssertUnwindSafe(|| self.attempt(index, task, is_sampled)));
        attempt.unwrap_or_else(|_| {
            self.given_up(index, task, "annokit failed on this file; please report it".into())
        })
    }

    fn given_up(&self, index: usize, task: &Task, why: String) -> Entry {
        let mut entry = self.begin(index, task);
        entry.found.unchecked.push(Diagnostic::warning("file-unchecked", why));
        entry.concluded()
    }

    fn begin(&self, index: usize, task: &Task) -> Entry {
        let subject = match task.role {
            Role::Document | Role::Failed(_) => Subject::Document,
            Role::Marks | Role::ForeignMarks(_) => Subject::Marks,
            _ if task.output.is_some() => Subject::Copy,
            _ => Subject::Other,
        };
        let mut entry = Entry::new(index, &task.path, self.root.as_deref(), subject);
        let output = task.output.as_ref().map(|output| self.folder.join(output));
        self.name_files(
            &mut entry,
            &task.parts,
            task.marks.iter().map(|it| &it.path),
            output.as_deref(),
        );
        entry
    }

    fn attempt(&self, index: usize, task: &Task, is_sampled: bool) -> Entry {
        let mut entry = self.begin(index, task);
        let output = task.output.as_ref().map(|output| self.folder.join(output));
        entry
            .found
            .warnings
            .extend(task.warnings.iter().filter(|it| terminal::is_warning(it)).cloned());
        if let Some(doubt) = &task.doubt {
            entry.differ(doubt.clone());
            entry.exhibit.withhold();
            if let Some(path) = &entry.output_path {
                let message =
                    format!("it should have no output, and {} may lack a redaction", spell(path));
                entry.differ(Diagnostic::error("output-outdated", message));
            }
            return entry.concluded();
        }
        if entry.subject == Subject::Marks {
            let message = "these marks match no document, so they are on no output";
            // The plan's warning says which name or pattern would have matched.
            let mut warned =
                entry.found.warnings.extract_if(.., |it| it.code() == "marks-unmatched");
            let difference = warned.next().unwrap_or(Diagnostic::error("marks-unmatched", message));
            drop(warned);
            entry.differ(difference);
        } else if task.marks_lost > 0 {
            let message = format!("{} of its marks can be put on no output", task.marks_lost);
            entry.differ(Diagnostic::error("mark-missing", message));
        }
        match (&task.role, output) {
            (Role::Failed(error), _) => {
                entry.differ(error.clone().into_warning("source-unreadable"))
            }
            (Role::Document, None) => {
                entry.differ(Diagnostic::error("output-missing", "it has no output"))
            }
            (Role::Document, Some(output)) => match task.open(&self.reading) {
                Ok(document) => {
                    self.compare(&document, &output, &self.options, is_sampled, &mut entry)
                }
                Err(error) => entry.differ(error.into_warning("source-unreadable")),
            },
            (Role::Excluded, _) => entry.status = Status::Excluded,
            (_, Some(copy)) => compare_copy(&task.path, &copy, &mut entry),
            (_, None) => entry.status = Status::Ignored,
        }
        entry.concluded()
    }

    fn compare(
        &self,
        document: &Document,
        output: &Path,
        options: &ConvertOptions,
        is_sampled: bool,
        entry: &mut Entry,
    ) {
        // The library does not know of marks that never reached the document.
        let lacks_marks = !entry.found.differences.is_empty();
        let wants_pictures = |found: &Verification| {
            self.site.is_some() && !lacks_marks && (is_sampled || !found.passed())
        };
        let (mut found, exhibit) =
            match document.verify_and_exhibit(output, self.format, options, wants_pictures) {
                Ok(verified) => verified,
                Err(error) => {
                    return entry.found.unchecked.push(error.into_warning("file-unchecked"));
                }
            };
        if options.strict && found.warnings.is_empty() && !entry.found.warnings.is_empty() {
            let message = "the document has a warning, which is an error under --strict";
            entry.differ(Diagnostic::error("warning-under-strict", message));
        }
        found.differences.splice(0..0, entry.found.differences.drain(..));
        found.warnings.splice(0..0, entry.found.warnings.drain(..));
        entry.found = found;
        let Some(site) = &self.site else { return };
        entry.exhibit = exhibit;
        if lacks_marks {
            entry.exhibit.withhold();
        }
        if let Err(error) = site.store_pictures(entry.index, &mut entry.exhibit.pictures) {
            entry.exhibit.pictures.clear();
            entry.found.warnings.push(error.into_warning("review-picture-missing"));
        }
    }

    pub(super) fn name_files<'a>(
        &self,
        entry: &mut Entry,
        sources: &[PathBuf],
        marks: impl Iterator<Item = &'a PathBuf>,
        output: Option<&Path>,
    ) {
        entry.output_path = output.filter(|path| path.is_file()).map(Path::to_owned);
        if !self.hashes {
            return;
        }
        let hashed = |path: &Path| {
            // Reading a pipe or a device might never end.
            let is_readable = path.is_file() || path.is_dir();
            let sha256 = is_readable.then(|| digest::of_file_or_folder(path).ok()).flatten();
            HashedFile { path: spell(path), sha256 }
        };
        entry.sources = sources.iter().map(|path| hashed(path)).collect();
        entry.mark_files = marks.map(|path| hashed(path)).collect();
        entry.output = entry.output_path.as_deref().map(hashed);
    }
}

/// It shows only on a terminal.
fn page_progress() -> ProgressBar {
    let style =
        ProgressStyle::with_template("{wide_bar} {human_pos}/{human_len} pages, {eta} left");
    ProgressBar::no_length().with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
}

fn compare_copy(original: &Path, copy: &Path, entry: &mut Entry) {
    if entry.output_path.is_none() {
        return entry.differ(Diagnostic::error("output-missing", "the file has no copy"));
    }
    match (digest::of_file(original), digest::of_file(copy)) {
        (Ok(one), Ok(other)) if one == other => {}
        (Ok(_), Ok(_)) => {
            entry.differ(Diagnostic::error("copy-differs", "the copy is not the same as the file"))
        }
        (Err(error), _) => entry.differ(Diagnostic::error("source-unreadable", error.to_string())),
        (_, Err(error)) => entry.differ(Diagnostic::error("output-unreadable", error.to_string())),
    }
}
