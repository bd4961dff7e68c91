//! XFDF as Acrobat, web viewers and PDF libraries write it.

use serde_json::{Value, json};

use crate::support::fixtures::*;
use crate::support::{Folder, assert_near};

/// Red, white, and below them blue, black.
fn picture_data() -> String {
    let folder = Folder::new();
    let image =
        annokit::oian::MarkBuilder::embedded_image(annokit::Rect::new(0, 0, 9, 9), &picture());
    folder.write("a.tif", annotated([image]));
    let marks = folder.marks("a.tif");
    format!(
        "<imagedata>data:image/png;base64,{}</imagedata>",
        marks[0][0]["picture"]["png"].as_str().unwrap()
    )
}

/// Two pages of 288 by 216 points, and `m.xfdf` with this inside its root.
fn with_xfdf(inside: &str) -> Folder {
    let folder = Folder::new();
    folder.write("a.tif", blank(2)).write("m.xfdf", format!("<xfdf>{inside}</xfdf>"));
    folder
}

fn with_annotations(annotations: &str) -> Folder {
    with_xfdf(&format!("<annots>{annotations}</annots>"))
}

fn first_page(folder: &Folder) -> Vec<Value> {
    folder.marks("a.tif --marks m.xfdf").remove(0)
}

#[test]
fn changes_are_played_back_by_name_and_page() {
    let folder = with_xfdf(
        "<add><square page='0' name='moved' rect='0,0,9,9'/><redact page='0' name='1' rect='0,0,9,9'/>
              <redact page='1' name='1' rect='0,0,9,9'/><circle page='0' rect='0,0,9,9'/></add></xfdf>
         <xfdf><modify><square page='0' name='moved' rect='72,0,144,216'/></modify>
               <delete><id page='0'>1</id></delete>",
    );
    let pages = folder.marks("a.tif --marks m.xfdf --strict");
    let kinds = |page: &Vec<Value>| page.iter().map(|mark| mark["kind"].clone()).collect::<Value>();
    assert_eq!(
        pages.iter().map(kinds).collect::<Value>(),
        json!([["rectangle", "ellipse"], ["redaction"]])
    );
    assert_eq!(pages[0][0]["bounds"], json!([100, 0, 200, 300]));

    for change in [
        "<delete><id>x</id></delete>",
        "<modify><square page='0' name='x' rect='0,0,9,9'/></modify>",
    ] {
        with_xfdf(change).run("info a.tif --marks m.xfdf").says("[xfdf-change-unmatched]");
    }
}

const THREAD: &str = "<text page='0' flags='print' color='#FFFF00' name='r' inreplyto='p' rect='0,0,36,36' subject='Legal' state='Rejected'/>
    <square page='0' flags='print' name='p' rect='100,100,150,150'/>";

#[test]
fn a_reply_keeps_its_thread_and_is_not_drawn() {
    let folder = with_annotations(THREAD);
    let marks = first_page(&folder);
    assert_eq!((&marks[0]["reply_to"], &marks[0]["subject"]), (&json!("p"), &json!("Legal")));
    assert_eq!(marks[0]["state"], json!({"name": "Rejected", "model": "Review"}));
    for format in ["json", "xfdf"] {
        folder.run(&format!("convert a.tif again.{format} --marks m.xfdf")).quiet();
        assert_eq!(folder.marks(&format!("a.tif --marks again.{format}"))[0], marks);
    }
    for burn in ["", "--burn"] {
        let pdf = folder.run(&format!("convert a.tif - --to pdf --marks m.xfdf {burn}")).ok();
        pdf.prints("/IRT").prints("/State(Rejected)").prints("/Subj(Legal)");
    }
    for format in ["p8", "tif", "geojson"] {
        let run = folder.run(&format!("convert a.tif - --to {format} --marks m.xfdf")).ok();
        run.says("its subject, which mark it replies to, its review state");
    }

    let has_icon = |annotations: &str| {
        let folder = with_annotations(annotations);
        folder
            .run("convert a.tif a.png --page 1 --marks m.xfdf")
            .ok()
            .says("[render-comment-lost]");
        folder.png("a.png").rgba(5, 255) != Some([255; 4])
    };
    assert!(!has_icon(THREAD));
    // With nothing to answer, or only itself, there would be no other way to find it.
    assert!(has_icon(&THREAD.replace("name='p'", "")));
    assert!(has_icon(&THREAD.replace("inreplyto='p'", "inreplyto='r'")));
}

#[test]
fn a_text_box_has_a_frame_in_the_colour_of_its_default_appearance() {
    let text_box = |width| {
        format!(
            "<freetext page='0' {width} rect='0,0,72,72'><defaultappearance>1 0 0 rg /Helv 12 Tf</defaultappearance>
             <defaultstyle>color:#0000FF</defaultstyle></freetext>"
        )
    };
    let marks = first_page(&with_annotations(&["", "width='0'"].map(text_box).concat()));
    assert_eq!(marks[0]["stroke"], json!({"color": "#ff0000", "width": 1.389}));
    assert_eq!(marks[0]["style"]["color"], "#0000ff");
    assert_eq!(marks[1].get("stroke"), None);
}

#[test]
fn a_stamp_says_its_name_in_words() {
    for (attributes, words) in [
        ("icon='SBApproved'", "Approved"),
        ("icon='SHSignHere'", "Sign Here"),
        ("icon='#DReceived'", "Received"),
        ("icon='NotForPublicRelease'", "Not For Public Release"),
        ("icon='SHIPPED'", "SHIPPED"),
        ("icon='#x7Kq0-b' subject='Paid in full'", "Paid in full"),
    ] {
        let folder = with_annotations(&format!("<stamp page='0' rect='0,0,72,18' {attributes}/>"));
        assert_eq!(first_page(&folder)[0]["text"], words);
    }
}

