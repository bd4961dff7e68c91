use std::io::Write;
use std::process::{Command, Stdio};

use oian::{Bitmap, Limits, dib};

fn convert(arguments: &str, input: &[u8]) -> Vec<u8> {
    let mut command = Command::new("convert");
    command.args(arguments.split_whitespace()).stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut child = command.spawn().expect("ImageMagick's convert");
    child.stdin.take().expect("a pipe").write_all(input).expect("convert reads its input");
    let output = child.wait_with_output().expect("convert ends");
    assert!(output.status.success(), "convert {arguments}");
    output.stdout
}

fn rgba(image: &Bitmap) -> Vec<u8> {
    let row = |y| (0..image.width()).filter_map(move |x| image.rgba(x, y));
    (0..image.height()).flat_map(row).flatten().collect()
}

#[test]
#[ignore = "needs ImageMagick"]
fn imagemagick_agrees_in_both_directions() {
    // It widens 5 and 6 bits by repeating them, where we round.
    for (options, header_size, bits, compression, tolerance) in [
        ("bmp2:-", 12, 24, 0, 0),
        ("-colors 200 bmp2:-", 12, 8, 0, 0),
        ("-monochrome bmp3:-", 40, 1, 0, 0),
        ("-colors 16 bmp3:-", 40, 4, 0, 0),
        ("-colors 200 -compress none bmp3:-", 40, 8, 0, 0),
        ("-colors 200 -compress rle bmp3:-", 40, 8, 1, 0),
        ("bmp3:-", 40, 24, 0, 0),
        ("-define bmp:subtype=RGB565 bmp:-", 124, 16, 3, 1),
        ("-define bmp:subtype=RGB555 bmp:-", 124, 16, 3, 1),
        ("-alpha set -channel A -fx i/w bmp:-", 124, 32, 3, 0),
    ] {
        let file = convert(&format!("rose: -crop 69x45+0+0 +repage {options}"), &[]);
        let layout =
            if file[14] == 12 { (12, file[24], 0) } else { (file[14], file[28], file[30]) };
        assert_eq!(layout, (header_size, bits, compression), "{options}");
        let image = dib::decode(&file, &Limits::default()).unwrap();
        assert_eq!(dib::decode(&file[14..], &Limits::default()).as_ref(), Ok(&image), "{options}");
        let ours = rgba(&image);
        let theirs = convert("bmp:- -depth 8 rgba:-", &file);
        let worst = ours.iter().zip(&theirs).map(|(a, b)| a.abs_diff(*b)).max();
        assert!(ours.len() == theirs.len() && worst <= Some(tolerance), "{options}: {worst:?}");

        if bits != 32 {
            let encoded = dib::encode(&image).unwrap();
            let pixel_offset = 54 + 4 * u32::from(u16::from_le_bytes([encoded[32], encoded[33]]));
            let fields = [encoded.len() as u32 + 14, 0, pixel_offset].map(u32::to_le_bytes);
            let file = [b"BM", fields.as_flattened(), &encoded].concat();
            assert!(convert("bmp:- -depth 8 rgba:-", &file) == ours, "{options}");
        }
    }
}
