//! One conversion, from the check that it can be done to its report.

use std::io;
use std::ops::RangeInclusive;

use annokit_common::{Diagnostic, Error, Result, Setting};
use annokit_model::Property;

use super::decide::Plan;
use super::withhold::Censor;
use crate::document::Document;
use crate::format::OutputFormat;
use crate::io::{Sink, Target};
use crate::ledger::{Fate, Ledger, Report};
use crate::options::{ConvertOptions, Restricted};
use crate::output::{self, Origin, Pages, Sheet};

pub(super) struct Job<'a> {
    document: &'a Document,
    options: &'a ConvertOptions,
    plan: Plan,
    censor: Censor<'a>,
    pub(super) numbers: RangeInclusive<u32>,
}

impl<'a> Job<'a> {
    pub(super) fn new(
        document: &'a Document,
        format: OutputFormat,
        options: &'a ConvertOptions,
    ) -> Result<Self> {
        check_possible(document, format, options)?;
        let numbers = match options.page {
            Some(number) => {
                document.require_page(number)?;
                number..=number
            }
            None => 1..=document.page_count(),
        };
        let plan = Plan::new(format, options);
        Ok(Self { document, options, plan, censor: Censor::new(document, options.redact), numbers })
    }

    pub(super) fn write(&self, sink: &mut dyn Sink) -> Result<Report> {
        self.options.progress.tell(0, self.numbers.clone().count() as u32)?;
        let format = self.plan.format;
        if self.document.is_scene() {
            return self.close(super::scene::convert(self.document, format, self.options, sink)?);
        }
        if let Some(ledger) = self.copy(sink)? {
            return self.close(ledger);
        }
        let ((), report) = self.with_pages(|pages| output::write(format, pages, sink))?;
        Ok(report)
    }

    /// Hands the pages to `write`, and settles the ledger.
    pub(super) fn with_pages<T>(
        &self,
        write: impl FnOnce(&mut Pages<'_>) -> Result<T>,
    ) -> Result<(T, Report)> {
        let document = self.document;
        let (given, note) = self.given_properties();
        let mut ledger = self.open_ledger(&given);
        ledger.warn_all(note);
        let written = write(&mut Pages {
            numbers: self.numbers.clone(),
            origin: Origin {
                format: document.format(),
                page_count: document.page_count(),
                file: &*document.source,
                has_added_marks: !document.added.is_empty(),
                given: &given,
                fingerprint: document.fingerprint(),
            },
            options: self.options,
            reading: &document.options,
            ledger: &mut ledger,
            make_sheet: &|number| self.sheet(number).map_err(|error| error.on_page(number)),
        })?;
        Ok((written, self.close(ledger)?))
    }

    fn sheet(&self, number: u32) -> Result<Sheet> {
        let mut sheet = self.plan.sheet(self.document, number)?;
        let format = self.plan.format;
        // The other formats hold marks alone.
        if !format.can_burn() && format != OutputFormat::Json {
            return Ok(sheet);
        }
        #[cfg(feature = "pdf")]
        if self.plan.format == OutputFormat::Pdf && self.document.source.pdf().is_some() {
            // The output is that same file, with all that it says about itself.
            return Ok(sheet);
        }
        // The sheet's own source may by now be a picture of a PDF's page, which says nothing.
        let mut details = self.document.details(&self.document.original(number)?)?;
        // A TIFF that is not burned keeps the covered pixels themselves, and says so.
        if !self.plan.keeps_tags {
            self.censor.withhold(&mut details);
        }
        sheet.ledger.enter_details(details);
        if format == OutputFormat::Json {
            // It lists what a file says, and holds none of its images.
            sheet.ledger.leave_out_details();
        }
        Ok(sheet)
    }

    /// The properties that the caller set and the output takes, and a note if those are not all.
    fn given_properties(&self) -> (Vec<Property>, Option<Diagnostic>) {
        let format = self.plan.format;
        let has_no_place = matches!(format, OutputFormat::Tiff | OutputFormat::Awg3);
        if has_no_place && !self.document.given.is_empty() {
            let message =
                format!("the properties that the document was given do not go into {format}");
            return (Vec::new(), Some(Diagnostic::note("metadata-lost", message)));
        }
        self.censor.given()
    }

    /// Enters what belongs to no one page.
    fn open_ledger(&self, given: &[Property]) -> Ledger {
        let mut ledger = Ledger::new(given);
        ledger.enter_marks(self.document.homeless_marks(), Fate::Lost);
        ledger.warn_all(self.document.damage(self.options.redact));
        if self.uses_resolution() {
            ledger.warn_all(self.document.assumed_resolution(&self.numbers));
        }
        ledger
    }

    /// Whether the output depends on the pages' resolution, so that a guess at it is worth a warning.
    fn uses_resolution(&self) -> bool {
        let source = self.document.format();
        let format = self.plan.format;
        let copies_marks = source.is(format) && (self.plan.keeps_tags || self.plan.keeps_p8);
        let writes_regions = matches!(format, OutputFormat::ImageJ | OutputFormat::GeoJson);
        let stays_in_pixels = writes_regions && !source.is_marks_only();
        let own_marks_use_it = !copies_marks && !stays_in_pixels;
        own_marks_use_it || self.document.added.needs_resolution()
    }

    /// Copies the file byte for byte, if it is wanted just as it is and its source says that a copy is best.
    fn copy(&self, sink: &mut dyn Sink) -> Result<Option<Ledger>> {
        let document = self.document;
        let ConvertOptions { burn, strip, redact, restricted, .. } = *self.options;
        let chooses_marks = strip || redact || restricted != Restricted::Keep;
        let changes_marks = burn || chooses_marks || !document.added.is_empty();
        let takes_every_page = self.numbers == (1..=document.page_count());
        let changes_pages = !takes_every_page || document.options.page_dpi.is_some();
        if changes_marks || changes_pages || !document.format().is(self.plan.format) {
            return Ok(None);
        }
        let Some(mut bytes) = document.source.verbatim()? else { return Ok(None) };
        sink.write(Target::Whole, &mut |out| Ok(io::copy(&mut bytes, out).map(drop)?))?;
        let marks = document.source.loose_marks();
        let mut ledger = Ledger::of_copy(document.page_count(), marks.map_or(0, |set| set.len()));
        // What we could not read of a file of marks is in the copy all the same. Damaged pages stay damaged.
        if marks.is_none() {
            ledger.warn_all(self.open_ledger(&[]).into_report().warnings);
        }
        Ok(Some(ledger))
    }

    fn close(&self, ledger: Ledger) -> Result<Report> {
        let report = ledger.into_report();
        if self.options.strict {
            report.require_clean()?;
        }
        Ok(report)
    }
}

fn check_possible(
    document: &Document,
    format: OutputFormat,
    options: &ConvertOptions,
) -> Result<()> {
    let source = document.format();
    let takes_only_scenes = format.is_scene() || format == OutputFormat::Csv;
    let takes_scenes =
        takes_only_scenes || matches!(format, OutputFormat::Json | OutputFormat::Svg);
    let suits = if document.is_scene() { takes_scenes } else { !takes_only_scenes };
    if !suits {
        let message = format!("{source} does not convert to {format}: scenes and pages do not mix");
        return Err(Error::unsupported(message));
    }
    if source.is_marks_only() && format.can_burn() {
        let message =
            "the file holds marks but no page; convert the page's image, and add these marks to it";
        return Err(Error::unsupported(message).with_setting(Setting::Marks));
    }
    if options.burn && !format.can_burn() {
        return Err(Error::invalid_argument(format!("{format} has no page to burn marks into")));
    }
    Ok(())
}
