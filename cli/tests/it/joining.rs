//! Documents of several files.

use annokit::p8_anno::{AnnotationBuilder, Bounds, PageNumber};
use serde_json::json;

use crate::archive::{records, statuses};
use crate::strays::is_redacted;
use crate::support::Folder;
use crate::support::fixtures::*;

/// A page whose width tells which it is.
pub(crate) fn page(number: u32) -> Vec<u8> {
    tiff(&white(400 + number, 300), &[(dpi(100.0, 100.0), &[])])
}

/// Like [`p8_redaction`], on one file of a document that has a file for each page.
pub(crate) fn redaction_on_part(part: u32) -> Vec<u8> {
    let redaction = AnnotationBuilder::redaction(Bounds::inches(1.0, 0.5, 1.0, 0.5));
    redaction.page(PageNumber::in_elements(part)).build().unwrap().write().unwrap()
}

/// Which [`page`] each of `name-1.png`, `name-2.png` and so on is, and whether it is redacted.
pub(crate) fn pages(folder: &Folder, name: &str) -> Vec<(u32, bool)> {
    let paths = (1..).map(|number| format!("{name}-{number}.png"));
    let written = paths.take_while(|path| folder.path(path).exists());
    written.map(|path| (folder.png(&path).width() - 400, is_redacted(folder, &path))).collect()
}

#[test]
fn several_inputs_are_one_document_in_the_order_given() {
    let folder = Folder::new();
    folder.write("b.tif", page(1)).write("x/a.tif", page(2)).write("x/a.xml", p8_redaction());
    folder.run("convert b.tif --sidecars x/a.tif out.png").quiet();
    assert_eq!(pages(&folder, "out"), [(1, false), (2, true)]);
    folder.run("convert b.tif x/a.tif plain.pdf").ok().says("[marks-beside]");
    folder.run("convert b.tif absent.tif gap.pdf").exits(1).says("absent.tif");
    folder.run("convert b.tif x out.pdf").exits(2);
    folder.run("convert b.tif").exits(2);
}

#[test]
fn numbered_files_with_one_file_of_marks_fail_until_they_are_joined() {
    for names in
        [["scan.001", "scan.002", "scan.003"], ["scan_1.tif", "Scan_02.TIF", "scan_3.tiff"]]
    {
        let folder = Folder::new();
        for (name, number) in names.into_iter().zip(1..) {
            folder.write(format!("in/{name}"), page(number));
        }
        folder.write("in/scan.xml", redaction_on_part(2)).write("in/other 1998.tif", blank(1));
        folder
            .run("convert in apart --to png")
            .exits(1)
            .says("--join numbered")
            .says("1 mark in, 0 out");
        assert_eq!(folder.names("apart")[1..], ["other 1998.png"]);
        folder
            .run("convert in out --to png --join numbered --strict")
            .ok()
            .says("1 mark in, 1 out");
        assert_eq!(pages(&folder, "out/scan"), [(1, false), (2, true), (3, false)]);
    }
}

#[test]
fn a_folders_images_are_joined_in_natural_order_with_their_own_marks() {
    let folder = Folder::new();
    for number in 1..=10 {
        folder.write(format!("in/box/doc/p{number}.tif"), page(number));
    }
    folder.write("in/box/doc.xml", redaction_on_part(10)).write("in/box/doc/Thumbs.db", "x");
    folder.write("in/box/doc/p2.xml", p8_redaction()).write("in/alone.tif", blank(1));
    folder.run("convert in apart --to png").exits(1).says("--join folder");
    assert_eq!(folder.names("apart")[1..], ["alone.png"]);

    let report = folder.run("convert in out --to png --join folder --report -").ok().text();
    let expected: Vec<_> = (1..=10).map(|number| (number, number == 2 || number == 10)).collect();
    assert_eq!(pages(&folder, "out/box/doc"), expected);
    assert_eq!(records(&report)["in/box/doc"]["parts"].as_array().unwrap().len(), 10);
    assert_eq!(
        folder.run("info in --join folder --json").ok().json()["marks"],
        json!({"redaction": 2})
    );
    folder.run("check in --join folder --strict").ok();
}

#[test]
fn a_missing_or_unreadable_part_is_never_closed_up() {
    for how in ["folder", "numbered"] {
        let run = |third: Option<(&str, Vec<u8>)>| {
            let folder = Folder::new();
            folder.write("in/doc/scan.001", page(1)).write("in/doc/scan.002", page(2));
            if let Some((name, bytes)) = third {
                folder.write(format!("in/doc/{name}"), bytes);
            }
            let run = folder.run(&format!("convert in out --to pdf --join {how}"));
            assert_eq!(folder.names("out").len(), if run.code == Some(0) { 2 } else { 1 });
            run
        };
        run(None).ok();
        run(Some(("scan.004", page(4)))).exits(1).says("between scan.002 and scan.004");
        run(Some(("scan.02", page(2)))).exits(1).says("same page number");
        run(Some(("scan.003", Vec::new()))).exits(1).says("scan.003");
        run(Some(("scan.003", vec![0; 512]))).exits(1).says("scan.003");
    }
}

#[test]
fn a_gap_is_found_wherever_the_number_stands() {
    let folder = Folder::new();
    folder
        .write("in/doc/0of3.tif", page(0))
        .write("in/doc/1of3.tif", page(1))
        .write("in/doc/3of3.tif", page(3));
    folder
        .run("convert in out --to pdf --join folder")
        .exits(1)
        .says("between 1of3.tif and 3of3.tif");
}

#[test]
fn a_late_first_number_is_a_warning_and_puts_a_redaction_in_doubt() {
    let folder = Folder::new();
    folder.write("in/scan.002", page(2)).write("in/scan.003", page(3));
    folder.run("convert in plain --to pdf --join numbered").ok().says("[parts-start-late]");
    folder.write("in/scan.xml", redaction_on_part(2));
    folder.run("convert in out --to pdf --join numbered").exits(1).says("[redaction-in-doubt]");
}

#[test]
fn a_document_goes_with_the_list_that_has_its_first_file_and_is_resumed_whole() {
    let folder = Folder::new();
    folder.write("in/scan.001", page(1)).write("in/scan.002", page(2));
    let convert = "convert in out --to png --join numbered --resume --report -";
    let share = format!("{convert} --files-from -");
    assert_eq!(folder.pipe(&share, b"in/scan.002").ok().says("first file").text(), "");
    assert_eq!(
        statuses(&folder.pipe(&share, b"in/scan.001").ok().text()),
        json!({"in/scan.001": "converted"})
    );
    folder.run(convert).ok().says("1 unchanged");
    folder.write("in/scan.002", page(7)).run(convert).ok().says("1 converted");
    assert_eq!(pages(&folder, "out/scan"), [(1, false), (7, false)]);
}
