//! A PDF as an output.

mod annotations;
mod copies;
mod information;
mod kept;
mod scan;

use annokit_common::{Bitmap, Limits, Resolution, Result};
use annokit_pdf::Pdf;

pub(super) use self::copies::Traces;
use super::Output;
use super::expected::Expected;
use super::metadata::Stated;
use super::outcome::{Findings, code};
use crate::marks::pdf::is_shown;
use crate::options::ConvertOptions;

pub(super) struct PdfOutput<'a> {
    pdf: &'a Pdf,
    options: &'a ConvertOptions,
    limits: Limits,
}

impl<'a> PdfOutput<'a> {
    pub(super) fn new(pdf: &'a Pdf, options: &'a ConvertOptions, limits: Limits) -> Self {
        Self { pdf, options, limits }
    }
}

impl Output for PdfOutput<'_> {
    fn compare_page(&self, number: u32, expected: &Expected, found: &mut Findings) -> Result<()> {
        let stored = self.pdf.page(number as usize - 1)?;
        let file = expected.original.source.pdf();
        let original = file.map(|file| file.page(expected.original.number)).transpose()?;
        let size = original.map_or(expected.page.size_in_points(), |page| page.frame().size());
        let has_size = super::compare_size(size, stored.frame().size(), found);
        found.traces.note_marks(expected);

        let burn = self.options.burn;
        let marks = annotations::compare(stored, expected, burn, found)?;
        let is_same = match original {
            Some(original) => kept::compare(stored, original, expected, &marks, burn, found)?,
            None => {
                let source = |found: &mut Findings| expected.pixels(found);
                scan::compare(stored, source, expected, &marks, burn, found)?
            }
        };
        found.verification.checked.pages += u64::from(is_same && has_size);
        Ok(())
    }

    fn compare_file(&self, stated: &Stated, found: &mut Findings) -> Result<()> {
        information::compare(self.pdf, stated, found)?;
        if self.options.pdfa && self.pdf.archival().is_none() {
            found.differ(code::METADATA, "the output does not declare itself to be PDF/A");
        }
        if stated.is_redacted {
            copies::search(self.pdf, &self.limits, found)?;
        }
        Ok(())
    }

    fn draw(&self, number: u32, resolution: Resolution) -> Result<Bitmap> {
        let page = self.pdf.page(number as usize - 1)?;
        let mut shown: Vec<_> = page.annotations()?.into_iter().flatten().collect();
        shown.retain(|annotation| annotation.subtype() != "Popup" && is_shown(*annotation));
        let drawable = page.drawable(&shown)?;
        // The output's page may be larger than it should be.
        let (width, height) = drawable.pixel_size(resolution);
        let shrink = (super::exhibit::LONGEST_SIDE / f64::from(width.max(height))).min(1.0);
        let fitting = Resolution::new(resolution.x() * shrink, resolution.y() * shrink);
        Ok(drawable.draw(fitting.unwrap_or(resolution))?.bitmap)
    }
}
