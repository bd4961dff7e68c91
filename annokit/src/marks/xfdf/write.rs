//! Marks to XFDF.

use std::fmt::Display;
use std::io::Write;

use annokit_common::xml::{Escaped, forbidden_char};
use annokit_common::{Point, Rect, Result};
use annokit_model::{
    Alignment, Dash, Kind, LineEnd, Link, Mark, Page, Picture, Stroke, upper_edge_first,
};
use base64::Engine as _;
use base64::engine::general_purpose::STANDARD;

use super::values::{spell, spell_date, spell_visibility};
use super::{OUR_NAMESPACE, style};
use crate::ledger::{Detail, Losses};

pub(crate) fn write_start(out: &mut dyn Write) -> Result<()> {
    writeln!(out, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>")?;
    writeln!(
        out,
        "<xfdf xmlns=\"http://ns.adobe.com/xfdf/\" xmlns:annokit=\"{OUR_NAMESPACE}\" xml:space=\"preserve\">"
    )?;
    Ok(writeln!(out, "<annots>")?)
}

/// `editing_size` is the font size at which a viewer can fit the mark's text in, where that is known.
pub(crate) fn element_for(
    mark: &Mark,
    page: &Page,
    editing_size: Option<f64>,
    losses: &mut Losses<'_>,
) -> Result<String> {
    let attributes = format!(" page=\"{}\"", page.number - 1);
    Annotation { mark, page, editing_size, losses, attributes, children: String::new() }.finish()
}

pub(crate) fn write_end(out: &mut dyn Write) -> Result<()> {
    Ok(writeln!(out, "</annots>\n</xfdf>")?)
}

/// One annotation's element as it is put together.
struct Annotation<'a, 'b> {
    mark: &'a Mark,
    page: &'a Page,
    editing_size: Option<f64>,
    losses: &'a mut Losses<'b>,
    attributes: String,
    children: String,
}

impl Annotation<'_, '_> {
    fn finish(mut self) -> Result<String> {
        let (name, kind_as_read) = self.shape()?;
        if kind_as_read != self.mark.kind {
            self.set("annokit:kind", self.mark.kind);
        }
        self.details();
        Ok(format!("<{name}{}>{}</{name}>", self.attributes, self.children))
    }

    /// Writes the geometry and paint. Gives the element's name, and the kind that a reader takes it for.
    fn shape(&mut self) -> Result<(&'static str, Kind)> {
        let mark = self.mark;
        let outline = mark.outline(self.page.resolution);
        let turned_by_points =
            mark.kind.needs_path() || matches!(mark.kind, Kind::Highlight | Kind::Redaction);
        let mut rect = mark.bounds;
        if turned_by_points {
            rect = Rect::around(outline.iter().flatten().copied()).unwrap_or(rect);
        } else if mark.rotation != 0.0 {
            self.set("annokit:turn", spell(mark.rotation));
            self.losses.approximate("other programs show it without its rotation");
        }
        let reach = if mark.kind.needs_path() { mark.stroke.map_or(0.0, reach) } else { 0.0 };
        let corners = [
            Point::new(rect.left - reach, rect.bottom + reach),
            Point::new(rect.right + reach, rect.top - reach),
        ];
        self.set("rect", self.points(&corners, ","));
        Ok(match (mark.kind, &outline[..]) {
            (Kind::Line, [path]) if path.len() == 2 => {
                self.paint();
                self.set("start", self.points(&path[..1], ""));
                self.set("end", self.points(&path[1..], ""));
                ("line", Kind::Line)
            }
            (Kind::Polyline | Kind::Polygon, [path]) => {
                self.paint();
                self.child("vertices", &self.points(path, ";"));
                (mark.kind.name(), mark.kind)
            }
            (kind, paths) if kind.needs_path() => {
                self.paint();
                let gestures: String = paths
                    .iter()
                    .map(|path| format!("<gesture>{}</gesture>", self.points(path, ";")))
                    .collect();
                self.children += &format!("<inklist>{gestures}</inklist>");
                if kind != Kind::Ink {
                    self.losses.approximate("other programs show its paths as plain ink");
                }
                ("ink", Kind::Ink)
            }
            (Kind::Highlight, _) => {
                self.areas(&outline, "color");
                ("highlight", Kind::Highlight)
            }
            (Kind::Redaction, _) => {
                self.areas(&outline, "interior-color");
                ("redact", Kind::Redaction)
            }
            (Kind::Note, _) if mark.collapsed => {
                self.set("icon", "Note");
                self.set_some("color", mark.effective_fill());
                ("text", Kind::Note)
            }
            (kind, _) if kind.draws_text() => {
                self.free_text();
                ("freetext", Kind::Text)
            }
            (Kind::Image | Kind::Form, _) => {
                self.picture(&mark.picture.clone().unwrap_or_default())?;
                ("stamp", Kind::Image)
            }
            (Kind::Rectangle, _) => {
                self.paint();
                ("square", Kind::Rectangle)
            }
            (kind, _) => {
                self.paint();
                if kind != Kind::Ellipse {
                    self.losses.approximate("other programs show it as a circle");
                }
                ("circle", Kind::Ellipse)
            }
        })
    }

    fn paint(&mut self) {
        self.set_some("color", self.mark.stroke.map(|stroke| stroke.color));
        self.set_some("interior-color", self.mark.effective_fill());
        self.line_style();
    }

    fn line_style(&mut self) {
        let Some(stroke) = self.mark.effective_stroke() else { return self.set("width", 0) };
        let scale = 72.0 / crate::marks::geometry::mean_dpi(self.page.resolution);
        let width = stroke.width.max(1.0) * scale;
        self.set("width", spell(width));
        if stroke.dash != Dash::Solid {
            self.set("style", "dash");
            self.set(
                "dashes",
                stroke
                    .dash
                    .pattern()
                    .iter()
                    .map(|length| spell(length * width))
                    .collect::<Vec<_>>()
                    .join(","),
            );
        }
        let mut arrow_length = None;
        for (name, end) in [("head", stroke.start), ("tail", stroke.end)] {
            if let LineEnd::Arrow(length) = end {
                self.set(name, "ClosedArrow");
                arrow_length = Some(spell(length * scale));
            }
        }
        if arrow_length.is_some() && self.mark.effective_fill().is_none() {
            self.set("interior-color", stroke.color);
        }
        self.set_some("annokit:arrow-length", arrow_length);
    }

    /// XFDF has only quadrilaterals. The box round any other polygon covers at least as much.
    fn areas(&mut self, outline: &[Vec<Point<f64>>], color_name: &str) {
        let boxed = |path: &Vec<Point<f64>>| {
            Rect::around(path.iter().copied()).unwrap_or_default().corners()
        };
        let quads = outline.iter().map(|path| path[..].try_into().unwrap_or_else(|_| boxed(path)));
        let corners: Vec<_> = quads.flat_map(upper_edge_first).collect();
        self.set("coords", self.points(&corners, ","));
        self.set_some(color_name, self.mark.effective_fill());
        self.losses.lose_details(&[Detail::Outline]);
        if !self.mark.paths.is_empty() {
            self.set(
                "annokit:paths",
                outline.iter().map(|path| self.points(path, ";")).collect::<Vec<_>>().join("|"),
            );
        }
        if outline.iter().any(|path| path.len() != 4) {
            self.losses.approximate("other programs cover the box round the polygon");
        }
    }

    fn free_text(&mut self) {
        let style = self.mark.style.clone().unwrap_or_default();
        self.set_some("color", self.mark.effective_fill());
        self.line_style();
        self.set_some(
            "rotation",
            Some(u16::from(style.quarter_turns) * 90).filter(|&degrees| degrees != 0),
        );
        let justification = match style.alignment {
            Alignment::Center => Some("centered"),
            Alignment::Right => Some("right"),
            _ => None,
        };
        self.set_some("justification", justification);
        // A viewer sets the text anew, and cuts off what does not fit.
        let mut size = style.size;
        if let Some(smaller) = self.editing_size.filter(|&fitting| fitting < style.size) {
            size = ((smaller * 100.0).floor() / 100.0).max(0.01);
            self.set("annokit:font-size", spell(style.size));
        }
        let frame = self.mark.effective_stroke();
        if frame != self.mark.stroke {
            self.set("annokit:default-frame", true);
        }
        let operators = style::to_operators(&style, size, frame.map(|frame| frame.color));
        self.child("defaultappearance", &operators);
        self.child("defaultstyle", &style.to_css(size));
    }

    fn picture(&mut self, picture: &Picture) -> Result<()> {
        self.losses.lose_details(&[Detail::Frame]);
        self.set_some("annokit:file", picture.file.as_ref());
        self.set_some("annokit:transparent-white", picture.transparent_white.then_some(true));
        let Some(bitmap) = &picture.bitmap else {
            self.losses.lose("the picture");
            return Ok(());
        };
        let png = (**bitmap).clone().oriented(picture.orientation).to_png(None)?;
        self.child("imagedata", &format!("data:image/png;base64,{}", STANDARD.encode(png)));
        Ok(())
    }

    fn details(&mut self) {
        let mark = self.mark;
        self.set_some("flags", spell_visibility(mark.visibility));
        self.set_some("name", mark.id.as_ref());
        self.set_some("title", mark.author.as_ref());
        self.set_some("subject", mark.subject.as_ref());
        self.set_some("inreplyto", mark.reply_to.as_ref());
        if let Some(state) = &mark.state {
            self.set("state", &state.name);
            self.set("statemodel", &state.model);
        }
        self.set_some("creationdate", mark.created.map(spell_date));
        self.set_some("date", mark.modified.map(spell_date));
        self.set_some("annokit:editor", mark.editor.as_ref());
        self.set_some("annokit:group", mark.group.as_ref());
        self.set_some("annokit:restricted", mark.restricted.then_some(true));
        self.set_some("annokit:highlighting", mark.highlighting.then_some(true));
        let mut opacity = if mark.kind == Kind::Redaction { 1.0 } else { 1.0 - mark.transparency };
        if mark.multiplies() && mark.kind != Kind::Highlight {
            opacity /= 2.0;
            self.set("annokit:transparency", spell(mark.transparency));
            self.losses
                .approximate("other programs show it half transparent instead of multiplying");
        }
        self.set_some("opacity", (opacity < 1.0).then(|| spell(opacity)));
        match &mark.link {
            Some(Link::Page(number)) => self.set("annokit:link-page", number),
            Some(Link::Target(target)) => self.set("annokit:link", target),
            _ => {}
        }
        if mark.link.is_some() {
            self.losses.approximate("other programs do not follow its link");
        }
        if !mark.text.is_empty() {
            // The schema wants the contents before the other children.
            let others = std::mem::take(&mut self.children);
            self.child("contents", &mark.text);
            self.children += &others;
        }
    }

    fn points(&self, points: &[Point<f64>], separator: &str) -> String {
        let dpi = self.page.resolution;
        let height = f64::from(self.page.height);
        let pair = |at: &Point<f64>| {
            format!("{},{}", spell(at.x * 72.0 / dpi.x()), spell((height - at.y) * 72.0 / dpi.y()))
        };
        points.iter().map(pair).collect::<Vec<_>>().join(separator)
    }

    fn set(&mut self, name: &str, value: impl Display) {
        let value = value.to_string();
        self.check_characters(&value);
        self.attributes += &format!(" {name}=\"{}\"", Escaped::new(&value));
    }

    fn set_some(&mut self, name: &str, value: Option<impl Display>) {
        if let Some(value) = value {
            self.set(name, value);
        }
    }

    fn child(&mut self, name: &str, text: &str) {
        self.check_characters(text);
        self.children += &format!("<{name}>{}</{name}>", Escaped::content(text));
    }

    fn check_characters(&mut self, text: &str) {
        if forbidden_char(text).is_some() {
            self.losses.approximate("control characters, which XML forbids, became U+FFFD");
        }
    }
}

/// How far a stroke's ink may lie from its path.
fn reach(stroke: Stroke) -> f64 {
    let arrow = |end| if let LineEnd::Arrow(length) = end { length } else { 0.0 };
    (stroke.width / 2.0).max(arrow(stroke.start)).max(arrow(stroke.end))
}
