use std::io::Read;

use annokit_common::decode_text;
use flate2::bufread::GzDecoder;

use crate::{Error, Limit, Limits, Result};

/// How far [`detect`] looks: past any licence comment, yet at no cost worth counting.
const DETECTION_WINDOW: usize = 64 << 10;

/// One of the ways to write a scene as text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize), serde(rename_all = "lowercase"))]
#[non_exhaustive]
pub enum Encoding {
    /// `.x3d`
    #[default]
    Xml,
    /// Classic VRML, `.x3dv`.
    Classic,
    /// `.x3dj`
    Json,
    /// `.wrl`. Only a scene that was read as VRML97, and given no newer nodes, can be written so.
    Vrml97,
}

/// The encoding of a scene, gzipped or not, from at most its first 64 KiB. `None` if it is not a scene.
///
/// ```
/// use x3d_anno::{Encoding, detect};
///
/// assert_eq!(detect(b"<!-- a pump --><X3D version='4.0'>"), Some(Encoding::Xml));
/// assert_eq!(detect(b"<FnAnno>"), None);
/// ```
pub fn detect(bytes: &[u8]) -> Option<Encoding> {
    let mut inflated = Vec::new();
    let start = if is_gzip(bytes) {
        // What comes before any damage is enough to go by.
        let _ = GzDecoder::new(bytes).take(DETECTION_WINDOW as u64).read_to_end(&mut inflated);
        &inflated
    } else {
        &bytes[..bytes.len().min(DETECTION_WINDOW)]
    };
    let text = decode_text(start, None).text;
    Encoding::from_first_characters(&text).filter(|encoding| match encoding {
        Encoding::Xml => crate::read::has_x3d_root(&text),
        Encoding::Json => text.split("\"X3D\"").skip(1).any(|s| s.trim_start().starts_with(':')),
        Encoding::Classic | Encoding::Vrml97 => true,
    })
}

impl Encoding {
    pub(crate) fn from_first_characters(text: &str) -> Option<Self> {
        let text = text.trim_start().as_bytes();
        let starts =
            |with: &[u8]| text.get(..with.len()).is_some_and(|s| s.eq_ignore_ascii_case(with));
        match text.first()? {
            b'<' => Some(Self::Xml),
            b'{' => Some(Self::Json),
            _ if starts(b"#X3D") => Some(Self::Classic),
            _ if starts(b"#VRML") => Some(Self::Vrml97),
            _ => None,
        }
    }

    /// `xml`, `classic`, `json` or `vrml97`.
    pub fn name(self) -> &'static str {
        ["xml", "classic", "json", "vrml97"][self as usize]
    }
}

pub(crate) fn is_gzip(bytes: &[u8]) -> bool {
    bytes.starts_with(&[0x1F, 0x8B])
}

/// Inflates every member of a gzip file. Padding after the last is ignored, as `gzip` ignores it.
pub(crate) fn gunzip(bytes: &[u8], limits: &Limits) -> Result<Vec<u8>> {
    let input_len = bytes.len() as u64;
    let most = limits.get(Limit::Size).min(limits.expansion_budget(input_len));
    let mut rest = bytes;
    let mut text = Vec::new();
    let mut chunk = vec![0; 64 << 10];
    while is_gzip(rest) {
        let mut member = GzDecoder::new(&mut rest);
        loop {
            let count = member.read(&mut chunk).map_err(|error| match error.kind() {
                std::io::ErrorKind::UnexpectedEof => Error::truncated("the gzip data ends early"),
                _ => Error::malformed(format!("the gzip data is damaged: {error}")),
            })?;
            if count == 0 {
                break;
            }
            let len = text.len() as u64 + count as u64;
            limits
                .check(Limit::Size, len)
                .and_then(|()| limits.check_expansion(input_len, len))
                .map_err(|error| error.context("inflating the scene"))?;
            if text.capacity() - text.len() < count {
                // Doubles, but never past what the limits allow.
                text.reserve_exact(
                    (len.saturating_mul(2).min(most) as usize).saturating_sub(text.len()),
                );
            }
            text.extend_from_slice(&chunk[..count]);
        }
    }
    Ok(text)
}
