//! What earlier runs wrote into an output folder, which is what `--resume` trusts.
//!
//! An entry is added before its output gets its final name, and is believed only while the output's hash matches.
//! So a run may be killed at any moment, and several may share the file.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::fs::File;
use std::io::{self, BufRead, BufReader, BufWriter, Read, Seek, SeekFrom, Write};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use serde::{Deserialize, Serialize};

use super::record::Record;
use super::{Task, spell};

pub(crate) const FILE_NAME: &str = ".annokit-journal";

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

/// As much of an [`Entry`] as tells whose it is.
#[derive(Deserialize)]
struct Heading {
    output: String,
    source: String,
    record: Input,
}

#[derive(Deserialize)]
struct Input {
    input: String,
}

pub(super) struct Journal {
    file: File,
    /// The same file, with a position of its own.
    reader: Mutex<File>,
    /// Where the latest line for each output is. The lines stay on the disk, because archives are large.
    earlier: HashMap<String, Range<u64>>,
    /// For each input, what it was once converted to under a name that nothing has now.
    renamed: HashMap<String, Vec<PathBuf>>,
}

impl Journal {
    /// Opens or creates the journal, and finds the entries for `tasks`, which are of the folder `source`.
    pub(super) fn open(
        folder: &Path,
        tasks: &[Task],
        source: &str,
        extension: &str,
    ) -> io::Result<Self> {
        let path = folder.join(FILE_NAME);
        let file = File::options().read(true).append(true).create(true).open(&path)?;
        // Keeps another run from tidying meanwhile. On Windows this lock would forbid our own writes.
        if cfg!(unix) {
            let _ = file.lock_shared();
        }
        let reader = File::open(&path)?;
        let mut earlier = HashMap::new();
        let mut renamed: HashMap<_, Vec<_>> = HashMap::new();
        if reader.metadata()?.len() > 0 {
            let outputs: HashSet<_> =
                tasks.iter().filter_map(|it| it.output.as_deref()).map(spell).collect();
            let inputs = tasks.iter().flat_map(|task| task.parts.iter().chain([&task.path]));
            let inputs: HashSet<_> = inputs.map(PathBuf::as_path).collect();
            for (heading, place) in headings(&reader) {
                let Heading { output, record: Input { input }, .. } = &heading;
                let is_like_ours = heading.source == source
                    && Path::new(output).extension().is_some_and(|found| found == extension);
                if outputs.contains(output) {
                    earlier.insert(heading.output, place);
                } else if is_like_ours && inputs.contains(Path::new(input)) {
                    renamed.entry(input.clone()).or_default().push(output.into());
                }
            }
        }
        Ok(Self { file, reader: Mutex::new(reader), earlier, renamed })
    }

    pub(super) fn earlier(&self, output: &str) -> Option<Entry> {
        let place = self.earlier.get(output)?;
        let line = read_line(&*self.reader.lock().ok()?, place).ok()?;
        serde_json::from_slice(&line).ok()
    }

    /// What earlier runs made of `input`, and this one will not replace.
    pub(super) fn other_outputs(&self, input: &Path) -> impl Iterator<Item = &Path> + use<'_> {
        self.renamed.get(&spell(input)).into_iter().flatten().map(PathBuf::as_path)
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
        let latest: BTreeMap<_, _> =
            headings(&file).map(|(it, place)| (it.output, place)).collect();
        let tidied = folder.join(format!("{FILE_NAME}.annokit-part"));
        let mut out = BufWriter::new(File::create(&tidied)?);
        // Some file systems have no permissions to set.
        let _ = out.get_ref().set_permissions(file.metadata()?.permissions());
        for place in latest.values() {
            out.write_all(b"\n")?;
            out.write_all(&read_line(&file, place)?)?;
        }
        out.flush()?;
        drop(out);
        std::fs::rename(tidied, folder.join(FILE_NAME))
    }
}

/// Each whole entry of a file that has just been opened, and where its line is, oldest first.
fn headings(file: &File) -> impl Iterator<Item = (Heading, Range<u64>)> {
    let mut start = 0;
    BufReader::new(file).split(b'\n').map_while(Result::ok).filter_map(move |line| {
        let place = start..start + line.len() as u64;
        start = place.end + 1;
        Some((serde_json::from_slice(&line).ok()?, place))
    })
}

fn read_line(mut file: &File, place: &Range<u64>) -> io::Result<Vec<u8>> {
    let mut line = vec![0; (place.end - place.start) as usize];
    file.seek(SeekFrom::Start(place.start))?;
    file.read_exact(&mut line)?;
    Ok(line)
}
