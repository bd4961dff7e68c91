//! Small sound inputs for each target, made by the crates' own builders. They are the same on every run.

mod export;
mod fax;
mod marks;
mod pdf;
mod pictures;
mod tiff;
mod wang;
mod x3d;

use annokit::{Bitmap, Color, Format, Kind, OutputFormat, PixelFormat, Result};
use annokit_ccitt::Scheme;

use crate::conversion::FORMATS;

type Seeds = Vec<Vec<u8>>;

/// 15 July 2015, at noon.
const WHEN: i64 = 1_436_961_600;

/// Every fax scheme.
pub const SCHEMES: [Scheme; 5] =
    [Scheme::Mh, Scheme::Mr, Scheme::Mmr, Scheme::ByteAlignedMh, Scheme::WordAlignedMh];

/// Every pixel format.
pub const PIXEL_FORMATS: [PixelFormat; 10] = {
    use PixelFormat::*;
    [Bilevel, Indexed8, Gray8, Gray16, GrayF32, Rgb8, Rgb16, Rgba8, Rgba16, Cmyk8]
};

/// Every kind of mark.
pub const KINDS: [Kind; 15] = {
    use Kind::*;
    [
        Line, Ink, Polyline, Polygon, Rectangle, Ellipse, Highlight, Redaction, Text, Stamp, Note,
        Image, Form, Point, OcrRegion,
    ]
};

/// Each target's name and seeds.
pub fn all() -> Result<Vec<(&'static str, Seeds)>> {
    let wang = wang::tags()?;
    let vpp = marks::vpp()?;
    let p8 = marks::p8()?;
    let awg3 = fax::awg3()?;
    let xfdf = marks::written(OutputFormat::Xfdf)?;
    let json = marks::written(OutputFormat::Json)?;
    let pages = tiff::pages()?;
    let pdfs = pdf::files();
    let scenes = x3d::scenes()?;
    let tagged = [tiff::tagged(oian::TIFF_TAG, &wang)?, tiff::tagged(vpp_attach::TIFF_TAG, &vpp)?];
    let files = [&tagged.concat()[..], &pages, &awg3, &p8, &scenes[..14]].map(planned).concat();
    Ok(vec![
        ("awg3", awg3),
        ("c_calls", noise()),
        ("ccitt", fax::streams()?),
        ("convert", files),
        ("dib", wang::dibs()?),
        ("drawing", noise()),
        ("export", export::files()),
        ("json", planned(&[json, marks::pictures()?].concat())),
        ("labels", x3d::labels()),
        ("p8", p8),
        ("pdf", planned(&[&pdfs[..]; 4].concat())),
        ("pdf_edit", pdfs.clone()),
        ("pdf_inspect", pdfs),
        ("picture", planned(&pictures::files()?)),
        ("rtf", wang::texts()),
        ("table", tables()),
        ("tiff", [pages, tagged[0][..2].to_vec(), tagged[1].clone()].concat()),
        ("values", noise()),
        ("vpp", vpp),
        ("wang", wang),
        ("x3d", scenes),
        ("xfdf", planned(&[xfdf, marks::foreign_xfdf()].concat())),
    ])
}

/// Each file three times, followed by the two bytes of a [`Plan`](crate::conversion::Plan) that suits it.
fn planned(files: &[Vec<u8>]) -> Seeds {
    const BURN: u8 = 1;
    const FIRST_PAGE: u8 = 1 << 4;
    let plan = |(turn, file): (usize, &Vec<u8>)| {
        let is_scene = Format::detect(file) == Ok(Format::X3d);
        // From 200 on, the file is checked too.
        let suits = |&byte: &u8| FORMATS[usize::from(byte) % FORMATS.len()].is_scene() == is_scene;
        let format = (200..=255).filter(suits).cycle().nth(turn).expect("some format suits");
        let flags = if is_scene { BURN * (turn % 2) as u8 } else { FIRST_PAGE };
        [file, &[format, flags][..]].concat()
    };
    files.iter().flat_map(|file| [file; 3]).enumerate().map(plan).collect()
}

/// A manifest with each delimiter.
fn tables() -> Seeds {
    let manifest =
        "Scans\r\n\r\nDocument,File,Marks\r\n--,--,--\r\na,\"b \"\"c\"\"\nd\",e\r\n(1 row)\r\n";
    [",", ";", "\t", "|"].map(|delimiter| manifest.replace(',', delimiter).into_bytes()).into()
}

/// For targets that make values from their input. Each seed starts with another byte.
fn noise() -> Seeds {
    let mut state = 1u32;
    let mut next = || {
        state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        (state >> 24) as u8
    };
    (0..60).map(|first| [first].into_iter().chain((0..200).map(|_| next())).collect()).collect()
}

/// A picture of slanted stripes.
pub fn bitmap(format: PixelFormat, width: u32, height: u32) -> Bitmap {
    let stripe = |at: u64| [0, 0, 0x3C, 0xFF, 0xFF, 0x81, 0][(at % 7) as usize];
    let data = (0..format.stride(width) * u64::from(height)).map(stripe).collect();
    with_colors(Bitmap::from_data(width, height, format, data).expect("whole rows"))
}

/// Gives an indexed picture a full palette.
pub fn with_colors(bitmap: Bitmap) -> Bitmap {
    match bitmap.format() {
        PixelFormat::Indexed8 => {
            bitmap.with_palette((0..=255).map(|index| Color::rgb(index, !index, 7)).collect())
        }
        _ => bitmap,
    }
}
