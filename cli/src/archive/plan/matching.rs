//! Gives each file of marks to the document whose name it bears.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::path::{Path, PathBuf};

use annokit::Diagnostic;

use super::content::Content;
use super::draft::{Attached, Draft, Drafts, Origin, may_be_marks};
use super::globs::MarksPattern;
use super::listing::{FileId, Listing};
use super::names::{self, fold, fold_path};
use crate::archive::spell;
use crate::archive::task::Role;

/// A name by which marks may call a document, or one part of it.
#[derive(Debug)]
pub(super) struct Owner {
    pub(super) draft: usize,
    /// From 1.
    part: Option<u32>,
    pub(super) place: PathBuf,
    /// Both folded.
    pub(super) stem: String,
    pub(super) name: String,
}

/// Marks that several documents have a claim to, and that none gets.
pub(super) struct Contested {
    /// Indexes of [`owners`].
    pub(super) owners: Vec<usize>,
    pub(super) remedy: &'static str,
}

/// The names of every draft that has pages, or was meant to have.
pub(super) fn owners(drafts: &Drafts<'_>) -> Vec<Owner> {
    let listing = drafts.listing;
    let mut owners = Vec::new();
    for (index, draft) in drafts.all.iter().enumerate() {
        if !may_own_marks(listing, draft) {
            continue;
        }
        if matches!(draft.origin, Origin::Joined | Origin::Manifest) {
            let name = fold(&draft.name);
            let place = draft.place.clone();
            owners.push(Owner { draft: index, part: None, place, stem: name.clone(), name });
        }
        for (&id, number) in draft.parts.iter().zip(1..) {
            let name = &listing.files[id].name;
            owners.push(Owner {
                draft: index,
                part: (draft.parts.len() > 1).then_some(number),
                place: listing.folder_of(id).place.clone(),
                stem: fold(names::stem(name)),
                name: fold(name),
            });
        }
    }
    owners
}

fn may_own_marks(listing: &Listing, draft: &Draft) -> bool {
    if draft.origin != Origin::File {
        return !matches!(draft.task.role, Role::Other { .. });
    }
    let id = draft.parts[0];
    let stands_for_page =
        matches!(draft.task.role, Role::Document | Role::Failed(_) | Role::Excluded)
            && names::suggests_page(&draft.name);
    !listing.folder_of(id).is_among_marks
        && (listing.files[id].content.has_pages() || stands_for_page)
}

/// Attaches each free file that belongs to one document. With `all`, a picture has as good a claim as a TIFF.
pub(super) fn attach_marks(
    drafts: &mut Drafts<'_>,
    owners: &[Owner],
    patterns: &[MarksPattern],
    all: bool,
) -> HashMap<FileId, Contested> {
    let listing = drafts.listing;
    let by_name = Index::new(owners, 0, true);
    let by_pattern: Vec<_> =
        patterns.iter().map(|pattern| Index::new(owners, pattern.levels_up, false)).collect();
    let mut files = drafts.free_files();
    if !patterns.is_empty() {
        // Later marks lie on top, so `scan_2.xml` must come before `scan_10.xml`.
        files.sort_by_cached_key(|&id| {
            (listing.files[id].folder, names::natural_order(&listing.files[id].name))
        });
    }
    let mut contested = HashMap::new();
    for id in files {
        let content = &listing.files[id].content;
        if !content.is_marks() && !content.is_doubtful() {
            continue;
        }
        let mut claims = by_name.usual_owners(listing, id);
        let usual_claims = claims.len();
        for (pattern, index) in patterns.iter().zip(&by_pattern) {
            if may_be_marks(listing, id) || pattern.has_fixed_ending() {
                claims.extend(index.pattern_owners(pattern, &listing.place(id)));
            }
        }
        let is_by_pattern = claims.len() > usual_claims;
        let rank = |claim: &usize| rank(listing, &drafts.all[owners[*claim].draft], all);
        let best = claims.iter().map(rank).min();
        claims.retain(|claim| Some(rank(claim)) == best);

        let claimants: Vec<_> = claims.iter().map(|&claim| &owners[claim]).collect();
        match contest(drafts, &claimants, is_by_pattern) {
            Some(remedy) => drop(contested.insert(id, Contested { owners: claims, remedy })),
            None => attach(drafts, id, &claimants),
        }
    }
    contested
}

/// Of namesakes, those of the lowest rank get the marks: `scan.pdf` beside `scan.tif` is likely a copy of it.
fn rank(listing: &Listing, draft: &Draft, all: bool) -> u8 {
    let content = || &listing.files[draft.parts[0]].content;
    match draft.origin {
        Origin::File if matches!(content(), Content::Excluded) => 3,
        Origin::File if !content().has_pages() => 2,
        Origin::File if content().is_optional() && !all => 1,
        _ => 0,
    }
}

