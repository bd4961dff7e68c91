//! The code words of ITU-T T.4, and the tables made from them at compile time.
//!
//! Everything in this crate holds bits with the first one lowest, whatever the stream's order.

/// White runs of 0 to 63, then of 64 to 1728 in steps of 64.
#[rustfmt::skip]
const WHITE: [&str; 91] = [
    "00110101", "000111", "0111", "1000", "1011", "1100", "1110", "1111",
    "10011", "10100", "00111", "01000", "001000", "000011", "110100", "110101",
    "101010", "101011", "0100111", "0001100", "0001000", "0010111", "0000011", "0000100",
    "0101000", "0101011", "0010011", "0100100", "0011000", "00000010", "00000011", "00011010",
    "00011011", "00010010", "00010011", "00010100", "00010101", "00010110", "00010111", "00101000",
    "00101001", "00101010", "00101011", "00101100", "00101101", "00000100", "00000101", "00001010",
    "00001011", "01010010", "01010011", "01010100", "01010101", "00100100", "00100101", "01011000",
    "01011001", "01011010", "01011011", "01001010", "01001011", "00110010", "00110011", "00110100",
    "11011", "10010", "010111", "0110111", "00110110", "00110111", "01100100", "01100101",
    "01101000", "01100111", "011001100", "011001101", "011010010", "011010011", "011010100", "011010101",
    "011010110", "011010111", "011011000", "011011001", "011011010", "011011011", "010011000", "010011001",
    "010011010", "011000", "010011011",
];

/// Black runs of the same lengths.
#[rustfmt::skip]
const BLACK: [&str; 91] = [
    "0000110111", "010", "11", "10", "011", "0011",
    "0010", "00011", "000101", "000100", "0000100", "0000101",
    "0000111", "00000100", "00000111", "000011000", "0000010111", "0000011000",
    "0000001000", "00001100111", "00001101000", "00001101100", "00000110111", "00000101000",
    "00000010111", "00000011000", "000011001010", "000011001011", "000011001100", "000011001101",
    "000001101000", "000001101001", "000001101010", "000001101011", "000011010010", "000011010011",
    "000011010100", "000011010101", "000011010110", "000011010111", "000001101100", "000001101101",
    "000011011010", "000011011011", "000001010100", "000001010101", "000001010110", "000001010111",
    "000001100100", "000001100101", "000001010010", "000001010011", "000000100100", "000000110111",
    "000000111000", "000000100111", "000000101000", "000001011000", "000001011001", "000000101011",
    "000000101100", "000001011010", "000001100110", "000001100111", "0000001111", "000011001000",
    "000011001001", "000001011011", "000000110011", "000000110100", "000000110101", "0000001101100",
    "0000001101101", "0000001001010", "0000001001011", "0000001001100", "0000001001101", "0000001110010",
    "0000001110011", "0000001110100", "0000001110101", "0000001110110", "0000001110111", "0000001010010",
    "0000001010011", "0000001010100", "0000001010101", "0000001011010", "0000001011011", "0000001100100",
    "0000001100101",
];

/// Runs of either colour from 1792 to 2560, in steps of 64.
#[rustfmt::skip]
const EITHER: [&str; 13] = [
    "00000001000", "00000001100", "00000001101", "000000010010", "000000010011", "000000010100",
    "000000010101", "000000010110", "000000010111", "000000011100", "000000011101", "000000011110",
    "000000011111",
];

/// Up to 25 bits to write.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Code {
    pub(crate) bits: u32,
    pub(crate) len: u32,
}

impl Code {
    const fn spelled(text: &str) -> Self {
        let text = text.as_bytes();
        let mut bits = 0;
        let mut len = 0;
        while len < text.len() {
            bits |= ((text[len] - b'0') as u32) << len;
            len += 1;
        }
        Self { bits, len: len as u32 }
    }

    /// Whether `bits` begin with this code.
    pub(crate) const fn begins(self, bits: u64) -> bool {
        bits & ((1 << self.len) - 1) == self.bits as u64
    }
}

pub(crate) const EOL: Code = Code::spelled("000000000001");
pub(crate) const PASS: Code = Code::spelled("0001");
pub(crate) const HORIZONTAL: Code = Code::spelled("001");
/// The extension codes that enter the uncompressed mode, from a row of each kind.
pub(crate) const UNCOMPRESSED_1D: Code = Code::spelled("000000001111");
pub(crate) const UNCOMPRESSED_2D: Code = Code::spelled("0000001111");
/// From three to the left of the change above to three to its right.
pub(crate) const VERTICAL: [Code; 7] = [
    Code::spelled("0000010"),
    Code::spelled("000010"),
    Code::spelled("010"),
    Code::spelled("1"),
    Code::spelled("011"),
    Code::spelled("000011"),
    Code::spelled("0000011"),
];

