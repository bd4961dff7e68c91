//! Tasks while they are being put together, and which files they have taken.

use std::ffi::OsString;
use std::path::PathBuf;

use annokit::{Diagnostic, Error, Format};

use super::content::Content;
use super::listing::{FileId, Listing};
use super::names;
use crate::archive::task::{MarkFile, Role, Task};

/// What says that these parts are a document.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Origin {
    /// Nothing: it is one file, or a folder of marks.
    File,
    /// `--join`, or several inputs.
    Joined,
    Manifest,
    Export,
}

#[derive(Debug)]
pub(super) struct Draft {
    pub(super) origin: Origin,
    /// Its folder, from the top of the input and of the output.
    pub(super) place: PathBuf,
    /// A file's name, or the name of a document that has no file of that name.
    pub(super) name: OsString,
    pub(super) parts: Vec<FileId>,
    pub(super) marks: Vec<Attached>,
    /// The number of its first page, if the names suggest that earlier ones are missing.
    pub(super) late_start: Option<u64>,
    /// All but its parts and marks, which are spelled out last.
    pub(super) task: Task,
}

/// A file of marks on a [`Draft`]. See [`MarkFile`].
#[derive(Clone, Copy, Debug)]
pub(super) struct Attached {
    pub(super) file: FileId,
    pub(super) part: Option<u32>,
    pub(super) restricted: Option<bool>,
}

impl Attached {
    pub(super) fn to_whole(file: FileId) -> Self {
        Self { file, part: None, restricted: None }
    }
}

impl Draft {
    /// A document that has no parts yet. The report calls it `path`.
    pub(super) fn new(origin: Origin, place: PathBuf, name: OsString, path: PathBuf) -> Self {
        Self {
            origin,
            place,
            name,
            parts: Vec::new(),
            marks: Vec::new(),
            late_start: None,
            task: Task::new(path, Role::Document),
        }
    }

    /// One file, in the role that its content gives it.
    pub(super) fn of_file(listing: &Listing, id: FileId) -> Self {
        let file = &listing.files[id];
        let folder = listing.folder_of(id);
        let mut draft =
            Self::new(Origin::File, folder.place.clone(), file.name.clone(), listing.path(id));
        draft.parts.push(id);
        draft.task.role = role_of(listing, id);
        if matches!(draft.task.role, Role::Other { .. }) {
            draft.task.warnings.extend(blank_file(listing, id));
        }
        draft
    }

    pub(super) fn is_document(&self) -> bool {
        self.task.is_document()
    }

    /// The first reason is the one that is reported.
    pub(super) fn fail(&mut self, error: Error) {
        if !matches!(self.task.role, Role::Failed(_)) {
            self.task.role = Role::Failed(error);
        }
    }

    pub(super) fn into_task(self, listing: &Listing) -> Task {
        let mark_file = |attached: &Attached| MarkFile {
            path: listing.path(attached.file),
            part: attached.part,
            restricted: attached.restricted,
        };
        let mut task = self.task;
        task.parts = self.parts.iter().map(|&id| listing.path(id)).collect();
        task.has_pdf = self.parts.iter().any(|&id| listing.files[id].content.is_pdf());
        task.marks = self.marks.iter().map(mark_file).collect();
        task
    }
}

/// Whether a file holds marks of any kind, or is named as if it did and cannot be told from damaged ones.
pub(super) fn may_be_marks(listing: &Listing, id: FileId) -> bool {
    let file = &listing.files[id];
    let is_named_so =
        names::suggests_marks(&file.name) || names::owner_of_mark_folder(&file.name).is_some();
    file.content.is_marks()
        || matches!(file.content, Content::ForeignMarks(_))
        || (file.content.is_doubtful() && is_named_so)
}

fn role_of(listing: &Listing, id: FileId) -> Role {
    let file = &listing.files[id];
    let is_among_marks = listing.folder_of(id).is_among_marks;
    let is_expected = names::is_expected(&file.name) || names::extension(&file.name) == "xfdf";
    let is_for_macos = file.name.as_encoded_bytes().starts_with(b"._");
    match &file.content {
        Content::Excluded => Role::Excluded,
        Content::ForeignMarks(foreign) => Role::ForeignMarks(*foreign),
        _ if may_be_marks(listing, id) => Role::Marks,
        Content::Unreadable(error) => Role::Failed(error.clone()),
        Content::PassedOver(reason) => other(listing, id, reason),
        _ if is_among_marks => other(listing, id, "it is not a mark file"),
        Content::Known(_) => Role::Document,
        // Opening it will say what is wrong.
        _ if is_expected && !is_for_macos => Role::Document,
        Content::Other(reason) => other(listing, id, reason),
        Content::Export(_) => other(listing, id, "this is the XML of a FileNet export"),
        Content::Empty => other(listing, id, "the file is empty"),
        _ => other(listing, id, "this is no known format"),
    }
}

/// The role of a file that is not converted, for this `reason`.
pub(super) fn other(listing: &Listing, id: FileId, reason: &str) -> Role {
    let file = &listing.files[id];
    let extension = names::extension(&file.name);
    let has_usual_extension =
        (1..=8).contains(&extension.len()) && !names::has_number_for_extension(&file.name);
    let kind = match &file.content {
        Content::Known(format) => Format::name(*format),
        Content::Empty => "empty",
        Content::Zeros => "zeroed",
        Content::PassedOver(_) => "link or device",
        _ if has_usual_extension => &extension,
        _ => "unknown",
    };
    Role::Other { kind: kind.into(), reason: reason.into() }
}

/// A failed copy or a bad disk leaves such files where pages were. An empty lock file or log is worth no word.
fn blank_file(listing: &Listing, id: FileId) -> Option<Diagnostic> {
    let file = &listing.files[id];
    match file.content {
        Content::Empty if names::suggests_page(&file.name) => {
            Some(Diagnostic::warning("file-empty", "the file is empty, and is named like a page"))
        }
        Content::Zeros => {
            let message = "the file begins with nothing but zeros; it may have been a page";
            Some(Diagnostic::warning("file-zeroed", message))
        }
        _ => None,
    }
}

/// All the drafts of a tree. Each file ends in at least one, so that the report accounts for it.
pub(super) struct Drafts<'a> {
    pub(super) listing: &'a Listing,
    pub(super) all: Vec<Draft>,
    is_taken: Vec<bool>,
}

impl<'a> Drafts<'a> {
    pub(super) fn new(listing: &'a Listing) -> Self {
        Self { listing, all: Vec::new(), is_taken: vec![false; listing.files.len()] }
    }

    pub(super) fn add(&mut self, draft: Draft) {
        for file in draft.parts.iter().copied().chain(draft.marks.iter().map(|marks| marks.file)) {
            self.is_taken[file] = true;
        }
        self.all.push(draft);
    }

    pub(super) fn attach(&mut self, draft: usize, marks: Attached) {
        self.is_taken[marks.file] = true;
        self.all[draft].marks.push(marks);
    }

    pub(super) fn is_free(&self, id: FileId) -> bool {
        !self.is_taken[id]
    }

    pub(super) fn free_files(&self) -> Vec<FileId> {
        (0..self.is_taken.len()).filter(|&id| self.is_free(id)).collect()
    }
}
