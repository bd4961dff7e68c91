use annokit::p8_anno::{AnnotationBuilder, Bounds};
use annokit::{Bitmap, Rect};

use crate::pictures::{compare_marks, renderings};
use crate::support::fixtures::{dpi, p8, tiff, white};
use crate::support::{Folder, assert_near};
use crate::{sample, samples, script};

/// Where the words "Model A" are on the purchase order, read off the image.
const MODEL_A: Rect<u32> = Rect::new(308, 956, 412, 980);

fn with_purchase_order() -> Folder {
    let folder = Folder::new();
    for name in samples("p8/real", 5) {
        folder.write(&name, sample(&name));
    }
    folder.write("a.tif", sample("p8/real/PO_3411.tif"));
    folder
}

fn count(picture: &Bitmap, area: Rect<u32>, test: impl Fn([u8; 4]) -> bool) -> usize {
    let pixels = (area.top..area.bottom)
        .flat_map(|y| (area.left..area.right).map(move |x| picture.rgba(x, y).unwrap()));
    pixels.filter(|&pixel| test(pixel)).count()
}

#[test]
#[ignore = "needs ../shared/samples, qpdf, poppler and MuPDF"]
fn the_highlight_covers_model_a() {
    let folder = with_purchase_order();
    assert_eq!(compare_marks(&folder, "--marks p8/real", "--strict"), 4);
    for (name, page) in renderings(&folder, "a.pdf", 1, &folder.png("a.png")) {
        let (ink, paper) = (
            count(&page, MODEL_A, |[red, ..]| red < 128),
            count(&page, MODEL_A, |[.., blue, _]| blue > 40),
        );
        assert!(ink > 300 && paper == 0, "{name}: {ink} dark pixels, {paper} not yellow");
    }
}

#[test]
#[ignore = "needs ../shared/samples, qpdf, poppler and MuPDF"]
fn the_specification_examples_are_drawn_alike() {
    let folder = Folder::new();
    folder.write("a.tif", tiff(&white(3000, 1600), &[(dpi(100.0, 100.0), &[])]));
    for name in samples("p8/spec", 13) {
        folder.write(&name, sample(&name));
    }
    folder.run("check p8/spec --strict").quiet().prints("13 files checked, 0 failed");
    assert_eq!(compare_marks(&folder, "--marks p8/spec", "--strict"), 13);
}

#[test]
#[ignore = "needs ../shared/samples and poppler"]
fn the_image_in_a_redacted_pdf_has_nothing_under_the_redaction() {
    let folder = with_purchase_order();
    folder.write(
        "p8/real/redaction.xml",
        p8(AnnotationBuilder::redaction(Bounds::inches(1.52, 4.75, 0.79, 0.17)), 1),
    );
    let paper_in_image = |marks: &str| {
        folder.run(&format!("convert a.tif a.pdf --force {marks}")).ok();
        folder.tool("pdfimages", &["-png", "a.pdf", "image"]).quiet();
        assert!(!folder.path("image-001.png").exists());
        count(&folder.png("image-000.png"), Rect::new(304, 950, 462, 984), |pixel| {
            pixel != [0, 0, 0, 255]
        })
    };
    assert!(paper_in_image("") > 3000);
    assert_eq!(paper_in_image("--marks p8/real"), 0);
}

#[test]
#[ignore = "needs ../shared/samples"]
fn real_wang_marks_keep_their_places_through_p8() {
    let folder = Folder::new();
    for name in samples("wang", 4) {
        folder.write("a.tif", sample(&name)).run("convert a.tif m --to p8 --force").ok();
        folder.run("convert a.tif b.tif --strip --marks m --force").ok();
        let (before, after) = (folder.marks("a.tif").concat(), folder.marks("b.tif").concat());
        assert_eq!(before.len(), after.len(), "{name}");
        for (before, after) in before.iter().zip(&after) {
            let edges = crate::support::numbers(&before["bounds"]);
            let tolerance = if before["kind"] == "ink" {
                (edges[2] - edges[0]).max(edges[3] - edges[1]) / 256.0
            } else {
                1.0
            };
            assert_near(&after["bounds"], &before["bounds"], tolerance);
            assert_near(&after["paths"], &before["paths"], tolerance);
            assert_eq!(
                (&after["kind"], &after["text"], &after["style"]),
                (&before["kind"], &before["text"], &before["style"])
            );
        }
    }
}

#[test]
#[ignore = "needs Java and Apache PDFBox 2"]
fn pdfbox_reads_our_xfdf() {
    let folder = Folder::new();
    folder.write("m.json", include_str!("../it/schema-1.json")).run("convert m.json m.xfdf").ok();
    let libraries = ["pdfbox2", "fontbox2", "commons-logging"]
        .map(|name| format!("/usr/share/java/{name}.jar"))
        .join(":");
    let listing =
        folder.tool("java", &["-cp", &libraries, &script("ListXfdf.java"), "m.xfdf"]).ok().text();
    let subtypes: Vec<_> = listing.lines().map(|line| line.split(' ').next().unwrap()).collect();
    let expected = "Line Ink Polyline Polygon Square Circle Highlight FreeText FreeText Text FreeText Circle FreeText";
    // PDFBox knows no redact element, and passes over it.
    assert_eq!(subtypes.join(" "), expected);
    assert!(
        listing.contains("Highlight [151.2,388.8,216.0,460.8] Clerk 1232658502000"),
        "{listing}"
    );
    assert!(listing.contains("A & <b>\\nB"), "{listing}");
}
