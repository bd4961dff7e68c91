//! An edited file, read as if it had been written.

use std::ops::Range;
use std::sync::Arc;

use annokit_common::{Diagnostic, Result};

use super::Editor;
use crate::source::{ReadAt, Source, Span};
use crate::{ParseOptions, Tiff};

impl Tiff<'static> {
    /// The file that an [`Editor`] would write after `change`, and the warnings of writing it. Only what differs is
    /// held in memory; the rest is read from this file.
    #[doc(hidden)]
    pub fn edited(
        self: &Arc<Self>,
        change: impl FnOnce(&mut Editor<'_>) -> Result<()>,
    ) -> Result<(Self, Vec<Diagnostic>)> {
        let mut editor = self.edit();
        change(&mut editor)?;
        let plan = editor.plan()?;
        let mut patches = plan.patches;
        patches.push((self.file_len(), plan.appended.concat()));
        let view = View { original: Arc::clone(self), wipes: plan.wipes, patches };
        let source = Source::Other { bytes: Box::new(view), len: plan.end };
        Ok((Self::new(source, &ParseOptions { limits: self.limits })?, plan.warnings))
    }
}

struct View {
    original: Arc<Tiff<'static>>,
    /// Sorted and apart.
    wipes: Vec<Span>,
    /// Sorted and apart. The last is all that follows the original's end.
    patches: Vec<(u64, Vec<u8>)>,
}

impl ReadAt for View {
    fn read_exact_at(&self, buffer: &mut [u8], start: u64) -> Result<()> {
        let end = start + buffer.len() as u64;
        let in_buffer = |span: Span| -> Range<usize> {
            let index = |offset: u64| (offset.clamp(start, end) - start) as usize;
            index(span.start)..index(span.end)
        };
        let old = self.original.source.read(start..end)?;
        buffer[..old.len()].copy_from_slice(&old);

        let first = self.wipes.partition_point(|wipe| wipe.end <= start);
        for wipe in self.wipes[first..].iter().take_while(|wipe| wipe.start < end) {
            buffer[in_buffer(wipe.clone())].fill(0);
        }
        let first = self.patches.partition_point(|(at, bytes)| at + bytes.len() as u64 <= start);
        for (at, bytes) in self.patches[first..].iter().take_while(|(at, _)| *at < end) {
            let target = &mut buffer[in_buffer(*at..at + bytes.len() as u64)];
            let skipped = start.saturating_sub(*at) as usize;
            target.copy_from_slice(&bytes[skipped..][..target.len()]);
        }
        Ok(())
    }
}