/// What to do, if it would be a guess to give marks to these claimants.
fn contest(drafts: &Drafts<'_>, claimants: &[&Owner], is_by_pattern: bool) -> Option<&'static str> {
    let first = claimants.first()?;
    let names_differ = claimants.iter().any(|it| it.stem != first.stem || it.place != first.place);
    if is_by_pattern && names_differ {
        return Some(
            "its name fits several documents or pages; narrow --marks-pattern, or use --manifest",
        );
    }
    let documents: BTreeSet<_> = claimants.iter().map(|owner| owner.draft).collect();
    if documents.len() < 2 {
        return None;
    }
    let documents = || documents.iter().map(|&index| &drafts.all[index]);
    if documents().any(|draft| draft.origin != Origin::File) {
        return Some("its name fits several documents; say which with --manifest");
    }
    let numbered = documents().filter(|draft| names::has_number_for_extension(&draft.name));
    (numbered.count() > 1).then_some(super::strays::JOIN_NUMBERED)
}

fn attach(drafts: &mut Drafts<'_>, file: FileId, claimants: &[&Owner]) {
    let mut parts: BTreeMap<usize, Option<u32>> = BTreeMap::new();
    for owner in claimants {
        // A name that several parts share, as `scan.001` and `scan.002` do, is the document's.
        let part = parts.entry(owner.draft).or_insert(owner.part);
        if *part != owner.part {
            *part = None;
        }
    }
    let is_shared = parts.len() > 1;
    for (draft, part) in parts {
        drafts.attach(draft, Attached { file, part, restricted: None });
        if is_shared {
            let name = spell(&drafts.listing.path(file));
            let message = format!("the marks in {name} were also put on another file of this name");
            drafts.all[draft].task.warnings.push(Diagnostic::warning("marks-shared", message));
        }
    }
}

/// Owners by the folder that their marks are looked for from, and then by stem.
struct Index<'a> {
    owners: &'a [Owner],
    folders: HashMap<&'a Path, HashMap<&'a str, Vec<usize>>>,
}

impl<'a> Index<'a> {
    fn new(owners: &'a [Owner], levels_up: usize, by_whole_name_too: bool) -> Self {
        let mut folders: HashMap<_, HashMap<_, Vec<_>>> = HashMap::new();
        for (index, owner) in owners.iter().enumerate() {
            let Some(base) = owner.place.ancestors().nth(levels_up) else { continue };
            let names = folders.entry(base).or_default();
            names.entry(&*owner.stem).or_default().push(index);
            if by_whole_name_too && owner.name != owner.stem {
                names.entry(&*owner.name).or_default().push(index);
            }
        }
        Self { owners, folders }
    }

    /// The owners of `NAME.xml`, `NAME.xfdf`, `NAME.annotations/` or a file in that folder.
    fn usual_owners(&self, listing: &Listing, id: FileId) -> Vec<usize> {
        let named = |folder: &Path, name: &str| self.folders.get(folder)?.get(name).cloned();
        let place = &listing.folder_of(id).place;
        let name = fold(&listing.files[id].name);
        let endings = [".xml", ".xfdf", ".annotations"];
        let owner_name = endings.iter().find_map(|ending| name.strip_suffix(ending));
        let beside = owner_name.and_then(|name| named(place, name));
        let of_folder = |folder: &Path| {
            named(folder.parent()?, &names::owner_of_mark_folder(folder.file_name()?)?)
        };
        let above = || place.ancestors().find_map(of_folder).filter(|_| may_be_marks(listing, id));
        beside.or_else(above).unwrap_or_default()
    }

    /// The owners for whom `pattern` gives the file at `place`.
    fn pattern_owners(&self, pattern: &MarksPattern, place: &Path) -> Vec<usize> {
        let mut found = BTreeSet::new();
        for base in place.ancestors().skip(1) {
            let Some(stems) = self.folders.get(base) else { continue };
            let path = fold_path(place.strip_prefix(base).unwrap_or(place));
            // Looking up each piece of the path is quicker than trying each document of a large folder.
            let candidates: Vec<_> = match pattern.names_document() {
                true => path.split('/').flat_map(pieces).filter_map(|it| stems.get(it)).collect(),
                false => stems.values().collect(),
            };
            found.extend(candidates.into_iter().flatten().copied().filter(|&index| {
                let Owner { stem, name, .. } = &self.owners[index];
                pattern.matches(&path, stem, name)
            }));
        }
        found.into_iter().collect()
    }
}

/// Every start of `text`, longest first.
pub(super) fn starts(text: &str) -> impl Iterator<Item = &str> {
    text.char_indices().rev().map(|(at, last)| &text[..at + last.len_utf8()])
}

fn pieces(text: &str) -> impl Iterator<Item = &str> {
    text.char_indices().flat_map(|(at, _)| starts(&text[at..]))
}
