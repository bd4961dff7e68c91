//! Folder trees: what is picked up, what it is named, and what is reported.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use crate::support::Folder;
use crate::support::fixtures::*;

pub(crate) fn records(report: &str) -> BTreeMap<String, Value> {
    let parse = |line: &str| serde_json::from_str::<Value>(line).unwrap();
    report
        .lines()
        .map(parse)
        .map(|record| (record["input"].as_str().unwrap().replace('\\', "/"), record))
        .collect()
}

pub(crate) fn statuses(report: &str) -> Value {
    records(report).into_iter().map(|(input, record)| (input, record["status"].clone())).collect()
}

fn with_archive() -> Folder {
    let folder = Folder::new();
    folder.write("in/wang.tif", annotated([note("x")])).write("in/notes.txt", "to do");
    folder.write("in/box 1/A.TIF", blank(2)).write("in/box 1/a.XML", p8_highlight(2));
    folder
        .write("in/box 1/b.001", blank(1))
        .write("in/box 1/b.annotations/1.xml", p8_redaction())
        .write("in/box 1/b.annotations/2.xml", p8_highlight(1));
    folder.write("in/box 1/c.tif", blank(1)).write("in/box 1/c.xml", "<scanner dpi='100'/>");
    folder
        .write("marks/box 1/c.tif.xml", p8_highlight(1))
        .write("marks/gone/d.xml", p8_highlight(1));
    folder
}

#[test]
fn the_tree_is_mirrored_and_every_mark_accounted_for() {
    let folder = with_archive();
    let run = folder.run("convert in out --to pdf --marks marks --report r.jsonl").ok();
    run.says("4 converted, 0 failed, 1 with marks that match no image, 2 of other kinds ignored")
        .says("5 pages, 6 marks in, 5 out");
    assert_eq!(
        folder.names("out"),
        [".annokit-journal", "box 1/A.pdf", "box 1/b.pdf", "box 1/c.pdf", "wang.pdf"]
    );
    let records = records(&folder.text("r.jsonl"));
    let counts =
        |input: &str| ["pages", "marks_in", "marks_out"].map(|key| records[input][key].clone());
    assert_eq!(
        [counts("in/box 1/A.TIF"), counts("in/box 1/b.001"), counts("in/box 1/c.tif")],
        [[2, 1, 1], [1, 2, 2], [1, 1, 1]]
    );
    assert_eq!(records["marks/gone/d.xml"]["status"], "unmatched");
    assert_eq!(records.len(), 7);
    folder.run("convert in strict --to pdf --marks marks --strict").exits(1);
}

#[test]
fn the_hash_is_sha256() {
    let folder = Folder::new();
    folder.write("in/abc.tif", "abc");
    let report = folder.run("convert in out --to pdf --report -").exits(1).json();
    assert_eq!(
        report["sha256"],
        "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad"
    );
}

#[test]
fn a_bad_file_fails_alone_and_leaves_nothing() {
    let folder = Folder::new();
    let tag = wang([note("cut")]);
    folder
        .write("in/good.tif", blank(1))
        .write("in/zeroed.tif", [0; 99])
        .write("in/page.tif", crate::fax::spoil(blank(2), 1));
    folder
        .write("in/tag.tif", tiff(&white(400, 300), &[(dpi(100.0, 100.0), &tag[..tag.len() - 9])]));
    folder.write("in/side.tif", blank(1)).write("in/side.xml", &p8_redaction()[..5]);
    let report = folder
        .run("convert in out --to pdf --report -")
        .exits(1)
        .says("1 converted, 4 failed")
        .text();
    assert_eq!(folder.names("out"), [".annokit-journal", "good.pdf"]);
    let tag = &records(&report)["in/tag.tif"];
    assert!(
        tag["warnings"].to_string().contains("marks-incomplete")
            && tag["error"]["message"].is_string()
    );
}

#[test]
fn inputs_never_share_an_output() {
    let folder = Folder::new();
    folder
        .write("in/a.tif", blank(2))
        .write("in/a.tiff", blank(1))
        .write("in/b.tif", blank(2))
        .write("in/b-1.tif", blank(1));
    folder.run("convert in out --to png --force").ok();
    assert_eq!(
        folder.names("out")[1..],
        ["a.tif-1.png", "a.tif-2.png", "a.tiff.png", "b-1.png", "b.tif-1.png", "b.tif-2.png"]
    );
}

