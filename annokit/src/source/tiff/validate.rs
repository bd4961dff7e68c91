//! Holding a TIFF and its private tags against their specifications.

use annokit_common::{Diagnostic, Error, Result, Setting, Severity};
use annokit_tiff::Page;

use super::TiffFile;
use crate::ledger::is_fatal;
use crate::marks::vpp::FrameList;

impl TiffFile {
    /// Stops at a limit or a failing disk, which would only be met again on every later page.
    pub(super) fn check(&self, findings: &mut Vec<Diagnostic>) -> Result<()> {
        findings.extend(self.tiff.validate());
        let disputes = self.warnings.iter().filter(|found| found.code() == "vpp-frames-disagree");
        findings.extend(disputes.cloned());
        for page in self.tiff.pages() {
            let page = page?;
            let number = page.number();
            if page.has_irregular_mmr(usize::MAX) {
                let message = "some PDF viewers cannot read this Group 4 data as it is; convert with the `recode` option";
                let warning = Diagnostic::warning("fax-irregular-codes", message);
                findings.push(warning.with_setting(Setting::Recode).on_page(number));
            }
            for checked in [self.check_wang(&page), self.check_vpp(&page), check_pixels(&page)] {
                match checked.map_err(|error| error.on_page(number)) {
                    Ok(found) => {
                        findings.extend(found.into_iter().map(|each| each.on_page(number)))
                    }
                    Err(error) if is_fatal(&error) => return Err(error),
                    Err(error) => findings.push(error.into()),
                }
            }
        }
        Ok(())
    }

    fn check_wang(&self, page: &Page<'_>) -> Result<Vec<Diagnostic>> {
        let mut options = oian::ValidateOptions::default();
        options.limits = self.options.limits;
        options.page_size = Some(page.size());
        let findings = self.with_wang(page, |annotations, tag| {
            Ok(in_file(annotations.validate_with(&options), tag.offset()))
        })?;
        Ok(findings.unwrap_or_default())
    }

    /// The shared list is checked once, with the first page that points to it.
    fn check_vpp(&self, page: &Page<'_>) -> Result<Vec<Diagnostic>> {
        let own;
        let list = match (self.own_list(page), &self.vpp) {
            (Some(tag), _) => {
                own = FrameList::read(&tag, &self.options)?;
                &own
            }
            (None, Some(shared)) if shared.first_page == page.number() => {
                shared.list.as_ref().map_err(Error::clone)?
            }
            _ => return Ok(Vec::new()),
        };
        let mut options = vpp_attach::ValidateOptions::default();
        options.limits = self.options.limits;
        options.page_size = Some(page.size());
        options.frame_count = Some(self.tiff.page_count() as u32);
        Ok(in_file(list.attachments.validate_with(&options), list.offset))
    }
}

/// Turns offsets within a tag into offsets within the file.
fn in_file(findings: Vec<Diagnostic>, tag_offset: u64) -> Vec<Diagnostic> {
    findings.into_iter().map(|found| found.offset_by(tag_offset)).collect()
}

fn check_pixels(page: &Page<'_>) -> Result<Vec<Diagnostic>> {
    let (_, damage) = page.stored_pixels()?;
    Ok(damage.into_iter().map(raise).collect())
}

/// Damage is a warning when converting, because the rest is delivered, but it is an error in the file.
fn raise(found: Diagnostic) -> Diagnostic {
    let is_damage = found.code().starts_with("fax-") || found.code() == "tiff-image-damaged";
    if is_damage { found.with_severity(Severity::Error) } else { found }
}
