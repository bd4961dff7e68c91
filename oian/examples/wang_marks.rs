//! Lists the marks in a file that holds the bytes of TIFF tag 32932, or on a page built here.
//!
//!     cargo run -p oian --example wang_marks [FILE]

use oian::{Annotations, AnnotationsBuilder, MarkBuilder, Point, Rect, Resolution};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let tag = match std::env::args_os().nth(1) {
        Some(path) => std::fs::read(path)?,
        None => sample()?,
    };
    let annotations = Annotations::parse(&tag)?;
    for mark in annotations.marks() {
        let Rect { left, top, right, bottom } = mark.attributes.bounds;
        print!("{} at {left},{top},{right},{bottom}", mark.kind());
        match mark.text() {
            Ok(Some(text)) => println!(": {:?}", text.plain),
            Ok(None) => println!(),
            Err(error) => println!(" ({error})"),
        }
    }
    for finding in annotations.validate() {
        eprintln!("{}: {finding}", finding.severity());
    }
    Ok(())
}

fn sample() -> oian::Result<Vec<u8>> {
    let note =
        MarkBuilder::note(Rect::new(40, 40, 300, 120), "Check the total", Resolution::ASSUMED);
    let line = MarkBuilder::line(Point::new(300, 80), Point::new(420, 200)).line_size(3);
    AnnotationsBuilder::new().mark(note.build()?).mark(line.build()?).build()?.write()
}
