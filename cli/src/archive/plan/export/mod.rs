//! FileNet Enterprise Manager's exports, in which each version of a document has its own files and marks.

mod store;

use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};

use annokit::p8_anno::export::{Content as Element, FileKind, Manifest};
use annokit::p8_anno::{self, AccessList};
use annokit::{Diagnostic, Error, Result};

use self::store::{Annotation, Store, Target};
use super::Request;
use super::content::Content;
use super::draft::{self, Attached, Draft, Drafts, Origin, may_be_marks};
use super::listing::{FileId, Listing, openable};
use super::lookup::Lookup;
use super::names;
use crate::archive::task::{REDACTION_IN_DOUBT, Role};
use crate::archive::{at, spell};

/// An export that is not whole, so that nothing in its folder is known to be free of redactions.
pub(super) struct Broken {
    pub(super) place: PathBuf,
    pub(super) doubt: Diagnostic,
}

pub(super) fn is_manifest(content: &Content) -> bool {
    matches!(content, Content::Export(FileKind::Manifest))
}

fn is_named_as_manifest(name: &OsStr) -> bool {
    names::fold(name).ends_with("_ceexport_manifest.xml")
}

/// The warning for a run on an export's content folder, or on a file in it, which cannot see the export's marks.
pub(super) fn warn_if_within(folder: &Path) -> Option<Diagnostic> {
    let real = fs::canonicalize(openable(folder)).ok()?;
    let above = real
        .parent()
        .filter(|_| real.file_name().is_some_and(|it| names::fold(it) == "content"))?;
    let manifest =
        fs::read_dir(above).ok()?.flatten().find(|it| is_named_as_manifest(&it.file_name()))?;
    let message = "the input is part of this export, whose marks were not applied; give the export's folder as the input";
    Some(Diagnostic::warning("export-not-read", message).in_file(spell(&manifest.path())))
}

/// Adds the documents of every export in the input.
pub(super) fn read_all(drafts: &mut Drafts<'_>, request: &Request<'_>) -> Result<Vec<Broken>> {
    let listing = drafts.listing;
    let mut manifests = Vec::new();
    for id in listing.by_input_folder().flat_map(|(_, files)| files) {
        let file = &listing.files[id];
        if matches!(file.content, Content::Export(FileKind::DeploymentManager)) {
            let message = "this is an export by FileNet Deployment Manager, which annokit does not read; \
                list its documents, files and marks with --manifest";
            return Err(Error::unsupported(message).in_file(spell(&listing.path(id))));
        }
        let is_named_so = is_named_as_manifest(&file.name);
        if is_manifest(&file.content) || (is_named_so && file.content.is_doubtful()) {
            manifests.push(id);
        }
    }
    if manifests.is_empty() {
        return Ok(Vec::new());
    }
    let lookup = Lookup::new(listing, request.root);
    let mut broken = Vec::new();
    for manifest in manifests {
        if let Err(error) = read(drafts, &lookup, manifest, request) {
            let message = format!(
                "its export cannot be read whole, so a redaction may be missing; export it again ({error})"
            );
            let doubt = Diagnostic::error(REDACTION_IN_DOUBT, message);
            broken.push(Broken { place: listing.folder_of(manifest).place.clone(), doubt });
            let mut draft = Draft::of_file(listing, manifest);
            draft.fail(error);
            drafts.add(draft);
        }
    }
    Ok(broken)
}

