//! What a page of the output should be, and whether its source can be trusted to say so.

use annokit_common::{Bitmap, Diagnostic, Limits, Result};
use annokit_model::{Kind, Mark, Page};
use annokit_render::RenderOptions;

use super::geometry::{Footprint, meet, outline_box, whole};
use super::outcome::{Findings, code};
use crate::document::{Document, Gathered};
use crate::format::OutputFormat;
use crate::ledger::{Details, MARKS_INCOMPLETE, PAGE_UNREADABLE, REDACTION_IN_DOUBT};
use crate::marks::layer::{Layer, Uncertainty};
use crate::marks::pdf::rescale;
use crate::options::{ConvertOptions, Restricted};
use crate::source::Original;

/// The TIFF reader's code for an image that is no page, and no mere thumbnail of one.
const IMAGE_LEFT_OUT: &str = "tiff-image-left-out";

#[derive(Clone)]
pub(super) struct Expected {
    /// With the marks that are wanted.
    pub(super) page: Page,
    pub(super) original: Original,
    /// How many of the marks, from the first, stay as the source stores them.
    pub(super) own: usize,
    /// Redactions that the source has, although they are not among the wanted marks. They must hold all the same.
    pub(super) further_redactions: Vec<Mark>,
    /// Whether a redaction has yet to destroy what it covers. One in a PDF that we wrote has done so.
    pub(super) needs_redacting: bool,
    pub(super) details: Details,
    pub(super) rendering: RenderOptions,
}

impl Expected {
    pub(super) fn read(
        source: &Document,
        number: u32,
        format: OutputFormat,
        options: &ConvertOptions,
        found: &mut Findings,
    ) -> Result<Self> {
        let gathered = source.gather(number, false)?;
        let is_in_doubt = weigh_page(&gathered, options, found);
        let sheet = crate::convert::wanted_sheet(source, number, format, options)?;
        for warning in sheet.ledger.into_warnings() {
            // A doubt that only the converter sees is a doubt all the same.
            if !(is_in_doubt && warning.code() == REDACTION_IN_DOUBT) {
                weigh_warning(warning, found);
            }
        }

        let Gathered { page: mut stored, own, added, original, .. } = gathered;
        let marks = own.marks.iter().chain(&added.marks);
        let applied = original.source.applied_redactions(original.number, &stored)?;
        let mut pending = marks.clone().filter(|mark| !applied.contains(mark));
        let needs_redacting = pending.any(|mark| redacts(mark, &stored, options));
        let redactions = marks.filter(|mark| redacts(mark, &stored, options));
        stored.marks = redactions.filter_map(|mark| mark.to_redaction(stored.resolution)).collect();
        found.verification.redactions += stored.marks.len() as u64;
        let page = sheet.page;
        if stored.resolution != page.resolution {
            rescale(&mut stored, (page.width, page.height), page.resolution);
        }
        // Both lists are in stacking order.
        let mut wanted = &page.marks[..];
        stored.marks.retain(|redaction| {
            let twin = wanted.iter().position(|mark| is_same_redaction(mark, redaction));
            wanted = &wanted[twin.map_or(0, |index| index + 1)..];
            twin.is_none()
        });

        let mut rendering = RenderOptions::default();
        rendering.fonts = options.fonts.clone();
        rendering.limits = source.options.limits;
        rendering.keep_levels = true;
        found.sizes.push((number, page.size_in_points()));
        // A PDF that stays one keeps its own entries, which are compared as they are.
        let stays_pdf = format == OutputFormat::Pdf && source.source.pdf().is_some();
        Ok(Self {
            page,
            details: if stays_pdf { Details::default() } else { source.details(&original)? },
            original: sheet.original,
            own: sheet.own,
            further_redactions: stored.marks,
            needs_redacting,
            rendering,
        })
    }

    pub(super) fn limits(&self) -> &Limits {
        &self.rendering.limits
    }

    pub(super) fn redactions(&self) -> impl Iterator<Item = &Mark> {
        let wanted = self.page.marks.iter().filter(|mark| mark.kind == Kind::Redaction);
        wanted.chain(&self.further_redactions)
    }

    pub(super) fn is_redacted(&self) -> bool {
        self.redactions().next().is_some()
    }

    /// The source's pixels. If they cannot be read, that is a difference.
    pub(super) fn pixels(&self, found: &mut Findings) -> Option<Bitmap> {
        let (pixels, damage) = found.or_differ(code::SOURCE_INCOMPLETE, self.original.pixels())?;
        damage.into_iter().for_each(|warning| found.warn(warning));
        Some(pixels)
    }

