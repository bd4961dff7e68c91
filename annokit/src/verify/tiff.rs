//! A TIFF as an output.

use std::collections::{HashMap, HashSet};
use std::path::Path;

use annokit_common::{Bitmap, Diagnostic, Rect, Resolution, Result, Setting};
use annokit_model::{Kind, Mark, Page, Property};
use annokit_tiff::{ParseOptions, Tag, Tiff};

use super::expected::Expected;
use super::geometry::{Footprint, are_near, contains, grown, outline_box, slack};
use super::metadata::{self, Stated};
use super::outcome::{Findings, code};
use super::pairing::{Likeness, Pairing, is_same_text, report_missing};
use super::pixels::{self, Painted};
use super::{Output, drawing};
use crate::document::Document;
use crate::options::{ConvertOptions, MarkTag};

pub(super) struct TiffOutput<'a> {
    file: &'a Document,
    /// The same file, for its structure.
    tiff: Tiff<'static>,
    options: &'a ConvertOptions,
}

impl<'a> TiffOutput<'a> {
    pub(super) fn open(
        file: &'a Document,
        path: &Path,
        options: &'a ConvertOptions,
    ) -> Result<Self> {
        let mut parsing = ParseOptions::default();
        parsing.limits = file.options.limits;
        Ok(Self { file, tiff: Tiff::open_with(path, &parsing)?, options })
    }

    fn compare_tags(&self, expected: &Expected, stored: &[Mark], found: &mut Findings) {
        let page = &expected.page;
        let liken =
            |wanted: usize, index: usize| likeness(&page.marks[wanted], &stored[index], page);
        let mut pairing = Pairing::new(page.marks.len(), stored.len());
        pairing.pair_equals(liken);
        let mut approximated = HashSet::new();
        for (index, mark) in page.marks.iter().enumerate().skip(expected.own) {
            let count = if self.options.tag == MarkTag::Vpp { 1 } else { piece_count(mark) };
            if take_pieces(index, count, page, stored, &mut pairing) {
                approximated.insert(index);
            }
        }
        pairing.pair_changed(liken);
        for (index, (mark, twin)) in page.marks.iter().zip(&pairing.twins).enumerate() {
            let Some((twin, likeness)) = *twin else {
                report_missing(mark, index, found);
                continue;
            };
            likeness.report(mark, index, found);
            if !likeness.is_whole() {
                continue;
            }
            if !has_same_look(mark, &stored[twin], index < expected.own) {
                let message = format!("the {} does not look as it does in the source", mark.kind);
                found.differ_in(index, code::MARK_LOOK, message);
                continue;
            }
            found.arrive(index);
            if approximated.contains(&index) {
                let message = format!("the {} is stored as marks of another kind", mark.kind);
                found.warn(
                    Diagnostic::warning("mark-approximated", message).on_mark(index as u32 + 1),
                );
            }
        }
        pairing.report_spare(|index| stored[index].kind.name(), found);
    }

    /// A redacted file must hold nothing but its pages.
    fn look_for_copies(&self, found: &mut Findings) -> Result<()> {
        /// Photoshop's previews and layers, and what Microsoft Document Imaging recognised.
        const MAY_QUOTE: [u16; 5] = [34377, 37724, 37679, 37680, 37681];
        /// Where strips, tiles and an old-style JPEG stream are listed: their offsets, and their lengths.
        const DATA: [(u16, u16); 3] = [(273, 279), (324, 325), (513, 514)];
        for image in self.tiff.other_images() {
            let message = "the file has an image beside its pages, such as a thumbnail, which may show what is redacted";
            found.push_difference(
                Diagnostic::error(code::REDACTED_COPY, message).on_page(image.page),
            );
        }
        let mut used = HashMap::new();
        let mut directories = 16;
        for page in self.tiff.pages() {
            let page = page?;
            let entry = if self.tiff.is_big_tiff() { 20 } else { 12 };
            // A program that changes a tag writes the directory again, and leaves the old one.
            directories += 2 * (page.tags().len() as u64 + 2) * entry;
            used.extend(
                page.tags().filter(|tag| tag.len() > 4).map(|tag| (tag.offset(), tag.len())),
            );
            for (offsets, lengths) in DATA {
                used.extend(
                    self.numbers(page.tag(offsets))?
                        .into_iter()
                        .zip(self.numbers(page.tag(lengths))?),
                );
            }
            for id in MAY_QUOTE.into_iter().filter(|&id| page.tag(id).is_some()) {
                let message =
                    format!("TIFF tag {id} is in the output, and may repeat what is redacted");
                found.push_difference(
                    Diagnostic::error(code::REDACTED_COPY, message).on_page(page.number()),
                );
            }
        }
        // Each piece may be followed by a byte that makes the next one's offset even.
        let accounted =
            used.values().fold(directories, |sum: u64, length| sum.saturating_add(length + 1));
        let unused = self.tiff.file_len().saturating_sub(accounted);
        if unused > 0 && self.tiff.other_images().is_empty() {
            let message = format!(
                "at least {unused} bytes of the file belong to no page, and may hold what is redacted"
            );
            found.differ(code::REDACTED_COPY, message);
        }
        Ok(())
    }

