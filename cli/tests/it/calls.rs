//! The command line's contract: exit codes, streams, and what is never overwritten.

use annokit::oian::MarkBuilder;

use crate::support::Folder;
use crate::support::fixtures::*;

fn with_note() -> Folder {
    let folder = Folder::new();
    folder.write("a.tif", annotated([note("Hello")]));
    folder
}

#[test]
fn a_wrong_call_exits_with_2() {
    let folder = with_note();
    for words in [
        "convert a.tif",
        "convert a.tif out.doc",
        "convert a.tif -",
        "convert a.tif o.json --burn",
        "convert a.tif o.pdf --tag vpp",
        "convert a.tif o.pdf --page 0",
        "convert a.tif o.png --pdfa",
        "convert a.tif o.pdf --resume",
        "info a.tif --limit colours=3",
        "check",
    ] {
        folder.run(words).exits(2);
    }
    assert_eq!(folder.names(""), ["a.tif"]);
}

#[test]
fn input_is_recognised_by_content() {
    let folder = Folder::new();
    folder
        .write("scan.xml", blank(2))
        .write("junk.tif", "hello")
        .write("empty.tif", "")
        .write("report.tif", "%PDF-1.4");
    folder.write("fax.awg3", b"\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1");
    folder.run("info scan.xml").quiet().prints("tiff, 2 pages");
    folder.run("info junk.tif").exits(1).says("junk.tif: this is no known format");
    folder.run("info empty.tif").exits(1).says("the file is empty");
    folder.run("info report.tif").exits(1).says("expected the PDF to end");
    folder.run("info fax.awg3").exits(1).says(".awd");
    folder.run("info absent.tif").exits(1).says("absent.tif");
}

