//! The marker segments that come before a JPEG's scan data, which TIFF scatters over tags and strips.

use annokit_common::{Error, Result};

use crate::jpeg_tables::standard_table;

pub(crate) const BASELINE: u8 = 0xC0;
pub(crate) const EXTENDED: u8 = 0xC1;
const PROGRESSIVE: u8 = 0xC2;
const DHT: u8 = 0xC4;
pub(crate) const RST0: u8 = 0xD0;
pub(crate) const RST7: u8 = 0xD7;
const SOI: u8 = 0xD8;
const EOI: u8 = 0xD9;
const SOS: u8 = 0xDA;
const DQT: u8 = 0xDB;
const DRI: u8 = 0xDD;
const APP0: u8 = 0xE0;
const APP14: u8 = 0xEE;

pub(crate) const START: [u8; 2] = [0xFF, SOI];
pub(crate) const END: [u8; 2] = [0xFF, EOI];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Component {
    pub(crate) id: u8,
    pub(crate) across: u8,
    pub(crate) down: u8,
    pub(crate) quantizer: u8,
}

/// Everything that a decoder needs before the first scan's data. Comments and thumbnails are not kept.
#[derive(Clone, Default, PartialEq, Eq)]
pub(crate) struct Header {
    /// Four each of quantisation, DC and AC tables. Each starts with the byte that names it, or is empty.
    pub(crate) tables: [[Vec<u8>; 4]; 3],
    /// The frame's marker, or 0 if none has been read.
    pub(crate) process: u8,
    pub(crate) precision: u8,
    pub(crate) width: u16,
    pub(crate) height: u16,
    pub(crate) components: Vec<Component>,
    pub(crate) restart_interval: u16,
    /// The body of the first scan's header, or nothing if none has been read.
    pub(crate) scan: Vec<u8>,
    pub(crate) is_jfif: bool,
    pub(crate) adobe_transform: Option<u8>,
}

fn malformed(what: &str) -> Error {
    Error::malformed(format!("expected {what} in the JPEG data"))
}

