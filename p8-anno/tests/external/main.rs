//! The specification's examples and files from a real system, with Python's XML parser as the judge.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use p8_anno::{Annotation, AnnotationBuilder, Class, Document, Kind, Rect, Resolution};

fn samples(folder: &str, count: usize) -> Vec<(PathBuf, Vec<u8>)> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared/samples/p8").join(folder);
    let entries = std::fs::read_dir(folder)
        .expect("the samples")
        .map(|entry| entry.expect("a sample").path());
    let mut paths: Vec<_> =
        entries.filter(|path| path.extension().is_some_and(|it| it == "xml")).collect();
    paths.sort();
    assert_eq!(paths.len(), count);
    paths.into_iter().map(|path| (path.clone(), std::fs::read(path).expect("a sample"))).collect()
}

fn all_samples() -> Vec<(PathBuf, Vec<u8>)> {
    [samples("spec", 13), samples("real", 4)].concat()
}

fn only_annotation(bytes: &[u8]) -> Annotation {
    Document::parse(bytes).expect("a document").annotations().next().expect("an annotation").clone()
}

/// Every element with its attributes and words, as another parser sees them.
fn content(xml: &[u8]) -> String {
    let script = "import sys, xml.etree.ElementTree as tree\n\
                  for it in tree.parse(sys.stdin.buffer).iter(): print(it.tag, sorted(it.items()), (it.text or '').split())";
    let mut python = Command::new("python3")
        .args(["-c", script])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .expect("python3");
    python.stdin.take().expect("a pipe").write_all(xml).expect("a pipe");
    let output = python.wait_with_output().expect("python3");
    assert!(output.status.success());
    String::from_utf8(output.stdout).expect("UTF-8")
}

#[test]
#[ignore = "needs ../shared/samples and python3"]
fn samples_are_valid_and_survive_with_every_attribute() {
    for (path, bytes) in all_samples() {
        let document = Document::parse(&bytes).unwrap();
        assert!(p8_anno::detect(&bytes));
        assert_eq!(document.validate(), [], "{path:?}");
        assert_eq!(only_annotation(&bytes).extras, Default::default(), "{path:?}");
        let written = document.write().unwrap();
        assert_eq!(Document::parse(&written).unwrap(), document);
        assert_eq!(content(&written), content(&bytes), "{path:?}");
    }
}

#[test]
#[ignore = "needs ../shared/samples"]
fn real_files_are_written_byte_for_byte() {
    let real = samples("real", 4);
    for (path, bytes) in &real {
        assert_eq!(&only_annotation(bytes).write().unwrap(), bytes, "{path:?}");
    }
    assert_eq!(only_annotation(&real[1].1).text, "Incorrect Product ID\nShould be B00A01");
    let Kind::Highlight(highlight) = only_annotation(&real[3].1).kind else { panic!() };
    assert_eq!(
        highlight.bounds.to_pixels(Resolution::new(200.0, 200.0).unwrap()),
        Rect::new(304.0, 950.0, 462.0, 984.0)
    );
}

#[test]
#[ignore = "needs ../shared/samples"]
fn builders_write_the_same_attributes_as_the_viewer() {
    let names = |annotation: &Annotation| {
        annotation.attributes().into_iter().map(|it| it.name).collect::<Vec<_>>()
    };
    let mut classes = Vec::new();
    for (path, bytes) in all_samples() {
        let viewers = only_annotation(&bytes);
        assert_eq!(
            names(&AnnotationBuilder::new(viewers.kind.clone()).build().unwrap()),
            names(&viewers),
            "{path:?}"
        );
        classes.extend(viewers.kind.class());
    }
    assert!(Class::ALL[..12].iter().all(|class| classes.contains(class)));
}

#[test]
#[ignore = "needs ../shared/samples"]
fn cut_and_flipped_samples_end_in_a_result_or_an_error() {
    let survives = |bytes: &[u8]| {
        p8_anno::detect(bytes);
        let Ok(document) = Document::parse(bytes) else { return false };
        assert!(document.validate().len() >= document.unreadable().count());
        let reread = Document::parse(&document.write().unwrap()).unwrap();
        assert_eq!(reread.entries(), document.entries(), "{}", String::from_utf8_lossy(bytes));
        document.unreadable().count() == 0
    };
    for (path, bytes) in all_samples() {
        for index in 0..bytes.trim_ascii_end().len() {
            assert!(!survives(&bytes[..index]), "{path:?} cut at {index}");
            let mut flipped = bytes.clone();
            flipped[index] ^= [0x01, 0x1E, 0x80][index % 3];
            survives(&flipped);
        }
    }
}
