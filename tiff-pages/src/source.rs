//! Positional reads from memory or a file.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Read, Seek};
use std::ops::Range;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::{Mutex, PoisonError};

use annokit_common::{Error, Result};

/// A run of bytes in the file.
pub(crate) type Span = Range<u64>;

pub(crate) fn span_len(span: &Span) -> u64 {
    span.end.saturating_sub(span.start)
}

/// A length as a `usize`, which on a 32-bit machine it may not fit.
pub(crate) fn in_memory(len: u64) -> Result<usize> {
    isize::try_from(len).map(isize::cast_unsigned).map_err(|_| {
        Error::unsupported(format!("{len} bytes do not fit this machine's address space"))
    })
}

pub(crate) enum Source<'a> {
    Memory(Cow<'a, [u8]>),
    File { file: SharedFile, len: u64 },
    Other { bytes: Box<dyn ReadAt>, len: u64 },
}

/// Bytes that are in neither memory nor a plain file.
pub(crate) trait ReadAt: Send + Sync + UnwindSafe + RefUnwindSafe {
    fn read_exact_at(&self, buffer: &mut [u8], offset: u64) -> Result<()>;
}

/// Threads take turns at a reader.
impl<R: Read + Seek + Send> ReadAt for Mutex<R> {
    fn read_exact_at(&self, buffer: &mut [u8], offset: u64) -> Result<()> {
        let mut reader = self.lock().unwrap_or_else(PoisonError::into_inner);
        reader.seek(io::SeekFrom::Start(offset))?;
        Ok(reader.read_exact(buffer)?)
    }
}

impl Source<'_> {
    /// A pipe has no offsets, so it is the caller's to read into memory.
    pub(crate) fn from_file(file: File) -> Result<Self> {
        let metadata = file.metadata()?;
        if !metadata.is_file() {
            return Err(Error::invalid_argument("expected a regular file"));
        }
        Ok(Self::File { file: SharedFile::new(file), len: metadata.len() })
    }

    pub(crate) fn into_owned(self) -> Source<'static> {
        match self {
            Self::Memory(bytes) => Source::Memory(Cow::Owned(bytes.into_owned())),
            Self::File { file, len } => Source::File { file, len },
            Self::Other { bytes, len } => Source::Other { bytes, len },
        }
    }

    pub(crate) fn len(&self) -> u64 {
        match self {
            Self::Memory(bytes) => bytes.len() as u64,
            Self::File { len, .. } | Self::Other { len, .. } => *len,
        }
    }

    /// The part of `len` bytes at `offset` that the file holds.
    pub(crate) fn clip(&self, offset: u64, len: u64) -> Span {
        offset.min(self.len())..offset.saturating_add(len).min(self.len())
    }

    /// The bytes of `span`, as far as the file holds them.
    pub(crate) fn read(&self, span: Span) -> Result<Cow<'_, [u8]>> {
        let span = self.clip(span.start, span_len(&span));
        match self {
            Self::Memory(bytes) => Ok(bytes[span.start as usize..span.end as usize].into()),
            Self::File { file, .. } => {
                let mut bytes = vec![0; in_memory(span_len(&span))?];
                file.read_exact_at(&mut bytes, span.start)
                    .map_err(|error| Error::from(error).at_offset(span.start))?;
                Ok(bytes.into())
            }
            Self::Other { bytes, .. } => {
                let mut buffer = vec![0; in_memory(span_len(&span))?];
                bytes
                    .read_exact_at(&mut buffer, span.start)
                    .map_err(|error| error.at_offset(span.start))?;
                Ok(buffer.into())
            }
        }
    }
}

/// A file that several threads read at once.
#[cfg(unix)]
pub(crate) struct SharedFile(File);

#[cfg(unix)]
impl SharedFile {
    fn new(file: File) -> Self {
        Self(file)
    }

    fn read_exact_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<()> {
        std::os::unix::fs::FileExt::read_exact_at(&self.0, buffer, offset)
    }
}

/// A file that several threads read in turn.
#[cfg(not(unix))]
pub(crate) struct SharedFile(Mutex<File>);

#[cfg(not(unix))]
impl SharedFile {
    fn new(file: File) -> Self {
        Self(file.into())
    }

    fn read_exact_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<()> {
        let mut file = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        file.seek(io::SeekFrom::Start(offset))?;
        file.read_exact(buffer)
    }
}
