use annokit::tiff::Tiff;
use annokit::vpp_attach::{Attachments, AttachmentsBuilder, Flag, TIFF_TAG};
use annokit::{Point, Rect};
use serde_json::json;

use crate::support::Folder;
use crate::support::fixtures::*;

fn with_regions() -> Folder {
    let folder = Folder::new();
    folder.write("bare.tif", stack()).write("m.json", regions_json());
    folder.run("convert bare.tif a.tif --marks m.json --tag vpp").quiet();
    folder
}

/// `file` with this list on the frames at `indexes`, or shared by all if there are none.
fn tagged(file: &[u8], list: &[u8], indexes: &[usize]) -> Vec<u8> {
    let tiff = Tiff::parse(file).unwrap();
    let mut editor = tiff.edit();
    if indexes.is_empty() {
        editor.set_shared_tag(TIFF_TAG, list).unwrap();
    }
    indexes.iter().for_each(|&index| editor.set_tag(index, TIFF_TAG, list).unwrap());
    editor.write().unwrap()
}

fn flags(flags: &[Flag]) -> Vec<u8> {
    flags
        .iter()
        .copied()
        .fold(AttachmentsBuilder::new(), AttachmentsBuilder::flag)
        .build()
        .unwrap()
        .write()
        .unwrap()
}

#[test]
fn the_list_is_stored_once_for_all_frames() {
    let folder = with_regions();
    let file = folder.read("a.tif");
    let tiff = Tiff::parse(&file).unwrap();
    let offsets: Vec<_> =
        tiff.pages().map(|page| page.unwrap().tag(TIFF_TAG).unwrap().offset()).collect();
    assert_eq!(offsets, [offsets[0]; 3]);
    let tag = tiff.page(2).unwrap().tag(TIFF_TAG).unwrap().bytes().unwrap();
    let list = Attachments::parse(&tag).unwrap();
    assert!(
        list.flags().eq([Flag::new(Point::new(10, 12)), Flag::on_frame(Point::new(50, 40), 1)])
    );
    assert!(list.rectangles().eq([Rect::new(20, 5, 40, 25)]) && list.polygon().len() == 3);
    assert_eq!(folder.marks("a.tif").iter().map(Vec::len).collect::<Vec<_>>(), [3, 4, 3]);
    folder.run("check a.tif --strict").quiet();
}

#[test]
fn export_and_write_back_gives_the_same_list() {
    let folder = with_regions();
    folder.run("convert a.tif out.json").quiet();
    folder.run("convert a.tif b.tif --strip --marks out.json --tag vpp").quiet();
    let list =
        |name: &str| folder.run(&format!("info {name} --native")).quiet().json()["vpp"].take();
    assert!(list("a.tif").is_object() && list("a.tif") == list("b.tif"));
}

#[test]
fn one_frame_takes_its_own_flags() {
    let folder = with_regions();
    folder.run("convert a.tif two.tif --page 2").quiet();
    assert_eq!(folder.marks("two.tif")[0], folder.marks("a.tif")[1]);
}

