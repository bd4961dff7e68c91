/// 128-bit FNV-1a, for names and ids that must be the same in every release and on every machine.
///
/// It resists accidents, not forgery. The `fnv` crate has only 64 bits, too few for a GUID.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct Fnv128(u128);

impl Fnv128 {
    /// The hash of nothing.
    pub const OFFSET_BASIS: u128 = 0x6C62_272E_07BB_0142_62B8_2175_6295_C58D;
    const PRIME: u128 = (1 << 88) + 0x13B;

    /// The hash of `bytes`.
    pub fn of(bytes: &[u8]) -> u128 {
        let mut hash = Self::default();
        hash.write(bytes);
        hash.finish()
    }

    /// Takes in each byte.
    pub fn write(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            self.mix(byte.into());
        }
    }

    /// Takes in a whole number in one step, as if it were a byte.
    pub fn mix(&mut self, value: u128) {
        self.0 = (self.0 ^ value).wrapping_mul(Self::PRIME);
    }

    /// The hash of all that was taken in.
    pub fn finish(self) -> u128 {
        self.0
    }
}

impl Default for Fnv128 {
    fn default() -> Self {
        Self(Self::OFFSET_BASIS)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_is_fnv_1a() {
        assert_eq!(Fnv128::of(b"a"), 0xD228_CB69_6F1A_8CAF_7891_2B70_4E4A_8964);
    }
}
