//! Reading dictionaries and streams without minding which of their values are references.

use std::fmt;

use annokit_common::{Error, Limit, Limits, Point, Rect, Result};
use lopdf::{DecompressError, Dictionary, Object, ObjectId, Stream};

use crate::guard::guarded;
use crate::store::Objects;

/// A dictionary, or a stream with its dictionary. A value of another type than is asked for counts as absent.
#[derive(Clone, Copy)]
pub struct Dict<'a> {
    pub(crate) objects: &'a dyn Objects,
    pub(crate) raw: &'a Dictionary,
    pub(crate) stream: Option<&'a Stream>,
    /// `None` if it is written inside another object.
    pub(crate) id: Option<ObjectId>,
}

/// What `object` stands for, and the last reference on the way there.
pub(crate) fn resolve<'a>(
    objects: &'a dyn Objects,
    mut object: &'a Object,
) -> Option<(Option<ObjectId>, &'a Object)> {
    /// Real files have one reference in a row. This many must be a loop.
    const MOST_STEPS: usize = 16;
    let mut id = None;
    for _ in 0..MOST_STEPS {
        match object {
            Object::Null => return None,
            Object::Reference(next) => {
                id = Some(*next);
                object = objects.object(*next)?;
            }
            _ => return Some((id, object)),
        }
    }
    None
}

impl<'a> Dict<'a> {
    pub(crate) fn of(objects: &'a dyn Objects, object: &'a Object) -> Option<Self> {
        match resolve(objects, object)? {
            (id, Object::Dictionary(raw)) => Some(Self { objects, raw, stream: None, id }),
            (id, Object::Stream(stream)) => {
                Some(Self { objects, raw: &stream.dict, stream: Some(stream), id })
            }
            _ => None,
        }
    }

    pub(crate) fn at(objects: &'a dyn Objects, id: ObjectId) -> Option<Self> {
        let dict = Self::of(objects, objects.object(id)?)?;
        Some(Self { id: dict.id.or(Some(id)), ..dict })
    }

    pub(crate) fn loose(objects: &'a dyn Objects, raw: &'a Dictionary) -> Self {
        Self { objects, raw, stream: None, id: None }
    }

