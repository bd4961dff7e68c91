//! PDF files.

use std::fs::File;
use std::io::Seek;

use annokit_common::{Bitmap, Diagnostic, Error, Resolution, Result, Severity, Timestamp};
use annokit_model::{Link, Mark, Page, Property};
use annokit_pdf::{Annotation, Drawable, Pdf};

use super::{Damaged, Source, Stated};
use crate::format::Format;
use crate::ledger::{Details, is_fatal};
use crate::marks::layer::Layer;
use crate::marks::pdf::{self, Annotations};
use crate::marks::space::UserSpace;
use crate::options::OpenOptions;

#[derive(Debug)]
pub(crate) struct PdfFile {
    pub(crate) pdf: Pdf,
    options: OpenOptions,
}

impl PdfFile {
    pub(super) fn new(bytes: Vec<u8>, options: &OpenOptions) -> Result<Self> {
        Ok(Self { pdf: pdf::parse(bytes, options.limits)?, options: options.clone() })
    }

    /// Reads a regular file from its start, whatever its position.
    pub(super) fn from_file(mut file: File, options: &OpenOptions) -> Result<Self> {
        let length = file.metadata()?.len();
        file.rewind()?;
        let pdf = Pdf::read_with(file, length, &pdf::parse_options(options.limits))?;
        Ok(Self { pdf, options: options.clone() })
    }

    pub(crate) fn page(&self, number: u32) -> Result<annokit_pdf::Page<'_>> {
        self.pdf.page(number as usize - 1)
    }

    /// What is on the page with this number in the file, which `page` describes.
    pub(crate) fn annotations(&self, number: u32, page: &Page) -> Result<Annotations<'_>> {
        let mut annotations = pdf::read(self.page(number)?, page, self.options.limits)?;
        // As a part of a longer document, the file's pages have later numbers.
        for found in &mut annotations.marks {
            if let Some(Link::Page(target)) = &mut found.mark.link {
                *target = target.saturating_add(page.number - number);
            }
        }
        Ok(annotations)
    }

    /// The same, knowing which redactions have been applied, which takes drawing a page that has any.
    pub(crate) fn weighed_annotations(&self, number: u32, page: &Page) -> Result<Annotations<'_>> {
        let mut annotations = self.annotations(number, page)?;
        pdf::find_applied(&mut annotations.marks, self.page(number)?, page, self.options.limits)?;
        Ok(annotations)
    }

    /// The page with its form fields and the like, and with these `marks` as their own appearances draw them.
    pub(crate) fn drawable(
        &self,
        number: u32,
        marks: &[Annotation<'_>],
    ) -> Result<Damaged<Drawable>> {
        let page = self.page(number)?;
        let mut shown: Vec<_> = page.annotations()?.into_iter().flatten().collect();
        shown.retain(|other| {
            !other.is_markup() && other.subtype() != "Popup" && pdf::is_shown(*other)
        });
        let unseen =
            shown.iter().filter(|field| field.appearance().is_none() && has_value(**field)).count();
        let warning = (unseen > 0).then(|| {
            unfaithful(&format!(
                "{unseen} of its form fields have a value and no appearance to show it"
            ))
        });
        Ok((page.drawable(&[&shown, marks].concat())?, Vec::from_iter(warning)))
    }

    /// What is in the file beside its pages and marks, and so in no output but a PDF.
    pub(crate) fn beyond_pages(&self) -> Vec<Diagnostic> {
        let catalog = self.pdf.catalog();
        let has = |owner, key| catalog.dict(owner).is_some_and(|owner| owner.has(key));
        let has_fields =
            catalog.dict("AcroForm").is_some_and(|form| form.dicts("Fields").next().is_some());
        let files = catalog.dict("Names").and_then(|names| names.dict("EmbeddedFiles"));
        let has_files = files
            .is_some_and(|tree| tree.dicts("Names").chain(tree.dicts("Kids")).next().is_some());
        let parts = [
            (has_files, "attached files are"),
            (self.pdf.signature_count() > 0, "digital signatures are"),
            (has("Outlines", "First"), "bookmarks are"),
            (has_fields, "form fields are drawn as they look, and their data is"),
        ];
        let lost = parts.into_iter().filter(|&(is_there, _)| is_there);
        lost.map(|(_, what)| {
            Diagnostic::warning("pdf-part-lost", format!("the PDF's {what} left out"))
        })
        .collect()
    }

    fn validate_page(&self, number: u32, findings: &mut Vec<Diagnostic>) -> Result<()> {
        let page = pdf::blank_page(self.page(number)?, number, &self.options);
        let damage = self.annotations(number, &page)?.damage;
        findings.extend(
            damage.into_iter().map(|found| found.with_severity(Severity::Error).on_page(number)),
        );
        // Every image is decoded whatever the resolution.
        let small = Resolution::new(18.0, 18.0).unwrap_or(page.resolution);
        let (drawable, warnings) = self.drawable(number, &[])?;
        let (_, flaws) = draw(&drawable, small)?;
        findings.extend(warnings.into_iter().chain(flaws).map(|found| found.on_page(number)));
        Ok(())
    }
}

