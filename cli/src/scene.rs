//! `annokit scene`, and what `info` says of a scene.

use std::io::{self, Write};

use annokit::x3d_anno::{Annotation, AnnotationKind, Evaluation, Part};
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
    let mut view = args.view.options();
    view.hover.clone_from(&args.hover);
    view.clicks.clone_from(&args.click);
    let evaluation = document.evaluate(&view)?;
    terminal::warn(&evaluation.warnings, args.reading.strict)?;

    let mut options = ConvertOptions::default();
    options.view = view;
    options.overwrite = args.force;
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
    let version = plain(&scene.header().version);
    let encoding = scene.encoding().name();
    let annotations = scene.annotations();
    let nodes = count(scene.nodes().len(), "node");
    let targets = count(scene.targets().len(), "target");
    let annotation_count = count(annotations.len(), "annotation");
    writeln!(out, "{name}: x3d {version}, {encoding}, {nodes}, {targets}, {annotation_count}")?;
    let rows: Vec<_> =
        annotations.iter().map(|(_, annotation)| annotation_row(annotation)).collect();
    terminal::write_table(out, "  ", &rows)?;

    let (parts, warnings) = document.parts_of(&scene);
    if !parts.is_empty() {
        writeln!(out, "{}, with their bounds as x y z:", count(parts.len(), "named part"))?;
        terminal::write_table(out, "  ", &parts.iter().map(part_row).collect::<Vec<_>>())?;
    }
    Ok([scene.warnings(), &warnings].concat())
}

fn annotation_row(annotation: &Annotation) -> [String; 5] {
    let text = match &annotation.kind {
        AnnotationKind::Text(content) => Some(&content.text),
        _ => annotation.url.first(),
    };
    [
        annotation.def.as_ref().map(plain).unwrap_or_default(),
        annotation.kind.type_name().into(),
        if annotation.enabled { annotation.display_policy.name() } else { "disabled" }.into(),
        plain(&annotation.group_id),
        text.map(|text| excerpt(text)).unwrap_or_default(),
    ]
}

fn part_row(part: &Part) -> [String; 4] {
    let name = plain(&part.name);
    let kind = plain(&part.type_name);
    let Some([min, max]) = part.bounds else {
        return [name, kind, "no geometry to measure".into(), String::new()];
    };
    // Enough decimals for four digits of the longest side, whatever the scene's unit.
    let longest = (0..3).map(|axis| max[axis] - min[axis]).fold(0.0, f64::max);
    let scale = 10f64.powf((3.0 - longest.log10().floor()).clamp(0.0, 9.0));
    // Adding zero turns -0 into 0.
    let corner = |corner: [f64; 3]| {
        corner.map(|n| ((n * scale).round() / scale + 0.0).to_string()).join(" ")
    };
    [name, kind, corner(min), format!("to  {}", corner(max))]
}