    /// The value as it is written, which may be a reference.
    pub(crate) fn entry(&self, key: impl AsRef<[u8]>) -> Option<&'a Object> {
        self.raw.as_hashmap().get(key.as_ref())
    }

    pub(crate) fn value(&self, key: impl AsRef<[u8]>) -> Option<&'a Object> {
        Some(resolve(self.objects, self.entry(key)?)?.1)
    }

    /// The items of an array as they are written. Anything else is a list of one.
    pub(crate) fn items(&self, key: &str) -> &'a [Object] {
        match (self.value(key), self.entry(key)) {
            (Some(Object::Array(items)), _) => items,
            (Some(_), Some(single)) => std::slice::from_ref(single),
            _ => &[],
        }
    }

    /// The object's number, by which two views of it can be matched. `None` for one written inside another.
    pub fn object_number(&self) -> Option<u32> {
        self.id.map(|(number, _)| number)
    }

    /// Whether the key has a value.
    pub fn has(&self, key: &str) -> bool {
        self.value(key).is_some()
    }

    /// The keys, in the file's order, but for any that is not UTF-8.
    pub fn keys(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        self.raw.iter().filter_map(|(key, _)| str::from_utf8(key).ok())
    }

    /// A dictionary or stream.
    pub fn dict(&self, key: &str) -> Option<Self> {
        Self::of(self.objects, self.entry(key)?)
    }

    /// The dictionaries and streams in an array, or the single one that stands in its place.
    pub fn dicts(&self, key: &str) -> impl Iterator<Item = Self> + use<'a> {
        let objects = self.objects;
        self.items(key).iter().filter_map(move |item| Self::of(objects, item))
    }

    /// A name, without its slash.
    pub fn name(&self, key: &str) -> Option<&'a str> {
        str::from_utf8(self.value(key)?.as_name().ok()?).ok()
    }

    /// The names in an array, or the single one that stands in its place.
    pub fn names(&self, key: &str) -> Vec<&'a str> {
        let name = |item| str::from_utf8(resolve(self.objects, item)?.1.as_name().ok()?).ok();
        self.items(key).iter().filter_map(name).collect()
    }

    /// Whether the value is `true`.
    pub fn flag(&self, key: &str) -> bool {
        self.value(key) == Some(&Object::Boolean(true))
    }

    /// An integer or real.
    pub fn number(&self, key: &str) -> Option<f64> {
        self.number_in(self.entry(key)?)
    }

    /// An array of nothing but numbers.
    pub fn numbers(&self, key: &str) -> Option<Vec<f64>> {
        self.numbers_in(self.entry(key)?)
    }

    /// The item at `index` of an array, if it is a number.
    pub fn number_at(&self, key: &str, index: usize) -> Option<f64> {
        self.number_in(self.items(key).get(index)?)
    }

    /// The item at `index` of an array, if it is an array of numbers.
    pub fn numbers_at(&self, key: &str, index: usize) -> Option<Vec<f64>> {
        self.numbers_in(self.items(key).get(index)?)
    }

    /// An array of x and y by turns.
    pub fn points(&self, key: &str) -> Option<Vec<Point<f64>>> {
        pairs(&self.numbers(key)?)
    }

    /// An array of arrays of x and y by turns.
    pub fn paths(&self, key: &str) -> Option<Vec<Vec<Point<f64>>>> {
        let lists = self.value(key)?.as_array().ok()?;
        lists.iter().map(|list| pairs(&self.numbers_in(list)?)).collect()
    }

    /// A rectangle. `top` is its lesser y, which in PDF's own space is the lower edge.
    pub fn rect(&self, key: &str) -> Option<Rect<f64>> {
        match self.numbers(key)?[..] {
            [left, top, right, bottom] => Some(Rect::new(left, top, right, bottom).normalized()),
            _ => None,
        }
    }

    /// A text string in any of PDF's encodings.
    pub fn text(&self, key: &str) -> Option<String> {
        Some(decode_text(self.value(key)?.as_str().ok()?))
    }

    /// A text string, or the text in a stream.
    pub fn long_text(&self, key: &str, limits: &Limits) -> Result<Option<String>> {
        let Some(stream) = self.dict(key) else { return Ok(self.text(key)) };
        Ok(Some(match String::from_utf8(stream.data(limits)?) {
            Ok(text) => text,
            Err(other) => decode_text(other.as_bytes()),
        }))
    }

    /// A stream's bytes as they are stored, though decrypted. `None` for a plain dictionary.
    pub fn coded_data(&self) -> Option<&'a [u8]> {
        self.stream.map(|stream| self.objects.data_of(stream))
    }

    /// A stream's bytes with its filters undone. An image coding, such as JPEG, is unsupported.
    pub fn data(&self, limits: &Limits) -> Result<Vec<u8>> {
        let coded = self.coded_data().unwrap_or_default().len() as u64;
        let most = limits.get(Limit::Size).min(limits.expansion_budget(coded));
        self.data_within(most)?.ok_or_else(|| passed(limits, coded, most + 1))
    }

    /// `None` if there are more than `most` bytes.
    pub(crate) fn data_within(&self, most: u64) -> Result<Option<Vec<u8>>> {
        self.data_after(usize::MAX, most)
    }

    /// The same, with only the first `count` filters undone.
    pub(crate) fn data_after(&self, count: usize, most: u64) -> Result<Option<Vec<u8>>> {
        let coded = self.coded_data().ok_or_else(|| Error::malformed("expected a stream"))?;
        let most = usize::try_from(most).unwrap_or(usize::MAX - 1);
        let filters: Vec<Object> =
            self.filters().into_iter().take(count).map(Object::from).collect();
        if filters.is_empty() {
            return Ok((coded.len() <= most).then(|| coded.to_vec()));
        }
        // lopdf follows no reference here, and would take such a stream for a plain one.
        let parameters = self.items("DecodeParms").iter().map(|item| {
            Self::of(self.objects, item).map_or(Object::Null, |dict| dict.raw.clone().into())
        });
        let mut plain = Stream::new(Dictionary::new(), coded.to_vec());
        plain.dict.set("Filter", filters);
        plain.dict.set("DecodeParms", parameters.collect::<Vec<_>>());
        guarded("a stream from being read", || match plain.decompressed_content_with_limit(most) {
            Ok(data) => Ok(Some(data)),
            Err(lopdf::Error::Decompress(DecompressError::MemoryLimitExceeded { .. })) => Ok(None),
            Err(lopdf::Error::Unimplemented(_)) => {
                Err(Error::unsupported("the stream's filter is not one for plain data"))
            }
            Err(error) => Err(Error::malformed(format!("a stream cannot be read: {error}"))),
        })
    }

    /// A stream's filters in the order in which they are undone, but for encryption, which already is.
    pub fn filters(&self) -> Vec<&'a str> {
        let mut filters = self.names("Filter");
        filters.retain(|&filter| filter != "Crypt");
        filters
    }

    fn number_in(&self, object: &Object) -> Option<f64> {
        resolve(self.objects, object)?.1.as_float_f64().ok().filter(|number| number.is_finite())
    }

    fn numbers_in(&self, object: &Object) -> Option<Vec<f64>> {
        let items = resolve(self.objects, object)?.1.as_array().ok()?;
        items.iter().map(|item| self.number_in(item)).collect()
    }
}

