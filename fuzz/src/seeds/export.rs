//! A manifest and group files, as Enterprise Manager writes them.

use super::Seeds;

const ID: &str = "00000000-0000-0000-0000-000000000001";

pub(super) fn files() -> Seeds {
    let link = |name| format!("<{name}><ObjectRef><ObjectId>{ID}</ObjectId></ObjectRef></{name}>");
    let content = r"<ContentElements><ContentTransfer><RetrievalName>a.tif</RetrievalName>
        <ExternalRef>C:\content\a.tif</ExternalRef></ContentTransfer></ContentElements>";
    let version = "<DocumentTitle>A &amp; B</DocumentTitle><MajorVersionNumber>1</MajorVersionNumber>\
        <tags><String>a</String></tags>";
    let manifest = r"<ExportDescriptor><ContentLocation>C:\content\</ContentLocation>
        <ImportData><FileName>C:\Group3_1.xml</FileName></ImportData></ExportDescriptor>";
    let sections = [
        section("ClassDefinitions", ""),
        section("Documents", &format!("{version}{content}")),
        section("Annotations", &(link("AnnotatedObject") + content)),
        section("Folders", &link("Parent")),
        section("ReferentialContainmentRelationships", &(link("Head") + &link("Tail"))),
    ];
    let groups = sections.map(|section| format!("<ExportedObjects>{section}</ExportedObjects>"));
    groups.into_iter().chain([manifest.to_owned()]).map(String::into_bytes).collect()
}

fn section(name: &str, properties: &str) -> String {
    let permission = |kind| {
        format!(
            "<AccessPermission><Grantee><SID>S-{kind}</SID><Name>staff</Name></Grantee><AccessType>{kind}</AccessType>\
             <AccessMask>131201</AccessMask><PermissionSource>{kind}</PermissionSource></AccessPermission>"
        )
    };
    let permissions = permission(1) + &permission(2);
    format!(
        "<{name}><A><AProperties><Id>{ID}</Id>{properties}</AProperties>\
         <ASecurity><Permissions>{permissions}</Permissions></ASecurity></A></{name}>"
    )
}
