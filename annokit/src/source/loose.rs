//! A file or folder of marks, opened without the pages that they belong on.

use std::io::Read;
use std::path::{Path, PathBuf};

use annokit_common::{Bitmap, Diagnostic, Result};
use annokit_model::Page;

use super::{Damaged, Source, Stated};
use crate::format::Format;
use crate::ledger::Details;
use crate::marks::layer::Layer;
use crate::marks::set::MarkSet;
use crate::options::OpenOptions;

#[derive(Debug)]
pub(super) struct LooseMarks {
    marks: MarkSet,
    format: Format,
    /// What they were read from, unless that was a folder.
    bytes: Option<Vec<u8>>,
    options: OpenOptions,
}

impl LooseMarks {
    pub(super) fn from_folder(path: &Path, options: &OpenOptions) -> Result<Self> {
        let marks = MarkSet::open(path, &[], options)?;
        Ok(Self { marks, format: Format::P8, bytes: None, options: options.clone() })
    }

    pub(super) fn from_bytes(
        bytes: Vec<u8>,
        format: Format,
        options: &OpenOptions,
    ) -> Result<Self> {
        let marks = MarkSet::parse(&bytes, None, options)?;
        Ok(Self { marks, format, bytes: Some(bytes), options: options.clone() })
    }
}

impl Source for LooseMarks {
    fn format(&self) -> Format {
        self.format
    }

    fn page_count(&self) -> u32 {
        self.marks.last_page().max(1)
    }

    fn stated(&self, number: u32) -> Result<Stated> {
        let page = self.marks.described(number);
        Ok(Stated {
            size: page.map(|page| (page.width, page.height)),
            resolution: page.map(|page| page.resolution),
        })
    }

    fn pixels(&self, _: u32) -> Result<Damaged<Bitmap>> {
        Err(super::no_pixels())
    }

    fn validate(&self, findings: &mut Vec<Diagnostic>) -> Result<()> {
        findings.extend_from_slice(self.marks.findings());
        findings.extend(self.strays());
        Ok(())
    }

    fn files(&self) -> Vec<PathBuf> {
        self.marks.inputs.clone()
    }

    fn warnings(&self) -> &[Diagnostic] {
        self.marks.warnings()
    }

    /// A page without marks needs no resolution.
    fn unmeasured(&self) -> Vec<u32> {
        self.marks.unmeasured()
    }

    fn read_marks(&self, page: &Page, layer: &mut Layer) -> Result<()> {
        self.marks.place(page, &self.options, layer)
    }

    fn details(&self, number: u32) -> Result<Details> {
        let properties = self.marks.properties.get(&number).cloned().unwrap_or_default();
        Ok(Details { properties, ..Details::default() })
    }

    fn strays(&self) -> Vec<Diagnostic> {
        self.marks.strays(self.page_count())
    }

    fn loose_marks(&self) -> Option<&MarkSet> {
        Some(&self.marks)
    }

    /// XFDF alone: P8 is written a file for each mark, and JSON is filled out with what a person left unsaid.
    fn verbatim(&self) -> Result<Option<Box<dyn Read + '_>>> {
        match &self.bytes {
            Some(bytes) if self.format == Format::Xfdf => Ok(Some(Box::new(&bytes[..]))),
            _ => Ok(None),
        }
    }

    #[cfg(feature = "native")]
    fn write_native(&self, out: &mut dyn std::io::Write) -> Result<Vec<Diagnostic>> {
        use super::native;
        let (Some(bytes), Format::P8) = (&self.bytes, self.format) else {
            return Err(native::unavailable());
        };
        native::begin(out, self.format)?;
        native::member(out, "p8", &crate::marks::p8::parse(bytes, &self.options)?)?;
        native::end(out, self.warnings().to_vec())
    }
}
