//! Fields. Each is a list of values: a plain field has one, an optional field one or none.

use std::sync::Arc;

use annokit::p8_anno::{AccessEntry, Attribute, Fragment};
use annokit::vpp_attach::Flag;
use annokit::{Bitmap, Color, Diagnostic, Mark, Point, Rect};

use crate::Field;
use crate::failure::{Failure, Result};
use crate::value::{Scalar, Value, scalars};

/// What is asked of a field.
#[derive(Clone, Copy)]
pub(crate) enum Query {
    Count,
    At(usize),
}

impl Query {
    #[inline]
    pub(crate) fn one(self, value: impl Scalar) -> Result<Value> {
        self.all([value])
    }

    /// Answers from an option, or from values that are cheap to pass over.
    #[inline]
    pub(crate) fn all<T: Scalar>(self, values: impl IntoIterator<Item = T>) -> Result<Value> {
        self.each(values, |value| value)
    }

    /// Answers from a list, and converts only the item that is asked for.
    #[inline]
    pub(crate) fn each<I, T: Scalar>(
        self,
        items: impl IntoIterator<Item = I>,
        convert: impl FnOnce(I) -> T,
    ) -> Result<Value> {
        let mut items = items.into_iter();
        match self {
            Self::Count => Ok(match items.size_hint() {
                (least, Some(most)) if least == most => least.into_value(),
                _ => items.count().into_value(),
            }),
            Self::At(index) => {
                Ok(convert(items.nth(index).ok_or_else(Failure::absent)?).into_value())
            }
        }
    }

    pub(crate) fn none(self) -> Result<Value> {
        self.all(None::<i64>)
    }
}

/// A change to a field. One that fails changes nothing.
pub(crate) enum Edit {
    /// Replaces a value or, at the end, adds one.
    Set(usize, Value),
    Insert(usize, Value),
    Remove(usize),
}

/// An [`Edit`] of a list, checked.
pub(crate) enum Change<T> {
    Replace(usize, T),
    Insert(usize, T),
    Remove(usize),
}

impl<T> Change<T> {
    pub(crate) fn apply(self, list: &mut Vec<T>) {
        match self {
            Self::Replace(index, value) => list[index] = value,
            Self::Insert(index, value) => list.insert(index, value),
            Self::Remove(index) => drop(list.remove(index)),
        }
    }
}

impl Edit {
    /// `ANNOKIT_APPEND`.
    const APPEND: usize = usize::MAX;

    pub(crate) fn of_list<T: Scalar>(self, len: usize) -> Result<Change<T>> {
        match self {
            Self::Set(index, value) if index < len => {
                Ok(Change::Replace(index, T::from_value(value)?))
            }
            Self::Set(index, value) | Self::Insert(index, value)
                if index <= len || index == Self::APPEND =>
            {
                Ok(Change::Insert(index.min(len), T::from_value(value)?))
            }
            Self::Remove(index) if index < len => Ok(Change::Remove(index)),
            _ => Err(Failure::absent()),
        }
    }

    /// The new content of an optional field.
    pub(crate) fn optional<T: Scalar>(self) -> Result<Option<T>> {
        match self {
            Self::Set(0, value) => T::from_value(value).map(Some),
            Self::Remove(0) => Ok(None),
            Self::Insert(..) => Err(Failure::read_only()),
            _ => Err(Failure::absent()),
        }
    }

    /// The new value of a plain field.
    pub(crate) fn value<T: Scalar>(self) -> Result<T> {
        self.optional()?.ok_or_else(Failure::read_only)
    }

    /// Edits a list whose items are told apart by a key: gives the key that goes, and the item that comes.
    pub(crate) fn of_keyed<K: PartialEq, T: Scalar>(
        self,
        mut keys: Vec<K>,
        key_of: impl FnOnce(&T) -> K,
    ) -> Result<(Option<K>, Option<T>)> {
        Ok(match self.of_list(keys.len())? {
            Change::Replace(index, item) => {
                let new = key_of(&item);
                (Some(keys.swap_remove(index)).filter(|old| *old != new), Some(item))
            }
            Change::Insert(_, item) => (None, Some(item)),
            Change::Remove(index) => (Some(keys.swap_remove(index)), None),
        })
    }
}

