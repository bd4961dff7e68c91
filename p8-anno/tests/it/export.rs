//! Enterprise Manager's manifests and group files.

use p8_anno::export::{FileKind, Manifest, Object, ObjectKind, Objects, Value, detect};
use p8_anno::{AccessEntry, AccessList, ErrorKind, Guid, Limit, Limits, Permission, Result};

fn id(number: u128) -> Guid {
    Guid::from_u128(number)
}

fn link(name: &str, number: u128) -> String {
    format!("<{name}><ObjectRef><ObjectId>{}</ObjectId></ObjectRef></{name}>", id(number))
}

fn group() -> String {
    let permission = "<AccessPermission><Grantee><SID>S-1</SID><Name>cn=Sales</Name></Grantee>\
        <AccessType>1</AccessType><AccessMask>131201</AccessMask></AccessPermission>";
    format!(
        "<ExportedObjects><ClassDefinitions><Any><Id>x</Id></Any></ClassDefinitions>\
         <Documents><Order><OrderProperties><Id>{document}</Id><DocumentTitle>Smith &amp; Müller</DocumentTitle>\
           <MajorVersionNumber>2</MajorVersionNumber><MinorVersionNumber>1</MinorVersionNumber><unset/>\
           <items><String>a</String><String>b</String></items><ContentElements>\
           <ContentTransfer><RetrievalName>a.tif</RetrievalName><ExternalRef>C:\\x\\a1.tif\n</ExternalRef></ContentTransfer>\
           <ContentTransfer><ExternalRef>C:\\x\\..</ExternalRef></ContentTransfer></ContentElements></OrderProperties>\
           <OrderSecurity><Permissions>{permission}</Permissions></OrderSecurity></Order></Documents>\
         <Others><Remark><RemarkProperties>{annotated}</RemarkProperties></Remark></Others>\
         <DynamicReferentialContainmentRelationships><R><RProperties>{head}{tail}</RProperties></R>\
         </DynamicReferentialContainmentRelationships></ExportedObjects>",
        document = id(1),
        annotated = link("AnnotatedObject", 1),
        head = link("Head", 1),
        tail = link("Tail", 9),
    )
}

fn read(bytes: &[u8], limits: Limits) -> Result<Vec<Object>> {
    Objects::new(bytes, limits).collect()
}

#[test]
fn objects_have_their_links_files_and_properties() {
    let objects = read(group().as_bytes(), Limits::default()).unwrap();
    let kinds: Vec<_> = objects.iter().map(|object| object.kind).collect();
    let expected = [
        ObjectKind::Document,
        ObjectKind::Annotation { target: Some(id(1)) },
        ObjectKind::Filing { object: id(1), folder: id(9) },
    ];
    assert_eq!(kinds, expected);

    let order = &objects[0];
    assert_eq!((&*order.class, order.id), ("Order", Some(id(1))));
    assert_eq!((order.title(), order.version()), (Some("Smith & Müller"), Some((2, 1))));
    assert_eq!(order.properties.last().unwrap().value, Value::Many(vec!["a".into(), "b".into()]));
    assert_eq!(order.text("unset"), None);
    let files: Vec<_> = order.content.iter().map(|content| content.file_name.as_deref()).collect();
    assert_eq!(files, [Some("a1.tif"), None]);
    assert_eq!(order.access.as_ref().unwrap().level_of(&["S-1"]), Some(Permission::ViewContent));
}

#[test]
fn a_file_that_was_saved_again_gives_the_same_objects() {
    let clean = read(group().as_bytes(), Limits::default()).unwrap();
    let marked = format!("\u{FEFF}<?xml version='1.0'?>\r\n{}", group().replace("><", ">\r\n  <"));
    let utf16: Vec<u8> = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [marked.as_bytes(), &utf16] {
        assert_eq!(detect(bytes), Some(FileKind::Group));
        assert_eq!(read(bytes, Limits::default()).unwrap(), clean);
    }
}

#[test]
fn a_file_that_is_cut_anywhere_is_an_error() {
    let whole = group().into_bytes();
    for length in 0..whole.len() {
        assert!(read(&whole[..length], Limits::default()).is_err(), "{length}");
    }
    let error = read(b"<ExportedObjects><Documents>", Limits::default()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Truncated);
}

#[test]
fn limits_hold_for_each_object_and_not_for_the_file() {
    let with = |limit, value| Limits::default().with(limit, value);
    let many = format!(
        "<ExportedObjects><Documents>{}</Documents></ExportedObjects>",
        "<D/>".repeat(9000)
    );
    assert_eq!(read(many.as_bytes(), with(Limit::Size, 100)).unwrap().len(), 9000);
    let crowded =
        many.replace("<Documents>", "<Documents><D>").replace("</Documents>", "</D></Documents>");
    for (limit, value) in [(Limit::Size, 100), (Limit::Marks, 10), (Limit::Nesting, 3)] {
        assert_eq!(read(crowded.as_bytes(), with(limit, value)).unwrap_err().limit(), Some(limit));
    }
}

#[test]
fn a_manifest_gives_names_without_the_exporting_machines_folders() {
    let xml =
        b"<ExportDescriptor><ContentLocation external='true'>C:\\e\\files\\</ContentLocation>\
        <ImportData><FileName>C:\\e\\Group3_1.xml\n</FileName></ImportData></ExportDescriptor>";
    assert_eq!(detect(xml), Some(FileKind::Manifest));
    let manifest = Manifest::read(&xml[..], Limits::default()).unwrap();
    assert_eq!(manifest.content_folder.as_deref(), Some("files"));
    assert_eq!(manifest.group_files, ["Group3_1.xml"]);
    let newer = b"<ExportedObjects xmlns='http://www.filenet.com/ns/fnce/2006/11/ws/schema'>";
    assert_eq!(detect(newer), Some(FileKind::DeploymentManager));
}

#[test]
fn a_denial_narrows_sight_unless_the_document_has_it_too() {
    let staff = AccessEntry::allow("Staff", Permission::ViewContent);
    let everyone = AccessEntry::allow(AccessEntry::EVERYONE, Permission::ViewContent);
    let no_interns = AccessEntry::deny("Interns", Permission::ViewContent);
    let no_changes = AccessEntry::deny("Interns", Permission::ModifyContent);
    let is_narrower = |mark: &[&AccessEntry], document: &[&AccessEntry]| {
        let list = |entries: &[&AccessEntry]| {
            AccessList::from(Vec::from_iter(entries.iter().copied().cloned()))
        };
        list(mark).is_narrower_than(&list(document))
    };
    assert!(is_narrower(&[&staff, &no_interns], &[&staff]));
    assert!(is_narrower(&[&staff], &[&everyone]));
    assert!(!is_narrower(&[&everyone], &[&staff]));
    assert!(!is_narrower(&[&staff, &no_interns], &[&staff, &no_interns]));
    assert!(!is_narrower(&[&staff, &no_changes], &[&staff]));
}
