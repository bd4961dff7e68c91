//! Which pages and marks a conversion wants, for checking its output. Nothing here reaches a writer.

use std::ops::RangeInclusive;

use annokit_common::Result;

use super::decide::Plan;
use super::job::Job;
use crate::document::Document;
use crate::format::OutputFormat;
use crate::options::ConvertOptions;
use crate::output::Sheet;

/// Fails if the document cannot be converted in this way.
pub(crate) fn wanted_pages(
    document: &Document,
    format: OutputFormat,
    options: &ConvertOptions,
) -> Result<RangeInclusive<u32>> {
    Ok(Job::new(document, format, options)?.numbers)
}

pub(crate) fn wanted_sheet(
    document: &Document,
    number: u32,
    format: OutputFormat,
    options: &ConvertOptions,
) -> Result<Sheet> {
    Plan::new(format, options).sheet(document, number)
}
