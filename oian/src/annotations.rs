use std::borrow::Cow;
use std::collections::BTreeSet;

use annokit_common::{Diagnostic, Error, Result};

use crate::mark::{parse_index, write_index};
use crate::{Block, BlockName, IntWidth, Mark, MarkKind};

const UNTITLED_GROUP: &[u8] = b"[Untitled]\0";

/// The annotations of one page: the content of TIFF tag 32932.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Annotations<'a> {
    #[cfg_attr(feature = "serde", serde(serialize_with = "annokit_common::Hex::field"))]
    pub(crate) header: [u8; 4],
    #[cfg_attr(feature = "serde", serde(rename = "int_width"))]
    pub(crate) ints: IntWidth,
    /// In order of place.
    #[cfg_attr(feature = "serde", serde(rename = "entries"))]
    pub(crate) loose: Vec<Loose<'a>>,
    pub(crate) marks: Vec<Mark<'a>>,
    #[cfg_attr(feature = "serde", serde(serialize_with = "annokit_common::Hex::field"))]
    pub(crate) unread: Cow<'a, [u8]>,
    pub(crate) warnings: Vec<Diagnostic>,
    #[cfg_attr(feature = "serde", serde(skip))]
    pub(crate) survey: Cached<Survey>,
}

/// An entry that is part of no mark. These belong before the first mark, but keep whatever place they had.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub(crate) struct Loose<'a> {
    /// How many marks began before it, and how many blocks the last of them had by then.
    pub(crate) place: (usize, usize),
    #[cfg_attr(feature = "serde", serde(flatten))]
    pub(crate) entry: LooseEntry<'a>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize), serde(rename_all = "lowercase"))]
