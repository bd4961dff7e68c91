//! Keeps a PDF/A file conforming, or else takes back its claim to be one.
//!
//! What is laid on such a file is expected to be PDF/A-2 itself, with an sRGB output intent.

use annokit_common::{Diagnostic, Result};
use lopdf::{Dictionary, Object, ObjectId, Stream, dictionary};

use super::import::Import;
use super::{Edit, Reach};
use crate::dict::Dict;
use crate::store::each_value_mut;
use crate::xmp;

impl Edit<'_> {
    /// The objects from `first_new` on, and the `replaced` pages, have just come in by `import`.
    pub(super) fn keep_archival(
        &mut self,
        first_new: u32,
        replaced: &[ObjectId],
        import: &mut Import<'_>,
    ) {
        let Some(claim) = self.archival else { return };
        let mut new: Vec<_> =
            self.store.changed.range((first_new, 0)..).map(|(&id, _)| id).collect();
        new.extend(replaced);
        let mut breach = self.define_colors(claim.part, &new, import).err();
        if claim.part == 1 {
            for &id in &new {
                breach = breach.or_else(|| self.beyond_part_1(id));
                self.list_glyphs(id);
            }
        }
        self.breach = self.breach.or(breach);
    }

    /// Marks are in RGB, which PDF/A allows only where a profile says which RGB.
    fn define_colors(
        &mut self,
        part: u8,
        new: &[ObjectId],
        import: &mut Import<'_>,
    ) -> Result<(), &'static str> {
        let catalog = self.source.catalog;
        let ours = import.from.catalog();
        let our_intent =
            ours.dicts("OutputIntents").next().filter(|_| import.from.archival().is_some());
        let our_profile = our_intent.and_then(|intent| intent.entry("DestOutputProfile"));
        let (Some(our_intent), Some(our_profile)) = (our_intent, our_profile) else {
            return Err("what is added is not PDF/A");
        };
        let intents: Vec<_> =
            self.store.dict(catalog).iter().flat_map(|dict| dict.dicts("OutputIntents")).collect();
        if intents.is_empty() {
            let intent = import.copy(&our_intent.raw.clone().into(), &mut self.store);
            self.store.update(catalog, |catalog| catalog.set("OutputIntents", vec![intent]));
            return Ok(());
        }
        let intent = intents.iter().find(|intent| intent.name("S") == Some("GTS_PDFA1"));
        match intent.and_then(|intent| intent.dict("DestOutputProfile")?.number("N")) {
            Some(3.0) => return Ok(()),
            Some(_) if part > 1 => {}
            _ => return Err("its output intent does not allow marks in RGB"),
        }
        let space = vec!["ICCBased".into(), import.copy(our_profile, &mut self.store)];
        for &id in new {
            self.store.update(id, |owner| {
                if let Ok(Object::Dictionary(resources)) = owner.get_mut(b"Resources") {
                    resources.set("ColorSpace", dictionary! { "DefaultRGB" => space.clone() });
                }
            });
        }
        Ok(())
    }

    /// What in an object is newer than PDF/A-1, or forbidden by it.
    fn beyond_part_1(&self, id: ObjectId) -> Option<&'static str> {
        const MOST_ITEMS: usize = 8191;
        let dict = self.store.dict(id)?;
        if matches!(dict.name("Subtype"), Some("Polygon" | "PolyLine")) {
            return Some("PDF/A-1 has no polygon annotations");
        }
        let mut found = None;
        each_value_mut(&mut dict.raw.clone().into(), &mut |value| match value {
            Object::Dictionary(entries) if is_transparent(Dict::loose(&self.store, entries)) => {
                found = Some("PDF/A-1 allows nothing see-through, such as a highlight");
            }
            Object::Array(items) if items.len() > MOST_ITEMS => {
                found = Some("PDF/A-1 allows no line of so many points");
            }
            _ => {}
        });
        found
    }

    /// Gives a font the set of its glyphs, which PDF/A-1 wants of a subset.
    fn list_glyphs(&mut self, id: ObjectId) {
        let Some(font) = self.store.dict(id).filter(|font| font.has("CIDSystemInfo")) else {
            return;
        };
        let Some(descriptor) = font.dict("FontDescriptor") else { return };
        let program =
            descriptor.dict("FontFile2").and_then(|file| file.data(&self.source.limits).ok());
        // A TrueType subset also holds the parts of accented letters, which have no widths.
        let stated = font.numbers_at("W", 1).map_or(0, |widths| widths.len());
        let count = program.and_then(|program| glyph_count(&program)).unwrap_or(stated);
        let Some(descriptor) = descriptor.id else { return };
        let mut bits = vec![u8::MAX; count / 8];
        if count % 8 > 0 {
            bits.push(u8::MAX << (8 - count % 8));
        }
        let set = self.store.add(Stream::new(Dictionary::new(), bits));
        self.store.update(descriptor, |descriptor| descriptor.set("CIDSet", set));
    }

    /// Makes the file's claim agree with what it now is.
    pub(super) fn settle_claim(&mut self) -> Result<()> {
        let Some(claim) = self.archival else { return Ok(()) };
        if let Some(breach) = self.breach {
            let message = format!("the file is no longer {claim}, and no longer says so: {breach}");
            self.warnings.push(Diagnostic::warning("pdf-pdfa-lost", message));
            return self.change_xmp(xmp::withdraw_claim);
        }
        if claim.level == Some('A') && self.reach == Reach::Content {
            let message = format!(
                "the changed page is not tagged, so the file was {claim} and is now of level B"
            );
            self.warnings.push(Diagnostic::warning("pdf-pdfa-lost", message));
            return self.change_xmp(|packet| xmp::set_level(packet, 'B'));
        }
        Ok(())
    }

    pub(super) fn xmp(&self) -> Result<Option<String>> {
        let stream =
            self.store.dict(self.source.catalog).and_then(|catalog| catalog.dict("Metadata"));
        let Some(stream) = stream.filter(|stream| stream.stream.is_some()) else { return Ok(None) };
        Ok(Some(String::from_utf8_lossy(&self.source.inflate(stream)?).into_owned()))
    }

    pub(super) fn change_xmp(&mut self, change: impl FnOnce(&mut String)) -> Result<()> {
        let Some(old) = self.xmp()? else { return Ok(()) };
        let mut new = old.clone();
        change(&mut new);
        if new != old {
            let entries = dictionary! { "Type" => "Metadata", "Subtype" => "XML" };
            let stream = self.store.add(Stream::new(entries, new.into_bytes()));
            self.store.update(self.source.catalog, |catalog| catalog.set("Metadata", stream));
        }
        Ok(())
    }
}

fn is_transparent(dict: Dict<'_>) -> bool {
    let is_faint = ["CA", "ca"].iter().any(|key| dict.number(key).is_some_and(|alpha| alpha < 1.0));
    let blends = dict.name("BM").is_some_and(|mode| mode != "Normal");
    is_faint || blends || dict.dict("SMask").is_some() || dict.name("S") == Some("Transparency")
}

/// From a TrueType font's `maxp` table.
fn glyph_count(font: &[u8]) -> Option<usize> {
    let records = font.get(12..)?.as_chunks::<16>().0;
    let record = records.iter().find(|record| record.starts_with(b"maxp"))?;
    let offset = u32::from_be_bytes(*record[8..].first_chunk()?) as usize;
    Some(u16::from_be_bytes(*font.get(offset..)?.get(4..)?.first_chunk()?).into())
}
