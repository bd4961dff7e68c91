//! A page as one self-contained SVG file, in points.

use std::collections::{HashMap, HashSet};
use std::fmt::{self, Display, Write as _};
use std::sync::Arc;

use annokit_common::xml::Escaped;
use annokit_common::{Bitmap, PixelFormat, Result};
use annokit_model::{Link, Page, Visibility};
use base64::display::Base64Display;
use base64::engine::general_purpose::STANDARD;

use crate::drawing::{GlyphRun, Item, Pen, PlacedPicture, Segment};
use crate::geometry::{Matrix, Paper, Point};
use crate::scene::{Layer, Scene};
use crate::text::Face;
use crate::{PageImage, RenderOptions, Report};

/// Glyphs are defined at this many units to the em, since some viewers round tiny paths and font sizes.
const EM: f64 = 100.0;

/// The page as an SVG file that refers to nothing outside itself.
///
/// Glyphs are outlines, so they look the same everywhere, with invisible text over them to select and search. Each mark
/// is a group with its metadata in `data-` attributes and any comment as its title.
pub fn to_svg(
    page: &Page,
    image: PageImage<'_>,
    options: &RenderOptions,
) -> Result<(String, Report)> {
    write_page(page, image, options).map_err(|error| error.on_page(page.number))
}

