//! Finds the files in the output folder that come from no document.

use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};

use annokit::Diagnostic;

use super::entry::{Entry, Subject};
use super::inspector::Inspector;
use crate::archive::{JOURNAL_NAME, Task};
use crate::args::Convert;

/// Their entries are numbered after the tasks.
pub(super) fn find(args: &Convert, tasks: &[Task], inspector: &Inspector) -> Vec<Entry> {
    let top = args.output();
    let outputs: HashSet<&Path> = tasks.iter().filter_map(|task| task.output.as_deref()).collect();
    // The input may lie in the output folder, and so may whatever else the conversion was given.
    let given = inspector
        .root
        .iter()
        .chain(&args.marks)
        .chain(&args.archive.report)
        .chain(&args.finding.manifest);
    let given: HashSet<PathBuf> = given.flat_map(fs::canonicalize).collect();
    let is_given = |path: &Path| fs::canonicalize(path).is_ok_and(|real| given.contains(&real));

    let mut entries = Vec::new();
    let mut pending = vec![PathBuf::new()];
    while let Some(within) = pending.pop() {
        let path = top.join(&within);
        let is_output = outputs.contains(&*within) && path.is_file();
        if is_output || within == Path::new(JOURNAL_NAME) || is_given(&path) {
            continue;
        }
        let mut entry = Entry::new(tasks.len() + entries.len(), &path, Some(top), Subject::Output);
        // A link to a folder is not followed, since it may lead anywhere.
        let is_top = within.as_os_str().is_empty();
        if path.is_dir() && (is_top || !path.is_symlink()) {
            let names: std::io::Result<Vec<_>> =
                fs::read_dir(&path).and_then(|list| list.map(|it| Ok(it?.file_name())).collect());
            match names {
                Ok(mut names) => {
                    names.sort_unstable();
                    pending.extend(names.iter().rev().map(|name| within.join(name)));
                    continue;
                }
                Err(error) => {
                    let message = format!("the folder cannot be searched for outputs: {error}");
                    entry.found.unchecked.push(Diagnostic::warning("file-unchecked", message));
                }
            }
        } else {
            inspector.name_files(&mut entry, &[], [].iter(), Some(&path));
            entry.differ(Diagnostic::error(
                "output-unexpected",
                "this output comes from nothing in the input",
            ));
        }
        entries.push(entry.concluded());
    }
    entries
}
