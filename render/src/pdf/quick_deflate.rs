//! A Deflate writer for scans, in which noise leaves nothing for a search of the window to find.
//!
//! It looks for one kind of repeat, and fits Huffman codes to each block. On such pages that is several times as fast
//! as zlib at any level, and the result is smaller. Names and numbers are those of RFC 1951.

use std::hint::select_unpredictable;
use std::mem::replace;

use annokit_common::huffman::code_lengths;

const END_OF_BLOCK: usize = 256;
const LITERALS_AND_LENGTHS: usize = 286;
const DISTANCES: usize = 30;
const LONGEST_MATCH: usize = 258;
const WINDOW: usize = 32 << 10;
/// One less than Deflate allows, so that four codes fit between two flushes.
const LONGEST_CODE: u8 = 14;

/// The repeats that are looked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Repeats {
    /// Runs of one byte: clean paper, or what a predictor makes of it.
    Runs,
    /// The last pair of three-byte pixels, or else the last one, with the same colours. Tinted grey has few of those.
    Pixels,
}

/// A match, and the literals before it.
struct Match {
    start: u32,
    len: u16,
    distance: u16,
}

/// A zlib stream that is written block by block.
pub(super) struct QuickDeflater {
    repeats: Repeats,
    matches: Vec<Match>,
    /// The stream, then room for more.
    bytes: Vec<u8>,
    tail: Tail,
    checksum: u32,
}

/// Where the stream ends.
#[derive(Clone, Copy)]
struct Tail {
    whole_bytes: usize,
    buffer: u64,
    count: u32,
}

impl QuickDeflater {
    pub(super) fn new(repeats: Repeats) -> Self {
        let tail = Tail { whole_bytes: 2, buffer: 0, count: 0 };
        Self { repeats, matches: Vec::new(), bytes: vec![0x78, 0x01], tail, checksum: 1 }
    }

    /// Adds a block of less than 4 GB. No match reaches back into an earlier one.
    pub(super) fn add(&mut self, data: &[u8]) {
        self.checksum = zlib_rs::adler32::adler32(self.checksum, data);
        self.matches.clear();
        match self.repeats {
            Repeats::Runs => find_runs(data, &mut self.matches),
            Repeats::Pixels => find_pixels(data, &mut self.matches),
        }
        let (literal_counts, distance_counts) = count_symbols(data, &self.matches);
        let literal_lengths = code_lengths(&literal_counts, LONGEST_CODE);
        let distance_lengths = code_lengths(&distance_counts, LONGEST_CODE);
        let literals = codes::<512>(&literal_lengths);
        let distances = codes::<32>(&distance_lengths);

        // The header takes less than 300 bytes, and a match at most 46 bits.
        let literal_bits = literal_counts[..256]
            .iter()
            .zip(&literal_lengths)
            .map(|(count, &len)| count * u64::from(len));
        let most = literal_bits.sum::<u64>() as usize / 8 + 6 * self.matches.len() + 400;
        self.bytes.resize(self.tail.whole_bytes + most, 0);
        let mut writer = Writer { bytes: &mut self.bytes, tail: self.tail };
        writer.put_header(&[literal_lengths, distance_lengths].concat());
        let mut done = 0;
        for found in &self.matches {
            writer.put_literals(&data[done..found.start as usize], &literals);
            let (symbol, extra) = length_symbol(found.len);
            writer.put(literals[symbol]);
            writer.put(extra);
            let (symbol, extra) = distance_symbol(found.distance);
            writer.put(distances[symbol]);
            writer.put(extra);
            writer.flush();
            done = found.start as usize + usize::from(found.len);
        }
        writer.put_literals(&data[done..], &literals);
        writer.put(literals[END_OF_BLOCK]);
        writer.flush();
        self.tail = writer.tail;
    }

    pub(super) fn finish(mut self) -> Vec<u8> {
        self.bytes.resize(self.tail.whole_bytes + 16, 0);
        let mut writer = Writer { bytes: &mut self.bytes, tail: self.tail };
        // The last block is an empty one with the fixed codes. Zeros then fill the byte.
        writer.put(Code { bits: 0b011, len: 3 + 7 + 7 });
        writer.flush();
        let end = writer.tail.whole_bytes;
        self.bytes.truncate(end);
        self.bytes.extend(self.checksum.to_be_bytes());
        self.bytes
    }
}

fn word_at(data: &[u8], at: usize) -> Option<u64> {
    Some(u64::from_le_bytes(*data.get(at..)?.first_chunk()?))
}

/// How many bytes from `at` on, to about the longest match, repeat those `distance` before.
#[inline(always)]
fn match_len(data: &[u8], at: usize, distance: usize) -> usize {
    let mut len = 0;
    while let Some((ours, theirs)) = word_at(data, at + len).zip(word_at(data, at + len - distance))
    {
        if ours != theirs {
            return len + (ours ^ theirs).trailing_zeros() as usize / 8;
        }
        len += 8;
        if len >= LONGEST_MATCH {
            break;
        }
    }
    len
}

