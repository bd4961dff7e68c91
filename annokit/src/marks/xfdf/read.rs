//! XFDF to marks. They stay in PDF's points until they are put on a page.

use annokit_common::{Color, Diagnostic, Error, Point, Rect, Result};
use annokit_model::{Kind, LineEnd, Link, Mark, Picture, Stroke, TextStyle};

use super::element::{self, Element};
use super::{style, values};
use crate::marks::pictures::PictureBudget;
use crate::marks::set::{Loose, MarkSet};

/// The children of `xfdf` that put nothing on a page.
const NOT_MARKS: [&str; 6] = ["f", "ids", "fields", "delete", "pages", "pdf-info"];

pub(crate) fn read(text: &str, set: &mut MarkSet, pictures: &mut PictureBudget) -> Result<()> {
    let (root, damage) = element::parse(text, &pictures.limits)?;
    // `add` and `modify` are how some viewers save changes.
    let (lists, others): (Vec<_>, Vec<_>) =
        root.children().partition(|child| matches!(&*child.name, "annots" | "add" | "modify"));
    for other in others.into_iter().filter(|other| !NOT_MARKS.contains(&&*other.name)) {
        let why = Diagnostic::warning(
            "xfdf-bad-mark",
            format!("expected <annots>, found <{}>", other.name),
        );
        set.lose(None, why.at(other.place.clone()));
    }
    let annotations =
        lists.into_iter().flat_map(Element::children).filter(|child| child.name != "popup");
    for (annotation, index) in annotations.zip(1u32..) {
        let mut place = annotation.place.clone();
        place.mark = Some(index);
        let mut losses = Vec::new();
        let mark = page_number(annotation).and_then(|number| {
            place.page = Some(number);
            Ok((number, read_mark(annotation, pictures, &mut losses)?))
        });
        match mark.map_err(|error| error.context(&annotation.name).at(place.clone())) {
            Ok((number, mark)) => {
                for loss in losses {
                    set.warn(Diagnostic::warning("xfdf-approximated", loss).at(place.clone()));
                }
                set.push(number, Loose::Points(mark), place);
            }
            Err(error) if error.limit().is_some() => return Err(error),
            Err(error) => set.lose(place.page, error.into_warning("xfdf-bad-mark")),
        }
    }
    if let Some(damage) = damage {
        set.lose(None, damage.into_warning("xfdf-damaged"));
    }
    Ok(())
}

fn page_number(annotation: &Element) -> Result<u32> {
    let index = annotation.attribute("page").and_then(|index| index.trim().parse::<u32>().ok());
    index
        .and_then(|index| index.checked_add(1))
        .ok_or_else(|| Error::malformed("page: expected a number from 0"))
}

/// An attribute that a mark can do without. A bad one costs only itself, lest a redaction be lost for its date.
fn optional<T>(
    element: &Element,
    name: &str,
    parse: impl FnOnce(&str) -> Result<T>,
    losses: &mut Vec<String>,
) -> Option<T> {
    element.parsed(name, parse).unwrap_or_else(|error| {
        losses.push(format!("{} and was left out", error.message()));
        None
    })
}

/// Reports what other programs write and the model cannot hold.
fn note_unread(element: &Element, losses: &mut Vec<String>) {
    let is_other_ending = |name| {
        element
            .attribute(name)
            .is_some_and(|end| !end.eq_ignore_ascii_case("none") && !is_arrow(end))
    };
    for (applies, loss) in [
        (element.attribute("inreplyto").is_some(), "it no longer shows which mark it replies to"),
        (element.attribute("overlay-text").is_some(), "the text over the redaction is left out"),
        (element.attribute("callout").is_some(), "the text's callout line is left out"),
        (
            element.attribute("style").is_some_and(|style| style.eq_ignore_ascii_case("cloudy")),
            "a cloudy border is read as a plain one",
        ),
        (
            is_other_ending("head") || is_other_ending("tail"),
            "a line ending that is no arrow is left out",
        ),
        (
            element.name == "freetext"
                && element.descendant("span").is_some_and(|span| span.attribute("style").is_some()),
            "styles within the text are left out",
        ),
    ] {
        losses.extend(applies.then(|| loss.into()));
    }
}

