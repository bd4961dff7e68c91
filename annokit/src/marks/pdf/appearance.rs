//! Reads back what our own appearances draw, which is always the fill, then the picture or text, and then the line.

use std::sync::Arc;

use annokit_common::{Bitmap, Color, Limits, Orientation, Point, Rect, Resolution, Result};
use annokit_model::{Alignment, Dash, Kind, Mark, Picture, Stroke, TextStyle};
use annokit_pdf::{Annotation, Dict, Operation};

use super::standard::color_of;
use crate::marks::pictures::PictureBudget;

/// The pixels of the picture in one of our appearances.
pub(super) fn bitmap(
    annotation: Annotation<'_>,
    transparent_white: bool,
    pictures: &mut PictureBudget,
) -> Result<Option<Arc<Bitmap>>> {
    // A viewer that saves the annotation may wrap its appearance in further forms.
    let forms = std::iter::successors(annotation.appearance(), |form| first_object(*form));
    let Some(image) = forms.take(4).find(|object| object.name("Subtype") == Some("Image")) else {
        return Ok(None);
    };
    let drawable = annotation.drawable_image(image)?;
    let own_size = Resolution::new(72.0, 72.0).unwrap_or(Resolution::ASSUMED);
    let drawn =
        if transparent_white { drawable.draw(own_size)? } else { drawable.draw_alone(own_size)? };
    pictures.count(&drawn.bitmap)?;
    Ok(Some(Arc::new(drawn.bitmap)))
}

