//! Times annokit-ccitt beside libtiff and hayro-ccitt on the eight CCITT charts, on one thread.
//!
//!     cargo run --release --manifest-path benchmarks/ccitt/Cargo.toml -- [FOLDER] [ROUNDS]
//!
//! FOLDER holds `CCITT_1.TIF` to `CCITT_8.TIF`. Needs libtiff's development files.
//!
//! All decoders read the stream that libtiff wrote into a buffer that exists already, and must give the chart's pixels.
//! Our encoder must give libtiff's bytes. A round runs every contestant once on every chart, so that none has its
//! branches learnt and noise falls on all alike; the best round counts. libtiff's files are opened beforehand, while
//! our times include all set-up.

mod hayro;
mod libtiff;

use std::env;
use std::hint::black_box;
use std::path::{Path, PathBuf};
use std::time::Instant;

use annokit_ccitt::{
    Bitmap, DecodeOptions, EncodeOptions, Encoder, Format, Limits, Scheme, decode_into, encode,
    reverse_bits, scan,
};
use libtiff::Tiff;

const SCHEMES: [Scheme; 3] = [Scheme::Mh, Scheme::Mr, Scheme::Mmr];
const STRIP_ROWS: u32 = 64;

/// The shortest time seen, in microseconds.
#[derive(Clone, Copy)]
struct Best(f64);

impl Best {
    const NONE: Self = Self(f64::INFINITY);

    fn time<T>(&mut self, work: impl FnOnce() -> T) -> T {
        let start = Instant::now();
        let result = black_box(work());
        self.0 = self.0.min(start.elapsed().as_secs_f64() * 1e6);
        result
    }
}

/// One chart in one scheme.
struct Case<'a> {
    chart: &'a Bitmap,
    format: Format,
    data: Vec<u8>,
    strips: Vec<(Vec<u8>, u32)>,
    reader: Tiff,
    writer: Tiff,
    /// Ours, libtiff's and hayro-ccitt's.
    decoding: [Best; 3],
    /// Ours and libtiff's.
    encoding: [Best; 2],
    checking: Best,
    joining: Best,
}

/// As libtiff writes: no RTC, but EOFB.
fn options(scheme: Scheme) -> EncodeOptions {
    let mut options = EncodeOptions::default();
    options.end_marker = scheme == Scheme::Mmr;
    options
}

impl<'a> Case<'a> {
    fn new(chart: &'a Bitmap, scheme: Scheme) -> Self {
        let format = Format::new(scheme, chart.width());
        let mut file = Tiff::create(chart, scheme);
        file.encode(chart.data());
        let (reader, data) = file.reopen();
        let strips = chart.data().chunks(chart.stride() * STRIP_ROWS as usize).map(|rows| {
            let mut encoder = Encoder::new(format, &options(scheme)).expect("a usable format");
            encoder.push_pixels(rows).expect("whole rows");
            let height = encoder.height();
            (encoder.finish(), height)
        });
        Self {
            chart,
            format,
            data,
            strips: strips.collect(),
            reader,
            writer: Tiff::create(chart, scheme),
            decoding: [Best::NONE; 3],
            encoding: [Best::NONE; 2],
            checking: Best::NONE,
            joining: Best::NONE,
        }
    }

    fn check(&mut self) {
        let options = DecodeOptions::new(Some(self.chart.height()), Limits::default());
        let report = self.checking.time(|| scan(&self.data, self.format, &options));
        assert!(
            report.is_ok_and(|report| report.is_clean()),
            "checking is wrong on {:?}",
            self.format
        );
    }

