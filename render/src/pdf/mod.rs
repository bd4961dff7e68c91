//! PDF, streamed a page at a time.

mod annotation;
mod archival;
mod content;
mod file;
mod font;
mod image;
mod information;
mod link;
mod own;
mod packing;
mod page;
mod quick_deflate;
mod redraw;

use std::collections::HashMap;
use std::fmt;
use std::io::Write;
use std::sync::Arc;

use annokit_common::{Diagnostic, Error, Limit, Limits, Result};
use annokit_model::Property;
use pdf_writer::{Name, Ref};

use self::content::{Resources, Shared, Stream, pdf_rect};
use self::file::File;
use self::font::Font;
use self::link::{Destination, LinkArea};
pub use self::page::PdfPage;
use crate::geometry::Matrix;
use crate::{RenderOptions, Report};

/// Writes a PDF as its pages arrive, keeping a few bytes for each. The same pages always give the same file.
///
/// It does its own buffering. The file is valid only after [`finish`](Self::finish).
#[must_use = "the file is valid only after `finish`"]
pub struct PdfWriter<W: Write> {
    file: File<W>,
    pdfa: bool,
    limits: Limits,
    tree: Ref,
    /// Each with its number in the source.
    pages: Vec<(u32, Ref)>,
    fonts: Vec<Font>,
    /// By digest.
    pictures: HashMap<[u64; 2], Ref>,
    /// Links to pages wait for the end, when it is known which pages there are.
    page_links: Vec<(Ref, u32, LinkArea)>,
    cmyk_to_rgb: Option<Ref>,
    /// A scanner gives every page the same profile, which is stored once.
    profiles: HashMap<Arc<[u8]>, Ref>,
    properties: Vec<Property>,
}

impl<W: Write> PdfWriter<W> {
    /// Starts a file. Its pages must be prepared with the same [`pdfa`](RenderOptions::pdfa).
    pub fn new(out: W, options: &RenderOptions) -> Result<Self> {
        let mut file = File::new(out)?;
        Ok(Self {
            tree: file.reserve()?,
            file,
            pdfa: options.pdfa,
            limits: options.limits,
            pages: Vec::new(),
            fonts: Vec::new(),
            pictures: HashMap::new(),
            page_links: Vec::new(),
            cmyk_to_rgb: None,
            profiles: HashMap::new(),
            properties: Vec::new(),
        })
    }

    /// Writes the next page, and says what became of its marks.
    ///
    /// A link to page N leads to whichever page is appended with the [`number`](annokit_model::Page::number) N, before
    /// or after this one. So any selection of a document's pages keeps the links among them.
    pub fn add_page(&mut self, page: PdfPage<'_>) -> Result<Report> {
        let number = page.number;
        self.write_page(page).map_err(|error| error.on_page(number))
    }

    /// Sets what the file says about itself, in its information dictionary and its XMP, at any time before the end.
    pub fn set_properties(&mut self, properties: Vec<Property>) {
        self.properties = properties;
    }

    /// Ends the file and flushes it. Returns the output, and a warning for each link to a page that never came.
    pub fn finish(mut self) -> Result<(W, Vec<Diagnostic>)> {
        if self.pages.is_empty() {
            return Err(Error::invalid_argument("expected at least one page in a PDF"));
        }
        let warnings = self.write_page_links()?;
        let file = &mut self.file;
        self.fonts.iter().try_for_each(|font| font.write(file))?;
        file.dict(self.tree, |dict| {
            dict.pair(Name(b"Type"), Name(b"Pages")).pair(Name(b"Count"), self.pages.len() as i32);
            dict.insert(Name(b"Kids")).array().items(self.pages.iter().map(|&(_, id)| id));
        })?;
        let intent = self.pdfa.then(|| archival::OutputIntent::write(file)).transpose()?;
        let mut xmp = None;
        let mut information = None;
        if self.pdfa || !self.properties.is_empty() {
            xmp = Some(information::write_xmp(file, &self.properties, self.pdfa)?);
            information = Some(information::write_dictionary(file, &self.properties)?);
        }
        let catalog = file.reserve()?;
        file.dict(catalog, |dict| {
            dict.pair(Name(b"Type"), Name(b"Catalog")).pair(Name(b"Pages"), self.tree);
            dict.pairs(xmp.map(|xmp| (Name(b"Metadata"), xmp)));
            if let Some(intent) = intent {
                intent.add_to(dict);
            }
        })?;
        Ok((self.file.finish(catalog, information)?, warnings))
    }

