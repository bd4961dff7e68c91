use serde_json::json;

use crate::support::fixtures::picture;
use crate::support::{Folder, assert_near};

/// From 0 0 10 with a right angle of view, a metre in the plane z = 0 is a twentieth of the view's height.
const SCENE: &str = r#"#X3D V4.0 utf8
PROFILE Immersive
COMPONENT Annotation:1
DEF Front Viewpoint { fieldOfView 1.5707963 }
DEF Far Viewpoint { position 0 0 20 fieldOfView 1.5707963 }
Transform { translation 2 0 0 children DEF Valve AnnotationTarget { referencePoint 0 1 0 annotations [
  DEF Name TextAnnotation { text "Inlet <valve>" displayPolicy "ALWAYS" annotationGroupID "parts" }
  DEF Tip TextAnnotation { text "Turn left" displayPolicy "POINTER_OVER" }
  DEF Photo IconAnnotation { url [ "https://example.org/remote.png" "photo.png" ] displayPolicy "POINTER_ACTIVATE" }
] } }
"#;

fn with_scene() -> Folder {
    let folder = Folder::new();
    folder.write("a.x3dv", SCENE);
    folder
}

#[test]
fn the_camera_and_the_pointer_decide_what_shows() {
    let folder = with_scene();
    let shown = |options: &str| {
        folder.run(&format!("scene a.x3dv --json {options}")).ok().json()["shown"].take()
    };
    let names = |options: &str| {
        shown(options)
            .as_array()
            .unwrap()
            .iter()
            .map(|one| one["annotation"].clone())
            .collect::<Vec<_>>()
    };
    let first = &shown("--size 400x200")[0];
    assert_eq!(first["target"], "Valve");
    assert_near(&json!([first["world"], first["screen"]]), &json!([2, 1, 0, 220, 90]), 0.01);
    assert_near(&shown("--size 400x200 --viewpoint Far")[0]["screen"], &json!([210, 95]), 0.01);
    assert_eq!(names("--hover Valve --click Valve"), ["Name", "Tip", "Photo"]);
    assert_eq!(names("--hover Valve --group parts"), ["Name"]);
    folder.run("scene a.x3dv --viewpoint Side").exits(1).says("Side");
    folder.run("scene a.x3dv -o a.svg").quiet().prints("Inlet <valve>");
    assert!(folder.text("a.svg").contains("Inlet &lt;valve&gt;"));
    folder.run("scene a.x3dv -o a.svg").exits(1).says("--force");
}

#[test]
fn an_icon_comes_only_from_the_resource_folder() {
    let folder = with_scene();
    let png = picture().to_png(None).unwrap();
    folder.write("photo.png", &png).write("res/photo.png", &png).write("res/remote.png", &png);
    let source = |options: &str| {
        folder.run(&format!("scene a.x3dv --json --click Valve {options}")).ok().json()["shown"][1]
            ["url"]
            .to_string()
    };
    assert!(!source("").contains(".png"));
    assert!(source("--resource-dir res").contains("\"photo.png\""));
}

#[test]
fn encodings_convert_into_one_another() {
    let folder = with_scene();
    for words in ["a.x3dv b.x3d", "b.x3d c.x3dj.gz", "c.x3dj.gz d.x3dv", "a.x3dv e.x3dv"] {
        folder.run(&format!("convert {words}")).quiet();
    }
    assert!(folder.read("c.x3dj.gz").starts_with(&[0x1F, 0x8B]));
    assert_eq!(folder.text("d.x3dv"), folder.text("e.x3dv"));
    folder.run("check b.x3d c.x3dj.gz").ok();
    folder.run("info c.x3dj.gz").quiet().prints("json, 7 nodes, 1 target, 3 annotations");
    assert_eq!(
        folder.run("info b.x3d --json").quiet().json()["annotations"][0]["text"],
        "Inlet <valve>"
    );
    folder.run("info b.x3d --native").quiet().json();
    folder.run("convert a.x3dv a.pdf").exits(1).says("scenes and pages");
}

#[test]
fn burning_keeps_the_text_and_stripping_does_not() {
    let folder = with_scene();
    let burned = folder
        .run("convert a.x3dv - --to x3dv --burn")
        .ok()
        .prints("Billboard")
        .prints("Inlet <valve>")
        .text();
    let stripped = folder.run("convert a.x3dv - --to x3dv --strip").quiet().text();
    assert!(
        !burned.contains("TextAnnotation")
            && !stripped.contains("Annotation")
            && !stripped.contains("Inlet")
    );
}

#[test]
fn a_folder_of_scenes_converts_too() {
    let folder = Folder::new();
    folder.write("in/a.x3dv", SCENE).write("in/scan.tif", crate::support::fixtures::blank(1));
    folder
        .run("convert in out --to x3d")
        .ok()
        .says("1 converted, 0 failed, 1 of other kinds")
        .says("3 marks in, 3 out");
    assert_eq!(
        folder.run("info in --json").quiet().json()["marks"],
        json!({"IconAnnotation": 1, "TextAnnotation": 2})
    );
}

#[test]
fn an_overlay_is_not_named_as_another_format() {
    with_scene().run("scene a.x3dv -o a.png").exits(2).says("SVG");
}

const MODEL: &str = "#X3D V4.0 utf8
PROFILE Immersive
DEF Front Viewpoint {}
DEF Tank Transform { translation -2 0 0 children Shape { geometry Box {} } }
DEF Valve Transform { translation 2 0 0 children Shape { geometry Sphere { radius 0.5 } } }
";

fn with_model() -> Folder {
    let folder = Folder::new();
    folder.write("m.x3dv", MODEL);
    folder
}