impl Header {
    /// Takes in the segments at the start of `data`, through a scan's header at most, and returns what follows.
    pub(crate) fn read<'d>(&mut self, mut data: &'d [u8]) -> Result<&'d [u8]> {
        loop {
            let (marker, rest) = match *data {
                [0xFF, 0xFF, ..] => {
                    data = &data[1..];
                    continue;
                }
                [0xFF, SOI | RST0..=RST7, ..] => {
                    data = &data[2..];
                    continue;
                }
                [0xFF, marker @ 0xC0..=0xFE, ..] if marker != EOI => (marker, &data[2..]),
                _ => return Ok(data),
            };
            let len = rest.first_chunk().map_or(0, |&len| usize::from(u16::from_be_bytes(len)));
            let body = rest.get(2..len).ok_or_else(|| malformed("a whole marker segment"))?;
            data = &rest[len..];
            match (marker, body) {
                (DQT | DHT, _) => self.read_tables(marker, body)?,
                (0xC0..=0xCB | 0xCD..=0xCF, _) => self.read_frame(marker, body)?,
                (DRI, &[high, low]) => self.restart_interval = u16::from_be_bytes([high, low]),
                (APP0, [b'J', b'F', b'I', b'F', ..]) => self.is_jfif = true,
                (APP14, [b'A', b'd', b'o', b'b', b'e', ..]) => {
                    self.adobe_transform = body.get(11).copied()
                }
                (SOS, [count @ 1..=4, ..]) if body.len() == 4 + 2 * usize::from(*count) => {
                    self.scan = body.to_vec();
                    return Ok(data);
                }
                (SOS, _) => return Err(malformed("a scan of 1 to 4 components")),
                _ => {}
            }
        }
    }

    /// Fails if the decoder would give wrong pixels, or panic: it sizes its rows by the first component.
    pub(crate) fn require_decodable(&self) -> Result<()> {
        let [first, others @ ..] = &self.components[..] else { return Ok(()) };
        if others.iter().any(|other| other.across > first.across) {
            let message =
                "JPEG whose first component is sampled less finely than another cannot be decoded";
            return Err(Error::unsupported(message));
        }
        Ok(())
    }

    fn read_tables(&mut self, marker: u8, mut body: &[u8]) -> Result<()> {
        while let [name, rest @ ..] = body {
            let class = usize::from(name >> 4);
            let slot = usize::from(name & 15);
            let (kind, len) = if marker == DQT {
                (0, 64 * (class + 1))
            } else {
                (
                    1 + class,
                    16 + rest.iter().take(16).map(|&count| usize::from(count)).sum::<usize>(),
                )
            };
            if class > 1 || slot > 3 || len > rest.len().min(16 + 256) {
                return Err(malformed("a whole, valid table"));
            }
            self.tables[kind][slot] = body[..=len].to_vec();
            body = &rest[len..];
        }
        Ok(())
    }

    fn read_frame(&mut self, marker: u8, body: &[u8]) -> Result<()> {
        let Some((&[precision, h1, h0, w1, w0, count], rest)) = body.split_first_chunk() else {
            return Err(malformed("a whole frame header"));
        };
        let component = |&[id, sampling, quantizer]: &[u8; 3]| Component {
            id,
            across: sampling >> 4,
            down: sampling & 15,
            quantizer,
        };
        self.process = marker;
        self.precision = precision;
        self.width = u16::from_be_bytes([w1, w0]);
        self.height = u16::from_be_bytes([h1, h0]);
        self.components = rest.as_chunks().0.iter().take(count.into()).map(component).collect();
        Ok(())
    }

    /// Fails unless this is a whole header of a kind that PDF viewers and our decoder take, and evens out what
    /// writers get wrong without harm.
    pub(crate) fn finish(&mut self) -> Result<()> {
        let unsupported =
            |what: &str| Err(Error::unsupported(format!("{what} JPEG is not supported")));
        match self.process {
            0 => return Err(malformed("a frame header")),
            BASELINE | EXTENDED | PROGRESSIVE => {}
            0xC3 => return unsupported("lossless"),
            0xC9.. => return unsupported("arithmetic-coded"),
            _ => return unsupported("hierarchical"),
        }
        if self.precision != 8 {
            return unsupported(&format!("{}-bit", self.precision));
        }
        let is_sampled = |c: &Component| (1..=4).contains(&c.across) && (1..=4).contains(&c.down);
        if !(1..=4).contains(&self.components.len()) || !self.components.iter().all(is_sampled) {
            return Err(malformed("1 to 4 components, each sampled 1 to 4 times"));
        }
        if self.scan.is_empty() || self.width == 0 {
            return Err(malformed("a scan with pixels"));
        }
        if let [only] = &mut self.components[..] {
            // A lone component is coded block by block, whatever its sampling factors.
            only.across = 1;
            only.down = 1;
        }
        if self.is_single_scan() {
            // Sequential scans cover all 64 coefficients, but some writers leave these three bytes zero.
            let at = self.scan.len() - 3;
            self.scan[at..].copy_from_slice(&[0, 63, 0]);
            self.supply_standard_tables();
        }
        let has = |kind: usize, slot: u8| {
            self.tables[kind].get(usize::from(slot)).is_some_and(|t| !t.is_empty())
        };
        let mut selectors = self.scan[..self.scan.len() - 3].iter().skip(2).step_by(2);
        let has_all = self.components.iter().all(|component| has(0, component.quantizer))
            && selectors.all(|selector| has(1, selector >> 4) && has(2, selector & 15));
        if self.is_single_scan() && !has_all {
            return Err(malformed("all the tables that the scan uses"));
        }
        Ok(())
    }

    /// A stream with no Huffman tables at all means the standard ones. Not every viewer knows that.
    fn supply_standard_tables(&mut self) {
        let huffman = &mut self.tables[1..];
        if huffman.iter().flatten().all(Vec::is_empty) {
            for (class, tables) in huffman.iter_mut().enumerate() {
                tables[0] = standard_table(class, 0);
                tables[1] = standard_table(class, 1);
            }
        }
    }

    /// Whether one sequential scan holds the whole image, row after row.
    pub(crate) fn is_single_scan(&self) -> bool {
        self.process != PROGRESSIVE
            && self.scan.first().map(|&count| count.into()) == Some(self.components.len())
    }

    /// The pixels across and down in the unit that a scan codes at a time.
    pub(crate) fn unit_size(&self) -> (u32, u32) {
        let most = |factor: fn(&Component) -> u8| {
            8 * u32::from(self.components.iter().map(factor).fold(1, u8::max))
        };
        (most(|component| component.across), most(|component| component.down))
    }

    /// The units in `rows` rows.
    pub(crate) fn units(&self, rows: u32) -> u32 {
        let (across, down) = self.unit_size();
        u32::from(self.width).div_ceil(across).saturating_mul(rows.div_ceil(down))
    }

    /// The start of a stream. Three components get a marker that says whether they are YCbCr, so no decoder guesses.
    pub(crate) fn write(&self, is_ycbcr: bool) -> Vec<u8> {
        let mut out = START.to_vec();
        let mut segment = |marker, body: &[u8]| {
            out.extend([0xFF, marker]);
            out.extend((body.len() as u16 + 2).to_be_bytes());
            out.extend_from_slice(body);
        };
        if self.components.len() == 3 {
            segment(APP14, &[b"Adobe\0\x64\0\0\0\0", &[u8::from(is_ycbcr)][..]].concat());
        }
        for (marker, tables) in [DQT, DHT, DHT].into_iter().zip(&self.tables) {
            tables
                .iter()
                .filter(|table| !table.is_empty())
                .for_each(|table| segment(marker, table));
        }
        let [h1, h0] = self.height.to_be_bytes();
        let [w1, w0] = self.width.to_be_bytes();
        let mut frame = vec![self.precision, h1, h0, w1, w0, self.components.len() as u8];
        for component in &self.components {
            frame.extend([
                component.id,
                component.across << 4 | component.down,
                component.quantizer,
            ]);
        }
        segment(self.process, &frame);
        if self.restart_interval > 0 {
            segment(DRI, &self.restart_interval.to_be_bytes());
        }
        segment(SOS, &self.scan);
        out
    }
}

