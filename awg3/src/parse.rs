//! From one header to the next.

use crate::input::{Halt, Input};
use crate::page::LENGTH_LEN;
use crate::{Diagnostic, Error, Frames, Header, Limit, Limits, Page};

/// What is at a header's place.
pub(crate) enum Step<'a> {
    Page(Page<'a>),
    /// The pages are over, with the end header or without.
    End(Option<Header>),
}

/// The state of a walk through a file's headers.
#[derive(Debug)]
pub(crate) struct Walk {
    pub(crate) limits: Limits,
    /// Where in the file the next header should be.
    pub(crate) offset: u64,
    pub(crate) warnings: Vec<Diagnostic>,
    pages: u32,
    last_page_was_cut: bool,
}

/// How far a page's frames go.
struct Extent {
    /// Where the last frame's data starts.
    last_data: usize,
    end: usize,
    is_whole: bool,
}

impl Extent {
    fn measure(bytes: &[u8], start: usize) -> Self {
        let mut extent = Self { last_data: start, end: start, is_whole: false };
        for frame in Frames(&bytes[start..]) {
            let last_data = extent.end + LENGTH_LEN;
            extent =
                Self { last_data, end: last_data + frame.data.len(), is_whole: frame.length == 0 };
        }
        extent
    }
}

/// What was wrong between a page's header and the next.
enum Damage {
    /// The file ends in the frames.
    Cut,
    /// The next header comes before the frames end.
    Overrun,
    /// The next header is not at this place, where it should be.
    Junk(usize),
}

impl Walk {
    pub(crate) fn new(limits: Limits) -> Self {
        Self { limits, offset: 0, warnings: Vec::new(), pages: 0, last_page_was_cut: false }
    }

    /// Reads what `input` starts with. Nothing changes unless that succeeds.
    pub(crate) fn step<'a>(&mut self, input: Input<'a>) -> Result<Step<'a>, Halt> {
        let header = read_header(input)?;
        let Some(header) = header.clone().filter(|header| !header.is_end()) else {
            if header.is_none() {
                self.end_without_header()?;
            }
            return Ok(Step::End(header));
        };
        let number = self.pages.saturating_add(1);
        let (page, damage) = self.read_page(header, input).map_err(|halt| match halt {
            Halt::Failed(error) => error.offset_by(self.offset).on_page(number).into(),
            Halt::NeedMore => halt,
        })?;
        let len = page.len();
        self.last_page_was_cut = matches!(damage, Some(Damage::Cut));
        if let Some(damage) = damage {
            let (code, message, at) = match damage {
                Damage::Cut => ("awg3-page-cut", "the file ends inside this page".into(), len),
                Damage::Overrun => {
                    let message = "the page's frames run into the next header";
                    ("awg3-frame-overrun", message.into(), len)
                }
                Damage::Junk(at) => {
                    let message = format!(
                        "expected a header; skipped {} bytes, which may have been a page",
                        len - at
                    );
                    ("awg3-header-lost", message, at)
                }
            };
            let warning = Diagnostic::warning(code, message).on_page(number);
            self.warnings.push(warning.at_offset(self.offset + at as u64));
        }
        self.pages = number;
        self.offset += len as u64;
        Ok(Step::Page(page))
    }

    fn end_without_header(&mut self) -> Result<(), Error> {
        if self.pages == 0 {
            let error = Error::truncated("the file ends inside its first AWG3 header");
            return Err(error.at_offset(self.offset));
        }
        if !self.last_page_was_cut {
            let message = "the file has no end header, so pages may be missing";
            self.warnings
                .push(Diagnostic::warning("awg3-end-missing", message).at_offset(self.offset));
        }
        Ok(())
    }

    fn read_page<'a>(
        &self,
        header: Header,
        input: Input<'a>,
    ) -> Result<(Page<'a>, Option<Damage>), Halt> {
        self.limits.check(Limit::Pages, u64::from(self.pages) + 1)?;
        let bytes = input.bytes;
        let start = header.data_offset as usize;
        if start < header.len() {
            return Err(bad_data_offset(&header, "back into the header"));
        } else if !input.has(start)? {
            return Err(bad_data_offset(&header, "outside the file"));
        }
        let (frames_end, end, damage) = find_page_end(&header, input)?;
        self.limits.check(Limit::Size, end as u64)?;
        let page = Page {
            gap: bytes[header.len()..start].into(),
            frames: bytes[start..frames_end].into(),
            padding: bytes[frames_end..end].into(),
            header,
        };
        Ok((page, damage))
    }
}

