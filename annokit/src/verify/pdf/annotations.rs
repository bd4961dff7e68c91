//! Finds a page's marks among its annotations, by the entries that any viewer reads.

use std::collections::{HashMap, HashSet};

use annokit_common::{Diagnostic, Point, Rect, Resolution, Result};
use annokit_model::{Kind, Mark, Page};
use annokit_pdf::{Annotation, inspect};

use crate::marks::pdf::{Lookalikes, area_in_pixels, is_shown};
use crate::verify::drawing::{has_comment, lacks_picture};
use crate::verify::expected::{Depth, Expected};
use crate::verify::geometry::{
    Footprint, are_near, contains, grown, in_pixels, meet, outline_box, slack, whole,
};
use crate::verify::outcome::{Findings, code};
use crate::verify::pairing::{Likeness, Pairing, is_same_text, report_missing};

/// What has become of a page's marks, which are known by their indexes.
#[derive(Default)]
pub(super) struct Marks<'a> {
    /// Those that a redaction has caused to be drawn into the page's image.
    pub(super) flattened: HashSet<usize>,
    /// Those of a PDF's own that had an appearance, as they are in the source.
    pub(super) originals: HashMap<usize, Annotation<'a>>,
    /// Added marks that a PDF had already, and that are not drawn twice.
    pub(super) repeats: HashSet<usize>,
}

/// An annotation of the output.
struct Stored<'a> {
    annotation: Annotation<'a>,
    text: String,
    /// In the pixels of the source's page, as is the path.
    area: Option<Rect<f64>>,
    path: Option<Vec<Point<f64>>>,
}

struct Comparison<'a> {
    expected: &'a Expected,
    stored: Vec<Stored<'a>>,
    footprints: Vec<Footprint>,
    depths: Vec<Depth>,
    /// The annotations that a PDF's own marks were read from.
    originals: HashMap<usize, Annotation<'a>>,
}

pub(super) fn compare<'a>(
    page: annokit_pdf::Page<'a>,
    expected: &'a Expected,
    burn: bool,
    found: &mut Findings,
) -> Result<Marks<'a>> {
    let wanted = &expected.page.marks;
    let comparison = Comparison::new(page, expected, found)?;
    let mut marks = Marks { repeats: repeats(expected), ..Marks::default() };
    let liken = |index: usize, stored: usize| comparison.liken(index, stored);
    let mut pairing = Pairing::new(wanted.len(), comparison.stored.len());
    pairing.pair_equals(liken);
    pairing.pair_changed(liken);

    // From the top, since what lies below a flattened mark is flattened with it.
    let mut order: Vec<usize> = (0..wanted.len()).collect();
    order.sort_by_key(|&index| wanted[index].kind != Kind::Form);
    let first_difference = found.verification.differences.len();
    for index in order.into_iter().rev() {
        match pairing.twins[index] {
            Some((_, likeness)) if !likeness.is_whole() => {
                likeness.report(&wanted[index], index, found)
            }
            Some((twin, _)) => {
                comparison.judge_twin(index, &comparison.stored[twin], burn, &mut marks, found)
            }
            None if marks.repeats.contains(&index) => found.arrive(index),
            None => comparison.judge_absence(index, burn, &mut marks, found),
        }
    }
    found.verification.differences[first_difference..].reverse();
    pairing.report_spare(|index| comparison.stored[index].annotation.subtype(), found);
    marks.originals = comparison.originals;
    marks.originals.retain(|_, annotation| annotation.appearance().is_some());
    Ok(marks)
}

fn repeats(expected: &Expected) -> HashSet<usize> {
    if expected.original.source.pdf().is_none() {
        return HashSet::new();
    }
    let marks = &expected.page.marks;
    let mut own = Lookalikes::new(marks[..expected.own].iter().enumerate());
    (expected.own..marks.len())
        .filter(|&index| own.claim_similar(&marks[index]).is_some())
        .collect()
}

impl<'a> Comparison<'a> {
    fn new(
        page: annokit_pdf::Page<'a>,
        expected: &'a Expected,
        found: &mut Findings,
    ) -> Result<Self> {
        let wanted = &expected.page;
        let mut stored = Vec::new();
        for annotation in page.annotations()? {
            let annotation = found.or_differ(code::OUTPUT_DAMAGED, annotation);
            if let Some(annotation) = annotation.filter(Annotation::is_markup) {
                stored.push(Stored::read(annotation, page, expected)?);
            }
        }
        let mut originals = HashMap::new();
        if let Some(file) = expected.original.source.pdf() {
            let own = file.annotations(expected.original.number, wanted)?.marks;
            let mut unclaimed = Lookalikes::new(own.iter().map(|it| &it.mark).enumerate());
            for (index, mark) in wanted.marks[..expected.own].iter().enumerate() {
                originals.extend(unclaimed.claim_equal(mark).map(|at| (index, own[at].annotation)));
            }
        }
        let footprints = wanted.marks.iter().map(|mark| Footprint::of(mark, wanted)).collect();
        Ok(Self { expected, stored, footprints, depths: expected.depths(), originals })
    }

