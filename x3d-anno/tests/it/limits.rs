use std::io::Write;

use x3d_anno::Limit;

use super::*;

#[test]
fn nesting_stops_at_the_limit_within_a_small_stack() {
    let run = || {
        for (open, close) in [
            ("Group { children ", "}"),
            ("Script { initializeOnly MFNode n [ ", "] }"),
            ("PROTO P [] { ", "} P {}"),
        ] {
            let nested = |depth| {
                format!(
                    "#X3D V4.0 utf8\n{} AnnotationTarget {{}} {}",
                    open.repeat(depth),
                    close.repeat(depth)
                )
            };
            let mut scene = parse(&nested(127));
            assert_survives_every_encoding(&scene);
            scene.evaluate(&ViewOptions::default()).unwrap();
            scene.burn(&ViewOptions::default()).unwrap();
            assert_eq!(
                Scene::parse(nested(128).as_bytes()).unwrap_err().limit(),
                Some(Limit::Nesting)
            );
        }
        for (start, open) in
            [("<X3D>", "<Group>"), ("<X3D>", "<IS>"), ("{\"X3D\":", "["), ("{\"X3D\":", "{\"a\":")]
        {
            let deep = start.to_owned() + &open.repeat(100_000);
            assert_eq!(Scene::parse(deep.as_bytes()).unwrap_err().limit(), Some(Limit::Nesting));
        }
    };
    std::thread::Builder::new().stack_size(1 << 20).spawn(run).unwrap().join().unwrap();
}

#[test]
fn huge_names_and_field_lists_are_refused() {
    let fields: String = (0..1025).map(|n| format!("f{n} 1 ")).collect();
    for body in ["N".repeat(1025) + "{}", format!("N {{ {fields} }}")] {
        let error = Scene::parse(format!("#X3D V4.0 utf8\n{body}").as_bytes()).unwrap_err();
        assert!(error.message().contains("at most 1024"), "{error}");
    }
}

#[test]
fn a_gzip_bomb_is_refused() {
    let mut member = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::default());
    member.write_all(&[b' '; 1 << 18]).unwrap();
    assert_eq!(
        Scene::parse(&member.finish().unwrap().repeat(100)).unwrap_err().limit(),
        Some(Limit::Expansion)
    );
}

#[test]
fn the_nodes_of_a_gzip_bomb_count_towards_its_size() {
    let text = format!("#X3D V4.0 utf8\n{}", "Box{}".repeat(10_000));
    let mut packed = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::default());
    packed.write_all(text.as_bytes()).unwrap();
    let mut options = x3d_anno::ParseOptions::default();
    options.limits = options.limits.with(Limit::Size, 1 << 20);
    let limit = |file: &[u8]| Scene::parse_with(file, &options).err().map(|error| error.limit());
    assert_eq!(limit(text.as_bytes()), None);
    assert_eq!(limit(&packed.finish().unwrap()), Some(Some(Limit::Size)));
}

#[test]
fn graphs_that_multiply_meet_a_limit() {
    let uses = |leaf| {
        (1..60).fold(format!("DEF N0 {leaf}"), |all, n| {
            format!("{all} DEF N{n} Group {{ children [ USE N{0} USE N{0} ] }}", n - 1)
        })
    };
    let protos = (1..60).fold("PROTO N0 [] { AnnotationTarget {} }".to_owned(), |all, n| {
        format!("{all} PROTO N{n} [] {{ Group {{ children [ N{0} {{}} N{0} {{}} ] }} }}", n - 1)
    });
    let view = ViewOptions::default();
    for body in [uses("AnnotationTarget {}"), protos + " N59 {}"] {
        let mut scene = classic(&body);
        assert!(scene.evaluate(&view).unwrap_err().limit().is_some());
        assert!(scene.burn(&view).unwrap_err().limit().is_some());
        assert!(scene == classic(&body) && scene.validate().is_empty());
    }
    assert_eq!(classic(&uses("Shape {}")).evaluate(&view).unwrap().shown, []);
    let cycle =
        evaluate(&classic("DEF G Group { children [ AnnotationTarget {} USE G ] }"), |_| {});
    assert_eq!(cycle.warnings[0].code(), "x3d-cycle");
}

#[test]
fn a_large_prototype_is_charged_for_each_instance() {
    let points = "0 0 0 ".repeat(10_000);
    let mut scene = classic(&format!(
        "PROTO P [] {{ Group {{ children [ Shape {{ geometry PointSet {{ coord Coordinate {{ point [{points}] }} }} }}
         AnnotationTarget {{}} ] }} }} {}",
        "P {} ".repeat(1000)
    ));
    assert_eq!(scene.burn(&ViewOptions::default()).unwrap_err().limit(), Some(Limit::Expansion));
}

#[test]
fn what_a_scene_loads_counts_together() {
    let burn = |annotation: &dyn Fn(usize) -> String, file: &[u8]| {
        let annotations: String = (0..300).map(annotation).collect();
        let mut scene = classic(&format!("AnnotationTarget {{ annotations [{annotations}] }}"));
        let mut view = ViewOptions::default();
        view.limits = view.limits.with(Limit::Size, 1 << 20);
        let burned = scene.burn_with(&view, &mut |_| Some(file.to_vec()));
        burned.map(|_| text(&scene, Encoding::Xml).len()).map_err(|error| error.limit())
    };
    let picture = [&b"\x89PNG"[..], &[0; 100_000]].concat();
    assert_eq!(
        burn(&|n| format!("IconAnnotation {{ url \"a#{n}\" }}"), &picture),
        Err(Some(Limit::Size))
    );
    assert!(burn(&|_| "IconAnnotation { url \"a\" }".into(), &picture).unwrap() < 2_000_000);
    assert_eq!(
        burn(&|_| "TextAnnotation { url \"a\" }".into(), &[b'x'; 100_000]),
        Err(Some(Limit::Expansion))
    );
}
