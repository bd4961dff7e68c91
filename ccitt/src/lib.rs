#![doc = include_str!("../README.md")]

mod bit_reader;
mod bit_writer;
mod changes;
mod codes;
mod decode;
mod encode;
mod format;
mod pixels;
mod read_odd_row;
mod read_row;
mod regular;
mod report;
mod rows;
mod steps;
mod write_row;

pub use annokit_common::{
    Bitmap, Color, Diagnostic, Error, ErrorKind, Limit, Limits, Location, Orientation, PixelFormat,
    Result, Severity,
};
pub use decode::{DecodeOptions, Decoder, RowStatus, decode, decode_into, scan};
pub use encode::{EncodeOptions, Encoder, encode};
pub use format::{BitOrder, Format, Scheme, reverse_bits};
pub use report::Report;
