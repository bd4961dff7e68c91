#![doc = include_str!("../README.md")]

mod catalog;
mod encoding;
mod equality;
mod field_type;
mod findings;
mod header;
mod node;
mod read;
mod scalars;
mod scene;
mod tree;
mod write;

pub use annokit_common::{
    CodePage, Diagnostic, Error, ErrorKind, Limit, Limits, Location, Point, Rect, Result, Severity,
};

pub use encoding::Encoding;
pub use field_type::{Access, FieldType};
pub use header::{Component, Header, Meta, Unit};
pub use node::{Field, Node, NodeId, NodeKind, Route, Statement, Value};
pub use scene::{ParseOptions, Scene, WriteOptions};
