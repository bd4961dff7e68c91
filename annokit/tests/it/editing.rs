//! Editing a document's marks: what is kept, and what is refused.

use annokit::oian::{self, AnnotationsBuilder, BlockName, IntWidth, MarkBuilder};
use annokit::vpp_attach::{AttachmentsBuilder, Flag};
use annokit::{
    Color, Diagnostic, Document, ErrorKind, Kind, Mark, OutputFormat, Point, Rect, Resolution,
    Stroke,
};

use crate::support::*;

const PRIVATE: BlockName = BlockName(*b"Private\0");
const RTF: &str = r"{\rtf1 {\b Bold} words}";

/// A note in RTF, a line and a stamp, each with a block that the model has no place for.
fn foreign(ints: IntWidth) -> Document {
    let marks = [
        MarkBuilder::note(Rect::new(10, 10, 150, 60), RTF, Resolution::new(150.0, 150.0).unwrap()),
        MarkBuilder::line(Point::new(20, 100), Point::new(90, 80)),
        MarkBuilder::stamp(Rect::new(200, 10, 380, 60), "Payé", Resolution::ASSUMED).group("Réglé"),
    ];
    let mut tag = AnnotationsBuilder::new().int_width(ints);
    for mark in marks {
        tag = tag.mark(mark.block(PRIVATE, &b"kept"[..]).build().unwrap());
    }
    let mut document = open(tiff(2));
    document.set_wang_tag(2, &tag.build().unwrap()).unwrap();
    reopened(&document)
}

fn reopened(document: &Document) -> Document {
    open(convert(document, OutputFormat::Tiff, &options()).0)
}

fn stored(document: &Document) -> Vec<oian::Mark<'static>> {
    reopened(document).wang_tag(2).unwrap().unwrap().marks().to_vec()
}

fn marks(document: &Document, page: u32) -> Vec<Mark> {
    document.page(page).unwrap().0.marks
}

fn warned(warnings: &[Diagnostic]) -> Vec<&'static str> {
    warnings.iter().map(Diagnostic::code).collect()
}

#[test]
fn moving_reordering_and_deleting_change_nothing_else() {
    for ints in [IntWidth::Bits32, IntWidth::Bits16] {
        let mut document = foreign(ints);
        let [note, mut line, stamp] = stored(&document).try_into().unwrap();
        document.move_mark(2, 1, 5.4, -10.0).unwrap();
        document.reorder_mark(2, 0, 2).unwrap();
        line.attributes.bounds = Rect::new(25, 70, 95, 90);
        assert_eq!(stored(&document), [line.clone(), stamp, note.clone()]);

        document.delete_mark(2, 1).unwrap();
        assert_eq!(stored(&document), [line, note]);
        // A deleted mark is in no output, not even in bytes that nothing points to.
        for format in [OutputFormat::Tiff, OutputFormat::Json, OutputFormat::Xfdf] {
            let (output, report) = convert(&document, format, &options());
            assert!(!output.windows(3).any(|bytes| bytes == b"Pay"), "{format}");
            assert_eq!(report.marks_in, 2);
        }
    }
}

#[test]
fn a_replaced_mark_keeps_all_that_was_not_changed() {
    let mut document = foreign(IntWidth::Bits32);
    let mut expected = stored(&document);
    let mut note = marks(&document, 2).remove(0);
    note.fill = Some(Color::WHITE);
    assert_eq!(document.replace_mark(2, 0, note.clone()), Ok(vec![]));
    expected[0].attributes.color1 = Color::WHITE;
    assert_eq!(stored(&document), expected);

    note.text = "Plain".into();
    let warnings = document.replace_mark(2, 0, note.clone()).unwrap();
    assert_eq!(warned(&warnings), ["wang-rtf-flattened"]);
    assert_eq!(marks(&document, 2)[0], note);
}

#[test]
fn a_replacement_may_need_another_code_page_or_a_second_mark() {
    let mut document = foreign(IntWidth::Bits32);
    let mut stamp = marks(&document, 2).remove(2);
    stamp.text = "Przyjęte".into();
    document.replace_mark(2, 2, stamp.clone()).unwrap();
    assert_eq!(marks(&reopened(&document), 2)[2], stamp);

    stamp.stroke = Some(Stroke::default());
    assert_eq!(warned(&document.replace_mark(2, 1, stamp).unwrap()), ["mark-approximated"]);
    let kinds: Vec<_> = marks(&document, 2).iter().map(|mark| mark.kind).collect();
    assert_eq!(kinds, [Kind::Note, Kind::Stamp, Kind::Rectangle, Kind::Stamp]);
    let stored = stored(&document);
    let numbers: Vec<_> = stored.iter().map(|mark| mark.index().unwrap()).collect();
    assert_eq!(numbers, [0, 1, 3, 2]);
    assert!([1, 3].iter().all(|&index| stored[index].block(PRIVATE) == Some(b"kept")));
}

