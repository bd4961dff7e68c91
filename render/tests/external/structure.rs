//! What can be read, and what cannot, out of our PDF files.

use std::fs::{self, File};
use std::io::{self, Seek, SeekFrom, Write};
use std::process::Command;

use annokit_model::{Bitmap, Kind, Link, Page, PixelFormat, Resolution};
use annokit_render::{Fonts, PageImage, PdfPage, PdfWriter, redact};
use serde_json::json;

use crate::Desk;
use crate::support::showcase::showcase;
use crate::support::*;

#[test]
#[ignore = "needs qpdf"]
fn each_mark_is_an_annotation_of_the_fitting_subtype_in_stacking_order() {
    let (page, image) = showcase(200);
    let annotations =
        Desk::with_pdf(&pdf(&page, image.into(), &options()).0).annotations().0.remove(0);
    let subtypes: Vec<_> =
        annotations.iter().map(|a| &a["/Subtype"].as_str().unwrap()[1..]).collect();
    let expected = [
        "Stamp Line Popup Line Line Ink Ink PolyLine Polygon Square Square Polygon Circle Stamp Highlight Polygon ",
        "Square Polygon Ink Square ",
        &"FreeText ".repeat(6),
        "Stamp FreeText Text Popup FreeText FreeText FreeText ",
        &"Stamp ".repeat(17),
        "Link",
    ];
    assert_eq!(subtypes.join(" "), expected.concat());
    assert_eq!(annotations[0]["/Annokit"]["/Kind"], "/form");
    assert_eq!(annotations.last().unwrap()["/A"]["/URI"], "u:https://example.org/%C3%A9");
}

#[test]
#[ignore = "needs qpdf"]
fn metadata_and_geometry_arrive() {
    let line = along(Kind::Line, &[(0.0, 0.0), (100.0, 50.0)]).with_(|mark| {
        mark.text = "(один)\n\\ 😀".into();
        mark.author = Some("Zoë".into());
        mark.editor = Some("clerk".into());
        mark.group = Some("[Untitled]".into());
        mark.id = Some("7".into());
        mark.created = "2015-07-15T09:30:00-03:30".parse().ok();
        mark.modified = "2016-01-02T03:04:05Z".parse().ok();
    });
    let desk = Desk::with_pdf(&pdf(&page(200, 100, [line]), PageImage::Absent, &options()).0);
    let annotation = &desk.annotations().0[0][0];
    for (key, value) in [
        ("/Contents", json!("u:(один)\n\\ 😀")),
        ("/T", json!("u:Zoë")),
        ("/Subj", json!("u:[Untitled]")),
        ("/NM", json!("u:7")),
        ("/CreationDate", json!("u:D:20150715093000-03'30")),
        ("/M", json!("u:D:20160102030405Z")),
        ("/L", json!([0, 72, 72, 36])),
        ("/F", json!(4)),
    ] {
        assert_eq!(annotation[key], value, "{key}");
    }
    // The dictionary has gained keys, and those of its first version must stay.
    assert_eq!(annotation["/Annokit"]["/Kind"], "/line");
    assert_eq!(annotation["/Annokit"]["/Editor"], "u:clerk");
}

#[test]
#[ignore = "needs qpdf"]
fn page_links_follow_source_numbers_both_ways() {
    let mut writer = PdfWriter::new(Vec::new(), &options()).unwrap();
    for (number, target) in [(2, 5), (3, 4), (5, 2)] {
        let link = boxed(Kind::Rectangle, [0.0, 0.0, 9.0, 9.0])
            .with_(|mark| mark.link = Some(Link::Page(target)));
        let page = page(20, 20, [link]).with_(|page| page.number = number);
        writer.add_page(PdfPage::prepare(&page, PageImage::Absent, &options()).unwrap()).unwrap();
    }
    let (file, warnings) = writer.finish().unwrap();
    let (annotations, pages) = Desk::with_pdf(&file).annotations();
    let targets: Vec<_> = annotations.iter().map(|page| &page[1]["/Dest"][0]).collect();
    assert_eq!(targets, [&pages[2], &json!(null), &pages[0]]);
    assert_eq!(annotations[1][1]["/Contents"], "u:Link: page 4");
    assert_eq!(
        warnings.iter().map(|warning| warning.location().page).collect::<Vec<_>>(),
        [Some(3)]
    );
}

