use p8_anno::*;

use crate::building::every_type;
use crate::support::*;

fn sample(class: Class) -> Annotation {
    every_type().into_iter().find(|it| it.kind.class() == Some(class)).expect("every type")
}

#[test]
fn every_attribute_that_a_builder_writes_is_missed() {
    for whole in every_type().into_iter().take(12) {
        // Without its subclass it is another type.
        for Attribute { name, .. } in
            whole.attributes().into_iter().filter(|it| it.name != "F_SUBCLASS")
        {
            let xml = utf8(whole.write()).replace(&format!(" {name}="), " F_GONE=");
            let found = parse(&xml).validate();
            let severity = if name == "F_CREATOR" { Severity::Note } else { Severity::Error };
            assert!(
                found.iter().any(|it| it.severity() == severity && it.message().contains(&name)),
                "{name}: {found:?}"
            );
        }
    }
    let without_text = utf8(sample(Class::Text).write()).replace("<F_TEXT/>", "");
    assert_eq!(parse(&without_text).validate()[0].message(), "Text requires F_TEXT");
}

#[test]
fn each_rule_has_its_code() {
    for (class, name, value, code) in [
        (Class::Stamp, "F_ROTATION", "361", "p8-out-of-range"),
        (Class::Stamp, "F_FONT_SIZE", "10.5", "p8-out-of-range"),
        (Class::Stamp, "F_BORDER_BACKMODE", "0", "p8-out-of-range"),
        (Class::Arrow, "F_ARROWHEAD_SIZE", "4", "p8-out-of-range"),
        (Class::Oval, "F_LINE_COLOR", "16777216", "p8-out-of-range"),
        (Class::Oval, "F_LINE_WIDTH", "-1", "p8-out-of-range"),
        (Class::Oval, "F_HEIGHT", "-1", "p8-out-of-range"),
        (Class::Oval, "F_CLASSID", Class::Pen.id(), "p8-class-id"),
        (Class::Oval, "F_SUBCLASS", "v1-Egg", "p8-unknown-class"),
        (Class::Oval, "F_ID", "12", "p8-id"),
        (Class::Oval, "F_NAME", "mine", "p8-name"),
        (Class::Pen, "F_LINE_STYLE", "1", "p8-line-style"),
        (Class::Redaction, "F_TEXT_BACKMODE", "1", "p8-back-mode"),
    ] {
        let mut annotation = sample(class);
        annotation.set_attribute(name, Some(value)).unwrap();
        let found = annotation.validate();
        assert_eq!(codes(&found), [code], "{name}");
        assert!(found[0].message().starts_with(name));
    }
    let mut annotation = sample(Class::Pen);
    annotation.page = PageNumber { element: 2, tiff_page: 3 };
    let Kind::Pen(pen) = &mut annotation.kind else { panic!() };
    pen.points.resize(301, Point::default());
    assert_eq!(codes(&annotation.validate()), ["p8-page-numbers", "p8-point-count"]);
    assert_eq!(
        codes(&Document::list([sample(Class::Oval), sample(Class::Oval)]).validate()),
        ["p8-duplicate-id"]
    );
}