fn read(
    drafts: &mut Drafts<'_>,
    lookup: &Lookup<'_>,
    manifest_id: FileId,
    request: &Request<'_>,
) -> Result<()> {
    let listing = drafts.listing;
    let path = listing.path(manifest_id);
    let file = fs::File::open(&path).map_err(at(&path))?;
    let manifest = Manifest::read(file, request.options.limits)
        .map_err(|error| error.in_file(spell(&path)))?;
    let place = &listing.folder_of(manifest_id).place;

    let mut own = Draft::of_file(listing, manifest_id);
    let mut store = Store::default();
    for name in &manifest.group_files {
        let found = lookup.file(&place.join(name));
        // However it is damaged, it is known to be no stray file of marks.
        if let Some(id) = found.ok().filter(|&id| drafts.is_free(id) && may_be_marks(listing, id)) {
            let mut damaged = Draft::of_file(listing, id);
            damaged.task.role = draft::other(listing, id, "this is a damaged part of an export");
            drafts.add(damaged);
        }
        let found =
            found.map_err(|why| Error::malformed(why).in_file(spell(&path.with_file_name(name))));
        match found.and_then(|id| store.read(&listing.path(id), request.options.limits)) {
            Ok(()) => {}
            Err(error) if may_hold_documents_or_marks(name) => return Err(error),
            Err(error) => own.task.warnings.push(error.into_warning("export-group-unreadable")),
        }
    }
    drafts.add(own);

    let content_folder = place.join(manifest.content_folder.as_deref().unwrap_or("content"));
    let export = Export { listing, lookup, request, manifest_id, content_folder };
    for target in store.into_targets() {
        export.add(target, drafts);
    }
    Ok(())
}

/// Groups 1, 2, 4, 6 and 7 hold classes, folders, filing and custom objects. A page needs none of them.
fn may_hold_documents_or_marks(group_file: &str) -> bool {
    let name = group_file.to_ascii_lowercase();
    !["1", "2", "4", "6", "7"].iter().any(|group| name.contains(&format!("_group{group}_")))
}

struct Export<'a> {
    listing: &'a Listing,
    lookup: &'a Lookup<'a>,
    request: &'a Request<'a>,
    manifest_id: FileId,
    content_folder: PathBuf,
}

