//! Arbitrary documents: sound in structure, with any values and any page data.

use arbitrary::{Arbitrary, Error, Result, Unstructured};

use crate::page::store_frames;
use crate::{
    Document, DocumentBuilder, Encoding, Header, Page, PageLength, PageResolution, PageWidth,
};

/// Mostly one of `defined`.
fn value<T: Copy>(u: &mut Unstructured<'_>, defined: &[T], from_code: fn(u32) -> T) -> Result<T> {
    if u.ratio(7, 8)? { u.choose(defined).copied() } else { u.arbitrary().map(from_code) }
}

fn few_bytes(u: &mut Unstructured<'_>) -> Result<Vec<u8>> {
    (0..u.int_in_range(0..=40)?).map(|_| u.arbitrary()).collect()
}

impl<'a> Arbitrary<'a> for Page<'_> {
    fn arbitrary(u: &mut Unstructured<'a>) -> Result<Self> {
        let reserved = few_bytes(u)?;
        let gap = few_bytes(u)?;
        let size = Header::FIELDS_LEN + reserved.len();
        let header = Header {
            size: size as u16,
            number: 1,
            data_offset: (size + gap.len()) as u32,
            resolution: value(u, PageResolution::ALL, PageResolution::from_code)?,
            encoding: value(u, Encoding::ALL, Encoding::from_code)?,
            width: value(u, PageWidth::ALL, PageWidth::from_code)?,
            length: value(u, PageLength::ALL, PageLength::from_code)?,
            reserved,
            ..Header::new(Header::PAGE_SIGNATURE)
        };
        let frames = store_frames(u.arbitrary::<Vec<&[u8]>>()?.into_iter()).into();
        let padding = if u.ratio(3, 4)? { Vec::new() } else { few_bytes(u)? };
        let mut page = Self { header, gap: gap.into(), frames, padding: padding.into() };
        page.mend(false).map_err(|_| Error::IncorrectFormat)?;
        Ok(page)
    }
}

impl<'a> Arbitrary<'a> for Document<'_> {
    fn arbitrary(u: &mut Unstructured<'a>) -> Result<Self> {
        let mut builder =
            DocumentBuilder::new().explicit_offsets(u.arbitrary()?).explicit_total(u.arbitrary()?);
        if u.arbitrary()? {
            // Letters begin no signature and no header.
            let letters = few_bytes(u)?.into_iter().map(|byte| b'h' + byte % 16);
            builder = builder.preamble(letters.collect::<Vec<_>>());
        }
        let trailer = few_bytes(u)?.into();
        for page in u.arbitrary_iter()? {
            builder = builder.page(page?);
        }
        Ok(Self { trailer, ..builder.build().map_err(|_| Error::IncorrectFormat)? })
    }
}
