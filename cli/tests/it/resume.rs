use std::fs;
use std::process::Stdio;

use serde_json::json;

use crate::archive::{records, statuses};
use crate::support::Folder;
use crate::support::fixtures::*;

const RESUME: &str = "convert in out --to pdf --resume --report -";

#[test]
fn only_what_has_changed_is_done_again() {
    let folder = Folder::new();
    for name in ["same", "edited", "marked", "deleted", "spoilt"] {
        folder.write(format!("in/{name}.tif"), annotated([note(name)]));
    }
    folder.run("convert in out --to pdf").ok();
    folder
        .write("in/edited.tif", blank(1))
        .write("in/marked.xml", p8_redaction())
        .write("out/spoilt.pdf", "%PDF");
    fs::remove_file(folder.path("out/deleted.pdf")).unwrap();
    let report = folder.run(RESUME).ok().says("4 converted, 1 unchanged").text();
    assert_eq!(
        (&records(&report)["in/same.tif"]["status"], &records(&report)["in/same.tif"]["marks_out"]),
        (&json!("unchanged"), &json!(1))
    );
    folder.run("convert in fresh --to pdf").ok();
    assert!(folder.tree("out") == folder.tree("fresh"));
    folder.run(&format!("{RESUME} --burn")).ok().says("5 converted");
}

#[test]
fn a_file_that_no_run_wrote_still_needs_force() {
    let folder = Folder::new();
    folder.write("in/a.tif", blank(1)).write("out/a.pdf", "mine");
    assert_eq!(
        statuses(&folder.run(RESUME).exits(1).says("--force").text()),
        json!({"in/a.tif": "failed"})
    );
    assert_eq!(folder.text("out/a.pdf"), "mine");
}

#[test]
fn what_was_edited_or_made_from_another_archive_is_kept() {
    let folder = Folder::new();
    folder
        .write("in/a.tif", blank(1))
        .write("in/b.tif", blank(1))
        .write("other/a.tif", blank(2))
        .run(RESUME)
        .ok();
    folder.write("out/b.pdf", [folder.read("out/b.pdf"), b"% my notes".to_vec()].concat());
    let before = folder.tree("out");
    folder.run(RESUME).exits(1).says("b.pdf").says("--force");
    folder.run("convert other out --to pdf --resume").exits(1).says("a.pdf").says("--force");
    assert!(folder.tree("out") == before);
    folder.run("convert in out --to json --resume").ok();
    folder.run(&format!("{RESUME} --force")).ok().says("1 converted, 1 unchanged");
}

#[test]
fn the_output_of_a_namesake_that_has_gone_is_kept() {
    let folder = Folder::new();
    folder.write("in/a.tif", blank(1)).run(RESUME).ok();
    let before = folder.read("out/a.pdf");
    fs::remove_file(folder.path("in/a.tif")).unwrap();
    folder.write("in/a.tiff", blank(2)).run(RESUME).exits(1).says("--force");
    assert!(folder.read("out/a.pdf") == before);
}

#[test]
fn a_failure_keeps_the_earlier_output_and_says_so() {
    let folder = Folder::new();
    folder.write("in/a.tif", blank(1)).run(RESUME).ok();
    folder.write("in/a.xml", "").run(RESUME).exits(1).says("[output-outdated]");
    assert!(folder.path("out/a.pdf").exists());
}

#[test]
fn a_picture_that_was_missing_is_looked_for_again() {
    let folder = Folder::new();
    let logo =
        annokit::oian::MarkBuilder::image_reference(annokit::Rect::new(9, 9, 90, 90), "logo.png");
    let resume = format!("{RESUME} --resource-dir res");
    folder
        .write("in/a.tif", annotated([logo]))
        .write("res/other.txt", "")
        .run(&resume)
        .ok()
        .says("[resource-missing]");
    folder
        .write("res/logo.png", picture().to_png(None).unwrap())
        .run(&resume)
        .ok()
        .says("1 converted")
        .says("0 warnings");
}

#[test]
fn a_report_replaces_only_a_report() {
    let folder = Folder::new();
    folder
        .write("in/a.tif", blank(1))
        .run("convert in out --to pdf --resume --force --report in/a.tif")
        .exits(1)
        .says("no report");
    assert_eq!(folder.read("in/a.tif"), blank(1));
    folder.run("convert in out --to pdf --report r").ok();
    folder.run("convert in out2 --to pdf --report r").exits(1).says("--force");
    folder.run("convert in out --to pdf --report r --resume").ok();
}

#[test]
fn outdated_pages_and_marks_are_removed() {
    let folder = Folder::new();
    folder.write("in/a.tif", blank(3)).run("convert in out --to png").ok();
    folder.write("in/a.tif", blank(2)).run("convert in out --to png --resume").ok();
    assert_eq!(folder.names("out")[1..], ["a-1.png", "a-2.png"]);
    folder.write("in/a.tif", annotated([note("1"), note("2")])).run("convert in p8 --to p8").ok();
    folder.write("in/a.tif", annotated([note("1")])).run("convert in p8 --to p8 --resume").ok();
    assert_eq!(folder.names("p8")[1..], ["a.annotations/0001-0001.xml"]);
}

#[test]
fn killed_runs_end_with_the_bytes_of_an_unbroken_one() {
    let folder = Folder::new();
    for number in 0..120 {
        folder.write(format!("in/{}/{number}.tif", number % 3), blank(40 + number));
    }
    folder.run("convert in unbroken --to pdf").ok();
    let unbroken = folder.tree("unbroken");
    for awaited in ["0/9", "0/90", "1/40"] {
        let mut child = folder
            .command("convert in out --to pdf --resume --jobs 3")
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        while !folder.path(format!("out/{awaited}.pdf")).exists()
            && child.try_wait().unwrap().is_none()
        {
            std::thread::yield_now();
        }
        child.kill().unwrap();
        child.wait().unwrap();
        for (name, bytes) in folder.tree("out").iter().filter(|(name, _)| name.ends_with(".pdf")) {
            assert!(*bytes == unbroken[name], "{name} is partial");
        }
    }
    folder.run(RESUME).ok().says("unchanged");
    assert!(folder.tree("out") == unbroken);
}

/// A cap on file size fails a write part-way, as a full disk does.
#[cfg(unix)]
#[test]
fn a_full_disk_leaves_no_partial_output() {
    let folder = Folder::new();
    folder.write("in/large.tif", blank(400)).write("in/small.tif", blank(1));
    let capped = format!(
        "trap '' XFSZ; ulimit -f 16; exec '{}' convert in out --to pdf --no-system-fonts",
        crate::support::ANNOKIT
    );
    folder.tool("sh", &["-c", &capped]).exits(1).says("large.pdf").says("1 converted, 1 failed");
    assert_eq!(folder.names("out"), [".annokit-journal", "small.pdf"]);
    folder.run(RESUME).ok().says("1 converted, 1 unchanged");
    folder.run("convert in unbroken --to pdf").ok();
    assert!(folder.tree("out") == folder.tree("unbroken"));
}
