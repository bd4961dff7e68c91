//! TIFF: the same file with its tags changed where that will do, and a fresh one otherwise.

use std::io::Write;
use std::ops::RangeInclusive;

use annokit_common::{Bitmap, Error, Orientation, Result, Setting};
use annokit_model::Kind;
use annokit_tiff::{Editor, NewPage, Writer};
use oian::AnnotationsBuilder;
use vpp_attach::{Attachments, AttachmentsBuilder};

use super::drawn::Painter;
use super::{Pages, Sheet};
use crate::ledger::Fate;
use crate::marks::vpp::NewRegions;
use crate::marks::{cannot_extend, wang};
use crate::options::{ConvertOptions, MarkTag, OpenOptions};
use crate::source::{Original, Slot};

const WANG: u16 = oian::TIFF_TAG;
const VPP: u16 = vpp_attach::TIFF_TAG;

type TiffWriter<'w> = Writer<&'w mut dyn Write>;

/// What becomes of a page's Wang tag.
enum Change {
    Keep,
    Remove,
    Set(Vec<u8>),
}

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
    let Original { source, number, .. } = &sheet.original;
    let dropped = source.redraw_to_tiff(*number, pixels, &mut |page| {
        let page = page.without_tag(WANG).without_tag(VPP);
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
        let page = page.without_tag(VPP);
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

/// Puts the added marks into the tag that the caller chose.
struct Tags<'a> {
    options: &'a ConvertOptions,
    reading: &'a OpenOptions,
    /// The V++ list that the output starts from, if it is to differ from the file's.
    list: Option<Attachments<'static>>,
    /// Present if the added marks go into that list.
    regions: Option<NewRegions>,
}

impl<'a> Tags<'a> {
    fn new(pages: &Pages<'a>) -> Result<Self> {
        let Pages { options, reading, .. } = *pages;
        let adds_regions = options.tag == MarkTag::Vpp && pages.origin.has_added_marks;
        let is_rewritten = pages.only_page().is_some() || reading.page_dpi.is_some();
        let list_changes = adds_regions || is_rewritten;
        let mut list = None;
        if list_changes && !options.strip {
            list = pages.origin.file.vpp_list(pages.only_page())?;
        }
        if adds_regions && list.is_none() {
            list = Some(AttachmentsBuilder::new().build()?);
        }
        let regions = list.clone().filter(|_| adds_regions).map(NewRegions::new);
        Ok(Self { options, reading, list, regions })
    }

    /// The new V++ tag. Every page points to it, so it is made in a pass of its own before any is written.
    fn vpp_list(&self, pages: &mut Pages<'_>) -> Result<Option<Vec<u8>>> {
        let Some(list) = &self.list else { return Ok(None) };
        if self.regions.is_none() {
            return list.write().map(Some);
        }
        let mut regions = NewRegions::new(list.clone());
        pages.preview(|sheet| regions.add_frame(&sheet.page, sheet.own, &mut sheet.ledger))?;
        let mut warnings = Vec::new();
        let tag = regions.finish(&mut warnings)?;
        pages.ledger.warn_all(warnings);
        Ok(Some(tag))
    }

    /// Settles the page's marks, and says what becomes of its Wang tag.
    fn take_marks(&mut self, sheet: &mut Sheet) -> Result<Change> {
        let number = sheet.page.number;
        let has_redaction = sheet.page.marks.iter().any(|mark| mark.kind == Kind::Redaction);
        if self.options.redact && has_redaction {
            let message = "in a TIFF, the `redact` option destroys nothing without `burn`";
            return Err(Error::invalid_argument(message)
                .with_setting(Setting::Burn)
                .on_page(number));
        }
        // The page's own marks stay in the tags that they are in.
        sheet.carry_marks(sheet.own);
        if let Some(regions) = &mut self.regions {
            regions.add_frame(&sheet.page, sheet.own, &mut sheet.ledger)?;
        } else if sheet.page.marks.len() > sheet.own {
            return self
                .extended_wang_tag(sheet)
                .map(Change::Set)
                .map_err(|error| error.on_page(number));
        }
        Ok(if sheet.keeps_wang_tag { Change::Keep } else { Change::Remove })
    }

    fn extended_wang_tag(&self, sheet: &mut Sheet) -> Result<Vec<u8>> {
        let Original { source, number, .. } = &sheet.original;
        let existing = if sheet.keeps_wang_tag { source.wang_tag(*number)? } else { None };
        let mut annotations = match existing {
            Some(annotations) if annotations.is_complete() => annotations,
            Some(_) => return Err(cannot_extend("Wang tag")),
            None => AnnotationsBuilder::new().build()?,
        };
        wang::append(&mut annotations, &sheet.page, sheet.own, self.reading, &mut sheet.ledger)?;
        annotations.write()
    }
}
