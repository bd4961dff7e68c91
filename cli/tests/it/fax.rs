use annokit::PixelFormat;

use crate::support::fixtures::*;
use crate::support::{Folder, contains};

fn with_fax(pages: usize) -> Folder {
    let folder = Folder::new();
    folder.write("a.tif", tiff(&striped(1728, 49), &vec![(dpi(204.0, 98.0), &[][..]); pages]));
    folder.run("convert a.tif a.awg3").quiet();
    folder
}

#[test]
fn a_fax_keeps_its_pixels_and_its_shape() {
    let folder = with_fax(2);
    folder
        .run("info a.awg3")
        .quiet()
        .prints("awg3, 2 pages")
        .prints("1728 x 49 at 204 x 98 dpi, bilevel, MMR");
    folder.run("check a.awg3 --strict").quiet();
    folder.run("convert a.awg3 b.tif").quiet();
    folder.run("convert b.tif b.png --page 2").quiet();
    assert!(folder.png("b.png") == striped(1728, 49));
    folder.run("convert a.awg3 - --to pdf").quiet().prints("[0 0 609.88").prints(" 36]");
    folder.run("convert a.awg3 square.png --page 1 --dpi 98").quiet();
    assert_eq!((folder.png("square.png").width(), folder.png("square.png").height()), (830, 49));
    assert!(folder.run("convert a.awg3 - --to awg3").quiet().stdout == folder.read("a.awg3"));
}

#[test]
fn a_long_fax_is_read_in_turn_by_any_number_of_threads() {
    let folder = Folder::new();
    folder
        .write("a.tif", tiff(&white(864, 2), &vec![(dpi(204.0, 98.0), &[][..]); 300]))
        .run("convert a.tif a.awg3")
        .quiet();
    let pdf =
        |jobs: u32| folder.run(&format!("convert a.awg3 - --to pdf --jobs {jobs}")).quiet().stdout;
    assert!(pdf(1) == pdf(40));
    let document = annokit::Document::open(folder.path("a.awg3"), &Default::default()).unwrap();
    for number in [300, 1, 299] {
        assert!(document.pixels(number).unwrap().0 == white(864, 2));
    }
}

#[test]
fn a_single_mmr_strip_goes_into_pdf_as_it_is() {
    let folder = with_fax(1);
    let file = folder.read("a.tif");
    let tiff = annokit::tiff::Tiff::parse(&file).unwrap();
    let strip = tiff.page(0).unwrap().mmr().unwrap().unwrap().data;
    assert!(
        contains(&file, &strip)
            && contains(&folder.run("convert a.tif - --to pdf").quiet().stdout, &strip)
    );
}

#[test]
fn a_page_that_awg3_cannot_hold_is_padded_or_refused() {
    let folder = Folder::new();
    let convert = |pixels| {
        folder
            .write("a.tif", tiff(&pixels, &[(dpi(200.0, 200.0), &[])]))
            .run("convert a.tif a.awg3 --force")
    };
    convert(white(1700, 4)).ok().says("from 1700 pixels to 1728");
    convert(white(2433, 4)).exits(1).says("at most 2432");
    convert(filled(1728, 4, PixelFormat::Gray8, 128)).exits(1).says("black-and-white");
    folder.write("a.tif", annotated([note("x")]));
    folder.run("convert a.tif b.awg3").ok().says("[mark-dropped]");
    folder.run("convert a.tif c.awg3 --burn").ok().says("[fax-marks-thresholded]");
    assert!(folder.read("b.awg3") != folder.read("c.awg3"));
}

#[test]
fn a_cut_fax_gives_what_is_there() {
    let folder = with_fax(2);
    let whole = folder.read("a.awg3");
    folder.write("cut.awg3", &whole[..whole.len() - 300]);
    folder.run("convert cut.awg3 cut.png").ok().says("page 2").says("[page-unreadable]");
    assert!(folder.png("cut-1.png") == striped(1728, 49) && folder.png("cut-2.png").height() < 49);
    folder.run("check cut.awg3").exits(1);
}

/// Gives the pages from `first` on a compression that nothing reads.
pub(crate) fn spoil(mut file: Vec<u8>, first: usize) -> Vec<u8> {
    let group_4 = [[3, 1], [3, 0], [1, 0], [0, 0], [4, 0]].concat();
    let places: Vec<_> =
        (0..file.len()).filter(|&at| file[at..].starts_with(&group_4)).skip(first).collect();
    for at in places {
        file[at + 8..][..2].copy_from_slice(&34712u16.to_le_bytes());
    }
    file
}

#[test]
fn an_unreadable_page_costs_only_itself() {
    let folder = Folder::new();
    folder.write("one.tif", spoil(blank(2), 1)).write("all.tif", spoil(blank(2), 0));
    folder
        .run("convert one.tif - --to pdf")
        .ok()
        .says("page 2")
        .says("JPEG 2000")
        .says("[page-unreadable]")
        .prints("/Count 2");
    folder.run("convert one.tif one.png").ok();
    folder.run("convert all.tif all.pdf").exits(1).says("page 1").says("JPEG 2000");
    folder.run("info all.tif").quiet();
    assert_eq!(folder.names(""), ["all.tif", "one-1.png", "one.tif"]);
}

#[test]
fn damage_in_a_strip_that_would_be_copied_is_found_unless_it_is_unchecked() {
    let folder = with_fax(1);
    let mut file = folder.read("a.tif");
    let middle = file.len() / 2;
    file[middle..][..8].fill(0);
    folder
        .write("a.tif", file)
        .run("convert a.tif - --to pdf --strict --unchecked")
        .exits(1)
        .says("[fax-");
    folder.run("convert a.tif - --to pdf").ok().says("[fax-missing-rows]");
    folder.run("convert a.tif - --to pdf --unchecked").quiet();
    folder.run("convert a.tif - --to pdf --recode").ok().says("[fax-missing-rows]");
}

#[test]
fn colours_burned_into_a_black_and_white_palette_are_reported() {
    let palette = vec![annokit::Color::WHITE, annokit::Color::BLACK];
    let pixels = filled(1728, 300, PixelFormat::Indexed8, 0).with_palette(palette);
    let folder = Folder::new();
    folder
        .write("a.tif", tiff(&pixels, &[(dpi(200.0, 200.0), &[])]))
        .write("m.xml", p8_highlight(1));
    folder.run("convert a.tif a.awg3").quiet();
    folder.run("convert a.tif b.awg3 --burn --marks m.xml").ok().says("[fax-marks-thresholded]");
}

#[test]
fn a_resolution_that_a_tiff_is_given_is_reported() {
    use annokit::awg3::{DocumentBuilder, PageBuilder, PageResolution};
    let page = PageBuilder::from_bitmap(&white(1728, 2), PageResolution::Unknown).build().unwrap();
    let fax = DocumentBuilder::new().page(page).build().unwrap().write().unwrap();
    Folder::new()
        .write("a.awg3", fax)
        .run("convert a.awg3 a.tif")
        .ok()
        .says("[resolution-assumed]");
}
