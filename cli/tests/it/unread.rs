//! What a reader of marks meets is kept or reported, and never passed over.

use annokit::oian::{BlockName, Hyperlink, MarkBuilder};
use annokit::p8_anno::{AnnotationBuilder, Bounds};
use annokit::{Color, Rect};
use serde_json::json;

use crate::support::fixtures::*;
use crate::support::{Folder, contains};

fn with_marks(name: &str, marks: impl AsRef<[u8]>) -> Folder {
    let folder = Folder::new();
    folder.write("a.tif", blank(1)).write(name, marks);
    folder
}

fn json_page(marks: &str) -> String {
    format!(r#"{{"pages": [{{"marks": [{marks}]}}]}}"#)
}

#[test]
fn a_relative_wang_link_keeps_its_folder() {
    for (link, target) in [
        ("letter.tif", r"\\srv\claims\letter.tif"),
        (r"C:\letter.tif", r"C:\letter.tif"),
        ("https://example.org/", "https://example.org/"),
    ] {
        let mut hyperlink = Hyperlink::new(link);
        hyperlink.working_directory = r"\\srv\claims\".into();
        let folder = Folder::new();
        folder.write("a.tif", annotated([note("see").hyperlink(hyperlink)]));
        assert_eq!(folder.marks("a.tif --strict")[0][0]["link"], json!({"target": target}));
    }
}

#[test]
fn wang_blocks_that_a_mark_has_no_use_for_are_named() {
    let highlight = || MarkBuilder::highlight(Rect::new(0, 0, 9, 9));
    for (mark, words) in [
        (note("a").block(BlockName::FILE_NAME, &b"memo.txt\0"[..]), "the block OiFilNam"),
        (highlight().block(BlockName::TEXT, &[1; 20][..]), "the block OiAnText"),
        (note(r"{\rtf1 Signed {\pict 0A0B}}"), "a picture, an object or a link's address"),
    ] {
        Folder::new()
            .write("a.tif", annotated([mark]))
            .run("convert a.tif a.json")
            .ok()
            .says(words);
    }
}

#[test]
fn what_a_p8_annotation_has_beyond_its_class_is_named() {
    let sound = String::from_utf8(p8_redaction()).unwrap();
    let with_attribute =
        |attribute: &str| sound.replace("<PropDesc ", &format!("<PropDesc {attribute} "));
    for (xml, words) in [
        (with_attribute("F_ROTATION='30'"), "loses F_ROTATION"),
        (with_attribute("F_IMAGEROTATION='90'"), "loses F_IMAGEROTATION"),
        (with_attribute("F_TOOLTIP='Ask Legal'"), "loses F_TOOLTIP"),
        (sound.replace("</FnAnno>", "<reason>Privacy</reason></FnAnno>"), "loses <reason>"),
    ] {
        with_marks("m.xml", xml).run("convert a.tif a.pdf --marks m.xml").ok().says(words);
    }
    let idle = with_attribute("F_ROTATION='0' F_FONT_SIZE='12' xmlns:x='urn:x'");
    let idle =
        idle.replace("</FnAnno>", "<docaccesslevel>view</docaccesslevel><x:a/><!-- b --></FnAnno>");
    with_marks("m.xml", idle).run("convert a.tif a.pdf --marks m.xml --strict").ok();

    let outline = p8(AnnotationBuilder::rectangle(Bounds::inches(1.0, 1.0, 1.0, 1.0)), 1);
    let nameless = String::from_utf8(outline).unwrap().replace("F_SUBCLASS=\"v1-Rectangle\"", "");
    with_marks("m.xml", nameless).run("info a.tif --marks m.xml").says("looks like a mark");
}

#[test]
fn a_p8_highlight_keeps_an_outline_of_another_colour() {
    let highlight = AnnotationBuilder::highlight(Bounds::inches(1.0, 1.0, 1.0, 1.0));
    let outlined =
        highlight.line_color(Color::rgb(255, 0, 0)).line_width(annokit::p8_anno::Pixels(3.0));
    let folder = with_marks("m.xml", p8(outlined, 1));
    assert_eq!(
        folder.marks("a.tif --marks m.xml")[0][0]["stroke"],
        json!({"color": "#ff0000", "width": 3})
    );
    folder.run("convert a.tif m.xfdf --marks m.xml").ok().says("loses its outline");
}

#[test]
fn null_in_json_is_absent() {
    let nulls = r#"{"kind": "redaction", "bounds": [1, 1, 9, 9], "text": null, "paths": null, "stroke": {"dash": null}}"#;
    let plain = r#"{"kind": "redaction", "bounds": [1, 1, 9, 9], "stroke": {}}"#;
    let marks = |mark| with_marks("m.json", json_page(mark)).marks("a.tif --marks m.json --strict");
    assert_eq!(marks(nulls), marks(plain));
    let empty = r#"{"schema": null, "pages": [{"number": null, "dpi": null, "marks": null}]}"#;
    with_marks("m.json", empty).run("info a.tif --marks m.json").quiet();
}

#[test]
fn a_comment_in_json_is_named() {
    let page = json_page("");
    for (json, line) in [
        (format!("// boxes\n{page}"), 1),
        (format!("/* a\n b */ # c\n{page}"), 1),
        (json_page("\r\n  // none yet\r\n"), 2),
        (format!("{page}\n\n/* end */"), 3),
    ] {
        let run = with_marks("m.json", json).run("info m.json").exits(1);
        run.says("found a comment").says(&format!("line {line},"));
    }
}

#[test]
fn json_keys_that_are_doubled_or_have_no_effect_are_reported() {
    for (mark, words) in [
        (r#"{"kind": "redaction", "bounds": [1, 1, 9, 9], "kind": "note"}"#, "each key only once"),
        (r#"{"kind": "ellipse", "paths": [[[1, 1], [9, 9]]]}"#, "`paths` has no effect"),
        (
            r#"{"kind": "note", "bounds": [1, 1, 9, 9], "picture": {"file": "a"}}"#,
            "`picture` has no effect",
        ),
        (
            r##"{"kind": "ink", "paths": [[[1, 1], [9, 9]]], "fill": "#000000"}"##,
            "`fill` has no effect",
        ),
    ] {
        with_marks("m.json", json_page(mark)).run("info a.tif --marks m.json").ok().says(words);
    }
}

#[test]
fn imagej_lists_a_region_under_its_own_name() {
    let point = r#"{"kind": "point", "bounds": [5, 6, 5, 6], "text": "Клетка µ1/2"}"#;
    let zip = with_marks("m.json", json_page(point))
        .run("convert a.tif - --to imagej --marks m.json")
        .ok();
    assert!(contains(&zip.stdout, "0001-Клетка µ1-2.roi".as_bytes()));
}

#[test]
fn a_json_page_of_another_size_is_noticed_without_its_dpi() {
    let run = |width: u32, height: u32| {
        let marks = [json!({"kind": "redaction", "bounds": [1, 1, 9, 9]})];
        let json = json!({"pages": [{"width": width, "height": height, "marks": marks}]});
        with_marks("m.json", json.to_string()).run("convert a.tif a.pdf --marks m.json")
    };
    run(400, 300).quiet();
    run(800, 600).says("[redaction-in-doubt]");
}
