//! Finds the documents of a tree, their marks and their outputs' names. Nothing is written, and no page is read.
//!
//! The steps are: list every file; put together the documents that a manifest, an export or `--join` describes; match
//! the remaining marks by name; hold back what a stray redaction may belong to; and name the outputs.

mod beside;
mod content;
mod draft;
mod export;
mod globs;
mod join;
mod listing;
mod lookup;
mod manifest;
mod matching;
mod names;
mod outputs;
mod settle;
mod share;
mod strays;

use std::fs;
use std::path::{Path, PathBuf};

use annokit::{Diagnostic, Error, OpenOptions, OutputFormat, Result};

pub(crate) use self::beside::beside;
use self::content::Content;
use self::draft::{Draft, Drafts, Origin};
pub(crate) use self::globs::{Exclusion, MarksPattern};
use self::listing::Listing;
pub(crate) use self::share::Share;
use super::task::{Role, Survey, Task};
use super::{run_tasks, spell};
use crate::args::Reading;
use crate::finding::{Finding, Join};
use crate::{Failure, input};

/// Which tree to plan, and how.
#[derive(Clone)]
pub(crate) struct Request<'a> {
    root: &'a Path,
    pub(crate) finding: &'a Finding,
    pub(crate) options: OpenOptions,
    jobs: usize,
    /// Trees of marks that mirror the input.
    pub(crate) mark_roots: &'a [PathBuf],
    /// With a format, each task gets the name of its output.
    pub(crate) format: Option<OutputFormat>,
    /// Whether a cover counts as a redaction.
    pub(crate) redact: bool,
    /// Whether `--all` may copy marks that are put on no page, which may be restricted.
    pub(crate) copies_marks: bool,
    /// The real paths of what the run itself reads or writes, which are no part of the tree.
    own_files: Vec<PathBuf>,
}

pub(crate) struct Plan {
    /// In the order of the manifest, and then of the tree.
    pub(crate) tasks: Vec<Task>,
    /// What concerns the run as a whole.
    pub(crate) warnings: Vec<Diagnostic>,
}

/// The folder to walk, if `input` is a folder or an export's manifest.
pub(crate) fn root_of(input: &Path) -> Option<&Path> {
    if input::is_folder(input) {
        return Some(input);
    }
    let may_be_manifest = names::extension(input.as_os_str()) == "xml" && input.is_file();
    let is_manifest =
        may_be_manifest && export::is_manifest(&Content::of(input, &OpenOptions::default()));
    input.parent().filter(|_| is_manifest).map(listing::openable)
}

impl<'a> Request<'a> {
    pub(crate) fn new(root: &'a Path, finding: &'a Finding, reading: &Reading) -> Self {
        let mut request = Self {
            root,
            finding,
            options: reading.options(),
            jobs: reading.jobs(),
            mark_roots: &[],
            format: None,
            redact: false,
            copies_marks: true,
            own_files: Vec::new(),
        };
        request.leave_out(&finding.manifest);
        request
    }

    /// Keeps the output, the report and the like out of the tree, if they exist.
    pub(crate) fn leave_out(&mut self, paths: impl IntoIterator<Item = impl AsRef<Path>>) {
        self.own_files.extend(paths.into_iter().flat_map(fs::canonicalize));
    }

