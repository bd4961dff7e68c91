//! One JPEG stream from tiles, or from strips that have tables of their own.
//!
//! Blocks are moved with their coefficients, and only the Huffman codes are new. So nothing is lost, and unlike
//! images laid side by side, the result has no seams at any zoom.

use annokit_common::Result;
use annokit_common::huffman::code_lengths;

use crate::jpeg::JpegChunks;
use crate::jpeg_header::{BASELINE, END, Header};
use crate::jpeg_scan::{Blocks, Discard, END_OF_BLOCK, SIXTEEN_ZEROS, ScanReader, for_each_code};

/// For each component, the step of each coefficient.
type Steps = [[i32; 64]; 4];

/// The stream, unless the chunks are damaged or do not meet on the grid of their units.
pub(crate) fn merge(jpeg: &JpegChunks<'_, '_>) -> Result<Option<Vec<u8>>> {
    let layout = &jpeg.chunks.layout;
    let (across, down) = jpeg.first.unit_size();
    let meets = |chunk: u32, page: u32, unit: u32| chunk >= page || chunk.is_multiple_of(unit);
    if !meets(layout.chunk_width, layout.width, across)
        || !meets(layout.chunk_height, layout.height, down)
    {
        return Ok(None);
    }
    jpeg.chunks.charge_for_pixels()?;
    let data = (0..jpeg.chunks.spans.len()).map(|index| jpeg.chunks.read(index));
    let data = data.collect::<Result<Vec<_>>>()?;
    let data: Vec<&[u8]> = data.iter().map(AsRef::as_ref).collect();
    Ok(Merger { jpeg, data }.merge())
}

struct Merger<'m, 'p, 't> {
    jpeg: &'m JpegChunks<'p, 't>,
    data: Vec<&'m [u8]>,
}

impl Merger<'_, '_, '_> {
    fn merge(&self) -> Option<Vec<u8>> {
        let steps = self.common_steps()?;
        // The first pass counts symbols, so that the second can give the commonest the shortest codes.
        let counts = self.walk(&steps, Counts([[0; 256]; 4]))?;
        let header = self.header(&steps, &counts);
        let mut writer = CodeWriter {
            codes: [[(0, 0); 256]; 4],
            out: header.write(self.jpeg.is_ycbcr),
            buffer: 0,
            count: 0,
        };
        for (index, codes) in writer.codes.iter_mut().enumerate() {
            let table = &header.tables[1 + index % 2][index / 2];
            for_each_code(table, |symbol, code, len| codes[usize::from(symbol)] = (code, len));
        }
        Some(self.walk(&steps, writer)?.finish())
    }

    /// The coarsest steps of which every chunk's are multiples. Mostly all chunks have the same.
    fn common_steps(&self) -> Option<Steps> {
        let mut common = [[0; 64]; 4];
        for (index, data) in self.data.iter().enumerate() {
            let steps = steps_of(&self.jpeg.open(index, data).ok()?.0)?;
            for (common, &step) in common.as_flattened_mut().iter_mut().zip(steps.as_flattened()) {
                *common = greatest_common_divisor(*common, step);
            }
        }
        Some(common)
    }

    fn header(&self, steps: &Steps, counts: &Counts) -> Header {
        let layout = &self.jpeg.chunks.layout;
        let mut header = Header {
            process: BASELINE,
            precision: 8,
            width: layout.width as u16,
            height: layout.height as u16,
            components: self.jpeg.first.components.clone(),
            ..Header::default()
        };
        header.scan.push(header.components.len() as u8);
        for (component, index) in header.components.iter_mut().zip(0u8..) {
            component.quantizer = index;
            let steps = steps[usize::from(index)].map(|step| step as u8);
            header.tables[0][usize::from(index)] = [&[index][..], &steps].concat();
            // Baseline JPEG has two Huffman tables of each kind, so all components but the first share.
            let slot = index.min(1);
            header.scan.extend([component.id, slot << 4 | slot]);
            for class in [0, 1] {
                let table =
                    huffman_table(class << 4 | slot, &counts.0[usize::from(2 * slot + class)]);
                header.tables[usize::from(1 + class)][usize::from(slot)] = table;
            }
        }
        header.scan.extend([0, 63, 0]);
        header
    }

    /// Gives `symbols` the whole page's blocks, in the order of one scan.
    fn walk<S: Symbols>(&self, common: &Steps, symbols: S) -> Option<S> {
        /// Each chunk of a row is open at once, with its tables.
        const MOST_ACROSS: u32 = 1024;
        let layout = &self.jpeg.chunks.layout;
        let (unit_width, unit_height) = self.jpeg.first.unit_size();
        let across = layout.width.div_ceil(layout.chunk_width);
        if across > MOST_ACROSS {
            return None;
        }
        let mut coder = BlockCoder {
            symbols,
            factors: *common,
            component: 0,
            last_dc: [0; 4],
            next_place: 0,
            is_out_of_range: false,
        };
        for first in (0..self.data.len()).step_by(across as usize) {
            let mut open = Vec::new();
            for index in first..first + across as usize {
                let (header, scan) = self.jpeg.open(index, self.data[index]).ok()?;
                let cell = layout.cell(index);
                let visible = layout.chunk_width.min(layout.width - cell.x);
                let sampling = |header: &Header| {
                    header.components.iter().map(|c| (c.across, c.down)).collect::<Vec<_>>()
                };
                let covers_cell =
                    u32::from(header.width) >= visible && u32::from(header.height) >= cell.rows;
                if !covers_cell || sampling(&header) != sampling(&self.jpeg.first) {
                    return None;
                }
                let mut factors = steps_of(&header)?;
                for (factor, common) in
                    factors.as_flattened_mut().iter_mut().zip(common.as_flattened())
                {
                    *factor /= common;
                }
                let kept = visible.div_ceil(unit_width);
                open.push((ScanReader::new(&header, scan)?, factors, kept, header.units(1) - kept));
            }
            for _ in 0..layout.cell(first).rows.div_ceil(unit_height) {
                for (reader, factors, kept, outside) in &mut open {
                    coder.factors = *factors;
                    reader.read_units(*kept, &mut coder)?;
                    reader.read_units(*outside, &mut Discard)?;
                }
            }
        }
        (!coder.is_out_of_range).then_some(coder.symbols)
    }
}

