//! Holding a document against its specifications.

use annokit_common::{Diagnostic, Error, Result, Severity};

use crate::Document;
use crate::source::{Source, TiffSource};
use crate::vpp::FrameList;

impl Document {
    /// Every departure from the specifications in the document and its added marks. Damage counts as an error.
    ///
    /// This decodes every page.
    pub fn validate(&self) -> Vec<Diagnostic> {
        let mut findings = Vec::new();
        let checked = match &self.source {
            Source::Tiff(source) => self.validate_tiff(source, &mut findings),
            Source::Fax(source) => {
                let mut options = awg3::ValidateOptions::default();
                options.limits = self.options.limits;
                source.with_document(|document| findings = document.validate_with(&options))
            }
            Source::Marks(own, _) => {
                findings.extend_from_slice(own.findings());
                findings.extend(own.strays(self.page_count()));
                Ok(())
            }
            Source::Scene(_) => self.scene().map(|scene| findings = scene.validate()),
        };
        findings.extend(checked.err().map(Diagnostic::from));
        findings.extend_from_slice(self.added.findings());
        findings.extend(self.added.strays(self.page_count()));
        findings
    }

    /// Stops at a limit or a failing disk, which would only be met again on every later page.
    fn validate_tiff(&self, source: &TiffSource, findings: &mut Vec<Diagnostic>) -> Result<()> {
        findings.extend(source.tiff.validate());
        findings.extend(
            source.warnings.iter().filter(|found| found.code() == "vpp-frames-disagree").cloned(),
        );
        let limits = self.options.limits;
        let check_list = |list: &Result<FrameList>, size| {
            let mut options = vpp_attach::ValidateOptions::default();
            (options.limits, options.page_size, options.frame_count) =
                (limits, Some(size), Some(self.page_count()));
            let list = list.as_ref().map_err(Error::clone)?;
            Ok(list
                .attachments
                .validate_with(&options)
                .into_iter()
                .map(|found| found.offset_by(list.offset))
                .collect())
        };
        for page in source.tiff.pages() {
            let page = page?;
            let mut options = oian::ValidateOptions::default();
            (options.limits, options.page_size) = (limits, Some(page.size()));
            let wang = TiffSource::with_wang(&page, &self.options, |annotations, tag| {
                Ok(annotations
                    .validate_with(&options)
                    .into_iter()
                    .map(|found| found.offset_by(tag.offset()))
                    .collect())
            });
            let vpp = match (source.own_list(&page), &source.vpp) {
                (Some(tag), _) => check_list(&FrameList::read(&tag, &self.options), page.size()),
                (None, Some(shared)) if shared.first_page == page.number() => {
                    check_list(&shared.list, page.size())
                }
                _ => Ok(Vec::new()),
            };
            let as_errors = |damage: Vec<Diagnostic>| damage.into_iter().map(raise).collect();
            let pixels = page.stored_pixels().map(|(_, damage)| as_errors(damage));
            if page.has_irregular_mmr(usize::MAX) {
                let message = "some PDF viewers cannot read this Group 4 data as it is; convert with --recode";
                findings.push(
                    Diagnostic::warning("fax-irregular-codes", message).on_page(page.number()),
                );
            }
            for part in [wang.map(Option::unwrap_or_default), vpp, pixels] {
                match part.map_err(|error: Error| error.on_page(page.number())) {
                    Ok(found) => findings.extend(
                        Vec::into_iter(found).map(|found: Diagnostic| found.on_page(page.number())),
                    ),
                    Err(error) if crate::report::is_fatal(&error) => return Err(error),
                    Err(error) => findings.push(error.into()),
                }
            }
        }
        Ok(())
    }
}

/// Damage is a warning when converting, because the rest is delivered, but it is an error in the file.
fn raise(found: Diagnostic) -> Diagnostic {
    let is_damage = found.code().starts_with("fax-") || found.code() == "tiff-image-damaged";
    if is_damage { found.with_severity(Severity::Error) } else { found }
}
