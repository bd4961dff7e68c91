//! FileNet Enterprise Manager's exports.

use serde_json::{Value, json};

use crate::archive::records;
use crate::joining::{page, pages, redaction_on_part};
use crate::strays::is_redacted;
use crate::support::Folder;
use crate::support::fixtures::*;

const CONVERT: &str = "convert in out --to png --report -";

/// The group files of an export, as they are built up.
#[derive(Default)]
struct Export {
    documents: String,
    annotations: String,
    annotation_count: u32,
}

fn id(number: u32) -> String {
    format!("{number:08x}-0000-0000-0000-000000000000")
}

fn link(name: &str, number: u32) -> String {
    format!("<{name}><ObjectRef><ObjectId>{}</ObjectId></ObjectRef></{name}>", id(number))
}

fn object(class: &str, number: u32, properties: &str, files: &[&str], readers: &[&str]) -> String {
    let file = |name| {
        format!(
            r"<ContentTransfer><ExternalRef>C:\x\content\{name}</ExternalRef></ContentTransfer>"
        )
    };
    let reader = |name| {
        format!(
            "<AccessPermission><Grantee><Name>{name}</Name></Grantee>\
             <AccessType>1</AccessType><AccessMask>131201</AccessMask></AccessPermission>"
        )
    };
    let files: String = files.iter().map(file).collect();
    let readers: String = readers.iter().map(reader).collect();
    format!(
        "<{class}><{class}Properties><Id>{}</Id>{properties}<ContentElements>{files}</ContentElements></{class}Properties>\
         <{class}Security><Permissions>{readers}</Permissions></{class}Security></{class}>",
        id(number)
    )
}

impl Export {
    fn document(mut self, number: u32, files: &[&str]) -> Self {
        let properties = format!(
            "<DocumentTitle>Order {number}</DocumentTitle><MajorVersionNumber>{number}</MajorVersionNumber>\
             <items><String>a</String></items>"
        );
        self.documents += &object("Order", number, &properties, files, &["Sales", "Legal"]);
        self
    }

    fn annotation(self, target: u32, file: &str) -> Self {
        self.annotation_with(target, file, "", &["Sales", "Legal"])
    }

    fn annotation_with(mut self, target: u32, file: &str, more: &str, readers: &[&str]) -> Self {
        self.annotation_count += 1;
        let properties = link("AnnotatedObject", target) + more;
        self.annotations +=
            &object("Annotation", 1000 + self.annotation_count, &properties, &[file], readers);
        self
    }

    /// Document 1 is filed in the folder 91, `/Sales/May`.
    fn write(self, folder: &Folder) -> &Folder {
        let folders = object("Folder", 90, "<FolderName>Sales</FolderName>", &[], &[])
            + &object(
                "Folder",
                91,
                &("<FolderName>May</FolderName>".to_owned() + &link("Parent", 90)),
                &[],
                &[],
            );
        let filing = object("Filing", 92, &(link("Head", 1) + &link("Tail", 91)), &[], &[]);
        let mut listed = String::new();
        for (group, section, objects) in [
            (5, "Annotations", self.annotations),
            (2, "Folders", folders),
            (3, "Documents", self.documents),
            (4, "DynamicReferentialContainmentRelationships", filing),
        ] {
            let name = format!("Set_CEExport_Group{group}_1.xml");
            listed += &format!("<FileName>C:\\x\\{name}\n</FileName>");
            folder.write(
                format!("in/{name}"),
                format!("<ExportedObjects><{section}>{objects}</{section}></ExportedObjects>"),
            );
        }
        let manifest =
            format!("<ExportDescriptor><ImportData>{listed}</ImportData></ExportDescriptor>");
        folder.write("in/Set_CEExport_Manifest.xml", manifest)
    }
}

fn counts(record: &Value) -> Value {
    json!([record["status"], record["marks_in"], record["marks_out"], record["marks_lost"]])
}

#[test]
fn each_version_has_its_own_parts_and_marks() {
    let folder = Folder::new();
    folder.write("in/content/b.tif", page(1)).write("in/content/a.tif", page(2));
    folder.write("in/content/b1.tif", page(3)).write("in/content/b1.xml", redaction_on_part(2));
    let export = Export::default()
        .document(1, &["b.tif", "A.TIF"])
        .document(2, &["b1.tif"])
        .document(3, &[]);
    let report = export
        .annotation(1, "b1.xml")
        .write(&folder)
        .run(&format!("{CONVERT} --strict"))
        .ok()
        .text();
    assert_eq!(pages(&folder, "out/content/b"), [(1, false), (2, true)]);
    assert!(!is_redacted(&folder, "out/content/b1.png"));

    let records = records(&report);
    let document = &records["in/content/b.tif"]["document"];
    let described = ["id", "title", "version", "class", "folders"].map(|key| document[key].clone());
    let id = format!("{{{}}}", id(1));
    assert_eq!(json!(described), json!([id, "Order 1", "1.0", "Order", ["/Sales/May"]]));
    assert_eq!(document["properties"]["items"], json!(["a"]));
    assert!(records.values().any(|record| record["document"]["title"] == "Order 3"));

    let manifest = "in/Set_CEExport_Manifest.xml";
    assert_eq!(
        folder.run(&format!("info {manifest} --json")).ok().json()["marks"],
        json!({"redaction": 1})
    );
    folder.run("check in --strict").ok();
    let again =
        folder.run(&format!("{CONVERT} --strict --resume")).ok().says("0 converted, 2 unchanged");
    assert_eq!(crate::archive::records(&again.text())["in/content/b.tif"]["document"], *document);
    let share = |name: &String| {
        folder
            .pipe("convert in shared --to png --report - --files-from -", name.as_bytes())
            .ok()
            .text()
    };
    assert_eq!(
        crate::archive::records(&folder.names("in").iter().map(share).collect::<String>()),
        records
    );
}

