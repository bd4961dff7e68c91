//! annokit's own JSON, which holds all that the model does.

use std::io::Write;

use annokit_common::Result;

use super::Pages;
use crate::marks::json::{self, SCHEMA};

pub(super) fn write(pages: &mut Pages<'_>, out: &mut dyn Write) -> Result<()> {
    let format = pages.origin.format;
    write!(out, "{{\"schema\": {SCHEMA}, \"format\": \"{format}\",\n \"pages\": [")?;
    let mut separator = "";
    pages.for_each(|sheet| {
        sheet.ledger.carry_properties();
        // A file of marks has every page up to the last that it names, and most say nothing.
        let is_made_up = format.is_marks_only() && !sheet.is_described;
        if is_made_up && sheet.page.marks.is_empty() {
            return Ok(());
        }
        out.write_all(separator.as_bytes())?;
        separator = ",";
        json::write_page(out, &sheet.page)?;
        sheet.carry_marks(sheet.page.marks.len());
        Ok(())
    })?;
    out.write_all(b"]")?;
    if !pages.ledger.properties().is_empty() {
        out.write_all(b",\n \"properties\": ")?;
        json::write_lines(out, pages.ledger.properties(), "  ")?;
    }
    json::write_end(out, pages.ledger.warnings())
}
