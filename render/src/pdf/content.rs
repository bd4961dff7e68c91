//! A display list as PDF's drawing operators.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::io::Write;
use std::sync::Arc;

use annokit_common::{Color, Result};
use pdf_writer::types::{LineCapStyle, LineJoinStyle, TextRenderingMode};
use pdf_writer::{Content, Dict, Name, Ref, Str, TextStr};

use super::file::{COMPACT, File};
use super::font::{Font, GLYPH_UNITS};
use crate::drawing::{Drawing, Glyph, GlyphRun, Item, Pen, Segment};
use crate::geometry::{Matrix, Rect};

/// Keeps strings far below the 32 KB that readers must take.
const GLYPHS_PER_SHOW: usize = 1024;

/// What the content streams of one page draw on.
pub(super) struct Shared<'a, W: Write> {
    pub(super) file: &'a mut File<W>,
    pub(super) fonts: &'a mut Vec<Font>,
    pub(super) pictures: HashMap<(usize, bool), Ref>,
}

/// One content stream, and the resources that it names.
pub(super) struct Stream {
    content: Content,
    resources: Resources,
}

#[derive(Default)]
pub(super) struct Resources {
    fonts: BTreeSet<Ref>,
    objects: BTreeSet<Ref>,
    /// By opacity in thousandths and whether they multiply.
    blends: BTreeMap<(u16, bool), String>,
    always_lists_blends: bool,
}

impl Stream {
    /// A stream in which `transform` applies to all that follows.
    pub(super) fn new(transform: Option<Matrix>) -> Self {
        let mut content = Content::with_settings(COMPACT);
        if let Some(transform) = transform {
            content.transform(transform.0.map(real));
        }
        Self { content, resources: Resources::default() }
    }

    /// The stream that shows an annotation.
    pub(super) fn appearance(
        drawing: &Drawing,
        to_page: Matrix,
        shared: &mut Shared<'_, impl Write>,
    ) -> Result<Self> {
        let mut stream = Self::new(Some(to_page));
        // pdf.js throws away a Highlight's appearance that has no `ExtGState`, and paints its own even where ours
        // is meant to be empty.
        stream.resources.always_lists_blends = drawing.multiplies;
        stream.drawing(drawing, shared)?;
        Ok(stream)
    }

    /// `transform` leads from the unit square with y downwards.
    pub(super) fn image(&mut self, image: Ref, transform: Matrix) {
        let upwards = Matrix([1.0, 0.0, 0.0, -1.0, 0.0, 1.0]);
        self.content.save_state().transform(upwards.then(transform).0.map(real)).set_fill_gray(0.0);
        self.object(image);
        self.content.restore_state();
    }

    pub(super) fn drawing(
        &mut self,
        drawing: &Drawing,
        shared: &mut Shared<'_, impl Write>,
    ) -> Result<()> {
        let Some(extent) = drawing.extent.filter(|_| !drawing.items.is_empty()) else {
            return Ok(());
        };
        self.content.save_state();
        if drawing.blends() {
            let key = ((drawing.opacity * 1000.0).round() as u16, drawing.multiplies);
            let count = self.resources.blends.len();
            let name = self.resources.blends.entry(key).or_insert_with(|| format!("G{count}"));
            self.content.set_parameters(Name(name.as_bytes()));
        }
        // Parts that overlap must blend with the page as one, and not with each other.
        if drawing.blends() && !matches!(drawing.items[..], [Item::Fill(..) | Item::Picture(_)]) {
            let mut group = Self::new(None);
            drawing.items.iter().try_for_each(|item| group.item(item, shared))?;
            let group = group.into_form(shared.file, extent, true)?;
            self.object(group);
        } else {
            drawing.items.iter().try_for_each(|item| self.item(item, shared))?;
        }
        self.content.restore_state();
        Ok(())
    }

    pub(super) fn into_form(
        self,
        file: &mut File<impl Write>,
        area: Rect,
        is_group: bool,
    ) -> Result<Ref> {
        file.packed_stream(&self.content.finish(), |dict| {
            dict.pair(Name(b"Type"), Name(b"XObject")).pair(Name(b"Subtype"), Name(b"Form"));
            dict.pair(Name(b"BBox"), pdf_rect(area));
            if is_group {
                dict.insert(Name(b"Group"))
                    .dict()
                    .pair(Name(b"S"), Name(b"Transparency"))
                    .pair(Name(b"I"), true);
            }
            self.resources.write(dict);
        })
    }

    pub(super) fn into_page_content(self, file: &mut File<impl Write>) -> Result<(Ref, Resources)> {
        Ok((file.packed_stream(&self.content.finish(), |_| {})?, self.resources))
    }

    fn object(&mut self, id: Ref) {
        self.resources.objects.insert(id);
        self.content.x_object(Name(name_of(id).as_bytes()));
    }

    fn item(&mut self, item: &Item, shared: &mut Shared<'_, impl Write>) -> Result<()> {
        match item {
            Item::Fill(path, color) => {
                self.fill_color(*color);
                self.path(path).fill_nonzero();
            }
            Item::Stroke(path, pen) => {
                self.pen(pen);
                self.path(path).stroke();
            }
            Item::Text(run) => {
                let known = shared.fonts.iter().position(|font| Arc::ptr_eq(&font.face, &run.face));
                let index = known.unwrap_or(shared.fonts.len());
                if known.is_none() {
                    shared.fonts.push(Font::new(shared.file.reserve()?, Arc::clone(&run.face)));
                }
                self.text(run, &mut shared.fonts[index]);
            }
            Item::Picture(picture) => {
                self.image(shared.pictures[&picture.key()], picture.transform)
            }
        }
        Ok(())
    }

