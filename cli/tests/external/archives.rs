//! The archives under ../shared that once gave a wrong result. Each PDF is judged by poppler's reading of it.

use std::fs;
use std::path::Path;

use annokit::{Bitmap, Rect};
use serde_json::{Value, json};

use crate::support::{Folder, Run};

/// Where the cases' redactions lie, a little inside their edges.
const SECRET: Rect<u32> = Rect { left: 42, top: 47, right: 338, bottom: 88 };

/// A scratch folder with a case, or the folder of a sample, as `in`.
fn with(source: &str) -> Folder {
    fn copy(from: &Path, folder: &Folder, to: &Path) {
        if !from.is_dir() {
            folder.write(to, fs::read(from).unwrap_or_else(|error| panic!("{from:?}: {error}")));
            return;
        }
        for entry in fs::read_dir(from).unwrap().map(Result::unwrap) {
            copy(&entry.path(), folder, &to.join(entry.file_name()));
        }
    }
    let folder = Folder::new();
    copy(&crate::samples_folder().join(source), &folder, Path::new("in"));
    folder
}

fn case(name: &str) -> Folder {
    with(&format!("../cases/archive/{name}"))
}

fn convert(folder: &Folder, options: &str) -> Run {
    folder.run(&format!("convert in out --to pdf --resume --report report.jsonl {options}"))
}

fn outputs(folder: &Folder) -> Vec<String> {
    folder.names("out").split_off(1)
}

/// The image that a page holds, without anything that is drawn over it.
fn image(folder: &Folder, pdf: &str, page: u32) -> Bitmap {
    let page = page.to_string();
    folder.tool("pdfimages", &["-png", "-f", &page, "-l", &page, pdf, "image"]).ok();
    folder.png("image-000.png")
}

/// Whether an area has both ink and paper in it.
fn is_readable(image: &Bitmap, area: Rect<u32>) -> bool {
    let first = image.rgba(area.left, area.top);
    (area.top..area.bottom).any(|y| (area.left..area.right).any(|x| image.rgba(x, y) != first))
}

fn text(folder: &Folder, pdf: &str) -> String {
    folder.tool("pdftotext", &[pdf, "-"]).ok().text()
}

/// The inputs that the test in docs/migration.md lists, run as it stands there.
fn not_arrived(folder: &Folder) -> String {
    let manual = include_str!("../../../docs/migration.md");
    let command = manual.lines().find(|line| line.contains("jq -r") && line.contains("marks_out"));
    folder.tool("sh", &["-c", command.unwrap()]).ok().text()
}

#[test]
#[ignore = "needs ../shared, poppler and jq"]
fn a_redaction_in_doubt_gives_no_output() {
    for (name, advice) in [
        ("stray-redaction", "--marks-pattern '{stem}_*.xml'"),
        ("foreign-marks", "Daeja"),
        ("page-conflict", "page"),
        ("no-resolution", "--assume-dpi"),
        ("redaction-off-page", "page"),
        ("numbered-pages", "--join numbered"),
        ("page-per-file", "--join folder"),
    ] {
        let folder = case(name);
        convert(&folder, "").exits(1).says("[redaction-in-doubt]").says(advice).says(" 0 out");
        assert_eq!(outputs(&folder), [""; 0], "{name}");
        assert_ne!(not_arrived(&folder), "", "{name}");
    }
}

#[test]
#[ignore = "needs ../shared, poppler and jq"]
fn with_the_option_that_is_offered_the_secret_is_destroyed() {
    let doubled = Rect::new(82, 192, 678, 288);
    for (name, options, secret) in [
        ("stray-redaction", "--marks-pattern {stem}_*.xml", SECRET),
        ("decomposed-name", "", SECRET),
        ("marks-beside", "", SECRET),
        ("no-resolution", "--assume-dpi 200", doubled),
    ] {
        let folder = case(name);
        folder.run("convert in bare --to pdf --exclude *.xml").ok();
        convert(&folder, &format!("--strict {options}")).ok().says("1 mark in, 1 out");
        let [pdf] = &outputs(&folder)[..] else { panic!("{name}") };
        assert!(is_readable(&image(&folder, &format!("bare/{pdf}"), 1), secret), "{name}");
        assert!(!is_readable(&image(&folder, &format!("out/{pdf}"), 1), secret), "{name}");
        assert_eq!(not_arrived(&folder), "", "{name}");
    }
}

