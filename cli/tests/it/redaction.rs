//! A redaction destroys the pixels under it, whatever the way out.

use annokit::oian::MarkBuilder;
use annokit::p8_anno::{AnnotationBuilder, Pixels};
use annokit::{Document, OpenOptions, Point, Rect};

use crate::support::Folder;
use crate::support::fixtures::*;

/// Two pages that differ only inside 100,50 to 200,100.
fn with_twins(tag: &[u8]) -> Folder {
    let mut secret = white(400, 300);
    secret.rows_mut().take(100).skip(50).for_each(|row| row[13..25].fill(0b0011_0101));
    let folder = Folder::new();
    for (name, pixels) in [("secret.tif", secret), ("plain.tif", white(400, 300))] {
        folder.write(name, tiff(&pixels, &[(dpi(100.0, 100.0), tag)]));
    }
    folder.write("m.xml", p8_redaction());
    folder
}

/// If both give the same bytes, nothing of the difference is in them.
fn leaks(folder: &Folder, options: &str) -> bool {
    // Through a pipe, since an output holds the name of its source.
    let convert =
        |name: &str| folder.pipe(&format!("convert - - {options}"), &folder.read(name)).ok().stdout;
    convert("secret.tif") != convert("plain.tif")
}

const DESTROYING: [&str; 8] =
    ["pdf", "pdf --burn", "pdf --pdfa", "png", "png --dpi 37", "svg", "tif --burn", "awg3"];

#[test]
fn nothing_under_a_redaction_reaches_any_output() {
    let folder = with_twins(&[]);
    for output in DESTROYING {
        assert!(leaks(&folder, &format!("--to {output}")), "{output}");
        assert!(!leaks(&folder, &format!("--to {output} --marks m.xml")), "{output}");
    }
}

#[test]
fn an_opaque_shape_is_a_redaction_on_request() {
    let folder = with_twins(&wang([
        MarkBuilder::filled_rectangle(Rect::new(100, 50, 200, 100)).visible(false)
    ]));
    for output in DESTROYING {
        assert!(!leaks(&folder, &format!("--to {output} --redact")), "{output}");
    }
    assert!(leaks(&folder, "--to pdf"));
    folder.run("convert secret.tif - --to pdf --strict").ok().says("[opaque-shape]");
    folder.run("convert secret.tif - --to tif --redact").exits(1).says("--burn");
    folder.run("convert secret.tif - --to pdf --redact --strip").exits(1).says("--burn");
}

#[test]
fn a_redaction_stays_one_in_a_wang_tag() {
    let folder = with_twins(&[]);
    for name in ["secret.tif", "plain.tif"] {
        folder
            .run(&format!("convert {name} tagged.tif --marks m.xml --force"))
            .ok()
            .says("[redaction-not-burned]");
        folder.write(name, folder.read("tagged.tif"));
    }
    assert!(!leaks(&folder, "--to pdf"));
    for output in ["tif", "pdf", "svg", "json"] {
        folder
            .run(&format!("convert secret.tif - --to {output} --strip"))
            .exits(1)
            .says("page 1, mark 1")
            .says("--burn");
    }
    assert!(!leaks(&folder, "--to tif --strip --burn") && !leaks(&folder, "--to png --strip"));
    // Editing the other marks is no stripping of this one.
    folder.run("convert secret.tif m.json").ok();
    folder.run("convert secret.tif edited.tif --strip --marks m.json").ok();
    assert_eq!(folder.marks("edited.tif")[0][0]["kind"], "redaction");
}

#[test]
fn in_wang_a_redaction_polygon_is_a_solid_rectangle() {
    let folder = with_twins(&[]);
    let corners =
        [(10.0, 10.0), (90.0, 10.0), (50.0, 70.0)].map(|(x, y)| Point::new(Pixels(x), Pixels(y)));
    folder.write("m.xml", p8(AnnotationBuilder::redaction_polygon(corners), 1));
    folder.run("convert plain.tif b.tif --marks m.xml").ok().says("the whole box");
    let file = folder.read("b.tif");
    let tiff = annokit::tiff::Tiff::parse(&file).unwrap();
    let tag = tiff.page(0).unwrap().tag(annokit::oian::TIFF_TAG).unwrap().bytes().unwrap();
    let annotations = annokit::oian::Annotations::parse(&tag).unwrap();
    let cover = &annotations.marks()[0].attributes;
    assert_eq!(
        (cover.kind.number(), cover.highlighting, cover.visible, cover.bounds),
        (6, false, true, Rect::new(10, 10, 90, 70))
    );
    folder.run("convert plain.tif c.tif --marks m.xml --tag vpp").exits(1).says("--burn");
}

