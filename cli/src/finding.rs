//! The options that say which files make a document, and where its marks are. Doc comments are the `--help` text.

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};

use crate::archive::{Exclusion, MarksPattern};
use crate::{Failure, Outcome, input};

#[derive(Debug, Args)]
#[command(next_help_heading = "Finding documents and marks")]
pub(crate) struct Finding {
    /// In a folder, make one document of several files
    #[arg(long, value_enum, value_name = "HOW", conflicts_with = "manifest")]
    pub(crate) join: Option<Join>,
    /// Take the documents from a CSV file with the columns document, file and marks. Paths are under the input folder
    #[arg(long, value_name = "FILE")]
    pub(crate) manifest: Option<PathBuf>,
    /// Further names of mark files, from the document's folder, such as '{stem}_*.xml' or '{name}/*.xml'
    #[arg(long, value_name = "GLOB")]
    pub(crate) marks_pattern: Vec<MarksPattern>,
    /// Give a single file the marks beside it, as in a folder
    #[arg(long)]
    pub(crate) sidecars: bool,
    /// Leave out files or folders, by name at any depth, or by their path from the input folder
    #[arg(long, value_name = "GLOB")]
    pub(crate) exclude: Vec<Exclusion>,
    /// In a folder, also convert pictures and PDFs that have no marks, and copy every other file
    #[arg(long)]
    pub(crate) all: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub(crate) enum Join {
    /// The images of each subfolder: doc/001.tif and doc/002.tif are doc
    Folder,
    /// Names that differ in their last number: scan.001 and scan.002, or scan_1.tif and scan_2.tif, are scan
    Numbered,
}

impl Finding {
    /// Whether a single file takes the marks beside it.
    pub(crate) fn takes_sidecars(&self) -> bool {
        self.sidecars || !self.marks_pattern.is_empty()
    }

    /// Refuses the options that mean nothing for one file.
    pub(crate) fn check_for_file(&self, file: &Path) -> Outcome {
        if self.join.is_none() && self.manifest.is_none() && !self.all {
            return Ok(());
        }
        input::require_present(file)?;
        Err(Failure::Usage("--join, --manifest and --all apply when the input is a folder".into()))
    }
}
