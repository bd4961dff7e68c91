//! A file dialogue may change the working directory while a document is open. All of a process's threads share
//! that, so this test has a program to itself.

use std::{env, fs};

use annokit::awg3::{DocumentBuilder, PageBuilder, PageResolution};
use annokit::{Bitmap, ConvertOptions, Document, Limits, OpenOptions, OutputFormat, PixelFormat};

#[test]
fn a_document_keeps_its_file_when_the_working_directory_changes() {
    let (start, folder) = (env::current_dir().unwrap(), tempfile::tempdir().unwrap());
    let blank = Bitmap::new(1728, 2, PixelFormat::Bilevel, &Limits::default()).unwrap();
    let page = PageBuilder::from_bitmap(&blank, PageResolution::Fine).build().unwrap();
    let fax = DocumentBuilder::new().page(page).build().unwrap().write().unwrap();
    let (fax_path, marks_path) = (folder.path().join("a.awg3"), folder.path().join("a.json"));
    fs::write(&fax_path, fax).unwrap();
    fs::write(&marks_path, r#"{"pages": []}"#).unwrap();

    env::set_current_dir(&folder).unwrap();
    let mut document = Document::open("a.awg3", &OpenOptions::default()).unwrap();
    document.add_marks_from_path("a.json").unwrap();
    env::set_current_dir(start).unwrap();

    assert!(document.pixels(1).unwrap().0 == blank);
    let mut options = ConvertOptions::default();
    options.overwrite = true;
    for input in [fax_path, marks_path] {
        let error = document.convert_to_path(input, OutputFormat::Json, &options).unwrap_err();
        assert!(error.message().contains("replace an input"), "{error}");
    }
}