#[test]
#[ignore = "needs qpdf and poppler-utils"]
fn text_stays_text_in_subset_fonts() {
    let (page, image) = showcase(200);
    for burn in [false, true] {
        let desk = Desk::with_pdf(
            &pdf(&page, (&image).into(), &options().with_(|options| options.burn = burn)).0,
        );
        let text = desk.run("pdftotext -raw a.pdf -").replace(char::is_whitespace, "");
        for words in ["Wrappedofficetext,café", "APPROVED", "Привет✓q\u{323}\u{307}日本", "Faint"]
        {
            assert!(text.contains(words), "{words} in {text}");
        }
        assert!(desk.run("pdftotext a.pdf -").contains("שלום"));
        let fonts = desk.run("pdffonts a.pdf");
        let fonts: Vec<_> = fonts.lines().skip(2).collect();
        assert_eq!(fonts.len(), 2);
        assert!(
            fonts.iter().all(|font| font.contains("+DejaVuSans") && font.contains("yes yes yes")),
            "{fonts:?}"
        );
        assert!(fs::metadata(desk.path("a.pdf")).unwrap().len() < 100_000);
    }
}

#[test]
#[ignore = "needs qpdf, poppler-utils and fonts-liberation"]
fn windows_fonts_get_their_twins() {
    let text = |font: &str| {
        styled(lettered(Kind::Text, [0.0, 0.0, 99.0, 40.0], "Abc"), |style| {
            style.font = font.into();
            style.bold = font.starts_with('T');
        })
    };
    let page = page(100, 50, ["ARIAL", "Times New Roman Cyr", "Courier New"].map(text));
    let options = options().with_(|options| options.fonts = Fonts::system());
    let fonts = Desk::with_pdf(&pdf(&page, PageImage::Absent, &options).0).run("pdffonts a.pdf");
    for names in [
        ["+LiberationSans ", "+ArialMT"],
        ["+LiberationSerif-Bold", "+TimesNewRomanPS-Bold"],
        ["+LiberationMono ", "+CourierNew"],
    ] {
        assert!(names.iter().any(|name| fonts.contains(name)), "{fonts}");
    }
}

#[test]
#[ignore = "needs qpdf and poppler-utils"]
fn images_come_out_as_they_went_in_but_for_redactions() {
    let covered = |x, y| (10..41).contains(&x) && (5..21).contains(&y);
    // pdfimages converts CMYK, and garbles 16-bit colour. The next test has those.
    use PixelFormat::*;
    for format in [Bilevel, Indexed8, Gray8, Gray16, GrayF32, Rgb8, Rgba8] {
        let source = gray(format, 61, 30, noise);
        let page = page(61, 30, [boxed(Kind::Redaction, [10.9, 5.9, 40.1, 20.1])]);
        let desk = Desk::with_pdf(&pdf(&page, (&source).into(), &options()).0);
        desk.run("pdfimages -png a.pdf out");
        for (x, y, found) in pixels(&desk.png("out-000.png")) {
            let expected = if covered(x, y) { [0, 0, 0, 255] } else { source.rgba(x, y).unwrap() };
            assert_eq!(found, expected, "{format:?} at {x}, {y}");
        }
    }
}

#[test]
#[ignore = "needs qpdf"]
fn deep_samples_are_stored_exactly() {
    let page = page(61, 30, [boxed(Kind::Redaction, [10.9, 5.9, 40.1, 20.1])]);
    for format in [PixelFormat::Gray16, PixelFormat::Rgb16, PixelFormat::Cmyk8] {
        let bytes = (0..format.stride(61) as u32 * 30).map(|n| noise(n, n % 7)).collect();
        let mut bitmap = Bitmap::from_data(61, 30, format, bytes).unwrap();
        let desk = Desk::with_pdf(&pdf(&page, (&bitmap).into(), &options()).0);
        desk.run("qpdf --stream-data=uncompress a.pdf plain.pdf");
        redact(&page, &mut bitmap, &options()).unwrap();
        let plain = fs::read(desk.path("plain.pdf")).unwrap();
        assert!(
            plain.windows(bitmap.data().len()).any(|found| found == bitmap.data()),
            "{format:?}"
        );
    }
}

/// pikepdf passes only what it knows, which leaves out several annotation subtypes and our private key.
#[test]
#[ignore = "needs qpdf, and Python with pikepdf[pdfa]"]
fn pikepdf_finds_no_breach_of_pdfa() {
    const VALIDATE: &str = "from pikepdf import pdfa
print(pdfa.validate_written('a.pdf', '2b').verdict)";
    let verdict = |page: &Page, image: &Bitmap, burn, pdfa| {
        let options = options().with_(|options| {
            options.burn = burn;
            options.pdfa = pdfa;
        });
        let desk = Desk::with_pdf(&pdf(page, image.into(), &options).0);
        fs::write(desk.path("validate.py"), VALIDATE).unwrap();
        desk.run("python3 validate.py").trim().to_owned()
    };
    let (mut page, image) = showcase(200);
    assert_eq!(verdict(&page, &image, false, false), "fail");
    assert_eq!(verdict(&page, &image, false, true), "not_checked");
    page.marks.retain(|mark| mark.text.is_empty() || (mark.kind.draws_text() && !mark.collapsed));
    assert_eq!(verdict(&page, &image, true, true), "pass");
}

