//! From the text of properties to typed values.

use std::borrow::Cow;

use annokit_common::Point;

use super::{Coordinate, Fields, Needs, StrokeProperties, default_back_mode, default_stroke};
use crate::property::{Property, PropertySet};
use crate::value::{Value, parse_list};
use crate::xml::{Fault, Scan, Tag, excerpt, own_attributes, repeated, split_name, unescape};
use crate::{Attribute, BackMode, Bounds, Class, Stroke};

/// The attributes of one `PropDesc`, as written.
pub(crate) struct Slots<'a> {
    values: [&'a str; Property::COUNT],
    present: PropertySet,
    unknown: Vec<(&'a str, &'a str)>,
}

impl<'a> Slots<'a> {
    pub(crate) fn new() -> Self {
        Self { values: [""; Property::COUNT], present: PropertySet::default(), unknown: Vec::new() }
    }

    /// Takes the attributes of `tag`. Those before a fault stay in their slots, but for one that is repeated.
    pub(crate) fn fill(&mut self, tag: Tag<'a>) -> Scan<'a, ()> {
        let prefix = split_name(tag.name).0;
        for attribute in tag.attributes() {
            let (name, value) = attribute?;
            let local =
                if prefix.is_empty() { name } else { name.strip_prefix(prefix).unwrap_or(name) };
            match Property::named(local).filter(|property| property.is_attribute()) {
                Some(property) if self.present.contains(property) => {
                    *self = Self::new();
                    return Err(repeated(name, value));
                }
                Some(property) => {
                    self.present.insert(property);
                    self.values[property as usize] = value;
                }
                None => self.unknown.push((name, value)),
            }
        }
        Ok(())
    }

    pub(crate) fn get(&self, property: Property) -> Option<&'a str> {
        self.present.contains(property).then(|| self.values[property as usize])
    }

    fn text(&self, property: Property) -> Scan<'a, Option<Cow<'a, str>>> {
        self.get(property).map(|raw| unescape(property.name(), raw)).transpose()
    }

    /// The value, or `None` if the attribute is absent or blank.
    #[inline]
    pub(crate) fn value<T: Value>(&self, property: Property) -> Scan<'a, Option<T>> {
        let Some(raw) = self.get(property) else { return Ok(None) };
        T::parse(raw).map_or_else(|| untidy_value(property, raw), |value| Ok(Some(value)))
    }

    pub(crate) fn class(&self) -> Scan<'a, Option<Class>> {
        let name = self.text(Property::ClassName)?;
        let subclass = self.text(Property::Subclass)?;
        Ok(Class::identify(name.as_deref(), subclass.as_deref(), self.get(Property::ClassId)))
    }
}

#[cold]
fn untidy_value<T: Value>(property: Property, raw: &str) -> Scan<'_, Option<T>> {
    match unescape(property.name(), raw)?.trim() {
        "" => Ok(None),
        text => T::parse(text).map(Some).ok_or_else(|| unexpected::<T>(raw, property, text)),
    }
}

fn unexpected<'a, T: Value>(at: &'a str, property: Property, found: &str) -> Fault<'a> {
    Fault::value(
        at,
        property.name(),
        format!("expected {}, found \"{}\"", T::EXPECTED, excerpt(found)),
    )
}

/// Hands out typed values, and keeps track of which properties were asked for.
pub(crate) struct Decoder<'a, 's> {
    slots: &'s Slots<'a>,
    /// The `PropDesc` tag, where a missing attribute is reported.
    tag: &'a str,
    /// The place and content of `F_POINTS`.
    points: Option<(&'a str, &'s str)>,
    class: Option<Class>,
    pub(crate) taken: PropertySet,
}

