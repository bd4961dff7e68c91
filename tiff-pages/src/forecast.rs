//! Finds out early that the pages together will pass [`Limit::Expansion`], so that the refusal need not wait for all
//! the work that the limit allows.

use std::collections::HashSet;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, OnceLock, PoisonError};

use annokit_common::{Limit, Result};

use crate::chunks::Chunks;
use crate::{Tag, Tiff};

/// Beside decoding this many bytes, a look at every directory costs little.
const DECODED_BEFORE_LOOKING: u64 = 32 << 20;

#[derive(Default)]
pub(crate) struct Forecast {
    decoded: AtomicU64,
    of_coded_data: OnceLock<Result<()>>,
    of_pixels: OnceLock<Result<()>>,
    /// The bytes of the tags that have been copied, and their numbers.
    copied: Mutex<(u64, HashSet<u16>)>,
    of_copies: OnceLock<Result<()>>,
}

impl Tiff<'_> {
    /// Looks ahead only once more has been asked for than a file holds that shares nothing.
    pub(crate) fn forecast_coded_data(&self) -> Result<()> {
        if self.charged() / 2 <= self.file_len() {
            return Ok(());
        }
        self.forecast.of_coded_data.get_or_init(|| self.survey(|_| 0)).clone()
    }

    /// Called before `size` bytes are decoded.
    pub(crate) fn forecast_pixels(&self, size: u64) -> Result<()> {
        let size = size.min(DECODED_BEFORE_LOOKING);
        let earlier = self.forecast.decoded.fetch_add(size, Ordering::Relaxed);
        if earlier < DECODED_BEFORE_LOOKING - size {
            return Ok(());
        }
        self.forecast.of_pixels.get_or_init(|| self.survey(|chunks| chunks.pixel_cost())).clone()
    }

    /// Called for each tag that is copied to a new page. The other pages will have the same ones copied.
    pub(crate) fn forecast_copies(&self, tag: &Tag<'_, '_>) -> Result<()> {
        let (bytes, ids) =
            &mut *self.forecast.copied.lock().unwrap_or_else(PoisonError::into_inner);
        *bytes = bytes.saturating_add(tag.len());
        ids.insert(tag.id());
        if *bytes / 2 <= self.file_len() {
            return Ok(());
        }
        let is_copied = |tag: &Tag<'_, '_>| ids.contains(&tag.id()) && !tag.is_cut();
        let cost = |chunks: &Chunks<'_, '_>| {
            chunks.page.tags().filter(is_copied).map(|tag| tag.len()).fold(0, u64::saturating_add)
        };
        self.forecast.of_copies.get_or_init(|| self.survey(cost)).clone()
    }

    /// Charges for each page's coded data, and holds the sum of `cost` to the limit.
    fn survey(&self, cost: impl Fn(&Chunks<'_, '_>) -> u64) -> Result<()> {
        let budget = self.limits.expansion_budget(self.file_len());
        let mut total = 0u64;
        for page in self.pages().flatten() {
            let cost = match Chunks::find(&page) {
                Ok(chunks) => cost(&chunks),
                Err(error) if error.limit() == Some(Limit::Expansion) => return Err(error),
                Err(_) => 0,
            };
            // A page that is too much by itself fails by itself, and must not cost the others.
            if cost <= budget {
                total = total.saturating_add(cost);
            }
        }
        self.check_work(total)
    }
}
