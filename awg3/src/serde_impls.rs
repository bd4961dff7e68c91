//! Bytes are serialized as hex, and stored frames as a list.

use std::fmt;

use serde::Serializer;

use crate::Frames;

struct Hex<'a>(&'a [u8]);

impl fmt::Display for Hex<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|byte| write!(f, "{byte:02x}"))
    }
}

pub(crate) fn hex<S: Serializer>(bytes: &[u8], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_str(&Hex(bytes))
}

pub(crate) fn frames<S: Serializer>(stored: &[u8], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(Frames(stored))
}
