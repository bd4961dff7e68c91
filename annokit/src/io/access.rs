//! Keeping an output from being more open to others than what it was made from.

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};

/// Who, besides its owner, may read and write a new file.
#[derive(Debug, Default)]
pub(super) struct Access {
    /// The permission bits that some input lacks.
    #[cfg(unix)]
    denied: u32,
    /// The groups of the inputs that let their group in and keep others out.
    #[cfg(unix)]
    groups: Vec<u32>,
}

#[cfg(unix)]
impl Access {
    const GROUP_READ: u32 = 0o040;
    const OTHERS_READ: u32 = 0o004;

    /// What all of `inputs` allow.
    pub(super) fn of(inputs: &[PathBuf]) -> Self {
        use std::os::unix::fs::MetadataExt;
        let mut access = Self::default();
        let found = inputs.iter().filter_map(|input| std::fs::metadata(input).ok());
        // A pipe's or a terminal's mode says nothing of what came through it.
        for input in found.filter(|input| input.is_file() || input.is_dir()) {
            let is_for_group = input.mode() & Self::GROUP_READ != 0;
            let is_for_all = input.mode() & Self::OTHERS_READ != 0;
            if !is_for_all {
                access.denied |= 0o007;
            }
            if !is_for_group {
                access.denied |= 0o070;
            } else if !is_for_all && !access.groups.contains(&input.gid()) {
                access.groups.push(input.gid());
            }
        }
        access
    }

    /// Creates a file that is never, even for a moment, more open than that.
    pub(super) fn create_new(&self, path: &Path) -> io::Result<File> {
        use std::fs::Permissions;
        use std::os::unix::fs::{MetadataExt, OpenOptionsExt, PermissionsExt, fchown};
        let group_waits = if self.groups.is_empty() { 0 } else { 0o070 };
        let mode = 0o666 & !self.denied & !group_waits;
        let file = File::options().read(true).write(true).create_new(true).mode(mode).open(path)?;
        // The group may read only once it is the inputs' own. If it cannot be made so, the file stays private.
        if let [group] = self.groups[..]
            && self.denied & Self::GROUP_READ == 0
            && fchown(&file, None, Some(group)).is_ok()
        {
            let opened = file.metadata()?.mode() | Self::GROUP_READ;
            let _ = file.set_permissions(Permissions::from_mode(opened));
        }
        Ok(file)
    }
}

/// Elsewhere a new file takes its access list from its folder.
#[cfg(not(unix))]
impl Access {
    pub(super) fn of(_: &[PathBuf]) -> Self {
        Self::default()
    }

    pub(super) fn create_new(&self, path: &Path) -> io::Result<File> {
        File::create_new(path)
    }
}
