//! PDF annotations to marks. Writing them is the renderer's work.
//!
//! Every annotation is first read by its standard entries. One of our own then gets back what PDF has no entry for.

mod appearance;
mod applied;
mod own;
mod paper;
mod release;
mod same;
mod standard;

use std::collections::HashMap;

use annokit_common::{Diagnostic, Error, Limit, Limits, Location, Rect, Result};
use annokit_model::{Kind, Link, Mark, Page, Picture};
use annokit_pdf::{Annotation, Dict, ParseOptions, Pdf};

pub(crate) use self::applied::find_applied;
pub(crate) use self::paper::{blank_page, rescale, user_space};
pub(crate) use self::same::Lookalikes;
pub(crate) use self::standard::is_shown;
use super::pictures::PictureBudget;
use super::set::{Loose, MadeFor, MarkSet};
use crate::ledger::is_fatal;
use crate::options::OpenOptions;

/// One annotation, and the mark that it is.
pub(crate) struct Found<'a> {
    pub(crate) annotation: Annotation<'a>,
    /// In the page's pixels.
    pub(crate) mark: Mark,
    /// What the mark lacks of the annotation.
    pub(crate) losses: Vec<String>,
    /// Whether annokit wrote it.
    pub(crate) is_ours: bool,
    /// For one of ours that leads somewhere, the `Link` annotation that lies on it.
    pub(crate) link: Option<Annotation<'a>>,
    /// Whether it is a redaction that has already destroyed what is under it. Only [`find_applied`] sets this.
    pub(crate) is_applied: bool,
}

/// All that is on one page.
#[derive(Default)]
pub(crate) struct Annotations<'a> {
    pub(crate) marks: Vec<Found<'a>>,
    /// Form fields, links and whatever else is no mark.
    pub(crate) others: Vec<Annotation<'a>>,
    /// One for each annotation that cannot be read, and so may be a redaction.
    pub(crate) damage: Vec<Diagnostic>,
}

pub(crate) fn parse(bytes: Vec<u8>, limits: Limits) -> Result<Pdf> {
    Pdf::parse_with(bytes, &parse_options(limits))
}

pub(crate) fn parse_options(limits: Limits) -> ParseOptions {
    let mut options = ParseOptions::default();
    options.limits = limits;
    options
}

/// The annotations of `stored`, which `page` describes.
pub(crate) fn read<'a>(
    stored: annokit_pdf::Page<'a>,
    page: &Page,
    limits: Limits,
) -> Result<Annotations<'a>> {
    let mut read = Annotations::default();
    let mut pictures = PictureBudget::new(limits);
    for annotation in stored.annotations()? {
        let found = match annotation {
            Ok(annotation) if !annotation.is_markup() => {
                read.others.push(annotation);
                continue;
            }
            Ok(annotation) => read_one(annotation, stored, page, &mut pictures),
            Err(error) => Err(error),
        };
        match found {
            Ok(found) => read.marks.push(found),
            Err(error) if is_fatal(&error) => return Err(error),
            Err(error) => read.damage.push(error.into_warning("pdf-bad-annotation")),
        }
        limits.check(Limit::Marks, read.marks.len() as u64)?;
    }
    // Applying a `Redact` removes all that is in its area, whichever came first.
    read.marks.sort_by_key(|found| found.annotation.subtype() == "Redact");
    name_replies(&mut read.marks);
    attach_links(&mut read);
    Ok(read)
}

fn read_one<'a>(
    annotation: Annotation<'a>,
    stored: annokit_pdf::Page<'a>,
    page: &Page,
    pictures: &mut PictureBudget,
) -> Result<Found<'a>> {
    let mut losses = Vec::new();
    let mut mark = standard::read(annotation, pictures, &mut losses)?;
    user_space(stored).place(&mut mark, page.resolution);
    let own = annotation.dict().dict("Annokit");
    let mut found =
        Found { annotation, mark, losses, is_ours: own.is_some(), link: None, is_applied: false };
    let restored = match own {
        Some(own) => own::restore(&mut found, own, stored.frame(), page, pictures),
        None if standard::is_picture_stamp(annotation) => draw_stamp(&mut found, page, pictures),
        None => Ok(()),
    };
    match restored {
        Err(error) if is_fatal(&error) => return Err(error),
        Err(error) => found.losses.push(format!("its appearance is left out: {}", error.message())),
        Ok(()) => {}
    }
    found.mark.check()?;
    Ok(found)
}

