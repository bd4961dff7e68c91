//! Our output in the programs that people open it with, before and after they touch a mark.

use std::fs;

use annokit::{Bitmap, Rect};
use serde_json::{Value, json};

use crate::support::Folder;
use crate::{samples_folder, script};

/// That of `page.tif`, so that positions here are its pixels.
const DPI: &str = "100";

/// `a.pdf`: the page with one of the cases on it.
fn converted(case: &str, flags: &str) -> Folder {
    let folder = Folder::new();
    for name in ["page.tif", case] {
        let path = samples_folder().join("../cases/viewers").join(name);
        folder.write(name, fs::read(&path).unwrap_or_else(|error| panic!("{path:?}: {error}")));
    }
    folder.run(&format!("convert page.tif a.pdf --marks {case} {flags}")).ok();
    folder.run("convert page.tif bare.png").ok();
    folder
}

/// Takes the appearances out of `a.pdf`.
fn touched(folder: Folder) -> Folder {
    folder.tool("python3", &[&script("without_appearances.py"), "a.pdf", "b.pdf"]).ok();
    folder.write("a.pdf", folder.read("b.pdf"));
    folder
}

fn renderer_script(name: &str) -> String {
    format!("{}/../render/tests/external/{name}", env!("CARGO_MANIFEST_DIR"))
}

/// The page, and the annotations as Firefox lists them.
fn pdfjs(folder: &Folder) -> (Bitmap, Value) {
    let listing = folder
        .tool("node", &[&renderer_script("draw_pdfjs.mjs"), "a.pdf", DPI, "pdfjs.png"])
        .ok()
        .json();
    (folder.png("pdfjs.png"), listing)
}

fn pdfium(folder: &Folder) -> Bitmap {
    folder.tool("python3", &[&renderer_script("draw_pdfium.py"), "a.pdf", DPI, "pdfium.png"]).ok();
    folder.png("pdfium.png")
}

fn mupdf(folder: &Folder) -> Bitmap {
    folder.tool("mutool", &["draw", "-q", "-r", DPI, "-o", "mupdf.png", "a.pdf"]).ok();
    folder.png("mupdf.png")
}

