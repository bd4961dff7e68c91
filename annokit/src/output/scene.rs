//! Scenes: another encoding, an overlay of their annotations, or a list of them.

use std::io::Write;

use annokit_common::{Error, Result};
use serde::Serialize;
use x3d_anno::{
    Annotation, AnnotationKind, Encoding, Evaluation, Scene, ViewOptions, WriteOptions,
};

use crate::convert::Job;
use crate::json::{self, SCHEMA};
use crate::source::Source;
use crate::{Document, OutputFormat, files};

impl Document {
    /// Parses the X3D scene that the file holds.
    pub fn scene(&self) -> Result<Scene<'_>> {
        let Source::Scene(bytes) = &self.source else {
            return Err(self.named(Error::unsupported(format!(
                "expected an X3D scene, found {}",
                self.format()
            ))));
        };
        let mut options = x3d_anno::ParseOptions::default();
        (options.limits, options.code_page) = (self.options.limits, self.options.code_page);
        Scene::parse_with(bytes, &options).map_err(|error| self.named(error))
    }

    /// Says which of a scene's annotations show, and where. The warnings include the file's damage.
    ///
    /// The document's limits apply. What the scene names is read from under
    /// [`resource_dir`](crate::OpenOptions::resource_dir), and no URL is fetched.
    pub fn evaluate(&self, view: &ViewOptions) -> Result<Evaluation> {
        let scene = self.scene()?;
        let evaluated = scene.evaluate_with(&self.limited(view), &mut |url| self.resolve(url));
        let mut evaluation = evaluated.map_err(|error| self.named(error))?;
        evaluation.warnings.splice(..0, scene.warnings().iter().cloned());
        Ok(evaluation)
    }

    fn limited(&self, view: &ViewOptions) -> ViewOptions {
        let mut view = view.clone();
        view.limits = self.options.limits;
        view
    }

    /// A remote address is never taken for the local file that happens to have its name.
    fn resolve(&self, url: &str) -> Option<Vec<u8>> {
        let name = url
            .split('#')
            .next()
            .filter(|name| !name.contains("//") || name.starts_with("file:"))?;
        files::read(&self.resources.find(name, &self.options).ok()?, &self.options.limits).ok()
    }
}

pub(crate) fn write_scene(job: &mut Job<'_>, out: &mut dyn Write) -> Result<()> {
    let Job { document, options, .. } = *job;
    if job.format == OutputFormat::Svg {
        let evaluation = document.evaluate(&options.view)?;
        out.write_all(evaluation.to_svg().as_bytes())?;
        (job.report.marks_in, job.report.marks_out) =
            (evaluation.shown.len() as u64, evaluation.shown.len() as u64);
        job.report.warnings.extend(evaluation.warnings);
        return Ok(());
    }
    let mut scene = document.scene()?;
    job.report.warnings.extend_from_slice(scene.warnings());
    job.report.marks_in = scene.annotations().len() as u64;
    if options.strip {
        scene.strip();
    }
    job.report.marks_out = scene.annotations().len() as u64;
    if options.burn {
        job.report.warnings.extend(
            scene.burn_with(&document.limited(&options.view), &mut |url| document.resolve(url))?,
        );
    }
    let mut writing = WriteOptions::default();
    (writing.gzip, writing.limits) = (options.gzip, document.options.limits);
    writing.encoding = Some(match job.format {
        OutputFormat::X3dXml => Encoding::Xml,
        OutputFormat::X3dClassic => Encoding::Classic,
        OutputFormat::X3dJson => Encoding::Json,
        _ => return write_list(&scene, job, out),
    });
    Ok(out.write_all(&scene.write_with(&writing)?)?)
}

#[derive(Serialize)]
struct Listed<'a> {
    kind: &'static str,
    def: Option<&'a str>,
    policy: &'static str,
    group: &'a str,
    enabled: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    text: Option<&'a str>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    url: &'a [String],
}

impl<'a> From<&'a Annotation> for Listed<'a> {
    fn from(annotation: &'a Annotation) -> Self {
        Self {
            kind: annotation.kind.type_name(),
            def: annotation.def.as_deref(),
            policy: annotation.display_policy.name(),
            group: &annotation.group_id,
            enabled: annotation.enabled,
            text: if let AnnotationKind::Text(content) = &annotation.kind {
                Some(&content.text)
            } else {
                None
            },
            url: &annotation.url,
        }
    }
}

/// Our JSON, in which a scene has annotations and no pages.
fn write_list(scene: &Scene<'_>, job: &Job<'_>, out: &mut dyn Write) -> Result<()> {
    let (encoding, annotations) = (scene.encoding().name(), scene.annotations());
    write!(
        out,
        "{{\"schema\": {SCHEMA}, \"format\": \"x3d\", \"encoding\": \"{encoding}\", \"pages\": [],\n \"annotations\": "
    )?;
    json::write_lines(
        out,
        &annotations.iter().map(|(_, annotation)| Listed::from(annotation)).collect::<Vec<_>>(),
        "  ",
    )?;
    json::write_end(out, &job.report.warnings)
}
