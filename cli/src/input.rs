//! Opening what the command line names.

use std::io::{self, Read};
use std::path::{Path, PathBuf};

use annokit::{Diagnostic, Document, Limit, OpenOptions, Result};

use crate::archive::{self, Request};

pub(crate) fn is_standard_stream(path: &Path) -> bool {
    path == Path::new("-")
}

pub(crate) fn is_folder(path: &Path) -> bool {
    !is_standard_stream(path) && path.is_dir()
}

/// An archive that is not mounted is bad input, and no wrong call.
pub(crate) fn require_present(path: &Path) -> Result<()> {
    if !is_standard_stream(path) {
        std::fs::metadata(path).map_err(archive::at(path))?;
    }
    Ok(())
}

pub(crate) fn open(path: &Path, marks: &[PathBuf], options: &OpenOptions) -> Result<Document> {
    let mut document = if is_standard_stream(path) {
        Document::from_bytes(read_standard_input(options)?, options)?
    } else {
        Document::open(path, options)?
    };
    add_marks(&mut document, marks, options)?;
    Ok(document)
}

/// Opens one document of one or more files, with `marks` and, if the request says so, those beside it.
///
/// The warnings name the marks beside it that it has not been given.
pub(crate) fn open_document(
    parts: &[PathBuf],
    marks: &[PathBuf],
    mut request: Request<'_>,
) -> Result<(Document, Vec<Diagnostic>)> {
    let mut document = match parts {
        [only] => open(only, &[], &request.options)?,
        several => Document::open_parts(several, &request.options)?,
    };
    let mut warnings = Vec::new();
    if document.format().has_pages() && parts.iter().all(|part| part.is_file()) {
        request.leave_out(marks);
        let beside = archive::beside(parts, &request)?;
        warnings = beside.warnings;
        for sidecar in beside.marks {
            if request.finding.takes_sidecars() {
                sidecar.add_to(&mut document)?;
            } else {
                let message = "these marks lie beside the input and were not applied; --sidecars applies them";
                let warning = Diagnostic::warning("marks-beside", message);
                warnings.push(warning.in_file(archive::spell(&sidecar.path)));
            }
        }
    }
    add_marks(&mut document, marks, &request.options)?;
    Ok((document, warnings))
}

fn add_marks(document: &mut Document, marks: &[PathBuf], options: &OpenOptions) -> Result<()> {
    for path in marks {
        if is_standard_stream(path) {
            document.add_marks_from_bytes(&read_standard_input(options)?)?;
        } else {
            document.add_marks_from_path(path)?;
        }
    }
    Ok(())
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