impl Export<'_> {
    fn add(&self, target: Target, drafts: &mut Drafts<'_>) {
        let Target { description, content, access, annotations } = target;
        // An object with no file is called by its place in the export.
        let mut path = self.listing.path(self.manifest_id).into_os_string();
        path.push(format!("#{}", description.id.as_deref().unwrap_or_default()));
        let place = self.listing.folder_of(self.manifest_id).place.clone();
        let mut draft = Draft::new(Origin::Export, place, "".into(), path.into());
        draft.task.description = Some(description.into());

        for element in &content {
            match self.find(element) {
                Ok(id) => draft.parts.push(id),
                Err(why) => draft.fail(Error::malformed(format!("a part is missing: {why}"))),
            }
        }
        if let Some(&first) = draft.parts.first() {
            draft.task.path = self.listing.path(first);
            draft.place.clone_from(&self.listing.folder_of(first).place);
            draft.name.clone_from(&self.listing.files[first].name);
        }
        for annotation in &annotations {
            self.annotate(&mut draft, annotation, access.as_deref(), drafts);
        }
        if draft.is_document() && !draft.parts.iter().any(|&id| self.may_have_pages(id)) {
            self.set_aside(&mut draft, drafts);
        }
        drafts.add(draft);
    }

    fn may_have_pages(&self, id: FileId) -> bool {
        let file = &self.listing.files[id];
        file.content.has_pages()
            || matches!(file.content, Content::Excluded | Content::Unreadable(_))
            || names::is_expected(&file.name)
    }

    /// Makes each file of a document without pages a file of another kind. The marks stay with the first.
    fn set_aside(&self, draft: &mut Draft, drafts: &mut Drafts<'_>) {
        let Some(&first) = draft.parts.first() else {
            let reason = "this object has no file in the export".into();
            draft.task.role = Role::Other { kind: "without content".into(), reason };
            return;
        };
        let alone = |id| {
            let mut file = Draft::of_file(self.listing, id);
            if !matches!(file.task.role, Role::Other { .. }) {
                file.task.role = draft::other(self.listing, id, "this document has no pages");
            }
            file.origin = Origin::Export;
            file
        };
        let mut own = alone(first);
        draft.task.role = own.task.role;
        draft.task.warnings.append(&mut own.task.warnings);
        for id in draft.parts.split_off(1) {
            let mut later = alone(id);
            later.task.description.clone_from(&draft.task.description);
            drafts.add(later);
        }
    }

    fn annotate(
        &self,
        draft: &mut Draft,
        annotation: &Annotation,
        readers: Option<&AccessList>,
        drafts: &mut Drafts<'_>,
    ) {
        let restricted = annotation.access.as_deref().map(|own| match readers {
            Some(readers) => own.is_narrower_than(readers),
            None => own.is_restricted(),
        });
        if annotation.content.is_empty() {
            lose(draft, annotation, "it has no content");
        }
        for element in &annotation.content {
            match self.find(element) {
                Ok(id) if matches!(self.listing.files[id].content, Content::Excluded) => {}
                Ok(id) if may_be_marks(self.listing, id) => {
                    draft.marks.push(Attached { file: id, part: None, restricted });
                    self.check_part(draft, annotation, id);
                }
                Ok(id) => {
                    let name = spell(Path::new(&self.listing.files[id].name));
                    lose(
                        draft,
                        annotation,
                        &format!("its content, {name}, holds no marks that annokit knows"),
                    );
                    // `--all` would otherwise copy what `--restricted` keeps out.
                    if restricted == Some(true) && !self.request.copies_marks {
                        let mut withheld = Draft::of_file(self.listing, id);
                        withheld.task.role = Role::Excluded;
                        drafts.add(withheld);
                    }
                }
                Err(why) => {
                    draft.task.marks_lost += 1;
                    let message = format!(
                        "an annotation is missing, and may be a redaction; export it again ({why})"
                    );
                    draft.task.doubt = Some(Diagnostic::error(REDACTION_IN_DOUBT, message));
                }
            }
        }
    }

    /// The server keeps a part's number of its own, and never holds it against the one in the annotation's XML.
    fn check_part(&self, draft: &mut Draft, annotation: &Annotation, id: FileId) {
        // The server counts from 0, which is also what it stores when it is told nothing.
        let Some(index) = annotation.part_index.filter(|&index| index > 0) else { return };
        if draft.parts.len() < 2 {
            return;
        }
        let path = self.listing.path(id);
        let Some(marks) = self.read_p8(&path) else { return };
        let part = index.saturating_add(1);
        for mark in marks.annotations().filter(|mark| mark.page.element != part) {
            let conflict = format!(
                "the export puts {} on part {part}, and its own XML on part {}",
                spell(&path),
                mark.page.element
            );
            if self.request.may_hold_redaction(&path) {
                let message =
                    format!("a redaction's page is in doubt; correct one number: {conflict}");
                draft.task.doubt = Some(Diagnostic::error(REDACTION_IN_DOUBT, message));
            } else {
                let message = format!("{conflict}, which was followed");
                draft.task.warnings.push(Diagnostic::warning("export-part-conflict", message));
            }
        }
    }

    /// What cannot be read here is reported when the document is opened.
    fn read_p8(&self, path: &Path) -> Option<p8_anno::Document> {
        let mut options = p8_anno::ParseOptions::default();
        options.limits = self.request.options.limits;
        options.limits.check(annokit::Limit::Size, path.metadata().ok()?.len()).ok()?;
        p8_anno::Document::parse_with(&fs::read(path).ok()?, &options).ok()
    }

    fn find(&self, element: &Element) -> Result<FileId, String> {
        let Some(name) = &element.file_name else {
            return Err("its content is a URL, or was not exported as a file".into());
        };
        self.lookup.file(&self.content_folder.join(name)).map_err(|why| format!("{why}: {name}"))
    }
}

fn lose(draft: &mut Draft, annotation: &Annotation, why: &str) {
    let id = annotation.id.map(|id| format!(" {id}")).unwrap_or_default();
    let message = format!("the annotation{id} is lost: {why}");
    draft.task.warnings.push(Diagnostic::warning("annotation-unknown", message));
    draft.task.marks_lost += 1;
}
