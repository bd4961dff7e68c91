//! TIFF: the same file with its tags changed where that will do, and a fresh one otherwise.

mod description;
mod tags;

use std::io::Write;
use std::ops::RangeInclusive;

use annokit_common::{Bitmap, Orientation, Result};
use annokit_tiff::{Editor, NewPage, Writer};

use self::description::Description;
use self::tags::{Change, Tags};
use super::drawn::Painter;
use super::{Pages, Sheet};
use crate::ledger::Fate;
use crate::source::{Original, Slot};

const WANG: u16 = oian::TIFF_TAG;
const VPP: u16 = vpp_attach::TIFF_TAG;

type TiffWriter<'w> = Writer<&'w mut dyn Write>;

pub(super) fn write(pages: &mut Pages<'_>, out: &mut dyn Write) -> Result<()> {
    if pages.options.burn {
        return write_burned(pages, out);
    }
    match pages.origin.file.tag_editor() {
        // Editing changes only private tags, and so cannot correct a resolution.
        Some(editor) if pages.only_page().is_none() && pages.reading.page_dpi.is_none() => {
            edit(pages, editor, out)
        }
        _ => write_fresh(pages, out),
    }
}

fn edit(pages: &mut Pages<'_>, mut editor: Editor<'_>, out: &mut dyn Write) -> Result<()> {
    if pages.options.strip {
        editor.remove_tag_everywhere(WANG)?;
        editor.remove_tag_everywhere(VPP)?;
    }
    let mut tags = Tags::new(pages)?;
    if let Some(list) = tags.vpp_list(pages)? {
        editor.set_shared_tag(VPP, list)?;
    }
    pages.for_each(|sheet| {
        sheet.ledger.settle_image(Fate::Carried);
        sheet.ledger.leave_out_details();
        match tags.take_marks(sheet)? {
            Change::Set(tag) => editor.set_tag(sheet.page.number as usize - 1, WANG, tag),
            Change::Keep | Change::Remove => Ok(()),
        }
    })?;
    pages.ledger.warn_all(editor.write_to(out)?);
    Ok(())
}

/// A new file, with each page's coded data as it is.
fn write_fresh(pages: &mut Pages<'_>, out: &mut dyn Write) -> Result<()> {
    let mut writer = new_writer(pages, out);
    let mut tags = Tags::new(pages)?;
    if let Some(list) = tags.vpp_list(pages)? {
        writer.set_shared_tag(VPP, list)?;
    }
    let numbers = pages.numbers.clone();
    pages.for_each(|sheet| {
        let wang = tags.take_marks(sheet)?;
        copy_page(sheet, wang, &numbers, &mut writer)
    })?;
    pages.ledger.require_readable_page()?;
    writer.finish().map(drop)
}

/// Always a fresh file: the old one may hold thumbnails, or unused bytes, of what a redaction hides.
fn write_burned(pages: &mut Pages<'_>, out: &mut dyn Write) -> Result<()> {
    let mut writer = new_writer(pages, out);
    let painter = Painter::new(pages);
    let numbers = pages.numbers.clone();
    let prepare = |sheet: &mut Sheet| {
        if sheet.page.marks.is_empty() {
            return Ok(None);
        }
        sheet.pixels()?.map(|pixels| painter.burn(sheet, pixels)).transpose()
    };
    pages.for_each_prepared(prepare, |sheet, burned| match burned {
        Some(pixels) => add_burned(sheet, &pixels, &mut writer),
        None if sheet.page.marks.is_empty() => {
            copy_page(sheet, Change::Remove, &numbers, &mut writer)
        }
        // The page is unreadable, and a copy of it would lack its redactions.
        None => Ok(()),
    })?;
    pages.ledger.require_readable_page()?;
    writer.finish().map(drop)
}

fn new_writer<'w>(pages: &Pages<'_>, out: &'w mut dyn Write) -> TiffWriter<'w> {
    let mut options = pages.origin.file.tiff_options();
    options.limits = pages.reading.limits;
    Writer::new_with(out, &options)
}

fn add_burned(sheet: &mut Sheet, pixels: &Bitmap, writer: &mut TiffWriter<'_>) -> Result<()> {
    let description = Description::claim(sheet);
    let Original { source, number, .. } = &sheet.original;
    let dropped = source.redraw_to_tiff(*number, pixels, &mut |page| {
        let page = description.apply(page).without_tag(WANG).without_tag(VPP);
        writer.add_page(&page.orientation(Orientation::Upright).resolution(sheet.page.resolution))
    })?;
    sheet.ledger.warn_all(dropped);
    Ok(())
}

/// Writes a page without decoding it, if its source allows.
fn copy_page(
    sheet: &mut Sheet,
    wang: Change,
    numbers: &RangeInclusive<u32>,
    writer: &mut TiffWriter<'_>,
) -> Result<()> {
    let description = Description::claim(sheet);
    let Original { source, number, .. } = &sheet.original;
    let wang = match wang {
        // A tag that reads whole is all its own, although a stray pointer into it would have a copy stop short.
        Change::Keep => whole_wang_tag(&sheet.original).map_or(Change::Keep, Change::Set),
        other => other,
    };
    let slot = Slot {
        resolution: sheet.page.resolution,
        index: (sheet.page.number - numbers.start()) as u16,
        total: numbers.clone().count() as u16,
    };
    let copied = source.copy_to_tiff(*number, slot, &mut |page: NewPage<'_>| {
        let page = description.apply(page).without_tag(VPP);
        writer.add_page(&match &wang {
            Change::Keep => page.keep_tag(WANG),
            Change::Remove => page.without_tag(WANG),
            Change::Set(tag) => page.tag(WANG, tag.clone()),
        })
    });
    match sheet.ledger.tolerate(copied.map_err(|error| sheet.original.named(error)))? {
        Some(warnings) => {
            sheet.ledger.settle_image(Fate::Carried);
            sheet.ledger.warn_all(sheet.original.all_named(warnings));
        }
        None => sheet.ledger.lose_marks(),
    }
    Ok(())
}

fn whole_wang_tag(original: &Original) -> Option<Vec<u8>> {
    let annotations = original.source.wang_tag(original.number).ok()??;
    if annotations.is_complete() { annotations.write().ok() } else { None }
}
