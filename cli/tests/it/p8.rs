use annokit::Point;
use annokit::oian::MarkBuilder;
use annokit::p8_anno::{
    AccessEntry, AccessList, AnnotationBuilder, Bounds, Inches, Permission, Pixels, ViewOption,
};
use serde_json::json;

use crate::support::fixtures::*;
use crate::support::{Folder, assert_near};

#[test]
fn each_mark_is_placed_by_its_own_page() {
    let folder = Folder::new();
    folder.write(
        "a.tif",
        tiff(&white(800, 600), &[(dpi(100.0, 100.0), &[]), (dpi(204.0, 98.0), &[])]),
    );
    let corners =
        [(10.0, 10.0), (90.0, 10.0), (50.0, 70.0)].map(|(x, y)| Point::new(Pixels(x), Pixels(y)));
    folder
        .write("m/1.xml", p8_highlight(1))
        .write("m/2.xml", p8_highlight(2))
        .write("m/10.xml", p8(AnnotationBuilder::polygon(corners), 2));
    let pages = folder.marks("a.tif --marks m --strict");
    assert_eq!(pages[0][0]["bounds"], json!([100, 50, 200, 100]));
    assert_eq!(pages[1][0]["bounds"], json!([204, 49, 408, 98]));
    assert_eq!(pages[1][1]["bounds"], json!([10, 10, 90, 70]));
}

#[test]
fn marks_stack_by_their_ordinals() {
    let folder = Folder::new();
    let text = |words: &str, ordinal| {
        p8(
            AnnotationBuilder::text_box(Bounds::inches(1.0, 1.0, 1.0, 1.0), words).ordinal(ordinal),
            1,
        )
    };
    folder
        .write("a.tif", blank(1))
        .write("m/a.xml", text("top", 2))
        .write("m/b.xml", text("under", 1));
    assert_eq!(folder.marks("a.tif --marks m")[0][1]["text"], "top");
}

#[test]
fn a_mark_for_a_missing_page_is_reported() {
    let folder = Folder::new();
    folder.write("a.tif", blank(1)).write("m.xml", p8_highlight(3));
    folder
        .run("convert a.tif a.pdf --marks m.xml")
        .ok()
        .says("m.xml")
        .says("for page 3")
        .says("[mark-page-missing]");
}

#[test]
fn a_damaged_file_costs_only_its_mark() {
    let folder = Folder::new();
    let bad = String::from_utf8(p8_highlight(1)).unwrap().replace("F_LEFT=\"1", "F_LEFT=\"x");
    folder
        .write("a.tif", blank(1))
        .write("m/good.xml", p8_highlight(1))
        .write("m/bad.xml", bad)
        .write("m/Thumbs.db", [1, 2, 3]);
    folder
        .run("info a.tif --marks m")
        .ok()
        .prints("1 mark")
        .says("bad.xml")
        .says("line 2")
        .says("F_LEFT")
        .says("[marks-incomplete]");
    folder
        .write("m/bad.xml", "")
        .run("info a.tif --marks m")
        .ok()
        .says("[marks-file-unreadable]")
        .says("[marks-incomplete]");
}

#[test]
fn notes_arrows_stamps_and_flags_keep_their_meaning() {
    let folder = Folder::new();
    let (area, at) = (Bounds::inches(1.0, 1.0, 0.5, 0.5), |x, y| Point::new(Inches(x), Inches(y)));
    folder.write("a.tif", blank(1));
    folder.write("m/1.xml", p8(AnnotationBuilder::sticky_note(area, "Call\nback"), 1));
    folder.write(
        "m/2.xml",
        p8(
            AnnotationBuilder::arrow(at(0.5, 0.5), at(2.0, 0.5)).view_option(ViewOption::ViewOnly),
            1,
        ),
    );
    folder.write(
        "m/3.xml",
        p8(
            AnnotationBuilder::stamp(area, "PAID")
                .rotation(45.0)
                .view_option(ViewOption::PrintOnly),
            1,
        ),
    );
    let marks = folder.marks("a.tif --marks m --strict").remove(0);
    assert_eq!((&marks[0]["collapsed"], &marks[0]["text"]), (&json!(true), &json!("Call\nback")));
    assert!(
        marks[1]["stroke"]["end"]["arrow"].is_number() && marks[1]["visibility"] == "view-only"
    );
    assert!(marks[2]["rotation"] == 45 && marks[2]["visibility"] == "print-only");
    let pdf = folder.run("convert a.tif - --to pdf --marks m").quiet().text().replace(' ', "");
    assert!(pdf.contains("/Subtype/Text") && pdf.contains("ClosedArrow"));
    let to_wang = folder.run("convert a.tif b.tif --marks m").ok();
    to_wang
        .says("mark 1: note in Wang")
        .says("arrowhead")
        .says("not 45")
        .says("both on screen and in print");
    assert_eq!(folder.marks("b.tif")[0].len(), 3);
}

