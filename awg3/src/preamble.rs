//! What comes before the first page: `LINHEADER` and the extended header, which the specification does not define.

use crate::input::{Halt, Input};
use crate::{Error, Header};

/// The twelve bytes that spool files are reported to begin with, then an empty BER value.
pub(crate) const DEFAULT: [u8; 16] = [10, 0, 12, 0, 1, 0, 8, 0, 1, 0, 0, 0, 0x61, 0x80, 0, 0];
const LINHEADER_LEN: usize = 12;
/// The part of `LINHEADER` that marks a file.
const MAGIC_LEN: usize = 8;
const OLE_MAGIC: [u8; 8] = [0xD0, 0xCF, 0x11, 0xE0, 0xA1, 0xB1, 0x1A, 0xE1];
/// How far to look for the first header. A subject and addresses take a few hundred bytes.
const SEARCH_LEN: usize = 64 << 10;

/// What [`detect`] recognises.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FileKind {
    /// An AWG3 file.
    Awg3,
    /// An OLE compound file, as `.awd` faxes are, and old Office documents too. Parsing one fails and says so.
    OleCompound,
}

/// Recognises a file by its start. The first 64 KB are enough.
///
/// A page header is searched for, so first rule out formats that have a signature and could contain a fax.
pub fn detect(bytes: &[u8]) -> Option<FileKind> {
    if bytes.starts_with(&OLE_MAGIC) {
        return Some(FileKind::OleCompound);
    }
    let is_awg3 = has_linheader(bytes) || find_first_header(Input::whole(bytes)).is_ok();
    is_awg3.then_some(FileKind::Awg3)
}

fn has_linheader(bytes: &[u8]) -> bool {
    bytes.starts_with(&DEFAULT[..MAGIC_LEN])
}

/// The length of the preamble.
pub(crate) fn find_first_header(input: Input<'_>) -> Result<usize, Halt> {
    let start = input.up_to(0, Header::FIELDS_LEN)?;
    if start.starts_with(&OLE_MAGIC) {
        let message = "this is an OLE compound file, such as an .awd fax document, \
                       which is another format than AWG3";
        return Err(Error::unsupported(message).into());
    }
    if Header::parse_fields(start).is_some_and(|header| header.is_plausible()) {
        return Ok(0);
    }
    let ber_end = if has_linheader(start) { skip_ber(input, LINHEADER_LEN)? } else { None };
    if let Some(end) = ber_end
        && Header::starts(input.up_to(end, 2)?)
    {
        return Ok(end);
    }
    // A checksum may follow the BER, and the BER may be none.
    for from in ber_end.into_iter().chain([0]) {
        if let Some(found) = Header::find(input.up_to(from, SEARCH_LEN)?, |number| number == 1) {
            return Ok(from + found);
        }
    }
    let len = input.bytes.len();
    Err(if has_linheader(start) && len < SEARCH_LEN {
        Error::truncated("the file ends before its first AWG3 page header").at_offset(len as u64)
    } else {
        Error::malformed("expected an AWG3 page header in the first 64 KB").at_offset(0)
    }
    .into())
}

/// The end of the BER value at `at`. Depth is counted, not recursed into.
fn skip_ber(input: Input<'_>, mut at: usize) -> Result<Option<usize>, Halt> {
    const LONG_TAG: u8 = 0x1F;
    const MORE: u8 = 0x80;
    let mut depth = 0usize;
    loop {
        // A tag and a length of sane sizes fit in this.
        let head = input.up_to(at, 12)?;
        let tag_len = match head {
            [first, rest @ ..] if first & LONG_TAG == LONG_TAG => {
                2 + rest.iter().take_while(|&byte| byte & MORE != 0).count()
            }
            _ => 1,
        };
        let (length_len, content_len) = match head.get(tag_len..).unwrap_or_default() {
            // Two zeros end a value of indefinite length.
            [0, ..] if head[0] == 0 && depth > 0 => {
                depth -= 1;
                (1, 0)
            }
            // Such a value begins.
            [MORE, ..] => {
                depth += 1;
                (1, 0)
            }
            &[short @ ..MORE, ..] => (1, short.into()),
            // The length is in the next one to four bytes.
            [first @ 0x81..=0x84, rest @ ..] if rest.len() >= usize::from(first - MORE) => {
                let digits = &rest[..usize::from(first - MORE)];
                (1 + digits.len(), digits.iter().fold(0, |sum, &byte| sum << 8 | usize::from(byte)))
            }
            _ => return Ok(None),
        };
        at = (at + tag_len + length_len).saturating_add(content_len);
        if depth == 0 {
            return Ok(Some(at));
        }
    }
}
