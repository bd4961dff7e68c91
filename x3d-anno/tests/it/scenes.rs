use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use x3d_anno::{Annotation, AnnotationTarget, ErrorKind, SceneBuilder, Value, WriteOptions};

use super::*;

fn value(scene: &Scene<'_>, def: &str, field: &str) -> Value {
    scene.find(def).unwrap().field(field).unwrap().value().unwrap().unwrap()
}

#[test]
fn every_statement_survives_every_encoding() {
    let scene = classic(
        r#"UNIT length mm 0.001 META "a" "b \"c\""
        EXTERNPROTO Far [ inputOutput SFBool on ] [ "far.x3d#Far" ]
        PROTO P [ inputOutput MFNode kids [ Group {} ] inputOnly SFVec3f go initializeOnly MFString s "x" ] {
          PROTO Inner [] { Box {} }
          DEF T Transform { children IS kids translation 1 2 3 translation IS go }
          DEF S Script { initializeOnly MFString s IS s initializeOnly SFNode me USE S url "ecmascript:
            a[b[0]]>1" }
        }
        DEF a-b P { kids [] } USE a-b Far { on TRUE } DEF I Inline {} IMPORT I.X AS Y
        DEF G Collision { children DEF B Shape {} proxy USE B ROUTE Y.out TO G.enabled }
        Shape { metadata MetadataSet { metadata MetadataString { value "" } value MetadataInteger { value [ 0x10, -1, ] } } }
        Novel { amount 1 2 words [ "a" "b" ] flag FALSE part Box { size +1 .5 1. } }
        EXPORT G AS H"#,
    );
    assert_eq!(scene.statements().len(), 11);
    assert_survives_every_encoding(&scene);
    serde_json::from_str::<serde_json::Value>(&text(&scene, Encoding::Json)).unwrap();
}

#[test]
fn equality_sees_values_sharing_and_order() {
    let base = "DEF A Box { size 1 2 3 } Group { children USE A }";
    assert_eq!(
        classic(base),
        classic("DEF A Box { size 1.0, 2, 0x3 } Group { children [ USE A ] }")
    );
    for other in [
        base.replace('3', "4"),
        base.replace("USE A", "DEF A Box { size 1 2 3 }"),
        format!("{base} Box {{}}"),
    ] {
        assert_ne!(classic(base), classic(&other));
    }
}

#[test]
fn ordinary_quirks_give_the_clean_result() {
    let quirky = xml(
        r#"<Coordinate DEF='a-1' point='1,2,3, 4 5 6,'/><ImageTexture DEF='U' url='my file.png'/>
        <Text DEF='T' string='"a \"b\" \"c\"", &quot;d&quot;'/><WorldInfo DEF='W' title='C:\new\"'/>"#,
    );
    assert_eq!(value(&quirky, "a-1", "point"), [1.0, 2.0, 3.0, 4.0, 5.0, 6.0].into());
    assert_eq!(value(&quirky, "U", "url"), "my file.png".into());
    assert_eq!(value(&quirky, "T", "string"), vec![r#"a "b" "c""#.to_owned(), "d".into()].into());
    assert_eq!(value(&quirky, "W", "title"), r#"C:\new\""#.into());
    assert_eq!(quirky.warnings(), []);
    assert_survives_every_encoding(&quirky);
}

#[test]
fn a_file_means_the_same_however_it_was_saved() {
    let clean = Scene::parse(EXAMPLE).unwrap();
    for encoding in ENCODINGS {
        let plain = text(&clean, encoding);
        let mut zipped = WriteOptions::from(encoding);
        zipped.gzip = true;
        let saved = [
            format!("\u{FEFF}{plain}").into_bytes(),
            format!("\n {plain}\x1A").into_bytes(),
            plain.replace('\n', "\r\n").into_bytes(),
            plain.replace('\n', "\r").into_bytes(),
            format!("\u{FEFF}{plain}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
            plain.chars().map(|c| c as u8).collect(),
            plain.replace("<X3D", "<!DOCTYPE X3D PUBLIC 'a' 'b'><X3D").into_bytes(),
            clean.write_with(&zipped).unwrap(),
        ];
        for (index, bytes) in saved.iter().enumerate() {
            assert_eq!(x3d_anno::detect(bytes), Some(encoding), "{index}");
            assert!(Scene::parse(bytes).unwrap() == clean, "{encoding:?} {index}");
        }
    }
}

#[test]
fn a_no_break_space_is_never_part_of_a_name() {
    assert_eq!(
        classic("DEF\u{A0}A Box\u{A0}{ size\u{A0}1 2 3 }"),
        classic("DEF A Box { size 1 2 3 }")
    );
    assert_eq!(xml("<Box DEF='A'\u{A0}size='1 2 3'/>"), xml("<Box DEF='A' size='1 2 3'/>"));
    let error = Scene::parse("<X3D><Box\u{A0}size='1 2 3'/></X3D>".as_bytes()).unwrap_err();
    assert!(error.message().contains("no-break space"));
}

#[test]
fn script_text_is_one_url_however_it_is_written() {
    let expected = classic("Script { url \"ecmascript: a < b ]]> c\" }");
    for body in
        ["\n ecmascript: a &lt; b ]]&gt; c", "\n<![CDATA[ecmascript: a < b ]]]]><![CDATA[> c]]>\n"]
    {
        assert_eq!(xml(&format!("<Script>{body}</Script>")), expected);
    }
}

#[test]
fn vrml97_fields_take_their_x3d_names_and_go_back() {
    let scene = parse(
        "#VRML V2.0 utf8\nPROTO P [ exposedField SFBool b TRUE ] { Box {} } Switch { choice [ P {} ] }",
    );
    assert!(text(&scene, Encoding::Classic).contains("children ["));
    let again = String::from_utf8(scene.write().unwrap()).unwrap();
    assert!(
        again.starts_with("#VRML V2.0")
            && again.contains("choice [")
            && again.contains("exposedField")
    );
    assert_eq!(
        parse("#X3D V4.0 utf8").write_with(&Encoding::Vrml97.into()).unwrap_err().kind(),
        ErrorKind::Unsupported
    );
}

#[test]
fn names_change_only_where_they_would_mislead() {
    assert_survives_every_encoding(&classic("DEF A Box {} USE A DEF A Cone {} USE A"));
    let scene = xml(
        "<ProtoDeclare name='Box'><ProtoBody><Cone/></ProtoBody></ProtoDeclare><Box DEF='1.st'/><Box USE='1.st'/>",
    );
    let again = parse(&text(&scene, Encoding::Classic));
    let nodes: Vec<_> = again.nodes().map(|node| (node.type_name(), node.def())).collect();
    assert_eq!(nodes, [("Box_1", None), ("Cone", None), ("Box", Some("_1_st_2"))]);
}

#[test]
fn comments_and_entities_stay_text() {
    let scene = parse(
        "<!DOCTYPE X3D [<!ENTITY e 'x'>]><X3D><Scene><!-- note --><WorldInfo DEF='W' title='&e;'/></Scene></X3D>",
    );
    assert_eq!(value(&scene, "W", "title"), "&e;".into());
    assert_eq!(scene.warnings()[0].code(), "x3d-entity");
    assert!(ENCODINGS.iter().all(|&encoding| text(&scene, encoding).contains("note")));
}

#[test]
fn errors_say_where_and_of_what_kind() {
    let cases = [
        ("<X3D>\n<Scene>\n  </X3D>", ErrorKind::Malformed, 3, 3),
        ("<X3D>\n<Scene>", ErrorKind::Truncated, 2, 8),
        ("#X3D V4.0 utf8\nBox { size 1 1 1 ] }", ErrorKind::Malformed, 2, 18),
        ("{\"X3D\":\n {\"Scene\" 1}}", ErrorKind::Malformed, 2, 11),
        ("#VRML V1.0 ascii", ErrorKind::Unsupported, 1, 1),
    ];
    for (input, kind, line, column) in cases {
        let error = Scene::parse(input.as_bytes()).unwrap_err();
        assert_eq!(
            (error.kind(), error.location().line, error.location().column),
            (kind, Some(line), Some(column)),
            "{error}"
        );
    }
    let lazy = xml("<Coordinate DEF='C' point='1 2 x'/>");
    let error = lazy.find("C").unwrap().field("point").unwrap().value().unwrap_err();
    assert_eq!(
        error.to_string(),
        r#"line 2, column 21: field "point": expected a finite number, found "x""#
    );
    assert_eq!(lazy.write_with(&Encoding::Json.into()).unwrap_err(), error);
}

proptest! {
    #![proptest_config(Config { cases: 64, rng_seed: RngSeed::Fixed(6), failure_persistence: None, ..Config::default() })]

    #[test]
    fn any_text_and_point_survive(words in r#"([\\"'<>&#\]\n\t -]|\PC){0,24}"#, point in prop::array::uniform3(-1e30..1e30)) {
        let annotations = [Annotation::text(&words), Annotation::link(&words)];
        let scene = SceneBuilder::new().meta(&words, &words).target(AnnotationTarget::at(point), annotations).build().unwrap();
        assert_survives_every_encoding(&scene);
    }

    #[cfg(feature = "arbitrary")]
    #[test]
    fn an_arbitrary_scene_survives(bytes in prop::collection::vec(any::<u8>(), 0..600)) {
        assert_survives_every_encoding(&arbitrary::Unstructured::new(&bytes).arbitrary().unwrap());
    }
}

#[test]
fn a_name_that_writing_must_change_is_an_error() {
    let bad_names = |body: &str| {
        classic(body).validate().iter().filter(|found| found.code() == "x3d-name").count()
    };
    assert_eq!(bad_names(r#"EXTERNPROTO 0Box [] "a.x3dv" DEF 2nd Group {} DEF a-b Group {}"#), 2);
}

#[test]
fn a_value_that_is_left_out_is_reported() {
    let twice = classic(r#"WorldInfo { title "one" title "two" }"#);
    let on_use = xml("<Transform DEF='A'/><Transform USE='A' class='c' translation='1 2 3'/>");
    for (scene, name) in [(twice, "title"), (on_use, "translation")] {
        let [warning] = scene.warnings() else { panic!("{:?}", scene.warnings()) };
        assert!(warning.code() == "x3d-ignored" && warning.message().contains(name), "{warning}");
    }
}

#[test]
fn stripping_activates_no_layer() {
    let mut scene = classic(
        "DEF S LayerSet { activeLayer -1 order [1 2] layers [ Layer {} AnnotationLayer {} ] }",
    );
    scene.strip();
    assert_eq!(value(&scene, "S", "activeLayer"), Value::Integers(vec![-1]));
}
