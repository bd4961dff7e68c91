//! Marks are laid out on paper: in points from the top left, where a circle is round whatever the resolution.

use annokit_common::Orientation;
use annokit_model::Page;

pub(crate) type Point = annokit_common::Point<f64>;
pub(crate) type Rect = annokit_common::Rect<f64>;

/// An affine map, with its six numbers in the order of PDF and SVG.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Matrix(pub(crate) [f64; 6]);

impl Matrix {
    pub(crate) fn scale(x: f64, y: f64) -> Self {
        Self([x, 0.0, 0.0, y, 0.0, 0.0])
    }

    pub(crate) fn translate(x: f64, y: f64) -> Self {
        Self([1.0, 0.0, 0.0, 1.0, x, y])
    }

    /// Anticlockwise, where y grows downwards.
    pub(crate) fn rotate_about(center: Point, degrees: f64) -> Self {
        let exact = |value: f64| if value.abs() < 1e-12 { 0.0 } else { value };
        let (sin, cos) = degrees.rem_euclid(360.0).to_radians().sin_cos();
        let sin = exact(sin);
        let cos = exact(cos);
        let Point { x, y } = center;
        Self([cos, -sin, sin, cos, x - x * cos - y * sin, y + x * sin - y * cos])
    }

    /// From an image's stored pixels, taken as the unit square, to `area`.
    pub(crate) fn placing(orientation: Orientation, area: Rect) -> Self {
        let (flip_x, flip_y) = orientation.flips();
        let (x, width) =
            if flip_x { (area.right, -area.width()) } else { (area.left, area.width()) };
        let (y, height) =
            if flip_y { (area.bottom, -area.height()) } else { (area.top, area.height()) };
        if orientation.transposes() {
            Self([0.0, height, width, 0.0, x, y])
        } else {
            Self([width, 0.0, 0.0, height, x, y])
        }
    }

    /// This map, followed by `next`.
    pub(crate) fn then(self, next: Self) -> Self {
        let [a, b, c, d, e, f] = self.0;
        let [g, h, i, j, ..] = next.0;
        let origin = next.apply(Point::new(e, f));
        Self([a * g + b * i, a * h + b * j, c * g + d * i, c * h + d * j, origin.x, origin.y])
    }

    pub(crate) fn inverse(self) -> Option<Self> {
        let [a, b, c, d, e, f] = self.0;
        let inverse = [d, -b, -c, a, c * f - d * e, b * e - a * f].map(|n| n / (a * d - b * c));
        inverse.iter().all(|n| n.is_finite()).then_some(Self(inverse))
    }

    pub(crate) fn apply(self, Point { x, y }: Point) -> Point {
        let [a, b, c, d, e, f] = self.0;
        Point::new(a * x + c * y + e, b * x + d * y + f)
    }

    /// The upright box round the image of `area`.
    pub(crate) fn apply_to_box(self, area: Rect) -> Rect {
        Rect::around(area.corners().map(|corner| self.apply(corner))).unwrap_or(area)
    }

    /// How long a unit along each axis becomes.
    pub(crate) fn stretch(self) -> (f64, f64) {
        let [a, b, c, d, ..] = self.0;
        (a.hypot(b), c.hypot(d))
    }

    pub(crate) fn to_f32(self) -> [f32; 6] {
        self.0.map(|n| n as f32)
    }
}

/// A page's physical size and the size of its pixels.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Paper {
    pub(crate) area: Rect,
    /// One pixel's width and height.
    pub(crate) pixel: Point,
}

impl Paper {
    pub(crate) fn of(page: &Page) -> Self {
        let (width, height) = page.size_in_points();
        let pixel = Point::new(72.0 / page.resolution.x(), 72.0 / page.resolution.y());
        Self { area: Rect::new(0.0, 0.0, width, height), pixel }
    }

    pub(crate) fn pixels_to_points(self) -> Matrix {
        Matrix::scale(self.pixel.x, self.pixel.y)
    }

    pub(crate) fn points_to_pixels(self) -> Matrix {
        Matrix::scale(1.0 / self.pixel.x, 1.0 / self.pixel.y)
    }

    /// Line widths, arrowheads and font sizes stop here, where one already spans the page.
    pub(crate) fn longest(self) -> f64 {
        2.0 * (self.area.width() + self.area.height())
    }

    /// A length in pixels that has no direction. It counts along the finer axis, so that pens stay round.
    pub(crate) fn length(self, pixels: f64) -> f64 {
        (pixels * self.pixel.x.min(self.pixel.y)).min(self.longest())
    }

    /// A line's width: never less than a pixel, whichever way it runs.
    pub(crate) fn line_width(self, pixels: f64) -> f64 {
        self.length(pixels).max(self.pixel.x).max(self.pixel.y)
    }
}

pub(crate) fn distance(from: Point, to: Point) -> f64 {
    (to.x - from.x).hypot(to.y - from.y)
}

pub(crate) fn between(from: Point, to: Point, share: f64) -> Point {
    Point::new(from.x + (to.x - from.x) * share, from.y + (to.y - from.y) * share)
}

/// Each side of a polygon, the closing one included.
pub(crate) fn sides(polygon: &[Point]) -> impl Iterator<Item = (Point, Point)> {
    polygon.iter().copied().zip(polygon.iter().copied().cycle().skip(1))
}

/// What the model's rectangle lacks for drawing.
pub(crate) trait Area: Sized {
    fn grown(self, margin: f64) -> Self;
    fn union(self, other: Self) -> Self;
    /// `None` if they share no more than an edge.
    fn intersection(self, other: Self) -> Option<Self>;
    fn contains(self, point: Point) -> bool;
    fn size(self) -> f64;
}

impl Area for Rect {
    fn grown(self, margin: f64) -> Self {
        Self::new(self.left - margin, self.top - margin, self.right + margin, self.bottom + margin)
    }

    fn union(self, other: Self) -> Self {
        let left = self.left.min(other.left);
        let top = self.top.min(other.top);
        Self::new(left, top, self.right.max(other.right), self.bottom.max(other.bottom))
    }

    fn intersection(self, other: Self) -> Option<Self> {
        // Rounding must not make neighbours overlap.
        const SLIVER: f64 = 1e-9;
        let left = self.left.max(other.left);
        let top = self.top.max(other.top);
        let shared =
            Self::new(left, top, self.right.min(other.right), self.bottom.min(other.bottom));
        (shared.width() > SLIVER && shared.height() > SLIVER).then_some(shared)
    }

    fn contains(self, Point { x, y }: Point) -> bool {
        (self.left..=self.right).contains(&x) && (self.top..=self.bottom).contains(&y)
    }

    fn size(self) -> f64 {
        self.width() * self.height()
    }
}
