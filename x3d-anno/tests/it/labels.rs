use x3d_anno::{DisplayPolicy, Label, LabelOptions, Labelled};

use super::*;

const BOX: &str = "Shape { geometry Box {} }";

fn plain(body: &str) -> Scene<'static> {
    parse(&format!("#X3D V4.0 utf8\nPROFILE Immersive {}", body.replace('@', BOX)))
}

fn put(scene: &mut Scene<'_>, labels: &[Label]) -> Labelled {
    let outcome = scene.put_labels(labels, &LabelOptions::default()).unwrap();
    assert_eq!(parse(&text(scene, Encoding::Classic)).validate(), []);
    outcome
}

fn rows(scene: &Scene<'_>) -> Vec<Label> {
    scene.labels(Default::default()).unwrap().labels
}

#[test]
fn without_a_point_a_label_points_at_a_place_that_shows_on_its_part() {
    // Each front face is at z = 1, and the range is the x of what shows of it.
    for (body, x) in [
        ("DEF A Transform { translation 2 0 0 rotation 0 0 1 1.5707963 children @ }", 1.0..3.0),
        // The middle of its bounds is empty.
        (
            "DEF A Group { children [ Transform { translation 3 0 0 children @ } Transform { translation -3 0 0 scale 0.2 0.2 0.2 children @ } ] }",
            2.0..4.0,
        ),
        // Something else stands before most of it.
        ("DEF A Group { children @ } Transform { translation -0.6 0 3 children @ }", 0.5..1.0),
        (
            "Transform { translation 2 0 0 children [ DEF A @ Transform { translation -4 0 0 children @ } ] }",
            1.0..3.0,
        ),
        (
            "Transform { translation 2 0 0 children DEF A Switch { whichChoice 0 children @ } }",
            1.0..3.0,
        ),
        ("PROTO P [] { Transform { translation 2 0 0 children @ } } DEF A P {}", 1.0..3.0),
        ("UNIT length cm 0.01 DEF A Transform { translation 200 0 0 children @ }", 1.0..3.0),
    ] {
        let original = plain(body);
        let mut scene = original.clone();
        assert_eq!(put(&mut scene, &[Label::new("A", "a")]).warnings, []);
        let shown = &evaluate(&scene, |_| {}).shown[0];
        assert!(
            x.contains(&shown.world[0]) && (shown.world[2] - 1.0).abs() < 1e-4,
            "{body}: {shown:?}"
        );
        assert!(!shown.occluded && shown.policy == DisplayPolicy::Always, "{body}");
        assert_eq!(rows(&scene)[0].target, "A", "{body}");
        scene.strip();
        assert_eq!(scene, original, "{body}");
    }
}

#[test]
fn a_part_that_cannot_be_seen_is_still_pointed_at_on_its_surface() {
    let mut scene = plain(
        "Shape { geometry Sphere { radius 3 } } DEF A Group { children @ } DEF Empty Transform { translation 0 4 0 }",
    );
    let outcome = put(&mut scene, &[Label::new("A", "a"), Label::new("Empty", "b")]);
    assert_eq!(codes(&outcome.warnings), ["x3d-label-part"]);
    let shown = evaluate(&scene, |_| {}).shown;
    assert_eq!(shown[0].world.map(f64::abs).into_iter().fold(0.0, f64::max), 1.0);
    assert_eq!(shown[1].world, [0.0, 4.0, 0.0]);
}

#[test]
fn a_whole_is_not_pointed_at_on_a_part_that_has_its_own_label() {
    let mut scene = plain(
        "DEF Whole Group { children [ DEF Big @ Transform { translation 3 0 0 scale 0.2 0.2 0.2 children @ } ] }",
    );
    put(&mut scene, &[Label::new("Whole", "a"), Label::new("Big", "b")]);
    assert!(rows(&scene)[0].point.unwrap()[0] > 2.0);
}

#[test]
fn a_point_is_in_the_coordinates_of_the_scene() {
    let mut scene = plain(
        "UNIT length mm 0.001 DEF A Transform { translation 500 0 0 rotation 0 1 0 1 scale 2 3 4 }",
    );
    let mut label = Label::new("a", "a");
    label.point = Some([100.0, 200.0, 300.0]);
    put(&mut scene, &[label]);
    assert_within(&evaluate(&scene, |_| {}).shown[0].world, &[0.1, 0.2, 0.3], 1e-6);
    assert_within(&rows(&scene)[0].point.unwrap(), &[100.0, 200.0, 300.0], 1e-3);
}

