//! A hash that is the same in every release and on every machine, for names and ids that must be repeatable.

/// 128-bit FNV-1a. It resists accidents, not forgery.
pub(crate) fn of(bytes: &[u8]) -> u128 {
    const OFFSET_BASIS: u128 = 0x6c62_272e_07bb_0142_62b8_2175_6295_c58d;
    const PRIME: u128 = (1 << 88) + 0x13b;
    bytes.iter().fold(OFFSET_BASIS, |hash, &byte| (hash ^ u128::from(byte)).wrapping_mul(PRIME))
}
