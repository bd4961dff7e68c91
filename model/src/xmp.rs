//! Properties as an XMP packet, which PDF, PNG, SVG and TIFF all take.

use std::fmt::Write;

use annokit_common::xml::Escaped;

use crate::{Property, Timestamp};

/// The namespace of the list that holds every property, standard or not.
pub const NAMESPACE: &str = "urn:annokit:xmp:1#";

/// What comes before and after a packet that is embedded in a binary file.
const WRAPPER: [&str; 2] =
    ["<?xpacket begin=\"\u{FEFF}\" id=\"W5M0MpCehiHzreSzNTczkc9d\"?>\n", "\n<?xpacket end=\"r\"?>"];

/// How XMP holds the value of a standard property.
#[derive(Clone, Copy)]
enum Form {
    Plain,
    Date,
    /// In one of several languages.
    Translated,
    List,
}

const STANDARD: [(&str, &str, Form); 9] = [
    (Property::TITLE, "dc:title", Form::Translated),
    (Property::ID, "dc:identifier", Form::Plain),
    (Property::DESCRIPTION, "dc:description", Form::Translated),
    (Property::AUTHOR, "dc:creator", Form::List),
    (Property::KEYWORDS, "pdf:Keywords", Form::Plain),
    (Property::COPYRIGHT, "dc:rights", Form::Translated),
    (Property::CREATED, "xmp:CreateDate", Form::Date),
    (Property::SOFTWARE, "xmp:CreatorTool", Form::Plain),
    (Property::SOURCE_FILE, "dc:source", Form::Plain),
];

/// The value of the whole document's property with this name.
pub fn value_of<'a>(properties: &'a [Property], name: &str) -> Option<&'a str> {
    let found = properties.iter().find(|property| property.page.is_none() && property.name == name);
    found.map(|property| &*property.value)
}

/// Whether the text is a date and time in the one form that both XMP and PDF can be given.
pub fn is_date(text: &str) -> bool {
    const FORM: &[u8] = b"0000-00-00T00:00:00";
    let fits =
        |(byte, &form): (u8, &u8)| if form == b'0' { byte.is_ascii_digit() } else { byte == form };
    text.len() == FORM.len()
        && text.bytes().zip(FORM).all(fits)
        && text.parse::<Timestamp>().is_ok()
}

/// The packet, for a binary file. With `pdfa` it declares PDF/A-2b, and describes our namespace as that demands.
pub fn packet(properties: &[Property], pdfa: bool) -> String {
    [WRAPPER[0], &element(properties, pdfa), WRAPPER[1]].concat()
}

/// The packet's one element, for an XML file.
pub fn element(properties: &[Property], pdfa: bool) -> String {
    // Some validators refuse a namespace that is declared and not described, even if nothing uses it.
    let ours = if properties.is_empty() {
        String::new()
    } else {
        format!(" xmlns:annokit=\"{NAMESPACE}\"")
    };
    let mut xml = format!(
        "<x:xmpmeta xmlns:x=\"adobe:ns:meta/\">\n\
         <rdf:RDF xmlns:rdf=\"http://www.w3.org/1999/02/22-rdf-syntax-ns#\">\n\
         <rdf:Description rdf:about=\"\" xmlns:dc=\"http://purl.org/dc/elements/1.1/\" \
         xmlns:xmp=\"http://ns.adobe.com/xap/1.0/\" xmlns:pdf=\"http://ns.adobe.com/pdf/1.3/\" \
         xmlns:pdfaid=\"http://www.aiim.org/pdfa/ns/id/\"{ours}>\n"
    );
    if pdfa {
        xml += "<pdfaid:part>2</pdfaid:part>\n<pdfaid:conformance>B</pdfaid:conformance>\n";
    }
    xml += "<pdf:Producer>annokit</pdf:Producer>\n";
    write_standard(properties, &mut xml);
    write_list(properties, &mut xml);
    xml += "</rdf:Description>\n";
    if pdfa && !properties.is_empty() {
        write_schema(&mut xml);
    }
    xml + "</rdf:RDF>\n</x:xmpmeta>"
}

