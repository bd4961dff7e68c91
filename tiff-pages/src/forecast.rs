//! Finds out early that the pages together will pass [`Limit::Expansion`], so that the refusal need not wait for all
//! the work that the limit allows.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering};

use annokit_common::{Limit, Result};

use crate::Tiff;
use crate::chunks::Chunks;

/// Beside decoding this many bytes, a look at every directory costs little.
const DECODED_BEFORE_LOOKING: u64 = 32 << 20;

#[derive(Default)]
pub(crate) struct Forecast {
    decoded: AtomicU64,
    of_coded_data: OnceLock<Result<()>>,
    of_pixels: OnceLock<Result<()>>,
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
        if self.forecast.decoded.fetch_add(size, Ordering::Relaxed) < DECODED_BEFORE_LOOKING - size
        {
            return Ok(());
        }
        self.forecast.of_pixels.get_or_init(|| self.survey(|chunks| chunks.pixel_cost())).clone()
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
