//! `annokit verify` on outputs that other programs have saved again or tampered with, and its review in Chromium.

use std::fs;

use annokit::oian::{MarkBuilder, TIFF_TAG};
use annokit::tiff::{NewPage, Writer};
use annokit::{Bitmap, PixelFormat, Point};
use serde_json::Value;

use crate::support::Folder;
use crate::support::fixtures::{
    annotated, blank, dpi, note, p8, p8_redaction, striped, tiff, wang,
};
use crate::{sample, samples, script};

/// Three pages that all differ, the first with two marks, and a redaction for the second in `redaction.xml`.
fn scans() -> Folder {
    let mut writer = Writer::new(Vec::new());
    let tag =
        wang([note("Pay today"), MarkBuilder::line(Point::new(30, 200), Point::new(300, 250))]);
    for number in 1..=3u32 {
        let data = (0..50 * 300u32).map(|at| (at * at / 77 * number) as u8).collect();
        let pixels = Bitmap::from_data(400, 300, PixelFormat::Bilevel, data).unwrap();
        let page = NewPage::from_bitmap(&pixels).resolution(dpi(100.0, 100.0));
        writer.add_page(&if number == 1 { page.tag(TIFF_TAG, &tag[..]) } else { page }).unwrap();
    }
    let folder = Folder::new();
    let area = annokit::p8_anno::Bounds::inches(1.0, 0.5, 1.0, 0.5);
    folder.write("scan.tif", writer.finish().unwrap());
    folder
        .write("marks/redaction.xml", p8(annokit::p8_anno::AnnotationBuilder::redaction(area), 2));
    folder
}

/// Each way of tampering, with the code and page that must be among the findings. No code means that it passes.
fn assert_caught(
    folder: &Folder,
    source: &str,
    options: &str,
    extension: &str,
    ways: &[(&str, &str, Option<u64>)],
) {
    let true_output = format!("true.{extension}");
    let unredacted = format!("unredacted.{extension}");
    folder.run(&format!("convert {source} {true_output} --marks marks {options}")).ok();
    folder.run(&format!("convert {source} {unredacted} {options}")).ok();
    let script = script("tamper.py");
    let arguments =
        [&*script, &true_output, &unredacted].into_iter().chain(ways.iter().map(|way| way.0));
    folder.tool("python3", &arguments.collect::<Vec<_>>()).ok();
    for &(way, code, page) in [("true", "", None)].iter().chain(ways) {
        let words = format!(
            "verify {source} {way}.{extension} --marks marks {options} --json --no-system-fonts"
        );
        let run = folder.run(&words);
        assert_eq!(run.code, Some(i32::from(!code.is_empty())), "{way}: {}", run.stderr);
        let entry = &run.json()["documents"][0];
        let mut findings = ["differences", "unchecked"]
            .into_iter()
            .flat_map(|list| entry[list].as_array().unwrap());
        let is_wanted =
            |finding: &Value| finding["code"] == code && finding["page"].as_u64() == page;
        assert!(code.is_empty() || findings.any(is_wanted), "{way}: {}", run.stderr);
    }
}

/// qpdf and MuPDF number, pack and order everything anew.
fn assert_passes_when_saved_again(folder: &Folder, source: &str) {
    let savers: [(&str, &[&str]); 5] = [
        ("qpdf", &["--linearize", "--object-streams=generate", "--recompress-flate"]),
        ("qpdf", &["--qdf"]),
        ("qpdf", &["--encrypt", "", "owner", "256", "--"]),
        ("mutool", &["clean", "-gggg", "-z"]),
        ("mutool", &["clean", "-d"]),
    ];
    for (program, options) in savers {
        folder.tool(program, &[options, &["true.pdf", "again.pdf"]].concat()).ok();
        assert_ne!(folder.read("again.pdf"), folder.read("true.pdf"));
        let run = folder.run(&format!("verify {source} again.pdf --marks marks --no-system-fonts"));
        assert_eq!(run.code, Some(0), "{program} {options:?}: {}", run.stderr);
    }
}

