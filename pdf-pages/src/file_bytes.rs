//! A whole file in memory.

use std::io::Read;
use std::ops::Deref;

use annokit_common::Result;
use memmap2::MmapMut;

#[derive(Debug)]
pub(crate) enum FileBytes {
    Heap(Vec<u8>),
    /// Memory of its own, and not a view of the file, so another program cannot change it.
    Mapped(MmapMut),
}

impl FileBytes {
    pub(crate) fn read(mut reader: impl Read, length: usize) -> Result<Self> {
        const HUGE_PAGE: usize = 2 << 20;
        if length < HUGE_PAGE {
            let mut bytes = vec![0; length];
            reader.read_exact(&mut bytes)?;
            return Ok(Self::Heap(bytes));
        }
        let mut bytes = MmapMut::map_anon(length)?;
        // With small pages, faulting them in takes longer than reading does. It is only advice, so it may fail.
        #[cfg(target_os = "linux")]
        let _ = bytes.advise(memmap2::Advice::HugePage);
        reader.read_exact(&mut bytes)?;
        Ok(Self::Mapped(bytes))
    }
}

impl Default for FileBytes {
    fn default() -> Self {
        Self::Heap(Vec::new())
    }
}

impl Deref for FileBytes {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        match self {
            Self::Heap(bytes) => bytes,
            Self::Mapped(bytes) => bytes,
        }
    }
}
