use annokit_model::{
    Bitmap, Color, Kind, Link, Mark, Orientation, PixelFormat, Resolution, Visibility,
};
use annokit_render::{
    Limit, PageImage, PixelLayout, RenderOptions, Surface, draw_marks, to_bitmap,
};

use crate::support::showcase::letter_f;
use crate::support::*;

const SQUARE: [f64; 4] = [2.0, 2.0, 8.0, 8.0];

fn over(image: Bitmap, marks: &[Mark], options: &RenderOptions) -> Bitmap {
    to_bitmap(&page(image.width(), image.height(), marks), image.into(), options).unwrap().0.bitmap
}

#[test]
fn a_page_deepens_only_as_far_as_its_marks_need_and_keeps_its_other_pixels() {
    use PixelFormat::*;
    for (format, expected) in [
        (Bilevel, [Bilevel, Gray8, Rgb8]),
        (Indexed8, [Gray8, Gray8, Rgb8]),
        (Gray8, [Gray8, Gray8, Rgb8]),
        (Gray16, [Gray16, Gray16, Rgb16]),
        (GrayF32, [Gray16, Gray16, Rgb16]),
        (Rgb16, [Rgb16; 3]),
        (Rgba8, [Rgba8; 3]),
        (Cmyk8, [Cmyk8; 3]),
    ] {
        let source = gray(format, 13, 10, noise);
        for (color, expected) in
            [Color::BLACK, Color::rgb(90, 90, 90), RED].into_iter().zip(expected)
        {
            let result =
                over(source.clone(), &[filled(Kind::Rectangle, SQUARE, color)], &options());
            assert_eq!(result.format(), expected, "{format:?} with {color}");
            for (x, y, found) in pixels(&result) {
                let inside = (2..8).contains(&x) && (2..8).contains(&y);
                let paint = [color.red, color.green, color.blue, 255];
                assert_eq!(
                    found,
                    if inside { paint } else { source.rgba(x, y).unwrap() },
                    "{format:?}"
                );
            }
        }
    }
}

#[test]
fn highlights_multiply_and_a_see_through_mark_blends_as_a_whole() {
    let page = || gray(PixelFormat::Gray8, 10, 10, |_, _| 100);
    assert_eq!(
        over(page(), &[boxed(Kind::Highlight, SQUARE)], &options()).rgba(5, 5),
        Some([100, 100, 0, 255])
    );
    let half = stroked(filled(Kind::Rectangle, SQUARE, Color::BLACK), Color::rgb(0, 0, 200), 1.0)
        .with_(|mark| mark.transparency = 0.5);
    let result = over(page(), &[half], &options());
    assert_eq!(
        [result.rgba(5, 5), result.rgba(2, 5)],
        [Some([50, 50, 50, 255]), Some([50, 50, 150, 255])]
    );
}

#[test]
fn borders_lie_inside_and_hairlines_survive_on_a_bilevel_page() {
    let frame = drawn(&page(10, 10, [stroked(boxed(Kind::Rectangle, SQUARE), RED, 2.0)]));
    assert_eq!((inked(&frame), frame.rgba(4, 4)), (Some([2, 2, 8, 8]), Some([255; 4])));
    for y in [4.0, 4.25, 4.5, 4.75] {
        let line = drawn(&page(
            10,
            10,
            [stroked(along(Kind::Line, &[(0.0, y), (10.0, y)]), Color::BLACK, 0.0)],
        ));
        assert_eq!((line.format(), line.rgba(5, 4)), (PixelFormat::Bilevel, Some([0, 0, 0, 255])));
    }
}

#[test]
fn a_form_goes_under_earlier_marks() {
    let form = pictured([0.0, 0.0, 10.0, 10.0], gray(PixelFormat::Gray8, 1, 1, |_, _| 9))
        .with_(|mark| mark.kind = Kind::Form);
    let result = drawn(&page(10, 10, [filled(Kind::Rectangle, SQUARE, RED), form]));
    assert_eq!(
        [result.rgba(0, 0), result.rgba(5, 5)],
        [Some([9, 9, 9, 255]), Some([220, 0, 0, 255])]
    );
}

#[test]
fn pictures_turn_as_bitmaps_do() {
    let stored = gray(PixelFormat::Bilevel, 80, 96, letter_f);
    for orientation in Orientation::ALL {
        let shown = stored.clone().oriented(orientation);
        let width = shown.width();
        let height = shown.height();
        let mark = pictured([0.0, 0.0, width.into(), height.into()], stored.clone())
            .with_(|mark| mark.picture.as_mut().unwrap().orientation = orientation);
        assert!(drawn(&page(width, height, [mark])) == shown, "{orientation:?}");
    }
}

