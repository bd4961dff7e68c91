use annokit_model::{Bitmap, Color, Kind, Mark, Orientation, Page, PixelFormat, Point, Visibility};
use annokit_render::{
    ErrorKind, PageImage, PdfPage, PixelLayout, RenderOptions, Surface, draw_marks, needs_pixels,
    redact, to_bitmap, to_svg,
};
use proptest::prelude::*;

use crate::hostile::seeded;
use crate::support::*;

/// Everything that can be made of a page.
fn outputs(page: &Page, image: &Bitmap, options: &RenderOptions) -> Vec<Vec<u8>> {
    let raster = |dpi| {
        let options = options.clone().with_(|options| options.dpi = dpi);
        to_bitmap(page, image.into(), &options).unwrap().0.bitmap.into_data()
    };
    let burning = options.clone().with_(|options| options.burn = true);
    vec![
        pdf(page, image.into(), options).0,
        pdf(page, image.into(), &burning).0,
        to_svg(page, image.into(), options).unwrap().0.into_bytes(),
        raster(None),
        raster(Some(37.0)),
        raster(Some(130.0)),
    ]
}

#[test]
fn no_output_depends_on_a_pixel_under_a_redaction() {
    let touched = |x, y| (9..31).contains(&x) && (4..16).contains(&y);
    for (format, visibility) in
        FORMATS.into_iter().zip([Visibility::Always, Visibility::Hidden].repeat(5))
    {
        let cover = boxed(Kind::Redaction, [9.99, 4.99, 30.01, 15.01]).with_(|mark| {
            (mark.visibility, mark.transparency, mark.highlighting) = (visibility, 0.9, true);
        });
        let page = page(41, 20, [cover]);
        // Dim, so that 16-bit and float grey are stretched, and by a range that the secret would change.
        let [one, other] = [0, 250].map(|secret| {
            let image =
                gray(
                    format,
                    41,
                    20,
                    |x, y| if touched(x, y) { secret } else { 10 + noise(x, y) / 8 },
                );
            outputs(&page, &image, &options())
        });
        assert!(one == other, "{format:?}");
    }
}

#[test]
fn no_output_depends_on_what_a_lower_mark_has_under_a_redaction() {
    let image = gray(PixelFormat::Gray8, 120, 90, noise);
    let [one, other] = [1u8, 2].map(|secret| {
        let photo =
            gray(PixelFormat::Rgb8, 40, 20, |x, y| if x > 20 { secret * 99 } else { noise(x, y) });
        let words = format!("PIN      {secret}");
        let marks = [
            lettered(Kind::Text, [10.0, 0.0, 110.0, 25.0], &words),
            lettered(Kind::Text, [10.0, 0.0, 110.0, 25.0], &words)
                .with_(|mark| mark.visibility = Visibility::Hidden),
            pictured([30.0, 30.0, 70.0, 50.0], photo),
            along(Kind::Ink, &[(10.0, 70.0), (60.0, 70.0), (70.0, 70.0 + f64::from(secret))]),
            lettered(Kind::Note, [60.0, 50.0, 61.0, 51.0], &words)
                .with_(|mark| mark.collapsed = true),
            boxed(Kind::Redaction, [50.0, 0.0, 120.0, 90.0]),
        ];
        outputs(&page(120, 90, marks), &image, &options())
    });
    assert!(one == other);
}

