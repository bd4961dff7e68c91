//! The rules of the specification. What Imaging itself writes is at most a note.

use std::collections::{HashMap, HashSet};

use annokit_common::{Diagnostic, Error, ErrorKind, Limits, Location, Rect, Result, Severity};

use crate::annotations::LooseEntry;
use crate::mark::parse_index;
use crate::parse::{DEFAULT_ENTRY, HEADER_SIZE};
use crate::text::{TextBlock, excess_length, is_valid_orientation};
use crate::wire::until_nul;
use crate::write::Stored;
use crate::{
    Annotations, Attributes, Block, BlockName, IntWidth, Mark, MarkKind, Rotation, dib, points,
};

/// A writer's habit repeats on every mark; more examples than this tell nothing new.
const MOST_OF_A_KIND: usize = 100;
const MARGIN: i64 = 5;

/// What validation cannot learn from the annotations.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ValidateOptions {
    /// Bounds the embedded pictures, which are decoded to check them.
    pub limits: Limits,
    /// The page's width and height in pixels. Without it the five-pixel margin is not checked.
    pub page_size: Option<(u32, u32)>,
}

impl Annotations<'_> {
    /// Every departure from the specification that can be found without knowing the page.
    pub fn validate(&self) -> Vec<Diagnostic> {
        self.validate_with(&ValidateOptions::default())
    }

    /// Every departure from the specification, after the damage that parsing met. Offsets are those of
    /// [`write`](Self::write)'s output. At most 100 findings of one code and severity are listed.
    pub fn validate_with(&self, options: &ValidateOptions) -> Vec<Diagnostic> {
        let damage = self.warnings.iter().map(|found| found.clone().with_severity(Severity::Error));
        let mut check = Check { found: damage.collect(), ..Check::default() };
        check.place.offset = Some(0);
        if self.header != [0; 4] {
            let message = format!("the reserved header is {:02X?}, not zero", self.header);
            check.note("wang-header", message);
        }
        if self.loose.iter().any(|loose| matches!(loose.entry, LooseEntry::DefaultAsBlock(_))) {
            check.place.offset = Some(HEADER_SIZE as u64);
            check.note("wang-default-type", "the default blocks are entries of type 6, not 2");
        }
        let mut offset = HEADER_SIZE;
        for entry in self.stored() {
            check.place.offset = Some(offset as u64);
            offset += entry.size(self.ints);
            match entry {
                Stored::Mark(number, mark) => {
                    check.place.mark = Some(number);
                    check.mark(mark, options);
                }
                Stored::Block(DEFAULT_ENTRY, block) => check.default_block(block, self.ints),
                Stored::Block(_, block) => check.block_header(block, self.ints),
                Stored::Unknown(..) => {}
            }
        }
        check.place = Location::default();
        check.next_index(self);
        if self.is_complete() && !self.unread.is_empty() {
            check.place.offset = Some(offset as u64);
            check.note("wang-padding", format!("{} zero bytes end the data", self.unread.len()));
        }
        check.found
    }
}

#[derive(Default)]
struct Check {
    found: Vec<Diagnostic>,
    counts: HashMap<(&'static str, Severity), usize>,
    place: Location,
    default_names: HashSet<BlockName>,
    indexes: HashSet<u64>,
    has_form: bool,
}

impl Check {
    fn report(&mut self, severity: Severity, code: &'static str, mut message: String) {
        let count = self.counts.entry((code, severity)).or_default();
        *count += 1;
        if *count == MOST_OF_A_KIND {
            message += "; any more of this kind are not listed";
        }
        if *count <= MOST_OF_A_KIND {
            let finding = Diagnostic::note(code, message).with_severity(severity);
            self.found.push(finding.at(self.place.clone()));
        }
    }

    fn note(&mut self, code: &'static str, message: impl Into<String>) {
        self.report(Severity::Note, code, message.into());
    }

    fn warning(&mut self, code: &'static str, message: impl Into<String>) {
        self.report(Severity::Warning, code, message.into());
    }

    fn error(&mut self, code: &'static str, message: impl Into<String>) {
        self.report(Severity::Error, code, message.into());
    }

    /// A block's content, reporting the reason if it cannot be read.
    fn readable<T>(&mut self, content: Result<Option<T>>) -> Option<T> {
        let report = |error: Error| match error.kind() {
            ErrorKind::LimitExceeded | ErrorKind::Unsupported => {
                self.warning("wang-block-unchecked", error.message());
            }
            _ => self.error("wang-bad-block", error.message()),
        };
        content.map_err(report).ok().flatten()
    }

    fn reserved(&mut self, field: &str, found: i64, expected: i64) {
        if found != expected {
            self.error("wang-reserved", format!("expected {expected} in {field}, found {found}"));
        }
    }