#[test]
fn text_and_rotation_are_measured_on_paper() {
    let inked_at = |vertical: f64| {
        let mark =
            lettered(Kind::Stamp, [20.0, 0.8 * vertical, 180.0, 1.2 * vertical], "Turned text")
                .with_(|mark| mark.rotation = 90.0);
        let resolution = Resolution::new(100.0, vertical).unwrap();
        let page =
            page(200, 2 * vertical as u32, [mark]).with_(|page| page.resolution = resolution);
        let options = options().with_(|options| options.dpi = Some(100.0));
        inked(&to_bitmap(&page, PageImage::Absent, &options).unwrap().0.bitmap).unwrap()
    };
    let [left, top, right, bottom] = inked_at(100.0);
    assert_eq!(inked_at(50.0), [left, top, right, bottom]);
    assert!(
        left >= 80 && right < 100 && top < 110 && bottom > 175,
        "anticlockwise, from the bottom left"
    );
}

#[test]
fn text_without_a_size_gets_room_and_text_with_too_little_is_reported() {
    let [_, _, right, bottom] =
        inked(&drawn(&page(200, 50, [lettered(Kind::Text, [5.0; 4], "Anywhere")]))).unwrap();
    assert!(right > 60 && bottom > 18);
    let cramped = page(50, 50, [lettered(Kind::Stamp, SQUARE, "far too much 日本")]);
    let (raster, report) =
        to_bitmap(&cramped, gray(PixelFormat::Gray8, 50, 50, |_, _| 255).into(), &options())
            .unwrap();
    assert_eq!(findings(&report), [(1, "render-text-tiny"), (1, "render-glyph-missing")]);
    assert!(
        report.warnings[1].message().contains("U+65E5") && inked(&raster.bitmap).unwrap()[2] <= 8
    );
}

#[test]
fn what_pixels_cannot_keep_is_reported() {
    let square = || filled(Kind::Rectangle, SQUARE, RED);
    let marks = [
        square().with_(|mark| mark.visibility = Visibility::Hidden),
        square().with_(|mark| {
            mark.text = "why".into();
            mark.restricted = true;
        }),
        square().with_(|mark| mark.link = Some(Link::Page(2))),
        square().with_(|mark| mark.rotation = f64::NAN),
        filled(Kind::Ellipse, [20.0, 20.0, 30.0, 30.0], RED),
        boxed(Kind::Image, SQUARE),
    ];
    let report = to_bitmap(&page(10, 10, marks), PageImage::Absent, &options()).unwrap().1;
    let expected = [
        "hidden-omitted",
        "comment-lost",
        "restricted",
        "link-lost",
        "bad-mark",
        "off-page",
        "picture-missing",
    ];
    let found = findings(&report).with_(|found| found.sort());
    assert_eq!(
        found.iter().map(|(_, code)| &code["render-".len()..]).collect::<Vec<_>>(),
        expected
    );
    assert_eq!(found.iter().map(|&(mark, _)| mark).collect::<Vec<_>>(), [1, 2, 2, 3, 4, 5, 6]);
    assert_eq!(report.marks, 3);
}

fn levels(bitmap: &Bitmap) -> Vec<u16> {
    bitmap.data().as_chunks().0.iter().map(|&sample| u16::from_be_bytes(sample)).collect()
}

fn gray16(levels: impl Iterator<Item = u16>) -> Bitmap {
    Bitmap::from_data(100, 50, PixelFormat::Gray16, levels.flat_map(u16::to_be_bytes).collect())
        .unwrap()
}

#[test]
fn dim_16_bit_grey_is_widened_one_to_one_in_spite_of_a_hot_pixel() {
    let dim = gray16((100..5099).chain([u16::MAX]));
    let shown = levels(&over(dim.clone(), &[], &options()));
    assert!(shown.is_sorted_by(|darker, lighter| darker < lighter));
    assert!(shown[0] == 0 && shown[2500].abs_diff(32_768) < 200 && shown[4990] > 65_000);
    assert!(over(dim.clone(), &[], &options().with_(|options| options.keep_levels = true)) == dim);
    let report = pdf(&page(100, 50, []), dim.into(), &options()).1;
    assert_eq!(findings(&report), [(0, "render-levels-stretched")]);
    let pale_scan = gray16(58_000..63_000);
    assert!(over(pale_scan.clone(), &[], &options()) == pale_scan);
}