impl<'a, 's> Decoder<'a, 's> {
    pub(crate) fn new(
        slots: &'s Slots<'a>,
        tag: &'a str,
        points: Option<(&'a str, &'s str)>,
    ) -> Scan<'a, Self> {
        Ok(Self { slots, tag, points, class: slots.class()?, taken: PropertySet::default() })
    }

    pub(crate) fn class(&self) -> Option<Class> {
        self.class
    }

    /// The attributes that nothing took.
    pub(crate) fn leftovers(&self) -> Scan<'a, Vec<Attribute>> {
        let known = self
            .slots
            .present
            .without(self.taken)
            .iter()
            .map(|it| (it.name(), self.slots.values[it as usize]));
        own_attributes(known.chain(self.slots.unknown.iter().copied()).collect())
    }

    #[inline]
    pub(crate) fn optional<T: Value>(&mut self, property: Property) -> Scan<'a, Option<T>> {
        let value = self.slots.value(property)?;
        if value.is_some() {
            self.taken.insert(property);
        }
        Ok(value)
    }

    #[inline]
    pub(crate) fn or<T: Value>(&mut self, property: Property, default: T) -> Scan<'a, T> {
        Ok(self.optional(property)?.unwrap_or(default))
    }

    pub(crate) fn string(&mut self, property: Property) -> Scan<'a, Option<String>> {
        let Some(text) = self.slots.text(property)? else { return Ok(None) };
        self.taken.insert(property);
        Ok(Some(text.into_owned()))
    }

    pub(super) fn string_or(&mut self, property: Property, default: &str) -> Scan<'a, String> {
        Ok(self.string(property)?.unwrap_or_else(|| default.to_owned()))
    }

    pub(crate) fn group<T: Fields>(&mut self) -> Scan<'a, T> {
        T::decode(self)
    }

    fn coordinate<U: Coordinate>(&mut self, property: Property, needed: bool) -> Scan<'a, U> {
        match self.optional(property)? {
            Some(value) => Ok(value),
            None if needed => Err(Fault::value(
                self.tag,
                property.name(),
                format!("expected {}, found nothing", U::EXPECTED),
            )),
            None => Ok(U::default()),
        }
    }

    pub(super) fn point<U: Coordinate>(&mut self, x: Property, y: Property) -> Scan<'a, Point<U>> {
        Ok(Point::new(self.coordinate(x, true)?, self.coordinate(y, true)?))
    }

    pub(super) fn bounds<U: Coordinate>(&mut self, needs: Needs) -> Scan<'a, Bounds<U>> {
        Ok(Bounds {
            left: self.coordinate(Property::Left, needs >= Needs::Corner)?,
            top: self.coordinate(Property::Top, needs >= Needs::Corner)?,
            width: self.coordinate(Property::Width, needs == Needs::CornerAndSize)?,
            height: self.coordinate(Property::Height, needs == Needs::CornerAndSize)?,
        })
    }

    pub(super) fn stroke(
        &mut self,
        [color, width, style, back_mode]: StrokeProperties,
    ) -> Scan<'a, Stroke> {
        let default = default_stroke(self.class);
        Ok(Stroke {
            color: self.or(color, default.color)?,
            width: self.or(width, default.width)?,
            style: self.or(style, default.style)?,
            back_mode: self.or(back_mode, default.back_mode)?,
        })
    }

    pub(super) fn back_mode(&mut self) -> Scan<'a, BackMode> {
        self.or(Property::TextBackMode, default_back_mode(self.class))
    }

    pub(super) fn points<U: Value + Copy>(&mut self) -> Scan<'a, Vec<Point<U>>> {
        let Some((at, list)) = self.points else { return Ok(Vec::new()) };
        self.taken.insert(Property::Points);
        let numbers =
            parse_list::<U>(list).map_err(|item| unexpected::<U>(at, Property::Points, item))?;
        let (pairs, []) = numbers.as_chunks::<2>() else {
            let message = format!("expected pairs of numbers, found {} in all", numbers.len());
            return Err(Fault::value(at, Property::Points.name(), message));
        };
        Ok(pairs.iter().map(|&[x, y]| Point::new(x, y)).collect())
    }
}