#[test]
#[ignore = "needs ../shared and poppler"]
fn foreign_marks_are_named_until_they_are_excluded() {
    let folder = case("foreign-marks");
    folder.write("in/scan.t_l", crate::sample("foreign/testPAno.t_l"));
    folder.write("in/scan_2.ant", crate::sample("foreign/text.ant"));
    convert(&folder, "--exclude *.ant").exits(1).says("Content Manager");
    convert(&folder, "--exclude scan.{ant,t_l}").exits(1).says("Daeja");
    convert(&folder, "--exclude *.ant --exclude *.t_l").ok().says("3 excluded");
    assert!(is_readable(&image(&folder, "out/scan.pdf", 1), SECRET));
}

#[test]
#[ignore = "needs ../shared and poppler"]
fn marks_beside_a_single_file_are_named_or_applied() {
    let folder = case("marks-beside");
    folder.run("convert in/scan.tif plain.pdf").ok().says("scan.xml").says("[marks-beside]");
    folder.run("convert in/scan.tif redacted.pdf --sidecars").quiet();
    assert!(is_readable(&image(&folder, "plain.pdf", 1), SECRET));
    assert!(!is_readable(&image(&folder, "redacted.pdf", 1), SECRET));
}

#[test]
#[ignore = "needs ../shared and poppler"]
fn joined_pages_have_each_mark_on_its_own_page_alone() {
    for (name, how, pdf, redacted_page, stamped_page) in [
        ("numbered-pages", "numbered", "scan.pdf", 1, 1),
        ("page-per-file", "folder", "doc.pdf", 2, 3),
    ] {
        let folder = case(name);
        convert(&folder, &format!("--join {how} --strict")).ok().says("3 pages, 2 marks in, 2 out");
        assert_eq!(outputs(&folder), [pdf]);
        let pdf = format!("out/{pdf}");
        let readable = [1, 2, 3].map(|page| is_readable(&image(&folder, &pdf, page), SECRET));
        assert_eq!(readable, [1, 2, 3].map(|page| page != redacted_page));
        let stamped: Vec<_> =
            text(&folder, &pdf).split('\x0C').map(|it| it.contains("PAID")).collect();
        assert_eq!(stamped[..3], [1, 2, 3].map(|page| page == stamped_page));
    }
}

#[test]
#[ignore = "needs ../shared and poppler"]
fn what_is_under_each_black_cover_is_destroyed_and_listed() {
    let folder = Folder::new();
    folder.write("in/a.tif", crate::sample("../cases/archive/black-covers.tif"));
    folder.run("convert in bare --to pdf").ok();
    let record = folder.run("convert in out --to pdf --redact --strict --report -").ok().json();
    assert_eq!(record["destroyed"].as_array().unwrap().len(), 4);
    let bare = image(&folder, "bare/a.pdf", 1);
    let redacted = image(&folder, "out/a.pdf", 1);
    for middle in [67, 132, 200, 262] {
        let bar = Rect::new(55, middle - 12, 325, middle + 12);
        assert!(is_readable(&bare, bar) && !is_readable(&redacted, bar), "{middle}");
    }
}

#[test]
#[ignore = "needs ../shared and poppler"]
fn a_hidden_box_destroys_with_a_warning() {
    let folder = case("hidden-box");
    convert(&folder, "--redact").ok().says("warning: ").says("hidden");
    assert!(!is_readable(&image(&folder, "out/scan.pdf", 1), SECRET));
}

