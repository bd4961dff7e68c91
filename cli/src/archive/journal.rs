//! What earlier runs wrote into an output folder, which is what `--resume` trusts.
//!
//! An entry is added before its output gets its final name, and is believed only while the output's hash matches.
//! So a run may be killed at any moment, and several may share the file.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::fs::File;
use std::io::{self, BufRead, BufReader, BufWriter, Seek, Write};
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::record::Record;

pub(super) const FILE_NAME: &str = ".annokit-journal";

#[derive(Debug, Serialize, Deserialize)]
pub(super) struct Entry {
    /// The output's path from the top of the folder, without any page number.
    pub(super) output: String,
    /// The real path of the folder that the input was in.
    pub(super) source: String,
    /// A hash of the input, its marks and the settings.
    pub(super) fingerprint: String,
    pub(super) record: Record,
}

pub(super) struct Journal {
    file: File,
    /// The latest line for each output, left as text because archives are large.
    earlier: HashMap<String, Vec<u8>>,
}

impl Journal {
    /// Opens or creates the journal, and reads the entries for the `wanted` outputs.
    pub(super) fn open(folder: &Path, wanted: &HashSet<String>) -> io::Result<Self> {
        let file =
            File::options().read(true).append(true).create(true).open(folder.join(FILE_NAME))?;
        // Keeps another run from tidying meanwhile. On Windows this lock would forbid our own writes.
        if cfg!(unix) {
            let _ = file.lock_shared();
        }
        let mut earlier = HashMap::new();
        if !wanted.is_empty() {
            earlier.extend(lines(&file)?.filter(|(output, _)| wanted.contains(output)));
        }
        Ok(Self { file, earlier })
    }

    pub(super) fn earlier(&self, output: &str) -> Option<Entry> {
        serde_json::from_slice(self.earlier.get(output)?).ok()
    }

    /// The line end goes first, so that an entry cut short by a full disk cannot spoil the next.
    pub(super) fn add(&self, entry: &Entry) -> io::Result<()> {
        let mut line = vec![b'\n'];
        serde_json::to_writer(&mut line, entry)?;
        (&self.file).write_all(&line)
    }

    /// Sorts the entries and drops outdated ones, so that the file is the same however the runs went.
    pub(super) fn tidy(self, folder: &Path) -> io::Result<()> {
        drop(self);
        let file = File::options().read(true).write(true).open(folder.join(FILE_NAME))?;
        if file.try_lock().is_err() {
            return Ok(());
        }
        let latest: BTreeMap<_, _> = lines(&file)?.collect();
        let tidied = folder.join(format!("{FILE_NAME}.annokit-part"));
        let mut out = BufWriter::new(File::create(&tidied)?);
        for line in latest.values() {
            out.write_all(b"\n").and_then(|()| out.write_all(line))?;
        }
        out.flush()?;
        drop(out);
        std::fs::rename(tidied, folder.join(FILE_NAME))
    }
}

/// Each whole entry's output and line, oldest first.
fn lines(file: &File) -> io::Result<impl Iterator<Item = (String, Vec<u8>)>> {
    #[derive(Deserialize)]
    struct Key {
        output: String,
    }
    let mut reader = BufReader::new(file);
    reader.rewind()?;
    let lines = reader.split(b'\n').map_while(Result::ok);
    Ok(lines.filter_map(|line| Some((serde_json::from_slice::<Key>(&line).ok()?.output, line))))
}
