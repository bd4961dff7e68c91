//! Every file of the input and of the trees of marks, with what it holds.

use std::collections::{HashMap, HashSet, VecDeque};
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::{fs, io};

use annokit::Result;

use super::Request;
use super::content::Content;
use super::names::{self, fold, fold_path};
use crate::archive::at;

/// A file's place in [`Listing::files`].
pub(super) type FileId = usize;

/// Says whether to list a file, or to enter a folder, given its path from the top of its tree.
pub(super) type Scope<'a> = &'a dyn Fn(&Path, bool) -> bool;

#[derive(Debug, Default)]
pub(super) struct Listing {
    pub(super) folders: Vec<Folder>,
    /// A folder's files are together, and sorted by name.
    pub(super) files: Vec<File>,
}

#[derive(Debug)]
pub(super) struct Folder {
    /// As the caller would spell it.
    pub(super) path: PathBuf,
    /// Its path from the top of the input. In a tree of marks, that of the folder that it mirrors.
    pub(super) place: PathBuf,
    /// Whether it lies in a tree of marks, where nothing is converted.
    pub(super) is_among_marks: bool,
    pub(super) subfolders: Vec<OsString>,
}

#[derive(Debug)]
pub(super) struct File {
    pub(super) folder: usize,
    /// Empty where the entry stands for a folder that was not entered.
    pub(super) name: OsString,
    pub(super) content: Content,
    /// Whether a symbolic link leads to it, or to a folder above it.
    pub(super) is_linked: bool,
}

impl Listing {
    pub(super) fn new(request: &Request<'_>, scope: Scope<'_>) -> Result<Self> {
        let mut tops: Vec<(&Path, Option<PathBuf>)> = Vec::new();
        for top in [request.root].into_iter().chain(request.mark_roots.iter().map(|root| &**root)) {
            let real = fs::canonicalize(openable(top)).ok();
            if tops.iter().all(|(_, known)| *known != real) {
                tops.push((top, real));
            }
        }
        let mut walk = Walk {
            request,
            scope,
            real_tops: tops.iter().filter_map(|(_, real)| real.clone()).collect(),
            places: HashMap::new(),
            listing: Self::default(),
        };
        for (index, (top, _)) in tops.iter().enumerate() {
            walk.tree(top, index > 0);
        }
        let mut listing = walk.listing;
        listing.look_into_files(request)?;
        Ok(listing)
    }

    fn look_into_files(&mut self, request: &Request<'_>) -> Result<()> {
        let is_unread = |id: &FileId| matches!(self.files[*id].content, Content::Unread);
        let unread: Vec<_> = (0..self.files.len()).filter(is_unread).collect();
        let contents = request.map(&unread, |&id| Content::of(&self.path(id), &request.options))?;
        for (id, content) in unread.into_iter().zip(contents) {
            self.files[id].content = content;
        }
        Ok(())
    }

    pub(super) fn folder_of(&self, id: FileId) -> &Folder {
        &self.folders[self.files[id].folder]
    }

    /// As the caller would spell it.
    pub(super) fn path(&self, id: FileId) -> PathBuf {
        let folder = &self.folder_of(id).path;
        let name = &self.files[id].name;
        if name.is_empty() { folder.clone() } else { folder.join(name) }
    }

    /// Its path from the top of the input, or of a tree that mirrors it.
    pub(super) fn place(&self, id: FileId) -> PathBuf {
        self.folder_of(id).place.join(&self.files[id].name)
    }

    /// The files of each folder of the input.
    pub(super) fn by_input_folder(&self) -> impl Iterator<Item = (&Folder, Vec<FileId>)> {
        let mut next = 0;
        let groups = self.files.chunk_by(|a, b| a.folder == b.folder).map(move |files| {
            let ids = next..next + files.len();
            next = ids.end;
            (&self.folders[files[0].folder], ids.collect())
        });
        groups.filter(|(folder, _)| !folder.is_among_marks)
    }
}

/// The folder of a bare file name is the empty path, which the system does not take for the current one.
pub(super) fn openable(folder: &Path) -> &Path {
    if folder.as_os_str().is_empty() { Path::new(".") } else { folder }
}

struct Walk<'a> {
    request: &'a Request<'a>,
    scope: Scope<'a>,
    real_tops: Vec<PathBuf>,
    /// The input's folders, by their folded paths.
    places: HashMap<String, Vec<PathBuf>>,
    listing: Listing,
}

/// A folder that is waiting to be listed.
#[derive(Default)]
struct Pending {
    relative: PathBuf,
    is_linked: bool,
    is_excluded: bool,
}

struct Entry {
    name: OsString,
    /// `None` for a folder.
    content: Option<Content>,
    is_link: bool,
}

