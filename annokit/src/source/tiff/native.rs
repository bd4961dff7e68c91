//! A TIFF's private tags as their own crates hold them, in JSON.

use std::io::Write;

use annokit_common::{Diagnostic, Result};
use annokit_tiff::Page;

use super::TiffFile;
use crate::format::Format;
use crate::ledger::is_fatal;
use crate::marks::vpp::FrameList;
use crate::source::native::{begin, end, member};

impl TiffFile {
    /// The shared V++ list once, then each page's Wang annotations and any V++ list of its own.
    pub(super) fn write_tags(&self, out: &mut dyn Write) -> Result<Vec<Diagnostic>> {
        let mut warnings = self.warnings.clone();
        begin(out, Format::Tiff)?;
        if let Some(list) = self.shared_list() {
            member(out, "vpp", &list.attachments)?;
        }
        out.write_all(b",\n \"pages\": [")?;
        for page in self.tiff.pages() {
            let page = page?;
            let separator = if page.number() == 1 { "" } else { "," };
            write!(out, "{separator}\n {{\"number\": {}", page.number())?;
            let damage = self.write_page_tags(&page, out)?;
            warnings.extend(damage.into_iter().map(|found| found.on_page(page.number())));
            out.write_all(b"}")?;
        }
        out.write_all(b"]")?;
        end(out, warnings)
    }

    fn write_page_tags(&self, page: &Page<'_>, out: &mut dyn Write) -> Result<Vec<Diagnostic>> {
        let mut damage = Vec::new();
        let wang = self.with_wang(page, |annotations, tag| {
            let found = annotations.warnings().iter().cloned();
            damage.extend(found.map(|found| found.offset_by(tag.offset())));
            Ok(member(out, "wang", &annotations)?)
        });
        let vpp = match self.own_list(page) {
            Some(tag) => FrameList::read(&tag, &self.options)
                .and_then(|list| Ok(member(out, "vpp", &list.attachments)?)),
            None => Ok(()),
        };
        for (code, written) in [("wang-unreadable", wang.map(drop)), ("vpp-unreadable", vpp)] {
            match written {
                Err(error) if !is_fatal(&error) => damage.push(error.into_warning(code)),
                other => other?,
            }
        }
        Ok(damage)
    }
}