/// Shorter runs than eight cost little as literals, so it is enough to look at every fourth byte.
fn find_runs(data: &[u8], matches: &mut Vec<Match>) {
    let mut earliest = 1;
    let mut at = 1;
    while let Some(word) = word_at(data, at) {
        let byte = data[at - 1];
        if word != u64::from_ne_bytes([byte; 8]) {
            at += 4;
            continue;
        }
        while at > earliest && data[at - 2] == byte {
            at -= 1;
        }
        let len = match_len(data, at, 1).min(LONGEST_MATCH);
        matches.push(Match { start: at as u32, len: len as u16, distance: 1 });
        at += len;
        earliest = at;
    }
}

fn find_pixels(data: &[u8], matches: &mut Vec<Match>) {
    const HASH_BITS: u32 = 13;
    let slot =
        |pixels: u64| (pixels.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> (64 - HASH_BITS)) as usize;
    // Where each pixel was last seen, and each pair. Places wrap round, since a match is checked anyway.
    let mut singles = [0u16; 1 << HASH_BITS];
    let mut pairs = [0u16; 1 << HASH_BITS];
    // Where the last match ends.
    let mut covered = 0;
    let mut at = 3;
    // Every pixel is entered, since the nearer a colour was last seen, the fewer bits name the place.
    while let Some(word) = word_at(data, at) {
        let enter =
            |seen: &mut u16| usize::from((at as u16).wrapping_sub(replace(seen, at as u16)));
        let to_single = enter(&mut singles[slot(word << 40)]);
        let to_pair = enter(&mut pairs[slot(word << 16)]);
        if at >= covered {
            let is_in_window = |distance: usize| (1..=WINDOW).contains(&distance);
            let is_same_pair =
                word_at(data, at - to_pair).is_some_and(|pair| (pair ^ word) << 16 == 0);
            let distance =
                select_unpredictable(is_same_pair & is_in_window(to_pair), to_pair, to_single);
            let len = if is_in_window(distance) {
                match_len(data, at, distance).min(LONGEST_MATCH) / 3 * 3
            } else {
                0
            };
            if len > 0 {
                matches.push(Match {
                    start: at as u32,
                    len: len as u16,
                    distance: distance as u16,
                });
                covered = at + len;
            }
        }
        at += 3;
    }
}

fn count_symbols(data: &[u8], matches: &[Match]) -> (Vec<u64>, Vec<u64>) {
    // With one table, each count would wait for the last whenever a byte repeats.
    let mut tables = [[0u32; 256]; 4];
    let mut count_literals = |literals: &[u8]| {
        let (quads, rest) = literals.as_chunks::<4>();
        for quad in quads {
            for (table, &byte) in tables.iter_mut().zip(quad) {
                table[usize::from(byte)] += 1;
            }
        }
        for &byte in rest {
            tables[0][usize::from(byte)] += 1;
        }
    };
    let mut literals = vec![0; LITERALS_AND_LENGTHS];
    let mut distances = vec![0; DISTANCES];
    let mut done = 0;
    for found in matches {
        count_literals(&data[done..found.start as usize]);
        literals[length_symbol(found.len).0] += 1;
        distances[distance_symbol(found.distance).0] += 1;
        done = found.start as usize + usize::from(found.len);
    }
    count_literals(&data[done..]);
    for (byte, count) in literals[..256].iter_mut().enumerate() {
        *count = tables.iter().map(|table| u64::from(table[byte])).sum();
    }
    // Not every reader takes a code with fewer than two words.
    literals[0] += 1;
    literals[END_OF_BLOCK] += 1;
    distances[0] += 1;
    distances[1] += 1;
    (literals, distances)
}

/// Bits to write, the first one lowest.
#[derive(Clone, Copy, Default)]
struct Code {
    bits: u16,
    len: u16,
}

/// The symbol of `value`, and the number of its extra bits, where each power of two is split among `1 << split` symbols.
const fn logarithmic(value: usize, split: u32) -> (u8, u8) {
    let extra = (value | 1 << split).ilog2() - split;
    ((extra << split) as u8 + (value >> extra) as u8, extra as u8)
}

/// [`logarithmic`] of each multiple of `step`. Some processors take several cycles to find a highest bit.
const fn table<const N: usize>(split: u32, step: usize) -> [(u8, u8); N] {
    let mut table = [(0, 0); N];
    let mut index = 0;
    while index < N {
        table[index] = logarithmic(index * step, split);
        index += 1;
    }
    table
}

#[inline(always)]
fn with_extra_bits(value: u16, (symbol, len): (u8, u8)) -> (usize, Code) {
    (symbol.into(), Code { bits: value & ((1 << len) - 1), len: len.into() })
}

