//! What a folder run says, and what it does with files that are not documents.

use serde_json::json;

use crate::archive::{records, statuses};
use crate::support::Folder;
use crate::support::fixtures::*;

#[test]
fn a_clean_run_is_brief() {
    let folder = Folder::new();
    folder.write("in/a.tif", annotated([note("x")]));
    let run = folder.run("convert in out --to pdf").ok().says("1 mark in, 1 out, 0 warnings");
    assert_eq!(run.says("nothing needs mending").stderr.lines().count(), 4);
}

#[test]
fn other_files_are_hashed_and_counted_by_kind() {
    let folder = Folder::new();
    folder.write("in/a.tif", blank(1)).write("in/b.png", picture().to_png(None).unwrap());
    folder.write("in/1.TXT", "abc").write("in/2.txt", "abc").write("in/.lock", "");
    folder
        .write("in/d.001", "")
        .write("in/e.002", [0; 512])
        .write("in/._a.tif", [0, 5, 0x16, 7, 0]);
    let run = folder.run("convert in out --to pdf --report -").ok().says("2 warnings");
    let run = run.says("other files: 2 empty, 2 txt, 1 png, 1 tif, 1 zeroed");
    let report = run.says("d.001: the file is empty").says("[file-zeroed]").text();
    assert!(records(&report).values().all(|record| record["sha256"].is_string()));
    assert_eq!(folder.run("info in --json").ok().json()["other_files"]["txt"], 2);
    folder.run("convert in strict --to pdf --strict").exits(1);
}

#[test]
fn like_findings_are_folded_and_grouped_by_code() {
    let folder = Folder::new();
    for number in 10..40 {
        folder.write(format!("in/{number}.tif"), "no image").write(format!("in/x.0{number}"), "");
    }
    let run = folder
        .run("convert in out --to pdf")
        .exits(1)
        .says("30 failed")
        .says("50 lines like those");
    let run = run
        .says("file-empty  30  first")
        .says("malformed  30  first")
        .says("next: mend the errors");
    assert!(run.stderr.lines().count() < 20, "{}", run.stderr);
}