    /// Plans the whole tree, or one `share` of it. A task is the same either way.
    pub(crate) fn plan(&self, mut share: Option<Share>) -> Result<Plan, Failure> {
        if let Some(file) = self.mark_roots.iter().find(|path| !path.is_dir()) {
            let fault = format!("for a folder, --marks takes a folder; {} is none", file.display());
            return Err(Failure::Usage(fault));
        }
        let listing = self.list(share.as_ref())?;
        let mut drafts = Drafts::new(&listing);
        let mut warnings = Vec::new();
        let mut broken_exports = Vec::new();
        match &self.finding.manifest {
            Some(path) => warnings.extend(manifest::read(&mut drafts, self, path)?),
            None => {
                warnings.extend(export::warn_if_within(self.root));
                broken_exports = export::read_all(&mut drafts, self)?;
            }
        }
        if let Some(how) = self.finding.join {
            join::join(&mut drafts, how);
        }
        gather_marks(&mut drafts, self)?;
        settle::choose_documents(&mut drafts, self);
        settle::lose_marks(&mut drafts, self)?;
        settle::hold_back_exports(&mut drafts, &broken_exports, self.finding.all);
        if self.finding.all {
            settle::warn_of_copies(&mut drafts, self);
        }
        // Sorted before they are named, so that of two rivals the same one always comes first.
        let order = |draft: &Draft| match draft.origin {
            Origin::Manifest => None,
            _ => Some(draft.parts.first().copied().unwrap_or(usize::MAX)),
        };
        drafts.all.sort_by_cached_key(order);
        if let Some(format) = self.format {
            outputs::assign(&mut drafts, format, |draft| self.copies(&listing, draft));
        }

        let mut tasks = Vec::new();
        let mut drafts = drafts.all;
        if let Some(share) = &mut share {
            share.widen_to_mark_folders(&listing);
            tasks = share.unknown(&listing, &drafts, self);
            let others: Vec<_> =
                drafts.extract_if(.., |draft| !share.has(&listing, draft)).collect();
            if let count @ 1.. = share.count_parts(&listing, &others) {
                let message = format!(
                    "{count} of the listed files are later parts; a document goes with the list that has its first file"
                );
                warnings.push(Diagnostic::note("parts-elsewhere", message));
            }
        }
        tasks.extend(drafts.into_iter().map(|draft| draft.into_task(&listing)));
        Ok(Plan { tasks, warnings })
    }

    /// A share needs only the folders near its files, unless documents or their marks may span folders.
    fn list(&self, share: Option<&Share>) -> Result<Listing> {
        let finding = self.finding;
        let may_span_folders = finding.manifest.is_some()
            || finding.join == Some(Join::Folder)
            || !finding.marks_pattern.is_empty();
        if let Some(share) = share.filter(|_| !may_span_folders) {
            let near = Listing::new(self, &|path, is_folder| !is_folder || share.is_near(path))?;
            if !near.files.iter().any(|file| matches!(file.content, Content::Export(_))) {
                return Ok(near);
            }
        }
        Listing::new(self, &|_, _| true)
    }

    /// Whether `--all` puts this draft's file in the output as it is.
    fn copies(&self, listing: &Listing, draft: &Draft) -> bool {
        let &[id] = &draft.parts[..] else { return false };
        let is_a_file =
            !matches!(listing.files[id].content, Content::PassedOver(_) | Content::MarkFolder);
        let is_wanted = match draft.task.role {
            Role::Other { .. } => true,
            Role::Marks => self.copies_marks,
            _ => false,
        };
        self.finding.all && is_wanted && is_a_file && !listing.folder_of(id).is_among_marks
    }

    fn may_hold_redaction(&self, marks: &Path) -> bool {
        Survey::of(marks, &self.options, self.redact).may_hold_redaction
    }

    /// Does `work` on each item, on several threads if there are enough to repay them.
    fn map<T: Sync, R: Send>(&self, items: &[T], work: impl Fn(&T) -> R + Sync) -> Result<Vec<R>> {
        const FEWEST_FOR_THREADS: usize = 100;
        if items.len() < FEWEST_FOR_THREADS {
            return Ok(items.iter().map(work).collect());
        }
        let mut results = Vec::with_capacity(items.len());
        run_tasks(items, self.jobs, work, |result, _| {
            results.push(result);
            Ok(())
        })
        .map_err(|error| Error::from(error).in_file(spell(self.root)))?;
        Ok(results)
    }
}

/// Gives every free file a draft, or a place among another's marks.
fn gather_marks(drafts: &mut Drafts<'_>, request: &Request<'_>) -> Result<()> {
    let listing = drafts.listing;
    for id in drafts.free_files() {
        // What is not surely something else may yet turn out to be marks, damaged or oddly named.
        let file = &listing.files[id];
        let is_undecided = file.content.is_doubtful() && !names::suggests_page(&file.name);
        if !is_undecided && !draft::may_be_marks(listing, id) {
            drafts.add(Draft::of_file(listing, id));
        }
    }
    let owners = matching::owners(drafts);
    let finding = request.finding;
    let contested = matching::attach_marks(drafts, &owners, &finding.marks_pattern, finding.all);
    for id in drafts.free_files() {
        let mut draft = Draft::of_file(listing, id);
        if contested.contains_key(&id) {
            draft.task.role = Role::Marks;
        }
        drafts.add(draft);
    }
    strays::hold_back(drafts, &owners, &contested, request)?;
    strays::hold_back_for_unlisted(drafts);
    Ok(())
}
