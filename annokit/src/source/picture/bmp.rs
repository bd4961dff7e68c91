//! Windows bitmap files. Wang marks embed the same pixels, so that crate's decoder serves both.

use annokit_common::{Bitmap, Error, Result};

use super::{Codec, Header, METRES_PER_INCH, resolution};
use crate::format::Format;
use crate::options::OpenOptions;
use crate::source::Damaged;

const FILE_HEADER_LEN: usize = 14;
/// OS/2's first header, whose sizes have 16 bits.
const CORE_HEADER_LEN: i32 = 12;
const V5_HEADER_LEN: i32 = 124;

#[derive(Debug)]
pub(in crate::source) struct Bmp(Vec<u8>);

impl Codec for Bmp {
    const FORMAT: Format = Format::Bmp;

    fn open(file: Vec<u8>, _: &OpenOptions) -> Result<(Self, Header)> {
        let header = header(file.get(FILE_HEADER_LEN..).unwrap_or_default());
        let header = header.ok_or_else(|| Error::truncated("expected a whole BMP header"))?;
        Ok((Self(file), header))
    }

    fn decode(&self, options: &OpenOptions) -> Result<Damaged<Bitmap>> {
        Ok((oian::dib::decode(&self.0, &options.limits)?, Vec::new()))
    }
}

fn header(dib: &[u8]) -> Option<Header> {
    let long = |at: usize| Some(i32::from_le_bytes(*dib.get(at..)?.first_chunk()?));
    let short = |at: usize| Some(u16::from_le_bytes(*dib.get(at..)?.first_chunk()?));
    let header_len = long(0)?;
    let mut header = Header::default();
    let bits;
    if header_len == CORE_HEADER_LEN {
        header.width = short(4)?.into();
        header.height = short(6)?.into();
        bits = short(10)?;
    } else {
        header.width = long(4)?.unsigned_abs();
        // A negative height means that the rows run from the top.
        header.height = long(8)?.unsigned_abs();
        bits = short(14)?;
        header.resolution = resolution(long(24)?.into(), long(28)?.into(), METRES_PER_INCH);
    }
    header.colors = match bits {
        1 => "bilevel",
        2..=8 => "palette",
        _ => "RGB",
    };
    let embeds_profile = header_len >= V5_HEADER_LEN && dib.get(56..60) == Some(b"DEBM");
    if embeds_profile {
        let start = dib.get(long(112)?.unsigned_abs() as usize..).unwrap_or_default();
        let len = start.len().min(long(116)?.unsigned_abs() as usize);
        header.details.profile = Some(start[..len].into());
    }
    Some(header)
}
