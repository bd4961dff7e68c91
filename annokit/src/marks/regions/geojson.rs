//! GeoJSON as QuPath reads it: pixels, closed rings, and a plane inside each geometry.

use annokit_common::Point;
use serde_json::{Value, json};

use super::{Region, Shape};

/// A region on a frame that is counted from 0.
pub(crate) fn feature(region: &Region, frame: u32) -> Value {
    let ring = |points: &[Point]| json!([points.iter().chain(points.first()).collect::<Vec<_>>()]);
    let (kind, coordinates) = match &region.shape {
        Shape::Point(point) => ("Point", json!(point)),
        Shape::Rectangle(rect) => ("Polygon", ring(&rect.corners())),
        Shape::Polygon(points) => ("Polygon", ring(points)),
        Shape::Polyline(points) => ("LineString", json!(points)),
    };
    let mut properties = json!({"objectType": "annotation", "name": region.name});
    if let Some(color) = region.color {
        properties["color"] = json!(color.to_rgb());
    }
    json!({
        "type": "Feature",
        "geometry": {"type": kind, "coordinates": coordinates, "plane": {"c": -1, "z": frame, "t": 0}},
        "properties": properties,
    })
}
