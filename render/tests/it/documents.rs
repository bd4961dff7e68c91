//! PDF and SVG, as far as their text shows. Other programs judge the rest.

use std::io::{self, Write};

use annokit_model::{Kind, Link, Mark, PixelFormat, Visibility};
use annokit_render::{Fonts, Limit, PageImage, PdfPage, PdfWriter, RenderOptions, Report, to_svg};

use crate::support::showcase::showcase;
use crate::support::*;

const BOX: [f64; 4] = [0.0, 0.0, 90.0, 40.0];

fn pdf_text(marks: &[Mark], change: impl FnOnce(&mut RenderOptions)) -> (String, Report) {
    let (file, report) = pdf(&page(100, 50, marks), PageImage::Absent, &options().with_(change));
    (String::from_utf8_lossy(&file).into_owned(), report)
}

fn in_each_visibility() -> [Mark; 4] {
    use Visibility::*;
    [Always, ViewOnly, PrintOnly, Hidden].map(|visibility| {
        lettered(Kind::Text, BOX, &format!("{visibility:?}"))
            .with_(|mark| mark.visibility = visibility)
    })
}

fn flags(text: &str) -> Vec<&str> {
    text.split("/F ").skip(1).map(|rest| rest.split(['/', '>']).next().unwrap()).collect()
}

#[test]
fn pages_prepared_on_other_threads_in_another_order_give_the_same_file() {
    let (whole, image) = showcase(200);
    let pages: Vec<_> =
        whole.marks.chunks(12).map(|marks| page(whole.width, whole.height, marks)).collect();
    let shared = options();
    let image = &image;
    let prepare = |page| PdfPage::prepare(page, image.into(), &shared).unwrap();
    let write = |prepared: Vec<PdfPage<'_>>| {
        let mut writer = PdfWriter::new(Vec::new(), &shared).unwrap();
        let marks: usize =
            prepared.into_iter().map(|page| writer.add_page(page).unwrap().marks).sum();
        assert_eq!(marks, whole.marks.len());
        writer.finish().unwrap().0
    };
    let parallel = std::thread::scope(|scope| {
        let threads: Vec<_> =
            pages.iter().rev().map(|page| scope.spawn(|| prepare(page))).collect();
        threads.into_iter().rev().map(|thread| thread.join().unwrap()).collect()
    });
    assert!(write(parallel) == write(pages.iter().map(prepare).collect()));
}

#[test]
fn visibility_becomes_flags_except_in_pdfa() {
    let (text, report) = pdf_text(&in_each_visibility(), |_| {});
    assert_eq!((flags(&text), findings(&report)), (vec!["4", "0", "36", "2"], vec![]));
    let (text, report) = pdf_text(&in_each_visibility(), |options| options.pdfa = true);
    assert_eq!((flags(&text), report.marks), (vec!["4"; 4], 4));
    assert_eq!(findings(&report), [2, 3, 4].map(|mark| (mark, "render-visibility-changed")));
    assert!(
        text.contains("(Hidden)")
            && text.matches("BT").count() >= 3
            && text.contains("<pdfaid:part>2<")
    );
}

#[test]
fn burning_keeps_comments_and_reports_what_it_leaves_out() {
    let mut marks = in_each_visibility().to_vec();
    marks.push(lettered(Kind::Note, BOX, "folded").with_(|mark| mark.collapsed = true));
    marks.push(lettered(Kind::Highlight, BOX, "remark"));
    let (text, report) = pdf_text(&marks, |options| options.burn = true);
    let omitted = "render-hidden-omitted";
    let kept = "render-comment-kept";
    assert_eq!(
        findings(&report),
        [(2, "render-visibility-changed"), (3, omitted), (4, omitted), (5, kept), (6, kept)]
    );
    assert_eq!(report.marks, 4);
    assert!(text.contains("(folded)") && text.contains("(remark)") && !text.contains("FreeText"));
}

#[test]
fn only_safe_links_are_live() {
    for (target, live) in
        [("mailto:a@example.org", true), ("javascript:x", false), ("file:///c/a.exe", false)]
    {
        let marks =
            [boxed(Kind::Rectangle, BOX)
                .with_(|mark| mark.link = Some(Link::Target(target.into())))];
        let (pdf, report) = pdf_text(&marks, |_| {});
        let (svg, svg_report) =
            to_svg(&page(100, 50, marks), PageImage::Absent, &options()).unwrap();
        assert!(pdf.contains(target) && svg.contains(target));
        assert_eq!(
            [pdf.contains("/URI"), svg.contains("<a "), report.warnings.is_empty()],
            [live; 3]
        );
        assert_eq!(report, svg_report);
    }
}

#[test]
fn svg_text_stays_text() {
    let nasty = "\"><script>&\u{1}";
    let mark = lettered(Kind::Text, BOX, nasty).with_(|mark| {
        mark.author = Some(nasty.into());
        mark.id = Some(nasty.into());
        mark.link = Some(Link::Target("https://example.org/\"><script>".into()));
    });
    let svg = to_svg(&page(100, 50, [mark]), PageImage::Absent, &options()).unwrap().0;
    assert!(!svg.contains("<script") && !svg.contains('\u{1}'));
    assert!(svg.contains("data-author=\"&quot;&gt;&lt;script&gt;&amp;\u{FFFD}\""));
    assert!(svg.contains(">&quot;&gt;&lt;script&gt;&amp;\u{FFFD}</text>"));
}

