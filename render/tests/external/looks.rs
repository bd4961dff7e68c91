//! Other renderers must draw what ours does.

use std::fs;

use annokit_model::{Bitmap, Kind, Orientation, Page, PixelFormat, Visibility};
use annokit_render::{PageImage, RenderOptions, to_bitmap, to_svg};

use crate::Desk;
use crate::support::showcase::{CELL, COLUMNS, letter_f, showcase};
use crate::support::*;

/// Pixels are averaged in squares this wide before they are compared, since renderers smooth edges differently.
const BLOCK: u32 = 10;
/// How far a rendering may be from ours, as a share of what the mark changes. A missing mark scores 1.
const TOLERANCE: f64 = 0.25;

/// The sum over a cell's squares and channels of the difference in their means.
fn difference(one: &Bitmap, other: &Bitmap, cell: usize) -> f64 {
    let left = (cell % COLUMNS) as u32 * CELL.0;
    let top = (cell / COLUMNS) as u32 * CELL.1;
    let mut sums = vec![[0i32; 3]; (CELL.0 * CELL.1 / BLOCK / BLOCK) as usize];
    for (x, y) in (0..CELL.1).flat_map(|y| (0..CELL.0).map(move |x| (x, y))) {
        let [one, other] = [one, other].map(|bitmap| bitmap.rgba(left + x, top + y).unwrap());
        let sum = &mut sums[(y / BLOCK * (CELL.0 / BLOCK) + x / BLOCK) as usize];
        (0..3).for_each(|channel| {
            sum[channel] += i32::from(one[channel]) - i32::from(other[channel])
        });
    }
    sums.as_flattened().iter().map(|sum| f64::from(sum.abs())).sum()
}