    fn path(&mut self, segments: &[Segment]) -> &mut Content {
        for segment in segments {
            match *segment {
                Segment::Move(to) => self.content.move_to(real(to.x), real(to.y)),
                Segment::Line(to) => self.content.line_to(real(to.x), real(to.y)),
                Segment::Cubic(one, two, to) => {
                    let [a, b, c, d, e, f] = [one.x, one.y, two.x, two.y, to.x, to.y].map(real);
                    self.content.cubic_to(a, b, c, d, e, f)
                }
                Segment::Close => self.content.close_path(),
            };
        }
        &mut self.content
    }

    fn fill_color(&mut self, color: Color) {
        let [red, green, blue] = pdf_color(color);
        self.content.set_fill_rgb(red, green, blue);
    }

    fn pen(&mut self, pen: &Pen) {
        let [red, green, blue] = pdf_color(pen.color);
        self.content
            .set_stroke_rgb(red, green, blue)
            .set_line_width(real(pen.width))
            .set_line_cap(if pen.has_round_ends() {
                LineCapStyle::RoundCap
            } else {
                LineCapStyle::ButtCap
            })
            .set_line_join(if pen.sharp {
                LineJoinStyle::MiterJoin
            } else {
                LineJoinStyle::RoundJoin
            })
            .set_dash_pattern(pen.dash_lengths().map(real), 0.0);
    }

    fn text(&mut self, run: &GlyphRun, font: &mut Font) {
        self.resources.fonts.insert(font.id);
        self.fill_color(run.color);
        if let Some(pen) = run.bold_pen() {
            self.pen(&pen);
        }
        let mode = if run.embolden.is_some() {
            TextRenderingMode::FillStroke
        } else {
            TextRenderingMode::Fill
        };
        let size = run.transform.stretch().0;
        self.content.begin_text().set_text_rendering_mode(mode);
        self.content.set_font(Name(name_of(font.id).as_bytes()), real(size));
        // The font's own map spells most clusters. Each of the others says what it stands for.
        let mut shown = 0;
        let mut seen = 0;
        for cluster in run.glyphs.chunk_by(|one, next| one.text == next.text) {
            let text = run.text_of(&cluster[0]);
            seen += cluster.len();
            if matches!(cluster, [glyph] if !glyph.missing && font.means(glyph.id, text)) {
                continue;
            }
            self.show(&run.glyphs[shown..seen - cluster.len()], run, font);
            let mut span = self.content.begin_marked_content_with_properties(Name(b"Span"));
            span.properties().actual_text(TextStr(super::annotation::clipped(text)));
            drop(span);
            self.show(cluster, run, font);
            self.content.end_marked_content();
            shown = seen;
        }
        self.show(&run.glyphs[shown..], run, font);
        self.content.end_text();
    }

    fn show(&mut self, glyphs: &[Glyph], run: &GlyphRun, font: &mut Font) {
        let per_point = 1.0 / run.transform.stretch().0;
        let level = glyphs.chunk_by(|one, next| one.at.y == next.at.y);
        for glyphs in level.flat_map(|level| level.chunks(GLYPHS_PER_SHOW)) {
            let mut x = glyphs[0].at.x;
            let origin = Matrix([per_point, 0.0, 0.0, per_point, x, glyphs[0].at.y]);
            self.content.set_text_matrix(origin.then(run.transform).0.map(real));
            let mut operation = self.content.show_positioned();
            let mut items = operation.items();
            let mut codes = Vec::new();
            for glyph in glyphs {
                let kerning = (x - glyph.at.x) * GLYPH_UNITS;
                if kerning.abs() > 0.01 {
                    items.show(Str(&codes)).adjust(real(kerning));
                    codes.clear();
                }
                codes.extend(font.code(glyph.id).to_be_bytes());
                x = glyph.at.x + run.face.advance(glyph.id);
            }
            items.show(Str(&codes));
        }
    }
}

impl Resources {
    pub(super) fn write(&self, owner: &mut Dict<'_>) {
        let mut resources = owner.insert(Name(b"Resources")).dict();
        for (key, ids) in [(&b"Font"[..], &self.fonts), (b"XObject", &self.objects)] {
            if !ids.is_empty() {
                let mut dict = resources.insert(Name(key)).dict();
                ids.iter().for_each(|&id| dict.insert(Name(name_of(id).as_bytes())).primitive(id));
            }
        }
        if self.always_lists_blends || !self.blends.is_empty() {
            let mut states = resources.insert(Name(b"ExtGState")).dict();
            for (&(thousandths, multiplies), name) in &self.blends {
                let opacity = f32::from(thousandths) / 1000.0;
                let mut state = states.insert(Name(name.as_bytes())).dict();
                state.pairs([(Name(b"CA"), opacity), (Name(b"ca"), opacity)]);
                state.pairs(multiplies.then_some((Name(b"BM"), Name(b"Multiply"))));
            }
        }
    }
}

fn name_of(id: Ref) -> String {
    format!("N{}", id.get())
}

/// A number as PDF holds it. PDF/A forbids those that are nearer to 0 than a normal float, but not 0.
pub(super) fn real(number: f64) -> f32 {
    let single = number as f32;
    if single.is_subnormal() { 0.0 } else { single }
}

pub(super) fn pdf_color(color: Color) -> [f32; 3] {
    color.to_rgb().map(|channel| f32::from(channel) / 255.0)
}

pub(super) fn pdf_rect(area: Rect) -> pdf_writer::Rect {
    let area = area.map(real);
    pdf_writer::Rect::new(area.left, area.top, area.right, area.bottom)
}
