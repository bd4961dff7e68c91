//! What each annotation looks like. A card is centred on the origin, and built one unit to a pixel.

use std::collections::{BTreeMap, HashMap};

use glam::DVec3;

use super::embed;
use super::parts::{Color, OFF, ON, Parts};
use super::plan::Plan;
use super::sites::Label;
use crate::findings::{Findings, quoted};
use crate::view::content::{Loader, data_url};
use crate::view::measure::{
    COLUMN_WIDTH, ICON_SIDE, LINE_HEIGHT, PADDING, columns, text_size, wrap,
};
use crate::{AnnotationKind, Content, Diagnostic, NodeId, Result, Value};

const PAPER: Color = [1.0, 1.0, 0.88];
const FRAME: Color = [0.25, 0.25, 0.25];
const INK: Color = [0.0, 0.0, 0.0];
const LINK_INK: Color = [0.0, 0.0, 0.8];
/// Viewers with a narrow font stretch each line to its `length`. view3dscene ignores that and has a wide font,
/// which at this size just fills the line.
const TEXT_SIZE: f64 = 12.5;
/// Letters are made taller, to use the height of the line that their width does not let them fill.
const TEXT_STRETCH: f64 = 1.2;
/// The step from the frame to the paper, and from the paper to the text.
pub(super) const LAYER_STEP: f64 = 0.25;

/// A Switch for each annotation, which is on while that is enabled, and takes over its name and its metadata.
pub(super) fn build(
    parts: &mut Parts<'_, '_>,
    plan: &Plan,
    loader: &mut Loader<'_, '_>,
    findings: &mut Findings,
) -> Result<BTreeMap<NodeId, NodeId>> {
    let mut builder =
        Builder { parts, findings, embedded: HashMap::new(), font: None, pickable: plan.pickable };
    let mut cards = BTreeMap::new();
    for (&id, label) in &plan.labels {
        builder.report_unloaded(id, label, loader);
        let face = builder.face(id, label, loader)?;
        let card = builder.parts.switch(face, if label.annotation.enabled { ON } else { OFF })?;
        let scene = &mut *builder.parts.scene;
        scene.get_mut(card).def = scene.get(id).def;
        if let Some(metadata) = label.annotation.metadata {
            scene.append(card, "metadata", metadata)?;
        }
        cards.insert(id, card);
    }
    Ok(cards)
}

struct Builder<'b, 'p, 'a> {
    parts: &'b mut Parts<'p, 'a>,
    findings: &'b mut Findings,
    /// The node of each picture and model that was loaded, by its URL, so that it is in the file once.
    embedded: HashMap<String, NodeId>,
    font: Option<NodeId>,
    pickable: bool,
}

