use std::fs::{self, File};
use std::process::Command;

use annokit_tiff::{FaxFormat, FaxScheme, NewPage, Resolution, Tiff, WriteOptions, Writer};

use crate::support::*;

const WANG: u16 = 32932;

#[test]
#[ignore = "needs the samples and libtiff"]
fn libtiff_reads_every_sample_after_editing() {
    let folder = tempfile::tempdir().unwrap();
    let edited = folder.path().join("edited.tif");
    for path in samples_that_libtiff_reads() {
        let tiff = Tiff::open(&path).unwrap();
        assert!(tiff.edit().write().unwrap() == fs::read(&path).unwrap(), "{path:?}");
        let mut editor = tiff.edit();
        editor.remove_tag_everywhere(WANG).unwrap();
        editor.set_shared_tag(65000, b"an odd length").unwrap();
        assert_eq!(editor.write_to(File::create(&edited).unwrap()).unwrap(), [], "{path:?}");
        let bytes = fs::read(&edited).unwrap();
        let what = if path.ends_with("gradient-1c-32b-float.tiff") { "samples" } else { "rgba" };
        for (index, page) in tiff.pages().map(Result::unwrap).enumerate() {
            assert!(libtiff(what, &edited, index) == libtiff(what, &path, index), "{path:?}");
            assert_eq!(libtiff("65000", &edited, index), b"an odd length", "{path:?}");
            if let Some(old) = page.tag(WANG) {
                assert_eq!(libtiff("32932", &path, index), *old.bytes().unwrap());
                assert_eq!(libtiff("32932", &edited, index), []);
                assert!(
                    bytes[old.offset() as usize..][..old.len() as usize]
                        .iter()
                        .all(|&byte| byte == 0)
                );
            }
        }
    }
}

#[test]
#[ignore = "needs the samples and libtiff"]
fn libtiff_reads_every_sample_copied_and_re_encoded() {
    let folder = tempfile::tempdir().unwrap();
    let fresh = folder.path().join("fresh.tif");
    for (number, path) in samples_that_libtiff_reads().enumerate() {
        let tiff = Tiff::open(&path).unwrap();
        let page = tiff.page(tiff.page_count() - 1).unwrap();
        let bitmap = page.stored_pixels().unwrap().0;
        let mut options = WriteOptions::like(&tiff);
        options.big_tiff = number % 2 == 1;
        if !page.color_name().starts_with("16") && !page.color_name().starts_with("32") {
            options.big_endian = number % 4 > 1;
        }
        let mut writer = Writer::new_with(File::create(&fresh).unwrap(), &options);
        writer.add_page(&NewPage::copy_of(&page)).unwrap();
        writer
            .add_page(&NewPage::from_bitmap(&bitmap).described_like(&page).tag(WANG, b"marks"))
            .unwrap();
        writer.finish().unwrap();

        let is_lossy =
            page.compression_name().contains("JPEG") || page.color_name().contains("YCbCr");
        assert_libtiff_sees(&fresh, 0, &bitmap, if is_lossy { JPEG_TOLERANCE } else { EXACT });
        assert_libtiff_sees(&fresh, 1, &bitmap, EXACT);
        assert_eq!(libtiff("32932", &fresh, 1), b"marks");
        for copy in Tiff::open(&fresh).unwrap().pages().map(Result::unwrap) {
            assert!(copy.stored_pixels().unwrap().0.data() == bitmap.data(), "{path:?}");
            assert_eq!(
                (copy.resolution(), copy.orientation()),
                (page.resolution(), page.orientation())
            );
        }
    }
}

#[test]
#[ignore = "needs the samples, libtiff and tiffinfo"]
fn libtiff_reads_a_fax_file_in_every_scheme() {
    let chart = Tiff::open(sample("fax/CCITT_1.TIF")).unwrap();
    let page = chart.page(0).unwrap();
    let mmr = page.mmr().unwrap().unwrap();
    let bitmap = page.pixels().unwrap().0;
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("fax.tif");
    let mut writer = Writer::new(File::create(&path).unwrap());
    for (index, scheme) in
        (0..).zip([FaxScheme::Mh, FaxScheme::Mr, FaxScheme::Mmr, FaxScheme::ByteAlignedMh])
    {
        let new = NewPage::from_fax(&mmr.data, FaxFormat::new(FaxScheme::Mmr, mmr.width), None);
        let new = new
            .fax_scheme(scheme)
            .page_index(index, 4)
            .resolution(Resolution::new(204.0, 98.0).unwrap());
        assert_eq!(writer.add_page(&new).unwrap(), []);
    }
    writer.finish().unwrap();
    (0..4).for_each(|index| assert_libtiff_sees(&path, index, &bitmap, EXACT));
    let output = Command::new("tiffinfo").arg("-D").arg(&path).output().unwrap();
    assert_eq!(String::from_utf8_lossy(&output.stderr), "");
    let info = String::from_utf8(output.stdout).unwrap();
    for line in [
        "Resolution: 204, 98 pixels/inch",
        "Page Number: 3-4",
        "multi-page document",
        "2-d encoding",
    ] {
        assert!(info.contains(line), "{line} is not in {info}");
    }
}
