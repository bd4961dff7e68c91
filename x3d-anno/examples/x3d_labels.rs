//! Prints what a scene's annotations show; with a second path, also writes an SVG overlay or the burned scene.
//!
//!     cargo run --example x3d_labels -- scene.x3d [overlay.svg | burned.x3d]

use std::process::ExitCode;

use x3d_anno::{Result, Scene, ViewOptions};

fn run(input: &str, output: Option<&String>) -> Result<()> {
    let bytes = std::fs::read(input)?;
    let mut scene = Scene::parse(&bytes)?;
    let view = ViewOptions::default();
    let evaluation = scene.evaluate(&view)?;
    for finding in scene.validate().iter().chain(&evaluation.warnings) {
        eprintln!("{}: {finding}", finding.severity());
    }
    print!("{} nodes\n{evaluation}", scene.nodes().len());
    match output {
        Some(path) if path.ends_with(".svg") => std::fs::write(path, evaluation.to_svg())?,
        Some(path) => {
            scene.burn(&view)?.iter().for_each(|warning| eprintln!("warning: {warning}"));
            std::fs::write(path, scene.write()?)?;
        }
        None => {}
    }
    Ok(())
}

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let Some(input) = arguments.first() else {
        eprintln!("usage: x3d_labels SCENE [OVERLAY.svg | BURNED]");
        return ExitCode::from(2);
    };
    run(input, arguments.get(1)).map_or_else(
        |error| {
            eprintln!("error: {}", error.in_file(input));
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}
