//! Damage costs its own mark, is named, and is not lost. Abuse is refused.

use p8_anno::*;

use crate::support::*;

/// Reads `bad` between two good annotations, and returns what became of it.
fn between_good_ones(bad: &str) -> Unreadable {
    let good = Xml::new("Text").hex("0041").text();
    let document = parse(&wrapped(&format!("{good}{bad}{good}")));
    let [Entry::Annotation(_), Entry::Unreadable(lost), Entry::Annotation(_)] = document.entries()
    else {
        panic!("{bad}: {document:#?}")
    };
    assert_eq!(document.warnings().len(), 1, "{:?}", document.warnings());
    assert_eq!(lost.source(), bad.trim());
    assert_eq!(parse(&utf8(document.write())), document);
    lost.clone()
}

#[test]
fn a_bad_value_names_its_line_and_attribute() {
    let document = parse(&Xml::new("v1-Redaction").set("F_TOP", "high").text());
    assert_eq!(
        document.warnings()[0].clone().in_file("a.xml").to_string(),
        "a.xml, page 3, mark 1, line 10, column 8: F_TOP: expected a number of inches, found \"high\" [p8-unreadable]"
    );
    assert_eq!(document.validate()[0].severity(), Severity::Error);
}

#[test]
fn a_bad_value_costs_only_its_own_mark() {
    let text = || Xml::new("Text");
    for (xml, name) in [
        (text().set("F_LEFT", "NaN"), "F_LEFT"),
        (text().set("F_WIDTH", "1e999"), "F_WIDTH"),
        (text().set("F_TOP", "1,234.5"), "F_TOP"),
        (text().unset("F_HEIGHT"), "F_HEIGHT"),
        (text().set("F_FORECOLOR", "255,000"), "F_FORECOLOR"),
        (text().set("F_FONT_BOLD", "very"), "F_FONT_BOLD"),
        (text().set("F_CREATOR", "&secret;"), "F_CREATOR"),
        (text().hex("00410"), "F_TEXT"),
        (text().hex("00G1"), "F_TEXT"),
        (text().hex("D83D0041"), "F_TEXT"),
        (text().child("<F_TEXT Encoding='base64'>QQ==</F_TEXT>"), "F_TEXT"),
        (text().child("<F_TEXT>&secret;</F_TEXT>"), "F_TEXT"),
        (text().child("<F_TEXT>a<b>c</b></F_TEXT>"), "F_TEXT"),
        (Xml::new("Pen").points("1 2 3"), "F_POINTS"),
        (Xml::new("Pen").points("1 256"), "F_POINTS"),
        (Xml::new("v1-Polygon").points("1,2 3,4 5,6 7,8 9,1 2,3"), "F_POINTS"),
        (Xml::new("v1-Polygon").points("1 2 3 4 5 6").set("F_LEFT", "2,251"), "F_LEFT"),
    ] {
        let lost = between_good_ones(&xml.text());
        assert!(lost.error().message().starts_with(name), "{}", lost.error());
        assert_eq!((lost.page(), lost.may_be_redaction()), (Some(3), false));
    }
}

#[test]
fn broken_markup_costs_only_its_own_mark() {
    let good = Xml::new("v1-Redaction").text();
    for (from, to) in [
        ("</PropDesc>", ""),
        ("</FnAnno>", ""),
        ("<FnAnno>", ""),
        ("\"0.5\"", "\"0.5"),
        ("\"0.5\"", "0.5"),
        ("F_TOP", "F_LEFT"),
        ("<PropDesc", "PropDesc"),
        ("</PropDesc>", "<!-- </PropDesc>"),
        ("</PropDesc>", "</PropDesc><PropDesc/>"),
    ] {
        assert!(between_good_ones(&good.replace(from, to)).may_be_redaction(), "{from} to {to}");
    }
}

#[test]
fn a_redaction_is_never_placed_by_a_guess() {
    let no_page =
        |class| Xml::new(class).unset("F_MULTIPAGETIFFPAGENUMBER").unset("F_PAGENUMBER").text();
    let told = |xml: &str| {
        let lost = between_good_ones(xml);
        (lost.page(), lost.may_be_redaction())
    };
    assert_eq!(told(&no_page("v1-Redaction")), (None, true));
    assert_eq!(
        told(&Xml::new("v1-Redaction").set("F_MULTIPAGETIFFPAGENUMBER", "x").text()),
        (None, true)
    );
    assert_eq!(told(&Xml::new("v1-Redaction Polygon").points("1 2 3 4").text()), (Some(3), true));
    let note = parse(&no_page("StickyNote"));
    assert_eq!((first(&note).page.number(), codes(note.warnings())), (1, vec!["p8-bad-value"]));
}

