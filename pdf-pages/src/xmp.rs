//! The few XMP properties that a change to a file concerns. The rest of a packet stays byte for byte.

use std::fmt;
use std::ops::Range;

const IDENTIFICATION: &str = "http://www.aiim.org/pdfa/ns/id/";
/// How often a search meets a name before it gives up, which keeps it linear.
const MOST_BINDINGS: usize = 16;

/// A claim to be PDF/A.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Archival {
    /// 1 to 4.
    pub part: u8,
    /// `A`, `B` or `U`; in part 4, `E`, `F` or none.
    pub level: Option<char>,
}

impl Archival {
    pub(crate) fn claimed_in(xmp: &str) -> Option<Self> {
        let value = |name| Some(xmp[find(xmp, IDENTIFICATION, name)?.value].trim());
        Some(Self {
            part: value("part")?.parse().ok()?,
            level: value("conformance")
                .and_then(|level| level.chars().next().filter(char::is_ascii_alphabetic)),
        })
    }
}

impl fmt::Display for Archival {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "PDF/A-{}", self.part)?;
        self.level.map_or(Ok(()), |level| write!(f, "{}", level.to_ascii_lowercase()))
    }
}

/// A packet that says nothing but that its file is PDF/A.
pub(crate) fn bare_claim(claim: Archival) -> String {
    let mut properties = format!("<pdfaid:part>{}</pdfaid:part>", claim.part);
    if let Some(level) = claim.level {
        properties += &format!("<pdfaid:conformance>{level}</pdfaid:conformance>");
    }
    if claim.part == 4 {
        properties += "<pdfaid:rev>2020</pdfaid:rev>";
    }
    format!(
        "<?xpacket begin=\"\u{FEFF}\" id=\"W5M0MpCehiHzreSzNTczkc9d\"?>\n\
         <rdf:RDF xmlns:rdf=\"http://www.w3.org/1999/02/22-rdf-syntax-ns#\">\
         <rdf:Description rdf:about=\"\" xmlns:pdfaid=\"{IDENTIFICATION}\">{properties}</rdf:Description>\
         </rdf:RDF>\n<?xpacket end=\"r\"?>"
    )
}

/// Whether a packet has what people write about a document, and not only what programs do.
pub(crate) fn describes_content(xmp: &str) -> bool {
    ["dc:title", "dc:description", "dc:subject", "dc:creator", "dc:rights", "pdf:Keywords"]
        .iter()
        .any(|name| xmp.contains(name))
}

pub(crate) fn withdraw_claim(xmp: &mut String) {
    for name in ["part", "conformance", "amd", "corr", "rev"] {
        remove(xmp, IDENTIFICATION, name);
    }
}

pub(crate) fn set_level(xmp: &mut String, level: char) {
    if let Some(place) = find(xmp, IDENTIFICATION, "conformance") {
        xmp.replace_range(place.value, &level.to_string());
    }
}

/// Adobe's programs keep small pictures of pages here.
pub(crate) fn remove_thumbnails(xmp: &mut String) {
    for name in ["Thumbnails", "PageInfo"] {
        remove(xmp, "http://ns.adobe.com/xap/1.0/", name);
    }
}

fn remove(xmp: &mut String, namespace: &str, name: &str) {
    /// A packet has a property once. Some have it twice, and none more often.
    const MOST_COPIES: usize = 8;
    for _ in 0..MOST_COPIES {
        let Some(place) = find(xmp, namespace, name) else { return };
        xmp.replace_range(place.whole, "");
    }
}

struct Place {
    whole: Range<usize>,
    value: Range<usize>,
}

/// A property, as an element or an attribute, under any prefix that is bound to its namespace.
fn find(xmp: &str, namespace: &str, name: &str) -> Option<Place> {
    let prefix_before = |(at, _): (usize, &str)| {
        let rest = xmp[at + namespace.len()..].starts_with(['"', '\'']).then(|| &xmp[..at])?;
        let bound = rest.strip_suffix(['"', '\''])?.trim_end().strip_suffix('=')?.trim_end();
        bound.rsplit(char::is_whitespace).next()?.strip_prefix("xmlns:")
    };
    let prefixes = xmp.match_indices(namespace).take(MOST_BINDINGS).filter_map(prefix_before);
    let mut names = prefixes.map(|prefix| format!("{prefix}:{name}"));
    names.find_map(|name| element(xmp, &name).or_else(|| attribute(xmp, &name)))
}

fn element(xmp: &str, name: &str) -> Option<Place> {
    let start = xmp.find(&format!("<{name}"))?;
    let value_start = start + xmp[start..].find('>')? + 1;
    let value_end = value_start + xmp[value_start..].find(&format!("</{name}"))?;
    let end = value_end + xmp[value_end..].find('>')? + 1;
    Some(Place { whole: start..end, value: value_start..value_end })
}

fn attribute(xmp: &str, name: &str) -> Option<Place> {
    // The same words may stand in a text, which can quote a whole packet.
    let is_in_tag = |&(start, _): &(usize, &str)| {
        xmp[..start].rfind(['<', '>']).is_some_and(|at| xmp[at..].starts_with('<'))
    };
    xmp.match_indices(name).take(MOST_BINDINGS).filter(is_in_tag).find_map(|(start, _)| {
        let quoted = xmp[start + name.len()..].trim_start().strip_prefix('=')?.trim_start();
        let quote = quoted.chars().next().filter(|quote| matches!(quote, '"' | '\''))?;
        let value_start = xmp.len() - quoted.len() + 1;
        let value_end = value_start + xmp[value_start..].find(quote)?;
        Some(Place { whole: start..value_end + 1, value: value_start..value_end })
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_claim_is_read_and_changed_in_either_spelling() {
        for body in [
            " id:part='1' id:conformance = \"A\">",
            "><id:part>1</id:part><id:conformance>A</id:conformance>",
        ] {
            let mut xmp =
                format!("<d xmlns:id=\"{IDENTIFICATION}\"{body}<dc:title>T</dc:title></d>");
            let claim = |xmp: &str| Archival::claimed_in(xmp).map(|claim| claim.to_string());
            assert_eq!(claim(&xmp).unwrap(), "PDF/A-1a");
            set_level(&mut xmp, 'B');
            assert_eq!(claim(&xmp).unwrap(), "PDF/A-1b");
            withdraw_claim(&mut xmp);
            assert_eq!(claim(&xmp), None);
            assert!(xmp.ends_with("><dc:title>T</dc:title></d>"));
        }
    }
}
