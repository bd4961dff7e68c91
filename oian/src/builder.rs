use std::borrow::Cow;

use annokit_common::{
    Bitmap, CodePage, Color, Diagnostic, Error, Orientation, Point, Rect, Resolution, Result,
};

use crate::strings::Strings;
use crate::text::{TextBlock, is_valid_orientation};
use crate::{
    Attributes, BlockName, Font, Hyperlink, IntWidth, Mark, MarkKind, Rotation, dib, points, utf16,
};

const YELLOW: Color = Color::rgb(255, 255, 0);

/// Makes a mark, or [edits](Mark::edit) one. All coordinates are page pixels.
///
/// New marks are visible and black (notes and highlights yellow), with lines 1 pixel wide and text in 12-point Arial.
/// They get their group, number and other defaults when [added](crate::Annotations::add) to a page.
#[derive(Clone, Debug)]
#[must_use]
pub struct MarkBuilder<'a> {
    mark: Mark<'a>,
    strings: Strings,
    code_page: Option<CodePage>,
    /// The first value that was refused, reported by `build`.
    error: Option<Error>,
}

/// One way to start for each kind of mark. `page` is the page's resolution, which text is sized by.
impl<'a> MarkBuilder<'a> {
    /// A mark of any kind, with nothing in it yet.
    pub fn new(kind: MarkKind, bounds: Rect) -> Self {
        let kind = MarkKind::from_number(kind.number());
        let mut attributes = Attributes::new(kind, bounds.normalized());
        attributes.transparent = kind == MarkKind::Form;
        attributes.line_size = (kind.has_points() || kind == MarkKind::HollowRectangle).into();
        if kind == MarkKind::Note {
            attributes.color1 = YELLOW;
        }
        let ints = IntWidth::default();
        let fallback_page = CodePage::default();
        let builder = Self::from_mark(Mark { attributes, blocks: Vec::new(), ints, fallback_page });
        if kind.has_text() {
            builder.font("Arial", Font::DEFAULT_POINTS.into()).bold(false).text("")
        } else if kind.has_image() {
            builder.orientation(Orientation::Upright).file_name("")
        } else {
            builder
        }
    }

    /// A straight line.
    pub fn line(from: Point, to: Point) -> Self {
        Self::new(MarkKind::Line, Rect::default()).points(&[from, to])
    }

    /// A line through one or more points.
    pub fn freehand(points: &[Point]) -> Self {
        Self::new(MarkKind::Freehand, Rect::default()).points(points)
    }

    /// A polygon's outline.
    pub fn hollow_polygon(points: &[Point]) -> Self {
        Self::new(MarkKind::HollowPolygon, Rect::default()).points(points)
    }

    /// A solid polygon.
    pub fn filled_polygon(points: &[Point]) -> Self {
        Self::new(MarkKind::FilledPolygon, Rect::default()).points(points)
    }

    /// A rectangle's outline.
    pub fn hollow_rectangle(bounds: Rect) -> Self {
        Self::new(MarkKind::HollowRectangle, bounds)
    }

    /// A solid rectangle.
    pub fn filled_rectangle(bounds: Rect) -> Self {
        Self::new(MarkKind::FilledRectangle, bounds)
    }

    /// A filled rectangle that highlights.
    pub fn highlight(bounds: Rect) -> Self {
        Self::filled_rectangle(bounds).color(YELLOW).highlighting(true)
    }

    /// Text on the page.
    pub fn typed_text(bounds: Rect, text: impl Into<String>, page: Resolution) -> Self {
        Self::new(MarkKind::TypedText, bounds).resolution(page).text(text)
    }

    /// Text that came from a file; `text` is the file's content.
    pub fn text_from_file(bounds: Rect, text: impl Into<String>, page: Resolution) -> Self {
        Self::new(MarkKind::TextFromFile, bounds).resolution(page).text(text)
    }

