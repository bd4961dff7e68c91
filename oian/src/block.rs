use std::borrow::Cow;
use std::fmt;
use std::str::FromStr;

use annokit_common::{Error, Result};

use crate::IntWidth;

/// A block's name: eight bytes, padded with NULs, all of which count.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct BlockName(pub [u8; 8]);

impl BlockName {
    /// `OiAnoDat`: a line's points, or a picture's rotation.
    pub const DATA: Self = Self(*b"OiAnoDat");
    /// `OiFilNam`: a picture's file name.
    pub const FILE_NAME: Self = Self(*b"OiFilNam");
    /// `OiDIB`: an embedded picture.
    pub const DIB: Self = Self(*b"OiDIB\0\0\0");
    /// `OiGroup`: the name of a set of marks.
    pub const GROUP: Self = Self(*b"OiGroup\0");
    /// `OiIndex`: a mark's number; as a default, the next mark's.
    pub const INDEX: Self = Self(*b"OiIndex\0");
    /// `OiAnText`: text.
    pub const TEXT: Self = Self(*b"OiAnText");
    /// `OiHypLnk`: a hyperlink.
    pub const HYPERLINK: Self = Self(*b"OiHypLnk");
    /// `OiOwnNm`: the author. Imaging writes it; the specification omits it.
    pub const AUTHOR: Self = Self(*b"OiOwnNm\0");
    /// `OiModNm`: the last editor. Imaging writes it; the specification omits it.
    pub const EDITOR: Self = Self(*b"OiModNm\0");
    /// `OiHilite`: one byte that Imaging sets on rectangles drawn with the highlighter.
    pub const HIGHLIGHTER: Self = Self(*b"OiHilite");

    /// Whether the name begins with the reserved `Oi` and has no known meaning.
    pub(crate) fn is_reserved_and_unknown(self) -> bool {
        let known = [
            Self::DATA,
            Self::FILE_NAME,
            Self::DIB,
            Self::GROUP,
            Self::INDEX,
            Self::TEXT,
            Self::HYPERLINK,
            Self::AUTHOR,
            Self::EDITOR,
            Self::HIGHLIGHTER,
        ];
        self.0.starts_with(b"Oi") && !known.contains(&self)
    }

    pub(crate) fn unpadded(&self) -> &[u8] {
        &self.0[..self.0.iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1)]
    }
}

/// Without the padding, and with anything but printable ASCII escaped.
impl fmt::Display for BlockName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.unpadded().escape_ascii().fmt(f)
    }
}

impl fmt::Debug for BlockName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\"{self}\"")
    }
}

/// Takes one to eight ASCII characters.
impl FromStr for BlockName {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        if !(1..=8).contains(&text.len()) || !text.is_ascii() || text.contains('\0') {
            return Err(Error::invalid_argument(format!(
                "expected a block name of 1 to 8 ASCII characters, found {text:?}"
            )));
        }
        let mut name = [0; 8];
        name[..text.len()].copy_from_slice(text.as_bytes());
        Ok(Self(name))
    }
}

/// Named bytes that belong to a mark, or are a default for new marks.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Block<'a> {
    pub(crate) name: BlockName,
    /// The field that the 16-bit form has after the length.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Option::is_none"))]
    pub(crate) reserved: Option<u32>,
    #[cfg_attr(feature = "serde", serde(serialize_with = "annokit_common::Hex::field"))]
    pub(crate) data: Cow<'a, [u8]>,
}

impl<'a> Block<'a> {
    /// The name and the length.
    pub(crate) const SHORT_HEADER: usize = 12;
    /// The name, the length and the reserved field.
    pub(crate) const LONG_HEADER: usize = 16;

    pub(crate) fn new(name: BlockName, data: Cow<'a, [u8]>, ints: IntWidth) -> Self {
        Self { name, reserved: (ints == IntWidth::Bits16).then_some(0), data }
    }

    /// The name.
    pub fn name(&self) -> BlockName {
        self.name
    }

    /// The content, exactly as stored.
    pub fn data(&self) -> &[u8] {
        &self.data
    }

    /// A copy that does not borrow from the input.
    pub fn into_owned(self) -> Block<'static> {
        Block { name: self.name, reserved: self.reserved, data: self.data.into_owned().into() }
    }

    pub(crate) fn header_size(&self) -> usize {
        if self.reserved.is_some() { Self::LONG_HEADER } else { Self::SHORT_HEADER }
    }
}

/// The error for a block that ends inside its structure.
pub(crate) fn too_short(name: BlockName, data: &[u8], expected: impl fmt::Display) -> Error {
    Error::truncated(format!("the {} bytes of block {name} cannot hold {expected}", data.len()))
}
