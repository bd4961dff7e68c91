//! Leaves the data of images where it is in the file.
//!
//! lopdf copies every stream, so a scan would be in memory twice. Each copy of an image is therefore dropped as soon as
//! the same bytes have been found in the file, and the stream keeps only their offset.

use std::collections::HashMap;
use std::sync::Arc;

use lopdf::{Object, ObjectId, Stream};
use memchr::memmem;

use crate::file_bytes::FileBytes;
use crate::headers::Header;
use crate::store::{ObjectMap, Objects};

/// A file's objects, with the bytes that its images lie in.
#[derive(Debug, Default)]
pub(crate) struct Loaded {
    pub(crate) map: ObjectMap,
    file: Arc<FileBytes>,
}

impl Loaded {
    /// A copy of one of the objects that holds its own data, and so can go into another file.
    pub(crate) fn standalone(&self, object: &Object) -> Object {
        match object {
            Object::Stream(stream) if stream.start_position.is_some() => {
                Stream::new(stream.dict.clone(), self.data_of(stream).to_vec()).into()
            }
            other => other.clone(),
        }
    }
}

impl Objects for Loaded {
    fn object(&self, id: ObjectId) -> Option<&Object> {
        self.map.get(&id)
    }

    fn data_of<'a>(&'a self, stream: &'a Stream) -> &'a [u8] {
        let length = || stream.dict.get(b"Length").and_then(Object::as_i64).unwrap_or(0) as usize;
        match stream.start_position {
            Some(start) => &self.file[start..start + length()],
            None => &stream.content,
        }
    }
}

/// Takes the data out of images while lopdf loads them.
pub(crate) struct Finder {
    file: Arc<FileBytes>,
    /// Where the last object with each number seems to begin. A wrong guess costs only the copy.
    bodies: HashMap<u32, usize>,
    /// Where the data of each emptied stream is.
    starts: HashMap<ObjectId, usize>,
}

impl Finder {
    pub(crate) fn new(file: &Arc<FileBytes>, headers: &[Header]) -> Self {
        let bodies = headers.iter().map(|header| (header.number, header.end)).collect();
        Self { file: Arc::clone(file), bodies, starts: HashMap::new() }
    }

    /// Not for a stream of objects, which lopdf goes on to read.
    pub(crate) fn meet(&mut self, id: ObjectId, stream: &mut Stream) {
        let subtype = stream.dict.get(b"Subtype").and_then(Object::as_name);
        let is_image = subtype.is_ok_and(|name| name == b"Image");
        let start = is_image.then(|| self.start_of(id, &stream.content)).flatten();
        let Some(start) = start else {
            // Of two objects with one id, the later is kept.
            self.starts.remove(&id);
            return;
        };
        stream.dict.set("Length", stream.content.len() as i64);
        stream.content = Vec::new();
        self.starts.insert(id, start);
    }

    fn start_of(&self, id: ObjectId, data: &[u8]) -> Option<usize> {
        const LONGEST_DICTIONARY: usize = 4096;
        const KEYWORD: &[u8] = b"stream";
        let body = &self.file[*self.bodies.get(&id.0)?..];
        let keyword = memmem::find(&body[..body.len().min(LONGEST_DICTIONARY)], KEYWORD)?;
        let line_end = &body[keyword + KEYWORD.len()..];
        let rest = line_end.strip_prefix(b"\r\n").or(line_end.get(1..))?;
        // An empty stream may be one that lopdf has yet to read.
        let is_there = !data.is_empty() && rest.starts_with(data);
        is_there.then(|| self.file.len() - rest.len())
    }

    /// Tells the emptied streams where their data is. lopdf has its own use for that field until it is done.
    pub(crate) fn finish(self, mut map: ObjectMap) -> Loaded {
        for (id, object) in &mut map {
            if let Object::Stream(stream) = object {
                let is_emptied = stream.content.is_empty() && !stream.dict.has(b"First");
                let start = self.starts.get(id).filter(|_| is_emptied);
                stream.start_position = start.copied();
            }
        }
        Loaded { map, file: self.file }
    }
}
