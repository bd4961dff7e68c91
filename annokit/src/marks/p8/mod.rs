//! FileNet P8 annotations to and from the model.

mod read;
mod stamp;
mod unread;
mod write;

use annokit_common::Resolution;
use annokit_model::Dash;
use p8_anno::{ArrowheadSize, LineStyle};
pub(crate) use read::{load, parse, read};
pub(crate) use write::{Identity, annotations_for};

const LINE_STYLES: [(LineStyle, Dash); 4] = [
    (LineStyle::Dash, Dash::Dashed),
    (LineStyle::Dot, Dash::Dotted),
    (LineStyle::DashDot, Dash::DashDot),
    (LineStyle::DashDotDot, Dash::DashDotDot),
];

/// The specification names three sizes and gives no lengths. These show a head on any width of line.
fn arrowhead_length(size: ArrowheadSize, line_width: f64, resolution: Resolution) -> f64 {
    let small = (0.08 * crate::marks::geometry::mean_dpi(resolution)).max(line_width * 4.0);
    match size {
        ArrowheadSize::Medium => small * 1.5,
        ArrowheadSize::Large => small * 2.0,
        _ => small,
    }
}
