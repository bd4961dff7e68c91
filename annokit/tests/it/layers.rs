//! The crate's own shape: each stage uses only earlier ones, and none speaks of the command line.

use std::fs;
use std::path::Path;

fn source_of(path: &Path) -> String {
    if !path.is_dir() {
        return fs::read_to_string(path).unwrap();
    }
    fs::read_dir(path).unwrap().map(|entry| source_of(&entry.unwrap().path())).collect()
}

/// Each module of `lib.rs`, in its order there, with its code but not its comments.
fn stages() -> Vec<(String, String)> {
    let src = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let lib = source_of(&src.join("lib.rs"));
    let names = lib.lines().filter_map(|line| line.strip_prefix("mod ")?.strip_suffix(';'));
    let stage = |name: &str| {
        let source = source_of(&src.join(name));
        let code = source.lines().filter(|line| !line.trim_start().starts_with("//"));
        (name.to_owned(), code.collect::<Vec<_>>().join("\n"))
    };
    let stages: Vec<_> = names.map(stage).collect();
    assert_eq!(stages.len() + 1, fs::read_dir(src).unwrap().count());
    stages
}

#[test]
fn a_stage_uses_only_earlier_ones() {
    let stages = stages();
    for (index, (name, code)) in stages.iter().enumerate() {
        for path in code.split("crate::").skip(1) {
            let used: String = path.chars().take_while(|c| c.is_alphanumeric()).collect();
            let is_earlier = stages[..=index].iter().any(|(earlier, _)| *earlier == used);
            assert!(is_earlier, "{name} uses crate::{}", path.lines().next().unwrap());
        }
        if name == "output" {
            assert!(!code.contains("crate::document"), "a writer reaches back into the document");
        }
    }
}

#[test]
fn no_message_names_a_flag() {
    for (name, code) in stages() {
        for rest in code.split(" --").skip(1) {
            let is_flag = rest.starts_with(|c: char| c.is_ascii_lowercase());
            assert!(!is_flag, "{name} names --{}", rest.lines().next().unwrap());
        }
    }
}
