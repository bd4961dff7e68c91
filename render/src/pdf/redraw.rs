//! What a viewer draws an annotation from once someone has moved or edited it. Until then its appearance decides.

use annokit_common::Color;
use annokit_model::{Alignment, LineEnd, Stroke, TextStyle, upper_edge_first};
use pdf_writer::{Dict, Name, Str, TextStr};

use super::annotation::{Subtype, clipped};
use super::content::{pdf_color, real};
use super::page::{Entry, Sheet};
use crate::geometry::Point;
use crate::text::standard_font;

pub(super) fn write(dict: &mut Dict<'_>, subtype: Subtype, entry: &Entry, sheet: &Sheet) {
    let mut stroke = entry.mark.effective_stroke();
    if subtype.is_line() {
        stroke.get_or_insert_default();
    }
    geometry(dict, subtype, entry, sheet);
    colors(dict, subtype, stroke.map(|stroke| stroke.color), entry.mark.effective_fill());
    blending(dict, subtype, entry);
    if subtype.is_line() || subtype.has_inside() || subtype == Subtype::FreeText {
        border(dict, stroke, sheet);
    }
    if let Some(stroke) = stroke.filter(|_| subtype.has_ends()) {
        let name = |end| Name(if end == LineEnd::Plain { b"None" } else { b"ClosedArrow" });
        dict.insert(Name(b"LE")).array().items([stroke.start, stroke.end].map(name));
    }
    if subtype == Subtype::FreeText {
        free_text(dict, entry, stroke, sheet);
    }
}

fn geometry(dict: &mut Dict<'_>, subtype: Subtype, entry: &Entry, sheet: &Sheet) {
    let numbers = |point: Point| {
        let Point { x, y } = sheet.to_page.apply(point);
        [real(x), real(y)]
    };
    let all = entry.outline.iter().flatten().copied().flat_map(numbers);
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
                list.push().array().items(path.iter().copied().flat_map(numbers));
            }
        }
        Subtype::Highlight => {
            let rings = entry.outline.iter().filter_map(|path| path[..].try_into().ok());
            let corners = rings.flat_map(upper_edge_first);
            dict.insert(Name(b"QuadPoints")).array().items(corners.flat_map(numbers));
        }
        Subtype::Text => {
            dict.pair(Name(b"Name"), Name(b"Note"));
        }
        _ => {}
    }
}

/// `C` is the line of whatever has one, and else the background. `IC` fills a shape, or a line's arrowheads.
fn colors(dict: &mut Dict<'_>, subtype: Subtype, line: Option<Color>, fill: Option<Color>) {
    let main = if subtype.is_line() || subtype.has_inside() { line } else { fill };
    let interior = if subtype.has_ends() { line } else { fill.filter(|_| subtype.has_inside()) };
    for (key, color) in [(&b"C"[..], main), (b"IC", interior)] {
        if let Some(color) = color {
            dict.insert(Name(key)).array().items(pdf_color(color));
        }
    }
}

fn blending(dict: &mut Dict<'_>, subtype: Subtype, entry: &Entry) {
    let drawing = &entry.drawing;
    // Viewers multiply a Highlight by themselves, and ignore `BM` on anything else. A marker pen would turn opaque
    // and hide the text under it, so it is made half transparent instead.
    let is_marker = drawing.multiplies && subtype != Subtype::Highlight;
    let opacity = if is_marker { drawing.opacity / 2.0 } else { drawing.opacity };
    if opacity < 1.0 {
        dict.pair(Name(b"CA"), real(opacity));
    }
    if drawing.multiplies {
        dict.pair(Name(b"BM"), Name(b"Multiply"));
    }
    // Firefox edits ink with this intent as a highlighter, and any other as a pen.
    if is_marker && subtype == Subtype::Ink {
        dict.pair(Name(b"IT"), Name(b"InkHighlight"));
    }
}

fn border(dict: &mut Dict<'_>, stroke: Option<Stroke>, sheet: &Sheet) {
    let mut border = dict.insert(Name(b"BS")).dict();
    let Some(stroke) = stroke else {
        border.pair(Name(b"W"), 0);
        return;
    };
    let width = sheet.paper.line_width(stroke.width) * sheet.scale;
    border.pair(Name(b"W"), real(width));
    let dashes = stroke.dash.pattern();
    if !dashes.is_empty() {
        border.pair(Name(b"S"), Name(b"D"));
        border.insert(Name(b"D")).array().items(dashes.iter().map(|widths| real(widths * width)));
    }
}

fn free_text(dict: &mut Dict<'_>, entry: &Entry, frame: Option<Stroke>, sheet: &Sheet) {
    let style = entry.mark.style.clone().unwrap_or_default();
    let size = entry.drawing.editing_size.unwrap_or(style.size.min(sheet.paper.longest()));
    // A size of 0 would ask the viewer to choose one.
    let size = ((size * sheet.scale * 100.0).round() / 100.0).max(0.01);
    dict.pair(Name(b"DA"), Str(default_appearance(&style, size, frame).as_bytes()));
    dict.pair(Name(b"DS"), TextStr(clipped(&style.to_css(size))));
    let quadding = match style.alignment {
        Alignment::Center => 1,
        Alignment::Right => 2,
        _ => 0,
    };
    dict.pair(Name(b"Q"), quadding);
    // Text at any other angle is a Stamp.
    let turned = entry.mark.rotation.rem_euclid(360.0) as i32;
    let degrees = (turned + 90 * i32::from(style.quarter_turns)) % 360;
    if degrees != 0 {
        dict.pair(Name(b"Rotate"), degrees);
    }
}

/// The text's colour comes last, since a viewer that takes one colour for both text and frame takes the last.
fn default_appearance(style: &TextStyle, size: f64, frame: Option<Stroke>) -> String {
    let channels = |color| pdf_color(color).map(|channel| format!("{channel:.3}")).join(" ");
    let frame = frame.map(|frame| format!("{} RG ", channels(frame.color))).unwrap_or_default();
    format!("{frame}/{} {size:.2} Tf {} rg", standard_font(&style.font), channels(style.color))
}
