//! From characters to glyphs. Text is shaped once, whatever size it ends up at.

use std::ops::Range;
use std::sync::Arc;

use annokit_model::TextStyle;
use harfrust::{Buffer, Direction, Script, ShapeOptions, ShaperFont};
use unicode_bidi::ParagraphBidiInfo;
use unicode_linebreak::{BreakClass, break_property, linebreaks};

use super::catalog::Variant;
use super::face::Metrics;
use super::fonts::built_in;
use super::{Face, Fonts};
use crate::geometry::Point;

/// Windows puts a tab stop after every eight characters of average width.
const CHARACTERS_PER_TAB: f64 = 8.0;

#[derive(Debug)]
pub(crate) struct ShapedText {
    pub(crate) source: Arc<str>,
    /// The first is the face that the style asked for.
    pub(crate) faces: Vec<Arc<Face>>,
    pub(crate) glyphs: Vec<ShapedGlyph>,
    /// In reading order.
    pub(super) clusters: Vec<Cluster>,
    /// Ranges of clusters.
    pub(super) paragraphs: Vec<Range<usize>>,
    /// The first character that no font has, and how many there are.
    pub(crate) missing: Option<(char, usize)>,
}

/// Characters and glyphs that cannot be parted.
#[derive(Debug)]
pub(crate) struct Cluster {
    pub(crate) text: Range<usize>,
    pub(crate) glyphs: Range<usize>,
    /// Of a tab, the distance between stops.
    advance: f64,
    is_tab: bool,
    pub(crate) face: usize,
    /// The bidirectional level: odd runs from right to left.
    pub(crate) level: u8,
    pub(super) may_start_line: bool,
    pub(super) is_space: bool,
}

impl Cluster {
    /// Its width when it starts this far along its line. A tab reaches to the next stop.
    pub(super) fn advance_from(&self, x: f64) -> f64 {
        if !self.is_tab {
            return self.advance;
        }
        // Rounding must not leave text that ends on a stop just short of it.
        let stops_passed = (x / self.advance + 1e-6).floor();
        (stops_passed + 1.0) * self.advance - x
    }
}

#[derive(Debug)]
pub(crate) struct ShapedGlyph {
    pub(crate) id: u16,
    /// From the start of its cluster.
    pub(crate) offset: Point,
    pub(crate) missing: bool,
}

/// A character, with all that must stay the same throughout one call of the shaper.
struct Letter {
    at: usize,
    character: char,
    run: Run,
}

#[derive(Clone, Copy, PartialEq)]
struct Run {
    face: usize,
    level: u8,
    script: Script,
    missing: bool,
}

impl ShapedText {
    pub(crate) fn new(text: &str, style: &TextStyle, fonts: &Fonts) -> Option<Self> {
        let variant = Variant { bold: style.bold, italic: style.italic };
        let mut shaped = Self {
            source: text.into(),
            faces: vec![fonts.named(&style.font, variant)?],
            glyphs: Vec::with_capacity(text.len()),
            clusters: Vec::with_capacity(text.len()),
            paragraphs: Vec::new(),
            missing: None,
        };
        let mut buffer = Buffer::new();
        for range in paragraphs(text) {
            let first = shaped.clusters.len();
            let letters = shaped.letters(&text[range.clone()], range.start, fonts, variant);
            for run in letters.chunk_by(|one, next| one.run == next.run) {
                shaped.shape(run, &mut buffer);
            }
            let mut breaks =
                linebreaks(&text[range.clone()]).map(|(at, _)| range.start + at).peekable();
            for cluster in &mut shaped.clusters[first..] {
                while let Some(at) = breaks.next_if(|&at| at <= cluster.text.start) {
                    cluster.may_start_line = at == cluster.text.start;
                }
            }
            shaped.paragraphs.push(first..shaped.clusters.len());
        }
        Some(shaped)
    }

    pub(crate) fn metrics(&self) -> Metrics {
        self.faces[0].metrics
    }

    fn letters(
        &mut self,
        text: &str,
        start: usize,
        fonts: &Fonts,
        variant: Variant,
    ) -> Vec<Letter> {
        let levels = (!text.is_ascii()).then(|| ParagraphBidiInfo::new(text, None).levels);
        // Spaces, digits and accents belong to the script before them or, at the start, after them.
        let mut script = text.chars().find_map(own_script).unwrap_or(Script::LATIN);
        let mut letters: Vec<Letter> = Vec::with_capacity(text.len());
        for (at, character) in text.char_indices() {
            let character = match character {
                '\t' => ' ',
                _ if character.is_control() => '\u{2060}',
                _ => character,
            };
            script = own_script(character).unwrap_or(script);
            let previous = letters.last().map(|letter| letter.run.face);
            let found = self.face_for(character, previous, fonts, variant);
            if found.is_none() {
                self.missing.get_or_insert((character, 0)).1 += 1;
            }
            let face = found.or_else(|| built_in(false).map(|face| self.enrol(face))).unwrap_or(0);
            let level = levels.as_ref().map_or(0, |levels| levels[at].number());
            let run = Run { face, level, script, missing: found.is_none() };
            letters.push(Letter { at: start + at, character, run });
        }
        letters
    }

