//! The Rust side of `ffi/benches/run`, doing just what `walk_marks.c` does.
//!
//! `walk_marks make FOLDER` writes the inputs. `walk_marks wang|p8|document FILE` parses the file and reads its
//! marks many times, and prints the least time in nanoseconds and a sum of what it read.

use std::hint::black_box;
use std::path::Path;
use std::time::{Duration, Instant};

use annokit::oian::{Annotations, AnnotationsBuilder, MarkBuilder};
use annokit::{
    ConvertOptions, Document, OpenOptions, OutputFormat, Point, Rect, Resolution, Result, p8_anno,
};

const COPIES: usize = 50;

fn make(folder: &Path) -> Result<()> {
    let bounds = Rect::new(20, 20, 400, 120);
    let text = "Checked against the ledger, and paid in full.";
    let stroke: Vec<_> = (0..40).map(|step| Point::new(20 + step * 5, 20 + step % 7)).collect();
    let marks = [
        MarkBuilder::note(bounds, text, Resolution::ASSUMED).build()?,
        MarkBuilder::stamp(bounds, "RECEIVED", Resolution::ASSUMED).build()?,
        MarkBuilder::highlight(bounds).build()?,
        MarkBuilder::freehand(&stroke).build()?,
    ];
    let list = std::iter::repeat_n(marks, COPIES)
        .flatten()
        .fold(AnnotationsBuilder::new(), AnnotationsBuilder::mark);
    std::fs::write(folder.join("wang"), list.build()?.write()?)?;

    let sample = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../examples/annotated.tif");
    let mut document = Document::open(sample, &OpenOptions::default())?;
    let marks = document.page(1)?.0.marks;
    for mark in marks.iter().cycle().take(4 * COPIES) {
        document.add_mark(1, mark.clone())?;
    }
    for (name, format) in [("p8", OutputFormat::P8), ("document", OutputFormat::Tiff)] {
        document.convert_to_writer(
            std::fs::File::create(folder.join(name))?,
            format,
            &ConvertOptions::default(),
        )?;
    }
    Ok(())
}

fn wang(bytes: &[u8]) -> Result<usize> {
    let mut sum = 0;
    for mark in Annotations::parse(bytes)?.marks() {
        let kind = mark.kind();
        black_box((mark.attributes.bounds, mark.attributes.color1));
        sum += kind.number() as usize + black_box(mark.group()).map_or(0, |group| group.len());
        if kind.has_text() {
            sum += black_box(mark.text()?).map_or(0, |text| text.plain.len());
        } else if kind.has_points() {
            sum += black_box(mark.points()?).map_or(0, |points| points.len());
        }
    }
    Ok(sum)
}

fn p8(bytes: &[u8]) -> Result<usize> {
    let read = |annotation: &p8_anno::Annotation| {
        black_box((annotation.kind.class(), annotation.kind.bounds_in_pixels(Resolution::ASSUMED)));
        annotation.text.len()
    };
    Ok(p8_anno::Document::parse(bytes)?.annotations().map(read).sum())
}

fn document(bytes: &[u8]) -> Result<usize> {
    let page = Document::from_bytes(bytes, &OpenOptions::default())?.page(1)?.0;
    Ok(page.marks.iter().map(|mark| black_box((mark.kind, mark.bounds, &mark.text)).2.len()).sum())
}

fn main() -> Result<()> {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let [task, path] = &arguments[..] else {
        return Err(annokit::Error::invalid_argument("expected a task and a path"));
    };
    let walk = match task.as_str() {
        "make" => return make(path.as_ref()),
        "wang" => wang,
        "p8" => p8,
        _ => document,
    };
    let bytes = std::fs::read(path)?;
    let mut least = Duration::MAX;
    let mut sum = 0;
    for _ in 0..200 {
        let start = Instant::now();
        sum = walk(black_box(&bytes))?;
        least = least.min(start.elapsed());
    }
    println!("{} {sum}", least.as_nanos());
    Ok(())
}