#[test]
fn existing_outputs_bring_one_line() {
    let folder = Folder::new();
    for number in 0..9 {
        folder.write(format!("in/{number}.tif"), blank(1));
    }
    folder.run("convert in out --to pdf").ok();
    let run =
        folder.run("convert in out --to pdf").exits(1).says("9 inputs exist already; add --resume");
    assert_eq!(run.stderr.lines().count(), 3, "{}", run.stderr);
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_stops_the_run() {
    let folder = Folder::new();
    for name in ["a", "b", "c"] {
        folder.write(format!("in/{name}.tif"), blank(1));
    }
    std::fs::create_dir(folder.path("out")).unwrap();
    std::os::unix::fs::symlink("/dev/full", folder.path("out/b.pdf")).unwrap();
    let run = folder.run("convert in out --to pdf --force --jobs 1").exits(1);
    run.says("1 converted, 1 failed").says("the disk is full").says("--resume");
    assert!(!folder.path("out/c.pdf").exists());
}

#[test]
fn the_report_lists_what_was_destroyed() {
    let folder = Folder::new();
    folder.write("in/a.tif", blank(1)).write("in/a.xml", p8_redaction());
    let record =
        folder.run("convert in out --to pdf --report -").ok().says("1 redacted area").json();
    assert_eq!(record["destroyed"][0]["page"], 1);
    crate::support::assert_near(
        &record["destroyed"][0]["bounds"],
        &json!([100, 50, 200, 100]),
        1.0,
    );
    let again = folder.run("convert in out --to pdf --resume --report -").ok().json();
    assert_eq!(again["destroyed"], record["destroyed"]);
}

#[test]
fn a_picture_is_converted_if_it_has_marks_and_a_tiff_keeps_its_name() {
    let folder = Folder::new();
    let png = white(400, 300).to_png(Some(dpi(100.0, 100.0))).unwrap();
    folder.write("in/a.tif", blank(1)).write("in/a.png", &png).write("in/b.png", &png);
    folder.write("in/b.xml", p8_redaction()).write("in/c.png", &png);
    folder.run("convert in out --to png").ok().says("2 converted");
    assert_eq!(folder.names("out")[1..], ["a.png", "b.png"]);
    assert!(crate::strays::is_redacted(&folder, "out/b.png"));
    folder.run("convert in all --to pdf --all").ok().says("4 converted");
    assert_eq!(folder.names("all")[1..], ["a.pdf", "a.png.pdf", "b.pdf", "c.pdf"]);
}

#[test]
fn all_copies_every_other_file_and_replaces_nothing_unasked() {
    let folder = Folder::new();
    folder.write("in/a.tif", blank(1)).write("in/a.pdf", "no PDF").write("in/box/notes", "1");
    folder.run("convert in out --to pdf --all").ok().says("1 converted, 2 copied");
    assert_eq!(folder.names("out")[1..], ["a.pdf", "a~2.pdf", "box/notes"]);
    assert_eq!([folder.text("out/a~2.pdf"), folder.text("out/box/notes")], ["no PDF", "1"]);
    folder.run("convert in out --to pdf --all").exits(1).says("3 inputs exist already");

    folder
        .write("in/box/notes", "2")
        .run("convert in out --to pdf --all --resume")
        .ok()
        .says("2 unchanged, 1 copied");
    folder.write("in/box/notes", "3").write("out/box/notes", "mine");
    folder.run("convert in out --to pdf --all --resume").exits(1).says("--force");
    assert_eq!(folder.names("out/box"), ["notes"]);
    assert_eq!(folder.text("out/box/notes"), "mine");
}

#[test]
fn all_copies_nothing_that_a_stray_redaction_may_be_for() {
    let folder = Folder::new();
    folder.write("in/box/letter.doc", "secret").write("in/box/letter.xml", p8_redaction());
    folder
        .write("in/a.tif", blank(1))
        .write("in/a.xml", p8_redaction())
        .write("in/a.txt", "its text");
    let run =
        folder.run("convert in out --to pdf --all --report -").exits(1).says("[copy-not-redacted]");
    assert_eq!(statuses(&run.text())["in/box/letter.doc"], "failed");
    assert_eq!(folder.names("out")[1..], ["a.pdf", "a.txt"]);
}

#[test]
fn a_document_that_is_out_of_time_fails_and_the_run_goes_on() {
    let folder = Folder::new();
    folder.write("in/a.tif", blank(3000)).write("in/b.txt", "x");
    let run = folder.run("convert in out --to pdf --all --time-limit 0 --report -").exits(1);
    let report = run.says("given up after 0 s").text();
    assert_eq!(statuses(&report), json!({"in/a.tif": "failed", "in/b.txt": "copied"}));
    assert!(!folder.path("out/a.pdf").exists());
    folder.run("convert in out --to pdf --all --time-limit 600 --resume").ok().says("1 converted");
    assert_eq!(folder.names("out"), [".annokit-journal", "a.pdf", "b.txt"]);
}

#[cfg(unix)]
#[test]
fn what_a_folder_keeps_private_stays_so() {
    use std::os::unix::fs::PermissionsExt;

    let folder = Folder::new();
    let close =
        |name| std::fs::set_permissions(folder.path(name), PermissionsExt::from_mode(0o700));
    let is_private =
        |name: &str| folder.path(name).metadata().unwrap().permissions().mode() & 0o077 == 0;
    folder
        .write("in/open/a.tif", blank(1))
        .write("in/legal/1.tif", blank(1))
        .write("in/legal/b.txt", "x");
    close("in/legal").unwrap();
    folder.run("convert in out --to pdf --all --join folder").ok();
    assert!(["out/legal", "out/legal.pdf", "out/legal/b.txt"].into_iter().all(is_private));
    assert_eq!(is_private("out/open.pdf"), is_private("in/open/a.tif"));
    close("in").unwrap();
    folder.run("convert in all --to pdf --report r").ok();
    assert!(["all", "all/.annokit-journal", "r"].into_iter().all(is_private));
}

#[test]
fn a_pdf_is_converted_if_it_has_marks_and_is_not_the_copy_of_a_tiff() {
    let folder = Folder::new();
    folder.write("in/a.tif", blank(1)).write("in/a.xml", p8_highlight(1));
    let pdf = folder.write("page.tif", blank(1)).run("convert page.tif - --to pdf").ok().stdout;
    folder.write("in/a.pdf", &pdf).write("in/b.pdf", &pdf).write("in/c.pdf", &pdf);
    folder.write("in/b.xml", p8_highlight(1));
    let report =
        folder.run("convert in out --to pdf --report -").ok().says("2 marks in, 2 out").text();
    let expected = json!({"in/a.tif": "converted", "in/a.pdf": "ignored", "in/b.pdf": "converted", "in/c.pdf": "ignored"});
    assert_eq!(statuses(&report), expected);
    folder.run("convert in all --to pdf --all").ok().says("[marks-shared]");
    assert_eq!(folder.names("all")[1..], ["a.pdf", "a.pdf.pdf", "b.pdf", "c.pdf"]);
    assert!(folder.read("all/c.pdf") == pdf);
}
