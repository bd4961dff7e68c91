//! XFDF: one file, with an element for each mark.

use std::io::Write;

use annokit_common::Result;

use super::drawn::Painter;
use super::{Pages, Sheet};
use crate::ledger::Losses;
use crate::marks::xfdf;

pub(super) fn write(pages: &mut Pages<'_>, out: &mut dyn Write) -> Result<()> {
    let painter = Painter::new(pages);
    xfdf::write_start(out)?;
    pages.for_each(|Sheet { page, original, ledger, .. }| {
        let lifted = original.source.user_space(original.number).map(|space| space.lift(page));
        let page = lifted.as_ref().unwrap_or(page);
        for (mark, number) in page.marks.iter().zip(1..) {
            let mut losses = Losses::new("XFDF", number, mark);
            let editing_size = painter.editing_size(mark, page);
            writeln!(out, "{}", xfdf::element_for(mark, page, editing_size, &mut losses)?)?;
            losses.settle(ledger);
        }
        Ok(())
    })?;
    xfdf::write_end(out)
}
