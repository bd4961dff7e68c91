//! One Wang mark.

use annokit::oian::{Attributes, BlockName, Mark, MarkBuilder, MarkKind};
use annokit::{Bitmap, Diagnostic, Point, Rect, Resolution};

use super::prelude::*;
use super::wang::{Block, Wang};

/// Walking a list copies no mark: one is copied when it is first changed.
#[derive(Clone)]
pub(crate) enum WangMark {
    Shared(Wang, usize),
    Own(Box<Mark<'static>>),
}

impl WangMark {
    pub(crate) fn new(
        kind: u32,
        points: &[Point],
        text: Option<&str>,
        image: Option<&Bitmap>,
        resolution: Resolution,
    ) -> Result<Self> {
        let kind = MarkKind::from_number(kind);
        let mut builder = match points {
            _ if matches!(kind, MarkKind::Unknown(_)) => {
                return Err(Failure::argument(format!(
                    "{} is not a kind of Wang mark",
                    kind.number()
                )));
            }
            _ if kind.has_points() => MarkBuilder::new(kind, Rect::default()).points(points),
            [from, to] => MarkBuilder::new(kind, Rect::new(from.x, from.y, to.x, to.y)),
            _ => return Err(Failure::argument(format!("a {kind} needs two corners"))),
        };
        if let Some(text) = text {
            builder = if kind.has_image() { builder.file_name(text) } else { builder.text(text) };
        }
        if let Some(image) = image {
            builder = builder.image(image);
        }
        if kind.has_text() || kind.has_image() {
            builder = builder.resolution(resolution);
        }
        Ok(Self::Own(Box::new(builder.build()?)))
    }

    #[inline]
    fn mark(&self) -> &Mark<'_> {
        match self {
            Self::Shared(list, index) => &list.list().marks()[*index],
            Self::Own(mark) => mark,
        }
    }

    pub(super) fn into_owned(self) -> Mark<'static> {
        match self {
            Self::Shared(..) => self.mark().clone().into_owned(),
            Self::Own(mark) => *mark,
        }
    }
}

scalars! {
    MarkKind as u32: |kind| kind.number(), |number| MarkKind::from_number(number);
}

stored! {
    Attributes {
        mark => {
            WANG_MARK_KIND => mark.kind,
            WANG_MARK_BOUNDS => mark.bounds,
            WANG_MARK_COLOR1 => mark.color1,
            WANG_MARK_COLOR2 => mark.color2,
            WANG_MARK_HIGHLIGHTING => mark.highlighting,
            WANG_MARK_TRANSPARENT => mark.transparent,
            WANG_MARK_LINE_SIZE => mark.line_size,
            WANG_MARK_VISIBLE => mark.visible,
            WANG_MARK_TIME => mark.time,
            WANG_MARK_RESERVED1 => mark.reserved1,
            WANG_MARK_RESERVED2 => mark.reserved2,
            WANG_MARK_RESERVED3 => mark.reserved3,
            WANG_MARK_RESERVED4 => mark.reserved4,
            WANG_MARK_RESERVED => mark.reserved,
            WANG_MARK_FONT_HEIGHT => mark.font.height,
            WANG_MARK_FONT_WIDTH => mark.font.width,
            WANG_MARK_FONT_ESCAPEMENT => mark.font.escapement,
            WANG_MARK_FONT_ORIENTATION => mark.font.orientation,
            WANG_MARK_FONT_WEIGHT => mark.font.weight,
            WANG_MARK_FONT_ITALIC => mark.font.italic,
            WANG_MARK_FONT_UNDERLINE => mark.font.underline,
            WANG_MARK_FONT_STRIKEOUT => mark.font.strikeout,
            WANG_MARK_FONT_CHARSET => mark.font.charset,
            WANG_MARK_FONT_OUT_PRECISION => mark.font.out_precision,
            WANG_MARK_FONT_CLIP_PRECISION => mark.font.clip_precision,
            WANG_MARK_FONT_QUALITY => mark.font.quality,
            WANG_MARK_FONT_PITCH_AND_FAMILY => mark.font.pitch_and_family,
        }
    }
}

/// The block that is all there is to an optional field.
fn block_of(field: Field) -> Option<BlockName> {
    match field {
        WANG_MARK_GROUP => Some(BlockName::GROUP),
        WANG_MARK_AUTHOR => Some(BlockName::AUTHOR),
        WANG_MARK_EDITOR => Some(BlockName::EDITOR),
        WANG_MARK_LINK => Some(BlockName::HYPERLINK),
        WANG_MARK_FILE_NAME => Some(BlockName::FILE_NAME),
        _ => None,
    }
}

