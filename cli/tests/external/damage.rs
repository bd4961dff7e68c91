//! Every sample, cut short and with bytes flipped, through everything that a user can ask.

use std::io::sink;
use std::panic::catch_unwind;

use annokit::{ConvertOptions, Document, Fonts, Format, Limit, OpenOptions, OutputFormat};

use crate::support::fixtures::blank;
use crate::{sample, samples};

/// Says whether the file opened. Every failure must have words.
fn exercise(bytes: Vec<u8>, turn: usize) -> bool {
    let mut reading = OpenOptions::default();
    reading.limits = reading.limits.with(Limit::Pixels, 20_000_000);
    let mut document = match Document::from_bytes(bytes.clone(), &reading) {
        Ok(document) => document,
        Err(error) => {
            assert!(!error.message().is_empty());
            return false;
        }
    };
    if document.format().is_marks_only() {
        document = Document::from_bytes(blank(1), &reading).unwrap();
        document.add_marks_from_bytes(&bytes).unwrap();
    }
    let mut options = ConvertOptions::default();
    options.fonts = Fonts::built_in();
    use OutputFormat::*;
    let formats: &[_] = if document.format() == Format::X3d {
        &[X3dXml, X3dClassic, X3dJson]
    } else {
        &[Pdf, Tiff, P8, Json, Awg3, Xfdf]
    };
    if let Err(error) = document.convert_to_writer(sink(), formats[turn % formats.len()], &options)
    {
        assert!(!error.message().is_empty());
    }
    if turn.is_multiple_of(5) {
        assert!(document.validate().iter().all(|found| !found.message().is_empty()));
    }
    true
}

#[test]
#[ignore = "needs ../shared/samples"]
fn cut_and_flipped_samples_give_a_result_or_an_error() {
    const CUTS: usize = 12;
    let mut opened = 0;
    for name in
        ["fax", "p8", "tiff", "wang", "x3d"].into_iter().flat_map(|folder| samples(folder, 4))
    {
        let whole = sample(&name);
        // Directories and tags lie near the ends of a TIFF, so the flips crowd there.
        let near_ends =
            (0..CUTS).flat_map(|step| [step * 19 + 4, whole.len().saturating_sub(step * 17 + 1)]);
        let flips = near_ends
            .chain((1..CUTS).map(|step| whole.len() * step / CUTS))
            .filter(|&at| at < whole.len());
        let flipped = flips.map(|at| {
            let mut bytes = whole.clone();
            bytes[at] ^= [0xFF, 0x01, 0x80][at % 3];
            (format!("flipped at {at}"), bytes)
        });
        let cut = (0..CUTS)
            .map(|step| whole.len() * step / CUTS)
            .map(|length| (format!("cut to {length}"), whole[..length].to_vec()));
        for (turn, (change, bytes)) in cut.chain(flipped).enumerate() {
            opened += usize::from(
                catch_unwind(|| exercise(bytes, turn))
                    .unwrap_or_else(|_| panic!("{name} {change}")),
            );
        }
    }
    assert!(opened > 2000, "only {opened} damaged files opened");
}
