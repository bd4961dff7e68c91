//! What a file really stores, for checking it against what it was made from.

mod likeness;
mod painting;
mod remains;
mod samples;

pub use self::likeness::{digest, have_same_content, is_same};
pub use self::painting::{Painting, Placed};
pub use self::remains::{Remains, Unlisted};
pub use self::samples::{group_4, profile, samples};
