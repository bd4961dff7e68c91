//! What a P8 annotation holds that its mark does not.

use annokit_common::Diagnostic;
use p8_anno::{Annotation, Attribute, Fragment, Kind, LineStyle};

use crate::marks::text::listed;

/// The starts of the attributes that give a look. On a class without such a part they have no effect in P8 either.
const LOOKS: [&str; 9] = [
    "F_ARROWHEAD_SIZE",
    "F_BACKCOLOR",
    "F_BORDER_",
    "F_BRUSHCOLOR",
    "F_FONT_",
    "F_FORECOLOR",
    "F_HASBORDER",
    "F_LINE_",
    "F_TEXT_",
];
/// These are left over only if their value is bad, which parsing has reported.
const TOLERATED: [&str; 5] =
    ["F_ENTRYDATE", "F_MODIFYDATE", "F_ORDINAL", "F_IMAGEROTATION", "F_SCALE"];
/// `security` decides whether the mark is restricted, and `docaccesslevel` is about whoever fetched it.
const ABOUT_ACCESS: [&str; 2] = ["security", "docaccesslevel"];

/// `uses_custom_bytes` says that they were read as a picture.
pub(super) fn find(annotation: &Annotation, uses_custom_bytes: bool) -> Vec<Diagnostic> {
    let extras = [&annotation.extras, &annotation.outer_extras];
    let (idle, telling): (Vec<_>, Vec<_>) = extras
        .iter()
        .flat_map(|extras| &extras.attributes)
        .filter(|attribute| !is_markup(attribute))
        .partition(|attribute| is_idle(attribute));
    let children = extras.iter().flat_map(|extras| &extras.children).filter_map(telling_name);

    let mut lost = Vec::new();
    if !annotation.custom_bytes.is_empty() && !uses_custom_bytes {
        lost.push("its custom bytes".to_owned());
    }
    if annotation.image_rotation.is_some_and(|degrees| degrees % 360.0 != 0.0) {
        lost.push("F_IMAGEROTATION, which may turn it".into());
    }
    if annotation.scale.is_some_and(|scale| scale != 0.0 && scale != 1.0) {
        lost.push("F_SCALE".into());
    }
    if annotation.kind.stroke().is_some_and(|stroke| matches!(stroke.style, LineStyle::Other(_))) {
        lost.push("its unknown style of line".into());
    }
    lost.extend(telling.iter().map(|attribute| attribute.name.clone()));
    lost.extend(children.map(|name| format!("<{name}>")));

    let mut found = Vec::new();
    if !lost.is_empty() {
        let message = format!("outside P8 the mark loses {}", listed(&lost));
        found.push(Diagnostic::warning("mark-detail-lost", message));
    }
    if let Some(first) = idle.first() {
        let message = format!("attributes such as {} have no effect outside P8", first.name);
        found.push(Diagnostic::note("p8-attributes-unused", message));
    }
    found
}

/// Whether a record of a page's rotation is more likely a mark that has lost its subclass.
pub(super) fn looks_like_a_mark(annotation: &Annotation) -> bool {
    let Kind::PageRotation(record) = &annotation.kind else { return false };
    let has_points =
        annotation.extras.children.iter().any(|child| child.name() == Some("F_POINTS"));
    let has_size = record.bounds.width.0 > 0.0 || record.bounds.height.0 > 0.0;
    let has_line = has_size && annotation.extras.attribute("F_LINE_COLOR").is_some();
    annotation.may_be_redaction() || has_points || has_line || !annotation.text.trim().is_empty()
}

/// Namespaces, and where the schema is.
fn is_markup(attribute: &Attribute) -> bool {
    ["xml", "xsi:"].iter().any(|start| attribute.name.starts_with(start))
}

fn is_idle(attribute: &Attribute) -> bool {
    let name = attribute.name.rsplit(':').next().unwrap_or_default().to_ascii_uppercase();
    let value = attribute.value.trim();
    let is_off =
        value.is_empty() || value.parse() == Ok(0.0) || value.eq_ignore_ascii_case("false");
    is_off || LOOKS.iter().chain(&TOLERATED).any(|start| name.starts_with(start))
}

/// The name of an element that says something of its own. Comments and empty elements do not.
fn telling_name(child: &Fragment) -> Option<&str> {
    let name = child.name()?;
    let xml = child.as_str();
    let is_bare = !xml.contains('=')
        && (xml.ends_with("/>")
            || xml.split('>').nth(1).is_some_and(|inside| inside.trim_start().starts_with("</")));
    let is_about_access = ABOUT_ACCESS.iter().any(|known| name.eq_ignore_ascii_case(known));
    (!is_bare && !is_about_access).then_some(name)
}
