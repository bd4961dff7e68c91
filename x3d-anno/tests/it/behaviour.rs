//! The expected positions are worked out by hand, from the standard's formulas.

use x3d_anno::{Content, Layout};

use super::*;

const NOTE: &str = r#"annotations TextAnnotation { displayPolicy "ALWAYS" text "Note" }"#;

/// `@x y z@` stands for a target at that point.
fn with_targets(body: &str) -> Scene<'static> {
    let piece = |(index, piece): (usize, &str)| match index % 2 {
        1 => format!("AnnotationTarget {{ referencePoint {piece} {NOTE} }}"),
        _ => piece.into(),
    };
    classic(&body.split('@').enumerate().map(piece).collect::<String>())
}

#[track_caller]
fn assert_near(found: &[f64], expected: &[f64]) {
    assert_within(found, expected, 1e-3);
}

#[test]
fn world_positions() {
    let cases: [(&str, &[f64]); 10] = [
        // (2,0,0) less the centre is (1,0,0); scaled (2,0,0); turned (0,2,0); plus centre and translation.
        ("Transform { translation 0 0 5 center 1 0 0 scale 2 1 1 rotation 0 0 1 1.570796 children @2 0 0@ }", &[1.0, 2.0, 5.0]),
        // Stretching threefold along the diagonal takes (1,0) to (2,1).
        ("Transform { scale 3 1 1 scaleOrientation 0 0 1 0.785398 children @1 0 0@ }", &[2.0, 1.0, 0.0]),
        ("DEF G Group { children @1 0 0@ } Transform { translation 0 4 0 children USE G }", &[1.0, 0.0, 0.0, 1.0, 4.0, 0.0]),
        ("UNIT length cm 0.01 UNIT angle deg 0.01745329 Transform { translation 100 0 0 rotation 0 1 0 90 children @200 0 0@ }", &[1.0, 0.0, -2.0]),
        ("Switch { whichChoice 1 children [ @1 0 0@ @2 0 0@ ] } Switch { children @3 0 0@ } Group { visible FALSE children @4 0 0@ }", &[2.0, 0.0, 0.0]),
        ("LOD { range [ 5 20 ] children [ @1 0 0@ @2 0 0@ @3 0 0@ ] }", &[2.0, 0.0, 0.0]),
        // Seen from +x, a billboard's z points along x and its x along -z.
        ("Viewpoint { position 10 3 0 } Billboard { children @1 0 2@ }", &[2.0, 0.0, -1.0]),
        ("Viewpoint { position 0 6 8 } Billboard { axisOfRotation 0 0 0 children @0 0 5@ }", &[0.0, 3.0, 4.0]),
        (
            "PROTO At [ inputOutput SFVec3f p 0 1 0 inputOutput MFNode c [] ] { Transform { translation IS p children IS c } @9 9 9@ }
             PROTO Twice [ inputOutput SFVec3f q 0 0 0 ] { At { p IS q c At { c @1 0 0@ } } } Twice { q 0 0 2 } Twice {}",
            &[1.0, 1.0, 2.0, 1.0, 1.0, 0.0],
        ),
        (
            r#"Switch { children Transform { translation 9 9 9 children DEF A TextAnnotation { displayPolicy "ALWAYS" } } }
               AnnotationTarget { annotations USE A }"#,
            &[0.0; 3],
        ),
    ];
    for (body, expected) in cases {
        let shown = evaluate(&with_targets(body), |_| {}).shown;
        assert_near(&shown.iter().flat_map(|shown| shown.world).collect::<Vec<_>>(), expected);
    }
}

#[test]
fn a_faulty_value_gives_its_default_and_a_warning() {
    let found = evaluate(&with_targets("Transform { translation 1 2 children @0 0 3@ }"), |_| {});
    assert_eq!(
        (found.shown[0].world, found.warnings[0].code()),
        ([0.0, 0.0, 3.0], "x3d-field-type")
    );
}

