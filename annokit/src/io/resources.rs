//! Finds the files that a document names, under the resource folder and nowhere else.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use annokit_common::{Error, Result, Setting};

use crate::options::OpenOptions;

#[derive(Debug, Default)]
pub(crate) struct Resources {
    /// The real path of each file that was found, which no output may replace.
    found: Mutex<BTreeSet<PathBuf>>,
}

impl Resources {
    pub(crate) fn find(&self, name: &str, options: &OpenOptions) -> Result<PathBuf> {
        let path = locate(name, options)?;
        self.found.lock().unwrap_or_else(PoisonError::into_inner).insert(path.clone());
        Ok(path)
    }

    pub(crate) fn found(&self) -> BTreeSet<PathBuf> {
        self.found.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }
}

/// The file for a name written on another machine: Windows paths, in any letter case, with `N:` from the table.
///
/// The whole path is tried under the folder first, and then without each leading folder in turn.
fn locate(name: &str, options: &OpenOptions) -> Result<PathBuf> {
    /// Deeper than any path that Windows allowed.
    const DEEPEST: usize = 64;
    let Some(folder) = &options.resource_dir else {
        return Err(not_found("give the folder that holds it as the `resource_dir` option"));
    };
    let root =
        fs::canonicalize(folder).map_err(|error| Error::from(error).context(folder.display()))?;
    let (entry, rest) = oian::split_file_name(name);
    let prefix =
        entry.map(|entry| options.image_paths.get(&entry).cloned().unwrap_or(entry.to_string()));
    let parts = prefix
        .iter()
        .map(String::as_str)
        .chain([rest])
        .flat_map(|path| path.split(['/', '\\', ':']));
    let parts: Vec<_> = parts.filter(|part| !matches!(part.trim(), "" | "." | "..")).collect();
    (parts.len().saturating_sub(DEEPEST)..parts.len())
        .filter_map(|skipped| {
            parts[skipped..].iter().try_fold(root.clone(), |parent, part| child(&parent, part))
        })
        .filter_map(|path| fs::canonicalize(path).ok())
        // A link may lead out of the folder.
        .find(|path| path.starts_with(&root) && path.is_file())
        .ok_or_else(|| not_found("it is not under the folder of the `resource_dir` option"))
}

fn not_found(why: &str) -> Error {
    Error::invalid_argument(why).with_setting(Setting::ResourceDir)
}

fn child(parent: &Path, name: &str) -> Option<PathBuf> {
    let exact = parent.join(name);
    if exact.exists() {
        return Some(exact);
    }
    let wanted = name.to_lowercase();
    let entries = fs::read_dir(parent).ok()?.flatten();
    entries
        .filter(|entry| entry.file_name().to_string_lossy().to_lowercase() == wanted)
        .map(|entry| entry.path())
        .min()
}
