use annokit::{ConvertOptions, Document, OpenOptions};
use serde_json::json;

use crate::pictures::compare_marks;
use crate::support::Folder;
use crate::support::fixtures::{dpi, every_type, picture};
use crate::{sample, samples};

#[test]
#[ignore = "needs ../shared/samples"]
fn the_various_file_gives_its_seven_marks() {
    let marks = Folder::new()
        .write("a.tif", sample("wang/imaging-pic-various-annotations.tif"))
        .marks("a.tif --strict")
        .remove(0);
    let kinds: Vec<_> = marks.iter().map(|mark| mark["kind"].as_str().unwrap()).collect();
    assert_eq!(kinds, ["text", "rectangle", "rectangle", "ink", "highlight", "note", "stamp"]);
    assert_eq!(
        (&marks[6]["text"], &marks[6]["bounds"]),
        (&json!("Approved 15.07.2015"), &json!([229, 1337, 707, 1409]))
    );
}

#[test]
#[ignore = "needs ../shared/samples, qpdf, poppler and MuPDF"]
fn other_programs_draw_the_real_marks_as_we_do() {
    let folder = Folder::new();
    let marks: usize = samples("wang", 4)
        .iter()
        .map(|name| compare_marks(folder.write("a.tif", sample(name)), "", ""))
        .sum();
    assert_eq!(marks, 9);
}

#[test]
#[ignore = "needs qpdf, poppler and MuPDF"]
fn other_programs_draw_every_type_as_we_do() {
    let folder = Folder::new();
    folder
        .write("a.tif", every_type(dpi(200.0, 200.0)))
        .write("res/logo.png", picture().to_png(None).unwrap());
    for options in ["", "--burn", "--pdfa"] {
        assert_eq!(compare_marks(&folder, "--resource-dir res", options), 14);
    }
}

#[test]
#[ignore = "needs ../shared/samples and libtiff's tools"]
fn real_files_survive_a_copy_and_an_edit() {
    let folder = Folder::new();
    for name in samples("wang", 4) {
        folder.write("a.tif", sample(&name)).run("check a.tif --strict").quiet();
        assert!(folder.run("convert a.tif - --to tif").quiet().stdout == sample(&name), "{name}");
        folder.run("convert a.tif m.json --force").ok();
        folder.run("convert a.tif b.tif --strip --marks m.json --force").quiet();
        let without_ids = |mut pages: Vec<Vec<serde_json::Value>>| {
            pages.iter_mut().flatten().for_each(|mark| mark["id"] = json!(null));
            pages
        };
        assert_eq!(
            without_ids(folder.marks("b.tif")),
            without_ids(folder.marks("a.tif")),
            "{name}"
        );
        let pixels = |file: &str| {
            folder.tool("tiffcp", &["-c", "none", file, "plain.tif"]).ok();
            folder.read("plain.tif")
        };
        assert!(pixels("a.tif") == pixels("b.tif"), "{name}");
    }
}

#[test]
#[ignore = "needs ../shared/samples"]
fn defaults_stored_as_blocks_do_not_fail_a_folder_run() {
    let folder = Folder::new();
    folder.write("in/form.tif", sample("wang-other/defaults-as-blocks.tif"));
    folder.run("convert in out --to pdf --strict").ok();
    assert!(folder.read("out/form.pdf").starts_with(b"%PDF"));
}

#[test]
#[ignore = "needs ../shared/samples and ImageMagick"]
fn deleting_any_real_mark_changes_no_other_and_no_pixel() {
    let folder = Folder::new();
    let open = || Document::open(folder.path("a.tif"), &OpenOptions::new()).unwrap();
    let pixels = || folder.tool("identify", &["-quiet", "-format", "%#\n", "a.tif"]).ok().text();
    let mut deleted = 0;
    for name in samples("wang", 4) {
        folder.write("a.tif", sample(&name));
        let old_pixels = pixels();
        let tags = |document: Document| -> Vec<_> {
            (1..=document.page_count()).map(|page| document.wang_tag(page).unwrap()).collect()
        };
        let old_tags = tags(open());
        for (page, tag) in old_tags.iter().enumerate() {
            let Some(tag) = tag else { continue };
            for index in 0..tag.marks().len() {
                folder.write("a.tif", sample(&name));
                let mut document = open();
                document.delete_mark(page as u32 + 1, index).unwrap();
                document.save(&ConvertOptions::new()).unwrap();

                // The new tag is the old one with one run of bytes cut out, which is that mark.
                let mut new_tags = tags(open());
                let old = tag.write().unwrap();
                let new = new_tags[page].replace(tag.clone()).unwrap();
                assert_eq!(
                    new.marks(),
                    [&tag.marks()[..index], &tag.marks()[index + 1..]].concat()
                );
                let new = new.write().unwrap();
                let same_start = old.iter().zip(&new).take_while(|(old, new)| old == new).count();
                assert!(old.ends_with(&new[same_start..]), "{name}, mark {index}");
                assert_eq!(new_tags, old_tags);
                assert_eq!(pixels(), old_pixels, "{name}");
                deleted += 1;
            }
        }
    }
    assert_eq!(deleted, 9);
}
