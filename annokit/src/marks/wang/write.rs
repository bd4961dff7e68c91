use annokit_common::{Color, Diagnostic, Error, Limit, Point, Rect, Result};
use annokit_model::{Alignment, Kind, Link, Mark, Page, Stroke, Visibility};
use oian::{Annotations, Hyperlink, MarkBuilder, MarkKind};

use super::{COLLAPSED_SIZE, REDACTION};
use crate::ledger::{Detail, Losses, PageLedger};
use crate::marks::geometry::{covering, nearest, open_paths};
use crate::options::OpenOptions;

const LONGEST_STAMP: usize = 255;

/// Adds `page`'s marks from `first` on. One that Wang cannot hold is reported, but a redaction fails the page.
pub(crate) fn append(
    annotations: &mut Annotations<'_>,
    page: &Page,
    first: usize,
    options: &OpenOptions,
    ledger: &mut PageLedger,
) -> Result<()> {
    for (mark, number) in page.marks.iter().zip(1..).skip(first) {
        let mut losses = Losses::new("Wang", number, mark);
        let mut substitutions = Vec::<Diagnostic>::new();
        let added = Writer { mark, page, losses: &mut losses }.builders().and_then(|builders| {
            builders.into_iter().try_for_each(|builder| {
                let builder = match options.code_page {
                    Some(code_page) => builder.code_page(code_page),
                    None => builder,
                };
                let (native, substitution) = builder.build_lossy()?;
                substitutions.extend(substitution);
                annotations.add(native).map(drop)
            })
        });
        match added {
            Ok(()) => {}
            Err(error) if mark.kind == Kind::Redaction => {
                return Err(error.on_page(page.number).on_mark(number));
            }
            Err(error) => losses.drop_mark(error.message()),
        }
        losses.settle(ledger);
        ledger.warn_all(substitutions.into_iter().take(1).map(|found| found.on_mark(number)));
    }
    // A shape may take two marks, and what is written must open again.
    options.limits.check(Limit::Marks, annotations.marks().len() as u64)
}

type Builder = MarkBuilder<'static>;

struct Writer<'a, 'b> {
    mark: &'a Mark,
    page: &'a Page,
    losses: &'a mut Losses<'b>,
}

impl Writer<'_, '_> {
    /// The Wang marks that together stand for this one, lowest first.
    fn builders(&mut self) -> Result<Vec<Builder>> {
        let mark = self.mark;
        let builders = match mark.kind {
            Kind::Redaction => self.redaction(),
            Kind::Image | Kind::Form => vec![self.picture()?],
            kind if kind.draws_text() => self.text(),
            _ => self.shape(),
        };
        if builders.is_empty() {
            return Err(Error::unsupported("it has neither a line nor a fill"));
        }
        if builders.len() > 1 {
            self.losses.approximate(format!("it is drawn with {} marks", builders.len()));
        }
        self.losses.lose_details(&[Detail::Comment, Detail::Dash]);
        self.losses.lose_details(&Detail::DISCUSSION);
        let is_half_shown = matches!(mark.visibility, Visibility::ViewOnly | Visibility::PrintOnly);
        if is_half_shown && mark.kind != Kind::Redaction {
            self.losses.approximate("it shows both on screen and in print");
        }
        let seconds = |time: annokit_common::Timestamp| {
            Some(time.unix_seconds()).filter(|&seconds| u32::try_from(seconds).is_ok())
        };
        let created = mark.created.and_then(seconds);
        let modified = mark.modified.and_then(seconds);
        if [mark.created, mark.modified].into_iter().flatten().any(|time| seconds(time).is_none()) {
            self.losses.lose("a date outside 1970 to 2106");
        }
        let hyperlink = match &mark.link {
            Some(Link::Page(number)) => Some(Hyperlink::to_page(*number)),
            Some(Link::Target(target)) => Some(Hyperlink::new(target)),
            _ => None,
        };
        let with_details = |mut builder: Builder| {
            // A hidden redaction would show what it covers.
            builder = builder
                .visible(mark.visibility != Visibility::Hidden || mark.kind == Kind::Redaction);
            if let Some(created) = created.or(modified) {
                builder = builder.created(created);
            }
            if let Some(modified) = modified {
                builder = builder.modified(modified);
            }
            if let Some(author) = &mark.author {
                builder = builder.author(author);
            }
            if let Some(editor) = &mark.editor {
                builder = builder.editor(editor);
            }
            if let Some(group) = &mark.group {
                builder = builder.group(group);
            }
            if let Some(hyperlink) = &hyperlink {
                builder = builder.hyperlink(hyperlink.clone());
            }
            builder
        };
        Ok(builders.into_iter().map(with_details).collect())
    }

    /// Rectangles only: a viewer that lacks the undocumented polygons would show what is under one.
    fn redaction(&mut self) -> Vec<Builder> {
        let outline = self.mark.outline(self.page.resolution);
        if !self.mark.paths.is_empty() || self.mark.rotation != 0.0 {
            self.losses.approximate("it covers the whole box round its shape");
        }
        self.losses.lose_details(&[Detail::Outline]);
        let color = self.mark.effective_fill().unwrap_or(Color::BLACK);
        let cover = |area| {
            MarkBuilder::filled_rectangle(covering(area)).color(color).block(REDACTION, &[1][..])
        };
        outline.into_iter().filter_map(Rect::around).map(cover).collect()
    }

