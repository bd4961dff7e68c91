use annokit_common::{Diagnostic, Error, Limits, Resolution, Result, Setting, Timestamp};
use annokit_model::{Kind, Link, Mark, Picture, Stroke, TextStyle, Visibility};
use oian::{Annotations, BlockName, Hyperlink, MarkKind};

use super::{COLLAPSED_SIZE, DEFAULT_GROUP, REDACTION};
use crate::marks::layer::Layer;
use crate::marks::pictures::PictureBudget;

/// Blocks whose whole meaning is in the model, or that have none.
pub(super) const CARRIED_BLOCKS: &[BlockName] = &[
    BlockName::DATA,
    BlockName::FILE_NAME,
    BlockName::DIB,
    BlockName::GROUP,
    BlockName::INDEX,
    BlockName::TEXT,
    BlockName::HYPERLINK,
    BlockName::AUTHOR,
    BlockName::EDITOR,
    BlockName::HIGHLIGHTER,
    REDACTION,
];

/// Adds one page's marks to `layer`. One that is damaged or of an unknown kind costs only itself.
pub(crate) fn read(
    annotations: &Annotations<'_>,
    resolution: Resolution,
    limits: Limits,
    layer: &mut Layer,
) -> Result<()> {
    let mut pictures = PictureBudget::new(limits);
    layer.incomplete |= !annotations.is_complete();
    for (native, number) in annotations.marks().iter().zip(1..) {
        let mut reader = Reader { native, losses: Vec::new() };
        match reader.mark(resolution, &mut pictures) {
            Ok(mark) => layer.push(mark),
            Err(error) if error.limit().is_some() => return Err(error.on_mark(number)),
            Err(error) => layer.lose(error.on_mark(number).into_warning("wang-mark-unreadable")),
        }
        layer.losses.extend(reader.losses.into_iter().map(|loss| loss.on_mark(number)));
    }
    Ok(())
}

struct Reader<'a> {
    native: &'a oian::Mark<'a>,
    losses: Vec<Diagnostic>,
}

