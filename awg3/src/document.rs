//! A whole file.

use std::borrow::Cow;
use std::io::Write;

use crate::input::{Halt, Input};
use crate::parse::{Step, Walk};
use crate::preamble::{self, find_first_header};
use crate::{Diagnostic, Error, Header, Limits, Page, Result};

/// Settings for [`Document::parse_with`] and [`Reader`](crate::Reader).
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ParseOptions {
    /// Bounds the number of pages and the size of each.
    pub limits: Limits,
}

/// An AWG3 file, every byte of it. Page data is borrowed, and decoded only on request.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Document<'a> {
    #[cfg_attr(feature = "serde", serde(serialize_with = "annokit_common::Hex::field"))]
    pub(crate) preamble: Cow<'a, [u8]>,
    pub(crate) pages: Vec<Page<'a>>,
    pub(crate) end_header: Option<Header>,
    #[cfg_attr(feature = "serde", serde(serialize_with = "annokit_common::Hex::field"))]
    pub(crate) trailer: Cow<'a, [u8]>,
    #[cfg_attr(feature = "serde", serde(skip))]
    pub(crate) warnings: Vec<Diagnostic>,
}

impl<'a> Document<'a> {
    /// Parses with the default limits.
    ///
    /// A missing end header or a cut page is a [warning](Self::warnings). An offset that points backwards or outside the
    /// file is an error.
    pub fn parse(bytes: &'a [u8]) -> Result<Self> {
        Self::parse_with(bytes, &ParseOptions::default())
    }

    /// Parses with the caller's limits.
    pub fn parse_with(bytes: &'a [u8], options: &ParseOptions) -> Result<Self> {
        let preamble_len = find_first_header(Input::whole(bytes)).map_err(Halt::into_error)?;
        let mut walk = Walk::new(options.limits);
        let mut pages = Vec::new();
        walk.offset = preamble_len as u64;
        loop {
            let rest = &bytes[walk.offset as usize..];
            match walk.step(Input::whole(rest)).map_err(Halt::into_error)? {
                Step::Page(page) => pages.push(page),
                Step::End(end_header) => {
                    return Ok(Self {
                        preamble: bytes[..preamble_len].into(),
                        pages,
                        trailer: rest[end_header.as_ref().map_or(0, Header::len)..].into(),
                        end_header,
                        warnings: walk.warnings,
                    });
                }
            }
        }
    }

    /// Damage that parsing got past.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// Everything before the first header: `LINHEADER` and the extended header, if the file has them.
    pub fn preamble(&self) -> &[u8] {
        &self.preamble
    }

    /// The pages, in order.
    pub fn pages(&self) -> &[Page<'a>] {
        &self.pages
    }

    /// The page at `index`, from 0, for changing its header.
    pub fn page_mut(&mut self, index: usize) -> Option<&mut Page<'a>> {
        self.pages.get_mut(index)
    }

    /// Puts `page` at `index`, from 0, and [repairs](Self::repair) the document.
    /// That visits every page, so add many with [`DocumentBuilder`](crate::DocumentBuilder).
    pub fn insert_page(&mut self, index: usize, page: Page<'a>) -> Result<()> {
        self.check_index(index, self.pages.len() + 1)?;
        header_number(self.pages.len() + 1)?;
        self.pages.insert(index, page);
        self.repair()
    }

    /// Takes out the page at `index`, from 0, and [repairs](Self::repair) the document.
    pub fn remove_page(&mut self, index: usize) -> Result<Page<'a>> {
        self.check_index(index, self.pages.len())?;
        // First, so that a failure costs no page, and a total that only this page states is kept.
        self.repair()?;
        let page = self.pages.remove(index);
        self.repair().map(|()| page)
    }

    fn check_index(&self, index: usize, end: usize) -> Result<()> {
        if index < end {
            return Ok(());
        }
        let pages = self.pages.len();
        Err(Error::invalid_argument(format!("index {index} is past the document's {pages} pages")))
    }

    /// The header that ends the file, unless it is missing or cut.
    pub fn end_header(&self) -> Option<&Header> {
        self.end_header.as_ref()
    }

    /// Everything after the end header, or after the last page if there is none.
    pub fn trailer(&self) -> &[u8] {
        &self.trailer
    }

    /// Sets the headers' numbers, totals and offsets to fit the pages, closes cut pages and adds a
    /// missing end header. Nothing is left to [warn](Self::warnings) of. Fails above 65,534 pages.
    ///
    /// A faulty preamble behind which a reader would now miss the first page is replaced by the minimal one.
    pub fn repair(&mut self) -> Result<()> {
        let total = header_number(self.pages.len())?;
        let mut headers = self.pages.iter().map(Page::header).chain(&self.end_header);
        let stated_total = if headers.any(|header| header.total_headers != 0) { total } else { 0 };
        for (page, number) in self.pages.iter_mut().zip(1..total) {
            page.mend(page.header.next_header_offset != 0)?;
            page.header.number = number;
            page.header.total_headers = stated_total;
        }
        let end = self.end_header.get_or_insert_with(|| Header::new(Header::END_SIGNATURE));
        end.number = total;
        end.total_headers = stated_total;
        self.warnings.clear();
        if !self.first_header_is_found() {
            self.preamble = Cow::Borrowed(&preamble::DEFAULT);
        }
        Ok(())
    }

    /// The end of a faulty preamble is guessed from the bytes after it, so changing those can move it.
    fn first_header_is_found(&self) -> bool {
        const LOOK_AHEAD: usize = 128 << 10;
        if self.preamble[..] == preamble::DEFAULT {
            return true;
        }
        let mut start = vec![0; self.preamble.len() + LOOK_AHEAD];
        let mut room = &mut start[..];
        // This fails when the room is full, which is all that is wanted.
        let _ = self.write_to(&mut room);
        let unused = room.len();
        start.truncate(start.len() - unused);
        find_first_header(Input::whole(&start)).is_ok_and(|len| len == self.preamble.len())
    }

    /// The file. An unedited document gives the bytes it was parsed from.
    pub fn write(&self) -> Result<Vec<u8>> {
        let mut file = Vec::new();
        self.write_to(&mut file)?;
        Ok(file)
    }

    /// Writes the file to `out`.
    pub fn write_to(&self, mut out: impl Write) -> Result<()> {
        out.write_all(&self.preamble)?;
        self.pages.iter().try_for_each(|page| page.write_to(&mut out))?;
        out.write_all(&self.end_header.as_ref().map(Header::to_bytes).unwrap_or_default())?;
        Ok(out.write_all(&self.trailer)?)
    }

    /// A document that borrows nothing.
    pub fn into_owned(self) -> Document<'static> {
        Document {
            preamble: self.preamble.into_owned().into(),
            pages: self.pages.into_iter().map(Page::into_owned).collect(),
            end_header: self.end_header,
            trailer: self.trailer.into_owned().into(),
            warnings: self.warnings,
        }
    }
}

/// The number of the header that follows this many pages.
pub(crate) fn header_number(pages: usize) -> Result<u16> {
    let too_many = || Error::unsupported("an AWG3 file has at most 65534 pages");
    u16::try_from(pages + 1).map_err(|_| too_many())
}
