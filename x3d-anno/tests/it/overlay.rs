//! Where a burned label is drawn. Probes on the corners of its card go through the overlay's transforms as a
//! viewer's vertices would, and must land on the box that the layout chose.

use x3d_anno::{NodeId, Rect, Value};

use super::*;

const TARGET: &str = r#"AnnotationTarget { referencePoint 0.3 0.2 0.1 leadLineStyle LineProperties {}
    annotations DEF Note TextAnnotation { displayPolicy "ALWAYS" text "A note" } }"#;

/// The screen positions of the corners of the card called Note, clockwise from the top left, and their depth.
fn card_on_screen(mut scene: Scene<'_>, size: [f64; 2]) -> (Vec<f64>, [f64; 3]) {
    let children = scene.find("Note").unwrap().field("children").unwrap().value().unwrap();
    let Some(Value::Nodes(children)) = children else { panic!("the card is empty") };
    let face: NodeId = children[0];
    let note = scene.create("TextAnnotation", &[("displayPolicy", "ALWAYS".into())]).unwrap();
    for [x, y] in [[-0.5, 0.5], [0.5, 0.5], [0.5, -0.5], [-0.5, -0.5]] {
        let fields = [
            ("referencePoint", [x * size[0], y * size[1], 0.0].into()),
            ("annotations", note.into()),
        ];
        let probe = scene.create("AnnotationTarget", &fields).unwrap();
        scene.add_child(Some(face), probe).unwrap();
    }
    let shown = evaluate(&scene, |_| {}).shown;
    let corners = shown.iter().flat_map(|shown| shown.screen.map(|point| [point.x, point.y]));
    (corners.flatten().collect(), shown[0].world)
}

fn corners(label: Rect<f64>) -> Vec<f64> {
    label.corners().into_iter().flat_map(|point| [point.x, point.y]).collect()
}

#[test]
fn a_card_lands_on_its_box_whatever_the_camera_and_the_transforms() {
    for body in [
        "@",
        "Transform { translation 4 3 0 children @ }",
        "Transform { translation 0 0 20 children @ }",
        "Viewpoint { position 300 200 900 orientation 1 2 3 0.4 fieldOfView 1.3 } @",
        "OrthoViewpoint { position 1 0 9 orientation 0 1 0 0.2 fieldOfView [ -3 -1 5 3 ] } @",
        "OrthoViewpoint { fieldOfView [ 2 2 5 4 ] } @",
        "Transform { scale 5 5 5 children Viewpoint {} } @",
        "UNIT length mm 0.001 UNIT angle degree 0.0174532925 Viewpoint { position 50 0 900 orientation 0 0 1 30 } @",
        "Transform { scale -1 1 1 children @ }",
        "Transform { scale 2 0.5 1 scaleOrientation 1 1 1 0.9 children Transform { rotation 1 2 3 1.2 scale 1 -4 9 children @ } }",
        "LayerSet { order [ 0 1 ] layers Layer { viewport Viewport { clipBoundary [ 0.5 1 0 0.5 ] } children @ } }",
    ] {
        let scene = classic(&body.replace('@', TARGET));
        let label = evaluate(&scene, |_| {}).shown[0].label;
        let (found, _) = card_on_screen(burned(scene), [label.width(), label.height()]);
        println!("{body}");
        assert_within(&found, &corners(label), 0.75);
    }
}

#[test]
fn a_card_hangs_just_beyond_the_nearest_depth_that_is_drawn() {
    for (settings, near) in [
        ("", 0.125),
        ("NavigationInfo { avatarSize 4 }", 2.0),
        ("Viewpoint { nearDistance 0.01 }", 0.01),
    ] {
        let scene = burned(classic(&format!("{settings} {TARGET}")));
        let depth = 10.0 - card_on_screen(scene, [1.0; 2]).1[2];
        assert!((1.2 * near..1.4 * near).contains(&depth), "{settings}: {depth}");
    }
}

#[test]
fn a_burned_scene_needs_no_script_and_nothing_beyond_immersive() {
    let scene = burned(Scene::parse(EXAMPLE).unwrap());
    assert_eq!(scene.header().profile.as_deref(), Some("Immersive"));
    assert_eq!(scene.header().components, []);
    assert_eq!(ids_of(&scene, "Script"), []);
}