    fn write_page(&mut self, page: PdfPage<'_>) -> Result<Report> {
        self.limits.check(Limit::Pages, self.pages.len() as u64 + 1)?;
        if page.sheet.pdfa != self.pdfa {
            return Err(Error::invalid_argument(
                "expected the page and the file to agree on PDF/A",
            ));
        }
        if self.pdfa && self.cmyk_to_rgb.is_none() && page.has_cmyk() {
            self.cmyk_to_rgb = Some(archival::write_cmyk_to_rgb(&mut self.file)?);
        }
        let id = self.file.reserve()?;
        let sheet = &page.sheet;
        let pictures = self.write_pictures(&page)?;
        let profile = self.write_profile(&page)?;
        let mut shared = Shared { file: &mut self.file, fonts: &mut self.fonts, pictures };

        let mut content = Stream::new(Some(sheet.to_page));
        if let Some((image, orientation)) = &page.image {
            let image = image.write(shared.file, self.cmyk_to_rgb, profile)?;
            content.image(image, Matrix::placing(*orientation, sheet.paper.area));
        }
        page.burned.iter().try_for_each(|drawing| content.drawing(drawing, &mut shared))?;
        let is_blank = page.image.is_none() && page.burned.is_empty();
        let (content, resources) = if is_blank {
            (None, Resources::default())
        } else {
            let (content, resources) = content.into_page_content(shared.file)?;
            (Some(content), resources)
        };

        let mut annotations = annotation::List::new(&page.annotations, sheet, id, shared.file)?;
        for entry in &page.annotations {
            let appearance = Stream::appearance(&entry.drawing, sheet.to_page, &mut shared)?;
            let appearance = appearance.into_form(shared.file, entry.area, false)?;
            annotations.add(shared.file, entry, appearance)?;
        }
        let mut annotations = annotations.into_refs();
        for link in page.links {
            let id = self.file.reserve()?;
            annotations.push(id);
            match link.destination {
                Destination::Page(number) => self.page_links.push((id, number, link)),
                Destination::Uri(_) => self.file.dict(id, |dict| link.write(dict, None))?,
            }
        }

        self.file.dict(id, |dict| {
            dict.pair(Name(b"Type"), Name(b"Page")).pair(Name(b"Parent"), self.tree);
            dict.pair(Name(b"MediaBox"), pdf_rect(sheet.media));
            dict.pairs(content.map(|content| (Name(b"Contents"), content)));
            dict.pairs(
                (sheet.scale != 1.0).then_some((Name(b"UserUnit"), (1.0 / sheet.scale) as f32)),
            );
            resources.write(dict);
            if !annotations.is_empty() {
                dict.insert(Name(b"Annots")).array().items(annotations);
            }
        })?;
        self.pages.push((page.number, id));
        Ok(page.report)
    }

    fn write_profile(&mut self, page: &PdfPage<'_>) -> Result<Option<Ref>> {
        let Some((profile, components)) = &page.profile else { return Ok(None) };
        if let Some(&id) = self.profiles.get(profile) {
            return Ok(Some(id));
        }
        let id = self.file.packed_stream(profile, |dict| {
            dict.pair(Name(b"N"), i32::from(*components));
        })?;
        self.profiles.insert(Arc::clone(profile), id);
        Ok(Some(id))
    }

    fn write_pictures(&mut self, page: &PdfPage<'_>) -> Result<HashMap<(usize, bool), Ref>> {
        let mut ids = HashMap::new();
        for picture in &page.pictures {
            let id = match self.pictures.get(&picture.digest) {
                Some(&id) => id,
                None => picture.image.write(&mut self.file, self.cmyk_to_rgb, None)?,
            };
            self.pictures.insert(picture.digest, id);
            ids.insert(picture.key, id);
        }
        Ok(ids)
    }

    fn write_page_links(&mut self) -> Result<Vec<Diagnostic>> {
        let pages: HashMap<_, _> = self.pages.iter().rev().copied().collect();
        let mut warnings = Vec::new();
        for (id, number, link) in &self.page_links {
            let page = pages.get(number).copied();
            if page.is_none() {
                let message = format!(
                    "page {number} is not in the output, so the link to it is kept as text"
                );
                warnings.push(link.place.warning("render-link-as-text", message));
            }
            self.file.dict(*id, |dict| link.write(dict, page))?;
        }
        Ok(warnings)
    }
}

impl<W: Write> fmt::Debug for PdfWriter<W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("PdfWriter").field("pages", &self.pages.len()).finish_non_exhaustive()
    }
}
