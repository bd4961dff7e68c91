//! XFDF: one file, with an element for each mark.

use std::io::Write;

use annokit_common::Result;

use super::{Pages, Sheet};
use crate::ledger::Losses;
use crate::marks::xfdf;

pub(super) fn write(pages: &mut Pages<'_>, out: &mut dyn Write) -> Result<()> {
    xfdf::write_start(out)?;
    pages.for_each(|Sheet { page, original, ledger, .. }| {
        let lifted = original.source.user_space(original.number).map(|space| space.lift(page));
        let page = lifted.as_ref().unwrap_or(page);
        for (mark, number) in page.marks.iter().zip(1..) {
            let mut losses = Losses::new("XFDF", number, mark);
            writeln!(out, "{}", xfdf::element_for(mark, page, &mut losses)?)?;
            losses.settle(ledger);
        }
        Ok(())
    })?;
    xfdf::write_end(out)
}