#[test]
fn float_grey_of_any_range_is_shown() {
    let values = (0..4998).map(|n| n as f32 * 1e-9 - 2e-6).chain([f32::INFINITY, f32::NAN]);
    let float = Bitmap::from_data(
        100,
        50,
        PixelFormat::GrayF32,
        values.flat_map(f32::to_be_bytes).collect(),
    )
    .unwrap();
    let shown = levels(&over(float.clone(), &[], &options()));
    assert!(shown[..4998].is_sorted() && shown[2500].abs_diff(32_768) < 200);
    assert_eq!([shown[0], shown[4998], shown[4999]], [0, u16::MAX, 0]);
    assert!(
        over(float.clone(), &[], &options().with_(|options| options.keep_levels = true)) == float
    );
}

#[test]
fn resampling_averages_when_it_reduces_and_repeats_bilevel_rows_when_it_enlarges() {
    let stripes = gray(PixelFormat::Bilevel, 8, 4, |x, _| if x % 2 == 0 { 0 } else { 255 });
    let page =
        page(8, 4, []).with_(|page| page.resolution = Resolution::new(200.0, 100.0).unwrap());
    let at = |dpi| {
        to_bitmap(&page, (&stripes).into(), &options().with_(|options| options.dpi = Some(dpi)))
    };
    assert_eq!(at(200.0).unwrap().0.bitmap.data(), [0b1010_1010; 8]);
    assert_eq!(at(100.0).unwrap().0.bitmap.data(), [128; 16]);
    assert_eq!(at(100.0).unwrap().0.resolution, Resolution::ASSUMED);
    assert!(at(f64::NAN).is_err());
    let thirds = gray(PixelFormat::Rgb16, 3, 3, |x, _| [0, 90, 240][x as usize]);
    let halves = over(thirds, &[], &options().with_(|options| options.dpi = Some(67.0)));
    assert!(halves == gray(PixelFormat::Rgb16, 2, 2, |x, _| [30, 190][x as usize]));
}

#[test]
fn a_bilevel_sheet_too_large_for_rgb_gets_a_palette() {
    let options = options().with_(|options| options.limits = options.limits.with(Limit::Size, 200));
    let page = page(10, 10, [filled(Kind::Rectangle, SQUARE, RED)]);
    let source = gray(PixelFormat::Bilevel, 10, 10, noise);
    let (raster, report) = to_bitmap(&page, (&source).into(), &options).unwrap();
    assert_eq!(
        (raster.bitmap.format(), findings(&report)),
        (PixelFormat::Indexed8, vec![(0, "render-colors-reduced")])
    );
    assert!(pixels(&raster.bitmap).eq(pixels(&over(
        source,
        &page.marks,
        &crate::support::options()
    ))));
}

#[test]
fn a_mark_taller_than_a_band_has_no_seam() {
    let result = drawn(&page(
        1100,
        1000,
        [filled(Kind::Ellipse, [0.0, -4000.0, 1100.0, 5000.0], Color::BLACK)],
    ));
    assert!(result.rows().all(|row| row[2..135].iter().all(|&bits| bits == 255)));
}

#[test]
fn marks_go_onto_a_padded_bottom_up_dib_at_a_scale_and_offset() {
    let mut dib = [200; 3 * 16];
    let mut surface = Surface::new(&mut dib, 5, 3, PixelLayout::Bgr);
    surface.stride = 16;
    surface.bottom_up = true;
    surface.scale = (0.5, 0.25);
    surface.offset = (-1.0, -1.0);
    let page = page(20, 20, [filled(Kind::Rectangle, [4.0, 4.0, 8.0, 8.0], Color::rgb(1, 2, 3))]);
    assert_eq!(draw_marks(&page, surface, &options()).unwrap().marks, 1);
    assert_eq!(dib, [200; 48].with_(|dib| dib[32 + 3..][..6].copy_from_slice(&[3, 2, 1, 3, 2, 1])));
    assert!(draw_marks(&page, Surface::new(&mut dib, 5, 4, PixelLayout::Bgr), &options()).is_err());
}

#[test]
fn a_clear_surface_takes_the_marks_alpha() {
    let half = filled(Kind::Rectangle, [0.0, 0.0, 1.0, 1.0], Color::rgb(200, 0, 100))
        .with_(|mark| mark.transparency = 0.4);
    for (layout, expected) in [
        (PixelLayout::Rgba, [200, 0, 100, 153]),
        (PixelLayout::Bgra, [100, 0, 200, 153]),
        (PixelLayout::BgraPremultiplied, [60, 0, 120, 153]),
        (PixelLayout::Bgrx, [60, 0, 120, 0]),
    ] {
        let mut pixel = [0; 4];
        draw_marks(&page(1, 1, [half.clone()]), Surface::new(&mut pixel, 1, 1, layout), &options())
            .unwrap();
        assert_eq!(pixel, expected, "{layout:?}");
    }
}
