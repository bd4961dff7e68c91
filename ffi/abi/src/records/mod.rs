//! What stands behind each type of object.

mod awg3;
mod document;
mod general;
mod mark;
mod mark_info;
mod p8;
mod p8_kind;
mod tag;
mod vpp;
mod wang;
mod wang_mark;
mod x3d;
mod x3d_component;
mod x3d_node;
mod x3d_view;

use std::any::Any;
use std::fmt;

use annokit::{Bitmap, Diagnostic};

pub(crate) use self::awg3::{encode_page, wrap_page};
pub(crate) use self::document::{Document, Fonts, Page, Parts, Subject};
pub(crate) use self::general::{Buffer, report_of};
pub(crate) use self::p8_kind::new_annotation;
use self::prelude::*;
pub(crate) use self::tag::Tag;
pub(crate) use self::wang_mark::WangMark;
pub(crate) use self::x3d::Scene;
use self::x3d_component::Placed;
pub(crate) use self::x3d_component::add_to_scene;
pub(crate) use self::x3d_node::NodeField;
pub(crate) use self::x3d_view::View;
use crate::features::lacking;
use crate::names;

/// What every module here needs.
mod prelude {
    pub(super) use super::{Record, identity, plain_records};
    pub(super) use crate::constants::*;
    pub(super) use crate::failure::{Failure, Result};
    pub(super) use crate::field::{Change, Edit, Query, Slot, Stored, lists, stored};
    pub(super) use crate::options::Context;
    pub(super) use crate::value::{Scalar, Value, numbered, scalars};
    pub(super) use crate::{Field, Type};
}

/// Anything that the library makes. Its fields are got and set by number, and annokit_free frees it.
pub struct Object(pub(crate) Box<dyn Record>);

impl fmt::Debug for Object {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Object({})", names::of_type(self.0.object_type()))
    }
}

pub(crate) trait Record: Any + Send + Sync {
    fn own_type() -> Type
    where
        Self: Sized;

    fn object_type(&self) -> Type;

    fn duplicate(&self) -> Result<Box<dyn Record>>;

    fn read(&self, field: Field, query: Query) -> Result<Value>;

    fn edit(&mut self, field: Field, _edit: Edit) -> Result {
        Err(Failure::no_field(field))
    }

    fn validate(&self, _context: &Context) -> Result<Vec<Diagnostic>> {
        Err(self.wrong_type())
    }

    fn write(&self) -> Result<Buffer> {
        Err(self.wrong_type())
    }

    fn decode(&self, _context: &Context) -> Result<(Bitmap, Vec<Diagnostic>)> {
        Err(self.wrong_type())
    }

    fn wrong_type(&self) -> Failure {
        let name = names::of_type(self.object_type());
        Failure::new(E_TYPE, format!("this function does not take an {name}"))
    }
}

impl dyn Record {
    #[inline]
    pub(crate) fn get<T: Scalar>(&self, field: Field, query: Query) -> Result<T> {
        let value = self.value(field, query).and_then(T::from_value);
        value.map_err(|failure| failure.about(self.object_type(), field))
    }

    #[inline]
    fn value(&self, field: Field, query: Query) -> Result<Value> {
        if field == OBJECT_TYPE { query.one(self.object_type()) } else { self.read(field, query) }
    }

    /// A field that can be read, and that [`Record::edit`] does not know, is read-only.
    pub(crate) fn change(&mut self, field: Field, edit: Edit) -> Result {
        self.edit(field, edit).map_err(|failure| {
            let is_read_only = failure.is_no_field() && self.value(field, Query::Count).is_ok();
            let failure = if is_read_only { Failure::read_only() } else { failure };
            failure.about(self.object_type(), field)
        })
    }

    pub(crate) fn cast<T: Record>(&self) -> Result<&T> {
        let mismatch = || Failure::wrong_type(T::own_type(), self.object_type());
        (self as &dyn Any).downcast_ref().ok_or_else(mismatch)
    }

    pub(crate) fn cast_mut<T: Record>(&mut self) -> Result<&mut T> {
        let found = self.object_type();
        (self as &mut dyn Any)
            .downcast_mut()
            .ok_or_else(|| Failure::wrong_type(T::own_type(), found))
    }
}