    fn numbers(&self, tag: Option<Tag<'_, '_>>) -> Result<Vec<u64>> {
        const SHORT: u16 = 3;
        const LONG: u16 = 4;
        let Some(tag) = tag else { return Ok(Vec::new()) };
        let size = match tag.field_type() {
            SHORT => 2,
            LONG => 4,
            _ => 8,
        };
        let push = |number: u64, byte: &u8| number << 8 | u64::from(*byte);
        let number = |bytes: &[u8]| match self.tiff.is_big_endian() {
            true => bytes.iter().fold(0, push),
            false => bytes.iter().rev().fold(0, push),
        };
        Ok(tag.bytes()?.chunks(size).map(number).collect())
    }
}

impl Output for TiffOutput<'_> {
    fn compare_page(&self, number: u32, expected: &Expected, found: &mut Findings) -> Result<()> {
        let page = &expected.page;
        let Some(gathered) = found.or_differ(code::OUTPUT_DAMAGED, self.file.gather(number, false))
        else {
            return Ok(());
        };
        let has_size =
            super::compare_size(page.size_in_points(), gathered.page.size_in_points(), found);
        if gathered.own.incomplete {
            found.differ(code::OUTPUT_DAMAGED, "not all of the output's marks can be read");
        }
        let is_painted =
            |index: usize| self.options.burn && page.marks[index].visibility.on_screen();
        if self.options.burn {
            for (index, mark) in page.marks.iter().enumerate() {
                report_unburnable(mark, index, found);
            }
            let tagged = &gathered.own.marks;
            Pairing::new(0, tagged.len()).report_spare(|index| tagged[index].kind.name(), found);
        } else {
            self.compare_tags(expected, &gathered.own.marks, found);
        }

        let details = gathered.original.source.details(number)?;
        metadata::compare_profile(expected, details.profile.as_deref(), found);
        let lost = expected.details.unread.iter().filter(|name| !details.unread.contains(name));
        if !expected.is_redacted() {
            metadata::report_missing(lost.map(String::as_str), found);
        }
        let stored = found.or_differ(code::OUTPUT_DAMAGED, gathered.original.pixels());
        if let Some((source, (stored, _))) = expected.pixels(found).zip(stored) {
            let is_same =
                pixels::compare(expected, source, &stored, Painted::These(&is_painted), found)?;
            found.verification.checked.pages += u64::from(is_same && has_size);
        }
        if !self.options.burn {
            let differences = found.verification.differences.iter_mut();
            for difference in differences.filter(|it| it.code() == code::REDACTION_NOT_APPLIED) {
                let message = "the pixels under this redaction are still in the TIFF; the `burn` option destroys them";
                *difference = difference.clone().with_message(message).with_setting(Setting::Burn);
            }
        }
        Ok(())
    }

    fn compare_file(&self, stated: &Stated, found: &mut Findings) -> Result<()> {
        let properties = self.file.properties()?;
        // What has no tag of its own is in the XMP.
        let packets = properties.iter().filter(|property| property.name == Property::XMP);
        let in_xmp = packets.flat_map(|packet| metadata::xmp_texts(&packet.value));
        let in_xmp: HashSet<String> = in_xmp.map(|text| metadata::plain(&text)).collect();
        let in_tags: HashSet<_> = properties.iter().map(|it| (&*it.name, &*it.value)).collect();
        let holds = |name: &str, value: &str| {
            in_tags.contains(&(name, value)) || in_xmp.contains(&metadata::plain(value))
        };
        stated.compare(holds, found);
        // Without burning, the page itself is the copy, and has been reported.
        if stated.is_redacted && self.options.burn {
            self.look_for_copies(found)?;
        }
        Ok(())
    }

    fn draw(&self, number: u32, resolution: Resolution) -> Result<Bitmap> {
        let options = ConvertOptions::new().fonts(self.options.fonts.clone()).dpi(resolution.x());
        Ok(self.file.render(number, &options)?.0.bitmap)
    }
}

