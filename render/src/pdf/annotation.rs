//! A mark as an annotation of the fitting subtype, with the entries that let other programs list and edit it.

use std::collections::HashMap;
use std::io::Write;

use annokit_common::xml::Escaped;
use annokit_common::{Result, Timestamp};
use annokit_model::{Kind, Mark, Visibility};
use pdf_writer::{Date, Dict, Name, Ref, TextStr};

use super::content::pdf_rect;
use super::file::File;
use super::page::{Entry, Sheet};
use super::redraw;
use crate::geometry::{Point, Rect};

const HIDDEN: i32 = 1 << 1;
const PRINT: i32 = 1 << 2;
const NO_ZOOM: i32 = 1 << 3;
const NO_ROTATE: i32 = 1 << 4;
const NO_VIEW: i32 = 1 << 5;

pub(super) fn flags(visibility: Visibility) -> i32 {
    match visibility {
        Visibility::Always => PRINT,
        Visibility::ViewOnly => 0,
        Visibility::PrintOnly => PRINT | NO_VIEW,
        _ => HIDDEN,
    }
}

/// As much of `text` as fits the 32,767 bytes that PDF/A allows a string.
pub(super) fn clipped(text: &str) -> &str {
    const MOST_UTF16_UNITS: usize = 16_382;
    let mut units = 0;
    let end = text.find(|character: char| {
        units += character.len_utf16();
        units > MOST_UTF16_UNITS
    });
    &text[..end.unwrap_or(text.len())]
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Subtype {
    Line,
    PolyLine,
    Ink,
    Polygon,
    Square,
    Circle,
    Highlight,
    FreeText,
    Text,
    Stamp,
}

impl Subtype {
    /// Where the obvious subtype cannot describe the shape, one that can, or a stamp, which is only its appearance.
    fn of(mark: &Mark, outline: &[Vec<Point>], from_paths: bool) -> Self {
        let upright = mark.rotation % 90.0 == 0.0;
        let corners = if let [only] = outline { only.len() } else { 0 };
        match mark.kind {
            Kind::Line if corners == 2 => Self::Line,
            Kind::Line | Kind::Polyline if corners > 1 => Self::PolyLine,
            Kind::Line | Kind::Polyline | Kind::Ink | Kind::Point => Self::Ink,
            Kind::Highlight if outline.iter().all(|path| path.len() == 4) => Self::Highlight,
            Kind::Rectangle | Kind::Redaction | Kind::OcrRegion if upright && !from_paths => {
                Self::Square
            }
            Kind::Rectangle
            | Kind::Redaction
            | Kind::OcrRegion
            | Kind::Polygon
            | Kind::Highlight
                if corners > 1 =>
            {
                Self::Polygon
            }
            Kind::Ellipse if upright => Self::Circle,
            Kind::Note if mark.collapsed => Self::Text,
            Kind::Text | Kind::Note if upright => Self::FreeText,
            _ => Self::Stamp,
        }
    }

    pub(super) fn is_line(self) -> bool {
        self.has_ends() || self == Self::Ink
    }

    pub(super) fn has_ends(self) -> bool {
        matches!(self, Self::Line | Self::PolyLine)
    }

    pub(super) fn has_inside(self) -> bool {
        matches!(self, Self::Square | Self::Circle | Self::Polygon)
    }

    fn name(self) -> Name<'static> {
        Name(match self {
            Self::Line => b"Line",
            Self::PolyLine => b"PolyLine",
            Self::Ink => b"Ink",
            Self::Polygon => b"Polygon",
            Self::Square => b"Square",
            Self::Circle => b"Circle",
            Self::Highlight => b"Highlight",
            Self::FreeText => b"FreeText",
            Self::Text => b"Text",
            Self::Stamp => b"Stamp",
        })
    }
}

/// The annotations of one page, as they are written.
pub(super) struct List<'a> {
    sheet: &'a Sheet,
    page: Ref,
    /// The marks that have replies, by id. A reply may be written before the mark that it answers.
    answered: HashMap<&'a str, Ref>,
    refs: Vec<Ref>,
}

impl<'a> List<'a> {
    pub(super) fn new(
        entries: &'a [Entry],
        sheet: &'a Sheet,
        page: Ref,
        file: &mut File<impl Write>,
    ) -> Result<Self> {
        let mut answered = HashMap::new();
        for id in entries.iter().filter_map(id_if_answered) {
            answered.insert(id, file.reserve()?);
        }
        Ok(Self { sheet, page, answered, refs: Vec::new() })
    }

