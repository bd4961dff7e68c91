//! Arbitrary marks on a page, converted to any format. What a redaction covers never changes the output.

#![no_main]

use annokit::{
    Alignment, Bitmap, Dash, Kind, LineEnd, Link, Mark, OutputFormat, Picture, Point, Rect, Stroke,
    TextStyle, Visibility,
};
use annokit_fuzz::conversion::{FORMATS, Plan, one_page};
use annokit_fuzz::seeds::{KINDS, PIXEL_FORMATS, bitmap};
use arbitrary::{Result, Unstructured};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let _ = draw(&mut Unstructured::new(input));
});

fn draw(u: &mut Unstructured) -> Result<()> {
    let plan: [u8; 2] = u.arbitrary()?;
    let pixels = bitmap(*u.choose(&PIXEL_FORMATS)?, 40, 32);
    let dpi = *u.choose(&[72.0, 20.0, 300.0, 1.0, 9600.0])?;
    let redaction_at = u.int_in_range(0..=3)?;
    let mut marks = Vec::new();
    while !u.is_empty() && marks.len() < 6 {
        marks.push(mark(u)?);
    }
    let destroys = match FORMATS[usize::from(plan[0]) % FORMATS.len()] {
        OutputFormat::Pdf | OutputFormat::Png | OutputFormat::Svg | OutputFormat::Awg3 => true,
        format => format == OutputFormat::Tiff && plan[1] & 1 == 1,
    };
    let redacts = destroys && redaction_at < marks.len();
    if redacts {
        marks.insert(redaction_at, Mark::new(Kind::Redaction, Rect::new(8.0, 8.0, 16.0, 12.0)));
    }
    let convert = |pixels: &Bitmap| {
        let mut document = one_page(pixels, dpi);
        // A mark that is refused is left out.
        marks.iter().for_each(|mark| drop(document.add_mark(1, mark.clone())));
        Plan::new(plan).run(&document)
    };
    let output = convert(&pixels);
    if redacts {
        assert!(convert(&with_secret(pixels)) == output, "redacted pixels show in the output");
    }
    Ok(())
}

/// Other pixels in columns 8 to 15 of rows 8 to 11.
fn with_secret(mut bitmap: Bitmap) -> Bitmap {
    let eight_pixels = bitmap.format().bits_per_pixel() as usize;
    for row in bitmap.rows_mut().skip(8).take(4) {
        row[eight_pixels..2 * eight_pixels].iter_mut().for_each(|byte| *byte ^= 0x5A);
    }
    bitmap
}

/// Mostly on or near the page, and sometimes vast, tiny or no number.
fn number(u: &mut Unstructured) -> Result<f64> {
    Ok(match u.arbitrary::<u8>()? {
        near @ ..=239 => f64::from(near) / 4.0,
        240..=245 => f64::from(u.arbitrary::<i16>()?) / 8.0,
        246..=249 => u.arbitrary::<i32>()?.into(),
        250..=253 => u.arbitrary::<f32>()?.into(),
        _ => u.arbitrary()?,
    })
}

fn text(u: &mut Unstructured) -> Result<String> {
    let words = [
        "a",
        "Wide ",
        "\n",
        "\t",
        "שלום ",
        "سلام",
        "承認",
        "e\u{301}",
        "ffi",
        "\u{202E}",
        "<&\"",
        "😀",
    ];
    let mut text = String::new();
    for _ in 0..u.int_in_range(0..=7)? {
        match words.get(u.int_in_range(0..=words.len() + 3)?) {
            Some(word) => text.push_str(word),
            None => text.extend(char::from_u32(u.arbitrary::<u16>()?.into())),
        }
    }
    Ok(text)
}

fn maybe<T>(u: &mut Unstructured, make: fn(&mut Unstructured) -> Result<T>) -> Result<Option<T>> {
    u.arbitrary::<bool>()?.then(|| make(u)).transpose()
}

fn mark(u: &mut Unstructured) -> Result<Mark> {
    let kind = *u.choose(&KINDS)?;
    let mut mark = Mark::new(kind, Rect::new(number(u)?, number(u)?, number(u)?, number(u)?));
    for _ in 0..u.int_in_range(0..=2)? {
        let path = (0..u.int_in_range(0..=7)?).map(|_| Ok(Point::new(number(u)?, number(u)?)));
        mark.paths.push(path.collect::<Result<_>>()?);
    }
    [mark.highlighting, mark.collapsed, mark.restricted] = u.arbitrary()?;
    mark.fill = u.arbitrary()?;
    mark.transparency = *u.choose(&[0.0, 0.0, 0.5, 1.0])?;
    mark.rotation = maybe(u, number)?.unwrap_or(0.0) * 6.0;
    mark.visibility = *u.choose(&{
        use Visibility::*;
        [Always, Always, ViewOnly, PrintOnly, Hidden]
    })?;
    mark.stroke = maybe(u, stroke)?;
    mark.text = text(u)?;
    mark.style = maybe(u, style)?;
    mark.picture = maybe(u, picture)?;
    mark.author = maybe(u, text)?;
    mark.link = match u.int_in_range(0..=3)? {
        1 => Some(Link::Page(u.int_in_range(0..=2)?)),
        2 => Some(Link::Target(format!("https://example.org/{}", text(u)?))),
        _ => None,
    };
    Ok(mark)
}

fn stroke(u: &mut Unstructured) -> Result<Stroke> {
    let mut stroke = Stroke::new(u.arbitrary()?, number(u)?);
    stroke.dash = *u.choose(&[Dash::Solid, Dash::Dashed, Dash::Dotted, Dash::DashDotDot])?;
    stroke.start = maybe(u, number)?.map_or(LineEnd::Plain, LineEnd::Arrow);
    stroke.end = maybe(u, number)?.map_or(LineEnd::Plain, LineEnd::Arrow);
    Ok(stroke)
}

fn style(u: &mut Unstructured) -> Result<TextStyle> {
    let mut style = TextStyle::default();
    style.font = (*u.choose(&["Arial", "Courier New", "Times", "a'\"<\0"])?).into();
    style.size = number(u)?;
    [style.bold, style.italic, style.underline, style.strikeout, style.middle] = u.arbitrary()?;
    style.alignment = *u.choose(&[Alignment::Left, Alignment::Center, Alignment::Right])?;
    style.quarter_turns = u.int_in_range(0..=3)?;
    Ok(style)
}

fn picture(u: &mut Unstructured) -> Result<Picture> {
    let width = u.int_in_range(1..=64)?;
    let height = u.int_in_range(1..=8)?;
    let mut picture = Picture::embedded(bitmap(*u.choose(&PIXEL_FORMATS)?, width, height));
    picture.orientation = u.arbitrary()?;
    picture.transparent_white = u.arbitrary()?;
    Ok(picture)
}
