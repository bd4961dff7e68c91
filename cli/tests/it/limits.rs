//! Small files that ask for much. On Linux the program runs in 512 MB of address space.

use annokit::oian::{self, MarkBuilder};
use annokit::{PixelFormat, Rect};

use crate::support::fixtures::{self, filled};
use crate::support::{ANNOKIT, Folder, Run};

/// Runs a shell command in which `"$0"` is annokit.
#[cfg(target_os = "linux")]
fn capped_script(folder: &Folder, script: &str) -> Run {
    folder.tool("sh", &["-c", &format!("ulimit -v 524288 && {script}"), ANNOKIT])
}

fn capped(folder: &Folder, words: &str) -> Run {
    #[cfg(target_os = "linux")]
    return capped_script(folder, &format!("exec \"$0\" {words}"));
    #[cfg(not(target_os = "linux"))]
    folder.tool(ANNOKIT, &words.split_whitespace().collect::<Vec<_>>())
}

/// Runs `words` with `file` saved as `in`.
fn run_on(file: impl AsRef<[u8]>, words: &str) -> Run {
    capped(Folder::new().write("in", file), words)
}

#[track_caller]
fn refused(file: impl AsRef<[u8]>, words: &str, limit: &str) -> Run {
    run_on(file, words).exits(1).says(&format!("--limit {limit}=N"))
}

fn longs(numbers: &[u32]) -> Vec<u8> {
    numbers.iter().flat_map(|number| number.to_le_bytes()).collect()
}

/// Blank Group 4 pages that all share one strip and one Wang tag.
fn sharing(pages: u32, (width, height): (u32, u32), wang: &[u8]) -> Vec<u8> {
    let (byte, long, group_4) = (1u16, 4u16, 4);
    let strip = vec![0xFF; height.div_ceil(8) as usize];
    let (strip_len, wang_len) = (strip.len() as u32, wang.len() as u32);
    let entries = [
        (256, long, 1, width),
        (257, long, 1, height),
        (259, long, 1, group_4),
        (262, long, 1, 0),
        (273, long, 1, 8),
        (279, long, 1, strip_len),
        (oian::TIFF_TAG, byte, wang_len, 8 + strip_len),
    ];
    let mut file = [b"II*\0", &longs(&[8 + strip_len + wang_len])[..], &strip, wang].concat();
    for page in 1..=pages {
        file.extend((entries.len() as u16).to_le_bytes());
        for (id, kind, count, value) in entries {
            file.extend(
                [&id.to_le_bytes()[..], &kind.to_le_bytes(), &longs(&[count, value])].concat(),
            );
        }
        let next = if page == pages { 0 } else { file.len() as u32 + 4 };
        file.extend(next.to_le_bytes());
    }
    file
}

/// A Wang tag with pictures whose run-length codes end before the first pixel.
fn empty_pictures(count: usize, side: u32) -> Vec<u8> {
    let (header_size, planes_and_bits, rle8, data_size, colors) = (40, 1 | 8 << 16, 1, 2, 1);
    let header =
        longs(&[header_size, side, side, planes_and_bits, rle8, data_size, 0, 0, colors, 0]);
    let (palette, end_of_bitmap) = ([0; 4], [0, 1]);
    let dib = [&header[..], &palette, &end_of_bitmap].concat();
    // It takes the place of a longer DIB, whose rest is then never read.
    let picture = fixtures::picture();
    let mut tag = fixtures::wang(
        (0..count).map(|_| MarkBuilder::embedded_image(Rect::new(0, 0, 9, 9), &picture)),
    );
    let old = longs(&[header_size, picture.width(), picture.height()]);
    for at in 0..tag.len() {
        if tag[at..].starts_with(&old) {
            tag[at..][..dib.len()].copy_from_slice(&dib);
        }
    }
    tag
}

#[test]
fn the_defaults_admit_an_a0_drawing_and_fifty_thousand_pages() {
    run_on(sharing(1, (13_244, 18_724), &[]), "check in").ok();
    run_on(sharing(50_000, (8, 8), &[]), "convert in - --to json --page 50000")
        .ok()
        .prints("50000");
}

