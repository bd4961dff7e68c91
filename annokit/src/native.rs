//! Each format crate's own lossless structure, as JSON.

use std::io::{self, Write};

use annokit_common::{Diagnostic, Error, Result};
use serde::Serialize;

use crate::json::{SCHEMA, write_value};
use crate::source::{Source, TiffSource};
use crate::vpp::FrameList;
use crate::{Document, Format};

impl Document {
    /// Writes the format crate's own structure as JSON, and gives the damage met. Added marks are not part of it.
    pub fn write_native(&self, mut out: impl Write) -> Result<Vec<Diagnostic>> {
        self.write_structure(&mut out).map_err(|error| self.named(error))
    }

    fn write_structure(&self, out: &mut dyn Write) -> Result<Vec<Diagnostic>> {
        let mut warnings = self.source_warnings().to_vec();
        if matches!(self.format(), Format::Xfdf | Format::Json)
            || matches!(self.source, Source::Marks(_, None))
        {
            return Err(Error::unsupported(
                "only TIFF, AWG3, P8 and X3D files have a structure of their own; use --json",
            ));
        }
        write!(out, "{{\"schema\": {SCHEMA}, \"format\": \"{}\"", self.format())?;
        match &self.source {
            Source::Tiff(source) => self.write_tags(source, out, &mut warnings)?,
            Source::Fax(source) => {
                source.with_document(|document| member(out, "awg3", document))??
            }
            Source::Marks(_, bytes) => member(
                out,
                "p8",
                &crate::p8::parse(bytes.as_deref().unwrap_or_default(), &self.options)?,
            )?,
            Source::Scene(_) => {
                let scene = self.scene()?;
                warnings.extend_from_slice(scene.warnings());
                member(out, "x3d", &scene)?;
            }
        }
        member(out, "warnings", &warnings)?;
        out.write_all(b"}\n")?;
        Ok(warnings)
    }

    /// The shared V++ list once, then each page's Wang annotations and any V++ list of its own.
    fn write_tags(
        &self,
        source: &TiffSource,
        out: &mut dyn Write,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<()> {
        source.shared_list().map_or(Ok(()), |list| member(out, "vpp", &list.attachments))?;
        out.write_all(b",\n \"pages\": [")?;
        for page in source.tiff.pages() {
            let (page, mut damage) = (page?, Vec::new());
            write!(
                out,
                "{}\n {{\"number\": {}",
                if page.number() == 1 { "" } else { "," },
                page.number()
            )?;
            let wang = TiffSource::with_wang(&page, &self.options, |annotations, tag| {
                damage.extend(
                    annotations
                        .warnings()
                        .iter()
                        .map(|found| found.clone().offset_by(tag.offset())),
                );
                Ok(member(out, "wang", &annotations)?)
            });
            let own_list = source.own_list(&page).map(|tag| {
                Ok(member(out, "vpp", &FrameList::read(&tag, &self.options)?.attachments)?)
            });
            for (code, written) in [
                ("wang-unreadable", wang.map(drop)),
                ("vpp-unreadable", own_list.unwrap_or(Ok(()))),
            ] {
                match written {
                    Err(error) if !crate::report::is_fatal(&error) => {
                        damage.push(error.into_warning(code))
                    }
                    other => other?,
                }
            }
            warnings.extend(damage.into_iter().map(|found| found.on_page(page.number())));
            out.write_all(b"}")?;
        }
        Ok(out.write_all(b"]")?)
    }
}

fn member(out: &mut dyn Write, key: &str, value: &impl Serialize) -> io::Result<()> {
    write!(out, ",\n \"{key}\": ")?;
    write_value(out, value)
}
