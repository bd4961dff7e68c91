use annokit::oian::{BlockName, MarkBuilder};
use annokit::{Orientation, Rect};
use serde_json::json;

use crate::support::fixtures::*;
use crate::support::{Folder, contains};

pub(crate) fn with_every_type() -> Folder {
    let folder = Folder::new();
    folder
        .write("a.tif", every_type(dpi(200.0, 200.0)))
        .write("res/logo.png", picture().to_png(None).unwrap());
    folder
}

#[test]
fn every_type_is_listed() {
    let marks = with_every_type().marks("a.tif --resource-dir res --strict").remove(0);
    assert_eq!(
        marks.iter().map(|mark| mark["kind"].as_str().unwrap()).collect::<Vec<_>>(),
        EVERY_KIND
    );
    assert_eq!(marks[3]["paths"], json!([[[740, 180], [950, 20]]]));
    assert_eq!(marks[5]["link"], json!({"target": "https://example.org/a?b&c"}));
    assert_eq!(
        (&marks[7]["group"], &marks[9]["style"]["quarter_turns"]),
        (&json!("Review"), &json!(1))
    );
    assert_eq!(
        (&marks[10]["text"], &marks[10]["created"]),
        (&json!("Оплачено"), &json!("2015-07-15T12:00:00Z"))
    );
}

#[test]
fn every_type_becomes_a_pdf_annotation_unless_burned() {
    let folder = with_every_type();
    let live = folder.run("convert a.tif - --to pdf --resource-dir res --strict").ok().stdout;
    let burned = folder.run("convert a.tif - --to pdf --resource-dir res --burn").ok().stdout;
    for subtype in ["Stamp", "Line", "Ink", "Square", "Highlight", "FreeText", "Polygon"] {
        let entry = format!("/Subtype/{subtype}");
        let has = |pdf: &[u8]| String::from_utf8_lossy(pdf).replace(' ', "").contains(&entry);
        assert!(has(&live) && !has(&burned), "{subtype}");
    }
}

#[test]
fn a_copy_is_the_same_file_and_a_strip_leaves_no_bytes() {
    let folder = with_every_type();
    folder.run("convert a.tif copy.tif").quiet();
    assert!(folder.read("copy.tif") == folder.read("a.tif"));
    folder.run("convert a.tif bare.tif --strip").ok().says("[opaque-shape]");
    assert_eq!(folder.marks("bare.tif"), [[0; 0]]);
    assert!(
        contains(&folder.read("a.tif"), b"wrapped")
            && !contains(&folder.read("bare.tif"), b"wrapped")
    );
}

#[test]
fn a_burned_tiff_looks_like_the_png() {
    let folder = with_every_type();
    folder
        .run("convert a.tif burned.tif --burn --resource-dir res")
        .ok()
        .says("[render-link-lost]");
    folder.run("convert burned.tif burned.png").quiet();
    folder.run("convert a.tif direct.png --resource-dir res").ok();
    assert!(folder.png("burned.png") == folder.png("direct.png"));
    assert_eq!(folder.marks("burned.tif"), [[0; 0]]);
    assert_eq!(folder.png("direct.png").rgba(600, 300), Some([0, 0, 255, 255]));
}

#[test]
fn one_page_keeps_its_tag_byte_for_byte() {
    let folder = Folder::new();
    let tag = wang([note("second").block(BlockName(*b"Private\0"), &b"ours"[..])]);
    folder.write(
        "a.tif",
        tiff(
            &white(400, 300),
            &[(dpi(100.0, 100.0), &wang([note("first")])), (dpi(200.0, 100.0), &tag)],
        ),
    );
    folder.run("convert a.tif two.tif --page 2").quiet();
    assert!(
        contains(&folder.read("two.tif"), &tag) && !contains(&folder.read("two.tif"), b"first")
    );
    folder
        .run("convert a.tif two.pdf --page 2")
        .ok()
        .says("page 2, mark 1")
        .says("private block Private");
}

#[test]
fn a_damaged_tag_gives_the_marks_before_the_damage() {
    let folder = Folder::new();
    let tag = wang([note("whole"), note("cut")]);
    let file = tiff(
        &white(400, 300),
        &[(dpi(100.0, 100.0), &[]), (dpi(100.0, 100.0), &tag[..tag.len() - 150])],
    );
    folder.write("a.tif", file);
    assert_eq!(folder.marks("a.tif")[1][0]["text"], "whole");
    folder
        .run("convert a.tif a.pdf")
        .ok()
        .says("page 2")
        .says("offset")
        .says("[wang-truncated]")
        .says("[marks-incomplete]");
    folder.run("convert a.tif strict.pdf --strict").exits(1).says("[wang-truncated]");
    folder.run("check a.tif").exits(1).prints("[wang-truncated]");
    assert_eq!(folder.names(""), ["a.pdf", "a.tif"]);
}

