/// Something that a document says about itself, such as its title or the date of its scan.
///
/// The names here have a place of their own in PDF and XMP. Any other name is carried as it is.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Property {
    /// What it is.
    pub name: String,
    /// What it says.
    pub value: String,
    /// The page that it is about, from 1, or `None` for the whole document.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Option::is_none"))]
    pub page: Option<u32>,
}

impl Property {
    /// The document's name for people.
    pub const TITLE: &str = "title";
    /// The document's name in the system that held it.
    pub const ID: &str = "id";
    /// What it is about.
    pub const DESCRIPTION: &str = "description";
    /// Who made it.
    pub const AUTHOR: &str = "author";
    /// Words to find it by.
    pub const KEYWORDS: &str = "keywords";
    /// Its copyright notice.
    pub const COPYRIGHT: &str = "copyright";
    /// When it was scanned, as `1999-03-04T05:06:07` if the file's date can be read. TIFF has no time zone.
    pub const CREATED: &str = "created";
    /// The program that made it.
    pub const SOFTWARE: &str = "software";
    /// The name of the file that it was read from.
    pub const SOURCE_FILE: &str = "source-file";
    /// A page's name.
    pub const PAGE_NAME: &str = "page-name";
    /// The text that was recognised on a page.
    pub const OCR_TEXT: &str = "ocr-text";
    /// The file's own XMP packet, whole.
    pub const XMP: &str = "xmp";

    /// A property of the whole document.
    pub fn new(name: impl Into<String>, value: impl Into<String>) -> Self {
        Self { name: name.into(), value: value.into(), page: None }
    }
}
