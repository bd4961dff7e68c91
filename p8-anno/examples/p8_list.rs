//! Lists the annotations in P8 files, and what is wrong with them.
//!
//! ```text
//! cargo run -p p8-anno --example p8_list -- annotation.xml
//! ```

use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

use p8_anno::{Document, Result, Severity};

fn main() -> ExitCode {
    let paths: Vec<_> = std::env::args_os().skip(1).collect();
    if paths.is_empty() {
        eprintln!("usage: p8_list FILE...");
        return ExitCode::from(2);
    }
    let mut status = ExitCode::SUCCESS;
    for path in paths.iter().map(Path::new) {
        match list(path) {
            Ok(true) => continue,
            Ok(false) => {}
            Err(error) => eprintln!("{}", error.in_file(path.display().to_string())),
        }
        status = ExitCode::FAILURE;
    }
    status
}

/// Returns whether the file is free of errors.
fn list(path: &Path) -> Result<bool> {
    let document = Document::parse(&std::fs::read(path)?)?;
    let mut out = io::stdout().lock();
    for annotation in document.annotations() {
        writeln!(out, "page {}: {:?}", annotation.page.number(), annotation.text)?;
        for attribute in annotation.attributes() {
            writeln!(out, "    {} = {:?}", attribute.name, attribute.value)?;
        }
        writeln!(out, "    {:?}", annotation.kind)?;
        for child in annotation.extras.children.iter().chain(&annotation.outer_extras.children) {
            writeln!(out, "    {}", child.as_str())?;
        }
    }
    let findings = document.validate();
    for finding in &findings {
        eprintln!(
            "{}: {}",
            finding.severity(),
            finding.clone().in_file(path.display().to_string())
        );
    }
    Ok(findings.iter().all(|finding| finding.severity() < Severity::Error))
}
