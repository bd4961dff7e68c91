//! The names of the attributes and child elements of `PropDesc`.

macro_rules! properties {
    ($($variant:ident = $name:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Property {
            $($variant,)*
        }

        impl Property {
            pub(crate) const ALL: &[Self] = &[$(Self::$variant,)*];

            pub(crate) fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }

            /// The property with this name, in any letter case.
            #[inline]
            pub(crate) fn named(name: &str) -> Option<Self> {
                match name {
                    $($name => Some(Self::$variant),)*
                    _ => Self::ALL.iter().copied().find(|it| it.name().eq_ignore_ascii_case(name)),
                }
            }
        }
    };
}

properties! {
    AnnotatedId = "F_ANNOTATEDID",
    ArrowheadSize = "F_ARROWHEAD_SIZE",
    BackColor = "F_BACKCOLOR",
    BorderBackMode = "F_BORDER_BACKMODE",
    BorderColor = "F_BORDER_COLOR",
    BorderStyle = "F_BORDER_STYLE",
    BorderWidth = "F_BORDER_WIDTH",
    BrushColor = "F_BRUSHCOLOR",
    ClassId = "F_CLASSID",
    ClassName = "F_CLASSNAME",
    Creator = "F_CREATOR",
    EntryDate = "F_ENTRYDATE",
    FontBold = "F_FONT_BOLD",
    FontItalic = "F_FONT_ITALIC",
    FontName = "F_FONT_NAME",
    FontSize = "F_FONT_SIZE",
    FontStrikethrough = "F_FONT_STRIKETHROUGH",
    FontUnderline = "F_FONT_UNDERLINE",
    ForeColor = "F_FORECOLOR",
    HasBorder = "F_HASBORDER",
    Height = "F_HEIGHT",
    Id = "F_ID",
    ImageRotation = "F_IMAGEROTATION",
    Left = "F_LEFT",
    LineBackMode = "F_LINE_BACKMODE",
    LineColor = "F_LINE_COLOR",
    LineEndX = "F_LINE_END_X",
    LineEndY = "F_LINE_END_Y",
    LineStartX = "F_LINE_START_X",
    LineStartY = "F_LINE_START_Y",
    LineStyle = "F_LINE_STYLE",
    LineWidth = "F_LINE_WIDTH",
    ModifyDate = "F_MODIFYDATE",
    TiffPageNumber = "F_MULTIPAGETIFFPAGENUMBER",
    Name = "F_NAME",
    Ordinal = "F_ORDINAL",
    PageNumber = "F_PAGENUMBER",
    Rotation = "F_ROTATION",
    Scale = "F_SCALE",
    Subclass = "F_SUBCLASS",
    TextAlignment = "F_TEXT_ALIGNMENT",
    TextBackMode = "F_TEXT_BACKMODE",
    Top = "F_TOP",
    ViewOption = "F_VIEWOPTION",
    Width = "F_WIDTH",
    CustomBytes = "F_CUSTOM_BYTES",
    Points = "F_POINTS",
    Text = "F_TEXT",
}

impl Property {
    pub(crate) const COUNT: usize = Self::ALL.len();

    /// The properties that are elements, in the schema's order.
    pub(crate) const ELEMENTS: [Self; 3] = [Self::CustomBytes, Self::Points, Self::Text];

    /// Its position in [`ELEMENTS`](Self::ELEMENTS), or `None` for an attribute.
    pub(crate) fn element_index(self) -> Option<usize> {
        (self as usize).checked_sub(Self::CustomBytes as usize)
    }

    pub(crate) fn is_attribute(self) -> bool {
        self.element_index().is_none()
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct PropertySet(u64);

impl PropertySet {
    pub(crate) fn contains(self, property: Property) -> bool {
        self.0 & (1 << property as u32) != 0
    }

    pub(crate) fn insert(&mut self, property: Property) {
        self.0 |= 1 << property as u32;
    }

    pub(crate) fn with(mut self, properties: &[Property]) -> Self {
        properties.iter().for_each(|&property| self.insert(property));
        self
    }

    pub(crate) fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    pub(crate) fn iter(mut self) -> impl Iterator<Item = Property> {
        std::iter::from_fn(move || {
            let lowest = *Property::ALL.get(self.0.trailing_zeros() as usize)?;
            self.0 &= self.0 - 1;
            Some(lowest)
        })
    }
}