#[test]
#[ignore = "needs pikepdf, PDFium, qpdf, MuPDF and libtiff"]
fn tampering_with_the_pdf_of_a_scan_is_caught() {
    let folder = scans();
    folder.tool("tiffset", &["-s", "306", "1999:03:04 05:06:07", "scan.tif"]).ok();
    let ways = [
        ("saved_by_pdfium", "", None),
        ("images_recoded", "", None),
        ("page_dropped", "page-count-differs", None),
        ("pages_swapped", "page-order-differs", Some(3)),
        ("page_turned", "page-turned", Some(3)),
        ("page_cropped", "page-size-differs", Some(3)),
        ("pixel_changed", "pixels-differ", Some(3)),
        ("image_inverted", "pixels-differ", Some(3)),
        ("page_painted_over", "content-differs", Some(3)),
        ("mark_removed", "mark-missing", Some(1)),
        ("mark_moved", "mark-moved", Some(1)),
        ("mark_reworded", "mark-text-differs", Some(1)),
        ("mark_of_another_kind", "mark-kind-differs", Some(1)),
        ("mark_hidden", "mark-look-differs", Some(1)),
        ("mark_drawing_nothing", "mark-look-differs", Some(1)),
        ("mark_added", "mark-unexpected", Some(3)),
        ("metadata_removed", "metadata-missing", None),
        ("pixel_left_under_redaction", "redaction-not-applied", Some(2)),
        ("image_put_back", "redaction-not-applied", Some(2)),
        ("image_named_but_not_drawn", "redacted-copy-left", None),
        ("image_as_thumbnail", "redacted-copy-left", None),
        ("image_unreferenced", "redacted-copy-left", None),
        ("image_unlisted", "redacted-copy-left", None),
        ("original_attached", "file-unchecked", None),
    ];
    assert_caught(&folder, "scan.tif", "", "pdf", &ways);
    assert_passes_when_saved_again(&folder, "scan.tif");
}

#[test]
#[ignore = "needs tifffile, Pillow and libtiff"]
fn tampering_with_a_tiff_is_caught() {
    let folder = scans();
    let ways = [
        ("saved_again", "", None),
        ("pixel_changed", "pixels-differ", Some(3)),
        ("image_put_back", "redaction-not-applied", Some(2)),
        ("image_as_thumbnail", "redacted-copy-left", Some(3)),
        ("image_unreferenced", "redacted-copy-left", None),
    ];
    assert_caught(&folder, "scan.tif", "--burn", "tif", &ways);
    let verify = |name: &str| {
        folder.run(&format!("verify scan.tif {name} --marks marks --burn --no-system-fonts"))
    };
    folder.tool("tiffcp", &["-c", "lzw", "-r", "16", "true.tif", "lzw.tif"]).ok();
    verify("lzw.tif").ok();
    folder.tool("tiffcp", &["true.tif,2,1,0", "swapped.tif"]).ok();
    verify("swapped.tif").exits(1).says("page 3");
    folder.tool("tiffcp", &["true.tif,0,1", "short.tif"]).ok();
    verify("short.tif").exits(1).says("page-count-differs");

    // tiffcp drops the tags that it does not know, and so the marks.
    folder.tool("tiffcp", &["scan.tif", "bare.tif"]).ok();
    folder
        .run("verify scan.tif bare.tif")
        .exits(1)
        .says("page 1, mark 2: the line is not in the output");
}

