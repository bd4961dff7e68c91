//! A scratch folder to run the program in, and the files that tests give it.
#![allow(dead_code, reason = "each test program uses a part")]

pub(crate) mod fixtures;

use std::collections::BTreeMap;
use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use annokit::{Bitmap, Limits};
use serde_json::Value;

pub(crate) const ANNOKIT: &str = env!("CARGO_BIN_EXE_annokit");

pub(crate) struct Folder(tempfile::TempDir);

pub(crate) struct Run {
    pub(crate) code: Option<i32>,
    pub(crate) stdout: Vec<u8>,
    pub(crate) stderr: String,
}

impl Folder {
    pub(crate) fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub(crate) fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn write(&self, name: impl AsRef<Path>, bytes: impl AsRef<[u8]>) -> &Self {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
        self
    }

    pub(crate) fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    pub(crate) fn text(&self, name: &str) -> String {
        String::from_utf8_lossy(&self.read(name)).into()
    }

    pub(crate) fn png(&self, name: &str) -> Bitmap {
        Bitmap::from_png(&self.read(name), &Limits::default()).unwrap()
    }

    /// Every file under `name`, hidden ones too, by its path from there.
    pub(crate) fn tree(&self, name: &str) -> BTreeMap<String, Vec<u8>> {
        let top = self.path(name);
        let mut files = BTreeMap::new();
        let mut pending = vec![top.clone()];
        while let Some(folder) = pending.pop() {
            for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
                if path.is_dir() {
                    pending.push(path);
                } else {
                    let relative =
                        path.strip_prefix(&top).unwrap().to_string_lossy().replace('\\', "/");
                    files.insert(relative, fs::read(&path).unwrap());
                }
            }
        }
        files
    }

    pub(crate) fn names(&self, name: &str) -> Vec<String> {
        self.tree(name).into_keys().collect()
    }

    /// annokit with these words as its arguments, and only its own font.
    pub(crate) fn command(&self, words: &str) -> Command {
        let mut command = Command::new(ANNOKIT);
        command.current_dir(self.0.path()).args(words.split_whitespace());
        command.args(words.starts_with("convert").then_some("--no-system-fonts"));
        command
    }

    pub(crate) fn run(&self, words: &str) -> Run {
        self.pipe(words, b"")
    }

    pub(crate) fn pipe(&self, words: &str, input: &[u8]) -> Run {
        finish(self.command(words), input)
    }

    /// Another program, which must be installed.
    pub(crate) fn tool(&self, program: &str, arguments: &[&str]) -> Run {
        let mut command = Command::new(program);
        command.current_dir(self.0.path()).args(arguments);
        finish(command, b"")
    }

    /// The marks of each page, as `info --json` gives them.
    pub(crate) fn marks(&self, words: &str) -> Vec<Vec<Value>> {
        let info = self.run(&format!("info --json {words}")).ok().json();
        info["pages"]
            .as_array()
            .unwrap()
            .iter()
            .map(|page| page["marks"].as_array().unwrap().clone())
            .collect()
    }
}

fn finish(mut command: Command, input: &[u8]) -> Run {
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child =
        command.spawn().unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"));
    child.stdin.take().unwrap().write_all(input).unwrap();
    let output = child.wait_with_output().unwrap();
    Run {
        code: output.status.code(),
        stdout: output.stdout,
        stderr: String::from_utf8_lossy(&output.stderr).into(),
    }
}

impl Run {
    #[track_caller]
    pub(crate) fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, Some(code), "{}{}", self.text(), self.stderr);
        self
    }

    #[track_caller]
    pub(crate) fn ok(self) -> Self {
        self.exits(0)
    }

    /// Succeeded, with nothing on standard error.
    #[track_caller]
    pub(crate) fn quiet(self) -> Self {
        assert_eq!(self.stderr, "");
        self.ok()
    }

    #[track_caller]
    pub(crate) fn says(self, words: &str) -> Self {
        assert!(self.stderr.contains(words), "expected {words:?} in:\n{}", self.stderr);
        self
    }

    #[track_caller]
    pub(crate) fn prints(self, words: &str) -> Self {
        assert!(self.text().contains(words), "expected {words:?} in:\n{}", self.text());
        self
    }

    pub(crate) fn text(&self) -> String {
        String::from_utf8_lossy(&self.stdout).into()
    }

    #[track_caller]
    pub(crate) fn json(&self) -> Value {
        serde_json::from_slice(&self.stdout)
            .unwrap_or_else(|error| panic!("{error}:\n{}", self.text()))
    }
}

pub(crate) fn contains(haystack: &[u8], needle: &[u8]) -> bool {
    haystack.windows(needle.len()).any(|window| window == needle)
}

/// All the numbers in a JSON value, in order.
pub(crate) fn numbers(value: &Value) -> Vec<f64> {
    value.as_array().map_or_else(
        || value.as_f64().into_iter().collect(),
        |items| items.iter().flat_map(numbers).collect(),
    )
}

#[track_caller]
pub(crate) fn assert_near(found: &Value, expected: &Value, tolerance: f64) {
    let a = numbers(found);
    let b = numbers(expected);
    let near = a.len() == b.len() && a.iter().zip(&b).all(|(a, b)| (a - b).abs() <= tolerance);
    assert!(near, "{found} is not within {tolerance} of {expected}");
}
