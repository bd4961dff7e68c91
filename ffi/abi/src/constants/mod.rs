//! Every number of the interface. None may change, and the header lists them in this order.
//!
//! They have plain integer types, because cbindgen would sort them by any others.

mod general;

mod document;

mod wang;

mod vpp;

mod p8;

mod awg3;

mod x3d;

pub use self::{awg3::*, document::*, general::*, p8::*, vpp::*, wang::*, x3d::*};
