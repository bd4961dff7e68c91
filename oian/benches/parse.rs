//! Parsing and writing pages of 1,000 and 10,000 marks, beside a plain copy of the same bytes.

use std::hint::black_box;
use std::time::Instant;

use criterion::{BenchmarkId, Criterion, Throughput};
use oian::{Annotations, AnnotationsBuilder, MarkBuilder, Point, Rect, Resolution, Result};

/// Notes, highlights, stamps and freehand lines, each with the blocks that Imaging gives it.
fn page(marks: i32) -> Result<Vec<u8>> {
    let mut page = AnnotationsBuilder::new();
    for n in 0..marks {
        let bounds = Rect::new(n, n, n + 400, n + 100);
        let mark = match n % 4 {
            0 => MarkBuilder::note(bounds, "Check this against the order", Resolution::ASSUMED),
            1 => MarkBuilder::highlight(bounds),
            2 => MarkBuilder::stamp(bounds, "Approved", Resolution::ASSUMED),
            _ => MarkBuilder::freehand(&Vec::from_iter((0..50).map(|x| Point::new(n + x, x * x)))),
        };
        page = page.mark(mark.author("Administrator").editor("Administrator").build()?);
    }
    page.build()?.write()
}

fn decode_all(bytes: &[u8]) -> Result<()> {
    for mark in Annotations::parse(bytes)?.marks() {
        black_box((mark.text()?, mark.points()?, mark.group(), mark.author()));
    }
    Ok(())
}

/// The best of many interleaved runs, which other work on the machine disturbs less than it does a mean.
fn print_ratios(small: &[u8], large: &[u8]) {
    let jobs: [&dyn Fn(); 3] = [
        &|| drop(black_box(Annotations::parse(small))),
        &|| drop(black_box(Annotations::parse(large))),
        &|| drop(black_box(large.to_vec())),
    ];
    let mut best = [f64::INFINITY; 3];
    for _ in 0..100 {
        for (job, best) in jobs.iter().zip(&mut best) {
            for _ in 0..3 {
                let start = Instant::now();
                job();
                *best = best.min(start.elapsed().as_secs_f64());
            }
        }
    }
    let [few, many, copy] = best;
    let gigabytes = large.len() as f64 / 1e9;
    println!("10,000 marks take {:.1} times as long to parse as 1,000", many / few);
    println!("parsing {:.2} GB/s, copying {:.2} GB/s", gigabytes / many, gigabytes / copy);
}

fn main() -> Result<()> {
    let mut criterion = Criterion::default().configure_from_args();
    let mut group = criterion.benchmark_group("wang");
    for marks in [1_000, 10_000] {
        let bytes = &page(marks)?[..];
        let parsed = Annotations::parse(bytes)?;
        let id = |name| BenchmarkId::new(name, marks);
        group.throughput(Throughput::Bytes(bytes.len() as u64));
        group.bench_function(id("copy"), |b| b.iter(|| black_box(bytes).to_vec()));
        group.bench_function(id("parse"), |b| b.iter(|| Annotations::parse(black_box(bytes))));
        group.bench_function(id("decode"), |b| b.iter(|| decode_all(black_box(bytes))));
        group.bench_function(id("write"), |b| b.iter(|| black_box(&parsed).write()));
    }
    group.finish();
    criterion.final_summary();
    print_ratios(&page(1_000)?, &page(10_000)?);
    Ok(())
}
