//! Puts objects into a file: after the bytes that it has, or afresh.
//!
//! lopdf spells each object. Its own saving would need a second copy of the whole document, and miscounts offsets
//! when something stands before the header.

mod cipher;

use std::collections::{BTreeMap, HashMap};
use std::io::{BufWriter, Write};

use annokit_common::{Error, Result};
use lopdf::xref::XrefType;
use lopdf::{Dictionary, EncryptionState, Object, ObjectId, StringFormat, Writer};
use sha2::{Digest, Sha256};

use crate::Pdf;
use crate::dict::Dict;
use crate::store::{Objects, Store, each_value_mut, reachable};

/// Writes a new file of what can be reached from `trailer`, and nothing else.
pub(crate) fn afresh(
    objects: &dyn Objects,
    trailer: &Dictionary,
    version: &str,
    encryption: Option<&EncryptionState>,
    out: &mut dyn Write,
) -> Result<()> {
    let order = reachable(objects, trailer);
    let numbers: HashMap<ObjectId, u32> = order.iter().copied().zip(1..).collect();
    let renumber = |id| numbers.get(&id).map(|&number| (number, 0));
    let mut file = File::new(out, 0, encryption);
    file.put(format!("%PDF-{version}\n").as_bytes())?;
    file.put(b"%\xE2\xE3\xCF\xD3\n")?;
    for (&id, number) in order.iter().zip(1..) {
        file.object((number, 0), objects, id, &renumber)?;
    }
    let mut trailer = Object::Dictionary(trailer.clone());
    translate(&mut trailer, &renumber);
    let Object::Dictionary(trailer) = trailer else { return Ok(()) };
    file.finish(trailer, order.len() as u32, XrefType::CrossReferenceTable)
}

/// Writes the file as it is, and after it the objects that `store` has changed.
pub(crate) fn update(
    pdf: &Pdf,
    store: &Store<'_>,
    mut trailer: Dictionary,
    out: &mut dyn Write,
) -> Result<()> {
    let document = &pdf.document;
    out.write_all(&pdf.bytes)?;
    let position = (pdf.bytes.len() - pdf.header_offset) as u64;
    let mut file = File::new(out, position, document.encryption_state.as_ref());
    file.put(b"\n")?;
    for &id in store.changed.keys() {
        file.object(id, store, id, &Some)?;
    }
    trailer.set("Prev", document.xref_start as i64);
    if let Some(id) = file.encryption.and_then(EncryptionState::encrypt_object_id) {
        trailer.set("Encrypt", id);
    }
    file.finish(trailer, store.last_number, document.reference_table.cross_reference_type)
}

type Renumber<'a> = &'a dyn Fn(ObjectId) -> Option<ObjectId>;

/// Makes an object's references those of the output. One that leads nowhere becomes null.
fn translate(object: &mut Object, renumber: Renumber<'_>) {
    each_value_mut(object, &mut |value| match value {
        Object::Reference(id) => *value = renumber(*id).map_or(Object::Null, Object::Reference),
        Object::Real(number) if !number.is_finite() => *value = Object::Integer(0),
        _ => {}
    });
}

/// lopdf takes quadratic time over a literal string with many escapes, and binary data is safer in digits anyway.
fn spell_binary_in_digits(object: &mut Object) {
    const MOST_ESCAPES: usize = 64;
    each_value_mut(object, &mut |value| {
        if let Object::String(text, format) = value {
            let escapes = text.iter().filter(|byte| b"()\\\r".contains(byte)).count();
            if escapes > MOST_ESCAPES || !text.is_ascii() {
                *format = StringFormat::Hexadecimal;
            }
        }
    });
}

struct File<'a> {
    out: BufWriter<&'a mut dyn Write>,
    /// From the header.
    position: u64,
    /// Each object's offset and generation, by its number.
    offsets: BTreeMap<u32, (u64, u16)>,
    encryption: Option<&'a EncryptionState>,
    /// Of the objects apart from their streams' data, for the file's identifier.
    digest: Sha256,
}

impl<'a> File<'a> {
    fn new(out: &'a mut dyn Write, position: u64, encryption: Option<&'a EncryptionState>) -> Self {
        let out = BufWriter::with_capacity(64 << 10, out);
        Self { out, position, offsets: BTreeMap::new(), encryption, digest: Sha256::new() }
    }

    fn put(&mut self, bytes: &[u8]) -> Result<()> {
        self.position += bytes.len() as u64;
        Ok(self.out.write_all(bytes)?)
    }

