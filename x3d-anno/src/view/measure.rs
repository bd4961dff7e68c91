//! How large a label is on the screen. Text is set in a fixed-pitch font, so that its size is known without the font.

use glam::DVec3;

use super::Content;
use super::content::Loader;
use super::graph::Bound;
use super::stage::{Pin, Stage};
use crate::geometry::{Bounds, Geometry};

pub(crate) const FONT_SIZE: f64 = 13.0;
pub(crate) const COLUMN_WIDTH: f64 = 8.0;
pub(crate) const LINE_HEIGHT: f64 = 16.0;
pub(crate) const PADDING: f64 = 5.0;
pub(crate) const ICON_SIDE: f64 = 32.0;
const MOST_COLUMNS: f64 = 36.0;
/// A model is enlarged until its longer side has this many pixels.
const SMALLEST_MODEL: f64 = 24.0;
/// The most of the view's width or height that a model may take.
const LARGEST_MODEL: f64 = 0.5;
/// The room left for a model whose size cannot be worked out.
const UNKNOWN_MODEL: f64 = 64.0;

#[derive(Clone, Copy)]
pub(crate) struct Measure {
    /// In pixels.
    pub(crate) size: [f64; 2],
    /// For a model, the pixels in one of its metres.
    pub(crate) scale: f64,
    /// For a model, the middle of its box's front, in metres.
    pub(crate) front: DVec3,
}

/// The label of the annotation `node`, on the target at `pin`.
pub(crate) fn measure(
    geometry: &mut Geometry<'_, '_>,
    loader: &mut Loader<'_, '_>,
    node: Bound,
    content: &Content,
    stage: &Stage,
    pin: Pin,
) -> Measure {
    let area = stage.area(pin);
    // A model is as large as it would look if it stood at its target.
    let scale = 1.0 / stage.cameras.of(pin.layer).pixel_size(pin.world);
    let plain = |size| Measure { size, scale, front: DVec3::ZERO };
    let bounds = match content {
        Content::Icon { .. } => return plain([ICON_SIDE; 2]),
        Content::Text { .. } | Content::Link { .. } => {
            return plain(text_size(&wrap(content.caption(), area.width())));
        }
        Content::Model { url: None } => geometry.bounds_of_group(node),
        Content::Model { url: Some(url) } => {
            match loader.scene(url).filter(|loaded| loaded.scene.is_ok()) {
                Some(loaded) => geometry.bounds_of_file(&loaded),
                // Its name is shown instead.
                None => return plain(text_size(&wrap(url, area.width()))),
            }
        }
    };
    let room = [area.width(), area.height()].map(|side| side * LARGEST_MODEL);
    bounds.and_then(|bounds| fit_model(bounds, scale, room)).unwrap_or(plain([UNKNOWN_MODEL; 2]))
}

fn fit_model(bounds: Bounds, natural_scale: f64, room: [f64; 2]) -> Option<Measure> {
    let size = bounds.size().truncate();
    let least = SMALLEST_MODEL / size.max_element();
    let most = (room[0] / size.x).min(room[1] / size.y);
    let scale = natural_scale.max(least).min(most);
    scale.is_normal().then(|| Measure {
        size: (size * scale).to_array().map(|side| side.max(COLUMN_WIDTH)),
        scale,
        front: bounds.center().with_z(bounds.max.z),
    })
}

/// East Asian characters and emoji take two columns.
fn columns_of(c: char) -> usize {
    if matches!(c, '\u{2E80}'..='\u{D7FF}' | '\u{F900}'..) { 2 } else { 1 }
}

pub(crate) fn columns(text: &str) -> usize {
    text.chars().map(columns_of).sum()
}

/// Breaks text into lines, at spaces where it can, to suit a view of this width.
pub(crate) fn wrap(text: &str, view_width: f64) -> Vec<String> {
    let most = ((view_width - 2.0 * PADDING) / COLUMN_WIDTH).clamp(2.0, MOST_COLUMNS) as usize;
    let mut lines = Vec::new();
    for paragraph in text.lines() {
        let mut line = String::new();
        let mut used = 0;
        let words = paragraph.split(|c: char| c.is_whitespace() || c.is_control());
        for word in words.filter(|word| !word.is_empty()) {
            if used > 0 && used + 1 + columns(word) > most {
                lines.push(std::mem::take(&mut line));
                used = 0;
            } else if used > 0 {
                line.push(' ');
                used += 1;
            }
            for c in word.chars().filter(|&c| crate::write::is_xml_char(c)) {
                if used + columns_of(c) > most {
                    lines.push(std::mem::take(&mut line));
                    used = 0;
                }
                line.push(c);
                used += columns_of(c);
            }
        }
        lines.push(line);
    }
    lines
}

pub(crate) fn text_size(lines: &[String]) -> [f64; 2] {
    let widest = lines.iter().map(|line| columns(line)).max().unwrap_or(0).max(1);
    [
        widest as f64 * COLUMN_WIDTH + 2.0 * PADDING,
        lines.len().max(1) as f64 * LINE_HEIGHT + 2.0 * PADDING,
    ]
}