    fn default_block(&mut self, block: &Block, ints: IntWidth) {
        let name = block.name;
        let mark = self.place.mark.take();
        if mark.is_some() {
            self.warning("wang-late-default", format!("default block {name} follows a mark"));
        }
        if !self.default_names.insert(name) {
            self.error("wang-duplicate-block", format!("there are two default blocks {name}"));
        }
        self.block_header(block, ints);
        self.place.mark = mark;
    }

    fn block_header(&mut self, block: &Block, ints: IntWidth) {
        let name = block.name;
        if name.unpadded().is_empty() || name.unpadded().contains(&0) {
            let message = format!("expected a name padded with NULs on the right, found {name:?}");
            self.error("wang-block-name", message);
        } else if name.is_reserved_and_unknown() {
            self.note("wang-reserved-name", format!("block {name} has a reserved, unknown name"));
        }
        if block.reserved.is_some() != (ints == IntWidth::Bits16) {
            let size = block.header_size();
            self.note(
                "wang-block-header",
                format!("block {name} has the other form's {size}-byte header"),
            );
        }
        self.reserved("a block's reserved field", block.reserved.unwrap_or(0).into(), 0);
        match name {
            BlockName::GROUP | BlockName::FILE_NAME if !block.data.contains(&0) => {
                self.error("wang-unterminated", format!("the string in block {name} has no NUL"));
            }
            BlockName::INDEX if parse_index(block.data()).is_none() => {
                self.error("wang-index", "expected a number of up to ten digits in OiIndex");
            }
            BlockName::INDEX if block.data.len() != 10 => {
                self.note(
                    "wang-index-size",
                    format!("OiIndex has {} bytes, not 10", block.data.len()),
                );
            }
            _ => {}
        }
    }

    fn next_index(&mut self, annotations: &Annotations) {
        let stated = annotations.defaults().find(|block| block.name == BlockName::INDEX);
        let next = stated.and_then(|b| parse_index(b.data()));
        let highest = self.indexes.iter().max();
        if let Some(&highest) = highest
            && next.is_none_or(|next| next <= highest)
        {
            let message = format!("expected a default OiIndex above {highest}, the highest in use");
            self.warning("wang-next-index", message);
        }
    }

    fn mark(&mut self, mark: &Mark, options: &ValidateOptions) {
        self.attributes(mark);
        if let Some(page_size) = options.page_size {
            self.margin(mark, page_size);
        }
        self.block_names(mark);
        if let Some(index) = mark.index().filter(|&index| !self.indexes.insert(index)) {
            self.error("wang-duplicate-index", format!("an earlier mark has OiIndex {index} too"));
        }
        self.points(mark);
        self.text(mark);
        if let Some(rotation) = self.readable(mark.rotation()) {
            self.rotation(&rotation);
        }
        let image = mark.block(BlockName::DIB).map(|data| dib::check(data, &options.limits));
        self.readable(image.transpose());
        if let Some(link) = self.readable(mark.hyperlink()).filter(|link| link.has_unknown_flags())
        {
            self.warning(
                "wang-hyperlink-flags",
                format!("expected flags up to 3, found {}", link.flags),
            );
        }
    }

    fn attributes(&mut self, mark: &Mark) {
        let attributes = &mark.attributes;
        match mark.kind() {
            MarkKind::Unknown(number) => {
                self.warning("wang-unknown-type", format!("no mark of type {number} is known"));
            }
            MarkKind::Form => {
                if std::mem::replace(&mut self.has_form, true) {
                    self.error("wang-second-form", "a page can have only one form");
                }
                if !attributes.transparent {
                    self.error("wang-opaque-form", "a form must be transparent");
                }
            }
            _ => {}
        }
        self.reserved("uReserved1", attributes.reserved1.into(), 0);
        self.reserved("uReserved2", attributes.reserved2.into(), 0);
        self.reserved("bReserved3", attributes.reserved3.into(), 0);
        self.reserved("dwReserved4", attributes.reserved4.into(), Attributes::RESERVED4.into());
        // Imaging keeps a time in the first.
        for &value in &attributes.reserved[1..] {
            self.reserved("lReserved", value.into(), 0);
        }
    }

    /// The rule can mean that all of a mark lies five pixels in, or that some of it does. Only a mark that breaks
    /// both readings is an error. A form is meant to cover its page.
    fn margin(&mut self, mark: &Mark, (width, height): (u32, u32)) {
        let Rect { left, top, right, bottom } = mark.attributes.bounds.normalized().map(i64::from);
        let last_x = i64::from(width) - MARGIN;
        let last_y = i64::from(height) - MARGIN;
        let describe = |fault| {
            format!("the bounds {left},{top},{right},{bottom} {fault} the {width} by {height} page")
        };
        let is_all_in_margin = right < MARGIN || bottom < MARGIN || left > last_x || top > last_y;
        let enters_margin = left < MARGIN || top < MARGIN || right > last_x || bottom > last_y;
        if is_all_in_margin {
            self.error("wang-margin", describe("reach less than five pixels into"));
        } else if enters_margin && mark.kind() != MarkKind::Form {
            self.warning("wang-margin", describe("are not five pixels inside"));
        }
    }

