use annokit_common::{Diagnostic, Error, Location, Resolution, Result, Timestamp};
use annokit_model::{Alignment, Kind, LineEnd, Mark, Picture, Stroke, TextStyle, Visibility};
use p8_anno::{
    Annotation, ArrowheadSize, BackMode, ColorRef, Entry, Font, Kind as P8, Polygon, Shape, Stamp,
    State, TextBox, ViewOption,
};

use super::{LINE_STYLES, arrowhead_length, stamp, unread};
use crate::marks::geometry::tidy;
use crate::marks::layer::Layer;
use crate::marks::pictures::{self, PictureBudget};
use crate::marks::set::{Loose, MarkSet};
use crate::marks::turning::Size;
use crate::options::OpenOptions;

pub(crate) fn parse(bytes: &[u8], options: &OpenOptions) -> Result<p8_anno::Document> {
    let mut parsing = p8_anno::ParseOptions::default();
    parsing.limits = options.limits;
    parsing.code_page = options.code_page;
    p8_anno::Document::parse_with(bytes, &parsing)
}

/// Takes one file's annotations into `set`.
pub(crate) fn load(document: &p8_anno::Document, set: &mut MarkSet) {
    set.adopt(document.warnings(), document.validate());
    for entry in document.entries() {
        match entry {
            Entry::Annotation(annotation) => {
                let mut place = Location::default();
                place.page = Some(annotation.page.number());
                place.line = annotation.line();
                set.push(annotation.page.number(), Loose::P8(annotation.clone()), place);
            }
            Entry::Unreadable(unreadable) => set.count_unreadable(unreadable.page()),
        }
    }
}

/// Adds an annotation to `layer`, on a page of this resolution.
pub(crate) fn read(
    annotation: &Annotation,
    place: &Location,
    resolution: Resolution,
    budget: &mut PictureBudget,
    layer: &mut Layer,
) -> Result<()> {
    let is_removed = annotation.state == Some(State::Remove);
    if !is_removed && unread::looks_like_a_mark(annotation) {
        let message = "it names no subclass, but looks like a mark";
        layer.lose(Diagnostic::warning("p8-mark-unreadable", message).at(place.clone()));
        return Ok(());
    }
    if let Some(why) = why_no_mark(annotation) {
        layer.losses.push(why.at(place.clone()));
        return Ok(());
    }
    let left_behind = unread::find(annotation, embedded_picture(annotation).is_some());
    layer.losses.extend(left_behind.into_iter().map(|found| found.at(place.clone())));
    match mark(annotation, resolution, budget) {
        Ok(mark) => layer.push(mark),
        Err(error) => layer.survive(Err(error.at(place.clone())), "p8-mark-unreadable")?,
    }
    Ok(())
}

/// What to say of an annotation that puts nothing on the page.
fn why_no_mark(annotation: &Annotation) -> Option<Diagnostic> {
    if annotation.state == Some(State::Remove) {
        return Some(Diagnostic::note("p8-removed", "the list marks this annotation as removed"));
    }
    match &annotation.kind {
        P8::PageRotation(record) if record.rotation % 360.0 != 0.0 => {
            let message = format!(
                "the viewer turned this page by {} degrees; it is left as it is stored",
                record.rotation
            );
            Some(Diagnostic::warning("p8-page-rotation", message))
        }
        P8::PageRotation(_) | P8::AnnotInfo(_) => {
            Some(Diagnostic::note("p8-not-drawn", "this is the viewer's own record, not a mark"))
        }
        _ => None,
    }
}

fn mark(
    annotation: &Annotation,
    resolution: Resolution,
    budget: &mut PictureBudget,
) -> Result<Mark> {
    let mut mark = geometry(&annotation.kind, resolution)?;
    mark.text = crate::marks::text::unix_line_ends(&annotation.text);
    paint(&annotation.kind, resolution, &mut mark);
    if let (Kind::Stamp, Some(style)) = (mark.kind, &mark.style) {
        let content = Size::of_stamp(&mark.text, style.size);
        mark.bounds = stamp::own_box(mark.bounds, mark.rotation, content, resolution);
    }
    if mark.kind == Kind::Image {
        let mut picture = Picture::reference(std::mem::take(&mut mark.text));
        if let Some(png) = embedded_picture(annotation) {
            picture.bitmap = Some(budget.admit(|limits| pictures::decode(png, limits))?);
            picture.referenced = false;
        }
        mark.picture = Some(picture);
    }
    mark.visibility = match annotation.view_option {
        ViewOption::ViewOnly => Visibility::ViewOnly,
        ViewOption::PrintOnly => Visibility::PrintOnly,
        ViewOption::Other(0) => Visibility::Hidden,
        _ => Visibility::Always,
    };
    mark.restricted = annotation.is_restricted();
    mark.id = annotation.id.clone();
    mark.author = annotation.creator.clone().filter(|name| !name.is_empty());
    // P8 requires dates, so our writer gives this one where a mark has none.
    let known = |time: &Timestamp| *time != Timestamp::UNIX_EPOCH;
    mark.created = annotation.created.filter(known);
    mark.modified = annotation.modified.filter(known);
    mark.check()?;
    Ok(mark)
}

/// The PNG that our own writer keeps in an image stamp's custom bytes.
fn embedded_picture(annotation: &Annotation) -> Option<&[u8]> {
    Some(&annotation.custom_bytes[..]).filter(|bytes| {
        matches!(annotation.kind, P8::ImageStamp(_)) && bytes.starts_with(b"\x89PNG")
    })
}

