//! GeoJSON as QuPath reads it: pixels, closed rings, and a plane inside each geometry.

use std::io::Write;

use annokit_common::{Point, Result};
use serde_json::{Value, json};

use super::{Region, Shape, regions_of};
use crate::convert::Job;
use crate::losses::Losses;

/// A feature without a plane is on the first one only, so a mark on every frame is written for each.
pub(crate) fn write(job: &mut Job<'_>, out: &mut dyn Write) -> Result<()> {
    out.write_all(b"{\"type\": \"FeatureCollection\", \"features\": [")?;
    let mut separator = "";
    job.for_each_sheet(|sheet, report| {
        let page = &sheet.page;
        for (mark, number) in page.marks.iter().zip(1..) {
            let mut losses = Losses::new("GeoJSON", page, number, mark);
            for region in regions_of(mark, page, &mut losses) {
                write!(out, "{separator}\n  ")?;
                crate::json::write_value(out, &feature(&region, page.number - 1))?;
                separator = ",";
            }
            losses.report_to(&mut report.warnings);
            report.marks_out += 1;
        }
        Ok(())
    })?;
    Ok(out.write_all(b"]}\n")?)
}

fn feature(region: &Region, frame: u32) -> Value {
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
