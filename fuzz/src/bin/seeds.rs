//! Writes each target's seeds to `FOLDER/TARGET/`: `seeds FOLDER`.
//!
//! The manifest does not list it, so cargo-fuzz builds it without taking it for a target.

use std::error::Error;
use std::fs;
use std::path::PathBuf;

// Supplies the coverage hooks, so that this program can share the targets' build.
use libfuzzer_sys as _;

fn main() -> Result<(), Box<dyn Error>> {
    let root = PathBuf::from(std::env::args_os().nth(1).ok_or("usage: seeds FOLDER")?);
    for (target, seeds) in annokit_fuzz::seeds::all()? {
        let folder = root.join(target);
        fs::create_dir_all(&folder)?;
        for (index, seed) in seeds.iter().enumerate() {
            fs::write(folder.join(format!("seed-{index}")), seed)?;
        }
    }
    Ok(())
}
