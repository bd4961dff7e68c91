//! Wang annotations to and from the model.

mod edit;
mod read;
mod write;

pub(crate) use edit::edit;
use oian::BlockName;
pub(crate) use read::read;
pub(crate) use write::append;

/// Wang has no redaction, only filled shapes. This block, which other programs pass over, keeps one a redaction.
const REDACTION: BlockName = BlockName(*b"AkRedact");

/// Text in a box of at most this many pixels each way is some writers' way to store a closed note.
const COLLAPSED_SIZE: f64 = 2.0;

/// The group of a mark that its author put in none.
const DEFAULT_GROUP: &str = "[Untitled]";
