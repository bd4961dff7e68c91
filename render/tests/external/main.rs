//! What independent programs make of our output.
#![allow(clippy::unwrap_used)]

mod damage;
mod looks;
mod structure;
#[path = "../support/mod.rs"]
mod support;

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use annokit_render::{Bitmap, Limits};
use serde_json::Value;

/// A folder in which programs run.
struct Desk(tempfile::TempDir);

impl Desk {
    /// Set `ANNOKIT_KEEP` to a folder to keep the files there and look at them.
    fn new() -> Self {
        let mut builder = tempfile::Builder::new();
        Self(match std::env::var_os("ANNOKIT_KEEP") {
            Some(folder) => builder.disable_cleanup(true).tempdir_in(folder).unwrap(),
            None => builder.tempdir().unwrap(),
        })
    }

    /// A desk with `a.pdf` on it, in which qpdf finds no fault.
    fn with_pdf(file: &[u8]) -> Self {
        let desk = Self::new();
        fs::write(desk.path("a.pdf"), file).unwrap();
        desk.run("qpdf --check a.pdf");
        desk
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// What the command prints. It must succeed without a complaint.
    fn run(&self, command: &str) -> String {
        let mut words = command.split(' ');
        let output =
            Command::new(words.next().unwrap()).args(words).current_dir(self.0.path()).output();
        let output = output.unwrap_or_else(|error| panic!("cannot run {command}: {error}"));
        let complaints = String::from_utf8_lossy(&output.stderr);
        // Debian's MuPDF says this of every file.
        let is_quiet = complaints.lines().all(|line| line.contains("ICC support is not available"));
        assert!(output.status.success() && is_quiet, "{command}: {complaints}");
        String::from_utf8_lossy(&output.stdout).into_owned()
    }

    fn png(&self, name: &str) -> Bitmap {
        Bitmap::from_png(&fs::read(self.path(name)).unwrap(), &Limits::default()).unwrap()
    }

    /// The first page as poppler and as MuPDF draw it.
    fn renderings(&self, dpi: u32) -> [(&'static str, Bitmap); 2] {
        self.run(&format!("pdftoppm -r {dpi} -png -singlefile a.pdf poppler"));
        self.run(&format!("mutool draw -q -r {dpi} -o mupdf.png a.pdf 1"));
        ["poppler", "mupdf"].map(|name| (name, self.png(&format!("{name}.png"))))
    }

    /// The first page as Chromium's and Firefox's renderers draw it.
    fn renderings_in_browsers(&self, dpi: u32) -> [(&'static str, Bitmap); 2] {
        fs::write(self.path("draw.py"), include_str!("draw_pdfium.py")).unwrap();
        fs::write(self.path("draw.mjs"), include_str!("draw_pdfjs.mjs")).unwrap();
        self.run(&format!("python3 draw.py a.pdf {dpi} pdfium.png"));
        self.run(&format!("node draw.mjs a.pdf {dpi} pdfjs.png"));
        ["pdfium", "pdfjs"].map(|name| (name, self.png(&format!("{name}.png"))))
    }

    /// The annotations of each page in order, as qpdf reads them, and the pages' references.
    fn annotations(&self) -> (Vec<Vec<Value>>, Vec<Value>) {
        let json: Value = serde_json::from_str(&self.run("qpdf --json=2 a.pdf")).unwrap();
        let object =
            |id: &Value| json["qpdf"][1][format!("obj:{}", id.as_str().unwrap())]["value"].clone();
        let pages: Vec<_> =
            json["pages"].as_array().unwrap().iter().map(|page| page["object"].clone()).collect();
        let listed =
            |page| object(page)["/Annots"].as_array().into_iter().flatten().map(object).collect();
        (pages.iter().map(listed).collect(), pages)
    }
}
