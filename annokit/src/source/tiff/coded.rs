//! A TIFF page on its way into PDF without being decoded.

use annokit_common::Result;
use annokit_render::PageImage;
use annokit_tiff::{Checking, Coded, CodedOptions, Coding, Page};

use crate::options::ConvertOptions;
use crate::source::Damaged;

pub(super) fn for_pdf(
    page: &Page<'_>,
    options: &ConvertOptions,
) -> Result<Option<Damaged<PageImage<'static>>>> {
    let mut wanted = CodedOptions::default();
    wanted.no_jpeg_2000 = options.pdfa;
    if options.recode {
        wanted.checking = Checking::Recoded;
    } else if options.unchecked && !options.strict {
        wanted.checking = Checking::Unchecked;
    }
    let Some(coded) = page.coded(&wanted)? else { return Ok(None) };
    let Coded { data, coding, components, bits, inverted, palette, warnings, .. } = coded;
    let data = data.into_owned();
    let image = match coding {
        Coding::Mmr => PageImage::from_mmr(data, inverted),
        Coding::Jpeg { is_ycbcr } => PageImage::from_jpeg(data, components, is_ycbcr),
        Coding::Deflate { is_differenced } => {
            PageImage::from_deflate(data, components, bits, is_differenced, palette)
        }
        Coding::Jpeg2000 => PageImage::from_jpeg_2000(data, components),
        _ => return Ok(None),
    };
    Ok(Some((image.with_inverted(inverted).with_orientation(page.orientation()), warnings)))
}
