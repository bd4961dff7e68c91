//! `AnnokitApi.pas`: the header as a unit for Delphi and Free Pascal.

use super::interface::{Function, Interface, Structure, Variable};
use super::{NOTICE, joined, pascal_case};

pub(super) fn generate(interface: &Interface) -> String {
    let constants = joined(&interface.constants, "", |constant| {
        format!("  ANNOKIT_{} = {};\n", constant.caseless_name(), constant.value)
    });
    let callbacks = joined(&interface.callbacks, "", |callback| {
        format!(
            "  {} = {};\n    {CALLBACK_CONVENTION};\n",
            type_name(callback.name()),
            heading(callback, "")
        )
    });
    let records = joined(&interface.structures, "\n", record);
    let functions = joined(&interface.functions, "", |function| {
        let name = format!("annokit_{}", function.name());
        format!(
            "{};\n  cdecl; external AnnokitLibrary name '{name}';\n",
            heading(function, &format!(" {name}"))
        )
    });
    format!(
        "// {NOTICE}
// SPDX-License-Identifier: MIT OR Apache-2.0
unit AnnokitApi;

{{$IFDEF FPC}}{{$MODE DELPHI}}{{$ENDIF}}

interface

const
  AnnokitLibrary = {{$IFDEF MSWINDOWS}}'annokit.dll'{{$ELSE}}'libannokit.so'{{$ENDIF}};

{constants}
type
  // Delphi has had a sound NativeUInt only since it has had 64 bits.
  TAnnokitSize = {{$IF Defined(FPC) or Defined(CPU64BITS) or Defined(CPUX64)}}NativeUInt{{$ELSE}}Cardinal{{$IFEND}};
  PAnnokitSize = ^TAnnokitSize;
  TAnnokitOpaque = record end;
  PAnnokitObject = ^TAnnokitOpaque;
  PPAnnokitObject = ^PAnnokitObject;

{callbacks}
{records}
const
  ANNOKIT_APPEND = High(TAnnokitSize);

{functions}
implementation

end.
"
    )
}

const CALLBACK_CONVENTION: &str = "{$IFDEF MSWINDOWS}stdcall{$ELSE}cdecl{$ENDIF}";

/// No structure has padding, so a packed record is right whatever the compiler's alignment.
fn record(structure: &Structure) -> String {
    let members = joined(&structure.members, "", |member| {
        let array = member.length.map(|length| format!("array[0..{}] of ", length - 1));
        format!(
            "    {}: {}{};\n",
            pascal_case(&member.name),
            array.unwrap_or_default(),
            full_type(member)
        )
    });
    let name = type_name(&structure.name);
    format!("  P{} = ^{name};\n  {name} = packed record\n{members}  end;\n", &name[1..])
}

fn heading(function: &Function, name: &str) -> String {
    let parameters = joined(&function.parameters, "; ", |parameter| {
        format!("A{}: {}", pascal_case(&parameter.name), full_type(parameter))
    });
    let parameters = if parameters.is_empty() { parameters } else { format!("({parameters})") };
    if function.returns_nothing() {
        format!("procedure{name}{parameters}")
    } else {
        format!("function{name}{parameters}: {}", full_type(&function.result))
    }
}

fn full_type(variable: &Variable) -> String {
    let name = type_name(&variable.base);
    match (&*variable.base, variable.stars) {
        (_, 0) => name,
        ("void", 1) => "Pointer".into(),
        ("void", _) => "PPointer".into(),
        (_, stars) => "P".repeat(stars) + name.strip_prefix('T').unwrap_or(&name),
    }
}

fn type_name(base: &str) -> String {
    let name = match base {
        "char" => "AnsiChar",
        "char16" => "WideChar",
        "uint8" => "Byte",
        "uint16" => "Word",
        "int32" | "status" => "Integer",
        "uint32" | "type" | "field" => "Cardinal",
        "int64" => "Int64",
        "uint64" => "UInt64",
        "double" => "Double",
        "size_t" => "TAnnokitSize",
        _ => return format!("TAnnokit{}", pascal_case(base)),
    };
    name.into()
}
