//! Turns raw Group 3 data into a PBM image: `cargo run --example g3_to_pbm page.g3 > page.pbm`.
//! With no file, it draws a small sample.

use std::io::{self, Write};
use std::{env, fs};

use annokit_ccitt::{DecodeOptions, EncodeOptions, Encoder, Format, Result, Scheme, decode};

fn main() -> Result<()> {
    let format = Format::new(Scheme::Mh, 1728);
    let Some(path) = env::args_os().nth(1) else { return draw_sample(format) };
    let (bitmap, report) = decode(&fs::read(path)?, format, &DecodeOptions::default())?;
    for warning in report.warnings() {
        eprintln!("{warning}");
    }
    let mut out = io::stdout().lock();
    writeln!(out, "P4 {} {}", bitmap.width(), bitmap.height())?;
    Ok(out.write_all(bitmap.data())?)
}

fn draw_sample(format: Format) -> Result<()> {
    let mut encoder = Encoder::new(format, &EncodeOptions::default())?;
    for pattern in [0x18, 0x24, 0x7E, 0x81] {
        encoder.push_pixels(&vec![pattern; format.stride()])?;
    }
    let (bitmap, _) = decode(&encoder.finish(), format, &DecodeOptions::default())?;
    for row in bitmap.rows() {
        println!("{}", format!("{:08b}", row[0]).replace('0', " ").replace('1', "#"));
    }
    Ok(())
}