fn is_arrow(ending: &str) -> bool {
    ending.to_ascii_lowercase().ends_with("arrow")
}

fn required<T>(value: Option<T>, name: &str) -> Result<T> {
    value.ok_or_else(|| Error::malformed(format!("expected {name}")))
}

fn read_mark(
    element: &Element,
    pictures: &mut PictureBudget,
    losses: &mut Vec<String>,
) -> Result<Mark> {
    let mut mark = Mark::new(Kind::Rectangle, read_bounds(element)?);
    let contents =
        ["contents", "contents-richtext"].into_iter().filter_map(|name| element.child(name));
    let text = contents.map(Element::text).find(|text| !text.is_empty());
    mark.text = crate::marks::text::unix_line_ends(&text.unwrap_or_default());
    read_shape(element, &mut mark, losses)?;
    if let Some(data) = element.child("imagedata") {
        let uri = data.text();
        let base64 = uri.split_once("base64,").map_or(&*uri, |(_, data)| data);
        mark.picture = Some(Picture::embedded(pictures.decode_base64(base64)?));
    }
    if let Some(around) = Rect::around(mark.paths.iter().flatten().copied()) {
        mark.bounds = around;
    }
    read_details(element, &mut mark, losses)?;
    note_unread(element, losses);
    mark.check()?;
    Ok(mark)
}

fn read_bounds(element: &Element) -> Result<Rect<f64>> {
    let [a, b] = required(element.parsed("rect", values::fixed_points)?, "a rect attribute")?;
    let rect = Rect::new(a.x, a.y, b.x, b.y).normalized();
    let [near, far] = element.parsed("fringe", values::fixed_points)?.unwrap_or_default();
    Ok(Rect::new(rect.left + near.x, rect.top + near.y, rect.right - far.x, rect.bottom - far.y)
        .normalized())
}

