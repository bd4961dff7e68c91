use super::progress::Progress;
use super::setters;

/// How a document is converted.
///
/// ```
/// let options = annokit::ConvertOptions::new().redact(true).page(2);
/// assert_eq!(options.page, Some(2));
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ConvertOptions {
    /// Converts this page alone, counted from 1.
    pub page: Option<u32>,
    /// Makes the marks part of the page; in a scene, turns annotations into standard nodes.
    pub burn: bool,
    /// Leaves out the document's own marks. Added marks stay. A redaction is refused unless it is burned.
    pub strip: bool,
    /// Treats every [cover](crate::Mark::is_cover) as a redaction.
    pub redact: bool,
    /// What to do with a mark that only some people could see.
    pub restricted: Restricted,
    /// Fails, leaving no file, if there is a warning. Overrules [`unchecked`](field@Self::unchecked).
    pub strict: bool,
    /// Replaces an output file that exists.
    pub overwrite: bool,
    /// Resamples a PNG to square pixels at this resolution.
    pub dpi: Option<f64>,
    /// Writes PDF as PDF/A-2b.
    pub pdfa: bool,
    /// Re-codes every fax page on its way into PDF, even a Group 4 strip that is sound.
    pub recode: bool,
    /// Copies Group 4, JPEG, Deflate and JPEG 2000 pages into PDF without reading them, so damage in them goes unnoticed.
    /// A page with a redaction is always read.
    pub unchecked: bool,
    /// Compresses a scene with gzip.
    pub gzip: bool,
    /// The camera and pointer for which a scene is burned, or its overlay drawn.
    pub view: x3d_anno::ViewOptions,
    /// The TIFF tag that takes added marks.
    pub tag: MarkTag,
    /// How many threads prepare pages. With 0 or 1, only the calling thread is used.
    pub threads: usize,
    pub(crate) progress: Progress,
    /// The fonts for drawing text. Clones share what has been loaded.
    #[cfg(feature = "render")]
    pub fonts: annokit_render::Fonts,
}

impl ConvertOptions {
    /// The defaults, to be changed by the chained setters.
    pub fn new() -> Self {
        Self::default()
    }

    setters! {
        page: Some(u32),
        burn: bool,
        strip: bool,
        redact: bool,
        restricted: Restricted,
        strict: bool,
        overwrite: bool,
        dpi: Some(f64),
        pdfa: bool,
        recode: bool,
        unchecked: bool,
        gzip: bool,
        view: x3d_anno::ViewOptions,
        tag: MarkTag,
        threads: usize,
    }

    #[cfg(feature = "render")]
    setters! {
        fonts: annokit_render::Fonts,
    }
}

/// A private TIFF tag that holds marks.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum MarkTag {
    /// Wang annotations, tag 32932.
    #[default]
    Wang,
    /// V++ attachments, tag 33825.
    Vpp,
}

/// What a conversion does with a mark that only some people could see. A redaction is applied whichever is chosen.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Restricted {
    /// Keeps it, with a warning if all can then see it.
    #[default]
    Keep,
    /// Leaves it out.
    Omit,
    /// Fails the conversion.
    Fail,
}