    /// A text stamp, of at most 255 bytes.
    pub fn stamp(bounds: Rect, text: impl Into<String>, page: Resolution) -> Self {
        Self::new(MarkKind::Stamp, bounds).resolution(page).text(text)
    }

    /// Text on a coloured rectangle.
    pub fn note(bounds: Rect, text: impl Into<String>, page: Resolution) -> Self {
        Self::new(MarkKind::Note, bounds).resolution(page).text(text)
    }

    /// An area to run OCR on, with its place in the reading order.
    pub fn ocr_region(bounds: Rect, number: u32, page: Resolution) -> Self {
        Self::new(MarkKind::OcrRegion, bounds).resolution(page).text(number.to_string())
    }

    /// A picture stored in the mark, as [`dib::encode`] writes it.
    pub fn embedded_image(bounds: Rect, image: &Bitmap) -> Self {
        Self::new(MarkKind::EmbeddedImage, bounds).image(image)
    }

    /// A picture in another file.
    pub fn image_reference(bounds: Rect, file_name: impl Into<String>) -> Self {
        Self::new(MarkKind::ImageReference, bounds).file_name(file_name)
    }

    /// A black and white picture in another file, drawn under all other marks.
    pub fn form(bounds: Rect, file_name: impl Into<String>) -> Self {
        Self::new(MarkKind::Form, bounds).file_name(file_name)
    }

    pub(crate) fn from_mark(mark: Mark<'a>) -> Self {
        Self { mark, strings: Strings::default(), code_page: None, error: None }
    }
}

/// What any mark can have.
impl<'a> MarkBuilder<'a> {
    /// The colour of a line, a shape or plain text, or of a note's paper.
    pub fn color(self, color: Color) -> Self {
        self.set(|attributes| attributes.color1 = color)
    }

    /// Whether the mark is shown.
    pub fn visible(self, visible: bool) -> Self {
        self.set(|attributes| attributes.visible = visible)
    }

    /// When the mark was made, in Unix seconds from 1970 to 2106. The builder reads no clock.
    pub fn created(self, seconds: i64) -> Self {
        self.try_with(|mark| time(seconds).map(|time| mark.attributes.time = time))
    }

    /// When the mark was last changed. As in Imaging, this goes in a reserved field.
    pub fn modified(self, seconds: i64) -> Self {
        self.try_with(|mark| time(seconds).map(|time| mark.attributes.reserved[0] = time))
    }

    /// Who made the mark.
    pub fn author(self, name: &str) -> Self {
        self.block(BlockName::AUTHOR, utf16::encode_with_nul(name))
    }

    /// Who last changed the mark.
    pub fn editor(self, name: &str) -> Self {
        self.block(BlockName::EDITOR, utf16::encode_with_nul(name))
    }

    /// The group, instead of the page's default.
    pub fn group(mut self, name: impl Into<String>) -> Self {
        self.strings.group = Some(name.into());
        self
    }

    /// Makes the mark a link.
    pub fn hyperlink(mut self, hyperlink: Hyperlink) -> Self {
        self.strings.hyperlink = Some(hyperlink);
        self
    }

    /// Sets any block to these bytes. Names that begin with `Oi` are reserved.
    pub fn block(mut self, name: BlockName, data: impl Into<Cow<'a, [u8]>>) -> Self {
        // A string that waits to be encoded would overwrite it.
        match name {
            BlockName::TEXT => self.strings.text = None,
            BlockName::GROUP => self.strings.group = None,
            BlockName::FILE_NAME => self.strings.file_name = None,
            BlockName::HYPERLINK => self.strings.hyperlink = None,
            _ => {}
        }
        self.mark.set_block(name, data);
        self
    }

    /// The code page to try first. If no `lfCharSet` names it, as with UTF-8, readers must be told it too.
    pub fn code_page(mut self, code_page: CodePage) -> Self {
        self.code_page = Some(code_page);
        self
    }

