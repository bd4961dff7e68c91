//! Converting a scene, which has annotations in place of pages and marks.

use annokit_common::{Error, Result};
use x3d_anno::{Encoding, WriteOptions};

use crate::document::Document;
use crate::format::OutputFormat;
use crate::io::{Sink, Target};
use crate::ledger::{Fate, Ledger};
use crate::options::ConvertOptions;
use crate::output;

pub(super) fn convert(
    document: &Document,
    format: OutputFormat,
    options: &ConvertOptions,
    sink: &mut dyn Sink,
) -> Result<Ledger> {
    let mut ledger = Ledger::default();
    sink.write(Target::Whole, &mut |out| {
        let encoding = match format {
            OutputFormat::X3dXml => Encoding::Xml,
            OutputFormat::X3dClassic => Encoding::Classic,
            OutputFormat::X3dJson => Encoding::Json,
            OutputFormat::Json => {
                let scene = edited(document, options, &mut ledger)?;
                return output::scene::write_list(&scene, ledger.warnings(), out);
            }
            OutputFormat::Svg => {
                let evaluation = document.evaluate(&options.view)?;
                out.write_all(evaluation.to_svg().as_bytes())?;
                ledger.enter_marks(evaluation.shown.len() as u64, Fate::Carried);
                ledger.warn_all(evaluation.warnings);
                return Ok(());
            }
            other => return Err(Error::unsupported(format!("{other} holds pages, not a scene"))),
        };
        let scene = edited(document, options, &mut ledger)?;
        let mut writing = WriteOptions::default();
        writing.encoding = Some(encoding);
        writing.gzip = options.gzip;
        writing.limits = document.options.limits;
        Ok(out.write_all(&scene.write_with(&writing)?)?)
    })?;
    Ok(ledger)
}

/// The scene, stripped or burned as the options ask.
fn edited<'d>(
    document: &'d Document,
    options: &ConvertOptions,
    ledger: &mut Ledger,
) -> Result<x3d_anno::Scene<'d>> {
    let mut scene = document.scene()?;
    ledger.warn_all(scene.warnings().iter().cloned());
    let found = scene.annotations().len() as u64;
    if options.strip {
        scene.strip();
    }
    let kept = scene.annotations().len() as u64;
    ledger.enter_marks(found - kept, Fate::LeftOut);
    ledger.enter_marks(kept, Fate::Carried);
    if options.burn {
        let view = document.limited(&options.view);
        ledger.warn_all(scene.burn_with(&view, &mut |url| document.resolve(url))?);
    }
    Ok(scene)
}
