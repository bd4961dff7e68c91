use x3d_anno::{Annotation, AnnotationLayer, AnnotationTarget, Component, DisplayPolicy};

use super::*;

#[test]
fn defaults_are_the_drafts_and_containers_may_be_left_out() {
    let scene = xml(
        "<AnnotationTarget><TextAnnotation/><Shape/><LineProperties/></AnnotationTarget><LayerSet><AnnotationLayer/></LayerSet>",
    );
    let target = &scene.targets()[0].1;
    let (id, annotation) = &scene.annotations()[0];
    assert_eq!(
        (annotation.display_policy, annotation.enabled, annotation),
        (DisplayPolicy::Never, true, &Annotation::text(""))
    );
    assert!(
        target.annotations == [*id] && target.marker.is_some() && target.lead_line_style.is_some()
    );
    assert_eq!(scene.layers()[0].1, AnnotationLayer::default());
    assert_eq!(text(&scene, Encoding::Xml).matches("containerField").count(), 3);
}

#[test]
fn the_component_statement_follows_the_edits() {
    let mut scene = parse("#X3D V4.0 utf8\nPROFILE Interchange");
    let target = scene.add_target(None, &AnnotationTarget::default()).unwrap();
    assert_eq!(scene.header().components, [Component::new("Annotation", 1)]);
    let group = scene.add_annotation(target, &Annotation::group(vec![])).unwrap();
    assert_eq!(
        scene.header().components,
        [Component::new("Annotation", 2), Component::new("Layering", 1)]
    );
    assert_eq!(scene.validate(), []);
    scene.remove(group).unwrap();
    assert_eq!(scene.header().components[0], Component::new("Annotation", 1));
    scene.remove(target).unwrap();
    assert_eq!(scene.header().components, [Component::new("Layering", 1)]);
}

#[test]
fn a_node_that_an_edit_displaces_takes_its_routes_along() {
    let mut scene =
        classic("DEF G Group { children DEF T TouchSensor {} } ROUTE T.isOver TO G.visible");
    scene.set_field(scene.find("G").unwrap().id(), "children", None).unwrap();
    assert_eq!((scene.statements().len(), scene.validate()), (1, vec![]));
}

#[test]
fn a_refused_edit_changes_nothing() {
    let mut scene = Scene::parse(EXAMPLE).unwrap();
    let (id, mut target) = scene.targets().remove(0);
    target.reference_point = [7.0; 3];
    target.marker = target.lead_line_style;
    assert_eq!(
        scene.set_target(id, &target).unwrap_err().message(),
        r#"expected a shape, found "LineProperties""#
    );
    assert!(scene.set_field(id, "referencePoint", [f64::NAN; 3]).is_err());
    assert!(scene.remove(x3d_anno::NodeId(9999)).is_err());
    assert!(scene == Scene::parse(EXAMPLE).unwrap());
    target.marker = None;
    scene.set_target(id, &target).unwrap();
    assert_eq!(parse(&text(&scene, Encoding::Xml)).targets()[0].1.reference_point, [7.0; 3]);
}

#[test]
fn stripping_leaves_no_text_and_shifts_no_choice() {
    let mut scene = classic(
        r#"PROTO Tag [ inputOutput SFString words "secret" ] { AnnotationTarget { annotations TextAnnotation { text IS words } } }
        PROTO Outer [ inputOutput SFString words "" ] { Tag { words IS words } } Outer { words "secret" }
        Switch { whichChoice 1 children [ AnnotationTarget { marker DEF M Shape {} annotations DEF A TextAnnotation { text "secret" } } USE M ] }
        DEF T TouchSensor {} ROUTE T.isOver TO A.enabled
        LayerSet { order [ 0 1 2 ] layers [ AnnotationLayer {} Layer {} ] }"#,
    );
    assert_eq!(scene.strip(), 5);
    let expected = r#"#X3D V4.0 utf8
        PROFILE Full PROTO Tag [ inputOutput SFString words "" ] { Group {} }
        PROTO Outer [ inputOutput SFString words "" ] { Tag { words IS words } } Outer { words "" }
        Switch { whichChoice 1 children [ Group {} DEF M Shape {} ] } DEF T TouchSensor {}
        LayerSet { order [ 0 1 ] layers Layer {} }"#;
    assert_eq!(scene, parse(expected));
}

#[test]
fn each_fault_has_its_code_and_place() {
    let cases = [
        ("<AnnotationTarget referencePoint='1 2'/>", "x3d-field-type", 19),
        (
            "<AnnotationTarget><TextAnnotation enabled='yes'/></AnnotationTarget>",
            "x3d-field-type",
            35,
        ),
        (
            "<AnnotationTarget><TextAnnotation displayPolicy='OFTEN'/></AnnotationTarget>",
            "x3d-display-policy",
            35,
        ),
        (
            "<AnnotationTarget><GroupAnnotation bboxSize='1 -1 1'/></AnnotationTarget>",
            "x3d-range",
            36,
        ),
        ("<AnnotationTarget><Box/></AnnotationTarget>", "x3d-child", 19),
        ("<AnnotationTarget><ImageAnnotation/></AnnotationTarget>", "x3d-proposal", 19),
        ("<AnnotationTarget colour='1'/>", "x3d-unknown-field", 19),
        ("<LayerSet><AnnotationLayer layoutPolicy='spiral'/></LayerSet>", "x3d-layout-policy", 28),
        ("<Group USE='G'/>", "x3d-undefined", 1),
        ("<Group USE='G'/><Group DEF='G'/>", "x3d-use-before-def", 1),
        ("<Group DEF='G'><Group USE='G'/></Group>", "x3d-cycle", 1),
        ("<TextAnnotation/>", "x3d-unattached", 1),
        ("<box/>", "x3d-letter-case", 1),
    ];
    for (body, code, column) in cases {
        let found = xml(body).validate();
        let found: Vec<_> =
            found.iter().map(|d| (d.code(), d.location().line, d.location().column)).collect();
        assert_eq!(found, [(code, Some(2), Some(column))], "{body}");
    }
    let codes = |head: &str| {
        let scene = parse(&format!(
            "#X3D V4.0 utf8\n{head} AnnotationTarget {{ annotations GroupAnnotation {{}} }}"
        ));
        scene.validate().iter().map(|found| found.code()).collect::<Vec<_>>()
    };
    assert_eq!(codes("PROFILE Full"), ["x3d-component-missing"]);
    assert_eq!(codes("PROFILE Full COMPONENT Annotation:1"), ["x3d-level"]);
    assert_eq!(codes("PROFILE Immersive COMPONENT Annotation:2"), ["x3d-prerequisite"]);
    assert_eq!(Scene::parse(EXAMPLE).unwrap().validate(), []);
}