#[test]
fn a_burned_page_stays_bilevel() {
    let folder = with_twins(&[]);
    folder.run("convert secret.tif b.tif --marks m.xml --burn").quiet();
    let burned = Document::open(folder.path("b.tif"), &OpenOptions::default()).unwrap();
    assert_eq!(burned.describe_image(1).unwrap(), "bilevel, Group 4");
    let pixels = burned.pixels(1).unwrap().0;
    let black = |x, y| pixels.rgba(x, y) == Some([0, 0, 0, 255]);
    assert!((50..100).all(|y| (100..200).all(|x| black(x, y))) && !black(97, 75));
}

#[test]
fn a_mark_stays_under_its_redaction_through_p8() {
    let folder = with_twins(&wang([
        note("low"),
        MarkBuilder::stamp(Rect::new(110, 60, 190, 90), "SECRET", dpi(100.0, 100.0)),
    ]));
    let area = annokit::p8_anno::Bounds::inches(1.0, 0.5, 1.0, 0.5);
    folder
        .write("m.xml", p8(AnnotationBuilder::redaction(area).ordinal(1), 1))
        .run("convert plain.tif all --to p8 --marks m.xml")
        .ok()
        .says("mark 2: a redaction lies over this mark");
    folder
        .run("convert plain.tif - --to p8 --marks all --strip")
        .ok()
        .says("[mark-under-redaction]");
    assert_eq!(folder.marks("plain.tif --marks all")[0][4]["kind"], "redaction");
    folder
        .run("convert plain.tif - --to xfdf --marks m.xml")
        .ok()
        .says("mark 2: a redaction lies over this mark");
}

#[test]
fn misplaced_marks_are_not_passed_over() {
    let folder = with_twins(&[]);
    folder.write(
        "m.json",
        r#"{"pages": [{}], "marks": [{"kind": "redaction", "bounds": [1, 1, 9, 9]}]}"#,
    );
    folder
        .run("convert plain.tif - --to pdf --marks m.json")
        .exits(1)
        .says("unknown field `marks`");
    folder.write("m.xfdf", "<xfdf><redact page='0' rect='0,0,9,9'/></xfdf>");
    folder.run("convert plain.tif - --to pdf --marks m.xfdf").ok().says("[marks-incomplete]");
    folder.write("m.xfdf", "<xfdf><annots><redact page='0' rect='0,0,9,9'/></annots></xfdf>");
    folder.run("convert m.xfdf - --to p8 --assume-dpi 200").ok().says("[page-size-assumed]");
}

#[test]
fn marks_of_one_page_keep_its_number() {
    let folder = Folder::new();
    folder.write("a.tif", blank(2)).write("m.xml", p8_highlight(2));
    for name in ["one.xfdf", "one.json", "one.annotations"] {
        folder.run(&format!("convert a.tif {name} --page 2 --marks m.xml")).quiet();
        assert_eq!(
            folder.marks(&format!("a.tif --marks {name}")).iter().map(Vec::len).collect::<Vec<_>>(),
            [0, 1],
            "{name}"
        );
    }
}

#[test]
fn each_file_of_marks_is_scaled_from_its_own_page() {
    let folder = with_twins(&[]);
    folder.write(
        "half.json",
        r#"{"pages": [{"width": 200, "height": 150, "dpi": [50, 50],
            "marks": [{"kind": "redaction", "bounds": [50, 25, 100, 50]}]}]}"#,
    );
    folder.run("convert plain.tif whole.json").quiet();
    for marks in ["--marks half.json --marks whole.json", "--marks whole.json --marks half.json"] {
        assert!(!leaks(&folder, &format!("--to pdf {marks}")), "{marks}");
    }
}

