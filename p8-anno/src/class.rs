//! The types of annotation: how a file names each, and what each requires.

use std::fmt;

use annokit_common::Guid;

use crate::property::{Property, PropertySet};

const PROPRIETARY: (&str, &str) = ("Proprietary", "{A91E5DF2-6B7B-11D1-B6D7-00609705F027}");

macro_rules! classes {
    ($($(#[$doc:meta])* $variant:ident = $class:expr, $subclass:expr;)*) => {
        /// A known type of annotation: a [`Kind`](crate::Kind) without its values.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[cfg_attr(feature = "serde", derive(serde::Serialize), serde(rename_all = "kebab-case"))]
        #[non_exhaustive]
        pub enum Class {
            $($(#[$doc])* $variant,)*
        }

        impl Class {
            /// Every known type.
            pub const ALL: &'static [Self] = &[$(Self::$variant,)*];

            fn name_and_id(self) -> (&'static str, &'static str) {
                match self {
                    $(Self::$variant => $class,)*
                }
            }

            /// Its `F_SUBCLASS`.
            pub fn subclass(self) -> Option<&'static str> {
                match self {
                    $(Self::$variant => $subclass,)*
                }
            }
        }
    };
}

classes! {
    /// A line with a head.
    Arrow = ("Arrow", "{5CF11946-018F-11D0-A87A-00A0246922A5}"), None;
    /// A see-through rectangle.
    Highlight = ("Highlight", "{5CF11942-018F-11D0-A87A-00A0246922A5}"), None;
    /// A freehand line.
    Pen = ("Pen", "{5CF11949-018F-11D0-A87A-00A0246922A5}"), None;
    /// Text that may be turned.
    Stamp = ("Stamp", "{5CF1194C-018F-11D0-A87A-00A0246922A5}"), None;
    /// An icon that opens to show its text.
    StickyNote = ("StickyNote", "{5CF11945-018F-11D0-A87A-00A0246922A5}"), None;
    /// Text in a box.
    Text = ("Text", "{5CF11941-018F-11D0-A87A-00A0246922A5}"), None;
    /// A see-through polygon, in pixels.
    HighlightPolygon = PROPRIETARY, Some("v1-Highlight Polygon");
    /// A straight line.
    Line = PROPRIETARY, Some("v1-Line");
    /// Joined straight lines, in pixels.
    OpenPolygon = PROPRIETARY, Some("v1-Open Polygon");
    /// An ellipse.
    Oval = PROPRIETARY, Some("v1-Oval");
    /// A closed polygon, in pixels.
    Polygon = PROPRIETARY, Some("v1-Polygon");
    /// A rectangle.
    Rectangle = PROPRIETARY, Some("v1-Rectangle");
    /// A rectangle that hides what it covers.
    Redaction = PROPRIETARY, Some("v1-Redaction");
    /// A polygon that hides what it covers, in pixels.
    RedactionPolygon = PROPRIETARY, Some("v1-Redaction Polygon");
    /// A closed polygon, in inches.
    PolygonExt = PROPRIETARY, Some("v1-PolygonExt");
    /// Joined straight lines, in inches.
    OpenPolygonExt = PROPRIETARY, Some("v1-Open PolygonExt");
    /// A see-through polygon, in inches.
    HighlightPolygonExt = PROPRIETARY, Some("v1-Highlight PolygonExt");
    /// A polygon that hides what it covers, in inches.
    RedactionPolygonExt = PROPRIETARY, Some("v1-Redaction PolygonExt");
    /// A picture, named by the annotation's text.
    ImageStamp = PROPRIETARY, Some("v1-Image Stamp");
    /// A note under a proprietary name.
    Note = PROPRIETARY, Some("v1-Note");
    /// The viewer's own information.
    AnnotInfo = PROPRIETARY, Some("v1-AnnotInfo");
    /// How the page is turned.
    PageRotation = PROPRIETARY, None;
}

impl Class {
    /// Its `F_CLASSNAME`.
    pub fn name(self) -> &'static str {
        self.name_and_id().0
    }

    /// Its `F_CLASSID`.
    pub fn id(self) -> &'static str {
        self.name_and_id().1
    }

    /// Whether it hides what it covers. These are opaque whatever their attributes say.
    pub fn is_redaction(self) -> bool {
        matches!(self, Self::Redaction | Self::RedactionPolygon | Self::RedactionPolygonExt)
    }

    /// Whether it is a highlight. These are see-through whatever their attributes say.
    pub fn is_highlight(self) -> bool {
        matches!(self, Self::Highlight | Self::HighlightPolygon | Self::HighlightPolygonExt)
    }

    pub(crate) fn has_id(self, id: &str) -> bool {
        id == self.id() || id.parse::<Guid>().is_ok_and(|id| self.id().parse() == Ok(id))
    }

    /// A known subclass decides, then the class name. Writers disagree on ids, so an id counts only without a name.
    pub(crate) fn identify(
        name: Option<&str>,
        subclass: Option<&str>,
        id: Option<&str>,
    ) -> Option<Self> {
        let [name, subclass, id] = [name, subclass, id]
            .map(|text| text.map(str::trim_ascii).filter(|text| !text.is_empty()));
        let all = || Self::ALL.iter().copied();
        if let Some(subclass) = subclass {
            let known = all()
                .find(|class| class.subclass().is_some_and(|it| it.eq_ignore_ascii_case(subclass)));
            if known.is_some() || hints_at_redaction(subclass) {
                // A name that says otherwise leaves it unknown, which is safer than drawing a plain shape.
                return known
                    .filter(|class| class.is_redaction() || !name.is_some_and(hints_at_redaction));
            }
        }
        let mut plain = all().filter(|class| class.subclass().is_none());
        let class = match (name, id) {
            (Some(name), _) => plain.find(|class| class.name().eq_ignore_ascii_case(name)),
            (None, Some(id)) => plain.find(|class| class.has_id(id)),
            (None, None) => None,
        };
        class.filter(|&class| class != Self::PageRotation || subclass.is_none())
    }

    /// Whether the specification's table has a column for it.
    pub(crate) fn is_documented(self) -> bool {
        self as usize <= Self::Rectangle as usize
    }

    /// Its column of the specification's table. The further subclasses follow their nearest relative.
    pub(crate) fn required(self) -> PropertySet {
        use Property::*;
        const ENDS: &[Property] = &[LineStartX, LineStartY, LineEndX, LineEndY];
        let mut all = required_of_all();
        if self.subclass().is_some() {
            all.insert(Subclass);
        }
        let line = all.with(&[LineColor, LineWidth]);
        let shape = line.with(&[TextBackMode]);
        let text = all
            .with(&[BackColor, ForeColor, Text, TextBackMode, HasBorder])
            .with(&[BorderBackMode, BorderColor, BorderStyle, BorderWidth])
            .with(&[FontBold, FontItalic, FontName, FontSize, FontStrikethrough, FontUnderline]);
        match self {
            Self::Arrow => line.with(ENDS).with(&[ArrowheadSize, LineBackMode, LineStyle]),
            Self::Line => line.with(ENDS),
            Self::Pen => line.with(&[LineBackMode, LineStyle, Points]),
            Self::Oval | Self::Rectangle => shape,
            Self::Highlight | Self::Redaction => shape.with(&[BrushColor]),
            Self::Polygon | Self::PolygonExt | Self::OpenPolygon | Self::OpenPolygonExt => {
                shape.with(&[Points])
            }
            Self::HighlightPolygon
            | Self::HighlightPolygonExt
            | Self::RedactionPolygon
            | Self::RedactionPolygonExt => shape.with(&[BrushColor, Points]),
            Self::Text => text,
            Self::Stamp => text.with(&[Rotation]),
            Self::StickyNote | Self::Note => all.with(&[ForeColor, Text]),
            Self::ImageStamp => all.with(&[Text]),
            Self::AnnotInfo => all,
            Self::PageRotation => all.with(&[Rotation]),
        }
    }
}

/// The subclass if there is one, or else the class name.
impl fmt::Display for Class {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.subclass().unwrap_or(self.name()))
    }
}

pub(crate) fn hints_at_redaction(name: &str) -> bool {
    name.as_bytes().windows(6).any(|window| window.eq_ignore_ascii_case(b"redact"))
}

pub(crate) fn required_of_all() -> PropertySet {
    use Property::*;
    PropertySet::default()
        .with(&[AnnotatedId, ClassId, ClassName, Creator, EntryDate, Id, ModifyDate, Name])
        .with(&[Left, Top, Width, Height, PageNumber, TiffPageNumber])
}
