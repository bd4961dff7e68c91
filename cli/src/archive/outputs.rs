//! The files that one input becomes, and which of those already there may be replaced.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::{fs, io};

use annokit::Result;

use super::record::{HashedFile, at};
use super::{digest, spell};

pub(super) struct Outputs<'a> {
    folder: &'a Path,
    /// The path from the top of the folder, without any page number.
    output: &'a Path,
}

impl<'a> Outputs<'a> {
    pub(super) fn new(folder: &'a Path, output: &'a Path) -> Self {
        Self { folder, output }
    }

    /// What the journal knows them by.
    pub(super) fn key(&self) -> String {
        spell(self.output)
    }

    pub(super) fn destination(&self) -> PathBuf {
        self.folder.join(self.output)
    }

    /// The one file, or the first of a file for each page, if it is there.
    pub(super) fn existing(&self) -> Option<PathBuf> {
        let extension = self.output.extension().unwrap_or_default().to_string_lossy();
        let is_paged = matches!(&*extension, "png" | "svg");
        let first_page = is_paged.then(|| self.with_ending(&format!("-1.{extension}")));
        [self.destination()].into_iter().chain(first_page).find(|path| path.exists())
    }

    /// The paths of those `listed` in the journal that are still as they were written.
    pub(super) fn intact(&self, listed: &[HashedFile]) -> Vec<PathBuf> {
        let stem = spell(&self.output.with_extension(""));
        let intact = |output: &HashedFile| {
            // The journal spells a name that is not UTF-8 with escapes, so only the ending is taken from it.
            let ending = output.path.strip_prefix(&stem).filter(|ending| !ending.contains(".."))?;
            let path = self.with_ending(ending);
            digest::of_file(&path).is_ok_and(|hash| hash == output.sha256).then_some(path)
        };
        listed.iter().filter_map(intact).collect()
    }

    /// Fails if one of the new `files` would replace one that is neither among `own` nor a remnant of it.
    pub(super) fn require_nothing_lost(
        &self,
        files: &[(&Path, &Path)],
        own: &[PathBuf],
    ) -> Result<()> {
        let mut expendable: HashSet<&Path> = own.iter().map(PathBuf::as_path).collect();
        let mut replaced: Vec<_> = fs::read_dir(self.destination())
            .into_iter()
            .flatten()
            .flatten()
            .map(|entry| entry.path())
            .collect();
        for &(new, old) in files.iter().filter(|(_, old)| old.exists()) {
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
        let mut path = self.folder.join(self.output.with_extension("")).into_os_string();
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
        let old_byte = byte?;
        let Some(new_byte) = new.next().transpose()? else { return Ok(false) };
        if old_byte != new_byte && old_byte != 0 {
            return Ok(false);
        }
    }
    Ok(true)
}
