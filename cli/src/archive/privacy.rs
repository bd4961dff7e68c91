//! An input may be private only because its folder is. Its output must then be private too.
//!
//! The library looks after a file's own permissions. On Windows, what is new takes its access list from where it is put.

use std::io;
use std::path::Path;

/// Who is kept out by the folders that some inputs lie in.
#[derive(Debug, Default)]
pub(super) struct Privacy {
    /// The permission bits to take away.
    #[cfg(unix)]
    denied: u32,
    /// The groups of the folders that let their group in and keep others out.
    #[cfg(unix)]
    groups: Vec<u32>,
}

impl Privacy {
    /// Of each of `folders` that exists, and of those above it as far as `root`.
    pub(super) fn of<'a>(folders: impl IntoIterator<Item = &'a Path>, root: &Path) -> Self {
        let mut folders: Vec<_> = folders.into_iter().collect();
        folders.dedup();
        let mut privacy = Self::default();
        for folder in folders.into_iter().flat_map(Path::ancestors) {
            if folder.starts_with(root) {
                privacy.add(folder);
            }
        }
        privacy
    }
}

#[cfg(unix)]
impl Privacy {
    const GROUP: u32 = 0o070;
    const OTHERS: u32 = 0o007;
    const MAY_ENTER: u32 = 0o111;

    fn add(&mut self, folder: &Path) {
        use std::os::unix::fs::MetadataExt;
        let Ok(found) = folder.metadata() else { return };
        let lets_in = |whom: u32| found.mode() & whom & Self::MAY_ENTER != 0;
        if !lets_in(Self::GROUP) {
            self.denied |= Self::GROUP;
        }
        if !lets_in(Self::OTHERS) {
            self.denied |= Self::OTHERS;
            self.groups.push(found.gid());
        }
    }

    /// Closes a new file or folder to the same people.
    pub(super) fn apply(&self, path: &Path) -> io::Result<()> {
        use std::fs::{Permissions, set_permissions};
        use std::os::unix::fs::{MetadataExt, PermissionsExt};
        if self.denied == 0 {
            return Ok(());
        }
        let found = path.metadata()?;
        let is_same_group = self.groups.iter().all(|&group| group == found.gid());
        let denied = if is_same_group { self.denied } else { self.denied | Self::GROUP };
        // A report may go to a device or a pipe, which is not ours to change.
        if found.mode() & denied == 0 || !(found.is_file() || found.is_dir()) {
            return Ok(());
        }
        set_permissions(path, Permissions::from_mode(found.mode() & !denied))
    }
}

#[cfg(not(unix))]
impl Privacy {
    fn add(&mut self, _folder: &Path) {}

    pub(super) fn apply(&self, _path: &Path) -> io::Result<()> {
        Ok(())
    }
}
