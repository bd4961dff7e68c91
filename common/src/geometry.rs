/// A position. On a page, x grows rightwards and y downwards.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "arbitrary", derive(arbitrary::Arbitrary))]
pub struct Point<T = i32> {
    /// The distance from the left edge.
    pub x: T,
    /// The distance from the top edge.
    pub y: T,
}

impl<T> Point<T> {
    /// The point at `x`, `y`.
    pub const fn new(x: T, y: T) -> Self {
        Self { x, y }
    }

    /// Converts both coordinates.
    pub fn map<U>(self, mut convert: impl FnMut(T) -> U) -> Point<U> {
        Point::new(convert(self.x), convert(self.y))
    }
}

/// A rectangle given by its edges. As in a Windows `RECT`, `right` and `bottom` are exclusive.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "arbitrary", derive(arbitrary::Arbitrary))]
pub struct Rect<T = i32> {
    /// The left edge.
    pub left: T,
    /// The top edge.
    pub top: T,
    /// The right edge.
    pub right: T,
    /// The bottom edge.
    pub bottom: T,
}

impl<T> Rect<T> {
    /// The rectangle with these edges.
    pub const fn new(left: T, top: T, right: T, bottom: T) -> Self {
        Self { left, top, right, bottom }
    }

    /// Converts all four edges.
    pub fn map<U>(self, mut convert: impl FnMut(T) -> U) -> Rect<U> {
        Rect::new(convert(self.left), convert(self.top), convert(self.right), convert(self.bottom))
    }
}

impl<T: Copy + PartialOrd> Rect<T> {
    /// The same area with `left <= right` and `top <= bottom`.
    #[must_use]
    pub fn normalized(self) -> Self {
        Self::at(Point::new(self.left, self.top)).including(Point::new(self.right, self.bottom))
    }

    /// The smallest rectangle with every point on or inside its edges, or `None` for no points.
    pub fn around(points: impl IntoIterator<Item = Point<T>>) -> Option<Self> {
        let mut points = points.into_iter();
        let first = Self::at(points.next()?);
        Some(points.fold(first, Self::including))
    }

    /// The corners, clockwise from the top left.
    pub fn corners(self) -> [Point<T>; 4] {
        let Self { left, top, right, bottom } = self;
        [(left, top), (right, top), (right, bottom), (left, bottom)].map(|(x, y)| Point::new(x, y))
    }

    fn at(point: Point<T>) -> Self {
        Self::new(point.x, point.y, point.x, point.y)
    }

    fn including(self, Point { x, y }: Point<T>) -> Self {
        let min = |a, b| if b < a { b } else { a };
        let max = |a, b| if b > a { b } else { a };
        Self::new(min(self.left, x), min(self.top, y), max(self.right, x), max(self.bottom, y))
    }
}

impl Rect<i32> {
    /// `right - left`, in a type that cannot overflow.
    pub fn width(self) -> i64 {
        i64::from(self.right) - i64::from(self.left)
    }

    /// `bottom - top`, in a type that cannot overflow.
    pub fn height(self) -> i64 {
        i64::from(self.bottom) - i64::from(self.top)
    }
}

impl Rect<f64> {
    /// `right - left`.
    pub fn width(self) -> f64 {
        self.right - self.left
    }

    /// `bottom - top`.
    pub fn height(self) -> f64 {
        self.bottom - self.top
    }

    /// The middle.
    pub fn center(self) -> Point<f64> {
        Point::new(self.left.midpoint(self.right), self.top.midpoint(self.bottom))
    }
}

/// Pixels per inch along each axis. Both are always finite and positive.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Resolution {
    x: f64,
    y: f64,
}

impl Resolution {
    /// What a page that states no resolution counts as, following FileNet's viewer.
    pub const ASSUMED: Self = Self { x: 100.0, y: 100.0 };

    /// `None` unless both lie between 1 and a million, outside which a stated value is junk.
    pub fn new(x: f64, y: f64) -> Option<Self> {
        let plausible = 1.0..=1e6;
        (plausible.contains(&x) && plausible.contains(&y)).then_some(Self { x, y })
    }

    /// Pixels per inch across.
    pub fn x(self) -> f64 {
        self.x
    }

    /// Pixels per inch down.
    pub fn y(self) -> f64 {
        self.y
    }

    /// The resolution of the same image after a quarter turn.
    #[must_use]
    pub fn transposed(self) -> Self {
        Self { x: self.y, y: self.x }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rectangle_around_points() {
        let points = [Point::new(3, 9), Point::new(-1, 4), Point::new(7, 5)];
        assert_eq!(Rect::around(points), Some(Rect::new(-1, 4, 7, 9)));
        assert_eq!(Rect::<i32>::around([]), None);
        assert_eq!(Rect::new(i32::MIN, 0, i32::MAX, 0).width(), i64::from(u32::MAX));
    }

    #[test]
    fn junk_is_no_resolution() {
        for junk in [0.0, -200.0, f64::NAN, f64::INFINITY] {
            assert_eq!(Resolution::new(200.0, junk), None);
        }
    }
}
