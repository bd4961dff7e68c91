use serde_json::json;

use crate::script;
use crate::support::Folder;
use crate::support::fixtures::regions_json;

#[test]
#[ignore = "needs Python with tifffile and roifile"]
fn tifffile_and_roifile_read_what_we_write() {
    let folder = Folder::new();
    let python = |action: &str, file: &str| {
        folder.tool("python3", &[&script("microscopy.py"), action, file]).ok().json()
    };
    let before = python("make", "bare.tif");
    folder
        .write("m.json", regions_json())
        .run("convert bare.tif a.tif --marks m.json --tag vpp")
        .ok();
    let after = python("stack", "a.tif");
    assert_eq!(after["pixels"], before["pixels"]);
    let offsets = after["offsets"].as_array().unwrap();
    assert!(
        offsets.len() == 3
            && offsets.iter().all(|offset| offset.is_number() && *offset == offsets[0])
    );

    folder.run("convert a.tif RoiSet.zip").ok();
    let expected = json!([
        {"name": "flag-1", "type": "POINT", "position": 0, "points": [[10, 12]]},
        {"name": "roi-1", "type": "RECT", "position": 0, "points": [[20, 5], [40, 25]]},
        {"name": "polygon", "type": "POLYGON", "position": 0, "points": [[5, 30], [30, 28], [18, 44]]},
        {"name": "flag-2", "type": "POINT", "position": 2, "points": [[50, 40]]},
    ]);
    assert_eq!(python("rois", "RoiSet.zip"), expected);
}