#[test]
fn a_value_that_draws_nothing_costs_nothing() {
    let xml = Xml::new("v1-Redaction")
        .set("F_ENTRYDATE", "01/02/2009")
        .child("<F_CUSTOM_BYTES>1 999</F_CUSTOM_BYTES>");
    let document = parse(&xml.text());
    assert_eq!(
        (first(&document).created, codes(document.warnings())),
        (None, vec!["p8-bad-value"; 2])
    );
    assert_eq!(
        codes(&document.validate()).iter().filter(|&&code| code == "p8-bad-value").count(),
        2
    );
    let written = utf8(document.write());
    assert!(written.contains("F_ENTRYDATE=\"01/02/2009\"") && written.contains(">1 999<"));
}

#[test]
fn a_single_file_cut_short_tells_what_it_can() {
    let told = |class, cut_before| {
        let xml = Xml::new(class).text();
        let document = parse(&xml[..xml.find(cut_before).unwrap()]);
        assert_eq!(codes(document.warnings()), ["p8-truncated"]);
        let lost = document.unreadable().next().unwrap();
        (lost.page(), lost.may_be_redaction())
    };
    assert_eq!(told("Stamp", "</FnAnno"), (Some(3), false));
    assert_eq!(told("Stamp", "F_LEFT"), (Some(3), false));
    assert_eq!(told("Stamp", "\"\nF_PAGENUMBER"), (None, false));
    assert_eq!(told("v1-Redaction", ".25"), (Some(3), true));
    assert_eq!(told("v1-Oval", "F_SUBCLASS"), (None, true));
}

#[test]
fn a_list_cut_anywhere_may_have_lost_a_redaction_on_any_page() {
    let whole = wrapped(&Xml::new("Text").hex("0041").text().repeat(2));
    for cut in (whole.find('>').unwrap() + 1..whole.len()).map(|len| &whole[..len]) {
        let mut document = parse(cut);
        let read = document.annotations().count();
        assert_eq!(read, cut.matches("</FnAnno>").count());
        assert_eq!(parse(&utf8(document.write())), document, "{cut}");
        let Some(Entry::Unreadable(rest)) = document.remove(read) else { panic!("{cut}") };
        assert!(rest.is_rest_of_file() && rest.may_be_redaction() && rest.page().is_none());
        assert_eq!(rest.error().kind(), ErrorKind::Truncated, "{cut}");
        assert_eq!(parse(&utf8(document.write())).warnings(), [], "{cut}");
    }
}

#[test]
fn what_is_not_p8_is_an_error() {
    let kind = |xml: &str| Document::parse(xml.as_bytes()).unwrap_err().kind();
    assert_eq!([kind(""), kind(" \n"), kind("<FnAn")], [ErrorKind::Truncated; 3]);
    assert_eq!([kind("<xfdf/>"), kind("plain text")], [ErrorKind::Malformed; 2]);
}

#[test]
fn entity_tricks_are_refused() {
    let body = Xml::new("Text").child("<F_TEXT>&b;</F_TEXT>").text();
    for subset in [
        "<!ENTITY a 'aaaa'><!ENTITY b '&a;&a;&a;'>",
        "<!ENTITY b SYSTEM 'other.txt'>",
        "<!ENTITY % p SYSTEM 'other.dtd'>%p;",
    ] {
        let error = Document::parse(format!("\n<!DOCTYPE FnAnno [{subset}]>{body}").as_bytes())
            .unwrap_err();
        assert_eq!((error.kind(), error.location().line), (ErrorKind::Unsupported, Some(2)));
    }
    assert_eq!(
        parse(&format!("<!DOCTYPE FnAnno SYSTEM 'unread.dtd'>{}", Xml::new("Text").text()))
            .warnings(),
        []
    );
}

#[test]
fn limits_are_named() {
    for opening in ["", "<FnAnno>", "<FnAnno><PropDesc>", "<FnAnno><PropDesc><F_TEXT>"] {
        let deep = opening.to_owned() + &"<a>".repeat(100_000);
        assert_eq!(Document::parse(deep.as_bytes()).unwrap_err().limit(), Some(Limit::Nesting));
    }
    let xml = Xml::new("Text").hex("").text().repeat(2);
    for (limit, enough) in [(Limit::Marks, 2), (Limit::Nesting, 3), (Limit::Size, xml.len() as u64)]
    {
        let parse_within = |value| {
            let mut options = ParseOptions::default();
            options.limits = options.limits.with(limit, value);
            Document::parse_with(xml.as_bytes(), &options).err().and_then(|error| error.limit())
        };
        assert_eq!((parse_within(enough), parse_within(enough - 1)), (None, Some(limit)));
    }
}

