//! `--join`: documents that are kept as a file for each page.

use std::collections::BTreeMap;
use std::ffi::OsStr;
use std::path::Path;

use annokit::Error;

use super::content::Content;
use super::draft::{Draft, Drafts, Origin, may_be_marks};
use super::listing::{FileId, Folder, Listing};
use super::names::{self, Numbered};
use crate::archive::spell;
use crate::finding::Join;

pub(super) fn join(drafts: &mut Drafts<'_>, how: Join) {
    let listing = drafts.listing;
    for (folder, mut files) in listing.by_input_folder() {
        files.retain(|&id| drafts.is_free(id) && may_be_page(listing, id));
        let documents = match how {
            Join::Folder => Vec::from_iter(join_folder(listing, folder, files)),
            Join::Numbered => join_numbered(listing, folder, files),
        };
        for mut draft in documents {
            check_numbers(listing, &mut draft);
            drafts.add(draft);
        }
    }
}

/// A page that cannot be read is a part all the same. It fails its document, where leaving it out would shorten it.
fn may_be_page(listing: &Listing, id: FileId) -> bool {
    let file = &listing.files[id];
    let is_for_macos = file.name.as_encoded_bytes().starts_with(b"._");
    let is_named_so = names::suggests_page(&file.name) && !is_for_macos;
    let is_out_of_the_run = matches!(file.content, Content::Excluded);
    file.content.has_pages() || (is_named_so && !is_out_of_the_run && !may_be_marks(listing, id))
}

/// The images of a subfolder, as a document beside that folder.
fn join_folder(listing: &Listing, folder: &Folder, mut files: Vec<FileId>) -> Option<Draft> {
    let name = folder.place.file_name()?;
    let is_pdf = |id: &FileId| names::extension(&listing.files[*id].name) == "pdf";
    let series = |id: &FileId| Numbered::parse(&listing.files[*id].name).map(|name| name.series);
    // A PDF among the images is often a copy of them all, so it is a part only if it is numbered like them.
    let of_images: Vec<_> = files.iter().filter(|id| !is_pdf(id)).filter_map(series).collect();
    files.retain(|id| !is_pdf(id) || series(id).is_some_and(|own| of_images.contains(&own)));
    if !files.iter().any(|&id| listing.files[id].content.has_pages()) {
        return None;
    }
    files.sort_by_cached_key(|&id| names::natural_order(&listing.files[id].name));
    let place = folder.place.parent()?.to_owned();
    let mut draft = Draft::new(Origin::Joined, place, name.to_owned(), folder.path.clone());
    draft.parts = files;
    Some(draft)
}

fn join_numbered(listing: &Listing, folder: &Folder, files: Vec<FileId>) -> Vec<Draft> {
    let mut all_series: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for id in files {
        if let Some(Numbered { series, number, document }) =
            Numbered::parse(&listing.files[id].name)
        {
            all_series.entry(series).or_default().push((number, id, document));
        }
    }
    let mut documents = Vec::new();
    for mut pages in all_series.into_values() {
        pages.sort();
        let (first_number, first, name) = &pages[0];
        // Alone, `invoice 2019.tif` is no page 2019. But `scan.002` is a second page.
        let stands_alone = pages.len() == 1
            && *first_number > 1
            && !names::has_number_for_extension(&listing.files[*first].name);
        let has_pages = pages.iter().any(|(_, id, _)| listing.files[*id].content.has_pages());
        if stands_alone || !has_pages {
            continue;
        }
        // Bare numbers leave no name, so the folder lends its own.
        let name = match (name.is_empty(), folder.place.file_name()) {
            (false, _) => name.into(),
            (true, Some(folder_name)) => folder_name.to_owned(),
            (true, None) => names::stem(&listing.files[*first].name).to_owned(),
        };
        let mut draft =
            Draft::new(Origin::Joined, folder.place.clone(), name, listing.path(*first));
        draft.parts = pages.iter().map(|(_, id, _)| *id).collect();
        documents.push(draft);
    }
    documents
}

/// Fails a document in whose numbers there is a gap or a twin, since either moves the marks of every later page.
fn check_numbers(listing: &Listing, draft: &mut Draft) {
    let mut all_series: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for &id in &draft.parts {
        let name = &listing.files[id].name;
        if let Some(Numbered { series, number, .. }) = Numbered::parse(name) {
            all_series.entry(series).or_default().push((number, name));
        }
    }
    for pages in all_series.values() {
        let first = pages[0].0;
        // One numbered file among others is more likely a year than a page.
        let is_a_series = pages.len() > 1 || draft.parts.len() == 1;
        if first > 1 && is_a_series {
            draft.late_start = Some(first);
        }
        for ((number, name), (next_number, next_name)) in pages.iter().zip(&pages[1..]) {
            check_step(draft, name, next_name, next_number.abs_diff(*number));
        }
    }
    // In a folder, the page's number need not be the last in its name.
    let in_order: Vec<_> = draft.parts.iter().map(|&id| &*listing.files[id].name).collect();
    for (name, next_name) in in_order.iter().zip(&in_order[1..]) {
        if let Some(step) = names::distance(name, next_name) {
            check_step(draft, name, next_name, step);
        }
    }
}

fn check_step(draft: &mut Draft, name: &OsStr, next_name: &OsStr, step: u64) {
    let both = format!("{} and {}", spell(Path::new(name)), spell(Path::new(next_name)));
    let fault = match step {
        0 => format!("two files have the same page number: {both}"),
        1 => return,
        _ => format!("there is a gap in the page numbers, between {both}"),
    };
    let remedy = "if that is right, list the document's files with --manifest";
    draft.fail(Error::malformed(format!("{fault}; {remedy}")));
}