#[test]
fn info_lists_the_parts_with_their_bounds() {
    let folder = with_model();
    folder
        .run("info m.x3dv")
        .quiet()
        .prints("2 named parts")
        .prints("-3 -1 -1")
        .prints("2.5 0.5 0.5");
    let parts = folder.run("info m.x3dv --json").quiet().json()["parts"].take();
    assert_eq!(
        parts[0],
        json!({"name": "Tank", "kind": "Transform", "bounds": [[-3, -1, -1], [-1, 1, 1]]})
    );
}

#[test]
fn labels_come_from_a_spreadsheet_however_it_was_saved_and_from_json() {
    let folder = with_model();
    let clean =
        "target,text,x,y,z,policy\nTank,\"Tank, Ø 2 m\",,,,\nValve,Shut,2.5,0,0,POINTER_OVER\n";
    let untidy = "Labels\r\n\r\n Text ;Notes;TARGET;X;Y;Z;Policy\r\nTank, Ø 2 m;a;tank;;;;\r\n;;;;;;\r\nShut;;Valve ;2,5;0;0;pointer over\r\n";
    let utf16: Vec<u8> =
        format!("\u{FEFF}{untidy}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let json = r#"[{"target": "Tank", "text": "Tank, Ø 2 m"},
        {"target": "Valve", "text": "Shut", "x": 2.5, "y": 0, "z": 0, "policy": "POINTER_OVER"}]"#;
    folder.write("a.csv", clean).write("b.csv", utf16).write("c.json", json);
    let labelled = |file: &str| {
        folder.run(&format!("convert m.x3dv - --to x3dv --strict --marks {file}")).ok().text()
    };
    assert!(labelled("a.csv").contains("referencePoint 0.5 0 0"));
    assert_eq!(labelled("b.csv"), labelled("a.csv"));
    assert_eq!(labelled("c.json"), labelled("a.csv"));
    folder.run("convert m.x3dv a.csv --marks a.csv --force").exits(1);
    assert_eq!(folder.text("a.csv"), clean);
}

#[test]
fn a_faulty_row_is_named_and_nothing_is_written() {
    let folder = with_model();
    for (rows, expected) in [
        ("Tank,a\nVlave,b", r#"row 3 of l.csv: no part is called "Vlave" (nearest: "Valve""#),
        ("Front,a", "not a part"),
        (",a", "no target and no point"),
        ("Tank,a,1", "row 2: a point needs all of x, y and z"),
        ("Tank,a,1,2,far", "a number as z"),
        ("Tank,a,,,,sometimes", "POINTER_OVER"),
    ] {
        folder.write("l.csv", format!("target,text,x,y,z,policy\n{rows}\n"));
        folder.run("convert m.x3dv out.x3d --marks l.csv").exits(1).says(expected);
    }
    folder.write("l.csv", "target,text\nTank,a\n");
    folder.run("convert m.x3dv out.x3d --marks l.csv").quiet();
}

#[test]
fn labels_are_written_out_edited_and_put_back() {
    let folder = with_model();
    folder.write("l.csv", "target,text\nTank,=1+1\nValve,\"two\n\"\"lines\"\"\"\nValve,''@a\n");
    folder.run("convert m.x3dv a.x3dv --marks l.csv").quiet();
    for list in ["csv", "json"] {
        folder.run(&format!("convert a.x3dv out.{list}")).quiet();
        // Onto the labelled scene or onto the bare one, the list gives the same scene again.
        for input in ["a.x3dv", "a.x3dv --strip", "m.x3dv"] {
            let again = folder
                .run(&format!("convert {input} - --to x3dv --marks out.{list}"))
                .quiet()
                .text();
            assert_eq!(again, folder.text("a.x3dv"), "{list} onto {input}");
        }
        folder.write(
            format!("edited.{list}"),
            folder.text(&format!("out.{list}")).replace("two", "three"),
        );
        let edited =
            folder.run(&format!("convert a.x3dv - --to x3dv --marks edited.{list}")).quiet().text();
        assert_eq!(edited, folder.text("a.x3dv").replace("two", "three"));
    }
    assert!(
        folder.text("a.x3dv").contains(r#""=1+1""#) && folder.text("a.x3dv").contains(r#""'@a""#)
    );
    assert!(folder.text("out.csv").contains(r#""'=1+1""#));
}

#[test]
fn burning_takes_the_flags_of_a_view() {
    let folder = with_scene();
    let burned =
        |flags: &str| folder.run(&format!("convert a.x3dv - --to x3dv --burn {flags}")).ok().text();
    let plain = burned("");
    for flags in ["--viewpoint Far", "--size 400x300", "--group parts", "--layout edges"] {
        assert_ne!(burned(flags), plain, "{flags}");
        folder.run(&format!("convert a.x3dv b.x3d {flags}")).exits(2).says("burned");
    }
    folder.run("convert a.x3dv b.x3d --burn --group prats").ok().says("x3d-group");
}

#[test]
fn a_label_that_is_lost_does_not_count_as_out() {
    let folder = Folder::new();
    let extra = r#"TextAnnotation { text "stray" } AnnotationTarget { annotations GroupAnnotation {} }
        PROTO Unused [] { AnnotationTarget { annotations TextAnnotation { text "unused" } } }"#;
    folder.write("in/a.x3dv", format!("{SCENE}{extra}"));
    folder.run("convert in plain --to x3d").ok().says("6 marks in, 6 out");
    folder.run("convert in burned --to x3d --burn").ok().says("6 marks in, 4 out");
    folder.run("convert in listed --to csv").ok().says("6 marks in, 3 out");
    folder.run("convert in/a.x3dv a.x3d --burn").ok().says("\"Unused\" has no instance");
}
