//! Output that is written beside its destination and renamed, so that it is whole or absent.

use std::ffi::OsString;
use std::fs::{self, File, TryLockError};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};

use annokit_common::{Diagnostic, Error, Fnv128, Result, Setting};

use super::access::Access;
use super::files;
use super::sink::{Sink, Target, WriteFile};
use crate::format::Format;
use crate::ledger::Report;

const BUFFER_SIZE: usize = 256 << 10;

/// A finished conversion that is not yet under its final name. Dropping it removes what was written.
#[derive(Debug)]
#[must_use = "nothing is kept without `commit`"]
pub struct Staged {
    pub(crate) report: Report,
    destination: PathBuf,
    overwrite: bool,
    /// Real paths, which are looked at again on `commit`.
    pub(crate) inputs: Vec<PathBuf>,
    access: Access,
    /// Temporary and final paths of the files, or of the one folder.
    moves: Vec<(PathBuf, PathBuf)>,
    /// Temporary and final paths of the files in that folder.
    members: Vec<(PathBuf, PathBuf)>,
    /// The number of the latest file for one page.
    last_page: Option<u32>,
    /// Keeps another process from taking the temporary names for leftovers.
    lock: Option<File>,
}

impl Staged {
    pub(crate) fn new(destination: &Path, overwrite: bool, inputs: Vec<PathBuf>) -> Self {
        Self {
            report: Report::default(),
            // Without a last slash, so that a folder's name can be given a sibling.
            destination: destination.components().collect(),
            overwrite,
            access: Access::of(&inputs),
            inputs,
            moves: Vec::new(),
            members: Vec::new(),
            last_page: None,
            lock: None,
        }
    }

    /// The account of the conversion.
    pub fn report(&self) -> &Report {
        &self.report
    }

    /// Each file's present path and the path that it will have.
    pub fn files(&self) -> impl Iterator<Item = (&Path, &Path)> {
        let files =
            self.moves.iter().filter(|(temporary, _)| !temporary.is_dir()).chain(&self.members);
        files.map(|(temporary, last)| (temporary.as_path(), last.as_path()))
    }

    /// Gives the output its final name.
    pub fn commit(mut self) -> Result<Report> {
        self.try_commit()?;
        Ok(std::mem::take(&mut self.report))
    }

    /// After a failure, what was written is still there until this is dropped.
    pub(crate) fn try_commit(&mut self) -> Result<()> {
        while let Some((temporary, last)) = self.moves.last() {
            if self.check_replaceable(last)? && last.is_dir() {
                // A folder cannot be renamed over another, so the old one steps aside first.
                let old = sibling(last, "old");
                remove(&old).and_then(|()| fs::rename(last, &old)).map_err(at(last))?;
                fs::rename(temporary, last).and_then(|()| remove(&old)).map_err(at(last))?;
            } else {
                fs::rename(temporary, last).map_err(at(last))?;
            }
            self.moves.pop();
        }
        Ok(())
    }

    fn page_path(&self, number: u32) -> PathBuf {
        let mut name = self.destination.file_stem().unwrap_or_default().to_owned();
        name.push(format!("-{number}"));
        if let Some(extension) = self.destination.extension() {
            name.extend([".".as_ref(), extension]);
        }
        self.destination.with_file_name(name)
    }

    /// Points out a file that looks like a further page, as one from a longer document would.
    pub(crate) fn note_leftover_page(&mut self) {
        if let Some(next) =
            self.last_page.map(|last| self.page_path(last + 1)).filter(|next| next.exists())
        {
            let note = Diagnostic::note(
                "output-leftover",
                "this file is not one of the pages just written",
            );
            self.report.warnings.push(note.in_file(next.to_string_lossy()));
        }
    }

    /// Whether something is at `path`. Fails if it must stay.
    fn check_replaceable(&self, path: &Path) -> Result<bool> {
        if fs::symlink_metadata(path).is_err() {
            return Ok(false);
        }
        let refuse = |kind, why: &str| Err(at(path)(io::Error::new(kind, why)));
        let real = files::real_path(path);
        if self.inputs.iter().any(|input| input.starts_with(&real)) {
            return refuse(
                ErrorKind::InvalidInput,
                "the output would replace an input; give it another name",
            );
        }
        let contents: Option<Vec<_>> =
            fs::read_dir(path).ok().map(|entries| entries.flatten().collect());
        match contents {
            Some(entries) if entries.is_empty() => Ok(true),
            _ if !self.overwrite => {
                let why = "it exists; the `overwrite` option replaces it";
                let error = at(path)(io::Error::new(ErrorKind::AlreadyExists, why));
                Err(error.with_setting(Setting::Overwrite))
            }
            Some(entries) if !entries.iter().all(is_p8_file) => refuse(
                ErrorKind::AlreadyExists,
                "this folder holds more than P8 annotations, so it is not replaced",
            ),
            _ => Ok(true),
        }
    }

