//! What this build can do. Every build has every function: one that is left out refuses, and the linker drops the
//! code behind it.

use crate::constants::*;
use crate::failure::Failure;

const fn flag(is_built: bool, flag: u32) -> u32 {
    if is_built { flag } else { 0 }
}

pub(crate) const BUILT: u32 = flag(cfg!(feature = "render"), FEATURE_RENDER)
    | flag(cfg!(feature = "documents"), FEATURE_DOCUMENTS)
    | flag(cfg!(feature = "x3d"), FEATURE_X3D)
    | flag(cfg!(feature = "pdf"), FEATURE_PDF);

pub(crate) const fn has(features: u32, feature: u32) -> bool {
    features & feature != 0
}

pub(crate) fn lacking(feature: u32) -> Failure {
    let name = match feature {
        FEATURE_RENDER => "render",
        FEATURE_DOCUMENTS => "documents",
        _ => "x3d",
    };
    Failure::new(E_UNSUPPORTED, format!("this library was built without the {name} feature"))
}
