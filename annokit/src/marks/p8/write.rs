use annokit_common::{Color, Error, Point, Rect, Resolution, Result, Timestamp};
use annokit_model::{Alignment, Kind, LineEnd, Mark, Page, Stroke, Visibility};
use p8_anno::{
    Annotation, AnnotationBuilder as Builder, ArrowheadSize, BackMode, Bounds, Font, Inches,
    PageNumber, Pixels, ViewOption,
};

use super::{LINE_STYLES, arrowhead_length, stamp};
use crate::ledger::{Detail, Losses, PageLedger};
use crate::marks::geometry::{covering, open_paths, quarter_turned};
use crate::marks::turning::Size;

/// What sets a new annotation apart from all others.
pub(crate) struct Identity<'a> {
    pub(crate) page: PageNumber,
    pub(crate) seed: &'a [u8],
    /// How many are on the page already.
    pub(crate) count: u32,
}

/// The annotations that together stand for `mark`. One that P8 cannot hold is reported, but a redaction fails the page.
pub(crate) fn annotations_for(
    mark: &Mark,
    number: u32,
    page: &Page,
    identity: Identity<'_>,
    ledger: &mut PageLedger,
) -> Result<Vec<Annotation>> {
    let mut losses = Losses::new("P8", number, mark);
    let built =
        Writer { mark, resolution: page.resolution, losses: &mut losses }.annotations(identity);
    match &built {
        Ok(annotations) => {
            let changes = annotations.iter().flat_map(Annotation::warnings);
            ledger.warn_all(changes.map(|change| change.clone().on_mark(number)));
        }
        Err(error) if mark.kind == Kind::Redaction => {
            return Err(error.clone().on_page(page.number).on_mark(number));
        }
        Err(error) => losses.drop_mark(error.message()),
    }
    losses.settle(ledger);
    Ok(built.unwrap_or_default())
}

struct Writer<'a, 'b> {
    mark: &'a Mark,
    resolution: Resolution,
    losses: &'a mut Losses<'b>,
}

impl Writer<'_, '_> {
    fn annotations(&mut self, identity: Identity<'_>) -> Result<Vec<Annotation>> {
        let mark = self.mark;
        let builders = match mark.kind {
            Kind::Image | Kind::Form => vec![self.picture()?],
            kind if kind.draws_text() => vec![self.text()],
            Kind::Line | Kind::Ink | Kind::Polyline | Kind::Point => self.lines(),
            _ => self.areas(),
        };
        if builders.is_empty() {
            return Err(Error::unsupported("it has neither a line nor a fill"));
        }
        if builders.len() > 1 {
            self.losses.approximate(format!("it is drawn with {} annotations", builders.len()));
        }
        self.losses.lose_details(&[Detail::Editor, Detail::Group, Detail::Link]);
        self.losses.lose_details(&Detail::DISCUSSION);
        let guid = mark.id.as_ref().and_then(|id| id.parse().ok()).filter(|_| builders.len() == 1);
        let build = |(builder, number): (Builder, u32)| {
            // P8 requires dates. The clock's would make the same input give different files.
            let created = mark.created.or(mark.modified).unwrap_or(Timestamp::UNIX_EPOCH);
            let mut builder = builder
                .page(identity.page)
                .number(number)
                .ordinal(number as i32)
                .id_seed(identity.seed);
            builder = builder.created(created).modified(mark.modified.unwrap_or(created));
            if let Some(author) = &mark.author {
                builder = builder.creator(author);
            }
            if let Some(guid) = guid {
                builder = builder.id(guid);
            }
            // An image stamp's text is the name of its picture.
            if !matches!(mark.kind, Kind::Image | Kind::Form) {
                builder = builder.text(&mark.text);
            }
            self.finish(builder.build()?)
        };
        builders.into_iter().zip(identity.count + 1..).map(build).collect()
    }

    /// Sets what the viewer's own annotations never have, and the builder therefore does not offer.
    fn finish(&mut self, mut annotation: Annotation) -> Result<Annotation> {
        annotation.view_option = match self.mark.visibility {
            _ if self.mark.kind == Kind::Redaction => ViewOption::Both,
            Visibility::ViewOnly => ViewOption::ViewOnly,
            Visibility::PrintOnly => ViewOption::PrintOnly,
            Visibility::Hidden => {
                self.losses.approximate("it is set to show nowhere, which a P8 viewer may ignore");
                ViewOption::Other(0)
            }
            _ => ViewOption::Both,
        };
        let is_only_a_line = self.mark.kind.needs_path() && self.mark.effective_fill().is_none();
        if self.see_through() && is_only_a_line {
            self.losses.approximate("a P8 viewer may draw its line opaque");
            annotation.set_attribute("F_LINE_BACKMODE", Some("1"))?;
        }
        Ok(annotation)
    }

