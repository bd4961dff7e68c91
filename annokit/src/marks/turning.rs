//! Between a turned rectangle and the upright box round it, which is all that P8 and XFDF store of a stamp.

use annokit_common::{Point, Rect};

/// A width and a height on paper, in any one unit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Size {
    pub(crate) width: f64,
    pub(crate) height: f64,
}

impl Size {
    pub(crate) fn new(width: f64, height: f64) -> Self {
        Self { width, height }
    }

    /// About the box that P8's viewer gives a stamp with this text, in the unit of `font_size`.
    pub(crate) fn of_stamp(text: &str, font_size: f64) -> Self {
        // Measured on real stamps in Arial Bold, with their margins.
        const EMS_PER_CHARACTER: f64 = 0.72;
        const EMS_PER_LINE: f64 = 1.5;
        let longest = text.lines().map(|line| line.chars().count()).max().unwrap_or(0).max(1);
        let lines = text.lines().count().max(1);
        Self::new(longest as f64 * EMS_PER_CHARACTER, lines as f64 * EMS_PER_LINE).scaled(font_size)
    }

    pub(crate) fn scaled(self, factor: f64) -> Self {
        Self::new(self.width * factor, self.height * factor)
    }

    pub(crate) fn around(self, center: Point<f64>) -> Rect<f64> {
        let Self { width: across, height: down } = self.scaled(0.5);
        Rect::new(center.x - across, center.y - down, center.x + across, center.y + down)
    }

    /// The upright box round this rectangle once it is turned.
    pub(crate) fn after_turning(self, degrees: f64) -> Self {
        let (sin, cos) = unsigned_sin_cos(degrees);
        Self::new(self.width * cos + self.height * sin, self.width * sin + self.height * cos)
    }

    /// By how much this rectangle can be scaled and still lie in `room` once it is turned.
    pub(crate) fn share_that_fits(self, room: Self, degrees: f64) -> f64 {
        let turned = self.after_turning(degrees);
        (room.width / turned.width).min(room.height / turned.height)
    }

    /// A rectangle that lies in this box once it is turned, and fills it if any does.
    ///
    /// Near 45 degrees, rectangles of every shape have the same square round them. `content` is what the rectangle
    /// has to hold, and settles its height then.
    pub(crate) fn before_turning(self, degrees: f64, content: Self) -> Self {
        /// Below this, which is within 7 degrees of the diagonal, rounding in the box swamps the answer.
        const LEAST_DETERMINANT: f64 = 0.25;
        /// An answer that would shrink the content further than this comes from a box that was not made to fit.
        const LEAST_SHARE: f64 = 0.6;
        let (sin, cos) = unsigned_sin_cos(degrees);
        let best_share = content.share_that_fits(self, degrees).min(1.0);
        let determinant = cos * cos - sin * sin;
        if determinant.abs() >= LEAST_DETERMINANT {
            let width = (self.width * cos - self.height * sin) / determinant;
            let height = (self.height * cos - self.width * sin) / determinant;
            let exact = Self::new(width, height);
            if content.share_that_fits(exact, 0.0) >= LEAST_SHARE * best_share {
                return exact;
            }
        }
        let height = content.height * best_share;
        let width = ((self.width - height * sin) / cos).min((self.height - height * cos) / sin);
        Self::new(width.max(0.0), height)
    }
}

fn unsigned_sin_cos(degrees: f64) -> (f64, f64) {
    let (sin, cos) = degrees.to_radians().sin_cos();
    (sin.abs(), cos.abs())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stamp_comes_back_from_the_box_round_it_at_every_angle() {
        let stamp = Size::of_stamp("Overdue", 22.0);
        for degrees in (0..360).map(f64::from) {
            let found = stamp.after_turning(degrees).before_turning(degrees, stamp);
            let error = (found.width - stamp.width).abs() + (found.height - stamp.height).abs();
            assert!(error < 1e-6, "{degrees}: {found:?}");
        }
    }

    #[test]
    fn it_stays_inside_a_box_that_was_not_made_for_it() {
        for room in [Size::new(108.0, 98.6), Size::new(300.0, 20.0), Size::new(5.0, 400.0)] {
            for degrees in (0..360).map(f64::from) {
                let found = room.before_turning(degrees, Size::of_stamp("Overdue", 22.0));
                assert!(found.width > 0.0 && found.height > 0.0, "{room:?} {degrees}");
                assert!(found.share_that_fits(room, degrees) > 1.0 - 1e-9, "{room:?} {degrees}");
            }
        }
    }
}