    /// The mark, with a `lfCharSet` whose code page holds all of its strings.
    ///
    /// Fails if there is no such code page, if a value was out of range, or if a block that the kind needs is missing.
    pub fn build(self) -> Result<Mark<'a>> {
        self.finish(None).map(|(mark, _)| mark)
    }

    /// Like [`build`](Self::build), but characters that the best code page lacks become `?`, and a
    /// `wang-text-substituted` warning names them.
    pub fn build_lossy(self) -> Result<(Mark<'a>, Option<Diagnostic>)> {
        self.finish(Some("?"))
    }
}

/// Lines and shapes.
impl MarkBuilder<'_> {
    /// The points of a line or polygon, which also set its bounds.
    pub fn points(self, points: &[Point]) -> Self {
        self.try_with(|mark| {
            require(mark, mark.kind().has_points(), "points")?;
            if let Some(problem) = points::wrong_count(mark.kind(), points.len()) {
                return Err(Error::invalid_argument(problem));
            }
            mark.attributes.bounds = Rect::around(points.iter().copied()).unwrap_or_default();
            mark.set_block(BlockName::DATA, points::write(points, mark.origin(), mark.ints)?);
            Ok(())
        })
    }

    /// The width of a line or outline.
    pub fn line_size(self, pixels: u32) -> Self {
        self.set(|attributes| attributes.line_size = pixels)
    }

    /// Whether the page shows through, as under a highlighting pen.
    pub fn highlighting(self, highlighting: bool) -> Self {
        self.set(|attributes| attributes.highlighting = highlighting)
    }
}

/// Text.
impl MarkBuilder<'_> {
    /// The text. Line breaks of any kind are stored as CRLF.
    pub fn text(mut self, text: impl Into<String>) -> Self {
        self.strings.text = Some(text.into());
        self.try_with(|mark| require(mark, mark.kind().has_text(), "text"))
    }

    /// The colour of the text, on a note as on any other mark.
    pub fn text_color(self, color: Color) -> Self {
        self.set(|attributes| match attributes.kind {
            MarkKind::Note => attributes.color2 = color,
            _ => attributes.color1 = color,
        })
    }

    /// The typeface, of at most 31 bytes, and its size, which the format holds in whole points.
    pub fn font(mut self, name: impl Into<String>, points: f64) -> Self {
        self.strings.font_name = Some(name.into());
        self.try_with(|mark| {
            if !(points > 0.0 && points <= f64::from(i16::MAX)) {
                let message = format!("expected a font size up to 32767 points, found {points}");
                return Err(Error::invalid_argument(message));
            }
            mark.attributes.font.height = points.round().max(1.0) as i32;
            Ok(())
        })
    }

    /// Whether the text is bold.
    pub fn bold(self, bold: bool) -> Self {
        self.set(|attributes| attributes.font.weight = if bold { 700 } else { 400 })
    }

    /// Whether the text is italic.
    pub fn italic(self, italic: bool) -> Self {
        self.set(|attributes| attributes.font.italic = italic.into())
    }

    /// Whether the text is underlined.
    pub fn underline(self, underline: bool) -> Self {
        self.set(|attributes| attributes.font.underline = underline.into())
    }

    /// Whether the text is struck out.
    pub fn strikeout(self, strikeout: bool) -> Self {
        self.set(|attributes| attributes.font.strikeout = strikeout.into())
    }

    /// The baseline's angle in tenths of a degree, anticlockwise: 0, 900, 1800 or 2700.
    pub fn text_orientation(self, tenths: i32) -> Self {
        self.try_with(|mark| {
            if !is_valid_orientation(tenths) {
                let message = format!("expected text at 0, 900, 1800 or 2700, found {tenths}");
                return Err(Error::invalid_argument(message));
            }
            change_text_header(mark, |header| header.orientation = tenths)
        })
    }

    /// For text, the resolution of the page; for a picture, its own. 100 dpi unless set.
    pub fn resolution(self, resolution: Resolution) -> Self {
        self.try_with(|mark| {
            if mark.kind().has_image() {
                let orientation = mark.rotation()?.and_then(|rotation| rotation.orientation());
                return set_rotation(
                    mark,
                    Rotation::new(orientation.unwrap_or_default(), resolution),
                );
            }
            let scale = (72_000.0 / resolution.y()).round().max(1.0) as u32;
            change_text_header(mark, |header| header.creation_scale = scale)
        })
    }
}

