//! Regions for microscopy software: ImageJ's `RoiSet.zip`, and GeoJSON for QuPath.

use std::io::Write;

use annokit_common::Result;

use super::{Pages, Sheet};
use crate::ledger::Losses;
use crate::marks::json::write_value;
use crate::marks::regions::{Stack, geojson, imagej, regions_of};

pub(super) fn write_imagej(pages: &mut Pages<'_>, out: &mut dyn Write) -> Result<()> {
    let mut stack = Stack::new();
    pages.for_each(|Sheet { page, ledger, .. }| {
        let mut frame = Vec::new();
        for (mark, number) in page.marks.iter().zip(1..) {
            let mut losses = Losses::new("ImageJ", number, mark);
            let regions = regions_of(mark, page, &mut losses);
            match regions.iter().try_for_each(|region| imagej::check_range(&region.shape)) {
                Ok(()) => frame.extend(regions),
                Err(why) => losses.drop_mark(why),
            }
            losses.settle(ledger);
        }
        stack.add_frame(frame);
        Ok(())
    })?;
    let only_frame = pages.only_page().map(|number| number - 1);
    Ok(out.write_all(&imagej::roi_set(&stack, only_frame)?)?)
}

/// A feature without a plane is on the first one only, so a mark on every frame is written for each.
pub(super) fn write_geojson(pages: &mut Pages<'_>, out: &mut dyn Write) -> Result<()> {
    out.write_all(b"{\"type\": \"FeatureCollection\", \"features\": [")?;
    let mut separator = "";
    pages.for_each(|Sheet { page, ledger, .. }| {
        for (mark, number) in page.marks.iter().zip(1..) {
            let mut losses = Losses::new("GeoJSON", number, mark);
            for region in regions_of(mark, page, &mut losses) {
                for feature in geojson::features(&region, page.number - 1, &mut losses) {
                    write!(out, "{separator}\n  ")?;
                    write_value(out, &feature)?;
                    separator = ",";
                }
            }
            losses.settle(ledger);
        }
        Ok(())
    })?;
    Ok(out.write_all(b"]}\n")?)
}
