//! Tests of the C interface that need only Rust and a C compiler. `.ci/c-api` has the rest.

mod c_tests;
mod header;

use std::path::{Path, PathBuf};

fn path(from_package: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(from_package)
}

fn read(from_package: &str) -> String {
    std::fs::read_to_string(path(from_package)).expect(from_package).replace("\r\n", "\n")
}
