//! `annokit scene`, and what `info` says of a scene.

use std::io::{self, Write};

use annokit::x3d_anno::{AnnotationKind, Evaluation, ViewOptions};
use annokit::{ConvertOptions, Diagnostic, Document, OutputFormat};
use serde::Serialize;

use crate::args::Scene;
use crate::terminal::{self, count, excerpt, plain};
use crate::{Failure, Outcome, input};

#[derive(Serialize)]
struct Versioned<'a> {
    schema: u32,
    #[serde(flatten)]
    evaluation: &'a Evaluation,
}

pub(crate) fn run(args: &Scene, out: &mut dyn Write) -> Outcome {
    let overlay_to_stdout = args.output.as_deref().is_some_and(input::is_standard_stream);
    if overlay_to_stdout && args.json {
        return Err(Failure::Usage("--json and -o - would both use standard output".into()));
    }
    let named = args.output.as_ref().and_then(OutputFormat::from_path);
    if let Some(other) = named.filter(|&format| format != OutputFormat::Svg) {
        return Err(Failure::Usage(format!("the overlay is SVG, and its name says {other}")));
    }
    let document = input::open(&args.file, &[], &args.reading.options())?;
    let mut view = ViewOptions::default();
    view.viewpoint.clone_from(&args.viewpoint);
    view.size = args.size.into();
    view.hover.clone_from(&args.hover);
    view.clicks.clone_from(&args.click);
    view.groups.clone_from(&args.group);
    let evaluation = document.evaluate(&view)?;
    terminal::warn(&evaluation.warnings, args.reading.strict)?;

    let mut options = ConvertOptions::default();
    (options.view, options.overwrite) = (view, args.force);
    if overlay_to_stdout {
        return Ok(out.write_all(evaluation.to_svg().as_bytes())?);
    }
    if let Some(path) = &args.output {
        document.convert_to_path(path, OutputFormat::Svg, &options)?;
    }
    if args.json {
        serde_json::to_writer(&mut *out, &Versioned { schema: 1, evaluation: &evaluation })
            .map_err(io::Error::from)?;
        return Ok(writeln!(out)?);
    }
    Ok(evaluation.to_string().lines().try_for_each(|line| writeln!(out, "{}", plain(line)))?)
}

pub(crate) fn describe(
    document: &Document,
    name: &str,
    out: &mut dyn Write,
) -> annokit::Result<Vec<Diagnostic>> {
    let scene = document.scene()?;
    let (version, encoding, annotations) =
        (plain(&scene.header().version), scene.encoding().name(), scene.annotations());
    let (nodes, targets) =
        (count(scene.nodes().len(), "node"), count(scene.targets().len(), "target"));
    writeln!(
        out,
        "{name}: x3d {version}, {encoding}, {nodes}, {targets}, {}",
        count(annotations.len(), "annotation")
    )?;
    let row = |(_, annotation): &(_, annokit::x3d_anno::Annotation)| {
        let text = if let AnnotationKind::Text(content) = &annotation.kind {
            Some(&content.text)
        } else {
            annotation.url.first()
        };
        [
            annotation.def.as_ref().map(plain).unwrap_or_default(),
            annotation.kind.type_name().into(),
            if annotation.enabled { annotation.display_policy.name() } else { "disabled" }.into(),
            plain(&annotation.group_id),
            text.map(|text| excerpt(text)).unwrap_or_default(),
        ]
    };
    terminal::write_table(out, "  ", &annotations.iter().map(row).collect::<Vec<_>>())?;
    Ok(scene.warnings().to_vec())
}