/// Pictures.
impl MarkBuilder<'_> {
    /// The pixels of an embedded image.
    pub fn image(self, image: &Bitmap) -> Self {
        self.try_with(|mark| {
            require(mark, mark.kind() == MarkKind::EmbeddedImage, "pixels")?;
            mark.set_block(BlockName::DIB, dib::encode(image)?);
            Ok(())
        })
    }

    /// The file a picture is in, or came from.
    pub fn file_name(mut self, name: impl Into<String>) -> Self {
        self.strings.file_name = Some(name.into());
        self.try_with(|mark| require(mark, mark.kind().has_image(), "file name"))
    }

    /// What is done to a picture's pixels to show them.
    pub fn orientation(self, orientation: Orientation) -> Self {
        self.try_with(|mark| {
            require(mark, mark.kind().has_image(), "picture to turn")?;
            let new = Rotation::new(orientation, Resolution::ASSUMED);
            set_rotation(mark, mark.rotation()?.map_or(new, |old| old.turned(orientation)))
        })
    }

    /// Whether a picture's white pixels let the page show. A form's always do.
    pub fn transparent(self, transparent: bool) -> Self {
        self.set(|attributes| {
            attributes.transparent = transparent || attributes.kind == MarkKind::Form
        })
    }
}

impl<'a> MarkBuilder<'a> {
    fn set(mut self, change: impl FnOnce(&mut Attributes)) -> Self {
        change(&mut self.mark.attributes);
        self
    }

    fn try_with(mut self, change: impl FnOnce(&mut Mark<'a>) -> Result<()>) -> Self {
        if self.error.is_none() {
            self.error = change(&mut self.mark).err();
        }
        self
    }

    fn finish(self, substitute: Option<&str>) -> Result<(Mark<'a>, Option<Diagnostic>)> {
        let Self { mut mark, strings, code_page, error } = self;
        if let Some(error) = error {
            return Err(error);
        }
        let warning = strings.store(&mut mark, code_page, substitute)?;
        let lacking = match mark.kind() {
            MarkKind::EmbeddedImage => mark.block(BlockName::DIB).is_none().then_some("pixels"),
            MarkKind::ImageReference | MarkKind::Form => {
                mark.file_name().is_none_or(|name| name.is_empty()).then_some("a file name")
            }
            kind => {
                (kind.has_points() && mark.block(BlockName::DATA).is_none()).then_some("points")
            }
        };
        match lacking {
            Some(what) => {
                Err(Error::invalid_argument(format!("this {} needs {what}", mark.kind())))
            }
            None => Ok((mark, warning)),
        }
    }
}

fn require(mark: &Mark, applies: bool, what: &str) -> Result<()> {
    if applies {
        return Ok(());
    }
    Err(Error::invalid_argument(format!("this {} has no {what}", mark.kind())))
}

fn time(seconds: i64) -> Result<u32> {
    seconds.try_into().map_err(|_| {
        Error::invalid_argument(format!(
            "expected a time from 1970 to 2106, found {seconds} seconds"
        ))
    })
}

fn set_rotation(mark: &mut Mark, rotation: Rotation) -> Result<()> {
    mark.set_block(BlockName::DATA, rotation.write(mark.ints)?);
    Ok(())
}

fn change_text_header(mark: &mut Mark, change: impl FnOnce(&mut TextBlock)) -> Result<()> {
    require(mark, mark.kind().has_text(), "text")?;
    let mut block = mark.text_block()?.unwrap_or(TextBlock::EMPTY);
    change(&mut block);
    mark.set_block(BlockName::TEXT, block.write(mark.ints)?);
    Ok(())
}