fn write_page(
    page: &Page,
    image: PageImage<'_>,
    options: &RenderOptions,
) -> Result<(String, Report)> {
    let Scene { image, layers, mut report } = Scene::new(page, image, options)?;
    let area = Paper::of(page).area;
    let width = area.width() as f32;
    let height = area.height() as f32;
    let mut svg = Svg::default();
    svg.line(format_args!(r#"<?xml version="1.0" encoding="UTF-8"?>"#));
    svg.line(format_args!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" width="{width}pt" height="{height}pt" viewBox="0 0 {width} {height}">"#
    ));
    if !options.properties.is_empty() {
        let xmp = annokit_model::xmp::element(&options.properties, false);
        svg.line(format_args!("<metadata>{xmp}</metadata>"));
    }
    svg.line(format_args!(
        "<style>@media print {{ .view-only {{ display: none }} .print-only {{ display: inline }} }}</style>"
    ));
    svg.line(format_args!(r##"<rect width="{width}" height="{height}" fill="#ffffff"/>"##));
    if let Some(bitmap) = image.into_upright()? {
        let png = crate::png::with_profile(&bitmap, None, options, &mut report)?;
        svg.image(format_args!(r#"width="{width}" height="{height}""#), &png);
    }
    for layer in &layers {
        if !options.burn || layer.survives_burning(&mut report) {
            svg.mark(layer, &mut report)?;
            report.deliver(layer.place);
        } else if layer.cover.is_some() {
            report.deliver(layer.place);
        }
    }
    svg.line(format_args!("</svg>"));
    Ok((svg.text, report))
}

#[derive(Default)]
struct Svg {
    text: String,
    faces: Vec<Arc<Face>>,
    /// What has been defined, and can be used again.
    glyphs: HashSet<(usize, u16)>,
    pictures: HashMap<(usize, bool), usize>,
}

impl Svg {
    fn put(&mut self, text: fmt::Arguments<'_>) {
        // Writing to a string cannot fail.
        let _ = self.text.write_fmt(text);
    }

    fn line(&mut self, text: fmt::Arguments<'_>) {
        self.put(format_args!("{text}\n"));
    }

    fn attribute(&mut self, name: &str, value: Option<impl Display>) {
        if let Some(value) = value {
            self.put(format_args!(r#" {name}="{value}""#));
        }
    }

    fn mark(&mut self, layer: &Layer<'_>, report: &mut Report) -> Result<()> {
        let Layer { mark, drawing, .. } = layer;
        let url = mark.link.as_ref().and_then(Link::safe_url);
        let target = match &mark.link {
            Some(Link::Page(number)) => Some(format!("page {number}")),
            Some(Link::Target(target)) if url.is_none() => Some(target.clone()),
            _ => None,
        };
        if let Some(target) = &target {
            let message = format!("the link to {target:?} is kept as text, and cannot be followed");
            report.warnings.push(layer.place.warning("render-link-as-text", message));
        }
        let (class, display) = match mark.visibility {
            Visibility::Always => (None, None),
            Visibility::ViewOnly => (Some("view-only"), None),
            Visibility::PrintOnly => (Some("print-only"), Some("none")),
            _ => (Some("hidden"), Some("none")),
        };
        self.put(format_args!(r#"<g id="mark-{}" data-kind="{}""#, layer.place.mark, mark.kind));
        self.attribute("class", class);
        self.attribute("display", display);
        self.attribute("opacity", (drawing.opacity < 1.0).then_some(drawing.opacity as f32));
        self.attribute("style", drawing.multiplies.then_some("mix-blend-mode:multiply"));
        let file = mark.picture.as_ref().and_then(|picture| picture.file.as_ref());
        for (name, value) in [
            ("data-id", mark.id.as_ref()),
            ("data-group", mark.group.as_ref()),
            ("data-author", mark.author.as_ref()),
            ("data-editor", mark.editor.as_ref()),
            ("data-subject", mark.subject.as_ref()),
            ("data-reply-to", mark.reply_to.as_ref()),
            ("data-state", mark.state.as_ref().map(|state| &state.name)),
            ("data-file", file),
            ("data-link", target.as_ref()),
        ] {
            self.attribute(name, value.map(|value| Escaped::new(value)));
        }
        self.attribute("data-created", mark.created);
        self.attribute("data-modified", mark.modified);
        self.line(format_args!(">"));
        if !mark.text.is_empty() {
            let element = if layer.has_comment() { "title" } else { "desc" };
            self.line(format_args!("<{element}>{}</{element}>", Escaped::new(&mark.text)));
        }
        for item in &drawing.items {
            self.item(item)?;
        }
        if let Some((url, area)) = url.zip(drawing.extent) {
            let [x, y, width, height] =
                [area.left, area.top, area.width(), area.height()].map(|n| n as f32);
            self.line(format_args!(
                r#"<a xlink:href="{}"><rect x="{x}" y="{y}" width="{width}" height="{height}" fill-opacity="0"/></a>"#,
                Escaped::new(url)
            ));
        }
        self.line(format_args!("</g>"));
        Ok(())
    }

    fn item(&mut self, item: &Item) -> Result<()> {
        match item {
            Item::Fill(path, color) => {
                self.line(format_args!(r#"<path d="{}" fill="{color}"/>"#, Data(path)))
            }
            Item::Stroke(path, pen) => {
                self.put(format_args!(r#"<path d="{}" fill="none""#, Data(path)));
                self.pen(pen);
                self.line(format_args!("/>"));
            }
            Item::Text(run) => self.glyphs(run),
            Item::Picture(picture) => self.picture(picture)?,
        }
        Ok(())
    }

    fn pen(&mut self, pen: &Pen) {
        let dashes: Vec<_> = pen.dash_lengths().map(|length| (length as f32).to_string()).collect();
        self.put(format_args!(r#" stroke="{}" stroke-width="{}""#, pen.color, pen.width as f32));
        self.attribute("stroke-linecap", pen.has_round_ends().then_some("round"));
        self.attribute("stroke-linejoin", (!pen.sharp).then_some("round"));
        self.attribute("stroke-dasharray", (!dashes.is_empty()).then(|| dashes.join(" ")));
    }

    fn glyphs(&mut self, run: &GlyphRun) {
        let face =
            self.faces.iter().position(|face| Arc::ptr_eq(face, &run.face)).unwrap_or_else(|| {
                self.faces.push(Arc::clone(&run.face));
                self.faces.len() - 1
            });
        for glyph in &run.glyphs {
            if self.glyphs.insert((face, glyph.id)) {
                let outline = run.face.outline(glyph.id, Matrix::scale(EM, -EM));
                self.line(format_args!(
                    r#"<defs><path id="g{face}-{}" d="{}"/></defs>"#,
                    glyph.id,
                    Data(&outline)
                ));
            }
        }
        let transform = Transform(Matrix::scale(1.0 / EM, -1.0 / EM).then(run.transform));
        self.put(format_args!(r#"<g transform="{transform}" fill="{}""#, run.color));
        if let Some(ems) = run.embolden {
            self.pen(&Pen::solid(run.color, ems * EM));
        }
        self.put(format_args!(">"));
        let mut start = usize::MAX;
        let mut end = 0;
        let mut width = 0.0;
        for glyph in &run.glyphs {
            self.put(format_args!(
                r##"<use xlink:href="#g{face}-{}" x="{}""##,
                glyph.id,
                (glyph.at.x * EM) as f32
            ));
            self.attribute("y", (glyph.at.y != 0.0).then_some((-glyph.at.y * EM) as f32));
            self.put(format_args!("/>"));
            start = start.min(glyph.text.start);
            end = end.max(glyph.text.end);
            width = f64::max(width, (glyph.at.x + run.face.advance(glyph.id)) * EM);
        }
        self.line(format_args!(
            r#"<text font-family="sans-serif" font-size="{EM}" textLength="{}" lengthAdjust="spacingAndGlyphs" fill-opacity="0" stroke="none" xml:space="preserve">{}</text></g>"#,
            width as f32,
            Escaped::new(run.source.get(start..end).unwrap_or_default())
        ));
    }

    fn picture(&mut self, picture: &PlacedPicture) -> Result<()> {
        let width = picture.bitmap.width();
        let height = picture.bitmap.height();
        let next = self.pictures.len();
        let id = *self.pictures.entry(picture.key()).or_insert(next);
        if id == next {
            let bitmap = &picture.bitmap;
            let png = if picture.transparent_white {
                png_without_white(bitmap)?
            } else {
                bitmap.to_png(None)?
            };
            self.put(format_args!("<defs>"));
            self.image(format_args!(r#"id="p{id}" width="{width}" height="{height}""#), &png);
            self.line(format_args!("</defs>"));
        }
        let transform =
            Matrix::scale(1.0 / f64::from(width), 1.0 / f64::from(height)).then(picture.transform);
        self.line(format_args!(
            r##"<use xlink:href="#p{id}" transform="{}"/>"##,
            Transform(transform)
        ));
        Ok(())
    }

    fn image(&mut self, attributes: fmt::Arguments<'_>, png: &[u8]) {
        self.line(format_args!(
            r#"<image {attributes} preserveAspectRatio="none" xlink:href="data:image/png;base64,{}"/>"#,
            Base64Display::new(png, &STANDARD)
        ));
    }
}

/// A PNG in which white is clear. Where a `tRNS` chunk can say so, the pixels keep their depth.
fn png_without_white(bitmap: &Bitmap) -> Result<Vec<u8>> {
    let clear: Vec<u8> = match bitmap.format() {
        PixelFormat::Bilevel => vec![0, 1],
        PixelFormat::Gray8 => vec![0, 255],
        PixelFormat::Gray16 => vec![255; 2],
        PixelFormat::Rgb16 => vec![255; 6],
        PixelFormat::Indexed8 if bitmap.palette().is_empty() => vec![255],
        PixelFormat::Indexed8 => bitmap
            .palette()
            .iter()
            .map(|color| if color.to_rgb() == [255; 3] { 0 } else { 255 })
            .collect(),
        format @ (PixelFormat::Rgba8 | PixelFormat::Rgba16) => {
            let mut copy = bitmap.clone();
            let sample = format.bits_per_pixel() as usize / 32;
            for pixel in copy.data_mut().chunks_exact_mut(4 * sample) {
                let (color, alpha) = pixel.split_at_mut(3 * sample);
                if color.iter().all(|&byte| byte == 255) {
                    alpha.fill(0);
                }
            }
            return copy.to_png(None);
        }
        _ => [0, 255].repeat(3),
    };
    let mut png = bitmap.to_png(None)?;
    crate::png::insert_before(&mut png, &[b"IDAT"], b"tRNS", &clear)?;
    Ok(png)
}

struct Transform(Matrix);

impl Display for Transform {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [a, b, c, d, x, y] = self.0.to_f32();
        write!(f, "matrix({a} {b} {c} {d} {x} {y})")
    }
}

/// A path's `d` attribute.
struct Data<'a>(&'a [Segment]);

impl Display for Data<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for segment in self.0 {
            let (letter, points) = match *segment {
                Segment::Move(to) => ('M', &[to][..]),
                Segment::Line(to) => ('L', &[to][..]),
                Segment::Cubic(one, two, to) => ('C', &[one, two, to][..]),
                Segment::Close => ('Z', &[][..]),
            };
            f.write_char(letter)?;
            points
                .iter()
                .try_for_each(|&Point { x, y }| write!(f, "{} {} ", x as f32, y as f32))?;
        }
        Ok(())
    }
}