    fn see_through(&self) -> bool {
        self.mark.multiplies()
            || (self.mark.transparency > 0.0 && self.mark.kind != Kind::Redaction)
    }

    fn inches(&self, point: Point<f64>) -> Point<Inches> {
        Point::new(Inches(point.x / self.resolution.x()), Inches(point.y / self.resolution.y()))
    }

    fn bounds(&self, rect: Rect<f64>) -> Bounds<Inches> {
        Bounds::from_pixels(rect, self.resolution)
    }

    fn lines(&mut self) -> Vec<Builder> {
        let mark = self.mark;
        let Some(stroke) = mark.stroke else { return Vec::new() };
        if let (Kind::Line, [path]) = (mark.kind, &mark.outline(self.resolution)[..])
            && let [start, end] = path[..]
            && let Some(line) = self.straight(self.inches(start), self.inches(end), stroke)
        {
            return vec![stroked(line, stroke)];
        }
        let (paths, has_arrows) = open_paths(mark, self.resolution);
        if has_arrows || mark.kind == Kind::Point {
            self.losses.approximate("it is traced with straight lines");
        }
        let line = |path: Vec<Point<f64>>| match mark.kind {
            Kind::Ink => Builder::pen(path.into_iter().map(|point| self.inches(point))),
            _ => Builder::open_polygon(pixels(&path)),
        };
        // A dot is a line from a point to itself.
        let at_least_two =
            |path: Vec<Point<f64>>| if path.len() == 1 { path.repeat(2) } else { path };
        paths.into_iter().map(at_least_two).map(|path| stroked(line(path), stroke)).collect()
    }

    /// A line, or an arrow with the nearest size of head. P8 has nothing with two heads.
    fn straight(
        &self,
        start: Point<Inches>,
        end: Point<Inches>,
        stroke: Stroke,
    ) -> Option<Builder> {
        let arrow = |tail, tip, length: f64| {
            let error =
                |size| (arrowhead_length(size, stroke.width, self.resolution) - length).abs();
            let sizes = [ArrowheadSize::Small, ArrowheadSize::Medium, ArrowheadSize::Large];
            let nearest = sizes.into_iter().min_by(|&a, &b| error(a).total_cmp(&error(b)))?;
            Some(Builder::arrow(tail, tip).arrowhead(nearest))
        };
        match (stroke.start, stroke.end) {
            (LineEnd::Arrow(_), LineEnd::Arrow(_)) => None,
            (LineEnd::Arrow(length), _) => arrow(end, start, length),
            (_, LineEnd::Arrow(length)) => arrow(start, end, length),
            _ => Some(Builder::line(start, end)),
        }
    }

    fn areas(&mut self) -> Vec<Builder> {
        let mark = self.mark;
        let fill = self.mark.effective_fill();
        let shapes: Vec<_> = if mark.rotation == 0.0 && mark.paths.is_empty() {
            vec![match mark.kind {
                Kind::Redaction => {
                    Builder::redaction(self.bounds(covering(mark.bounds).map(f64::from)))
                }
                Kind::Highlight => Builder::highlight(self.bounds(mark.bounds)),
                Kind::Ellipse => Builder::oval(self.bounds(mark.bounds)),
                _ => Builder::rectangle(self.bounds(mark.bounds)),
            }]
        } else {
            let polygon = |path: &Vec<Point<f64>>| match mark.kind {
                Kind::Redaction => {
                    Builder::redaction_polygon_ext(path.iter().map(|&point| self.inches(point)))
                }
                Kind::Highlight => Builder::highlight_polygon(pixels(path)),
                _ => Builder::polygon(pixels(path)),
            };
            mark.outline(self.resolution).iter().map(polygon).collect()
        };
        if mark.transparency > 0.0 && mark.kind != Kind::Redaction {
            self.losses.approximate("it highlights instead of being partly transparent");
        }
        let back_mode = if self.see_through() { BackMode::Transparent } else { BackMode::Opaque };
        let paint = |shape: Builder| {
            if matches!(mark.kind, Kind::Highlight | Kind::Redaction) {
                let shape = shape.color(fill.unwrap_or(Color::BLACK));
                return Some(match mark.stroke {
                    Some(outline) => stroked(shape, outline),
                    None => shape,
                });
            }
            // Every P8 shape has a line, so one that is only filled gets a line of no width.
            let stroke = mark.stroke.or(fill.map(|color| Stroke::new(color, 0.0)))?;
            Some(filled(stroked(shape, stroke), fill).back_mode(back_mode))
        };
        shapes.into_iter().filter_map(paint).collect()
    }

