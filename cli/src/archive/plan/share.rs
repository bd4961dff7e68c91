//! `--files-from`: one machine's share of a tree.

use std::collections::HashSet;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Component, Path, PathBuf};

use super::Request;
use super::draft::{Draft, Origin};
use super::listing::Listing;
use super::names::{self, fold_path};
use crate::archive::at;
use crate::archive::task::{Role, Task};
use crate::input;

pub(crate) struct Share {
    /// Paths from the top of the input.
    listed: HashSet<PathBuf>,
    /// The folders that they are in, and those above, by their folded paths.
    folders: HashSet<String>,
    ancestors: HashSet<String>,
    outside: Vec<PathBuf>,
}

impl Share {
    /// Reads a list whose paths are under `root`, or relative to it.
    pub(crate) fn read(list: &Path, root: &Path) -> annokit::Result<Self> {
        let mut listed = HashSet::new();
        let mut outside = Vec::new();
        for path in read_list(list).map_err(at(list))? {
            match relative(&path, root) {
                Some(relative) => drop(listed.insert(relative)),
                None => outside.push(path),
            }
        }
        let parents: HashSet<_> = listed.iter().filter_map(|path| path.parent()).collect();
        let folders = parents.iter().map(|parent| fold_path(parent)).collect();
        let ancestors =
            parents.iter().flat_map(|parent| parent.ancestors()).map(fold_path).collect();
        Ok(Self { listed, folders, ancestors, outside })
    }

    /// Whether a folder is near enough to a listed file to hold its marks, or a stray redaction of it.
    pub(super) fn is_near(&self, folder: &Path) -> bool {
        let is_just_below = folder.parent().is_some_and(|it| self.folders.contains(&fold_path(it)));
        is_just_below
            || self.ancestors.contains(&fold_path(folder))
            || folder.iter().any(|name| names::owner_of_mark_folder(name).is_some())
    }

    /// A document is in the share that names its first file, so that it is in exactly one.
    pub(super) fn has(&self, listing: &Listing, draft: &Draft) -> bool {
        let Some(&first) = draft.parts.first() else {
            return self.has_fileless(draft);
        };
        let is_in_input = !listing.folder_of(first).is_among_marks;
        let is_called_by_name = draft.origin == Origin::Manifest && self.has_fileless(draft);
        (is_in_input && self.listed.contains(&listing.place(first))) || is_called_by_name
    }

    /// A manifest's document may be listed by its name. An exported object goes with its export's manifest.
    fn has_fileless(&self, draft: &Draft) -> bool {
        let own_name = draft.task.path.file_name().unwrap_or_default().to_string_lossy();
        match own_name.rsplit_once('#') {
            Some((manifest, _)) if draft.origin == Origin::Export => {
                self.listed.contains(&draft.place.join(manifest))
            }
            _ => self.listed.contains(&draft.place.join(&draft.name)),
        }
    }

    /// How many listed files are later parts of documents that another share has.
    pub(super) fn count_parts(&self, listing: &Listing, others: &[Draft]) -> usize {
        let parts = others.iter().flat_map(|draft| draft.parts.iter().skip(1));
        parts.filter(|&&id| self.listed.contains(&listing.place(id))).count()
    }

    /// A task for each listed path that is neither a file of the tree nor one of the `drafts`' names.
    pub(super) fn unknown(
        &self,
        listing: &Listing,
        drafts: &[Draft],
        request: &Request<'_>,
    ) -> Vec<Task> {
        let mut unknown = self.listed.clone();
        for id in listing.by_input_folder().flat_map(|(_, files)| files) {
            unknown.remove(&listing.place(id));
        }
        for draft in drafts.iter().filter(|draft| draft.origin == Origin::Manifest) {
            unknown.remove(&draft.place.join(&draft.name));
        }
        let mut unknown: Vec<_> = unknown.into_iter().map(|path| request.root.join(path)).collect();
        unknown.sort();

        let failed = |path: &Path, error| Task::new(path.into(), Role::Failed(at(path)(error)));
        let outside = || io::Error::other("expected a file under the input folder");
        let mut tasks: Vec<_> = self.outside.iter().map(|path| failed(path, outside())).collect();
        for path in unknown {
            let (kind, reason) = match fs::canonicalize(&path) {
                Err(_) => {
                    tasks.push(failed(
                        &path,
                        io::Error::new(io::ErrorKind::NotFound, "no such file"),
                    ));
                    continue;
                }
                Ok(real) if request.own_files.iter().any(|own| real.starts_with(own)) => continue,
                Ok(real) if real.is_dir() => ("folder", "it is a folder, and a list names files"),
                Ok(_) => ("link or device", "it is in the tree under another name"),
            };
            tasks.push(Task::new(path, Role::Other { kind: kind.into(), reason: reason.into() }));
        }
        tasks
    }

    /// Makes each listed file within a `NAME.annotations/` that is read as a whole stand for that folder.
    pub(super) fn widen_to_mark_folders(&mut self, listing: &Listing) {
        let is_mark_folder =
            |id: &usize| names::owner_of_mark_folder(&listing.files[*id].name).is_some();
        let ids = (0..listing.files.len()).filter(is_mark_folder);
        let mark_folders: HashSet<_> = ids.map(|id| listing.place(id)).collect();
        let widened = |path: &PathBuf| {
            path.ancestors().find(|above| mark_folders.contains(*above)).unwrap_or(path).to_owned()
        };
        self.listed = self.listed.iter().map(widened).collect();
    }
}

/// A listed path from the top of the tree, unless it leads out of it.
fn relative(path: &Path, root: &Path) -> Option<PathBuf> {
    let absolute = std::path::absolute(path).ok()?;
    let absolute_root = std::path::absolute(super::listing::openable(root)).ok()?;
    let is_spelled_from_here = path.is_absolute() || path.exists();
    let inside = match absolute.strip_prefix(&absolute_root) {
        Ok(inside) if is_spelled_from_here => inside,
        _ => path.strip_prefix(root).unwrap_or(path),
    };
    let mut relative = PathBuf::new();
    for component in inside.components() {
        match component {
            Component::CurDir => {}
            Component::Normal(name) => relative.push(name),
            _ => return None,
        }
    }
    relative.file_name().is_some().then_some(relative)
}

/// Names ended by NULs if there are any, else lines, in whatever encoding the list was saved.
fn read_list(list: &Path) -> io::Result<Vec<PathBuf>> {
    let mut bytes = Vec::new();
    if input::is_standard_stream(list) {
        io::stdin().read_to_end(&mut bytes)?;
    } else {
        File::open(list)?.read_to_end(&mut bytes)?;
    }
    let has_byte_order_mark =
        matches!(bytes[..], [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] | [0xEF, 0xBB, 0xBF, ..]);
    if has_byte_order_mark {
        bytes = annokit::decode_text(&bytes, None).text.into_owned().into_bytes();
    }
    let ends: &[u8] = if bytes.contains(&0) { b"\0" } else { b"\r\n" };
    let names = bytes.split(|byte| ends.contains(byte)).filter(|name| !name.is_empty());
    Ok(names.map(path_from_bytes).collect())
}

#[cfg(unix)]
fn path_from_bytes(name: &[u8]) -> PathBuf {
    <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(name).into()
}

#[cfg(not(unix))]
fn path_from_bytes(name: &[u8]) -> PathBuf {
    String::from_utf8_lossy(name).into_owned().into()
}