#[inline(always)]
fn length_symbol(len: u16) -> (usize, Code) {
    static SYMBOLS: [(u8, u8); 256] = {
        let mut symbols = table(2, 1);
        // The longest match has a symbol to itself.
        symbols[LONGEST_MATCH - 3] = (28, 0);
        symbols
    };
    let (symbol, extra) = with_extra_bits(len - 3, SYMBOLS[usize::from(len - 3) % 256]);
    (END_OF_BLOCK + 1 + symbol, extra)
}

#[inline(always)]
fn distance_symbol(distance: u16) -> (usize, Code) {
    static SYMBOLS: [[(u8, u8); 256]; 2] = [table(1, 1), table(1, 128)];
    let value = distance - 1;
    let is_far = value >= 256;
    let index = usize::from(value >> (7 * u32::from(is_far))) % 256;
    with_extra_bits(value, SYMBOLS[usize::from(is_far)][index])
}

/// The canonical codes of these lengths.
fn codes<const N: usize>(lengths: &[u8]) -> [Code; N] {
    let mut codes = [Code::default(); N];
    let mut next = 0u16;
    for len in 1..=LONGEST_CODE {
        for (code, _) in codes.iter_mut().zip(lengths).filter(|(_, own)| **own == len) {
            *code = Code { bits: next.reverse_bits() >> (16 - len), len: len.into() };
            next += 1;
        }
        next <<= 1;
    }
    codes
}

/// It takes 56 bits between flushes.
struct Writer<'a> {
    bytes: &'a mut [u8],
    tail: Tail,
}

impl Writer<'_> {
    #[inline(always)]
    fn put(&mut self, code: Code) {
        self.tail.buffer |= u64::from(code.bits) << self.tail.count;
        self.tail.count += u32::from(code.len);
    }

    #[inline(always)]
    fn flush(&mut self) {
        let tail = &mut self.tail;
        self.bytes[tail.whole_bytes..][..8].copy_from_slice(&tail.buffer.to_le_bytes());
        tail.whole_bytes += tail.count as usize / 8;
        tail.buffer >>= tail.count & 56;
        tail.count %= 8;
    }

    #[inline(always)]
    fn put_literals(&mut self, literals: &[u8], codes: &[Code; 512]) {
        let (quads, rest) = literals.as_chunks::<4>();
        for quad in quads {
            quad.iter().for_each(|&byte| self.put(codes[usize::from(byte)]));
            self.flush();
        }
        for &byte in rest {
            self.put(codes[usize::from(byte)]);
            self.flush();
        }
    }

    /// Begins a block whose two codes have these lengths.
    fn put_header(&mut self, lengths: &[u8]) {
        const ORDER: [usize; 19] =
            [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];
        let mut counts = [0; ORDER.len()];
        lengths.iter().for_each(|&len| counts[usize::from(len)] += 1);
        let length_lengths = code_lengths(&counts, 7);
        let length_codes = codes::<19>(&length_lengths);
        let start = [
            // Not the last block, and with codes of its own.
            Code { bits: 0b100, len: 3 },
            Code { bits: LITERALS_AND_LENGTHS as u16 - 257, len: 5 },
            Code { bits: DISTANCES as u16 - 1, len: 5 },
            Code { bits: ORDER.len() as u16 - 4, len: 4 },
        ];
        let own = ORDER.map(|symbol| Code { bits: length_lengths[symbol].into(), len: 3 });
        let coded = lengths.iter().map(|&len| length_codes[usize::from(len)]);
        for code in start.into_iter().chain(own).chain(coded) {
            self.put(code);
            self.flush();
        }
    }
}

#[cfg(test)]
mod tests {
    use std::io::Read;

    use proptest::collection::vec;
    use proptest::prelude::*;
    use proptest::test_runner::{Config, RngSeed};

    use super::*;

    /// Noise, runs and repeated pixels, some far apart.
    fn blocks() -> impl Strategy<Value = Vec<u8>> {
        let piece = (
            vec(prop_oneof![0..3u8, any::<u8>()], 1..8),
            prop_oneof![8 => 1..5usize, 1 => 1..6000usize],
        );
        vec(piece, 0..80).prop_map(|pieces| {
            pieces.iter().flat_map(|(bytes, times)| bytes.repeat(*times)).collect()
        })
    }

    proptest! {
        #![proptest_config(Config { cases: 64, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

        #[test]
        fn another_program_inflates_it(blocks in vec(blocks(), 0..4)) {
            for repeats in [Repeats::Runs, Repeats::Pixels] {
                let mut deflater = QuickDeflater::new(repeats);
                blocks.iter().for_each(|block| deflater.add(block));
                let mut inflated = Vec::new();
                flate2::read::ZlibDecoder::new(&deflater.finish()[..]).read_to_end(&mut inflated)?;
                prop_assert!(inflated == blocks.concat());
            }
        }
    }
}
