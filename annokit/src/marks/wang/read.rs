use std::collections::HashSet;

use annokit_common::{Diagnostic, Error, Limits, Resolution, Result, Setting, Timestamp};
use annokit_model::{Kind, Link, Mark, Picture, Stroke, TextStyle, Visibility};
use oian::{Annotations, BlockName, Hyperlink, MarkKind};

use super::{COLLAPSED_SIZE, DEFAULT_GROUP, REDACTION};
use crate::marks::layer::Layer;
use crate::marks::pictures::PictureBudget;
use crate::marks::text::listed;

/// Blocks whose whole meaning is in the model, or that have none, on a mark of the kind that they belong to.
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
        let native = self.native;
        let attributes = &self.native.attributes;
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
        let native = self.native;
        let attributes = &self.native.attributes;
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
            if text.has_lost_objects {
                self.lose("a picture, an object or a link's address in its RTF");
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
        style.bold = font.is_bold();
        style.italic = font.italic != 0;
        style.underline = font.underline != 0;
        style.strikeout = font.strikeout != 0;
        mark.style = Some(style);
        let is_a_dot = mark.bounds.width().max(mark.bounds.height()) <= COLLAPSED_SIZE;
        if is_a_dot && mark.kind != Kind::OcrRegion {
            mark.kind = Kind::Note;
            mark.collapsed = true;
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
        mark.author = named(native.author());
        mark.editor = named(native.editor());
        mark.created = native.created().and_then(Timestamp::from_unix_seconds);
        mark.modified = native.modified().and_then(Timestamp::from_unix_seconds);
        mark.link = self.link();
        let names = [&mark.group, &mark.picture.as_ref().and_then(|picture| picture.file.clone())];
        let target = match &mark.link {
            Some(Link::Target(target)) => Some(target),
            _ => None,
        };
        if names
            .into_iter()
            .flatten()
            .chain(target)
            .any(|name| name.contains(char::REPLACEMENT_CHARACTER))
        {
            let message = "a name or link is not in its code page; try the `code_page` option";
            let warning = Diagnostic::warning("wang-text-undecodable", message);
            self.losses.push(warning.with_setting(Setting::CodePage));
        }
        let unread = self.unread_blocks(mark.kind);
        if !unread.is_empty() {
            self.lose(&listed(&unread));
        }
    }

    fn link(&mut self) -> Option<Link> {
        let Ok(hyperlink) = self.native.hyperlink() else {
            self.lose("its hyperlink, which cannot be read");
            return None;
        };
        let hyperlink = hyperlink?;
        if let Some(number) = hyperlink.page() {
            return Some(Link::Page(number));
        }
        let Hyperlink { link, location, working_directory, .. } = hyperlink;
        let target = if location.is_empty() { link } else { format!("{link}#{location}") };
        Some(Link::Target(in_folder(target, &working_directory)))
    }

    /// The blocks that the mark was not made from, each as a message names it.
    fn unread_blocks(&self, kind: Kind) -> Vec<String> {
        let native = self.native.kind();
        let mut seen = HashSet::new();
        let mut unread = Vec::new();
        for block in self.native.blocks() {
            let name = block.name();
            let is_blank = block.data().iter().all(|&byte| byte == 0);
            let is_carried = match name {
                BlockName::DATA => native.has_points() || native.has_image() || is_blank,
                BlockName::FILE_NAME | BlockName::DIB => native.has_image() || is_blank,
                BlockName::TEXT => native.has_text() || is_blank,
                BlockName::INDEX => self.native.index().is_some() || is_blank,
                REDACTION => kind == Kind::Redaction,
                _ if CARRIED_BLOCKS.contains(&name) => true,
                _ => {
                    unread.push(format!("the private block {name}"));
                    continue;
                }
            };
            // Of blocks with one name, only the first is read.
            let is_repeated = !seen.insert(name);
            if is_repeated && self.native.block(name) != Some(block.data()) {
                unread.push(format!("a second block {name}"));
            } else if !is_carried {
                unread.push(format!("the block {name}"));
            }
        }
        unread
    }

    fn lose(&mut self, what: &str) {
        self.losses.push(Diagnostic::warning(
            "mark-detail-lost",
            format!("outside its TIFF the mark loses {what}"),
        ));
    }
}

/// A relative link as it reads from anywhere. One that is whole already has no use for its working folder.
fn in_folder(target: String, folder: &str) -> String {
    const SEPARATORS: [char; 2] = ['\\', '/'];
    // A colon ends a drive's letter or a URL's scheme.
    let start = target.split(['\\', '/', '#']).next().unwrap_or_default();
    let is_whole = target.starts_with(SEPARATORS) || start.contains(':');
    if is_whole || folder.trim().is_empty() {
        return target;
    }
    let separator = if folder.contains('/') { '/' } else { '\\' };
    format!("{}{separator}{target}", folder.trim_end_matches(SEPARATORS))
}

fn missing(what: &str) -> Error {
    Error::malformed(format!("expected a block with the mark's {what}"))
}
