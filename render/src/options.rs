use std::sync::Arc;

use annokit_common::Limits;
use annokit_model::Property;

use crate::Fonts;

/// How pages are drawn. Each output reads the fields that concern it.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct RenderOptions {
    /// Where fonts come from. Use one set, or clones of it, for a whole run: it remembers what it has loaded.
    pub fonts: Fonts,
    /// Treats every opaque filled shape as a redaction.
    pub redact: bool,
    /// PDF: makes marks part of the page. Links, comments and the text of collapsed notes stay annotations.
    pub burn: bool,
    /// PDF: writes PDF/A-2b.
    pub pdfa: bool,
    /// Bitmaps: resamples the page to square pixels, this many to the inch.
    pub dpi: Option<f64>,
    /// The ICC profile of the page's pixels. [`Report::has_profile`](crate::Report::has_profile) says whether it went in.
    pub profile: Option<Arc<[u8]>>,
    /// PNG and SVG: what the file says about itself. A PDF's are [set on its writer](crate::PdfWriter::set_properties).
    pub properties: Vec<Property>,
    /// Leaves dim 16-bit grey as it is stored, rather than stretching it to be seen. In a bitmap, float grey is left
    /// too, unless it must be resampled or drawn on.
    pub keep_levels: bool,
    /// The caller reports restricted marks, missing pictures and redactions that are off the page, as it must for
    /// outputs that are not drawn.
    #[doc(hidden)]
    pub caller_reports_marks: bool,
    /// Bounds on marks, pages, pixels and the size of any bitmap made.
    pub limits: Limits,
}
