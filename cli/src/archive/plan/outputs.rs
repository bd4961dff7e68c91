//! Gives each task the path of its output. No two collide, even where letter case is ignored.

use std::collections::{HashMap, HashSet};
use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};

use annokit::{Format, OutputFormat};

use super::content::Content;
use super::draft::{Draft, Drafts, Origin};
use super::listing::{FileId, Listing};
use super::names::stem;
use crate::archive::task::Role;
use crate::archive::{journal, spell};

/// A name as a file system that ignores letter case sees it.
fn lower_case(name: impl AsRef<OsStr>) -> String {
    spell(Path::new(&name)).to_lowercase()
}

/// Names are given in three rounds, so that nothing new in a folder or on the command line renames a TIFF's output:
/// first TIFFs, faxes and scenes, then pictures, PDFs and joined documents, and last the copies.
pub(super) fn assign(
    drafts: &mut Drafts<'_>,
    format: OutputFormat,
    copies: impl Fn(&Draft) -> bool,
) {
    let listing = drafts.listing;
    let ending = format!(".{}", format.extension());
    let mut folders = Folders { taken: HashMap::new(), format };
    let mut first_round = HashMap::new();
    for (folder, files) in listing.by_input_folder() {
        let subfolders = folder.subfolders.iter().map(lower_case);
        let named_like_outputs =
            subfolders.filter_map(|it| Some(it.strip_suffix(&ending)?.to_owned()));
        let taken = folders.at(&folder.place);
        taken.names.extend(named_like_outputs);
        first_round.extend(name_files(listing, &files, taken.clone()));
    }

    let mut later = Vec::new();
    for draft in &mut drafts.all {
        // A failed document keeps its name, so that an earlier output of it is noticed.
        let may_convert = matches!(draft.task.role, Role::Document | Role::Failed(_));
        if !may_convert || draft.name.is_empty() {
            continue;
        }
        let is_named_by_file = matches!(draft.origin, Origin::File | Origin::Export);
        let first = draft.parts.first().filter(|&&id| !listing.files[id].content.is_optional());
        match first.filter(|_| is_named_by_file).and_then(|id| first_round.remove(id)) {
            Some(name) => {
                folders.at(&draft.place).claim(lower_case(&name));
                draft.task.output = Some(with_ending(&draft.place, name, &ending));
            }
            None => later.push((draft, is_named_by_file)),
        }
    }

    let key = |draft: &Draft| (draft.place.clone(), lower_case(stem(&draft.name)));
    let mut namesakes: HashMap<_, usize> = HashMap::new();
    for (draft, _) in later.iter().filter(|(_, is_named_by_file)| *is_named_by_file) {
        *namesakes.entry(key(draft)).or_default() += 1;
    }
    // A name that the caller chose goes before one that a picture happens to have.
    later.sort_by_key(|(_, is_named_by_file)| *is_named_by_file);
    for (draft, is_named_by_file) in later {
        let may_drop_extension = is_named_by_file && namesakes[&key(draft)] == 1;
        let name = folders.at(&draft.place).free_name(&draft.name, may_drop_extension);
        draft.task.output = Some(with_ending(&draft.place, name, &ending));
    }

    for draft in drafts.all.iter_mut().filter(|draft| copies(draft)) {
        let name = folders.at(&draft.place).name_for_copy(&draft.name, &ending);
        draft.task.output = Some(draft.place.join(name));
    }
}

fn with_ending(place: &Path, mut name: OsString, ending: &str) -> PathBuf {
    name.push(ending);
    place.join(name)
}

/// Gives each of one folder's `files` a name without an extension, from the folder's listing alone.
///
/// That is the file's stem, unless another TIFF, fax or scene has the same one. Then it is the whole name.
fn name_files(listing: &Listing, files: &[FileId], mut taken: Taken) -> Vec<(FileId, OsString)> {
    let name_of = |id: FileId| &*listing.files[id].name;
    let mut sharing: HashMap<String, Vec<FileId>> = HashMap::new();
    for &id in files {
        sharing.entry(lower_case(stem(name_of(id)))).or_default().push(id);
    }
    let is_rival = |&id: &FileId| {
        let content = &listing.files[id].content;
        matches!(content, Content::Known(Format::Tiff | Format::Awg3 | Format::X3d))
            && !lower_case(name_of(id)).ends_with(".xml")
    };
    for rivals in sharing.values_mut().filter(|rivals| rivals.len() > 1) {
        rivals.retain(is_rival);
    }
    let mut named = Vec::new();
    for &id in files {
        let is_alone = sharing[&lower_case(stem(name_of(id)))] == [id];
        let name = taken.free_name(name_of(id), is_alone);
        if !listing.files[id].content.is_marks() {
            named.push((id, name));
        }
    }
    named
}

