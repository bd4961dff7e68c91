//! What a page costs to find, tag and hand over, beside a plain copy of the file, and how that grows with the file.

#![allow(missing_docs, clippy::unwrap_used, reason = "a benchmark")]

use std::hint::black_box;
use std::io;

use annokit_tiff::{Bitmap, NewPage, PixelFormat, Tiff, Writer};
use criterion::{BenchmarkId, Criterion, Throughput, criterion_group, criterion_main};
use tempfile::NamedTempFile;

/// Lines of short strokes, which code to about 12 kB in Group 4.
fn scan() -> Bitmap {
    let byte = |index: u32| {
        let x = index % 216;
        let y = index / 216;
        if y % 160 < 20 {
            ((x * 31 + y / 5 * 17).wrapping_mul(2_654_435_761) >> 24) as u8 & 0x3C
        } else {
            0
        }
    };
    Bitmap::from_data(1728, 2376, PixelFormat::Bilevel, (0..216 * 2376).map(byte).collect())
        .unwrap()
}

fn document(pages: u64) -> NamedTempFile {
    let mut first = Writer::new(Vec::new());
    first.add_page(&NewPage::from_bitmap(&scan())).unwrap();
    let first = first.finish().unwrap();
    let tiff = Tiff::parse(&first).unwrap();
    let page = tiff.page(0).unwrap();
    let mut writer = Writer::new(NamedTempFile::new().unwrap());
    for _ in 0..pages {
        writer.add_page(&NewPage::copy_of(&page)).unwrap();
    }
    writer.finish().unwrap()
}

fn documents(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("group 4 file");
    group.sample_size(10);
    for pages in [1_000, 10_000] {
        let file = document(pages);
        group.throughput(Throughput::Elements(pages));
        let mut measure = |name, work: &dyn Fn()| {
            group.bench_function(BenchmarkId::new(name, pages), |bencher| bencher.iter(work));
        };
        measure("plain read", &|| {
            io::copy(&mut file.reopen().unwrap(), &mut io::sink()).unwrap();
        });
        measure("open", &|| drop(black_box(Tiff::open(&file).unwrap())));
        measure("open and take every stream", &|| {
            for page in Tiff::open(&file).unwrap().pages().map(Result::unwrap) {
                black_box((page.resolution(), page.mmr().unwrap()));
            }
        });
        measure("tag every page", &|| {
            let tiff = Tiff::open(&file).unwrap();
            let mut editor = tiff.edit();
            editor.set_shared_tag(33825, &[1; 80]).unwrap();
            editor.write_to(io::sink()).unwrap();
        });
    }
}

criterion_group!(benches, documents);
criterion_main!(benches);
