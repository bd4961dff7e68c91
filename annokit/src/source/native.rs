//! Each format crate's own lossless structure, as JSON.

use std::io::{self, Write};

use annokit_common::{Diagnostic, Error, Result};
use serde::Serialize;

use crate::format::Format;
use crate::marks::json::{SCHEMA, write_value};

pub(super) fn unavailable() -> Error {
    Error::unsupported(
        "only TIFF, AWG3, P8 and X3D files have a structure of their own; convert this one to JSON",
    )
}

pub(super) fn begin(out: &mut dyn Write, format: Format) -> io::Result<()> {
    write!(out, "{{\"schema\": {SCHEMA}, \"format\": \"{format}\"")
}

pub(super) fn member(out: &mut dyn Write, key: &str, value: &impl Serialize) -> io::Result<()> {
    write!(out, ",\n \"{key}\": ")?;
    write_value(out, value)
}

pub(super) fn end(out: &mut dyn Write, warnings: Vec<Diagnostic>) -> Result<Vec<Diagnostic>> {
    member(out, "warnings", &warnings)?;
    out.write_all(b"}\n")?;
    Ok(warnings)
}
