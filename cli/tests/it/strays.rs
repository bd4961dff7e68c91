//! Marks that match no document, marks beside a single file, and the names that find them.

use annokit::p8_anno::{AnnotationBuilder, Bounds};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};
use serde_json::json;

use crate::archive::{records, statuses};
use crate::support::Folder;
use crate::support::fixtures::*;

const DAEJA: &str = "[Redact]\r\nX = 400\r\nY = 600\r\nPAGE = 1\r\n";
const CONTENT_MANAGER: &[u8] = b"\x00\x21\xD3\xA8\xA8\0\0\0";

/// Whether a picture is black where [`p8_redaction`] lies.
pub(crate) fn is_redacted(folder: &Folder, png: &str) -> bool {
    folder.png(png).rgba(150, 75) == Some([0, 0, 0, 255])
}

/// The pattern that a run's message offers.
fn offered(stderr: &str) -> &str {
    let (_, rest) = stderr.split_once("--marks-pattern '").unwrap_or_else(|| panic!("{stderr}"));
    rest.split('\'').next().unwrap()
}

#[test]
fn a_stray_redaction_holds_back_its_document_and_the_offered_pattern_applies_it() {
    for (stray, pattern) in [
        ("box/scan_1.xml", "{stem}_*.xml"),
        ("box/Scan2.XML", "{stem}*.xml"),
        ("box/scan.ann", "{stem}.ann"),
        ("box/scan/1.xml", "{stem}/*.xml"),
        ("box/scan marks/old/a.xml", "{stem} marks/old/*.xml"),
        ("box/notes/scan.xml", "notes/{stem}.xml"),
        ("notes/scan-7.xml", "../notes/{stem}-*.xml"),
    ] {
        let folder = Folder::new();
        folder.write("in/box/scan.tif", blank(1)).write("in/box/other.tif", blank(1));
        folder.write(format!("in/{stray}"), p8_redaction());
        let run = folder.run("convert in out --to png").exits(1).says("[redaction-in-doubt]");
        assert_eq!(folder.names("out"), [".annokit-journal", "box/other.png"], "{stray}");
        assert_eq!(offered(&run.stderr), pattern);

        let mut again = folder.command("convert in out --to png --resume --strict");
        assert!(
            again.args(["--marks-pattern", pattern]).output().unwrap().status.success(),
            "{stray}"
        );
        assert!(
            is_redacted(&folder, "out/box/scan.png") && !is_redacted(&folder, "out/box/other.png")
        );
    }
}

#[test]
fn a_stray_that_is_named_after_nothing_holds_back_its_whole_folder() {
    let folder = Folder::new();
    for name in ["box/a", "box/b", "elsewhere/c"] {
        folder.write(format!("in/{name}.tif"), blank(1));
    }
    for stray in [p8_redaction(), p8_redaction()[..90].to_vec(), Vec::new()] {
        folder.write("in/box/annotation1.xml", stray);
        folder.run("convert in out --to pdf --resume").exits(1).says("redaction");
        assert_eq!(folder.names("out"), [".annokit-journal", "elsewhere/c.pdf"]);
    }
    folder.write("in/box/annotation1.xml", p8_highlight(1));
    folder
        .run("convert in out --to pdf --resume")
        .ok()
        .says("2 converted")
        .says("[marks-unmatched]");
}

#[test]
fn marks_with_junk_in_front_are_strays_under_any_name() {
    let json = br#"{"pages": [{"marks": [{"kind": "redaction", "bounds": [9, 9, 90, 90]}]}]}"#;
    for marks in [&json[..], &p8_redaction()] {
        let folder = Folder::new();
        folder
            .write("in/scan.tif", blank(1))
            .write("in/scan.dat", [b"// claim 42\n", marks].concat());
        folder.run("convert in out --to pdf").exits(1).says("[redaction-in-doubt]");
        assert_eq!(folder.names("out"), [".annokit-journal"]);
    }
}

#[test]
fn a_stray_cover_counts_only_under_redact() {
    let folder = Folder::new();
    let cover = r##"{"pages": [{"marks": [{"kind": "rectangle", "bounds": [9, 9, 90, 90], "fill": "#000000"}]}]}"##;
    folder.write("in/scan.tif", blank(1)).write("in/scan_1.json", cover);
    folder.run("convert in plain --to pdf").ok();
    folder.run("convert in redacted --to pdf --redact").exits(1).says("[redaction-in-doubt]");
    assert_eq!(folder.names("redacted"), [".annokit-journal"]);
}