fn edited(mut mark: Mark<'static>, field: Field, edit: Edit) -> Result<Mark<'static>> {
    if let (Some(name), Edit::Remove(0)) = (block_of(field), &edit) {
        mark.remove_block(name);
        return Ok(mark);
    }
    let builder = match field {
        WANG_MARK_GROUP => mark.edit().group(edit.value::<String>()?),
        WANG_MARK_AUTHOR => mark.edit().author(&edit.value::<String>()?),
        WANG_MARK_EDITOR => mark.edit().editor(&edit.value::<String>()?),
        WANG_MARK_MODIFIED => {
            let time = edit.optional()?;
            let changed = mark.edit().modified(time.unwrap_or(0)).build()?;
            if changed.modified() != time {
                return Err(Failure::argument(
                    "a mark is not changed before 1990, or before it is made",
                ));
            }
            return Ok(changed);
        }
        WANG_MARK_POINTS => mark.edit().points(&edit.value::<Vec<Point>>()?),
        WANG_MARK_LINK => mark.edit().hyperlink(edit.value()?),
        WANG_MARK_TEXT => mark.edit().text(edit.value::<String>()?),
        WANG_MARK_TEXT_ORIENTATION => mark.edit().text_orientation(edit.value()?),
        WANG_MARK_FILE_NAME => mark.edit().file_name(edit.value::<String>()?),
        WANG_MARK_IMAGE => mark.edit().image(&edit.value()?),
        WANG_MARK_IMAGE_ORIENTATION => mark.edit().orientation(edit.value()?),
        WANG_MARK_FONT_NAME => {
            // The builder sets a size with the name, so the stored height is put back.
            let mut renamed = mark.edit().font(edit.value::<String>()?, 12.0).build()?;
            renamed.attributes.font.height = mark.attributes.font.height;
            return Ok(renamed);
        }
        WANG_MARK_BLOCKS => {
            let (old, new) = Block::edit_among(mark.blocks(), edit)?;
            if let Some(name) = old {
                mark.remove_block(name);
            }
            if let Some(block) = new {
                mark.set_block(block.name, block.data);
            }
            return Ok(mark);
        }
        _ => return mark.attributes.edit_stored(field, edit).map(|()| mark),
    };
    Ok(builder.build()?)
}

impl Record for WangMark {
    identity!(TYPE_WANG_MARK);

    fn read(&self, field: Field, query: Query) -> Result<Value> {
        let mark = self.mark();
        match field {
            WANG_MARK_BLOCKS => query.each(mark.blocks(), Block::from),
            WANG_MARK_INDEX => query.all(mark.index()),
            WANG_MARK_GROUP => query.all(mark.group()),
            WANG_MARK_AUTHOR => query.all(mark.author()),
            WANG_MARK_EDITOR => query.all(mark.editor()),
            WANG_MARK_MODIFIED => query.all(mark.modified()),
            WANG_MARK_CODE_PAGE => query.one(mark.code_page().number()),
            WANG_MARK_POINTS => query.all(mark.points()?),
            WANG_MARK_LINK => query.all(mark.hyperlink()?),
            WANG_MARK_TEXT => query.each(mark.text()?, |text| text.plain),
            WANG_MARK_TEXT_ORIENTATION => query.each(mark.text()?, |text| text.orientation),
            WANG_MARK_TEXT_SCALE => query.each(mark.text()?, |text| text.creation_scale),
            WANG_MARK_TEXT_IS_RTF => query.each(mark.text()?, |text| text.is_rtf),
            WANG_MARK_TEXT_IS_UTF16 => query.each(mark.text()?, |text| text.is_utf16),
            WANG_MARK_TEXT_IS_UNDECODABLE => {
                query.each(mark.text()?, |text| text.has_undecodable_bytes)
            }
            WANG_MARK_TEXT_IS_TRUNCATED => query.each(mark.text()?, |text| text.is_truncated),
            WANG_MARK_FONT_NAME => query.one(mark.font_name()),
            WANG_MARK_FILE_NAME => query.all(mark.file_name()),
            WANG_MARK_IMAGE_ORIENTATION => {
                query.all(mark.rotation()?.and_then(|turn| turn.orientation()))
            }
            WANG_MARK_IMAGE_ROTATION => query.each(mark.rotation()?, |turn| turn.code),
            WANG_MARK_IMAGE_SCALE => query.each(mark.rotation()?, |turn| turn.scale),
            WANG_MARK_IMAGE_DPI => query.all(
                mark.rotation()?
                    .into_iter()
                    .flat_map(|turn| [turn.dpi, turn.original_dpi])
                    .flatten(),
            ),
            WANG_MARK_IMAGE_RESERVED => {
                query.all(mark.rotation()?.into_iter().flat_map(|turn| turn.reserved))
            }
            _ => mark.attributes.read_stored(field, query),
        }
    }

    fn edit(&mut self, field: Field, edit: Edit) -> Result {
        *self = Self::Own(Box::new(edited(self.clone().into_owned(), field, edit)?));
        Ok(())
    }

    fn decode(&self, context: &Context) -> Result<(Bitmap, Vec<Diagnostic>)> {
        let image = self.mark().image(&context.open.limits)?;
        Ok((image.ok_or_else(|| Failure::new(E_ABSENT, "the mark holds no picture"))?, Vec::new()))
    }
}
