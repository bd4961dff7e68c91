//! What a label holds, and how large that makes it.

use std::collections::HashMap;
use std::sync::Arc;

use annokit_common::decode_text;
use base64::Engine;

use crate::{Annotation, AnnotationKind, Limit, Limits, Result};

/// Text is set in a fixed-pitch font, so that its size is known without the font.
pub(crate) const FONT_SIZE: f64 = 13.0;
pub(crate) const COLUMN_WIDTH: f64 = 8.0;
pub(crate) const LINE_HEIGHT: f64 = 16.0;
pub(crate) const PADDING: f64 = 5.0;
const MOST_COLUMNS: f64 = 36.0;
const DEFAULT_ICON: &[u8] = include_bytes!("default_icon.png");

/// Gives the bytes at a URL, or `None` if they cannot or should not be had. This crate fetches nothing itself.
pub type Resolver<'r> = dyn FnMut(&str) -> Option<Vec<u8>> + 'r;

/// What a label shows.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize),
    serde(tag = "content", rename_all = "lowercase")
)]
#[non_exhaustive]
pub enum Content {
    /// Plain text.
    #[non_exhaustive]
    Text {
        /// All of it, though the label may have room for less.
        text: String,
    },
    /// A picture.
    #[non_exhaustive]
    Icon {
        /// Where it came from; `None` for the default icon.
        url: Option<String>,
        /// A PNG or JPEG file.
        #[cfg_attr(feature = "serde", serde(skip))]
        image: Arc<[u8]>,
    },
    /// An address that was not loaded, shown for the user to follow.
    #[non_exhaustive]
    Link {
        /// The first of the annotation's URLs.
        url: String,
    },
    /// Geometry, for a 3D viewer to draw.
    #[non_exhaustive]
    Model {
        /// The scene that holds it; `None` for a GroupAnnotation's own children.
        url: Option<String>,
    },
}

impl Content {
    /// The words that stand for it.
    pub(crate) fn caption(&self) -> &str {
        match self {
            Self::Text { text } | Self::Link { url: text } => text,
            Self::Icon { url, .. } => url.as_deref().unwrap_or("(default icon)"),
            Self::Model { url } => url.as_deref().unwrap_or("(model)"),
        }
    }
}

/// Asks the resolver at most once for each URL.
pub(crate) struct Loader<'l, 'r> {
    resolver: Option<&'l mut Resolver<'r>>,
    limits: Limits,
    loaded: HashMap<String, Option<Arc<[u8]>>>,
    /// The bytes of all that is loaded, and of the copies that annotations have taken of its text.
    held: u64,
    copied: u64,
}

impl<'l, 'r> Loader<'l, 'r> {
    pub(crate) fn new(resolver: Option<&'l mut Resolver<'r>>, limits: Limits) -> Self {
        Self { resolver, limits, loaded: HashMap::new(), held: 0, copied: 0 }
    }

    /// The first of `urls` whose bytes `accept` makes something of.
    pub(super) fn first<T>(
        &mut self,
        urls: &[String],
        accept: impl Fn(&String, Arc<[u8]>) -> Option<T>,
    ) -> Result<Option<T>> {
        let Some(resolver) = &mut self.resolver else { return Ok(None) };
        for url in urls {
            let load =
                || resolver(url).inspect(|bytes| self.held += bytes.len() as u64).map(Arc::from);
            if let Some(bytes) = self.loaded.entry(url.clone()).or_insert_with(load).clone() {
                let checked = self.limits.check(Limit::Size, self.held);
                checked.map_err(|error| error.context("the files that the scene names"))?;
                if let Some(found) = accept(url, bytes) {
                    return Ok(Some(found));
                }
            }
        }
        Ok(None)
    }

    /// Whether the resolver has given something for `url`.
    pub(crate) fn has_loaded(&self, url: &str) -> bool {
        self.loaded.get(url).is_some_and(Option::is_some)
    }

    pub(crate) fn content(&mut self, annotation: &Annotation) -> Result<Content> {
        let content = self.choose_content(annotation)?;
        if annotation.url.iter().any(|url| self.has_loaded(url)) {
            self.copied += content.caption().len() as u64;
            let checked = self.limits.check_expansion(self.held, self.copied);
            checked.map_err(|error| {
                error.context("a file's text on every annotation that names it")
            })?;
        }
        Ok(content)
    }

