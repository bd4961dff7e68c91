use serde_json::json;

use crate::support::Folder;
use crate::support::fixtures::*;
use crate::wang::with_every_type;

#[test]
fn export_edit_and_write_back() {
    let folder = with_every_type();
    folder.run("convert a.tif marks.json --resource-dir res").quiet();
    folder.write("marks.json", folder.text("marks.json").replace("Оплачено", "承認"));
    folder.run("convert a.tif b.tif --strip --marks marks.json").quiet();
    folder.run("check b.tif").ok();
    let mut expected = folder.marks("a.tif");
    expected[0][10]["text"] = json!("承認");
    assert_eq!(folder.marks("b.tif"), expected);
}

#[test]
fn added_marks_join_the_old_ones() {
    let folder = Folder::new();
    folder.write("a.tif", annotated([note("old")]));
    folder.write("m.json", r#"{"pages": [{"number": 1, "marks": [{"kind": "note", "bounds": [90, 99, 9, 200], "text": "new"}]}]}"#);
    folder.run("convert a.tif b.tif --marks m.json").quiet();
    let marks = folder.marks("b.tif").remove(0);
    assert_eq!((&marks[0], &marks[1]["id"]), (&folder.marks("a.tif")[0][0], &json!("1")));
    assert_eq!(marks[1]["bounds"], json!([9, 99, 90, 200]));
}

#[test]
fn text_that_no_code_page_holds_is_reported() {
    let folder = Folder::new();
    folder.write("a.tif", blank(1)).write(
        "m.json",
        r#"{"pages": [{"marks": [{"kind": "text", "bounds": [9, 9, 99, 99], "text": "ok 😀"}]}]}"#,
    );
    folder
        .run("convert a.tif b.tif --marks m.json")
        .ok()
        .says("page 1, mark 1")
        .says("[wang-text-substituted]");
}

#[test]
fn a_bad_mark_names_its_line_and_field_and_costs_only_itself() {
    let folder = Folder::new();
    let file = r#"{"pages": [{"marks": [
        {"kind": "note", "bounds": [9, 9, 99, 99], "fill": "yellow"},
        {"kind": "rectangle", "bounds": [9, 9, 99, 99], "fil": "red"},
        {"kind": "highlight", "bounds": [9, 9, 99, 99]}]}]}"#;
    folder.write("a.tif", blank(1)).write("m.json", file);
    let run =
        folder.run("info a.tif --marks m.json").ok().prints("1 mark").says("[marks-incomplete]");
    run.says("m.json, page 1, mark 1, line 2, column 9: fill: expected a colour")
        .says("line 3, column 9: fil: unknown field");
    folder.run("check m.json").exits(1);
    folder
        .write("cut.json", &file[..90])
        .run("info a.tif --marks cut.json")
        .exits(1)
        .says("cut.json, line 2");
    folder
        .write("new.json", r#"{"schema": 2, "pages": [0]}"#)
        .run("info new.json")
        .exits(1)
        .says("a later annokit");
}

#[test]
fn any_encoding_gives_the_same_marks() {
    let folder = Folder::new();
    let clean = "{\"pages\": [{\"marks\": [\n{\"kind\": \"note\", \"bounds\": [9, 9, 99, 99], \"text\": \"Grüße\"}]}]}";
    let utf16: Vec<u8> =
        format!("\u{FEFF}{clean}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let legacy = annokit::CodePage::default().encode(clean).unwrap();
    for saved in [format!("\u{FEFF}{}", clean.replace('\n', "\r\n")).into_bytes(), utf16, legacy] {
        assert_eq!(folder.write("m.json", saved).marks("m.json")[0][0]["text"], "Grüße");
    }
}

#[test]
fn marks_made_for_another_resolution_are_scaled() {
    let folder = Folder::new();
    folder.write("a.tif", blank(1)).write("m.json", r#"{"pages": [{"dpi": [200, 400], "marks": [{"kind": "highlight", "bounds": [40, 40, 80, 80]}]}]}"#);
    let run = folder.run("info a.tif --json --marks m.json").ok().says("[marks-rescaled]");
    assert_eq!(run.json()["pages"][0]["marks"][0]["bounds"], json!([20, 10, 40, 20]));
}

/// Written by the first release. It must read the same in every later one.
#[test]
fn schema_1_keeps_its_meaning() {
    let folder = Folder::new();
    let file = include_str!("schema-1.json");
    folder.write("m.json", file);
    let written: serde_json::Value = serde_json::from_str(file).unwrap();
    assert_eq!(folder.run("info m.json --json").quiet().json()["pages"], written["pages"]);
}
