//! Reading files under the size limit.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use annokit_common::{Limit, Limits, Result};

use crate::Format;

pub(crate) fn read(path: &Path, limits: &Limits) -> Result<Vec<u8>> {
    read_rest(File::open(path)?, Vec::new(), limits)
}

/// Appends what is left of `file`, which may be a pipe with no known length, to its `start`.
pub(crate) fn read_rest(file: File, mut start: Vec<u8>, limits: &Limits) -> Result<Vec<u8>> {
    let length = file.metadata()?.len();
    limits.check(Limit::Size, length)?;
    start.reserve_exact((length as usize).saturating_sub(start.len()));
    file.take(limits.get(Limit::Size).saturating_add(1)).read_to_end(&mut start)?;
    limits.check(Limit::Size, start.len() as u64)?;
    Ok(start)
}

/// Enough of `file` to tell its format. Most TIFFs are then never read whole, so for them this stops early.
pub(crate) fn read_start(file: &File) -> Result<Vec<u8>> {
    let mut start = Vec::with_capacity(4);
    file.take(4).read_to_end(&mut start)?;
    if !annokit_tiff::detect(&start) {
        file.take(Format::DETECT_LEN as u64).read_to_end(&mut start)?;
    }
    Ok(start)
}
