use annokit_common::{Error, Result};

use crate::annotations::{Loose, LooseEntry};
use crate::parse::{BLOCK_ENTRY, DEFAULT_ENTRY, HEADER_SIZE, MARK_ENTRY};
use crate::wire::length;
use crate::{Annotations, Block, IntWidth, Mark};

/// One entry of the stored form.
#[derive(Clone, Copy)]
pub(crate) enum Stored<'s> {
    /// The attributes of the mark with this number, from 1.
    Mark(u32, &'s Mark<'s>),
    Block(u32, &'s Block<'s>),
    Unknown(u32, &'s [u8]),
}

impl Stored<'_> {
    pub(crate) fn size(self, ints: IntWidth) -> usize {
        HEADER_SIZE
            + match self {
                Self::Mark(_, mark) => mark.attributes.size(ints),
                Self::Block(_, block) => block.header_size() + block.data.len(),
                Self::Unknown(_, data) => data.len(),
            }
    }
}

impl Annotations<'_> {
    /// The content of the tag. Whatever was parsed and not changed gives the same bytes, damage included.
    ///
    /// Fails if a value does not fit its field, which can happen only after editing.
    pub fn write(&self) -> Result<Vec<u8>> {
        let size: usize = self.stored().map(|entry| entry.size(self.ints)).sum();
        let mut out = Vec::with_capacity(HEADER_SIZE + size + self.unread.len());
        out.extend(self.header);
        out.extend(u32::from(self.ints == IntWidth::Bits32).to_le_bytes());
        for entry in self.stored() {
            match entry {
                Stored::Mark(number, mark) => {
                    write_attributes(&mut out, mark, self.ints).map_err(|e| e.on_mark(number))?;
                }
                Stored::Block(number, block) => {
                    write_entry_header(&mut out, number, block.header_size())?;
                    out.extend(block.name.0);
                    out.extend(length(block.data.len())?.to_le_bytes());
                    out.extend(block.reserved.into_iter().flat_map(u32::to_le_bytes));
                    out.extend_from_slice(&block.data);
                }
                Stored::Unknown(number, data) => {
                    write_entry_header(&mut out, number, data.len())?;
                    out.extend_from_slice(data);
                }
            }
        }
        out.extend_from_slice(&self.unread);
        Ok(out)
    }

    /// Every entry in stored order: those of the marks, merged by place with the loose ones.
    pub(crate) fn stored(&self) -> impl Iterator<Item = Stored<'_>> {
        let of_marks = self.marks.iter().enumerate().flat_map(|(before, mark)| {
            let blocks = mark.blocks.iter().enumerate();
            // A mark's attributes follow every block of the mark before it, however many those are.
            std::iter::once(((before, usize::MAX), Stored::Mark(before as u32 + 1, mark))).chain(
                blocks.map(move |(n, block)| ((before + 1, n), Stored::Block(BLOCK_ENTRY, block))),
            )
        });
        let mut of_marks = of_marks.peekable();
        let mut loose = self.loose.iter().peekable();
        std::iter::from_fn(move || {
            let next_place = of_marks.peek().map(|&(place, _)| place);
            let is_due = |loose: &&Loose| next_place.is_none_or(|next| loose.place <= next);
            let Some(due) = loose.next_if(is_due) else {
                return of_marks.next().map(|(_, entry)| entry);
            };
            Some(match &due.entry {
                LooseEntry::Default(block) => Stored::Block(DEFAULT_ENTRY, block),
                LooseEntry::DefaultAsBlock(block) | LooseEntry::Orphan(block) => {
                    Stored::Block(BLOCK_ENTRY, block)
                }
                LooseEntry::Unknown { number, data } => Stored::Unknown(*number, data),
            })
        })
    }
}

fn write_entry_header(out: &mut Vec<u8>, number: u32, size: usize) -> Result<()> {
    out.extend(number.to_le_bytes());
    out.extend(length(size)?.to_le_bytes());
    Ok(())
}

fn write_attributes(out: &mut Vec<u8>, mark: &Mark, ints: IntWidth) -> Result<()> {
    if mark.ints != ints {
        return Err(Error::invalid_argument(
            "16-bit and 32-bit marks cannot be mixed; `add` converts a mark",
        ));
    }
    write_entry_header(out, MARK_ENTRY, mark.attributes.size(ints))?;
    mark.attributes.write(out, ints)
}
