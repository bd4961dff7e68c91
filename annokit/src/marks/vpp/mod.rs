//! V++ attachments to and from the model.

mod edit;
mod read;
mod write;

pub(crate) use edit::edit;
pub(crate) use read::FrameList;
pub(crate) use write::NewRegions;
