//! Saving a document's marks: a conversion to TIFF that the document then goes on from.

use std::fs::{self, File};
use std::io;
use std::path::Path;

use annokit_common::{Error, Result, Setting};

use crate::document::Document;
use crate::format::OutputFormat;
use crate::io::{Staged, files};
use crate::ledger::Report;
use crate::options::ConvertOptions;
use crate::source;

impl Document {
    /// Writes the edits and the added marks over the TIFF that the document was opened from.
    ///
    /// The new file takes the old one's place in one step, so a crash leaves one or the other. Pixels are copied as they
    /// are, unless `options` say to burn. A file that is read-only, or that something else has changed, is refused.
    pub fn save(&mut self, options: &ConvertOptions) -> Result<Report> {
        let Some(path) = self.file().filter(|_| self.source.tag_editor().is_some()) else {
            return Err(self.named(Error::unsupported(
                "only a document that is one TIFF file can be saved in place",
            )));
        };
        let path = path.to_owned();
        self.save_to(&path, &options.clone().overwrite(true))
    }

    /// Like [`save`](Self::save), but to `path`, which is the document's file from then on. Any pages can be saved
    /// so, and become a TIFF. A file that exists is replaced only under the `overwrite` option.
    pub fn save_as(&mut self, path: impl AsRef<Path>, options: &ConvertOptions) -> Result<Report> {
        let path = path.as_ref();
        if let Some(format) =
            OutputFormat::from_path(path).filter(|&format| format != OutputFormat::Tiff)
        {
            let error =
                Error::invalid_argument(format!("saving writes TIFF; convert to get {format}"));
            return Err(error.in_file(path.to_string_lossy()));
        }
        self.save_to(path, options)
    }

    fn save_to(&mut self, path: &Path, options: &ConvertOptions) -> Result<Report> {
        let in_file = |error: Error| error.in_file(path.to_string_lossy());
        if options.page.is_some() {
            let message = "a document is saved whole; convert to take one page out";
            return Err(Error::invalid_argument(message).with_setting(Setting::Page));
        }
        // A link stays a link, and the file behind it is the one that is replaced.
        let target = files::real_path(path);
        let old = fs::metadata(&target).ok();
        let is_own_file = self.file() == Some(&target);
        if let Some(old) = &old {
            self.check_replacing(old, is_own_file).map_err(|error| in_file(error.into()))?;
        }

        let mut staged = Staged::new(&target, options.overwrite, self.inputs());
        // The document's file still bounds who may read the new one, but is the one input that may be replaced.
        staged.inputs.retain(|input| !is_own_file || *input != target);
        staged.report = self.convert(&mut staged, OutputFormat::Tiff, options)?;
        // A plain save copies what it cannot read. Any other would lose it for good.
        if is_own_file && (options.burn || options.strip) && !staged.report.is_complete() {
            let message = "not all of the file could be read, so it is not replaced; save it under another name";
            return Err(in_file(Error::malformed(message)));
        }
        let Some(temporary) = staged.files().next().map(|(temporary, _)| temporary.to_owned())
        else {
            return Err(in_file(Error::invalid_argument("expected the name of a regular file")));
        };
        make_durable(&temporary, old.filter(|_| is_own_file).as_ref())
            .map_err(|error| in_file(error.into()))?;

        // Windows will not replace a file that is open, so the document moves to the new one first.
        self.go_on_from(source::open(&temporary, &self.options)?);
        if let Err(error) = staged.try_commit() {
            // The new file is about to be removed. In memory, the edits can still be saved elsewhere.
            let in_memory = fs::read(&temporary)
                .map_err(Error::from)
                .and_then(|bytes| source::from_bytes(bytes, &self.options));
            if let Ok(source) = in_memory {
                self.go_on_from(source);
            }
            return Err(error);
        }
        self.set_file(path);
        staged.commit()
    }

    fn check_replacing(&self, old: &fs::Metadata, is_own_file: bool) -> io::Result<()> {
        if !old.is_file() {
            return Err(io::Error::new(
                io::ErrorKind::InvalidInput,
                "expected the name of a regular file",
            ));
        }
        // Renaming over it would succeed, since that asks only for the right to change its folder.
        if old.permissions().readonly() {
            return Err(io::Error::new(io::ErrorKind::PermissionDenied, "the file is read-only"));
        }
        if is_own_file && !self.is_as_opened(old) {
            return Err(io::Error::other(
                "the file has changed since it was opened, and saving would undo that",
            ));
        }
        Ok(())
    }
}

/// Gives the new file the permissions of the document's `old` one, and has it on the disk before the old one goes.
fn make_durable(temporary: &Path, old: Option<&fs::Metadata>) -> io::Result<()> {
    let file = File::options().write(true).open(temporary)?;
    if let Some(old) = old {
        #[cfg(unix)]
        {
            use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};
            // Only the superuser can give a file away, but anyone can give it to a group of their own.
            let keeps_group = fchown(&file, Some(old.uid()), Some(old.gid()))
                .or_else(|_| fchown(&file, None, Some(old.gid())))
                .is_ok();
            // The rights of the old group are not those of another.
            let mode = if keeps_group { old.mode() } else { old.mode() & !0o070 };
            file.set_permissions(fs::Permissions::from_mode(mode))?;
        }
        #[cfg(not(unix))]
        file.set_permissions(old.permissions())?;
    }
    file.sync_all()
}
