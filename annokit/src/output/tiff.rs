//! TIFF: the same file with its tags changed where that will do, and a fresh one otherwise.

use std::io::Write;

use annokit_common::{Error, Orientation, Result};
use annokit_model::Kind;
use annokit_tiff::{NewPage, WriteOptions, Writer};
use oian::AnnotationsBuilder;
use vpp_attach::{Attachments, AttachmentsBuilder, Flag};

use super::image::Casualties;
use crate::convert::Job;
use crate::sheet::Sheet;
use crate::source::{Source, TiffSource};
use crate::vpp::NewRegions;
use crate::{ConvertOptions, Document, MarkTag, Report};

const WANG: u16 = oian::TIFF_TAG;
const VPP: u16 = vpp_attach::TIFF_TAG;

/// What becomes of a private tag.
enum Change {
    Keep,
    Remove,
    Set(Vec<u8>),
}

pub(crate) fn write_tiff(job: &mut Job<'_>, out: &mut dyn Write) -> Result<()> {
    match &job.document.source {
        _ if job.options.burn => write_burned(job, out),
        Source::Tiff(source) if job.takes_every_page() => edit(job, source, out),
        _ => write_fresh(job, out),
    }
}

fn edit(job: &mut Job<'_>, source: &TiffSource, out: &mut dyn Write) -> Result<()> {
    let (document, options, mut editor) = (job.document, job.options, source.tiff.edit());
    if options.strip {
        [WANG, VPP].into_iter().try_for_each(|id| editor.remove_tag_everywhere(id))?;
    }
    if let Change::Set(list) = vpp_change(job)? {
        editor.set_shared_tag(VPP, list)?;
    }
    job.for_each_sheet(|sheet, report| match wang_change(document, sheet, options, report)? {
        Change::Set(tag) => editor.set_tag(sheet.page.number as usize - 1, WANG, tag),
        _ => Ok(()),
    })?;
    job.report.warnings.extend(editor.write_to(out)?);
    Ok(())
}

/// One page of a TIFF, or the pages of a fax, with their coded data as it is.
fn write_fresh(job: &mut Job<'_>, out: &mut dyn Write) -> Result<()> {
    let (document, options, casualties) = (job.document, job.options, Casualties::default());
    let mut writer = new_writer(document, out);
    if let Change::Set(list) = vpp_change(job)? {
        writer.set_shared_tag(VPP, list)?;
    }
    let pages = job.pages.clone();
    job.for_each_sheet(|sheet, report| {
        let wang = wang_change(document, sheet, options, report)?;
        let copied = copy_page(document, sheet, wang, &pages, &mut writer);
        let damage = casualties.tolerate(copied, sheet.page.number, report)?;
        report
            .warnings
            .extend(damage.into_iter().flatten().map(|found| found.on_page(sheet.page.number)));
        Ok(())
    })?;
    casualties.require_survivor(&job.report)?;
    writer.finish().map(drop)
}

/// Always a fresh file: the old one may hold thumbnails, or unused bytes, of what a redaction hides.
fn write_burned(job: &mut Job<'_>, out: &mut dyn Write) -> Result<()> {
    let (document, options, casualties) = (job.document, job.options, Casualties::default());
    let (mut writer, pages) = (new_writer(document, out), job.pages.clone());
    let prepare = |sheet: &mut Sheet| {
        if sheet.page.marks.is_empty() {
            return Ok(None);
        }
        let pixels = sheet.pixels(document);
        let pixels = casualties.tolerate(pixels, sheet.page.number, &mut sheet.report)?;
        pixels.map(|pixels| super::burn(document, sheet, pixels, options)).transpose()
    };
    job.for_each_prepared(prepare, |sheet, burned, report| {
        let number = sheet.page.number;
        let dropped = match (&burned, &document.source) {
            (Some(pixels), source) => {
                let stored = if let Source::Tiff(source) = source {
                    Some(source.page(number)?)
                } else {
                    None
                };
                let page =
                    stored.iter().fold(NewPage::from_bitmap(pixels), NewPage::described_like);
                let page =
                    page.without_tag(WANG).without_tag(VPP).orientation(Orientation::Upright);
                Some(writer.add_page(&page.resolution(sheet.page.resolution))?)
            }
            (None, _) if sheet.page.marks.is_empty() => casualties.tolerate(
                copy_page(document, sheet, Change::Remove, &pages, &mut writer),
                number,
                report,
            )?,
            (None, _) => None,
        };
        report.warnings.extend(dropped.into_iter().flatten().map(|found| found.on_page(number)));
        Ok(())
    })?;
    casualties.require_survivor(&job.report)?;
    writer.finish().map(drop)
}

fn new_writer<'w>(document: &Document, out: &'w mut dyn Write) -> Writer<&'w mut dyn Write> {
    let mut options = if let Source::Tiff(source) = &document.source {
        WriteOptions::like(&source.tiff)
    } else {
        WriteOptions::default()
    };
    options.limits = document.options.limits;
    Writer::new_with(out, &options)
}

