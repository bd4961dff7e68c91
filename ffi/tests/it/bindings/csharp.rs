//! `Native.cs`: enumerations, structures and `DllImport`s for C# 4 and later.

use super::interface::{ENUMERATIONS, Function, Interface, Structure, Variable};
use super::{NOTICE, joined, pascal_case};

/// Constants that are added together.
const FLAGS: [(&str, &str); 4] = [
    ("FEATURE_", "Features"),
    ("OPTION_", "OptionFlags"),
    ("CONVERT_", "ConvertFlags"),
    ("INFO_", "InfoFlags"),
];

pub(super) fn generate(interface: &Interface) -> String {
    let mut types = vec![
        enumeration("Status : int", [("OK", 0)].into_iter().chain(interface.members_of("E_"))),
        enumeration("Field : uint", interface.fields().map(|field| (&*field.name, field.value))),
    ];
    for (prefix, name) in ENUMERATIONS {
        types.push(enumeration(&format!("{name} : uint"), interface.members_of(prefix)));
    }
    for (prefix, name) in FLAGS {
        let members = [("NONE", 0)].into_iter().chain(interface.members_of(prefix));
        types.push(format!("    [Flags]\n{}", enumeration(&format!("{name} : uint"), members)));
    }
    types.extend(interface.callbacks.iter().map(delegate));
    types.extend(interface.structures.iter().map(structure));
    let types = types.join("\n");

    let mut prefixes = vec!["OK", "E_"];
    prefixes.extend(ENUMERATIONS.iter().chain(&FLAGS).map(|&(prefix, _)| prefix));
    let is_loose = |name: &str| !prefixes.iter().any(|prefix| name.starts_with(prefix));
    let loose = interface.members_of("").filter(|(name, _)| is_loose(name));
    let constants = joined(loose, "", |(name, value)| {
        format!("        public const uint {} = {value};\n", pascal_case(name))
    });
    let functions = joined(&interface.functions, "\n", import);
    format!(
        "// {NOTICE}
// SPDX-License-Identifier: MIT OR Apache-2.0

using System;
using System.Runtime.InteropServices;

namespace Annokit
{{
{types}
    /// <summary>The C functions. Text that they return is the library's, so it is an IntPtr and never a string.</summary>
    public static class Native
    {{
        const string Library = \"annokit\";

{constants}
{functions}    }}
}}
"
    )
}

fn enumeration<'a>(head: &str, members: impl Iterator<Item = (&'a str, u32)>) -> String {
    let members = joined(members, "", |(name, value)| {
        let starts_with_digit = name.starts_with(|first: char| first.is_ascii_digit());
        let name = if starts_with_digit { format!("Dpi{name}") } else { pascal_case(name) };
        format!("        {name} = {value},\n")
    });
    format!("    public enum {head}\n    {{\n{members}    }}\n")
}

fn structure(structure: &Structure) -> String {
    let members = joined(&structure.members, "", |member| {
        let item = match (&*structure.name, &*member.name) {
            ("options", "flags") => "OptionFlags".into(),
            ("convert_options", "flags") => "ConvertFlags".into(),
            ("mark_info", "flags") => "InfoFlags".into(),
            ("mark_info", "kind") => "Kind".into(),
            ("mark_info", "visibility") => "Visibility".into(),
            ("surface", "layout") => "Layout".into(),
            _ => plain_type(member),
        };
        let name = pascal_case(&member.name);
        match member.length {
            Some(length) => format!(
                "        [MarshalAs(UnmanagedType.ByValArray, SizeConst = {length})]\n        public {item}[] {name};\n"
            ),
            None => format!("        public {item} {name};\n"),
        }
    });
    let name = type_name(&structure.name);
    format!(
        "    [StructLayout(LayoutKind.Sequential)]\n    public struct {name}\n    {{\n{members}    }}\n"
    )
}

fn delegate(callback: &Function) -> String {
    format!(
        "    [UnmanagedFunctionPointer(CallingConvention.Winapi)]\n    public delegate {} {}({});\n",
        plain_type(&callback.result),
        type_name(callback.name()),
        joined(&callback.parameters, ", ", parameter),
    )
}

fn import(function: &Function) -> String {
    format!(
        "        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern {} annokit_{}({});\n",
        plain_type(&function.result),
        function.name(),
        joined(&function.parameters, ", ", |declared| match (function.name(), &*declared.name) {
            // A SafeHandle cannot be passed while it is being released.
            ("free", _) => "IntPtr handle".into(),
            _ => parameter(declared),
        }),
    )
}

fn parameter(parameter: &Variable) -> String {
    let item = type_name(&parameter.base);
    let declared = match (&*parameter.base, parameter.stars, parameter.is_const) {
        (_, 0, _) => item,
        ("object", 1, _) => "Handle".into(),
        ("object", _, _) => "out Handle".into(),
        ("char", 1, true) => "byte[]".into(),
        ("char16", 1, true) => "string".into(),
        ("void", 1, true) if parameter.is_run => "byte[]".into(),
        ("void", 1, false) if parameter.is_run => "[Out] byte[]".into(),
        ("void", 1, _) => "IntPtr".into(),
        (_, 1, true) if parameter.is_run => format!("{item}[]"),
        (_, 1, false) if parameter.is_run => format!("[Out] {item}[]"),
        (_, 1, true) => format!("[In] ref {item}"),
        // It carries its size in.
        ("mark_info", 1, false) => format!("ref {item}"),
        (_, 1, false) => format!("out {item}"),
        _ => "out IntPtr".into(),
    };
    let name = pascal_case(&parameter.name);
    let name = name[..1].to_lowercase() + &name[1..];
    format!("{declared} {}{name}", if name == "object" { "@" } else { "" })
}

fn plain_type(variable: &Variable) -> String {
    if variable.stars > 0 { "IntPtr".into() } else { type_name(&variable.base) }
}

fn type_name(base: &str) -> String {
    let name = match base {
        "void" | "double" => base,
        "char" | "uint8" => "byte",
        "char16" => "char",
        "uint16" => "ushort",
        "int32" => "int",
        "uint32" => "uint",
        "int64" => "long",
        "uint64" => "ulong",
        "size_t" => "UIntPtr",
        "type" => "ObjectType",
        // Named as in Windows, which keeps them apart from those of System and System.Drawing.
        "point" | "pointf" | "rect" | "rectf" | "guid" => return base.to_uppercase(),
        "color" => "RGBQUAD",
        _ => return pascal_case(base),
    };
    name.into()
}
