//! Lists are spelled out here field by field, apart from the crate's own writer.

mod damage;
mod lists;
mod properties;
#[cfg(feature = "tiff")]
mod tiff_crate;

use vpp_attach::Diagnostic;

/// A GUID as Windows lays it out.
fn guid(first: u32, second: u16, third: u16, last: u64) -> Vec<u8> {
    [&first.to_le_bytes()[..], &second.to_le_bytes(), &third.to_le_bytes(), &last.to_be_bytes()]
        .concat()
}

fn ints(numbers: &[i32]) -> Vec<u8> {
    numbers.iter().flat_map(|number| number.to_le_bytes()).collect()
}

fn item(guid: Vec<u8>, data: &[u8]) -> Vec<u8> {
    [guid, ints(&[data.len() as i32]), data.to_vec()].concat()
}

fn flags(numbers: &[i32]) -> Vec<u8> {
    item(guid(0x5A4F_8640, 0xF5B2, 0x11D1, 0xB611_00AA_00C0_D2AA), &ints(numbers))
}

fn rectangles(numbers: &[i32]) -> Vec<u8> {
    item(guid(0x7FF2_F720, 0xF895, 0x11D1, 0xB611_00AA_00C0_D2AA), &ints(numbers))
}

fn polygon(numbers: &[i32]) -> Vec<u8> {
    item(guid(0xB3B2_DA90, 0x62AE, 0x4C28, 0x9B9A_F1B2_D60E_4ACF), &ints(numbers))
}

fn settings(data: &[u8]) -> Vec<u8> {
    item(guid(0x5BBF_00C0, 0x5788, 0x11D4, 0xBD97_C057_51C1_0000), data)
}

fn list(items: &[Vec<u8>]) -> Vec<u8> {
    let body = items.concat();
    [ints(&[33825, 12 + body.len() as i32, items.len() as i32]), body].concat()
}

fn places(found: &[Diagnostic]) -> Vec<(&'static str, u64)> {
    found
        .iter()
        .map(|finding| (finding.code(), finding.location().offset.expect("an offset")))
        .collect()
}