#[test]
fn endless_damage_gives_bounded_work_and_warnings() {
    let empty = parse(&"<FnAnno/>".repeat(3000));
    assert_eq!((empty.unreadable().count(), empty.warnings().len()), (3000, 1001));
    // Each of these comments runs to the end of the file.
    let unclosed = parse(&"<FnAnno><!-- </FnAnno>".repeat(3000));
    assert!(
        unclosed.entries().len() < 30 && unclosed.unreadable().last().unwrap().is_rest_of_file()
    );
}

#[test]
fn junk_that_looks_like_utf16_is_written_so_that_it_reads_back() {
    let area = p8_anno::Bounds::inches(1.0, 1.0, 1.0, 1.0);
    let annotation = p8_anno::AnnotationBuilder::highlight(area).build().unwrap().write().unwrap();
    let document = p8_anno::Document::parse(&[b" F\0\0", &annotation[..]].concat()).unwrap();
    assert_eq!(p8_anno::Document::parse(&document.write().unwrap()), Ok(document));
}

#[test]
fn a_wiped_stretch_may_have_held_a_redaction_on_any_page() {
    let zeros = "\0".repeat(512);
    let oval = Xml::new("v1-Oval").child("<F_TEXT>a b</F_TEXT>").text();
    for wiped in [zeros.clone(), oval.replace("a b", &zeros), oval.replace("<F_TEXT>", &zeros)] {
        let lost = between_good_ones(&wiped);
        assert_eq!((lost.page(), lost.may_be_redaction()), (None, true));
    }
}

#[test]
fn a_file_of_zeros_among_joined_files_is_told_from_padding() {
    let oval = Xml::new("v1-Oval").text().replace('\n', "\r\n");
    let zeros = |count| "\0".repeat(count);
    let padded = oval.clone() + &zeros(2048 - oval.len());
    let sound = parse(&padded.repeat(3));
    assert_eq!((sound.annotations().count(), sound.warnings()), (3, &[][..]));

    let wiped = zeros(oval.len());
    for files in [
        [&wiped, &oval, &oval],
        [&oval, &wiped, &oval],
        [&oval, &oval, &wiped],
        [&padded, &zeros(2048), &padded],
    ] {
        let joined = parse(&files.map(String::as_str).concat());
        assert_eq!(joined.annotations().count(), 2);
        let lost = joined.unreadable().next().unwrap();
        assert_eq!((lost.page(), lost.may_be_redaction()), (None, true));
    }
}

#[test]
fn an_annotation_under_other_names_or_text_in_a_list_is_not_passed_over() {
    let misnamed =
        Xml::new("v1-Redaction").text().replace("FnAnno", "Anno").replace("PropDesc", "Props");
    assert!(parse(&wrapped(&misnamed)).unreadable().any(Unreadable::may_be_redaction));
    assert_eq!(codes(parse(&wrapped("PEZuQW5ubz4=")).warnings()), ["p8-malformed"]);
    assert_eq!(parse(&wrapped("&#13;")).warnings(), []);
}

#[test]
fn an_annotation_quoted_as_text_is_not_passed_over() {
    let redaction = Xml::new("v1-Redaction").text();
    let escaped = redaction.replace('<', "&lt;");
    for quoted in [format!("<![CDATA[{redaction}]]>"), escaped.to_lowercase(), escaped] {
        assert!(
            parse(&wrapped(&quoted)).unreadable().any(Unreadable::may_be_redaction),
            "{quoted}"
        );
    }
}

#[test]
fn a_shape_that_is_named_a_redaction_may_be_one() {
    assert!(Xml::new("v1-Rectangle").set("F_CLASSNAME", "Redaction").read().may_be_redaction());
}

#[test]
fn a_bare_ampersand_stays_one_before_a_semicolon() {
    for (written, meant) in
        [("Tom & Ann agreed; pay", "Tom & Ann agreed; pay"), ("R&D &amp; QA &;", "R&D & QA &;")]
    {
        let read = Xml::new("Text")
            .set("F_CREATOR", written)
            .child(&format!("<F_TEXT>{written}</F_TEXT>"))
            .read();
        assert_eq!((read.creator.as_deref(), &*read.text), (Some(meant), meant));
    }
}

#[test]
fn a_tag_without_a_proper_name_is_damage_and_is_written_as_it_was() {
    for bad in [r#"<Fn@=" a"b>"#, "<FnAnn@/>", "<1>"] {
        assert!(between_good_ones(bad).may_be_redaction(), "{bad}");
    }
}