#[test]
fn rows_that_are_put_back_change_only_what_was_edited() {
    let original = Scene::parse(EXAMPLE).unwrap();
    let mut labels = rows(&original);
    let mut scene = original.clone();
    for replace in [false, true] {
        let mut options = LabelOptions::default();
        options.replace = replace;
        assert_eq!(scene.put_labels(&labels, &options).unwrap().matched, 5);
        assert_eq!(scene, original);
    }
    labels[0].text = "Empty".into();
    labels[1].policy = Some(DisplayPolicy::Always);
    put(&mut scene, &labels);
    let mut expected = original.clone();
    expected.set_field(expected.find("Capacity").unwrap().id(), "text", "Empty").unwrap();
    expected
        .set_field(expected.find("Inspection").unwrap().id(), "displayPolicy", "ALWAYS")
        .unwrap();
    assert_eq!(scene, expected);
    // The edited rows no longer match by their ids, and must not be added again.
    assert_eq!(put(&mut scene, &labels).added, 0);
}

#[test]
fn a_row_moves_its_label_and_replacing_removes_the_rest() {
    let mut scene = Scene::parse(EXAMPLE).unwrap();
    let mut label = rows(&scene).remove(0);
    label.target = "Valve".into();
    label.point = Some([1.0, -1.0, 0.25]);
    let mut options = LabelOptions::default();
    options.replace = true;
    scene.put_labels(&[label], &options).unwrap();
    assert_eq!(scene.validate(), []);
    assert_eq!(scene.targets().len(), 1);
    let shown = evaluate(&scene, |_| {}).shown;
    assert!(
        shown.len() == 1 && shown[0].marker && shown[0].annotation.as_deref() == Some("Capacity")
    );
    assert_within(&shown[0].world, &[1.0, -1.0, 0.25], 1e-5);
    assert!(!text(&scene, Encoding::Xml).contains("Inspected"));
}

#[test]
fn a_row_from_another_scene_overwrites_nothing() {
    let mut first = plain("DEF A Group { children @ }");
    let mut second = first.clone();
    put(&mut first, &[Label::new("A", "one")]);
    put(&mut second, &[Label::new("A", "two")]);
    assert_eq!(put(&mut second, &rows(&first)).added, 1);
    assert_eq!(rows(&second).iter().map(|row| &row.text).collect::<Vec<_>>(), ["two", "one"]);
}

#[test]
fn each_instance_has_a_row_which_changes_only_when_all_are_replaced() {
    let mut scene = classic(
        r#"PROTO P [ field SFString words "" ] { Group { children AnnotationTarget {
             annotations TextAnnotation { displayPolicy "ALWAYS" text IS words } } } }
           DEF A P { words "a" } DEF B P { words "b" }"#,
    );
    let mut labels = rows(&scene);
    assert_eq!(put(&mut scene, &labels).matched, 2);
    labels[1].text = "c".into();
    let mut options = LabelOptions::default();
    assert!(scene.put_labels(&labels, &options).unwrap_err().message().contains("prototype"));
    options.replace = true;
    scene.put_labels(&labels, &options).unwrap();
    let found: Vec<_> = rows(&scene).into_iter().map(|row| row.target + &row.text).collect();
    assert_eq!(found, ["Aa", "Bc"]);
}

#[test]
fn every_faulty_row_is_listed_and_the_scene_is_left_alone() {
    let original = plain(
        "DEF Rudder Group { children @ } DEF Door Group {} DEF Wing Group {} DEF Nose Group {}",
    );
    let mut scene = original.clone();
    let labels = [Label::new("Door", "a"), Label::new("Ruder", "b"), Label::new("wings", "c")];
    let error = scene.put_labels(&labels, &LabelOptions::default()).unwrap_err();
    for expected in [
        r#"label 2: no part is called "Ruder" (nearest: "Rudder""#,
        r#"3: no part is called "wings" (nearest: "Wing""#,
    ] {
        assert!(error.message().contains(expected), "{error}");
    }
    assert_eq!(scene, original);
}

#[test]
fn what_a_row_cannot_hold_is_reported() {
    let scene = classic(
        r#"TextAnnotation {} AnnotationTarget { annotations [ GroupAnnotation {} IconAnnotation { url "a" }
           TextAnnotation { text "a" contentType "text/html" } DEF A TextAnnotation { text "b" } ] }
           AnnotationTarget { annotations USE A }"#,
    );
    let list = scene.labels(Default::default()).unwrap();
    assert_eq!(list.labels.len(), 4);
    assert_eq!(
        codes(&list.warnings),
        ["x3d-unattached", "x3d-label-row", "x3d-label-row", "x3d-label-row", "x3d-label-row"]
    );
}