#[test]
fn a_restricted_mark_that_becomes_public_is_reported() {
    let folder = Folder::new();
    let mut access = AccessList::default();
    access.entries.push(AccessEntry::allow("Legal", Permission::OwnerControl));
    folder.write("a.tif", blank(1)).write(
        "m.xml",
        p8(
            AnnotationBuilder::sticky_note(Bounds::inches(1.0, 1.0, 0.5, 0.5), "x").access(access),
            1,
        ),
    );
    for format in ["pdf", "png", "tif", "xfdf"] {
        folder
            .run(&format!("convert a.tif - --to {format} --marks m.xml"))
            .ok()
            .says("[access-restriction-lost]");
    }
    folder.run("convert a.tif - --to p8 --marks m.xml").quiet().prints("Legal");
}

#[test]
fn wang_to_p8_and_back_keeps_every_position() {
    for resolution in [dpi(200.0, 200.0), dpi(204.0, 98.0)] {
        let folder = Folder::new();
        folder.write("a.tif", every_type(resolution));
        folder.run("convert a.tif m --to p8").ok();
        assert_eq!(folder.names("m").len(), EVERY_KIND.len());
        folder.run("check m").ok();
        folder.run("convert a.tif b.tif --strip --marks m").ok();
        let (before, mut after) =
            (folder.marks("a.tif").remove(0), folder.marks("b.tif").remove(0));
        // The OCR region's frame has become a mark of its own.
        assert_eq!(after.remove(13)["bounds"], before[12]["bounds"]);
        assert_eq!(after.len(), before.len());
        for (before, after) in before.iter().zip(&after) {
            assert_near(&after["bounds"], &before["bounds"], 1.0);
            assert_near(&after["paths"], &before["paths"], 1.0);
            for key in ["text", "fill", "highlighting", "stroke", "author", "created"]
                .into_iter()
                .filter(|_| before["kind"] != "ocr-region")
            {
                assert_eq!(after[key], before[key], "{key} of {before}");
            }
            assert_eq!(after["style"], before["style"]);
        }
    }
}

#[test]
fn a_long_pen_is_simplified_and_a_hidden_mark_stays_hidden() {
    let folder = Folder::new();
    let wave: Vec<_> =
        (0..700).map(|step| Point::new(20 + step / 2, 100 + step * 37 % 90)).collect();
    folder.write("a.tif", annotated([MarkBuilder::freehand(&wave), note("draft").visible(false)]));
    folder.run("convert a.tif m --to p8").ok().says("[p8-pen-simplified]").says("show nowhere");
    let marks = folder.marks("a.tif --marks m").remove(0);
    assert!(marks[2]["paths"][0].as_array().unwrap().len() <= 300);
    assert_eq!(marks[3]["visibility"], "hidden");
}

#[test]
fn a_copy_keeps_what_the_model_lacks() {
    let folder = Folder::new();
    let unknown = String::from_utf8(p8_highlight(1))
        .unwrap()
        .replace("\"Highlight\"", "\"Hologram\" X_OWN=\"1\"");
    let unknown = unknown.replace("5CF11942", "00000000");
    folder.write("m.xml", &unknown).run("convert m.xml copy --to p8").quiet();
    assert!(folder.text("copy/0001-0001.xml").contains("X_OWN=\"1\""));
    folder.run("info m.xml").ok().says("Hologram").says("[marks-incomplete]");
    folder.run("convert m.xml m.pdf").exits(1).says("--marks");
}
