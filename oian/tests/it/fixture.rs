//! Annotation data spelled out field by field, apart from the crate's own writer.

use oian::Diagnostic;

pub(crate) fn longs(numbers: &[i32]) -> Vec<u8> {
    numbers.iter().flat_map(|number| number.to_le_bytes()).collect()
}

pub(crate) fn shorts(numbers: &[i16]) -> Vec<u8> {
    numbers.iter().flat_map(|number| number.to_le_bytes()).collect()
}

pub(crate) fn padded(bytes: &[u8], len: usize) -> Vec<u8> {
    [bytes, &vec![0; len - bytes.len()]].concat()
}

pub(crate) fn entry(kind: i32, body: &[u8]) -> Vec<u8> {
    [&longs(&[kind, body.len() as i32]), body].concat()
}

pub(crate) fn named(kind: i32, name: &str, data: &[u8]) -> Vec<u8> {
    let header = [padded(name.as_bytes(), 8), longs(&[data.len() as i32])].concat();
    [&entry(kind, &header), data].concat()
}

pub(crate) fn block(name: &str, data: &[u8]) -> Vec<u8> {
    named(6, name, data)
}

pub(crate) fn text_block(length: usize, stored: &[u8]) -> Vec<u8> {
    let orientation = 0;
    let reserved = 1000;
    let creation_scale = 360;
    let header = longs(&[orientation, reserved, creation_scale, length as i32]);
    block("OiAnText", &[&header, stored].concat())
}

/// The 32-bit attributes.
#[derive(Clone, Copy)]
pub(crate) struct Raw {
    pub(crate) kind: i32,
    pub(crate) bounds: [i32; 4],
    pub(crate) color1: [u8; 4],
    pub(crate) transparent: i32,
    pub(crate) charset: u8,
    pub(crate) face: &'static [u8],
    pub(crate) time: i32,
    pub(crate) visible: i32,
    pub(crate) constant: i32,
    pub(crate) reserved: [i32; 2],
}

pub(crate) const RECTANGLE: Raw = Raw {
    kind: 6,
    bounds: [10, 20, 110, 70],
    color1: [0; 4],
    transparent: 0,
    charset: 0,
    face: b"Arial",
    time: 0,
    visible: 1,
    constant: 0x0F_F83F,
    reserved: [0; 2],
};

impl Raw {
    pub(crate) fn of_kind(kind: i32) -> Self {
        Self { kind, ..RECTANGLE }
    }

    pub(crate) fn body(self) -> Vec<u8> {
        let color2 = vec![0; 4];
        let highlighting = 0;
        let line_size = 0;
        let height = 12;
        let weight = 400;
        [
            longs(&[self.kind]),
            longs(&self.bounds),
            self.color1.to_vec(),
            color2,
            longs(&[highlighting, self.transparent, line_size, 0, 0]),
            longs(&[height, 0, 0, 0, weight]),
            vec![0, 0, 0, self.charset, 0, 0, 0, 0],
            padded(self.face, 32),
            longs(&[0, self.time, self.visible, self.constant]),
            padded(&longs(&self.reserved), 40),
        ]
        .concat()
    }

    /// The attributes, `blocks`, and the two blocks that every mark needs.
    pub(crate) fn mark(self, index: u8, blocks: &[Vec<u8>]) -> Vec<u8> {
        let group = block("OiGroup", b"[Untitled]\0");
        let index = block("OiIndex", &padded(&[b'0' + index], 10));
        [entry(5, &self.body()), blocks.concat(), group, index].concat()
    }
}

/// 32-bit data whose next index is 9. The first of `entries` is at [`FIRST`].
pub(crate) fn page(entries: &[Vec<u8>]) -> Vec<u8> {
    [longs(&[0, 1]), named(2, "OiIndex", &padded(b"9", 10)), entries.concat()].concat()
}

pub(crate) const FIRST: usize = 38;

pub(crate) fn codes(found: &[Diagnostic]) -> Vec<&'static str> {
    found.iter().map(Diagnostic::code).collect()
}