/// Compares each mark in the renderings that `render` makes at 200 dpi.
fn compare(
    (page, image): (Page, Bitmap),
    options: &RenderOptions,
    render: impl Fn(&Page, &Bitmap) -> (Desk, Vec<(&'static str, Bitmap)>),
) {
    let square = options.clone().with_(|options| options.dpi = Some(200.0));
    let ours = |page| to_bitmap(page, (&image).into(), &square).unwrap().0.bitmap;
    let bare_page = page.clone().with_(|page| page.marks.clear());
    let marked = ours(&page);
    let bare = ours(&bare_page);
    let (desk, renderings) = render(&page, &image);
    fs::write(desk.path("ours.png"), marked.to_png(None).unwrap()).unwrap();
    let mut failures = Vec::new();
    for (name, theirs) in &renderings {
        assert!(
            theirs.width().abs_diff(marked.width()) <= 1
                && theirs.height().abs_diff(marked.height()) <= 1
        );
        let mut worst = 0.0f64;
        for (cell, mark) in page.marks.iter().enumerate() {
            let score = difference(&marked, theirs, cell) / difference(&marked, &bare, cell);
            worst = worst.max(score);
            if score.is_nan() || score > TOLERANCE {
                failures.push(format!(
                    "{name}: mark {} ({}) scores {score:.2}",
                    cell + 1,
                    mark.kind
                ));
            }
        }
        println!("{name}: worst score {worst:.3} in {:?}", desk.path(""));
    }
    assert!(failures.is_empty(), "{failures:#?}");
}

fn compare_pdf(vertical_dpi: u32, options: &RenderOptions) {
    compare(showcase(vertical_dpi), options, |page, image| {
        let (file, report) = pdf(page, image.into(), options);
        assert_eq!(report.marks, page.marks.len());
        let desk = Desk::with_pdf(&file);
        let renderings = [desk.renderings(200), desk.renderings_in_browsers(200)].concat();
        (desk, renderings)
    });
}

#[test]
#[ignore = "needs qpdf, poppler-utils, mupdf-tools, PDFium and pdf.js"]
fn live_annotations_look_like_our_pixels() {
    compare_pdf(200, &options());
}

#[test]
#[ignore = "needs qpdf, poppler-utils, mupdf-tools, PDFium and pdf.js"]
fn so_do_burned_marks_in_pdfa_on_a_fax_page() {
    compare_pdf(
        100,
        &options().with_(|options| {
            options.burn = true;
            options.pdfa = true;
        }),
    );
}

#[test]
#[ignore = "needs rsvg-convert and xmllint"]
fn svg_looks_like_our_pixels() {
    for vertical_dpi in [200, 100] {
        compare(showcase(vertical_dpi), &options(), |page, image| {
            let desk = Desk::new();
            fs::write(desk.path("a.svg"), to_svg(page, image.into(), &options()).unwrap().0)
                .unwrap();
            desk.run("xmllint --noout a.svg");
            desk.run("rsvg-convert -d 200 -p 200 -o rsvg.png a.svg");
            let rendering = desk.png("rsvg.png");
            (desk, vec![("rsvg", rendering)])
        });
    }
}

/// Checks the middle of each 20-pixel square.
fn assert_shows(desk: &Desk, expected: &Bitmap, what: &str) {
    for (name, theirs) in desk.renderings(100) {
        for (x, y, ours) in pixels(expected).filter(|(x, y, _)| x % 20 == 10 && y % 20 == 10) {
            let theirs = theirs.rgba(x, y).unwrap();
            assert!(
                ours.iter().zip(theirs).all(|(a, b)| a.abs_diff(b) < 48),
                "{what} in {name}: {theirs:?}, not {ours:?}"
            );
        }
    }
}

#[test]
#[ignore = "needs qpdf, poppler-utils and mupdf-tools"]
fn coded_pages_show_in_every_orientation_and_polarity() {
    use annokit_ccitt::{EncodeOptions, Format, Scheme, encode};
    let stored = gray(PixelFormat::Bilevel, 100, 120, letter_f);
    let data = encode(&stored, Format::new(Scheme::Mmr, 100), &EncodeOptions::default()).unwrap();
    for (orientation, inverted) in Orientation::ALL.into_iter().zip([false, true].repeat(4)) {
        let level = |x, y| if inverted { !letter_f(x, y) } else { letter_f(x, y) };
        let shown = gray(PixelFormat::Gray8, 100, 120, level).oriented(orientation);
        let image = PageImage::from_mmr(&data, inverted).with_orientation(orientation);
        let desk =
            Desk::with_pdf(&pdf(&page(shown.width(), shown.height(), []), image, &options()).0);
        assert_shows(&desk, &shown, &format!("{orientation:?}"));
    }
}

#[test]
#[ignore = "needs ImageMagick, qpdf, poppler-utils and mupdf-tools"]
fn jpeg_passes_through() {
    let colors = (0..100 * 120).flat_map(|n| [letter_f(n % 100, n / 100), 128, 30]);
    let source = Bitmap::from_data(100, 120, PixelFormat::Rgb8, colors.collect()).unwrap();
    let sources = [(source, 3), (gray(PixelFormat::Gray8, 100, 120, letter_f), 1)];
    for (source, components) in sources {
        let maker = Desk::new();
        fs::write(maker.path("a.png"), source.to_png(None).unwrap()).unwrap();
        maker.run("convert a.png a.jpg");
        let jpeg = fs::read(maker.path("a.jpg")).unwrap();
        let orientation = Orientation::Rotate90;
        let image = PageImage::from_jpeg(&jpeg, components, true).with_orientation(orientation);
        let desk = Desk::with_pdf(&pdf(&page(120, 100, []), image, &options()).0);
        assert_shows(&desk, &source.oriented(orientation), "JPEG");
        desk.run("pdfimages -j a.pdf out");
        assert_eq!(fs::read(desk.path("out-000.jpg")).unwrap(), jpeg);
    }
}

#[test]
#[ignore = "needs qpdf, poppler-utils and mupdf-tools"]
fn cmyk_shows_in_pdfa_without_the_device_space() {
    let inks = (0..100 * 120).flat_map(|n| [!letter_f(n % 100, n / 100), 200, 0, 40]);
    let source = Bitmap::from_data(100, 120, PixelFormat::Cmyk8, inks.collect()).unwrap();
    let (file, report) =
        pdf(&page(100, 120, []), (&source).into(), &options().with_(|options| options.pdfa = true));
    assert_eq!(findings(&report), [(0, "render-pdfa-cmyk")]);
    assert!(!String::from_utf8_lossy(&file).contains("DeviceCMYK"));
    assert_shows(&Desk::with_pdf(&file), &source, "CMYK");
}

#[test]
#[ignore = "needs qpdf, poppler-utils and mupdf-tools"]
fn viewers_hide_what_is_not_for_the_screen() {
    use Visibility::*;
    let square = |(visibility, left)| {
        filled(Kind::Rectangle, [left, 0.0, left + 20.0, 20.0], RED)
            .with_(|mark| mark.visibility = visibility)
    };
    let page = page(
        80,
        20,
        [(Always, 0.0), (ViewOnly, 20.0), (PrintOnly, 40.0), (Hidden, 60.0)].map(square),
    );
    assert_eq!(inked(&drawn(&page)), Some([0, 0, 40, 20]));
    assert_shows(
        &Desk::with_pdf(&pdf(&page, PageImage::Absent, &options()).0),
        &drawn(&page),
        "flags",
    );
}

#[test]
#[ignore = "needs qpdf, poppler-utils, mupdf-tools and xmllint"]
fn extreme_marks_give_files_that_viewers_draw() {
    let page = page(300, 200, extremes());
    for pdfa in [false, true] {
        Desk::with_pdf(
            &pdf(&page, PageImage::Absent, &options().with_(|options| options.pdfa = pdfa)).0,
        )
        .renderings(50);
    }
    let desk = Desk::new();
    fs::write(desk.path("a.svg"), to_svg(&page, PageImage::Absent, &options()).unwrap().0).unwrap();
    desk.run("xmllint --noout a.svg");
}
