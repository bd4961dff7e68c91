//! Tests that need nothing but Rust.
#![allow(clippy::unwrap_used)]

mod behaviour;
mod burn;
mod component;
mod geometry;
mod labels;
mod limits;
mod overlay;
mod public_files;
mod scenes;

use x3d_anno::{Diagnostic, Encoding, Evaluation, Scene, ViewOptions};

const EXAMPLE: &[u8] = include_bytes!("../data/tank.x3d");
const ENCODINGS: [Encoding; 3] = [Encoding::Xml, Encoding::Classic, Encoding::Json];

fn parse(text: &str) -> Scene<'static> {
    Scene::parse(text.as_bytes()).unwrap().into_owned()
}

/// The body starts on line 2.
fn classic(body: &str) -> Scene<'static> {
    parse(&format!("#X3D V4.0 utf8\nPROFILE Full COMPONENT Annotation:2 {body}"))
}

fn xml(body: &str) -> Scene<'static> {
    let head = "<head><component name='Annotation' level='2'/></head>";
    parse(&format!("<X3D profile='Full' version='4.0'>{head}<Scene>\n{body}</Scene></X3D>"))
}

fn text(scene: &Scene<'_>, encoding: Encoding) -> String {
    String::from_utf8(scene.write_with(&encoding.into()).unwrap()).unwrap()
}

#[track_caller]
fn assert_survives_every_encoding(scene: &Scene<'_>) {
    for encoding in ENCODINGS {
        let written = text(scene, encoding);
        assert!(parse(&written) == *scene, "{written}");
        assert_eq!(x3d_anno::detect(written.as_bytes()), Some(encoding));
    }
}

fn evaluate(scene: &Scene<'_>, change: impl FnOnce(&mut ViewOptions)) -> Evaluation {
    let mut options = ViewOptions::default();
    change(&mut options);
    scene.evaluate(&options).unwrap()
}

fn codes(found: &[Diagnostic]) -> Vec<&str> {
    found.iter().map(Diagnostic::code).collect()
}

#[track_caller]
fn assert_within(found: &[f64], expected: &[f64], tolerance: f64) {
    let is_near = found.len() == expected.len()
        && found.iter().zip(expected).all(|(a, b)| (a - b).abs() <= tolerance);
    assert!(is_near, "{found:?} is not {expected:?}");
}

/// Burned without a warning, written, and read again.
#[track_caller]
fn burned(mut scene: Scene<'_>) -> Scene<'static> {
    assert_eq!(scene.burn(&ViewOptions::default()).unwrap(), []);
    let again = parse(&text(&scene, Encoding::Xml));
    assert_eq!(again.support_level(), 0);
    assert_eq!(again.validate(), []);
    again
}

fn ids_of(scene: &Scene<'_>, type_name: &str) -> Vec<x3d_anno::NodeId> {
    scene.nodes().filter(|node| node.type_name() == type_name).map(|node| node.id()).collect()
}