#[test]
fn a_vast_page_and_a_far_page_number() {
    refused(sharing(1, (60_000, 60_000), &[]), "convert in out.png", "pixels");
    refused(r#"{"pages": [{"number": 4000000000, "marks": [0]}]}"#, "info in", "pages");
}

#[test]
fn vast_pages_that_share_a_strip_are_refused_at_the_first() {
    let file = sharing(1000, (17_000, 17_000), &[]);
    refused(&file, "convert in out.png", "expansion").says("page 1:");
    run_on(&file, "check in").exits(1).prints("--limit expansion=N");
}

#[test]
fn pages_that_share_a_wang_tag_are_refused_before_any_is_listed() {
    let tag = fixtures::wang((0..200).map(|_| fixtures::note("again")));
    assert_eq!(refused(sharing(2000, (8, 8), &tag), "info in", "expansion").text(), "");
    run_on(sharing(3, (8, 8), &tag), "info in").ok().prints("200 marks");
}

#[test]
fn run_length_pictures_count_over_the_whole_file() {
    let tag = empty_pictures(1, 3000);
    run_on(sharing(1, (8, 8), &tag), "info in").ok().prints("1 mark");
    refused(sharing(2, (8, 8), &tag), "info in", "expansion").says("page 2");
}

#[test]
fn a_picture_too_many_is_refused_before_it_takes_its_room() {
    let file = sharing(1, (8, 8), &empty_pictures(2, 16_380));
    refused(file, "info in --limit expansion=1M", "size").says("mark 2").says("limit of 268435456");
}

#[test]
fn the_pictures_that_a_page_names_count_together() {
    let folder = Folder::new();
    let png = filled(100, 100, PixelFormat::Gray8, 0).to_png(None).unwrap();
    folder.write("a.png", &png).write("b.png", &png);
    let run = |names: [&str; 2]| {
        let marks = names.map(|name| MarkBuilder::image_reference(Rect::new(0, 0, 9, 9), name));
        folder
            .write("in", fixtures::annotated(marks))
            .run("info in --resource-dir . --limit size=15K")
    };
    run(["a.png", "a.png"]).ok();
    run(["a.png", "b.png"]).exits(1).says("--limit size=N");
}

#[test]
fn json_is_counted_before_it_is_held() {
    let pages = |list: &str| format!(r#"{{"pages": [{}]}}"#, list.trim_end_matches(','));
    // Were the entries read first, the misspelt key would be the error.
    refused(pages(&r#"{"mark": 0},"#.repeat(4)), "info in --limit pages=3", "pages");
    let one_mark = r#"{"number": 1, "marks": [{"kind": "point", "bounds": [1, 1, 1, 1]}]},"#;
    run_on(pages(&one_mark.repeat(3)), "info in --limit marks=3").ok();
    refused(pages(&one_mark.repeat(4)), "info in --limit marks=3", "marks");
    refused(pages(&r#"{"marks": [0]},"#.repeat(4)), "info in --limit marks=3", "marks");
}

#[test]
fn a_json_mark_has_few_objects_but_any_text() {
    let file = |field: String| {
        format!(
            r#"{{"pages": [{{"marks": [{{"kind": "note", "bounds": [0, 0, 9, 9], {field}}}]}}]}}"#
        )
    };
    let objects = file(format!(r#""text": "\\", "paths": [{}0]"#, "{},".repeat(100)));
    run_on(objects, "info in").ok().says("at most 64 objects");
    let braces = file(format!(r#""text": "\"{}""#, "{".repeat(100)));
    run_on(braces, "info in").ok().prints("1 mark");
}

#[test]
fn xfdf_is_counted_as_it_is_read() {
    let file = |inside: &str| format!("<xfdf>{inside}</xfdf>");
    let list = |annotations: &str| file(&format!("<annots>{annotations}</annots>"));
    let square = |page: u32, inside: &str| {
        format!(r#"<square page="{page}" rect="1,1,9,9">{inside}</square>"#)
    };
    let (words, many) = ("info in --limit marks=2", "<a/>".repeat(1001));
    run_on(list(&[0, 0, 1, 1].map(|page| square(page, "<a/><a/><a/>")).concat()), words).ok();
    for too_much in
        [list(&square(0, "").repeat(3)), list("<a/><a/><a/>"), list(&square(0, &many)), file(&many)]
    {
        refused(too_much, words, "marks");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn an_endless_stream() {
    for name in ["-", "/dev/stdin"] {
        let script = format!(r#"(echo '<xfdf>'; cat /dev/zero) | "$0" info {name}"#);
        capped_script(&Folder::new(), &script).exits(1).says("--limit size=N");
    }
}

#[test]
fn a_long_comment_on_many_paths() {
    let (text, paths) = ("x".repeat(100_000), ["[[0,0],[1,1]]"; 10_000].join(","));
    let folder = Folder::new();
    folder.write("a.tif", crate::support::fixtures::blank(1)).write(
        "m.json",
        format!(r#"{{"pages": [{{"marks": [{{"kind": "ink", "author": "{text}", "text": "{text}", "paths": [{paths}]}}]}}]}}"#),
    );
    for format in ["tif", "p8", "imagej", "geojson"] {
        folder
            .run(&format!("convert a.tif - --to {format} --marks m.json"))
            .exits(1)
            .says("expansion");
    }
    folder.run("convert a.tif - --to xfdf --marks m.json").ok();
}
