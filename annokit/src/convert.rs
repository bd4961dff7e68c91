//! Converting a document: what applies to every output format, and the choice among them.

use std::io::Write;
use std::ops::RangeInclusive;
use std::path::Path;

use annokit_common::{Error, Result};

use crate::mark_set::MarkSet;
use crate::output::{self, Part, Sink, Staged, Stream};
use crate::sheet::{Selection, Sheet};
use crate::source::{FaxSource, Source};
use crate::{
    ConvertOptions, Document, Format, OutputFormat, Report, exposure, ordered, pieces, regions,
};

impl Document {
    /// Converts to a file, which is whole or absent.
    ///
    /// Several PNG or SVG pages go to `out-1.png`, `out-2.png` and so on. For P8, `path` is a folder.
    pub fn convert_to_path(
        &self,
        path: impl AsRef<Path>,
        format: OutputFormat,
        options: &ConvertOptions,
    ) -> Result<Report> {
        self.stage(path, format, options)?.commit()
    }

    /// Like [`convert_to_path`](Self::convert_to_path), but the caller sees the report before the output is kept.
    pub fn stage(
        &self,
        path: impl AsRef<Path>,
        format: OutputFormat,
        options: &ConvertOptions,
    ) -> Result<Staged> {
        let mut staged = Staged::new(path.as_ref(), options.overwrite, self.inputs());
        staged.report = self.convert(&mut staged, format, options)?;
        staged.inputs.extend(self.resources.found());
        staged.note_leftover_page();
        Ok(staged)
    }

    /// Converts to one stream. After an error, what was written must be thrown away.
    ///
    /// PNG and SVG hold one page, so of several, choose one. P8 is written as one wrapped list.
    pub fn convert_to_writer(
        &self,
        mut out: impl Write,
        format: OutputFormat,
        options: &ConvertOptions,
    ) -> Result<Report> {
        self.convert(&mut Stream(&mut out), format, options)
    }

    fn convert(
        &self,
        sink: &mut dyn Sink,
        format: OutputFormat,
        options: &ConvertOptions,
    ) -> Result<Report> {
        let convert = |sink| {
            let mut job = Job::new(self, format, options)?;
            job.write(sink)?;
            job.finish()
        };
        convert(sink).map_err(|error| self.named(error))
    }
}

/// One conversion under way.
pub(crate) struct Job<'a> {
    pub(crate) document: &'a Document,
    pub(crate) format: OutputFormat,
    pub(crate) options: &'a ConvertOptions,
    pub(crate) pages: RangeInclusive<u32>,
    pub(crate) report: Report,
    pub(crate) selection: Selection,
}

impl<'a> Job<'a> {
    pub(crate) fn new(
        document: &'a Document,
        format: OutputFormat,
        options: &'a ConvertOptions,
    ) -> Result<Self> {
        use OutputFormat::*;
        let source = document.format();
        let suits = if source == Format::X3d {
            format.is_scene() || matches!(format, Json | Svg)
        } else {
            !format.is_scene()
        };
        if !suits {
            return Err(Error::unsupported(format!(
                "{source} does not convert to {format}: scenes and pages do not mix"
            )));
        }
        if source.is_marks_only() && format.can_burn() {
            return Err(Error::unsupported(
                "the file holds marks but no page; convert the page's image, and give this with --marks",
            ));
        }
        if options.burn && !format.can_burn() {
            return Err(Error::invalid_argument(format!(
                "{format} has no page to burn marks into"
            )));
        }
        options.page.into_iter().try_for_each(|number| document.require_page(number))?;
        let pages = options.page.map_or(1..=document.page_count(), |number| number..=number);
        let selection = Selection {
            strip: options.strip,
            redact: options.redact,
            burns: options.burn || matches!(format, Png | Awg3),
            keeps_tags: format == Tiff && !options.burn,
            keeps_p8: format == P8 && !options.redact,
            counts_from_bottom: format == Xfdf,
        };
        let mut job =
            Self { document, format, options, pages, report: Report::default(), selection };
        let unplaced: u64 =
            job.mark_sets().iter().map(|set| set.unplaced(document.page_count())).sum();
        job.report.marks_in = unplaced + document.strays().len() as u64;
        job.report.warnings = document.damage(options.redact);
        let stays_in_its_units = selection.keeps_tags && source == Format::Tiff
            || matches!(format, ImageJ | GeoJson) && !source.is_marks_only();
        let is_p8_copy = source == Format::P8 && selection.keeps_p8;
        if !(stays_in_its_units || is_p8_copy) || document.added.needs_resolution() {
            job.report.warnings.extend(document.assumed_resolution(&job.pages));
        }
        Ok(job)
    }

