//! Generates each language's declarations from the C header, and compares them with the committed ones.

mod cpp;
mod csharp;
mod interface;
mod pascal;
mod stdcall;
mod visual_basic;

use self::interface::Interface;
use crate::compare_or_update;

/// The first line of every generated file, after its language's comment sign.
const NOTICE: &str = "Generated with annokit.h, which describes everything here. Do not edit.";

#[test]
fn the_committed_bindings_are_the_generated_ones() {
    let interface = Interface::parse(&crate::header::generate());
    compare_or_update("../include/annokit_fields.hpp", &cpp::generate(&interface));
    compare_or_update("../bindings/csharp/Native.cs", &csharp::generate(&interface));
    compare_or_update("../bindings/pascal/AnnokitApi.pas", &pascal::generate(&interface));
    compare_or_update("../bindings/vb/AnnokitApi.bas", &visual_basic::generate(&interface));
    compare_or_update("abi/src/stdcall/functions.in", &stdcall::generate(&interface));
}

/// `max_size` and `MAX_SIZE` both give `MaxSize`.
fn pascal_case(name: &str) -> String {
    let capitalised = |word: &str| word[..1].to_uppercase() + &word[1..].to_lowercase();
    name.split('_').map(capitalised).collect()
}

/// Each item as text, with `separator` between them.
fn joined<T>(
    items: impl IntoIterator<Item = T>,
    separator: &str,
    text: impl FnMut(T) -> String,
) -> String {
    items.into_iter().map(text).collect::<Vec<_>>().join(separator)
}