#[test]
fn a_stamp_turns_anticlockwise_inside_its_rect() {
    let picture = picture_data();
    let folder = with_annotations(&format!(
        "<stamp page='0' flags='print' rect='0,144,72,216' rotation='90'>{picture}</stamp>
         <stamp page='0' rect='144,0,180,144' rotation='90' icon='Approved'/>"
    ));
    folder.run("convert a.tif a.png --page 1 --marks m.xfdf").ok();
    assert_eq!(folder.png("a.png").rgba(5, 95), Some([255, 0, 0, 255]));
    let named = &first_page(&folder)[1];
    assert_eq!(named["rotation"], 90);
    assert_near(&named["bounds"], &json!([125, 175, 325, 225]), 0.01);
}

#[test]
fn a_links_target_may_be_an_attribute() {
    let folder = with_annotations(
        "<link page='0' rect='0,0,9,9' actiontype='URI' target='https://example.org/'/>",
    );
    let marks = folder.marks("a.tif --marks m.xfdf --strict");
    assert_eq!(marks[0][0]["link"], json!({"target": "https://example.org/"}));
}

#[test]
fn whatever_is_not_read_is_named() {
    for (annotation, words) in [
        ("<square page='0' rect='0,0,9,9' rotation='30'/>", "the attribute rotation"),
        ("<square page='0' rect='0,0,9,9' case='41'/>", "the attribute case"),
        ("<square page='0' rect='0,0,9,9' rect='9,9,20,20'/>", "a second rect"),
        ("<square page='0' rect='0,0,9,9'><custom>41</custom></square>", "the element <custom>"),
        ("<text page='0' rect='0,0,9,9' icon='Cross'/>", "the attribute icon"),
        ("<text page='0' rect='0,0,9,9'>Call back</text>", "text outside <contents>"),
        (
            "<text page='0' rect='0,0,9,9'><contents/><contents>2</contents></text>",
            "a second <contents>",
        ),
        ("<text page='0' rect='0,0,9,9' inreplyto='p' replyType='group'/>", "no longer grouped"),
        (
            "<link page='0' rect='0,0,9,9'><OnActivation><Launch/></OnActivation></link>",
            "its action",
        ),
        (
            "<square page='0' rect='0,0,9,9'><redact page='0' rect='0,0,9,9'/></square>",
            "[marks-incomplete]",
        ),
        ("&lt;redact page='0' rect='0,0,9,9'/>", "[marks-incomplete]"),
        (&"\0".repeat(40), "[marks-incomplete]"),
    ] {
        with_annotations(annotation).run("info a.tif --marks m.xfdf").ok().says(words);
    }
    let form = with_xfdf("<fields><field name='a'><value>41</value></field></fields>");
    form.run("info a.tif --marks m.xfdf").says("[xfdf-fields-left-out]");
    let wiped = with_xfdf(&format!("</xfdf>{}<xfdf>", "\0".repeat(300)));
    wiped.run("info a.tif --marks m.xfdf").says("[marks-incomplete]");
}

#[test]
fn what_acrobat_always_writes_is_not_worth_a_word() {
    with_xfdf(
        "<annots><text page='0' rect='0,0,9,9' icon='Comment' flags='print,nozoom,norotate' subject='Sticky Note'>
           <contents-richtext><body><p>Hello</p></body></contents-richtext>
           <popup flags='print' open='no' page='0' rect='9,9,99,99'/></text>
         <line page='0' rect='0,0,9,9' start='0,0' end='9,9' head='None' tail='OpenArrow' IT='LineArrow'
           caption='no' leaderLength='0.000' rotation='0'/></annots>
         <f href='a.pdf'/><ids original='1' modified='2'/><fields/>",
    )
    .run("convert a.tif a.pdf --marks m.xfdf")
    .quiet();
}

#[test]
fn pages_can_be_shifted_for_files_that_count_from_one() {
    let folder = with_annotations("<redact page='1' rect='0,0,9,9'/>");
    let counts = |flags| {
        folder
            .marks(&format!("a.tif --marks m.xfdf {flags}"))
            .iter()
            .map(Vec::len)
            .collect::<Vec<_>>()
    };
    assert_eq!(counts(""), [0, 1]);
    assert_eq!(counts("--xfdf-page-shift -1"), [1, 0]);
    folder
        .run("info a.tif --marks m.xfdf --xfdf-page-shift -2")
        .says("is no page")
        .says("[marks-incomplete]");
}

#[test]
fn a_viewer_is_given_a_size_that_fits_and_the_upper_edge_first() {
    let folder = Folder::new();
    folder.write("a.tif", blank(1)).write(
        "m.json",
        r##"{"pages": [{"marks": [
            {"kind": "text", "bounds": [0, 0, 100, 25], "text": "Far too large for it", "style": {"size": 40, "alignment": "center"}},
            {"kind": "ocr-region", "bounds": [0, 50, 100, 75], "style": {}},
            {"kind": "highlight", "paths": [[[0, 0], [0, 25], [100, 25], [100, 0]]], "fill": "#ffff00"}]}]}"##,
    );
    folder.run("convert a.tif m.xfdf --marks m.json").quiet();
    let xfdf = folder.text("m.xfdf");
    let size: f64 =
        xfdf.split("/Helv ").nth(1).unwrap().split(' ').next().unwrap().parse().unwrap();
    assert!((6.0..9.0).contains(&size), "{size}");
    for expected in
        ["justification=\"centered\"", "style=\"dash\"", "coords=\"0,216,72,216,0,198,72,198\""]
    {
        assert!(xfdf.contains(expected), "{expected} in {xfdf}");
    }
    assert_eq!(first_page(&folder), folder.marks("a.tif --marks m.json")[0]);
}
