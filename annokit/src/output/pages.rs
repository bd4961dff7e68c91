//! What a writer is handed.

use std::ops::RangeInclusive;

use annokit_common::{Bitmap, Error, Result};
use annokit_model::{Page, Property};

use crate::format::Format;
use crate::io::ordered;
use crate::ledger::{Fate, Ledger, PageLedger, Properties};
use crate::marks::layer::KeptP8;
use crate::options::{ConvertOptions, OpenOptions};
use crate::source::{Original, Source};

/// Finished pages that each thread may be ahead by, which keeps memory to a few pages whatever the document's length.
const BACKLOG: usize = 3;

/// One page, ready to be written. Its writer settles the image and each mark in its ledger.
pub(crate) struct Sheet {
    pub(crate) page: Page,
    pub(crate) original: Original,
    /// How many of the page's marks, from the first, are the document's own. In a TIFF, they stay in their tags.
    pub(crate) own: usize,
    /// Whether a TIFF takes over the page's stored Wang tag.
    pub(crate) keeps_wang_tag: bool,
    /// Whether the source states the page's size.
    pub(crate) is_described: bool,
    pub(crate) kept_p8: Vec<KeptP8>,
    pub(crate) ledger: PageLedger,
}

impl Sheet {
    /// The page's pixels, or `None` if they cannot be read. Damage goes into the ledger.
    pub(super) fn pixels(&mut self) -> Result<Option<Bitmap>> {
        let decoded = self.original.pixels();
        let Some((bitmap, damage)) = self.ledger.tolerate(decoded)? else { return Ok(None) };
        self.ledger.warn_all(damage);
        Ok(Some(bitmap))
    }

    /// Claims the properties of a page that carries its own, and gives them after those that the caller set.
    /// There are none if all would be the source's name.
    pub(super) fn own_properties(&mut self, given: &[Property]) -> Vec<Property> {
        self.ledger.carry_properties();
        let mut properties = Properties::new(given);
        properties.add_page(self.page.number, self.ledger.details().properties.iter().cloned());
        let says_nothing =
            properties.list().iter().all(|property| property.name == Property::SOURCE_FILE);
        if says_nothing { Vec::new() } else { properties.into_list() }
    }

    /// Settles the page's first `count` marks as carried.
    pub(super) fn carry_marks(&mut self, count: usize) {
        for number in 1..=count as u32 {
            self.ledger.settle_mark(number, Fate::Carried);
        }
    }
}

/// What a writer may know of the document that its pages come from.
pub(crate) struct Origin<'a> {
    pub(crate) format: Format,
    /// How many pages it has, whether or not all are written.
    pub(crate) page_count: u32,
    /// The file that holds them.
    pub(crate) file: &'a dyn Source,
    pub(crate) has_added_marks: bool,
    /// The properties that the caller set.
    #[cfg_attr(not(feature = "render"), allow(dead_code))]
    pub(crate) given: &'a [Property],
    /// Bytes that set it apart from other documents with the same marks.
    pub(crate) fingerprint: Vec<u8>,
}

/// The pages of one conversion, each made when its turn comes.
pub(crate) struct Pages<'a> {
    pub(crate) numbers: RangeInclusive<u32>,
    pub(crate) origin: Origin<'a>,
    pub(crate) options: &'a ConvertOptions,
    pub(crate) reading: &'a OpenOptions,
    pub(crate) ledger: &'a mut Ledger,
    pub(crate) make_sheet: &'a (dyn Fn(u32) -> Result<Sheet> + Sync),
}

impl Pages<'_> {
    /// The number of the one page that is taken out of a longer document.
    pub(super) fn only_page(&self) -> Option<u32> {
        let takes_every_page = self.numbers == (1..=self.origin.page_count);
        if takes_every_page { None } else { Some(*self.numbers.start()) }
    }

    /// Hands each page to `write`, and then closes its ledger.
    pub(super) fn for_each(
        &mut self,
        mut write: impl FnMut(&mut Sheet) -> Result<()>,
    ) -> Result<()> {
        self.run(1, |_| Ok(()), |sheet, ()| write(sheet))
    }

    /// Like [`for_each`](Self::for_each), with the heavy work in `prepare`, which runs on several threads.
    pub(super) fn for_each_prepared<T: Send>(
        &mut self,
        prepare: impl Fn(&mut Sheet) -> Result<T> + Sync,
        write: impl FnMut(&mut Sheet, T) -> Result<()>,
    ) -> Result<()> {
        let threads = self.options.threads.min(self.origin.file.most_threads());
        self.run(threads, prepare, write)
    }

    /// Shows each page to `look` before any is written. Nothing that it settles counts.
    pub(super) fn preview(&self, mut look: impl FnMut(&mut Sheet) -> Result<()>) -> Result<()> {
        self.numbers.clone().try_for_each(|number| look(&mut (self.make_sheet)(number)?))
    }

    fn run<T: Send>(
        &mut self,
        threads: usize,
        prepare: impl Fn(&mut Sheet) -> Result<T> + Sync,
        mut write: impl FnMut(&mut Sheet, T) -> Result<()>,
    ) -> Result<()> {
        let first = *self.numbers.start();
        let make_sheet = self.make_sheet;
        let make = |index: usize| {
            let number = first + index as u32;
            let mut sheet = make_sheet(number)?;
            let prepared = prepare(&mut sheet).map_err(|error| error.on_page(number))?;
            Ok::<_, Error>((sheet, prepared))
        };
        let count = self.numbers.clone().count();
        let mut done = 0;
        ordered::for_each(count, threads, threads.saturating_mul(BACKLOG), make, |made| {
            let (mut sheet, prepared) = made?;
            write(&mut sheet, prepared)?;
            sheet.ledger.close(self.ledger);
            done += 1;
            self.options.progress.tell(done, count as u32)
        })?;
        self.ledger.sum_up();
        Ok(())
    }
}