#[test]
fn foreign_marks_are_named_and_exclude_is_the_way_past() {
    for (name, bytes, format) in [
        ("scan.ant", DAEJA.as_bytes(), "Daeja"),
        ("scan.t_l", CONTENT_MANAGER, "Content Manager"),
        ("scan.annotations/1.ant", DAEJA.as_bytes(), "Daeja"),
    ] {
        let folder = Folder::new();
        folder.write("in/scan.tif", blank(1)).write("in/scan.annotations/2.xml", p8_redaction());
        folder.write(format!("in/{name}"), bytes).write("in/scanner.ini", "[Scan]\nx = 200\n");
        folder.run("convert in out --to png").exits(1).says(format).says("redaction");
        assert_eq!(folder.names("out"), [".annokit-journal"]);

        let run = folder.run("convert in out --to png --exclude *.{ant,T_L} --report -").ok();
        assert_eq!(statuses(&run.says("1 excluded").text())[format!("in/{name}")], "excluded");
        assert!(is_redacted(&folder, "out/scan.png"));
    }
}

#[test]
fn an_excluded_image_takes_its_marks_with_it() {
    let folder = Folder::new();
    folder
        .write("in/a.tif", blank(1))
        .write("in/b.tif", blank(1))
        .write("in/b.xml", p8_redaction());
    folder.write("in/old/deep/c.tif", blank(1));
    let report = folder
        .run("convert in out --to pdf --exclude in/b.tif --exclude old --report -")
        .ok()
        .text();
    let expected =
        json!({"in/a.tif": "converted", "in/b.tif": "excluded", "in/old/deep/c.tif": "excluded"});
    assert_eq!(statuses(&report), expected);
    assert_eq!(records(&report)["in/b.tif"]["mark_files"].as_array().unwrap().len(), 1);
}

#[test]
fn an_earlier_output_is_not_left_without_a_warning() {
    let folder = Folder::new();
    folder.write("in/scan.tif", blank(2)).run("convert in out --to png").ok();
    folder.write("in/scan_1.xml", p8_redaction());
    folder.run("convert in out --to png --resume").exits(1).says("scan-1.png [output-outdated]");

    // A rival renames the output, and the old one lacks the redaction.
    folder.write("in2/scan.tif", blank(1)).run("convert in2 out2 --to pdf").ok();
    folder.write("in2/scan.tiff", blank(1)).write("in2/scan.tif.xml", p8_redaction());
    folder.run("convert in2 out2 --to pdf --resume").ok().says("scan.pdf [output-outdated]");
}

#[test]
fn names_match_however_their_accents_are_stored() {
    let folder = Folder::new();
    folder.write("in/B\u{FC}ro/M\u{FC}ller.tif", blank(1));
    folder.write("marks/BU\u{308}RO/Mu\u{308}ller.xml", p8_redaction());
    folder.run("convert in out --to png --marks marks --strict").ok();
    assert!(is_redacted(&folder, "out/B\u{FC}ro/M\u{FC}ller.png"));
}

#[cfg(unix)]
#[test]
fn a_folder_of_marks_that_is_linked_twice_serves_both_places() {
    let folder = Folder::new();
    folder.write("in/a/scan.tif", blank(1)).write("in/b/scan.tif", blank(1));
    folder.write("marks/a/scan.xml", p8_redaction());
    std::os::unix::fs::symlink("a", folder.path("marks/b")).unwrap();
    folder.run("convert in out --to png --marks marks").ok();
    assert!(is_redacted(&folder, "out/a/scan.png") && is_redacted(&folder, "out/b/scan.png"));
}

#[test]
fn a_name_that_fits_two_documents_is_never_guessed() {
    let folder = Folder::new();
    folder.write("in/scan.tif", blank(1)).write("in/scan_1.tif", blank(1));
    folder.write("in/scan_1.xml", p8_redaction());
    folder
        .run("convert in out --to pdf --marks-pattern {stem}_*.xml")
        .exits(1)
        .says("several documents");
    assert_eq!(folder.names("out"), [".annokit-journal"]);
}

#[test]
fn a_share_of_a_list_sees_the_strays_near_it() {
    let folder = Folder::new();
    folder.write("in/box/scan.tif", blank(1)).write("in/box/scan/1.xml", p8_redaction());
    folder
        .pipe("convert in out --to pdf --files-from -", b"box/scan.tif")
        .exits(1)
        .says("redaction");
    assert_eq!(folder.names("out"), [".annokit-journal"]);
}

#[test]
fn a_single_file_is_told_of_the_marks_beside_it() {
    let folder = Folder::new();
    folder.write("scan.tif", blank(1)).write("scan.xml", p8_redaction());
    folder.write("scan2.tif", blank(1)).write("scan2.xml", p8_redaction());
    folder.run("convert scan.tif plain.png").ok().says("scan.xml").says("--sidecars");
    folder.run("convert scan.tif strict.png --strict").exits(1);
    assert!(!folder.path("strict.png").exists() && !is_redacted(&folder, "plain.png"));
    for options in ["--sidecars", "--marks scan.xml", "--sidecars --marks ./scan.xml"] {
        folder.run(&format!("convert scan.tif out.png --force {options}")).quiet();
        assert!(is_redacted(&folder, "out.png"));
        assert_eq!(folder.marks(&format!("scan.tif {options}"))[0].len(), 1);
    }
    folder.write("box/a.tif", blank(1)).write("box/a.xml", p8_redaction());
    folder.run("convert box/a.tif a.pdf --marks box").quiet();
}

