//! Marks that hide the page. In formats with no redaction of their own, this is how people hid things.

use crate::{Color, Dash, Kind, LineEnd, Mark, Point, Rect, Resolution, Stroke};

/// The width, in points, from which a line can hide writing.
const COVERING_WIDTH: f64 = 6.0;
/// The contrast, as WCAG measures it, below which print cannot be read through a mark.
const READABLE: f64 = 2.0;
/// The contrast below which a mark's own text cannot be told from its background.
const VISIBLE: f64 = 1.2;

impl Mark {
    /// Whether it hides the page and says nothing itself, whatever its kind.
    ///
    /// A cover is a redaction, an opaque shape, a highlight too dark to read through, an opaque line of 6 points or more,
    /// or a filled box with no visible text.
    ///
    /// ```
    /// use annokit_model::{Color, Kind, Mark, Rect, Resolution};
    /// let mut highlight = Mark::new(Kind::Highlight, Rect::new(10.0, 10.0, 200.0, 40.0));
    /// assert!(!highlight.is_cover(Resolution::ASSUMED));
    /// highlight.fill = Some(Color::BLACK);
    /// assert!(highlight.is_cover(Resolution::ASSUMED));
    /// ```
    pub fn is_cover(&self, resolution: Resolution) -> bool {
        self.covering_fill().is_some() || self.covering_line(resolution).is_some()
    }

    /// Whether it hides the page behind something of its own: the text of a note, or a picture.
    pub fn is_opaque_content(&self) -> bool {
        let has_solid_picture = self.kind == Kind::Image
            && self.picture.as_ref().is_some_and(|picture| !picture.transparent_white)
            && self.hides_print(Color::WHITE);
        let has_solid_box = self.is_box_with_content() && self.hiding_fill().is_some();
        (has_solid_picture || has_solid_box) && self.covering_fill().is_none()
    }

    /// The redaction that destroys just what this [cover](Self::is_cover) hides, or `None` if it is no cover.
    pub fn to_redaction(&self, resolution: Resolution) -> Option<Self> {
        if self.kind == Kind::Redaction {
            return Some(self.clone());
        }
        let mut redaction = Self {
            kind: Kind::Redaction,
            style: None,
            picture: None,
            highlighting: false,
            transparency: 0.0,
            ..self.clone()
        };
        if self.text.trim().is_empty() {
            redaction.text.clear();
        }
        if let Some(color) = self.covering_fill() {
            redaction.fill = Some(color);
            if self.kind == Kind::Ellipse {
                // The polygon lies just inside the ellipse, so that is first grown by a pixel.
                redaction.bounds = grown(self.bounds, 1.0);
                redaction.paths = self.with_bounds(redaction.bounds).outline(resolution);
                redaction.rotation = 0.0;
            } else if !matches!(self.kind, Kind::Polygon | Kind::Highlight) {
                redaction.paths.clear();
            }
        } else {
            let line = self.covering_line(resolution)?;
            redaction.fill = Some(line.color);
            self.trace_line(line, resolution, &mut redaction);
        }
        Some(redaction)
    }

    /// Whether black print on white paper is unreadable under this colour, as this mark applies it.
    fn hides_print(&self, color: Color) -> bool {
        let opacity = 1.0 - self.transparency;
        let over = |under: f64| {
            color.to_rgb().map(|level| {
                let level = f64::from(level) / 255.0;
                let painted = if self.multiplies() { level * under } else { level };
                painted * opacity + under * self.transparency
            })
        };
        contrast(over(1.0), over(0.0)) < READABLE
    }

    fn hiding_fill(&self) -> Option<Color> {
        self.effective_fill().filter(|&color| self.hides_print(color))
    }

    fn is_box_with_content(&self) -> bool {
        let is_icon = self.kind == Kind::Note && self.collapsed;
        (self.kind.draws_text() && !is_icon) || self.kind == Kind::Image
    }

