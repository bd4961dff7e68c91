//! An X3D scene in any encoding: it is checked, viewed and burned, and keeps its content when it is written.

#![no_main]

use annokit_fuzz::{assert_json, assert_xml, limited, serialize};
use x3d_anno::{Encoding, Label, LabelOptions, ParseOptions, Scene, ViewOptions, WriteOptions};

/// What a URL stands for, unless it ends like a picture or a text.
const INLINED: &[u8] = b"#X3D V4.0 utf8 \n DEF T AnnotationTarget { annotations TextAnnotation {
    text \"a\" displayPolicy \"ALWAYS\" } } Inline { url \"again\" } EXPORT T";

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Ok(mut scene) = Scene::parse_with(input, &limited!(ParseOptions)) else { return };
    let is_sound = scene.validate().iter().all(|found| found.severity() < annokit::Severity::Error);
    serialize(&scene);
    let encoding = [Encoding::Xml, Encoding::Classic, Encoding::Json][input.len() % 3];
    if let Some(again) = rewritten(&scene, encoding)
        && is_sound
        && encoding == scene.encoding()
    {
        assert!(again == scene, "writing changed the content");
    }

    let mut view = limited!(ViewOptions);
    if input.len().is_multiple_of(2) {
        view.hover = Some("Pump".into());
        view.clicks = vec!["Pump".into()];
    }
    if input.len().is_multiple_of(5) {
        view.size = [150, 90];
    }
    view.viewpoint = input.len().is_multiple_of(7).then(|| "V".into());
    let resolver = &mut |url: &str| match url.rsplit('.').next() {
        Some("png") => Some(b"\x89PNG".to_vec()),
        Some("txt") => Some("A <b>long</b>\r\n承認 ".repeat(9).into()),
        Some("org") => None,
        _ => Some(INLINED.to_vec()),
    };
    if let Ok(evaluation) = scene.evaluate_with(&view, resolver) {
        assert_xml(evaluation.to_svg().as_bytes());
        assert!(!evaluation.to_string().contains(|c: char| c.is_control() && c != '\n'));
    }
    if let Ok(parts) = scene.parts_with(view.limits, resolver) {
        let mut labels = scene.labels(view.limits).map(|list| list.labels).unwrap_or_default();
        labels.extend(parts.iter().take(2).map(|part| Label::new(&part.name, "a")));
        let mut options = LabelOptions::default();
        options.replace = input.len().is_multiple_of(3);
        options.view = view.clone();
        let _ = scene.put_labels_with(&labels, &options, resolver);
    }
    if scene.support_level() > 0 {
        let mut stripped = scene.clone();
        stripped.strip();
        assert!(stripped.annotations().is_empty());
        if scene.burn_with(&view, resolver).is_ok() {
            rewritten(&scene, encoding);
        }
    }
});

/// `None` if the encoding cannot hold the scene.
#[track_caller]
fn rewritten(scene: &Scene, encoding: Encoding) -> Option<Scene<'static>> {
    let mut options = WriteOptions::from(encoding);
    options.limits = options.limits.with(annokit::Limit::Size, 1 << 20);
    let file = scene.write_with(&options).ok()?;
    match encoding {
        Encoding::Xml => assert_xml(&file),
        Encoding::Json => assert_json(&file),
        _ => {}
    }
    Some(Scene::parse(&file).expect("what is written parses").into_owned())
}