    /// Writes the object `source` under the id `id`.
    fn object(
        &mut self,
        id: ObjectId,
        objects: &dyn Objects,
        source: ObjectId,
        renumber: Renumber<'_>,
    ) -> Result<()> {
        let object = objects.object(source).unwrap_or(&Object::Null);
        let mut encrypted = None;
        let mut value = match object {
            Object::Stream(stream) => Object::Dictionary(stream.dict.clone()),
            other => other.clone(),
        };
        translate(&mut value, renumber);
        if let Some(state) = self.encryption {
            cipher::encrypt_strings(state, id, &mut value)?;
            if let Some(stream) = Dict::of(objects, object).filter(|_| object.as_stream().is_ok()) {
                encrypted = cipher::encrypt_stream(state, id, stream)?;
            }
        }
        let plain = object.as_stream().ok().map(|stream| objects.data_of(stream));
        self.frame(id, value, encrypted.as_deref().or(plain))
    }

    fn frame(&mut self, id: ObjectId, mut value: Object, data: Option<&[u8]>) -> Result<()> {
        if let (Object::Dictionary(dictionary), Some(data)) = (&mut value, data) {
            dictionary.set("Length", data.len() as i64);
        }
        self.offsets.insert(id.0, (self.position, id.1));
        self.put(format!("{} {} obj\n", id.0, id.1).as_bytes())?;
        self.value(value)?;
        if let Some(data) = data {
            self.put(b"\nstream\n")?;
            self.put(data)?;
            self.put(b"\nendstream")?;
        }
        self.put(b"\nendobj\n")
    }

    fn value(&mut self, mut value: Object) -> Result<()> {
        spell_binary_in_digits(&mut value);
        let mut text = Vec::new();
        Writer::write_object(&mut text, &value)?;
        self.digest.update(&text);
        self.put(&text)
    }

    /// An update ends in the kind of cross-reference that the file has, since older readers know only tables.
    fn finish(
        mut self,
        mut trailer: Dictionary,
        mut last_number: u32,
        kind: XrefType,
    ) -> Result<()> {
        if let Some(state) = self.encryption.filter(|_| !trailer.has(b"Encrypt")) {
            last_number += 1;
            self.frame((last_number, 0), cipher::dictionary(state)?.into(), None)?;
            trailer.set("Encrypt", (last_number, 0));
        }
        self.identify(&mut trailer);
        let start = self.position;
        match kind {
            XrefType::CrossReferenceTable => self.table(trailer, last_number)?,
            XrefType::CrossReferenceStream => self.table_as_stream(trailer, last_number + 1)?,
        }
        self.put(format!("startxref\n{start}\n%%EOF\n").as_bytes())?;
        Ok(self.out.flush()?)
    }

    /// Completes the identifier, whose first half is the document's and whose second is this version's.
    fn identify(&self, trailer: &mut Dictionary) {
        let hash = self.digest.clone().finalize();
        let fresh = Object::String(hash[..16].to_vec(), StringFormat::Hexadecimal);
        match trailer.get_mut(b"ID") {
            Ok(Object::Array(halves)) => halves.resize(2, fresh),
            // The key was made without an identifier, and would be wrong with one.
            _ if self.encryption.is_some() => {}
            _ => trailer.set("ID", vec![fresh; 2]),
        }
    }

    /// The first number and the length of each run of consecutive objects.
    fn runs(&self) -> Vec<(u32, u32)> {
        let mut runs: Vec<(u32, u32)> = Vec::new();
        for &number in self.offsets.keys() {
            match runs.last_mut() {
                Some((first, count)) if *first + *count == number => *count += 1,
                _ => runs.push((number, 1)),
            }
        }
        runs
    }

    fn table(&mut self, mut trailer: Dictionary, last_number: u32) -> Result<()> {
        if self.position >= 10_000_000_000 {
            return Err(Error::unsupported("a cross-reference table cannot reach beyond 10 GB"));
        }
        self.offsets.insert(0, (0, u16::MAX));
        let mut text = b"xref\n".to_vec();
        for (first, count) in self.runs() {
            writeln!(text, "{first} {count}")?;
            for (&number, (offset, generation)) in self.offsets.range(first..first + count) {
                let state = if number == 0 { 'f' } else { 'n' };
                writeln!(text, "{offset:010} {generation:05} {state} ")?;
            }
        }
        self.put(&text)?;
        self.put(b"trailer\n")?;
        trailer.set("Size", last_number + 1);
        self.value(trailer.into())?;
        self.put(b"\n")
    }

    fn table_as_stream(&mut self, mut trailer: Dictionary, number: u32) -> Result<()> {
        self.offsets.insert(number, (self.position, 0));
        let mut entries = Vec::new();
        for (offset, generation) in self.offsets.values() {
            entries.push(1);
            entries.extend(&offset.to_be_bytes()[3..]);
            entries.extend(generation.to_be_bytes());
        }
        let index = self.runs().into_iter().flat_map(|(first, count)| [first, count]);
        trailer.set("Type", "XRef");
        trailer.set("Size", number + 1);
        trailer.set("W", [1, 5, 2].map(Object::Integer).to_vec());
        trailer.set("Index", index.map(Object::from).collect::<Vec<_>>());
        self.frame((number, 0), trailer.into(), Some(&entries))
    }
}