#[test]
fn every_page_format_can_be_the_target() {
    let folder = Folder::new();
    folder.write("in/a.tif", annotated([note("x")]));
    for (format, name) in [
        ("svg", "a.svg"),
        ("tif", "a.tif"),
        ("awg3", "a.awg3"),
        ("xfdf", "a.xfdf"),
        ("json", "a.json"),
        ("p8", "a.annotations/0001-0001.xml"),
        ("imagej", "a.zip"),
        ("geojson", "a.geojson"),
    ] {
        folder.run(&format!("convert in {format} --to {format}")).ok();
        assert_eq!(folder.names(format), [".annokit-journal", name]);
        folder
            .run(&format!("convert in {format} --to {format} --resume"))
            .ok()
            .says("0 converted, 1 unchanged");
    }
}

#[test]
fn an_output_folder_inside_the_input_is_left_out() {
    let folder = Folder::new();
    folder.write("in/a.tif", blank(1));
    for _ in 0..2 {
        folder
            .run("convert in in/out --to tif --force --report in/r.jsonl")
            .ok()
            .says("1 converted, 0 failed, in");
    }
    assert_eq!(folder.names("in"), ["a.tif", "out/.annokit-journal", "out/a.tif", "r.jsonl"]);
    folder.run("convert in in/. --to tif --force").exits(2);
    folder
        .write("top/in/a.tif", "mine")
        .write("top/in/in/a.tif", blank(1))
        .run("convert top/in top --to tif --force")
        .exits(1);
    assert_eq!(folder.text("top/in/a.tif"), "mine");
}

#[cfg(target_os = "linux")]
#[test]
fn odd_names_and_link_loops_are_handled() {
    use std::ffi::OsStr;
    use std::os::unix::ffi::OsStrExt;
    use std::os::unix::fs::symlink;

    let folder = Folder::new();
    let long = format!("in/{}.tif", "n".repeat(251));
    folder
        .write(OsStr::from_bytes(b"in/z/caf\xE9.tif"), blank(1))
        .write(OsStr::from_bytes(b"in/z/caf\xE8.tif"), blank(2))
        .write(&long, blank(1));
    symlink("..", folder.path("in/z/loop")).unwrap();
    symlink("z", folder.path("in/alias")).unwrap();
    let report = folder
        .run("convert in out --to pdf --report -")
        .ok()
        .says("3 converted, 0 failed, 2 of other kinds")
        .text();
    assert!(
        folder.path(OsStr::from_bytes(b"out/z/caf\xE9.pdf")).is_file()
            && report.contains(r"caf\\xe8.tif")
    );
    folder.run("convert in out --to pdf --resume").ok().says("3 unchanged");
}

#[test]
fn shares_of_a_list_add_up_to_the_whole() {
    let folder = with_archive();
    folder.write("in/wang.tiff", blank(1));
    let whole = folder.run("convert in whole --to pdf --report -").ok().text();
    let files: Vec<_> = folder.names("in").into_iter().map(|name| format!("in/{name}")).collect();
    let share = |(index, file): (usize, &String)| {
        let list = [
            format!("{file}\r\n"),
            format!("{}\0", &file[3..]),
            format!("{}\n", folder.path(file).display()),
        ];
        folder
            .pipe(
                "convert in shared --to pdf --files-from - --report -",
                list[index % 3].as_bytes(),
            )
            .ok()
            .text()
    };
    assert_eq!(records(&files.iter().enumerate().map(share).collect::<String>()), records(&whole));
    let outputs = |name: &str| folder.tree(name).split_off("a");
    assert!(outputs("shared") == outputs("whole"));
    let report = folder
        .pipe("convert in shared --to pdf --files-from - --report -", b"absent.tif\n../x.tif\n")
        .exits(1)
        .text();
    assert_eq!(statuses(&report), json!({"in/absent.tif": "failed", "../x.tif": "failed"}));
}

#[test]
fn a_census_counts_formats_marks_and_problems() {
    let folder = with_archive();
    folder.write("in/zeroed.tif", [0; 99]);
    let census = folder.run("info in --json --marks marks").exits(1).json();
    assert_eq!((&census["formats"], &census["pages"]), (&json!({"p8": 1, "tiff": 4}), &json!(5)));
    assert_eq!(census["marks"], json!({"highlight": 4, "note": 1, "redaction": 1}));
    assert_eq!(census["problems"]["marks-unmatched"]["files"], 1);
    folder.run("info in").exits(1).prints("1 unreadable").prints("zeroed.tif");
    folder.run("check in").exits(1).prints("5 files checked, 1 failed, 2 of other kinds ignored");
}