#[test]
fn flattening_keeps_the_stacking_order_and_says_what_it_did() {
    let marks = [
        filled(Kind::Rectangle, [0.0, 0.0, 30.0, 30.0], GREEN),
        lettered(Kind::Text, [10.0, 0.0, 100.0, 30.0], "partly covered"),
        lettered(Kind::Text, [60.0, 0.0, 99.0, 30.0], "unseen")
            .with_(|mark| mark.visibility = Visibility::PrintOnly),
        lettered(Kind::Text, [60.0, 30.0, 100.0, 60.0], "beside"),
        boxed(Kind::Redaction, [60.0, 0.0, 100.0, 30.0]),
        lettered(Kind::Text, [60.0, 0.0, 100.0, 30.0], "above"),
    ];
    let (svg, report) = to_svg(&page(100, 60, marks), PageImage::Absent, &options()).unwrap();
    let expected =
        [(1, "render-flattened-below"), (2, "render-flattened"), (3, "render-redacted-omitted")];
    assert_eq!((findings(&report), report.marks), (expected.into(), 5));
    assert!(svg.contains("beside") && svg.contains("above"));
    assert!(
        !svg.contains("partly") && !svg.contains("unseen") && !svg.contains(&GREEN.to_string())
    );
}

#[test]
fn a_comment_under_a_redaction_is_kept_with_a_warning() {
    let marks = [
        lettered(Kind::Highlight, [0.0, 0.0, 9.0, 9.0], "a quotation"),
        boxed(Kind::Redaction, [0.0, 0.0, 5.0, 5.0]),
    ];
    let (svg, report) = to_svg(&page(9, 9, marks), PageImage::Absent, &options()).unwrap();
    assert!(svg.contains("a quotation"));
    assert_eq!(findings(&report), [(1, "render-comment-under-redaction")]);
}

#[test]
fn a_bitmap_keeps_its_format_and_loses_exactly_what_is_touched() {
    for format in FORMATS {
        let mut bitmap = gray(format, 45, 20, |_, _| 255);
        let page = page(45, 20, [boxed(Kind::Redaction, [3.0, 2.0, 41.0, 9.5])]);
        assert_eq!(redact(&page, &mut bitmap, &options()), Ok(1));
        let expected = |x, y| if (3..41).contains(&x) && (2..10).contains(&y) { 0 } else { 255 };
        assert!(bitmap == gray(format, 45, 20, expected), "{format:?}");
        let again =
            to_bitmap(&page, gray(format, 45, 20, |_, _| 255).into(), &options()).unwrap().0.bitmap;
        assert!(again == bitmap || format == PixelFormat::GrayF32, "{format:?}");
    }
}

#[test]
fn opaque_shapes_redact_only_when_asked() {
    let solid = filled(Kind::Rectangle, [0.0, 0.0, 5.0, 5.0], Color::WHITE);
    let see_through = solid.clone().with_(|mark| mark.transparency = 0.1);
    let asked = options().with_(|options| options.redact = true);
    assert!(!needs_pixels(&page(9, 9, [solid.clone()]), &options()));
    assert!(!needs_pixels(&page(9, 9, [see_through]), &asked));
    assert!(needs_pixels(&page(9, 9, [solid]), &asked));
}

#[test]
fn coded_data_and_images_of_another_size_are_refused() {
    let page = page(8, 9, [boxed(Kind::Redaction, [0.0, 0.0, 5.0, 5.0])]);
    let data = &[0u8][..];
    for image in [
        PageImage::from_mmr(data, false),
        PageImage::from_jpeg(data, 1, false),
        gray(PixelFormat::Gray8, 9, 8, noise).into(),
    ] {
        let error = PdfPage::prepare(&page, image, &options()).unwrap_err();
        assert_eq!((error.kind(), error.location().page), (ErrorKind::InvalidArgument, Some(1)));
    }
}

#[test]
fn a_redaction_lands_on_the_page_as_it_is_shown() {
    let stored = gray(PixelFormat::Bilevel, 20, 10, |_, _| 255);
    let image = PageImage::from(stored).with_orientation(Orientation::Rotate90);
    let page = page(10, 20, [boxed(Kind::Redaction, [1.0, 12.0, 4.0, 19.0])]);
    assert_eq!(inked(&to_bitmap(&page, image, &options()).unwrap().0.bitmap), Some([1, 12, 4, 19]));
}

