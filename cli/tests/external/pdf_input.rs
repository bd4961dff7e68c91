//! PDFs from other programs, changed by us and judged by PDFium, poppler, qpdf and veraPDF.

use serde_json::{Value, json};

use crate::support::{Folder, assert_near};
use crate::{sample, samples, samples_folder, script};

const NEEDS_A_PASSWORD: &str = "pdf/opf-simple-open-password.pdf";
const BROKEN: &str = "pdf/opf-corruptionOneByteMissing.pdf";
/// From 3.6 to 14.4 points across and 7.2 to 18 down, which the smallest sample has room for.
const RED_BOX: &str = r##"{"pages": [{"marks": [{"kind": "rectangle", "bounds": [10, 20, 40, 50], "fill": "#ff0001"}]}]}"##;
const STAMP: &str = r#"{"pages": [{"marks": [{"kind": "stamp", "bounds": [50, 50, 500, 150], "text": "Reçu é"}]}]}"#;
const HIGHLIGHT: &str =
    r#"{"pages": [{"marks": [{"kind": "highlight", "bounds": [50, 50, 500, 150]}]}]}"#;
const REDACTION: &str =
    r#"{"pages": [{"marks": [{"kind": "redaction", "bounds": [10, 20, 40, 50]}]}]}"#;

fn python(folder: &Folder, arguments: &[&str]) -> Value {
    folder.tool("python3", &[&[script("pdf_input.py").as_str()], arguments].concat()).ok().json()
}

fn complaints(folder: &Folder, name: &str) -> usize {
    folder.tool("qpdf", &["--check", name]).stderr.lines().count()
}

fn text(folder: &Folder, name: &str) -> String {
    folder.tool("pdftotext", &[name, "-"]).ok().text()
}

fn samples_that_open() -> impl Iterator<Item = String> {
    samples("pdf", 24).into_iter().filter(|name| name != NEEDS_A_PASSWORD)
}

#[test]
#[ignore = "needs ../shared, qpdf, poppler and Python with pypdfium2"]
fn a_mark_is_added_to_every_sample_and_pdfium_finds_it_in_its_place() {
    let folder = Folder::new();
    folder.write("m.json", RED_BOX);
    let mut outputs = Vec::new();
    for (index, name) in samples_that_open().enumerate() {
        let output = format!("{index}.pdf");
        folder
            .write("in.pdf", sample(&name))
            .run(&format!("convert in.pdf {output} --marks m.json"))
            .ok();
        assert_eq!(folder.read(&output).starts_with(&sample(&name)), name != BROKEN, "{name}");
        assert!(complaints(&folder, &output) <= complaints(&folder, "in.pdf"), "{name}");
        assert_eq!(text(&folder, &output), text(&folder, "in.pdf"), "{name}");
        folder.run(&format!("convert {output} again.pdf --marks m.json --force")).ok();
        assert!(folder.read("again.pdf") == folder.read(&output), "{name}");
        outputs.push(output);
    }
    let arguments: Vec<_> = ["red"].into_iter().chain(outputs.iter().map(String::as_str)).collect();
    for area in python(&folder, &arguments).as_array().unwrap() {
        assert_near(area, &json!([3.6, 7.2, 14.4, 18.0]), 0.75);
    }
    folder
        .write("in.pdf", sample(NEEDS_A_PASSWORD))
        .run("info in.pdf")
        .exits(1)
        .says("needs a password");
}

