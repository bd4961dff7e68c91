//! Device-independent bitmaps: the pictures inside marks, and the `.bmp` files that marks refer to.
//!
//! ```
//! use oian::{Bitmap, Limits, PixelFormat, dib};
//!
//! let image = Bitmap::from_data(2, 1, PixelFormat::Rgb8, vec![255, 0, 0, 0, 0, 255])?;
//! assert_eq!(dib::decode(&dib::encode(&image)?, &Limits::default())?, image);
//! # Ok::<(), oian::Error>(())
//! ```

mod decode;
mod encode;
mod header;
mod rle;

pub(crate) use decode::check;
pub use decode::decode;
pub use encode::encode;

/// The bytes in a stored row, which is padded to a multiple of four.
fn stride(width: u32, bits: u16) -> u64 {
    (u64::from(width) * u64::from(bits)).div_ceil(32) * 4
}