    fn liken(&self, index: usize, stored: usize) -> Likeness {
        let page = &self.expected.page;
        let mark = &page.marks[index];
        let stored = &self.stored[stored];
        let follows_path = |path: &Vec<Point<f64>>| {
            !mark.kind.needs_path()
                || are_near(path, &mark.outline(page.resolution).concat(), slack(page.resolution))
        };
        let mut likeness = Likeness {
            kind: is_of_kind(stored.annotation, mark),
            text: says(&stored.text, mark)
                || (stored.text.is_empty() && self.may_be_cleared(index)),
            place: stored.area.is_some_and(|area| self.footprints[index].admits(area, page))
                && stored.path.as_ref().is_none_or(follows_path),
        };
        // Another program's annotation stays as that program wrote it.
        if let Some(original) = self.originals.get(&index).filter(|_| mark.kind != Kind::Redaction)
        {
            let copy = stored.annotation;
            let areas = original.area().zip(copy.area());
            likeness.kind |= original.subtype() == copy.subtype();
            likeness.text |= original.dict().text("Contents") == copy.dict().text("Contents");
            likeness.place |= areas
                .is_some_and(|(one, other)| are_near(&one.corners(), &other.corners(), 0.05))
                && GEOMETRY.iter().all(|key| is_same_entry(*original, copy, key));
        }
        likeness
    }

    /// A PDF's own comments near a redaction are removed, since they may quote it.
    fn may_be_cleared(&self, index: usize) -> bool {
        let is_near = self.depths[index] != Depth::Clear
            || self.expected.page.marks[index].reply_to.is_some();
        let is_redaction = self.expected.page.marks[index].kind == Kind::Redaction;
        self.expected.needs_redacting
            && self.originals.contains_key(&index)
            && (is_near || is_redaction)
    }

    fn judge_twin(
        &self,
        index: usize,
        stored: &Stored<'_>,
        burn: bool,
        marks: &mut Marks<'_>,
        found: &mut Findings,
    ) {
        let mark = &self.expected.page.marks[index];
        let number = index as u32 + 1;
        if self.depths[index] == Depth::Under && has_content(mark) && self.expected.needs_redacting
        {
            let message = format!(
                "the {} lies under a redaction, and can still be read in the file",
                mark.kind
            );
            return found.differ_in(index, code::REDACTED_COPY, message);
        }
        if stored.text.is_empty() && !says("", mark) && self.may_be_cleared(index) {
            let message = format!(
                "the {}'s comment is removed, since it may repeat what is redacted",
                mark.kind
            );
            found.warn(Diagnostic::warning(UNDER_REDACTION, message).on_mark(number));
        } else if self.depths[index] == Depth::Under && has_comment(mark) {
            let message = format!(
                "the {} lies under a redaction, and its comment is in the output",
                mark.kind
            );
            found.warn(Diagnostic::warning(UNDER_REDACTION, message).on_mark(number));
        }
        if burn {
            // The page draws it, and is judged by that.
            return;
        }
        let is_below_flattened = || {
            let reach = grown(self.footprints[index].most, slack(self.expected.page.resolution));
            marks.flattened.iter().any(|&above| meet(reach, self.footprints[above].most))
        };
        match self.look(index, stored) {
            Ok(Look::Blank) if mark.visibility.on_screen() && is_below_flattened() => {
                marks.flattened.insert(index);
            }
            Ok(Look::Blank) => {
                found.differ_in(index, code::MARK_LOOK, format!("the {} draws nothing", mark.kind))
            }
            Ok(Look::Wrong(how)) => {
                found.differ_in(index, code::MARK_LOOK, format!("the {} {how}", mark.kind))
            }
            Ok(Look::Right) if self.originals.contains_key(&index) => found.arrive(index),
            Ok(Look::Right) if lacks_picture(mark, index, found) => {}
            Ok(Look::Right) => found.arrive(index),
            Err(error) => {
                found.push_unchecked(error.into_warning(code::MARK_UNCHECKED).on_mark(number))
            }
        }
    }