/// Writes a page without decoding it, and gives the warnings.
fn copy_page(
    document: &Document,
    sheet: &Sheet,
    wang: Change,
    pages: &std::ops::RangeInclusive<u32>,
    writer: &mut Writer<&mut dyn Write>,
) -> Result<Vec<crate::Diagnostic>> {
    let with_wang = |page: NewPage<'_>, writer: &mut Writer<_>| match &wang {
        Change::Keep => writer.add_page(&page.keep_tag(WANG)),
        Change::Remove => writer.add_page(&page.without_tag(WANG)),
        Change::Set(tag) => writer.add_page(&page.tag(WANG, tag.clone())),
    };
    match &document.source {
        Source::Tiff(source) => {
            let stored = source.page(sheet.page.number)?;
            let page = NewPage::copy_of(&stored).without_tag(VPP);
            // A tag that reads whole is all its own, although a stray pointer into it would have a copy stop short.
            let whole = matches!(wang, Change::Keep)
                .then(|| {
                    TiffSource::with_wang(&stored, &document.options, |marks, _| {
                        marks.is_complete().then(|| marks.write()).transpose()
                    })
                    .ok()??
                })
                .flatten();
            match whole {
                Some(tag) => writer.add_page(&page.tag(WANG, tag)),
                None => with_wang(page, writer),
            }
        }
        Source::Fax(source) => {
            let stored = source.page(sheet.page.number)?;
            let data = stored.coded_data();
            let (index, total) =
                (sheet.page.number - pages.start(), pages.end() - pages.start() + 1);
            let page =
                NewPage::from_fax(&data, stored.format()?, None).resolution(sheet.page.resolution);
            with_wang(page.page_index(index as u16, total as u16), writer)
        }
        _ => Err(Error::unsupported("the file has no page to copy")),
    }
}

/// The page's Wang tag with the added marks in it, and the count of the marks that the page delivers.
fn wang_change(
    document: &Document,
    sheet: &Sheet,
    options: &ConvertOptions,
    report: &mut Report,
) -> Result<Change> {
    let (page, unchanged) =
        (&sheet.page, if options.strip { Change::Remove } else { Change::Keep });
    if options.redact && page.marks.iter().any(|mark| mark.kind == Kind::Redaction) {
        return Err(Error::invalid_argument("in a TIFF, --redact destroys nothing without --burn")
            .on_page(page.number));
    }
    report.marks_out += sheet.own as u64;
    if options.tag != MarkTag::Wang || page.marks.len() == sheet.own {
        return Ok(unchanged);
    }
    let mut append = |mut annotations: oian::Annotations<'_>| {
        if !annotations.is_complete() {
            return Err(Error::malformed(
                "marks cannot be added to a damaged Wang tag; export them, and use --strip --marks",
            ));
        }
        crate::wang::append(&mut annotations, page, sheet.own, &document.options, report)?;
        annotations.write()
    };
    let extended = match &document.source {
        Source::Tiff(source) if !options.strip => TiffSource::with_wang(
            &source.page(page.number)?,
            &document.options,
            |annotations, _| append(annotations),
        )
        .transpose(),
        _ => None,
    };
    let tag = extended.unwrap_or_else(|| append(AnnotationsBuilder::new().build()?));
    tag.map(Change::Set).map_err(|error| error.on_page(page.number))
}

/// The V++ list, if the added marks go in it or if taking one frame out changes it.
fn vpp_change(job: &mut Job<'_>) -> Result<Change> {
    let adds = job.options.tag == MarkTag::Vpp && !job.document.added.is_empty();
    if !adds && job.takes_every_page() {
        return Ok(Change::Keep);
    }
    let existing = existing_list(job)?;
    if !adds {
        return existing.map_or(Ok(Change::Remove), |list| list.write().map(Change::Set));
    }
    let mut regions =
        NewRegions::new(existing.map_or_else(|| AttachmentsBuilder::new().build(), Ok)?);
    // This is a pass of its own, of which only what V++ does to the marks belongs in the report.
    let (mut pass, mut report) =
        (Job::new(job.document, job.format, job.options)?, Report::default());
    pass.for_each_sheet(|sheet, _| regions.add_frame(&sheet.page, sheet.own, &mut report))?;
    let list = regions.finish(&mut report.warnings)?;
    job.report.append(report);
    Ok(Change::Set(list))
}

/// The list that the output's frames start from.
fn existing_list(job: &Job<'_>) -> Result<Option<Attachments<'static>>> {
    let (Source::Tiff(source), false) = (&job.document.source, job.options.strip) else {
        return Ok(None);
    };
    let Some(shared) = &source.vpp else { return Ok(None) };
    if job.takes_every_page() {
        return match &shared.list {
            Ok(list) if !shared.disputed && list.attachments.is_complete() => {
                Ok(Some(list.attachments.clone()))
            }
            _ => Err(Error::malformed(
                "marks cannot be added to a damaged V++ list; export them, and use --strip --marks",
            )),
        };
    }
    let number = *job.pages.start();
    let own = source
        .own_list(&source.page(number)?)
        .map(|tag| crate::vpp::FrameList::read(&tag, &job.document.options));
    let Ok(frame_list) = own.as_ref().unwrap_or(&shared.list) else { return Ok(None) };
    let mut list = frame_list.attachments.clone();
    let here = frame_list
        .attachments
        .flags()
        .filter(|flag| flag.frame().is_none_or(|frame| frame == number - 1));
    list.set_flags(here.map(|flag| Flag::new(flag.position)));
    Ok(Some(list))
}