    /// For each mark, whether a redaction above it may reach it, and whether one surely does.
    pub(super) fn depths(&self) -> Vec<Depth> {
        let page = &self.page;
        let redactions = page.marks.iter().enumerate().filter(|(_, it)| it.kind == Kind::Redaction);
        let redactions: Vec<_> =
            redactions.map(|(index, mark)| (index, mark, Footprint::of(mark, page))).collect();
        let depth = |(index, mark): (usize, &Mark)| {
            if redactions.is_empty() {
                return Depth::Clear;
            }
            let footprint = Footprint::of(mark, page);
            // A closed note opens over its whole box.
            let opened = outline_box(mark, page.resolution);
            let mut depth = Depth::Clear;
            for (level, redaction, cover) in &redactions {
                let is_above = *level > index || mark.kind == Kind::Form;
                if !is_above || !(meet(cover.most, footprint.most) || meet(cover.most, opened)) {
                    continue;
                }
                let is_one_piece = redaction.paths.len() <= 1;
                let shapes = cover.least.zip(footprint.least).filter(|_| is_one_piece);
                if shapes.is_some_and(|(cover, shape)| meet(cover, shape)) {
                    return Depth::Under;
                }
                depth = Depth::Near;
            }
            depth
        };
        page.marks.iter().enumerate().map(depth).collect()
    }
}

/// How a mark lies to the redactions above it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Depth {
    Clear,
    /// Whether one reaches it depends on just how it is drawn.
    Near,
    Under,
}

fn redacts(mark: &Mark, page: &Page, options: &ConvertOptions) -> bool {
    mark.kind == Kind::Redaction || (options.redact && mark.is_cover(page.resolution))
}

fn is_same_redaction(one: &Mark, other: &Mark) -> bool {
    one.kind == other.kind
        && one.bounds == other.bounds
        && one.paths == other.paths
        && one.rotation == other.rotation
}

/// Enters what is wrong with the source as a whole.
pub(super) fn weigh_document(source: &Document, options: &ConvertOptions, found: &mut Findings) {
    for warning in source.damage(options.redact) {
        weigh_warning(warning, found);
    }
    if let Some(guess) = source.assumed_resolution(&(1..=source.page_count())) {
        found.warn(guess);
    }
    let homeless = source.homeless_marks();
    if homeless > 0 {
        let message = format!("{homeless} of the source's marks are on none of its pages");
        found.differ(code::MARK_MISSING, message);
        found.hides_something = true;
    }
}

/// A warning that a folder run would fail the document for is a difference here.
fn weigh_warning(warning: Diagnostic, found: &mut Findings) {
    let code = match warning.code() {
        REDACTION_IN_DOUBT => REDACTION_IN_DOUBT,
        MARKS_INCOMPLETE | PAGE_UNREADABLE | IMAGE_LEFT_OUT => code::SOURCE_INCOMPLETE,
        // Whether it is burned is for the output's pixels to say.
        "redaction-not-burned" => return,
        _ => return found.warn(warning),
    };
    found.hides_something = true;
    let difference = Diagnostic::error(code, warning.message()).at(warning.location().clone());
    found.push_difference(
        warning.settings().iter().copied().fold(difference, Diagnostic::with_setting),
    );
}

/// Notes what the page keeps from sight. Returns whether a redaction is in doubt.
fn weigh_page(gathered: &Gathered, options: &ConvertOptions, found: &mut Findings) -> bool {
    let Gathered { page, own, added, .. } = gathered;
    let mut is_in_doubt = false;
    for (layer, below, is_added) in [(own, 0, false), (added, own.marks.len(), true)] {
        if layer.unreadable > 0 && !layer.incomplete {
            let message = format!("{} of the page's marks cannot be read", layer.unreadable);
            found.differ(code::SOURCE_INCOMPLETE, message);
        }
        for (index, mark) in layer.marks.iter().enumerate() {
            let is_cover = mark.is_cover(page.resolution);
            let is_stripped = options.strip && !is_added;
            let is_omitted = mark.restricted && options.restricted == Restricted::Omit;
            // Whoever has covers destroyed may have hidden things under notes too.
            let may_hide = options.redact && mark.is_opaque_content();
            found.hides_something |= is_cover || may_hide || mark.restricted;
            found.verification.restricted_marks += u64::from(mark.restricted);
            if !redacts(mark, page, options) {
                found.is_uncovered |= is_cover && (is_stripped || is_omitted);
            } else if let Some(why) = doubt(gathered, layer, index, is_added) {
                let message = format!("a redaction may miss what it should hide: {why}");
                found.differ_in(below + index, REDACTION_IN_DOUBT, message);
                is_in_doubt = true;
            }
        }
    }
    is_in_doubt
}

fn doubt<'a>(
    gathered: &Gathered,
    layer: &'a Layer,
    index: usize,
    is_added: bool,
) -> Option<&'a str> {
    let mark = &layer.marks[index];
    let page = &gathered.page;
    if mark.check().is_err() {
        return Some("its shape is damaged");
    }
    if !meet(Footprint::of(mark, page).most, whole(page)) {
        return Some("it covers nothing of its page");
    }
    if is_added && gathered.original.source.is_order_in_doubt() {
        return Some("the file's page numbers contradict the order of its pages");
    }
    let mut grounds = layer.uncertain.iter().filter(|(of, ..)| *of == index);
    grounds.find_map(|(_, uncertainty, _)| match uncertainty {
        Uncertainty::Page(why) | Uncertainty::Size(why) => Some(why.as_str()),
        Uncertainty::Resolution if gathered.is_measured => None,
        Uncertainty::Resolution => {
            Some("it is measured in inches, and the page's resolution is a guess")
        }
    })
}