impl Reader<'_> {
    fn mark(&mut self, resolution: Resolution, pictures: &mut PictureBudget) -> Result<Mark> {
        let mut mark = self.shape()?;
        if self.native.kind().has_text() {
            self.text(&mut mark, resolution)?;
        }
        if self.native.kind().has_image() {
            mark.picture = Some(self.picture(pictures)?);
        }
        self.details(&mut mark);
        Ok(mark)
    }

    fn shape(&self) -> Result<Mark> {
        let (native, attributes) = (self.native, &self.native.attributes);
        let filled = matches!(native.kind(), MarkKind::FilledRectangle | MarkKind::FilledPolygon);
        let kind = match native.kind() {
            _ if filled && native.block(REDACTION).is_some() => Kind::Redaction,
            _ if filled && attributes.highlighting => Kind::Highlight,
            MarkKind::Line => Kind::Line,
            MarkKind::Freehand => Kind::Ink,
            MarkKind::HollowRectangle | MarkKind::FilledRectangle => Kind::Rectangle,
            MarkKind::HollowPolygon | MarkKind::FilledPolygon => Kind::Polygon,
            MarkKind::TypedText | MarkKind::TextFromFile => Kind::Text,
            MarkKind::Stamp => Kind::Stamp,
            MarkKind::Note => Kind::Note,
            MarkKind::EmbeddedImage | MarkKind::ImageReference => Kind::Image,
            MarkKind::Form => Kind::Form,
            MarkKind::OcrRegion => Kind::OcrRegion,
            unknown => {
                return Err(Error::unsupported(format!(
                    "no Wang mark has the type {}",
                    unknown.number()
                )));
            }
        };
        let mut mark = if native.kind().has_points() {
            let points = native
                .points()?
                .filter(|points| !points.is_empty())
                .ok_or_else(|| missing("points"))?;
            Mark::along(kind, vec![points.into_iter().map(|point| point.map(f64::from)).collect()])
        } else {
            Mark::new(kind, attributes.bounds.map(f64::from))
        };
        if filled || kind == Kind::Note {
            mark.fill = Some(attributes.color1);
        } else if kind.needs_path() || kind == Kind::Rectangle {
            mark.stroke = Some(Stroke::new(attributes.color1, attributes.line_size.into()));
            mark.highlighting = attributes.highlighting;
        } else if kind == Kind::OcrRegion {
            mark.stroke = Some(Stroke::new(attributes.color1, 1.0));
        }
        Ok(mark)
    }

    fn text(&mut self, mark: &mut Mark, resolution: Resolution) -> Result<()> {
        let (native, attributes) = (self.native, &self.native.attributes);
        let mut style = TextStyle::default();
        if let Some(text) = native.text()? {
            for (applies, found) in [
                (
                    text.is_rtf,
                    Diagnostic::note("wang-rtf-flattened", "the text's RTF formatting is left out"),
                ),
                (
                    text.is_truncated,
                    Diagnostic::warning("wang-text-cut", "the end of the text is missing"),
                ),
                (
                    text.orientation % 900 != 0,
                    Diagnostic::warning(
                        "mark-approximated",
                        "the text's angle is rounded to a quarter turn",
                    ),
                ),
                (
                    text.has_undecodable_bytes,
                    Diagnostic::warning(
                        "wang-text-undecodable",
                        "some of the text is not in its code page; try the `code_page` option",
                    )
                    .with_setting(Setting::CodePage),
                ),
            ] {
                self.losses.extend(applies.then_some(found));
            }
            style.quarter_turns =
                (f64::from(text.orientation) / 900.0).round().rem_euclid(4.0) as u8;
            mark.text = text.plain;
        } else if mark.kind != Kind::OcrRegion {
            return Err(missing("text"));
        }
        style.font = Some(native.font_name()).filter(|name| !name.is_empty()).unwrap_or(style.font);
        style.size = crate::marks::geometry::tidy(native.font_size(resolution)).clamp(0.01, 1e6);
        style.color = if mark.kind == Kind::Note { attributes.color2 } else { attributes.color1 };
        let font = &attributes.font;
        (style.bold, style.italic) = (font.is_bold(), font.italic != 0);
        (style.underline, style.strikeout) = (font.underline != 0, font.strikeout != 0);
        mark.style = Some(style);
        if mark.kind != Kind::OcrRegion
            && mark.bounds.width().max(mark.bounds.height()) <= COLLAPSED_SIZE
        {
            (mark.kind, mark.collapsed) = (Kind::Note, true);
        }
        Ok(())
    }

    fn picture(&mut self, budget: &mut PictureBudget) -> Result<Picture> {
        let native = self.native;
        let mut picture = match (native.block(BlockName::DIB), native.file_name()) {
            (Some(_), file) => {
                let decode =
                    |limits: &Limits| native.image(limits)?.ok_or_else(|| missing("picture"));
                let mut picture = Picture::embedded(budget.admit(decode)?);
                picture.file = file.filter(|name| !name.is_empty());
                picture
            }
            (None, Some(file)) if native.kind() != MarkKind::EmbeddedImage => {
                Picture::reference(file)
            }
            (None, _) => return Err(missing("picture")),
        };
        picture.transparent_white =
            native.attributes.transparent || native.kind() == MarkKind::Form;
        match native.rotation().map(|rotation| rotation.map(|rotation| rotation.orientation())) {
            Ok(None) => {}
            Ok(Some(Some(orientation))) => picture.orientation = orientation,
            _ => self.lose("its rotation, which cannot be read"),
        }
        Ok(picture)
    }

    fn details(&mut self, mark: &mut Mark) {
        let native = self.native;
        let named = |name: Option<String>| name.filter(|name| !name.is_empty());
        mark.visibility =
            if native.attributes.visible { Visibility::Always } else { Visibility::Hidden };
        mark.id = native.index().map(|index| index.to_string());
        mark.group = named(native.group()).filter(|name| name != DEFAULT_GROUP);
        (mark.author, mark.editor) = (named(native.author()), named(native.editor()));
        mark.created = native.created().and_then(Timestamp::from_unix_seconds);
        mark.modified = native.modified().and_then(Timestamp::from_unix_seconds);
        match native.hyperlink() {
            Ok(hyperlink) => mark.link = hyperlink.map(link),
            Err(_) => self.lose("its hyperlink, which cannot be read"),
        }
        let mut unknown = native
            .blocks()
            .iter()
            .map(|block| block.name())
            .filter(|name| !CARRIED_BLOCKS.contains(name));
        if let Some(first) = unknown.next() {
            let others = Some(unknown.count())
                .filter(|&count| count > 0)
                .map(|count| format!(" and {count} more"));
            self.lose(&format!("the private block {first}{}", others.unwrap_or_default()));
        }
    }

    fn lose(&mut self, what: &str) {
        self.losses.push(Diagnostic::warning(
            "mark-detail-lost",
            format!("outside its TIFF the mark loses {what}"),
        ));
    }
}

fn link(hyperlink: Hyperlink) -> Link {
    match hyperlink.page() {
        Some(number) => Link::Page(number),
        None if hyperlink.location.is_empty() => Link::Target(hyperlink.link),
        None => Link::Target(format!("{}#{}", hyperlink.link, hyperlink.location)),
    }
}

fn missing(what: &str) -> Error {
    Error::malformed(format!("expected a block with the mark's {what}"))
}
