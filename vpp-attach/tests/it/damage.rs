use vpp_attach::{Attachments, ErrorKind, Limit, ParseOptions, Severity, ValidateOptions};

use crate::*;

const SIZE: usize = 4;
const COUNT: usize = 8;
const SECOND_ITEM_SIZE: usize = 64;

fn two_items_with(offset: usize, value: i32) -> Vec<u8> {
    let mut bytes = list(&[flags(&[1, 2, -1, -1]), rectangles(&[0, 0, 4, 4])]);
    bytes[offset..][..4].copy_from_slice(&value.to_le_bytes());
    bytes
}

#[test]
fn bad_counts_leave_the_whole_items_and_say_where() {
    for (offset, value, items, warning) in [
        (SIZE, -1, 2, ("vpp-total-size", 4)),
        (SIZE, 48, 2, ("vpp-total-size", 4)),
        (SIZE, i32::MAX, 2, ("vpp-total-size", 4)),
        (COUNT, -1, 2, ("vpp-item-count", 8)),
        (COUNT, i32::MAX, 2, ("vpp-item-count", 8)),
        (COUNT, 1, 1, ("vpp-trailing-bytes", 48)),
        (SECOND_ITEM_SIZE, -16, 1, ("vpp-malformed", 64)),
        (SECOND_ITEM_SIZE, i32::MAX, 1, ("vpp-truncated", 64)),
    ] {
        let bytes = two_items_with(offset, value);
        let parsed = Attachments::parse(&bytes).unwrap();
        assert_eq!((parsed.items().len(), places(parsed.warnings())), (items, vec![warning]));
        assert_eq!((parsed.flags().len(), parsed.is_complete()), (1, false));
        assert_eq!(parsed.validate()[0].severity(), Severity::Error);
        assert_eq!(parsed.write().unwrap(), bytes);
    }
}

#[test]
fn a_ragged_item_gives_its_whole_records_and_the_next_item() {
    let bytes = list(&[flags(&[1, 2, -1, -1, 9]), settings(&[0; 119]), rectangles(&[0, 0, 4, 4])]);
    let parsed = Attachments::parse(&bytes).unwrap();
    assert_eq!((parsed.flags().len(), parsed.settings(), parsed.rectangles().len()), (1, None, 1));
    assert_eq!(places(parsed.warnings()), [("vpp-item-size", 28), ("vpp-item-size", 68)]);
}

#[test]
fn every_cut_is_noticed() {
    let bytes = two_items_with(COUNT, 2);
    for len in 0..bytes.len() {
        match Attachments::parse(&bytes[..len]) {
            Ok(parsed) => {
                assert!(!parsed.is_complete() && parsed.items().len() == usize::from(len >= 48))
            }
            Err(error) => assert!(len < 12 && error.kind() == ErrorKind::Truncated),
        }
    }
    let error = Attachments::parse(&two_items_with(0, 7)).unwrap_err();
    assert_eq!(error.to_string(), "offset 0: expected the signature 33825, found 7");
}

#[test]
fn an_edit_corrects_the_header() {
    let bytes = two_items_with(COUNT, 9);
    let mut parsed = Attachments::parse(&bytes).unwrap();
    parsed.set_flags([]);
    assert_eq!(parsed.write().unwrap(), list(&[rectangles(&[0, 0, 4, 4])]));
}

#[test]
fn limits_bound_items_marks_and_size() {
    let two_flags = list(&[flags(&[0, 0, -1, -1, 1, 1, -1, -1])]);
    let two_items = list(&[flags(&[]), polygon(&[])]);
    for (bytes, limit) in
        [(&two_flags, Limit::Marks), (&two_items, Limit::Marks), (&two_flags, Limit::Size)]
    {
        let mut parsing = ParseOptions::default();
        let mut checking = ValidateOptions::default();
        parsing.limits = parsing.limits.with(limit, 1);
        checking.limits = parsing.limits;
        assert_eq!(Attachments::parse_with(bytes, &parsing).unwrap_err().limit(), Some(limit));
        let found = Attachments::parse(bytes).unwrap().validate_with(&checking);
        assert_eq!(places(&found), [("vpp-over-limit", 0)]);
    }
}

#[test]
fn each_rule_is_reported_at_its_record() {
    let mut options = ValidateOptions::default();
    options.page_size = Some((10, 20));
    options.frame_count = Some(3);
    let nan = [ints(&[0, 0, f32::NAN.to_bits() as i32]), vec![0; 108]].concat();
    for (item, expected) in [
        (flags(&[9, 19, 2, -1, 0, 0, -2, -1]), ("vpp-flag-frame", 48)),
        (flags(&[0, 0, 3, -1]), ("vpp-flag-frame", 32)),
        (flags(&[0, 0, -1, 0]), ("vpp-flag-reserved", 32)),
        (flags(&[10, 0, -1, -1, i32::MAX, 0, -1, -1]), ("vpp-outside-image", 32)),
        (rectangles(&[0, 0, 10, 20, 0, 0, 10, 21]), ("vpp-outside-image", 48)),
        (rectangles(&[5, 5, 5, 9]), ("vpp-empty-region", 32)),
        (polygon(&[0, 0, 5, 5]), ("vpp-empty-region", 32)),
        (polygon(&[0, 0, 10, 20, -1, 5]), ("vpp-outside-image", 48)),
        (settings(&nan), ("vpp-gamma", 32)),
    ] {
        let found = Attachments::parse(&list(&[item])).unwrap().validate_with(&options);
        assert_eq!(places(&found), [expected]);
    }
}

#[test]
fn a_repeated_fault_is_counted_and_not_listed() {
    let found = Attachments::parse(&list(&[flags(&[0; 4000])])).unwrap().validate();
    assert_eq!(found.len(), 1);
    assert_eq!(found[0].message(), "expected -1 as a flag's t, found 0, and 999 more like it");
    assert_eq!(Attachments::parse(&list(&vec![flags(&[0]); 1000])).unwrap().warnings().len(), 16);
}