/// How many EOLs in a row end a Group 3 page (RTC).
pub(crate) const RTC_EOLS: u32 = 6;
/// The longest run that has a code of its own.
pub(crate) const LONGEST_RUN: usize = 2560;
const RUN_CODE_COUNT: usize = 64 + LONGEST_RUN / 64;

/// For white and for black: terminating codes at their run, and make-up codes at `63 + run / 64`.
pub(crate) static RUN_CODES: [[Code; RUN_CODE_COUNT]; 2] = [run_codes(&WHITE), run_codes(&BLACK)];

const fn run_codes(own: &[&str]) -> [Code; RUN_CODE_COUNT] {
    let mut codes = [EOL; RUN_CODE_COUNT];
    let mut index = 0;
    while index < RUN_CODE_COUNT {
        codes[index] =
            Code::spelled(if index < own.len() { own[index] } else { EITHER[index - own.len()] });
        index += 1;
    }
    codes
}

/// Runs shorter than this take one make-up code at most.
pub(crate) const SHORT_RUNS: usize = LONGEST_RUN + 64;

/// The make-up code, if any, and the terminating code of a run below [`SHORT_RUNS`], as one.
#[inline(always)]
pub(crate) fn whole_run_code(colour: usize, run: usize) -> Code {
    /// Each code above its length in five bits.
    static TABLES: [[u32; SHORT_RUNS]; 2] = {
        let mut tables = [[0; SHORT_RUNS]; 2];
        let mut index = 0;
        while index < 2 * SHORT_RUNS {
            let colour = index % 2;
            let run = index / 2;
            let Code { mut bits, mut len } = RUN_CODES[colour][run % 64];
            if run >= 64 {
                let make_up = RUN_CODES[colour][63 + run / 64];
                bits = make_up.bits | bits << make_up.len;
                len = make_up.len + len;
            }
            tables[colour][run] = bits << 5 | len;
            index += 1;
        }
        tables
    };
    let packed = TABLES[colour & 1][run];
    Code { bits: packed >> 5, len: packed & 31 }
}

/// Sets every entry of `$table` whose index begins with `$code`.
macro_rules! enter {
    ($table:ident, $code:expr, $entry:expr) => {
        let mut index = $code.bits as usize;
        while index < $table.len() {
            $table[index] = $entry;
            index += 1 << $code.len;
        }
    };
}

/// A run code that has been read: its run above its length in four bits.
#[derive(Clone, Copy, Debug)]
pub(crate) struct RunEntry(u16);

impl RunEntry {
    /// Looks like a make-up code, so that one test passes all terminating codes.
    const INVALID: Self = Self(0xFFF0);

    /// The code at the start of `bits`. `colour` is 0 for white and 1 for black.
    #[inline(always)]
    pub(crate) fn read(colour: usize, bits: u64) -> Self {
        static TABLES: [[RunEntry; 1 << 13]; 2] = [run_table(0), run_table(1)];
        // No white code has 13 bits, and half a table is kinder to the cache.
        TABLES[colour & 1][bits as usize & (0xFFF | (colour & 1) << 12)]
    }

    pub(crate) fn run(self) -> i32 {
        i32::from(self.0 >> 4)
    }

    /// 0 if the bits are no code.
    pub(crate) fn len(self) -> u32 {
        u32::from(self.0 & 15)
    }

    pub(crate) fn is_terminating(self) -> bool {
        self.0 < 64 << 4
    }
}

const fn run_table(colour: usize) -> [RunEntry; 1 << 13] {
    let mut table = [RunEntry::INVALID; 1 << 13];
    let mut place = 0;
    while place < RUN_CODE_COUNT {
        let code = RUN_CODES[colour][place];
        let run = if place < 64 { place } else { (place - 63) * 64 };
        enter!(table, code, RunEntry((run as u16) << 4 | code.len as u16));
        place += 1;
    }
    table
}

/// A vertical-mode code that has been read.
#[derive(Clone, Copy, Debug)]
pub(crate) struct VerticalEntry {
    /// 0 if the bits are not a vertical mode.
    pub(crate) len: u8,
    pub(crate) shift: i8,
}

impl VerticalEntry {
    /// The code at the start of `bits`.
    #[inline(always)]
    pub(crate) fn read(bits: u64) -> Self {
        static TABLE: [VerticalEntry; 128] = {
            let mut table = [VerticalEntry { len: 0, shift: 0 }; 128];
            let mut place = 0;
            while place < VERTICAL.len() {
                let code = VERTICAL[place];
                enter!(table, code, VerticalEntry { len: code.len as u8, shift: place as i8 - 3 });
                place += 1;
            }
            table
        };
        TABLE[bits as usize & 127]
    }
}
