//! An annotation's standard entries as a mark in user space.
//!
//! XFDF is these same entries as XML (ISO 19444-1). So the annotation is spelled that way and given to the XFDF reader,
//! and the two formats cannot come to be read differently.

use std::fmt::{Display, Write as _};

use annokit_common::xml::Escaped;
use annokit_common::{Color, Error, Limits, Point, Rect, Result};
use annokit_model::{Kind, Mark, ReviewState, Visibility};
use annokit_pdf::{Annotation, Dict};

use crate::marks::pictures::PictureBudget;
use crate::marks::set::{Loose, MarkSet};
use crate::marks::text::unix_line_ends;
use crate::marks::xfdf;

/// Entries that are text or names, and their attributes.
const TEXTS: [(&str, &str); 6] = [
    ("NM", "name"),
    ("T", "title"),
    ("CreationDate", "creationdate"),
    ("M", "date"),
    ("Name", "icon"),
    ("OverlayText", "overlay-text"),
];
/// Entries that are numbers or lists of them.
const NUMBERS: [(&str, &str); 6] = [
    ("RD", "fringe"),
    ("QuadPoints", "coords"),
    ("CL", "callout"),
    ("CA", "opacity"),
    ("Q", "justification"),
    ("Rotate", "rotation"),
];

/// Fails only for a redaction. Any other annotation is at the least a note, so that its words survive.
pub(super) fn read(
    annotation: Annotation<'_>,
    pictures: &mut PictureBudget,
    losses: &mut Vec<String>,
) -> Result<Mark> {
    let dict = annotation.dict();
    let subtype = annotation.subtype();
    let text = text(dict, &pictures.limits)?;
    let mut mark = match through_xfdf(dict, subtype, &text, pictures, losses) {
        Err(error) if error.limit().is_none() && subtype != "Redact" => {
            losses.push(format!("it is read as a note: {}", error.message()));
            through_xfdf(dict, "Text", &text, pictures, losses)?
        }
        other => other?,
    };
    // XML cannot hold every character.
    if mark.kind != Kind::Stamp {
        mark.text = text;
    }
    mark.subject = dict.text("Subj").filter(|subject| !subject.is_empty());
    let model = dict.text("StateModel");
    mark.state = dict.text("State").map(|name| ReviewState::new(name, model.as_deref()));
    mark.visibility = visibility(dict);
    mark.highlighting = mark.kind != Kind::Highlight
        && (dict.name("BM") == Some("Multiply") || dict.name("IT") == Some("InkHighlight"));
    Ok(mark)
}

fn through_xfdf(
    dict: Dict<'_>,
    subtype: &str,
    text: &str,
    pictures: &mut PictureBudget,
    losses: &mut Vec<String>,
) -> Result<Mark> {
    if subtype.is_empty() || !subtype.chars().all(|letter| letter.is_ascii_alphabetic()) {
        return Err(Error::unsupported("it has no known subtype"));
    }
    let mut element = Element::default();
    element.geometry(dict, subtype)?;
    element.look(dict);
    for (key, name) in TEXTS {
        let value = dict.text(key).or_else(|| dict.name(key).map(Into::into));
        element.set(name, value.filter(|value| !value.is_empty()));
    }
    element.child("contents", Some(text));
    element.child("defaultappearance", dict.text("DA").as_deref());
    element.child("defaultstyle", dict.text("DS").as_deref());
    let name = subtype.to_ascii_lowercase();
    let Element { attributes, children } = element;
    let xml =
        format!("<xfdf><annots><{name} page=\"0\"{attributes}>{children}</{name}></annots></xfdf>");

    let mut set = MarkSet::default();
    xfdf::read(&xml, 0, &mut set, pictures)?;
    let mut messages = set.warnings().iter().map(|warning| warning.message().to_owned());
    match set.on_page(1).first().map(|entry| &entry.mark) {
        Some(Loose::Points(mark)) => {
            losses.extend(messages);
            if subtype == "FreeText" && has_styled_spans(dict, &pictures.limits)? {
                losses.push("styles within the text are left out".into());
            }
            Ok(mark.clone())
        }
        _ => Err(Error::malformed(messages.next().unwrap_or_else(|| "it is no known mark".into()))),
    }
}

#[derive(Default)]
struct Element {
    attributes: String,
    children: String,
}

impl Element {
    fn set(&mut self, name: &str, value: Option<impl Display>) {
        if let Some(value) = value {
            let _ = write!(self.attributes, " {name}=\"{}\"", Escaped::new(&value.to_string()));
        }
    }

    fn child(&mut self, name: &str, text: Option<&str>) {
        if let Some(text) = text {
            let _ = write!(self.children, "<{name}>{}</{name}>", Escaped::new(text));
        }
    }

    fn geometry(&mut self, dict: Dict<'_>, subtype: &str) -> Result<()> {
        let quads =
            dict.points("QuadPoints").filter(|points| !points.is_empty() && points.len() % 4 == 0);
        let area = dict.rect("Rect").or_else(|| Rect::around(quads.iter().flatten().copied()));
        let area = match area {
            None if subtype == "Redact" => {
                return Err(Error::malformed("expected a Rect in the redaction"));
            }
            area => area.unwrap_or_default(),
        };
        self.set("rect", Some(list(&[area.left, area.top, area.right, area.bottom])));
        for (key, name) in NUMBERS {
            // A redaction whose areas cannot be read covers its whole box, and no margin is taken off that.
            let is_unusable = match key {
                "QuadPoints" => quads.is_none(),
                // Viewers put this on every annotation of a turned page, but it turns only text.
                "Rotate" => subtype != "FreeText" && subtype != "Stamp",
                "RD" => {
                    subtype == "Redact"
                        || dict.numbers(key).is_none_or(|margins| margins.len() != 4)
                }
                _ => false,
            };
            let numbers = dict.numbers(key).or_else(|| Some(vec![dict.number(key)?]));
            self.set(name, numbers.filter(|_| !is_unusable).map(|numbers| list(&numbers)));
        }
        if let Some([start, end]) = dict.points("L").as_deref() {
            self.set("start", Some(path(&[*start])));
            self.set("end", Some(path(&[*end])));
        }
        self.child("vertices", dict.points("Vertices").map(|points| path(&points)).as_deref());
        if let Some(strokes) = dict.paths("InkList") {
            let gestures =
                strokes.iter().map(|stroke| format!("<gesture>{}</gesture>", path(stroke)));
            let _ = write!(self.children, "<inklist>{}</inklist>", gestures.collect::<String>());
        }
        Ok(())
    }

