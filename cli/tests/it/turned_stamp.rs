//! A P8 stamp's box is the one round it after it is turned.

use annokit::p8_anno::{AnnotationBuilder, Bounds, Document, Font};
use annokit::{Point, Rect};
use serde_json::json;

use crate::support::fixtures::*;
use crate::support::{Folder, assert_near};

fn with_stamp(bounds: Bounds<annokit::p8_anno::Inches>, degrees: f64) -> Folder {
    let stamp = AnnotationBuilder::stamp(bounds, "Overdue")
        .font(Font::new("arial", 22.0))
        .rotation(degrees);
    let xml = String::from_utf8(p8(stamp.fill(annokit::Color::rgb(255, 255, 0)), 1)).unwrap();
    let folder = Folder::new();
    folder.write("a.tif", blank(1)).write("m.xml", xml.replace("F_CREATOR=\"unknown\"", ""));
    folder
}

#[test]
fn it_is_one_line_inside_its_box() {
    let folder = with_stamp(Bounds::inches(0.35, 1.2, 1.5, 1.37), 45.0);
    folder.run("check m.xml --strict").ok().prints("[p8-no-creator]");
    folder.run("convert a.tif a.png --marks m.xml").quiet();
    let page = folder.png("a.png");
    let all = (0..300).flat_map(|y| (0..400).map(move |x| Point::new(x, y)));
    let painted: Vec<_> = all.filter(|at| page.rgba(at.x, at.y) != Some([255; 4])).collect();
    // A line of 22 points covers a third of the box, and the largest diamond in it nearly half.
    assert!((6000..7500).contains(&painted.len()), "{}", painted.len());
    assert_near(&json!(Rect::around(painted).unwrap()), &json!([41, 120, 178, 257]), 2.0);
}

#[test]
fn it_is_written_with_the_box_round_it_and_comes_back() {
    let folder = Folder::new();
    folder.write("a.tif", tiff(&white(800, 300), &[(dpi(200.0, 100.0), &[])]));
    for (degrees, width, height) in
        [(30, 1.982, 1.433), (90, 0.5, 2.0), (135, 1.768, 1.768), (180, 2.0, 0.5)]
    {
        let stamp = json!({"kind": "stamp", "bounds": [100, 100, 500, 150], "text": "Overdue", "style": {"size": 24}, "rotation": degrees});
        folder.write("m.json", json!({"pages": [{"marks": [stamp]}]}).to_string());
        let xml = folder.run("convert a.tif - --to p8 --marks m.json").quiet().stdout;
        let list = Document::parse(&xml).unwrap();
        let stored =
            list.annotations().next().unwrap().kind.bounds_in_pixels(dpi(1.0, 1.0)).unwrap();
        assert_near(&json!([stored.width(), stored.height()]), &json!([width, height]), 0.01);
        let back = folder.write("m.xml", xml).marks("a.tif --marks m.xml");
        assert_near(&back[0][0]["bounds"], &stamp["bounds"], 2.0);
    }
}

#[test]
fn one_that_was_stored_before_turning_keeps_its_size() {
    for degrees in [30.0, 45.0, 90.0] {
        let marks =
            with_stamp(Bounds::inches(1.0, 1.0, 1.6, 0.45), degrees).marks("a.tif --marks m.xml");
        assert_near(&marks[0][0]["bounds"], &json!([100, 100, 260, 145]), 0.01);
    }
}