    fn face_for(
        &mut self,
        character: char,
        previous: Option<usize>,
        fonts: &Fonts,
        variant: Variant,
    ) -> Option<usize> {
        if is_invisible(character) {
            return Some(previous.unwrap_or(0));
        }
        let has = |&face: &usize| self.faces[face].glyph(character).is_some();
        let is_accent = break_property(character.into()) == BreakClass::CombiningMark;
        let with_its_base = previous.filter(|_| is_accent).filter(has);
        let known = with_its_base.or_else(|| (0..self.faces.len()).find(has));
        // The shaper makes any kind of space out of the plain one.
        let known = known.or(character.is_whitespace().then_some(0));
        known.or_else(|| Some(self.enrol(fonts.covering(character, variant)?)))
    }

    fn enrol(&mut self, face: Arc<Face>) -> usize {
        self.faces.iter().position(|known| Arc::ptr_eq(known, &face)).unwrap_or_else(|| {
            self.faces.push(face);
            self.faces.len() - 1
        })
    }

    fn shape(&mut self, letters: &[Letter], buffer: &mut Buffer) {
        let Run { face: face_index, level, script, missing } = letters[0].run;
        let face = &self.faces[face_index];
        let backwards = level % 2 == 1;
        let direction = if backwards { Direction::RightToLeft } else { Direction::LeftToRight };
        buffer.reset();
        buffer.set_direction(direction);
        buffer.set_script(Some(script));
        for (index, letter) in (0..).zip(letters) {
            // PDF/A forbids a font's own glyph for what it lacks.
            let shown = if missing { char::REPLACEMENT_CHARACTER } else { letter.character };
            buffer.push(shown.into(), index);
        }
        let plan = face.plan(script, direction);
        let options = ShapeOptions::new().plan(Some(&plan));
        if harfrust::shape(&ShaperFont::new(&face.font), buffer, options).is_err() {
            self.missing.get_or_insert((letters[0].character, 0)).1 += letters.len();
            return;
        }

        let shaped: Vec<_> = buffer.glyph_infos().iter().zip(buffer.glyph_positions()).collect();
        let mut groups: Vec<_> =
            shaped.chunk_by(|one, next| one.0.cluster == next.0.cluster).collect();
        if backwards {
            groups.reverse();
        }
        let last = letters[letters.len() - 1].at;
        let end = last + self.source[last..].chars().next().map_or(0, char::len_utf8);
        let start_of = |group: usize| {
            let letter =
                groups.get(group).and_then(|group| letters.get(group[0].0.cluster as usize));
            letter.map_or(end, |letter| letter.at)
        };
        for (index, group) in groups.iter().enumerate() {
            let text = start_of(index)..start_of(index + 1).max(start_of(index));
            let first = self.glyphs.len();
            let mut advance = 0.0;
            let spelled = &self.source[text.clone()];
            for (info, position) in *group {
                let ems = |units: i32| f64::from(units) * face.unit;
                let offset = Point::new(advance + ems(position.x_offset), ems(position.y_offset));
                if let Ok(id @ 1..) = u16::try_from(info.glyph_id) {
                    self.glyphs.push(ShapedGlyph { id, offset, missing });
                }
                advance += ems(position.x_advance);
            }
            let is_tab = spelled == "\t";
            self.clusters.push(Cluster {
                glyphs: first..self.glyphs.len(),
                advance: if is_tab { tab_width(&self.faces[0]) } else { advance },
                is_tab,
                face: face_index,
                level,
                may_start_line: false,
                is_space: spelled.chars().all(char::is_whitespace),
                text,
            });
        }
    }
}

/// An `x` stands for the average character.
fn tab_width(face: &Face) -> f64 {
    let average = face.glyph('x').map(|glyph| face.advance(glyph)).filter(|&width| width > 0.0);
    CHARACTERS_PER_TAB * average.unwrap_or(0.5)
}

/// The stretches between line ends of any convention.
fn paragraphs(text: &str) -> Vec<Range<usize>> {
    const ENDS: [char; 7] = ['\n', '\r', '\x0B', '\x0C', '\u{85}', '\u{2028}', '\u{2029}'];
    let mut ranges = Vec::new();
    let mut start = 0;
    for (at, end) in text.match_indices(ENDS) {
        if !(end == "\n" && text[..at].ends_with('\r')) {
            ranges.push(start..at);
        }
        start = at + end.len();
    }
    ranges.push(start..text.len());
    ranges
}

fn own_script(character: char) -> Option<Script> {
    let script = harfrust::unicode::script(character.into());
    (![Script::COMMON, Script::INHERITED, Script::UNKNOWN].contains(&script)).then_some(script)
}

/// Joiners, direction marks, variation selectors and the like, which the shaper hides and no font need have.
fn is_invisible(character: char) -> bool {
    matches!(character,
        '\u{AD}' | '\u{34F}' | '\u{61C}' | '\u{200B}'..='\u{200F}' | '\u{202A}'..='\u{202E}'
        | '\u{2060}'..='\u{206F}' | '\u{FE00}'..='\u{FE0F}' | '\u{FEFF}' | '\u{E0000}'..='\u{E0FFF}')
}