    fn look(&mut self, dict: Dict<'_>) {
        self.set("color", color(dict, "C"));
        self.set("interior-color", color(dict, "IC"));
        // `Border` is the older way to say it: two radii, the width, and perhaps the dashes.
        let style = dict.dict("BS");
        let width = style.and_then(|style| style.number("W")).or(dict.number_at("Border", 2));
        let dashes = match style {
            Some(style) if style.name("S") == Some("D") => {
                Some(style.numbers("D").unwrap_or(vec![3.0]))
            }
            Some(_) => None,
            None => dict.numbers_at("Border", 3).filter(|dashes| !dashes.is_empty()),
        };
        self.set("width", width.map(|width| width.max(0.0)));
        let is_cloudy = dict.dict("BE").is_some_and(|effect| effect.name("S") == Some("C"));
        let name = if is_cloudy { Some("cloudy") } else { dashes.as_ref().map(|_| "dash") };
        self.set("style", name);
        self.set("dashes", dashes.map(|dashes| list(&dashes)));
        if let [head, tail] = dict.names("LE")[..] {
            self.set("head", Some(head));
            self.set("tail", Some(tail));
        }
    }
}

fn list(numbers: &[f64]) -> String {
    numbers.iter().map(f64::to_string).collect::<Vec<_>>().join(",")
}

fn path(points: &[Point<f64>]) -> String {
    points.iter().map(|point| list(&[point.x, point.y])).collect::<Vec<_>>().join(";")
}

fn color(dict: Dict<'_>, key: &str) -> Option<Color> {
    color_of(&dict.numbers(key)?)
}

/// Grey, RGB or CMYK, by how many numbers there are.
pub(super) fn color_of(levels: &[f64]) -> Option<Color> {
    let [red, green, blue] = match *levels {
        [gray] => [gray; 3],
        [red, green, blue] => [red, green, blue],
        [cyan, magenta, yellow, black] => {
            [cyan, magenta, yellow].map(|ink| (1.0 - ink) * (1.0 - black))
        }
        _ => return None,
    }
    .map(|level| (level * 255.0).round() as u8);
    Some(Color::rgb(red, green, blue))
}

fn visibility(dict: Dict<'_>) -> Visibility {
    const HIDDEN: u32 = 1 << 1;
    const PRINT: u32 = 1 << 2;
    const NO_VIEW: u32 = 1 << 5;
    let flags = dict.number("F").unwrap_or(0.0) as u32;
    match (flags & NO_VIEW == 0, flags & PRINT != 0) {
        _ if flags & HIDDEN != 0 => Visibility::Hidden,
        (true, true) => Visibility::Always,
        (true, false) => Visibility::ViewOnly,
        (false, true) => Visibility::PrintOnly,
        (false, false) => Visibility::Hidden,
    }
}

/// Where any annotation shows.
pub(crate) fn is_shown(annotation: Annotation<'_>) -> bool {
    visibility(annotation.dict()).on_screen()
}

/// The plain text, or else the rich text without its styles. In PDF/A we keep a very long text whole only as the latter.
pub(super) fn text(dict: Dict<'_>, limits: &Limits) -> Result<String> {
    let plain = dict.text("Contents").filter(|text| !text.is_empty());
    let is_cut = dict.has("Annokit") && dict.dict("RC").is_some();
    let rich = if plain.is_none() || is_cut { rich_text(dict, limits)? } else { None };
    let rich = rich.and_then(|markup| xfdf::plain_text(&markup, limits));
    Ok(unix_line_ends(&rich.or(plain).unwrap_or_default()))
}

fn rich_text(dict: Dict<'_>, limits: &Limits) -> Result<Option<String>> {
    match dict.long_text("RC", limits) {
        Err(error) if error.limit().is_none() => Ok(None),
        other => other,
    }
}

/// Acrobat puts the whole text in one span, which says no more than the default style.
fn has_styled_spans(dict: Dict<'_>, limits: &Limits) -> Result<bool> {
    Ok(rich_text(dict, limits)?.is_some_and(|markup| markup.matches("<span style").count() > 1))
}

/// Whether the annotation is a stamp that only its appearance describes.
pub(super) fn is_picture_stamp(annotation: Annotation<'_>) -> bool {
    let Some(form) = annotation.appearance().filter(|_| annotation.subtype() == "Stamp") else {
        return false;
    };
    let objects = form.dict("Resources").and_then(|resources| resources.dict("XObject"));
    let is_image =
        |objects: Dict<'_>, name| objects.dict(name).is_some_and(|object| object.has("Width"));
    let has_image =
        objects.is_some_and(|objects| objects.keys().any(|name| is_image(objects, name)));
    // Acrobat names a stamp that its user made, or that fills in a name and date, with a number sign first.
    has_image || annotation.dict().name("Name").is_none_or(|name| name.starts_with('#'))
}
