//! Typed parsing against a bare quick-xml pass over the same events and attributes, at two sizes.
//!
//! After Criterion's figures it prints the ratios, from the fastest of many interleaved runs.

use std::hint::black_box;
use std::time::{Duration, Instant};

use criterion::{BenchmarkId, Criterion, Throughput};
use p8_anno::{AnnotationBuilder, Bounds, Document, Inches, PageNumber, Pixels, Point, Timestamp};
use quick_xml::events::Event;

/// The twelve documented types in turn, sized like the specification's examples.
fn list(marks: u32) -> Vec<u8> {
    type Builder = AnnotationBuilder;
    let annotations = (0..marks).map(|index| {
        let left = f64::from(index % 700) / 100.0;
        let bounds = Bounds::inches(left, 4.75, 2.07, 0.24);
        let at = |x: f64, y: f64| Point::new(Inches(left + x), Inches(y));
        let corners = [(2251.0, 899.0), (2339.0, 1015.0), (2515.0, 887.0), (2400.0, 800.0)]
            .map(|(x, y)| Point::new(x, y).map(Pixels));
        let builder = match index % 12 {
            0 => Builder::arrow(at(0.0, 5.51), at(1.87, 6.32)),
            1 => Builder::highlight(bounds),
            2 => Builder::pen((0..150).map(|step| {
                at(f64::from(step) / 50.0, 3.0 + f64::from(step * step % 101) / 100.0)
            })),
            3 => Builder::stamp(bounds, "Received 22 January 2009"),
            4 => Builder::sticky_note(bounds, "Wrong part number\nSee the second order"),
            5 => Builder::text_box(bounds, "Checked by accounts"),
            6 => Builder::highlight_polygon(corners),
            7 => Builder::line(at(0.0, 1.59), at(4.0, 4.51)),
            8 => Builder::open_polygon(corners),
            9 => Builder::oval(bounds),
            10 => Builder::polygon(corners),
            _ => Builder::rectangle(bounds),
        };
        let created = Timestamp::from_unix_seconds(1_313_540_983 + i64::from(index))
            .and_then(|time| time.with_offset_seconds(-7 * 3600));
        let builder = builder.page(PageNumber::in_tiff(1 + index / 10)).number(1 + index % 10);
        builder.created(created.expect("a date")).build().expect("a valid annotation")
    });
    Document::list(annotations).write().expect("a list")
}

/// With `checks`, quick-xml looks for repeated attributes, as it does by default and as the typed parser does.
fn bare(bytes: &[u8], checks: bool) {
    let mut reader = quick_xml::Reader::from_reader(bytes);
    loop {
        match reader.read_event().expect("well-formed XML") {
            Event::Start(tag) | Event::Empty(tag) => {
                for attribute in tag.attributes().with_checks(checks) {
                    black_box(attribute.expect("an attribute"));
                }
            }
            Event::Eof => return,
            event => drop(black_box(event)),
        }
    }
}

fn typed(bytes: &[u8]) {
    assert!(black_box(Document::parse(bytes).expect("a list")).warnings().is_empty());
}

type Pass = fn(&[u8]);
const PASSES: [(&str, Pass); 3] = [
    ("typed", typed),
    ("quick-xml", |bytes| bare(bytes, true)),
    ("quick-xml-unchecked", |bytes| bare(bytes, false)),
];

fn print_ratios(inputs: &[(u32, Vec<u8>); 2]) {
    let mut fastest = [[Duration::MAX; 3]; 2];
    for _ in 0..60 {
        for ((_, bytes), times) in inputs.iter().zip(&mut fastest) {
            for ((_, pass), time) in PASSES.iter().zip(times) {
                let start = Instant::now();
                pass(black_box(bytes));
                *time = start.elapsed().min(*time);
            }
        }
    }
    for ((marks, _), [typed, checked, unchecked]) in inputs.iter().zip(fastest) {
        let [checked, unchecked] = [checked, unchecked].map(|bare| typed.div_duration_f64(bare));
        println!(
            "{marks} marks: {typed:.2?}, {checked:.2} times quick-xml (target 3), {unchecked:.2} times without its checks"
        );
    }
    println!(
        "ten times the marks: {:.2} times as long (target 12)",
        fastest[1][0].div_duration_f64(fastest[0][0])
    );
}

fn main() {
    let inputs = [1200, 12_000].map(|marks| (marks, list(marks)));
    let mut criterion = Criterion::default()
        .sample_size(20)
        .warm_up_time(Duration::from_millis(300))
        .measurement_time(Duration::from_secs(2))
        .configure_from_args();
    let mut group = criterion.benchmark_group("parse");
    for (marks, bytes) in &inputs {
        group.throughput(Throughput::Bytes(bytes.len() as u64));
        for (name, pass) in PASSES {
            group.bench_with_input(BenchmarkId::new(name, marks), bytes, |bencher, bytes| {
                bencher.iter(|| pass(bytes))
            });
        }
    }
    group.finish();
    criterion.final_summary();
    if std::env::args().any(|argument| argument == "--bench") {
        print_ratios(&inputs);
    }
}