    fn write(&mut self, sink: &mut dyn Sink) -> Result<()> {
        let write: fn(&mut Job<'_>, &mut dyn Write) -> Result<()> = match self.format {
            _ if self.document.format() == Format::X3d => output::write_scene,
            OutputFormat::P8 => return crate::p8::write(self, sink),
            OutputFormat::Png | OutputFormat::Svg => return output::write_pictures(self, sink),
            OutputFormat::Pdf => output::write_pdf,
            OutputFormat::Tiff => output::write_tiff,
            OutputFormat::Awg3 => output::write_fax,
            OutputFormat::Xfdf
                if self.document.format() == Format::Xfdf && self.changes_nothing() =>
            {
                |job, out| job.copy_marks(out)
            }
            OutputFormat::Xfdf => crate::xfdf::write,
            OutputFormat::ImageJ => regions::imagej::write,
            OutputFormat::GeoJson => regions::geojson::write,
            _ => crate::json::write,
        };
        sink.write(Part::Whole, &mut |out| write(self, out))
    }

    pub(crate) fn finish(self) -> Result<Report> {
        if self.options.strict {
            self.report.require_clean()?;
        }
        Ok(self.report)
    }

    /// Whether the document is wanted just as it is.
    pub(crate) fn changes_nothing(&self) -> bool {
        let ConvertOptions { burn, strip, redact, .. } = *self.options;
        !(burn || strip || redact) && self.takes_every_page() && self.document.added.is_empty()
    }

    pub(crate) fn takes_every_page(&self) -> bool {
        self.pages == (1..=self.document.page_count())
    }

    /// A file of marks to its own format, byte for byte.
    fn copy_marks(&mut self, out: &mut dyn Write) -> Result<()> {
        if let Source::Marks(own, Some(bytes)) = &self.document.source {
            let count: usize = self.pages.clone().map(|number| own.on_page(number).len()).sum();
            let marks = self.report.marks_in + count as u64;
            self.report = Report {
                pages: self.document.page_count(),
                marks_in: marks,
                marks_out: marks,
                warnings: Vec::new(),
            };
            out.write_all(bytes)?;
        }
        Ok(())
    }

    /// The sets of loose marks that go to the output.
    pub(crate) fn mark_sets(&self) -> Vec<&'a MarkSet> {
        match &self.document.source {
            Source::Marks(own, _) if !self.options.strip => vec![own, &self.document.added],
            _ => vec![&self.document.added],
        }
    }

    /// Hands each page to `write`, which counts the marks that it delivers.
    pub(crate) fn for_each_sheet(
        &mut self,
        mut write: impl FnMut(&Sheet, &mut Report) -> Result<()>,
    ) -> Result<()> {
        self.run(1, |_| Ok(()), |sheet, (), report| write(sheet, report))
    }

    /// Like [`for_each_sheet`](Self::for_each_sheet), with the heavy work in `prepare`, which runs on several threads.
    pub(crate) fn for_each_prepared<T: Send>(
        &mut self,
        prepare: impl Fn(&mut Sheet) -> Result<T> + Sync,
        write: impl FnMut(&Sheet, T, &mut Report) -> Result<()>,
    ) -> Result<()> {
        let most = match &self.document.source {
            Source::Tiff(source) => source.most_threads,
            _ => FaxSource::MOST_THREADS,
        };
        self.run(self.options.threads.min(most), prepare, write)
    }

    fn run<T: Send>(
        &mut self,
        threads: usize,
        prepare: impl Fn(&mut Sheet) -> Result<T> + Sync,
        mut write: impl FnMut(&Sheet, T, &mut Report) -> Result<()>,
    ) -> Result<()> {
        let Self { document, format, selection, .. } = *self;
        let prepare = |number| {
            let mut sheet = document.sheet(number, selection)?;
            exposure::warn(&mut sheet, format, selection);
            let prepared = pieces::prepare(&mut sheet, format, selection, &document.options.limits)
                .and_then(|()| prepare(&mut sheet))
                .map_err(|error| error.on_page(number))?;
            Ok((sheet, prepared))
        };
        ordered::for_each(self.pages.clone(), threads, prepare, |(mut sheet, prepared)| {
            self.report.append(std::mem::take(&mut sheet.report));
            write(&sheet, prepared, &mut self.report)
        })
    }
}