struct Folders {
    taken: HashMap<PathBuf, Taken>,
    format: OutputFormat,
}

impl Folders {
    fn at(&mut self, place: &Path) -> &mut Taken {
        let paged = matches!(self.format, OutputFormat::Png | OutputFormat::Svg);
        self.taken.entry(place.into()).or_insert_with(|| Taken { paged, ..Taken::default() })
    }
}

/// The names in use in one folder, in lower case and without their extension.
#[derive(Clone, Default)]
struct Taken {
    /// Whether `a` may be written as `a-1`, `a-2` and so on.
    paged: bool,
    names: HashSet<String>,
    /// `a`, once `a-1` is taken.
    page_stems: HashSet<String>,
}

impl Taken {
    /// Claims the first that is free of `a`, `a.tif`, `a.tif~2` and so on.
    fn free_name(&mut self, name: &OsStr, may_drop_extension: bool) -> OsString {
        let short = may_drop_extension.then(|| stem(name).to_owned());
        let numbered =
            (2u64..).map(|number| [name, format!("~{number}").as_ref()].into_iter().collect());
        let mut candidates = short.into_iter().chain([name.to_owned()]).chain(numbered);
        candidates.find(|candidate| self.claim(lower_case(candidate))).unwrap_or_default()
    }

    /// A copy keeps its name, unless an output or the journal has it.
    fn name_for_copy(&mut self, name: &OsStr, ending: &str) -> OsString {
        let mut name = name.to_owned();
        if name == journal::FILE_NAME {
            name.push("~2");
        } else if lower_case(&name).ends_with(ending) && !self.claim(lower_case(stem(&name))) {
            name = self.free_name(stem(&name), false);
            name.push(ending);
        }
        name
    }

    fn claim(&mut self, name: String) -> bool {
        let is_page = |(_, number): &(&str, &str)| {
            self.paged && !number.starts_with('0') && number.parse::<u32>().is_ok()
        };
        let page_stem = name.rsplit_once('-').filter(is_page).map(|(stem, _)| stem.to_owned());
        let clashes = self.names.contains(&name)
            || self.page_stems.contains(&name)
            || page_stem.as_ref().is_some_and(|stem| self.names.contains(stem));
        if !clashes {
            self.page_stems.extend(page_stem);
            self.names.insert(name);
        }
        !clashes
    }
}

#[cfg(test)]
mod tests {
    use super::super::listing::File;
    use super::*;

    fn names(files: &[&str], paged: bool) -> Vec<OsString> {
        let file = |name: &&str| {
            let is_text = name.ends_with(".txt");
            let content = if is_text { Content::Unknown } else { Content::Known(Format::Tiff) };
            File { folder: 0, name: name.into(), content, is_linked: false }
        };
        let listing = Listing { folders: Vec::new(), files: files.iter().map(file).collect() };
        let taken = Taken { paged, names: ["dir".into()].into(), ..Taken::default() };
        let ids: Vec<_> = (0..files.len()).collect();
        name_files(&listing, &ids, taken).into_iter().map(|(_, name)| name).collect()
    }

    #[test]
    fn rivals_keep_their_extensions() {
        let files = ["A.TIF", "a.tif", "a.tif.tif", "a.tiff", "b.tif", "b.txt", "dir.tif"];
        let expected = ["A.TIF", "a.tif~2", "a.tif.tif", "a.tiff", "b", "b.txt", "dir.tif"];
        assert_eq!(names(&files, false), expected);
    }

    #[test]
    fn a_page_number_is_not_mistaken_for_another_file() {
        assert_eq!(names(&["a-1.tif", "a.tif"], false), ["a-1", "a"]);
        assert_eq!(names(&["a-1.tif", "a.tif"], true), ["a-1", "a.tif"]);
    }
}
