//! Holding a TIFF and its private tags against their specifications.

use annokit_common::{Diagnostic, Error, Result, Severity};
use annokit_tiff::Page;

use super::TiffFile;
use crate::io::ordered;
use crate::ledger::is_fatal;
use crate::marks::vpp::FrameList;

impl TiffFile {
    /// Stops at a limit or a failing disk, which would only be met again on every later page.
    pub(super) fn check(&self, threads: usize, findings: &mut Vec<Diagnostic>) -> Result<()> {
        findings.extend(self.tiff.validate());
        let disputes = self.warnings.iter().filter(|found| found.code() == "vpp-frames-disagree");
        findings.extend(disputes.cloned());
        let check_page = |index| {
            let page = self.tiff.page(index)?;
            let parts = [self.check_wang(&page), self.check_vpp(&page), check_image(&page)];
            Ok::<_, Error>((page.number(), parts))
        };
        // Findings are small, so a slow page need not hold up the other threads.
        ordered::for_each(
            self.tiff.page_count(),
            threads,
            threads.saturating_mul(64),
            check_page,
            |checked| {
                let (number, parts) = checked?;
                for part in parts {
                    match part.map_err(|error| error.on_page(number)) {
                        Ok(found) => {
                            findings.extend(found.into_iter().map(|each| each.on_page(number)))
                        }
                        Err(error) if is_fatal(&error) => return Err(error),
                        Err(error) => findings.push(error.into()),
                    }
                }
                Ok(())
            },
        )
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

fn check_image(page: &Page<'_>) -> Result<Vec<Diagnostic>> {
    Ok(page.check_image()?.into_iter().map(raise).collect())
}

/// Damage is a warning when converting, because the rest is delivered, but it is an error in the file.
fn raise(found: Diagnostic) -> Diagnostic {
    let is_damage = match found.code() {
        "fax-irregular-codes" => false,
        "tiff-image-damaged" | "tiff-wrong-coding" => true,
        code => code.starts_with("fax-"),
    };
    if is_damage { found.with_severity(Severity::Error) } else { found }
}