    fn judge_absence(&self, index: usize, burn: bool, marks: &mut Marks<'_>, found: &mut Findings) {
        let page = &self.expected.page;
        let mark = &page.marks[index];
        let is_shown = mark.visibility.on_screen();
        let is_plain =
            matches!(mark.kind, Kind::Redaction | Kind::Rectangle | Kind::Ellipse | Kind::Point);
        if self.depths[index] != Depth::Clear && !is_plain {
            let fate = if is_shown {
                "only the pixels of its uncovered part are kept"
            } else {
                "it is left out"
            };
            let message = format!("the {} lies under a redaction, so {fate}", mark.kind);
            found.warn(Diagnostic::warning(UNDER_REDACTION, message).on_mark(index as u32 + 1));
            marks.flattened.extend(is_shown.then_some(index));
        } else if !burn {
            report_missing(mark, index, found);
        } else if mark.kind == Kind::Redaction && !is_shown {
            // It has erased, and has nothing to draw.
            found.arrive(index);
        } else if !is_shown || !meet(self.footprints[index].most, whole(page)) {
            report_missing(mark, index, found);
        } else if has_comment(mark) {
            found.differ_in(
                index,
                code::MARK_TEXT,
                format!("the {}'s comment is not in the output", mark.kind),
            );
        }
    }

    fn look(&self, index: usize, stored: &Stored<'_>) -> Result<Look> {
        /// Enough to tell whether anything is drawn.
        const LONGEST_SIDE: f64 = 96.0;
        let page = &self.expected.page;
        let mark = &page.marks[index];
        let annotation = stored.annotation;
        let is_hidden = !is_shown(annotation) || annotation.dict().number("CA") == Some(0.0);
        if let Some(&original) = self.originals.get(&index) {
            let is_same = match original.appearance().zip(annotation.appearance()) {
                Some((one, other)) => inspect::is_same(one, other, self.expected.limits()),
                None => original.appearance().is_none() && annotation.appearance().is_none(),
            };
            if is_same && is_shown(original) == is_shown(annotation) {
                return Ok(Look::Right);
            }
            // Only a redaction has a PDF's own marks drawn anew.
            if !self.expected.needs_redacting {
                return Ok(Look::Wrong("does not look as it does in the source"));
            }
        }
        if !should_draw(mark, page) {
            return Ok(Look::Right);
        }
        if is_hidden && mark.visibility.on_screen() {
            return Ok(Look::Wrong("is hidden"));
        }
        let Some(drawable) = annotation.drawable()? else { return Ok(Look::Blank) };
        let (width, height) = drawable.size();
        let dpi = |points: f64| (LONGEST_SIDE * 72.0 / points).clamp(1.0, 1200.0);
        let resolution = Resolution::new(dpi(width), dpi(height)).unwrap_or(page.resolution);
        let picture = drawable.draw_alone(resolution)?.bitmap;
        let is_painted = |x, y| picture.rgba(x, y).is_some_and(|[.., alpha]| alpha > 0);
        if !(0..picture.height()).any(|y| (0..picture.width()).any(|x| is_painted(x, y))) {
            return Ok(Look::Blank);
        }
        // Other scripts are reordered and joined in drawing, so their letters cannot be held against the text.
        if mark.kind.draws_text() && !mark.collapsed && mark.text.is_ascii() {
            let drawn =
                drawable.words_in(&[Rect::new(f64::MIN, f64::MIN, f64::MAX, f64::MAX)]).concat();
            let mut letters = mark.text.chars();
            if !drawn.chars().all(|letter| letters.any(|wanted| wanted == letter)) {
                return Ok(Look::Wrong("draws other words than its text"));
            }
        }
        Ok(Look::Right)
    }
}

const UNDER_REDACTION: &str = "mark-under-redaction";
/// The entries beside `Rect` that say where an annotation lies.
const GEOMETRY: [&str; 4] = ["L", "Vertices", "QuadPoints", "InkList"];

