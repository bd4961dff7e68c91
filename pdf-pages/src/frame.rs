//! Where a page's own coordinates lie on the page as it is shown.

use annokit_common::{Point, Rect};
use hayro::kurbo::{self, Affine};

use crate::page_tree::Leaf;
use crate::store::Objects;

/// What viewers show for a page with no usable `MediaBox`.
const US_LETTER: Rect<f64> = Rect::new(0.0, 0.0, 612.0, 792.0);

/// A page's `CropBox`, `Rotate` and `UserUnit`.
///
/// A *stored* position is in the page's user space. A *shown* one is in points from the top left of what a viewer shows.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Frame {
    pub(crate) crop: Rect<f64>,
    quarter_turns: u8,
    unit: f64,
}

impl Frame {
    /// The frame of an upright page of this many points, whose origin is its bottom left.
    pub fn plain(width: f64, height: f64) -> Self {
        Self { crop: Rect::new(0.0, 0.0, width, height), quarter_turns: 0, unit: 1.0 }
    }

    pub(crate) fn of(objects: &dyn Objects, page: &Leaf) -> Self {
        let has_area = |area: &Rect<f64>| area.width() > 0.0 && area.height() > 0.0;
        let area = |key| page.holder(objects, key).rect(key).filter(has_area);
        let number = |key| page.holder(objects, key).number(key);
        let media = area("MediaBox").unwrap_or(US_LETTER);
        let crop = area("CropBox").map(|crop| edges(to_kurbo(crop).intersect(to_kurbo(media))));
        let degrees = number("Rotate").filter(|degrees| degrees % 90.0 == 0.0).unwrap_or(0.0);
        Self {
            crop: crop.filter(has_area).unwrap_or(media),
            quarter_turns: (degrees / 90.0).rem_euclid(4.0) as u8,
            unit: number("UserUnit").filter(|&unit| unit > 0.0).unwrap_or(1.0),
        }
    }

    /// The same page, showing only this stored area.
    pub(crate) fn cropped(self, crop: Rect<f64>) -> Self {
        Self { crop, ..self }
    }

    /// Width and height as shown, in points.
    pub fn size(&self) -> (f64, f64) {
        let width = self.crop.width() * self.unit;
        let height = self.crop.height() * self.unit;
        if self.quarter_turns % 2 == 1 { (height, width) } else { (width, height) }
    }

    /// By how many quarter turns clockwise the page is shown: 0 to 3.
    pub fn quarter_turns(&self) -> u8 {
        self.quarter_turns
    }

    /// Points to one stored unit.
    pub fn unit(&self) -> f64 {
        self.unit
    }

    /// Where a stored position is shown.
    pub fn shown(&self, stored: Point<f64>) -> Point<f64> {
        apply(self.to_shown(), stored)
    }

    /// The stored position that is shown at `shown`.
    pub fn stored(&self, shown: Point<f64>) -> Point<f64> {
        apply(self.to_shown().inverse(), shown)
    }

    /// Where a stored area is shown.
    pub fn shown_area(&self, stored: Rect<f64>) -> Rect<f64> {
        apply_to_box(self.to_shown(), stored)
    }

    pub(crate) fn to_shown(self) -> Affine {
        let Rect { left, top: low, right, bottom: high } = self.crop;
        let turned = match self.quarter_turns {
            0 => [1.0, 0.0, 0.0, -1.0, -left, high],
            1 => [0.0, 1.0, 1.0, 0.0, -low, -left],
            2 => [-1.0, 0.0, 0.0, 1.0, right, -low],
            _ => [0.0, -1.0, -1.0, 0.0, high, right],
        };
        Affine::scale(self.unit) * Affine::new(turned)
    }
}

pub(crate) fn apply(matrix: Affine, point: Point<f64>) -> Point<f64> {
    let moved = matrix * kurbo::Point::new(point.x, point.y);
    Point::new(moved.x, moved.y)
}

pub(crate) fn apply_to_box(matrix: Affine, area: Rect<f64>) -> Rect<f64> {
    edges(matrix.transform_rect_bbox(to_kurbo(area)))
}

pub(crate) fn to_kurbo(area: Rect<f64>) -> kurbo::Rect {
    kurbo::Rect::new(area.left, area.top, area.right, area.bottom)
}

fn edges(area: kurbo::Rect) -> Rect<f64> {
    Rect::new(area.x0, area.y0, area.x1, area.y1)
}

pub(crate) fn rect_object(area: Rect<f64>) -> lopdf::Object {
    crate::store::reals([area.left, area.top, area.right, area.bottom])
}

/// The operator that applies `matrix` in a content stream.
pub(crate) fn concatenation(matrix: Affine) -> String {
    let numbers = matrix.as_coeffs().map(|number| ((number * 1e6).round() / 1e6 + 0.0).to_string());
    numbers.join(" ") + " cm"
}
