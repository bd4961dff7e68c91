//! Fonts are numbered as pages use them, and written last, each cut down to the glyphs that were used.

use std::collections::BTreeMap;
use std::io::Write;
use std::sync::Arc;

use annokit_common::{Error, Result};
use pdf_writer::types::{SystemInfo, UnicodeCmap};
use pdf_writer::{Dict, Name, Ref, Str};
use subsetter::GlyphRemapper;

use super::file::File;
use crate::text::Face;

/// PDF measures glyphs in thousandths of an em.
pub(super) const GLYPH_UNITS: f64 = 1000.0;
/// The longest text that one entry of a `ToUnicode` map may give is 512 bytes of UTF-16.
const LONGEST_MEANING: usize = 128;

pub(super) struct Font {
    pub(super) id: Ref,
    pub(super) face: Arc<Face>,
    codes: GlyphRemapper,
    meanings: BTreeMap<u16, String>,
}

impl Font {
    pub(super) fn new(id: Ref, face: Arc<Face>) -> Self {
        Self { id, face, codes: GlyphRemapper::new(), meanings: BTreeMap::new() }
    }

    /// What shows `glyph` in a content stream.
    pub(super) fn code(&mut self, glyph: u16) -> u16 {
        self.codes.remap(glyph)
    }

    /// Gives `glyph` this meaning unless it has one, and says whether this is its meaning now.
    pub(super) fn means(&mut self, glyph: u16, text: &str) -> bool {
        if text.len() > LONGEST_MEANING || text.contains(['\0', '\u{FEFF}', '\u{FFFE}']) {
            return false;
        }
        let code = self.code(glyph);
        self.meanings.entry(code).or_insert_with(|| text.into()) == text
    }

    pub(super) fn write(&self, file: &mut File<impl Write>) -> Result<()> {
        let face = &self.face;
        let subset = subsetter::subset(&face.data, face.index, &self.codes).map_err(|error| {
            Error::malformed(format!("cannot embed the font {}: {error}", face.name))
        })?;
        let name = format!("{}+{}", subset_tag(&subset), face.name);
        let name = Name(name.as_bytes());
        let program = if face.is_cff {
            let table = read_fonts::FontRef::new(&subset)
                .ok()
                .and_then(|font| font.table_data(read_fonts::types::Tag::new(b"CFF ")));
            let table = table.ok_or_else(|| {
                Error::malformed(format!("the font {} has no outlines", face.name))
            })?;
            file.packed_stream(table.as_bytes(), |dict| {
                dict.pair(Name(b"Subtype"), Name(b"CIDFontType0C"));
            })?
        } else {
            file.packed_stream(&subset, |dict| {
                dict.pair(Name(b"Length1"), i32::try_from(subset.len()).unwrap_or(i32::MAX));
            })?
        };
        let to_unicode = file.packed_stream(&self.unicode_map(), |_| {})?;
        let descendant = file.reserve()?;
        let descriptor = file.reserve()?;
        file.dict(descriptor, |dict| self.describe(dict, name, program))?;
        file.dict(descendant, |dict| self.list_glyphs(dict, name, descriptor))?;
        file.dict(self.id, |dict| {
            dict.pair(Name(b"Type"), Name(b"Font")).pair(Name(b"Subtype"), Name(b"Type0"));
            dict.pair(Name(b"BaseFont"), name).pair(Name(b"Encoding"), Name(b"Identity-H"));
            dict.pair(Name(b"ToUnicode"), to_unicode);
            dict.insert(Name(b"DescendantFonts")).array().item(descendant);
        })
    }

    fn list_glyphs(&self, dict: &mut Dict<'_>, name: Name<'_>, descriptor: Ref) {
        let subtype = Name(if self.face.is_cff { b"CIDFontType0" } else { b"CIDFontType2" });
        dict.pair(Name(b"Type"), Name(b"Font")).pair(Name(b"Subtype"), subtype);
        dict.pair(Name(b"BaseFont"), name).pair(Name(b"FontDescriptor"), descriptor);
        dict.pairs((!self.face.is_cff).then_some((Name(b"CIDToGIDMap"), Name(b"Identity"))));
        dict.insert(Name(b"CIDSystemInfo"))
            .dict()
            .pairs([(Name(b"Registry"), Str(b"Adobe")), (Name(b"Ordering"), Str(b"Identity"))])
            .pair(Name(b"Supplement"), 0);
        let widths =
            self.codes.remapped_gids().map(|glyph| (self.face.advance(glyph) * GLYPH_UNITS) as f32);
        dict.insert(Name(b"W")).array().item(0).push().array().items(widths);
    }

    fn describe(&self, dict: &mut Dict<'_>, name: Name<'_>, program: Ref) {
        const SYMBOLIC: i32 = 1 << 2;
        const ITALIC: i32 = 1 << 6;
        let face = &self.face;
        let units = |ems: f64| (ems * GLYPH_UNITS).round() as i32;
        let bounds = face.font.metrics().bounds;
        let bounds = [bounds.x_min, bounds.y_min, bounds.x_max, bounds.y_max];
        dict.pair(Name(b"Type"), Name(b"FontDescriptor")).pair(Name(b"FontName"), name);
        dict.pair(Name(if face.is_cff { b"FontFile3" } else { b"FontFile2" }), program);
        dict.insert(Name(b"FontBBox"))
            .array()
            .items(bounds.map(|edge| units(edge.to_f64() * face.unit)));
        dict.pairs([
            (Name(b"Flags"), SYMBOLIC | if face.italic { ITALIC } else { 0 }),
            (Name(b"Ascent"), units(face.metrics.ascent)),
            (Name(b"Descent"), units(face.metrics.descent)),
            // These three are required, and guide only the choice of a substitute for a font that is not embedded.
            (Name(b"ItalicAngle"), if face.italic { -12 } else { 0 }),
            (Name(b"CapHeight"), 700),
            (Name(b"StemV"), if face.bold { 160 } else { 90 }),
        ]);
    }

    fn unicode_map(&self) -> Vec<u8> {
        let system = SystemInfo { registry: Str(b"Adobe"), ordering: Str(b"UCS"), supplement: 0 };
        let mut map = UnicodeCmap::new(Name(b"Adobe-Identity-UCS"), system);
        for (&code, text) in &self.meanings {
            map.pair_with_multiple(code, text.chars());
        }
        map.finish().into_vec()
    }
}

/// Six capitals that differ between subsets, so that merging two files does not mix their fonts up.
fn subset_tag(subset: &[u8]) -> String {
    let mut checksum = flate2::Crc::new();
    checksum.update(subset);
    (0..6).map(|digit| char::from(b'A' + (checksum.sum() / 26u32.pow(digit) % 26) as u8)).collect()
}
