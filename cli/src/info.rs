//! `annokit info`.

use std::io::{self, Write};
use std::path::Path;
use std::slice;

use annokit::{ConvertOptions, Document, Format, Link, Mark, OutputFormat, Page, Rect, Visibility};

use crate::args::Info;
use crate::terminal::{self, count, excerpt, plain};
use crate::{Failure, Outcome, archive, input, scene};

pub(crate) fn run(args: &Info, out: &mut dyn Write) -> Outcome {
    if let Some(root) = archive::root_of(&args.file) {
        if args.native {
            return Err(Failure::Usage("--native applies to one file".into()));
        }
        return archive::census(args, root, out);
    }
    args.finding.check_for_file(&args.file)?;
    let request = archive::Request::new(Path::new(""), &args.finding, &args.reading);
    let (document, beside) =
        input::open_document(slice::from_ref(&args.file), &args.marks, request)?;
    let warnings = if args.native {
        document.write_native(&mut *out)?
    } else if args.json {
        document
            .convert_to_writer(&mut *out, OutputFormat::Json, &ConvertOptions::default())?
            .warnings
    } else if document.format() == Format::X3d {
        scene::describe(&document, &plain(args.file.display()), out)?
    } else {
        describe(&document, &plain(args.file.display()), out)?
    };
    out.flush()?;
    terminal::warn(&[beside, warnings].concat(), args.reading.strict)
}

fn describe(
    document: &Document,
    name: &str,
    out: &mut dyn Write,
) -> annokit::Result<Vec<annokit::Diagnostic>> {
    let mut warnings = document.warnings();
    let marks_only = document.format().is_marks_only();
    if marks_only {
        writeln!(out, "{name}: {}, marks without their pages", document.format())?;
    } else {
        writeln!(out, "{name}: {}, {}", document.format(), count(document.page_count(), "page"))?;
    }
    for number in 1..=document.page_count() {
        let (page, damage) = document.page(number)?;
        warnings.extend(damage);
        if !(marks_only && page.marks.is_empty()) {
            write_page(&page, document.describe_image(number), out)?;
        }
    }
    Ok(warnings)
}

fn write_page(page: &Page, image: Option<String>, out: &mut dyn Write) -> io::Result<()> {
    let round = |dpi: f64| (dpi * 10.0).round() / 10.0;
    let dpi = match (round(page.resolution.x()), round(page.resolution.y())) {
        (x, y) if x == y => format!("{x} dpi"),
        (x, y) => format!("{x} x {y} dpi"),
    };
    let number = page.number;
    let marks = count(page.marks.len(), "mark");
    match image {
        Some(image) => writeln!(
            out,
            "page {number}: {} x {} at {dpi}, {image}, {marks}",
            page.width, page.height
        )?,
        None => writeln!(out, "page {number}: {marks}, in pixels at {dpi}")?,
    }
    let rows: Vec<_> =
        page.marks.iter().zip(1u32..).map(|(mark, number)| row(mark, number)).collect();
    terminal::write_table(out, "  ", &rows)
}

fn row(mark: &Mark, number: u32) -> [String; 6] {
    let Rect { left, top, right, bottom } = mark.bounds.map(|edge| edge.round() as i64);
    let mut remarks = Vec::new();
    remarks.extend((!mark.text.is_empty()).then(|| excerpt(&mark.text)));
    remarks.extend(mark.picture.as_ref().and_then(|picture| picture.file.as_ref()).map(plain));
    match &mark.link {
        Some(Link::Page(page)) => remarks.push(format!("-> page {page}")),
        Some(Link::Target(target)) => remarks.push(format!("-> {}", excerpt(target))),
        _ => {}
    }
    for (applies, remark) in [
        (mark.visibility == Visibility::Hidden, "(hidden)"),
        (mark.visibility == Visibility::ViewOnly, "(view only)"),
        (mark.visibility == Visibility::PrintOnly, "(print only)"),
        (mark.restricted, "(restricted)"),
    ] {
        remarks.extend(applies.then(|| remark.into()));
    }
    let date = mark.modified.or(mark.created).map(|time| time.date());
    [
        number.to_string(),
        mark.kind.to_string(),
        format!("{left},{top},{right},{bottom}"),
        mark.author.as_ref().map(plain).unwrap_or_default(),
        date.map(|(year, month, day)| format!("{year:04}-{month:02}-{day:02}")).unwrap_or_default(),
        remarks.join(" "),
    ]
}
