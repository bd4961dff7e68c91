//! Stored frames are serialized as a list.

use serde::Serializer;

use crate::Frames;

pub(crate) fn frames<S: Serializer>(stored: &[u8], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(Frames(stored))
}