    fn run(&mut self, pixels: &mut Vec<u8>, as_mmr: &[u8]) {
        let chart = self.chart;
        let format = self.format;
        let data = &self.data[..];
        for (contestant, best) in self.decoding.iter_mut().enumerate() {
            pixels.clear();
            pixels.resize(chart.data().len(), 0x55);
            best.time(|| match contestant {
                0 => drop(decode_into(data, format, pixels)),
                1 => self.reader.decode(pixels),
                _ => hayro::decode(data, format.scheme, chart, pixels),
            });
            assert!(pixels == chart.data(), "decoder {contestant} is wrong on {format:?}");
        }
        let ours = self.encoding[0].time(|| encode(chart, format, &options(format.scheme)));
        self.encoding[1].time(|| self.writer.encode(chart.data()));
        assert!(ours.is_ok_and(|ours| ours == data), "the encoders differ on {format:?}");

        let joined = self.joining.time(|| {
            let mut encoder =
                Encoder::new(Format::new(Scheme::Mmr, format.width), &options(Scheme::Mmr))?;
            for (strip, height) in &self.strips {
                let options = DecodeOptions::new(Some(*height), Limits::default());
                encoder.push_coded(strip, format, &options)?;
            }
            Ok::<_, annokit_ccitt::Error>(encoder.finish())
        });
        assert!(joined.is_ok_and(|joined| joined == as_mmr), "joining is wrong on {format:?}");
    }
}

/// Prints a figure for each chart, and their geometric mean.
fn print_row(label: &str, cases: &[Case<'_>], decimals: usize, figure: impl Fn(&Case<'_>) -> f64) {
    let figures: Vec<f64> = cases.iter().map(figure).collect();
    let mean = (figures.iter().map(|figure| figure.ln()).sum::<f64>() / figures.len() as f64).exp();
    let cells: String = figures.iter().map(|figure| format!("{figure:7.decimals$}")).collect();
    println!("  {label:34}{cells} {mean:8.decimals$}");
}

fn main() {
    let mut arguments = env::args().skip(1);
    let default_folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../shared/samples/fax");
    let folder = arguments.next().map_or(default_folder, PathBuf::from);
    let rounds = arguments.next().map_or(60, |text| text.parse().expect("a number of rounds"));

    let charts: Vec<_> =
        (1..=8).map(|n| libtiff::load(&folder.join(format!("CCITT_{n}.TIF")))).collect();
    let mut cases = SCHEMES
        .map(|scheme| charts.iter().map(|chart| Case::new(chart, scheme)).collect::<Vec<_>>());
    let as_mmr: Vec<_> = cases[2].iter().map(|case| case.data.clone()).collect();
    let (mut pixels, mut bytes, mut reversing) = (Vec::new(), vec![1; 33_000_000], Best::NONE);
    for _ in 0..rounds {
        for (case, as_mmr) in cases.iter_mut().flatten().zip(as_mmr.iter().cycle()) {
            case.run(&mut pixels, as_mmr);
        }
        // Apart from decoding, which would have taught the processor this very stream's branches.
        cases.iter_mut().flatten().for_each(Case::check);
        reversing.time(|| reverse_bits(black_box(&mut bytes)));
    }

    println!("{}; best of {rounds} rounds; pixels and coded bytes agree", libtiff::version());
    for (name, cases) in ["MH", "MR", "MMR"].into_iter().zip(&cases) {
        let charts: String = (1..=8).map(|number| format!("{number:7}")).collect();
        println!("\n{name:36}{charts}  geomean");
        print_row("decode, µs", cases, 0, |case| case.decoding[0].0);
        print_row("decode, times libtiff", cases, 2, |case| {
            case.decoding[1].0 / case.decoding[0].0
        });
        print_row("decode, times hayro-ccitt", cases, 2, |case| {
            case.decoding[2].0 / case.decoding[0].0
        });
        print_row("check, µs", cases, 0, |case| case.checking.0);
        print_row("encode, µs", cases, 0, |case| case.encoding[0].0);
        print_row("encode, times libtiff", cases, 2, |case| {
            case.encoding[1].0 / case.encoding[0].0
        });
        print_row("64-row strips to one MMR, µs", cases, 0, |case| case.joining.0);
    }
    println!("\nreversing the bits of 33 MB: {:.1} ms", reversing.0 / 1e3);
}
