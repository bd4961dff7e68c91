//! Once marks have found their documents: which drafts are converted, and what is lost with the others.

use std::collections::HashMap;

use annokit::{Diagnostic, Error, Format, OutputFormat, Result};

use super::Request;
use super::content::Content;
use super::draft::{self, Draft, Drafts, Origin};
use super::export::Broken;
use super::listing::Listing;
use super::names::{self, fold};
use crate::archive::spell;
use crate::archive::task::{REDACTION_IN_DOUBT, Role, Survey};

/// Takes from the documents those that this run does not convert.
pub(super) fn choose_documents(drafts: &mut Drafts<'_>, request: &Request<'_>) {
    let listing = drafts.listing;
    for draft in drafts.all.iter_mut().filter(|draft| draft.is_document()) {
        if let Some(role) = other_role(listing, draft, request) {
            draft.task.role = role;
        }
        if draft.is_document() {
            check_start(listing, draft, request);
            check_marks_are_ours(listing, draft);
        }
    }
}

fn other_role(listing: &Listing, draft: &mut Draft, request: &Request<'_>) -> Option<Role> {
    let is_excluded = |id: &&usize| matches!(listing.files[**id].content, Content::Excluded);
    if draft.parts.iter().all(|id| is_excluded(&id)) {
        return Some(Role::Excluded);
    }
    if let Some(&id) = draft.parts.iter().find(is_excluded) {
        let fault = "this part is excluded, and the rest of its document is not";
        return Some(Role::Failed(
            Error::invalid_argument(fault).in_file(spell(&listing.path(id))),
        ));
    }
    let &[id] = &draft.parts[..] else { return None };
    let content = &listing.files[id].content;
    let set_aside = |reason: &str| Some(draft::other(listing, id, reason));
    let finding = request.finding;

    if let (Content::Known(found), Some(wanted)) = (content, request.format)
        && (*found == Format::X3d) != (wanted.is_scene() || wanted == OutputFormat::Csv)
    {
        return set_aside(&format!("{found} does not convert to {wanted}"));
    }
    let is_plainly_other = matches!(content, Content::Other(_) | Content::Unknown)
        && !names::suggests_page(&listing.files[id].name);
    if finding.all {
        let is_copied = draft.origin == Origin::Manifest && is_plainly_other;
        return if is_copied { set_aside("this document has no pages") } else { None };
    }
    // In an export every file is a document, but a PDF that has no marks has nothing to gain.
    let stands_alone =
        draft.origin == Origin::File || (draft.origin == Origin::Export && content.is_pdf());
    let has_marks =
        !draft.marks.is_empty() || draft.task.marks_lost > 0 || draft.task.doubt.is_some();
    if content.is_optional() && stands_alone && !has_marks && finding.manifest.is_none() {
        return set_aside("it has no marks beside it; --all converts it");
    }
    if finding.manifest.is_some() && draft.origin == Origin::File {
        let message = "the manifest does not name this file; --all converts it all the same";
        draft.task.warnings.push(Diagnostic::warning("file-unlisted", message));
        return set_aside("it is not in the manifest");
    }
    None
}

/// Files that are numbered from 2 or more may lack their first, or may go on from another document's last.
fn check_start(listing: &Listing, draft: &mut Draft, request: &Request<'_>) {
    let Some(first) = draft.late_start else { return };
    let finding = format!("the files are numbered from {first}, so earlier pages may be missing");
    let mut counted_from_start = draft.marks.iter().filter(|marks| marks.part.is_none());
    if counted_from_start.any(|marks| request.may_hold_redaction(&listing.path(marks.file))) {
        let message = format!(
            "a redaction's page is in doubt: {finding}; if none is, list the files with --manifest"
        );
        draft.task.doubt = Some(Diagnostic::error(REDACTION_IN_DOUBT, message));
    } else {
        draft.task.warnings.push(Diagnostic::warning("parts-start-late", finding));
    }
}

