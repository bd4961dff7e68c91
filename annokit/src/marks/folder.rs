//! Finding the files of marks in a folder.

use std::fs;
use std::path::{Path, PathBuf};

use annokit_common::{Diagnostic, Error, ErrorKind, Limit, Result};

use super::set::MarkSet;
use crate::format::{ForeignMarks, Format, read_start};
use crate::io::files;
use crate::options::OpenOptions;

impl MarkSet {
    /// Reads a file, or each file of marks under a folder, which may hold their `images` (real paths) too.
    /// There, a damaged file costs only itself.
    pub(crate) fn open(path: &Path, images: &[PathBuf], options: &OpenOptions) -> Result<Self> {
        if !path.is_dir() {
            return Self::open_file(path, options);
        }
        let mut folder = Folder { set: Self::default(), images, options };
        folder.set.inputs.push(files::real_path(path));
        folder.read(path, 1).map_err(|error| error.in_file(path.to_string_lossy()))?;
        if folder.set.is_empty() {
            folder.set.remark(
                Diagnostic::note("marks-none", "the folder holds no marks")
                    .in_file(path.to_string_lossy()),
            );
        }
        folder.set.stack();
        Ok(folder.set)
    }

    fn open_file(path: &Path, options: &OpenOptions) -> Result<Self> {
        let name = path.to_string_lossy();
        let bytes = files::read(path, &options.limits).map_err(|error| error.in_file(&*name))?;
        let mut set = Self::parse(&bytes, Some(&name), options)?;
        set.inputs.push(files::real_path(path));
        Ok(set)
    }
}

struct Folder<'a> {
    set: MarkSet,
    images: &'a [PathBuf],
    options: &'a OpenOptions,
}

impl Folder<'_> {
    fn read(&mut self, path: &Path, depth: u64) -> Result<()> {
        self.options.limits.check(Limit::Nesting, depth)?;
        let mut members =
            fs::read_dir(path)?.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
        members.sort_by_cached_key(|member| (natural_order(member), member.clone()));
        for member in members {
            match self
                .read_member(&member, depth)
                .map_err(|error| error.in_file(member.to_string_lossy()))
            {
                Err(error) if error.limit().is_none() => {
                    self.set.inputs.push(files::real_path(&member));
                    self.set.lose(None, error.into_warning("marks-file-unreadable"))
                }
                other => other?,
            }
        }
        Ok(())
    }

    fn read_member(&mut self, path: &Path, depth: u64) -> Result<()> {
        // macOS leaves such files beside the real ones on other systems' disks.
        if path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"._")) {
            return Ok(());
        }
        if path.is_dir() && !path.is_symlink() {
            return self.read(path, depth + 1);
        }
        if !fs::metadata(path)?.is_file() {
            return Err(Error::unsupported("among marks, only files and real folders are read"));
        }
        let extension = path.extension().unwrap_or_default();
        let is_named_as_marks =
            ["xml", "xfdf", "json"].iter().any(|usual| extension.eq_ignore_ascii_case(usual));
        let start = read_start(&fs::File::open(path)?)?;
        match Format::detect(&start) {
            Ok(format) if format.is_marks_only() => {
                return self.set.merge(MarkSet::open_file(path, self.options)?, self.options);
            }
            Ok(_) if self.images.contains(&files::real_path(path)) => return Ok(()),
            Err(error)
                if ForeignMarks::detect(&start).is_some()
                    || (is_named_as_marks && error.kind() != ErrorKind::Unsupported) =>
            {
                return Err(error);
            }
            _ => {}
        }
        self.set.remark(
            Diagnostic::note("marks-skipped", "this is not a file of marks")
                .in_file(path.to_string_lossy()),
        );
        Ok(())
    }
}

/// Puts `annotation2` before `annotation10`.
fn natural_order(path: &Path) -> Vec<(usize, Vec<u8>)> {
    let name = path.file_name().unwrap_or_default().as_encoded_bytes().to_ascii_lowercase();
    let runs = name.chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
    runs.map(|run| (if run[0].is_ascii_digit() { run.len() } else { usize::MAX }, run.to_vec()))
        .collect()
}