fn write_standard(properties: &[Property], xml: &mut String) {
    for (name, tag, form) in STANDARD {
        let Some(value) = value_of(properties, name) else { continue };
        let (open, close) = match form {
            Form::Date if !is_date(value) => continue,
            Form::Plain | Form::Date => ("", ""),
            Form::Translated => ("<rdf:Alt><rdf:li xml:lang=\"x-default\">", "</rdf:li></rdf:Alt>"),
            Form::List => ("<rdf:Seq><rdf:li>", "</rdf:li></rdf:Seq>"),
        };
        let _ = writeln!(xml, "<{tag}>{open}{}{close}</{tag}>", Escaped::content(value));
    }
}

fn write_list(properties: &[Property], xml: &mut String) {
    if properties.is_empty() {
        return;
    }
    *xml += "<annokit:Properties><rdf:Seq>\n";
    for Property { name, value, page } in properties {
        *xml += "<rdf:li rdf:parseType=\"Resource\">";
        if let Some(page) = page {
            let _ = write!(xml, "<annokit:Page>{page}</annokit:Page>");
        }
        let _ = write!(xml, "<annokit:Name>{}</annokit:Name>", Escaped::content(name));
        let _ =
            writeln!(xml, "<annokit:Value>{}</annokit:Value></rdf:li>", Escaped::content(value));
    }
    *xml += "</rdf:Seq></annokit:Properties>\n";
}

/// PDF/A allows a namespace of our own only if the file itself says what is in it.
fn write_schema(xml: &mut String) {
    const BASE: &str = "http://www.aiim.org/pdfa/ns";
    let item = |prefix: &str, parts: &[(&str, &str)]| {
        let part =
            |(name, value): &(&str, &str)| format!("<{prefix}:{name}>{value}</{prefix}:{name}>");
        let parts: String = parts.iter().map(part).collect();
        format!("<rdf:li rdf:parseType=\"Resource\">{parts}</rdf:li>")
    };
    let sequence = |items: &[String]| format!("<rdf:Seq>{}</rdf:Seq>", items.concat());
    let field = |name, kind, meaning| {
        item("pdfaField", &[("name", name), ("valueType", kind), ("description", meaning)])
    };
    let fields = sequence(&[
        field("Page", "Integer", "The page that it is about, unless it is about all"),
        field("Name", "Text", "What it is"),
        field("Value", "Text", "What it says"),
    ]);
    let kind = item(
        "pdfaType",
        &[
            ("type", "Property"),
            ("namespaceURI", NAMESPACE),
            ("prefix", "annokit"),
            ("description", "Something that the source said about itself"),
            ("field", &fields),
        ],
    );
    let list = item(
        "pdfaProperty",
        &[
            ("name", "Properties"),
            ("valueType", "Seq Property"),
            ("category", "external"),
            ("description", "All that the source said about itself"),
        ],
    );
    let schema = item(
        "pdfaSchema",
        &[
            ("schema", "annokit"),
            ("namespaceURI", NAMESPACE),
            ("prefix", "annokit"),
            ("property", &sequence(&[list])),
            ("valueType", &sequence(&[kind])),
        ],
    );
    let _ = writeln!(
        xml,
        "<rdf:Description rdf:about=\"\" xmlns:pdfaExtension=\"{BASE}/extension/\" \
         xmlns:pdfaSchema=\"{BASE}/schema#\" xmlns:pdfaProperty=\"{BASE}/property#\" \
         xmlns:pdfaType=\"{BASE}/type#\" xmlns:pdfaField=\"{BASE}/field#\">\n\
         <pdfaExtension:schemas><rdf:Bag>{schema}</rdf:Bag></pdfaExtension:schemas>\n</rdf:Description>"
    );
}
