//! Where a mark must lie, worked out from the model alone. All is in the page's pixels.

use annokit_common::{Point, Rect, Resolution};
use annokit_model::{Kind, LineEnd, Mark, Page, TextStyle};

use crate::marks::geometry::mean_dpi;

/// Bounds on the box round what a mark draws.
#[derive(Clone, Copy, Debug)]
pub(super) struct Footprint {
    /// What it takes up at least, if that can be told.
    pub(super) least: Option<Rect<f64>>,
    /// What it takes up at most. This may reach beyond the page.
    pub(super) most: Rect<f64>,
}

impl Footprint {
    pub(super) fn of(mark: &Mark, page: &Page) -> Self {
        if mark.kind == Kind::Note && mark.collapsed {
            return Self::of_icon(mark, page);
        }
        let shape = outline_box(mark, page.resolution);
        let mut most = grown_on_paper(shape, overhang(mark, page.resolution), page.resolution);
        if mark.kind == Kind::Ellipse {
            // A turned ellipse is given the room of its turned box.
            let mut frame = Mark::new(Kind::Rectangle, mark.bounds);
            frame.rotation = mark.rotation;
            most = outline_box(&frame, page.resolution);
        }
        if mark.kind.draws_text() {
            // A slanted letter, a hook or an accent may stand a little outside its box.
            let em = mark.style.as_ref().map_or(TextStyle::default().size, |style| style.size);
            let quarter_em = em / 4.0 / 72.0 * mean_dpi(page.resolution);
            most = grown_on_paper(most, quarter_em, page.resolution);
            // Text without a width or a height takes as much as it needs.
            let lacks_width = mark.bounds.width() < 1.5;
            let lacks_height = mark.bounds.height() < 1.5;
            if (lacks_width || lacks_height) && mark.rotation != 0.0 {
                most = whole(page);
            }
            if lacks_width {
                most.right = most.right.max(page.width.into());
            }
            if lacks_height {
                most.bottom = most.bottom.max(page.height.into());
            }
        }
        // The part of a slanted shape that is on the page may be far from the corners of its box.
        let is_plain_box = mark.paths.is_empty() && mark.rotation == 0.0;
        let is_certain = is_plain_box || contains(whole(page), shape);
        Self { least: overlap(shape, whole(page)).filter(|_| is_certain), most }
    }

    /// An icon of up to half an inch stands at the note's corner, or as near as the page allows.
    fn of_icon(mark: &Mark, page: &Page) -> Self {
        let across = page.resolution.x() / 2.0;
        let down = page.resolution.y() / 2.0;
        let Rect { left, top, .. } = mark.bounds;
        let most = Rect::new(
            left.min(f64::from(page.width) - across),
            top.min(f64::from(page.height) - down),
            left + across,
            top + down,
        );
        if mark.rotation != 0.0 {
            let diagonal = mark.bounds.width().hypot(mark.bounds.height());
            return Self { least: None, most: grown(most, diagonal + across + down) };
        }
        Self { least: overlap(Rect::new(left, top, left, top), whole(page)), most }
    }

    /// Whether something whose box is `area` lies where the mark should.
    pub(super) fn admits(&self, area: Rect<f64>, page: &Page) -> bool {
        let slack = slack(page.resolution);
        let is_off_page = !meet(self.most, whole(page));
        let reaches = self.least.is_none_or(|least| contains(grown(area, slack), least));
        is_off_page || (reaches && contains(grown(self.most, slack), area))
    }
}

/// How far writing may move an edge: formats round to pixels, and give a thin mark one pixel.
pub(super) fn slack(resolution: Resolution) -> f64 {
    let coarser = resolution.x().min(resolution.y());
    let finer = resolution.x().max(resolution.y());
    finer / coarser + 0.1
}

/// How far a mark's line, arrowheads or cross reach beyond its outline.
fn overhang(mark: &Mark, resolution: Resolution) -> f64 {
    const CROSS_INCHES: f64 = 0.04;
    let is_line = mark.kind.needs_path() || mark.kind == Kind::Point;
    let stroke = mark.stroke.or(is_line.then(Default::default));
    // The border of a box lies inside it.
    let Some(stroke) = stroke.filter(|_| is_line || !mark.paths.is_empty()) else { return 0.0 };
    let head = |end| if let LineEnd::Arrow(length) = end { length } else { 0.0 };
    let arm = match mark.kind {
        Kind::Point => (3.0 * stroke.width).max(5.0).max(CROSS_INCHES * mean_dpi(resolution)),
        _ => head(stroke.start).max(head(stroke.end)),
    };
    arm + stroke.width.max(1.0) / 2.0
}

pub(super) fn outline_box(mark: &Mark, resolution: Resolution) -> Rect<f64> {
    let around = match mark.kind {
        Kind::Point => Rect::around([mark.bounds.center()]),
        _ => Rect::around(mark.outline(resolution).into_iter().flatten()),
    };
    around.unwrap_or(mark.bounds)
}

pub(super) fn whole(page: &Page) -> Rect<f64> {
    Rect::new(0.0, 0.0, page.width.into(), page.height.into())
}

/// A position in points, in the page's pixels.
pub(super) fn in_pixels(point: Point<f64>, resolution: Resolution) -> Point<f64> {
    Point::new(point.x * resolution.x() / 72.0, point.y * resolution.y() / 72.0)
}

pub(super) fn in_points(area: Rect<f64>, resolution: Resolution) -> Rect<f64> {
    scaled(area, 72.0 / resolution.x(), 72.0 / resolution.y())
}

pub(super) fn scaled(area: Rect<f64>, across: f64, down: f64) -> Rect<f64> {
    Rect::new(area.left * across, area.top * down, area.right * across, area.bottom * down)
}

pub(super) fn grown(area: Rect<f64>, by: f64) -> Rect<f64> {
    Rect::new(area.left - by, area.top - by, area.right + by, area.bottom + by)
}

/// Grown by a length that has no direction, and so counts in pixels of the mean resolution.
fn grown_on_paper(area: Rect<f64>, by: f64, resolution: Resolution) -> Rect<f64> {
    let across = by * resolution.x() / mean_dpi(resolution);
    let down = by * resolution.y() / mean_dpi(resolution);
    Rect::new(area.left - across, area.top - down, area.right + across, area.bottom + down)
}

pub(super) fn meet(one: Rect<f64>, other: Rect<f64>) -> bool {
    one.left < other.right
        && other.left < one.right
        && one.top < other.bottom
        && other.top < one.bottom
}

pub(super) fn contains(outer: Rect<f64>, inner: Rect<f64>) -> bool {
    outer.left <= inner.left
        && outer.top <= inner.top
        && inner.right <= outer.right
        && inner.bottom <= outer.bottom
}

pub(super) fn overlap(one: Rect<f64>, other: Rect<f64>) -> Option<Rect<f64>> {
    let common = Rect::new(
        one.left.max(other.left),
        one.top.max(other.top),
        one.right.min(other.right),
        one.bottom.min(other.bottom),
    );
    meet(one, other).then_some(common)
}

/// Whether two runs of points are the same to within `slack`.
pub(super) fn are_near(one: &[Point<f64>], other: &[Point<f64>], slack: f64) -> bool {
    let is_near = |(a, b): (&Point<f64>, &Point<f64>)| {
        (a.x - b.x).abs() <= slack && (a.y - b.y).abs() <= slack
    };
    one.len() == other.len() && one.iter().zip(other).all(is_near)
}
