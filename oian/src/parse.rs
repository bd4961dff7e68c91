//! Cuts the data into entries, and gathers those into marks.

use annokit_common::{CodePage, Diagnostic, Error, ErrorKind, Limit, Limits, Result};
use nom::Parser;
use nom::combinator::{all_consuming, opt};

use crate::annotations::{Loose, LooseEntry};
use crate::wire::{array, is_zero, le_u32};
use crate::{Annotations, Attributes, Block, BlockName, IntWidth, Mark};

pub(crate) const DEFAULT_ENTRY: u32 = 2;
pub(crate) const MARK_ENTRY: u32 = 5;
pub(crate) const BLOCK_ENTRY: u32 = 6;
/// Of the whole data, and of each entry.
pub(crate) const HEADER_SIZE: usize = 8;

/// What the data does not say, and how much it may ask for.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ParseOptions {
    /// [`Limit::Size`] bounds the data. [`Limit::Marks`] bounds the marks, and also the entries outside marks.
    pub limits: Limits,
    /// The code page of marks whose font names none. 1252 if `None`.
    pub code_page: Option<CodePage>,
}

enum Entry<'a> {
    Mark(Attributes),
    Block(Block<'a>),
    Loose(LooseEntry<'a>),
}

impl<'a> Annotations<'a> {
    /// Parses the content of the tag with the default options.
    pub fn parse(bytes: &'a [u8]) -> Result<Self> {
        Self::parse_with(bytes, &ParseOptions::default())
    }

    /// Parses the content of the tag. Offsets count from its start.
    ///
    /// Fails only if the first eight bytes are not a header, or a limit is passed. Later damage leaves the marks
    /// before it, a [warning](Self::warnings), and a value that is not [complete](Self::is_complete).
    pub fn parse_with(bytes: &'a [u8], options: &ParseOptions) -> Result<Self> {
        options.limits.check(Limit::Size, bytes.len() as u64)?;
        let (mut input, mut parsed) = header(bytes)?;
        let ints = parsed.ints;
        let fallback_page = options.code_page.unwrap_or_default();
        // The last mark's blocks gather here, so that each mark allocates once and exactly.
        let mut blocks = Vec::new();
        while !is_padding(input) {
            let offset = (bytes.len() - input.len()) as u64;
            let check_count = |held: usize| {
                options.limits.check(Limit::Marks, held as u64 + 1).map_err(|e| e.at_offset(offset))
            };
            let (rest, entry) = match entry(input, ints) {
                Ok(found) => found,
                Err(error) => {
                    parsed.warnings.push(stopped_by(error).at_offset(offset));
                    break;
                }
            };
            input = rest;
            let entry = match entry {
                Entry::Mark(attributes) => {
                    check_count(parsed.marks.len())?;
                    parsed.finish_mark(&mut blocks);
                    if !attributes.spelling.excess.is_empty() {
                        parsed.warn_once("wang-attributes-size", offset, || {
                            let usual = Attributes::usual_size(ints);
                            let size = attributes.size(ints);
                            format!("expected {usual} bytes of attributes, found {size}")
                        });
                    }
                    parsed.marks.push(Mark { attributes, blocks: Vec::new(), ints, fallback_page });
                    continue;
                }
                Entry::Block(block) if !parsed.marks.is_empty() => {
                    blocks.push(block);
                    continue;
                }
                Entry::Block(block) if parsed.awaits_default(block.name) => {
                    LooseEntry::DefaultAsBlock(block)
                }
                Entry::Block(block) => {
                    parsed.warn_once("wang-orphan-block", offset, || {
                        format!("expected a mark before block {}", block.name)
                    });
                    LooseEntry::Orphan(block)
                }
                Entry::Loose(entry) => entry,
            };
            if let LooseEntry::Unknown { number, .. } = entry {
                parsed.warn_once("wang-unknown-entry", offset, || {
                    format!("expected an entry of type 2, 5 or 6, found {number}; it may be a mark")
                });
            }
            check_count(parsed.loose.len())?;
            parsed.loose.push(Loose { place: (parsed.marks.len(), blocks.len()), entry });
        }
        // Every mark has a block, so data that ends without one was cut between two entries.
        let ends_with_attributes = !parsed.marks.is_empty() && blocks.is_empty();
        if ends_with_attributes && parsed.is_complete() {
            let error = Error::truncated("expected a block after the last mark's attributes");
            parsed.warnings.push(stopped_by(error).at_offset((bytes.len() - input.len()) as u64));
        }
        parsed.finish_mark(&mut blocks);
        parsed.unread = input.into();
        Ok(parsed)
    }

    /// Whether a block that comes before any mark is a default. One writer stores its two defaults that way.
    ///
    /// They are also all the blocks that a filled rectangle has. But a mark that has lost its attributes follows the
    /// true defaults, or else damage, and is then still reported.
    fn awaits_default(&self, name: BlockName) -> bool {
        let is_usual_default = name == BlockName::GROUP || name == BlockName::INDEX;
        let is_another_such = |loose: &Loose| matches!(&loose.entry, LooseEntry::DefaultAsBlock(earlier) if earlier.name != name);
        is_usual_default && self.loose.iter().all(is_another_such)
    }

    fn finish_mark(&mut self, blocks: &mut Vec<Block<'a>>) {
        if let Some(mark) = self.marks.last_mut() {
            mark.blocks.reserve_exact(blocks.len());
            mark.blocks.append(blocks);
        }
    }

    /// Junk can read as thousands of entries, and the first is the one that locates the damage.
    fn warn_once(&mut self, code: &'static str, offset: u64, message: impl FnOnce() -> String) {
        if self.warnings.iter().all(|warning| warning.code() != code) {
            self.warnings.push(Diagnostic::warning(code, message()).at_offset(offset));
        }
    }
}

fn stopped_by(error: Error) -> Diagnostic {
    let code =
        if error.kind() == ErrorKind::Truncated { "wang-truncated" } else { "wang-malformed" };
    Diagnostic::warning(code, format!("{}; marks from here on are lost", error.message()))
}

/// Zeros are padding only while they are too few to be a mark that was wiped.
fn is_padding(input: &[u8]) -> bool {
    input.len() < Attributes::SMALLEST_SIZE && is_zero(input)
}

fn header(bytes: &[u8]) -> Result<(&[u8], Annotations<'_>)> {
    let (input, (reserved, form)) =
        (array, le_u32).parse(bytes).map_err(|_| ended("a header", 8, bytes).at_offset(0))?;
    let ints = match form {
        0 => IntWidth::Bits16,
        1 => IntWidth::Bits32,
        _ => {
            let message = format!("expected 0 (16-bit) or 1 (32-bit) as the form, found {form}");
            return Err(Error::malformed(message).at_offset(4));
        }
    };
    Ok((input, Annotations::empty(reserved, ints)))
}

#[inline]
fn entry(input: &[u8], ints: IntWidth) -> Result<(&[u8], Entry<'_>)> {
    let (input, (number, size)) =
        (le_u32, le_u32).parse(input).map_err(|_| ended("an entry's header", 8, input))?;
    if (number, size) == (0, 0) {
        return Err(Error::malformed("expected an entry, found zeros"));
    }
    let (body, input) =
        input.split_at_checked(size as usize).ok_or_else(|| ended("an entry", size, input))?;
    Ok(match number {
        MARK_ENTRY => {
            let (_, attributes) = Attributes::parse(body, ints).map_err(|_| {
                let usual = Attributes::usual_size(ints);
                Error::malformed(format!("expected {usual} bytes of attributes, found {size}"))
            })?;
            (input, Entry::Mark(attributes))
        }
        BLOCK_ENTRY => block(body, input).map(|(input, block)| (input, Entry::Block(block)))?,
        DEFAULT_ENTRY => {
            let (input, block) = block(body, input)?;
            (input, Entry::Loose(LooseEntry::Default(block)))
        }
        _ => (input, Entry::Loose(LooseEntry::Unknown { number, data: body.into() })),
    })
}

/// An entry's size counts a block's header but not its data, which follows in `input`.
#[inline]
fn block<'a>(header: &[u8], input: &'a [u8]) -> Result<(&'a [u8], Block<'a>)> {
    let (_, (name, size, reserved)) =
        all_consuming((array.map(BlockName), le_u32, opt(le_u32))).parse(header).map_err(|_| {
            let found = header.len();
            Error::malformed(format!("expected a block header of 12 or 16 bytes, found {found}"))
        })?;
    let (data, input) = input
        .split_at_checked(size as usize)
        .ok_or_else(|| ended(&format!("block {name}"), size, input))?;
    Ok((input, Block { name, reserved, data: data.into() }))
}

#[cold]
fn ended(what: &str, size: u32, left: &[u8]) -> Error {
    Error::truncated(format!("expected {size} bytes of {what}, found {}", left.len()))
}
