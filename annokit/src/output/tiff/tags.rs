//! The private tags that take a TIFF's marks.

use annokit_common::{Error, Result, Setting};
use annokit_model::Kind;
use oian::AnnotationsBuilder;
use vpp_attach::{Attachments, AttachmentsBuilder};

use crate::marks::vpp::NewRegions;
use crate::marks::{cannot_extend, wang};
use crate::options::{ConvertOptions, MarkTag, OpenOptions};
use crate::output::{Pages, Sheet};
use crate::source::Original;

/// What becomes of a page's Wang tag.
pub(super) enum Change {
    Keep,
    Remove,
    Set(Vec<u8>),
}

/// Puts the added marks into the tag that the caller chose.
pub(super) struct Tags<'a> {
    options: &'a ConvertOptions,
    reading: &'a OpenOptions,
    /// The V++ list that the output starts from, if it is to differ from the file's.
    list: Option<Attachments<'static>>,
    /// Present if the added marks go into that list.
    regions: Option<NewRegions>,
}

impl<'a> Tags<'a> {
    pub(super) fn new(pages: &Pages<'a>) -> Result<Self> {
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
    pub(super) fn vpp_list(&self, pages: &mut Pages<'_>) -> Result<Option<Vec<u8>>> {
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
    pub(super) fn take_marks(&mut self, sheet: &mut Sheet) -> Result<Change> {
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
