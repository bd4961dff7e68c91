//! The kinds of file that are read and written, and how an input's kind is told.

mod foreign;
mod output;
mod sniff;

use std::fmt;
use std::fs::File;
use std::path::Path;

use annokit_common::{Error, Result, decode_text};

pub use self::foreign::ForeignMarks;
pub use self::output::OutputFormat;
pub(crate) use self::sniff::read_start;

/// A kind of file that annokit reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Format {
    /// TIFF, with or without Wang annotations and V++ attachments.
    Tiff,
    /// An At Work Fax file.
    Awg3,
    /// FileNet P8 annotations.
    P8,
    /// Adobe's XML form of PDF annotations.
    Xfdf,
    /// annokit's own JSON.
    Json,
    /// An X3D or VRML scene in any encoding.
    X3d,
    /// A JPEG picture.
    Jpeg,
    /// A PNG picture.
    Png,
    /// A Windows bitmap.
    Bmp,
    /// A GIF picture.
    Gif,
    /// PDF. Only a build with the `pdf` feature recognises it.
    Pdf,
}

impl Format {
    const DETECT_LEN: usize = 64 << 10;

    /// Recognises a file by its first 64 KiB. A file that is plainly something else is
    /// [unsupported](crate::ErrorKind::Unsupported), and any other is [malformed](crate::ErrorKind::Malformed).
    ///
    /// ```
    /// use annokit::Format;
    /// assert_eq!(Format::detect(b"II*\0\x08\0\0\0"), Ok(Format::Tiff));
    /// assert!(Format::detect(b"PK\x03\x04").unwrap_err().message().contains("a zip archive"));
    /// ```
    pub fn detect(start: &[u8]) -> Result<Self> {
        let start = &start[..start.len().min(Self::DETECT_LEN)];
        if annokit_tiff::detect(start) {
            return Ok(Self::Tiff);
        }
        if let Some(picture) = sniff::picture_format(start) {
            return Ok(picture);
        }
        if cfg!(feature = "pdf") && start.starts_with(b"%PDF-") {
            return Ok(Self::Pdf);
        }
        if let Some(foreign) = sniff::foreign_format(start) {
            return Err(Error::unsupported(format!("this is {foreign}; {EXPECTED}")));
        }
        if let Some(foreign) = ForeignMarks::detect(start) {
            return Err(Error::unsupported(format!(
                "these are {foreign} marks, which annokit cannot read and which may hold a redaction"
            )));
        }
        if p8_anno::detect(start) {
            return Ok(Self::P8);
        }
        if x3d_anno::detect(start).is_some() {
            return Ok(Self::X3d);
        }
        let text = decode_text(start, None).text;
        let root = sniff::root_name(&text);
        if root.as_deref() == Some("xfdf") {
            Ok(Self::Xfdf)
        } else if sniff::is_our_json(&text) {
            Ok(Self::Json)
        } else if let Some(root) = root {
            Err(Error::unsupported(format!(
                "this is XML of another kind, with a <{root}> element; {EXPECTED}"
            )))
        } else if sniff::is_pdf_after_junk(start) {
            Ok(Self::Pdf)
        } else if awg3::detect(start) == Some(awg3::FileKind::Awg3) {
            Ok(Self::Awg3)
        } else {
            let finding =
                if start.is_empty() { "the file is empty" } else { "this is no known format" };
            Err(Error::malformed(format!("{finding}; {EXPECTED}")))
        }
    }

    /// [Recognises](Self::detect) the file at `path`, reading no more of it than that takes.
    pub fn detect_file(path: impl AsRef<Path>) -> Result<Self> {
        Self::detect(&read_start(&File::open(path)?)?)
    }

    /// The name used in JSON and in messages.
    pub fn name(self) -> &'static str {
        match self {
            Self::Tiff => "tiff",
            Self::Awg3 => "awg3",
            Self::P8 => "p8",
            Self::Xfdf => "xfdf",
            Self::Json => "json",
            Self::X3d => "x3d",
            Self::Jpeg => "jpeg",
            Self::Png => "png",
            Self::Bmp => "bmp",
            Self::Gif => "gif",
            Self::Pdf => "pdf",
        }
    }

    /// Whether a file of this kind holds marks but not the pages that they belong on.
    pub fn is_marks_only(self) -> bool {
        matches!(self, Self::P8 | Self::Xfdf | Self::Json)
    }

    /// Whether a file of this kind holds the images of pages.
    pub fn has_pages(self) -> bool {
        !self.is_marks_only() && self != Self::X3d
    }

    /// Whether a file of this kind is one picture, with no place for marks.
    pub fn is_picture(self) -> bool {
        matches!(self, Self::Jpeg | Self::Png | Self::Bmp | Self::Gif)
    }

    /// Whether `output` is this same format.
    pub(crate) fn is(self, output: OutputFormat) -> bool {
        match self {
            Self::Tiff => output == OutputFormat::Tiff,
            Self::Awg3 => output == OutputFormat::Awg3,
            Self::P8 => output == OutputFormat::P8,
            Self::Xfdf => output == OutputFormat::Xfdf,
            Self::Json => output == OutputFormat::Json,
            Self::X3d => output.is_scene(),
            Self::Png => output == OutputFormat::Png,
            Self::Jpeg | Self::Bmp | Self::Gif => false,
            Self::Pdf => output == OutputFormat::Pdf,
        }
    }
}

const EXPECTED: &str =
    "expected TIFF, PDF, AWG3, JPEG, PNG, BMP, GIF, FileNet P8 XML, XFDF, annokit JSON or X3D";

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
