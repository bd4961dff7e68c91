#![doc = include_str!("../README.md")]

mod access;
mod annotation;
#[cfg(feature = "arbitrary")]
mod arbitrary_impls;
mod builder;
mod class;
mod detect;
mod document;
pub mod export;
mod extras;
mod fields;
mod identity;
mod kind;
mod pen;
mod property;
mod read;
mod security;
mod style;
mod units;
mod unreadable;
mod validate;
mod value;
mod write;
mod xml;

pub use access::{AccessEntry, AccessList, AccessMask, AccessSource, Effect, Permission};
pub use annokit_common::{
    CodePage, Color, Diagnostic, Error, ErrorKind, Guid, Limit, Limits, Location, Point, Rect,
    Resolution, Result, Severity, Timestamp,
};
pub use annotation::{Annotation, PageNumber, State};
pub use builder::AnnotationBuilder;
pub use class::Class;
pub use detect::detect;
pub use document::{Document, Entry, ParseOptions};
pub use extras::{Attribute, Extras, Fragment};
pub use kind::{
    Arrow, ImageStamp, Kind, Line, PageRecord, Pen, Polygon, Shape, Stamp, StickyNote, TextBox,
    Unknown,
};
pub use style::{ArrowheadSize, BackMode, Border, ColorRef, Font, LineStyle, Stroke, ViewOption};
pub use units::{Bounds, Cell, Inches, Length, Pixels};
pub use unreadable::Unreadable;
