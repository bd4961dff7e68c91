//! Saving over a file, reading from a reader, and cancelling.

use std::io::{BufRead, BufReader, Cursor};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::{Arc, Mutex};
use std::time::Duration;
use std::{env, fs, thread};

use annokit::{Document, ErrorKind, OpenOptions, OutputFormat};

use crate::support::*;

/// A file of two stamps and a redaction.
fn scan_in(folder: &Path) -> PathBuf {
    let path = folder.join("scan.tif");
    marked([stamp("One"), stamp("Two"), redaction()]).save_as(&path, &options()).unwrap();
    path
}

fn open_file(path: &Path) -> Document {
    Document::open(path, &OpenOptions::new()).unwrap()
}

fn texts(document: &Document) -> Vec<String> {
    document.page(1).unwrap().0.marks.into_iter().map(|mark| mark.text).collect()
}

#[test]
fn a_document_goes_on_from_its_saved_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = scan_in(folder.path());
    let mut document = open_file(&path);
    document.delete_mark(1, 0).unwrap();
    document.add_mark(1, stamp("Three")).unwrap();
    assert_eq!(texts(&open_file(&path)), ["One", "Two", ""]);
    for _ in 0..2 {
        document.save(&options()).unwrap();
        assert_eq!(texts(&document), ["Two", "", "Three"]);
        assert_eq!(texts(&open_file(&path)), ["Two", "", "Three"]);
    }
    assert_eq!(open_file(&path).pixels(1).unwrap().0, striped(400, 300));

    document.save(&options().burn(true)).unwrap();
    assert_eq!(open_file(&path).pixels(1).unwrap().0.rgba(150, 220), Some([0, 0, 0, 255]));
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
}

#[test]
fn a_save_that_would_lose_something_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    let path = scan_in(folder.path());
    let mut first = open_file(&path);
    let mut second = open_file(&path);
    first.add_mark(1, stamp("Three")).unwrap();
    first.save(&options()).unwrap();
    let saved = fs::read(&path).unwrap();

    assert!(second.save(&options()).unwrap_err().message().contains("has changed"));
    assert!(first.save(&options().page(1)).is_err());
    assert!(first.save(&options().strip(true)).is_err());
    assert!(first.save_as(&path, &options()).is_err());
    assert!(first.save_as(path.with_extension("pdf"), &options()).is_err());
    assert!(first.convert_to_path(&path, OutputFormat::Tiff, &options().overwrite(true)).is_err());
    let mut permissions = fs::metadata(&path).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(&path, permissions).unwrap();
    assert!(first.save(&options()).unwrap_err().message().contains("read-only"));
    assert_eq!(fs::read(&path).unwrap(), saved);
}

#[cfg(unix)]
#[test]
fn saving_keeps_links_and_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = tempfile::tempdir().unwrap();
    let path = scan_in(folder.path());
    let link = folder.path().join("link.tif");
    fs::set_permissions(&path, fs::Permissions::from_mode(0o660)).unwrap();
    symlink(&path, &link).unwrap();
    let mut document = open_file(&link);
    document.delete_mark(1, 0).unwrap();
    document.save(&options()).unwrap();
    assert!(link.is_symlink());
    assert_eq!(texts(&open_file(&path)), ["Two", ""]);
    assert_eq!(fs::metadata(&path).unwrap().permissions().mode() & 0o777, 0o660);
}

/// This test starts itself as the program that is killed.
#[test]
fn a_kill_leaves_the_old_file_or_the_new() {
    const VICTIM: &str = "ANNOKIT_TEST_KEEPS_SAVING";
    if let Some(path) = env::var_os(VICTIM) {
        let mut document = open_file(path.as_ref());
        loop {
            document.reorder_mark(1, 0, 1).unwrap();
            document.save(&options()).unwrap();
            // This fails, and so ends the loop, if the other process has gone.
            println!("saved");
        }
    }
    let folder = tempfile::tempdir().unwrap();
    let path = scan_in(folder.path());
    for round in 0..20 {
        let mut saver = Command::new(env::current_exe().unwrap());
        saver.args(["a_kill_leaves", "--nocapture"]).env(VICTIM, &path).stdout(Stdio::piped());
        let mut saver = saver.spawn().unwrap();
        let mut said = BufReader::new(saver.stdout.take().unwrap()).lines();
        let has_saved = said.any(|line| line.unwrap().ends_with("saved"));
        thread::sleep(Duration::from_micros(round * 370));
        saver.kill().unwrap();
        saver.wait().unwrap();

        let document = open_file(&path);
        let mut found = texts(&document);
        found.sort();
        assert!(has_saved && found == ["", "One", "Two"], "{found:?}");
        assert_eq!(document.pixels(1).unwrap(), (striped(400, 300), vec![]));
    }
}

#[test]
fn a_reader_gives_what_its_bytes_give() {
    for bytes in [tiff(3), fax(2)] {
        let mut reader = Cursor::new(bytes.clone());
        reader.set_position(9);
        let document = Document::from_reader(reader, &OpenOptions::new()).unwrap();
        let pdf =
            |document: &Document| convert(document, OutputFormat::Pdf, &options().threads(3)).0;
        assert!(pdf(&document) == pdf(&open(bytes)));
    }
}

#[test]
fn progress_is_told_and_cancelling_leaves_no_file() {
    let folder = tempfile::tempdir().unwrap();
    for format in [OutputFormat::Pdf, OutputFormat::Png, OutputFormat::Tiff, OutputFormat::Json] {
        let heard = Arc::new(Mutex::new(Vec::new()));
        let hearing = Arc::clone(&heard);
        let options = options().threads(3).on_progress(move |done, total| {
            hearing.lock().unwrap().push((done, total));
            if done == 2 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        let error =
            open(tiff(9)).convert_to_path(folder.path().join("out"), format, &options).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Cancelled);
        assert_eq!(*heard.lock().unwrap(), [(0, 9), (1, 9), (2, 9)], "{format}");
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 0);
    }
}