#[test]
fn long_text_is_cut_only_for_pdfa_and_kept_as_rich_text() {
    let marks = [lettered(Kind::Highlight, BOX, &"x".repeat(40_000))];
    assert!(pdf_text(&marks, |_| {}).0.contains(&marks[0].text));
    let (text, report) = pdf_text(&marks, |options| options.pdfa = true);
    assert!(!text.contains(&"x".repeat(16_383)) && text.contains("/RC "));
    assert_eq!(findings(&report), [(1, "render-pdfa-long-text")]);
}

#[test]
fn a_picture_on_every_page_is_stored_once() {
    let mut writer = PdfWriter::new(Vec::new(), &options()).unwrap();
    for shade in [1, 2, 1, 1] {
        let page = page(100, 50, [pictured(BOX, gray(PixelFormat::Gray8, 4, 4, |_, _| shade))]);
        writer.add_page(PdfPage::prepare(&page, PageImage::Absent, &options()).unwrap()).unwrap();
    }
    assert_eq!(
        String::from_utf8_lossy(&writer.finish().unwrap().0).matches("/Subtype/Image").count(),
        2
    );
}

#[test]
fn a_font_folder_supplies_named_fonts_and_missing_glyphs() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("mono.ttf"), dejavu::sans_mono::regular()).unwrap();
    std::fs::write(folder.path().join("cut.ttf"), &dejavu::sans_mono::bold()[..9000]).unwrap();
    let fonts = Fonts::built_in().with_folder(folder.path());
    // The compiled-in font lacks APL's signs.
    for (font, text, used) in
        [("dejavu SANS mono", "a", true), ("Arial", "a", false), ("Arial", "⍋", true)]
    {
        let marks = [styled(lettered(Kind::Text, BOX, text), |style| style.font = font.into())];
        let (file, report) = pdf_text(&marks, |options| options.fonts = fonts.clone());
        assert_eq!(
            (file.contains("+DejaVuSansMono"), findings(&report)),
            (used, vec![]),
            "{font} {text}"
        );
    }
}

/// Fails once, and then takes anything.
struct Hiccup(bool);

impl Write for Hiccup {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if std::mem::take(&mut self.0) {
            Err(io::ErrorKind::StorageFull.into())
        } else {
            Ok(bytes.len())
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[test]
fn a_file_that_missed_a_write_cannot_be_finished() {
    let prepare = |image| PdfPage::prepare(&page(400, 400, []), image, &options()).unwrap();
    let mut writer = PdfWriter::new(Hiccup(true), &options()).unwrap();
    writer.add_page(prepare(PageImage::Absent)).unwrap();
    let data = vec![0; 1 << 20];
    let error = writer.add_page(prepare(PageImage::from_mmr(data, false))).unwrap_err();
    assert_eq!(error.io_kind(), Some(io::ErrorKind::StorageFull));
    assert!(writer.finish().is_err());
}

#[test]
fn a_writer_refuses_no_pages_too_many_and_ones_not_made_for_it() {
    let blank = || PdfPage::prepare(&page(9, 9, []), PageImage::Absent, &options()).unwrap();
    let writer = |change: fn(&mut RenderOptions)| {
        PdfWriter::new(io::sink(), &options().with_(change)).unwrap()
    };
    assert!(writer(|_| {}).finish().is_err());
    assert!(writer(|options| options.pdfa = true).add_page(blank()).is_err());
    let mut limited = writer(|options| options.limits = options.limits.with(Limit::Pages, 1));
    limited.add_page(blank()).unwrap();
    assert_eq!(limited.add_page(blank()).unwrap_err().limit(), Some(Limit::Pages));
}

#[test]
fn public_types_cross_threads() {
    fn crosses<T: Send + Sync>() {}
    crosses::<(PdfWriter<Vec<u8>>, PdfPage<'_>, PageImage<'_>, RenderOptions, Report)>();
}

#[test]
fn burning_leaves_out_what_is_hidden_and_keeps_what_runs_off_the_page() {
    let hidden = lettered(Kind::Text, [0.0, 0.0, 90.0, 40.0], "unseen")
        .with_(|mark| mark.visibility = Visibility::Hidden);
    let page = page(
        100,
        100,
        [hidden, lettered(Kind::Text, [60.0, 50.0, 900.0, 90.0], "a line that runs on")],
    );
    let burning = options().with_(|options| options.burn = true);
    let (svg, report) = annokit_render::to_svg(&page, PageImage::Absent, &burning).unwrap();
    assert!(!svg.contains("unseen") && svg.contains("a line that runs on"));
    let mut expected = vec![(1, "render-hidden-omitted"), (2, "render-text-off-page")];
    let sorted = |report| findings(report).with_(|found| found.sort_by_key(|&(mark, _)| mark));
    assert_eq!((sorted(&report), report.marks), (expected.clone(), 1));
    expected.push((2, "render-comment-kept"));
    assert_eq!(sorted(&pdf(&page, PageImage::Absent, &burning).1), expected);
}
