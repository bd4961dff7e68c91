//! Tests of the C interface that need only Rust and a C compiler. `.ci/c-api` has the rest.

mod bindings;
mod c_tests;
mod header;

use std::path::{Path, PathBuf};

fn path(from_package: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(from_package)
}

fn read(from_package: &str) -> String {
    std::fs::read_to_string(path(from_package)).expect(from_package).replace("\r\n", "\n")
}

/// Holds a committed file to what is generated now. With `UPDATE` set, it writes the file instead.
fn compare_or_update(from_package: &str, fresh: &str) {
    if std::env::var_os("UPDATE").is_some() {
        std::fs::write(path(from_package), fresh).expect(from_package);
    }
    let is_current = read(from_package) == fresh.replace("\r\n", "\n");
    assert!(is_current, "{from_package} is stale: run this test with UPDATE=1");
}