fn first_object(form: Dict<'_>) -> Option<Dict<'_>> {
    let objects = form.dict("Resources")?.dict("XObject")?;
    objects.dict(objects.keys().next()?)
}

/// Whether one of our appearances draws nothing.
pub(super) fn is_blank(form: Dict<'_>) -> bool {
    form.filters().is_empty()
        && form.coded_data().is_some_and(|data| data.trim_ascii_end().ends_with(b"cm"))
}

/// What an appearance draws, in points from the top left of the page that it was drawn for.
#[derive(Default)]
pub(super) struct Drawing<'a> {
    fills: Vec<(Vec<Point<f64>>, Color)>,
    /// The last line.
    line: Option<(Vec<Point<f64>>, Stroke)>,
    /// The style of the first run of text, and its matrix.
    text: Option<(TextStyle, [f64; 6])>,
    pub(super) image: Option<(Dict<'a>, [f64; 6])>,
    has_curves: bool,
    /// The form's box, in the same points.
    pub(super) area: Rect<f64>,
}

impl<'a> Drawing<'a> {
    /// `None` if the appearance is not as we draw them.
    pub(super) fn of(annotation: Annotation<'a>, limits: &Limits) -> Result<Option<Self>> {
        let Some(mut form) = annotation.appearance() else { return Ok(None) };
        let mut operations = Operation::all_in(&form.data(limits)?)?;
        let first = operations.first().filter(|first| first.operator == "cm");
        let (Some(&[scale, 0.0, 0.0, _, 0.0, height]), Some(area)) =
            (first.map(|first| &first.numbers[..]), form.rect("BBox"))
        else {
            return Ok(None);
        };
        let area = Rect::new(area.left, height - area.bottom, area.right, height - area.top);
        let mut drawing = Self { area: area.map(|edge| edge / scale), ..Self::default() };
        // What blends with the page as one is in a form of its own.
        if let Some(group) = first_object(form).filter(|object| object.has("Group")) {
            form = group;
            operations = Operation::all_in(&form.data(limits)?)?;
        }
        drawing.run(&operations, form.dict("Resources"));
        Ok(Some(drawing))
    }

    fn run(&mut self, operations: &[Operation], resources: Option<Dict<'a>>) {
        let mut path = Vec::new();
        let mut fill = Color::BLACK;
        let mut pen = Stroke::default();
        let mut style = TextStyle::default();
        let mut matrix = [0.0; 6];
        for Operation { operator, numbers, name, .. } in operations {
            let resource = |category| resources?.dict(category)?.dict(name.as_deref()?);
            match (operator.as_str(), &numbers[..]) {
                ("m" | "l" | "c", &[.., x, y]) => {
                    self.has_curves |= operator == "c";
                    path.push(Point::new(x, y));
                }
                ("rg", levels) => fill = color_of(levels).unwrap_or(fill),
                ("RG", levels) => pen.color = color_of(levels).unwrap_or(pen.color),
                ("w", &[width]) => pen.width = width,
                ("d", [lengths @ .., _]) => pen.dash = dash(lengths, pen.width),
                ("f", _) if self.text.is_none() => {
                    self.fills.push((std::mem::take(&mut path), fill))
                }
                // After the text, a fill is a line under or through it.
                ("f", _) => self.note_decoration(&std::mem::take(&mut path)),
                ("S", _) => self.line = Some((std::mem::take(&mut path), pen)),
                // A face with no bold of its own is stroked as well as filled.
                ("Tr", &[mode]) => style.bold = mode == 2.0,
                ("Tf", &[size]) => {
                    style.size = size;
                    style.color = fill;
                    name_font(&mut style, resource("Font").and_then(|font| font.name("BaseFont")));
                }
                ("Tm", &[a, b, c, d, e, f]) if self.text.is_none() => {
                    style.italic |= (a * c + b * d).abs() > 0.1;
                    self.text = Some((style.clone(), [a, b, c, d, e, f]));
                }
                ("cm", &[a, b, c, d, e, f]) => matrix = [a, b, c, d, e, f],
                ("Do", _) => self.image = resource("XObject").map(|image| (image, matrix)),
                _ => {}
            }
        }
    }

    fn note_decoration(&mut self, corners: &[Point<f64>]) {
        let (Some((style, [a, b, _, _, e, f])), Some(corner)) = (&mut self.text, corners.first())
        else {
            return;
        };
        let below_baseline = (corner.y - *f) * *a - (corner.x - *e) * *b;
        // Later lines have theirs too, further down.
        if below_baseline.abs() < style.size / 2.0 {
            style.underline |= below_baseline > 0.0;
            style.strikeout |= below_baseline < 0.0;
        }
    }

    /// The mark that would be drawn so, in the drawing's own points.
    pub(super) fn mark(&self, kind: Kind) -> Mark {
        let mut mark = Mark::new(kind, self.area);
        mark.fill = self.fills.first().map(|&(_, color)| color);
        mark.stroke = self.line.as_ref().map(|&(_, pen)| pen);
        if kind.needs_path() || matches!(kind, Kind::Highlight | Kind::Redaction) {
            mark.paths = self.fills.iter().map(|(path, _)| path.clone()).collect();
            if mark.paths.is_empty() {
                mark.paths.extend(self.line.iter().map(|(path, _)| path.clone()));
            }
            mark.bounds = Rect::around(mark.paths.concat()).unwrap_or(self.area);
            return mark;
        }
        let filled = self.fills.first().map(|(corners, _)| (corners, 0.0));
        let framed = self.line.as_ref().map(|(corners, pen)| (corners, pen.width));
        let frame = filled
            .or(framed)
            .and_then(|(corners, line)| turned_box(corners, line, self.has_curves));
        if let Some(frame) = frame {
            (mark.bounds, mark.rotation) = frame;
        }
        if let Some((style, matrix)) = &self.text {
            mark.style = Some(style.clone());
            place_text(&mut mark, *matrix, frame.is_some());
        }
        if let Some((image, matrix)) = self.image {
            place_picture(&mut mark, image, matrix);
        }
        mark
    }
}

/// Degrees anticlockwise, where y runs down.
fn direction(x: f64, y: f64) -> f64 {
    ((-y).atan2(x).to_degrees() * 100.0).round().rem_euclid(36_000.0) / 100.0
}

fn centered(center: Point<f64>, width: f64, height: f64) -> Rect<f64> {
    Rect::new(
        center.x - width / 2.0,
        center.y - height / 2.0,
        center.x + width / 2.0,
        center.y + height / 2.0,
    )
}

/// The box and turn of a frame or ellipse. A line of this width lies just inside it.
fn turned_box(points: &[Point<f64>], line: f64, is_ellipse: bool) -> Option<(Rect<f64>, f64)> {
    let &[a, b, c, d, ..] = points else { return None };
    let center = Point::new(a.x.midpoint(c.x), a.y.midpoint(c.y));
    // An ellipse is drawn from the right end of its axis, and a frame from its top left corner.
    let (across, down) = if is_ellipse { ([c, a], [d, b]) } else { ([a, b], [b, c]) };
    let length = |[from, to]: [Point<f64>; 2]| (to.x - from.x).hypot(to.y - from.y) + line;
    let turn = direction(across[1].x - across[0].x, across[1].y - across[0].y);
    (is_ellipse || points.len() == 4)
        .then(|| (centered(center, length(across), length(down)), turn))
}

fn place_text(mark: &mut Mark, [a, b, _, _, x, y]: [f64; 6], has_frame: bool) {
    let degrees = direction(a, b);
    let (sin, cos) = degrees.to_radians().sin_cos();
    if !has_frame && degrees % 90.0 != 0.0 {
        // The annotation's box is the one round the turned mark. At 45 degrees that says nothing of the mark's shape.
        let area = mark.bounds;
        let evenness = cos * cos - sin * sin;
        let side = |own: f64, other: f64| (own * cos.abs() - other * sin.abs()) / evenness;
        let height = match &mark.style {
            Some(style) if evenness.abs() < 0.05 => style.size * 1.2,
            _ => side(area.height(), area.width()),
        };
        let width = (area.width() - height * sin.abs()) / cos.abs();
        mark.bounds = centered(area.center(), width, height);
        mark.rotation = degrees;
    }
    let line = mark.stroke.map_or(0.0, |stroke| stroke.width);
    let Some(style) = &mut mark.style else { return };
    style.quarter_turns = ((degrees - mark.rotation) / 90.0).round().rem_euclid(4.0) as u8;
    // Where the first line begins, from the corner at which text would begin if it were neither centred nor lowered.
    let center = mark.bounds.center();
    let is_sideways = style.quarter_turns % 2 == 1;
    let sides = [mark.bounds.width(), mark.bounds.height()];
    let along = (x - center.x) * cos - (y - center.y) * sin + sides[usize::from(is_sideways)] / 2.0;
    let below =
        (x - center.x) * sin + (y - center.y) * cos + sides[usize::from(!is_sideways)] / 2.0;
    const PADDING: f64 = 2.5;
    if along > line + PADDING {
        style.alignment = Alignment::Center;
    }
    style.middle = below > line + PADDING + style.size;
}

fn place_picture(mark: &mut Mark, image: Dict<'_>, [a, b, c, d, e, f]: [f64; 6]) {
    let mut picture = Picture::default();
    picture.transparent_white = image.flag("ImageMask");
    // The matrix is of a square whose y runs up, so a picture that is not mirrored has a negative determinant.
    let is_mirrored = a * d - b * c > 0.0;
    let mut degrees = direction(a, b);
    if is_mirrored {
        picture.orientation = Orientation::Mirror;
        degrees = direction(-a, -b);
    }
    let center = Point::new(e + (a + c) / 2.0, f + (b + d) / 2.0);
    mark.bounds = centered(center, a.hypot(b), c.hypot(d));
    mark.rotation = degrees;
    if degrees % 90.0 == 0.0 {
        let turns = (degrees / 90.0) as u8;
        picture.orientation = crate::marks::geometry::turned(picture.orientation, turns);
        mark.bounds = centered(center, (a + c).abs(), (b + d).abs());
        mark.rotation = 0.0;
    }
    mark.picture = Some(picture);
}

fn dash(lengths: &[f64], width: f64) -> Dash {
    let is_pattern = |dash: &Dash| {
        let is_length =
            |(widths, length): (&f64, &f64)| (widths * width - length).abs() < width / 2.0;
        dash.pattern().len() == lengths.len() && dash.pattern().iter().zip(lengths).all(is_length)
    };
    [Dash::Dashed, Dash::Dotted, Dash::DashDot, Dash::DashDotDot]
        .into_iter()
        .find(is_pattern)
        .unwrap_or_default()
}

/// The font that was asked for is not recorded. Where a stand-in drew the text, the usual font of its kind is named.
fn name_font(style: &mut TextStyle, embedded: Option<&str>) {
    let Some((_, name)) = embedded.and_then(|name| name.split_once('+')) else { return };
    let family = name.split('-').next().unwrap_or(name);
    let family =
        family.strip_suffix("Condensed").filter(|_| name.starts_with("DejaVu")).unwrap_or(family);
    style.bold |= name.contains("Bold");
    style.italic = name.contains("Italic") || name.contains("Oblique");
    style.font = match family {
        "DejaVuSansMono" | "LiberationMono" | "CourierNewPSMT" | "CourierNewPS" => "Courier New",
        "DejaVuSerif" | "LiberationSerif" | "TimesNewRomanPSMT" | "TimesNewRomanPS" => {
            "Times New Roman"
        }
        "DejaVuSans" | "LiberationSans" | "ArialMT" => "Arial",
        other => other,
    }
    .into();
}