/// A Rust value that is a whole field as it stands.
pub(crate) trait Slot {
    fn read(&self, query: Query) -> Result<Value>;
    fn edit(&mut self, edit: Edit) -> Result;
}

impl<T: Scalar + Clone> Slot for T {
    fn read(&self, query: Query) -> Result<Value> {
        query.each([self], T::clone)
    }

    fn edit(&mut self, edit: Edit) -> Result {
        edit.value().map(|value| *self = value)
    }
}

impl<T: Scalar + Clone> Slot for Option<T> {
    fn read(&self, query: Query) -> Result<Value> {
        query.each(self, T::clone)
    }

    fn edit(&mut self, edit: Edit) -> Result {
        edit.optional().map(|value| *self = value)
    }
}

impl<const N: usize> Slot for [u32; N] {
    fn read(&self, query: Query) -> Result<Value> {
        query.each(self, u32::clone)
    }

    fn edit(&mut self, edit: Edit) -> Result {
        let Change::Replace(index, value) = edit.of_list(N)? else {
            return Err(Failure::read_only());
        };
        self[index] = value;
        Ok(())
    }
}

/// The types of which a `Vec` is a list of values, and not one value as bytes and points are.
macro_rules! lists {
    ($($type:ty),*) => {$(
        impl Slot for Vec<$type> {
            fn read(&self, query: Query) -> Result<Value> {
                query.each(self, Clone::clone)
            }

            fn edit(&mut self, edit: Edit) -> Result {
                edit.of_list(self.len()).map(|change| change.apply(self))
            }
        }
    )*};
}

lists!(
    String,
    Color,
    Rect,
    Vec<Point<f64>>,
    Diagnostic,
    Mark,
    Flag,
    AccessEntry,
    Attribute,
    Fragment
);

scalars! {
    Arc<Bitmap> as Bitmap: |this| Arc::unwrap_or_clone(this), |bitmap| Arc::new(bitmap);
}

/// The fields of a type that are [`Slot`]s in it. [`stored!`] implements this.
pub(crate) trait Stored {
    fn read_stored(&self, field: Field, query: Query) -> Result<Value>;
    fn edit_stored(&mut self, field: Field, edit: Edit) -> Result;

    /// Edits a field of an optional group, which comes with the first of its fields and goes with any.
    fn edit_group<T: Default>(
        &mut self,
        group: fn(&mut Self) -> &mut Option<T>,
        field: Field,
        edit: Edit,
    ) -> Result {
        if matches!(edit, Edit::Remove(0)) {
            *group(self) = None;
            return Ok(());
        }
        let was_absent = group(self).is_none();
        group(self).get_or_insert_default();
        let edited = self.edit_stored(field, edit);
        // An edit that fails changes nothing, so it must not leave the group behind.
        if edited.is_err() && was_absent {
            *group(self) = None;
        }
        edited
    }
}

/// Says where each field is: `Type { pattern => { FIELD => place, } }`. A field is absent if no pattern that has
/// it matches.
macro_rules! stored {
    ($($type:ty { $($pattern:pat => { $($field:ident => $place:expr,)* })* })*) => {$(
        #[allow(irrefutable_let_patterns, unreachable_patterns, clippy::single_match)]
        impl $crate::field::Stored for $type {
            #[inline]
            fn read_stored(&self, field: Field, query: Query) -> Result<Value> {
                $(if let $pattern = self {
                    match field {
                        $($field => return $crate::field::Slot::read(&$place, query),)*
                        _ => {}
                    }
                })*
                match field {
                    $($($field)|*)|* => query.none(),
                    _ => Err(Failure::no_field(field)),
                }
            }

            fn edit_stored(&mut self, field: Field, edit: Edit) -> Result {
                $(if let $pattern = &mut *self {
                    match field {
                        $($field => return $crate::field::Slot::edit(&mut $place, edit),)*
                        _ => {}
                    }
                })*
                match field {
                    $($($field)|*)|* => Err(Failure::absent()),
                    _ => Err(Failure::no_field(field)),
                }
            }
        }
    )*};
}

pub(crate) use {lists, stored};