#[test]
fn a_mark_of_an_unknown_type_may_be_a_redaction() {
    let folder = Folder::new();
    folder.write(
        "a.tif",
        annotated([
            MarkBuilder::new(annokit::oian::MarkKind::Unknown(99), Rect::new(9, 9, 50, 50)),
            note("kept"),
        ]),
    );
    folder.run("info a.tif").ok().prints("kept").says("type 99").says("[marks-incomplete]");
}

#[test]
fn all_eight_orientations_of_a_picture_are_drawn() {
    let folder = Folder::new();
    for orientation in Orientation::ALL {
        folder.write(
            "a.tif",
            annotated([MarkBuilder::embedded_image(Rect::new(100, 100, 200, 200), &picture())
                .orientation(orientation)]),
        );
        folder.run("convert a.tif a.png --force").quiet();
        let (page, expected) = (folder.png("a.png"), picture().oriented(orientation));
        for (x, y) in [(0, 0), (1, 0), (0, 1), (1, 1)] {
            assert_eq!(
                page.rgba(105 + 90 * x, 105 + 90 * y),
                expected.rgba(x, y),
                "{orientation:?}"
            );
        }
    }
}

#[test]
fn a_named_file_is_sought_only_under_the_resource_folder() {
    let folder = Folder::new();
    let png = picture().to_png(None).unwrap();
    folder.write("secret.png", &png).write("res/Forms/Tax.png", &png);
    let found = |name: &str, options: &str| {
        folder.write(
            "a.tif",
            annotated([MarkBuilder::image_reference(Rect::new(10, 10, 90, 90), name)]),
        );
        let run = folder.run(&format!("info a.tif --json {options}")).ok();
        let found = run.json()["pages"][0]["marks"][0]["picture"]["png"].is_string();
        assert_eq!(found, !run.stderr.contains("[resource-missing]"));
        found
    };
    assert!(found(r"D:\scans\FORMS\TAX.PNG", "--resource-dir res"));
    assert!(found("3:tax.png", "--resource-dir res --image-path 3=forms"));
    assert!(!found("3:tax.png", "--resource-dir res"));
    assert!(!found("secret.png", ""));
    assert!(!found("../secret.png", "--resource-dir res"));
    assert!(!found(folder.path("secret.png").to_str().unwrap(), "--resource-dir res"));
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink("../secret.png", folder.path("res/link.png")).unwrap();
        assert!(!found("link.png", "--resource-dir res"));
    }
}

#[test]
fn the_native_structure_holds_what_the_model_does_not() {
    let folder = Folder::new();
    folder
        .write("a.tif", annotated([note("x").block(BlockName(*b"Private\0"), &[0xCA, 0xFE][..])]));
    let native = folder.run("info a.tif --native").quiet().json();
    assert!(native["pages"][0]["wang"].to_string().to_lowercase().contains("cafe"));
}

#[test]
fn one_page_keeps_the_marks_before_a_cut_in_its_tag() {
    let file = blank(2);
    let tiff = annokit::tiff::Tiff::parse(&file).unwrap();
    let mut editor = tiff.edit();
    // The directory grows once, so that the next value is the last thing in the file.
    editor.set_tag(1, annokit::oian::TIFF_TAG, vec![0; 4]).unwrap();
    let file = editor.write().unwrap();
    let tiff = annokit::tiff::Tiff::parse(&file).unwrap();
    let mut editor = tiff.edit();
    editor.set_tag(1, annokit::oian::TIFF_TAG, wang([note("whole"), note("cut")])).unwrap();
    let file = editor.write().unwrap();
    let folder = Folder::new();
    folder.write("a.tif", &file[..file.len() - 200]);
    folder.run("convert a.tif b.tif --page 2").ok().says("[marks-incomplete]");
    assert_eq!(folder.marks("b.tif")[0][0]["text"], "whole");
}

#[test]
fn text_at_an_odd_angle_is_reported() {
    let folder = Folder::new();
    let mut text =
        note("x").build().unwrap().block(annokit::oian::BlockName::TEXT).unwrap().to_vec();
    // The block begins with the angle, in tenths of a degree.
    text[..4].copy_from_slice(&450i32.to_le_bytes());
    folder.write("a.tif", annotated([note("x").block(annokit::oian::BlockName::TEXT, text)]));
    folder.run("info a.tif").ok().says("quarter turn");
}

#[test]
fn one_page_keeps_a_sound_tag_that_another_points_into() {
    let mut file = tiff(&white(400, 300), &[(dpi(100.0, 100.0), &wang([note("kept")])[..]); 2]);
    let tiff = annokit::tiff::Tiff::parse(&file).unwrap();
    let [first, second] = [0, 1].map(|index| {
        tiff.page(index).unwrap().tag(annokit::oian::TIFF_TAG).unwrap().offset() as u32
    });
    let pointer = file.windows(4).rposition(|bytes| bytes == second.to_le_bytes()).unwrap();
    file[pointer..][..4].copy_from_slice(&(first + 40).to_le_bytes());
    let folder = Folder::new();
    folder.write("a.tif", file).run("convert a.tif b.tif --page 1").quiet();
    assert_eq!(folder.marks("b.tif")[0][0]["text"], "kept");
}
