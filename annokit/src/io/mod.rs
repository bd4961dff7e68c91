//! Files and threads. Nothing here knows what a page or a mark is.

mod access;
pub(crate) mod files;
pub mod ordered;
mod resources;
mod sink;
mod staged;

pub(crate) use self::resources::Resources;
pub(crate) use self::sink::{Sink, Stream, Target};
pub use self::staged::Staged;