fn in_every_viewer(folder: &Folder) -> [(&'static str, Bitmap); 3] {
    [("pdf.js", pdfjs(folder).0), ("PDFium", pdfium(folder)), ("MuPDF", mupdf(folder))]
}

fn places(picture: &Bitmap, test: impl Fn([u8; 4]) -> bool) -> Vec<annokit::Point<u32>> {
    let all = (0..picture.height())
        .flat_map(|y| (0..picture.width()).map(move |x| annokit::Point::new(x, y)));
    all.filter(|at| test(picture.rgba(at.x, at.y).unwrap())).collect()
}

fn is_coloured([red, green, blue, _]: [u8; 4]) -> bool {
    red.max(green).max(blue) - red.min(green).min(blue) > 40
}

fn is_dark([red, green, blue, _]: [u8; 4]) -> bool {
    red.max(green).max(blue) < 170
}

#[test]
#[ignore = "needs ../shared/cases, PDFium, pdf.js, MuPDF and pikepdf"]
fn a_marker_pen_leaves_the_text_readable_before_and_after_it_is_touched() {
    let folder = converted("highlighter-pen.json", "");
    let print = places(&folder.png("bare.png"), is_dark).len();
    for (name, page) in in_every_viewer(&folder) {
        // Its own appearance is at full strength.
        assert!(places(&page, |pixel| pixel == [255, 255, 0, 255]).len() > 3000, "{name}");
    }
    assert_eq!(pdfjs(&folder).1[0]["it"], "InkHighlight");
    for (name, page) in in_every_viewer(&touched(folder)) {
        // pdf.js draws a thin line, since it distrusts a width that fills the annotation's box.
        assert!(places(&page, is_coloured).len() > 300, "{name}");
        assert!(places(&page, is_dark).len() > print * 8 / 10, "{name}");
    }
}

#[test]
#[ignore = "needs ../shared/cases, MuPDF and pikepdf"]
fn text_that_a_viewer_sets_anew_is_whole_and_keeps_its_turn_font_and_frame() {
    let folder = touched(converted("freetext-regenerated.json", ""));
    folder.tool("mutool", &["draw", "-q", "-F", "stext.json", "-o", "text.json", "a.pdf"]).ok();
    let text: Value = serde_json::from_slice(&folder.read("text.json")).unwrap();
    let blocks = text["pages"][0]["blocks"].as_array().unwrap();
    let lines: Vec<_> =
        blocks.iter().filter_map(|block| block["lines"].as_array()).flatten().collect();
    let line = |word: &str| {
        let found = lines.iter().find(|line| line["text"].as_str().unwrap().contains(word));
        *found.unwrap_or_else(|| panic!("no {word} in {lines:?}"))
    };
    let size = |word, key: &str| line(word)["bbox"][key].as_f64().unwrap();
    // The box ends 75 pixels down, which is 54 points.
    assert!(size("END", "y") + size("END", "h") <= 54.0);
    assert!(size("Upwards", "h") > 2.0 * size("Upwards", "w"));
    assert!(line("Centred")["font"]["name"].as_str().unwrap().contains("Times"));
    let page = mupdf(&folder);
    assert!(
        (10..150).any(|x| page.rgba(x, 160).unwrap() != [255; 4]),
        "the OCR region has no frame"
    );
}

#[test]
#[ignore = "needs ../shared/cases, PDFium, pdf.js and MuPDF"]
fn a_hidden_highlight_in_pdfa_is_not_painted() {
    for (name, page) in in_every_viewer(&converted("pdfa-hidden-highlight.json", "--pdfa")) {
        assert_eq!(places(&page, is_coloured).len(), 0, "{name}");
    }
}

#[test]
#[ignore = "needs ../shared/cases and pdf.js"]
fn firefox_has_a_popup_for_a_comment() {
    let (_, annotations) = pdfjs(&converted("comment-no-popup.json", ""));
    assert_eq!(annotations[1]["subtype"], "Popup");
    assert_eq!(annotations[0]["popupRef"], annotations[1]["id"]);
    assert_eq!(annotations[1]["contentsObj"]["str"], "a comment");
}

#[test]
#[ignore = "needs ../shared/cases, PDFium, pdf.js, MuPDF and pikepdf"]
fn a_highlight_that_is_drawn_anew_keeps_its_shape() {
    for (name, page) in in_every_viewer(&touched(converted("quadpoints-order.json", ""))) {
        let Rect { left, top, right, bottom } = Rect::around(places(&page, is_coloured)).unwrap();
        // MuPDF rounds the ends off.
        let is_in_place = left.abs_diff(20) < 8
            && right.abs_diff(300) < 8
            && top.abs_diff(80) < 3
            && bottom.abs_diff(110) < 3;
        assert!(is_in_place, "{name}: {left} {top} {right} {bottom}");
    }
}

#[test]
#[ignore = "needs ../shared/cases, PDFium, pdf.js and MuPDF"]
fn a_reply_is_with_its_mark_and_not_on_the_page() {
    let folder = converted("xfdf-reply.xfdf", "--strict");
    let (_, annotations) = pdfjs(&folder);
    assert_eq!(annotations[1]["inReplyTo"], annotations[0]["id"]);
    assert_eq!(annotations[1]["contentsObj"]["str"], "I agree");
    for (name, page) in in_every_viewer(&folder) {
        let is_yellow = |[red, green, blue, _]: [u8; 4]| red > 200 && green > 200 && blue < 100;
        assert_eq!(places(&page, is_yellow).len(), 0, "{name}");
        assert!(places(&page, is_coloured).len() > 500, "{name}");
    }
}

#[test]
#[ignore = "needs ../shared/cases and ../shared/tools/verapdf"]
fn verapdf_passes_every_case_as_pdfa() {
    let folder = Folder::new();
    let cases = fs::read_dir(samples_folder().join("../cases/viewers")).unwrap();
    let names = cases.map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let mut files = Vec::new();
    for case in names.filter(|name| !name.ends_with(".tif") && !name.contains("itext")) {
        let file = format!("{case}.pdf");
        folder.write(&file, converted(&case, "--pdfa").read("a.pdf"));
        files.push(file);
    }
    assert!(files.len() >= 14);
    let verapdf = samples_folder().join("../tools/verapdf/verapdf");
    let files: Vec<_> = files.iter().map(String::as_str).collect();
    let verdicts = folder.tool(verapdf.to_str().unwrap(), &files).ok().text();
    assert_eq!(verdicts.matches("PASS ").count(), files.len());
}

#[test]
#[ignore = "needs Java and JTS"]
fn jts_takes_every_polygon_however_it_crosses_itself() {
    // Few distinct coordinates make for many edges that cross, touch and overlap.
    let mut seed = 1u32;
    let mut coordinate = |range: u32| {
        seed = seed.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        (seed >> 16) % range
    };
    let mut paths = vec![json!([[100, 50], [200, 50], [200, 150], [100, 150], [104, 46]])];
    for count in 0..300 {
        let range = [4, 30, 1000][count % 3];
        paths.push(
            (0..3 + count % 20).map(|_| json!([coordinate(range), coordinate(range)])).collect(),
        );
    }
    let marks: Vec<_> =
        paths.iter().map(|path| json!({"kind": "polygon", "paths": [path]})).collect();
    let folder = Folder::new();
    folder.write("m.json", json!({"pages": [{"marks": marks}]}).to_string());
    let written = folder.run("convert m.json - --to geojson").ok().says("crosses itself").json();
    let features = written["features"].as_array().unwrap();
    let lines: Vec<_> = features.iter().map(|feature| feature["geometry"].to_string()).collect();
    folder.write("geometries.txt", lines.join("\n"));

    let libraries = ["jts-core", "jts-io-common", "json-simple"]
        .map(|name| format!("/usr/share/java/{name}.jar"));
    let arguments = ["-cp", &libraries.join(":"), &script("CheckGeometry.java"), "geometries.txt"];
    let verdicts = folder.tool("java", &arguments).ok().text();
    assert_eq!(verdicts.matches("true ").count(), features.len(), "{verdicts}");
    assert!(verdicts.starts_with("true 8.0\ntrue 9800.0\n"), "{verdicts}");
}
