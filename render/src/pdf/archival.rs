//! What PDF/A-2b asks of a file as a whole.

use std::io::Write;

use annokit_common::Result;
use pdf_writer::{Dict, Name, Ref, TextStr};

use super::file::File;

/// The colours in which a PDF/A file is meant to be shown.
pub(super) struct OutputIntent {
    profile: Ref,
}

impl OutputIntent {
    pub(super) fn write(file: &mut File<impl Write>) -> Result<Self> {
        let profile = file.packed_stream(&srgb_profile(), |dict| {
            dict.pair(Name(b"N"), 3);
        })?;
        Ok(Self { profile })
    }

    pub(super) fn add_to(&self, catalog: &mut Dict<'_>) {
        let mut intents = catalog.insert(Name(b"OutputIntents")).array();
        let mut intent = intents.push().dict();
        intent.pair(Name(b"Type"), Name(b"OutputIntent")).pair(Name(b"S"), Name(b"GTS_PDFA1"));
        intent.pair(Name(b"OutputConditionIdentifier"), TextStr("sRGB IEC61966-2.1"));
        intent.pair(Name(b"DestOutputProfile"), self.profile);
    }
}

/// A function from four inks to sRGB: each of red, green and blue is `(1 - ink) * (1 - black)`.
pub(super) fn write_cmyk_to_rgb(file: &mut File<impl Write>) -> Result<Ref> {
    let channel = "4 -1 roll 1 exch sub 1 index mul exch ";
    file.stream(format!("{{ 1 exch sub {}pop }}", channel.repeat(3)).as_bytes(), |dict| {
        dict.pair(Name(b"FunctionType"), 4);
        dict.insert(Name(b"Domain")).array().items([0, 1].repeat(4));
        dict.insert(Name(b"Range")).array().items([0, 1].repeat(3));
    })
}

/// A version 2 ICC display profile, from the primaries and curve of IEC 61966-2-1, adapted to D50.
fn srgb_profile() -> Vec<u8> {
    const HEADER: usize = 128;
    const D50: [f64; 3] = [0.9642, 1.0, 0.8249];
    let fixed = |xyz: [f64; 3]| xyz.map(|n| ((n * 65536.0).round() as i32).to_be_bytes()).concat();
    let typed = |kind: &[u8; 4], body: &[u8]| [kind, &[0; 4][..], body].concat();
    let xyz = |xyz| typed(b"XYZ ", &fixed(xyz));
    // The name, then room for the Unicode and Macintosh names that it does not have.
    let description = typed(b"desc", &[&5u32.to_be_bytes()[..], b"sRGB\0", &[0; 78]].concat());
    let curve = typed(b"curv", &srgb_curve());
    let tags = [
        (b"desc", description),
        (b"cprt", typed(b"text", b"No copyright\0")),
        (b"wtpt", xyz(D50)),
        (b"rXYZ", xyz([0.43607, 0.22249, 0.01392])),
        (b"gXYZ", xyz([0.38515, 0.71687, 0.09708])),
        (b"bXYZ", xyz([0.14307, 0.06061, 0.71410])),
        (b"rTRC", curve.clone()),
        (b"gTRC", curve.clone()),
        (b"bTRC", curve),
    ];

    let number = |n: usize| (n as u32).to_be_bytes();
    let start = HEADER + 4 + 12 * tags.len();
    let mut table = number(tags.len()).to_vec();
    let mut data = Vec::new();
    for (name, body) in tags {
        table.extend([*name, number(start + data.len()), number(body.len())].concat());
        data.extend(body);
        data.resize(data.len().next_multiple_of(4), 0);
    }
    let mut header = [0; HEADER];
    header[..4].copy_from_slice(&number(start + data.len()));
    header[8..10].copy_from_slice(&[2, 0x10]);
    header[12..24].copy_from_slice(b"mntrRGB XYZ ");
    header[24..30].copy_from_slice(&[2000u16, 1, 1].map(u16::to_be_bytes).concat());
    header[36..40].copy_from_slice(b"acsp");
    header[68..80].copy_from_slice(&fixed(D50));
    [&header[..], &table, &data].concat()
}

fn srgb_curve() -> Vec<u8> {
    const STEPS: u32 = 256;
    let linear = |step| match f64::from(step) / f64::from(STEPS - 1) {
        dark @ ..=0.04045 => dark / 12.92,
        light => ((light + 0.055) / 1.055).powf(2.4),
    };
    let levels =
        (0..STEPS).flat_map(|step| ((linear(step) * 65535.0).round() as u16).to_be_bytes());
    STEPS.to_be_bytes().into_iter().chain(levels).collect()
}
