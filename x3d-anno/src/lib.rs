#![doc = include_str!("../README.md")]

#[cfg(feature = "arbitrary")]
mod arbitrary_scene;
mod burn;
mod catalog;
mod comment;
mod component;
mod edit;
mod encoding;
mod equality;
mod field_type;
mod findings;
mod geometry;
mod header;
mod labels;
mod node;
mod read;
mod remove;
mod scalars;
mod scene;
#[cfg(feature = "serde")]
mod serialize;
mod tree;
mod validate;
mod view;
mod write;

pub use annokit_common::{
    CodePage, Diagnostic, Error, ErrorKind, Limit, Limits, Location, Point, Rect, Result, Severity,
};

pub use component::{
    Annotation, AnnotationKind, AnnotationLayer, AnnotationTarget, DisplayPolicy, GroupAnnotation,
    Layout, SceneBuilder, TextAnnotation,
};
pub use encoding::{Encoding, detect};
pub use field_type::{Access, FieldType};
pub use header::{Component, Header, Meta, Unit};
pub use labels::{Label, LabelList, LabelOptions, Labelled, Part};
pub use node::{Field, Node, NodeId, NodeKind, Route, Statement, Value};
pub use scene::{ParseOptions, Scene, WriteOptions};
pub use view::{Camera, Content, Evaluation, LeadLine, Projection, Resolver, Shown, ViewOptions};
