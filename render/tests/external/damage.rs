//! Fonts are the only files that the renderer reads.

use std::fs;

use annokit_model::Kind;
use annokit_render::{Fonts, PageImage, PdfPage, PdfWriter, to_bitmap};

use crate::Desk;
use crate::support::*;

#[test]
#[ignore = "needs a few seconds"]
fn a_cut_or_damaged_font_gives_a_page_or_names_itself() {
    let whole = dejavu::sans_mono::regular();
    let cut = (1..20).map(|step| whole[..whole.len() * step / 20].to_vec());
    let flipped = (1..60u32).map(|seed| {
        // Ever further in, since the tables that matter most come first.
        let reach = (whole.len() as u32).min(seed.pow(3) * 2 + 300);
        let places = (0..seed * 4).map(|n| (n + seed).wrapping_mul(2_654_435_761) % reach);
        whole.to_vec().with_(|font| places.for_each(|at| font[at as usize] ^= noise(at, seed)))
    });
    let text = lettered(Kind::Text, [0.0, 0.0, 99.0, 50.0], "Déjà vu ⍋ لا");
    let page = page(100, 50, [styled(text, |style| style.font = "DejaVu Sans Mono".into())]);
    let desk = Desk::new();
    for font in cut.chain(flipped) {
        fs::write(desk.path("a.ttf"), font).unwrap();
        let options =
            options().with_(|options| options.fonts = Fonts::built_in().with_folder(desk.path("")));
        assert_eq!(to_bitmap(&page, PageImage::Absent, &options).unwrap().1.marks, 1);
        let mut writer = PdfWriter::new(Vec::new(), &options).unwrap();
        writer.add_page(PdfPage::prepare(&page, PageImage::Absent, &options).unwrap()).unwrap();
        if let Err(error) = writer.finish() {
            assert!(error.message().starts_with("cannot embed the font"), "{error}");
        }
    }
}
