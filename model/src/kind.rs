use std::fmt;

/// What a [`Mark`](crate::Mark) is, which decides the fields that draw it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "kebab-case")
)]
#[non_exhaustive]
pub enum Kind {
    /// A stroke between the two points of its path. With a line end, an arrow.
    Line,
    /// Freehand strokes, one for each path.
    Ink,
    /// Straight strokes through the points of its path, not closed.
    Polyline,
    /// Its path, closed, with a stroke, a fill or both.
    Polygon,
    /// Its bounds, with a stroke, a fill or both.
    Rectangle,
    /// The ellipse in its bounds, with a stroke, a fill or both.
    Ellipse,
    /// A fill that always multiplies, over its closed paths or, with none, its bounds.
    Highlight,
    /// An opaque fill over its closed paths or, with none, its bounds. It destroys what it covers.
    Redaction,
    /// Text wrapped in its bounds, over an optional fill and within an optional stroke.
    Text,
    /// Like text, but broken only at its own line ends.
    Stamp,
    /// Text on a coloured sheet or, if collapsed, an icon that opens to show the text.
    Note,
    /// A picture stretched to its bounds.
    Image,
    /// A picture of a blank form, under all other marks.
    Form,
    /// A small cross at the centre of its bounds, in its stroke.
    Point,
    /// A frame round an area to be read by OCR, labelled with its text.
    OcrRegion,
}

impl Kind {
    /// The name used in JSON and in messages.
    pub fn name(self) -> &'static str {
        match self {
            Self::Line => "line",
            Self::Ink => "ink",
            Self::Polyline => "polyline",
            Self::Polygon => "polygon",
            Self::Rectangle => "rectangle",
            Self::Ellipse => "ellipse",
            Self::Highlight => "highlight",
            Self::Redaction => "redaction",
            Self::Text => "text",
            Self::Stamp => "stamp",
            Self::Note => "note",
            Self::Image => "image",
            Self::Form => "form",
            Self::Point => "point",
            Self::OcrRegion => "ocr-region",
        }
    }

    /// Whether the mark's text is drawn. On other kinds it is a comment.
    pub fn draws_text(self) -> bool {
        matches!(self, Self::Text | Self::Stamp | Self::Note | Self::OcrRegion)
    }

    /// Whether the mark is nothing without a path.
    pub fn needs_path(self) -> bool {
        matches!(self, Self::Line | Self::Ink | Self::Polyline | Self::Polygon)
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
