//! `--all`: files that are not converted go to the output as they are.

use std::path::Path;
use std::{fs, io};

use annokit::{Result, Setting};

use super::outputs::Outputs;
use super::record::{Record, Status, at};
use super::run::Run;
use super::{Task, digest, spell};
use crate::terminal;

impl Run {
    /// Like a conversion, a copy is whole or absent, is in the journal, and replaces nothing unasked.
    pub(super) fn copy(&self, task: &Task, output: &Path, record: &mut Record) -> Result<()> {
        if self.options.strict {
            terminal::require_no_warning(&task.warnings)?;
        }
        // Marks that match no image are still that when they have been copied.
        let status =
            if record.status == Status::Unmatched { record.status } else { Status::Copied };
        record.status = status;
        let outputs = Outputs::new(&self.folder, output);
        let fingerprint = record.sha256.clone().unwrap_or_default();
        let Some(own) = self.compare_with_earlier(&outputs, &fingerprint, record) else {
            if status == Status::Unmatched {
                record.status = status;
            }
            return Ok(());
        };

        self.prepare_folder(output)?;
        let last = outputs.destination();
        if !self.resume && !self.options.overwrite && fs::symlink_metadata(&last).is_ok() {
            let exists = io::Error::new(io::ErrorKind::AlreadyExists, "it exists");
            return Err(at(&last)(exists).with_setting(Setting::Overwrite));
        }
        // The name is short whatever the file's, and the same in every run, so that a kill leaves no litter for long.
        let temporary = last
            .with_file_name(format!(".{}.annokit-part", &digest::of_text(&spell(output))[..16]));
        let copied = copy_with_permissions(&task.path, &temporary)
            .and_then(|()| self.keep_private(task, &temporary))
            .and_then(|()| {
                self.make_way(&outputs, &[(&temporary, &last)], own, fingerprint, record)
            })
            .and_then(|()| fs::rename(&temporary, &last).map_err(at(&last)));
        if copied.is_err() {
            let _ = fs::remove_file(&temporary);
        }
        copied
    }
}

fn copy_with_permissions(from: &Path, to: &Path) -> Result<()> {
    // What a killed run left may be read-only, as its original is.
    let _ = fs::remove_file(to);
    fs::copy(from, to).map(drop).map_err(at(to))
}
