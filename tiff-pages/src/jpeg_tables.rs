//! The Huffman tables of annex K of T.81, which cameras and some scanners use without writing them down.

/// The table that a stream means by leaving one out, as [`Header`](crate::jpeg_header::Header) holds it. `class` is 0
/// for DC and 1 for AC, and `slot` is 0 for luminance and 1 for chrominance.
pub(crate) fn standard_table(class: usize, slot: usize) -> Vec<u8> {
    let mut table = vec![(class << 4 | slot) as u8];
    table.extend(COUNTS[class][slot]);
    if class == 0 {
        table.extend(0..12);
        return table;
    }
    // Every other pair of a run and a size has a code of 16 bits, in ascending order.
    let short = SHORT_AC_SYMBOLS[slot];
    let is_long = |symbol: &u8| (1..=10).contains(&(symbol & 15)) && !short.contains(symbol);
    table.extend(short);
    table.extend((0..=255).filter(is_long));
    table
}

/// How many codes there are of each length from 1 to 16.
const COUNTS: [[[u8; 16]; 2]; 2] = [
    [
        [0, 1, 5, 1, 1, 1, 1, 1, 1, 0, 0, 0, 0, 0, 0, 0],
        [0, 3, 1, 1, 1, 1, 1, 1, 1, 1, 1, 0, 0, 0, 0, 0],
    ],
    [
        [0, 2, 1, 3, 3, 2, 4, 3, 5, 5, 4, 4, 0, 0, 1, 125],
        [0, 2, 1, 2, 4, 4, 3, 4, 7, 5, 4, 4, 0, 1, 2, 119],
    ],
];

/// The AC symbols whose codes are shorter than 16 bits.
const SHORT_AC_SYMBOLS: [&[u8]; 2] = [
    &[
        0x01, 0x02, 0x03, 0x00, 0x04, 0x11, 0x05, 0x12, 0x21, 0x31, 0x41, 0x06, 0x13, 0x51, 0x61,
        0x07, 0x22, 0x71, 0x14, 0x32, 0x81, 0x91, 0xA1, 0x08, 0x23, 0x42, 0xB1, 0xC1, 0x15, 0x52,
        0xD1, 0xF0, 0x24, 0x33, 0x62, 0x72, 0x82,
    ],
    &[
        0x00, 0x01, 0x02, 0x03, 0x11, 0x04, 0x05, 0x21, 0x31, 0x06, 0x12, 0x41, 0x51, 0x07, 0x61,
        0x71, 0x13, 0x22, 0x32, 0x81, 0x08, 0x14, 0x42, 0x91, 0xA1, 0xB1, 0xC1, 0x09, 0x23, 0x33,
        0x52, 0xF0, 0x15, 0x62, 0x72, 0xD1, 0x0A, 0x16, 0x24, 0x34, 0xE1, 0x25, 0xF1,
    ],
];
