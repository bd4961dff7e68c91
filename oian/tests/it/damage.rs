use oian::{Annotations, ErrorKind, Limit, Limits, MarkBuilder, ParseOptions, Rect, Severity};

use crate::fixture::*;

#[test]
fn damage_leaves_the_marks_before_it_and_says_where() {
    let whole = RECTANGLE.mark(0, &[]);
    let attributes = RECTANGLE.body();
    for (damage, code) in [
        (whole[..100].to_vec(), "wang-truncated"),
        (longs(&[5, -1]), "wang-truncated"),
        ([longs(&[6, 12]), b"OiAnText".to_vec(), longs(&[i32::MAX])].concat(), "wang-truncated"),
        (entry(5, &attributes[..160]), "wang-malformed"),
        (entry(6, &[0; 13]), "wang-malformed"),
        (vec![0; whole.len()], "wang-malformed"),
        (entry(0x55, &attributes).repeat(50), "wang-unknown-entry"),
    ] {
        let bytes = page(&[whole.clone(), damage]);
        let parsed = Annotations::parse(&bytes).unwrap();
        assert_eq!((parsed.marks().len(), parsed.is_complete()), (1, false));
        assert_eq!(codes(parsed.warnings()), [code]);
        assert_eq!(parsed.warnings()[0].location().offset, Some((FIRST + whole.len()) as u64));
        assert_eq!(parsed.validate()[0].severity(), Severity::Error);
        assert_eq!(parsed.write().unwrap(), bytes);
    }
}

#[test]
fn signs_of_a_lost_mark_make_the_page_incomplete() {
    let swallowing = [entry(5, &padded(&RECTANGLE.body(), 400)), block("OiGroup", b"\0")].concat();
    for (entries, code) in [
        (block("OiGroup", b"\0"), "wang-orphan-block"),
        (swallowing, "wang-attributes-size"),
        (entry(5, &RECTANGLE.body()), "wang-truncated"),
    ] {
        let bytes = page(&[entries]);
        let parsed = Annotations::parse(&bytes).unwrap();
        assert_eq!((codes(parsed.warnings()), parsed.is_complete()), (vec![code], false));
        assert_eq!(parsed.write().unwrap(), bytes);
    }
}

#[test]
fn defaults_stored_as_blocks_are_no_damage() {
    let group = block("OiGroup", b"Scans\0");
    let index = block("OiIndex", &padded(b"4", 10));
    for marks in [Vec::new(), RECTANGLE.mark(3, &[])] {
        let bytes = [longs(&[0, 1]), group.clone(), index.clone(), marks].concat();
        let mut parsed = Annotations::parse(&bytes).unwrap();
        assert!(parsed.is_complete());
        assert_eq!(codes(&parsed.validate()), ["wang-default-type"]);
        assert_eq!(parsed.write().unwrap(), bytes);

        let added = MarkBuilder::highlight(Rect::new(10, 10, 50, 50)).build().unwrap();
        assert_eq!(parsed.add(added), Ok(4));
        assert_eq!(parsed.marks().last().unwrap().group().unwrap(), "Scans");
        assert_eq!(
            codes(&Annotations::parse(&parsed.write().unwrap()).unwrap().validate()),
            ["wang-default-type"]
        );
    }
    // What follows such defaults, or holds a mark's content, is what is left of a mark.
    for rest in [group.clone(), text_block(1, b"x\0")] {
        let bytes = [longs(&[0, 1]), group.clone(), rest, index.clone()].concat();
        assert_eq!(codes(Annotations::parse(&bytes).unwrap().warnings()), ["wang-orphan-block"]);
    }
}

#[test]
fn a_little_padding_is_no_damage() {
    let bytes = page(&[RECTANGLE.mark(0, &[]), vec![0; 3]]);
    let parsed = Annotations::parse(&bytes).unwrap();
    assert_eq!((parsed.is_complete(), codes(&parsed.validate())), (true, vec!["wang-padding"]));
}

#[test]
fn a_damaged_block_costs_only_itself() {
    let huge = block("OiAnoDat", &longs(&[i32::MAX, i32::MAX, 1, 2]));
    let bytes = page(&[Raw::of_kind(4).mark(0, &[huge]), RECTANGLE.mark(1, &[])]);
    let parsed = Annotations::parse(&bytes).unwrap();
    assert_eq!((parsed.marks().len(), parsed.is_complete()), (2, true));
    assert_eq!(parsed.marks()[0].points().unwrap_err().kind(), ErrorKind::Truncated);
}

#[test]
fn other_data_is_an_error() {
    assert_eq!(Annotations::parse(&[0; 7]).unwrap_err().kind(), ErrorKind::Truncated);
    let error = Annotations::parse(&longs(&[0, 2])).unwrap_err();
    assert_eq!((error.kind(), error.location().offset), (ErrorKind::Malformed, Some(4)));
}

#[test]
fn limits_are_kept() {
    let marks = page(&[RECTANGLE.mark(0, &[]).repeat(3)]);
    let loose = page(&[entry(9, b"").repeat(2)]);
    for (bytes, limit, enough) in
        [(&marks, Limit::Marks, 3), (&loose, Limit::Marks, 3), (&loose, Limit::Size, 54)]
    {
        let mut options = ParseOptions::default();
        options.limits = Limits::default().with(limit, enough);
        assert!(Annotations::parse_with(bytes, &options).is_ok());
        options.limits = Limits::default().with(limit, enough - 1);
        assert_eq!(Annotations::parse_with(bytes, &options).unwrap_err().limit(), Some(limit));
    }
}