    fn shape(&mut self) -> Vec<Builder> {
        let mark = self.mark;
        let boxed = mark.paths.is_empty()
            && mark.rotation == 0.0
            && matches!(mark.kind, Kind::Rectangle | Kind::Highlight);
        let bounds = mark.bounds.map(nearest);
        let outline: Vec<_> = mark
            .outline(self.page.resolution)
            .into_iter()
            .filter(|path| !path.is_empty())
            .collect();
        let mut builders = Vec::new();
        if let Some(color) = mark.effective_fill() {
            let fill = |path: &Vec<_>| {
                if boxed {
                    Builder::filled_rectangle(bounds)
                } else {
                    Builder::filled_polygon(&pixels(path))
                }
            };
            builders.extend(outline.iter().map(|path| fill(path).color(color)));
        }
        if let Some(stroke) = mark.stroke {
            let lines = match mark.kind {
                _ if boxed => vec![Builder::hollow_rectangle(bounds)],
                Kind::Polygon => {
                    outline.iter().map(|path| Builder::hollow_polygon(&pixels(path))).collect()
                }
                _ => self.lines(),
            };
            builders.extend(lines.into_iter().map(|line| stroked(line, stroke)));
        }
        let is_polygon_already = mark.kind.needs_path() || mark.kind == Kind::Highlight;
        if !boxed && !is_polygon_already {
            self.losses.approximate("it is drawn with straight lines");
        }
        if mark.transparency > 0.0 {
            self.losses.approximate("it highlights instead of being partly transparent");
        }
        let see_through = mark.multiplies() || mark.transparency > 0.0;
        builders.into_iter().map(|builder| builder.highlighting(see_through)).collect()
    }

    fn lines(&mut self) -> Vec<Builder> {
        let (paths, has_arrows) = open_paths(self.mark, self.page.resolution);
        if has_arrows {
            self.losses.approximate("its arrowhead is an outline in a freehand line");
        }
        let line = |path: &Vec<_>| match pixels(path)[..] {
            [from, to] if self.mark.kind == Kind::Line => Builder::line(from, to),
            ref points => Builder::freehand(points),
        };
        paths.iter().map(line).collect()
    }

    /// The box and the anticlockwise quarter turns that are nearest to the mark's rotation.
    fn squared(&mut self) -> (Rect, u8) {
        let (bounds, turns) = crate::marks::geometry::squared(self.mark, self.page.resolution);
        if self.mark.rotation % 90.0 != 0.0 {
            self.losses.approximate(format!(
                "it is turned by {} degrees, not {}",
                u32::from(turns) * 90,
                self.mark.rotation
            ));
        }
        (bounds.map(nearest), turns)
    }

    fn text(&mut self) -> Vec<Builder> {
        let mark = self.mark;
        let (bounds, turns) = self.squared();
        let style = mark.style.clone().unwrap_or_default();
        let paper = mark.effective_fill().filter(|_| mark.kind != Kind::OcrRegion);
        let kind = match mark.kind {
            Kind::OcrRegion => MarkKind::OcrRegion,
            _ if paper.is_some() => MarkKind::Note,
            Kind::Stamp if mark.text.len() + mark.text.lines().count() <= LONGEST_STAMP => {
                MarkKind::Stamp
            }
            _ => MarkKind::TypedText,
        };
        if mark.collapsed && mark.bounds.width().max(mark.bounds.height()) > COLLAPSED_SIZE {
            self.losses.approximate("it is an open note the size of its icon");
        }
        if mark.kind != Kind::Stamp && (style.alignment != Alignment::Left || style.middle) {
            self.losses.approximate("its text starts at the top left");
        }
        if (style.size - style.size.round()).abs() > 0.1 {
            self.losses.approximate("its font size is rounded to whole points");
        }
        self.losses.lose_details(&[Detail::Transparency]);
        let mut text = Builder::new(kind, bounds);
        if let Some(paper) = paper {
            text = text.color(paper);
        }
        let text = text
            .text(&mark.text)
            .resolution(self.page.resolution)
            .font(style.font, style.size.max(1.0));
        let text = text.text_color(style.color).bold(style.bold).italic(style.italic);
        let text = text.underline(style.underline).strikeout(style.strikeout);
        let text = text.text_orientation(i32::from((style.quarter_turns + turns) % 4) * 900);
        let border = mark.stroke.filter(|_| mark.kind != Kind::OcrRegion);
        [text]
            .into_iter()
            .chain(border.map(|stroke| stroked(Builder::hollow_rectangle(bounds), stroke)))
            .collect()
    }

    fn picture(&mut self) -> Result<Builder> {
        let mark = self.mark;
        let (bounds, turns) = self.squared();
        let picture = mark.picture.clone().unwrap_or_default();
        let builder = match (&picture.bitmap, picture.file) {
            (Some(bitmap), file) if !picture.referenced || file.is_none() => {
                if bitmap.format().bits_per_pixel() > 24 || bitmap.format().bits_per_pixel() == 16 {
                    self.losses.approximate("its picture is opaque, with 8 bits a channel");
                }
                let image = Builder::embedded_image(bounds, bitmap);
                match file {
                    Some(file) => image.file_name(file),
                    None => image,
                }
            }
            (_, Some(file)) if mark.kind == Kind::Form => Builder::form(bounds, file),
            (_, Some(file)) => Builder::image_reference(bounds, file),
            _ => return Err(Error::unsupported("it has no picture")),
        };
        self.losses.lose_details(&[Detail::Frame, Detail::Transparency]);
        let orientation = crate::marks::geometry::turned(picture.orientation, turns);
        let transparent = picture.transparent_white || mark.kind == Kind::Form;
        Ok(builder
            .orientation(orientation)
            .transparent(transparent)
            .resolution(self.page.resolution))
    }
}

fn stroked(builder: Builder, stroke: Stroke) -> Builder {
    builder.color(stroke.color).line_size(stroke.width.round().max(1.0) as u32)
}

fn pixels(path: &[Point<f64>]) -> Vec<Point> {
    path.iter().map(|point| point.map(nearest)).collect()
}
