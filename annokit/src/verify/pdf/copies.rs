//! Looks through a redacted PDF for any other copy of what was destroyed.
//!
//! It does not try to recognise a copy, which could be scaled or coded in any way. Every image must be accounted for.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use annokit_common::{Diagnostic, Limits, Rect, Result};
use annokit_pdf::inspect::{self, Painting, Remains};
use annokit_pdf::{Dict, Drawable, Page, Pdf};

use super::information;
use crate::source::{Original, Source};
use crate::verify::expected::Expected;
use crate::verify::geometry::meet;
use crate::verify::outcome::{Findings, code};

/// Shorter words are in every title.
const SHORTEST_WORD: usize = 4;
/// A stream this short, such as the `q` that many pages share, holds nothing.
const SHORTEST_STREAM: usize = 24;

type Digest = [u8; 32];

/// What may, and what may not, be in the file. It is gathered page by page.
#[derive(Default)]
pub(crate) struct Traces {
    /// The numbers of the images that are the pages, and of their masks.
    scans: HashSet<u32>,
    /// The sizes of the marks' pictures.
    pictures: HashSet<(u32, u32)>,
    /// The sizes of the redacted pages, either way round.
    redacted_sizes: HashSet<(u32, u32)>,
    /// The PDFs whose pages are in the output, each with its number as a part.
    sources: HashMap<u32, Arc<dyn Source>>,
    /// What the replaced pages drew, each with its page's number.
    replaced: HashMap<Digest, u32>,
    /// The words that are under a redaction and nowhere else on its page, in lower case, likewise.
    words: HashMap<String, u32>,
}

impl Traces {
    pub(in crate::verify) fn append(&mut self, page: Self) {
        self.scans.extend(page.scans);
        self.pictures.extend(page.pictures);
        self.redacted_sizes.extend(page.redacted_sizes);
        self.sources.extend(page.sources);
        self.replaced.extend(page.replaced);
        self.words.extend(page.words);
    }

    pub(super) fn note_scan(&mut self, image: Dict<'_>) {
        self.scans.extend(image.object_number());
        self.scans.extend(image.dict("SMask").and_then(|mask| mask.object_number()));
    }

    pub(super) fn note_marks(&mut self, expected: &Expected) {
        let page = &expected.page;
        let pictures = page.marks.iter().filter_map(|mark| mark.picture.as_ref()?.bitmap.as_ref());
        self.pictures.extend(pictures.map(|bitmap| (bitmap.width(), bitmap.height())));
        if expected.is_redacted() {
            self.redacted_sizes.extend([(page.width, page.height), (page.height, page.width)]);
        }
    }

    pub(super) fn note_source(&mut self, original: &Original) {
        self.sources.insert(original.part, Arc::clone(&original.source));
    }

    /// `covers` are in points.
    pub(super) fn note_replaced(
        &mut self,
        page: Page<'_>,
        drawable: &Drawable,
        covers: &[Rect<f64>],
        expected: &Expected,
    ) -> Result<()> {
        let number = expected.page.number;
        let painting = Painting::of(page)?;
        // A logo that no redaction touches may well be on other pages too.
        let placed = painting.images.iter().chain(&painting.forms);
        let touched = placed.filter(|it| covers.iter().any(|&cover| meet(cover, it.area)));
        let streams = touched
            .map(|it| it.object)
            .chain(page.dict().dicts("Contents"))
            .chain(page.dict().dict("Thumb"));
        for stream in
            streams.filter(|it| it.coded_data().is_some_and(|data| data.len() >= SHORTEST_STREAM))
        {
            self.replaced.insert(inspect::digest(stream, expected.limits()), number);
        }

        let count = |areas: &[Rect<f64>]| {
            let mut counts: HashMap<String, usize> = HashMap::new();
            for word in drawable.words_in(areas) {
                *counts.entry(word.to_lowercase()).or_default() += 1;
            }
            counts
        };
        let on_page = count(&[Rect::new(f64::MIN, f64::MIN, f64::MAX, f64::MAX)]);
        for (word, covered) in count(covers) {
            let is_secret = on_page.get(&word).is_none_or(|&all| all <= covered);
            if is_secret && word.chars().count() >= SHORTEST_WORD {
                self.words.insert(word, number);
            }
        }
        Ok(())
    }

    /// The page of the first covered word that is in `text`.
    fn quoted_page(&self, text: &str) -> Option<u32> {
        let mut words = text.split(|character: char| !character.is_alphanumeric());
        words.find_map(|word| self.words.get(&word.to_lowercase()).copied())
    }
}

