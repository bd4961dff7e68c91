//! Making a file from pages, in memory or straight into a stream.

use std::borrow::Cow;
use std::io::Write;

use crate::document::header_number;
use crate::input::Input;
use crate::preamble::{self, find_first_header};
use crate::{Document, Error, Header, Page, Result};

/// Puts pages, new or from other documents, into a [`Document`] or a [`Writer`].
#[derive(Clone, Debug)]
#[must_use]
pub struct DocumentBuilder<'a> {
    preamble: Cow<'a, [u8]>,
    pages: Vec<Page<'a>>,
    explicit_offsets: bool,
    explicit_total: bool,
}

impl Default for DocumentBuilder<'_> {
    fn default() -> Self {
        let preamble = Cow::Borrowed(&preamble::DEFAULT[..]);
        Self { preamble, pages: Vec::new(), explicit_offsets: true, explicit_total: true }
    }
}

impl<'a> DocumentBuilder<'a> {
    /// No pages, and a minimal preamble.
    pub fn new() -> Self {
        Self::default()
    }

    /// Replaces what comes before the first header. It may be empty.
    pub fn preamble(mut self, bytes: impl Into<Cow<'a, [u8]>>) -> Self {
        self.preamble = bytes.into();
        self
    }

    /// Whether each header states where the next one is, as by default, or holds 0.
    pub fn explicit_offsets(mut self, explicit: bool) -> Self {
        self.explicit_offsets = explicit;
        self
    }

    /// Whether each header states how many there are, as by default, or holds 0.
    pub fn explicit_total(mut self, explicit: bool) -> Self {
        self.explicit_total = explicit;
        self
    }

    /// Adds a page.
    pub fn page(mut self, page: Page<'a>) -> Self {
        self.pages.push(page);
        self
    }

    /// Fails above 65,534 pages, or if a reader would not find the first page behind the preamble.
    pub fn build(mut self) -> Result<Document<'a>> {
        self.check_preamble()?;
        for page in &mut self.pages {
            page.mend(self.explicit_offsets)?;
            page.header.total_headers = 0;
        }
        let total_headers = self.explicit_total.into();
        let mut document = Document {
            preamble: self.preamble,
            pages: self.pages,
            end_header: Some(Header { total_headers, ..Header::new(Header::END_SIGNATURE) }),
            trailer: Cow::default(),
            warnings: Vec::new(),
        };
        document.repair().map(|()| document)
    }

    /// Writes the preamble and the pages so far to `out`, and returns a writer for more.
    /// The headers state no total, which is not known yet.
    ///
    /// ```
    /// use awg3::{Bitmap, Document, DocumentBuilder, PageBuilder, PageResolution, PixelFormat};
    ///
    /// let blank = Bitmap::from_data(1728, 1, PixelFormat::Bilevel, vec![0; 216])?;
    /// let mut writer = DocumentBuilder::new().stream_to(Vec::new())?;
    /// for _ in 0..3 {
    ///     writer.add_page(PageBuilder::from_bitmap(&blank, PageResolution::Fine).build()?)?;
    /// }
    /// assert_eq!(Document::parse(&writer.finish()?)?.pages().len(), 3);
    /// # Ok::<(), awg3::Error>(())
    /// ```
    pub fn stream_to<W: Write>(self, mut out: W) -> Result<Writer<W>> {
        self.check_preamble()?;
        out.write_all(&self.preamble)?;
        let mut writer = Writer { out, pages: 0, explicit_offsets: self.explicit_offsets };
        self.pages.into_iter().try_for_each(|page| writer.add_page(page))?;
        Ok(writer)
    }

    fn check_preamble(&self) -> Result<()> {
        let header = Header { number: 1, ..Header::new(Header::PAGE_SIGNATURE) };
        let start = [&self.preamble[..], &header.to_bytes()].concat();
        match find_first_header(Input::whole(&start)) {
            Ok(len) if len == self.preamble.len() => Ok(()),
            _ => Err(Error::invalid_argument(
                "no reader would find the first page behind this preamble",
            )),
        }
    }
}

/// Writes pages as they come. From [`DocumentBuilder::stream_to`].
#[derive(Debug)]
#[must_use = "the file has no end header until `finish` is called"]
pub struct Writer<W> {
    out: W,
    pages: usize,
    explicit_offsets: bool,
}

impl<W: Write> Writer<W> {
    /// Writes the next page. Fails above 65,534 pages.
    pub fn add_page(&mut self, mut page: Page<'_>) -> Result<()> {
        let end_number = header_number(self.pages + 1)?;
        page.mend(self.explicit_offsets)?;
        page.header.number = end_number - 1;
        page.header.total_headers = 0;
        self.pages += 1;
        page.write_to(&mut self.out)
    }

    /// Writes the end header, flushes, and gives the stream back.
    pub fn finish(mut self) -> Result<W> {
        let number = header_number(self.pages)?;
        self.out.write_all(&Header { number, ..Header::new(Header::END_SIGNATURE) }.to_bytes())?;
        self.out.flush()?;
        Ok(self.out)
    }
}
