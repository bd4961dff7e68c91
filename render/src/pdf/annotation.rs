//! A mark as an annotation of the fitting subtype, with the entries that let other programs list and edit it.

use std::io::Write;

use annokit_common::xml::Escaped;
use annokit_common::{Result, Timestamp};
use annokit_model::{Alignment, Kind, LineEnd, Mark, Visibility};
use pdf_writer::{Date, Dict, Name, Ref, Str, TextStr};

use super::content::{pdf_color, pdf_rect};
use super::file::File;
use super::page::{Entry, Sheet};
use crate::geometry::{Point, Rect};

const HIDDEN: i32 = 1 << 1;
const PRINT: i32 = 1 << 2;
const NO_ZOOM: i32 = 1 << 3;
const NO_ROTATE: i32 = 1 << 4;
const NO_VIEW: i32 = 1 << 5;

pub(super) fn flags(visibility: Visibility) -> i32 {
    match visibility {
        Visibility::Always => PRINT,
        Visibility::ViewOnly => 0,
        Visibility::PrintOnly => PRINT | NO_VIEW,
        _ => HIDDEN,
    }
}

/// As much of `text` as fits the 32,767 bytes that PDF/A allows a string.
pub(super) fn clipped(text: &str) -> &str {
    const MOST_UTF16_UNITS: usize = 16_382;
    let mut units = 0;
    let end = text.find(|character: char| {
        units += character.len_utf16();
        units > MOST_UTF16_UNITS
    });
    &text[..end.unwrap_or(text.len())]
}

#[derive(Clone, Copy, PartialEq)]
enum Subtype {
    Line,
    PolyLine,
    Ink,
    Polygon,
    Square,
    Circle,
    Highlight,
    FreeText,
    Text,
    Stamp,
}

impl Subtype {
    /// Where the obvious subtype cannot describe the shape, one that can, or a stamp, which is only its appearance.
    fn of(mark: &Mark, outline: &[Vec<Point>], from_paths: bool) -> Self {
        let upright = mark.rotation % 90.0 == 0.0;
        let corners = if let [only] = outline { only.len() } else { 0 };
        match mark.kind {
            Kind::Line if corners == 2 => Self::Line,
            Kind::Line | Kind::Polyline if corners > 1 => Self::PolyLine,
            Kind::Line | Kind::Polyline | Kind::Ink | Kind::Point => Self::Ink,
            Kind::Highlight if outline.iter().all(|path| path.len() == 4) => Self::Highlight,
            Kind::Rectangle | Kind::Redaction | Kind::OcrRegion if upright && !from_paths => {
                Self::Square
            }
            Kind::Rectangle
            | Kind::Redaction
            | Kind::OcrRegion
            | Kind::Polygon
            | Kind::Highlight
                if corners > 1 =>
            {
                Self::Polygon
            }
            Kind::Ellipse if upright => Self::Circle,
            Kind::Note if mark.collapsed => Self::Text,
            Kind::Text | Kind::Note => Self::FreeText,
            _ => Self::Stamp,
        }
    }

    fn name(self) -> Name<'static> {
        Name(match self {
            Self::Line => b"Line",
            Self::PolyLine => b"PolyLine",
            Self::Ink => b"Ink",
            Self::Polygon => b"Polygon",
            Self::Square => b"Square",
            Self::Circle => b"Circle",
            Self::Highlight => b"Highlight",
            Self::FreeText => b"FreeText",
            Self::Text => b"Text",
            Self::Stamp => b"Stamp",
        })
    }
}

