//! The standard nodes from which labels and their behaviour are made. A label is built one unit to a pixel.

use std::collections::HashMap;

use crate::view::content::{LINE_HEIGHT, PADDING, data_url, is_safe_link, text_size, wrap};
use crate::{Annotation, AnnotationKind, Content, NodeId, Result, Route, Scene, Statement, Value};

/// Some viewers set their fixed-pitch font wide and ignore `maxExtent`; at this size it still fits its card.
const TEXT_SIZE: f64 = 12.5;

pub(super) struct Parts<'p, 'a> {
    pub(super) scene: &'p mut Scene<'a>,
    /// The nodes that pass events on, and their routes; they go at the end of the scene.
    pub(super) logic: Vec<NodeId>,
    pub(super) routes: Vec<Statement>,
    /// The shape of each picture that was loaded, by its URL, so that it is embedded once.
    pub(super) icons: HashMap<String, NodeId>,
}

impl Parts<'_, '_> {
    pub(super) fn node(&mut self, type_name: &str, fields: &[(&str, Value)]) -> Result<NodeId> {
        let id = self.scene.create(type_name, fields)?;
        if let Some(found) = self.scene.get(id).builtin() {
            self.scene.header.require(found.component, found.level);
        }
        Ok(id)
    }

    pub(super) fn relay(&mut self, type_name: &str, fields: &[(&str, Value)]) -> Result<NodeId> {
        self.node(type_name, fields).inspect(|&id| self.logic.push(id))
    }

    pub(super) fn route(&mut self, from: (NodeId, &str), to: (NodeId, &str)) {
        self.routes.push(Route::statement(from, to));
    }

    pub(super) fn switch(&mut self, child: NodeId, on: bool) -> Result<NodeId> {
        self.node(
            "Switch",
            &[("whichChoice", (i32::from(on) - 1).into()), ("children", child.into())],
        )
    }

    /// A node that sends `choice` each time `event` is true.
    pub(super) fn trigger(&mut self, event: (NodeId, &str), choice: i32) -> Result<NodeId> {
        let trigger = self.relay("IntegerTrigger", &[("integerKey", choice.into())])?;
        self.route(event, (trigger, "set_boolean"));
        Ok(trigger)
    }

    /// A filter whose `set_boolean` turns `switch` on and off.
    pub(super) fn gate(&mut self, switch: NodeId) -> Result<NodeId> {
        // Viewers differ on whether a trigger heeds FALSE, so each is sent only TRUE.
        let (filter, negated) =
            (self.relay("BooleanFilter", &[])?, self.relay("BooleanFilter", &[])?);
        self.route((filter, "inputNegate"), (negated, "set_boolean"));
        for (source, choice) in [(filter, 0), (negated, -1)] {
            let trigger = self.trigger((source, "inputTrue"), choice)?;
            self.route((trigger, "triggerValue"), (switch, "whichChoice"));
        }
        Ok(filter)
    }

    /// A shape of one colour, whatever the lighting.
    fn shape(
        &mut self,
        geometry: NodeId,
        color: [f64; 3],
        line_style: Option<NodeId>,
    ) -> Result<NodeId> {
        let material = self.node(
            "Material",
            &[("diffuseColor", [0.0; 3].into()), ("emissiveColor", color.into())],
        )?;
        let appearance = self.node("Appearance", &[("material", material.into())])?;
        if let Some(style) = line_style {
            self.scene.header.require("Shape", 2);
            self.scene.append(appearance, "lineProperties", style)?;
        }
        self.node("Shape", &[("appearance", appearance.into()), ("geometry", geometry.into())])
    }

    fn indexed(&mut self, type_name: &str, points: Vec<f64>) -> Result<NodeId> {
        let indices = Value::Integers((0..points.len() as i64 / 3).chain([-1]).collect());
        let points = self.node("Coordinate", &[("point", Value::Numbers(points))])?;
        self.node(type_name, &[("coordIndex", indices), ("coord", points.into())])
    }

    fn rectangle(&mut self, [width, height]: [f64; 2], z: f64) -> Result<NodeId> {
        let (x, y) = (width / 2.0, height / 2.0);
        self.indexed("IndexedFaceSet", vec![-x, -y, z, x, -y, z, x, y, z, -x, y, z])
    }

    pub(super) fn lead_line(&mut self, end: [f64; 3], style: NodeId) -> Result<NodeId> {
        let line = self.indexed("IndexedLineSet", [[0.0; 3], end].concat())?;
        // Grey shows on both the usual backgrounds.
        self.shape(line, [0.55; 3], Some(style))
    }

    /// An annotation's content, centred on the origin.
    pub(super) fn label(
        &mut self,
        annotation: &Annotation,
        content: &Content,
        view_width: f64,
    ) -> Result<NodeId> {
        if let AnnotationKind::Group(group) = &annotation.kind {
            let fields = [
                ("translation", group.bbox_center.map(|n| 0.0 - n).into()),
                ("children", group.children.clone().into()),
            ];
            return self.node("Transform", &fields);
        }
        if let Content::Icon { url, image } = content {
            if let Some(&known) = url.as_ref().and_then(|url| self.icons.get(url)) {
                return Ok(known);
            }
            // What was not loaded is left to the viewer, which falls back on the last URL.
            let mut urls = if url.is_some() { Vec::new() } else { annotation.url.clone() };
            urls.push(data_url(image));
            let texture = self.node(
                "ImageTexture",
                &[("url", urls.into()), ("repeatS", false.into()), ("repeatT", false.into())],
            )?;
            let appearance = self.node("Appearance", &[("texture", texture.into())])?;
            let square = self.rectangle([32.0; 2], 0.0)?;
            let shape = self
                .node("Shape", &[("appearance", appearance.into()), ("geometry", square.into())])?;
            self.icons.extend(url.clone().map(|url| (url, shape)));
            return Ok(shape);
        }
        let is_link = !matches!(content, Content::Text { .. }) && is_safe_link(content.caption());
        let lines = wrap(content.caption(), view_width);
        let size = text_size(&lines);
        let font = [
            ("family", "TYPEWRITER".into()),
            ("justify", vec!["BEGIN".to_owned(), "MIDDLE".to_owned()].into()),
            ("size", TEXT_SIZE.into()),
            ("spacing", (LINE_HEIGHT / TEXT_SIZE).into()),
        ];
        let font = self.node("FontStyle", &font)?;
        let text = self.node(
            "Text",
            &[
                ("string", lines.into()),
                ("maxExtent", (size[0] - 2.0 * PADDING).into()),
                ("fontStyle", font.into()),
            ],
        )?;
        let text = self.shape(text, if is_link { [0.0, 0.0, 0.8] } else { [0.0; 3] }, None)?;
        let text = self.node(
            "Transform",
            &[
                ("translation", [PADDING - size[0] / 2.0, 0.0, 0.0].into()),
                ("children", text.into()),
            ],
        )?;
        let card = self.rectangle(size, -1.0)?;
        let children = ("children", vec![self.shape(card, [1.0, 1.0, 0.88], None)?, text].into());
        if is_link {
            return self.node(
                "Anchor",
                &[
                    ("url", content.caption().into()),
                    ("description", content.caption().into()),
                    children,
                ],
            );
        }
        self.node("Group", &[children])
    }
}