    /// The colour in which the mark's whole area is hidden, with nothing to see in it.
    fn covering_fill(&self) -> Option<Color> {
        match self.kind {
            Kind::Redaction => self.effective_fill(),
            Kind::Rectangle | Kind::Ellipse | Kind::Polygon | Kind::Highlight => self.hiding_fill(),
            Kind::Image => self.plain_picture().filter(|&color| self.hides_print(color)),
            _ if self.is_box_with_content() => {
                self.hiding_fill().filter(|&fill| !self.shows_text_on(fill))
            }
            _ => None,
        }
    }

    fn shows_text_on(&self, background: Color) -> bool {
        let levels = |color: Color| color.to_rgb().map(|level| f64::from(level) / 255.0);
        let ink = self.style.as_ref().map_or(Color::BLACK, |style| style.color);
        // Red on green may be of one brightness, and still be read.
        let is_other_hue =
            levels(ink).iter().zip(levels(background)).any(|(a, b)| (a - b).abs() > 0.25);
        let stands_out = is_other_hue || contrast(levels(ink), levels(background)) >= VISIBLE;
        stands_out && self.text.chars().any(|c| !c.is_whitespace() && !c.is_control())
    }

    /// The colour of a picture that is all of one, and solid.
    fn plain_picture(&self) -> Option<Color> {
        let picture = self.picture.as_ref()?;
        let bitmap = picture.bitmap.as_ref()?;
        let first @ [red, green, blue, alpha] = bitmap.rgba(0, 0)?;
        let color = Color::rgb(red, green, blue);
        let shows_through = alpha < u8::MAX || (picture.transparent_white && color == Color::WHITE);
        let is_plain_row = |y| (0..bitmap.width()).all(|x| bitmap.rgba(x, y) == Some(first));
        (!shows_through && (0..bitmap.height()).all(is_plain_row)).then_some(color)
    }

    /// The line of a shape, if it is wide and solid enough to hide writing.
    fn covering_line(&self, resolution: Resolution) -> Option<Stroke> {
        let is_shape =
            self.kind.needs_path() || matches!(self.kind, Kind::Rectangle | Kind::Ellipse);
        let line = self.stroke.filter(|_| is_shape)?;
        let points = line.width * 72.0 / (resolution.x() * resolution.y()).sqrt();
        (points >= COVERING_WIDTH && self.hides_print(line.color)).then_some(line)
    }

    /// Gives `redaction` the shape of this mark's line alone, and leaves what the line encloses.
    fn trace_line(&self, line: Stroke, resolution: Resolution, redaction: &mut Self) {
        redaction.rotation = 0.0;
        if self.kind == Kind::Rectangle {
            // A border lies inside its box, with square corners.
            let outer = self.outline(resolution).concat();
            let inner = self.inset(line.width, resolution).outline(resolution).concat();
            let side =
                |at: usize| vec![outer[at], outer[(at + 1) % 4], inner[(at + 1) % 4], inner[at]];
            redaction.paths = (0..4).map(side).collect();
            redaction.stroke = None;
        } else {
            let mut runs = match self.kind {
                Kind::Ellipse => self.inset(line.width / 2.0, resolution).outline(resolution),
                _ => self.outline(resolution),
            };
            runs.retain(|run| !run.is_empty());
            let is_closed = matches!(self.kind, Kind::Ellipse | Kind::Polygon);
            redaction.paths = runs.iter().map(|run| there_and_back(run, is_closed)).collect();
            if matches!(self.kind, Kind::Line | Kind::Polyline) {
                redaction.paths.extend(runs.iter().flat_map(|run| arrowheads(run, line)));
            }
            let plain = LineEnd::Plain;
            redaction.stroke = Some(Stroke { dash: Dash::Solid, start: plain, end: plain, ..line });
        }
        redaction.bounds =
            Rect::around(redaction.paths.iter().flatten().copied()).unwrap_or(self.bounds);
    }

    /// The bare shape, smaller all round by a length that is measured like a line's width.
    fn inset(&self, length: f64, resolution: Resolution) -> Self {
        let aspect = (resolution.x() / resolution.y()).sqrt();
        let across = (length * aspect).min(self.bounds.width() / 2.0);
        let down = (length / aspect).min(self.bounds.height() / 2.0);
        let Rect { left, top, right, bottom } = self.bounds;
        self.with_bounds(Rect::new(left + across, top + down, right - across, bottom - down))
    }

