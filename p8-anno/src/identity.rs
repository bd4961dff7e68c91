//! Ids for new annotations, without random numbers.

use std::sync::atomic::{AtomicU32, Ordering};

use annokit_common::{Fnv128, Guid, Timestamp};

/// A GUID of version 8 that depends on `parts` alone.
pub(crate) fn guid_from(parts: &[&[u8]]) -> Guid {
    const VERSION_BITS: u128 = 0xF << 76;
    const VERSION_8: u128 = 0x8 << 76;
    const VARIANT_BITS: u128 = 0b11 << 62;
    const STANDARD_VARIANT: u128 = 0b10 << 62;

    let mut hasher = Fnv128::default();
    for part in parts {
        // Each part's length goes in too, so that "ab", "c" and "a", "bc" differ.
        hasher.mix(part.len() as u128);
        hasher.write(part);
    }
    let mut hash = hasher.finish();
    // FNV's last bytes reach few bits, so stir.
    for _ in 0..3 {
        hash = (hash ^ (hash >> 64)).wrapping_mul(Fnv128::OFFSET_BASIS);
    }
    Guid::from_u128(hash & !(VERSION_BITS | VARIANT_BITS) | VERSION_8 | STANDARD_VARIANT)
}

/// Text that differs between calls and between processes.
pub(crate) fn unique_seed() -> String {
    static CALLS: AtomicU32 = AtomicU32::new(0);
    format!("{} {} {}", Timestamp::now(), std::process::id(), CALLS.fetch_add(1, Ordering::Relaxed))
}

/// The present in whole seconds, as the viewer records it.
pub(crate) fn now() -> Timestamp {
    Timestamp::from_unix_seconds(Timestamp::now().unix_seconds()).unwrap_or(Timestamp::UNIX_EPOCH)
}