/// Writes the entry's annotation, and any popup, and adds them to `listed`.
pub(super) fn write(
    file: &mut File<impl Write>,
    entry: &Entry,
    appearance: Ref,
    sheet: &Sheet,
    page: Ref,
    listed: &mut Vec<Ref>,
) -> Result<()> {
    let mark = &entry.mark;
    let subtype = Subtype::of(mark, &entry.outline, entry.from_paths);
    let id = file.reserve()?;
    let popup = (subtype == Subtype::Text).then(|| file.reserve()).transpose()?;
    listed.extend([id].into_iter().chain(popup));
    let fitted = |text| TextStr(if sheet.pdfa { clipped(text) } else { text });
    let is_cut = fitted(&entry.contents).0.len() < entry.contents.len();
    let whole_text = is_cut
        .then(|| file.packed_stream(rich_text(&entry.contents).as_bytes(), |_| {}))
        .transpose()?;
    let flags = flags(entry.visibility);
    file.dict(id, |dict| {
        dict.pair(Name(b"Type"), Name(b"Annot")).pair(Name(b"Subtype"), subtype.name());
        dict.pair(Name(b"Rect"), pdf_rect(entry.area))
            .pair(Name(b"P"), page)
            .pair(Name(b"F"), flags);
        dict.insert(Name(b"AP")).dict().pair(Name(b"N"), appearance);
        let texts = [
            (&b"Contents"[..], Some(&entry.contents).filter(|text| !text.is_empty())),
            (b"T", mark.author.as_ref()),
            (b"Subj", mark.group.as_ref()),
            (b"NM", mark.id.as_ref()),
        ];
        dict.pairs(texts.into_iter().filter_map(|(key, text)| Some((Name(key), fitted(text?)))));
        let dates = [(&b"CreationDate"[..], mark.created), (b"M", mark.modified.or(mark.created))];
        dict.pairs(dates.into_iter().filter_map(|(key, time)| Some((Name(key), date(time?)?))));
        dict.pairs(popup.map(|popup| (Name(b"Popup"), popup)));
        dict.pairs(whole_text.map(|stream| (Name(b"RC"), stream)));
        geometry(dict, subtype, entry, sheet);
        look(dict, subtype, entry, sheet);
        super::own::write(dict, entry, sheet, subtype != Subtype::Stamp);
    })?;
    let Some(popup) = popup else { return Ok(()) };
    file.dict(popup, |dict| {
        dict.pair(Name(b"Type"), Name(b"Annot")).pair(Name(b"Subtype"), Name(b"Popup"));
        dict.pair(Name(b"Rect"), pdf_rect(window_beside(entry.area, sheet.media)));
        dict.pair(Name(b"Parent"), id).pair(Name(b"F"), flags | NO_ZOOM | NO_ROTATE);
    })
}

fn geometry(dict: &mut Dict<'_>, subtype: Subtype, entry: &Entry, sheet: &Sheet) {
    let numbers = |&point: &Point| {
        let Point { x, y } = sheet.to_page.apply(point);
        [x as f32, y as f32]
    };
    let all = entry.outline.iter().flatten().flat_map(numbers);
    match subtype {
        Subtype::Line => {
            dict.insert(Name(b"L")).array().items(all);
        }
        Subtype::PolyLine | Subtype::Polygon => {
            dict.insert(Name(b"Vertices")).array().items(all);
        }
        Subtype::Ink => {
            let mut list = dict.insert(Name(b"InkList")).array();
            for path in &entry.outline {
                list.push().array().items(path.iter().flat_map(numbers));
            }
        }
        Subtype::Highlight => {
            // Viewers take the upper edge and then the lower, whatever the standard says.
            let corners =
                entry.outline.iter().flat_map(|quad| [0, 1, 3, 2].map(|index| &quad[index]));
            dict.insert(Name(b"QuadPoints")).array().items(corners.flat_map(numbers));
        }
        Subtype::Text => {
            dict.pair(Name(b"Name"), Name(b"Note"));
        }
        _ => {}
    }
}

