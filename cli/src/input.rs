//! Opening what the command line names.

use std::io::{self, Read};
use std::path::{Path, PathBuf};

use annokit::{Document, Limit, OpenOptions, Result};

pub(crate) fn is_standard_stream(path: &Path) -> bool {
    path == Path::new("-")
}

pub(crate) fn is_folder(path: &Path) -> bool {
    !is_standard_stream(path) && path.is_dir()
}

pub(crate) fn open(path: &Path, marks: &[PathBuf], options: &OpenOptions) -> Result<Document> {
    let mut document = if is_standard_stream(path) {
        Document::from_bytes(read_standard_input(options)?, options)?
    } else {
        Document::open(path, options)?
    };
    for path in marks {
        if is_standard_stream(path) {
            document.add_marks_from_bytes(&read_standard_input(options)?)?;
        } else {
            document.add_marks_from_path(path)?;
        }
    }
    Ok(document)
}

fn read_standard_input(options: &OpenOptions) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    io::stdin().take(options.limits.get(Limit::Size).saturating_add(1)).read_to_end(&mut bytes)?;
    options
        .limits
        .check(Limit::Size, bytes.len() as u64)
        .map_err(|error| error.context("standard input"))?;
    Ok(bytes)
}
