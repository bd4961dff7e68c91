//! Wang tags, and the pictures and texts inside them.

use annokit::{Orientation, PixelFormat, Point, Rect, Resolution, Result};
use oian::{AnnotationsBuilder, Hyperlink, IntWidth, MarkBuilder, dib};

use super::{Seeds, WHEN, bitmap};

pub(super) fn tags() -> Result<Seeds> {
    let bounds = Rect::new(2, 3, 40, 30);
    let dpi = Resolution::ASSUMED;
    let points = [Point::new(2, 3), Point::new(30, 8), Point::new(12, 25)];
    let picture = bitmap(PixelFormat::Bilevel, 8, 2);
    let marks = [
        MarkBuilder::line(points[0], points[1]).hyperlink(Hyperlink::to_page(1)),
        MarkBuilder::freehand(&points).line_size(3).highlighting(true),
        MarkBuilder::hollow_polygon(&points).group("Review"),
        MarkBuilder::filled_polygon(&points).author("Records").editor("Audit"),
        MarkBuilder::hollow_rectangle(bounds).hyperlink(Hyperlink::new("https://example.org")),
        MarkBuilder::filled_rectangle(bounds),
        MarkBuilder::highlight(bounds).visible(false),
        MarkBuilder::typed_text(bounds, "Two\nlines", dpi).text_orientation(900),
        MarkBuilder::text_from_file(bounds, r"{\rtf1 a\par b}", dpi),
        MarkBuilder::stamp(bounds, "承認", dpi).bold(true),
        MarkBuilder::note(bounds, "Привет", dpi).underline(true),
        MarkBuilder::ocr_region(bounds, 1, dpi),
        MarkBuilder::embedded_image(bounds, &picture).orientation(Orientation::Rotate90),
        MarkBuilder::image_reference(bounds, r"1:\logo.bmp").transparent(true),
        MarkBuilder::form(bounds, "form.tif"),
    ];
    let mut seeds = Vec::new();
    let mut together = AnnotationsBuilder::new();
    for (index, mark) in marks.into_iter().enumerate() {
        let mark = mark.created(WHEN).build()?;
        let width = if index % 4 == 1 { IntWidth::Bits16 } else { IntWidth::Bits32 };
        seeds.push(AnnotationsBuilder::new().int_width(width).mark(mark.clone()).build()?.write()?);
        together = together.mark(mark);
    }
    seeds.push(together.build()?.write()?);
    Ok(seeds)
}

/// What the encoder writes, and then the kinds that it does not.
pub(super) fn dibs() -> Result<Seeds> {
    const RLE8: u32 = 1;
    const RLE4: u32 = 2;
    const BIT_FIELDS: u32 = 3;
    let formats = [PixelFormat::Bilevel, PixelFormat::Indexed8, PixelFormat::Rgb8];
    let encoded = formats.map(|format| dib::encode(&bitmap(format, 5, 3)));
    let mut seeds = encoded.into_iter().collect::<Result<Seeds>>()?;

    let four_by_two = |bits: u32, compression: u32, colors: u32, body: &[&[u8]]| {
        let fields = [40, 4, 2, bits << 16 | 1, compression, 0, 0, 0, colors, 0];
        [fields.map(u32::to_le_bytes).concat(), body.concat()].concat()
    };
    let palette = [0, 0, 255, 0, 255, 0, 0, 0];
    let run = [4, 1];
    let end_row = [0, 0];
    let skip = [0, 2, 1, 0];
    let literal = [0, 3, 1, 0, 1, 0];
    let end = [0, 1];
    let runs: &[&[u8]] = &[&palette, &run, &end_row, &skip, &literal, &end];
    let masks = [0xF800, 0x07E0, 0x001F].map(u32::to_le_bytes).concat();
    seeds.extend([
        four_by_two(8, RLE8, 2, runs),
        four_by_two(4, RLE4, 2, runs),
        four_by_two(4, 0, 2, &[&palette, &[0x10; 8]]),
        four_by_two(16, BIT_FIELDS, 0, &[&masks, &[0x5A; 16]]),
        four_by_two(32, 0, 0, &[&[0x5A; 32]]),
    ]);
    let file_header = [&b"BM"[..], &[0; 8], &54u32.to_le_bytes()].concat();
    seeds.push([&file_header[..], &seeds[2]].concat());
    Ok(seeds)
}

/// Each after the byte of its character set.
pub(super) fn texts() -> Seeds {
    let rich = [
        r"{\rtf1\ansi\ansicpg1252\deff0{\fonttbl{\f0\fcharset204 Arial;}}\f0 \'cf\par b\tab c}",
        r"=$rtf {\rtf1\uc2\u-10179??\u-8704??{\*\skipped a}{\pict\bin2 }}}\emdash\~\\}",
    ];
    let wide = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let texts = rich.map(Vec::from).into_iter().chain([wide(rich[0]), wide("A note\r\n")]);
    texts.zip([0, 128, 1, 204]).map(|(text, charset)| [vec![charset], text].concat()).collect()
}
