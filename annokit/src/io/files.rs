//! Naming files, and reading them under the size limit.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{self, Path, PathBuf};

use annokit_common::{Limit, Limits, Result};

/// A name for `path` that holds whatever the working directory becomes, with links followed where they can be.
pub(crate) fn real_path(path: &Path) -> PathBuf {
    fs::canonicalize(path).or_else(|_| path::absolute(path)).unwrap_or_else(|_| path.into())
}

pub(crate) fn read(path: &Path, limits: &Limits) -> Result<Vec<u8>> {
    read_rest(File::open(path)?, Vec::new(), limits)
}

/// Appends what is left of `file`, which may be a pipe with no known length, to its `start`.
pub(crate) fn read_rest(file: File, mut start: Vec<u8>, limits: &Limits) -> Result<Vec<u8>> {
    let length = file.metadata()?.len();
    limits.check(Limit::Size, length)?;
    // One byte more, so that the end is found without growing.
    start.reserve_exact((length as usize).saturating_sub(start.len()).saturating_add(1));
    read_stream(file, start, limits)
}

/// Appends `stream` to `bytes`, which never take more room than the limit; `read_to_end` alone may take twice that.
pub(crate) fn read_stream(
    mut stream: impl Read,
    mut bytes: Vec<u8>,
    limits: &Limits,
) -> Result<Vec<u8>> {
    const LEAST_STEP: u64 = 8 << 10;
    loop {
        let held = bytes.len() as u64;
        limits.check(Limit::Size, held)?;
        let spare = (bytes.capacity() - bytes.len()) as u64;
        let step = if spare > 0 { spare } else { held.max(LEAST_STEP) };
        let step = step.min((limits.get(Limit::Size) - held).saturating_add(1));
        bytes.try_reserve_exact(step as usize).map_err(io::Error::from)?;
        if (stream.by_ref().take(step).read_to_end(&mut bytes)? as u64) < step {
            return Ok(bytes);
        }
    }
}
