//! Documents that a CSV file describes.

use serde_json::json;

use crate::archive::{records, statuses};
use crate::joining::{page, pages, redaction_on_part};
use crate::support::Folder;
use crate::support::fixtures::*;

const CONVERT: &str = "convert in out --to png --manifest list.csv";

fn with_files() -> Folder {
    let folder = Folder::new();
    folder.write("in/box/z.tif", page(1)).write("in/box/\u{E4}.tif", page(2));
    folder.write("in/notes/77.xml", redaction_on_part(2));
    folder
}

#[test]
fn every_way_of_saving_it_gives_the_same_document() {
    let clean = "document,file,marks\ncases/A,box/z.tif,notes/77.xml\ncases/A,box/\u{E4}.tif,\n";
    let utf16 = format!("\u{FEFF}{}", clean.replace(',', "\t"));
    let saved: [Vec<u8>; 7] = [
        clean.into(),
        utf16.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        annokit::CodePage::default().encode(clean).unwrap(),
        format!("Export of May;;\r\n\r\n{}", clean.to_uppercase().replace(',', ";"))
            .replace("CASES", "cases")
            .into(),
        clean.replace('/', "\\").replace(",\n", "\0\0,NULL\n").into(),
        clean.replace("box/", r"D:\scans\box\").replace("notes/", r"\\server\share\notes\").into(),
        "file,marks,document\nbox/z.tif,,cases/A\n,notes,cases/A\n./box/a\u{308}.tif,,cases/A"
            .into(),
    ];
    for bytes in saved {
        let folder = with_files();
        folder.write("list.csv", bytes).run(&format!("{CONVERT} --codepage 1252 --strict")).ok();
        assert_eq!(pages(&folder, "out/cases/A"), [(1, false), (2, true)]);
    }
}

#[test]
fn other_columns_are_properties_of_the_report_and_the_output() {
    let folder = with_files();
    let rows =
        "A,box/z.tif,notes/77.xml,Lease,12,front\nA,box/\u{E4}.tif,notes/77.xml,Lease,,back\n";
    folder.write("list.csv", format!("document,file,marks,Title,Case,Side\n{rows}"));
    let record = folder.run("convert in out --to json --manifest list.csv --report -").ok().json();
    let expected = json!({"title": "Lease", "Case": "12", "Side": ["front", "back"]});
    assert_eq!((&record["document"]["properties"], &record["marks_in"]), (&expected, &json!(1)));
    // A document with a redaction may leave its properties out.
    folder.write("list.csv", "document,file,Title,Side\nB,box/z.tif,Lease,front\n");
    folder.run("convert in out --to json --manifest list.csv --exclude notes").ok();
    assert!(
        folder.text("out/B.json").contains("Lease") && folder.text("out/B.json").contains("front")
    );
}

#[test]
fn a_bad_row_fails_its_document_and_is_named() {
    let outside = "leads out of the input folder";
    for (row, fault) in [
        ("B,box/gone.tif,", "no such file"),
        ("B,box/z.tif,notes/gone.xml", "no such file"),
        ("B,../secret.tif,", outside),
        (r"B,box\..\..\secret.tif,", outside),
        ("B,/secret.tif,", outside),
        ("../B,box/z.tif,", "leads out of the output folder"),
        (r"C:\B,box/z.tif,", "leads out of the output folder"),
        ("B,,", "no row gives a file"),
    ] {
        let folder = Folder::new();
        folder.write("in/box/z.tif", page(1)).write("secret.tif", page(9));
        folder.write("list.csv", format!("document,file,marks\nA,box/z.tif,\n\n{row}\n"));
        folder
            .run(CONVERT)
            .exits(1)
            .says("list.csv: row 4: ")
            .says(fault)
            .says("1 converted, 1 failed");
        assert_eq!(
            folder.names("."),
            ["in/box/z.tif", "list.csv", "out/.annokit-journal", "out/A.png", "secret.tif"]
        );
    }
}

#[cfg(unix)]
#[test]
fn a_link_does_not_lead_out_of_the_input() {
    let folder = Folder::new();
    folder.write("private/a.tif", page(1)).write("in/b.tif", page(2));
    std::os::unix::fs::symlink("../private", folder.path("in/link")).unwrap();
    folder
        .write("list.csv", "document,file\nA,link/a.tif\n")
        .run(CONVERT)
        .exits(1)
        .says("leads out");
}

#[test]
fn a_missing_file_is_not_taken_for_a_namesake_higher_up() {
    let folder = Folder::new();
    folder.write("in/box1/1.tif", page(1)).write("in/1.tif", page(9));
    folder.write("list.csv", "document,file\nB,D:\\s\\box2\\1.tif\nA,D:\\s\\box1\\1.tif\n");
    folder.run(CONVERT).exits(1).says("row 2: there is no such file");
    assert_eq!(folder.names("out")[1..], ["A.png"]);
}

#[test]
fn a_row_without_a_document_stops_the_run_before_any_output() {
    let folder = with_files();
    folder.write("list.csv", "document,file,marks\nA,box/z.tif,\n,,notes/77.xml\n");
    folder.run(CONVERT).exits(1).says("row 3: expected a name");
    assert!(!folder.path("out").exists());
}

#[test]
fn what_the_manifest_forgets_is_not_passed_over() {
    let folder = Folder::new();
    folder
        .write("in/a.tif", page(1))
        .write("in/b.tif", page(2))
        .write("list.csv", "document,file\nA,a.tif\n");
    let report = folder.run(&format!("{CONVERT} --report -")).ok().says("[file-unlisted]").text();
    assert_eq!(statuses(&report), json!({"in/a.tif": "converted", "in/b.tif": "ignored"}));
    folder.write("in/7731.xml", p8_redaction());
    folder
        .run(&format!("{CONVERT} --resume"))
        .exits(1)
        .says("[redaction-in-doubt]")
        .says("[output-outdated]");
}

#[test]
fn shares_of_a_list_add_up_to_the_whole() {
    let folder = with_files();
    folder.write("in/c.tif", page(3));
    folder.write(
        "list.csv",
        "document,file,marks\nA,box/z.tif,notes/77.xml\nC,c.tif,\nA,box/\u{E4}.tif,\n",
    );
    let whole = folder.run("convert in whole --to png --manifest list.csv --report -").ok().text();
    let share = |name: &String| {
        folder.pipe(&format!("{CONVERT} --files-from - --report -"), name.as_bytes()).ok().text()
    };
    assert_eq!(records(&folder.names("in").iter().map(share).collect::<String>()), records(&whole));
    folder
        .pipe(&format!("{CONVERT} --files-from - --resume"), b"A")
        .ok()
        .says("0 converted, 1 unchanged");
}