fn has_value(widget: Annotation<'_>) -> bool {
    let fields = [Some(widget.dict()), widget.dict().dict("Parent")];
    fields.iter().flatten().any(|field| field.text("V").is_some_and(|value| !value.is_empty()))
}

/// A PDF date that has its seconds, as a property holds one: by the writer's own clock.
fn local_time(date: &str) -> Option<String> {
    let digits = date.trim_start_matches("D:").get(..14).filter(|digits| digits.is_ascii())?;
    let time: Timestamp = format!("{}T{}", &digits[..8], &digits[8..]).parse().ok()?;
    Some(time.to_string().trim_end_matches('Z').into())
}

fn unfaithful(flaw: &str) -> Diagnostic {
    Diagnostic::warning("pdf-page-unfaithful", format!("the page is not drawn faithfully: {flaw}"))
}

fn draw(drawable: &Drawable, resolution: Resolution) -> Result<Damaged<Bitmap>> {
    let picture = drawable.draw(resolution)?;
    Ok((picture.bitmap, picture.flaws.iter().map(|flaw| unfaithful(flaw)).collect()))
}

/// The pixels that are to stand for a page that is redacted, and so must be all that the page showed.
pub(crate) fn draw_faithfully(drawable: &Drawable, resolution: Resolution) -> Result<Bitmap> {
    let picture = drawable.draw(resolution)?;
    if picture.flaws.is_empty() {
        return Ok(picture.bitmap);
    }
    let flaws = picture.flaws.join("; ");
    Err(Error::unsupported(format!(
        "to be redacted the page must become a picture, and cannot be drawn faithfully: {flaws}"
    )))
}

impl Source for PdfFile {
    fn format(&self) -> Format {
        Format::Pdf
    }

    fn page_count(&self) -> u32 {
        self.pdf.page_count() as u32
    }

    fn stated(&self, number: u32) -> Result<Stated> {
        let page = pdf::blank_page(self.page(number)?, number, &self.options);
        Ok(Stated { size: Some((page.width, page.height)), resolution: Some(page.resolution) })
    }

    fn pixels(&self, number: u32) -> Result<Damaged<Bitmap>> {
        let resolution = pdf::blank_page(self.page(number)?, number, &self.options).resolution;
        let (drawable, mut warnings) = self.drawable(number, &[])?;
        let (bitmap, flaws) = draw(&drawable, resolution)?;
        warnings.extend(flaws);
        Ok((bitmap, warnings))
    }

    fn validate(&self, findings: &mut Vec<Diagnostic>) -> Result<()> {
        findings.extend(
            self.warnings().iter().map(|damage| damage.clone().with_severity(Severity::Error)),
        );
        for number in 1..=self.page_count() {
            match self.validate_page(number, findings).map_err(|error| error.on_page(number)) {
                Err(error) if !is_fatal(&error) => findings.push(error.into()),
                other => other?,
            }
        }
        Ok(())
    }

