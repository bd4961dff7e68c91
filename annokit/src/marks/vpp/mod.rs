//! V++ attachments to and from the model.

mod read;
mod write;

pub(crate) use read::FrameList;
pub(crate) use write::NewRegions;