#[test]
fn screen_positions() {
    let scene = with_targets(
        r#"Viewpoint {} Transform { rotation 0 1 0 1.5707963 children DEF Side Viewpoint { position 0 0 5 fieldOfView 1.5707963 } }
        OrthoViewpoint { description "Flat" fieldOfView [ -4 -4 4 4 ] } @1 2 3@"#,
    );
    let focal = 300.0 / (std::f64::consts::PI / 8.0).tan();
    let cases = [
        (None, [400.0 + focal / 7.0, 300.0 - 2.0 * focal / 7.0]),
        // From (5,0,0) the point is 4 ahead, 3 to the left and 2 up, and the focal length is 300.
        (Some("Side"), [175.0, 150.0]),
        (Some("Flat"), [475.0, 150.0]),
    ];
    for (name, expected) in cases {
        let screen = evaluate(&scene, |view| view.viewpoint = name.map(String::from)).shown[0]
            .screen
            .unwrap();
        assert_near(&[screen.x, screen.y], &expected);
    }
    assert_eq!(evaluate(&with_targets("@0 0 11@"), |_| {}).shown[0].screen, None);
}

#[test]
fn policies_pointer_and_filters() {
    let target = |name: &str, point: &str, notes: &[&str]| {
        let note = |policy: &&str| {
            format!(
                r#"DEF {name}_{policy} TextAnnotation {{ displayPolicy "{policy}" annotationGroupID "{name}" }}"#
            )
        };
        let notes: String = notes.iter().map(note).collect();
        format!(
            "Group {{ children [ DEF {name}_shape Shape {{}} DEF {name} AnnotationTarget {{ referencePoint {point} annotations [ {notes} ] }} ] }}"
        )
    };
    let scene = classic(&[
        target("A", "0 0 0", &["WHEN_VISIBLE", "POINTER_OVER", "POINTER_ACTIVATE", "NEVER"]),
        target("B", "99 0 0", &["WHEN_VISIBLE", "ALWAYS", "POINTER_ACTIVATE"]),
        r#"DEF C AnnotationTarget { annotations TextAnnotation { displayPolicy "POINTER_ACTIVATE" enabled FALSE } }"#.into(),
    ].concat());
    let shown = |hover: Option<&str>, clicks: &[&str], groups: &[&str]| {
        let owned = |names: &[&str]| names.iter().map(|&name| name.into()).collect();
        let found = evaluate(&scene, |view| {
            view.hover = hover.map(String::from);
            view.clicks = owned(clicks);
            view.groups = owned(groups);
        });
        found.shown.into_iter().map(|shown| shown.annotation.unwrap()).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(shown(None, &[], &[]), "A_WHEN_VISIBLE B_ALWAYS");
    assert_eq!(shown(Some("A_shape"), &[], &["A"]), "A_WHEN_VISIBLE A_POINTER_OVER");
    assert_eq!(shown(Some("B"), &["A", "C"], &[]), "A_WHEN_VISIBLE A_POINTER_ACTIVATE B_ALWAYS");
    assert_eq!(shown(None, &["A", "B"], &[]), "A_WHEN_VISIBLE B_ALWAYS B_POINTER_ACTIVATE");
}

#[test]
fn labels_are_inside_and_apart_whenever_they_fit() {
    // A label is 42 by 26 pixels, so 9 by 11 of them fit.
    for (policies, count, layout) in [
        (r#""spiral" "edges" "circular""#, 12, Some(Layout::Edges)),
        (r#""CIRCULAR" "edges""#, 12, Some(Layout::Circular)),
        (r#""edges""#, 99, None),
    ] {
        let targets: String = (0..count).map(|index| format!("@{} 0 0@ ", index % 3)).collect();
        let scene = with_targets(&format!(
            "LayerSet {{ layers AnnotationLayer {{ layoutPolicy [ {policies} ] }} }} {targets}"
        ));
        let found = evaluate(&scene, |view| view.size = [400, 300]);
        assert_eq!((found.layout, found.shown.len(), &*found.warnings), (layout, count, &[][..]));
        for (index, a) in found.shown.iter().map(|shown| shown.label).enumerate() {
            assert!(a.left >= 0.0 && a.top >= 0.0 && a.right <= 400.0 && a.bottom <= 300.0);
            let on_edge = a.left == 0.0 || a.top == 0.0 || a.right == 400.0 || a.bottom == 300.0;
            assert!(on_edge || layout != Some(Layout::Edges));
            let is_apart = |b: x3d_anno::Rect<f64>| {
                a.right <= b.left || b.right <= a.left || a.bottom <= b.top || b.bottom <= a.top
            };
            assert!(found.shown[..index].iter().all(|other| is_apart(other.label)));
        }
        assert!(found.shown.iter().all(|shown| shown.lead_line.is_none() && !shown.marker));
        assert_eq!(
            evaluate(&scene, |view| view.size = [60, 60]).warnings[0].code(),
            "x3d-labels-overlap"
        );
    }
}

#[test]
fn urls_go_through_the_resolver_and_no_further() {
    let scene = classic(
        r#"Transform { translation 3 0 0 children Inline { url "inner" } } AnnotationTarget { annotations [
        IconAnnotation { displayPolicy "ALWAYS" url "gone" } URLAnnotation { displayPolicy "ALWAYS" url [ "gone" "words" ] }
        URLAnnotation { displayPolicy "ALWAYS" url "javascript:a()" } URLAnnotation { url "never" } ] }"#,
    );
    let inner = with_targets(r#"Inline { url "deeper" } @1 0 0@"#).write().unwrap();
    let mut asked = Vec::new();
    let found = scene.evaluate_with(&ViewOptions::default(), &mut |url| {
        asked.push(url.to_owned());
        [("words", b"a <b>".to_vec()), ("inner", inner.clone())]
            .into_iter()
            .find(|file| file.0 == url)
            .map(|file| file.1)
    });
    let found = found.unwrap();
    assert_eq!(asked, ["gone", "words", "javascript:a()", "inner"]);
    assert!(matches!(found.shown[0].content, Content::Icon { url: None, .. }));
    assert_eq!(found.shown[3].world, [4.0, 0.0, 0.0]);
    assert!(found.to_svg().contains(">a &lt;b&gt;<") && !found.to_svg().contains("<a "));
}

#[cfg(feature = "serde")]
#[test]
fn json_has_the_promised_shape() {
    let scene = Scene::parse(EXAMPLE).unwrap();
    let json = serde_json::to_value(evaluate(&scene, |_| {})).unwrap();
    let first = &json["shown"][0];
    assert_eq!(
        [&first["annotation"], &first["target"], &first["content"]],
        ["Capacity", "Lid", "text"]
    );
    assert_eq!(first["world"], serde_json::json!([-1.0, 1.5, 1.2]));
    assert_eq!(["screen", "label"].map(|key| first[key].as_array().unwrap().len()), [2, 4]);
    assert_eq!(serde_json::to_value(&scene).unwrap()["nodes"][1]["def"], "Front");
}

#[test]
fn html_loses_its_markup_and_none_of_its_words() {
    for (html, text) in [
        ("p < 3 bar, q > 2", "p < 3 bar, q > 2"),
        ("90&deg;C &amp; R&D &what; &#216;&#xD8; &yuml;&Omega;", "90°C & R&D &what; ØØ ÿΩ"),
        ("<H1>Hot</H1><p class='a'>one<br/>t<b>w</b>o", "Hot\none\ntwo"),
        ("<style>p > b {}</style><!-- a > b --><script>a<b</script>é", "é"),
        ("<tr><td>1</td><td>2</td></tr>", "1 2"),
        ("&lt;b&gt; a<b", "<b> a<b"),
    ] {
        let scene = classic(&format!(
            r#"AnnotationTarget {{ annotations TextAnnotation {{
               displayPolicy "ALWAYS" contentType "text/html" text "{html}" }} }}"#
        ));
        let shown = evaluate(&scene, |_| {}).shown;
        let x3d_anno::Content::Text { text: found, .. } = &shown[0].content else {
            panic!("{shown:?}")
        };
        assert_eq!(found, text);
    }
}
