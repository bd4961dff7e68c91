//! The program on files from other software, judged by other programs.
#![allow(clippy::unwrap_used, reason = "a test's helpers fail by panicking")]

mod archives;
mod damage;
mod descriptions;
mod microscopy;
mod p8;
mod page_cases;
mod pages;
mod pdf_input;
mod pictures;
mod spread;
#[path = "../support/mod.rs"]
mod support;
mod verify;
mod viewers;
mod wang;

use std::fs;
use std::path::{Path, PathBuf};

fn samples_folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared/samples")
}

fn sample(name: &str) -> Vec<u8> {
    fs::read(samples_folder().join(name))
        .unwrap_or_else(|error| panic!("../shared/samples/{name}: {error}"))
}

/// The names of the samples under `folder`, of which there must be `at_least`.
fn samples(folder: &str, at_least: usize) -> Vec<String> {
    let mut names = Vec::new();
    for entry in fs::read_dir(samples_folder().join(folder)).unwrap().map(Result::unwrap) {
        let name = format!("{folder}/{}", entry.file_name().display());
        names.extend(if entry.path().is_dir() { samples(&name, 0) } else { vec![name] });
    }
    names.sort();
    assert!(names.len() >= at_least, "{folder} has only {} samples", names.len());
    names
}

/// The path of a script that lies beside these tests.
fn script(name: &str) -> String {
    format!("{}/tests/external/{name}", env!("CARGO_MANIFEST_DIR"))
}
