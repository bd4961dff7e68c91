//! `AnnokitApi.bas`: the `__stdcall` entry points as a module for VB6 and VBA.

use super::interface::{Function, Interface, Structure, Variable};
use super::{NOTICE, joined, pascal_case, stdcall};

pub(super) fn generate(interface: &Interface) -> String {
    let constants = joined(&interface.constants, "", |constant| {
        format!("Public Const ANNOKIT_{} As Long = {}\n", constant.caseless_name(), constant.value)
    });
    let types = joined(&interface.structures, "\n", user_type);
    let declarations = |keyword| {
        joined(stdcall::offered(interface), "", |function| declaration(function, keyword))
    };
    let module = format!(
        "Attribute VB_Name = \"AnnokitApi\"
' {NOTICE}
' SPDX-License-Identifier: MIT OR Apache-2.0
'
' A String argument is passed in the ANSI code page. For Unicode, give StrPtr(text) to a function that ends in 16.
' A Currency stands for a 64-bit integer, in ten-thousandths: 1 is 0.0001@. Pass an array by its first item.
Option Explicit

#If VBA7 = 0 Then
' VB6 and Office before 2010 have no LongPtr. An enumeration is a Long by another name.
Public Enum LongPtr
    [_]
End Enum
#End If

Public Const ANNOKIT_APPEND As Long = -1
{constants}
{types}
#If VBA7 Then
{}#Else
{}#End If
",
        declarations("PtrSafe "),
        declarations(""),
    );
    // VB6 reads no other line end.
    module.replace('\n', "\r\n")
}

fn user_type(structure: &Structure) -> String {
    let members = joined(&structure.members, "", |member| {
        let bounds = member.length.map(|length| format!("(0 To {})", length - 1));
        format!(
            "    {}{} As {}\n",
            pascal_case(&member.name),
            bounds.unwrap_or_default(),
            plain_type(member)
        )
    });
    format!("Public Type {}\n{members}End Type\n", type_name(&structure.name))
}

fn declaration(function: &Function, keyword: &str) -> String {
    let name = function.name();
    let parameters = joined(&function.parameters, ", ", parameter);
    let rest =
        format!("annokit_{name} Lib \"annokit.dll\" Alias \"annokit_vb_{name}\" ({parameters})");
    if function.returns_nothing() {
        format!("Public Declare {keyword}Sub {rest}\n")
    } else {
        format!("Public Declare {keyword}Function {rest} As {}\n", plain_type(&function.result))
    }
}

/// Names get a prefix, since many of C's are keywords here.
fn parameter(parameter: &Variable) -> String {
    let name = pascal_case(&parameter.name);
    match (&*parameter.base, parameter.stars) {
        ("char", 1) => format!("ByVal a{name} As String"),
        (_, 0) | ("object" | "void" | "char16", 1) => {
            format!("ByVal a{name} As {}", plain_type(parameter))
        }
        (base, 1) => format!("ByRef a{name} As {}", type_name(base)),
        _ => format!("ByRef a{name} As LongPtr"),
    }
}

fn plain_type(variable: &Variable) -> String {
    if variable.stars > 0 { "LongPtr".into() } else { type_name(&variable.base) }
}

fn type_name(base: &str) -> String {
    let name = match base {
        "uint8" => "Byte",
        "uint16" => "Integer",
        "int32" | "uint32" | "status" | "type" | "field" => "Long",
        "int64" | "uint64" => "Currency",
        "double" => "Double",
        "size_t" => "LongPtr",
        _ if base.ends_with("_callback") => "LongPtr",
        _ => return format!("Annokit{}", pascal_case(base)),
    };
    name.into()
}
