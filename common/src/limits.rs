use std::str::FromStr;

use crate::{Error, Result};

/// One quantity that [`Limits`] bounds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Limit {
    /// Bytes in one piece held in memory: a tag, a page's coded data, a text file, a decompressed stream.
    Size,
    /// Pixels in one image.
    Pixels,
    /// Pages in one document.
    Pages,
    /// Marks on one page or in one list.
    Marks,
    /// Depth of nested elements, nodes or groups.
    Nesting,
    /// How many times its own size an input may grow to, by decompression or by sharing its parts.
    Expansion,
}

const COUNT: usize = 6;

impl Limit {
    /// Every limit.
    pub const ALL: &'static [Self] =
        &[Self::Size, Self::Pixels, Self::Pages, Self::Marks, Self::Nesting, Self::Expansion];

    /// The name used on the command line and in messages.
    pub fn name(self) -> &'static str {
        match self {
            Self::Size => "size",
            Self::Pixels => "pixels",
            Self::Pages => "pages",
            Self::Marks => "marks",
            Self::Nesting => "nesting",
            Self::Expansion => "expansion",
        }
    }

    const fn default_value(self) -> u64 {
        match self {
            // An uncompressed 8-bit A0 sheet at 400 dpi is 248 MB.
            Self::Size => 256 << 20,
            // A0 at 400 dpi is 248 million pixels.
            Self::Pixels => 300_000_000,
            // Twice the largest scanned volumes.
            Self::Pages => 100_000,
            // A crowded real page has a few hundred.
            Self::Marks => 100_000,
            // Real scenes nest a few dozen deep, and this many frames fit a 1 MB stack.
            Self::Nesting => 128,
            // Repetitive XML deflates about a hundredfold; a bomb reaches a thousand.
            Self::Expansion => 200,
        }
    }
}

impl FromStr for Limit {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let all = || Self::ALL.iter().copied();
        all().find(|limit| limit.name().eq_ignore_ascii_case(name)).ok_or_else(|| {
            let names = all().map(Self::name).collect::<Vec<_>>().join(", ");
            Error::invalid_argument(format!("no limit is named {name:?}; expected one of {names}"))
        })
    }
}

/// Bounds on what an input may ask for. The defaults are above what real archives hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits([u64; COUNT]);

impl Limits {
    /// Inputs count as at least this long for [`Limit::Expansion`], since small files compress and share unevenly.
    const SMALLEST_EXPANSION_BASE: u64 = 64 << 10;

    /// The current value of one limit.
    pub fn get(&self, limit: Limit) -> u64 {
        self.0[limit as usize]
    }

    /// These limits with one changed.
    #[must_use]
    pub fn with(mut self, limit: Limit, value: u64) -> Self {
        self.0[limit as usize] = value;
        self
    }

    /// Fails if `needed` is over the limit, with an error that says how to raise it.
    #[inline]
    pub fn check(&self, limit: Limit, needed: u64) -> Result<()> {
        if needed <= self.get(limit) { Ok(()) } else { Err(self.exceeded(limit, needed)) }
    }

    /// The most bytes or nodes that an input of `input_len` bytes may grow to.
    pub fn expansion_budget(&self, input_len: u64) -> u64 {
        input_len.max(Self::SMALLEST_EXPANSION_BASE).saturating_mul(self.get(Limit::Expansion))
    }

    /// Fails if `produced` is over the [budget](Self::expansion_budget) for an input of `input_len` bytes.
    pub fn check_expansion(&self, input_len: u64, produced: u64) -> Result<()> {
        let base = input_len.max(Self::SMALLEST_EXPANSION_BASE);
        self.check(Limit::Expansion, produced.div_ceil(base))
    }

    #[cold]
    fn exceeded(&self, limit: Limit, needed: u64) -> Error {
        let name = limit.name();
        let allowed = self.get(limit);
        let message = format!(
            "{needed} is over the {name} limit of {allowed}, which the `limits` option can raise"
        );
        Error::over_limit(limit, message)
    }
}

impl Default for Limits {
    fn default() -> Self {
        Self(std::array::from_fn(|index| Limit::ALL[index].default_value()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_limit_is_set_alone_and_named_in_its_error() {
        for &limit in Limit::ALL {
            assert_eq!(Limits::default().get(limit), limit.default_value());
            let limits = Limits::default().with(limit, 5);
            assert_eq!(limits.check(limit, 5), Ok(()));
            assert_eq!(limits.check(limit, 6).unwrap_err().limit(), Some(limit));
            assert_eq!(limit.name().parse(), Ok(limit));
        }
    }

    #[test]
    fn expansion_fails_just_past_its_budget() {
        let limits = Limits::default();
        for input_len in [0, 10, 1 << 20] {
            let budget = limits.expansion_budget(input_len);
            assert!(limits.check_expansion(input_len, budget).is_ok());
            assert!(limits.check_expansion(input_len, budget + 1).is_err());
        }
    }
}