impl fmt::Debug for Dict<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.raw.fmt(f)
    }
}

/// The error for `produced` bytes out of `input_len`, which is over the size or the expansion limit.
pub(crate) fn passed(limits: &Limits, input_len: u64, produced: u64) -> Error {
    let checked = limits.check(Limit::Size, produced);
    match checked.and_then(|()| limits.check_expansion(input_len, produced)) {
        Err(error) => error.context("a stream inflates too far"),
        Ok(()) => Error::malformed("a stream inflates to more than it can be meant to hold"),
    }
}

fn pairs(numbers: &[f64]) -> Option<Vec<Point<f64>>> {
    let (pairs, rest) = numbers.as_chunks();
    rest.is_empty().then(|| pairs.iter().map(|&[x, y]| Point::new(x, y)).collect())
}

/// Unlike lopdf's reading, this keeps line ends and tabs, and a bad character costs only itself.
pub(crate) fn decode_text(bytes: &[u8]) -> String {
    let utf16 = |bytes: &[u8], unit: fn([u8; 2]) -> u16| {
        let units: Vec<u16> = bytes.as_chunks().0.iter().copied().map(unit).collect();
        String::from_utf16_lossy(&units)
    };
    let mut text = match bytes {
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes),
        // Not in the standard, but Windows programs write it and viewers read it.
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xEF, 0xBB, 0xBF, rest @ ..] => String::from_utf8_lossy(rest).into_owned(),
        _ => bytes.iter().map(|&byte| pdf_doc_character(byte)).collect(),
    };
    text.truncate(text.trim_end_matches('\0').len());
    text
}

fn pdf_doc_character(byte: u8) -> char {
    let is_as_in_latin_1 = !matches!(byte, 0x18..=0x1F | 0x80..=0xA0);
    if is_as_in_latin_1 {
        return char::from(byte);
    }
    let decoded = lopdf::decode_text_string(&Object::string_literal([byte]));
    decoded.ok().and_then(|text| text.chars().next()).unwrap_or(char::REPLACEMENT_CHARACTER)
}