#[test]
fn under_redact_an_opaque_shape_on_a_missing_page_fails_the_file() {
    let area = || annokit::p8_anno::Bounds::inches(1.0, 0.5, 1.0, 0.5);
    let square =
        "<xfdf><annots><square page='1' rect='0,0,9,9' interior-color='#000000'/></annots></xfdf>";
    let solid = AnnotationBuilder::rectangle(area()).fill(RED);
    for (name, marks, code) in
        [("a.xfdf", square.into(), 1), ("a.xml", p8(solid, 2), 1), ("a.xml", p8_highlight(2), 0)]
    {
        let folder = Folder::new();
        folder.write("in/a.tif", blank(1)).write(format!("in/{name}"), marks);
        folder.run("convert in plain --to pdf").ok().says("[mark-page-missing]");
        folder.run("convert in out --to pdf --redact").exits(code);
        assert_eq!(folder.path("out/a.pdf").exists(), code == 0, "{name}");
    }
}

#[test]
fn a_wide_line_round_a_redaction_still_hides_after_export() {
    let folder = with_twins(&[]);
    folder.write(
        "m.json",
        r#"{"pages": [{"marks": [{"kind": "redaction", "stroke": {"width": 50},
            "paths": [[[110, 60], [190, 60], [190, 90], [110, 90]]]}]}]}"#,
    );
    assert!(!leaks(&folder, "--to png --marks m.json"));
    for (name, format) in [("out.xfdf", "xfdf"), ("out", "p8"), ("out.tif", "tif")] {
        folder
            .run(&format!("convert plain.tif {name} --to {format} --marks m.json"))
            .ok()
            .says("[mark-approximated]");
        if format == "tif" {
            assert_eq!(folder.marks(name)[0][0]["bounds"], serde_json::json!([85, 35, 215, 115]));
        } else {
            assert!(!leaks(&folder, &format!("--to png --marks {name}")), "{format}");
        }
    }
}

#[test]
fn a_filled_p8_polygon_is_opaque_whatever_its_line_is() {
    let corners = [(99.0, 49.0), (201.0, 49.0), (201.0, 101.0), (99.0, 101.0)];
    let polygon =
        AnnotationBuilder::polygon(corners.map(|(x, y)| Point::new(Pixels(x), Pixels(y))));
    let mut polygon = polygon.fill(RED).build().unwrap();
    polygon.set_attribute("F_LINE_BACKMODE", Some("1")).unwrap();
    let folder = with_twins(&[]);
    folder.write("m.xml", polygon.write().unwrap());
    assert!(!leaks(&folder, "--to pdf --marks m.xml --redact"));
}

#[test]
fn a_stripped_redaction_keeps_nothing_but_its_shape() {
    let cover = MarkBuilder::filled_rectangle(Rect::new(100, 50, 200, 100)).author("Clerk");
    let folder = with_twins(&wang([
        cover.hyperlink(annokit::oian::Hyperlink::new("mailto:clerk@example.org"))
    ]));
    for format in ["svg", "pdf"] {
        let convert = |more: &str| {
            folder
                .run(&format!("convert secret.tif - --to {format} --redact --burn {more}"))
                .ok()
                .text()
        };
        assert!(convert("").contains("mailto"));
        assert!(!convert("--strip").contains("mailto") && !convert("--strip").contains("Clerk"));
    }
}

#[test]
fn a_redaction_without_a_place_is_unreadable() {
    let folder = with_twins(&[]);
    folder.write("m.json", r#"{"pages": [{"marks": [{"kind": "redaction", "paths": [[]]}]}]}"#);
    folder.run("convert plain.tif - --to pdf --marks m.json").ok().says("[marks-incomplete]");
}

#[test]
fn an_address_under_a_redaction_is_reported_in_xfdf() {
    let link = annokit::oian::Hyperlink::new("mailto:clerk@example.org");
    let folder =
        with_twins(&wang([MarkBuilder::highlight(Rect::new(100, 50, 200, 100)).hyperlink(link)]));
    folder.run("convert plain.tif - --to xfdf --marks m.xml").ok().says("[mark-under-redaction]");
}
