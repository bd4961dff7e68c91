//! Departures from the specification.

use crate::{
    Diagnostic, Document, Encoding, Header, Limits, Page, PageLength, PageResolution, PageWidth,
    Severity,
};

/// Settings for [`Document::validate_with`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ValidateOptions {
    /// Bounds the pixels in each page.
    pub limits: Limits,
    /// Checks headers and frames only, and decodes no page.
    pub skip_page_data: bool,
}

impl Document<'_> {
    /// Every departure from the specification, in file order. This decodes each page's data.
    pub fn validate(&self) -> Vec<Diagnostic> {
        self.validate_with(&ValidateOptions::default())
    }

    /// As [`validate`](Self::validate), with the caller's settings.
    pub fn validate_with(&self, options: &ValidateOptions) -> Vec<Diagnostic> {
        let mut findings: Vec<_> = self.warnings.iter().cloned().map(as_error).collect();
        if self.preamble.is_empty() {
            let message = "no LINHEADER comes before the first page";
            findings.push(Diagnostic::warning("awg3-preamble-missing", message).at_offset(0));
        }
        let mut offset = self.preamble.len() as u64;
        for (page, number) in self.pages.iter().zip(1..) {
            let mut of_page = self.check_header(&page.header, number);
            of_page.extend(undefined_values(&page.header));
            if page.header.resolution == PageResolution::Custom {
                let message = "the resolution is custom, and the file cannot say what it is";
                of_page.push(Diagnostic::note("awg3-resolution-custom", message).at_offset(16));
            }
            if !options.skip_page_data && page.format().is_ok() {
                let of_data = check_data(page, &options.limits).into_iter();
                of_page
                    .extend(of_data.map(|found| found.at_offset(page.header.data_offset.into())));
            }
            findings
                .extend(of_page.into_iter().map(|found| found.offset_by(offset).on_page(number)));
            offset += page.len() as u64;
        }
        if self.pages.is_empty() {
            let finding = Diagnostic::warning("awg3-no-pages", "the file has no pages");
            findings.push(finding.at_offset(offset));
        }
        if let Some(end) = &self.end_header {
            let of_end = self.check_header(end, self.pages.len() as u32 + 1);
            findings.extend(of_end.into_iter().map(|found| found.offset_by(offset)));
            if !self.trailer.is_empty() {
                let message = format!("{} bytes follow the end header", self.trailer.len());
                let finding = Diagnostic::warning("awg3-trailing-data", message);
                findings.push(finding.at_offset(offset + end.len() as u64));
            }
        }
        findings.sort_by_key(|finding| finding.location().offset);
        findings
    }

    /// What page headers and the end header share. Offsets count from the header.
    fn check_header(&self, header: &Header, position: u32) -> Vec<Diagnostic> {
        let Header { size, total_headers, number, .. } = *header;
        let mut findings = Vec::new();
        if size < Header::SIZE {
            let message = format!("expected a header size of at least 64, found {size}");
            findings.push(Diagnostic::error("awg3-header-size", message).at_offset(2));
        } else if size > Header::SIZE {
            let message = format!("a header of {size} bytes is of a later version");
            findings.push(Diagnostic::note("awg3-header-longer", message).at_offset(2));
        }
        let pages = self.pages.len();
        if total_headers != 0 && usize::from(total_headers) != pages + 1 {
            let message = format!(
                "the header total is {total_headers}, but {pages} pages and an end header make {}",
                pages + 1
            );
            findings.push(Diagnostic::error("awg3-header-total", message).at_offset(4));
        }
        if u32::from(number) != position {
            let message = format!("expected header number {position}, found {number}");
            findings.push(Diagnostic::error("awg3-header-number", message).at_offset(6));
        }
        findings
    }
}

/// The fields of a page header that hold no defined value. Offsets count from the header.
pub(crate) fn undefined_values(header: &Header) -> impl Iterator<Item = Diagnostic> {
    let Header { resolution, encoding, width, length, .. } = *header;
    [
        (
            "awg3-resolution",
            "resolution",
            resolution.code(),
            PageResolution::ALL.contains(&resolution),
        ),
        ("awg3-encoding", "encoding", encoding.code(), Encoding::ALL.contains(&encoding)),
        ("awg3-width", "width", width.code(), PageWidth::ALL.contains(&width)),
        ("awg3-length", "length", length.code(), PageLength::ALL.contains(&length)),
    ]
    .into_iter()
    .zip([16, 20, 24, 28])
    .filter(|((.., is_defined), _)| !is_defined)
    .map(|((code, field, value, _), offset)| {
        Diagnostic::error(code, format!("{value} is no AWG3 page {field}")).at_offset(offset)
    })
}

fn check_data(page: &Page<'_>, limits: &Limits) -> Vec<Diagnostic> {
    match page.scan(limits) {
        Ok(report) => {
            let mut findings: Vec<_> = report.warnings().into_iter().map(as_error).collect();
            if report.height() == 0 {
                findings.push(Diagnostic::error("awg3-page-empty", "the page has no rows"));
            }
            findings
        }
        Err(error) => vec![as_error(error.into_warning("awg3-page-unchecked"))],
    }
}

fn as_error(damage: Diagnostic) -> Diagnostic {
    damage.with_severity(Severity::Error)
}
