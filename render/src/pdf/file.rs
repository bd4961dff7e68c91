//! A PDF file's outer structure, written as it comes. Only each object's offset is remembered.

use std::io::{self, BufWriter, Write};

use annokit_common::{Error, Result};
use flate2::write::ZlibEncoder;
use flate2::{Compression, Crc};
use pdf_writer::{Chunk, Dict, Name, Obj, Ref, Settings, Str};

pub(super) const COMPACT: Settings = Settings { pretty: false };
/// Shorter streams cost more time to deflate than their bytes are worth.
const WORTH_DEFLATING: usize = 2048;
/// How much of each stream goes into the file's identifier.
const FINGERPRINT_BYTES: usize = 1024;

pub(super) struct File<W: Write> {
    out: BufWriter<W>,
    position: u64,
    /// By object number. 0 is an object not written yet.
    offsets: Vec<u64>,
    fingerprint: Crc,
    /// After a failed write nothing more is written, so that a broken file cannot come to look whole.
    failure: Option<Error>,
}

impl<W: Write> File<W> {
    pub(super) fn new(out: W) -> Result<Self> {
        // Small, so that a page's image passes it by, and is not copied twice if the caller buffers too.
        let out = BufWriter::new(out);
        let mut file =
            Self { out, position: 0, offsets: vec![0], fingerprint: Crc::new(), failure: None };
        file.put(b"%PDF-1.7\n%\xE2\xE3\xCF\xD3\n")?;
        Ok(file)
    }

    /// A number for an object that must be written later.
    pub(super) fn reserve(&mut self) -> Result<Ref> {
        let number = i32::try_from(self.offsets.len())
            .map_err(|_| Error::unsupported("a PDF cannot have more than 2^31 objects"))?;
        self.offsets.push(0);
        Ok(Ref::new(number))
    }

    pub(super) fn dict(&mut self, id: Ref, fill: impl FnOnce(&mut Dict<'_>)) -> Result<()> {
        let chunk = self.begin(id, |object| fill(&mut object.dict()));
        self.put(chunk.as_bytes())
    }

    /// Writes `data` from where it is, since a page's image may be too large to copy.
    pub(super) fn stream(&mut self, data: &[u8], fill: impl FnOnce(&mut Dict<'_>)) -> Result<Ref> {
        const END: &[u8] = b"\nendobj\n";
        let length = i32::try_from(data.len())
            .map_err(|_| Error::unsupported("a PDF stream cannot be longer than 2 GB"))?;
        let id = self.reserve()?;
        let chunk = self.begin(id, |object| fill(object.dict().pair(Name(b"Length"), length)));
        let head = chunk.as_bytes().strip_suffix(END).unwrap_or(chunk.as_bytes());
        [head, b"\nstream\n", data, b"\nendstream", END]
            .into_iter()
            .try_for_each(|part| self.put(part))?;
        Ok(id)
    }

    /// A stream that is deflated if it is long enough to gain.
    pub(super) fn packed_stream(
        &mut self,
        data: &[u8],
        fill: impl FnOnce(&mut Dict<'_>),
    ) -> Result<Ref> {
        if data.len() < WORTH_DEFLATING {
            return self.stream(data, fill);
        }
        let mut encoder = deflater();
        encoder.write_all(data)?;
        self.stream(&encoder.finish()?, |dict| {
            fill(dict.pair(Name(b"Filter"), Name(b"FlateDecode")))
        })
    }

    /// Ends the file with a cross-reference stream, whose offsets, unlike a table's, have no upper bound.
    pub(super) fn finish(mut self, catalog: Ref, information: Option<Ref>) -> Result<W> {
        let start = self.position;
        let width = 8 - start.leading_zeros() as usize / 8;
        let mut entries = Vec::with_capacity((self.offsets.len() + 1) * (width + 3));
        for &offset in self.offsets.iter().chain([&start]) {
            let (in_use, generation) = if offset == 0 { (0, u16::MAX) } else { (1, 0) };
            entries.push(in_use);
            entries.extend(&offset.to_be_bytes()[8 - width..]);
            entries.extend(generation.to_be_bytes());
        }
        let count = i32::try_from(self.offsets.len() + 1).unwrap_or(i32::MAX);
        let id =
            [&self.fingerprint.sum().to_be_bytes()[..], &count.to_be_bytes(), &start.to_be_bytes()]
                .concat();
        self.packed_stream(&entries, |dict| {
            dict.pair(Name(b"Type"), Name(b"XRef")).pair(Name(b"Size"), count);
            dict.pair(Name(b"Root"), catalog);
            dict.pairs(information.map(|information| (Name(b"Info"), information)));
            dict.insert(Name(b"W")).array().items([1, width as i32, 2]);
            dict.insert(Name(b"ID")).array().items([Str(&id); 2]);
        })?;
        self.put(format!("startxref\n{start}\n%%EOF\n").as_bytes())?;
        self.out.flush()?;
        Ok(self.out.into_inner().map_err(io::IntoInnerError::into_error)?)
    }

    fn begin(&mut self, id: Ref, write: impl FnOnce(Obj<'_>)) -> Chunk {
        self.offsets[id.get() as usize] = self.position;
        let mut chunk = Chunk::with_settings(COMPACT);
        write(chunk.indirect(id));
        chunk
    }

    fn put(&mut self, bytes: &[u8]) -> Result<()> {
        if self.failure.is_none() {
            self.failure = self.out.write_all(bytes).err().map(Error::from);
        }
        self.position += bytes.len() as u64;
        self.fingerprint.update(&bytes[..bytes.len().min(FINGERPRINT_BYTES)]);
        self.failure.clone().map_or(Ok(()), Err)
    }
}

/// Higher levels take several times as long, and save a few percent.
fn deflater() -> ZlibEncoder<Vec<u8>> {
    ZlibEncoder::new(Vec::new(), Compression::new(3))
}
