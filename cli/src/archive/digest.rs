//! SHA-256, as `sha256sum` prints it.

use std::fs::{self, File};
use std::io::{self, BufRead, BufReader};
use std::path::Path;

use sha2::{Digest, Sha256};

pub(crate) fn of_file(path: &Path) -> io::Result<String> {
    let mut file = BufReader::with_capacity(64 << 10, File::open(path)?);
    let mut hash = Sha256::new();
    while let chunk @ [_, ..] = file.fill_buf()? {
        let length = chunk.len();
        hash.update(chunk);
        file.consume(length);
    }
    Ok(hex(&hash.finalize()))
}

/// A file's hash, or a hash of the names and contents of a folder's files.
pub(crate) fn of_file_or_folder(path: &Path) -> io::Result<String> {
    if !path.is_dir() {
        return of_file(path);
    }
    let mut members =
        fs::read_dir(path)?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?;
    members.sort();
    let mut listing = String::new();
    for member in members {
        let hash = if member.is_file() || (member.is_dir() && !member.is_symlink()) {
            of_file_or_folder(&member)?
        } else {
            String::new()
        };
        listing += &format!("{hash} {:?}\n", member.file_name().unwrap_or_default());
    }
    Ok(of_text(&listing))
}

pub(crate) fn of_text(text: &str) -> String {
    hex(&Sha256::digest(text))
}

fn hex(bytes: &[u8]) -> String {
    bytes
        .iter()
        .flat_map(|byte| [byte >> 4, byte & 15])
        .filter_map(|digit| char::from_digit(digit.into(), 16))
        .collect()
}