impl Walk<'_> {
    /// Each real folder is visited once, and by its own name if it has one in the tree, so links cannot loop.
    fn tree(&mut self, top: &Path, is_among_marks: bool) {
        let mut waiting = VecDeque::from([Pending::default()]);
        let mut visited = HashSet::new();
        while let Some(pending) = waiting.pop_front() {
            let is_top = pending.relative.as_os_str().is_empty();
            let path = if is_top { top.to_owned() } else { top.join(&pending.relative) };
            let real = fs::canonicalize(openable(&path));
            let is_another_top = !is_top && real.as_ref().is_ok_and(|it| self.is_other(it, top));
            if is_another_top {
                continue;
            }
            let mirrored = self.mirrored(&pending.relative).filter(|_| is_among_marks);
            let is_known = real.is_ok_and(|real| !visited.insert(real));
            // Marks that are linked into a second place are wanted there too. The input is finite, so this cannot loop.
            let entries = if is_known && mirrored.is_none() {
                Err(Content::PassedOver("it links to a folder that is already in the tree"))
            } else {
                self.list(&path, &pending.relative)
                    .map_err(|error| Content::Unreadable(at(&path)(error)))
            };
            if !is_among_marks && entries.is_ok() {
                let places = self.places.entry(fold_path(&pending.relative)).or_default();
                places.push(pending.relative.clone());
            }
            let place = mirrored.unwrap_or_else(|| pending.relative.clone());
            let folder = Folder { path, place, is_among_marks, subfolders: Vec::new() };
            self.listing.folders.push(folder);
            match entries {
                Ok(entries) => self.enter(&pending, entries, &mut waiting),
                Err(_) if pending.is_excluded => {
                    self.add(OsString::new(), Content::Excluded, false)
                }
                Err(content) => self.add(OsString::new(), content, false),
            }
        }
    }

    fn is_other(&self, real: &Path, top: &Path) -> bool {
        self.real_tops.iter().any(|known| known == real)
            && fs::canonicalize(openable(top)).is_ok_and(|own| own != real)
    }

    /// The input's folder that a folder of marks stands for: the one spelled alike, or else the one that folds alike.
    fn mirrored(&self, relative: &Path) -> Option<PathBuf> {
        let places = self.places.get(&fold_path(relative))?;
        places.iter().find(|place| *place == relative).or(places.first()).cloned()
    }

    /// Adds the files of the latest folder, and puts its subfolders among those `waiting`.
    fn enter(&mut self, folder: &Pending, entries: Vec<Entry>, waiting: &mut VecDeque<Pending>) {
        let index = self.listing.folders.len() - 1;
        let mut real_subfolders = Vec::new();
        for Entry { name, content, is_link } in entries {
            let relative = folder.relative.join(&name);
            let path = self.listing.folders[index].path.join(&name);
            let is_linked = folder.is_linked || is_link;
            let is_excluded = folder.is_excluded || self.is_excluded(&relative, &path);
            let is_one_item = content.is_none() && self.is_mark_folder(&relative, &path);
            match content.or(is_one_item.then_some(Content::MarkFolder)) {
                Some(_) if (is_link || is_one_item) && !(self.scope)(&relative, false) => {}
                Some(_) if is_excluded => self.add(name, Content::Excluded, is_linked),
                Some(content) => self.add(name, content, is_linked),
                None => {
                    self.listing.folders[index].subfolders.push(name);
                    if !(self.scope)(&relative, true) {
                        continue;
                    }
                    let subfolder = Pending { relative, is_linked, is_excluded };
                    match is_link {
                        true => waiting.push_back(subfolder),
                        false => real_subfolders.push(subfolder),
                    }
                }
            }
        }
        for subfolder in real_subfolders.into_iter().rev() {
            waiting.push_front(subfolder);
        }
    }

    fn add(&mut self, name: OsString, content: Content, is_linked: bool) {
        let folder = self.listing.folders.len() - 1;
        self.listing.files.push(File { folder, name, content, is_linked });
    }

    /// A pattern may give the path from the top of the tree, or as messages spell it.
    fn is_excluded(&self, relative: &Path, path: &Path) -> bool {
        let exclusions = &self.request.finding.exclude;
        if exclusions.is_empty() {
            return false;
        }
        let spelled = fold(path).replace('\\', "/");
        let spellings = [&fold_path(relative), spelled.trim_start_matches("./")];
        exclusions.iter().any(|exclusion| spellings.iter().any(|path| exclusion.matches(path)))
    }

    /// Whether a folder is `NAME.annotations/`, and none of its files has to be picked out.
    fn is_mark_folder(&self, relative: &Path, path: &Path) -> bool {
        relative.file_name().and_then(names::owner_of_mark_folder).is_some()
            && self.request.finding.manifest.is_none()
            && !self.holds_excluded(relative, path)
    }

    fn holds_excluded(&self, relative: &Path, path: &Path) -> bool {
        if self.request.finding.exclude.is_empty() {
            return false;
        }
        self.list(path, relative).unwrap_or_default().iter().any(|entry| {
            let relative = relative.join(&entry.name);
            let path = path.join(&entry.name);
            let is_real_folder = entry.content.is_none() && !entry.is_link;
            self.is_excluded(&relative, &path)
                || (is_real_folder && self.holds_excluded(&relative, &path))
        })
    }

    /// A folder's entries, sorted by name, without those that the run itself reads or writes.
    fn list(&self, folder: &Path, relative: &Path) -> io::Result<Vec<Entry>> {
        let mut entries = Vec::new();
        for entry in fs::read_dir(openable(folder))? {
            let entry = entry?;
            let name = entry.file_name();
            let own_type = entry.file_type()?;
            if own_type.is_file() && !(self.scope)(&relative.join(&name), false) {
                continue;
            }
            let is_link = own_type.is_symlink();
            let own_files = &self.request.own_files;
            let may_be_own = is_link || own_files.iter().any(|own| own.file_name() == Some(&name));
            if may_be_own && fs::canonicalize(entry.path()).is_ok_and(|it| own_files.contains(&it))
            {
                continue;
            }
            let target = match is_link {
                true => fs::metadata(entry.path()).map(|found| found.file_type()),
                false => Ok(own_type),
            };
            let content = match target {
                Ok(found) if found.is_dir() => None,
                Ok(found) if found.is_file() => Some(Content::Unread),
                // A device, pipe or socket could block a reader for ever.
                Ok(_) => Some(Content::PassedOver("it is not a regular file")),
                Err(error) => Some(Content::Unreadable(at(&folder.join(&name))(error))),
            };
            entries.push(Entry { name, content, is_link });
        }
        entries.sort_unstable_by(|a, b| a.name.cmp(&b.name));
        Ok(entries)
    }
}
