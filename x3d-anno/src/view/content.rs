//! What a label holds, and the loading of what it names.

use std::collections::HashMap;
use std::rc::Rc;
use std::sync::Arc;

use annokit_common::decode_text;
use base64::Engine;

use super::graph::{Bound, Graph};
use crate::{Annotation, AnnotationKind, Limit, Limits, ParseOptions, Result, Scene};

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
        /// The page that the label leads to: the first `http`, `https` or `mailto` URL, if none was loaded.
        #[cfg_attr(feature = "serde", serde(skip_serializing_if = "Option::is_none"))]
        url: Option<String>,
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
            Self::Text { text, .. } | Self::Link { url: text } => text,
            Self::Icon { url, .. } => url.as_deref().unwrap_or("(default icon)"),
            Self::Model { url } => url.as_deref().unwrap_or("(model)"),
        }
    }

    /// The address that a click on the label opens.
    pub(crate) fn link(&self) -> Option<&str> {
        let url = match self {
            Self::Text { url, .. } => url.as_deref()?,
            Self::Link { url } => url,
            Self::Icon { .. } | Self::Model { .. } => return None,
        };
        is_safe_link(url).then_some(url)
    }
}

/// A file that an Inline or an annotation names, read as a scene.
pub(crate) struct LoadedScene {
    pub(crate) url: String,
    pub(crate) scene: Result<Scene<'static>>,
}

/// Asks the resolver at most once for each URL.
pub(crate) struct Loader<'l, 'r> {
    resolver: Option<&'l mut Resolver<'r>>,
    limits: Limits,
    loaded: HashMap<String, Option<Arc<[u8]>>>,
    scenes: HashMap<String, Rc<LoadedScene>>,
    /// The bytes of all that is loaded.
    held: u64,
    /// The bytes of the copies that annotations have taken of its text.
    copied: u64,
}

impl<'l, 'r> Loader<'l, 'r> {
    pub(crate) fn new(resolver: Option<&'l mut Resolver<'r>>, limits: Limits) -> Self {
        Self {
            resolver,
            limits,
            loaded: HashMap::new(),
            scenes: HashMap::new(),
            held: 0,
            copied: 0,
        }
    }

    pub(crate) fn can_load(&self) -> bool {
        self.resolver.is_some()
    }

    /// What has been loaded from `url`, as a scene. It is parsed once, and nothing that it names is loaded.
    pub(crate) fn scene(&mut self, url: &str) -> Option<Rc<LoadedScene>> {
        let bytes = self.loaded.get(url)?.as_ref()?;
        let options = ParseOptions { limits: self.limits, ..ParseOptions::default() };
        let parsed = self.scenes.entry(url.into()).or_insert_with(|| {
            let scene = Scene::parse_with(bytes, &options).map(Scene::into_owned);
            Rc::new(LoadedScene { url: url.into(), scene })
        });
        Some(Rc::clone(parsed))
    }

    /// The first of an Inline's files that can be had.
    pub(crate) fn inlined(
        &mut self,
        graph: &Graph<'_>,
        inline: Bound,
    ) -> Result<Option<Rc<LoadedScene>>> {
        let urls: Vec<_> = graph.strings(inline, "url").map(String::from).collect();
        let url = self.first(&urls, |url, _| Some(url.clone()))?;
        Ok(url.and_then(|url| self.scene(&url)))
    }

    /// The first of `urls` whose bytes `accept` makes something of.
    fn first<T>(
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
                let loaded = self.first(urls, |_, bytes| text_in(&bytes))?;
                let url = urls.iter().find(|url| loaded.is_none() && is_safe_link(url)).cloned();
                let text = loaded.unwrap_or_else(|| own.text.clone());
                let is_html = own.content_type.to_ascii_lowercase().contains("html");
                let text = if is_html { super::html::to_text(&text) } else { text };
                Content::Text { text, url }
            }
            AnnotationKind::Icon => self
                .first(urls, icon)?
                .unwrap_or_else(|| Content::Icon { url: None, image: DEFAULT_ICON.into() }),
            AnnotationKind::Group(_) => Content::Model { url: None },
            AnnotationKind::Url => {
                let any = |url: &String, bytes: Arc<[u8]>| match crate::detect(&bytes) {
                    Some(_) => Some(Content::Model { url: Some(url.clone()) }),
                    None => icon(url, bytes.clone())
                        .or_else(|| Some(Content::Text { text: text_in(&bytes)?, url: None })),
                };
                let link = || Content::Link { url: urls.first().cloned().unwrap_or_default() };
                self.first(urls, any)?.unwrap_or_else(link)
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
fn is_safe_link(url: &str) -> bool {
    let scheme = url.split_once(':').map_or("", |parts| parts.0);
    let is_safe = ["http", "https", "mailto"].iter().any(|safe| safe.eq_ignore_ascii_case(scheme));
    is_safe && url.chars().all(crate::write::is_xml_char)
}

fn text_in(bytes: &[u8]) -> Option<String> {
    let text = decode_text(bytes, None).text;
    let is_binary = text.contains(|c: char| c.is_control() && !c.is_whitespace());
    (!is_binary).then(|| text.replace("\r\n", "\n").trim_end().into())
}