pub(crate) enum LooseEntry<'a> {
    Default(Block<'a>),
    /// A default that its writer stored under the entry type of a mark's block.
    #[cfg_attr(feature = "serde", serde(rename = "default_as_block"))]
    DefaultAsBlock(Block<'a>),
    /// A mark's block with no mark before it.
    Orphan(Block<'a>),
    Unknown {
        number: u32,
        #[cfg_attr(feature = "serde", serde(serialize_with = "annokit_common::Hex::field"))]
        data: Cow<'a, [u8]>,
    },
}

/// What adding a mark must know of the others, kept so that adding many takes linear time.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Survey {
    unused_index: u64,
    has_form: bool,
}

/// A value that can be worked out again, and so plays no part in equality.
#[derive(Clone, Debug)]
pub(crate) struct Cached<T>(Option<T>);

impl<T> PartialEq for Cached<T> {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl<T> Eq for Cached<T> {}

impl<'a> Annotations<'a> {
    pub(crate) fn empty(header: [u8; 4], ints: IntWidth) -> Self {
        Self {
            header,
            ints,
            loose: Vec::new(),
            marks: Vec::new(),
            unread: Cow::default(),
            warnings: Vec::new(),
            survey: Cached(None),
        }
    }

    /// The four reserved bytes that the data begins with.
    pub fn header(&self) -> [u8; 4] {
        self.header
    }

    /// Whether this is the 16-bit or the 32-bit form.
    pub fn int_width(&self) -> IntWidth {
        self.ints
    }

    /// The marks in stored order, which is from the bottom up, except that a form lies under all others.
    pub fn marks(&self) -> &[Mark<'a>] {
        &self.marks
    }

    /// The marks, to change, reorder or remove. [`add`](Self::add) gives a new one its defaults and its number.
    pub fn marks_mut(&mut self) -> &mut Vec<Mark<'a>> {
        self.survey = Cached(None);
        &mut self.marks
    }

    /// The damage that parsing met, each with its offset.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// Whether all of the data was understood. If not, **marks may be missing**, a redaction among them, and the
    /// last mark may lack blocks.
    pub fn is_complete(&self) -> bool {
        self.warnings.is_empty()
    }

    /// The bytes from the point where parsing stopped, or padding. They are written back after the last mark.
    pub fn unread(&self) -> &[u8] {
        &self.unread
    }

    /// The type and content of each entry that is neither a default (2), a mark (5) nor a block (6).
    pub fn unknown_entries(&self) -> impl Iterator<Item = (u32, &[u8])> {
        self.loose.iter().filter_map(|loose| match &loose.entry {
            LooseEntry::Unknown { number, data } => Some((*number, &**data)),
            _ => None,
        })
    }

    /// The blocks that every new mark receives.
    pub fn defaults(&self) -> impl Iterator<Item = &Block<'a>> {
        self.loose.iter().filter_map(|loose| match &loose.entry {
            LooseEntry::Default(block) | LooseEntry::DefaultAsBlock(block) => Some(block),
            _ => None,
        })
    }

    /// Replaces a default block's bytes, or adds the block before the first mark.
    pub fn set_default(&mut self, name: BlockName, data: impl Into<Cow<'a, [u8]>>) {
        let existing = self.loose.iter_mut().find_map(|loose| match &mut loose.entry {
            LooseEntry::Default(block) | LooseEntry::DefaultAsBlock(block)
                if block.name == name =>
            {
                Some(block)
            }
            _ => None,
        });
        if let Some(block) = existing {
            block.data = data.into();
        } else {
            let place = (0, 0);
            let block = Block::new(name, data.into(), self.ints);
            let position = self.loose.partition_point(|loose| loose.place == place);
            self.loose.insert(position, Loose { place, entry: LooseEntry::Default(block) });
        }
    }

    /// Removes every default block with this name.
    pub fn remove_default(&mut self, name: BlockName) {
        self.loose.retain(|loose| match &loose.entry {
            LooseEntry::Default(block) | LooseEntry::DefaultAsBlock(block) => block.name != name,
            _ => true,
        });
    }

    /// Puts a mark on top of the others, and returns the `OiIndex` it was given.
    ///
    /// The mark receives each default block that it lacks, and the default `OiIndex` counts on; no other byte
    /// changes. A second form, or a value too large for the 16-bit form, is an error that changes nothing.
    pub fn add(&mut self, mark: Mark<'a>) -> Result<u64> {
        let survey = self.survey.0.unwrap_or_else(|| Survey {
            unused_index: self.marks.iter().filter_map(Mark::index).max().map_or(0, |n| n + 1),
            has_form: self.marks.iter().any(|mark| mark.kind() == MarkKind::Form),
        });
        let is_form = mark.kind() == MarkKind::Form;
        if is_form && survey.has_form {
            return Err(Error::invalid_argument("a page can have only one form"));
        }
        // The stated next number may be stale, and a number must not be used twice.
        let stated = self.defaults().find(|block| block.name == BlockName::INDEX);
        let index =
            stated.and_then(|b| parse_index(b.data())).unwrap_or(0).max(survey.unused_index);
        let next = write_index(index + 1)?;

        let mut mark = mark.into_width(self.ints)?;
        let mut names: BTreeSet<_> = mark.blocks.iter().map(Block::name).collect();
        // The default `OiIndex` is a counter, and not a block to copy.
        names.insert(BlockName::INDEX);
        mark.blocks.extend(self.defaults().filter(|block| names.insert(block.name)).cloned());
        if !names.contains(&BlockName::GROUP) {
            mark.set_block(BlockName::GROUP, UNTITLED_GROUP);
        }
        mark.set_block(BlockName::INDEX, write_index(index)?);

        self.set_default(BlockName::INDEX, next);
        self.marks.push(mark);
        self.survey.0 =
            Some(Survey { unused_index: index + 1, has_form: survey.has_form | is_form });
        Ok(index)
    }

    /// A copy that does not borrow from the input.
    pub fn into_owned(self) -> Annotations<'static> {
        let own = |Loose { place, entry }| {
            let entry = match entry {
                LooseEntry::Default(block) => LooseEntry::Default(block.into_owned()),
                LooseEntry::DefaultAsBlock(block) => LooseEntry::DefaultAsBlock(block.into_owned()),
                LooseEntry::Orphan(block) => LooseEntry::Orphan(block.into_owned()),
                LooseEntry::Unknown { number, data } => {
                    LooseEntry::Unknown { number, data: data.into_owned().into() }
                }
            };
            Loose { place, entry }
        };
        Annotations {
            loose: self.loose.into_iter().map(own).collect(),
            marks: self.marks.into_iter().map(Mark::into_owned).collect(),
            unread: self.unread.into_owned().into(),
            warnings: self.warnings,
            ..Annotations::empty(self.header, self.ints)
        }
    }
}

/// Makes a page's annotations from nothing.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct AnnotationsBuilder<'a> {
    ints: IntWidth,
    defaults: Vec<(BlockName, Cow<'a, [u8]>)>,
    marks: Vec<Mark<'a>>,
}

impl<'a> AnnotationsBuilder<'a> {
    /// The 32-bit form with no marks, the default group `[Untitled]`, and numbers from 0.
    pub fn new() -> Self {
        Self::default()
    }

    /// Chooses the 16-bit or the 32-bit form.
    pub fn int_width(mut self, width: IntWidth) -> Self {
        self.ints = width;
        self
    }

    /// Sets a block that every mark receives unless it has its own.
    pub fn default_block(mut self, name: BlockName, data: impl Into<Cow<'a, [u8]>>) -> Self {
        self.defaults.push((name, data.into()));
        self
    }

    /// Puts a mark on top of those given so far.
    pub fn mark(mut self, mark: Mark<'a>) -> Self {
        self.marks.push(mark);
        self
    }

    /// [Adds](Annotations::add) each mark in turn. An error names the mark.
    pub fn build(self) -> Result<Annotations<'a>> {
        let mut annotations = Annotations::empty([0; 4], self.ints);
        annotations.set_default(BlockName::GROUP, UNTITLED_GROUP);
        annotations.set_default(BlockName::INDEX, write_index(0)?);
        for (name, data) in self.defaults {
            annotations.set_default(name, data);
        }
        for (mark, number) in self.marks.into_iter().zip(1..) {
            annotations.add(mark).map_err(|error| error.on_mark(number))?;
        }
        Ok(annotations)
    }
}