#[test]
#[ignore = "needs ../shared/tools/verapdf"]
fn verapdf_passes_every_kind_of_mark_and_page() {
    let desk = Desk::new();
    let (marked, image) = showcase(200);
    let tiny = along(Kind::Line, &[(1e-40, 1e-42), (9.0, 9.0)]).with_(|mark| mark.rotation = 1e-38);
    let extreme = page(300, 200, [extremes(), vec![tiny]].concat());
    let mut files = Vec::new();
    for burn in [false, true] {
        let options = options().with_(|options| {
            options.pdfa = true;
            options.burn = burn;
        });
        files.push(pdf(&marked, (&image).into(), &options).0);
        files.push(pdf(&extreme, PageImage::Absent, &options).0);
    }
    let pdfa = options().with_(|options| options.pdfa = true);
    for format in FORMATS {
        files.push(pdf(&page(20, 20, []), (&gray(format, 20, 20, noise)).into(), &pdfa).0);
    }
    // The validator must be able to fail.
    files.push(pdf(&marked, (&image).into(), &options()).0);

    let mut verapdf =
        Command::new(concat!(env!("CARGO_MANIFEST_DIR"), "/../../shared/tools/verapdf/verapdf"));
    for (index, file) in files.iter().enumerate() {
        let path = desk.path(&format!("{index}.pdf"));
        fs::write(&path, file).unwrap();
        verapdf.arg(path);
    }
    let output = verapdf.output().expect("../shared/tools/verapdf/verapdf");
    let said = String::from_utf8_lossy(&output.stdout);
    let verdicts: Vec<_> = said
        .lines()
        .filter_map(|line| line.split(' ').next())
        .filter(|word| !word.is_empty())
        .collect();
    assert_eq!(verdicts, [vec!["PASS"; files.len() - 1], vec!["FAIL"]].concat(), "{said}");
}

#[test]
#[ignore = "needs qpdf and poppler-utils"]
fn nothing_of_a_mark_under_a_redaction_can_be_extracted() {
    let page = page(
        300,
        100,
        [
            lettered(Kind::Text, [0.0, 0.0, 200.0, 30.0], "secret"),
            pictured([0.0, 30.0, 90.0, 60.0], gray(PixelFormat::Rgb8, 9, 9, noise)),
            boxed(Kind::Redaction, [0.0, 0.0, 100.0, 70.0]),
        ],
    );
    let desk = Desk::with_pdf(&pdf(&page, PageImage::Absent, &options()).0);
    assert_eq!(desk.run("pdftotext a.pdf -").trim(), "");
    assert_eq!(desk.run("pdffonts a.pdf").lines().count(), 2);
    assert_eq!(desk.run("pdfimages -list a.pdf").lines().count(), 3);
    assert!(!desk.run("qpdf --qdf a.pdf -").contains("secret"));
    desk.run("pdfimages -png a.pdf out");
    let is_covered = |x, y| x < 100 && y < 70;
    assert!(
        pixels(&desk.png("out-000.png"))
            .all(|(x, y, found)| found[0] == if is_covered(x, y) { 0 } else { 255 })
    );
}

#[test]
#[ignore = "needs qpdf and poppler-utils"]
fn pages_have_their_physical_size() {
    for (size, dpi, expected) in [
        ((1728, 1078), (204.0, 98.0), "609.882 x 792"),
        ((40_000, 100), (100.0, 100.0), "14400 x 36"),
    ] {
        let page = page(size.0, size.1, [])
            .with_(|page| page.resolution = Resolution::new(dpi.0, dpi.1).unwrap());
        let file = pdf(&page, PageImage::Absent, &options()).0;
        assert!(Desk::with_pdf(&file).run("pdfinfo a.pdf").contains(expected));
        assert_eq!(String::from_utf8_lossy(&file).contains("/UserUnit 2"), size.0 == 40_000);
    }
}

/// Leaves a hole for each large write.
struct Sparse(File);

impl Write for Sparse {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if bytes.len() < 1 << 20 {
            return self.0.write(bytes);
        }
        self.0.seek(SeekFrom::Current(bytes.len() as i64)).map(|_| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[test]
#[ignore = "needs qpdf, and a file system with sparse files"]
fn offsets_go_past_ten_gigabytes() {
    let desk = Desk::new();
    let data = vec![0; 256 << 20];
    let mut writer =
        PdfWriter::new(Sparse(File::create(desk.path("a.pdf")).unwrap()), &options()).unwrap();
    for number in 1..=41 {
        let page =
            page(99, 99, [lettered(Kind::Note, [0.0, 0.0, 90.0, 90.0], &format!("page {number}"))]);
        let image = PageImage::from_mmr(&data, false);
        writer.add_page(PdfPage::prepare(&page, image, &options()).unwrap()).unwrap();
    }
    writer.finish().unwrap();
    assert!(fs::metadata(desk.path("a.pdf")).unwrap().len() > 10_000_000_000);
    assert_eq!(desk.annotations().0[40][0]["/Contents"], "u:page 41");
}
