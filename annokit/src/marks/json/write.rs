use std::io::{self, Write};

use annokit_common::{Diagnostic, Result};
use annokit_model::Page;
use serde::Serialize;
use serde_json::ser::{CompactFormatter, Formatter, Serializer};

/// Writes a page with each mark on a line of its own, which suits both editing and `diff`.
pub(crate) fn write_page(out: &mut dyn Write, page: &Page) -> io::Result<()> {
    write!(out, "\n  {{\"number\": {}, \"width\": {}, ", page.number, page.width)?;
    write!(out, "\"height\": {}, \"dpi\": ", page.height)?;
    write_value(out, &page.resolution)?;
    out.write_all(b", \"marks\": ")?;
    write_lines(out, &page.marks, "    ")?;
    out.write_all(b"}")
}

/// The warnings come last, since they are known only once every page has been read.
pub(crate) fn write_end(out: &mut dyn Write, warnings: &[Diagnostic]) -> Result<()> {
    out.write_all(b",\n \"warnings\": ")?;
    write_lines(out, warnings, "  ")?;
    Ok(out.write_all(b"}\n")?)
}

/// Writes an array with an item on each line.
pub(crate) fn write_lines(
    out: &mut dyn Write,
    items: &[impl Serialize],
    indent: &str,
) -> io::Result<()> {
    out.write_all(b"[")?;
    for (index, item) in items.iter().enumerate() {
        write!(out, "{}\n{indent}", if index == 0 { "" } else { "," })?;
        write_value(out, item)?;
    }
    out.write_all(b"]")
}

/// Writes a value on one line.
pub(crate) fn write_value(out: &mut dyn Write, value: &impl Serialize) -> io::Result<()> {
    Ok(value.serialize(&mut Serializer::with_formatter(out, Spaced))?)
}

/// A space after each comma and colon, and whole numbers without a fraction.
struct Spaced;

impl Formatter for Spaced {
    fn write_f64<W: ?Sized + Write>(&mut self, out: &mut W, value: f64) -> io::Result<()> {
        let whole = value as i64;
        if whole as f64 == value {
            self.write_i64(out, whole)
        } else {
            CompactFormatter.write_f64(out, value)
        }
    }

    fn begin_array_value<W: ?Sized + Write>(&mut self, out: &mut W, first: bool) -> io::Result<()> {
        if first { Ok(()) } else { out.write_all(b", ") }
    }

    fn begin_object_key<W: ?Sized + Write>(&mut self, out: &mut W, first: bool) -> io::Result<()> {
        self.begin_array_value(out, first)
    }

    fn begin_object_value<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        out.write_all(b": ")
    }
}