/// Enters what of a mark pixels cannot hold.
fn report_unburnable(mark: &Mark, index: usize, found: &mut Findings) {
    if mark.kind == Kind::Redaction {
        return;
    }
    if !mark.visibility.on_screen() {
        let message =
            format!("the {} is not shown on screen, so burning has left it out", mark.kind);
        found.differ_in(index, code::MARK_MISSING, message);
    } else if drawing::has_comment(mark) {
        let message = format!("the {} has a comment, which pixels cannot hold", mark.kind);
        found.differ_in(index, code::MARK_TEXT, message);
    }
}

fn likeness(wanted: &Mark, stored: &Mark, page: &Page) -> Likeness {
    let outline = |mark: &Mark| mark.outline(page.resolution).concat();
    Likeness {
        kind: wanted.kind == stored.kind,
        text: is_same_text(&wanted.text, &stored.text),
        // Wang and V++ count in whole pixels.
        place: are_near(&outline(wanted), &outline(stored), 1.0),
    }
}

/// A mark whose tag was copied is the same in everything. One that was written anew must at least show.
fn has_same_look(wanted: &Mark, stored: &Mark, is_copied: bool) -> bool {
    if !is_copied {
        return stored.visibility.on_screen() || !wanted.visibility.on_screen();
    }
    wanted.visibility == stored.visibility
        && wanted.fill == stored.fill
        && wanted.stroke == stored.stroke
        && wanted.picture == stored.picture
        && wanted.highlighting == stored.highlighting
}

/// How many Wang marks it takes to draw this one.
fn piece_count(mark: &Mark) -> usize {
    let paths = mark.paths.iter().filter(|path| !path.is_empty()).count().max(1);
    let line = usize::from(mark.stroke.is_some());
    match mark.kind {
        Kind::Image | Kind::Form | Kind::OcrRegion => 1,
        Kind::Redaction => paths,
        kind if kind.draws_text() => 1 + line,
        _ => paths * (usize::from(mark.effective_fill().is_some()) + line),
    }
}

/// Claims the marks that together draw one for which the tag has no kind. Returns whether any were needed.
fn take_pieces(
    index: usize,
    count: usize,
    page: &Page,
    stored: &[Mark],
    pairing: &mut Pairing,
) -> bool {
    let mark = &page.marks[index];
    let footprint = Footprint::of(mark, page);
    let room = grown(footprint.most, slack(page.resolution));
    let area = |piece: usize| outline_box(&stored[piece], page.resolution);
    let fits = |&piece: &usize| {
        can_stand_for(stored[piece].kind, mark.kind) && contains(room, area(piece))
    };
    let twin = pairing.twins[index].map(|(twin, _)| twin);
    let wanted = count.saturating_sub(twin.iter().count());
    let pieces: Vec<usize> = pairing.spare.iter().copied().filter(fits).take(wanted).collect();
    let Some(&first) = pieces.first() else { return false };
    if twin.is_none() {
        let around = Rect::around(pieces.iter().flat_map(|&piece| area(piece).corners()));
        // Only the part on the page has to be there.
        let place = footprint
            .least
            .zip(around)
            .is_none_or(|(least, around)| contains(grown(around, slack(page.resolution)), least));
        let text = is_same_text(&mark.text, &stored[first].text);
        pairing.twins[index] = Some((first, Likeness { kind: true, text, place }));
    }
    pairing.spare.retain(|piece| !pieces.contains(piece));
    stored[first].kind != mark.kind || pieces.len() > 1 || twin.is_some()
}

fn can_stand_for(piece: Kind, whole: Kind) -> bool {
    let is_picture = |kind| matches!(kind, Kind::Image | Kind::Form);
    match whole {
        Kind::Redaction => piece == Kind::Redaction,
        _ if is_picture(whole) => is_picture(piece),
        _ if whole.draws_text() => piece.draws_text() || piece == Kind::Rectangle,
        _ => !piece.draws_text() && !is_picture(piece) && piece != Kind::Redaction,
    }
}
