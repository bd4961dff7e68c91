//! Converting a scene, which has annotations in place of pages and marks.

use std::collections::HashSet;
use std::io::Write;

use annokit_common::{Error, Result};
use x3d_anno::{Encoding, LabelList, Scene, WriteOptions};

use crate::document::Document;
use crate::format::OutputFormat;
use crate::io::{Sink, Target};
use crate::ledger::{Fate, Ledger};
use crate::marks::labels;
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
        let scene = edited(document, options, &mut ledger)?;
        let writer = Writer { document, options, scene, ledger: &mut ledger, out };
        match format {
            OutputFormat::X3dXml => writer.scene(Encoding::Xml),
            OutputFormat::X3dClassic => writer.scene(Encoding::Classic),
            OutputFormat::X3dJson => writer.scene(Encoding::Json),
            OutputFormat::Json => writer.list(),
            OutputFormat::Csv => writer.spreadsheet(),
            OutputFormat::Svg => writer.overlay(),
            other => Err(Error::unsupported(format!("{other} holds pages, not a scene"))),
        }
    })?;
    Ok(ledger)
}

/// The scene with its added labels, and stripped if the options ask. What is no longer in it is entered here,
/// and the rest by the writer.
fn edited<'d>(
    document: &'d Document,
    options: &ConvertOptions,
    ledger: &mut Ledger,
) -> Result<Scene<'d>> {
    let mut scene = document.scene_as_filed()?;
    ledger.warn_all(scene.warnings().iter().cloned());
    let found = scene.annotations().len();
    let labelled = document.put_labels(&mut scene, &options.view, options.strip)?;
    let kept = scene.annotations().len() - labelled.added;
    ledger.enter_marks((found - kept) as u64, Fate::LeftOut);
    ledger.enter_marks(labelled.skipped as u64 + document.labels.unplaced, Fate::Lost);
    ledger.warn_all(labelled.warnings);
    Ok(scene)
}

struct Writer<'w, 'd> {
    document: &'d Document,
    options: &'w ConvertOptions,
    scene: Scene<'d>,
    ledger: &'w mut Ledger,
    out: &'w mut dyn Write,
}

impl Writer<'_, '_> {
    fn scene(mut self, encoding: Encoding) -> Result<()> {
        let document = self.document;
        let mut never_shown = 0;
        let count = self.scene.annotations().len();
        if self.options.burn && count > 0 {
            never_shown = self.unlisted(&self.scene.labels(document.options.limits)?);
        }
        self.ledger.enter_marks((count - never_shown) as u64, Fate::Carried);
        self.ledger.enter_marks(never_shown as u64, Fate::Lost);
        if self.options.burn {
            let view = document.limited(&self.options.view);
            self.ledger.warn_all(self.scene.burn_with(&view, &mut |url| document.resolve(url))?);
        }
        let mut writing = WriteOptions::from(encoding);
        writing.gzip = self.options.gzip;
        writing.limits = document.options.limits;
        let (bytes, warnings) = self.scene.write_with_warnings(&writing)?;
        self.ledger.warn_all(warnings);
        Ok(self.out.write_all(&bytes)?)
    }

    fn list(self) -> Result<()> {
        self.ledger.enter_marks(self.scene.annotations().len() as u64, Fate::Carried);
        let (parts, warnings) = self.document.parts_of(&self.scene);
        self.ledger.warn_all(warnings);
        // If the paths to the targets are past a limit, so are those to the parts, which has just been said.
        let labels = self
            .scene
            .labels(self.document.options.limits)
            .map(|list| list.labels)
            .unwrap_or_default();
        output::scene::write_list(&self.scene, &labels, &parts, self.ledger.warnings(), self.out)
    }

    fn spreadsheet(self) -> Result<()> {
        let list = self.scene.labels(self.document.options.limits)?;
        let unlisted = self.unlisted(&list);
        let blank = list.labels.iter().filter(|label| label.is_blank()).count();
        self.ledger.enter_marks((list.labels.len() - blank) as u64, Fate::Carried);
        self.ledger.enter_marks((unlisted + blank) as u64, Fate::Lost);
        self.ledger.warn_all(list.warnings);
        labels::write_csv(&list.labels, self.out)
    }

    /// How many annotations make no label, since no target in the scene has them.
    fn unlisted(&self, list: &LabelList) -> usize {
        let listed: HashSet<_> = list.labels.iter().filter_map(|label| label.node).collect();
        self.scene.annotations().len() - listed.len()
    }

    fn overlay(self) -> Result<()> {
        let evaluation = self.document.evaluation_of(&self.scene, &self.options.view)?;
        self.out.write_all(evaluation.to_svg().as_bytes())?;
        self.ledger.enter_marks(evaluation.shown.len() as u64, Fate::Carried);
        self.ledger.warn_all(evaluation.warnings);
        Ok(())
    }
}