/// `None` for steps of 16 bits or of 0, which baseline JPEG does not have.
fn steps_of(header: &Header) -> Option<Steps> {
    let mut steps = [[1; 64]; 4];
    for (steps, component) in steps.iter_mut().zip(&header.components) {
        let table = header.tables[0].get(usize::from(component.quantizer))?;
        let table: [u8; 64] = table.get(1..)?.try_into().ok()?;
        if table.contains(&0) {
            return None;
        }
        *steps = table.map(i32::from);
    }
    Some(steps)
}

fn greatest_common_divisor(a: i32, b: i32) -> i32 {
    if a == 0 { b } else { greatest_common_divisor(b % a, a) }
}

/// Takes a scan's symbols. The tables are DC and AC of the first component, then those of the others.
trait Symbols {
    /// The low half of `symbol` is the number of bits of `extra` that follow it.
    fn put(&mut self, table: usize, symbol: u8, extra: u32);
}

/// Turns coefficients into symbols.
struct BlockCoder<S> {
    symbols: S,
    /// From the steps of the chunk being read to those of the stream.
    factors: Steps,
    component: usize,
    last_dc: [i32; 4],
    next_place: usize,
    is_out_of_range: bool,
}

impl<S: Symbols> BlockCoder<S> {
    fn dc_table(&self) -> usize {
        2 * self.component.min(1)
    }

    #[inline(always)]
    fn put_number(&mut self, table: usize, zeros: usize, number: i32, most_bits: u32) {
        let size = 32 - number.unsigned_abs().leading_zeros();
        if size > most_bits {
            self.is_out_of_range = true;
            return;
        }
        let extra = (number - i32::from(number < 0)) as u32 & ((1 << size) - 1);
        self.symbols.put(table, (zeros as u8) << 4 | size as u8, extra);
    }
}

impl<S: Symbols> Blocks for BlockCoder<S> {
    fn begin(&mut self, component: usize, dc: i32) {
        self.component = component;
        self.next_place = 1;
        let dc = dc * self.factors[component][0];
        self.put_number(self.dc_table(), 0, dc - self.last_dc[component], 11);
        self.last_dc[component] = dc;
    }

    #[inline(always)]
    fn coefficient(&mut self, place: usize, value: i32) {
        let table = self.dc_table() + 1;
        let zeros = place - self.next_place;
        for _ in 0..zeros / 16 {
            self.symbols.put(table, SIXTEEN_ZEROS, 0);
        }
        self.put_number(table, zeros % 16, value * self.factors[self.component][place], 10);
        self.next_place = place + 1;
    }

    fn end(&mut self) {
        if self.next_place < 64 {
            self.symbols.put(self.dc_table() + 1, END_OF_BLOCK, 0);
        }
    }
}

struct Counts([[u64; 256]; 4]);

impl Symbols for Counts {
    fn put(&mut self, table: usize, symbol: u8, _extra: u32) {
        self.0[table][usize::from(symbol)] += 1;
    }
}

struct CodeWriter {
    /// Each symbol's code and its length.
    codes: [[(u32, u32); 256]; 4],
    out: Vec<u8>,
    buffer: u64,
    count: u32,
}

impl CodeWriter {
    #[inline(always)]
    fn put_bits(&mut self, bits: u32, len: u32) {
        self.buffer = self.buffer << len | u64::from(bits);
        self.count += len;
        while self.count >= 8 {
            self.count -= 8;
            let byte = (self.buffer >> self.count) as u8;
            self.out.push(byte);
            // A zero keeps it from being taken for a marker.
            if byte == 0xFF {
                self.out.push(0);
            }
        }
    }

    fn finish(mut self) -> Vec<u8> {
        // The last byte is filled with ones.
        self.put_bits(0x7F, 7);
        self.out.extend(END);
        self.out
    }
}

impl Symbols for CodeWriter {
    #[inline(always)]
    fn put(&mut self, table: usize, symbol: u8, extra: u32) {
        let (code, len) = self.codes[table][usize::from(symbol)];
        let size = u32::from(symbol & 15);
        self.put_bits(code << size | extra, len + size);
    }
}

/// The best table for these counts, as [`Header`] holds one.
fn huffman_table(name: u8, counts: &[u64; 256]) -> Vec<u8> {
    // A symbol that is never written leaves a code spare, so that none is all ones, which JPEG reserves.
    let lengths = code_lengths(&[&counts[..], &[1]].concat(), 16);
    let mut table = vec![0; 17];
    table[0] = name;
    for len in 1..=16 {
        for symbol in (0..=255).filter(|&symbol| lengths[usize::from(symbol)] == len) {
            table[usize::from(len)] += 1;
            table.push(symbol);
        }
    }
    table
}