/// Writes scan data, numbering its restart markers from the start of the stream.
pub(crate) struct ScanWriter {
    pub(crate) out: Vec<u8>,
    pub(crate) restarts: u32,
}

impl ScanWriter {
    pub(crate) fn restart(&mut self) {
        self.out.extend([0xFF, RST0 + (self.restarts % 8) as u8]);
        self.restarts = self.restarts.wrapping_add(1);
    }

    /// Appends `data` up to the marker that ends its scan, without any restart marker at either end. Returns
    /// whether there was such a marker.
    pub(crate) fn append(&mut self, mut data: &[u8]) -> bool {
        let start = self.out.len();
        let mut restart_is_due = false;
        loop {
            let len = match *data {
                [] | [0xFF] => return false,
                [0xFF, 0xFF, ..] => {
                    data = &data[1..];
                    continue;
                }
                [0xFF, RST0..=RST7, ..] => {
                    data = &data[2..];
                    restart_is_due = self.out.len() > start;
                    continue;
                }
                [0xFF, 0, ..] => 2,
                [0xFF, ..] => return true,
                _ => data.iter().position(|&byte| byte == 0xFF).unwrap_or(data.len()),
            };
            if std::mem::take(&mut restart_is_due) {
                self.restart();
            }
            self.out.extend_from_slice(&data[..len]);
            data = &data[len..];
        }
    }

    pub(crate) fn finish(mut self) -> Vec<u8> {
        self.out.extend(END);
        self.out
    }
}
