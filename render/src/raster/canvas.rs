use std::ops::Range;

use annokit_common::{Bitmap, Color};

use super::pixel::{Codec, FULL, opaque};

/// Rows of pixels that are changed in place, in whatever format they have.
pub(super) struct Canvas<'a> {
    pub(super) data: &'a mut [u8],
    pub(super) size: (u32, u32),
    pub(super) stride: usize,
    pub(super) bottom_up: bool,
    pub(super) codec: Codec,
}

impl<'a> Canvas<'a> {
    pub(super) fn of(bitmap: &'a mut Bitmap) -> Self {
        Self {
            size: (bitmap.width(), bitmap.height()),
            stride: bitmap.stride(),
            bottom_up: false,
            codec: Codec::new(bitmap.format(), bitmap.palette()),
            data: bitmap.data_mut(),
        }
    }

    /// Replaces pixels, with no regard to what they were.
    pub(super) fn set(&mut self, y: u32, columns: Range<u32>, color: Color) {
        let (row, codec) = self.row(y);
        let start = columns.start as usize;
        let end = columns.end as usize;
        let color = opaque(color);
        // Enough pixels are written one by one to make whole bytes, which are then copied.
        let (unit, size) = if codec.is_bilevel() { (8, 1) } else { (1, codec.bytes_per_pixel()) };
        let first = start.div_ceil(unit);
        let last = end / unit;
        if first >= last {
            return (start..end).for_each(|x| codec.write(row, x, color));
        }
        (start..(first + 1) * unit)
            .chain(last * unit..end)
            .for_each(|x| codec.write(row, x, color));
        let bytes = &mut row[first * size..last * size];
        let mut done = size;
        while done < bytes.len() {
            let count = done.min(bytes.len() - done);
            bytes.copy_within(..count, done);
            done += count;
        }
    }

    /// Lays premultiplied RGBA over the pixels from `left` on. Those it leaves clear are not touched.
    pub(super) fn blend(
        &mut self,
        y: u32,
        left: u32,
        layer: &[[u8; 4]],
        opacity: f32,
        multiplies: bool,
    ) {
        // A hairline between two rows covers half of each, and must not vanish from both.
        const BILEVEL_COVERAGE: u8 = 112;
        let (row, codec) = self.row(y);
        let bilevel = codec.is_bilevel();
        let least = if bilevel { BILEVEL_COVERAGE } else { 1 };
        let mut previous = None;
        for (x, &source) in (left as usize..).zip(layer).filter(|(_, source)| source[3] >= least) {
            let below = codec.read(row, x);
            let result = match previous {
                Some((inputs, result)) if inputs == (source, below) => result,
                _ => {
                    let scale = if bilevel { 1.0 / f32::from(source[3]) } else { opacity / 255.0 };
                    composite(source.map(|sample| f32::from(sample) * scale), below, multiplies)
                }
            };
            previous = Some(((source, below), result));
            codec.write(row, x, result);
        }
    }

    fn row(&mut self, y: u32) -> (&mut [u8], &mut Codec) {
        let index = if self.bottom_up { self.size.1 - 1 - y } else { y };
        (&mut self.data[index as usize * self.stride..], &mut self.codec)
    }
}

/// The compositing formula that PDF and SVG share. `source` is premultiplied, from 0 to 1.
fn composite(source: [f32; 4], below: [u16; 4], multiplies: bool) -> [u16; 4] {
    let below = below.map(|sample| f32::from(sample) / f32::from(FULL));
    let alpha = source[3];
    let below_alpha = below[3];
    let total = alpha + below_alpha * (1.0 - alpha);
    let channel = |index: usize| {
        let backdrop = below[index] * below_alpha;
        let filter = if multiplies { 1.0 - below_alpha + backdrop } else { 1.0 };
        (source[index] * filter + backdrop * (1.0 - alpha)) / total
    };
    [channel(0), channel(1), channel(2), total].map(|share| (share * f32::from(FULL) + 0.5) as u16)
}
