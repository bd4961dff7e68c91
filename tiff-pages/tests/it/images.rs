//! Which images are pages.

use annokit_tiff::{ErrorKind, ImageKind, Severity, Tiff};

use crate::files::*;

const PAGE_NUMBER: u16 = 297;
const REDUCED: u32 = 1;
const ONE_OF_MANY: u32 = 2;
const MASK: u32 = 4;
const MIXED_RASTER: u32 = 16;

fn image(width: u32, height: u32, dpi: u32, flags: u32) -> Image {
    Image::new(width, height, &[1], WHITE_IS_ZERO)
        .rational(X_RESOLUTION, dpi, 1)
        .long(SUBFILE_TYPE, &[flags])
}

fn full() -> Image {
    image(1700, 2200, 200, 0).short(PAGE_NUMBER, &[0, 2])
}

/// The count of pages, and for each other image its kind and whether leaving it out is a warning.
fn sorted(bytes: &[u8]) -> (usize, Vec<(ImageKind, bool)>) {
    let tiff = Tiff::parse(bytes).unwrap();
    let others = tiff.other_images().iter();
    let others =
        others.map(|other| (other.kind, other.diagnostic().severity() == Severity::Warning));
    (tiff.page_count(), others.collect())
}

#[test]
fn a_flagged_image_is_a_page_unless_it_is_a_copy_of_one() {
    let thumbnail = || image(160, 120, 72, REDUCED);
    for (name, page) in [
        ("another shape", image(1200, 550, 200, REDUCED)),
        ("smaller paper", image(850, 1100, 200, REDUCED | ONE_OF_MANY)),
        ("its own number", thumbnail().short(PAGE_NUMBER, &[1, 2])),
        ("Wang marks", thumbnail().bytes(WANG, b"marks")),
        ("V++ marks", thumbnail().bytes(VPP, b"marks")),
    ] {
        assert_eq!(sorted(&file(&[full(), page])), (2, vec![]), "{name}");
    }
    for (other, kind, is_loss) in [
        (thumbnail().short(PAGE_NUMBER, &[0, 2]), ImageKind::Thumbnail, false),
        (image(850, 1100, 100, REDUCED | ONE_OF_MANY), ImageKind::ReducedCopy, false),
        (image(850, 1100, 200, REDUCED), ImageKind::ReducedCopy, true),
        (image(1700, 2200, 200, MASK).short(PHOTOMETRIC, &[4]), ImageKind::Mask, true),
    ] {
        assert_eq!(sorted(&file(&[full(), other])), (1, vec![(kind, is_loss)]));
    }
}

#[test]
fn images_below_a_page_are_listed() {
    for (child, kind, is_loss) in [
        (image(850, 1100, 100, MIXED_RASTER), ImageKind::Layer, true),
        (image(1700, 2200, 200, 0), ImageKind::SubImage, true),
        (image(85, 110, 10, REDUCED), ImageKind::Thumbnail, false),
        (image(85, 110, 10, REDUCED).bytes(WANG, b"marks"), ImageKind::Thumbnail, true),
    ] {
        // The child is written first, and the header then made to skip it.
        let alone = child.clone().file();
        let offset = u32::from_le_bytes(alone[4..8].try_into().unwrap());
        let mut bytes = file(&[child, full().long(SUB_IFDS, &[offset, offset])]);
        bytes.copy_within(alone.len() - 4..alone.len(), 4);
        assert_eq!(sorted(&bytes), (1, vec![(kind, is_loss)]));
    }
}

#[test]
fn page_numbers_that_contradict_the_order_are_a_warning() {
    let warned_page = |numbers: &[u16]| {
        let pages: Vec<_> = numbers.iter().map(|&n| full().short(PAGE_NUMBER, &[n, 0])).collect();
        Tiff::parse(&file(&pages)).unwrap().page_order_warning()?.location().page
    };
    assert_eq!(warned_page(&[2, 1, 0]), Some(2));
    assert_eq!(warned_page(&[1, 3, 2]), Some(3));
    for harmless in [&[0, 1, 2][..], &[0, 0, 0], &[0, 1, 0, 1], &[4, 7]] {
        assert_eq!(warned_page(harmless), None);
    }
}

#[test]
fn document_imaging_is_refused_by_name() {
    let bytes = [b"EP", &full().file()[2..]].concat();
    let error = Tiff::parse(&bytes).unwrap_err();
    assert!(annokit_tiff::detect(&bytes) && error.kind() == ErrorKind::Unsupported);
    assert!(error.message().contains("Microsoft Document Imaging"));
}
