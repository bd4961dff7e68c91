//! The files that one input becomes, and which of those already there may be replaced.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::{fs, io};

use annokit::{OutputFormat, Result, Staged};

use super::record::{HashedFile, at};
use super::{Task, digest, spell};

pub(super) struct Outputs<'a> {
    folder: &'a Path,
    /// The path from the top of the folder, without page number or extension.
    stem: PathBuf,
    extension: &'static str,
}

impl<'a> Outputs<'a> {
    pub(super) fn new(folder: &'a Path, task: &Task, format: OutputFormat) -> Self {
        Self { folder, stem: task.folder.join(&task.output_name), extension: format.extension() }
    }

    /// What the journal knows them by.
    pub(super) fn key(&self) -> String {
        format!("{}.{}", spell(&self.stem), self.extension)
    }

    pub(super) fn destination(&self) -> PathBuf {
        self.with_ending(&format!(".{}", self.extension))
    }

    pub(super) fn exist(&self) -> bool {
        self.destination().exists()
    }

    /// The paths of those `listed` in the journal that are still as they were written.
    pub(super) fn intact(&self, listed: &[HashedFile]) -> Vec<PathBuf> {
        let stem = spell(&self.stem);
        let intact = |output: &HashedFile| {
            let path = self.with_ending(
                output.path.strip_prefix(&stem).filter(|ending| !ending.contains(".."))?,
            );
            digest::of_file(&path).is_ok_and(|hash| hash == output.sha256).then_some(path)
        };
        listed.iter().filter_map(intact).collect()
    }

    /// Fails if `staged` would replace a file that is neither among `own` nor a remnant of what replaces it.
    pub(super) fn require_nothing_lost(&self, staged: &Staged, own: &[PathBuf]) -> Result<()> {
        let mut expendable: HashSet<&Path> = own.iter().map(PathBuf::as_path).collect();
        let mut replaced: Vec<_> = fs::read_dir(self.destination())
            .into_iter()
            .flatten()
            .flatten()
            .map(|entry| entry.path())
            .collect();
        for (new, old) in staged.files().filter(|(_, old)| old.exists()) {
            if !expendable.contains(old) && is_remnant(old, new).map_err(at(old))? {
                expendable.insert(old);
            }
            replaced.push(old.into());
        }
        match replaced.iter().find(|path| !expendable.contains(path.as_path())) {
            Some(foreign) => {
                let why =
                    "it was changed since, or made from something else; use --force to replace it";
                Err(at(foreign)(io::Error::new(io::ErrorKind::AlreadyExists, why)))
            }
            None => Ok(()),
        }
    }

    fn with_ending(&self, ending: &str) -> PathBuf {
        let mut path = self.folder.join(&self.stem).into_os_string();
        path.push(ending);
        path.into()
    }
}

/// Whether `old` is `new`, or what a power cut leaves of it: cut short, or with zeros for some of its bytes.
fn is_remnant(old: &Path, new: &Path) -> io::Result<bool> {
    use io::Read;
    let bytes = |path| fs::File::open(path).map(|file| io::BufReader::new(file).bytes());
    let mut new = bytes(new)?;
    for byte in bytes(old)? {
        let (old, new) = (byte?, new.next().transpose()?);
        if new.is_none_or(|new| old != new && old != 0) {
            return Ok(false);
        }
    }
    Ok(true)
}