/// What an editor draws from when the annotation is changed. Until then its appearance stream decides.
fn look(dict: &mut Dict<'_>, subtype: Subtype, entry: &Entry, sheet: &Sheet) {
    let Entry { mark, drawing, .. } = entry;
    let is_line = matches!(subtype, Subtype::Line | Subtype::PolyLine | Subtype::Ink);
    let has_inside = matches!(subtype, Subtype::Square | Subtype::Circle | Subtype::Polygon);
    let stroke = mark.stroke.or(is_line.then(Default::default));
    let line = stroke.map(|stroke| stroke.color);
    let fill = mark.effective_fill();
    let has_ends = matches!(subtype, Subtype::Line | Subtype::PolyLine);
    let colors = [
        (&b"C"[..], if is_line || has_inside { line } else { fill }),
        (b"IC", if has_ends { line } else { fill.filter(|_| has_inside) }),
    ];
    for (key, color) in colors {
        if let Some(color) = color {
            dict.insert(Name(key)).array().items(pdf_color(color));
        }
    }
    dict.pairs((drawing.opacity < 1.0).then_some((Name(b"CA"), drawing.opacity as f32)));
    dict.pairs(drawing.multiplies.then_some((Name(b"BM"), Name(b"Multiply"))));
    if is_line || has_inside || subtype == Subtype::FreeText {
        let width = stroke.map_or(0.0, |stroke| sheet.paper.line_width(stroke.width) * sheet.scale);
        let dashes = stroke.map_or(&[][..], |stroke| stroke.dash.pattern());
        let mut border = dict.insert(Name(b"BS")).dict();
        border.pair(Name(b"W"), width as f32);
        if !dashes.is_empty() {
            border.pair(Name(b"S"), Name(b"D"));
            border
                .insert(Name(b"D"))
                .array()
                .items(dashes.iter().map(|widths| (widths * width) as f32));
        }
    }
    if let Some(stroke) = stroke.filter(|_| has_ends) {
        let name = |end| Name(if end == LineEnd::Plain { b"None" } else { b"ClosedArrow" });
        dict.insert(Name(b"LE")).array().items([stroke.start, stroke.end].map(name));
    }
    if subtype == Subtype::FreeText {
        let style = mark.style.clone().unwrap_or_default();
        let [red, green, blue] = pdf_color(style.color);
        let size = style.size.min(sheet.paper.longest()) * sheet.scale;
        let operators = format!("/Helv {size:.2} Tf {red:.3} {green:.3} {blue:.3} rg");
        let quadding = match style.alignment {
            Alignment::Center => 1,
            Alignment::Right => 2,
            _ => 0,
        };
        dict.pair(Name(b"DA"), Str(operators.as_bytes())).pair(Name(b"Q"), quadding);
    }
}

/// `None` for a year that PDF cannot write.
fn date(time: Timestamp) -> Option<Date> {
    // PDF has neither offsets of seconds nor, in this writer, a sign for one of less than an hour.
    let offset = time.offset_seconds();
    let expressible = offset % 60 == 0 && offset.abs() < 24 * 3600 && !(-3599..0).contains(&offset);
    let time = if expressible { time } else { time.with_offset_seconds(0)? };
    let (year, month, day) = time.date();
    let (hour, minute, second, _) = time.time();
    let minutes = time.offset_seconds() / 60;
    let clock = Date::new(year.try_into().ok()?)
        .month(month)
        .day(day)
        .hour(hour)
        .minute(minute)
        .second(second);
    Some(clock.utc_offset_hour((minutes / 60) as i8).utc_offset_minute((minutes.abs() % 60) as u8))
}

fn rich_text(text: &str) -> String {
    let lines: String = text.lines().map(|line| format!("<p>{}</p>", Escaped::new(line))).collect();
    format!(r#"<?xml version="1.0"?><body xmlns="http://www.w3.org/1999/xhtml">{lines}</body>"#)
}

/// Where a note opens: to the right of its icon, as far as the page allows. Here y grows upwards.
fn window_beside(icon: Rect, media: Rect) -> Rect {
    let width = media.width().min(200.0);
    let height = media.height().min(120.0);
    let left = icon.right.min(media.right - width);
    let low = (icon.bottom - height).max(0.0);
    Rect::new(left, low, left + width, low + height)
}
