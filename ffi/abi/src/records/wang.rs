//! A page's Wang annotations, their blocks and their links.

use std::sync::Arc;

use annokit::oian::{self, Annotations, AnnotationsBuilder, BlockName, Hyperlink, IntWidth};
use annokit::{Diagnostic, Limit, OpenOptions};

use super::prelude::*;
use super::{Buffer, WangMark};

self_cell::self_cell! {
    /// Annotations with the one copy of the input that all their blocks borrow from.
    struct Loaded {
        owner: Box<[u8]>,
        #[covariant]
        dependent: Annotations,
    }
}

/// Shared with the marks that were got from it, until either is changed.
#[derive(Clone)]
pub(crate) struct Wang(Arc<Loaded>);

const BITS_16: u32 = 16;
const BITS_32: u32 = 32;

numbered! {
    IntWidth {
        BITS_16 => Bits16,
        BITS_32 => Bits32,
    }
}

impl Wang {
    pub(super) fn owning(list: Annotations<'static>) -> Self {
        Self(Arc::new(Loaded::new(Box::default(), |_| list)))
    }

    pub(super) fn empty(ints: IntWidth) -> Result<Self> {
        Ok(Self::owning(AnnotationsBuilder::new().int_width(ints).build()?))
    }

    pub(super) fn parse(bytes: &[u8], open: &OpenOptions) -> Result<Self> {
        let mut options = oian::ParseOptions::default();
        options.limits = open.limits;
        options.code_page = open.code_page;
        open.limits.check(Limit::Size, bytes.len() as u64)?;
        let loaded =
            Loaded::try_new(bytes.into(), |bytes| Annotations::parse_with(bytes, &options))?;
        Ok(Self(Arc::new(loaded)))
    }

    #[inline]
    pub(super) fn list(&self) -> &Annotations<'_> {
        self.0.borrow_dependent()
    }

    fn change(&mut self, change: impl FnOnce(&mut Annotations<'_>) -> Result) -> Result {
        match Arc::get_mut(&mut self.0) {
            Some(loaded) => loaded.with_dependent_mut(|_, list| change(list)),
            None => {
                let mut list = self.list().clone().into_owned();
                change(&mut list).map(|()| *self = Self::owning(list))
            }
        }
    }

    fn edit_marks(&mut self, edit: Edit) -> Result {
        // Each mark is taken out of its handle first, since that may share this very list.
        match edit.of_list::<WangMark>(self.list().marks().len())? {
            Change::Replace(index, mark) => {
                let mark = mark.into_owned();
                self.change(|list| replace(list, index, mark))
            }
            Change::Insert(index, mark) => {
                let mark = mark.into_owned();
                self.change(|list| {
                    list.add(mark)?;
                    if index + 1 < list.marks().len() {
                        list.marks_mut()[index..].rotate_right(1);
                    }
                    Ok(())
                })
            }
            Change::Remove(index) => self.change(|list| {
                list.marks_mut().remove(index);
                Ok(())
            }),
        }
    }
}

/// Only `add` converts a mark to a list's width, and it also numbers the mark, which one that has a number must not be.
fn replace<'a>(list: &mut Annotations<'a>, index: usize, mark: oian::Mark<'a>) -> Result {
    let Some(number) = mark.block(BlockName::INDEX).map(Vec::from) else {
        let old = list.marks_mut().remove(index);
        let added = list.add(mark);
        let kept = list.marks_mut().pop_if(|_| added.is_ok()).unwrap_or(old);
        list.marks_mut().insert(index, kept);
        return Ok(added.map(drop)?);
    };
    let has_group = mark.block(BlockName::GROUP).is_some();
    let mut scratch = AnnotationsBuilder::new().int_width(list.int_width()).mark(mark).build()?;
    let mut converted = scratch.marks_mut().remove(0);
    converted.set_block(BlockName::INDEX, number);
    if !has_group {
        converted.remove_block(BlockName::GROUP);
    }
    list.marks_mut()[index] = converted;
    Ok(())
}

