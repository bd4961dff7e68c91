//! Each format of marks, to and from the model.

pub(crate) mod change;
mod folder;
pub(crate) mod geometry;
pub(crate) mod json;
pub(crate) mod labels;
pub(crate) mod layer;
mod lines;
pub(crate) mod p8;
mod paging;
#[cfg(feature = "pdf")]
pub(crate) mod pdf;
pub(crate) mod pictures;
pub(crate) mod regions;
pub(crate) mod set;
pub(crate) mod space;
mod text;
mod turning;
pub(crate) mod vpp;
pub(crate) mod wang;
pub(crate) mod xfdf;

use annokit_common::{Error, Setting};

pub(crate) use self::paging::{Paging, PartPages};

/// The error for adding marks to a damaged `tag`, whose unread part would then be lost or misread.
pub(crate) fn cannot_extend(tag: &str) -> Error {
    let message = format!(
        "marks cannot be added to a damaged {tag}; export its marks, and add them again under the `strip` option"
    );
    Error::malformed(message).with_setting(Setting::Strip).with_setting(Setting::Marks)
}
