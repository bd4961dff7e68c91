use annokit_tiff::{Limit, Limits, NewPage, ParseOptions, Tiff, WriteOptions, Writer};

use crate::support::all_samples;

/// Does everything to a file, and returns whether any page gave pixels.
fn exercise(bytes: &[u8]) -> bool {
    let mut options = ParseOptions::default();
    options.limits = Limits::default().with(Limit::Pixels, 10_000_000).with(Limit::Size, 16 << 20);
    let Ok(tiff) = Tiff::parse_with(bytes, &options) else { return false };
    tiff.validate();
    let mut editor = tiff.edit();
    editor.set_shared_tag(32932, b"new marks").unwrap();
    if let Ok(edited) = editor.write() {
        let edited = Tiff::parse(&edited).unwrap();
        assert_eq!(*edited.page(0).unwrap().tag(32932).unwrap().bytes().unwrap(), *b"new marks");
    }
    let page = tiff.page(0).unwrap();
    let _ = (page.mmr(), page.jpeg(), page.color_name(), page.resolution());
    let _ = Writer::new_with(std::io::sink(), &WriteOptions::like(&tiff))
        .add_page(&NewPage::copy_of(&page));
    page.stored_pixels().is_ok()
}

#[test]
#[ignore = "needs the samples"]
fn cut_and_flipped_samples_give_a_result_or_an_error() {
    let mut state = 1u64;
    let mut random = |below: usize| {
        state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (state >> 33) as usize % below
    };
    let mut tried = 0;
    let mut decoded = 0;
    for path in all_samples() {
        let original = std::fs::read(&path).unwrap();
        let tiff = Tiff::parse(&original).unwrap();
        let page = tiff.page(0).unwrap();
        let values: Vec<_> = page.tags().map(|tag| tag.offset() as usize).collect();
        let (width, height) = page.size();
        let rounds = (8_000_000 / (width * height) as usize).clamp(4, 150);
        for round in 0..rounds {
            let mut flipped = original.clone();
            // Most faults are found near the tags and the start of the data.
            let near_tag = (values[random(values.len())] + random(12)).saturating_sub(8);
            for at in
                [near_tag, random(1500), random(original.len())].into_iter().take(1 + round % 3)
            {
                flipped[at % original.len()] ^= [1 << random(8), 0xFF][random(2)];
            }
            println!("{path:?}, round {round}");
            decoded += usize::from(exercise(&flipped));
            decoded += usize::from(exercise(&original[..original.len() * round / rounds]));
            tried += 2;
        }
    }
    assert!(decoded > tried / 4 && decoded < tried, "{decoded} of {tried}");
}
