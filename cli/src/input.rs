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
    // Left to itself, `read_to_end` may take twice the room that the limit allows.
    const STEP: usize = 4 << 20;
    let mut bytes = Vec::new();
    loop {
        bytes.try_reserve_exact(STEP).map_err(io::Error::from)?;
        let read = io::stdin().take(STEP as u64).read_to_end(&mut bytes)?;
        let checked = options.limits.check(Limit::Size, bytes.len() as u64);
        checked.map_err(|error| error.context("standard input"))?;
        if read < STEP {
            return Ok(bytes);
        }
    }
}
