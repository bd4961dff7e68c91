//! Files that ask for too much, or go round in circles.

use annokit::{ErrorKind, Limit, Limits, OpenOptions};

use super::*;

fn drawing_error(pdf: Vec<u8>) -> annokit::Error {
    open(pdf).pixels(1).unwrap_err()
}

/// A page that draws a form, which draws the next one `times` times, and so on.
fn nested_forms(depth: usize, times: usize) -> Vec<u8> {
    let level = |next: usize| {
        form(&format!("/Resources<</XObject<</X {next} 0 R>>>>"), &"/X Do ".repeat(times))
    };
    let mut forms: Vec<_> = (6..5 + depth).map(level).collect();
    forms.push(form("", "0 0 9 9 re f"));
    one_page("", "/Resources<</XObject<</X 5 0 R>>>>", "/X Do", &forms)
}

#[test]
fn drawing_is_bounded_before_it_starts() {
    assert_eq!(drawing_error(nested_forms(20, 10)).limit(), Some(Limit::Expansion));
    assert_eq!(drawing_error(nested_forms(2000, 1)).limit(), Some(Limit::Nesting));
    assert_eq!(drawing_error(one_page("", "/UserUnit 500", "", &[])).limit(), Some(Limit::Pixels));
    let huge = stream("/Subtype/Image/Width 60000/Height 60000/Filter/CCITTFaxDecode", "x");
    let page = one_page("", "/Resources<</XObject<</X 5 0 R>>>>", "/X Do", &[huge]);
    assert_eq!(drawing_error(page).limit(), Some(Limit::Pixels));
    // Each pair of digits is a run of 128 bytes, at each of three levels.
    let bomb = stream(
        "/Filter[/ASCIIHexDecode/RunLengthDecode/RunLengthDecode/RunLengthDecode]",
        &"81".repeat(200),
    );
    assert_eq!(
        drawing_error(one_page("", "/Contents 5 0 R", "", &[bomb])).limit(),
        Some(Limit::Expansion)
    );
}

#[test]
fn the_deepest_page_that_is_allowed_fits_the_stack_of_a_windows_thread() {
    let draw = || open(nested_forms(30, 1)).pixels(1).unwrap().1;
    let thread = std::thread::Builder::new().stack_size(1 << 20).spawn(draw).unwrap();
    assert_eq!(thread.join().unwrap(), []);
}

#[test]
fn loops_are_errors() {
    let own_form = form("/Resources<</XObject<</X 5 0 R>>>>", "/X Do");
    let own_space = "[/Indexed 5 0 R 1 <0000>]".into();
    for (resources, content, object) in
        [("XObject", "/X Do", own_form), ("ColorSpace", "/X cs", own_space)]
    {
        let page =
            one_page("", &format!("/Resources<</{resources}<</X 5 0 R>>>>"), content, &[object]);
        assert!(drawing_error(page).message().contains("by way of itself"));
    }
    let tree = file(&["<</Pages 2 0 R>>".into(), "<</Type/Pages/Kids[2 0 R]>>".into()]);
    assert_eq!(
        Document::from_bytes(tree, &OpenOptions::new()).unwrap_err().kind(),
        ErrorKind::Malformed
    );
}

#[test]
fn the_catalog_is_no_page_even_if_it_is_listed_as_one() {
    let document = open(file(&[
        "<</Type/Catalog/Pages 2 0 R>>".into(),
        "<</Type/Pages/Count 2/Kids[1 0 R 3 0 R]/MediaBox[0 0 200 100]>>".into(),
        "<</Type/Page/Parent 2 0 R>>".into(),
    ]));
    assert_eq!(document.warnings()[0].code(), "pdf-page-missing");
    let mut second_page = options();
    second_page.page = Some(2);
    assert_eq!(open(convert(&document, OutputFormat::Pdf, &second_page).0).page_count(), 1);
}

