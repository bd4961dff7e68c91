//! Reading bits through a window, which hides the stream's bit order and its end from the hot loops.

use crate::codes::EOL;
use crate::{BitOrder, reverse_bits};

/// Small, so that a short strip costs little to open.
const WINDOW: usize = 512;
/// The last place in the window from which a word can be loaded.
const LAST_WORD: usize = WINDOW - 8;
/// How many bits [`Source::peek`] and [`Bits::refill`] guarantee.
pub(crate) const PEEKED: u32 = 56;

/// Coded data, addressed by bit. Zeros follow its end.
pub(crate) struct Source<'a> {
    data: &'a [u8],
    order: BitOrder,
    /// The data from byte `start` on, with the first bit of each byte lowest.
    window: [u8; WINDOW],
    start: usize,
}

impl<'a> Source<'a> {
    pub(crate) fn new(data: &'a [u8], order: BitOrder) -> Self {
        let mut source = Self { data, order, window: [0; WINDOW], start: 0 };
        source.slide_to(0);
        source
    }

    /// The number of bits.
    pub(crate) fn end(&self) -> u64 {
        self.data.len() as u64 * 8
    }

    #[cold]
    #[inline(never)]
    fn slide_to(&mut self, start: usize) {
        let rest = self.data.get(start..).unwrap_or_default();
        let (filled, past_end) = self.window.split_at_mut(rest.len().min(WINDOW));
        filled.copy_from_slice(&rest[..filled.len()]);
        past_end.fill(0);
        if self.order == BitOrder::MsbFirst {
            reverse_bits(filled);
        }
        self.start = start;
    }

    /// The word at `*index` in the window, which slides if it must.
    #[inline(always)]
    fn word(&mut self, index: &mut usize) -> u64 {
        if *index > LAST_WORD {
            self.slide_to(self.start.wrapping_add(*index));
            *index = 0;
        }
        self.window[*index..].first_chunk().map_or(0, |word| u64::from_le_bytes(*word))
    }

    /// Starts reading at bit `position`.
    #[inline(always)]
    pub(crate) fn bits_at(&mut self, position: u64) -> Bits<'_, 'a> {
        // A byte before the window wraps round to a huge index, and back again in `word`.
        let index = ((position / 8) as usize).wrapping_sub(self.start);
        let mut bits = Bits { source: self, index, buffer: 0, count: 0 };
        bits.refill();
        bits.consume((position % 8) as u32);
        bits
    }

    /// At least [`PEEKED`] bits from `position` on.
    #[inline]
    pub(crate) fn peek(&mut self, position: u64) -> u64 {
        self.word(&mut ((position / 8) as usize).wrapping_sub(self.start)) >> (position % 8)
    }

    /// The position of the first 1 from `position` on.
    #[inline]
    pub(crate) fn next_one(&mut self, mut position: u64) -> Option<u64> {
        while position < self.end() {
            match self.peek(position) {
                0 => position += u64::from(PEEKED),
                bits => return Some(position + u64::from(bits.trailing_zeros())),
            }
        }
        None
    }

    /// The position after the EOL at `position`, if one is there. Fill bits may come first.
    #[inline]
    pub(crate) fn after_eol(&mut self, position: u64) -> Option<u64> {
        let after = self.next_one(position)? + 1;
        (after - position >= u64::from(EOL.len)).then_some(after)
    }

    /// Where the zeros of the first EOL from `position` on begin.
    pub(crate) fn find_eol(&mut self, mut position: u64) -> Option<u64> {
        loop {
            let after = self.next_one(position)? + 1;
            if after - position >= u64::from(EOL.len) {
                return Some(position);
            }
            position = after;
        }
    }
}

/// A place in a [`Source`], small enough to live in registers while a row is read.
pub(crate) struct Bits<'s, 'a> {
    source: &'s mut Source<'a>,
    /// The first byte of the window that `count` does not include.
    index: usize,
    buffer: u64,
    count: u32,
}

impl Bits<'_, '_> {
    /// Tops the buffer up to at least [`PEEKED`] bits, with no branch on how many it had.
    #[inline(always)]
    pub(crate) fn refill(&mut self) {
        self.buffer |= self.source.word(&mut self.index) << self.count;
        self.index += ((63 - self.count) / 8) as usize;
        self.count |= PEEKED;
    }

    #[inline(always)]
    pub(crate) fn peek(&self) -> u64 {
        self.buffer
    }

    #[inline(always)]
    pub(crate) fn consume(&mut self, len: u32) {
        self.buffer >>= len;
        self.count -= len;
    }

    #[inline(always)]
    pub(crate) fn position(&self) -> u64 {
        (self.source.start + self.index) as u64 * 8 - u64::from(self.count)
    }
}
