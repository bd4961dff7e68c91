//! The marks that lie beside the files of a single document, found as a folder run would find them.

use std::collections::BTreeMap;
use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};

use annokit::{Diagnostic, Result, Severity};

use super::draft::{Draft, Drafts, Origin};
use super::listing::{Listing, openable};
use super::names::{self, Numbered, fold, fold_path};
use super::{Request, export, gather_marks};
use crate::archive::spell;
use crate::archive::task::{MarkFile, Role};

#[derive(Default)]
pub(crate) struct Beside {
    pub(crate) marks: Vec<MarkFile>,
    /// Of marks that may be the document's, and that its name does not match.
    pub(crate) warnings: Vec<Diagnostic>,
}

/// Looks beside each of a document's `parts`. The root of `request` is not used.
pub(crate) fn beside(parts: &[PathBuf], request: &Request<'_>) -> Result<Beside> {
    let mut by_folder: BTreeMap<&Path, Vec<(u32, &OsStr)>> = BTreeMap::new();
    for (part, number) in parts.iter().zip(1..) {
        if let (Some(folder), Some(name)) = (part.parent(), part.file_name()) {
            by_folder.entry(folder).or_default().push((number, name));
        }
    }
    let mut found = Beside::default();
    for (folder, here) in by_folder {
        let mut in_folder = look_in(folder, &here, request)?;
        for marks in &mut in_folder.marks {
            // The folder's search counted only the parts that are in it.
            let index = marks.part.map(|part| part as usize - 1);
            let is_of_only_part = here.len() == 1 && parts.len() > 1;
            marks.part = index.or(is_of_only_part.then_some(0)).map(|index| here[index].0);
        }
        found.marks.append(&mut in_folder.marks);
        found.warnings.append(&mut in_folder.warnings);
        found.warnings.extend(export::warn_if_within(folder));
    }
    Ok(found)
}

fn look_in(folder: &Path, parts: &[(u32, &OsStr)], request: &Request<'_>) -> Result<Beside> {
    // `--marks` may have given the whole folder already.
    let real = fs::canonicalize(openable(folder)).unwrap_or_default();
    if request.own_files.iter().any(|given| real.starts_with(given)) {
        return Ok(Beside::default());
    }
    let patterns = &request.finding.marks_pattern;
    let levels_up = patterns.iter().map(|pattern| pattern.levels_up).max().unwrap_or(0);
    let (root, place) = climb(folder, levels_up);
    let stems: Vec<_> = parts.iter().map(|(_, name)| fold(names::stem(name))).collect();
    let series = parts.iter().filter_map(|(_, name)| Numbered::parse(name));
    let series: Vec<_> = series.map(|name| fold(name.document)).collect();

    // A script may convert each file of a large folder in turn, so only likely names are opened.
    let is_likely = |path: &Path| {
        let Some(name) = path.strip_prefix(&place).ok().and_then(|rest| rest.iter().next()) else {
            return false;
        };
        let folded = fold(name);
        stems.iter().any(|stem| folded.starts_with(stem))
            || series.contains(&fold(names::stem(name)))
    };
    let may_fit_pattern = |path: &Path, is_folder: bool| {
        patterns.iter().any(|pattern| match is_folder {
            true => path.iter().count() <= levels_up.saturating_add(pattern.depth()),
            false => {
                !pattern.names_document() || stems.iter().any(|it| fold_path(path).contains(it))
            }
        })
    };
    let scope = |path: &Path, is_folder: bool| is_likely(path) || may_fit_pattern(path, is_folder);
    let request = Request { root: &root, ..request.clone() };
    let listing = Listing::new(&request, &scope)?;

    let is_part = |id: &usize, name: &OsStr| listing.place(*id) == place.join(name);
    let find = |(_, name): &(u32, &OsStr)| (0..listing.files.len()).find(|id| is_part(id, name));
    let Some(ids) = parts.iter().map(find).collect::<Option<Vec<_>>>() else {
        // The folder cannot be listed, or the file is a pipe that has no name there.
        return Ok(Beside::default());
    };
    let mut draft = Draft::of_file(&listing, ids[0]);
    if let [_, _, ..] = ids[..] {
        draft.origin = Origin::Joined;
        draft.name = series.first().unwrap_or(&stems[0]).into();
        draft.parts = ids;
    }
    let mut drafts = Drafts::new(&listing);
    drafts.add(draft);
    gather_marks(&mut drafts, &request)?;

    let mut all = drafts.all.into_iter();
    let mut found = Beside::default();
    if let Some(own) = all.next().map(|draft| draft.into_task(&listing)) {
        found.marks = own.marks;
        let doubt = own.doubt.map(|doubt| doubt.in_file(spell(&own.path)));
        found.warnings.extend(doubt.map(|doubt| doubt.with_severity(Severity::Warning)));
    }
    // `scan.xml` is for `scan.002` or its neighbours, and so went to none.
    for stray in
        all.filter(|draft| matches!(draft.task.role, Role::Marks) && draft.task.doubt.is_none())
    {
        if names::suggests_marks(&stray.name) && stems.contains(&fold(names::stem(&stray.name))) {
            let path = spell(&stray.task.path);
            found.warnings.extend(stray.task.warnings.into_iter().map(|it| it.in_file(&path)));
        }
    }
    Ok(found)
}

/// The folder that lies `levels` above another, and the way back down.
fn climb(folder: &Path, levels: usize) -> (PathBuf, PathBuf) {
    if levels == 0 {
        return (folder.into(), PathBuf::new());
    }
    let real = fs::canonicalize(openable(folder)).unwrap_or_else(|_| folder.into());
    let above = real.ancestors().take(levels + 1).last().unwrap_or(&real);
    (above.into(), real.strip_prefix(above).unwrap_or(&real).into())
}
