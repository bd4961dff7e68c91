//! Comparing an output with its source, by reading both.
//!
//! All that this stage takes from `convert` is which marks are wanted. Where a redaction lies, whether it is in doubt
//! and what the output holds are worked out here, so that a fault in a writer cannot hide itself.

mod drawing;
mod exhibit;
mod expected;
mod geometry;
mod metadata;
mod order;
mod outcome;
mod pairing;
mod pdf;
mod pixels;
mod tiff;
mod zones;

use std::path::Path;

use annokit_common::{Bitmap, Diagnostic, Error, Resolution, Result};

pub use self::exhibit::{Exhibit, ListedMark, PagePicture};
use self::expected::Expected;
use self::metadata::Stated;
pub use self::outcome::{Checked, Verification};
use self::outcome::{Findings, code};
use crate::document::Document;
use crate::format::OutputFormat;
use crate::io::ordered;
use crate::options::{ConvertOptions, OpenOptions};

/// An output, open for reading. Its pages count from 1.
trait Output: Sync {
    /// Compares one of its pages with what that should be.
    fn compare_page(&self, number: u32, expected: &Expected, found: &mut Findings) -> Result<()>;

    /// Compares what concerns the whole file, once every page has been seen.
    fn compare_file(&self, stated: &Stated, found: &mut Findings) -> Result<()>;

    /// A page as a viewer shows it.
    fn draw(&self, number: u32, resolution: Resolution) -> Result<Bitmap>;
}

impl Document {
    /// Compares the PDF or TIFF at `output` with this document, which was converted to it with these `options`.
    ///
    /// Both are read, and nothing is written. A missing or damaged output is a difference and no error, and so is a
    /// source that could not be converted safely. Fails only for another format, or if it is cancelled.
    ///
    /// ```no_run
    /// use annokit::{ConvertOptions, Document, OpenOptions, OutputFormat};
    ///
    /// let document = Document::open("scan.tif", &OpenOptions::new())?;
    /// let verification = document.verify("scan.pdf", OutputFormat::Pdf, &ConvertOptions::new())?;
    /// for finding in verification.differences.iter().chain(&verification.unchecked) {
    ///     eprintln!("{finding}");
    /// }
    /// assert!(verification.passed());
    /// # Ok::<(), annokit::Error>(())
    /// ```
    pub fn verify(
        &self,
        output: impl AsRef<Path>,
        format: OutputFormat,
        options: &ConvertOptions,
    ) -> Result<Verification> {
        Ok(self.verify_and_exhibit(output.as_ref(), format, options, |_| false)?.0)
    }

    /// Like [`verify`](Self::verify), with what may be shown to people. Pictures are drawn if they are wanted and safe.
    #[doc(hidden)]
    pub fn verify_and_exhibit(
        &self,
        path: &Path,
        format: OutputFormat,
        options: &ConvertOptions,
        wants_pictures: impl FnOnce(&Verification) -> bool,
    ) -> Result<(Verification, Exhibit)> {
        if !matches!(format, OutputFormat::Pdf | OutputFormat::Tiff) {
            return Err(Error::unsupported(format!(
                "only PDF and TIFF can be verified, not {format}"
            )));
        }
        let mut found = Findings::default();
        let numbers = crate::convert::wanted_pages(self, format, options);
        let Some(numbers) = found.or_differ(code::SOURCE_REFUSED, numbers) else {
            return Ok((found.verification, Exhibit::default()));
        };
        let numbers: Vec<u32> = numbers.collect();
        expected::weigh_document(self, options, &mut found);

        let file = self.open_output(path, format, &mut found);
        let output = file.as_ref().map(|file| reader(file, path, options));
        let output = output.and_then(|output| found.or_differ(code::OUTPUT_UNREADABLE, output));
        let run = Run { source: self, format, options, numbers: &numbers };
        let page_count = file.as_ref().map_or(0, Document::page_count);
        run.compare(output.as_deref(), page_count, &mut found)?;
        if options.strict {
            found.refuse_warnings();
        }

        let mut exhibit = Exhibit::new(&mut found);
        if let Some(output) = output.filter(|_| wants_pictures(&found.verification)) {
            exhibit.draw(&*output, &numbers[..numbers.len().min(page_count as usize)], &found);
        }
        Ok((found.verification, exhibit))
    }

