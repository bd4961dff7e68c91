//! Kinds of thing that public scenes hold, each in a small scene of our own.

use x3d_anno::Value;

use super::*;

fn vrml97(body: &str) -> Scene<'static> {
    parse(&format!("#VRML V2.0 utf8\n{body}"))
}

fn written(scene: &Scene<'_>, encoding: Encoding) -> (String, Vec<Diagnostic>) {
    let (bytes, warnings) = scene.write_with_warnings(&encoding.into()).unwrap();
    (String::from_utf8(bytes).unwrap(), warnings)
}

#[test]
fn a_block_comment_ends_at_its_mark_and_not_at_the_line() {
    let plain = classic("Transform { scale 1 2 3 center 4 5 6 } Coordinate { point [ 1 2 3 ] }");
    for body in [
        "#/*\n a note }\n*/# Transform { scale 1 2 3 center 4 5 6 } Coordinate { point [ 1 2 3 ] }",
        "Transform { scale 1 #/* 9 */# 2 3 #/**/# center 4 5 6 } Coordinate { point [ 1 #/* ]\n9 */# 2 3 ] }",
        "#/* never closed\nTransform { scale 1 2 3 center 4 5 6 } Coordinate { point [ 1 #/* 9\n2 3 ] }",
    ] {
        assert_eq!(classic(body), plain, "{body}");
        assert_survives_every_encoding(&classic(body));
    }
}

#[test]
fn a_route_follows_a_field_that_x3d_renamed() {
    let scene = vrml97(
        "ROUTE T.isActive TO C.set_collide DEF C Collision {} DEF T TouchSensor {} DEF S Switch {} DEF L LOD {}
         Group { ROUTE L.level_changed TO S.choice }
         PROTO P [ eventIn SFBool on ] { Collision { set_collide IS on } }",
    );
    assert_eq!(scene.validate(), []);
    let x3d = text(&scene, Encoding::Classic);
    for expected in ["C.set_enabled", "L.children_changed TO S.children", "set_enabled IS on"] {
        assert!(x3d.contains(expected), "{x3d}");
    }
    let again = text(&scene, Encoding::Vrml97);
    for expected in ["C.set_collide", "L.level_changed TO S.choice", "set_collide IS on"] {
        assert!(again.contains(expected), "{again}");
    }
    let current = classic("DEF L LOD {} DEF S Switch {} ROUTE L.level_changed TO S.whichChoice");
    assert!(text(&current, Encoding::Classic).contains("L.level_changed"));
}

#[test]
fn a_newer_node_keeps_its_place_and_a_guess_is_reported() {
    let scene = xml("<Shape><TriangleSet><Tangent vector='1 0 0 1'/></TriangleSet></Shape>");
    let (classic, warnings) = written(&scene, Encoding::Classic);
    assert!(classic.contains("tangent Tangent {") && !classic.contains("children"), "{classic}");
    assert_eq!(codes(&warnings), ["x3d-guess"; 2]);
    assert_eq!(written(&scene, Encoding::Xml).1, []);
    let (_, warnings) = written(&xml("<Shape><Teapot/></Shape>"), Encoding::Json);
    assert!(warnings[0].message().contains("Teapot"), "{warnings:?}");
}

#[test]
fn buffer_length_keeps_its_letter_case() {
    let scene = xml("<BufferAudioSource bufferLength='44100'/>");
    assert_eq!(scene.validate(), []);
    assert!(text(&scene, Encoding::Classic).contains("bufferLength 44100"));
}

#[test]
fn keywords_are_those_of_the_files_own_language() {
    let scene = vrml97(
        "PROTO True [ field SFBool a TRUE field SFInt32 False 0 ] { Group {} } PROTO META [] { Group {} }
         DEF False True { a FALSE False 1 } DEF PROFILE Group { children True {} } META {}",
    );
    assert_eq!(scene.validate(), []);
    let value = scene.find("False").unwrap().field("False").unwrap().value().unwrap();
    assert_eq!(value, Some(Value::Integers(vec![1])));
    for encoding in [Encoding::Vrml97, Encoding::Xml] {
        let (again, warnings) = written(&scene, encoding);
        assert_eq!(warnings, []);
        assert_eq!(parse(&again), scene);
    }
    let (classic, warnings) = written(&scene, Encoding::Classic);
    assert_eq!(codes(&warnings), ["x3d-renamed"; 2]);
    assert!(classic.contains("DEF False True {") && classic.contains("DEF PROFILE_"), "{classic}");
}

#[test]
fn a_cad_layer_is_checked_by_the_files_version() {
    let findings = |version| {
        parse(&format!("#X3D V{version} utf8\nPROFILE Full CADLayer {{ visible [ TRUE FALSE ] }}"))
            .validate()
    };
    assert_eq!(findings("3.1"), []);
    assert_eq!(codes(&findings("4.0")), ["x3d-field-type"]);
}

#[test]
fn only_a_script_may_hold_its_own_parent() {
    let findings = |body| {
        let protos = format!(
            "PROTO Inner [ field MFNode a [] ] {{ {body} }} PROTO Outer [ field MFNode b [] ] {{ Inner {{ a IS b }} }}"
        );
        vrml97(&format!("{protos} DEF All Group {{ children Outer {{ b USE All }} }}")).validate()
    };
    assert_eq!(findings("Script { field MFNode actors IS a }"), []);
    assert_eq!(codes(&findings("Group { children IS a }")), ["x3d-cycle"]);
}

#[test]
fn wrong_quotes_are_named() {
    let findings = xml(r#"<MetadataString value="'red'"/>"#).validate();
    assert!(findings[0].message().contains("single quotes"), "{findings:?}");
    for body in [
        "Appearance { alphaMode OPAQUE }",
        "Text { string [ 'a' ] }",
        "PROTO P [ field SFString s a ] {}",
    ] {
        let error = Scene::parse(format!("#X3D V4.0 utf8\n{body}").as_bytes()).unwrap_err();
        assert!(error.message().contains("double quotes"), "{error}");
    }
}
