//! What each of XFDF's elements looks like, as a kind of mark with its paths and paint.

use annokit_common::{Color, Error, Point, Result};
use annokit_model::{Kind, LineEnd, Mark, Stroke};

use super::read::{Reader, required};
use super::values;

type Path = Vec<Point<f64>>;

impl Reader<'_> {
    pub(super) fn shape(&mut self, mark: &mut Mark) -> Result<()> {
        let color = self.optional("color", str::parse::<Color>);
        let interior = self.optional("interior-color", str::parse::<Color>);
        let element = self.element;
        let name = &*element.name;
        mark.kind = kind_of(name)?;
        match name {
            "square" | "circle" => self.paint_area(mark, color, interior)?,
            "polygon" => {
                mark.paths = vec![self.vertices()?];
                self.paint_area(mark, color, interior)?;
            }
            "line" => {
                mark.paths = vec![vec![self.line_end("start")?, self.line_end("end")?]];
                mark.stroke = Some(self.stroke(color)?);
            }
            "polyline" => {
                mark.paths = vec![self.vertices()?];
                mark.stroke = Some(self.stroke(color)?);
            }
            "ink" => {
                mark.paths = self.gestures()?;
                mark.stroke = Some(self.stroke(color)?);
                // XFDF's own polygon has only one path, so we write one of several as ink.
                if element.parsed("annokit:kind", values::named)? == Some(Kind::Polygon) {
                    self.paint_area(mark, color, interior)?;
                }
            }
            "highlight" => {
                mark.paths = self.areas()?;
                mark.fill = color;
            }
            "redact" => {
                mark.paths = self.areas()?;
                mark.fill = interior;
            }
            "underline" | "strikeout" | "squiggly" => {
                mark.paths = self.rules(if name == "strikeout" { 0.5 } else { 0.05 })?;
                mark.stroke = Some(self.stroke(color)?);
                self.losses.push(format!("{name} is read as a straight ink line"));
            }
            "freetext" => self.free_text(mark, color.or(interior))?,
            "stamp" if mark.picture.is_some() => self.picture_stamp(mark),
            "stamp" => self.named_stamp(mark, color)?,
            // A link without a colour has no border.
            "link" => mark.stroke = self.border(color)?.filter(|_| color.is_some()),
            _ => {
                mark.collapsed = true;
                mark.fill = color;
                if name != "text" {
                    self.losses
                        .push(format!("{name} is read as a note, without any attached data"));
                }
            }
        }
        Ok(())
    }

    fn paint_area(&self, mark: &mut Mark, line: Option<Color>, fill: Option<Color>) -> Result<()> {
        let is_only_filled = line.is_none() && fill.is_some();
        mark.stroke = if is_only_filled { None } else { self.border(line)? };
        mark.fill = fill;
        Ok(())
    }

    /// A line round something, which a width of 0 turns off.
    pub(super) fn border(&self, color: Option<Color>) -> Result<Option<Stroke>> {
        Ok(Some(self.stroke(color)?).filter(|line| line.width > 0.0))
    }

    fn stroke(&self, color: Option<Color>) -> Result<Stroke> {
        let element = self.element;
        let width = element.parsed("width", values::number)?.unwrap_or(1.0);
        let mut stroke = Stroke::new(color.unwrap_or(Color::BLACK), width);
        if element.has_value("style", "dash") {
            let lengths = element.parsed("dashes", values::numbers)?.unwrap_or_default();
            stroke.dash = values::dash(&lengths, width);
        }
        let usual_length = width.max(1.0) * 6.0;
        let length =
            element.parsed("annokit:arrow-length", values::number)?.unwrap_or(usual_length);
        let end = |name| match element.attribute(name) {
            Some(ending) if values::is_arrow(ending) => LineEnd::Arrow(length),
            _ => LineEnd::Plain,
        };
        stroke.start = end("head");
        stroke.end = end("tail");
        Ok(stroke)
    }

    fn line_end(&self, name: &str) -> Result<Point<f64>> {
        let [point] = required(self.element.parsed(name, values::fixed_points)?, "start and end")?;
        Ok(point)
    }

    fn vertices(&self) -> Result<Path> {
        values::points(&required(self.element.child("vertices"), "a vertices element")?.text())
    }

    fn gestures(&self) -> Result<Vec<Path>> {
        let list = required(self.element.child("inklist"), "an inklist element")?;
        list.children().map(|gesture| values::points(&gesture.text())).collect()
    }

    /// A line along each marked run of text, at this share of its height.
    fn rules(&self, height: f64) -> Result<Vec<Path>> {
        let between = |low: Point<f64>, high: Point<f64>| {
            Point::new(low.x + (high.x - low.x) * height, low.y + (high.y - low.y) * height)
        };
        let quads = required(self.element.parsed("coords", read_quads)?, "a coords attribute")?;
        Ok(quads.iter().map(|&[a, b, c, d]| vec![between(c, a), between(d, b)]).collect())
    }

    /// The polygons of a highlight or redaction; none if it is one upright box that fills its `rect`.
    fn areas(&self) -> Result<Vec<Path>> {
        if let Some(paths) = self.element.attribute("annokit:paths") {
            return paths.split('|').map(values::points).collect();
        }
        let quads = self.element.parsed("coords", read_quads)?.unwrap_or_default();
        let corners = self.bounds()?.corners();
        if matches!(&quads[..], [only] if corners.iter().all(|corner| only.contains(corner))) {
            return Ok(Vec::new());
        }
        Ok(quads.into_iter().map(in_ring_order).collect())
    }
}

fn kind_of(element: &str) -> Result<Kind> {
    Ok(match element {
        "square" | "link" => Kind::Rectangle,
        "circle" => Kind::Ellipse,
        "polygon" => Kind::Polygon,
        "line" => Kind::Line,
        "polyline" => Kind::Polyline,
        "ink" | "underline" | "strikeout" | "squiggly" => Kind::Ink,
        "highlight" => Kind::Highlight,
        "redact" => Kind::Redaction,
        "freetext" => Kind::Text,
        "stamp" => Kind::Stamp,
        "text" | "caret" | "fileattachment" | "sound" => Kind::Note,
        _ => return Err(Error::unsupported("no mark is known by this name")),
    })
}

fn read_quads(text: &str) -> Result<Vec<[Point<f64>; 4]>> {
    match values::points(text)?.as_chunks() {
        (quads, []) => Ok(quads.to_vec()),
        _ => Err(Error::malformed("expected eight numbers for each area")),
    }
}

/// Acrobat lists a quad's corners in a Z and the standard lists them in a ring. Either must cover the whole area.
fn in_ring_order(mut quad: [Point<f64>; 4]) -> Path {
    let center_x: f64 = quad.iter().map(|corner| corner.x / 4.0).sum();
    let center_y: f64 = quad.iter().map(|corner| corner.y / 4.0).sum();
    let angle = |corner: &Point<f64>| (corner.y - center_y).atan2(corner.x - center_x);
    quad.sort_by(|a, b| angle(b).total_cmp(&angle(a)));
    quad.to_vec()
}
