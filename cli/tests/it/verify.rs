//! `annokit verify` on trees, its audit record, and what its review may show.

use std::fs;

use annokit::Rect;
use annokit::oian::MarkBuilder;
use serde_json::{Value, json};

use crate::support::fixtures::{
    annotated, blank, dpi, note, p8_highlight, p8_redaction, striped, tiff, wang,
};
use crate::support::{Folder, contains};

const VERIFY: &str = "verify in out --to pdf --no-system-fonts";

fn scan() -> Vec<u8> {
    tiff(&striped(400, 300), &[(dpi(100.0, 100.0), &[])])
}

fn converted_tree() -> Folder {
    let folder = Folder::new();
    folder
        .write("in/noted.tif", annotated([note("Call back")]))
        .write("in/deep/plain.tif", blank(2));
    folder.write("in/secret.tif", scan()).write("in/secret.xml", p8_redaction());
    folder.write("in/letter.doc", "Dear reader");
    folder.run("convert in out --to pdf").ok();
    folder
}

/// The codes of each entry that has a difference, by its input.
fn failures(record: &Value) -> Value {
    let entries =
        record["documents"].as_array().unwrap().iter().filter(|entry| entry["status"] == "failed");
    let codes = |entry: &Value| -> Value {
        entry["differences"].as_array().unwrap().iter().map(|it| it["code"].clone()).collect()
    };
    entries
        .map(|entry| (entry["input"].as_str().unwrap().replace('\\', "/"), codes(entry)))
        .collect()
}

fn pictures(folder: &Folder) -> Vec<String> {
    folder.names("review/pages")
}

fn review_says(folder: &Folder, words: &str) -> bool {
    folder.tree("review").values().any(|file| contains(file, words.as_bytes()))
}

#[test]
fn a_true_tree_passes_and_nothing_changes() {
    let folder = converted_tree();
    // The journal is the converter's word, and is not needed.
    fs::remove_file(folder.path("out/.annokit-journal")).unwrap();
    let before = folder.tree("");
    let run = folder.run(&format!("{VERIFY} --json")).ok();
    let run = run
        .says("3 passed, 0 failed, 0 not fully checked")
        .says("not compared: 1 file of other kinds");
    assert_eq!(folder.tree(""), before);

    let record = run.json();
    assert_eq!((&record["schema"], &record["passed"]), (&json!(1), &json!(true)));
    assert_eq!(record["annokit"], env!("CARGO_PKG_VERSION"));
    assert_eq!(
        (&record["options"]["to"], &record["options"]["restricted"]),
        (&json!("pdf"), &json!("keep"))
    );
    let checked = json!({"pages": 4, "redactions": 1, "marks": 2, "properties": 0, "profiles": 0});
    assert_eq!(record["totals"]["checked"], checked);
    let entries = record["documents"].as_array().unwrap();
    let letter = entries.iter().find(|entry| entry["status"] == "ignored").unwrap();
    // As sha256sum gives it.
    assert_eq!(
        letter["sources"][0]["sha256"],
        "6249bd4e8b5ca26dc044b41fec810a39361fbc0cacf80d1c710792c752f90734"
    );
    let secret = entries.iter().find(|entry| entry["redactions"] == 1).unwrap();
    for file in [&secret["sources"][0], &secret["mark_files"][0], &secret["output"]] {
        assert_eq!(file["sha256"].as_str().unwrap().len(), 64);
    }
}

#[test]
fn every_document_needs_its_output_and_every_output_a_document() {
    let folder = converted_tree();
    fs::rename(folder.path("out/deep/plain.pdf"), folder.path("out/deep/old.pdf")).unwrap();
    folder
        .write("in/zebra.xml", p8_highlight(1))
        .write("in/noted.tif", annotated([note("Call back today")]));
    let run = folder
        .run(&format!("{VERIFY} --json"))
        .exits(1)
        .says("noted.tif, page 1, mark 1: the note's text");
    let expected = json!({
        "in/deep/plain.tif": ["output-missing"],
        "in/noted.tif": ["mark-text-differs"],
        "in/zebra.xml": ["marks-unmatched"],
        "out/deep/old.pdf": ["output-unexpected"],
    });
    assert_eq!(failures(&run.json()), expected);

    folder.write("list", "in/secret.tif\n");
    folder
        .run(&format!("{VERIFY} --files-from list"))
        .ok()
        .says("1 passed")
        .says("--files-from does not name");
}

#[test]
fn copies_are_compared_too() {
    let folder = converted_tree();
    folder.run("convert in out --to pdf --all --resume").ok();
    folder.run(&format!("{VERIFY} --all --resume")).ok().says("4 passed");
    folder.write("out/letter.doc", "Dear Reader");
    let record = folder.run(&format!("{VERIFY} --all --json")).exits(1).json();
    assert_eq!(failures(&record), json!({"in/letter.doc": ["copy-differs"]}));
}