#[test]
#[ignore = "needs ../shared, qpdf, poppler and Python with pypdfium2"]
fn a_redacted_word_is_gone_and_the_rest_of_the_page_looks_the_same() {
    let mut with_words = 0;
    for name in samples_that_open() {
        let folder = Folder::new();
        let found = python(folder.write("in.pdf", sample(&name)), &["word", "in.pdf"]);
        match found["rect"].as_array() {
            Some(rect) => {
                let rect = rect.iter().map(Value::to_string).collect::<Vec<_>>().join(",");
                folder.write(
                    "marks",
                    format!(r#"<xfdf><annots><redact page="0" rect="{rect}"/></annots></xfdf>"#),
                )
            }
            None => folder.write("marks", REDACTION),
        };
        let run =
            folder.run("convert in.pdf out.pdf --marks marks").ok().says("pdf-page-now-picture");
        assert_eq!(complaints(&folder, "out.pdf"), 0, "{name}");
        let changed = python(&folder, &["differ", "in.pdf", "out.pdf"]).as_f64().unwrap();
        assert!(changed < 0.005, "{name}: {changed}");
        let Some(word) = found["word"].as_str() else { continue };
        with_words += 1;
        assert!(!text(&folder, "out.pdf").contains(word), "{name}: {word}");
        let is_named = ["pdf-covered-word-elsewhere", "pdf-attachment-not-redacted"]
            .map(|code| run.stderr.contains(code));
        assert!(
            python(&folder, &["holds", "out.pdf", word]) == false || is_named.contains(&true),
            "{name}: {word}"
        );
    }
    assert!(with_words >= 12, "{with_words}");
}

#[test]
#[ignore = "needs ../shared, qpdf, poppler and Python with pikepdf"]
fn every_cipher_is_kept_and_gives_the_same_bytes_each_time() {
    let folder = Folder::new();
    folder
        .write("in.pdf", sample("pdf/opf-simple-annotated-in-adobe-x.pdf"))
        .write("m.json", STAMP);
    python(&folder, &["encrypt", "in.pdf"]);
    let encryption = |name: &str| folder.tool("qpdf", &["--show-encryption", name]).ok().text();
    for input in ["r2.pdf", "r3.pdf", "r4.pdf", "r6.pdf"] {
        for options in ["", "--strip"] {
            for output in ["a.pdf", "b.pdf"] {
                folder
                    .run(&format!("convert {input} {output} --marks m.json --force {options}"))
                    .quiet();
            }
            assert!(folder.read("a.pdf") == folder.read("b.pdf"));
            assert_eq!((encryption("a.pdf"), complaints(&folder, "a.pdf")), (encryption(input), 0));
            assert!(text(&folder, "a.pdf").contains("Reçu é"), "{input} {options}");
        }
    }
}

#[test]
#[ignore = "needs ../shared and poppler"]
fn a_signature_is_as_it_was_after_marks_are_added() {
    let folder = Folder::new();
    folder
        .write("in.pdf", sample("pdf/pdfjs-signed_verified.pdf"))
        .write("m.json", STAMP)
        .write("r.json", REDACTION);
    folder.run("convert in.pdf out.pdf --marks m.json").quiet();
    let signatures = |name| folder.tool("pdfsig", &["-nocert", name]).text().replace(name, "");
    assert!(signatures("in.pdf").contains("Signed Ranges"));
    assert_eq!(signatures("out.pdf"), signatures("in.pdf"));
    folder.run("convert in.pdf redacted.pdf --marks r.json").ok().says("pdf-signature-broken");
}

#[test]
#[ignore = "needs ../shared and its veraPDF"]
fn pdfa_still_conforms_or_no_longer_claims_to() {
    let folder = Folder::new();
    folder.write("stamp", STAMP).write("highlight", HIGHLIGHT).write("redaction", REDACTION);
    let inputs =
        [("opf-simple-PDFA-1a", "1a"), ("opf-veraPDFHiRes", "1b"), ("ocrmypdf-graph_ocred", "2b")];
    let mut expected = Vec::new();
    for (name, claim) in inputs {
        folder.write(format!("{claim}.pdf"), sample(&format!("pdf/{name}.pdf")));
        expected.push(format!("{claim}.pdf {claim} []"));
        for marks in ["stamp", "highlight", "redaction"] {
            let output = format!("{claim}-{marks}.pdf");
            let run = folder.run(&format!("convert {claim}.pdf {output} --marks {marks}")).ok();
            match (claim, marks) {
                ("1a" | "1b", "highlight") => drop(run.says("no longer PDF/A-1")),
                ("1a", "redaction") => expected.push(format!("{output} 1b []")),
                _ => expected.push(format!("{output} {claim} []")),
            }
        }
    }
    folder.run("convert 2b.pdf burned.pdf --marks highlight --burn --pdfa").ok();
    folder.run("convert 1b.pdf joined.pdf --pdfa --page 1").ok();
    expected.extend(["burned.pdf 2b []".into(), "joined.pdf 1b []".into()]);

    // The tool knows only PDF/A-2b, so its copy of veraPDF is called directly.
    let tool = samples_folder().join("../tools/verapdf/verapdf");
    folder.tool(tool.to_str().unwrap(), &[]).ok();
    let cache = std::env::var("XDG_CACHE_HOME")
        .unwrap_or_else(|_| std::env::var("HOME").unwrap() + "/.cache");
    let classes =
        format!("{cache}/annokit-verapdf/debs/usr/share/java/*:{cache}/annokit-verapdf/*");
    let validator = script("ValidateClaim.java");
    let names = expected.iter().map(|line| line.split(' ').next().unwrap());
    let arguments: Vec<_> = ["-cp", &classes, &validator].into_iter().chain(names).collect();
    assert_eq!(folder.tool("java", &arguments).ok().text().lines().collect::<Vec<_>>(), expected);
}

#[test]
#[ignore = "needs ../shared"]
fn acrobats_annotations_reach_every_format_of_marks() {
    let folder = Folder::new();
    folder.write("in.pdf", sample("pdf/opf-simple-annotated-in-adobe-x.pdf"));
    let said = |name: &str| {
        let marks = folder.marks(name).concat().into_iter().filter(|mark| mark["kind"] == "note");
        marks.map(|mark| [mark["text"].clone(), mark["author"].clone()]).collect::<Vec<_>>()
    };
    let expected = said("in.pdf");
    assert!(expected.len() == 1 && expected[0].iter().all(Value::is_string));
    for output in ["out.annotations", "out.tif", "out.xfdf", "out.json"] {
        folder.run(&format!("convert in.pdf {output}")).ok();
        // Of a folder, `info` gives only a census.
        let file = output.replace(".annotations", ".annotations/0001-0001.xml");
        assert_eq!(said(&file), expected, "{output}");
    }
    folder.write("stamps.pdf", sample("pdf/pdfjs-stamps.pdf"));
    let drawn = folder.run("convert stamps.pdf stamps.png").ok();
    assert!(!drawn.stderr.contains("pdf-page-unfaithful"), "{}", drawn.stderr);
    let turned = folder
        .write("turned.pdf", sample("pdf/pdfjs-rotated_freetexts.pdf"))
        .marks("turned.pdf")
        .concat();
    let mut turns: Vec<_> =
        turned.iter().map(|mark| mark["style"]["quarter_turns"].as_u64().unwrap_or(0)).collect();
    turns.sort_unstable();
    assert_eq!(turns, [0, 1, 2, 3]);
}