/// A manifest or an export may give a document marks that we cannot read.
fn check_marks_are_ours(listing: &Listing, draft: &mut Draft) {
    for marks in &draft.marks {
        let Content::ForeignMarks(format) = listing.files[marks.file].content else { continue };
        let message = format!(
            "it has {format} marks, which annokit cannot read and which may hold a redaction, in {}; \
             to go on without them, use --exclude",
            spell(&listing.path(marks.file))
        );
        draft.task.doubt = Some(Diagnostic::error(REDACTION_IN_DOUBT, message));
    }
}

/// Counts the marks on files that are not converted, and keeps such a file from being copied with a redaction undone.
pub(super) fn lose_marks(drafts: &mut Drafts<'_>, request: &Request<'_>) -> Result<()> {
    let listing = drafts.listing;
    let is_set_aside = |draft: &&mut Draft| matches!(draft.task.role, Role::Other { .. });
    let mut marked: Vec<_> =
        drafts.all.iter_mut().filter(is_set_aside).filter(|it| !it.marks.is_empty()).collect();
    let surveys = request.map(&marked, |draft| {
        let paths = draft.marks.iter().map(|marks| listing.path(marks.file));
        paths.map(|path| Survey::of(&path, &request.options, request.redact)).sum::<Survey>()
    })?;
    for (draft, survey) in marked.iter_mut().zip(surveys) {
        draft.task.marks_lost += survey.marks;
        let message = "its marks are lost, because it is not converted";
        draft.task.warnings.push(Diagnostic::warning("marks-not-applied", message));
        // A file that a manifest leaves out is not in the output in any form.
        let is_withheld = draft.origin == Origin::File && !request.finding.all;
        if survey.may_hold_redaction && !is_withheld {
            let message = "it has a redaction that annokit cannot apply; redact it with another program, \
                or leave it out with --exclude";
            draft.task.doubt = Some(Diagnostic::error(REDACTION_IN_DOUBT, message));
        }
    }
    // The files of one exported document stand or fall together.
    let id_of = |draft: &Draft| draft.task.description.as_ref()?.id.clone();
    let doubts: HashMap<_, _> =
        marked.iter().filter_map(|draft| id_of(draft).zip(draft.task.doubt.clone())).collect();
    if !doubts.is_empty() {
        for draft in drafts.all.iter_mut().filter(|draft| draft.origin == Origin::Export) {
            if let Some(doubt) = id_of(draft).and_then(|id| doubts.get(&id)) {
                draft.task.doubt = Some(doubt.clone());
            }
        }
    }
    Ok(())
}

/// Holds back all that a broken export would put in the output.
pub(super) fn hold_back_exports(drafts: &mut Drafts<'_>, broken: &[Broken], all: bool) {
    for Broken { place, doubt } in broken {
        for draft in drafts.all.iter_mut().filter(|draft| draft.place.starts_with(place)) {
            if draft.is_document() || (all && matches!(draft.task.role, Role::Other { .. })) {
                draft.task.doubt = Some(doubt.clone());
            }
        }
    }
}

/// `scan.txt` beside `scan.tif` is often its text, from which no redaction takes a word.
pub(super) fn warn_of_copies(drafts: &mut Drafts<'_>, request: &Request<'_>) {
    let listing = drafts.listing;
    let key = |draft: &Draft| (draft.place.clone(), fold(names::stem(&draft.name)));
    let is_marked = |draft: &&Draft| draft.is_document() && !draft.marks.is_empty();
    let marks: HashMap<_, _> = drafts
        .all
        .iter()
        .filter(is_marked)
        .map(|draft| (key(draft), draft.marks.clone()))
        .collect();
    for draft in drafts.all.iter_mut().filter(|it| matches!(it.task.role, Role::Other { .. })) {
        let mut of_namesake = marks.get(&key(draft)).into_iter().flatten();
        if of_namesake.any(|marks| request.may_hold_redaction(&listing.path(marks.file))) {
            let message = "this file is copied as it is, and may quote what is redacted in the document of its name";
            draft.task.warnings.push(Diagnostic::warning("copy-not-redacted", message));
        }
    }
}