#[test]
fn only_one_call_uncovers_what_a_redaction_hides() {
    let mut secret = stamp("Secret");
    secret.translate(100.0, 180.0);
    let stack = [secret, redaction(), stamp("Beside")];
    for mut document in [tagged(stack.clone()), marked(stack)] {
        let before = marks(&document, 1);
        let mut smaller = redaction();
        smaller.bounds.right -= 1.0;
        let mut longer = before[0].clone();
        longer.text.insert_str(0, "          ");
        for refused in [
            document.delete_mark(1, 1),
            document.move_mark(1, 1, 1.0, 0.0),
            document.replace_mark(1, 1, smaller),
            document.replace_mark(1, 1, black_box()),
            document.reorder_mark(1, 1, 0),
            document.reorder_mark(1, 0, 2),
            document.move_mark(1, 0, 0.0, -100.0),
            document.replace_mark(1, 0, longer),
            document.delete_redaction(1, 2),
        ] {
            assert_eq!(refused.unwrap_err().kind(), ErrorKind::InvalidArgument);
        }
        assert_eq!(marks(&document, 1), before);

        let mut larger = redaction();
        larger.bounds.right += 10.0;
        document.replace_mark(1, 1, larger).unwrap();
        document.reorder_mark(1, 1, 2).unwrap();
        document.delete_redaction(1, 2).unwrap();
        assert_eq!(marks(&document, 1), [before[0].clone(), before[2].clone()]);
    }
}

#[test]
fn a_new_tag_must_keep_the_redactions() {
    let mut document = tagged([stamp("Paid"), redaction()]);
    let mut tag = document.wang_tag(1).unwrap().unwrap();
    tag.marks_mut().remove(0);
    assert_eq!(document.set_wang_tag(1, &tag), Ok(vec![]));
    tag.marks_mut().clear();
    assert_eq!(document.set_wang_tag(1, &tag).unwrap_err().kind(), ErrorKind::InvalidArgument);
    assert_eq!(marks(&document, 1)[0].kind, Kind::Redaction);
}

#[test]
fn an_opaque_shape_moves_with_a_warning() {
    let mut document = tagged([black_box()]);
    assert_eq!(warned(&document.move_mark(1, 0, 0.0, 9.0).unwrap()), ["opaque-shape"]);
    assert_eq!(warned(&document.delete_mark(1, 0).unwrap()), ["opaque-shape"]);
}

#[test]
fn a_page_with_an_unreadable_mark_is_not_edited() {
    let mut document = tagged([stamp("Paid"), stamp("Unknown")]);
    let mut tag = document.wang_tag(1).unwrap().unwrap();
    tag.marks_mut()[1].attributes.kind = oian::MarkKind::from_number(99);
    document.set_wang_tag(1, &tag).unwrap();
    assert_eq!(document.delete_mark(1, 0).unwrap_err().kind(), ErrorKind::Malformed);
}

#[test]
fn vpp_marks_are_edited_in_the_list_that_frames_share() {
    let list = AttachmentsBuilder::new()
        .flag(Flag::on_frame(Point::new(1, 1), 0))
        .flag(Flag::on_frame(Point::new(2, 2), 1))
        .rectangle(Rect::new(10, 10, 20, 20))
        .rectangle(Rect::new(30, 30, 40, 40));
    let mut document = foreign(IntWidth::Bits32);
    document.set_vpp_list(&list.build().unwrap()).unwrap();
    document.move_mark(2, 3, 5.0, 0.0).unwrap();
    document.delete_mark(2, 4).unwrap();
    assert_eq!(document.reorder_mark(2, 4, 0).unwrap_err().kind(), ErrorKind::Unsupported);

    let saved = reopened(&document).vpp_list().unwrap().unwrap();
    let positions: Vec<_> = saved.flags().map(|flag| flag.position).collect();
    assert_eq!(positions, [Point::new(1, 1), Point::new(7, 2)]);
    assert_eq!(saved.rectangles().collect::<Vec<_>>(), [Rect::new(30, 30, 40, 40)]);
    assert_eq!(marks(&document, 1).len(), 2);
}

#[test]
fn a_new_rectangle_can_be_seen() {
    let bounds = Rect::new(10.0, 10.0, 90.0, 50.0);
    let document = marked([Mark::new(Kind::Rectangle, bounds), black_box()]);
    let (raster, _) = document.render(1, &options()).unwrap();
    // The stripes leave every even column white.
    assert_eq!(raster.bitmap.rgba(50, 10), Some([0, 0, 0, 255]));
    assert_eq!(raster.bitmap.rgba(50, 30), Some([255; 4]));
    assert_eq!(marks(&document, 1)[1].stroke, None);
}
