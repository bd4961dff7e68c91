//! What a content stream uses, found with the reader that hayro draws with.

use std::collections::{BTreeMap, BTreeSet};

use annokit_common::{Limit, Result};
use hayro::hayro_syntax::content::UntypedIter;
use hayro::hayro_syntax::object::{Object, Stream};
use lopdf::Dictionary;

use crate::Pdf;
use crate::dict::Dict;
use crate::guard::guarded;

/// The kinds of resource that operators name.
pub(crate) const CATEGORIES: [&str; 7] =
    ["XObject", "Font", "Pattern", "Shading", "ExtGState", "Properties", "ColorSpace"];

/// Colour spaces that act without being named.
pub(crate) const DEFAULT_SPACES: [&str; 3] = ["DefaultGray", "DefaultRGB", "DefaultCMYK"];

/// hayro stops without a word at what it cannot read. This operator, put last, shows whether it got to the end.
const END: &[u8] = b"AnnokitEnd";

/// Whether it is a stream of operators: a form or a tiling pattern. Many forms do not say that they are.
pub(crate) fn is_drawing(object: Dict<'_>) -> bool {
    // A shading may have a box too, and some programs give one to an image.
    let is_other = object.has("ShadingType") || object.name("Subtype") == Some("Image");
    let is_form = object.name("Subtype") == Some("Form") || object.has("BBox");
    object.stream.is_some() && is_form && !is_other
}

/// A page's content streams as one.
pub(crate) fn of_page(pdf: &Pdf, page: Dict<'_>) -> Result<Vec<u8>> {
    let mut content = Vec::new();
    for stream in page.dicts("Contents") {
        content.extend(pdf.inflate(stream)?);
        content.push(b'\n');
        pdf.limits.check(Limit::Size, content.len() as u64)?;
        pdf.limits.check_expansion(pdf.bytes.len() as u64, content.len() as u64)?;
    }
    Ok(content)
}

/// One operator of a content stream, with those of its operands that are numbers or names.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Operation {
    /// Such as `cm` or `Do`.
    pub operator: String,
    /// The numbers, those in an array included.
    pub numbers: Vec<f64>,
    /// The last name.
    pub name: Option<String>,
}

