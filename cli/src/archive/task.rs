//! One thing found in a tree, and what it turns out to be.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use annokit::{Diagnostic, Document, Error, ErrorKind, Format, OpenOptions, Result};

/// A file with one of these endings was meant to be read, so if it cannot be, it has failed.
const EXPECTED_EXTENSIONS: &[&str] =
    &["tif", "tiff", "awg3", "awd", "fax", "xfdf", "x3d", "x3dv", "x3dj", "x3dz", "wrl"];

/// The warning for [`Found::StrayMarks`].
pub(crate) fn unmatched() -> Diagnostic {
    let message = "these marks were put on no image; those for NAME.tif are in NAME.xml, NAME.xfdf or NAME.annotations/";
    Diagnostic::warning("marks-unmatched", message)
}

#[derive(Debug, Default)]
pub(crate) struct Task {
    /// As the caller would spell it.
    pub(crate) path: PathBuf,
    /// Its folder, from the top of the tree.
    pub(super) folder: PathBuf,
    /// Its output's name, without the extension.
    pub(super) output_name: OsString,
    /// The mark files and folders that bear its name.
    pub(super) marks: Vec<PathBuf>,
    /// If it is named like a mark file or folder, the files that it may belong to.
    pub(super) owners: Vec<PathBuf>,
    /// What the walk already knows to be in the way.
    pub(super) obstacle: Option<Obstacle>,
}

#[derive(Debug)]
pub(super) enum Obstacle {
    Ignored(&'static str),
    Failed(Error),
    /// It lies in a tree of marks, where nothing is converted.
    AmongMarks,
}

pub(crate) enum Found {
    /// Pages with the marks that belong to them, or a scene.
    Document(Document),
    /// Marks that belong to an image, and are dealt with there.
    Claimed,
    /// Marks that match no image.
    StrayMarks(Document),
    /// None of our business, for this reason.
    Other(String),
}

impl Task {
    pub(crate) fn find(&self, options: &OpenOptions) -> Result<Found> {
        match &self.obstacle {
            Some(Obstacle::Ignored(reason)) => return Ok(Found::Other((*reason).into())),
            Some(Obstacle::Failed(error)) => return Err(error.clone()),
            _ => {}
        }
        if self.owners.iter().any(|owner| Format::detect_file(owner).is_ok_and(has_pages))
            && may_hold_marks(&self.path)
        {
            return Ok(Found::Claimed);
        }
        let mut document = match Document::open(&self.path, options) {
            Ok(document) => document,
            Err(error) if self.is_of_another_kind() => {
                let finding = error.message().split(';').next().unwrap_or_default();
                return Ok(Found::Other(finding.into()));
            }
            Err(error) => return Err(error),
        };
        if document.format().is_marks_only() {
            return Ok(Found::StrayMarks(document));
        }
        if matches!(self.obstacle, Some(Obstacle::AmongMarks)) {
            return Ok(Found::Other("it is not a mark file".into()));
        }
        if has_pages(document.format()) {
            for path in self.marks.iter().filter(|path| may_hold_marks(path)) {
                document.add_marks_from_path(path)?;
            }
        }
        Ok(Found::Document(document))
    }

    pub(crate) fn is_image(&self) -> bool {
        self.obstacle.is_none() && Format::detect_file(&self.path).is_ok_and(has_pages)
    }

    fn is_of_another_kind(&self) -> bool {
        let extension = self.path.extension().unwrap_or_default();
        let expected =
            EXPECTED_EXTENSIONS.iter().any(|expected| extension.eq_ignore_ascii_case(expected));
        // Other programs' JSON has lists of pages too.
        !expected
            && Format::detect_file(&self.path)
                .map_or_else(|error| error.kind() != ErrorKind::Io, |format| format == Format::Json)
    }
}

fn has_pages(format: Format) -> bool {
    matches!(format, Format::Tiff | Format::Awg3)
}

/// False only for what is plainly something else, such as a scanner's own XML. A damaged file may hide a redaction.
fn may_hold_marks(path: &Path) -> bool {
    Format::detect_file(path)
        .map_or_else(|error| error.kind() != ErrorKind::Unsupported, Format::is_marks_only)
}
