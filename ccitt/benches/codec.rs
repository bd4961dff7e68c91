//! The codec on a made-up page of text. `benchmarks/ccitt` compares it with others on real pages.

use annokit_ccitt::{
    Bitmap, DecodeOptions, EncodeOptions, Encoder, Format, PixelFormat, Result, Scheme,
    decode_into, encode,
};
use criterion::Criterion;

/// Lines of strokes that lean a little from row to row.
fn page() -> Result<Bitmap> {
    let scramble = |n: usize| {
        (n as u32).wrapping_mul(0x9E37_79B9).rotate_left(13).wrapping_mul(0x85EB_CA6B) >> 24
    };
    let byte = |index: usize| match (index % 216, index / 216) {
        (x @ 20..196, y) if y % 40 < 22 && scramble(x + y / 8 * 216) < 150 => {
            0b1110_0000 >> (scramble(x + y / 40) % 4 + scramble(index) / 220)
        }
        _ => 0,
    };
    Bitmap::from_data(1728, 2376, PixelFormat::Bilevel, (0..216 * 2376).map(byte).collect())
}

fn main() -> Result<()> {
    let mut criterion = Criterion::default().configure_from_args();
    let page = page()?;
    let options = EncodeOptions::default();
    let mut pixels = page.data().to_vec();
    for scheme in [Scheme::Mh, Scheme::Mr, Scheme::Mmr] {
        let format = Format::new(scheme, page.width());
        let data = encode(&page, format, &options)?;
        let mut group = criterion.benchmark_group(format!("{scheme:?}"));
        group.bench_function("encode", |b| b.iter(|| encode(&page, format, &options)));
        group.bench_function("decode", |b| b.iter(|| decode_into(&data, format, &mut pixels)));
        group.bench_function("to MMR", |b| {
            b.iter(|| -> Result<_> {
                let mut encoder = Encoder::new(Format::new(Scheme::Mmr, format.width), &options)?;
                encoder.push_coded(&data, format, &DecodeOptions::default())?;
                Ok(encoder.finish())
            });
        });
    }
    criterion.final_summary();
    Ok(())
}