pub(super) fn search(pdf: &Pdf, limits: &Limits, found: &mut Findings) -> Result<()> {
    let traces = std::mem::take(&mut found.traces);
    let remains = Remains::of(pdf);
    let sources = traces.sources.values().filter_map(|source| source.pdf());
    let images = sources.flat_map(|file| file.pdf.streams()).filter(is_image);
    let inherited: HashSet<Digest> = images.map(|image| inspect::digest(image, limits)).collect();

    for stream in pdf.streams() {
        let number = stream.object_number().unwrap_or_default();
        if traces.scans.contains(&number) || is_structure(stream) {
            continue;
        }
        let is_reachable = remains.reachable.contains(&number);
        let digest = (!traces.sources.is_empty()).then(|| inspect::digest(stream, limits));
        if let Some(&page) = digest.and_then(|digest| traces.replaced.get(&digest)) {
            let message = format!(
                "what this page drew before it was redacted is still in the file, as object {number}"
            );
            found.push_difference(Diagnostic::error(code::REDACTED_COPY, message).on_page(page));
        } else if is_image(&stream) {
            let side = |key| stream.number(key).unwrap_or_default() as u32;
            let size = (side("Width"), side("Height"));
            let is_picture =
                traces.pictures.contains(&size) && !traces.redacted_sizes.contains(&size);
            let is_known = is_picture || digest.is_some_and(|digest| inherited.contains(&digest));
            if !is_known || !is_reachable {
                let message = format!(
                    "object {number} is an image of {} by {} that is no page and no mark's picture, and may show what is redacted",
                    size.0, size.1
                );
                found.differ(code::REDACTED_COPY, message);
            }
        } else if !is_reachable
            && stream.coded_data().is_some_and(|data| data.len() >= SHORTEST_STREAM)
        {
            let message = format!(
                "nothing refers to object {number}, and it cannot be told whether it holds what is redacted"
            );
            found.skip(code::FILE_UNCHECKED, message);
        }
    }
    if Remains::has_attachments(pdf) {
        found.skip(
            code::FILE_UNCHECKED,
            "the PDF has an attached file, which may hold what is redacted",
        );
    }
    search_bytes(&remains, pdf, found);

    if !traces.words.is_empty() {
        let texts = Remains::prose(pdf).into_iter().chain(information::texts(pdf)?);
        let pages: std::collections::BTreeSet<u32> =
            texts.filter_map(|text| traces.quoted_page(&text)).collect();
        for page in pages {
            let message = "a word that a redaction covers is still in the file's properties, bookmarks, comments or fields";
            found.push_difference(Diagnostic::error(code::REDACTED_COPY, message).on_page(page));
        }
    }
    Ok(())
}

/// What no cross-reference lists any more, such as the pages of an earlier revision.
fn search_bytes(remains: &Remains<'_>, pdf: &Pdf, found: &mut Findings) {
    if remains.unlisted.is_none() && pdf.earlier_revisions().next().is_some() {
        found.skip(
            code::FILE_UNCHECKED,
            "the PDF is encrypted and has earlier revisions, which cannot be searched",
        );
    }
    for stream in remains.unlisted.iter().flatten() {
        let offset = stream.offset;
        if stream.names("/Image") {
            let message = format!(
                "an image that is no longer in use is still in the file at byte {offset}, and may show what is redacted"
            );
            found.differ(code::REDACTED_COPY, message);
        } else if !stream.names("/XRef") {
            let message = format!(
                "data that is no longer in use is still in the file at byte {offset}, and may hold what is redacted"
            );
            found.skip(code::FILE_UNCHECKED, message);
        }
    }
    if remains.trailing > 0 {
        let message = format!(
            "{} bytes follow the end of the PDF, and may hold what is redacted",
            remains.trailing
        );
        found.skip(code::FILE_UNCHECKED, message);
    }
}

/// A page's thumbnail need not say that it is an image.
fn is_image(stream: &Dict<'_>) -> bool {
    stream.name("Subtype") == Some("Image") || (stream.has("Width") && stream.has("Height"))
}

/// A cross-reference, a bundle of objects that are each looked at, or the hints of a linearised file.
fn is_structure(stream: Dict<'_>) -> bool {
    let is_hints = stream.number("S").is_some() && !is_image(&stream);
    is_hints || matches!(stream.name("Type"), Some("XRef" | "ObjStm"))
}