impl Record for Wang {
    identity!(TYPE_WANG);

    fn read(&self, field: Field, query: Query) -> Result<Value> {
        let list = self.list();
        match field {
            WANG_MARKS => {
                query.each(0..list.marks().len(), |index| WangMark::Shared(self.clone(), index))
            }
            WARNINGS => query.each(list.warnings(), Clone::clone),
            WANG_DEFAULTS => query.each(list.defaults(), Block::from),
            WANG_INT_BITS => query.one(list.int_width()),
            WANG_HEADER => query.one(list.header().to_vec()),
            WANG_COMPLETE => query.one(list.is_complete()),
            WANG_UNREAD => query.each([list.unread()], Vec::from),
            WANG_UNKNOWN_TYPES => query.each(list.unknown_entries(), |(number, _)| number),
            WANG_UNKNOWN_DATA => query.each(list.unknown_entries(), |(_, data)| data.to_vec()),
            _ => Err(Failure::no_field(field)),
        }
    }

    fn edit(&mut self, field: Field, edit: Edit) -> Result {
        match field {
            WANG_MARKS => self.edit_marks(edit),
            WANG_DEFAULTS => self.change(|list| {
                let (old, new) = Block::edit_among(list.defaults(), edit)?;
                if let Some(name) = old {
                    list.remove_default(name);
                }
                if let Some(block) = new {
                    list.set_default(block.name, block.data);
                }
                Ok(())
            }),
            // With marks, or bytes that may be marks, the width is theirs and is read-only.
            WANG_INT_BITS if self.list().marks().is_empty() && self.list().is_complete() => {
                let ints = edit.value()?;
                if ints == self.list().int_width() {
                    return Ok(());
                }
                let mut builder = AnnotationsBuilder::new().int_width(ints);
                for block in self.list().defaults() {
                    builder = builder.default_block(block.name(), block.data().to_vec());
                }
                *self = Self::owning(builder.build()?);
                Ok(())
            }
            _ => Err(Failure::no_field(field)),
        }
    }

    fn validate(&self, context: &Context) -> Result<Vec<Diagnostic>> {
        let mut options = oian::ValidateOptions::default();
        options.limits = context.open.limits;
        options.page_size = context.page_size;
        Ok(self.list().validate_with(&options))
    }

    fn write(&self) -> Result<Buffer> {
        Ok(self.list().write()?.into())
    }
}

#[derive(Clone)]
pub(super) struct Block {
    pub(super) name: BlockName,
    pub(super) data: Vec<u8>,
}

impl Block {
    pub(super) fn unnamed() -> Self {
        Self { name: BlockName([0; 8]), data: Vec::new() }
    }

    pub(super) fn edit_among<'b>(
        blocks: impl IntoIterator<Item = &'b oian::Block<'b>>,
        edit: Edit,
    ) -> Result<(Option<BlockName>, Option<Self>)> {
        edit.of_keyed(blocks.into_iter().map(oian::Block::name).collect(), |block: &Self| {
            block.name
        })
    }
}

impl From<&oian::Block<'_>> for Block {
    fn from(block: &oian::Block<'_>) -> Self {
        Self { name: block.name(), data: block.data().into() }
    }
}

scalars! {
    BlockName as String: |name| name.to_string(), |name| name.parse()?;
}

stored! {
    Block {
        block => {
            WANG_BLOCK_NAME => block.name,
            WANG_BLOCK_DATA => block.data,
        }
    }
    Hyperlink {
        link => {
            WANG_LINK_TARGET => link.link,
            WANG_LINK_LOCATION => link.location,
            WANG_LINK_DIRECTORY => link.working_directory,
            WANG_LINK_FLAGS => link.flags,
            WANG_LINK_VERSION => link.version,
        }
    }
}

plain_records!(Block = TYPE_WANG_BLOCK, Hyperlink = TYPE_WANG_LINK);
