//! A thousand fax pages into PDF beside a plain copy of their bytes, and one page into pixels and SVG.
#![allow(clippy::unwrap_used, missing_docs)]

#[path = "../tests/support/mod.rs"]
mod support;

use std::hint::black_box;
use std::io::Write;

use annokit_model::{Kind, Page, PixelFormat, Resolution};
use annokit_render::{PageImage, PdfPage, PdfWriter, RenderOptions, to_bitmap, to_svg};
use criterion::{Criterion, criterion_group, criterion_main};
use support::*;

const PAGES: u32 = 1000;

fn bare_page(number: u32) -> Page {
    Page::new(number, 1728, 2376, Resolution::new(200.0, 200.0).unwrap())
}

fn marked_page(number: u32) -> Page {
    let note = format!("Checked against the ledger for page {number}; the totals agree.");
    let scrawl: Vec<_> =
        (0..40).map(|n| (f64::from(200 + n * 9), f64::from(1500 + n % 7 * 11))).collect();
    bare_page(number).with_(|page| {
        page.marks = vec![
            boxed(Kind::Highlight, [100.0, 300.0, 900.0, 350.0]),
            lettered(Kind::Note, [1000.0, 300.0, 1600.0, 600.0], &note),
            lettered(Kind::Stamp, [200.0, 900.0, 800.0, 1000.0], "Approved 15.07.2015"),
            stroked(boxed(Kind::Rectangle, [100.0, 1100.0, 900.0, 1300.0]), RED, 4.0),
            stroked(along(Kind::Ink, &scrawl), BLUE, 3.0),
        ];
    })
}

fn benchmarks(criterion: &mut Criterion) {
    // Coded data is never read, so any bytes of a typical page's length will do.
    let coded: Vec<_> = (0..33_000).map(|n| noise(n, 0)).collect();
    let mut out = Vec::new();
    let mut group = criterion.benchmark_group("1000 pages");
    group.sample_size(10).bench_function("copy", |bencher| {
        bencher.iter(|| {
            out.clear();
            (0..PAGES).for_each(|_| out.write_all(black_box(&coded)).unwrap());
        });
    });
    for (name, page) in
        [("pdf", bare_page as fn(u32) -> Page), ("pdf, five marks each", marked_page)]
    {
        group.bench_function(name, |bencher| {
            bencher.iter(|| {
                // New each time, so that the search for system fonts counts.
                let options = RenderOptions::default();
                out.clear();
                let mut writer = PdfWriter::new(&mut out, &options).unwrap();
                for number in 1..=PAGES {
                    let image = PageImage::from_mmr(&coded, false);
                    writer
                        .add_page(PdfPage::prepare(&page(number), image, &options).unwrap())
                        .unwrap();
                }
                writer.finish().unwrap();
            });
        });
    }
    group.finish();

    let page = marked_page(1);
    let options = RenderOptions::default();
    let scan = gray(PixelFormat::Bilevel, page.width, page.height, |x, y| {
        noise(x / 6, y / 6) | noise(0, y / 40)
    });
    let resampling = options.clone().with_(|options| options.dpi = Some(96.0));
    let mut group = criterion.benchmark_group("one page");
    group.sample_size(10);
    for (name, options) in [("bitmap", &options), ("bitmap at 96 dpi", &resampling)] {
        group.bench_function(name, |bencher| {
            bencher.iter(|| to_bitmap(&page, (&scan).into(), options).unwrap())
        });
    }
    group.bench_function("svg", |bencher| {
        bencher.iter(|| to_svg(&page, (&scan).into(), &options).unwrap())
    });
    group.finish();
}

criterion_group!(benches, benchmarks);
criterion_main!(benches);
