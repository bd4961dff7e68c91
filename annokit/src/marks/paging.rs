//! Which page of a document a mark from another file is on.
//!
//! P8 gives a page two numbers: `F_PAGENUMBER` counts the document's files, and `F_MULTIPAGETIFFPAGENUMBER` the pages
//! within one. Other formats count the pages straight through.

use p8_anno::PageNumber;

/// Where one part's pages lie among its document's.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PartPages {
    /// How many pages the earlier parts have.
    pub(crate) before: u32,
    pub(crate) count: u32,
}

/// How a file of marks counts the pages of the document that it is added to.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Paging<'a> {
    pub(crate) parts: &'a [PartPages],
    /// The part, from 1, within which the file counts, as if that were the whole document.
    pub(crate) within: Option<u32>,
}

#[derive(Debug, PartialEq, Eq)]
pub(super) enum Placing {
    On(u32),
    /// On this page by the usual reading, but there is another.
    Perhaps(u32, String),
    /// The document has no such page, for this reason.
    Nowhere(String),
}

impl Paging<'_> {
    /// For a mark that names its page by one number.
    pub(super) fn page(self, number: u32) -> Placing {
        match self.within {
            Some(part) => self.in_part(part, number),
            None => Placing::On(number),
        }
    }

    pub(super) fn p8_page(self, numbers: PageNumber) -> Placing {
        let part = numbers.element.max(1).unsigned_abs();
        let page = numbers.tiff_page.max(1).unsigned_abs();
        match self.within {
            // The file lies beside one part, but counts as its whole document does.
            Some(within) if within == part && part > 1 => self.in_named_part(part, page),
            None if self.parts.len() > 1 => self.in_named_part(part, page),
            _ => {
                let has_two_pages = part > 1 && numbers.tiff_page > 0 && part != page;
                match self.page(numbers.number()) {
                    Placing::On(number) if has_two_pages => Placing::Perhaps(
                        number,
                        format!(
                            "F_PAGENUMBER says page {part} and F_MULTIPAGETIFFPAGENUMBER page {page}; \
                             correct one of them, or join the document's parts if it has several"
                        ),
                    ),
                    placing => placing,
                }
            }
        }
    }

    /// Whether P8's two numbers are needed to tell a page, so that one alone says nothing.
    pub(super) fn needs_both_numbers(self) -> bool {
        self.parts.len() > 1
    }

    fn in_named_part(self, part: u32, page: u32) -> Placing {
        // Some writers put the page in both numbers. Where each file is a page, both readings agree.
        let is_one_page_there =
            |pages: &PartPages| pages.count == 1 && pages.before + 1 == page && part == page;
        if self.parts.get(part as usize - 1).is_some_and(is_one_page_there) {
            return Placing::On(page);
        }
        self.in_part(part, page)
    }

    fn in_part(self, part: u32, page: u32) -> Placing {
        match self.parts.get(part as usize - 1) {
            Some(pages) if (1..=pages.count).contains(&page) => Placing::On(pages.before + page),
            Some(pages) => Placing::Nowhere(format!(
                "a mark is for page {page} of part {part}, whose pages are 1 to {}",
                pages.count
            )),
            None => Placing::Nowhere(format!(
                "a mark is for part {part}, but the parts are 1 to {}",
                self.parts.len()
            )),
        }
    }
}
