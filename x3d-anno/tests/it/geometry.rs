//! Bounds, what hides what, and layouts that heed the model. The expected figures are worked out by hand.

use x3d_anno::{Layout, Limit, Point, Rect, Shown};

use super::*;

const POINTS: &str = "coord Coordinate { point [ 0 0 0, 1 0 0, 0 2 0, 0 0 3, 9 9 9 ] }";

fn target(point: &str, words: &str) -> String {
    format!(
        r#"AnnotationTarget {{ referencePoint {point} leadLineStyle LineProperties {{}}
           annotations TextAnnotation {{ displayPolicy "ALWAYS" text "{words}" }} }} "#
    )
}

fn bounds(body: &str) -> Vec<f64> {
    let parts = classic(body).parts(Default::default()).unwrap();
    parts[0].bounds.into_iter().flatten().flatten().collect()
}

#[test]
fn every_kind_of_geometry_has_bounds() {
    let corner = [0.0, 0.0, 0.0, 1.0, 2.0, 3.0];
    let flat = [0.0, 0.0, 0.0, 1.0, 2.0, 0.0];
    for (geometry, expected) in [
        ("Box { size 2 4 6 }", [-1.0, -2.0, -3.0, 1.0, 2.0, 3.0]),
        ("Sphere { radius 2 }", [-2.0, -2.0, -2.0, 2.0, 2.0, 2.0]),
        ("Cylinder { radius 2 height 6 }", [-2.0, -3.0, -2.0, 2.0, 3.0, 2.0]),
        ("Cone { bottomRadius 3 }", [-3.0, -1.0, -3.0, 3.0, 1.0, 3.0]),
        // Only the points that are used count, and a face that names a missing one is not drawn.
        ("IndexedFaceSet { @ coordIndex [ 0 1 2 -1 0 1 3 -1 4 5 0 ] }", corner),
        ("IndexedLineSet { @ coordIndex [ 0 1 -1 2 3 ] }", corner),
        ("IndexedTriangleSet { @ index [ 0 1 2 ] }", flat),
        ("IndexedTriangleStripSet { @ index [ 0 1 2 3 ] }", corner),
        ("TriangleSet { @ }", flat),
        ("TriangleFanSet { @ fanCount 4 }", corner),
        ("QuadSet { @ }", corner),
        ("LineSet { @ vertexCount 3 }", flat),
        ("PointSet { @ }", [0.0, 0.0, 0.0, 9.0, 9.0, 9.0]),
        ("ElevationGrid { xDimension 2 zDimension 2 zSpacing 3 height [ 0 2 1 0 ] }", corner),
        ("Extrusion {}", [-1.0, 0.0, -1.0, 1.0, 1.0, 1.0]),
        (
            "Extrusion { spine [ 0 0 0, 5 0 0 ] scale [ 1 1, 2 3 ] }",
            [0.0, -2.0, -3.0, 5.0, 2.0, 3.0],
        ),
        ("Rectangle2D { size 4 2 }", [-2.0, -1.0, 0.0, 2.0, 1.0, 0.0]),
        ("Arc2D { radius 2 }", [0.0, 0.0, 0.0, 2.0, 2.0, 0.0]),
        ("Disk2D { outerRadius 3 }", [-3.0, -3.0, 0.0, 3.0, 3.0, 0.0]),
    ] {
        println!("{geometry}");
        assert_within(
            &bounds(&format!("DEF A Shape {{ geometry {} }}", geometry.replace('@', POINTS))),
            &expected,
            1e-5,
        );
    }
}

