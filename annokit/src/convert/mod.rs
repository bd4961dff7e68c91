//! Converting a document: the decisions that apply to every output, and the loop that joins it to a writer.

mod covers;
mod decide;
mod exposure;
mod job;
#[cfg(feature = "pdf")]
mod pdf_picture;
mod pieces;
mod save;
mod scene;
mod strip;
#[cfg(feature = "pdf")]
mod wanted;
mod withhold;

use std::io::Write;
use std::path::Path;

use annokit_common::Result;

use self::job::Job;
#[cfg(feature = "pdf")]
pub(crate) use self::wanted::{wanted_pages, wanted_sheet};
use crate::document::Document;
use crate::format::OutputFormat;
use crate::io::{Sink, Staged, Stream};
use crate::ledger::Report;
use crate::options::ConvertOptions;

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
        // Only now is it known which files the marks name.
        staged.inputs = self.inputs();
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

    /// A page with its marks drawn in and its redactions applied, as a PNG of it would be. Pages count from 1.
    #[cfg(feature = "render")]
    pub fn render(
        &self,
        number: u32,
        options: &ConvertOptions,
    ) -> Result<(annokit_render::Raster, Report)> {
        let options = options.clone().page(number);
        let rendered = Job::new(self, OutputFormat::Png, &options)
            .and_then(|job| job.with_pages(crate::output::raster));
        rendered.map_err(|error| self.named(error))
    }

    fn convert(
        &self,
        sink: &mut dyn Sink,
        format: OutputFormat,
        options: &ConvertOptions,
    ) -> Result<Report> {
        let converted = Job::new(self, format, options).and_then(|job| job.write(sink));
        converted.map_err(|error| self.named(error))
    }
}