fn geometry(native: &P8, resolution: Resolution) -> Result<Mark> {
    let kind = match native {
        P8::Arrow(_) | P8::Line(_) => Kind::Line,
        P8::Pen(_) => Kind::Ink,
        P8::OpenPolygon(_) | P8::OpenPolygonExt(_) => Kind::Polyline,
        P8::Polygon(_) | P8::PolygonExt(_) => Kind::Polygon,
        P8::Rectangle(_) => Kind::Rectangle,
        P8::Oval(_) => Kind::Ellipse,
        P8::Highlight(_) | P8::HighlightPolygon(_) | P8::HighlightPolygonExt(_) => Kind::Highlight,
        P8::Redaction(_) | P8::RedactionPolygon(_) | P8::RedactionPolygonExt(_) => Kind::Redaction,
        P8::Text(_) => Kind::Text,
        P8::Stamp(_) => Kind::Stamp,
        P8::StickyNote(_) | P8::Note(_) => Kind::Note,
        P8::ImageStamp(_) => Kind::Image,
        P8::Unknown(unknown) => {
            let name = unknown
                .subclass
                .as_ref()
                .or(unknown.class_name.as_ref())
                .map_or("", String::as_str);
            return Err(Error::unsupported(format!("no P8 annotation is known as {name:?}")));
        }
        _ => return Err(Error::unsupported("this P8 annotation has no counterpart")),
    };
    let points: Vec<_> =
        native.points_in_pixels(resolution).into_iter().map(|point| point.map(tidy)).collect();
    // An area with too few points to enclose anything covers its box, which is the safe reading of a redaction.
    let fewest_points = if kind.needs_path() { 1 } else { 3 };
    if points.len() >= fewest_points {
        return Ok(Mark::along(kind, vec![points]));
    }
    Ok(Mark::new(kind, native.bounds_in_pixels(resolution).unwrap_or_default().map(tidy)))
}

fn paint(native: &P8, resolution: Resolution, mark: &mut Mark) {
    let is_area = matches!(mark.kind, Kind::Highlight | Kind::Redaction);
    mark.stroke = native.stroke().map(|native| {
        let mut stroke = Stroke::new(native.color.color(), native.width.0.max(0.0));
        stroke.dash = LINE_STYLES
            .iter()
            .find(|(style, _)| *style == native.style)
            .map_or(stroke.dash, |&(_, dash)| dash);
        mark.highlighting = mark.kind.needs_path() && native.back_mode == BackMode::Transparent;
        stroke
    });
    match native {
        P8::Arrow(arrow) => {
            if let Some(stroke) = mark.stroke.as_mut().filter(|_| arrow.head != ArrowheadSize::None)
            {
                stroke.end =
                    LineEnd::Arrow(tidy(arrowhead_length(arrow.head, stroke.width, resolution)));
            }
        }
        P8::Rectangle(Shape { fill, back_mode, .. })
        | P8::Oval(Shape { fill, back_mode, .. })
        | P8::Highlight(Shape { fill, back_mode, .. })
        | P8::Redaction(Shape { fill, back_mode, .. })
        | P8::Polygon(Polygon { fill, back_mode, .. })
        | P8::PolygonExt(Polygon { fill, back_mode, .. })
        | P8::HighlightPolygon(Polygon { fill, back_mode, .. })
        | P8::HighlightPolygonExt(Polygon { fill, back_mode, .. })
        | P8::RedactionPolygon(Polygon { fill, back_mode, .. })
        | P8::RedactionPolygonExt(Polygon { fill, back_mode, .. }) => {
            mark.fill = fill.map(ColorRef::color);
            mark.stroke.take_if(|outline| outline.width == 0.0 && fill.is_some());
            // The viewer gives a highlight or redaction a line of its own colour, which is no outline.
            let inside = mark.effective_fill();
            mark.stroke
                .take_if(|line| is_area && (line.width == 0.0 || Some(line.color) == inside));
            // The line's own mode says nothing of a fill, which hides what it covers all the same.
            mark.highlighting &= fill.is_none();
            mark.highlighting |= !is_area && *back_mode == BackMode::Transparent;
        }
        P8::Text(TextBox { font, color, background, back_mode, alignment, .. })
        | P8::Stamp(Stamp { font, color, background, back_mode, alignment, .. }) => {
            mark.fill = (*back_mode == BackMode::Opaque).then(|| background.color());
            mark.style = Some(style(font, *color, alignment.as_deref(), mark.kind == Kind::Stamp));
        }
        P8::StickyNote(note) | P8::Note(note) => {
            mark.fill = Some(note.color.color());
            mark.collapsed = true;
        }
        _ => {}
    }
    if let P8::Stamp(Stamp { rotation, .. })
    | P8::ImageStamp(p8_anno::ImageStamp { rotation, .. }) = native
    {
        mark.rotation = rotation.rem_euclid(360.0);
    }
}

/// A stamp's box is a little larger than its text all round, so the text is centred in it.
fn style(font: &Font, color: ColorRef, alignment: Option<&str>, is_stamp: bool) -> TextStyle {
    let mut style = TextStyle::default();
    if !font.name.trim().is_empty() {
        style.font.clone_from(&font.name);
    }
    style.size = Some(font.size).filter(|&size| size > 0.0).unwrap_or(style.size);
    style.color = color.color();
    style.bold = font.bold;
    style.italic = font.italic;
    style.underline = font.underline;
    style.strikeout = font.strikethrough;
    style.middle = is_stamp;
    style.alignment = alignment.map_or(
        if is_stamp { Alignment::Center } else { Alignment::Left },
        crate::marks::text::alignment,
    );
    style
}