#[test]
fn bounds_follow_transforms_units_prototypes_and_switches() {
    for (body, expected) in [
        (
            "Transform { translation 5 0 0 rotation 0 0 1 1.5707963 children DEF A Transform { scale 3 1 1 children @ } }",
            [4.0, -3.0, -1.0, 6.0, 3.0, 1.0],
        ),
        (
            "UNIT length cm 0.01 DEF A Transform { translation 50 0 0 children @ }",
            [-50.0, -100.0, -100.0, 150.0, 100.0, 100.0],
        ),
        (
            "PROTO P [ field SFVec3f s 1 1 1 ] { Shape { geometry Box { size IS s } } } P {} DEF A P { s 2 4 6 }",
            [-1.0, -2.0, -3.0, 1.0, 2.0, 3.0],
        ),
        (
            "DEF A Switch { whichChoice 1 children [ Shape { geometry Sphere { radius 9 } } @ ] }",
            [-1.0, -1.0, -1.0, 1.0, 1.0, 1.0],
        ),
        (
            r#"DEF A Inline { url "a" bboxCenter 1 1 1 bboxSize 2 2 2 }"#,
            [0.0, 0.0, 0.0, 2.0, 2.0, 2.0],
        ),
    ] {
        assert_within(&bounds(&body.replace('@', "Shape { geometry Box {} }")), &expected, 1e-4);
    }
}

#[test]
fn a_target_is_occluded_only_by_what_is_drawn_in_front_of_it() {
    const NOTCHED: &str = "coord Coordinate { point [ 2 2 0, 1 2 0, 0 -1 0, -1 2 0, -2 2 0, -2 -2 0, 2 -2 0 ] } coordIndex [ 0 1 2 3 4 5 6 ]";
    const FACING_AWAY: &str = "coord Coordinate { point [ -1 -1 0, 0 1 0, 1 -1 0 ] }";
    for (shape, point, expected) in [
        ("geometry Box {}".into(), "0 0 0", true),
        ("geometry Box {}".into(), "0.5 0.5 1", false),
        ("geometry Box {}".into(), "0 3 -5", false),
        ("geometry Sphere {}".into(), "0 0 0.9", true),
        ("geometry Sphere {}".into(), "0.6 0 0.8", false),
        ("geometry Cylinder {}".into(), "0 0 0.9", true),
        ("geometry Cone {}".into(), "0 0 0.4", true),
        ("geometry Box {} visible FALSE".into(), "0 0 0", false),
        (
            "geometry Box {} appearance Appearance { material Material { transparency 0.8 } }"
                .into(),
            "0 0 0",
            false,
        ),
        // From inside, a solid's faces are not drawn.
        ("geometry Box { size 30 30 30 }".into(), "0 0 -20", false),
        ("geometry Box { size 30 30 30 solid FALSE }".into(), "0 0 -20", true),
        (format!("geometry TriangleSet {{ {FACING_AWAY} }}"), "0 0 -1", false),
        (format!("geometry TriangleSet {{ {FACING_AWAY} ccw FALSE }}"), "0 0 -1", true),
        (format!("geometry IndexedFaceSet {{ {NOTCHED} convex FALSE }}"), "0 0.5 -1", false),
        (format!("geometry IndexedFaceSet {{ {NOTCHED} convex FALSE }}"), "1.5 0.5 -1", true),
    ] {
        let shape: String = shape;
        let scene = classic(&format!("Shape {{ {shape} }} {}", target(point, "a")));
        assert_eq!(evaluate(&scene, |_| {}).shown[0].occluded, expected, "{shape} and {point}");
    }
}

