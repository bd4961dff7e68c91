use std::borrow::Cow;

use annokit_common::{Bitmap, CodePage, Error, Limits, Point, Rect, Resolution, Result};

use crate::attributes::Spelling;
use crate::text::TextBlock;
use crate::wire::until_nul;
use crate::{
    Attributes, Block, BlockName, Font, Hyperlink, IntWidth, MarkBuilder, MarkKind, Rotation, Text,
    charset, dib, points, utf16,
};

/// One annotation: its attributes and its named blocks.
///
/// Blocks stay as they were stored, and are decoded when asked for. Such a method gives `None` if the mark has no
/// such block, and an error if the block is damaged. Of blocks with the same name, the first counts.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mark<'a> {
    /// The attributes, which may be changed in place.
    pub attributes: Attributes,
    pub(crate) blocks: Vec<Block<'a>>,
    pub(crate) ints: IntWidth,
    /// For when the font names no code page.
    pub(crate) fallback_page: CodePage,
}

impl<'a> Mark<'a> {
    /// What the mark is.
    pub fn kind(&self) -> MarkKind {
        self.attributes.kind
    }

    /// All blocks, in stored order.
    pub fn blocks(&self) -> &[Block<'a>] {
        &self.blocks
    }

    /// The bytes of one block.
    pub fn block(&self, name: BlockName) -> Option<&[u8]> {
        self.blocks.iter().find(|block| block.name == name).map(Block::data)
    }

    /// Replaces a block's bytes, or adds the block at the end. [`edit`](Self::edit) encodes the known ones.
    pub fn set_block(&mut self, name: BlockName, data: impl Into<Cow<'a, [u8]>>) {
        match self.blocks.iter_mut().find(|block| block.name == name) {
            Some(block) => block.data = data.into(),
            None => self.blocks.push(Block::new(name, data.into(), self.ints)),
        }
    }

    /// Removes every block with this name.
    pub fn remove_block(&mut self, name: BlockName) {
        self.blocks.retain(|block| block.name != name);
    }

