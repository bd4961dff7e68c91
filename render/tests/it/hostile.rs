//! Marks that are wrong, or that ask for much.

use annokit_model::{
    Dash, Kind, LineEnd, Mark, Picture, PixelFormat, Rect, Resolution, Stroke, TextStyle,
};
use annokit_render::{
    Limit, PageImage, PdfPage, PixelLayout, Surface, draw_marks, to_bitmap, to_svg,
};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::support::*;

pub(crate) fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

#[test]
fn extreme_marks_are_all_delivered_in_a_small_file() {
    let page = page(300, 200, extremes());
    let (file, report) = pdf(&page, PageImage::Absent, &options());
    assert_eq!(report.marks, page.marks.len());
    assert!(file.len() < 200_000);
    let expected = [
        (3, "render-dashes-dropped"),
        (7, "render-text-off-page"),
        (8, "render-text-tiny"),
        (9, "render-text-tiny"),
        (10, "render-off-page"),
        (11, "render-glyph-missing"),
    ];
    assert_eq!(findings(&report), expected);
}

#[test]
fn a_far_off_line_keeps_its_place() {
    let line = stroked(along(Kind::Line, &[(-1e10, 5.0), (1e10, 5.0)]), RED, 2.0);
    assert_eq!(inked(&drawn(&page(10, 10, [line]))), Some([0, 4, 10, 6]));
}

#[test]
fn too_much_painting_is_refused() {
    let options =
        options().with_(|options| options.limits = options.limits.with(Limit::Pixels, 10_000));
    for (kind, count) in [(Kind::Highlight, 5), (Kind::Redaction, 50)] {
        let page = page(100, 100, vec![boxed(kind, [0.0, 0.0, 100.0, 100.0]); count]);
        assert_eq!(
            to_bitmap(&page, PageImage::Absent, &options).unwrap_err().limit(),
            Some(Limit::Pixels)
        );
        let mut pixels = [200; 100 * 100 * 3];
        let surface = Surface::new(&mut pixels, 100, 100, PixelLayout::Rgb);
        assert_eq!(draw_marks(&page, surface, &options).unwrap_err().limit(), Some(Limit::Pixels));
        assert!(pixels.iter().all(|&byte| byte == 200), "{kind}");
    }
}

fn number() -> impl Strategy<Value = f64> {
    let odd = prop::sample::select(&[0.0, 1e-300, 1e-7, 1.0, 1e5, 1e10, -1e10][..]);
    prop_oneof![30 => -20.0..60.0, 15 => odd, 1 => Just(f64::NAN)]
}

fn marks() -> impl Strategy<Value = Mark> {
    use Kind::*;
    const KINDS: &[Kind] = &[
        Line, Ink, Polyline, Polygon, Rectangle, Ellipse, Highlight, Redaction, Text, Stamp, Note,
        Image, Form, Point, OcrRegion,
    ];
    let paths = prop::collection::vec(prop::collection::vec([number(), number()], 0..6), 0..3);
    let letters = &[
        'a', 'f', 'i', ' ', '\n', '\t', '\0', 'א', 'ل', 'ا', '\u{301}', '\u{202E}', '\u{200D}',
        '日', '😀',
    ][..];
    let text = prop::collection::vec(prop::sample::select(letters), 0..12);
    let numbers = prop::array::uniform8(number());
    (prop::sample::select(KINDS), numbers, paths, text, any::<[bool; 6]>()).prop_map(
        |(kind, numbers, paths, text, on)| {
            let [left, top, right, bottom, rotation, width, arrow, size] = numbers;
            Mark::new(kind, Rect::default()).with_(|mark| {
                mark.bounds = Rect::new(left, top, right, bottom);
                mark.rotation = rotation;
                let point = |[x, y]: [f64; 2]| annokit_model::Point::new(x, y);
                mark.paths =
                    paths.into_iter().map(|path| path.into_iter().map(point).collect()).collect();
                mark.text = text.into_iter().collect();
                mark.stroke = on[0].then(|| {
                    Stroke::new(RED, width.abs()).with_(|stroke| {
                        stroke.end = LineEnd::Arrow(arrow.abs());
                        stroke.dash = if on[1] { Dash::Dotted } else { Dash::Solid };
                    })
                });
                mark.style = Some(TextStyle::default().with_(|style| {
                    style.size = size.abs();
                    style.underline = on[2];
                    style.italic = on[3];
                }));
                mark.fill = on[3].then_some(BLUE);
                mark.collapsed = on[4];
                mark.highlighting = on[5];
                mark.picture =
                    on[2].then(|| Picture::embedded(gray(PixelFormat::GrayF32, 3, 2, noise)));
            })
        },
    )
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn any_marks_give_finite_output_and_are_accounted_for(
        marks in prop::collection::vec(marks(), 1..5),
        dpi in prop::array::uniform2(prop::sample::select(&[1.0, 98.0, 204.0, 204.0, 1e6][..])),
        scale in prop::sample::select(&[1e-4, 0.7, 1e3][..]),
        [redact, burn, pdfa] in any::<[bool; 3]>(),
    ) {
        let options = options().with_(|options| {
            options.redact = redact;
            options.burn = burn;
            options.pdfa = pdfa;
        });
        let page = page(40, 30, marks).with_(|page| page.resolution = Resolution::new(dpi[0], dpi[1]).unwrap());
        if let Err(error) = PdfPage::prepare(&page, PageImage::Absent, &options) {
            prop_assert!(error.message().starts_with("cannot tell what to redact"), "{}", error);
            return Ok(());
        }
        let (file, pdf_report) = pdf(&page, PageImage::Absent, &options);
        let (svg, svg_report) = to_svg(&page, PageImage::Absent, &options).unwrap();
        for text in [String::from_utf8_lossy(&file).as_ref(), &svg.split("base64,").map(|part| part.split_once('"').unwrap().1).collect::<String>()] {
            prop_assert!(!["NaN", " inf", "-inf", "\"inf", "[inf"].iter().any(|word| text.contains(word)), "{}", text);
        }
        let mut pixels = [0; 9 * 9 * 4];
        let surface = Surface::new(&mut pixels, 9, 9, PixelLayout::Rgba).with_(|surface| surface.scale = (scale, 1.0));
        let surface_report = draw_marks(&page, surface, &options).unwrap();
        for report in [pdf_report, svg_report, surface_report, to_bitmap(&page, PageImage::Absent, &options).unwrap().1] {
            prop_assert!(report.marks <= page.marks.len() && report.marks + report.warnings.len() >= page.marks.len());
        }
    }
}
