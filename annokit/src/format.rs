use std::fmt;
use std::path::Path;
use std::str::FromStr;

use annokit_common::{Error, Result, decode_text};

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
}

impl Format {
    pub(crate) const DETECT_LEN: usize = 64 << 10;

    /// Recognises a file by its first 64 KiB. A file that is plainly something else is
    /// [unsupported](crate::ErrorKind::Unsupported), and any other is [malformed](crate::ErrorKind::Malformed).
    ///
    /// ```
    /// use annokit::Format;
    /// assert_eq!(Format::detect(b"II*\0\x08\0\0\0"), Ok(Format::Tiff));
    /// assert!(Format::detect(b"%PDF-1.7").unwrap_err().message().contains("a PDF"));
    /// ```
    pub fn detect(start: &[u8]) -> Result<Self> {
        let start = &start[..start.len().min(Self::DETECT_LEN)];
        if annokit_tiff::detect(start) {
            return Ok(Self::Tiff);
        }
        if let Some(foreign) = foreign_format(start) {
            return Err(Error::unsupported(format!("this is {foreign}; {EXPECTED}")));
        }
        if p8_anno::detect(start) {
            return Ok(Self::P8);
        }
        if x3d_anno::detect(start).is_some() {
            return Ok(Self::X3d);
        }
        let text = decode_text(start, None).text;
        let root = crate::xfdf::root_name(&text);
        if root.as_deref() == Some("xfdf") {
            Ok(Self::Xfdf)
        } else if crate::json::detect(&text) {
            Ok(Self::Json)
        } else if let Some(root) = root {
            Err(Error::unsupported(format!(
                "this is XML of another kind, with a <{root}> element; {EXPECTED}"
            )))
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
        Self::detect(&crate::files::read_start(&std::fs::File::open(path)?)?)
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
        }
    }

    /// Whether a file of this kind holds marks but not the pages that they belong on.
    pub fn is_marks_only(self) -> bool {
        matches!(self, Self::P8 | Self::Xfdf | Self::Json)
    }
}

const EXPECTED: &str = "expected TIFF, AWG3, FileNet P8 XML, XFDF, annokit JSON or X3D";

/// Files that people are likely to mistake for ours.
fn foreign_format(start: &[u8]) -> Option<&'static str> {
    Some(match start {
        [b'%', b'P', b'D', b'F', ..] => "a PDF",
        [0x89, b'P', b'N', b'G', ..] => "a PNG image",
        [0xFF, 0xD8, 0xFF, ..] => "a JPEG image",
        [b'P', b'K', 3, 4, ..] => "a zip archive",
        [0xD0, 0xCF, 0x11, 0xE0, ..] => {
            "an OLE compound file, such as an .awd fax, which is not AWG3"
        }
        _ => return None,
    })
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// A kind of file that annokit writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum OutputFormat {
    /// PDF, with each mark as an annotation.
    Pdf,
    /// A PNG image for each page, with its marks drawn in.
    Png,
    /// An SVG image for each page, or an overlay of a scene's annotations.
    Svg,
    /// TIFF, with the marks in a private tag.
    Tiff,
    /// An At Work Fax file.
    Awg3,
    /// The marks as XFDF.
    Xfdf,
    /// The pages' sizes and marks, or a scene's annotations, as annokit's JSON.
    Json,
    /// A folder with a FileNet P8 XML file for each mark.
    P8,
    /// The marks as an ImageJ `RoiSet.zip`.
    ImageJ,
    /// The marks as GeoJSON for QuPath.
    GeoJson,
    /// A scene in X3D's XML encoding.
    X3dXml,
    /// A scene in X3D's Classic VRML encoding.
    X3dClassic,
    /// A scene in X3D's JSON encoding.
    X3dJson,
}

impl OutputFormat {
    /// Every output format.
    pub const ALL: &'static [Self] = &[
        Self::Pdf,
        Self::Png,
        Self::Svg,
        Self::Tiff,
        Self::Awg3,
        Self::Xfdf,
        Self::Json,
        Self::P8,
        Self::ImageJ,
        Self::GeoJson,
        Self::X3dXml,
        Self::X3dClassic,
        Self::X3dJson,
    ];

    /// The name that `--to` takes.
    pub fn name(self) -> &'static str {
        match self {
            Self::Pdf => "pdf",
            Self::Png => "png",
            Self::Svg => "svg",
            Self::Tiff => "tif",
            Self::Awg3 => "awg3",
            Self::Xfdf => "xfdf",
            Self::Json => "json",
            Self::P8 => "p8",
            Self::ImageJ => "imagej",
            Self::GeoJson => "geojson",
            Self::X3dXml => "x3d",
            Self::X3dClassic => "x3dv",
            Self::X3dJson => "x3dj",
        }
    }

    /// The usual ending of such a file or folder, without its dot.
    pub fn extension(self) -> &'static str {
        match self {
            Self::ImageJ => "zip",
            Self::P8 => "annotations",
            _ => self.name(),
        }
    }

    /// The format that a path's extension names, in any letter case.
    pub fn from_path(path: impl AsRef<Path>) -> Option<Self> {
        path.as_ref().extension()?.to_str()?.parse().ok()
    }

    /// Whether this holds pages or a scene for marks to be burned into, rather than the marks alone.
    pub fn can_burn(self) -> bool {
        self.is_scene()
            || matches!(self, Self::Pdf | Self::Png | Self::Svg | Self::Tiff | Self::Awg3)
    }

    /// Whether this is an encoding of X3D, to which only scenes convert.
    pub fn is_scene(self) -> bool {
        matches!(self, Self::X3dXml | Self::X3dClassic | Self::X3dJson)
    }
}

/// Takes a name or an extension.
impl FromStr for OutputFormat {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let wanted = text.to_ascii_lowercase().replace("tiff", "tif");
        let all = || Self::ALL.iter().copied();
        all().find(|format| wanted == format.name() || wanted == format.extension()).ok_or_else(
            || {
                let names = all().map(Self::name).collect::<Vec<_>>().join(", ");
                Error::invalid_argument(format!(
                    "no output format is named {text:?}; expected one of {names}"
                ))
            },
        )
    }
}

impl fmt::Display for OutputFormat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
