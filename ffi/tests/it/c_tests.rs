//! Builds the shared library, and runs the tests in `tests/c` against it.
#![cfg(unix)]

use std::path::Path;
use std::process::Command;

use crate::path;

fn run(command: &mut Command) {
    let output = command.output().expect("the program starts");
    let said = [output.stdout, output.stderr].concat();
    assert!(output.status.success(), "{command:?}\n{}", String::from_utf8_lossy(&said));
}

#[test]
fn the_c_tests_pass() {
    // Cargo builds no C library for a test, since a test cannot link to one.
    let target = Path::new(env!("CARGO_TARGET_TMPDIR")).parent().unwrap();
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["build", "--offline", "--profile", "test", "--target-dir"]).arg(target);
    if cfg!(feature = "render") {
        // The README's test command has built all of this but the library. Asking for less would change the features
        // of its dependencies, and build them all again.
        cargo.args(["--workspace", "--all-features", "--lib", "--tests"]);
    } else {
        cargo.args([
            "--package",
            "annokit-ffi",
            "--no-default-features",
            "--features",
            "documents,x3d",
        ]);
    }
    run(&mut cargo);

    let folder = tempfile::tempdir().unwrap();
    let library = format!("libannokit{}", std::env::consts::DLL_SUFFIX);
    for name in [&library, "libannokit.so.1"] {
        std::os::unix::fs::symlink(target.join("debug").join(&library), folder.path().join(name))
            .unwrap();
    }
    let files = std::fs::read_dir(path("tests/c")).unwrap().map(|file| file.unwrap().path());
    run(Command::new(std::env::var_os("CC").unwrap_or("cc".into()))
        .current_dir(&folder)
        .args(["-std=c99", "-Wall", "-Wextra", "-pthread", "-o", "tests", "-I"])
        .arg(path("../include"))
        .args(files.filter(|file| file.extension().is_some_and(|extension| extension == "c")))
        .args(["-L.", "-lannokit"]));
    run(Command::new(folder.path().join("tests"))
        .arg(path("../include/annokit.h"))
        .current_dir(&folder)
        .env("LD_LIBRARY_PATH", folder.path()));
}
