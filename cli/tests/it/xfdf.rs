use serde_json::json;

use crate::support::fixtures::*;
use crate::support::{Folder, assert_near};

fn xfdf(annotations: &str) -> String {
    format!(
        "<?xml version=\"1.0\"?>\n<xfdf xmlns=\"http://ns.adobe.com/xfdf/\"><annots>\n{annotations}</annots></xfdf>"
    )
}

/// On a page of 288 by 216 points.
fn placed(annotations: &str) -> Vec<serde_json::Value> {
    Folder::new()
        .write("a.tif", blank(1))
        .write("m.xfdf", xfdf(annotations))
        .marks("a.tif --marks m.xfdf")
        .remove(0)
}

#[test]
fn every_kind_comes_back_as_it_went() {
    let folder = Folder::new();
    folder
        .write("a.tif", tiff(&white(1000, 800), &[(dpi(200.0, 100.0), &[])]))
        .write("m.json", include_str!("schema-1.json"));
    folder.run("convert a.tif m.xfdf --marks m.json").ok().says("[mark-approximated]");
    assert_eq!(folder.marks("a.tif --marks m.xfdf"), folder.marks("a.tif --marks m.json"));
}

#[test]
fn pictures_come_back_upright() {
    let folder = crate::wang::with_every_type();
    folder.run("convert a.tif m.xfdf --resource-dir res").ok();
    folder.run("convert a.tif before.png --resource-dir res").ok();
    folder.run("convert a.tif after.png --strip --marks m.xfdf").ok();
    assert!(folder.png("before.png") == folder.png("after.png"));
}

#[test]
fn positions_are_points_from_the_bottom_left() {
    let marks = placed(
        r##"<square page="0" rect="72,144,144,180" color="#FF0000" width="1.44" flags="print"/>"##,
    );
    assert_eq!(
        marks,
        [
            json!({"kind": "rectangle", "bounds": [100, 50, 200, 100], "stroke": {"color": "#ff0000", "width": 2}})
        ]
    );
}

#[test]
fn free_text_as_other_programs_write_it() {
    let marks = placed(
        r#"<freetext page="0" rect="0,0,72,72" title="Clerk"><contents-richtext><body xmlns="http://www.w3.org/1999/xhtml">
          <p>One &amp; <span>two</span></p> <p>three&#13;four</p></body></contents-richtext>
          <defaultappearance>0 0 1 rg /Helv 9 Tf</defaultappearance>
          <defaultstyle>font: bold Times New Roman,serif 14.0pt; text-align:center</defaultstyle></freetext>"#,
    );
    assert_eq!(marks[0]["text"], "One & two\nthree\nfour");
    let style = json!({"font": "Times New Roman", "size": 14, "color": "#0000ff", "bold": true, "alignment": "center"});
    assert_eq!((&marks[0]["style"], &marks[0]["visibility"]), (&style, &json!("view-only")));
}

#[test]
fn a_redaction_covers_its_quads_in_either_order() {
    for corners in ["0,72,72,72,0,0,72,0", "0,0,72,0,72,72,0,72"] {
        let marks = placed(&format!(r#"<redact page="0" rect="0,0,80,80" coords="{corners}"/>"#));
        assert_near(&marks[0]["paths"], &json!([[0, 200], [100, 200], [100, 300], [0, 300]]), 0.01);
    }
}

#[test]
fn damage_costs_only_its_own_mark() {
    let folder = Folder::new();
    let whole = xfdf(
        "<text page='0' rect='0,0,9,9'/>\n<redact page='0' rect='0,0,9,NaN'/>\n<text page='0' rect='0,0,9,9'><contents>cut</contents></text>",
    );
    folder
        .write("a.tif", blank(1))
        .write("m.xfdf", &whole)
        .write("cut.xfdf", &whole[..whole.len() - 36]);
    let run =
        folder.run("info a.tif --marks m.xfdf").ok().prints("2 marks").says("[marks-incomplete]");
    run.says("m.xfdf, page 1, mark 2, line 4, column 1: redact: rect: expected a number");
    folder.run("info a.tif --marks cut.xfdf").ok().prints("1 mark").says("[xfdf-damaged]");
}

#[test]
fn entities_and_deep_nesting_are_refused() {
    let folder = Folder::new();
    folder
        .write("entity.xfdf", "<!DOCTYPE xfdf [<!ENTITY a SYSTEM 'secret.txt'>]><xfdf>&a;</xfdf>");
    folder.run("info entity.xfdf").exits(1).says("entity declarations are refused");
    folder
        .write("deep.xfdf", xfdf(&"<a>".repeat(100_000)))
        .run("info deep.xfdf")
        .exits(1)
        .says("nesting limit");
}

#[test]
fn files_that_are_joined_are_read_as_one() {
    let [first, second] =
        ["square", "redact"].map(|name| xfdf(&format!("<{name} page='0' rect='0,0,9,9'/>")));
    let folder = Folder::new();
    folder.write("a.tif", blank(1)).write("m.xfdf", format!("{first}\n\u{FEFF}{second}"));
    assert_eq!(folder.marks("a.tif --marks m.xfdf")[0][1]["kind"], "redaction");
    folder.write("m.xfdf", format!("{first}<redact page='0' rect='0,0,9,9'/>"));
    folder.run("info a.tif --marks m.xfdf").says("[marks-incomplete]");
}

#[test]
fn only_attributes_of_our_namespace_are_ours() {
    let marks = placed(
        r#"<redact xmlns:acme="urn:acme" acme:page="7" page="0" rect="0,0,72,72" acme:kind="text" turn="45"/>
           <square page="0" rect="0,0,72,72" n:group="Review" xmlns:n="urn:annokit:xfdf:1"/>
           <fileattachment page="0" rect="0,0,9,9" file="a.pdf"><contents/>
             <contents-richtext><body><p>See this</p></body></contents-richtext></fileattachment>"#,
    );
    assert_eq!((&marks[0]["kind"], marks[0].get("rotation")), (&json!("redaction"), None));
    assert_eq!(marks[1]["group"], "Review");
    assert_eq!((&marks[2]["text"], marks[2].get("picture")), (&json!("See this"), None));
}

#[test]
fn a_polygon_of_several_paths_comes_back_filled() {
    let folder = Folder::new();
    folder.write("a.tif", blank(1)).write(
        "m.json",
        r##"{"pages": [{"marks": [{"kind": "polygon", "fill": "#000000",
            "paths": [[[0, 0], [50, 0], [0, 50]], [[100, 0], [150, 0], [100, 50]]]}]}]}"##,
    );
    folder.run("convert a.tif m.xfdf --marks m.json").ok();
    assert_eq!(folder.marks("a.tif --marks m.xfdf"), folder.marks("a.tif --marks m.json"));
}

#[test]
fn a_page_of_unknown_size_is_reported_for_each_mark_that_depends_on_it() {
    let folder = Folder::new();
    folder
        .write("m.xfdf", xfdf("<square page='0' rect='0,0,9,9'/>"))
        .write("r.xml", p8_redaction());
    folder
        .run("convert m.xfdf - --to xfdf --marks r.xml --assume-dpi 200")
        .ok()
        .says("[page-size-assumed]");
    folder
        .run("convert r.xml - --to p8 --marks m.xfdf --assume-dpi 200")
        .ok()
        .says("[page-size-assumed]");
}
