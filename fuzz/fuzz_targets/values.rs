//! An arbitrary value of each format is written and parses back equal, and an encoded bitmap decodes equal.

#![no_main]

use annokit::tiff::{NewPage, Tiff, WriteOptions, Writer};
use annokit::{Bitmap, Limits, PixelFormat};
use annokit_ccitt::{BitOrder, DecodeOptions, EncodeOptions, Format};
use annokit_fuzz::seeds::{PIXEL_FORMATS, SCHEMES};
use arbitrary::{Arbitrary, Result, Unstructured};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some((&choice, rest)) = input.split_first() else { return };
    let checks = [wang, vpp, p8, awg3, x3d, fax, fax_page, dib, tiff];
    let _ = checks[usize::from(choice) % checks.len()](Unstructured::new(rest));
});

macro_rules! round_trip {
    ($name:ident, $value:ty) => {
        fn $name(u: Unstructured) -> Result<()> {
            let value = <$value>::arbitrary_take_rest(u)?;
            let bytes = value.write().expect("an arbitrary value is written");
            assert_eq!(<$value>::parse(&bytes).expect("what is written parses"), value);
            Ok(())
        }
    };
}

round_trip!(wang, oian::Annotations);
round_trip!(vpp, vpp_attach::Attachments);
round_trip!(p8, p8_anno::Document);
round_trip!(awg3, awg3::Document);
round_trip!(x3d, x3d_anno::Scene);

/// Pixels in runs of equal bytes, so that a short input gives long runs too.
fn bitmap(mut u: Unstructured, format: PixelFormat, width: u32) -> Result<Bitmap> {
    let height = u.int_in_range(1..=12)?;
    let len = format.stride(width) as usize * height as usize;
    let mut data = Vec::new();
    while data.len() < len && !u.is_empty() {
        let [byte, count] = u.arbitrary()?;
        data.resize(data.len() + 1 + usize::from(count), byte);
    }
    data.resize(len, 0);
    let mut bitmap = Bitmap::from_data(width, height, format, data).expect("whole rows");
    if format == PixelFormat::Bilevel && !width.is_multiple_of(8) {
        bitmap.rows_mut().for_each(|row| row[row.len() - 1] &= !(0xFF >> (width % 8)));
    }
    Ok(annokit_fuzz::seeds::with_colors(bitmap))
}

fn fax(mut u: Unstructured) -> Result<()> {
    let format = Format::new(*u.choose(&SCHEMES)?, u.int_in_range(1..=6000)?)
        .with_bit_order(*u.choose(&[BitOrder::MsbFirst, BitOrder::LsbFirst])?);
    let mut options = EncodeOptions::default();
    options.k = u.int_in_range(1..=5)?;
    [options.align_eols, options.end_marker] = u.arbitrary()?;
    let knows_height: bool = u.arbitrary()?;
    let page = bitmap(u, PixelFormat::Bilevel, format.width)?;
    let coded = annokit_ccitt::encode(&page, format, &options).expect("a page is encoded");
    let options = DecodeOptions::new(knows_height.then_some(page.height()), Limits::default());
    let (decoded, report) = annokit_ccitt::decode(&coded, format, &options).expect("it decodes");
    assert!(report.is_clean() && decoded == page, "{report:?}");
    Ok(())
}

fn fax_page(mut u: Unstructured) -> Result<()> {
    use awg3::{Encoding, PageBuilder, PageResolution};

    let encoding = *u.choose(Encoding::ALL)?;
    let frame_len = u.int_in_range(0..=300)?;
    let pixels = bitmap(u, PixelFormat::Bilevel, 1728)?;
    let builder = PageBuilder::from_bitmap(&pixels, PageResolution::Standard);
    if let Ok(page) = builder.encoding(encoding).frame_len(frame_len).build() {
        assert!(page.decode(&Limits::default()).expect("a built page decodes").0 == pixels);
    }
    Ok(())
}

fn dib(mut u: Unstructured) -> Result<()> {
    let format = *u.choose(&[PixelFormat::Bilevel, PixelFormat::Indexed8, PixelFormat::Rgb8])?;
    let width = u.int_in_range(1..=40)?;
    let image = bitmap(u, format, width)?;
    let encoded = oian::dib::encode(&image).expect("an image is encoded");
    assert_eq!(oian::dib::decode(&encoded, &Limits::default()), Ok(image));
    Ok(())
}

fn tiff(mut u: Unstructured) -> Result<()> {
    let mut options = WriteOptions::default();
    [options.big_tiff, options.big_endian] = u.arbitrary()?;
    let format = *u.choose(&PIXEL_FORMATS)?;
    let width = u.int_in_range(1..=100)?;
    let orientation = u.arbitrary()?;
    let image = bitmap(u, format, width)?;
    let mut writer = Writer::new_with(Vec::new(), &options);
    writer.add_page(&NewPage::from_bitmap(&image).orientation(orientation)).expect("a page");
    let file = writer.finish().expect("a file");
    let decoded = Tiff::parse(&file).and_then(|tiff| tiff.page(0)?.pixels());
    assert_eq!(decoded, Ok((image.oriented(orientation), Vec::new())));
    Ok(())
}
