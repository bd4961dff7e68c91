//! Writing bits, the first one lowest, with no branch on how many are waiting.

use crate::bit_reader::{PEEKED, Source};
use crate::codes::Code;
use crate::{BitOrder, reverse_bits};

/// A growing stream.
#[derive(Default)]
pub(crate) struct Sink {
    /// The stream, then room for more.
    bytes: Vec<u8>,
    tail: Tail,
}

/// Where a stream ends.
#[derive(Clone, Copy, Default)]
struct Tail {
    whole_bytes: usize,
    buffer: u64,
    count: u32,
}

impl Sink {
    /// The number of bits written.
    pub(crate) fn position(&self) -> u64 {
        self.tail.whole_bytes as u64 * 8 + u64::from(self.tail.count)
    }

    /// Lets `write` add at most `max_len` bytes.
    #[inline(always)]
    pub(crate) fn write(&mut self, max_len: usize, write: impl FnOnce(&mut Writer<'_>)) {
        let needed = self.tail.whole_bytes + max_len + 16;
        if self.bytes.len() < needed {
            self.bytes.resize(needed + 4096, 0);
        }
        let mut writer = Writer { bytes: &mut self.bytes, tail: self.tail };
        write(&mut writer);
        writer.flush();
        self.tail = writer.tail;
    }

    #[inline]
    pub(crate) fn put(&mut self, code: Code) {
        self.write(4, |writer| writer.put(code));
    }

    /// Adds zeros until `ahead` more bits would end on a multiple of `alignment`.
    pub(crate) fn align(&mut self, alignment: u64, ahead: u32) {
        let end = self.position() + u64::from(ahead);
        self.put(Code { bits: 0, len: (end.next_multiple_of(alignment) - end) as u32 });
    }

    /// Adds the bits of `source` from `start` up to `end`.
    pub(crate) fn copy(&mut self, source: &mut Source<'_>, start: u64, end: u64) {
        self.write(((end - start) / 8) as usize, |writer| {
            for position in (start..end).step_by(PEEKED as usize) {
                let len = (end - position).min(PEEKED.into()) as u32;
                writer.put_bits(source.peek(position) & ((1 << len) - 1), len);
                writer.flush();
            }
        });
    }

    /// The stream, padded with zeros to a whole byte.
    pub(crate) fn finish(mut self, order: BitOrder) -> Vec<u8> {
        self.bytes.truncate(self.position().div_ceil(8) as usize);
        if order == BitOrder::MsbFirst {
            reverse_bits(&mut self.bytes);
        }
        self.bytes
    }
}

/// The end of a [`Sink`], small enough to live in registers. It takes 56 bits between flushes.
pub(crate) struct Writer<'a> {
    bytes: &'a mut [u8],
    tail: Tail,
}

impl Writer<'_> {
    #[inline(always)]
    pub(crate) fn put(&mut self, code: Code) {
        self.put_bits(code.bits.into(), code.len);
    }

    #[inline(always)]
    pub(crate) fn put_bits(&mut self, bits: u64, len: u32) {
        self.tail.buffer |= bits << self.tail.count;
        self.tail.count += len;
    }

    #[inline(always)]
    pub(crate) fn flush(&mut self) {
        let Tail { whole_bytes, buffer, count } = self.tail;
        self.bytes[whole_bytes..whole_bytes + 8].copy_from_slice(&buffer.to_le_bytes());
        self.tail = Tail {
            whole_bytes: whole_bytes + (count / 8) as usize,
            buffer: buffer >> (count & 56),
            count: count % 8,
        };
    }
}