    /// A builder that starts from this mark and changes only what it is told to.
    pub fn edit(&self) -> MarkBuilder<'a> {
        MarkBuilder::from_mark(self.clone())
    }

    /// Moves the mark. Only its bounds change, since its points are measured from them.
    ///
    /// Fails, changing nothing, if an edge would pass what the mark's form can hold.
    pub fn translate(&mut self, across: i32, down: i32) -> Result<()> {
        let shifted = |edge: i32, by: i32| {
            edge.checked_add(by)
                .ok_or_else(|| Error::invalid_argument("the mark cannot move so far"))
        };
        let Rect { left, top, right, bottom } = self.attributes.bounds;
        let mut moved = self.attributes.clone();
        moved.bounds = Rect::new(
            shifted(left, across)?,
            shifted(top, down)?,
            shifted(right, across)?,
            shifted(bottom, down)?,
        );
        // Some 16-bit marks have 16-bit bounds.
        moved.write(&mut Vec::new(), self.ints)?;
        self.attributes = moved;
        Ok(())
    }

    /// The code page of the mark's strings: the one its `lfCharSet` names, else the caller's, else 1252.
    pub fn code_page(&self) -> CodePage {
        charset::code_page(self.attributes.font.charset).unwrap_or(self.fallback_page)
    }

    /// When the mark was first saved, in Unix seconds.
    pub fn created(&self) -> Option<i64> {
        (self.attributes.time != 0).then_some(self.attributes.time.into())
    }

    /// When the mark was last changed, in Unix seconds. Imaging keeps this in a reserved field, so a value before
    /// the creation or before 1990 is taken for junk.
    pub fn modified(&self) -> Option<i64> {
        const YEAR_1990: u32 = 631_152_000;
        let time = self.attributes.reserved[0];
        (time >= self.attributes.time.max(YEAR_1990)).then_some(time.into())
    }

    /// The name of the group the mark belongs to.
    pub fn group(&self) -> Option<String> {
        self.block(BlockName::GROUP).map(|data| self.string(data))
    }

    /// The mark's number on its page; `None` too if the block holds no number.
    pub fn index(&self) -> Option<u64> {
        parse_index(self.block(BlockName::INDEX)?)
    }

    /// Who made the mark.
    pub fn author(&self) -> Option<String> {
        self.block(BlockName::AUTHOR).map(|data| utf16::decode(data).0)
    }

    /// Who last changed the mark.
    pub fn editor(&self) -> Option<String> {
        self.block(BlockName::EDITOR).map(|data| utf16::decode(data).0)
    }

    /// Where a click on the mark leads.
    pub fn hyperlink(&self) -> Result<Option<Hyperlink>> {
        let parse = |data| Hyperlink::parse(data, self.ints, self.code_page());
        self.block(BlockName::HYPERLINK).map(parse).transpose()
    }

    /// The points of a line or polygon, **in page pixels**. A straight line without a block runs between the two
    /// points of its bounds.
    pub fn points(&self) -> Result<Option<Vec<Point>>> {
        let Some(stored) = self.stored_points()? else {
            let [start, _, end, _] = self.attributes.bounds.corners();
            return Ok((self.kind() == MarkKind::Line).then(|| vec![start, end]));
        };
        let origin = self.origin();
        let on_page = |Point { x, y }: Point| {
            Point::new(origin.x.saturating_add(x), origin.y.saturating_add(y))
        };
        Ok(Some(stored.offsets.into_iter().map(on_page).collect()))
    }

    /// The text, as plain Unicode.
    pub fn text(&self) -> Result<Option<Text>> {
        Ok(self.text_block()?.map(|block| block.decode(self.code_page())))
    }

    /// The name of the typeface; empty if there is none.
    pub fn font_name(&self) -> String {
        self.string(&self.attributes.font.face_name)
    }

    /// The size of the text's em in points, on a page of this resolution. Always finite and positive: a height
    /// of 0 counts as 12, and without a creation scale the height is the size.
    pub fn font_size(&self, page: Resolution) -> f64 {
        let height = match self.attributes.font.height {
            0 => f64::from(Font::DEFAULT_POINTS),
            height => f64::from(height).abs(),
        };
        match self.text_block().ok().flatten().map_or(0, |block| block.creation_scale) {
            0 => height,
            scale => height * 72_000.0 / (f64::from(scale) * page.y()),
        }
    }

    /// How a picture is turned.
    pub fn rotation(&self) -> Result<Option<Rotation>> {
        let data = self.block(BlockName::DATA).filter(|_| self.kind().has_image());
        data.map(|data| Rotation::parse(data, self.ints)).transpose()
    }

    /// The file a picture is in, or came from. See [`split_file_name`](crate::split_file_name).
    pub fn file_name(&self) -> Option<String> {
        self.block(BlockName::FILE_NAME).map(|data| self.string(data))
    }

    /// The embedded picture as stored, before its [rotation](Self::rotation). It is stretched to the bounds.
    pub fn image(&self, limits: &Limits) -> Result<Option<Bitmap>> {
        self.block(BlockName::DIB).map(|data| dib::decode(data, limits)).transpose()
    }

    /// A copy that does not borrow from the input.
    pub fn into_owned(self) -> Mark<'static> {
        let Self { attributes, blocks, ints, fallback_page } = self;
        let blocks = blocks.into_iter().map(Block::into_owned).collect();
        Mark { attributes, blocks, ints, fallback_page }
    }

    fn string(&self, data: &[u8]) -> String {
        self.code_page().decode(until_nul(data)).0.into_owned()
    }

    /// What stored points are measured from.
    pub(crate) fn origin(&self) -> Point {
        self.attributes.bounds.normalized().corners()[0]
    }

    pub(crate) fn stored_points(&self) -> Result<Option<points::Points>> {
        let data = self.block(BlockName::DATA).filter(|_| self.kind().has_points());
        data.map(|data| points::parse(data, self.ints)).transpose()
    }

    pub(crate) fn text_block(&self) -> Result<Option<TextBlock<'_>>> {
        self.block(BlockName::TEXT).map(|data| TextBlock::parse(data, self.ints)).transpose()
    }

    /// The same mark laid out for another width of integer. Unknown blocks keep their bytes.
    pub(crate) fn into_width(mut self, ints: IntWidth) -> Result<Self> {
        if ints == self.ints {
            return Ok(self);
        }
        let origin = Point::default();
        let rewritten = [
            (
                BlockName::DATA,
                self.stored_points()?.map(|p| points::write(&p.offsets, origin, ints)),
            ),
            (BlockName::DATA, self.rotation()?.map(|rotation| rotation.write(ints))),
            (BlockName::TEXT, self.text_block()?.map(|block| block.write(ints))),
            (
                BlockName::HYPERLINK,
                self.hyperlink()?.map(|link| link.write(ints, self.code_page())),
            ),
        ];
        for (name, data) in rewritten {
            if let Some(data) = data {
                self.set_block(name, data?);
            }
        }
        self.attributes.spelling = Spelling::default();
        self.attributes.write(&mut Vec::new(), ints)?;
        let blocks = self.blocks.into_iter().map(|b| Block::new(b.name, b.data, ints)).collect();
        Ok(Self { blocks, ints, ..self })
    }
}

const INDEX_SIZE: usize = 10;

pub(crate) fn parse_index(data: &[u8]) -> Option<u64> {
    let digits = until_nul(data).trim_ascii();
    str::from_utf8(digits).ok().filter(|_| digits.len() <= INDEX_SIZE)?.parse().ok()
}

pub(crate) fn write_index(index: u64) -> Result<Vec<u8>> {
    let mut digits = index.to_string().into_bytes();
    if digits.len() > INDEX_SIZE {
        return Err(Error::invalid_argument(format!("OiIndex holds ten digits, not {index}")));
    }
    digits.resize(INDEX_SIZE, 0);
    Ok(digits)
}