    fn with_bounds(&self, bounds: Rect<f64>) -> Self {
        Self { rotation: self.rotation, ..Self::new(self.kind, bounds) }
    }
}

fn grown(Rect { left, top, right, bottom }: Rect<f64>, by: f64) -> Rect<f64> {
    Rect::new(left - by, top - by, right + by, bottom + by)
}

/// A polygon of at least three points that follows `run` and returns the same way, so that it encloses nothing.
fn there_and_back(run: &[Point<f64>], is_closed: bool) -> Vec<Point<f64>> {
    let mut polygon = run.to_vec();
    polygon.push(if is_closed { run[0] } else { run[run.len() - 1] });
    polygon.extend(run.iter().rev());
    polygon
}

fn arrowheads(run: &[Point<f64>], line: Stroke) -> Vec<Vec<Point<f64>>> {
    let ([first, second, ..], [.., before_last, last]) = (run, run) else { return Vec::new() };
    let heads = [line.start.triangle(*second, *first), line.end.triangle(*before_last, *last)];
    heads.into_iter().flatten().map(Vec::from).collect()
}

/// From 1 for equal brightness to 21 for black and white. The levels are sRGB, from 0 to 1.
fn contrast(a: [f64; 3], b: [f64; 3]) -> f64 {
    const FLARE: f64 = 0.05;
    let brightness = |levels: [f64; 3]| {
        let [red, green, blue] = levels.map(|level| level.powf(2.2));
        0.2126 * red + 0.7152 * green + 0.0722 * blue + FLARE
    };
    let ratio = brightness(a) / brightness(b);
    ratio.max(1.0 / ratio)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn filled(kind: Kind, color: Color) -> Mark {
        Mark { fill: Some(color), ..Mark::new(kind, Rect::new(0.0, 0.0, 200.0, 50.0)) }
    }

    #[test]
    fn a_highlight_is_a_cover_only_if_print_is_lost_under_it() {
        let is_cover = |rgb: [u8; 3]| {
            filled(Kind::Highlight, Color::rgb(rgb[0], rgb[1], rgb[2]))
                .is_cover(Resolution::ASSUMED)
        };
        assert!([[0, 0, 0], [40, 40, 40], [0, 0, 128]].into_iter().all(is_cover));
        assert!(
            ![[255, 255, 0], [255, 0, 0], [0, 0, 255], [128, 128, 128]].into_iter().any(is_cover)
        );
    }

    #[test]
    fn a_trace_of_transparency_does_not_save_a_shape() {
        let mut shape = filled(Kind::Rectangle, Color::WHITE);
        shape.transparency = 0.05;
        assert!(shape.is_cover(Resolution::ASSUMED));
        shape.transparency = 0.5;
        assert!(!shape.is_cover(Resolution::ASSUMED));
    }

    #[test]
    fn a_line_is_measured_in_points() {
        let mut line =
            Mark::along(Kind::Ink, vec![vec![Point::new(0.0, 0.0), Point::new(9.0, 9.0)]]);
        line.stroke = Some(Stroke::new(Color::BLACK, 17.0));
        assert!(line.is_cover(Resolution::new(200.0, 200.0).unwrap()));
        assert!(!line.is_cover(Resolution::new(300.0, 300.0).unwrap()));
    }

    #[test]
    fn a_box_is_a_cover_or_has_content_but_never_both() {
        let mut note = filled(Kind::Note, Color::BLACK);
        note.text = "black on black".into();
        assert!(note.is_cover(Resolution::ASSUMED) && !note.is_opaque_content());
        note.fill = None;
        assert!(!note.is_cover(Resolution::ASSUMED) && note.is_opaque_content());
        note.collapsed = true;
        assert!(!note.is_cover(Resolution::ASSUMED) && !note.is_opaque_content());
    }
}