#[test]
fn wang_and_vpp_share_a_file() {
    let folder = with_regions();
    folder.write("n.json", r#"{"pages": [{"number": 3, "marks": [{"kind": "note", "bounds": [6, 6, 50, 30], "text": "x"}]}]}"#);
    folder.run("convert a.tif b.tif --marks n.json").quiet();
    assert_eq!(folder.marks("b.tif --strict").iter().map(Vec::len).collect::<Vec<_>>(), [3, 4, 4]);
}

#[test]
fn what_vpp_cannot_hold_is_reported() {
    let folder = with_regions();
    let marks = r#"[{"kind": "polygon", "paths": [[[1, 1], [9, 1], [5, 9]]]}, {"kind": "line", "bounds": [1, 1, 9, 9]}, {"kind": "rectangle", "bounds": [1, 1, 9, 9]}]"#;
    folder.write("n.json", format!(r#"{{"pages": [{{"marks": {marks}}}]}}"#));
    folder
        .run("convert a.tif b.tif --marks n.json --tag vpp")
        .ok()
        .says("only one polygon")
        .says("line is left out")
        .says("will be on all");
}

#[test]
fn frames_that_disagree_are_read_with_a_warning() {
    let folder = Folder::new();
    let shared = tagged(&stack(), &flags(&[Flag::new(Point::new(1, 1))]), &[]);
    folder.write("a.tif", tagged(&shared, &flags(&[Flag::new(Point::new(2, 2))]), &[1]));
    folder.run("info a.tif").ok().says("page 2").says("[vpp-frames-disagree]");
    let xs: Vec<_> =
        folder.marks("a.tif").iter().map(|marks| marks[0]["bounds"][0].clone()).collect();
    assert_eq!(xs, [1, 2, 1]);
}

#[test]
fn damage_and_missing_frames_are_reported() {
    let folder = Folder::new();
    folder.write("a.tif", tagged(&stack(), &flags(&[Flag::on_frame(Point::new(1, 1), 7)]), &[]));
    folder.run("info a.tif").ok().says("for page 8");
    let list = AttachmentsBuilder::new()
        .flag(Flag::new(Point::new(1, 1)))
        .rectangle(Rect::new(1, 1, 5, 5))
        .build()
        .unwrap()
        .write()
        .unwrap();
    folder.write("a.tif", tagged(&stack(), &list[..list.len() - 5], &[]));
    folder.run("info a.tif").ok().prints("point").says("offset").says("[marks-incomplete]");
    folder.run("check a.tif").exits(1);
}

#[test]
fn dim_frames_are_stretched_to_be_seen() {
    let folder = with_regions();
    folder.run("convert a.tif a.png --page 1 --strip --strict").ok();
    let level = |x| folder.png("a.png").rgba(x, 0).unwrap()[0];
    assert!(level(0) < 20 && level(32).abs_diff(128) < 20 && level(63) > 235);
}

#[test]
fn geojson_names_every_plane_and_closes_its_rings() {
    let collection = with_regions().run("convert a.tif - --to geojson").quiet().json();
    let features = collection["features"].as_array().unwrap();
    let planes: Vec<_> =
        features.iter().map(|feature| feature["geometry"]["plane"]["z"].clone()).collect();
    assert_eq!(planes, [0, 0, 0, 1, 1, 1, 1, 2, 2, 2]);
    assert_eq!(
        features[1]["geometry"]["coordinates"],
        json!([[[20, 5], [40, 5], [40, 25], [20, 25], [20, 5]]])
    );
    assert_eq!(features[0]["properties"]["objectType"], "annotation");
}

#[test]
fn coordinates_that_imagej_cannot_hold_are_reported() {
    let folder = Folder::new();
    folder.write(
        "a.tif",
        tagged(
            &stack(),
            &flags(&[Flag::on_frame(Point::new(70_000, 1), 0), Flag::new(Point::new(1, 1))]),
            &[],
        ),
    );
    folder.run("convert a.tif RoiSet.zip").ok().says("70000").says("[mark-dropped]");
    assert_eq!(folder.text("RoiSet.zip").matches("Iout").count(), 1);
}

#[test]
fn an_item_that_a_later_one_replaces_is_reported() {
    const HEADER_LEN: usize = 12;
    let [first, second] = [1, 2].map(|x| flags(&[Flag::new(Point::new(x, 1))]));
    let mut list = [&first[..], &second[HEADER_LEN..]].concat();
    let size = list.len() as u32;
    list[4..HEADER_LEN].copy_from_slice([size, 2].map(u32::to_le_bytes).as_flattened());
    let folder = Folder::new();
    folder.write("a.tif", tagged(&stack(), &list, &[]));
    folder.run("convert a.tif a.json").ok().says("[vpp-items-superseded]");
}
