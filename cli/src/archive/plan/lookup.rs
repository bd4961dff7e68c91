//! Finds the file that a manifest or an export names. No name leads out of the input.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};

use super::listing::{FileId, Listing, openable};
use super::names::{fold_path, natural_order};

pub(super) struct Lookup<'a> {
    listing: &'a Listing,
    real_root: PathBuf,
    /// The input's files and folders by their folded paths. A folder has its files, at any depth.
    files: HashMap<String, Vec<FileId>>,
    folders: HashMap<String, Vec<FileId>>,
}

impl<'a> Lookup<'a> {
    pub(super) fn new(listing: &'a Listing, root: &Path) -> Self {
        let mut files: HashMap<_, Vec<_>> = HashMap::with_capacity(listing.files.len());
        let mut folders: HashMap<_, Vec<_>> = HashMap::new();
        for (folder, mut ids) in listing.by_input_folder() {
            ids.retain(|&id| !listing.files[id].name.is_empty());
            for &id in &ids {
                files.entry(fold_path(&listing.place(id))).or_default().push(id);
            }
            for above in folder.place.ancestors() {
                folders.entry(fold_path(above)).or_default().extend(&ids);
            }
        }
        let real_root = fs::canonicalize(openable(root)).unwrap_or_default();
        Self { listing, real_root, files, folders }
    }

    pub(super) fn real_root(&self) -> &Path {
        &self.real_root
    }

    pub(super) fn has(&self, relative: &Path) -> bool {
        let key = fold_path(relative);
        self.files.contains_key(&key) || self.folders.contains_key(&key)
    }

    /// The file with this path from the top of the input, in any letter case. The error says why there is none.
    pub(super) fn file(&self, relative: &Path) -> Result<FileId, &'static str> {
        let alike = self.files.get(&fold_path(relative)).or_else(|| self.through_link(relative));
        let id = match alike.map_or(&[][..], Vec::as_slice) {
            [] if self.has(relative) => return Err("it is a folder"),
            [] => return Err("there is no such file in the input folder"),
            [only] => *only,
            several => {
                let exact = several.iter().find(|&&id| self.listing.place(id) == relative);
                *exact.ok_or("several files differ from this name only in letter case")?
            }
        };
        self.confined(id)
    }

    /// Like [`file`](Self::file), but a folder gives all its files, in natural order.
    pub(super) fn files(&self, relative: &Path) -> Result<Vec<FileId>, &'static str> {
        let Some(members) = self.folders.get(&fold_path(relative)) else {
            return Ok(vec![self.file(relative)?]);
        };
        let mut members = members.clone();
        members.sort_by_cached_key(|&id| natural_order(self.listing.place(id).as_os_str()));
        members.into_iter().map(|id| self.confined(id)).collect()
    }

    /// A linked folder is listed only under its first name.
    fn through_link(&self, relative: &Path) -> Option<&Vec<FileId>> {
        let real = fs::canonicalize(self.real_root.join(relative)).ok()?;
        self.files.get(&fold_path(real.strip_prefix(&self.real_root).ok()?))
    }

    fn confined(&self, id: FileId) -> Result<FileId, &'static str> {
        let is_outside = self.listing.files[id].is_linked
            && fs::canonicalize(self.listing.path(id))
                .is_ok_and(|real| !real.starts_with(&self.real_root));
        if is_outside { Err("it is a link that leads out of the input folder") } else { Ok(id) }
    }
}