#[test]
#[ignore = "needs ../shared and qpdf"]
fn a_restricted_note_is_counted_and_can_be_kept_out() {
    let folder = case("restricted");
    assert_eq!(folder.run("info in --json").ok().json()["restricted"], 1);
    convert(&folder, "--restricted fail").exits(1);
    assert_eq!(outputs(&folder), [""; 0]);
    let has_note =
        || folder.tool("qpdf", &["--json", "out/scan.pdf"]).ok().text().contains("settle at");
    convert(&folder, "").ok().says("[access-restriction-lost]");
    assert!(has_note());
    convert(&folder, "--restricted omit").ok().says("1 left out on request");
    assert!(!has_note());
}

#[test]
#[ignore = "needs ../shared and jq"]
fn a_form_whose_picture_is_missing_has_not_arrived() {
    let folder = case("form-missing");
    convert(&folder, "").ok().says("2 marks in, 1 out").says("[resource-missing]");
    assert_eq!(not_arrived(&folder), "in/scan.tif\n");
}

#[test]
#[ignore = "needs ../shared and sha256sum"]
fn other_files_are_named_and_hashed() {
    let folder = case("other-files");
    convert(&folder, "").ok().says("1 empty, 1 jpeg").says("1 pdf, 1 zeroed").says("2 warnings");
    let line =
        |record: Value| format!("{}  {}\n", record["sha256"], record["input"]).replace('"', "");
    let sums: String = report(&folder).into_iter().map(line).collect();
    assert_eq!(sums, folder.tool("sh", &["-c", "sha256sum in/*"]).ok().text());
}

#[test]
#[ignore = "needs ../shared and poppler"]
fn a_dotted_name_is_cut_as_released_and_whole_in_the_metadata() {
    let folder = case("dotted-name");
    convert(&folder, "").ok();
    assert_eq!(outputs(&folder), ["Letter 1998.07.pdf"]);
    folder.tool("pdfinfo", &["-meta", "out/Letter 1998.07.pdf"]).ok().prints("Letter 1998.07.09");
}

fn report(folder: &Folder) -> Vec<Value> {
    folder.text("report.jsonl").lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
#[ignore = "needs ../shared, poppler, qpdf and jq"]
fn the_sales_export_needs_no_option() {
    let folder = with("export/Sales");
    convert(&folder, "").ok().says("7 marks in, 7 out, 0 warnings");
    assert_eq!(outputs(&folder), ["content/PO 3411.pdf", "content/PO 9113.pdf"]);
    assert_eq!(not_arrived(&folder), "");
    for (name, marks) in [("PO 3411", 4), ("PO 9113", 3)] {
        let pdf = format!("out/content/{name}.pdf");
        let objects = folder.tool("qpdf", &["--json", &pdf]).ok().text();
        assert_eq!(objects.matches("\"/NM\"").count(), marks);
        folder.tool("pdfinfo", &[&pdf]).ok().prints(&format!("{name}.tif"));
    }
    let pdf = "out/content/PO 3411.pdf";
    folder.tool("pdfinfo", &["-meta", pdf]).ok().prints("67FE77CA-E0A8-49EA-B1AC-AB44A69BF25E");

    let records = report(&folder);
    let described =
        |name: &str| &records.iter().find(|it| it["input"] == name).unwrap()["document"];
    let order = described("in/content/PO 3411.tif");
    assert_eq!(json!([order["class"], order["folders"]]), json!(["ProductOrder", ["/Orders"]]));
    assert_eq!(order["properties"]["customer_name"], "Our Company Inc.");
    let second = described("in/content/Testfile41.doc");
    assert_eq!(json!([second["title"], second["version"]]), json!(["Testfile4.doc", "2.0"]));

    let mark_files = records.iter().flat_map(|record| record["mark_files"].as_array().unwrap());
    let mut accounted: Vec<_> = mark_files.map(|file| &file["path"]).collect();
    accounted.extend(records.iter().map(|record| &record["input"]));
    for name in folder.names("in") {
        assert!(accounted.contains(&&json!(format!("in/{name}"))), "{name}");
    }
}
