//! Reading one page at a time.

use std::fmt;
use std::io::Read;

use crate::input::{Halt, Input};
use crate::parse::{Step, Walk};
use crate::preamble::find_first_header;
use crate::{Diagnostic, Limit, Page, ParseOptions, Result};

/// The pages of a stream, as [`Document::parse`](crate::Document::parse) would give them, in memory that follows the
/// largest page. An error is the last item.
pub struct Reader<R> {
    buffer: Buffer<R>,
    preamble: Vec<u8>,
    walk: Walk,
    is_done: bool,
}

impl<R: Read> Reader<R> {
    /// Reads up to the first header. `source` needs no buffering.
    pub fn new(source: R, options: &ParseOptions) -> Result<Self> {
        let mut buffer = Buffer { source, bytes: Vec::new(), used: 0, is_final: false };
        let mut walk = Walk::new(options.limits);
        let len = buffer.parse(&mut walk, |_, input| find_first_header(input))?;
        buffer.used = len;
        walk.offset = len as u64;
        Ok(Self { preamble: buffer.bytes[..len].to_vec(), buffer, walk, is_done: false })
    }

    /// Everything before the first header.
    pub fn preamble(&self) -> &[u8] {
        &self.preamble
    }

    /// Damage that reading has got past so far.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.walk.warnings
    }
}

impl<R: Read> Iterator for Reader<R> {
    type Item = Result<Page<'static>>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.is_done {
            return None;
        }
        let page = self.buffer.parse(&mut self.walk, |walk, input| match walk.step(input)? {
            Step::Page(page) => Ok(Some(page.into_owned())),
            Step::End(_) => Ok(None),
        });
        match &page {
            Ok(Some(page)) => self.buffer.used += page.len(),
            _ => self.is_done = true,
        }
        page.transpose()
    }
}

impl<R> fmt::Debug for Reader<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Reader").field("offset", &self.walk.offset).finish_non_exhaustive()
    }
}

struct Buffer<R> {
    source: R,
    bytes: Vec<u8>,
    /// How many of them are parsed.
    used: usize,
    is_final: bool,
}

impl<R: Read> Buffer<R> {
    const SMALLEST_READ: usize = 128 << 10;

    /// Calls `parse` until it has bytes enough. They double each time, which keeps the work linear.
    fn parse<T>(
        &mut self,
        walk: &mut Walk,
        parse: impl Fn(&mut Walk, Input<'_>) -> Result<T, Halt>,
    ) -> Result<T> {
        loop {
            match parse(walk, Input { bytes: &self.bytes[self.used..], is_final: self.is_final }) {
                Ok(value) => return Ok(value),
                Err(Halt::NeedMore) if !self.is_final => {}
                Err(halt) => return Err(halt.into_error()),
            }
            self.bytes.drain(..std::mem::take(&mut self.used));
            let held = self.bytes.len();
            // What is read ahead belongs to later pages, and must not count against this one.
            let beyond_look_ahead = held.saturating_sub(Self::SMALLEST_READ) as u64;
            let limit = walk.limits.check(Limit::Size, beyond_look_ahead);
            limit.map_err(|error| error.at_offset(walk.offset))?;
            let allowed = walk.limits.get(Limit::Size) - beyond_look_ahead;
            let wanted = (held as u64).min(allowed).max(Self::SMALLEST_READ as u64);
            let read = self.source.by_ref().take(wanted).read_to_end(&mut self.bytes)?;
            self.is_final = (read as u64) < wanted;
        }
    }
}
