//! What of a document may be shown to the person who reviews it.
//!
//! An output that hides something is shown only once it is known to be right: a page that is out of place, or a mark
//! that is gone, may uncover as much as a redaction that failed.

use std::mem::take;

use annokit_common::{Rect, Resolution};
use annokit_model::Kind;

use super::Output;
use super::expected::Expected;
use super::geometry::{Footprint, meet, outline_box, overlap, scaled, whole};
use super::outcome::{Findings, code};

/// The most pages of one document that are drawn.
const MOST_PICTURES: usize = 12;
/// In pixels. Print on a letter can just be read.
pub(super) const LONGEST_SIDE: f64 = 1000.0;

/// The marks and pages of one document, as far as they are safe to show.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Exhibit {
    /// The marks that the output should have.
    pub marks: Vec<ListedMark>,
    /// Pages of the output.
    pub pictures: Vec<PagePicture>,
    /// Whether there are no pictures and no texts, because they could show what should be hidden.
    pub is_withheld: bool,
}

/// One of an [`Exhibit`]'s marks.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ListedMark {
    /// From 1.
    pub page: u32,
    /// From 1 on each page.
    pub number: u32,
    /// What it is.
    pub kind: Kind,
    /// What it says, or `None` if that may not be shown.
    pub text: Option<String>,
    /// In parts of the page's width and height.
    pub area: Option<Rect<f64>>,
    /// Whether only some people could see it.
    pub is_restricted: bool,
    /// Whether it was found in the output.
    pub has_arrived: bool,
}

/// A page as the output shows it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PagePicture {
    /// The number of the source's page that it should be.
    pub page: u32,
    /// Pixels across and down.
    pub size: (u32, u32),
    /// The file.
    pub png: Vec<u8>,
}

pub(super) fn list_marks(expected: &Expected, found: &mut Findings) {
    let page = &expected.page;
    let covers = page.marks.iter().enumerate().filter(|(_, mark)| mark.is_cover(page.resolution));
    let covers: Vec<_> =
        covers.map(|(index, mark)| (index, Footprint::of(mark, page).most)).collect();
    for (index, mark) in page.marks.iter().enumerate() {
        let shape = outline_box(mark, page.resolution);
        let footprint = Footprint::of(mark, page);
        let has_arrived = found.arrived.contains(&index);
        // A cover's own comment may well quote what it hides, and so may a reply to any mark near one.
        let is_covered = covers.iter().any(|&(level, cover)| {
            level >= index && (meet(cover, footprint.most) || meet(cover, shape))
        });
        let may_quote = is_covered || (mark.reply_to.is_some() && !covers.is_empty());
        let is_secret = mark.restricted && !has_arrived;
        let is_shown = mark.text.is_empty() || !(may_quote || is_secret);
        let has_area = shape.width() >= 1.5 && shape.height() >= 1.5 && !mark.collapsed;
        let area = overlap(if has_area { shape } else { footprint.most }, whole(page));
        found.marks.push(ListedMark {
            page: page.number,
            number: index as u32 + 1,
            kind: mark.kind,
            text: is_shown.then(|| mark.text.clone()),
            area: area.map(|area| {
                scaled(area, 1.0 / f64::from(page.width), 1.0 / f64::from(page.height))
            }),
            is_restricted: mark.restricted,
            has_arrived,
        });
    }
}

impl Exhibit {
    pub(super) fn new(found: &mut Findings) -> Self {
        let verification = &found.verification;
        let is_harmless =
            |code: &str| [code::METADATA, code::PROFILE, code::STRICT].contains(&code);
        let is_right = verification.unchecked.is_empty()
            && verification.differences.iter().all(|difference| is_harmless(difference.code()));
        let mut exhibit = Self { marks: take(&mut found.marks), ..Self::default() };
        if found.is_uncovered || (found.hides_something && !is_right) {
            exhibit.withhold();
        }
        exhibit
    }

    /// Takes away the pictures and the texts.
    pub fn withhold(&mut self) {
        self.is_withheld = true;
        self.pictures.clear();
        for mark in &mut self.marks {
            mark.text.take_if(|text| !text.is_empty());
        }
    }

    /// Draws the pages with problems first, then those with marks, then others. `numbers` are those that the output has.
    pub(super) fn draw(&mut self, output: &dyn Output, numbers: &[u32], found: &Findings) {
        if self.is_withheld {
            return;
        }
        let problems = found.verification.differences.iter().chain(&found.verification.unchecked);
        let candidates = problems.filter_map(|problem| problem.location().page);
        let candidates = candidates.chain(self.marks.iter().map(|mark| mark.page));
        let mut chosen = Vec::new();
        for page in candidates.chain(numbers.iter().copied()) {
            if chosen.len() < MOST_PICTURES
                && !chosen.contains(&page)
                && numbers.binary_search(&page).is_ok()
            {
                chosen.push(page);
            }
        }
        chosen.sort_unstable();
        let picture = |page: u32| {
            let (_, (width, height)) = found.sizes.iter().find(|(number, _)| *number == page)?;
            let dpi = LONGEST_SIDE * 72.0 / width.max(*height);
            let bitmap = output.draw(page - numbers[0] + 1, Resolution::new(dpi, dpi)?).ok()?;
            Some(PagePicture {
                page,
                size: (bitmap.width(), bitmap.height()),
                png: bitmap.to_png(None).ok()?,
            })
        };
        // A page that cannot be drawn has been reported, or is no fault of the output's.
        self.pictures = chosen.into_iter().filter_map(picture).collect();
    }
}
