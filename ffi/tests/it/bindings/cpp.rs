//! `annokit_fields.hpp`: enumerations, and a constant for each field that knows its type.

use super::interface::{Constant, ENUMERATIONS, Interface};
use super::{NOTICE, joined};

pub(super) fn generate(interface: &Interface) -> String {
    let enumerations = joined(ENUMERATIONS, "\n", |(prefix, name)| {
        let members = joined(interface.members_of(prefix), "", |(member, _)| {
            format!("    {} = ANNOKIT_{prefix}{member},\n", identifier(member))
        });
        format!("enum class {name} : annokit_uint32 {{\n{members}}};\n")
    });
    let fields = joined(interface.fields(), "", |field| {
        let class = if field.is_read_only { "ReadOnlyField" } else { "Field" };
        let name = identifier(&field.name);
        format!(
            "inline constexpr {class}<{}> {name}{{ANNOKIT_{}}};\n",
            value_type(field),
            field.name
        )
    });
    format!(
        "// {NOTICE}
// It is part of annokit.hpp, which is the file to include.
// SPDX-License-Identifier: MIT OR Apache-2.0

namespace annokit {{

{enumerations}
namespace field {{
{fields}}} // namespace field

}} // namespace annokit
"
    )
}

fn identifier(name: &str) -> String {
    match name.to_lowercase() {
        name if name.starts_with(|first: char| first.is_ascii_digit()) => format!("dpi_{name}"),
        keyword if keyword == "template" => "template_".into(),
        name => name,
    }
}

/// A field's comment starts with its type, as in `List of text: ...` and `4 int: ...`.
fn value_type(field: &Constant) -> &'static str {
    let comment = field.comment.trim_start_matches("List of ");
    let comment = comment.trim_start_matches(|first: char| first.is_ascii_digit() || first == ' ');
    let (stated, meaning) = comment.split_once(": ").unwrap_or((comment, ""));
    match stated.split([',', '.', ' ']).next().unwrap_or_default() {
        "int" if meaning.starts_with("whether") => "bool",
        "int" => enumeration(meaning).unwrap_or("annokit_int64"),
        "node" => "annokit_uint32",
        "double" => "double",
        "text" => "std::string",
        "bytes" => "Bytes",
        "color" => "annokit_color",
        "guid" => "annokit_guid",
        "rect" => "annokit_rect",
        "rectf" => "annokit_rectf",
        "points" => "std::vector<annokit_point>",
        "pointsf" => "std::vector<annokit_pointf>",
        "doubles" => "std::vector<double>",
        object if object.starts_with("ANNOKIT_TYPE_") => "Object",
        _ => panic!("the comment of {} does not start with a type", field.name),
    }
}

fn enumeration(meaning: &str) -> Option<&'static str> {
    let named =
        ENUMERATIONS.iter().find(|(prefix, _)| meaning.contains(&format!("ANNOKIT_{prefix}")));
    assert!(named.is_some() || !meaning.contains("_ number"), "no enumeration for: {meaning}");
    named.map(|&(_, name)| name)
}
