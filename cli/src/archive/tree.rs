//! Lists a folder tree as tasks, pairing images with the marks that bear their names.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, VecDeque};
use std::ffi::{OsStr, OsString};
use std::path::{Component, Path, PathBuf};
use std::{fs, io};

use annokit::{Error, Format, OutputFormat};

use super::naming::{self, fold, stem};
use super::task::{Obstacle, Task};
use crate::Failure;

pub(crate) struct Tree<'a> {
    root: &'a Path,
    mark_roots: &'a [PathBuf],
    format: Option<OutputFormat>,
    /// Real paths that the walk passes over: the output and the report.
    excluded: Vec<PathBuf>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    File,
    Folder,
    LinkedFolder,
    /// It may have led to a file or a folder, and fails to open.
    BrokenLink,
    /// A device, pipe or socket, which could block a reader for ever.
    Special,
}

struct Entry {
    name: OsString,
    kind: Kind,
}

impl Entry {
    /// The folded name of the image that it would belong to, if it is `NAME.xml`, `NAME.xfdf` or `NAME.annotations/`.
    fn owner_name(&self) -> Option<String> {
        let endings: &[_] = match self.kind {
            Kind::File => &[".xml", ".xfdf"],
            Kind::Folder | Kind::LinkedFolder => &[".annotations"],
            Kind::BrokenLink => &[".xml", ".xfdf", ".annotations"],
            Kind::Special => &[],
        };
        let name = fold(&self.name);
        endings.iter().find_map(|ending| name.strip_suffix(ending)).map(str::to_owned)
    }

    fn is_subfolder(&self) -> bool {
        matches!(self.kind, Kind::Folder | Kind::LinkedFolder) && self.owner_name().is_none()
    }
}

impl<'a> Tree<'a> {
    /// With a `format`, each task gets the name of its output.
    pub(crate) fn new(
        root: &'a Path,
        mark_roots: &'a [PathBuf],
        format: Option<OutputFormat>,
    ) -> Result<Self, Failure> {
        if let Some(file) = mark_roots.iter().find(|path| !path.is_dir()) {
            return Err(Failure::Usage(format!(
                "for a folder, --marks takes a folder; {} is none",
                file.display()
            )));
        }
        Ok(Self { root, mark_roots, format, excluded: Vec::new() })
    }

    pub(super) fn exclude(&mut self, path: &Path) {
        self.excluded.extend(fs::canonicalize(path));
    }

    /// Everything in the tree, and then what lies in the trees of marks.
    pub(crate) fn all(&self) -> Vec<Task> {
        let mut tasks = Vec::new();
        for top in self.tops() {
            self.walk(top, &mut tasks);
        }
        // An image that is reached only under another name does not look for its marks under this one.
        if !self.mark_roots.is_empty() {
            let reached: HashSet<_> = tasks.iter().map(|task| task.path.clone()).collect();
            tasks.iter_mut().for_each(|task| task.owners.retain(|owner| reached.contains(owner)));
        }
        tasks
    }

    /// The tasks for `paths`, which are under the root or relative to it. Each is as [`all`](Self::all) would give it.
    pub(super) fn only(&self, paths: &[PathBuf]) -> Vec<Task> {
        let (mut tasks, mut wanted) = (Vec::new(), BTreeMap::<PathBuf, BTreeSet<OsString>>::new());
        for path in paths {
            match self
                .relative(path)
                .as_deref()
                .and_then(|relative| Some((relative.parent()?, relative.file_name()?)))
            {
                Some((folder, name)) => {
                    wanted.entry(folder.into()).or_default().extend([name.into()])
                }
                None => tasks
                    .push(failed(path, io::Error::other("expected a file under the input folder"))),
            }
        }
        for (folder, mut names) in wanted {
            let here = self.root.join(&folder);
            if fs::canonicalize(&here).is_ok_and(|real| self.is_excluded_inside(&real)) {
                continue;
            }
            let entries = self.list(&here).unwrap_or_default();
            let found = self.tasks_in(self.root, &folder, &entries);
            tasks.extend(
                found
                    .into_iter()
                    .filter(|task| task.path.file_name().is_some_and(|name| names.remove(name))),
            );
            for path in names.into_iter().map(|name| here.join(name)) {
                if path.is_dir() {
                    tasks.push(ignored(path, "it is a folder, and a list names files"));
                } else if !path.exists() {
                    tasks.push(failed(
                        &path,
                        io::Error::new(io::ErrorKind::NotFound, "no such file"),
                    ));
                }
            }
        }
        tasks
    }