#[test]
fn a_mark_is_restricted_if_a_reader_of_its_document_may_not_see_it() {
    let folder = Folder::new();
    folder.write("in/content/a.tif", blank(1));
    folder.write("in/content/1.xml", p8_highlight(1)).write("in/content/2.xml", p8_highlight(1));
    let export = Export::default().document(1, &["a.tif"]).annotation(1, "1.xml");
    export.annotation_with(1, "2.xml", "", &["Legal"]).write(&folder);
    assert_eq!(folder.run("info in --json").ok().json()["restricted"], 1);
    let report = folder
        .run(&format!("{CONVERT} --restricted omit"))
        .ok()
        .says("1 left out on request")
        .text();
    assert_eq!(counts(&records(&report)["in/content/a.tif"]), json!(["converted", 2, 1, 0]));
}

#[test]
fn a_mark_that_has_no_page_is_lost_and_reported_against_its_object() {
    let folder = Folder::new();
    folder.write("in/content/a.tif", blank(1)).write("in/content/b.doc", "words");
    folder.write("in/content/voice.wav", "RIFF");
    for name in ["1", "2", "3"] {
        folder.write(format!("in/content/{name}.xml"), p8_highlight(1));
    }
    let export = Export::default()
        .document(1, &["a.tif"])
        .document(2, &["b.doc"])
        .annotation(1, "voice.wav");
    export.annotation(2, "1.xml").annotation(91, "2.xml").annotation(404, "3.xml").write(&folder);
    let records = records(&folder.run(CONVERT).ok().says("4 marks in, 0 out").text());
    assert_eq!(counts(&records["in/content/a.tif"]), json!(["converted", 1, 0, 1]));
    let fileless =
        |number| format!("in/Set_CEExport_Manifest.xml#{{{}}}", id(number).to_uppercase());
    for input in ["in/content/b.doc".into(), fileless(91), fileless(404)] {
        assert_eq!(counts(&records[&input]), json!(["ignored", 1, 0, 1]));
    }
}

#[test]
fn no_file_of_a_document_is_copied_with_a_redaction_undone() {
    let folder = Folder::new();
    for name in ["a.doc", "b.doc", "c.doc"] {
        folder.write(format!("in/content/{name}"), "words");
    }
    folder.write("in/content/1.xml", p8_redaction());
    let export = Export::default().document(1, &["a.doc", "b.doc"]).document(2, &["c.doc"]);
    export
        .annotation(1, "1.xml")
        .write(&folder)
        .run(&format!("{CONVERT} --all"))
        .exits(1)
        .says("redaction");
    assert_eq!(folder.names("out/content"), ["c.doc"]);
}

#[test]
fn a_document_fails_if_a_part_or_an_annotation_is_missing_or_on_an_uncertain_part() {
    let folder = Folder::new();
    for name in ["a", "b", "c", "d", "e"] {
        folder.write(format!("in/content/{name}.tif"), blank(1));
    }
    folder.write("in/content/1.xml", redaction_on_part(1));
    let export = Export::default().document(1, &["a.tif", "gone.tif"]).document(2, &["b.tif"]);
    let export =
        export.document(3, &["c.tif", "d.tif"]).document(4, &["e.tif"]).annotation(2, "gone.xml");
    let second_part = "<AnnotatedContentElement>1</AnnotatedContentElement>";
    let run =
        export.annotation_with(3, "1.xml", second_part, &[]).write(&folder).run(CONVERT).exits(1);
    run.says("gone.tif").says("gone.xml").says("on part 2, and its own XML on part 1");
    assert_eq!(folder.names("out")[1..], ["content/e.png"]);
}

#[test]
fn nothing_is_written_from_an_export_whose_annotations_are_cut_short() {
    let folder = Folder::new();
    folder.write("in/content/a.tif", blank(1));
    Export::default()
        .document(1, &["a.tif"])
        .write(&folder)
        .write("in/Set_CEExport_Group4_1.xml", "<Exp");
    folder.run("convert in filed --to png").ok().says("[export-group-unreadable]");
    folder.write("in/Set_CEExport_Group5_1.xml", "<ExportedObjects><Annotations>");
    folder.run(CONVERT).exits(1).says("Group5_1.xml").says("[redaction-in-doubt]");
    assert_eq!(folder.names("out"), [".annokit-journal"]);
}

#[test]
fn a_deployment_manager_export_is_refused_by_name() {
    let folder = Folder::new();
    let objects = "<ExportedObjects xmlns='http://www.filenet.com/ns/fnce/2006/11/ws/schema'/>";
    folder
        .write("in/Catalog.xml", "<Catalog/>")
        .write("in/Documents1.xml", objects)
        .write("in/a.tif", blank(1));
    folder.run(CONVERT).exits(1).says("Deployment Manager").says("--manifest");
    folder.run("check in").exits(1).prints("Deployment Manager");
    folder
        .write("list.csv", "document,file\nA,a.tif")
        .run(&format!("{CONVERT} --manifest list.csv"))
        .ok();
}

#[test]
fn a_run_that_starts_inside_an_export_is_told_so() {
    let folder = Folder::new();
    Export::default().document(1, &["a.tif"]).write(&folder).write("in/content/a.tif", blank(1));
    folder.run("convert in/content/a.tif a.pdf").ok().says("[export-not-read]");
    folder.run("convert in/content out --to pdf").ok().says("[export-not-read]");
}
