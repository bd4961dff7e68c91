use std::fmt;

/// Shows bytes as lower-case hex digits, which is how the format crates serialize them.
///
/// ```
/// assert_eq!(annokit_common::Hex(&[0xCA, 0x0E]).to_string(), "ca0e");
/// ```
#[derive(Clone, Copy, Debug)]
#[doc(hidden)]
pub struct Hex<'a>(pub &'a [u8]);

impl fmt::Display for Hex<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|byte| write!(f, "{byte:02x}"))
    }
}

#[cfg(feature = "serde")]
impl serde::Serialize for Hex<'_> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

#[cfg(feature = "serde")]
impl Hex<'_> {
    /// For a field's `#[serde(serialize_with)]`.
    pub fn field<S: serde::Serializer>(bytes: impl AsRef<[u8]>, to: S) -> Result<S::Ok, S::Error> {
        to.collect_str(&Hex(bytes.as_ref()))
    }
}
