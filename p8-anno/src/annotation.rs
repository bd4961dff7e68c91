use std::sync::Arc;

use annokit_common::{Diagnostic, Timestamp};

use crate::property::{Property, PropertySet};
use crate::value::Value;
use crate::{Attribute, BackMode, Class, Extras, Kind, ViewOption};

/// One annotation: an `FnAnno` element. Make one with [`AnnotationBuilder`](crate::AnnotationBuilder).
///
/// Where the file leaves an attribute out, its field holds the default, and it stays left out until it is changed.
/// Two annotations are equal if their public fields are.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Annotation {
    /// Its type, place and look.
    pub kind: Kind,
    /// The page it is on.
    pub page: PageNumber,
    /// `F_TEXT`: what a text, stamp or note says, or the name of an image stamp's picture.
    pub text: String,
    /// `F_ID`: in P8 a GUID, spelled as in the file.
    pub id: Option<String>,
    /// `F_ANNOTATEDID`: in P8 the same GUID.
    pub annotated_id: Option<String>,
    /// `F_NAME`: the page and a number or GUID, as in `-1-6`.
    pub name: Option<String>,
    /// `F_CREATOR`.
    pub creator: Option<String>,
    /// `F_ENTRYDATE`.
    pub created: Option<Timestamp>,
    /// `F_MODIFYDATE`.
    pub modified: Option<Timestamp>,
    /// `F_ORDINAL`: its place in the stacking order.
    pub ordinal: Option<i32>,
    /// `F_VIEWOPTION`.
    pub view_option: ViewOption,
    /// `F_IMAGEROTATION`, whose meaning is not documented.
    pub image_rotation: Option<f64>,
    /// `F_SCALE`, whose meaning is not documented.
    pub scale: Option<f64>,
    /// `F_CUSTOM_BYTES`: an application's own data.
    #[cfg_attr(feature = "serde", serde(serialize_with = "annokit_common::Hex::field"))]
    pub custom_bytes: Vec<u8>,
    /// `STATE`: what a list asks the server to do with it.
    pub state: Option<State>,
    /// The rest of `PropDesc`.
    pub extras: Extras,
    /// The rest of `FnAnno`, such as `docaccesslevel` and `security`.
    pub outer_extras: Extras,
    #[cfg_attr(feature = "serde", serde(flatten))]
    pub(crate) origin: Origin,
}

impl Annotation {
    /// The line on which it began, from 1. A built annotation has none.
    pub fn line(&self) -> Option<u32> {
        self.origin.line
    }

    /// What the builder had to change, such as a pen with too many points (`p8-pen-simplified`).
    ///
    /// Damage met in parsing is in [`Document::warnings`](crate::Document::warnings).
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.origin.warnings
    }

    /// Whether it is a redaction, or of no known shape and either named like one or filled with no sign of transparency.
    pub fn may_be_redaction(&self) -> bool {
        // A redaction that lost its subclass reads as a page rotation.
        let is_shapeless = matches!(self.kind, Kind::Unknown(_) | Kind::PageRotation(_));
        let stated = |property: Property| self.extras.attribute(property.name()).map(str::trim);
        let is_opaque = || {
            stated(Property::BrushColor).is_some()
                && stated(Property::TextBackMode).and_then(BackMode::parse)
                    != Some(BackMode::Transparent)
        };
        self.kind.is_named_redaction() || (is_shapeless && is_opaque())
    }

    /// `F_CLASSNAME`, `F_SUBCLASS` and `F_CLASSID`.
    pub(crate) fn class_attributes(&self) -> [Option<&str>; 3] {
        match (&self.kind, self.origin.class_spelling.as_deref()) {
            (Kind::Unknown(it), _) => {
                [&it.class_name, &it.subclass, &it.class_id].map(Option::as_deref)
            }
            (kind, Some((class, spelling))) if kind.class() == Some(*class) => {
                spelling.each_ref().map(Option::as_deref)
            }
            (kind, _) => kind.class().map_or([None; 3], |class| {
                [Some(class.name()), class.subclass(), Some(class.id())]
            }),
        }
    }
}

/// Where an annotation came from and how it was spelled. None of it counts towards equality.
#[derive(Clone, Debug, Default)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub(crate) struct Origin {
    pub(crate) line: Option<u32>,
    /// The properties that are written even when they hold their default.
    #[cfg_attr(feature = "serde", serde(skip))]
    pub(crate) stated: PropertySet,
    pub(crate) text_form: TextForm,
    /// The class attributes where they are not the usual ones. They hold for as long as the class does.
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Option::is_none"))]
    pub(crate) class_spelling: Option<Box<(Class, [Option<String>; 3])>>,
    #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Option::is_none"))]
    pub(crate) markup: Option<Box<Markup>>,
    /// The prefixes that its extras use and a list declared, with their namespaces.
    #[cfg_attr(feature = "serde", serde(skip))]
    pub(crate) namespaces: Vec<(String, Arc<str>)>,
    #[cfg_attr(feature = "serde", serde(skip))]
    pub(crate) warnings: Vec<Diagnostic>,
}

impl PartialEq for Origin {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize), serde(rename_all = "kebab-case"))]
pub(crate) enum TextForm {
    /// Hex if there is text, as the viewer writes it.
    #[default]
    Unstated,
    Hex,
    Plain,
}

/// What few files have on the known elements.
#[derive(Clone, Debug, Default)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub(crate) struct Markup {
    /// Of `FnAnno`, `PropDesc` and its three children, each with its colon.
    pub(crate) prefixes: [String; 5],
    /// Of the three children.
    pub(crate) child_attributes: [Vec<Attribute>; 3],
}

/// The two attributes that together give a page.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct PageNumber {
    /// `F_PAGENUMBER`: which of the document's content elements, from 1.
    pub element: i32,
    /// `F_MULTIPAGETIFFPAGENUMBER`: which page of a multi-page TIFF, from 1, or else 0.
    pub tiff_page: i32,
}

impl PageNumber {
    /// The page of a document with only one.
    pub const ONLY: Self = Self { element: 1, tiff_page: 0 };

    /// A page, from 1, of a document that is one multi-page TIFF.
    pub fn in_tiff(page: u32) -> Self {
        Self { element: 1, tiff_page: page.try_into().unwrap_or(i32::MAX) }
    }

    /// A page, from 1, of a document with one content element for each page.
    pub fn in_elements(page: u32) -> Self {
        Self { element: page.try_into().unwrap_or(i32::MAX), tiff_page: 0 }
    }

    /// The page, from 1: the TIFF page if that is above 0, or else the element, or else 1.
    pub fn number(self) -> u32 {
        self.stated_number().unwrap_or(1)
    }

    pub(crate) fn stated_number(self) -> Option<u32> {
        [self.tiff_page, self.element].into_iter().find(|&number| number > 0).map(i32::unsigned_abs)
    }
}

/// What a list asks the server to do with an annotation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize), serde(rename_all = "kebab-case"))]
#[non_exhaustive]
pub enum State {
    /// Store it as a new one.
    Add,
    /// Replace the stored one.
    Change,
    /// Delete it: the user has taken it off the page.
    Remove,
    /// Nothing.
    None,
}

impl State {
    pub(crate) const ATTRIBUTE: &str = "STATE";
    pub(crate) const ALL: [Self; 4] = [Self::Add, Self::Change, Self::Remove, Self::None];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Add => "add",
            Self::Change => "change",
            Self::Remove => "remove",
            Self::None => "none",
        }
    }
}