#[test]
fn a_single_file_is_told_of_a_stray_redaction() {
    let folder = Folder::new();
    let elsewhere = p8(AnnotationBuilder::redaction(Bounds::inches(0.0, 0.0, 0.2, 0.2)), 1);
    folder.write("box/scan.tif", blank(1)).write("box/scan_1.xml", p8_redaction());
    folder.write("marks/scan.xml", elsewhere);
    let run = folder.run("convert box/scan.tif a.png --sidecars").ok().says("[redaction-in-doubt]");
    assert_eq!(offered(&run.stderr), "{stem}_*.xml");
    let patterns = "--marks-pattern {stem}_*.xml --marks-pattern ../marks/{stem}.xml";
    assert_eq!(folder.marks(&format!("box/scan.tif {patterns}"))[0].len(), 2);
}

const STEMS: [&str; 7] = ["a", "scan", "scan_1", "scan_2", "Scan 10", "M\u{FC}ller", "b.c"];
const FOLDERS: [&str; 3] = ["", "box/", "box/scan/"];

/// A path for the marks of the document `folder` + `stem`: a usual one, one that people make up, or any at all.
fn marks_path(folder: &'static str, stem: &'static str) -> impl Strategy<Value = String> {
    let stem =
        prop_oneof![Just(stem.to_owned()), Just(stem.to_uppercase().replace('\u{DC}', "U\u{308}"))];
    let ending = r"(\.tif)?\.(xml|XML|xfdf)|\.annotations/[a-c]\.xml|[_ .-]?[a-z0-9]{1,2}\.(xml|ann|txt|tif)|_?/1\.xml";
    prop_oneof![
        6 => (stem, ending).prop_map(move |(stem, ending)| format!("{folder}{stem}{ending}")),
        1 => r"([a-z]{1,5}/){0,2}[a-z0-9_]{3,8}(\.[a-z]{3})?",
    ]
}

/// Documents, each with the path of its redaction if it has one.
fn tree() -> impl Strategy<Value = Vec<(String, Option<String>)>> {
    let document = (prop::sample::select(&FOLDERS[..]), prop::sample::select(&STEMS[..]));
    prop::collection::btree_set(document, 1..5).prop_flat_map(|documents| {
        let with_marks = |(folder, stem)| {
            (Just(format!("{folder}{stem}")), prop::option::weighted(0.6, marks_path(folder, stem)))
        };
        documents.into_iter().map(with_marks).collect::<Vec<_>>()
    })
}

#[test]
fn whatever_a_redaction_is_called_it_is_applied_or_the_run_fails() {
    let options = ["", "--all", "--marks-pattern {stem}_*.xml", "--marks-pattern {stem}*/*"];
    let config = Config { cases: 150, failure_persistence: None, ..Config::default() };
    let mut runner =
        TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha));
    let outcomes = std::cell::Cell::new([0, 0]);
    let outcome =
        runner.run(&(tree(), prop::sample::select(options.to_vec())), |(tree, options)| {
            let folder = Folder::new();
            for (document, _) in &tree {
                folder.write(format!("in/{document}.tif"), blank(1));
            }
            let mut redacted = Vec::new();
            for (document, marks) in &tree {
                let Some(marks) = marks else { continue };
                // Marks that bear another document's name are that document's.
                let usual_for = |other: &String| {
                    let rest =
                        marks.to_lowercase().strip_prefix(&other.to_lowercase()).map(str::to_owned);
                    other != document && rest.is_some_and(|rest| rest.starts_with('.'))
                };
                let path = folder.path(format!("in/{marks}"));
                let is_free = !path.exists() && !path.ancestors().any(|above| above.is_file());
                if is_free && !tree.iter().any(|(other, _)| usual_for(other)) {
                    folder.write(path, p8_redaction());
                    redacted.push((document, marks));
                }
            }
            let run = folder.run(&format!("convert in out --to png {options}"));
            prop_assert!(matches!(run.code, Some(0 | 1)), "{}", run.stderr);
            let has_failed = run.code == Some(1);
            for (document, marks) in redacted {
                let output = format!("out/{document}.png");
                let exists = folder.path(&output).exists();
                let is_applied = exists && is_redacted(&folder, &output);
                prop_assert!(is_applied || has_failed, "{marks}: {}", run.stderr);
                let is_named_after_it = marks.to_lowercase().starts_with(&document.to_lowercase());
                prop_assert!(
                    is_applied || !exists || !is_named_after_it,
                    "{marks}: {}",
                    run.stderr
                );
                let mut counts = outcomes.get();
                counts[usize::from(is_applied)] += 1;
                outcomes.set(counts);
            }
            Ok(())
        });
    outcome.unwrap();
    assert!(outcomes.get().iter().all(|&count| count > 20), "{:?}", outcomes.get());
}