    fn block_names(&mut self, mark: &Mark) {
        let kind = mark.kind();
        let mut names = HashSet::new();
        for name in mark.blocks.iter().map(Block::name).filter(|&name| !names.insert(name)) {
            self.error("wang-duplicate-block", format!("the mark has two blocks {name}"));
        }
        let uses = [
            (BlockName::GROUP, true),
            (BlockName::INDEX, true),
            (BlockName::DATA, kind.has_points() || kind.has_image()),
            (BlockName::FILE_NAME, kind.has_image()),
            (BlockName::DIB, kind == MarkKind::EmbeddedImage),
            (BlockName::TEXT, kind.has_text()),
        ];
        for (name, is_used) in uses {
            let missing = || format!("this {kind} needs a block {name}");
            match (is_used, names.contains(&name)) {
                // A pasted picture comes from no file, and nothing is lost without the name.
                (true, false)
                    if (kind, name) == (MarkKind::EmbeddedImage, BlockName::FILE_NAME) =>
                {
                    self.note("wang-missing-block", missing());
                }
                (true, false) => self.error("wang-missing-block", missing()),
                (false, true) if !matches!(kind, MarkKind::Unknown(_)) => {
                    self.note(
                        "wang-unused-block",
                        format!("this {kind} has no use for block {name}"),
                    );
                }
                _ => {}
            }
        }
    }

    fn points(&mut self, mark: &Mark) {
        let Some(points::Points { capacity, offsets }) = self.readable(mark.stored_points()) else {
            return;
        };
        let count = offsets.len();
        if let Some(problem) = points::wrong_count(mark.kind(), count) {
            self.error("wang-point-count", problem);
        }
        if i64::from(capacity) != count as i64 {
            let has_room = i64::from(capacity) > count as i64;
            let severity = if has_room { Severity::Note } else { Severity::Error };
            let message = format!("nMaxPoints is {capacity}, but nPoints is {count}");
            self.report(severity, "wang-max-points", message);
        }
        let bounds = mark.attributes.bounds.normalized();
        let within = |offset: i32, extent| (0..=extent).contains(&i64::from(offset));
        if !offsets.iter().all(|p| within(p.x, bounds.width()) && within(p.y, bounds.height())) {
            self.warning("wang-point-outside", "a point lies outside the mark's bounds");
        }
    }

    fn text(&mut self, mark: &Mark) {
        let Some(block) = self.readable(mark.text_block()) else { return };
        let code_page = mark.code_page();
        let TextBlock { orientation, reserved, length, .. } = block;
        let text = block.decode(code_page);
        if !is_valid_orientation(orientation) {
            let message = format!("expected text at 0, 900, 1800 or 2700, found {orientation}");
            self.error("wang-text-orientation", message);
        }
        if reserved != TextBlock::RESERVED {
            self.note(
                "wang-text-reserved",
                format!("the text's uReserved1 is {reserved}, not 1000"),
            );
        }
        if block.creation_scale == 0 {
            self.error("wang-text-scale", "uCreationScale is 0, not 72000 over a resolution");
        }
        if text.is_truncated {
            let message = format!("expected {length} bytes of text, found {}", block.stored.len());
            self.error("wang-text-truncated", message);
        }
        let bytes = if text.is_utf16 { text.plain.as_bytes() } else { block.narrow() };
        if let Some(problem) = excess_length(mark.kind(), bytes, code_page) {
            self.error("wang-text-too-long", problem);
        }
        if text.has_undecodable_bytes {
            self.warning(
                "wang-text-encoding",
                "some of the text's bytes are not valid in its encoding",
            );
        }
        if mark.kind() == MarkKind::TextFromFile && !text.plain.is_ascii() {
            self.note("wang-text-not-ascii", "text from a file should be ASCII");
        }
        if mark.kind() == MarkKind::OcrRegion && text.plain.trim().parse::<u64>().is_err() {
            self.warning("wang-ocr-number", "an OCR region's text should be a number");
        }
        let face_name = &mark.attributes.font.face_name;
        if until_nul(face_name).len() == face_name.len() {
            self.error("wang-unterminated", "the font's name has no NUL");
        }
    }

    fn rotation(&mut self, rotation: &Rotation) {
        let Rotation { code, scale, dpi, original_dpi, reserved } = *rotation;
        if !(1..=8).contains(&code) {
            let severity = if code == 0 { Severity::Note } else { Severity::Error };
            self.report(
                severity,
                "wang-rotation",
                format!("expected a rotation from 1 to 8, found {code}"),
            );
        }
        if scale != Rotation::SCALE || dpi != original_dpi {
            let message = format!(
                "expected scale 1000 at {original_dpi:?} dpi for the picture, found {scale} at {dpi:?}"
            );
            self.warning("wang-image-scale", message);
        }
        self.reserved("the rotation's bReserved1", reserved[0].into(), 0);
        self.reserved("the rotation's bReserved2", reserved[1].into(), 0);
    }
}