#[test]
fn a_file_is_not_written_without_its_catalog_or_one_of_its_pages() {
    // The entries of the catalog, and of the page that is left out.
    for (catalog, dropped) in [("/Type/Pages", ""), ("", "/Annots[1 0 R]"), ("", "/Annots[3 0 R]")]
    {
        let pdf = Pdf::parse(file(&[
            format!("<</Pages 2 0 R{catalog}>>"),
            "<</Type/Pages/Count 2/Kids[3 0 R 4 0 R]/MediaBox[0 0 200 100]>>".into(),
            "<</Type/Page/Parent 2 0 R>>".into(),
            format!("<</Type/Page/Parent 2 0 R{dropped}>>"),
        ]))
        .unwrap();
        let mut edit = annokit_pdf::Edit::new(&pdf);
        edit.keep_only(0).unwrap();
        let error = edit.write(Vec::new()).unwrap_err();
        assert!(error.message().contains("is a page or the catalog"), "{error}");
    }
}

#[test]
fn long_chains_of_objects_take_no_stack() {
    let chain = |length: usize, link: fn(usize) -> String| {
        let mut objects: Vec<_> = (6..6 + length).map(link).collect();
        objects.push("[".repeat(5000));
        one_page("/Chain 5 0 R", "", "", &objects)
    };
    let dictionary = |next| format!("<</Next {next} 0 R>>");
    let stream = |next| format!("<</Length {next} 0 R>>\nstream\nx\nendstream");
    let files = [chain(3000, dictionary), chain(30, stream), chain(3000, stream)];
    let redact = move || {
        assert!(Document::from_bytes(&*files[2], &OpenOptions::new()).is_err());
        files[..2].iter().map(|file| to_pdf(&with_marks(file, [redaction()])).1.pages).sum::<u32>()
    };
    let thread = std::thread::Builder::new().stack_size(1 << 20).spawn(redact).unwrap();
    assert_eq!(thread.join().unwrap(), 2);
}

#[test]
fn a_chain_of_lengths_that_is_disguised_takes_no_stack_either() {
    for key in ["/#4Cength ", "/Lengt#68 ", "/Length%\n", "/Length\0"] {
        let link = |next| format!("<<{key}{next} 0 R>>\nstream\nx\nendstream");
        let links: Vec<_> = (6..600).map(link).collect();
        let chain = one_page("", "", "", &links);
        let count_pages = || Pdf::parse(chain).unwrap().page_count();
        let thread = std::thread::Builder::new().stack_size(128 << 10).spawn(count_pages).unwrap();
        assert_eq!(thread.join().unwrap(), 1);
    }
}

#[test]
fn objects_count_against_the_size_limit() {
    let crowded = one_page("", "", "", &[format!("[{}]", "0 ".repeat(9000))]);
    let options = OpenOptions::new().limits(Limits::default().with(Limit::Size, 100_000));
    assert_eq!(Document::from_bytes(crowded, &options).unwrap_err().limit(), Some(Limit::Size));
}

#[test]
fn an_annotation_that_cannot_be_read_may_be_a_redaction() {
    for broken in ["/Subtype/Redact", "/Subtype/Redact/Rect[0 0 9 9"] {
        assert!(!to_pdf(&open(annotated(&[broken]))).1.is_complete(), "{broken}");
    }
}

#[test]
fn a_file_that_is_cut_anywhere_is_refused_or_reported() {
    let whole = one_page(
        "",
        "/Annots[5 0 R]",
        &line(70, "text"),
        &["<</Subtype/Text/Rect[0 0 9 9]>>".into()],
    );
    // Cut inside an update, a file still has a sound earlier revision.
    let updated = to_pdf(&with_marks(&whole, [red_box()])).0;
    let lengths = (0..whole.len() - 8).chain(whole.len() + 16..updated.len() - 8);
    for length in lengths.step_by(7) {
        if let Ok(document) = Document::from_bytes(&updated[..length], &OpenOptions::new()) {
            assert!(!to_pdf(&document).1.is_complete(), "{length}");
        }
    }
}