/// A stamp that has no name that says it all becomes its own picture.
fn draw_stamp(found: &mut Found<'_>, page: &Page, pictures: &mut PictureBudget) -> Result<()> {
    let drawable =
        found.annotation.drawable()?.ok_or_else(|| Error::malformed("it has no area"))?;
    let drawn = drawable.draw_alone(page.resolution)?;
    pictures.count(&drawn.bitmap)?;
    found.losses = drawn.flaws;
    let mark = &mut found.mark;
    mark.kind = Kind::Image;
    mark.bounds = area_in_pixels(found.annotation, page).unwrap_or(mark.bounds);
    mark.picture = Some(Picture::embedded(drawn.bitmap));
    mark.text = standard::text(found.annotation.dict(), &pictures.limits)?;
    // The picture has its turn, frame and opacity in it.
    mark.rotation = 0.0;
    mark.transparency = 0.0;
    mark.stroke = None;
    mark.style = None;
    Ok(())
}

/// An annotation's box.
pub(crate) fn area_in_pixels(annotation: Annotation<'_>, page: &Page) -> Option<Rect<f64>> {
    let area = annotation.area()?;
    let across = page.resolution.x() / 72.0;
    let down = page.resolution.y() / 72.0;
    let scaled =
        Rect::new(area.left * across, area.top * down, area.right * across, area.bottom * down);
    Some(scaled.map(super::geometry::tidy))
}

/// PDF ties a reply to an object, and the model to an id. A mark that is answered and has none is given one.
fn name_replies(marks: &mut [Found<'_>]) {
    let number = |(index, found): (usize, &Found<'_>)| {
        Some((found.annotation.dict().object_number()?, index))
    };
    let places: HashMap<u32, usize> = marks.iter().enumerate().filter_map(number).collect();
    for index in 0..marks.len() {
        let dict = marks[index].annotation.dict();
        // The members of a group are each drawn, and are no replies.
        let answered = dict.dict("IRT").filter(|_| dict.name("RT") != Some("Group"));
        let Some(number) = answered.as_ref().and_then(Dict::object_number) else { continue };
        if let Some(&parent) = places.get(&number) {
            let id =
                marks[parent].mark.id.get_or_insert_with(|| format!("object-{number}")).clone();
            marks[index].mark.reply_to = Some(id);
        }
    }
}

/// We write a mark's link as a second annotation with the same box.
fn attach_links(read: &mut Annotations<'_>) {
    let place =
        |annotation: &Annotation<'_>| Some(annotation.dict().rect("Rect")?.map(f64::to_bits));
    let mut links: HashMap<_, Vec<_>> = HashMap::new();
    for link in read.others.iter().rev().filter(|other| other.subtype() == "Link") {
        links.entry(place(link)).or_default().push(*link);
    }
    for found in read.marks.iter_mut().filter(|found| found.is_ours) {
        let may_lead = found.mark.link.is_some() || !own::is_whole(found.annotation);
        let twins = links.get_mut(&place(&found.annotation)).filter(|_| may_lead);
        found.link = twins.and_then(Vec::pop);
        let uri = found.link.and_then(|link| link.dict().dict("A")?.text("URI"));
        let page = found.link.and_then(|link| link.destination());
        let live = uri.map(Link::Target).or(page.map(|index| Link::Page(index as u32 + 1)));
        let written = if may_lead { own::take_written_link(&mut found.mark.text) } else { None };
        let known = found.mark.link.take().filter(|link| matches!(link, Link::Page(_)));
        found.mark.link = live.or(written).or(known);
    }
}

/// The warnings for what the mark with this number lacks.
pub(crate) fn losses(found: &Found<'_>, number: u32) -> impl Iterator<Item = Diagnostic> {
    found
        .losses
        .iter()
        .map(move |loss| Diagnostic::warning("pdf-approximated", loss).on_mark(number))
}

/// Takes the marks out of a PDF, to be put on other pages.
pub(crate) fn load(bytes: &[u8], set: &mut MarkSet, options: &OpenOptions) -> Result<()> {
    let pdf = parse(bytes.to_vec(), options.limits)?;
    pdf.warnings().iter().cloned().for_each(|warning| set.warn(warning));
    for (stored, number) in pdf.pages().zip(1..) {
        let page = blank_page(stored, number, options);
        let annotations =
            read(stored, &page, options.limits).map_err(|error| error.on_page(number))?;
        for why in annotations.damage {
            set.lose(Some(number), why.on_page(number));
        }
        let made_for =
            MadeFor { resolution: Some(page.resolution), size: Some((page.width, page.height)) };
        for (found, position) in annotations.marks.into_iter().zip(1..) {
            losses(&found, position).for_each(|loss| set.warn(loss.on_page(number)));
            let mut place = Location::default();
            place.page = Some(number);
            place.mark = Some(position);
            set.push(number, Loose::Pixels(found.mark, Some(made_for)), place);
        }
    }
    Ok(())
}
