use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

use annokit_tiff::{Bitmap, PixelFormat};

/// How far JPEG may be from libtiff's, in levels of 255: on average, and for all but one sample in a hundred.
///
/// Decoders round differently, and libtiff repeats the chroma of old-style JPEG where others interpolate it.
pub(crate) const JPEG_TOLERANCE: Difference = Difference { mean: 1.5, nearly_all: 12 };
/// What rounding does to YCbCr and to premultiplied alpha.
pub(crate) const ROUNDING: Difference = Difference { mean: 0.5, nearly_all: 1 };
pub(crate) const EXACT: Difference = Difference { mean: 0.0, nearly_all: 0 };

pub(crate) fn sample(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared/samples").join(name)
}

pub(crate) fn all_samples() -> Vec<PathBuf> {
    let folders =
        ["tiff", "fax", "wang", "p8/real"].map(|folder| sample(folder).read_dir().unwrap());
    let mut paths: Vec<_> =
        folders.into_iter().flatten().map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| {
        path.extension().is_some_and(|e| e.to_string_lossy().to_lowercase().starts_with("tif"))
    });
    paths.sort();
    assert!(paths.len() >= 46, "found only {} samples", paths.len());
    paths
}

/// libtiff 4.5 decodes neither Group 3 without EOL codes, nor old-style JPEG that starts within its strip.
pub(crate) const WITHOUT_EOLS: &str = "fax/testfax3_bug54_1dnoEOL.tif";
pub(crate) const WITHIN_STRIP: &str = "tiff/grayscale-old-style-jpeg.tiff";

pub(crate) fn samples_that_libtiff_reads() -> impl Iterator<Item = PathBuf> {
    all_samples()
        .into_iter()
        .filter(|path| !path.ends_with(WITHOUT_EOLS) && !path.ends_with(WITHIN_STRIP))
}

/// Runs `tiffcp` by way of an uncompressed copy, without which it cannot rearrange every sample.
pub(crate) fn tiffcp(options: &str, from: &Path, to: &Path) {
    let plain = to.with_extension("plain.tif");
    run(Command::new("tiffcp").args(["-c", "none"]).args([from, &plain]));
    run(Command::new("tiffcp").args(options.split(' ')).args([&plain, to]));
}

pub(crate) fn run(command: &mut Command) -> Vec<u8> {
    let output = command.output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    assert!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    output.stdout
}

/// What `libtiff_dump.c` prints.
pub(crate) fn libtiff(what: &str, path: &Path, index: usize) -> Vec<u8> {
    static PROGRAM: LazyLock<PathBuf> = LazyLock::new(|| {
        let program = Path::new(env!("CARGO_TARGET_TMPDIR")).join("libtiff_dump");
        let source = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/external/libtiff_dump.c");
        run(Command::new("cc").args(["-O1", source, "-ltiff", "-o"]).arg(&program));
        program
    });
    run(Command::new(&*PROGRAM).arg(what).arg(path).arg(index.to_string()))
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Difference {
    pub(crate) mean: f64,
    pub(crate) nearly_all: usize,
}

#[track_caller]
pub(crate) fn assert_close(ours: &[u8], theirs: &[u8], allowed: Difference, what: &str) {
    assert_eq!(ours.len(), theirs.len(), "{what}");
    if ours == theirs {
        return;
    }
    let mut counts = [0usize; 256];
    for (ours, theirs) in ours.chunks(4).zip(theirs.chunks(4)) {
        (0..3)
            .for_each(|channel| counts[usize::from(ours[channel].abs_diff(theirs[channel]))] += 1);
        assert_eq!(ours[3], theirs[3], "alpha of {what}");
    }
    let total = ours.len() / 4 * 3;
    let mean = counts.iter().enumerate().map(|(by, count)| by * count).sum::<usize>() as f64
        / total as f64;
    let nearly_all =
        (0..256).find(|&by| counts[by + 1..].iter().sum::<usize>() <= total / 100).unwrap();
    let found = Difference { mean, nearly_all };
    println!("{what}: {found:?}");
    assert!(mean <= allowed.mean && nearly_all <= allowed.nearly_all, "{what}: {found:?}");
}

/// Premultiplied, as libtiff gives it.
pub(crate) fn rgba(bitmap: &Bitmap) -> Vec<u8> {
    let mut pixels = Vec::with_capacity(4 * bitmap.width() as usize * bitmap.height() as usize);
    for y in 0..bitmap.height() {
        for x in 0..bitmap.width() {
            let mut pixel = bitmap.rgba(x, y).unwrap();
            let alpha = u32::from(pixel[3]);
            if alpha < 255 {
                pixel[..3]
                    .iter_mut()
                    .for_each(|level| *level = ((u32::from(*level) * alpha + 127) / 255) as u8);
            }
            pixels.extend_from_slice(&pixel);
        }
    }
    pixels
}

/// Holds `bitmap` against libtiff's reading of a page: as RGBA, or sample for sample where that would lose depth.
#[track_caller]
pub(crate) fn assert_libtiff_sees(path: &Path, index: usize, bitmap: &Bitmap, allowed: Difference) {
    let what = format!("{}, page {}", path.display(), index + 1);
    let size = match bitmap.format() {
        PixelFormat::Gray16 | PixelFormat::Rgb16 | PixelFormat::Rgba16 => 2,
        PixelFormat::GrayF32 => 4,
        _ => return assert_close(&rgba(bitmap), &libtiff("rgba", path, index), allowed, &what),
    };
    let mut samples = libtiff("samples", path, index);
    if cfg!(target_endian = "little") {
        samples.chunks_mut(size).for_each(<[u8]>::reverse);
    }
    assert!(bitmap.data() == samples, "{what}");
}