    fn is_excluded_inside(&self, real: &Path) -> bool {
        let root = fs::canonicalize(self.root).unwrap_or_default();
        self.excluded
            .iter()
            .any(|excluded| real.starts_with(excluded) && !root.starts_with(excluded))
    }

    /// A listed path from the top of the tree. A file in `NAME.annotations/` stands for that folder.
    fn relative(&self, path: &Path) -> Option<PathBuf> {
        let (absolute, root) =
            (std::path::absolute(path).ok()?, std::path::absolute(self.root).ok()?);
        let inside = absolute
            .strip_prefix(&root)
            .ok()
            .filter(|_| path.is_absolute() || path.exists())
            .unwrap_or(path);
        let mut relative = PathBuf::new();
        for component in inside
            .strip_prefix(self.root)
            .ok()
            .filter(|_| inside == path)
            .unwrap_or(inside)
            .components()
        {
            match component {
                Component::CurDir => {}
                Component::Normal(name) if fold(name).ends_with(".annotations") => {
                    return Some(relative.join(name));
                }
                Component::Normal(name) => relative.push(name),
                _ => return None,
            }
        }
        Some(relative)
    }

    /// The root, and each tree of marks that is not the root again.
    fn tops(&self) -> impl Iterator<Item = &'a Path> {
        let mut seen = HashSet::new();
        let all = [self.root].into_iter().chain(self.mark_roots.iter().map(PathBuf::as_path));
        all.filter(move |top| seen.insert(fs::canonicalize(top).ok()))
    }

    /// Each real folder is visited once, and by its own name if it has one in the tree, so links cannot loop.
    fn walk(&self, top: &Path, tasks: &mut Vec<Task>) {
        let other_tops: Vec<_> =
            self.tops().filter(|other| *other != top).flat_map(fs::canonicalize).collect();
        let (mut pending, mut visited) = (VecDeque::from([PathBuf::new()]), HashSet::new());
        while let Some(folder) = pending.pop_front() {
            let here = top.join(&folder);
            let (real, entries) =
                match fs::canonicalize(&here).and_then(|real| Ok((real, self.list(&here)?))) {
                    Ok(listed) => listed,
                    Err(error) => {
                        tasks.push(failed(&here, error));
                        continue;
                    }
                };
            if self.excluded.contains(&real) || other_tops.contains(&real) {
                continue;
            }
            if !visited.insert(real) {
                tasks.push(ignored(here, "it links to a folder that is already in the tree"));
                continue;
            }
            tasks.append(&mut self.tasks_in(top, &folder, &entries));
            for entry in entries.iter().rev().filter(|entry| entry.is_subfolder()) {
                match entry.kind {
                    Kind::LinkedFolder => pending.push_back(folder.join(&entry.name)),
                    _ => pending.push_front(folder.join(&entry.name)),
                }
            }
        }
    }

    /// A folder's entries, sorted by name.
    fn list(&self, folder: &Path) -> io::Result<Vec<Entry>> {
        let mut entries = Vec::new();
        for entry in fs::read_dir(folder)? {
            let entry = entry?;
            let (name, own_type) = (entry.file_name(), entry.file_type()?);
            let is_named = |excluded: &PathBuf| excluded.file_name() == Some(&name);
            if self.excluded.iter().any(is_named)
                && fs::canonicalize(entry.path()).is_ok_and(|real| self.excluded.contains(&real))
            {
                continue;
            }
            let target = if own_type.is_symlink() {
                fs::metadata(entry.path()).ok().map(|found| found.file_type())
            } else {
                Some(own_type)
            };
            let kind = match target {
                Some(found) if found.is_dir() && own_type.is_symlink() => Kind::LinkedFolder,
                Some(found) if found.is_dir() => Kind::Folder,
                Some(found) if !found.is_file() => Kind::Special,
                Some(_) => Kind::File,
                None => Kind::BrokenLink,
            };
            entries.push(Entry { name, kind });
        }
        entries.sort_unstable_by(|a, b| a.name.cmp(&b.name));
        Ok(entries)
    }

    /// A task for each of `entries` but the subfolders, which are those of `folder` under `top`.
    fn tasks_in(&self, top: &Path, folder: &Path, entries: &[Entry]) -> Vec<Task> {
        // A missing folder is usual in a tree of marks. Any other failure might hide a redaction.
        let mut unlisted = None;
        let (mut images, mut marks) = (ByName::new(), ByName::new());
        for other in self.tops() {
            let (there, listed) =
                (other.join(folder), (other != top).then(|| self.list(&other.join(folder))));
            let listed = match &listed {
                None => entries,
                Some(Ok(listed)) => listed,
                Some(Err(error)) if error.kind() == io::ErrorKind::NotFound => continue,
                Some(Err(error)) => {
                    unlisted = Some(
                        Error::new(annokit::ErrorKind::Io, error.to_string())
                            .in_file(super::spell(&there)),
                    );
                    continue;
                }
            };
            for entry in listed {
                if let Some(owner) = entry.owner_name() {
                    marks.entry(owner).or_default().push(there.join(&entry.name));
                } else if entry.kind == Kind::File && other == self.root {
                    for name in names_of(&entry.name) {
                        images.entry(name).or_default().push(there.join(&entry.name));
                    }
                }
            }
        }
        let here = top.join(folder);
        let (subfolders, items): (Vec<_>, Vec<_>) =
            entries.iter().partition(|entry| entry.is_subfolder());
        let mut output_names = self.output_names(&here, &items, &subfolders).into_iter();
        let task = |entry: &Entry| Task {
            path: here.join(&entry.name),
            folder: folder.into(),
            output_name: output_names.next().unwrap_or_default(),
            marks: names_of(&entry.name)
                .filter_map(|name| marks.get(&name))
                .flatten()
                .cloned()
                .collect(),
            owners: entry
                .owner_name()
                .and_then(|name| images.get(&name).cloned())
                .unwrap_or_default(),
            obstacle: match &unlisted {
                _ if entry.kind == Kind::Special => {
                    Some(Obstacle::Ignored("it is not a regular file"))
                }
                Some(error) => Some(Obstacle::Failed(error.clone())),
                None => (top != self.root).then_some(Obstacle::AmongMarks),
            },
        };
        items.into_iter().map(task).collect()
    }

    fn output_names(&self, here: &Path, items: &[&Entry], subfolders: &[&Entry]) -> Vec<OsString> {
        fn names<'e>(entries: &[&'e Entry]) -> Vec<&'e OsStr> {
            entries.iter().map(|entry| &*entry.name).collect()
        }
        let Some(format) = self.format else { return Vec::new() };
        let converts = |name: &OsStr| {
            let path = here.join(name);
            !fold(name).ends_with(".xml")
                && path.is_file()
                && Format::detect_file(&path).is_ok_and(|found| !found.is_marks_only())
        };
        naming::assign(&names(items), &names(subfolders), format, converts)
    }
}

type ByName = HashMap<String, Vec<PathBuf>>;

/// What `NAME` may be for this file: its stem, or its whole name.
fn names_of(file: &OsStr) -> impl Iterator<Item = String> {
    [Some(stem(file)), Some(file).filter(|&file| file != stem(file))]
        .into_iter()
        .flatten()
        .map(fold)
}

fn ignored(path: PathBuf, reason: &'static str) -> Task {
    Task { path, obstacle: Some(Obstacle::Ignored(reason)), ..Task::default() }
}

fn failed(path: &Path, error: io::Error) -> Task {
    let error = super::record::at(path)(error);
    Task { path: path.into(), obstacle: Some(Obstacle::Failed(error)), ..Task::default() }
}
