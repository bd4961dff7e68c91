//! What is read is written back, and edits change only what they should.

use p8_anno::*;

use crate::support::*;

#[test]
fn unknown_classes_attributes_and_elements_are_written_back() {
    let kept = [
        "<!-- why -->",
        "<x a='1'>t&amp;<y/></x>",
        "<F_POINTS>1.5 far</F_POINTS>",
        "<F_CUSTOM_BYTES kind=\"key\">7</F_CUSTOM_BYTES>",
    ];
    let xml = Xml::new("v1-Cloud")
        .set("F_PUFFS", "a&lt;&#10;b")
        .set("F_LINE_COLOR", "teal")
        .child(&kept.concat());
    let xml = xml
        .after("<docaccesslevel>full</docaccesslevel>")
        .text()
        .replace("<FnAnno>", "<FnAnno STATE='change' by='me'>");
    let document = parse(&wrapped(&format!("<!-- first -->{xml}<Defaults><who/></Defaults>")));
    let annotation = first(&document);
    assert_eq!(
        (annotation.state, annotation.extras.attribute("F_PUFFS")),
        (Some(State::Change), Some("a<\nb"))
    );
    let written = utf8(document.write());
    let outside = [
        "<FnAnno STATE=\"change\" by=\"me\">",
        "F_SUBCLASS=\"v1-Cloud\"",
        "F_LINE_COLOR=\"teal\"",
        ">full<",
        "Page=\"9\"><!-- first -->",
        "<Defaults><who/>",
    ];
    for piece in kept.into_iter().chain(outside) {
        assert!(written.contains(piece), "{piece} in {written}");
    }
    assert_eq!(parse(&written), document);
}

#[test]
fn an_absent_attribute_stays_absent_until_it_is_changed() {
    let mut annotation = Xml::new("v1-Oval").set("F_LINE_STYLE", "0").read();
    let names = |annotation: &Annotation| {
        annotation
            .attributes()
            .into_iter()
            .map(|it| it.name)
            .filter(|it| it.contains("LINE"))
            .collect::<Vec<_>>()
    };
    assert_eq!(names(&annotation), ["F_LINE_STYLE"]);
    let Kind::Oval(oval) = &mut annotation.kind else { panic!() };
    oval.stroke.width = Pixels(9.0);
    assert_eq!(names(&annotation), ["F_LINE_STYLE", "F_LINE_WIDTH"]);
}

#[test]
fn odd_class_attributes_last_as_long_as_the_class() {
    let mut annotation =
        Xml::new("Custom").set("F_SUBCLASS", "v1-Rectangle").set("F_CLASSID", "77").read();
    assert!(utf8(annotation.write()).contains("F_CLASSID=\"77\" F_CLASSNAME=\"Custom\""));
    let Kind::Rectangle(shape) = annotation.kind else { panic!() };
    annotation.kind = Kind::Redaction(shape);
    assert_eq!(first(&parse(&utf8(annotation.write()))).kind.class(), Some(Class::Redaction));
}

#[test]
fn plain_text_turns_to_hex_only_when_it_must() {
    let mut annotation = Xml::new("Text").child("<F_TEXT>a</F_TEXT>").read();
    annotation.text = "<a>\r".into();
    assert!(utf8(annotation.write()).contains("<F_TEXT>&lt;a&gt;&#13;</F_TEXT>"));
    annotation.text = "\u{FEFF}\0".into();
    assert!(
        utf8(annotation.write()).contains("<F_TEXT Encoding=\"unicode\">FEFFFEFF0000</F_TEXT>")
    );
    assert_eq!(first(&parse(&utf8(annotation.write()))).text, annotation.text);
}

#[test]
fn prefixes_stay_in_their_document_and_are_declared_outside_it() {
    let plain = Xml::new("Text").set("q:tag", "1").hex("0041").text();
    let prefixed = plain.replace('<', "<p:").replace("<p:/", "</p:").replace("F_TOP", "p:F_TOP");
    let document = parse(&format!(
        "<p:FnDocAnnoList xmlns:p='urn:p' xmlns:q='urn:q'>{prefixed}</p:FnDocAnnoList>"
    ));
    let annotation = first(&document);
    assert_eq!(annotation, first(&parse(&plain)));
    assert!(utf8(document.write()).contains("0041</p:F_TEXT>\n\t</p:PropDesc>"));
    for alone in [utf8(annotation.write()), utf8(Document::list([annotation]).write())] {
        assert!(alone.contains("<FnAnno xmlns:q=\"urn:q\">") && !alone.contains("p:"), "{alone}");
    }
}

#[test]
fn annotations_are_added_to_the_list_of_their_page() {
    let on_page = |page| {
        AnnotationBuilder::oval(Bounds::default()).page(PageNumber::in_tiff(page)).build().unwrap()
    };
    let outline = |document: &Document| {
        let written = utf8(document.write());
        assert_eq!(parse(&written).validate(), []);
        written
            .lines()
            .filter(|line| line.starts_with("<Fn") || line.contains("List"))
            .collect::<String>()
    };
    let expected = "<FnDocAnnoList><FnPageAnnoList Page=\"2\"><FnAnno><FnAnno></FnPageAnnoList>\
                    <FnPageAnnoList Page=\"5\"><FnAnno></FnPageAnnoList></FnDocAnnoList>";
    assert_eq!(outline(&Document::list([2, 5, 2].map(on_page))), expected);
    let mut document = parse("<FnDocAnnoList/>");
    assert_eq!([2, 5, 2].map(|page| document.add(on_page(page))), [0, 1, 1]);
    assert_eq!(outline(&document), expected);
    assert!(document.remove(0).is_some() && document.remove(2).is_none());
    assert_eq!(outline(&document), expected.replacen("<FnAnno>", "", 1));
}

#[test]
fn nothing_is_written_that_would_not_read_back() {
    let refusal = |edit: fn(&mut Annotation)| {
        let mut document = parse(&Xml::new("Highlight").text());
        edit(document.annotation_mut(0).unwrap());
        document.write().unwrap_err().to_string()
    };
    assert_eq!(
        refusal(|it| it.scale = Some(f64::NAN)),
        "mark 1: F_SCALE: expected a finite number"
    );
    assert_eq!(
        refusal(|it| it.creator = Some("\u{1}".into())),
        "mark 1: F_CREATOR: XML cannot hold '\\u{1}'"
    );
    assert!(
        refusal(|it| it.extras.attributes.push(Attribute::new("a=\"\" b", "")))
            .contains("an attribute's name")
    );
}

#[test]
fn attributes_are_set_by_name() {
    let mut annotation = Xml::new("v1-Rectangle").read();
    annotation.set_attribute("f_subclass", Some("v1-Redaction")).unwrap();
    annotation.set_attribute("F_CASE", Some("<41>")).unwrap();
    assert!(annotation.may_be_redaction() && annotation.extras.attribute("F_CASE") == Some("<41>"));
    let before = annotation.clone();
    assert!(annotation.set_attribute("F_TOP", None).is_err());
    assert!(annotation.set_attribute("F_ENTRYDATE", Some("soon")).is_err());
    assert_eq!(annotation, before);
}

#[test]
fn a_file_without_its_only_annotation_is_an_empty_list() {
    let mut document = parse(&Xml::new("Text").text());
    document.remove(0);
    assert_eq!(utf8(document.write()), "<FnDocAnnoList/>");
}