impl Operation {
    /// The operations in `content`, as far as it can be read.
    pub fn all_in(content: &[u8]) -> Result<Vec<Self>> {
        guarded("a page's content from being read", || {
            let mut operations = Vec::new();
            let mut instructions = UntypedIter::new(content);
            while let Some(instruction) = instructions.next() {
                let mut operation =
                    Self { operator: instruction.operator.to_string(), ..Self::default() };
                for operand in instruction.operands() {
                    match operand {
                        Object::Number(number) => operation.numbers.push(number.as_f64()),
                        Object::Array(items) => operation.numbers.extend(items.iter::<f64>()),
                        Object::Name(name) => operation.name = Some(name.as_str().into()),
                        _ => {}
                    }
                }
                operations.push(operation);
            }
            Ok(operations)
        })
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Usage {
    /// How often each resource is named, by its category and name.
    pub(crate) named: BTreeMap<(&'static str, Vec<u8>), u64>,
    /// The fonts of text that can be seen, unlike a scan's recognised text.
    pub(crate) visible_fonts: BTreeSet<Vec<u8>>,
    /// Saves of the graphics state that are never restored.
    pub(crate) open_saves: usize,
    /// Restores for which there is no save.
    pub(crate) extra_restores: usize,
    /// The images that are written in place, as streams of their own.
    pub(crate) inline_images: Vec<lopdf::Stream>,
    /// Whether it does more than set a transformation.
    pub(crate) acts: bool,
    /// Whether all of it could be read.
    pub(crate) is_whole: bool,
}

#[derive(Clone, Default)]
struct TextState {
    font: Option<Vec<u8>>,
    is_invisible: bool,
}

impl Usage {
    pub(crate) fn of(content: &[u8]) -> Result<Self> {
        let content = [content, b"\n", END, b"\n"].concat();
        guarded("a page's content from being read", || Ok(Self::read(&content)))
    }

    fn read(content: &[u8]) -> Self {
        let mut usage = Self::default();
        let mut text = TextState::default();
        let mut saved = Vec::new();
        let mut instructions = UntypedIter::new(content);
        while let Some(instruction) = instructions.next() {
            let name = |index: usize| match instruction.operands().nth(index) {
                Some(Object::Name(name)) => Some(name.as_ref().to_vec()),
                _ => None,
            };
            let last = instruction.operands().count().saturating_sub(1);
            let operator = &**instruction.operator;
            usage.is_whole = operator == END;
            usage.acts |= operator != b"cm" && operator != END;
            match operator {
                b"Do" => usage.count("XObject", name(last)),
                b"sh" => usage.count("Shading", name(last)),
                b"gs" => usage.count("ExtGState", name(last)),
                b"cs" | b"CS" => usage.count("ColorSpace", name(last)),
                b"scn" | b"SCN" => usage.count("Pattern", name(last)),
                b"BDC" | b"DP" => usage.count("Properties", name(last)),
                b"Tf" => {
                    text.font = name(last.saturating_sub(1));
                    usage.count("Font", text.font.clone());
                }
                b"Tr" => {
                    let mode = instruction.operands().last();
                    text.is_invisible =
                        matches!(mode, Some(Object::Number(mode)) if mode.as_f64() == 3.0);
                }
                b"Tj" | b"TJ" | b"'" | b"\"" => {
                    let is_seen =
                        !text.is_invisible && instruction.operands().last().is_some_and(has_ink);
                    usage.visible_fonts.extend(text.font.clone().filter(|_| is_seen));
                }
                b"q" => saved.push(text.clone()),
                b"Q" => match saved.pop() {
                    Some(earlier) => text = earlier,
                    None => usage.extra_restores += 1,
                },
                b"BI" => {
                    if let Some(Object::Stream(image)) = instruction.operands().next() {
                        usage.add_inline_image(image);
                    }
                }
                _ => {}
            }
        }
        usage.open_saves = saved.len();
        usage
    }

    fn count(&mut self, category: &'static str, name: Option<Vec<u8>>) {
        if let Some(name) = name {
            *self.named.entry((category, name)).or_default() += 1;
        }
    }

    fn add_inline_image(&mut self, image: &Stream<'_>) {
        let value = |keys: [&str; 2]| {
            keys.iter().find_map(|key| image.dict().get::<Object<'_>>(key.as_bytes()))
        };
        let names = |keys| match value(keys) {
            Some(Object::Array(items)) => items.iter::<Object<'_>>().filter_map(name_of).collect(),
            other => Vec::from_iter(other.and_then(name_of)),
        };
        for space in names(["CS", "ColorSpace"]) {
            self.count("ColorSpace", Some(space));
        }
        let mut dict = Dictionary::new();
        for keys in [["W", "Width"], ["H", "Height"]] {
            if let Some(Object::Number(pixels)) = value(keys) {
                dict.set(keys[1], pixels.as_f64() as i64);
            }
        }
        let filters = names(["F", "Filter"]).into_iter().map(lopdf::Object::Name);
        dict.set("Filter", filters.collect::<Vec<_>>());
        let parameters = match value(["DP", "DecodeParms"]) {
            Some(Object::Array(items)) => items.iter().map(filter_parameters).collect(),
            other => Vec::from_iter(other.map(filter_parameters)),
        };
        dict.set("DecodeParms", parameters);
        self.inline_images.push(lopdf::Stream::new(dict, image.raw_data().into_owned()));
    }

    /// What goes before and after the content, so that whatever follows starts from the page's first state.
    pub(crate) fn brackets(&self) -> (String, String) {
        ("q\n".repeat(self.extra_restores + 1), "\nQ".repeat(self.open_saves + 1) + "\n")
    }

    /// The content within its [brackets](Self::brackets).
    pub(crate) fn isolated(&self, content: &[u8]) -> Vec<u8> {
        let (before, after) = self.brackets();
        [before.as_bytes(), content, after.as_bytes()].concat()
    }
}

/// Of an inline image's filter. They are all whole numbers and flags.
fn filter_parameters(object: Object<'_>) -> lopdf::Object {
    let Object::Dict(entries) = object else { return lopdf::Object::Null };
    let mut copy = Dictionary::new();
    for key in entries.keys() {
        match entries.get(&key) {
            Some(Object::Number(number)) => copy.set(key.as_ref(), number.as_i64()),
            Some(Object::Boolean(flag)) => copy.set(key.as_ref(), flag),
            _ => {}
        }
    }
    copy.into()
}

fn name_of(object: Object<'_>) -> Option<Vec<u8>> {
    match object {
        Object::Name(name) => Some(name.as_ref().to_vec()),
        _ => None,
    }
}

/// Word processors set an empty paragraph as a space, in a font that they then see no need to embed.
fn has_ink(shown: &Object<'_>) -> bool {
    match shown {
        Object::String(text) => text.as_bytes().iter().any(|&code| code != b' '),
        Object::Array(parts) => parts.iter::<Object<'_>>().any(|part| has_ink(&part)),
        _ => false,
    }
}
