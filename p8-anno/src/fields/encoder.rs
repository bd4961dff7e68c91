//! From typed values to the text of properties.

use annokit_common::Point;

use super::{Coordinate, Fields, Needs, StrokeProperties, default_back_mode, default_stroke};
use crate::property::{Property, PropertySet};
use crate::value::{Value, spell_list};
use crate::{Annotation, BackMode, Bounds, Class, Stroke, ViewOption};

/// The text of each property that an annotation writes, but for `F_TEXT`, which has two forms.
pub(crate) struct Encoder {
    values: [Option<String>; Property::COUNT],
    stated: PropertySet,
    class: Option<Class>,
    /// The first property whose value would not read back, such as a NaN.
    pub(crate) unwritable: Option<Property>,
}

impl Encoder {
    pub(crate) fn of(annotation: &Annotation) -> Self {
        let stated = annotation.origin.stated;
        let class = annotation.kind.class();
        let mut to =
            Self { values: [const { None }; Property::COUNT], stated, class, unwritable: None };
        annotation.kind.encode(&mut to);
        annotation.page.encode(&mut to);
        let class_properties = [Property::ClassName, Property::Subclass, Property::ClassId];
        for (property, value) in class_properties.into_iter().zip(annotation.class_attributes()) {
            to.values[property as usize] = value.map(str::to_owned);
        }
        to.string(&annotation.id, Property::Id);
        to.string(&annotation.annotated_id, Property::AnnotatedId);
        to.string(&annotation.name, Property::Name);
        to.string(&annotation.creator, Property::Creator);
        to.optional(&annotation.created, Property::EntryDate);
        to.optional(&annotation.modified, Property::ModifyDate);
        to.optional(&annotation.ordinal, Property::Ordinal);
        to.optional(&annotation.image_rotation, Property::ImageRotation);
        to.optional(&annotation.scale, Property::Scale);
        to.or(&annotation.view_option, Property::ViewOption, ViewOption::Both);
        to.string_or(&spell_list(&annotation.custom_bytes), Property::CustomBytes, "");
        if to.get(Property::Points).is_none() {
            to.string_or("", Property::Points, "");
        }
        to
    }

    pub(crate) fn get(&self, property: Property) -> Option<&str> {
        self.values[property as usize].as_deref()
    }

    fn spell<T: Value>(&mut self, value: &T, property: Property) -> String {
        let text = value.spell();
        if T::parse(&text).is_none() {
            self.unwritable.get_or_insert(property);
        }
        text
    }

    fn always<T: Value>(&mut self, value: &T, property: Property) {
        self.values[property as usize] = Some(self.spell(value, property));
    }

    pub(super) fn optional<T: Value>(&mut self, value: &Option<T>, property: Property) {
        if let Some(value) = value {
            self.always(value, property);
        }
    }

    pub(super) fn or<T: Value>(&mut self, value: &T, property: Property, default: T) {
        if self.stated.contains(property) || *value != default {
            self.always(value, property);
        }
    }

    pub(super) fn string(&mut self, value: &Option<String>, property: Property) {
        self.values[property as usize].clone_from(value);
    }

    pub(super) fn string_or(&mut self, value: &str, property: Property, default: &str) {
        if self.stated.contains(property) || value != default {
            self.values[property as usize] = Some(value.to_owned());
        }
    }

    pub(super) fn group(&mut self, value: &impl Fields) {
        value.encode(self);
    }

    fn coordinate<U: Coordinate>(&mut self, value: &U, property: Property, needed: bool) {
        if needed { self.always(value, property) } else { self.or(value, property, U::default()) }
    }

    pub(super) fn point<U: Value>(&mut self, point: &Point<U>, x: Property, y: Property) {
        self.always(&point.x, x);
        self.always(&point.y, y);
    }

    pub(super) fn bounds<U: Coordinate>(&mut self, bounds: &Bounds<U>, needs: Needs) {
        self.coordinate(&bounds.left, Property::Left, needs >= Needs::Corner);
        self.coordinate(&bounds.top, Property::Top, needs >= Needs::Corner);
        self.coordinate(&bounds.width, Property::Width, needs == Needs::CornerAndSize);
        self.coordinate(&bounds.height, Property::Height, needs == Needs::CornerAndSize);
    }

    pub(super) fn stroke(
        &mut self,
        stroke: &Stroke,
        [color, width, style, back_mode]: StrokeProperties,
    ) {
        let default = default_stroke(self.class);
        self.or(&stroke.color, color, default.color);
        self.or(&stroke.width, width, default.width);
        self.or(&stroke.style, style, default.style);
        self.or(&stroke.back_mode, back_mode, default.back_mode);
    }

    pub(super) fn back_mode(&mut self, mode: &BackMode) {
        self.or(mode, Property::TextBackMode, default_back_mode(self.class));
    }

    pub(super) fn points<U: Value>(&mut self, points: &[Point<U>]) {
        let mut list = String::new();
        for number in points.iter().flat_map(|point| [&point.x, &point.y]) {
            // The viewer puts a space before a polygon's first number, but not before a pen's.
            if !list.is_empty() || self.class != Some(Class::Pen) {
                list.push(' ');
            }
            list += &self.spell(number, Property::Points);
        }
        self.string_or(&list, Property::Points, "");
    }
}
