//! GeoJSON as QuPath reads it: pixels, closed rings, and a plane inside each geometry.

use annokit_common::Point;
use serde_json::{Value, json};

use super::loops::simple_rings;
use super::{Region, Shape};
use crate::ledger::Losses;

/// The features for a region on a frame that is counted from 0. QuPath gives up on a whole file for one geometry
/// that is not valid, so a polygon that crosses itself becomes several.
pub(crate) fn features(region: &Region, frame: u32, losses: &mut Losses<'_>) -> Vec<Value> {
    let geometries = match &region.shape {
        Shape::Point(point) => vec![line(&[*point])],
        Shape::Polyline(points) => vec![line(points)],
        Shape::Rectangle(rect) => polygons(&rect.corners(), losses),
        Shape::Polygon(points) => polygons(points, losses),
    };
    let mut properties = json!({"objectType": "annotation", "name": region.name});
    if let Some(color) = region.color {
        properties["color"] = json!(color.to_rgb());
    }
    let feature = |mut geometry: Value| {
        geometry["plane"] = json!({"c": -1, "z": frame, "t": 0});
        json!({"type": "Feature", "geometry": geometry, "properties": properties})
    };
    geometries.into_iter().map(feature).collect()
}

fn polygons(ring: &[Point], losses: &mut Losses<'_>) -> Vec<Value> {
    let closed = |ring: &[Point]| [ring, &ring[..1]].concat();
    let rings = simple_rings(ring);
    if rings.is_empty() {
        losses.approximate("it has no area or is too tangled for a polygon, so it is a line");
        return vec![line(&closed(ring))];
    }
    if rings.len() > 1 {
        losses
            .approximate(format!("its outline crosses itself, so it is {} polygons", rings.len()));
    }
    rings.iter().map(|ring| json!({"type": "Polygon", "coordinates": [closed(ring)]})).collect()
}

/// A line needs two points that differ.
fn line(points: &[Point]) -> Value {
    match points {
        [first, rest @ ..] if rest.iter().all(|point| point == first) => {
            json!({"type": "Point", "coordinates": first})
        }
        _ => json!({"type": "LineString", "coordinates": points}),
    }
}