    /// An open note becomes solid text, which keeps its look. Only a stamp can turn.
    fn text(&mut self) -> Builder {
        let mark = self.mark;
        self.losses.lose_details(&[Detail::Transparency]);
        if mark.kind == Kind::Note && mark.collapsed {
            let note = Builder::sticky_note(self.bounds(mark.bounds), "");
            return match mark.effective_fill() {
                Some(paper) => note.color(paper),
                None => note,
            };
        }
        let style = mark.style.clone().unwrap_or_default();
        let degrees = (mark.rotation + f64::from(style.quarter_turns) * 90.0).rem_euclid(360.0);
        let upright = if style.quarter_turns % 2 == 1 {
            quarter_turned(mark.bounds, self.resolution)
        } else {
            mark.bounds
        };
        let is_stamp = mark.kind == Kind::Stamp || degrees != 0.0;
        match mark.kind {
            Kind::Stamp => {}
            _ if is_stamp => self
                .losses
                .approximate("it is a stamp, so that it can turn, and its lines do not wrap"),
            Kind::OcrRegion => self.losses.approximate("it is framed text"),
            _ if style.alignment != Alignment::Left || style.middle => {
                self.losses.approximate("its text starts at the top left")
            }
            _ => {}
        }
        let mut font = Font::new(style.font, style.size);
        font.bold = style.bold;
        font.italic = style.italic;
        font.underline = style.underline;
        font.strikethrough = style.strikeout;
        let text = if is_stamp {
            self.stamp(upright, degrees.round(), style.size)
        } else {
            Builder::text_box(self.bounds(upright), "")
        };
        let text = filled(text.font(font).color(style.color), mark.effective_fill());
        match mark.effective_stroke() {
            Some(border) => stroked(text, border),
            None => text,
        }
    }

    fn stamp(&mut self, upright: Rect<f64>, degrees: f64, font_size: f64) -> Builder {
        let stored = stamp::stored_box(upright, degrees, self.resolution);
        let content = Size::of_stamp(&self.mark.text, font_size);
        let read_back = stamp::own_box(stored, degrees, content, self.resolution);
        if (read_back.height() - upright.height()).abs() > 0.1 * upright.height() {
            self.losses.approximate(
                "only the box round the turned stamp is kept, so its frame changes shape",
            );
        }
        Builder::stamp(self.bounds(stored), "").rotation(degrees)
    }

    /// An image stamp only names its picture, so the pixels of an embedded one go in its custom bytes.
    fn picture(&mut self) -> Result<Builder> {
        let picture = self.mark.picture.clone().unwrap_or_default();
        let name = picture.file.unwrap_or("picture.png".into());
        let stamp =
            Builder::image_stamp(self.bounds(self.mark.bounds), name).rotation(self.mark.rotation);
        self.losses.lose_details(&[Detail::Comment, Detail::Frame, Detail::Transparency]);
        if picture.transparent_white {
            self.losses.approximate("its white is opaque");
        }
        let Some(bitmap) = picture.bitmap.filter(|_| !picture.referenced) else {
            if picture.orientation != annokit_common::Orientation::Upright {
                self.losses.lose("its orientation");
            }
            return Ok(stamp);
        };
        self.losses
            .approximate("its pixels are in F_CUSTOM_BYTES, where a P8 viewer does not look");
        Ok(stamp.custom_bytes((*bitmap).clone().oriented(picture.orientation).to_png(None)?))
    }
}

fn stroked(builder: Builder, stroke: Stroke) -> Builder {
    let builder = builder.line_color(stroke.color).line_width(Pixels(stroke.width));
    match LINE_STYLES.iter().find(|(_, dash)| *dash == stroke.dash) {
        Some(&(style, _)) => builder.line_style(style),
        None => builder,
    }
}

fn filled(builder: Builder, fill: Option<Color>) -> Builder {
    match fill {
        Some(color) => builder.fill(color),
        None => builder,
    }
}

fn pixels(path: &[Point<f64>]) -> impl Iterator<Item = Point<Pixels>> {
    path.iter().map(|point| point.map(Pixels))
}