#[test]
fn a_run_that_proves_nothing_does_not_pass() {
    let folder = converted_tree();
    fs::create_dir(folder.path("empty")).unwrap();
    fs::create_dir(folder.path("void")).unwrap();
    folder.run("verify empty void --to pdf").exits(1).says("no document to verify");
    folder.run("verify in/noted.tif in/noted.tif").exits(1).says("the output is the source itself");
    folder.run("verify in/secret.tif out/secret.pdf").exits(1).says("marks-beside");
    folder.run("verify in/secret.tif out/secret.pdf --sidecars").ok();
    folder.run("verify in out --to png").exits(2).says("only PDF and TIFF");
    folder.run("verify - out/noted.pdf").exits(2);
}

#[test]
fn the_sample_is_seeded_and_of_the_size_asked_for() {
    let folder = Folder::new();
    for number in 0..12 {
        folder.write(format!("in/{number:02}.tif"), blank(1));
    }
    folder.run("convert in out --to pdf").ok();
    folder.write("in/00.tif", scan());
    let sample = |options: &str| {
        folder.run(&format!("{VERIFY} --review review {options}")).exits(1).says("index.html");
        pictures(&folder)
    };
    let first = sample("--sample 3");
    assert_eq!((first.len(), &*first[0]), (4, "0-1.png"));
    assert_ne!(sample("--sample 3 --seed 1"), first);
    assert_eq!(sample("--sample 3 -j 1"), first);
    assert_eq!(sample("--sample 0"), ["0-1.png"]);
    // It is the output that is drawn, which is blank, and not the striped source.
    assert!(folder.png("review/pages/0-1.png").rgba(501, 300) == Some([255; 4]));
}

#[test]
fn the_review_has_a_folder_of_its_own() {
    let folder = converted_tree();
    for place in ["in/review", "out/review", "new/../out/review", "."] {
        folder.run(&format!("{VERIFY} --review {place}")).exits(2).says("a folder of its own");
    }
    folder.write("other/data/keep.txt", "mine");
    folder.run(&format!("{VERIFY} --review other")).exits(1).says("something else than a review");
    assert_eq!(folder.names("other"), ["data/keep.txt"]);
}

#[test]
fn the_review_never_shows_what_a_redaction_should_have_covered() {
    let folder = Folder::new();
    folder.write(
        "in/a.tif",
        tiff(&striped(400, 300), &[(dpi(100.0, 100.0), &wang([note("Covered words")]))]),
    );
    folder.run("convert in out --to pdf").ok();
    folder.run(&format!("{VERIFY} --review review")).ok();
    assert!(pictures(&folder).len() == 1 && review_says(&folder, "Covered words"));

    let shows_nothing = |words: &str, code: &str| {
        folder.run(&format!("{words} --review review")).exits(1).says(code);
        assert!(pictures(&folder).is_empty() && !review_says(&folder, "Covered words"), "{code}");
    };
    // The redaction comes after the conversion: under a name that holds the document back, and then under its own.
    folder.write("in/a_1.xml", p8_redaction());
    shows_nothing(VERIFY, "redaction-in-doubt");
    fs::rename(folder.path("in/a_1.xml"), folder.path("in/a.xml")).unwrap();
    shows_nothing(VERIFY, "redaction-not-applied");
    shows_nothing("verify in/a.tif out/a.pdf", "marks-beside");
    folder.run("convert in tiffs --to tif").ok();
    shows_nothing("verify in tiffs --to tif", "--burn");

    folder.run("convert in out --to pdf --force").ok();
    folder.run(&format!("{VERIFY} --review review")).ok();
    assert!(!review_says(&folder, "Covered words"));
    let picture = folder.png("review/pages/0-1.png");
    assert_eq!(picture.rgba(375, 190), Some([0, 0, 0, 255]));
}

#[test]
fn the_review_does_not_show_what_a_lost_or_stripped_black_box_hid() {
    let folder = Folder::new();
    let cover = MarkBuilder::filled_rectangle(Rect::new(100, 50, 200, 100));
    folder.write("in/a.tif", tiff(&striped(400, 300), &[(dpi(100.0, 100.0), &wang([cover]))]));
    folder.run("convert in out --to pdf --strip").ok();
    for (options, code) in [("", 1), ("--strip", 0)] {
        folder.run(&format!("{VERIFY} --review review {options}")).exits(code);
        assert_eq!(pictures(&folder), [""; 0]);
    }
}

#[test]
fn the_text_of_a_mark_that_was_left_out_as_restricted_is_nowhere() {
    let folder = Folder::new();
    let mark = json!({"kind": "note", "bounds": [20, 20, 220, 80], "text": "Board only", "restricted": true});
    folder
        .write("a.tif", blank(1))
        .write("m.json", json!({"pages": [{"marks": [mark]}]}).to_string());
    folder.run("convert a.tif kept.pdf --marks m.json").ok();
    folder.run("convert a.tif omitted.pdf --marks m.json --restricted omit").ok();
    for (output, choice, code, drawn) in
        [("omitted", "omit", 0, 1), ("kept", "omit", 1, 0), ("omitted", "keep", 1, 0)]
    {
        let words = format!(
            "verify a.tif {output}.pdf --marks m.json --restricted {choice} --json --review review"
        );
        let run = folder.run(&words).exits(code);
        assert!(
            !review_says(&folder, "Board only")
                && !(run.text() + &run.stderr).contains("Board only")
        );
        assert_eq!(pictures(&folder).len(), drawn, "{words}");
    }
}