#[test]
fn a_bad_redaction_fails_the_page_everywhere() {
    let options = options().with_(|options| options.redact = true);
    for bad in [
        boxed(Kind::Redaction, [0.0; 4]).with_(|mark| mark.bounds.right = f64::NAN),
        along(Kind::Redaction, &[(0.0, 0.0), (9.0, 9.0)]),
        filled(Kind::Ellipse, [0.0, 0.0, 9.0, 9.0], RED).with_(|mark| mark.transparency = f64::NAN),
    ] {
        let page = page(9, 9, [bad]);
        let errors = [
            PdfPage::prepare(&page, PageImage::Absent, &options).err(),
            to_svg(&page, PageImage::Absent, &options).err(),
            to_bitmap(&page, PageImage::Absent, &options).err(),
            redact(&page, &mut gray(PixelFormat::Gray8, 9, 9, noise), &options).err(),
            draw_marks(&page, Surface::new(&mut [0; 3], 1, 1, PixelLayout::Rgb), &options).err(),
        ];
        for error in errors {
            assert_eq!(error.unwrap().location().to_string(), "page 1, mark 1");
        }
    }
}

fn shapes() -> impl Strategy<Value = Mark> {
    let points =
        prop::collection::vec((-10.0..50.0, -10.0..50.0).prop_map(|(x, y)| Point::new(x, y)), 3..8);
    let kind = prop::sample::select(&[Kind::Polygon, Kind::Ellipse, Kind::Rectangle][..]);
    (kind, points, 0.0..360.0, prop::option::of(0.0..9.0)).prop_map(
        |(kind, points, rotation, width)| {
            let mark = Mark::along(kind, vec![points])
                .with_(|mark| (mark.fill, mark.rotation) = (Some(Color::BLACK), rotation));
            width.into_iter().fold(mark, |mark, width| stroked(mark, Color::BLACK, width))
        },
    )
}

proptest! {
    #![proptest_config(seeded(48))]

    /// The rasteriser at four times the resolution is the judge of what a shape touches.
    #[test]
    fn what_is_erased_is_what_the_shape_touches(shape in shapes()) {
        let page = page(40, 40, [shape]);
        let white = gray(PixelFormat::Gray8, 40, 40, |_, _| 255);
        let fine = to_bitmap(&page, (&white).into(), &options().with_(|options| options.dpi = Some(400.0))).unwrap().0.bitmap;
        let mut erased = white;
        redact(&page, &mut erased, &options().with_(|options| options.redact = true)).unwrap();
        for (x, y, _) in pixels(&fine).filter(|pixel| pixel.2[0] < 160) {
            prop_assert_eq!(erased.rgba(x / 4, y / 4), Some([0, 0, 0, 255]), "at {}, {}", x, y);
        }
        let touched: std::collections::HashSet<_> =
            pixels(&fine).filter(|pixel| pixel.2[0] < 255).map(|(x, y, _)| (x / 4, y / 4)).collect();
        let count = pixels(&erased).filter(|pixel| pixel.2[0] == 0).count();
        prop_assert!(count <= touched.len() + 60, "{} erased for {}", count, touched.len());
    }
}

#[test]
fn a_closed_note_and_a_link_under_a_redaction_do_not_pass_unremarked() {
    let note =
        lettered(Kind::Note, [0.0, 0.0, 300.0, 90.0], "secret").with_(|note| note.collapsed = true);
    let link = annokit_model::Link::Target("mailto:clerk@example.org".into());
    let linked =
        boxed(Kind::Highlight, [250.0, 0.0, 300.0, 90.0]).with_(|mark| mark.link = Some(link));
    let page = page(300, 90, [note, linked, boxed(Kind::Redaction, [200.0, 0.0, 300.0, 90.0])]);
    let (svg, report) = to_svg(&page, PageImage::Absent, &options()).unwrap();
    assert!(!svg.contains("secret"));
    assert!(findings(&report).contains(&(2, "render-comment-under-redaction")));
}
