//! Input that may be only the start of what is to come, so that one parser serves slices and streams.

use crate::Error;

/// The bytes from some place in a file on.
#[derive(Clone, Copy)]
pub(crate) struct Input<'a> {
    pub(crate) bytes: &'a [u8],
    /// Whether the file ends where they do.
    pub(crate) is_final: bool,
}

/// Why parsing gave nothing.
pub(crate) enum Halt {
    /// Try again with more bytes. Final input never gives this.
    NeedMore,
    Failed(Error),
}

impl From<Error> for Halt {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

impl Halt {
    /// For input that is final.
    pub(crate) fn into_error(self) -> Error {
        match self {
            Self::NeedMore => Error::truncated("expected more of the AWG3 file"),
            Self::Failed(error) => error,
        }
    }
}

impl<'a> Input<'a> {
    pub(crate) fn whole(bytes: &'a [u8]) -> Self {
        Self { bytes, is_final: true }
    }

    /// The `len` bytes from `start` on, or as many as the file has.
    pub(crate) fn up_to(self, start: usize, len: usize) -> Result<&'a [u8], Halt> {
        let rest = self.bytes.get(start..).unwrap_or_default();
        rest.get(..len).or(self.is_final.then_some(rest)).ok_or(Halt::NeedMore)
    }

    /// Whether the file has `len` bytes from here on.
    pub(crate) fn has(self, len: usize) -> Result<bool, Halt> {
        Ok(self.up_to(0, len)?.len() == len)
    }
}