enum Look {
    Right,
    Blank,
    /// How it is wrong, as the end of a sentence.
    Wrong(&'static str),
}

impl<'a> Stored<'a> {
    fn read(
        annotation: Annotation<'a>,
        page: annokit_pdf::Page<'_>,
        expected: &Expected,
    ) -> Result<Self> {
        /// The most that PDF/A allows a string. A longer text is kept whole as rich text.
        const LONGEST_STRING: usize = 16_380;
        let dict = annotation.dict();
        let mut text = dict.text("Contents").unwrap_or_default();
        if text.encode_utf16().count() > LONGEST_STRING
            && let Some(rich) = dict.long_text("RC", expected.limits())?
        {
            let lines =
                rich.split("<p>").skip(1).filter_map(|line| Some(line.split_once("</p>")?.0));
            let whole = lines.collect::<Vec<_>>().join("\n");
            let whole = quick_xml::escape::unescape(&whole).unwrap_or_default();
            if whole.starts_with(text.trim_end()) {
                text = whole.into_owned();
            }
        }
        let path = ["L", "Vertices", "InkList"].iter().find_map(|key| points(annotation, key));
        let shown = |point| in_pixels(page.frame().shown(point), expected.page.resolution);
        Ok(Self {
            annotation,
            text,
            area: area_in_pixels(annotation, &expected.page),
            path: path.map(|path| path.into_iter().map(shown).collect()),
        })
    }
}

fn points(annotation: Annotation<'_>, key: &str) -> Option<Vec<Point<f64>>> {
    let dict = annotation.dict();
    dict.points(key).or_else(|| Some(dict.paths(key)?.concat()))
}

fn is_same_entry(one: Annotation<'_>, other: Annotation<'_>, key: &str) -> bool {
    let points = |annotation| points(annotation, key).unwrap_or_default();
    are_near(&points(one), &points(other), 0.05)
}

/// A stamp is nothing but its appearance, and stands for any shape that the usual subtype cannot describe.
fn is_of_kind(annotation: Annotation<'_>, mark: &Mark) -> bool {
    let is_irregular = mark.rotation % 90.0 != 0.0
        || mark.paths.len() > 1
        || mark.paths.iter().any(|it| it.len() < 2);
    let suits = match (mark.kind, annotation.subtype()) {
        (Kind::Stamp | Kind::Image | Kind::Form, subtype) => subtype == "Stamp",
        (_, "Stamp") => is_irregular,
        (Kind::Line, subtype) => matches!(subtype, "Line" | "PolyLine" | "Ink"),
        (Kind::Polyline, subtype) => matches!(subtype, "PolyLine" | "Ink"),
        (Kind::Ink | Kind::Point, subtype) => subtype == "Ink",
        (Kind::Polygon, subtype) => subtype == "Polygon",
        (Kind::Ellipse, subtype) => subtype == "Circle",
        (Kind::Highlight, subtype) => matches!(subtype, "Highlight" | "Polygon"),
        (Kind::Note, "Text") => mark.collapsed,
        (Kind::Note | Kind::Text, subtype) => subtype == "FreeText",
        (_, subtype) => matches!(subtype, "Square" | "Polygon"),
    };
    // Our own entry tells a note from text, and a redaction from a box. Another program may have dropped it.
    let named = annotation.dict().dict("Annokit").and_then(|own| own.name("Kind"));
    suits && named.is_none_or(|name| name == mark.kind.name())
}

/// A link that cannot be live follows the text.
fn says(text: &str, mark: &Mark) -> bool {
    let before_link = text.rsplit_once("Link: ").filter(|_| mark.link.is_some());
    is_same_text(text, &mark.text)
        || before_link.is_some_and(|(text, _)| is_same_text(text, &mark.text))
}

/// Whether the mark itself can give something away.
fn has_content(mark: &Mark) -> bool {
    let has_words = mark.kind.draws_text() && !mark.text.trim().is_empty();
    has_words || matches!(mark.kind, Kind::Image | Kind::Form | Kind::Ink)
}

/// False for a mark that is invisible in the source too, or may be.
fn should_draw(mark: &Mark, page: &Page) -> bool {
    let is_seen = mark.visibility.on_screen() || mark.visibility.in_print();
    let is_reply = mark.reply_to.is_some() && mark.collapsed;
    let has_ink = match mark.kind {
        Kind::Line | Kind::Polyline | Kind::Ink | Kind::Point | Kind::Image | Kind::OcrRegion => {
            true
        }
        Kind::Text | Kind::Stamp if mark.text.chars().any(char::is_alphanumeric) => true,
        _ => mark.effective_fill().is_some() || mark.stroke.is_some(),
    };
    let shape = outline_box(mark, page.resolution);
    let is_filled_box =
        mark.effective_fill().is_some() && mark.paths.is_empty() && mark.rotation == 0.0;
    let is_on_page =
        contains(whole(page), shape) || (is_filled_box && meet(grown(whole(page), -1.0), shape));
    is_seen && !is_reply && has_ink && is_on_page && mark.transparency < 0.95
}