    /// Writes the entry's annotation, and any popup.
    pub(super) fn add(
        &mut self,
        file: &mut File<impl Write>,
        entry: &Entry,
        appearance: Ref,
    ) -> Result<()> {
        let mark = &entry.mark;
        let subtype = Subtype::of(mark, &entry.outline, entry.from_paths);
        let id = match id_if_answered(entry).and_then(|id| self.answered.get(id)) {
            Some(&reserved) => reserved,
            None => file.reserve()?,
        };
        // Firefox gives no sign of a comment that has no popup.
        let has_popup = subtype == Subtype::Text || entry.has_comment;
        let popup = if has_popup { Some(file.reserve()?) } else { None };
        self.refs.push(id);
        self.refs.extend(popup);

        let mut whole_text = None;
        if self.fitted(&entry.contents).0.len() < entry.contents.len() {
            whole_text = Some(file.packed_stream(rich_text(&entry.contents).as_bytes(), |_| {})?);
        }
        let answers = mark.reply_to.as_deref().filter(|_| entry.is_reply);
        let parent = answers.and_then(|id| self.answered.get(id)).copied();
        let flags = flags(entry.visibility);
        file.dict(id, |dict| {
            dict.pair(Name(b"Type"), Name(b"Annot")).pair(Name(b"Subtype"), subtype.name());
            dict.pair(Name(b"Rect"), pdf_rect(entry.area));
            dict.pair(Name(b"P"), self.page).pair(Name(b"F"), flags);
            dict.insert(Name(b"AP")).dict().pair(Name(b"N"), appearance);
            self.describe(dict, entry);
            dict.pairs(popup.map(|popup| (Name(b"Popup"), popup)));
            dict.pairs(whole_text.map(|stream| (Name(b"RC"), stream)));
            dict.pairs(parent.map(|parent| (Name(b"IRT"), parent)));
            redraw::write(dict, subtype, entry, self.sheet);
            super::own::write(dict, entry, self.sheet, subtype != Subtype::Stamp);
        })?;
        let Some(popup) = popup else { return Ok(()) };
        file.dict(popup, |dict| {
            dict.pair(Name(b"Type"), Name(b"Annot")).pair(Name(b"Subtype"), Name(b"Popup"));
            dict.pair(Name(b"Rect"), pdf_rect(window_beside(entry.area, self.sheet.media)));
            dict.pair(Name(b"Parent"), id).pair(Name(b"F"), flags | NO_ZOOM | NO_ROTATE);
        })
    }

    pub(super) fn into_refs(self) -> Vec<Ref> {
        self.refs
    }

    /// What a viewer shows in its list of comments.
    fn describe(&self, dict: &mut Dict<'_>, entry: &Entry) {
        let mark = &entry.mark;
        let texts = [
            (&b"Contents"[..], Some(&entry.contents).filter(|text| !text.is_empty())),
            (b"T", mark.author.as_ref()),
            // PDF has no named groups, and viewers can sort by subject.
            (b"Subj", mark.subject.as_ref().or(mark.group.as_ref())),
            (b"NM", mark.id.as_ref()),
            (b"State", mark.state.as_ref().map(|state| &state.name)),
            (b"StateModel", mark.state.as_ref().map(|state| &state.model)),
        ];
        dict.pairs(
            texts.into_iter().filter_map(|(key, text)| Some((Name(key), self.fitted(text?)))),
        );
        let dates = [(&b"CreationDate"[..], mark.created), (b"M", mark.modified.or(mark.created))];
        dict.pairs(dates.into_iter().filter_map(|(key, time)| Some((Name(key), date(time?)?))));
    }

    fn fitted<'t>(&self, text: &'t str) -> TextStr<'t> {
        TextStr(if self.sheet.pdfa { clipped(text) } else { text })
    }
}

fn id_if_answered(entry: &Entry) -> Option<&str> {
    entry.mark.id.as_deref().filter(|_| entry.is_answered)
}

/// `None` for a year that PDF cannot write.
fn date(time: Timestamp) -> Option<Date> {
    // PDF has neither offsets of seconds nor, in this writer, a sign for one of less than an hour.
    let offset = time.offset_seconds();
    let expressible = offset % 60 == 0 && offset.abs() < 24 * 3600 && !(-3599..0).contains(&offset);
    let time = if expressible { time } else { time.with_offset_seconds(0)? };
    let (year, month, day) = time.date();
    let (hour, minute, second, _) = time.time();
    let minutes = time.offset_seconds() / 60;
    let clock = Date::new(year.try_into().ok()?)
        .month(month)
        .day(day)
        .hour(hour)
        .minute(minute)
        .second(second);
    Some(clock.utc_offset_hour((minutes / 60) as i8).utc_offset_minute((minutes.abs() % 60) as u8))
}

fn rich_text(text: &str) -> String {
    let lines: String = text.lines().map(|line| format!("<p>{}</p>", Escaped::new(line))).collect();
    format!(r#"<?xml version="1.0"?><body xmlns="http://www.w3.org/1999/xhtml">{lines}</body>"#)
}

/// Where a note opens: to the right of its icon, as far as the page allows. Here y grows upwards.
fn window_beside(icon: Rect, media: Rect) -> Rect {
    let width = media.width().min(200.0);
    let height = media.height().min(120.0);
    let left = icon.right.min(media.right - width);
    let low = (icon.bottom - height).max(0.0);
    Rect::new(left, low, left + width, low + height)
}