#[test]
#[ignore = "needs pikepdf, PDFium, qpdf and MuPDF"]
fn tampering_with_a_pdf_of_text_is_caught() {
    let folder = scans();
    let lines = ["The first page", "Rumpelstiltskin", "The third page"];
    for (line, number) in lines.iter().zip(1..) {
        let page = format!(
            "%%MediaBox 0 0 288 216\n%%Font F Helvetica\nBT /F 9 Tf 76 158 Td ({line}) Tj ET\n"
        );
        folder.write(format!("{number}.txt"), page);
    }
    folder.tool("mutool", &["create", "-o", "text.pdf", "1.txt", "2.txt", "3.txt"]).ok();
    let ways = [
        ("saved_by_pdfium", "", None),
        ("pages_swapped", "content-differs", Some(1)),
        ("page_turned", "page-turned", Some(3)),
        ("text_changed", "content-differs", Some(3)),
        ("page_painted_over", "content-differs", Some(3)),
        ("text_put_back_unseen", "redacted-copy-left", Some(2)),
        ("covered_word_in_title", "redacted-copy-left", Some(2)),
    ];
    assert_caught(&folder, "text.pdf", "", "pdf", &ways);
    assert_passes_when_saved_again(&folder, "text.pdf");
    folder
        .run("verify text.pdf unredacted.pdf --marks marks")
        .exits(1)
        .says("redaction-not-applied");
}

/// Verifying must not cry wolf: whatever converts without a warning passes.
#[test]
#[ignore = "needs ../shared"]
fn samples_that_convert_without_a_warning_pass() {
    let folder = Folder::new();
    let mut passed = 0;
    for name in [samples("wang", 4), samples("pdf", 10)].concat() {
        folder.write("sample", sample(&name));
        for output in ["out.pdf", "out.pdf --burn", "out.tif --burn --page 1"] {
            let converted = folder.run(&format!("convert sample {output} --force"));
            if converted.code == Some(0) && !converted.stderr.contains("warning") {
                let run = folder.run(&format!("verify sample {output} --no-system-fonts"));
                assert_eq!(run.code, Some(0), "{name} to {output}: {}", run.stderr);
                passed += 1;
            }
        }
    }
    assert!(passed >= 30, "only {passed} conversions had no warning");
}

#[test]
#[ignore = "needs Chromium and poppler"]
fn the_review_works_in_chromium_with_markup_and_100_000_rows() {
    const MARKUP: &str = "<img src=x onerror=\"document.title='hacked'\">";
    let folder = Folder::new();
    let note_text = format!("</script><script>document.title='hacked'</script>{MARKUP}");
    folder.write(format!("in/{MARKUP} #?%41.tif"), annotated([note(&note_text)]));
    folder.write("in/changed.tif", annotated([note("As it was")]));
    folder.write("in/secret.tif", tiff(&striped(400, 300), &[(dpi(100.0, 100.0), &[])]));
    folder.write("in/box-00/0000.tif", blank(1));
    folder.run("convert in out --to pdf").ok();
    folder
        .write("in/changed.tif", annotated([note("As it is")]))
        .write("in/secret.xml", p8_redaction());
    folder.write(format!("in/{MARKUP} #?%41.tif"), annotated([note(&note_text), note("One more")]));
    for (top, extension) in [("in", "tif"), ("out", "pdf")] {
        let first = folder.read(&format!("{top}/box-00/0000.{extension}"));
        for number in 1..99_997 {
            let name =
                |within: u32| format!("{top}/box-{:02}/{within:04}.{extension}", number / 1000);
            match number % 1000 {
                0 => drop(folder.write(name(0), &first)),
                within => fs::hard_link(folder.path(name(0)), folder.path(name(within))).unwrap(),
            }
        }
    }
    let run = folder.run("verify in out --to pdf --review review --sample 2 --no-system-fonts");
    run.exits(1).says("99997 passed, 3 failed");
    folder.tool("python3", &[&script("browse_review.py"), "review", MARKUP, &note_text]).ok();
    folder.tool("pdfinfo", &["printed.pdf"]).ok().prints("Pages:           1\n");
    folder
        .tool("pdftotext", &["printed.pdf", "-"])
        .ok()
        .prints("3 of 100,000 documents need attention");
}
