//! Ids for new annotations, without random numbers.

use std::sync::atomic::{AtomicU32, Ordering};

use annokit_common::{Guid, Timestamp};

/// A GUID of version 8 that depends on `parts` alone.
pub(crate) fn guid_from(parts: &[&[u8]]) -> Guid {
    // The 128-bit FNV-1a hash.
    const BASIS: u128 = 0x6C62_272E_07BB_0142_62B8_2175_6295_C58D;
    const PRIME: u128 = (1 << 88) + 0x13B;
    let step = |hash: u128, value: u128| (hash ^ value).wrapping_mul(PRIME);
    let hash = parts.iter().fold(BASIS, |hash, part| {
        part.iter().fold(step(hash, part.len() as u128), |hash, &byte| step(hash, byte.into()))
    });
    // FNV's last bytes reach few bits, so stir.
    let hash = (0..3).fold(hash, |hash, _| (hash ^ (hash >> 64)).wrapping_mul(BASIS));
    let (version, variant) = ((0xF << 76, 0x8 << 76), (0b11 << 62, 0b10 << 62));
    Guid::from_u128(hash & !(version.0 | variant.0) | version.1 | variant.1)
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
