//! What the header calls each type and field.

use crate::{Field, Type};

/// Lines of a number in hex and a name. A type has two digits and a field four, so they cannot be confused.
const NAMES: &str = include_str!(concat!(env!("OUT_DIR"), "/names.txt"));

pub(crate) fn of_type(object_type: Type) -> String {
    look_up(&format!("{object_type:02X}"), "TYPE_")
}

pub(crate) fn of_field(field: Field) -> String {
    look_up(&format!("{field:04X}"), "")
}

/// A number that has no name stands for itself.
fn look_up(digits: &str, prefix: &str) -> String {
    let mut names = NAMES.lines().filter_map(|line| line.strip_prefix(digits)?.strip_prefix(' '));
    match names.find(|name| name.starts_with(prefix)) {
        Some(name) => format!("ANNOKIT_{name}"),
        None => format!("0x{digits}"),
    }
}
