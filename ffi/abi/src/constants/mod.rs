//! Every number of the interface. None may change, and the header lists them in this order.

mod general;

mod document;

mod wang;

mod vpp;

mod p8;

mod awg3;

pub use self::{awg3::*, document::*, general::*, p8::*, vpp::*, wang::*};
