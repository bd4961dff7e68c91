//! The mark that all formats share.

use std::ops::RangeInclusive;

use annokit::{Alignment, Dash, Kind, LineEnd, Link, Mark, Rect, ReviewState, Visibility};

use super::prelude::*;

numbered! {
    Kind {
        KIND_LINE => Line,
        KIND_INK => Ink,
        KIND_POLYLINE => Polyline,
        KIND_POLYGON => Polygon,
        KIND_RECTANGLE => Rectangle,
        KIND_ELLIPSE => Ellipse,
        KIND_HIGHLIGHT => Highlight,
        KIND_REDACTION => Redaction,
        KIND_TEXT => Text,
        KIND_STAMP => Stamp,
        KIND_NOTE => Note,
        KIND_IMAGE => Image,
        KIND_FORM => Form,
        KIND_POINT => Point,
        KIND_OCR_REGION => OcrRegion,
    }
    Visibility {
        VISIBLE_ALWAYS => Always,
        VISIBLE_ON_SCREEN => ViewOnly,
        VISIBLE_IN_PRINT => PrintOnly,
        VISIBLE_NEVER => Hidden,
    }
    Dash {
        DASH_SOLID => Solid,
        DASH_DASH => Dashed,
        DASH_DOT => Dotted,
        DASH_DASH_DOT => DashDot,
        DASH_DASH_DOT_DOT => DashDotDot,
    }
    Alignment {
        ALIGN_LEFT => Left,
        ALIGN_CENTER => Center,
        ALIGN_RIGHT => Right,
    }
}

scalars! {
    LineEnd as f64:
        |end| if let LineEnd::Arrow(length) = end { length } else { 0.0 },
        |length| if length == 0.0 { LineEnd::Plain } else { LineEnd::Arrow(length) };
}

stored! {
    Mark {
        mark => {
            MARK_KIND => mark.kind,
            MARK_BOUNDS => mark.bounds,
            MARK_TEXT => mark.text,
            MARK_PATHS => mark.paths,
            MARK_FILL => mark.fill,
            MARK_HIGHLIGHTING => mark.highlighting,
            MARK_TRANSPARENCY => mark.transparency,
            MARK_ROTATION => mark.rotation,
            MARK_COLLAPSED => mark.collapsed,
            MARK_VISIBILITY => mark.visibility,
            MARK_RESTRICTED => mark.restricted,
            MARK_ID => mark.id,
            MARK_GROUP => mark.group,
            MARK_AUTHOR => mark.author,
            MARK_EDITOR => mark.editor,
            MARK_CREATED => mark.created,
            MARK_MODIFIED => mark.modified,
            MARK_SUBJECT => mark.subject,
            MARK_REPLY_TO => mark.reply_to,
        }
        Mark { state: Some(state), .. } => {
            MARK_STATE => state.name,
            MARK_STATE_MODEL => state.model,
        }
        Mark { stroke: Some(stroke), .. } => {
            MARK_LINE_COLOR => stroke.color,
            MARK_LINE_WIDTH => stroke.width,
            MARK_LINE_DASH => stroke.dash,
            MARK_LINE_START_ARROW => stroke.start,
            MARK_LINE_END_ARROW => stroke.end,
        }
        Mark { style: Some(style), .. } => {
            MARK_TEXT_FONT => style.font,
            MARK_TEXT_SIZE => style.size,
            MARK_TEXT_COLOR => style.color,
            MARK_TEXT_BOLD => style.bold,
            MARK_TEXT_ITALIC => style.italic,
            MARK_TEXT_UNDERLINE => style.underline,
            MARK_TEXT_STRIKEOUT => style.strikeout,
            MARK_TEXT_ALIGNMENT => style.alignment,
            MARK_TEXT_MIDDLE => style.middle,
            MARK_TEXT_TURNS => style.quarter_turns,
        }
        Mark { picture: Some(picture), .. } => {
            MARK_PICTURE_BITMAP => picture.bitmap,
            MARK_PICTURE_FILE => picture.file,
            MARK_PICTURE_REFERENCED => picture.referenced,
            MARK_PICTURE_ORIENTATION => picture.orientation,
            MARK_PICTURE_TRANSPARENT => picture.transparent_white,
        }
    }
}

const LINE: RangeInclusive<Field> = MARK_LINE_COLOR..=MARK_LINE_END_ARROW;
const STYLE: RangeInclusive<Field> = MARK_TEXT_FONT..=MARK_TEXT_TURNS;
const PICTURE: RangeInclusive<Field> = MARK_PICTURE_BITMAP..=MARK_PICTURE_TRANSPARENT;

impl Record for Mark {
    identity!(TYPE_MARK);

    fn read(&self, field: Field, query: Query) -> Result<Value> {
        match (field, &self.link) {
            (MARK_LINK_PAGE, Some(Link::Page(number))) => number.read(query),
            (MARK_LINK_TARGET, Some(Link::Target(target))) => target.read(query),
            (MARK_LINK_PAGE | MARK_LINK_TARGET, _) => query.none(),
            _ => self.read_stored(field, query),
        }
    }

    fn edit(&mut self, field: Field, edit: Edit) -> Result {
        let removes_what_is_absent =
            matches!(edit, Edit::Remove(0)) && Record::read(self, field, Query::At(0)).is_err();
        match field {
            // The two share one place, so removing the absent one must not take the other.
            MARK_LINK_PAGE | MARK_LINK_TARGET if removes_what_is_absent => {}
            MARK_STATE => {
                self.state = edit.optional::<String>()?.map(|name| ReviewState::new(name, None))
            }
            MARK_LINK_PAGE => self.link = edit.optional()?.map(Link::Page),
            MARK_LINK_TARGET => self.link = edit.optional()?.map(Link::Target),
            MARK_BOUNDS => {
                let bounds = edit.value::<Rect<f64>>()?.normalized();
                if bounds != self.bounds && self.paths.iter().any(|path| !path.is_empty()) {
                    return Err(Failure::argument("a mark with paths takes its bounds from them"));
                }
                self.bounds = bounds;
            }
            MARK_PATHS => {
                self.paths.edit(edit)?;
                self.bounds =
                    Rect::around(self.paths.iter().flatten().copied()).unwrap_or(self.bounds);
            }
            MARK_PICTURE_BITMAP | MARK_PICTURE_FILE if self.picture.is_some() => {
                self.edit_stored(field, edit)?
            }
            _ if LINE.contains(&field) => self.edit_group(|mark| &mut mark.stroke, field, edit)?,
            _ if STYLE.contains(&field) => self.edit_group(|mark| &mut mark.style, field, edit)?,
            _ if PICTURE.contains(&field) => {
                self.edit_group(|mark| &mut mark.picture, field, edit)?
            }
            _ => self.edit_stored(field, edit)?,
        }
        Ok(())
    }
}
