//! Reading a sequential JPEG scan as far as its coefficients: enough to check it, or to move its blocks without loss.

use crate::jpeg_header::{Header, RST0, RST7};

/// Codes up to this long take one look-up.
const QUICK_BITS: u32 = 10;
pub(crate) const END_OF_BLOCK: u8 = 0x00;
pub(crate) const SIXTEEN_ZEROS: u8 = 0xF0;

/// Calls `visit` with each symbol of a table as [`Header`] holds it, its code, and the code's length. `None` if there
/// are more codes than their lengths allow.
pub(crate) fn for_each_code(table: &[u8], mut visit: impl FnMut(u8, u32, u32)) -> Option<()> {
    let (counts, symbols) = table.get(1..)?.split_at_checked(16)?;
    let mut symbols = symbols.iter();
    let mut code = 0;
    for (&count, len) in counts.iter().zip(1..) {
        for _ in 0..count {
            if code >> len != 0 {
                return None;
            }
            visit(*symbols.next()?, code, len);
            code += 1;
        }
        code <<= 1;
    }
    Some(())
}

struct Huffman {
    /// By the next bits, a symbol and the length of its code: 0 for a longer code, or none.
    quick: Box<[(u8, u8); 1 << QUICK_BITS]>,
    /// The longer codes in order, each padded to 16 bits, with its symbol and length.
    slow: Vec<(u16, u8, u8)>,
}

impl Huffman {
    fn new(table: &[u8]) -> Option<Self> {
        let mut huffman = Self { quick: Box::new([(0, 0); 1 << QUICK_BITS]), slow: Vec::new() };
        for_each_code(table, |symbol, code, len| match QUICK_BITS.checked_sub(len) {
            Some(spare) => {
                huffman.quick[(code << spare) as usize..][..1 << spare].fill((symbol, len as u8))
            }
            None => huffman.slow.push(((code << (16 - len)) as u16, symbol, len as u8)),
        })?;
        Some(huffman)
    }

    /// The symbol that `bits` begin with, high bit first, and the length of its code.
    #[inline(always)]
    fn read(&self, bits: u64) -> Option<(u8, u32)> {
        let (symbol, len) = self.quick[(bits >> (64 - QUICK_BITS)) as usize];
        if len > 0 {
            return Some((symbol, len.into()));
        }
        let next = (bits >> 48) as u16;
        let index = self.slow.partition_point(|&(code, ..)| code <= next).checked_sub(1)?;
        let (code, symbol, len) = self.slow[index];
        ((code ^ next) >> (16 - len) == 0).then_some((symbol, len.into()))
    }
}

struct Component {
    dc: Huffman,
    ac: Huffman,
    blocks_in_unit: u8,
    last_dc: i32,
}

/// A place in the data between two markers.
#[derive(Default)]
struct Bits {
    /// Without the zeros that follow each `FF`.
    bytes: Vec<u8>,
    position: usize,
}

impl Bits {
    /// Takes in `data` up to its first marker, and returns the rest.
    fn load<'d>(&mut self, mut data: &'d [u8]) -> &'d [u8] {
        self.bytes.clear();
        self.position = 0;
        loop {
            let plain = data.iter().position(|&byte| byte == 0xFF).unwrap_or(data.len());
            self.bytes.extend_from_slice(&data[..plain]);
            data = &data[plain..];
            match data {
                [0xFF, 0, rest @ ..] => {
                    self.bytes.push(0xFF);
                    data = rest;
                }
                [0xFF, 0xFF, ..] => data = &data[1..],
                _ => return data,
            }
        }
    }

    /// At least 57 bits, the first one highest. Zeros follow the end.
    #[inline(always)]
    fn peek(&self) -> u64 {
        let rest = self.bytes.get(self.position / 8..).unwrap_or_default();
        let word = rest.first_chunk().copied().unwrap_or_else(|| {
            let mut word = [0; 8];
            word[..rest.len()].copy_from_slice(rest);
            word
        });
        u64::from_be_bytes(word) << (self.position % 8)
    }

    /// A symbol, and the number that follows it in as many bits as the symbol's low half says.
    #[inline(always)]
    fn read(&mut self, huffman: &Huffman) -> Option<(u8, i32)> {
        let bits = self.peek();
        let (symbol, len) = huffman.read(bits)?;
        let size = u32::from(symbol & 15);
        self.position += (len + size) as usize;
        let number = (bits << len >> 1 >> (63 - size)) as i32;
        // A negative number begins with 0.
        let is_negative = number < (1 << size) >> 1;
        Some((symbol, if is_negative { number + 1 - (1 << size) } else { number }))
    }
}