    fn stage_file(&mut self, last: PathBuf, write: WriteFile<'_>) -> Result<()> {
        match fs::metadata(&last) {
            Ok(found) if found.is_dir() => {
                return Err(at(&last)(io::Error::new(
                    ErrorKind::IsADirectory,
                    "expected a file's name, found a folder",
                )));
            }
            // A device or a pipe is written to, never replaced.
            Ok(found) if !found.is_file() => {
                return fill(
                    &File::options().write(true).open(&last).map_err(at(&last))?,
                    &last,
                    write,
                );
            }
            _ => self.check_replaceable(&last)?,
        };
        let temporary = sibling(&last, "part");
        let file = claim(&temporary, &self.access).map_err(at(&last))?;
        self.moves.push((temporary, last.clone()));
        fill(&file, &last, write)?;
        self.lock.get_or_insert(file);
        Ok(())
    }
}

impl Sink for Staged {
    fn start_folder(&mut self) -> Result<bool> {
        let last = self.destination.clone();
        if self.check_replaceable(&last)? && !last.is_dir() {
            return Err(at(&last)(io::Error::new(
                ErrorKind::NotADirectory,
                "expected a folder's name, found a file",
            )));
        }
        let temporary = sibling(&last, "part");
        remove(&temporary).and_then(|()| fs::create_dir(&temporary)).map_err(at(&last))?;
        self.moves.push((temporary, last));
        Ok(true)
    }

    fn write(&mut self, target: Target<'_>, write: WriteFile<'_>) -> Result<()> {
        match target {
            Target::Whole => self.stage_file(self.destination.clone(), write),
            Target::Page(number) => {
                self.last_page = Some(number);
                self.stage_file(self.page_path(number), write)
            }
            Target::Member(name) => {
                let temporary = sibling(&self.destination, "part").join(name);
                let last = self.destination.join(name);
                fill(&self.access.create_new(&temporary).map_err(at(&last))?, &last, write)?;
                self.members.push((temporary, last));
                Ok(())
            }
        }
    }
}

impl Drop for Staged {
    fn drop(&mut self) {
        for (temporary, _) in &self.moves {
            // A leftover is hidden, and the next conversion to this name clears it.
            let _ = remove(temporary);
        }
    }
}

/// A hidden name beside `path`. It is always the same, so that what a killed run leaves is cleared by the next.
fn sibling(path: &Path, role: &str) -> PathBuf {
    const LONGEST_KEPT: usize = 200;
    let name = path.file_name().unwrap_or_default();
    let mut hidden = OsString::from(".");
    if name.len() <= LONGEST_KEPT {
        hidden.push(name);
    } else {
        hidden.push(format!("{:032x}", Fnv128::of(name.as_encoded_bytes())));
    }
    hidden.push(format!(".annokit-{role}"));
    path.with_file_name(hidden)
}

/// Creates and locks a temporary file, in place of a leftover that nothing has locked.
fn claim(path: &Path, access: &Access) -> io::Result<File> {
    let file = match access.create_new(path) {
        Err(error) if error.kind() == ErrorKind::AlreadyExists => {
            if let Ok(Err(TryLockError::WouldBlock)) =
                File::open(path).map(|other| other.try_lock_shared())
            {
                return Err(io::Error::new(
                    ErrorKind::ResourceBusy,
                    "another conversion is writing it",
                ));
            }
            remove(path)?;
            access.create_new(path)?
        }
        created => created?,
    };
    // On Windows a lock would keep `files` from being read. Where there are no locks, the output is still whole.
    if cfg!(unix) {
        let _ = file.try_lock();
    }
    Ok(file)
}

fn fill(file: &File, name: &Path, write: WriteFile<'_>) -> Result<()> {
    let mut out = Named { inner: BufWriter::with_capacity(BUFFER_SIZE, file), failed: false };
    let written = write(&mut out).and_then(|()| Ok(out.flush()?));
    written.map_err(|error| if out.failed { error.in_file(name.to_string_lossy()) } else { error })
}

/// Notes whether an error was the output's, since a failure to read the input passes the same way.
struct Named<W> {
    inner: W,
    failed: bool,
}

impl<W: Write> Write for Named<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.inner.write(bytes).inspect_err(|_| self.failed = true)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.inner.flush().inspect_err(|_| self.failed = true)
    }
}

fn remove(path: &Path) -> io::Result<()> {
    match fs::symlink_metadata(path) {
        Ok(found) if found.is_dir() => fs::remove_dir_all(path),
        Ok(_) => fs::remove_file(path),
        Err(_) => Ok(()),
    }
}

fn is_p8_file(entry: &fs::DirEntry) -> bool {
    entry.path().is_file() && Format::detect_file(entry.path()) == Ok(Format::P8)
}

fn at(path: &Path) -> impl Fn(io::Error) -> Error {
    move |error| Error::from(error).in_file(path.to_string_lossy())
}
