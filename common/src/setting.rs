use crate::Limit;

/// An option that bears on an [`Error`](crate::Error) or a [`Diagnostic`](crate::Diagnostic).
///
/// A message says what is wrong and which option applies, in words that suit any caller. A program with a way of its
/// own to set that option, such as a flag or a dialog, finds it here.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Setting {
    /// The resolution of a page that states none.
    AssumeDpi,
    /// Making the marks part of the page.
    Burn,
    /// The code page of text that names none.
    CodePage,
    /// The fonts for drawing text.
    Fonts,
    /// One of the [`Limits`](crate::Limits).
    Limit(Limit),
    /// Adding marks from another file.
    Marks,
    /// Replacing an output that exists.
    Overwrite,
    /// Converting one page alone.
    Page,
    /// The resolution of every page, whatever it states.
    PageDpi,
    /// Writing PDF as PDF/A.
    Pdfa,
    /// Coding every fax page afresh.
    Recode,
    /// Treating covers as redactions.
    Redact,
    /// The folder that holds the files which a document names.
    ResourceDir,
    /// What to do with a mark that only some people could see.
    Restricted,
    /// Failing on a warning.
    Strict,
    /// Leaving out the document's own marks.
    Strip,
}

impl Setting {
    /// The option's name in Rust, such as `assume_dpi`.
    pub fn name(self) -> &'static str {
        match self {
            Self::AssumeDpi => "assume_dpi",
            Self::Burn => "burn",
            Self::CodePage => "code_page",
            Self::Fonts => "fonts",
            Self::Limit(_) => "limits",
            Self::Marks => "marks",
            Self::Overwrite => "overwrite",
            Self::Page => "page",
            Self::PageDpi => "page_dpi",
            Self::Pdfa => "pdfa",
            Self::Recode => "recode",
            Self::Redact => "redact",
            Self::ResourceDir => "resource_dir",
            Self::Restricted => "restricted",
            Self::Strict => "strict",
            Self::Strip => "strip",
        }
    }
}