/// Takes a block's coefficients in the order of the scan.
pub(crate) trait Blocks {
    /// The start of a block of this component, with its first coefficient.
    fn begin(&mut self, _component: usize, _dc: i32) {}
    /// A later coefficient, by its place in zigzag order.
    fn coefficient(&mut self, _place: usize, _value: i32) {}
    fn end(&mut self) {}
}

/// Drops the blocks.
pub(crate) struct Discard;

impl Blocks for Discard {}

/// Reads a scan unit by unit. Every method gives `None` for data that is damaged.
pub(crate) struct ScanReader<'d> {
    bits: Bits,
    /// From the marker that ends `bits`.
    rest: &'d [u8],
    components: Vec<Component>,
    restart_interval: u32,
    units_read: u32,
}

impl<'d> ScanReader<'d> {
    pub(crate) fn new(header: &Header, data: &'d [u8]) -> Option<Self> {
        if !header.is_single_scan() {
            return None;
        }
        let mut components = Vec::new();
        for (component, &[id, tables]) in
            header.components.iter().zip(header.scan[1..].as_chunks().0)
        {
            if id != component.id {
                return None;
            }
            components.push(Component {
                dc: Huffman::new(header.tables[1].get(usize::from(tables >> 4))?)?,
                ac: Huffman::new(header.tables[2].get(usize::from(tables & 15))?)?,
                blocks_in_unit: component.across * component.down,
                last_dc: 0,
            });
        }
        let mut reader = Self {
            bits: Bits::default(),
            rest: data,
            components,
            restart_interval: header.restart_interval.into(),
            units_read: 0,
        };
        reader.start_interval();
        Some(reader)
    }

    fn start_interval(&mut self) {
        if let [0xFF, RST0..=RST7, rest @ ..] = self.rest {
            self.rest = rest;
        }
        self.rest = self.bits.load(self.rest);
        self.components.iter_mut().for_each(|component| component.last_dc = 0);
    }

    pub(crate) fn read_units(&mut self, count: u32, blocks: &mut impl Blocks) -> Option<()> {
        for _ in 0..count {
            // With no interval, only 0 is a multiple.
            if self.units_read > 0 && self.units_read.is_multiple_of(self.restart_interval) {
                self.start_interval();
            }
            self.units_read += 1;
            for (index, component) in self.components.iter_mut().enumerate() {
                for _ in 0..component.blocks_in_unit {
                    read_block(&mut self.bits, index, component, blocks)?;
                }
            }
            if self.bits.position > self.bits.bytes.len() * 8 {
                return None;
            }
        }
        Some(())
    }
}

#[inline(always)]
fn read_block(
    bits: &mut Bits,
    index: usize,
    component: &mut Component,
    blocks: &mut impl Blocks,
) -> Option<()> {
    let (size, difference) = bits.read(&component.dc)?;
    component.last_dc += difference;
    if size > 11 || component.last_dc.abs() > i16::MAX.into() {
        return None;
    }
    blocks.begin(index, component.last_dc);
    let mut place = 1;
    while place < 64 {
        let (symbol, value) = bits.read(&component.ac)?;
        if symbol == END_OF_BLOCK {
            break;
        }
        place += usize::from(symbol >> 4);
        if place > 63 || (value == 0 && symbol != SIXTEEN_ZEROS) {
            return None;
        }
        if value != 0 {
            blocks.coefficient(place, value);
        }
        place += 1;
    }
    blocks.end();
    Some(())
}