    fn warnings(&self) -> &[Diagnostic] {
        self.pdf.warnings()
    }

    fn breaks_off(&self) -> bool {
        self.warnings().iter().any(|damage| matches!(damage.code(), "pdf-cut" | "pdf-page-missing"))
    }

    fn unmeasured(&self) -> Vec<u32> {
        Vec::new()
    }

    fn describe_image(&self, _number: u32) -> Option<String> {
        let claim = self.pdf.archival();
        Some(claim.map_or_else(|| format!("PDF {}", self.pdf.version()), |claim| claim.to_string()))
    }

    fn fingerprint(&self) -> u64 {
        self.pdf.bytes().len() as u64
    }

    fn read_marks(&self, page: &Page, layer: &mut Layer) -> Result<()> {
        let annotations = self.annotations(page.number, page)?;
        annotations.damage.into_iter().for_each(|why| layer.lose(why));
        for (found, number) in annotations.marks.into_iter().zip(1..) {
            layer.losses.extend(pdf::losses(&found, number));
            layer.push(found.mark);
        }
        Ok(())
    }

    fn has_appearances(&self) -> bool {
        true
    }

    fn applied_redactions(&self, number: u32, page: &Page) -> Result<Vec<Mark>> {
        let marks = self.weighed_annotations(number, page)?.marks;
        Ok(marks.into_iter().filter(|found| found.is_applied).map(|found| found.mark).collect())
    }

    fn details(&self, number: u32) -> Result<Details> {
        let mut details = Details::default();
        if number > 1 {
            return Ok(details);
        }
        if let Some(info) = self.pdf.info() {
            for (key, value) in info.keys().filter_map(|key| Some((key, info.text(key)?))) {
                match key {
                    "Title" | "Author" | "Keywords" | "Copyright" => {
                        details.add(&key.to_lowercase(), &value)
                    }
                    "Subject" => details.add(Property::DESCRIPTION, &value),
                    "Creator" => details.add(Property::SOFTWARE, &value),
                    "DocumentID" => details.add(Property::ID, &value),
                    "CreationDate" => {
                        details.add(Property::CREATED, &local_time(&value).unwrap_or(value))
                    }
                    // These speak of the file, and not of the document.
                    "Producer" | "ModDate" | "Trapped" => {}
                    other => details.add(other, &value),
                }
            }
        }
        match self.pdf.xmp() {
            Ok(packet) => {
                details.add(Property::XMP, &String::from_utf8_lossy(&packet.unwrap_or_default()))
            }
            Err(error) if is_fatal(&error) => return Err(error),
            Err(_) => details.unread.push(Property::XMP.into()),
        }
        Ok(details)
    }

    fn user_space(&self, number: u32) -> Option<UserSpace> {
        self.page(number).ok().map(pdf::user_space)
    }

    fn pdf(&self) -> Option<&PdfFile> {
        Some(self)
    }
}

/// One PDF page at the resolution that an output of pixels wants.
#[derive(Debug)]
pub(crate) struct DrawnPage {
    pub(crate) drawable: Drawable,
    pub(crate) resolution: Resolution,
    /// Its pixels, if they have been drawn already.
    pub(crate) drawn: Option<Bitmap>,
}

impl Source for DrawnPage {
    fn format(&self) -> Format {
        Format::Pdf
    }

    fn page_count(&self) -> u32 {
        1
    }

    fn stated(&self, _number: u32) -> Result<Stated> {
        Ok(Stated {
            size: Some(self.drawable.pixel_size(self.resolution)),
            resolution: Some(self.resolution),
        })
    }

    fn pixels(&self, _number: u32) -> Result<Damaged<Bitmap>> {
        match &self.drawn {
            Some(bitmap) => Ok((bitmap.clone(), Vec::new())),
            None => draw(&self.drawable, self.resolution),
        }
    }

    fn validate(&self, findings: &mut Vec<Diagnostic>) -> Result<()> {
        findings.extend(self.pixels(1)?.1);
        Ok(())
    }
}
