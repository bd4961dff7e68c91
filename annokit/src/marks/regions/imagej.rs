//! ImageJ's `RoiSet.zip`: one big-endian `.roi` file for each region.

use std::io::{Cursor, Write};
use std::ops::RangeInclusive;

use annokit_common::{Error, Point, Rect, Result};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

use super::{Region, Shape, Stack};

/// Coordinates are 16-bit, and ImageJ reads those below -5000 as large positive ones.
const COORDINATES: RangeInclusive<i32> = -5000..=i16::MAX as i32;
const HEADER_LEN: usize = 64;
const VERSION: u16 = 228;

/// The zip file. `only_frame` is the frame, from 0, that the stack's one frame stands for.
pub(crate) fn roi_set(stack: &Stack<Region>, only_frame: Option<u32>) -> Result<Vec<u8>> {
    let failed = |error| Error::unsupported(format!("cannot write the zip file: {error}"));
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    let stored = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
    for ((region, frame), number) in stack.placed().zip(1u64..) {
        // ImageJ lists a region by its entry's name, and other readers keep only one entry of each name.
        let label = label(&region.name);
        zip.start_file(format!("{number:04}-{label}.roi"), stored).map_err(failed)?;
        zip.write_all(&roi(region, only_frame.or(frame)))?;
    }
    Ok(zip.finish().map_err(failed)?.into_inner())
}

/// The start of a name, in any script, without what a file's name cannot have or should not hide.
fn label(name: &str) -> String {
    const LONGEST: usize = 40;
    let safe = |character: char| {
        let turns_text = matches!(character, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
        let is_unsafe = character.is_control() || turns_text || r#"/\:*?"<>|"#.contains(character);
        if is_unsafe { '-' } else { character }
    };
    name.chars().take(LONGEST).map(safe).collect()
}

/// The type number, the box, and the points that are listed.
fn parts(shape: &Shape) -> (u8, Rect, &[Point]) {
    let (kind, points) = match shape {
        Shape::Rectangle(rect) => return (1, *rect, &[]),
        Shape::Polygon(points) => (0, &points[..]),
        Shape::Polyline(points) => (5, &points[..]),
        Shape::Point(point) => (10, std::slice::from_ref(point)),
    };
    (kind, Rect::around(points.iter().copied()).unwrap_or_default(), points)
}

/// Fails, with the reason, if the shape is more than ImageJ holds.
pub(crate) fn check_range(shape: &Shape) -> Result<(), String> {
    let (_, rect, points) = parts(shape);
    let Rect { left, top, right, bottom } = rect;
    let (low, high) = COORDINATES.into_inner();
    let is_in_range = [left, top, right, bottom].iter().all(|edge| COORDINATES.contains(edge));
    // Points are stored as distances from the corner of their box.
    let is_too_large = rect.width().max(rect.height()) > high.into();
    if !is_in_range || is_too_large {
        Err(format!("it spans {left},{top} to {right},{bottom}, and ImageJ holds {low} to {high}"))
    } else if points.len() > u16::MAX.into() {
        Err(format!("it has {} points, and ImageJ holds {}", points.len(), u16::MAX))
    } else {
        Ok(())
    }
}

/// A header, all x, all y, a second header, and the name.
fn roi(region: &Region, frame: Option<u32>) -> Vec<u8> {
    let (kind, rect, points) = parts(&region.shape);
    let short = |value: i32| (value as i16).to_be_bytes();
    let long = |value: usize| (value as u32).to_be_bytes();
    let name: Vec<u8> = region.name.encode_utf16().flat_map(u16::to_be_bytes).collect();
    let second_header = HEADER_LEN + 4 * points.len();

    let mut file = vec![0; HEADER_LEN];
    file.extend(points.iter().flat_map(|point| short(point.x - rect.left)));
    file.extend(points.iter().flat_map(|point| short(point.y - rect.top)));
    file.resize(second_header + HEADER_LEN, 0);
    let mut put =
        |offset: usize, bytes: &[u8]| file[offset..][..bytes.len()].copy_from_slice(bytes);
    put(0, b"Iout");
    put(4, &VERSION.to_be_bytes());
    put(6, &[kind]);
    // The box and the number of points.
    put(8, [rect.top, rect.left, rect.bottom, rect.right].map(short).as_flattened());
    put(16, &(points.len() as u16).to_be_bytes());
    if let Some(color) = region.color {
        put(40, &[0xFF, color.red, color.green, color.blue]);
    }
    // The place in the stack, from 1, or 0 for every frame.
    put(56, &frame.map_or(0, |frame| frame + 1).to_be_bytes());
    put(60, &long(second_header));
    // Where the name is, and its length in characters.
    put(second_header + 16, &long(second_header + HEADER_LEN));
    put(second_header + 20, &long(name.len() / 2));
    file.extend(name);
    file
}
