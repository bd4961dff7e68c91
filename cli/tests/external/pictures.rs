//! Other programs' renderings of a PDF, and how far two pictures differ.

use annokit::{Bitmap, Rect};

use crate::support::Folder;

/// Pictures are compared as the mean colours of squares this wide, which forgives anti-aliasing and nothing more.
const SQUARE: usize = 8;

/// One page as poppler and MuPDF draw it, at the size of `like`.
pub(crate) fn renderings(
    folder: &Folder,
    pdf: &str,
    page: u32,
    like: &Bitmap,
) -> [(&'static str, Bitmap); 2] {
    let (page, width, height) =
        (page.to_string(), like.width().to_string(), like.height().to_string());
    let arguments = [
        "-png",
        "-singlefile",
        "-f",
        &page,
        "-scale-to-x",
        &width,
        "-scale-to-y",
        &height,
        pdf,
        "poppler",
    ];
    folder.tool("pdftoppm", &arguments).quiet();
    let drawn = folder
        .tool(
            "mutool",
            &["draw", "-q", "-f", "-w", &width, "-h", &height, "-o", "mupdf.png", pdf, &page],
        )
        .ok();
    assert!(drawn.stderr.lines().all(|line| line.contains("ICC support")), "{}", drawn.stderr);
    ["poppler", "mupdf"].map(|name| (name, folder.png(&format!("{name}.png"))))
}

/// The summed difference of two pictures in `area`, in levels of a square's channels.
pub(crate) fn distance(a: &Bitmap, b: &Bitmap, area: Rect<u32>) -> f64 {
    let (right, bottom) =
        (area.right.min(a.width()).min(b.width()), area.bottom.min(a.height()).min(b.height()));
    let on_white = |picture: &Bitmap, x, y| {
        let [red, green, blue, alpha] = picture.rgba(x, y).unwrap().map(f64::from);
        [red, green, blue].map(|level| 255.0 + (level - 255.0) * alpha / 255.0)
    };
    let mut total = 0.0;
    for top in (area.top..bottom).step_by(SQUARE) {
        for left in (area.left..right).step_by(SQUARE) {
            let mut sums = [0.0; 3];
            for (x, y) in (top..bottom)
                .take(SQUARE)
                .flat_map(|y| (left..right).take(SQUARE).map(move |x| (x, y)))
            {
                for (sum, (ours, theirs)) in
                    sums.iter_mut().zip(on_white(a, x, y).into_iter().zip(on_white(b, x, y)))
                {
                    *sum += ours - theirs;
                }
            }
            total += sums.iter().map(|sum| sum.abs()).sum::<f64>() / (SQUARE * SQUARE) as f64;
        }
    }
    total
}

/// The mean difference of two whole pictures, in levels from 0 to 255.
pub(crate) fn mean_distance(a: &Bitmap, b: &Bitmap) -> f64 {
    let squares = f64::from(a.width()) * f64::from(a.height()) / (SQUARE * SQUARE) as f64;
    distance(a, b, Rect::new(0, 0, u32::MAX, u32::MAX)) / squares / 3.0
}

/// Converts `a.tif` and holds each mark, as other programs draw it, against our PNG. Gives the number of marks.
///
/// A mark's score is their difference from us over our difference from the bare page, so a missing mark scores 1.
pub(crate) fn compare_marks(folder: &Folder, marks: &str, options: &str) -> usize {
    const TOLERANCE: f64 = 0.3;
    folder.run(&format!("convert a.tif a.pdf --force {marks} {options}")).ok();
    folder.run(&format!("convert a.tif a.png --force --page 1 {marks}")).ok();
    folder.run("convert a.tif bare.png --force --page 1 --strip").ok();
    folder.tool("qpdf", &["--check", "a.pdf"]).quiet();
    let (ours, bare, marks) = (
        folder.png("a.png"),
        folder.png("bare.png"),
        folder.marks(&format!("a.tif {marks}")).remove(0),
    );
    for (name, theirs) in renderings(folder, "a.pdf", 1, &ours) {
        assert!(mean_distance(&ours, &theirs) < 2.0, "{name}: {}", mean_distance(&ours, &theirs));
        for mark in &marks {
            let edges = crate::support::numbers(&mark["bounds"]);
            let area = Rect::new(edges[0] - 8.0, edges[1] - 8.0, edges[2] + 8.0, edges[3] + 8.0)
                .map(|edge| edge as u32);
            let score = distance(&ours, &theirs, area) / distance(&ours, &bare, area);
            println!("{name} {} {score:.3}", mark["kind"]);
            assert!(score < TOLERANCE, "{name} scores {score} on {mark}");
        }
    }
    marks.len()
}