    fn open_output(&self, path: &Path, format: OutputFormat, found: &mut Findings) -> Option<Self> {
        if !path.is_file() {
            found.differ(code::OUTPUT_MISSING, "the document has no output");
            return None;
        }
        if self.inputs().contains(&crate::io::files::real_path(path)) {
            found.differ(code::OUTPUT_MISSING, "the output is the source itself");
            return None;
        }
        // The output must state its true size for itself.
        let options = OpenOptions { page_dpi: None, ..self.options.clone() };
        let file = found.or_differ(code::OUTPUT_UNREADABLE, Self::open(path, &options))?;
        if !file.format().is(format) {
            let message = format!("expected the output to be {format}, found {}", file.format());
            found.differ(code::OUTPUT_UNREADABLE, message);
            return None;
        }
        // Damage that was in the source is in a faithful copy too.
        let is_new = |damage: &&Diagnostic| {
            self.source.warnings().iter().all(|known| known.code() != damage.code())
        };
        let damage = file.source.warnings().iter().filter(is_new);
        for damage in damage.filter(|damage| outcome::is_warning(damage)) {
            found.differ(code::OUTPUT_DAMAGED, format!("in the output, {}", damage.message()));
        }
        Some(file)
    }
}

fn reader<'a>(
    file: &'a Document,
    path: &Path,
    options: &'a ConvertOptions,
) -> Result<Box<dyn Output + 'a>> {
    Ok(match file.source.pdf() {
        Some(stored) => Box::new(pdf::PdfOutput::new(&stored.pdf, options, file.options.limits)),
        None => Box::new(tiff::TiffOutput::open(file, path, options)?),
    })
}

/// The comparison of one document's pages.
struct Run<'a> {
    source: &'a Document,
    format: OutputFormat,
    options: &'a ConvertOptions,
    /// The source's pages that are wanted.
    numbers: &'a [u32],
}

impl Run<'_> {
    /// Without an output the source is read all the same, since what is wrong with it is the reason.
    fn compare(&self, output: Option<&dyn Output>, pages: u32, found: &mut Findings) -> Result<()> {
        let wanted = self.numbers.len();
        if output.is_some() && pages as usize != wanted {
            let message = format!("the output has {pages} pages, and should have {wanted}");
            found.differ(code::PAGE_COUNT, message);
        }
        let threads = self.options.threads.min(self.source.source.most_threads());
        let page =
            |index: usize| self.compare_page(index, output.filter(|_| index < pages as usize));
        let mut stated = Stated::of(self.source, self.options);
        if self.format == OutputFormat::Tiff {
            stated.leave_out_given(found);
        }
        let mut done = 0;
        ordered::for_each(wanted, threads, threads * 4, page, |(page, expected)| {
            found.append(page);
            if let Some(expected) = expected {
                stated.add_page(&expected);
            }
            done += 1;
            self.options.progress.tell(done, wanted as u32)
        })?;
        order::explain(found);
        if let Some(output) = output {
            let compared = output.compare_file(&stated, found);
            found.or_skip(code::FILE_UNCHECKED, compared);
        }
        Ok(())
    }

    fn compare_page(
        &self,
        index: usize,
        output: Option<&dyn Output>,
    ) -> (Findings, Option<Expected>) {
        let number = self.numbers[index];
        let mut found = Findings::on_page(number);
        let expected = Expected::read(self.source, number, self.format, self.options, &mut found);
        let Some(expected) = found.or_differ(code::SOURCE_REFUSED, expected) else {
            // Nobody knows what its marks would have hidden.
            found.hides_something = true;
            return (found, None);
        };
        if let Some(output) = output {
            let compared = output.compare_page(index as u32 + 1, &expected, &mut found);
            found.or_skip(code::PAGE_UNCHECKED, compared);
        }
        exhibit::list_marks(&expected, &mut found);
        (found, Some(expected))
    }
}

/// Whether a page of the output, of this size in points, is as large as it should be.
fn compare_size(wanted: (f64, f64), (width, height): (f64, f64), found: &mut Findings) -> bool {
    // PDF's numbers have seven digits, and TIFF's resolutions are fractions.
    let is_near = |one: f64, other: f64| (one - other).abs() <= 0.01 + one * 1e-5;
    let (true_width, true_height) = wanted;
    if is_near(width, true_width) && is_near(height, true_height) {
        return true;
    }
    let message = format!(
        "the page is {width:.2} by {height:.2} points, and should be {true_width:.2} by {true_height:.2}"
    );
    found.differ(code::PAGE_SIZE, message);
    false
}
