use std::collections::BTreeMap;
use std::path::PathBuf;

use annokit_common::{CodePage, Limits, Resolution};

use super::setters;

/// How a document is read, and what a file does not say for itself.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct OpenOptions {
    /// Bounds on what the input may ask for.
    pub limits: Limits,
    /// The resolution of a page that states none. Without it, such a page counts as 100 dpi, with a warning.
    pub assume_dpi: Option<Resolution>,
    /// The resolution of every page, whatever it states.
    pub page_dpi: Option<Resolution>,
    /// The code page of text that names none.
    pub code_page: Option<CodePage>,
    /// The one folder in which files that a document names are looked for.
    pub resource_dir: Option<PathBuf>,
    /// Imaging's `[O/i ImagePath]` table: the folder under `resource_dir` that `N:` stands for in a file name.
    pub image_paths: BTreeMap<u8, String>,
    /// Added to every page number that is read from XFDF. The standard counts pages from 0; for a file that counts
    /// from 1, as iText's do, give -1.
    pub xfdf_page_shift: i32,
}

impl OpenOptions {
    /// The defaults, to be changed by the chained setters.
    pub fn new() -> Self {
        Self::default()
    }

    setters! {
        limits: Limits,
        assume_dpi: Some(Resolution),
        page_dpi: Some(Resolution),
        code_page: Some(CodePage),
        xfdf_page_shift: i32,
        resource_dir: Some(impl Into<PathBuf>),
    }

    /// Adds an entry to [`image_paths`](Self::image_paths).
    #[must_use]
    pub fn image_path(mut self, number: u8, folder: impl Into<String>) -> Self {
        self.image_paths.insert(number, folder.into());
        self
    }
}
