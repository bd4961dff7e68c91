//! Links [`annokit_abi`] into the C libraries. It is a crate apart so that they can be named `annokit`, as a Rust
//! library is too.

pub use annokit_abi::*;