#[test]
fn the_outline_is_the_models_edge() {
    let found = evaluate(
        &classic(&format!("Shape {{ geometry Box {{}} }} {}", target("0 0 0", "a"))),
        |_| {},
    );
    // The front face is 9 metres away, and the focal length is 724.3 pixels.
    let extent = Rect::around(found.outline.iter().flatten().copied()).unwrap();
    assert_within(
        &[extent.left, extent.top, extent.right, extent.bottom],
        &[319.5, 219.5, 480.5, 380.5],
        1.0,
    );
    assert_eq!(found.outline.concat().len(), 5);
    assert!(found.to_svg().contains(r#"<path id="outline""#));
}

fn lines_cross(a: &Shown, b: &Shown) -> bool {
    let [a, b] = [a, b].map(|shown| shown.lead_line.map(|line| [line.from, line.to]).unwrap());
    let side = |[p, q]: [Point<f64>; 2], r: Point<f64>| {
        (q.x - p.x) * (r.y - p.y) - (q.y - p.y) * (r.x - p.x)
    };
    side(a, b[0]) * side(a, b[1]) < -1e-6 && side(b, a[0]) * side(b, a[1]) < -1e-6
}

#[test]
fn labels_lie_clear_of_the_model_and_apart_and_their_lines_do_not_cross() {
    for (seed, layout) in (0..3).flat_map(|seed| [(seed, Layout::Circular), (seed, Layout::Edges)])
    {
        // Points strewn over the face of a slab, by steps that never repeat.
        let strewn = |index: i32, step: f64| (f64::from(index + 20 * seed) * step).fract() - 0.5;
        let point =
            |index| format!("{} {} 0", 4.0 * strewn(index, 0.7549), 3.0 * strewn(index, 0.5698));
        let targets: String =
            (0..14).map(|index| target(&point(index), &"x".repeat(4 + index as usize))).collect();
        let scene = classic(&format!("Shape {{ geometry Box {{ size 4 3 0.001 }} }} {targets}"));
        let found = evaluate(&scene, |view| view.layouts = vec![layout]);
        assert_eq!(found.warnings, []);
        assert_eq!(found.layout, Some(layout));
        let slab = Rect::new(255.0, 191.0, 545.0, 409.0);
        let are_apart = |a: Rect<f64>, b: Rect<f64>| {
            a.right <= b.left || b.right <= a.left || a.bottom <= b.top || b.bottom <= a.top
        };
        for (index, shown) in found.shown.iter().enumerate() {
            assert!(are_apart(shown.label, slab), "{layout:?} {seed}: {shown:?}");
            for other in &found.shown[..index] {
                assert!(
                    are_apart(shown.label, other.label) && !lines_cross(shown, other),
                    "{layout:?} {seed}"
                );
            }
        }
    }
}

#[test]
fn a_group_without_a_stated_box_gets_the_room_that_its_shapes_need() {
    let scene = classic(
        r#"AnnotationTarget { annotations GroupAnnotation { displayPolicy "ALWAYS"
           children Transform { translation 7 0 0 children Shape { geometry Box { size 4 2 0.1 } } } } }"#,
    );
    let label = evaluate(&scene, |_| {}).shown[0].label;
    assert_within(&[label.width(), label.height()], &[289.7, 144.9], 0.1);
}

#[test]
fn layers_have_their_own_viewports_and_viewpoints() {
    let scene = classic(&format!(
        "Viewpoint {{ position 50 0 10 }} LayerSet {{ order [ 0 1 2 ] layers [
           Layer {{ viewport Viewport {{ clipBoundary [ 0.5 1 0 1 ] }} children [ Viewpoint {{ position 0 5 10 }} {} ] }}
           AnnotationLayer {{ viewport Viewport {{ clipBoundary [ 0 1 0.8 1 ] }} }} ] }}",
        target("0 5 0", "a")
    ));
    let shown = &evaluate(&scene, |_| {}).shown[0];
    assert_eq!(shown.screen, Some(Point::new(600.0, 300.0)));
    assert!(shown.label.left >= 400.0 && shown.label.bottom <= 120.0, "{shown:?}");
}

#[test]
fn a_model_too_large_to_measure_still_gets_its_labels() {
    let doubling =
        (1..60).map(|n| format!("DEF N{n} Group {{ children [ USE N{0} USE N{0} ] }}", n - 1));
    let spine = "0 0 0, 0 1 0, ".repeat(2000);
    for body in [
        format!("DEF N0 Shape {{ geometry Sphere {{}} }} {}", doubling.collect::<String>()),
        format!(
            "DEF A Shape {{ geometry Extrusion {{ spine [ {spine} ] crossSection [ {spine} ] }} }}"
        ),
    ] {
        let scene = classic(&format!("{body} {}", target("0 0 0", "a")));
        let limits = x3d_anno::Limits::default().with(Limit::Expansion, 4);
        let found = evaluate(&scene, |view| view.limits = limits);
        assert_eq!(found.shown.len(), 1);
        assert_eq!(codes(&found.warnings), ["x3d-not-followed"]);
        assert!(scene.parts(limits).unwrap_err().limit().is_some());
    }
}
