use annokit_common::{CodePage, Result};
use nom::Parser;
use nom::bytes::complete::{tag, take};
use nom::combinator::cond;

use crate::block::too_short;
use crate::wire::{Parsed, length, until_nul};
use crate::{BlockName, IntWidth};

const REMOVABLE: u32 = 1;
const THIS_DOCUMENT: u32 = 2;

/// Where a click on a mark leads: `HYPERLINK_NB`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Hyperlink {
    /// `nVersion`.
    pub version: i32,
    /// A URL or a file name.
    pub link: String,
    /// A place in the target, such as a page number.
    pub location: String,
    /// The directory that a relative link starts from.
    pub working_directory: String,
    /// `nFlags`: 1 if the link may be removed, plus 2 if it leads into this document.
    pub flags: u32,
}

/// Which strings have a NUL after them that their length does not count. The specification shows none.
#[derive(Clone, Copy)]
enum Terminated {
    None,
    All,
    NonEmpty,
}

impl Hyperlink {
    /// A removable link to a URL or a file.
    pub fn new(link: impl Into<String>) -> Self {
        Self {
            version: 1,
            link: link.into(),
            location: String::new(),
            working_directory: String::new(),
            flags: REMOVABLE,
        }
    }

    /// A removable link to a page of this document, counted from 1.
    pub fn to_page(number: u32) -> Self {
        Self { location: number.to_string(), flags: REMOVABLE | THIS_DOCUMENT, ..Self::new("") }
    }

    /// Whether the user may take the link off its mark.
    pub fn is_removable(&self) -> bool {
        self.flags & REMOVABLE != 0
    }

    /// Whether the link leads into the document that holds it.
    pub fn is_internal(&self) -> bool {
        self.flags & THIS_DOCUMENT != 0
    }

    /// The page of this document that the link leads to, if it is internal and its location is a number.
    pub fn page(&self) -> Option<u32> {
        self.location.trim().parse().ok().filter(|&number| self.is_internal() && number > 0)
    }

    pub(crate) fn has_unknown_flags(&self) -> bool {
        self.flags & !(REMOVABLE | THIS_DOCUMENT) != 0
    }

    pub(crate) fn parse(data: &[u8], ints: IntWidth, code_page: CodePage) -> Result<Self> {
        let layouts = [Terminated::None, Terminated::All, Terminated::NonEmpty].into_iter();
        let readings = layouts.filter_map(|terminated| {
            let string = |input| string(input, ints, terminated);
            (ints.int(), string, string, string, ints.uint()).parse(data).ok()
        });
        let (_, (version, link, location, directory, flags)) = readings
            .min_by_key(|(left_over, _)| left_over.len())
            .ok_or_else(|| too_short(BlockName::HYPERLINK, data, "the strings it announces"))?;
        let [link, location, working_directory] =
            [link, location, directory].map(|bytes| code_page.decode(bytes).0.into_owned());
        Ok(Self { version, link, location, working_directory, flags })
    }

    pub(crate) fn write(&self, ints: IntWidth, code_page: CodePage) -> Result<Vec<u8>> {
        let mut out = Vec::new();
        ints.put_int(&mut out, "a hyperlink's version", self.version)?;
        for string in [&self.link, &self.location, &self.working_directory] {
            let bytes = code_page.encode(string)?;
            ints.put_int(&mut out, "a hyperlink's length", length(bytes.len())?)?;
            out.extend(bytes);
        }
        ints.put_uint(&mut out, "a hyperlink's flags", self.flags)?;
        Ok(out)
    }
}

fn string(input: &[u8], ints: IntWidth, terminated: Terminated) -> Parsed<'_, &[u8]> {
    let (input, bytes) = ints.uint().flat_map(take).parse(input)?;
    let has_nul = match terminated {
        Terminated::None => false,
        Terminated::All => true,
        Terminated::NonEmpty => !bytes.is_empty(),
    };
    cond(has_nul, tag(&[0][..])).map(|_| until_nul(bytes)).parse(input)
}