/// `None` if there is no header, or only a part of one.
fn read_header(input: Input<'_>) -> Result<Option<Header>, Halt> {
    let Some(mut header) = Header::parse_fields(input.up_to(0, Header::FIELDS_LEN)?) else {
        return Ok(None);
    };
    if !input.has(header.len())? {
        return Ok(None);
    }
    header.reserved = input.bytes[Header::FIELDS_LEN..header.len()].to_vec();
    Ok(Some(header))
}

/// Where the frames end, and where the next header starts or should.
fn find_page_end(
    header: &Header,
    input: Input<'_>,
) -> Result<(usize, usize, Option<Damage>), Halt> {
    let bytes = input.bytes;
    let start = header.data_offset as usize;
    let stated = Some(header.next_header_offset as usize).filter(|&next| next != 0);
    if let Some(next) = stated {
        // A negative offset, read as unsigned, is huge.
        if next < start || next > i32::MAX as usize {
            return Err(bad_next_offset(header, "backwards"));
        }
        if Header::starts(input.up_to(next, 2)?) {
            let frames = Extent::measure(&bytes[..next], start);
            let damage = if frames.is_whole { None } else { Some(Damage::Overrun) };
            return Ok((frames.end, next, damage));
        }
    }
    let frames = Extent::measure(bytes, start);
    // Each search starts where the frames left off, so no byte is walked twice.
    let search = |from: usize| {
        // A few pages may have been lost, but a number far off is only fax data that looks like a header.
        let is_soon = |number: u16| (1..=16).contains(&number.wrapping_sub(header.number));
        let found = Header::find(&bytes[from..], is_soon).map(|found| from + found);
        if found.is_none() && !input.is_final { Err(Halt::NeedMore) } else { Ok(found) }
    };
    if !frames.is_whole {
        if !input.is_final {
            return Err(Halt::NeedMore);
        }
        return Ok(match search(frames.last_data)? {
            Some(next) => (Extent::measure(&bytes[..next], start).end, next, Some(Damage::Overrun)),
            None => (frames.end, bytes.len(), Some(Damage::Cut)),
        });
    }
    // The frames are whole, so the next header belongs where the offset says, or else straight after them.
    let expected = stated.unwrap_or(frames.end);
    if expected < frames.end {
        return Err(bad_next_offset(header, "back into the page's frames"));
    } else if !input.has(expected)? {
        return Err(bad_next_offset(header, "outside the file"));
    } else if Header::starts(input.up_to(expected, 2)?) {
        return Ok((frames.end, expected, None));
    }
    Ok(match search(frames.end)? {
        Some(next) if next < expected => {
            return Err(bad_next_offset(header, "past the next header"));
        }
        Some(next) => (frames.end, next, Some(Damage::Junk(expected))),
        None => (frames.end, expected, None),
    })
}

fn bad_data_offset(header: &Header, whither: &str) -> Halt {
    let message = format!("the data offset {} points {whither}", header.data_offset);
    Error::malformed(message).at_offset(8).into()
}

fn bad_next_offset(header: &Header, whither: &str) -> Halt {
    let message = format!("the next-header offset {} points {whither}", header.next_header_offset);
    Error::malformed(message).at_offset(12).into()
}
