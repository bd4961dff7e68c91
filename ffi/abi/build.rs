//! Lists the names of the types and fields, for messages. Those are the constants that are written in hex.

use std::error::Error;
use std::path::PathBuf;
use std::{env, fs};

const CONSTANTS: &str = "src/constants";

fn main() -> Result<(), Box<dyn Error>> {
    let mut lines = Vec::new();
    for file in fs::read_dir(CONSTANTS)? {
        for line in fs::read_to_string(file?.path())?.lines() {
            let constant = line.strip_prefix("pub const ").and_then(|rest| rest.strip_suffix(';'));
            if let Some((name, digits)) = constant.and_then(|rest| rest.split_once(": u32 = 0x")) {
                lines.push(format!("{digits} {name}\n"));
            }
        }
    }
    // A folder's order differs between machines, and the library should not.
    lines.sort();
    let folder = PathBuf::from(env::var_os("OUT_DIR").ok_or("OUT_DIR is not set")?);
    fs::write(folder.join("names.txt"), lines.concat())?;
    println!("cargo::rerun-if-changed={CONSTANTS}");
    Ok(())
}
