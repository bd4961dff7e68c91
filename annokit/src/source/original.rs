use std::sync::Arc;

use super::Source;

/// One page as its file holds it. This is all that a writer sees of where a page came from.
#[derive(Clone, Debug)]
pub(crate) struct Original {
    pub(crate) source: Arc<dyn Source>,
    /// The page's number in that file.
    pub(crate) number: u32,
}
