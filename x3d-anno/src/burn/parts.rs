//! Makes standard nodes and routes, and declares the components that they need.

use std::collections::HashMap;

use crate::{NodeId, Result, Route, Scene, Statement, Value};

/// A Switch's `whichChoice` for its first child, and for none.
pub(super) const ON: i32 = 0;
pub(super) const OFF: i32 = -1;

pub(super) type Color = [f64; 3];

pub(super) struct Parts<'p, 'a> {
    pub(super) scene: &'p mut Scene<'a>,
    /// The nodes that pass events on, and their routes; they go at the end of the scene.
    logic: Vec<NodeId>,
    routes: Vec<Statement>,
    appearances: HashMap<([u64; 3], Option<NodeId>), NodeId>,
}

impl<'p, 'a> Parts<'p, 'a> {
    pub(super) fn new(scene: &'p mut Scene<'a>) -> Self {
        Self { scene, logic: Vec::new(), routes: Vec::new(), appearances: HashMap::new() }
    }

    /// Puts the relays and their routes into the scene.
    pub(super) fn finish(self) {
        let statements = &mut self.scene.tree.statements;
        // Routes that now end at a relay must come after it.
        let is_route = |statement: &mut Statement| matches!(statement, Statement::Route(_));
        let old_routes: Vec<_> = statements.extract_if(.., is_route).collect();
        statements.extend(self.logic.into_iter().map(Statement::Node));
        statements.extend(old_routes);
        statements.extend(self.routes);
    }

    pub(super) fn node(&mut self, type_name: &str, fields: &[(&str, Value)]) -> Result<NodeId> {
        let id = self.scene.create(type_name, fields)?;
        if let Some(found) = self.scene.get(id).builtin() {
            self.scene.header.require(found.component, found.level);
        }
        Ok(id)
    }

    pub(super) fn group(&mut self, children: Vec<NodeId>) -> Result<NodeId> {
        self.node("Group", &[("children", children.into())])
    }

    /// Moves and scales `children`.
    pub(super) fn transform(
        &mut self,
        translation: [f64; 3],
        scale: [f64; 3],
        children: impl Into<Value>,
    ) -> Result<NodeId> {
        let mut fields = Vec::new();
        for (name, value, default) in [("translation", translation, 0.0), ("scale", scale, 1.0)] {
            if value != [default; 3] {
                fields.push((name, value.map(rounded).into()));
            }
        }
        fields.push(("children", children.into()));
        self.node("Transform", &fields)
    }

    pub(super) fn switch(&mut self, children: impl Into<Value>, choice: i32) -> Result<NodeId> {
        self.node("Switch", &[("whichChoice", choice.into()), ("children", children.into())])
    }

    /// A node that is not drawn, and only passes events on.
    pub(super) fn relay(&mut self, type_name: &str, fields: &[(&str, Value)]) -> Result<NodeId> {
        self.node(type_name, fields).inspect(|&id| self.logic.push(id))
    }

    pub(super) fn route(&mut self, from: (NodeId, &str), to: (NodeId, &str)) {
        self.routes.push(Route::statement(from, to));
    }

    /// Sets `switches` to `choice` each time `event` is sent. It must be an event that is only ever true,
    /// since viewers differ on whether a trigger heeds FALSE.
    pub(super) fn trigger(
        &mut self,
        event: (NodeId, &str),
        switches: &[NodeId],
        choice: i32,
    ) -> Result<()> {
        let trigger = self.relay("IntegerTrigger", &[("integerKey", choice.into())])?;
        self.route(event, (trigger, "set_boolean"));
        for &switch in switches {
            self.route((trigger, "triggerValue"), (switch, "whichChoice"));
        }
        Ok(())
    }

    /// A BooleanFilter that is fed by `event`.
    pub(super) fn filter(&mut self, event: (NodeId, &str)) -> Result<NodeId> {
        let filter = self.relay("BooleanFilter", &[])?;
        self.route(event, (filter, "set_boolean"));
        Ok(filter)
    }

    /// A node whose `set_boolean` sets `switches` to their first child if true, and else to `otherwise`.
    pub(super) fn gate(&mut self, switches: &[NodeId], otherwise: i32) -> Result<NodeId> {
        let filter = self.relay("BooleanFilter", &[])?;
        let negated = self.filter((filter, "inputNegate"))?;
        self.trigger((filter, "inputTrue"), switches, ON)?;
        self.trigger((negated, "inputTrue"), switches, otherwise)?;
        Ok(filter)
    }

    /// A shape of one colour, whatever the lighting.
    pub(super) fn shape(
        &mut self,
        geometry: NodeId,
        color: Color,
        line_style: Option<NodeId>,
    ) -> Result<NodeId> {
        let key = (color.map(f64::to_bits), line_style);
        let appearance = match self.appearances.get(&key) {
            Some(&known) => known,
            None => self.appearance(color, line_style)?,
        };
        self.appearances.insert(key, appearance);
        self.node("Shape", &[("appearance", appearance.into()), ("geometry", geometry.into())])
    }

    fn appearance(&mut self, color: Color, line_style: Option<NodeId>) -> Result<NodeId> {
        let colors = [("diffuseColor", [0.0; 3].into()), ("emissiveColor", color.into())];
        let material = self.node("Material", &colors)?;
        let appearance = self.node("Appearance", &[("material", material.into())])?;
        if let Some(style) = line_style {
            self.scene.header.require("Shape", 2);
            self.scene.append(appearance, "lineProperties", style)?;
        }
        Ok(appearance)
    }

    /// An IndexedFaceSet or an IndexedLineSet that joins `points` in order, at the depth `z`.
    pub(super) fn path(&mut self, type_name: &str, points: &[[f64; 2]], z: f64) -> Result<NodeId> {
        let indexes = Value::Integers((0..points.len() as i64).chain([-1]).collect());
        let numbers = points.iter().flat_map(|&[x, y]| [x, y, z]).map(rounded).collect();
        let points = self.node("Coordinate", &[("point", Value::Numbers(numbers))])?;
        self.node(type_name, &[("coordIndex", indexes), ("coord", points.into())])
    }

    /// Centred on the z axis.
    pub(super) fn rectangle(&mut self, size: [f64; 2], z: f64) -> Result<NodeId> {
        let [x, y] = size.map(|side| side / 2.0);
        self.path("IndexedFaceSet", &[[-x, -y], [x, -y], [x, y], [-x, y]], z)
    }
}

/// Six digits are about as many as a viewer's single precision can use.
pub(super) fn rounded(number: f64) -> f64 {
    // Adding zero turns -0 into 0.
    format!("{number:.5e}").parse().ok().filter(|n: &f64| n.is_finite()).unwrap_or(1.0) + 0.0
}