fn read_shape(element: &Element, mark: &mut Mark, losses: &mut Vec<String>) -> Result<()> {
    let color = optional(element, "color", str::parse::<Color>, losses);
    let interior = optional(element, "interior-color", str::parse::<Color>, losses);
    let stroke = |color: Option<Color>| read_stroke(element, color.unwrap_or(Color::BLACK));
    let border = |color: Option<Color>| -> Result<_> {
        Ok(Some(stroke(color)?).filter(|line| line.width > 0.0))
    };
    let outline = || if color.is_none() && interior.is_some() { Ok(None) } else { border(color) };
    let vertices =
        || values::points(&required(element.child("vertices"), "a vertices element")?.text());
    match &*element.name {
        name @ ("square" | "circle" | "polygon") => {
            (mark.stroke, mark.fill) = (outline()?, interior);
            match name {
                "circle" => mark.kind = Kind::Ellipse,
                "polygon" => (mark.kind, mark.paths) = (Kind::Polygon, vec![vertices()?]),
                _ => {}
            }
        }
        "line" => {
            let end = |name| {
                required(element.parsed(name, values::fixed_points)?, "start and end")
                    .map(|[at]| at)
            };
            (mark.kind, mark.paths, mark.stroke) =
                (Kind::Line, vec![vec![end("start")?, end("end")?]], Some(stroke(color)?));
        }
        "polyline" => {
            (mark.kind, mark.paths, mark.stroke) =
                (Kind::Polyline, vec![vertices()?], Some(stroke(color)?))
        }
        "ink" => {
            let gestures = required(element.child("inklist"), "an inklist element")?.children();
            mark.paths =
                gestures.map(|gesture| values::points(&gesture.text())).collect::<Result<_>>()?;
            (mark.kind, mark.stroke) = (Kind::Ink, Some(stroke(color)?));
            // XFDF's own polygon has only one path.
            if element.parsed("annokit:kind", values::named)? == Some(Kind::Polygon) {
                (mark.stroke, mark.fill) = (outline()?, interior);
            }
        }
        "highlight" => {
            (mark.kind, mark.paths, mark.fill) = (Kind::Highlight, read_areas(element)?, color)
        }
        "redact" => {
            (mark.kind, mark.paths, mark.fill) = (Kind::Redaction, read_areas(element)?, interior)
        }
        name @ ("underline" | "strikeout" | "squiggly") => {
            let height = if name == "strikeout" { 0.5 } else { 0.05 };
            let between = |low: Point<f64>, high: Point<f64>| {
                Point::new(low.x + (high.x - low.x) * height, low.y + (high.y - low.y) * height)
            };
            let quads = required(element.parsed("coords", read_quads)?, "a coords attribute")?;
            mark.paths =
                quads.iter().map(|&[a, b, c, d]| vec![between(c, a), between(d, b)]).collect();
            (mark.kind, mark.stroke) = (Kind::Ink, Some(stroke(color)?));
            losses.push(format!("{name} is read as a straight ink line"));
        }
        "freetext" => {
            let (style, border_color) = read_style(element);
            let framed = element.attribute("width").is_some() || border_color.is_some();
            mark.stroke = border(border_color.or(Some(style.color)))?.filter(|_| framed);
            (mark.kind, mark.fill, mark.style) = (Kind::Text, color.or(interior), Some(style));
        }
        name @ ("text" | "caret" | "fileattachment" | "sound") => {
            (mark.kind, mark.collapsed, mark.fill) = (Kind::Note, true, color);
            if name != "text" {
                losses.push(format!("{name} is read as a note, without any attached data"));
            }
        }
        "stamp"
            if element.child("imagedata").is_some()
                || element.attribute("annokit:file").is_some() =>
        {
            mark.kind = Kind::Image
        }
        "stamp" => {
            let mut style = TextStyle::default();
            (style.color, style.bold, style.middle) =
                (color.unwrap_or(Color::rgb(192, 0, 0)), true, true);
            (style.size, style.alignment) =
                ((mark.bounds.height() * 0.6).max(1.0), annokit_model::Alignment::Center);
            let icon = element.attribute("icon").unwrap_or("Draft");
            mark.text =
                if mark.text.is_empty() { icon.into() } else { format!("{icon}\n{}", mark.text) };
            (mark.kind, mark.stroke, mark.style) =
                (Kind::Stamp, border(Some(style.color))?, Some(style));
            losses.push("the stamp's own appearance is replaced by its name".into());
        }
        "link" => mark.stroke = border(color)?.filter(|_| color.is_some()),
        _ => return Err(Error::unsupported("no mark is known by this name")),
    }
    Ok(())
}

fn read_stroke(element: &Element, color: Color) -> Result<Stroke> {
    let mut stroke = Stroke::new(color, element.parsed("width", values::number)?.unwrap_or(1.0));
    if element.attribute("style").is_some_and(|style| style.eq_ignore_ascii_case("dash")) {
        stroke.dash = values::dash(
            &element.parsed("dashes", values::numbers)?.unwrap_or_default(),
            stroke.width,
        );
    }
    let length = element
        .parsed("annokit:arrow-length", values::number)?
        .unwrap_or(stroke.width.max(1.0) * 6.0);
    let end = |name| match element.attribute(name) {
        Some(ending) if is_arrow(ending) => LineEnd::Arrow(length),
        _ => LineEnd::Plain,
    };
    (stroke.start, stroke.end) = (end("head"), end("tail"));
    Ok(stroke)
}

fn read_quads(text: &str) -> Result<Vec<[Point<f64>; 4]>> {
    match values::points(text)?.as_chunks() {
        (quads, []) => Ok(quads.to_vec()),
        _ => Err(Error::malformed("expected eight numbers for each area")),
    }
}

