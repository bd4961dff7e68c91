//! The three units of position, as types that do not mix.

use annokit_common::{Point, Rect, Resolution};

/// A length on paper. Nearly all positions are in inches from the page's top left corner.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Inches(pub f64);

/// A length in the page's pixels: line widths, and the polygons without `Ext` in their name.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Pixels(pub f64);

/// A column or row of the 256 by 256 grid that divides a pen's box.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Cell(pub u8);

mod sealed {
    #[doc(hidden)]
    pub trait Unit: Copy {
        fn new(value: f64) -> Self;
        fn get(self) -> f64;
        fn pixels_per_unit(dpi: f64) -> f64;
        /// As a builder stores it.
        fn rounded(self) -> Self;
    }
}
pub(crate) use sealed::Unit;

impl Unit for Inches {
    fn new(value: f64) -> Self {
        Self(value)
    }

    fn get(self) -> f64 {
        self.0
    }

    fn pixels_per_unit(dpi: f64) -> f64 {
        dpi
    }

    fn rounded(self) -> Self {
        // Ten places still give back the very pixel that an inch value was made from.
        Self((self.0 * 1e10).round() / 1e10 + 0.0)
    }
}

impl Unit for Pixels {
    fn new(value: f64) -> Self {
        Self(value)
    }

    fn get(self) -> f64 {
        self.0
    }

    fn pixels_per_unit(_dpi: f64) -> f64 {
        1.0
    }

    fn rounded(self) -> Self {
        Self(self.0.round() + 0.0)
    }
}

/// [`Inches`] or [`Pixels`]: a unit that a page's resolution alone turns into pixels.
///
/// ```
/// use p8_anno::{Inches, Length, Point, Resolution};
///
/// let fax = Resolution::new(204.0, 98.0).unwrap();
/// let point = Point::new(Inches(1.0), Inches(2.0));
/// assert_eq!(Inches::to_pixels(point, fax), Point::new(204.0, 196.0));
/// assert_eq!(Inches::from_pixels(Point::new(204.0, 196.0), fax), point);
/// ```
pub trait Length: Unit {
    /// Where `point` lies on a page of this resolution, to a millionth of a pixel.
    fn to_pixels(point: Point<Self>, resolution: Resolution) -> Point<f64> {
        // Without the rounding, 1.1 inches at 200 dpi would reach into pixel 220.
        let scale =
            |length: Self, dpi| (length.get() * Self::pixels_per_unit(dpi) * 1e6).round() / 1e6;
        Point::new(scale(point.x, resolution.x()), scale(point.y, resolution.y()))
    }

    /// The position of a pixel on a page of this resolution.
    fn from_pixels(point: Point<f64>, resolution: Resolution) -> Point<Self> {
        let scale = |pixels: f64, dpi| Self::new(pixels / Self::pixels_per_unit(dpi));
        Point::new(scale(point.x, resolution.x()), scale(point.y, resolution.y()))
    }
}

impl Length for Inches {}
impl Length for Pixels {}

impl Cell {
    const PER_SIDE: f64 = 256.0;

    /// The centre of a cell of the grid over `bounds`.
    pub fn to_inches(cell: Point<Self>, bounds: Bounds<Inches>) -> Point<Inches> {
        let centre = |cell: Self, start: Inches, size: Inches| {
            Inches(start.0 + size.0 * (f64::from(cell.0) + 0.5) / Self::PER_SIDE)
        };
        Point::new(
            centre(cell.x, bounds.left, bounds.width),
            centre(cell.y, bounds.top, bounds.height),
        )
    }

    /// The cell of the grid over `bounds` that holds `point`, or the nearest one.
    pub fn from_inches(point: Point<Inches>, bounds: Bounds<Inches>) -> Point<Self> {
        // The cast saturates, and makes 0 of the NaN that a box without extent gives.
        let cell = |at: Inches, start: Inches, size: Inches| {
            Self(((at.0 - start.0) / size.0 * Self::PER_SIDE) as u8)
        };
        Point::new(
            cell(point.x, bounds.left, bounds.width),
            cell(point.y, bounds.top, bounds.height),
        )
    }

    /// The centre of a cell on a page of this resolution.
    pub fn to_pixels(
        cell: Point<Self>,
        bounds: Bounds<Inches>,
        resolution: Resolution,
    ) -> Point<f64> {
        Inches::to_pixels(Self::to_inches(cell, bounds), resolution)
    }

    /// The cell that holds a pixel of a page of this resolution, or the nearest one.
    pub fn from_pixels(
        point: Point<f64>,
        bounds: Bounds<Inches>,
        resolution: Resolution,
    ) -> Point<Self> {
        Self::from_inches(Inches::from_pixels(point, resolution), bounds)
    }
}

/// An annotation's box in the unit `U`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Bounds<U> {
    /// `F_LEFT`.
    pub left: U,
    /// `F_TOP`.
    pub top: U,
    /// `F_WIDTH`. It may be 0.
    pub width: U,
    /// `F_HEIGHT`. It may be 0.
    pub height: U,
}

impl Bounds<Inches> {
    /// The box with this corner and size in inches.
    pub const fn inches(left: f64, top: f64, width: f64, height: f64) -> Self {
        Self { left: Inches(left), top: Inches(top), width: Inches(width), height: Inches(height) }
    }
}

impl<U: Length> Bounds<U> {
    /// The box on a page of this resolution, with its edges in order.
    pub fn to_pixels(self, resolution: Resolution) -> Rect<f64> {
        let far =
            Point::new(self.left.get() + self.width.get(), self.top.get() + self.height.get());
        let near = U::to_pixels(Point::new(self.left, self.top), resolution);
        let far = U::to_pixels(far.map(U::new), resolution);
        Rect::new(near.x, near.y, far.x, far.y).normalized()
    }

    /// The box that covers `rect` on a page of this resolution.
    pub fn from_pixels(rect: Rect<f64>, resolution: Resolution) -> Self {
        Self::around(&rect.corners().map(|corner| U::from_pixels(corner, resolution)))
    }

    /// The smallest box that holds the points.
    pub fn around(points: &[Point<U>]) -> Self {
        let rect = Rect::around(points.iter().map(|point| point.map(U::get))).unwrap_or_default();
        let [left, top, width, height] =
            [rect.left, rect.top, rect.width(), rect.height()].map(U::new);
        Self { left, top, width, height }
    }

    pub(crate) fn rounded(self) -> Self {
        let [left, top, width, height] =
            [self.left, self.top, self.width, self.height].map(U::rounded);
        Self { left, top, width, height }
    }
}
