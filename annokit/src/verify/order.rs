//! Tells a page that is turned or out of place from one that is simply wrong.

use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};

use annokit_common::{Bitmap, Diagnostic, Orientation};

use super::expected::Expected;
use super::outcome::{Findings, code};

/// A page whose pixels are not its source's.
#[derive(Clone, Copy)]
pub(super) struct Mismatch {
    page: u32,
    wanted: u64,
    stored: u64,
    pub(super) is_turned: bool,
}

impl Mismatch {
    pub(super) fn enter(
        expected: &Expected,
        source: &Bitmap,
        stored: &Bitmap,
        found: &mut Findings,
    ) -> Self {
        let wanted = hash(source);
        let size = (source.width(), source.height());
        let fits = |turn: &&Orientation| match turn.transposes() {
            true => (stored.height(), stored.width()) == size,
            false => (stored.width(), stored.height()) == size,
        };
        let mut turns = Orientation::ALL[1..].iter().filter(fits);
        let is_turned = turns.any(|&turn| hash(&stored.clone().oriented(turn)) == wanted);
        let mismatch = Self { page: expected.page.number, wanted, stored: hash(stored), is_turned };
        found.mismatches.push(mismatch);
        mismatch
    }
}

fn hash(bitmap: &Bitmap) -> u64 {
    let mut hasher = DefaultHasher::new();
    // The bits that pad a row may be anything.
    let padding = bitmap.stride() as u64 * 8
        - u64::from(bitmap.width()) * u64::from(bitmap.format().bits_per_pixel());
    for (last, rest) in bitmap.rows().filter_map(<[u8]>::split_last) {
        (rest, last >> padding).hash(&mut hasher);
    }
    hasher.finish()
}

/// Where a wrong page is another of the source's, says that in place of counting its pixels.
pub(super) fn explain(found: &mut Findings) {
    let sources: HashMap<u64, u32> =
        found.mismatches.iter().map(|it| (it.wanted, it.page)).collect();
    let moved = found.mismatches.iter().filter_map(|it| Some((it.page, *sources.get(&it.stored)?)));
    let moved: HashMap<u32, u32> = moved.collect();
    for difference in &mut found.verification.differences {
        if let Some(page) = difference.location().page.filter(|_| difference.code() == code::PIXELS)
            && let Some(other) = moved.get(&page)
        {
            let message = format!("the source's page {other} stands in this page's place");
            *difference = Diagnostic::error(code::PAGE_ORDER, message).on_page(page);
        }
    }
}