#[test]
fn a_redaction_is_applied_or_fails_its_file_wherever_it_lies() {
    let folder = Folder::new();
    let xfdf = "<xfdf><add><redact page='0' rect='0,0,72,72' date='last Tuesday'/></add></xfdf>";
    let beyond = p8(
        annokit::p8_anno::AnnotationBuilder::redaction(annokit::p8_anno::Bounds::inches(
            1.0, 1.0, 1.0, 1.0,
        )),
        2,
    );
    for name in ["nested", "xfdf", "beyond"] {
        folder.write(format!("in/{name}.tif"), blank(1));
    }
    folder
        .write("in/nested.annotations/page 1/1.xml", p8_redaction())
        .write("in/xfdf.xfdf", xfdf)
        .write("in/beyond.xml", beyond);
    let records = records(&folder.run("convert in out --to png --report -").exits(1).text());
    assert_eq!(records["in/beyond.tif"]["status"], "failed");
    assert_eq!(
        [folder.png("out/nested.png").rgba(150, 75), folder.png("out/xfdf.png").rgba(50, 250)],
        [Some([0, 0, 0, 255]); 2]
    );
}

#[cfg(unix)]
#[test]
fn marks_for_an_image_under_another_name_are_reported() {
    let folder = Folder::new();
    folder.write("in/real/a.tif", blank(1)).write("marks/alias/a.xml", p8_redaction());
    std::os::unix::fs::symlink("real", folder.path("in/alias")).unwrap();
    folder
        .run("convert in out --to pdf --marks marks")
        .exits(1)
        .says("marks/alias/a.xml")
        .says("[redaction-in-doubt]");
    assert_eq!(folder.names("out"), [".annokit-journal"]);
}

#[test]
fn opaque_shapes_are_counted_and_foreign_json_is_ignored() {
    let folder = Folder::new();
    let cover = annokit::oian::MarkBuilder::filled_rectangle(annokit::Rect::new(9, 9, 90, 90));
    folder
        .write("in/a.tif", annotated([cover]))
        .write("in/job.json", r#"{"pages": [{"file": "a.tif"}]}"#);
    folder.run("convert in in/copy --to p8").ok();
    folder.run("convert in out --to pdf").ok().says("0 failed").says("1 opaque shape");
    folder.run("info in").ok().prints("opaque-shape");
    folder.run("convert in/a.tif - --to pdf --strip").ok().says("[opaque-shape]");
}

#[test]
fn a_failure_names_the_marks_that_a_single_conversion_needs() {
    let folder = Folder::new();
    folder.write(
        "in/a.tif",
        annotated([annokit::oian::MarkBuilder::filled_rectangle(annokit::Rect::new(0, 0, 9, 9))]),
    );
    folder.write("in/a.annotations/cut.xml", &p8_redaction()[..90]);
    let run =
        folder.run("convert in out --to pdf").exits(1).says("alone with --marks in/a.annotations");
    assert!(!run.stderr.contains("still in the output"));
}

#[cfg(unix)]
#[test]
fn a_broken_link_to_marks_fails_their_image() {
    let folder = Folder::new();
    folder.write("in/a.tif", blank(1)).write("list", "in/a.tif");
    std::os::unix::fs::symlink("gone", folder.path("in/a.annotations")).unwrap();
    for options in ["", "--files-from list"] {
        folder.run(&format!("convert in out --to pdf {options}")).exits(1).says("a.annotations");
        assert!(!folder.path("out/a.pdf").exists());
    }
}

#[test]
fn a_mistyped_name_costs_no_report() {
    let folder = Folder::new();
    folder.write("in/a.tif", blank(1)).run("convert in out --to pdf --report r").ok();
    let before = folder.read("r");
    folder
        .run("convert in out --to pdf --report r --resume --files-from typo")
        .exits(1)
        .says("typo");
    folder.run("convert typo out --to pdf --report r --resume").exits(1).says("typo");
    assert!(!before.is_empty() && folder.read("r") == before);
}

#[test]
fn check_finds_marks_that_match_no_image() {
    let folder = Folder::new();
    folder.write("in/lost.xml", p8_redaction());
    folder.run("check in --strict").ok();
    folder.write("in/a.tif", blank(1)).run("check in").ok().prints("marks-unmatched");
    folder.run("check in --strict").exits(1);
}
