//! Prints a text file as UTF-8, however it was saved: `as_utf8 FILE [CODE_PAGE]`.

use std::error::Error;

fn main() -> Result<(), Box<dyn Error>> {
    let mut arguments = std::env::args().skip(1);
    let bytes = std::fs::read(arguments.next().ok_or("usage: as_utf8 FILE [CODE_PAGE]")?)?;
    let code_page = arguments.next().map(|name| name.parse()).transpose()?;
    let decoded = annokit_common::decode_text(&bytes, code_page);
    if let Some(warning) = decoded.warning {
        eprintln!("warning: {warning}");
    }
    print!("{}", decoded.text);
    Ok(())
}
