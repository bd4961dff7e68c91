//! The file that a document was opened from, and that saving replaces.

use std::fs::{self, Metadata};
use std::path::Path;
use std::sync::Arc;
use std::time::SystemTime;

use super::Document;
use crate::io::files;
use crate::marks::set::MarkSet;
use crate::source::Source;

/// Enough to tell that a file has been written since.
#[derive(Debug, PartialEq)]
pub(super) struct Stamp {
    length: u64,
    modified: Option<SystemTime>,
}

impl Stamp {
    fn of(file: &Metadata) -> Self {
        Self { length: file.len(), modified: file.modified().ok() }
    }
}

impl Document {
    /// Its real path, unless the document came from memory or a reader.
    pub(crate) fn file(&self) -> Option<&Path> {
        self.real_path.as_deref()
    }

    pub(crate) fn set_file(&mut self, path: &Path) {
        self.path = Some(path.into());
        self.real_path = Some(files::real_path(path));
        self.stamp = fs::metadata(path).ok().as_ref().map(Stamp::of);
    }

    /// Whether the file, which is now like this, has been left alone since it was opened or saved.
    pub(crate) fn is_as_opened(&self, file: &Metadata) -> bool {
        self.stamp == Some(Stamp::of(file))
    }

    /// Takes its pages from a saved file, which holds the added marks as its own.
    pub(crate) fn go_on_from(&mut self, saved: Arc<dyn Source>) {
        self.source = saved;
        self.added = MarkSet::default();
    }
}
