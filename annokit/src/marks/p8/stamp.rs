//! P8 stores the box round a stamp after it is turned. The model stores the stamp's own box, before.

use annokit_common::{Rect, Resolution};

use crate::marks::geometry::tidy;
use crate::marks::turning::Size;

/// The box that P8 stores for a stamp with these bounds.
pub(super) fn stored_box(bounds: Rect<f64>, degrees: f64, resolution: Resolution) -> Rect<f64> {
    resized(bounds, resolution, |stamp| stamp.after_turning(degrees))
}

/// The bounds of the stamp that P8 stores with this box. `content` is in points.
pub(super) fn own_box(
    stored: Rect<f64>,
    degrees: f64,
    content: Size,
    resolution: Resolution,
) -> Rect<f64> {
    resized(stored, resolution, |room| {
        // A box without a size only says where the text begins.
        let is_sized = room.width > 0.0 && room.height > 0.0;
        if !is_sized || is_from_before_turning(room, degrees, content) {
            return room;
        }
        room.before_turning(degrees, content)
    })
}

/// annokit 0.1 stored the stamp's own box. Such a one is far too flat for the turned text, and suits it upright.
fn is_from_before_turning(room: Size, degrees: f64, content: Size) -> bool {
    let turned = content.share_that_fits(room, degrees);
    let upright = content.share_that_fits(room, 0.0);
    turned < 0.6 && upright > 1.5 * turned
}

/// Changes a box's size about its centre. The change is made in points, since pixels need not be square.
fn resized(bounds: Rect<f64>, dpi: Resolution, change: impl FnOnce(Size) -> Size) -> Rect<f64> {
    let before = Size::new(bounds.width() * 72.0 / dpi.x(), bounds.height() * 72.0 / dpi.y());
    let after = change(before);
    if after == before {
        return bounds;
    }
    let pixels = Size::new(after.width * dpi.x() / 72.0, after.height * dpi.y() / 72.0);
    pixels.around(bounds.center()).map(tidy)
}