#[test]
fn an_output_is_replaced_only_by_force_and_an_input_never() {
    let folder = with_note();
    folder.write("out.PDF", "mine").write("m.json", r#"{"pages": []}"#);
    folder.run("convert a.tif out.PDF").exits(1).says("--force");
    assert_eq!(folder.text("out.PDF"), "mine");
    folder.run("convert a.tif out.PDF --force").quiet();
    assert!(folder.read("out.PDF").starts_with(b"%PDF"));
    folder.run("convert a.tif ./a.tif --strip --force").exits(1).says("replace an input");
    folder.run("convert a.tif m.json --marks m.json --force").exits(1).says("replace an input");
    assert_eq!(folder.read("a.tif"), annotated([note("Hello")]));
}

#[test]
fn a_file_in_a_folder_of_marks_is_an_input_too() {
    let folder = with_note();
    folder.write("marks/sound.json", r#"{"pages": []}"#).write("marks/deeper/damaged.json", "");
    let before = folder.tree("marks");
    for name in before.keys() {
        folder
            .run(&format!("convert a.tif marks/{name} --marks marks --force"))
            .exits(1)
            .says("replace an input");
    }
    assert!(folder.tree("marks") == before);
    folder.write("marks/a.pdf", "%PDF").run("convert a.tif marks/a.pdf --marks marks --force").ok();
}

#[test]
fn a_picture_that_a_mark_names_is_an_input_too() {
    let (folder, png) = (Folder::new(), picture().to_png(None).unwrap());
    let mark = MarkBuilder::image_reference(annokit::Rect::new(0, 0, 9, 9), "logo.png");
    folder.write("a.tif", annotated([mark])).write("res/logo.png", &png);
    folder
        .run("convert a.tif res/logo.png --resource-dir res --force")
        .exits(1)
        .says("replace an input");
    assert_eq!((folder.names("res").len(), folder.read("res/logo.png")), (1, png));
}

#[test]
fn a_folder_of_other_things_is_not_replaced() {
    let folder = with_note();
    folder.write("out/pom.xml", "<project/>");
    folder.run("convert a.tif out --to p8 --force").exits(1).says("more than P8 annotations");
    assert_eq!(folder.names("out"), ["pom.xml"]);
}

#[test]
fn standard_streams_give_the_same_bytes_as_files() {
    let folder = with_note();
    folder.run("convert a.tif out.pdf").quiet();
    assert_eq!(folder.run("convert a.tif - --to pdf").quiet().stdout, folder.read("out.pdf"));
    // A PDF holds its source's name, which standard input lacks.
    folder.run("convert a.tif out.png").quiet();
    assert_eq!(
        folder.pipe("convert - - --to png", &folder.read("a.tif")).quiet().stdout,
        folder.read("out.png")
    );
}

#[test]
fn several_pages_give_numbered_pictures() {
    let folder = Folder::new();
    folder.write("a.tif", blank(3));
    folder.run("convert a.tif out.png").quiet();
    folder.run("convert a.tif one.svg --page 2").quiet();
    folder.run("convert a.tif - --to png").exits(1).says("--page");
    folder.run("convert a.tif no.png --page 4").exits(1).says("the pages are 1 to 3");
    assert_eq!(folder.names(""), ["a.tif", "one.svg", "out-1.png", "out-2.png", "out-3.png"]);
}

#[test]
fn threads_do_not_change_the_output() {
    let folder = Folder::new();
    let tags: Vec<_> = (0..12).map(|page| wang([note(&format!("Page {page}"))])).collect();
    let pages: Vec<_> = tags.iter().map(|tag| (dpi(100.0, 100.0), &tag[..])).collect();
    folder.write("a.tif", tiff(&white(400, 300), &pages));
    let pdf =
        |jobs: u32| folder.run(&format!("convert a.tif - --to pdf --jobs {jobs}")).quiet().stdout;
    assert!(pdf(1) == pdf(5));
}

#[test]
fn text_cannot_drive_the_terminal() {
    let folder = Folder::new();
    folder.write("a.tif", annotated([note("\x1b[2Jgone").author("\x1b]0;title\x07")]));
    let listing = folder.run("info a.tif").quiet().prints(r"\u{1b}[2Jgone").text();
    assert!(!listing.contains(['\x1b', '\x07']));
}

#[test]
fn a_limit_is_named_and_can_be_raised() {
    let folder = Folder::new();
    folder.write("a.tif", blank(3)).write("b.tif", annotated([note("1"), note("2"), note("3")]));
    folder.run("info a.tif --limit pages=2").exits(1).says("--limit pages=N");
    folder.run("info b.tif --limit marks=2").exits(1).says("--limit marks=N");
    folder.run("convert a.tif a.png --limit pixels=100K").exits(1).says("--limit pixels=N");
    folder.run("convert a.tif a.png --limit pixels=1M").quiet();
}

#[test]
fn a_page_without_resolution_is_said_to_be_guessed() {
    let mut writer = annokit::tiff::Writer::new(Vec::new());
    writer.add_page(&annokit::tiff::NewPage::from_bitmap(&white(400, 300))).unwrap();
    let folder = Folder::new();
    folder.write("a.tif", writer.finish().unwrap());
    folder
        .run("convert a.tif - --to pdf")
        .ok()
        .says("[resolution-assumed]")
        .prints("[0 0 288 216]");
    folder.run("convert a.tif - --to pdf --assume-dpi 200x100").quiet().prints("[0 0 144 216]");
}

#[test]
fn check_tells_errors_from_warnings() {
    let folder = with_note();
    let mut second_form = wang([MarkBuilder::form(annokit::Rect::new(9, 9, 90, 90), "f.tif")]);
    let mark_start =
        second_form.windows(8).position(|entry| entry == [5, 0, 0, 0, 164, 0, 0, 0]).unwrap();
    second_form.extend_from_within(mark_start..);
    folder.write("forms.tif", tiff(&white(400, 300), &[(dpi(100.0, 100.0), &second_form)]));
    folder.run("check a.tif --strict").quiet().prints("a.tif (tiff): ok");
    let result = folder.run("check a.tif forms.tif absent.tif --json").exits(1).json();
    let verdicts: Vec<_> =
        result["files"].as_array().unwrap().iter().map(|file| file["ok"] == true).collect();
    assert_eq!(verdicts, [true, false, false]);
    assert_eq!(result["summary"]["failed"], 2);
}

#[test]
fn completions_and_the_manual_name_every_command() {
    let folder = Folder::new();
    for shell in ["bash", "zsh", "fish", "powershell"] {
        folder.run(&format!("completions {shell}")).quiet().prints("resource-dir");
    }
    folder
        .run("man")
        .quiet()
        .prints(".TH annokit 1")
        .prints("ANNOKIT CONVERT")
        .prints(r"\-\-redact");
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_or_a_closed_pipe_is_no_panic() {
    let folder = with_note();
    for format in ["pdf", "png", "svg", "tif", "awg3", "xfdf", "json", "imagej", "geojson"] {
        folder
            .run(&format!("convert a.tif /dev/full --to {format}"))
            .exits(1)
            .says("/dev/full")
            .says("No space left");
    }
    for words in [
        "info a.tif",
        "info a.tif --native",
        "check a.tif",
        "convert a.tif - --to pdf",
        "man",
        "completions bash",
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = folder.command(words).stdout(writer).output().unwrap();
        assert_eq!(
            (output.status.code(), &*String::from_utf8_lossy(&output.stderr)),
            (Some(1), ""),
            "{words}"
        );
    }
}
