//! Annotation XML from labelled fields, written without the crate's help.

use p8_anno::{Annotation, Diagnostic, Document};

#[derive(Clone)]
pub(crate) struct Xml {
    attributes: Vec<(&'static str, String)>,
    children: String,
    after: String,
}

impl Xml {
    /// Just what places a mark: a class, a page and a box.
    pub(crate) fn new(class: &str) -> Self {
        let xml = Self { attributes: Vec::new(), children: String::new(), after: String::new() };
        let xml = match class.starts_with("v1-") {
            true => xml.set("F_CLASSNAME", "Proprietary").set("F_SUBCLASS", class),
            false => xml.set("F_CLASSNAME", class),
        };
        let xml = xml.set("F_MULTIPAGETIFFPAGENUMBER", "3").set("F_PAGENUMBER", "1");
        xml.set("F_LEFT", "1.5").set("F_TOP", "2.25").set("F_WIDTH", "4").set("F_HEIGHT", "0.5")
    }

    pub(crate) fn set(self, name: &'static str, value: &str) -> Self {
        let mut xml = self.unset(name);
        xml.attributes.push((name, value.to_owned()));
        xml
    }

    pub(crate) fn unset(mut self, name: &str) -> Self {
        self.attributes.retain(|(old, _)| *old != name);
        self
    }

    pub(crate) fn child(mut self, xml: &str) -> Self {
        self.children += xml;
        self
    }

    pub(crate) fn points(self, list: &str) -> Self {
        self.child(&format!("<F_POINTS>{list}</F_POINTS>"))
    }

    pub(crate) fn hex(self, digits: &str) -> Self {
        self.child(&format!("<F_TEXT Encoding=\"unicode\">{digits}</F_TEXT>"))
    }

    /// A sibling of `PropDesc`.
    pub(crate) fn after(mut self, xml: &str) -> Self {
        self.after += xml;
        self
    }

    /// One attribute to a line, the first on line 3.
    pub(crate) fn text(&self) -> String {
        let attributes: String =
            self.attributes.iter().map(|(name, value)| format!("\n{name}=\"{value}\"")).collect();
        format!(
            "<FnAnno>\n<PropDesc{attributes}>\n{}</PropDesc>{}</FnAnno>\n",
            self.children, self.after
        )
    }

    pub(crate) fn read(&self) -> Annotation {
        let document = parse(&self.text());
        assert_eq!(document.warnings(), []);
        first(&document)
    }
}

pub(crate) fn parse(xml: &str) -> Document {
    Document::parse(xml.as_bytes()).expect("a document")
}

pub(crate) fn first(document: &Document) -> Annotation {
    document.annotations().next().expect("an annotation").clone()
}

pub(crate) fn utf8(written: p8_anno::Result<Vec<u8>>) -> String {
    String::from_utf8(written.expect("XML")).expect("UTF-8")
}

pub(crate) fn wrapped(annotations: &str) -> String {
    format!(
        "<FnDocAnnoList><FnPageAnnoList Page=\"9\">{annotations}</FnPageAnnoList></FnDocAnnoList>"
    )
}

pub(crate) fn codes(diagnostics: &[Diagnostic]) -> Vec<&'static str> {
    diagnostics.iter().map(Diagnostic::code).collect()
}
