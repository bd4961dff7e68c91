use std::fmt;
use std::str::FromStr;

use crate::{Error, Result};

/// What a field's values are made of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Base {
    Bool,
    Integer,
    Number,
    String,
    Node,
}

/// Each type's name after `SF` or `MF`, its parts, how many make one value (0 if that varies), and its zero.
const ELEMENTS: &[(&str, Base, usize, &str)] = &[
    ("Node", Base::Node, 1, ""),
    ("String", Base::String, 1, ""),
    ("Bool", Base::Bool, 1, "false"),
    ("Double", Base::Number, 1, "0"),
    ("Vec2d", Base::Number, 2, "0 0"),
    ("Vec3d", Base::Number, 3, "0 0 0"),
    ("Vec4d", Base::Number, 4, "0 0 0 1"),
    ("Float", Base::Number, 1, "0"),
    ("Vec2f", Base::Number, 2, "0 0"),
    ("Vec3f", Base::Number, 3, "0 0 0"),
    ("Vec4f", Base::Number, 4, "0 0 0 1"),
    ("Int32", Base::Integer, 1, "0"),
    ("Time", Base::Number, 1, "-1"),
    ("Color", Base::Number, 3, "0 0 0"),
    ("ColorRGBA", Base::Number, 4, "0 0 0 0"),
    ("Rotation", Base::Number, 4, "0 0 1 0"),
    ("Quaternion", Base::Number, 4, "0 0 0 1"),
    ("Image", Base::Integer, 0, "0 0 0"),
    ("Matrix3d", Base::Number, 9, "1 0 0 0 1 0 0 0 1"),
    ("Matrix3f", Base::Number, 9, "1 0 0 0 1 0 0 0 1"),
    ("Matrix4d", Base::Number, 16, "1 0 0 0 0 1 0 0 0 0 1 0 0 0 0 1"),
    ("Matrix4f", Base::Number, 16, "1 0 0 0 0 1 0 0 0 0 1 0 0 0 0 1"),
];

/// The type of a field. As text it is the standard's name, such as `SFVec3f`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct FieldType {
    element: u8,
    multiple: bool,
}

impl FieldType {
    pub(crate) const NODES: Self = Self { element: 0, multiple: true };
    pub(crate) const STRING: Self = Self { element: 1, multiple: false };
    pub(crate) const BOOL: Self = Self { element: 2, multiple: false };

    /// The likeliest type of `count` numbers in a field that nothing declares.
    pub(crate) fn of_numbers(count: usize, listed: bool) -> Self {
        match count {
            1..=4 if !listed => Self { element: 2 + count as u8, multiple: false },
            _ => Self { element: 3, multiple: true },
        }
    }

    pub(crate) fn with_multiple(self, multiple: bool) -> Self {
        Self { multiple, ..self }
    }

    /// Whether the field holds a list of values (`MF`) and not one (`SF`).
    pub fn is_multiple(self) -> bool {
        self.multiple
    }

    /// How many numbers make one value: 3 for `MFVec3f`. `None` for images, whose sizes vary.
    pub fn width(self) -> Option<usize> {
        Some(ELEMENTS[usize::from(self.element)].2).filter(|&width| width > 0)
    }

    pub(crate) fn base(self) -> Base {
        ELEMENTS[usize::from(self.element)].1
    }

    /// The numbers of a declared field that was given no value.
    pub(crate) fn zero(self) -> &'static str {
        if self.multiple { "" } else { ELEMENTS[usize::from(self.element)].3 }
    }
}

impl FromStr for FieldType {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let find = || {
            let (prefix, rest) = name.split_at_checked(2)?;
            let multiple = prefix.eq_ignore_ascii_case("MF");
            let element = ELEMENTS.iter().position(|entry| entry.0.eq_ignore_ascii_case(rest))?;
            (multiple || prefix.eq_ignore_ascii_case("SF"))
                .then_some(Self { element: element as u8, multiple })
        };
        find().ok_or_else(|| {
            let found = crate::findings::quoted(name);
            Error::malformed(format!("expected a field type such as SFVec3f, found {found}"))
        })
    }
}

impl fmt::Display for FieldType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if self.multiple { "MF" } else { "SF" })?;
        f.write_str(ELEMENTS[usize::from(self.element)].0)
    }
}

impl fmt::Debug for FieldType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// Whether a field holds a value, and which way events pass through it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize), serde(rename_all = "camelCase"))]
pub enum Access {
    /// A value that cannot change.
    InitializeOnly,
    /// Receives events, and has no value.
    InputOnly,
    /// Sends events, and has no value.
    OutputOnly,
    /// A value that receives and sends events.
    InputOutput,
}

impl Access {
    const ALL: [Self; 4] =
        [Self::InitializeOnly, Self::InputOnly, Self::OutputOnly, Self::InputOutput];

    /// The keyword in X3D.
    pub fn name(self) -> &'static str {
        ["initializeOnly", "inputOnly", "outputOnly", "inputOutput"][self as usize]
    }

    pub(crate) fn vrml97_name(self) -> &'static str {
        ["field", "eventIn", "eventOut", "exposedField"][self as usize]
    }

    pub(crate) fn from_keyword(word: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|access| word == access.name() || word == access.vrml97_name())
    }

    pub(crate) fn has_value(self) -> bool {
        matches!(self, Self::InitializeOnly | Self::InputOutput)
    }
}
