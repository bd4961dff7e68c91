//! What a file holds, as far as its first bytes tell.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use annokit::p8_anno::export::{self, FileKind};
use annokit::{Document, Error, ErrorKind, ForeignMarks, Format, OpenOptions};

use crate::archive::at;

/// As much as [`Format::detect`] looks at.
const START_LEN: u64 = 64 << 10;
/// macOS leaves `._NAME` beside each file on another system's disk.
const APPLE_DOUBLE: [u8; 4] = [0, 5, 0x16, 7];

#[derive(Clone, Debug)]
pub(super) enum Content {
    /// A file that has yet to be looked at.
    Unread,
    Known(Format),
    /// `NAME.annotations/`, which the library reads as a whole.
    MarkFolder,
    /// Of no known format, but with the words of a file of marks in it.
    DamagedMarks,
    ForeignMarks(ForeignMarks),
    Export(FileKind),
    /// Plainly something else, as this sentence says.
    Other(Box<str>),
    /// Of no known format. It may be one of ours, damaged.
    Unknown,
    Empty,
    Zeros,
    Unreadable(Error),
    /// Not to be opened, for this reason.
    PassedOver(&'static str),
    Excluded,
}

impl Content {
    pub(super) fn of(path: &Path, options: &OpenOptions) -> Self {
        let start = match read_start(path) {
            Ok(start) => start,
            Err(error) => return Self::Unreadable(at(path)(error)),
        };
        match Format::detect(&start) {
            Ok(Format::Json) if is_foreign_json(path, &start, options) => {
                Self::Other("this is JSON of another kind".into())
            }
            Ok(format) => Self::Known(format),
            Err(error) => Self::of_unrecognised(&start, &error),
        }
    }

    fn of_unrecognised(start: &[u8], error: &Error) -> Self {
        if start.is_empty() {
            Self::Empty
        } else if start.iter().all(|&byte| byte == 0) {
            Self::Zeros
        } else if start.starts_with(&APPLE_DOUBLE) {
            Self::Other("this holds another file's attributes for macOS".into())
        } else if error.kind() != ErrorKind::Unsupported {
            if speaks_of_marks(start) { Self::DamagedMarks } else { Self::Unknown }
        } else if let Some(foreign) = ForeignMarks::detect(start) {
            Self::ForeignMarks(foreign)
        } else if let Some(kind) = export::detect(start) {
            Self::Export(kind)
        } else {
            // The rest of the message lists the formats that we do read.
            Self::Other(error.message().split(';').next().unwrap_or_default().into())
        }
    }

    pub(super) fn has_pages(&self) -> bool {
        matches!(self, Self::Known(format) if format.has_pages())
    }

    /// Whether it is a picture or a PDF, which archives also hold for reasons of their own.
    pub(super) fn is_optional(&self) -> bool {
        self.has_pages() && !matches!(self, Self::Known(Format::Tiff | Format::Awg3))
    }

    pub(super) fn is_pdf(&self) -> bool {
        matches!(self, Self::Known(Format::Pdf))
    }

    /// Whether it is marks in a format that we read, or was before it was damaged.
    pub(super) fn is_marks(&self) -> bool {
        match self {
            Self::Known(format) => format.is_marks_only(),
            other => matches!(other, Self::MarkFolder | Self::DamagedMarks),
        }
    }

    /// Whether nothing tells what it was meant to hold.
    pub(super) fn is_doubtful(&self) -> bool {
        matches!(self, Self::Unknown | Self::Empty | Self::Zeros | Self::Unreadable(_))
    }
}

fn read_start(path: &Path) -> io::Result<Vec<u8>> {
    const MAGIC_LEN: u64 = 8;
    let file = File::open(path)?;
    let mut start = Vec::with_capacity(MAGIC_LEN as usize);
    (&file).take(MAGIC_LEN).read_to_end(&mut start)?;
    // Most of an archive is TIFF, which its first bytes give away.
    if !annokit::tiff::detect(&start) {
        start.reserve(8 << 10);
        file.take(START_LEN).read_to_end(&mut start)?;
    }
    Ok(start)
}

/// Other programs' JSON has lists of pages too.
fn is_foreign_json(path: &Path, start: &[u8], options: &OpenOptions) -> bool {
    !speaks_of_marks(start) && Document::open(path, options).is_err()
}

/// A comment or a mail header in front of marks hides their format, but not these words.
fn speaks_of_marks(start: &[u8]) -> bool {
    let text = annokit::decode_text(start, None).text;
    let has_our_keys = text.contains("\"marks\"") && text.contains("\"kind\"");
    has_our_keys || text.contains("<PropDesc") || text.contains("<xfdf")
}
