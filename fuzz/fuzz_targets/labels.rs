//! A list of labels in CSV or JSON, put on a small scene. Written as CSV and put back, it changes nothing.

#![no_main]

use annokit::{ConvertOptions, Document, OpenOptions, OutputFormat};
use annokit_fuzz::limited;

const SCENE: &[u8] = br#"#X3D V4.0 utf8
PROFILE Immersive COMPONENT Annotation:1
DEF Tank Transform { rotation 0 1 0 1 children [ DEF Lid Shape { geometry Box {} } DEF Pipe Group {}
    DEF Spot AnnotationTarget { annotations TextAnnotation { text "Old" } } ] }"#;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Ok(labelled) = convert(SCENE, Some(input), OutputFormat::X3dClassic) else { return };
    let Ok(list) = convert(&labelled, None, OutputFormat::Csv) else { return };
    if let Ok(again) = convert(&labelled, Some(&list), OutputFormat::X3dClassic) {
        assert!(again == labelled, "putting the labels back changed the scene");
    }
});

fn convert(scene: &[u8], labels: Option<&[u8]>, format: OutputFormat) -> annokit::Result<Vec<u8>> {
    let mut document = Document::from_bytes(scene, &limited!(OpenOptions))?;
    if let Some(labels) = labels {
        document.add_marks_from_bytes(labels)?;
    }
    let mut options = ConvertOptions::default();
    options.view.size = [40, 30];
    let mut output = Vec::new();
    document.convert_to_writer(&mut output, format, &options)?;
    Ok(output)
}
