//! What holds for any bitmap, width and data.

use annokit_ccitt::{
    BitOrder, Bitmap, DecodeOptions, Decoder, EncodeOptions, Encoder, Format, Limits, PixelFormat,
    Scheme, decode, decode_into, encode, scan,
};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

/// Rows of noise, of runs short and long, and of near copies of the row above.
fn bitmaps() -> impl Strategy<Value = Bitmap> {
    let width = prop_oneof![1..20u32, 60..200u32, 2040..2060u32, 2500..5400u32];
    (width, vec((0..6usize, any::<u64>()), 1..10)).prop_map(|(width, rows)| {
        let mut bitmap =
            Bitmap::new(width, rows.len() as u32, PixelFormat::Bilevel, &Limits::default())
                .expect("a small bitmap");
        let mut changes: Vec<u32> = Vec::new();
        for (row, (kind, mut state)) in bitmap.rows_mut().zip(rows) {
            let mut random = |below: u32| {
                state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
                (state >> 33) as u32 % below
            };
            if let Some(&longest) = [2, 12, 200, 6000].get(kind) {
                let first = random(longest);
                let next = |x: &u32| Some(x + 1 + random(longest));
                changes =
                    std::iter::successors(Some(first), next).take_while(|&x| x < width).collect();
            } else {
                changes
                    .iter_mut()
                    .for_each(|x| *x = (*x + random(9) / 8 * random(9)).saturating_sub(1));
            }
            for pair in changes.chunks(2) {
                for x in pair[0]..width.min(*pair.get(1).unwrap_or(&width)) {
                    row[x as usize / 8] |= 0x80 >> (x % 8);
                }
            }
        }
        bitmap
    })
}

#[derive(Clone, Debug)]
struct Coding {
    scheme: Scheme,
    order: BitOrder,
    options: EncodeOptions,
}

impl Coding {
    fn format(&self, width: u32) -> Format {
        Format::new(self.scheme, width).with_bit_order(self.order)
    }

    fn encode(&self, width: u32, pixels: &[u8]) -> Vec<u8> {
        let mut encoder = Encoder::new(self.format(width), &self.options).expect("a usable format");
        encoder.push_pixels(pixels).expect("whole rows");
        encoder.finish()
    }
}

fn codings() -> impl Strategy<Value = Coding> {
    use Scheme::*;
    let schemes = select(&[Mh, Mr, Mmr, Mmr, ByteAlignedMh, WordAlignedMh, ByteAlignedMmr]);
    let orders = select(&[BitOrder::MsbFirst, BitOrder::LsbFirst]);
    (schemes, orders, 1..6u32, any::<(bool, bool)>()).prop_map(|(scheme, order, k, flags)| {
        let mut options = EncodeOptions::default();
        options.k = k;
        options.align_eols = flags.0;
        options.end_marker = flags.1;
        Coding { scheme, order, options }
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 400,
        rng_seed: RngSeed::Fixed(4),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_bitmap_decodes_equal(bitmap in bitmaps(), coding in codings()) {
        let format = coding.format(bitmap.width());
        let data = encode(&bitmap, format, &coding.options)?;
        let (decoded, report) = decode(&data, format, &DecodeOptions::default())?;
        prop_assert!(decoded == bitmap && report.is_clean(), "{report:?}");

        let mut dirty = bitmap.clone();
        let padding = !(0xFF << (bitmap.width().wrapping_neg() % 8));
        dirty.rows_mut().for_each(|row| row[row.len() - 1] |= 0x55 & padding);
        prop_assert_eq!(encode(&dirty, format, &coding.options)?, data);
    }

    #[test]
    fn joined_strips_equal_the_page_encoded_whole(
        bitmap in bitmaps(),
        (from, to) in (codings(), codings()),
        (rows, missing) in (1..6usize, select(&[0, 0, 1, 60])),
    ) {
        let width = bitmap.width();
        let stride = bitmap.stride();
        let mut encoder = Encoder::new(to.format(width), &to.options)?;
        let mut page = Vec::new();
        for strip in bitmap.data().chunks(rows * stride) {
            let height = (strip.len() / stride + missing) as u32;
            let options = DecodeOptions::new(Some(height), Limits::default());
            encoder.push_coded(&from.encode(width, strip), from.format(width), &options)?;
            page.extend(strip);
            page.resize(page.len() + missing * stride, 0);
        }
        prop_assert_eq!(encoder.height() as usize, page.len() / stride);
        prop_assert_eq!(encoder.finish(), to.encode(width, &page));
    }

    #[test]
    fn a_cut_stream_gives_no_wrong_row_as_good(bitmap in bitmaps(), coding in codings(), cut: Index) {
        let data = coding.encode(bitmap.width(), bitmap.data());
        let mut decoded = bitmap.clone();
        let data = &data[..cut.index(data.len())];
        let report = decode_into(data, coding.format(bitmap.width()), decoded.data_mut())?;
        for ((ours, theirs), y) in decoded.rows().zip(bitmap.rows()).zip(0..report.rows_decoded()) {
            prop_assert!(ours == theirs || report.damaged_rows().iter().any(|rows| rows.contains(&y)));
        }
    }

    #[test]
fn the_fast_loops_agree_with_the_general_reader(
bitmap in bitmaps(),
coding in codings(),
flips in vec((any::<Index>(), 0..8u8), 0..3),
) {
let format = coding.format(bitmap.width());
let mut data = coding.encode(bitmap.width(), bitmap.data());
flips.iter().for_each(|(place, bit)| *place.get_mut(&mut data) ^= 1 << bit);
// Row by row, there is only the general reader.
let options = DecodeOptions::new(Some(bitmap.height()), Limits::default());
let mut decoder = Decoder::new(&data, format, &options)?;
let mut expected = vec![0; bitmap.data().len()];
for row in expected.chunks_mut(bitmap.stride()) {
decoder.read_row(row)?;
}
let mut pixels = vec![0x55; expected.len()];
prop_assert_eq!(&decode_into(&data, format, &mut pixels)?, decoder.report());
prop_assert_eq!(&scan(&data, format, &options)?, decoder.report());
prop_assert_eq!(pixels, expected);
}

#[test]
    fn damaged_data_recodes_to_what_it_decodes_to(
        bitmap in bitmaps(),
        (from, to) in (codings(), codings()),
        flips in vec(any::<(Index, u8)>(), 1..5),
    ) {
        let width = bitmap.width();
        let options = DecodeOptions::default();
        let mut data = from.encode(width, bitmap.data());
        flips.iter().for_each(|(place, bits)| *place.get_mut(&mut data) ^= bits);
        let mut encoder = Encoder::new(to.format(width), &to.options)?;
        let report = encoder.push_coded(&data, from.format(width), &options)?;
        prop_assert_eq!(&scan(&data, from.format(width), &options)?, &report);

        let mut pixels = vec![0x55; bitmap.stride() * report.height() as usize];
        decode_into(&data, from.format(width), &mut pixels)?;
        let recoded = encoder.finish();
        let mut again = vec![0xAA; pixels.len()];
        prop_assert!(decode_into(&recoded, to.format(width), &mut again)?.is_clean());
        prop_assert_eq!(again, pixels);
    }
}
