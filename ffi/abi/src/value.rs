//! The types that a field can have, and the Rust types that stand for each.

use std::any::Any;

use annokit::{Color, Point, Rect, Timestamp};

use crate::failure::{Failure, Result};
use crate::records::Record;
use crate::{E_TYPE, types};

/// One value of a field, on its way to or from C.
pub(crate) enum Value {
    Int(i64),
    Double(f64),
    Text(String),
    Bytes(Vec<u8>),
    Color(Color),
    Guid(annokit::vpp_attach::Guid),
    Rect(Rect),
    RectF(Rect<f64>),
    Points(Vec<Point>),
    PointsF(Vec<Point<f64>>),
    Doubles(Vec<f64>),
    Object(Box<dyn Record>),
}

impl Value {
    #[cold]
    fn mismatch(&self, wanted: &str) -> Failure {
        let found = match self {
            Self::Int(_) => "int",
            Self::Double(_) => "double",
            Self::Text(_) => "text",
            Self::Bytes(_) => "bytes",
            Self::Color(_) => "color",
            Self::Guid(_) => "guid",
            Self::Rect(_) => "rect",
            Self::RectF(_) => "rectf",
            Self::Points(_) => "points",
            Self::PointsF(_) => "pointsf",
            Self::Doubles(_) => "doubles",
            Self::Object(_) => "object",
        };
        Failure::new(E_TYPE, format!("a value of type {found} cannot be used as {wanted}"))
    }
}

/// A Rust type that is one value of a field.
pub(crate) trait Scalar: Sized {
    fn into_value(self) -> Value;
    fn from_value(value: Value) -> Result<Self>;
}

macro_rules! variants {
    ($($variant:ident($type:ty) $name:literal,)*) => {$(
        impl Scalar for $type {
            #[inline]
            fn into_value(self) -> Value {
                Value::$variant(self)
            }

            #[inline]
            fn from_value(value: Value) -> Result<Self> {
                match value {
                    Value::$variant(value) => Ok(value),
                    other => Err(other.mismatch($name)),
                }
            }
        }
    )*};
}

variants! {
    Int(i64) "int",
    Text(String) "text",
    Bytes(Vec<u8>) "bytes",
    Color(Color) "color",
    Guid(annokit::vpp_attach::Guid) "guid",
    Rect(Rect) "rect",
    RectF(Rect<f64>) "rectf",
    Points(Vec<Point>) "points",
    PointsF(Vec<Point<f64>>) "pointsf",
    Doubles(Vec<f64>) "doubles",
    Object(Box<dyn Record>) "object",
}

impl Scalar for f64 {
    #[inline]
    fn into_value(self) -> Value {
        Value::Double(self)
    }

    #[inline]
    fn from_value(value: Value) -> Result<Self> {
        match value {
            Value::Double(number) => Ok(number),
            // A width of 2 means what a width of 2.0 does.
            Value::Int(number) => Ok(number as f64),
            other => Err(other.mismatch("double")),
        }
    }
}

impl<T: Record> Scalar for T {
    fn into_value(self) -> Value {
        Value::Object(Box::new(self))
    }

    fn from_value(value: Value) -> Result<Self> {
        let record = Box::<dyn Record>::from_value(value)?;
        let found = record.object_type();
        match (record as Box<dyn Any>).downcast() {
            Ok(record) => Ok(*record),
            Err(_) => Err(Failure::wrong_type(T::own_type(), found)),
        }
    }
}

impl<const N: usize> Scalar for [f64; N] {
    fn into_value(self) -> Value {
        Value::Doubles(self.into())
    }

    fn from_value(value: Value) -> Result<Self> {
        Vec::<f64>::from_value(value)?
            .try_into()
            .map_err(|_| Failure::argument(format!("expected {N} numbers")))
    }
}

