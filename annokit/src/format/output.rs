use std::fmt;
use std::path::Path;
use std::str::FromStr;

use annokit_common::{Error, Result};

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
    /// A scene's labels as a spreadsheet, which can be edited and added again.
    Csv,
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
        Self::Csv,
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
            Self::Csv => "csv",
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
