//! The list from which the library makes its `__stdcall` entry points.

use super::interface::{Function, Interface, Variable};
use super::{NOTICE, joined, pascal_case};

/// These give UTF-8 or need a 64-bit integer, and each has a twin that does not.
const LEFT_OUT: [&str; 4] = ["last_error", "get_text", "get_int", "set_int"];

pub(super) fn offered(interface: &Interface) -> impl Iterator<Item = &Function> {
    interface.functions.iter().filter(|function| !LEFT_OUT.contains(&function.name()))
}

pub(super) fn generate(interface: &Interface) -> String {
    let functions = joined(offered(interface), "", |function| {
        let name = function.name();
        let parameters = joined(&function.parameters, ", ", |parameter| {
            let is_text = parameter.base == "char";
            let declared = if is_text { "Ansi".into() } else { rust_type(parameter) };
            format!("{}: {declared}", parameter.name)
        });
        let result =
            if function.returns_nothing() { "()".into() } else { rust_type(&function.result) };
        format!("    annokit_vb_{name} = annokit_{name}({parameters}) -> {result};\n")
    });
    format!("// {NOTICE}\nentry_points! {{\n{functions}}}\n")
}

fn rust_type(variable: &Variable) -> String {
    let base = match &*variable.base {
        "void" => "c_void".into(),
        "char" => "c_char".into(),
        "int32" => "i32".into(),
        "uint32" => "u32".into(),
        "uint64" => "u64".into(),
        "double" => "f64".into(),
        "size_t" => "usize".into(),
        "pointf" => "PointF".into(),
        "rectf" => "RectF".into(),
        other => pascal_case(other),
    };
    let innermost = if variable.is_const { "*const " } else { "*mut " };
    match variable.stars {
        0 => base,
        stars => format!("{}{innermost}{base}", "*mut ".repeat(stars - 1)),
    }
}