/// Makes types [`Scalar`] by way of others: `Type as Other: to other, from other;`.
macro_rules! scalars {
    ($($type:ty as $base:ty: |$this:pat_param| $into:expr, |$other:pat_param| $from:expr;)*) => {$(
        impl $crate::value::Scalar for $type {
            #[inline]
            fn into_value(self) -> $crate::value::Value {
                let $this = self;
                <$base as $crate::value::Scalar>::into_value($into)
            }

            #[inline]
            fn from_value(value: $crate::value::Value) -> $crate::failure::Result<Self> {
                let $other = <$base as $crate::value::Scalar>::from_value(value)?;
                Ok($from)
            }
        }
    )*};
}

/// Makes enums [`Scalar`] by their constants. A variant that is newer than the table is -1.
macro_rules! numbered {
    ($($type:ty { $($number:ident => $variant:ident,)* })*) => {$(
        $crate::value::scalars! {
            $type as i64:
                |this| [$(($number, <$type>::$variant)),*]
                    .into_iter()
                    .find(|(_, variant)| *variant == this)
                    .map_or(-1, |(number, _)| number.into()),
                |number| match u32::try_from(number) {
                    $(Ok($number) => <$type>::$variant,)*
                    _ => return Err($crate::value::out_of_range(number, stringify!($type))),
                };
        }
    )*};
}

pub(crate) use {numbered, scalars};

pub(crate) fn out_of_range(number: i64, what: &str) -> Failure {
    Failure::argument(format!("{number} is not a valid {what}"))
}

/// The variant that a number from C stands for.
pub(crate) fn variant<T: Scalar>(number: u32) -> Result<T> {
    T::from_value(Value::Int(number.into()))
}

macro_rules! integers {
    ($($type:ty),*) => {
        scalars! {$(
            $type as i64:
                |this| i64::try_from(this).unwrap_or(i64::MAX),
                |number| number.try_into().map_err(|_| out_of_range(number, stringify!($type)))?;
        )*}
    };
}

integers!(u8, u16, i32, u32, u64, usize);

scalars! {
    bool as i64: |this| this.into(), |number| number != 0;
    f32 as f64: |this| this.into(), |number| number as f32;
    Timestamp as i64:
        |this| this.unix_seconds(),
        |seconds| Timestamp::from_unix_seconds(seconds).ok_or_else(|| out_of_range(seconds, "time"))?;

    types::Color as Color:
        |this| Color::rgb(this.red, this.green, this.blue),
        |Color { red, green, blue }| Self { blue, green, red, reserved: 0 };
    types::Rect as Rect:
        |this| Rect::new(this.left, this.top, this.right, this.bottom),
        |Rect { left, top, right, bottom }| Self { left, top, right, bottom };
    types::RectF as Rect<f64>:
        |this| Rect::new(this.left, this.top, this.right, this.bottom),
        |Rect { left, top, right, bottom }| Self { left, top, right, bottom };
    Vec<types::Point> as Vec<Point>:
        |this| this.into_iter().map(|point| Point::new(point.x, point.y)).collect(),
        |points| points.into_iter().map(|Point { x, y }| types::Point { x, y }).collect();
    Vec<types::PointF> as Vec<Point<f64>>:
        |this| this.into_iter().map(|point| Point::new(point.x, point.y)).collect(),
        |points| points.into_iter().map(|Point { x, y }| types::PointF { x, y }).collect();
    types::Guid as annokit::vpp_attach::Guid:
        |this| annokit::vpp_attach::Guid::from_u128(
            u128::from(this.data1) << 96
                | u128::from(this.data2) << 80
                | u128::from(this.data3) << 64
                | u128::from(u64::from_be_bytes(this.data4)),
        ),
        |guid| Self {
            data1: (guid.to_u128() >> 96) as u32,
            data2: (guid.to_u128() >> 80) as u16,
            data3: (guid.to_u128() >> 64) as u16,
            data4: (guid.to_u128() as u64).to_be_bytes(),
        };
}
