//! The fonts on disk: listed once, and each read only when it is needed.

use std::collections::HashMap;
use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use fontdb::{Database, FaceInfo, Source, Stretch, Style};
use read_fonts::{FontRef, TableProvider};

use super::Face;

#[derive(Clone, Copy, Debug)]
pub(super) struct Variant {
    pub(super) bold: bool,
    pub(super) italic: bool,
}

pub(super) struct Catalog {
    database: Database,
    /// In an order that does not depend on the file system's, with the caller's folders first.
    entries: Vec<Entry>,
    /// Entries by lower-case family name, in every language the font gives.
    families: HashMap<String, Vec<usize>>,
    /// For each variant, all entries with the best fitting first.
    by_fit: [OnceLock<Vec<usize>>; 4],
}

struct Entry {
    info: FaceInfo,
    from_system: bool,
    coverage: OnceLock<Vec<RangeInclusive<u32>>>,
    face: OnceLock<Option<Arc<Face>>>,
}

impl Catalog {
    pub(super) fn scan(folders: &[PathBuf], system: bool) -> Self {
        let mut database = Database::new();
        folders.iter().for_each(|folder| database.load_fonts_dir(folder));
        let own = database.len();
        if system {
            database.load_system_fonts();
        }
        let entry = |(index, info): (usize, &FaceInfo)| Entry {
            info: info.clone(),
            from_system: index >= own,
            coverage: OnceLock::new(),
            face: OnceLock::new(),
        };
        let mut entries: Vec<_> = database.faces().enumerate().map(entry).collect();
        entries.sort_by_cached_key(|Entry { info, from_system, .. }| {
            let path =
                if let Source::File(path) = &info.source { Some(path.clone()) } else { None };
            (*from_system, info.post_script_name.clone(), path, info.index)
        });
        let mut families: HashMap<_, Vec<_>> = HashMap::new();
        for (index, entry) in entries.iter().enumerate() {
            for (family, _) in &entry.info.families {
                families.entry(family.to_lowercase()).or_default().push(index);
            }
        }
        Self { database, entries, families, by_fit: Default::default() }
    }

    /// The nearest face of a family, whose name is in lower case.
    pub(super) fn family(&self, name: &str, variant: Variant) -> Option<Arc<Face>> {
        let mut members = self.families.get(name)?.clone();
        members.sort_by_key(|&index| self.entries[index].misfit(variant));
        members.into_iter().find_map(|index| self.load(&self.entries[index]))
    }

    /// The nearest face of any family that has `character`.
    pub(super) fn covering(&self, character: char, variant: Variant) -> Option<Arc<Face>> {
        let by_fit = &self.by_fit[usize::from(variant.bold) * 2 + usize::from(variant.italic)];
        let by_fit = by_fit.get_or_init(|| {
            let mut all: Vec<_> = (0..self.entries.len()).collect();
            all.sort_by_key(|&index| {
                let entry = &self.entries[index];
                (entry.from_system, entry.misfit(variant), entry.info.monospaced)
            });
            all
        });
        let entries = by_fit.iter().map(|&index| &self.entries[index]);
        entries
            .filter(|entry| self.covers(entry, character.into()))
            .find_map(|entry| self.load(entry).filter(|face| face.glyph(character).is_some()))
    }

    fn covers(&self, entry: &Entry, code: u32) -> bool {
        let read = || self.database.with_face_data(entry.info.id, coverage).flatten();
        let ranges = entry.coverage.get_or_init(|| read().unwrap_or_default());
        let nearest = ranges.get(ranges.partition_point(|range| *range.end() < code));
        nearest.is_some_and(|range| range.contains(&code))
    }

    fn load(&self, entry: &Entry) -> Option<Arc<Face>> {
        let open = |data: &[u8], index| Face::new(data.to_vec().into(), index).map(Arc::new);
        entry
            .face
            .get_or_init(|| self.database.with_face_data(entry.info.id, open).flatten())
            .clone()
    }
}

impl Entry {
    /// Lower is better. Slant and weight can be added to a face, but not taken away.
    fn misfit(&self, variant: Variant) -> (bool, bool, u16, bool) {
        let italic = self.info.style != Style::Normal;
        let weight = self.info.weight.0.abs_diff(if variant.bold { 700 } else { 400 });
        let stretched = self.info.stretch != Stretch::Normal;
        (italic && !variant.italic, stretched, weight, italic != variant.italic)
    }
}

/// The characters a font maps, as sorted ranges.
fn coverage(data: &[u8], index: u32) -> Option<Vec<RangeInclusive<u32>>> {
    let cmap = FontRef::from_index(data, index).ok()?.cmap().ok()?;
    let (_, _, subtable) = cmap.best_subtable()?;
    let mut codes: Vec<u32> =
        subtable.iter().take(char::MAX as usize).map(|(code, _)| code).collect();
    codes.sort_unstable();
    let runs = codes.chunk_by(|one, next| next - one <= 1);
    Some(runs.map(|run| run[0]..=run[run.len() - 1]).collect())
}