impl Builder<'_, '_, '_> {
    fn warn(&mut self, id: NodeId, code: &'static str, message: String) {
        self.findings.add(self.parts.scene.get(id).at(), Diagnostic::warning(code, message));
    }

    fn report_unloaded(&mut self, id: NodeId, label: &Label, loader: &Loader<'_, '_>) {
        let urls = &label.annotation.url;
        let kept = match &label.content {
            Content::Text { url, .. } => url.as_ref().filter(|_| self.pickable),
            Content::Link { url } => Some(url),
            Content::Model { url } => url.as_ref(),
            // An icon keeps what was not loaded, for the viewer to try.
            Content::Icon { .. } => return,
        };
        let is_loaded = urls.iter().any(|url| loader.has_loaded(url));
        if let Some(url) = urls.iter().find(|&url| !is_loaded && Some(url) != kept) {
            let message = format!("{} was not loaded, and is left out of the label", quoted(url));
            self.warn(id, "x3d-not-followed", message);
        } else if let Content::Link { url } = &label.content
            && label.content.link().is_none()
        {
            let message =
                format!("{} was not loaded, so the label shows only its name", quoted(url));
            self.warn(id, "x3d-not-followed", message);
        }
    }

    fn face(&mut self, id: NodeId, label: &Label, loader: &mut Loader<'_, '_>) -> Result<NodeId> {
        if let AnnotationKind::Group(group) = &label.annotation.kind {
            return self.model(label, group.children.clone());
        }
        match &label.content {
            Content::Icon { url: None, image } => {
                // The viewer falls back on the last URL.
                let urls = label.annotation.url.iter().cloned().chain([data_url(image)]);
                self.icon(urls.collect())
            }
            Content::Icon { url: Some(url), image } => {
                self.once(url, |builder| builder.icon(vec![data_url(image)]))
            }
            Content::Model { url: Some(url) } => {
                match loader.scene(url).as_ref().map(|loaded| &loaded.scene) {
                    Some(Ok(model)) => {
                        let inline = self.once(url, |builder| builder.inline(id, url, model))?;
                        self.model(label, vec![inline])
                    }
                    failed => {
                        let why = failed.and_then(|parsed| parsed.as_ref().err());
                        let why = why.map(|error| format!(": {error}")).unwrap_or_default();
                        let message = format!(
                            "the label shows only the name of {}, which cannot be read{why}",
                            quoted(url)
                        );
                        self.warn(id, "x3d-not-followed", message);
                        self.text(id, label)
                    }
                }
            }
            _ => self.text(id, label),
        }
    }

    fn once(
        &mut self,
        url: &str,
        build: impl FnOnce(&mut Self) -> Result<NodeId>,
    ) -> Result<NodeId> {
        if let Some(&known) = self.embedded.get(url) {
            return Ok(known);
        }
        let node = build(self)?;
        self.embedded.insert(url.into(), node);
        Ok(node)
    }

    fn inline(&mut self, id: NodeId, url: &str, model: &crate::Scene<'_>) -> Result<NodeId> {
        let embedded = embed::as_data_url(model)?;
        if embedded.lost_something {
            let message = format!(
                "the scripts, annotations and URLs in {} are left out of the label",
                quoted(url)
            );
            self.warn(id, "x3d-not-followed", message);
        }
        self.parts.node("Inline", &[("url", vec![embedded.url].into())])
    }

    /// Brings geometry from the scene's units to pixels, with its front in the plane of the other cards.
    fn model(&mut self, label: &Label, children: Vec<NodeId>) -> Result<NodeId> {
        let measure = label.measure;
        let scale = measure.scale * self.parts.scene.header.unit("length");
        let shift: DVec3 = -measure.front * measure.scale;
        self.parts.transform(shift.into(), [scale; 3], children)
    }

    fn icon(&mut self, urls: Vec<String>) -> Result<NodeId> {
        let parts = &mut *self.parts;
        let fields = [("url", urls.into()), ("repeatS", false.into()), ("repeatT", false.into())];
        let texture = parts.node("ImageTexture", &fields)?;
        let appearance = parts.node("Appearance", &[("texture", texture.into())])?;
        let square = parts.rectangle([ICON_SIDE; 2], 0.0)?;
        parts.node("Shape", &[("appearance", appearance.into()), ("geometry", square.into())])
    }

    fn font(&mut self) -> Result<NodeId> {
        if let Some(font) = self.font {
            return Ok(font);
        }
        let fields = [
            ("family", "TYPEWRITER".into()),
            ("style", "BOLD".into()),
            ("justify", vec!["BEGIN".to_owned(), "MIDDLE".to_owned()].into()),
            ("size", TEXT_SIZE.into()),
            ("spacing", super::parts::rounded(LINE_HEIGHT / TEXT_SIZE / TEXT_STRETCH).into()),
        ];
        Ok(*self.font.insert(self.parts.node("FontStyle", &fields)?))
    }

    fn text(&mut self, id: NodeId, label: &Label) -> Result<NodeId> {
        let caption = label.content.caption();
        if let Some(letter) = caption.chars().find(|&c| !is_in_viewers_fonts(c)) {
            let message = format!(
                "viewers' own fonts lack {letter:?}, so {} may show as empty boxes",
                quoted(caption)
            );
            self.warn(id, "x3d-font", message);
        }
        let link = label.content.link().filter(|_| self.pickable);
        let lines = wrap(caption, label.view_width);
        let size = text_size(&lines);
        let lengths = lines.iter().map(|line| columns(line) as f64 * COLUMN_WIDTH).collect();
        let fields = [
            ("string", lines.into()),
            ("length", Value::Numbers(lengths)),
            ("fontStyle", self.font()?.into()),
        ];
        let parts = &mut *self.parts;
        let text = parts.node("Text", &fields)?;
        let text = parts.shape(text, if link.is_some() { LINK_INK } else { INK }, None)?;
        let start = [PADDING - size[0] / 2.0, 0.0, 0.0];
        let text = parts.transform(start, [1.0, TEXT_STRETCH, 1.0], text)?;
        let frame = parts.rectangle(size, -2.0 * LAYER_STEP)?;
        let paper = parts.rectangle(size.map(|side| side - 2.0), -LAYER_STEP)?;
        let children =
            vec![parts.shape(frame, FRAME, None)?, parts.shape(paper, PAPER, None)?, text];
        match link {
            Some(url) => {
                let fields = [
                    ("url", url.into()),
                    ("description", url.into()),
                    ("children", children.into()),
                ];
                parts.node("Anchor", &fields)
            }
            None => parts.group(children),
        }
    }
}

/// What the fixed-pitch font of X_ITE has: Latin, Greek and Cyrillic letters, and the usual signs.
fn is_in_viewers_fonts(c: char) -> bool {
    let is_letter = matches!(c, '\0'..='\u{24F}' | '\u{384}'..='\u{3CE}' | '\u{400}'..='\u{45F}' | '\u{48A}'..='\u{4F9}');
    is_letter || c.is_whitespace() || "–—‘’‚“”„†‡•…‰‹›€№™∂∆∏∑−√∞∫≈≠≤≥".contains(c)
}