/// The methods that are the same for every [`Record`].
macro_rules! identity {
    ($number:ident) => {
        fn own_type() -> Type {
            $number
        }

        fn object_type(&self) -> Type {
            $number
        }

        fn duplicate(&self) -> Result<Box<dyn Record>> {
            Ok(Box::new(self.clone()))
        }
    };
}

/// Records whose fields are all [`Stored`].
macro_rules! plain_records {
    ($($type:ty = $number:ident),*) => {$(
        impl Record for $type {
            identity!($number);

            fn read(&self, field: Field, query: Query) -> Result<Value> {
                self.read_stored(field, query)
            }

            fn edit(&mut self, field: Field, edit: Edit) -> Result {
                self.edit_stored(field, edit)
            }
        }
    )*};
}

use {identity, plain_records};

pub(crate) fn new(object_type: Type) -> Result<Box<dyn Record>> {
    use annokit::{oian, p8_anno, vpp_attach};
    Ok(match object_type {
        TYPE_PAGE => Box::new(Page::blank()),
        TYPE_MARK => Box::new(annokit::Mark::new(annokit::Kind::Rectangle, Default::default())),
        TYPE_PROPERTY => Box::new(annokit::Property::new("", "")),
        TYPE_PARTS => Box::new(Parts::default()),
        TYPE_WANG => Box::new(wang::Wang::empty(oian::IntWidth::default())?),
        TYPE_WANG_BLOCK => Box::new(wang::Block::unnamed()),
        TYPE_WANG_LINK => Box::new(oian::Hyperlink::new("")),
        TYPE_VPP => Box::new(vpp::Vpp::default()),
        TYPE_VPP_FLAG => Box::new(vpp_attach::Flag::new(Default::default())),
        TYPE_VPP_SETTINGS => Box::new(vpp_attach::Settings::default()),
        TYPE_VPP_ITEM => Box::new(vpp::Item::default()),
        TYPE_P8 => Box::new(p8_anno::Document::list([])),
        TYPE_P8_ATTRIBUTE => Box::new(p8_anno::Attribute::new("", "")),
        TYPE_P8_ACCESS => Box::new(p8::everyone_may_see()),
        TYPE_AWG3 => Box::new(annokit::awg3::DocumentBuilder::new().build()?),
        TYPE_X3D..=TYPE_X3D_SHOWN if !cfg!(feature = "x3d") => return Err(lacking(FEATURE_X3D)),
        TYPE_X3D => Box::new(Scene::default()),
        TYPE_X3D_COMPONENT => Box::new(x3d_anno::Component::new("", 1)),
        TYPE_X3D_UNIT => Box::new(x3d_anno::Unit::new("length", "metre", 1.0)),
        TYPE_X3D_META => Box::new(x3d_anno::Meta::new("", "")),
        TYPE_X3D_FIELD => Box::new(NodeField::default()),
        TYPE_X3D_TARGET => Box::new(Placed::nowhere(x3d_anno::AnnotationTarget::default())),
        TYPE_X3D_ANNOTATION => Box::new(Placed::nowhere(x3d_anno::Annotation::text(""))),
        TYPE_X3D_LAYER => Box::new(Placed::nowhere(x3d_anno::AnnotationLayer::default())),
        TYPE_X3D_VIEW => Box::new(View::default()),
        TYPE_X3D_RESOURCE => Box::new(x3d_view::Resource::default()),
        _ => {
            return Err(Failure::argument(format!(
                "annokit_new makes no {}",
                names::of_type(object_type)
            )));
        }
    })
}

pub(crate) fn parse(object_type: Type, bytes: &[u8], context: &Context) -> Result<Box<dyn Record>> {
    let options = &context.open;
    Ok(match object_type {
        TYPE_BITMAP => Box::new(general::parse_bitmap(bytes, &options.limits)?),
        TYPE_WANG => Box::new(wang::Wang::parse(bytes, options)?),
        TYPE_VPP => Box::new(vpp::Vpp::parse(bytes, options)?),
        TYPE_P8 => Box::new(p8::parse(bytes, options)?),
        TYPE_AWG3 => Box::new(awg3::parse(bytes, options)?),
        TYPE_X3D if !cfg!(feature = "x3d") => return Err(lacking(FEATURE_X3D)),
        TYPE_X3D => Box::new(Scene::parse(bytes, options)?),
        _ => {
            return Err(Failure::argument(format!(
                "annokit_parse reads no {}",
                names::of_type(object_type)
            )));
        }
    })
}