    fn choose_content(&mut self, annotation: &Annotation) -> Result<Content> {
        let icon = |url: &String, image: Arc<[u8]>| {
            image_type(&image).map(|_| Content::Icon { url: Some(url.clone()), image })
        };
        let urls = &annotation.url;
        Ok(match &annotation.kind {
            AnnotationKind::Text(own) => {
                let text = self
                    .first(urls, |_, bytes| text_in(&bytes))?
                    .unwrap_or_else(|| own.text.clone());
                let is_html = own.content_type.to_ascii_lowercase().contains("html");
                Content::Text { text: if is_html { super::html::to_text(&text) } else { text } }
            }
            AnnotationKind::Icon => self
                .first(urls, icon)?
                .unwrap_or_else(|| Content::Icon { url: None, image: DEFAULT_ICON.into() }),
            AnnotationKind::Group(_) => Content::Model { url: None },
            AnnotationKind::Url => {
                // A scene is recognised but not read, so nothing that it names is ever loaded.
                let any = |url: &String, bytes: Arc<[u8]>| match crate::detect(&bytes) {
                    Some(_) => Some(Content::Model { url: Some(url.clone()) }),
                    None => icon(url, bytes.clone())
                        .or_else(|| Some(Content::Text { text: text_in(&bytes)? })),
                };
                self.first(urls, any)?.unwrap_or_else(|| Content::Link {
                    url: urls.first().cloned().unwrap_or_default(),
                })
            }
        })
    }
}

fn image_type(bytes: &[u8]) -> Option<&'static str> {
    match bytes {
        [0x89, b'P', b'N', b'G', ..] => Some("image/png"),
        [0xFF, 0xD8, 0xFF, ..] => Some("image/jpeg"),
        _ => None,
    }
}

pub(crate) fn data_url(image: &[u8]) -> String {
    let encoded = base64::engine::general_purpose::STANDARD.encode(image);
    format!("data:{};base64,{encoded}", image_type(image).unwrap_or("image/png"))
}

/// Whether following a link only opens a page or a message.
pub(crate) fn is_safe_link(url: &str) -> bool {
    let scheme = url.split_once(':').map_or("", |parts| parts.0);
    ["http", "https", "mailto"].iter().any(|safe| safe.eq_ignore_ascii_case(scheme))
}

fn text_in(bytes: &[u8]) -> Option<String> {
    let text = decode_text(bytes, None).text;
    let is_binary = text.contains(|c: char| c.is_control() && !c.is_whitespace());
    (!is_binary).then(|| text.replace("\r\n", "\n").trim_end().into())
}

/// East Asian characters and emoji take two columns.
pub(crate) fn columns(text: &str) -> usize {
    text.chars()
        .map(|c| if matches!(c, '\u{2E80}'..='\u{D7FF}' | '\u{F900}'..) { 2 } else { 1 })
        .sum()
}

/// Breaks text into lines, at spaces where it can, to suit a view of this width.
pub(crate) fn wrap(text: &str, view_width: f64) -> Vec<String> {
    let most = ((view_width - 2.0 * PADDING) / COLUMN_WIDTH).clamp(2.0, MOST_COLUMNS) as usize;
    let mut lines = Vec::new();
    for paragraph in text.lines() {
        let (mut line, mut used) = (String::new(), 0);
        for word in paragraph
            .split(|c: char| c.is_whitespace() || c.is_control())
            .filter(|word| !word.is_empty())
        {
            if used > 0 {
                if used + 1 + columns(word) > most {
                    lines.push(std::mem::take(&mut line));
                    used = 0;
                } else {
                    line.push(' ');
                    used += 1;
                }
            }
            for c in word.chars().filter(|&c| crate::write::is_xml_char(c)) {
                let width = columns(c.encode_utf8(&mut [0; 4]));
                if used + width > most {
                    lines.push(std::mem::take(&mut line));
                    used = 0;
                }
                line.push(c);
                used += width;
            }
        }
        lines.push(line);
    }
    lines
}

pub(crate) fn text_size(lines: &[String]) -> [f64; 2] {
    let widest = lines.iter().map(|line| columns(line)).max().unwrap_or(0).max(1);
    [
        widest as f64 * COLUMN_WIDTH + 2.0 * PADDING,
        lines.len().max(1) as f64 * LINE_HEIGHT + 2.0 * PADDING,
    ]
}

/// A label's size in pixels, where `pixel` is the size of one in the scene's units.
pub(crate) fn label_size(
    annotation: &Annotation,
    content: &Content,
    pixel: f64,
    view_width: f64,
) -> [f64; 2] {
    match (&annotation.kind, content) {
        (AnnotationKind::Group(group), _)
            if group.bbox_size[..2].iter().all(|&side| side > 0.0) =>
        {
            [0, 1].map(|axis| (group.bbox_size[axis] / pixel).clamp(8.0, 1e6))
        }
        (AnnotationKind::Group(_), _) => [64.0; 2],
        (_, Content::Icon { .. }) => [32.0; 2],
        _ => text_size(&wrap(content.caption(), view_width)),
    }
}
