//! PDF as an input, on small files that are written out here.

mod adding;
mod images;
mod joining;
mod limits;
mod reading;
mod redacting;

use annokit::{Color, ConvertOptions, Document, Kind, Mark, OutputFormat, Rect, Report};
use annokit_pdf::Pdf;

use crate::support::{convert, open, options};

const FONT: &str = "/Font<</F<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>>>";

/// A sound file of these objects, numbered from 1. The first is the catalog.
fn file(objects: &[String]) -> Vec<u8> {
    let mut file = b"%PDF-1.7\n".to_vec();
    let mut table = format!("xref\n0 {}\n0000000000 65535 f \n", objects.len() + 1);
    for (object, number) in objects.iter().zip(1..) {
        table += &format!("{:010} 00000 n \n", file.len());
        file.extend(format!("{number} 0 obj\n{object}\nendobj\n").bytes());
    }
    let trailer = format!(
        "trailer\n<</Root 1 0 R/Size {}>>\nstartxref\n{}\n%%EOF\n",
        objects.len() + 1,
        file.len()
    );
    [file, table.into(), trailer.into()].concat()
}

fn stream(entries: &str, data: &str) -> String {
    format!("<<{entries}/Length {}>>\nstream\n{data}\nendstream", data.len())
}

fn form(entries: &str, content: &str) -> String {
    stream(&format!("/Subtype/Form/BBox[0 0 200 100]{entries}"), content)
}

/// A line of text, whose left end is at 10 points from the left and `y` from the foot.
fn line(y: u32, words: &str) -> String {
    format!("BT /F 12 Tf 10 {y} Td ({words}) Tj ET ")
}

/// One page of 200 by 100 points, unless its `entries` say otherwise. It is object 3, and `more` start at 5.
fn one_page(catalog: &str, entries: &str, content: &str, more: &[String]) -> Vec<u8> {
    let objects = [
        format!("<</Type/Catalog/Pages 2 0 R{catalog}>>"),
        format!("<</Type/Pages/Count 1/Kids[3 0 R]/MediaBox[0 0 200 100]/Resources<<{FONT}>>>>"),
        format!("<</Type/Page/Parent 2 0 R/Contents 4 0 R{entries}>>"),
        stream("", content),
    ];
    file(&[&objects, more].concat())
}

/// A page with nothing but these annotations.
fn annotated(annotations: &[&str]) -> Vec<u8> {
    let listed: String =
        (5..5 + annotations.len()).map(|number| format!("{number} 0 R ")).collect();
    let objects: Vec<_> = annotations.iter().map(|entries| format!("<<{entries}>>")).collect();
    one_page("", &format!("/Annots[{listed}]"), "", &objects)
}

/// A box in points from the top left, in the 200 dpi that a PDF's page counts as.
fn points(left: f64, top: f64, right: f64, bottom: f64) -> Rect<f64> {
    Rect::new(left, top, right, bottom).map(|edge| (edge * 200.0 / 72.0 * 1e3).round() / 1e3)
}

fn red_box() -> Mark {
    let mut mark = Mark::new(Kind::Rectangle, points(9.0, 18.0, 45.0, 36.0));
    mark.fill = Some(Color::rgb(255, 0, 0));
    mark
}

/// It covers a [`line`] at 70.
fn redaction() -> Mark {
    Mark::new(Kind::Redaction, points(5.0, 15.0, 150.0, 35.0))
}

fn with_marks(pdf: &[u8], marks: impl IntoIterator<Item = Mark>) -> Document {
    let mut document = open(pdf);
    marks.into_iter().for_each(|mark| document.add_mark(1, mark).unwrap());
    document
}

fn to_pdf(document: &Document) -> (Vec<u8>, Report) {
    convert(document, OutputFormat::Pdf, &options())
}

fn refusal(document: &Document, options: &ConvertOptions) -> annokit::Error {
    document.convert_to_writer(Vec::new(), OutputFormat::Pdf, options).unwrap_err()
}

fn marks_of(pdf: &[u8]) -> Vec<Mark> {
    open(pdf).page(1).unwrap().0.marks
}

/// Whether the words are anywhere in the file, or in any of its streams once inflated.
fn holds(pdf: &[u8], words: &str) -> bool {
    let has = |bytes: &[u8]| bytes.windows(words.len()).any(|window| window == words.as_bytes());
    let parsed = Pdf::parse(pdf).unwrap();
    has(pdf)
        || parsed
            .streams()
            .any(|stream| stream.data(&Default::default()).is_ok_and(|data| has(&data)))
}
