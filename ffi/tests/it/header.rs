//! Generates `annokit.h`, and compares it with the committed one.

use crate::{compare_or_update, path, read};

const HEADER: &str = "../include/annokit.h";
const WIDTH: usize = 120;

/// Names a function's calling convention, for which cbindgen has no setting.
fn function(declaration: &str, parenthesis: usize) -> String {
    let name = declaration[..parenthesis].rfind("annokit_").expect("a function's name");
    wrapped(&format!("{}ANNOKIT_CALL {}", &declaration[..name], &declaration[name..]))
}

/// Breaks a declaration after commas.
fn wrapped(declaration: &str) -> String {
    let mut lines = vec![String::new()];
    for piece in declaration.split_inclusive(", ") {
        match lines.last_mut() {
            Some(line) if line.len() + piece.len() <= WIDTH => line.push_str(piece),
            _ => lines.push(format!("    {piece}")),
        }
    }
    lines.iter().map(|line| line.trim_end()).collect::<Vec<_>>().join("\n")
}

/// Puts short comments on one line, and keeps each run of constants together.
fn tidy(generated: &str) -> String {
    let mut lines = Vec::<String>::new();
    let mut last_number = 0u32;
    for line in generated.lines() {
        let is_declaration = line.ends_with(");") && !line.starts_with(' ');
        match (line.find('('), &lines[..]) {
            (Some(_), _) if line.starts_with("typedef") => lines.push(wrapped(line)),
            (Some(at), _) if is_declaration => lines.push(function(line, at)),
            (_, [.., open, text]) if line.trim() == "*/" && open.trim() == "/**" => {
                let joined = format!("{open}{} */", &text.trim_start()[1..]);
                lines.splice(lines.len() - 2.., [joined]);
            }
            (_, [.., last]) if line.is_empty() && last.starts_with("#define") => {}
            _ => {
                let number = line
                    .strip_prefix("#define ")
                    .and_then(|rest| rest.rsplit(' ').next()?.parse().ok());
                let starts_again = number.is_some_and(|number| number <= last_number);
                let starts_a_type = number.is_some() && line.contains(" ANNOKIT_TYPE_");
                last_number = number.unwrap_or(last_number);
                if starts_again || starts_a_type {
                    let comment = lines.iter().rposition(|line| line.starts_with("/**"));
                    lines.insert(comment.expect("a comment"), String::new());
                }
                lines.push(line.into());
            }
        }
    }
    let constants_end =
        lines.iter().rposition(|line| line.starts_with("#define")).expect("a constant");
    lines.insert(constants_end + 1, String::new());
    lines.join("\n")
}

pub(crate) fn generate() -> String {
    let config = cbindgen::Config::from_file(path("cbindgen.toml")).expect("cbindgen.toml");
    let builder = cbindgen::Builder::new().with_config(config).with_src(path("abi/src/lib.rs"));
    let mut bytes = Vec::new();
    builder.generate().expect("bindings").write(&mut bytes);
    let mut text = String::from_utf8(bytes).expect("UTF-8");
    for name in ["uint8", "uint16", "uint32", "uint64", "int32", "int64"] {
        text = text.replace(&format!("{name}_t"), &format!("annokit_{name}"));
    }
    let text =
        text.replace("const struct ", "const ").replace("(struct ", "(").replace(", struct ", ", ");
    // cbindgen leaves out a callback's calling convention too.
    let text = text.replace("(*annokit_", "(ANNOKIT_CALLBACK *annokit_");
    read("header.in").replace("@DECLARATIONS@", tidy(&text).trim())
}

#[test]
fn the_committed_header_is_the_generated_one() {
    compare_or_update(HEADER, &generate());
}

#[test]
fn the_c_tests_call_every_function() {
    let files = std::fs::read_dir(path("tests/c")).unwrap();
    let tests: String =
        files.map(|file| std::fs::read_to_string(file.unwrap().path()).unwrap()).collect();
    let header = read(HEADER);
    let names: Vec<_> = header
        .split("ANNOKIT_CALL annokit_")
        .skip(1)
        .filter_map(|rest| rest.split('(').next())
        .collect();
    let uncalled: Vec<_> =
        names.iter().filter(|name| !tests.contains(&format!("annokit_{name}("))).collect();
    assert!(names.len() > 50);
    assert!(uncalled.is_empty(), "{uncalled:?}");
}