/// The polygons of a highlight or redaction; none if it is one upright box that fills its `rect`.
fn read_areas(element: &Element) -> Result<Vec<Vec<Point<f64>>>> {
    if let Some(paths) = element.attribute("annokit:paths") {
        return paths.split('|').map(values::points).collect();
    }
    let quads = element.parsed("coords", read_quads)?.unwrap_or_default();
    let rect = read_bounds(element)?;
    if matches!(&quads[..], [only] if rect.corners().iter().all(|corner| only.contains(corner))) {
        return Ok(Vec::new());
    }
    Ok(quads.into_iter().map(in_ring_order).collect())
}

/// Acrobat lists a quad's corners in a Z and the standard lists them in a ring. Either must cover the whole area.
fn in_ring_order(mut quad: [Point<f64>; 4]) -> Vec<Point<f64>> {
    let (x, y) =
        quad.iter().fold((0.0, 0.0), |(x, y), corner| (x + corner.x / 4.0, y + corner.y / 4.0));
    let angle = |corner: &Point<f64>| (corner.y - y).atan2(corner.x - x);
    quad.sort_by(|a, b| angle(b).total_cmp(&angle(a)));
    quad.to_vec()
}

fn read_style(element: &Element) -> (TextStyle, Option<Color>) {
    let mut style = TextStyle::default();
    let text_of = |name| element.child(name).map(Element::text).unwrap_or_default();
    let border = style::apply_operators(&text_of("defaultappearance"), &mut style);
    style.alignment =
        crate::marks::text::alignment(element.attribute("justification").unwrap_or_default());
    style::apply_css(&text_of("defaultstyle"), &mut style);
    let degrees = element.attribute("rotation").and_then(|degrees| values::number(degrees).ok());
    style.quarter_turns = (degrees.unwrap_or(0.0) / 90.0).round().rem_euclid(4.0) as u8;
    (style, border)
}

/// What every kind has, and the attributes of our own namespace.
fn read_details(element: &Element, mark: &mut Mark, losses: &mut Vec<String>) -> Result<()> {
    let text = |name| element.attribute(name).filter(|value| !value.is_empty()).map(str::to_owned);
    let flag = |name| element.attribute(name) == Some("true");
    (mark.id, mark.author, mark.editor, mark.group) =
        (text("name"), text("title"), text("annokit:editor"), text("annokit:group"));
    mark.created = optional(element, "creationdate", values::date, losses);
    mark.modified = optional(element, "date", values::date, losses);
    mark.visibility = values::visibility(element.attribute("flags").unwrap_or_default());
    mark.restricted = flag("annokit:restricted");
    mark.highlighting = flag("annokit:highlighting");
    mark.kind = element.parsed("annokit:kind", values::named)?.unwrap_or(mark.kind);
    mark.rotation = element.parsed("annokit:turn", values::number)?.unwrap_or(0.0);
    let opacity = optional(element, "opacity", values::number, losses).unwrap_or(1.0);
    mark.transparency = element
        .parsed("annokit:transparency", values::number)?
        .unwrap_or(1.0 - opacity.clamp(0.0, 1.0));
    if let Some(file) = text("annokit:file") {
        let picture = mark.picture.get_or_insert_with(|| Picture::reference(""));
        picture.file = Some(file);
    }
    if let Some(picture) = &mut mark.picture {
        picture.transparent_white = flag("annokit:transparent-white");
    }
    let target = element
        .descendant("uri")
        .and_then(|uri| uri.attribute("name"))
        .or(element.attribute("annokit:link"));
    let destination = element
        .descendant("dest")
        .and_then(|dest| dest.children().find_map(|view| page_number(view).ok()));
    let page = destination
        .or(element.parsed("annokit:link-page", values::number)?.map(|page| page as u32));
    mark.link = page.map(Link::Page).or(target.map(|target| Link::Target(target.into())));
    Ok(())
}
