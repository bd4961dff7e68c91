//! The sensors and routes that show a label when the pointer asks for it.

use std::collections::{BTreeMap, HashMap};
use std::f64::consts::TAU;

use super::parts::{Color, OFF, ON, Parts};
use super::plan::Plan;
use super::sites::{Callout, SensorPlace, Site};
use crate::{DisplayPolicy, NodeId, Result};

/// It shows on black, on white, and on the grey of a model without colours.
const LINE_COLOR: Color = [0.9, 0.35, 0.0];
const DOT_RADIUS: f64 = 3.0;
/// A dot that answers the pointer is larger, and has a white middle.
const HANDLE_RADIUS: f64 = 7.0;
const DOT_CORNERS: u32 = 16;

/// One callout's nodes, each inside the switches that decide whether it shows.
pub(super) struct Switched {
    pub(super) card: NodeId,
    /// From the origin to 1 0 0.
    pub(super) line: Option<NodeId>,
}

pub(super) struct SiteNodes {
    /// One for each callout.
    pub(super) callouts: Vec<Switched>,
    /// What is drawn on the target itself.
    pub(super) dot: Option<NodeId>,
}

/// The nodes that all targets share, each made when it is first needed.
#[derive(Default)]
pub(super) struct Policies {
    /// The trigger that puts out every POINTER_ACTIVATE label.
    hide_all: Option<NodeId>,
    /// By their LineProperties.
    lines: HashMap<NodeId, NodeId>,
    /// By whether they answer the pointer.
    dots: HashMap<bool, NodeId>,
}

impl Policies {
    pub(super) fn apply(
        &mut self,
        parts: &mut Parts<'_, '_>,
        plan: &Plan,
        site: &Site,
        cards: &BTreeMap<NodeId, NodeId>,
    ) -> Result<SiteNodes> {
        let mut sensor = None;
        let mut dot = None;
        let has_steady_line = site.target.lead_line_style.is_some()
            && site.callouts.iter().any(|callout| !plan.labels[&callout.annotation].is_switched);
        if site.callouts.iter().any(Callout::needs_pointer) {
            let touch = parts.node("TouchSensor", &[])?;
            if let SensorPlace::Beside(parent) = site.sensor_place {
                parts.scene.add_child(parent, touch)?;
            }
            let handle = self.dot(parts, true)?;
            dot = Some(parts.group(vec![touch, handle])?);
            sensor = Some(touch);
        } else if has_steady_line {
            // The model may hide the marker, and a line should always show where it ends.
            dot = Some(self.dot(parts, false)?);
        }
        let mut callouts = Vec::new();
        for callout in &site.callouts {
            let label = &plan.labels[&callout.annotation];
            let mut card = cards[&callout.annotation];
            let mut line =
                site.target.lead_line_style.map(|style| self.line(parts, style)).transpose()?;
            if let Some(line) = line.as_mut().filter(|_| label.is_switched) {
                // The line goes out with its label.
                *line = parts.switch(*line, if label.annotation.enabled { ON } else { OFF })?;
                parts.route((card, "whichChoice"), (*line, "whichChoice"));
            }
            if let Some(sensor) = sensor.filter(|_| callout.needs_pointer()) {
                card = parts.switch(card, OFF)?;
                line = line.map(|line| parts.switch(line, OFF)).transpose()?;
                let switches: Vec<_> = line.into_iter().chain([card]).collect();
                self.connect(parts, sensor, callout.policy, &switches)?;
            }
            callouts.push(Switched { card, line });
        }
        Ok(SiteNodes { callouts, dot })
    }

    fn connect(
        &mut self,
        parts: &mut Parts<'_, '_>,
        sensor: NodeId,
        policy: DisplayPolicy,
        switches: &[NodeId],
    ) -> Result<()> {
        if policy == DisplayPolicy::PointerOver {
            let gate = parts.gate(switches, OFF)?;
            parts.route((sensor, "isOver"), (gate, "set_boolean"));
            return Ok(());
        }
        // Pressing puts out all such labels, and releasing shows this one, so the two never race.
        let hide_all = match self.hide_all {
            Some(trigger) => trigger,
            None => {
                *self.hide_all.insert(parts.relay("IntegerTrigger", &[("integerKey", OFF.into())])?)
            }
        };
        let pressed = parts.filter((sensor, "isActive"))?;
        parts.route((pressed, "inputTrue"), (hide_all, "set_boolean"));
        for &switch in switches {
            parts.route((hide_all, "triggerValue"), (switch, "whichChoice"));
        }
        let released = parts.relay("BooleanTrigger", &[])?;
        parts.route((sensor, "touchTime"), (released, "set_triggerTime"));
        parts.trigger((released, "triggerTrue"), switches, ON)
    }

    fn line(&mut self, parts: &mut Parts<'_, '_>, style: NodeId) -> Result<NodeId> {
        if let Some(&known) = self.lines.get(&style) {
            return Ok(known);
        }
        let path = parts.path("IndexedLineSet", &[[0.0, 0.0], [1.0, 0.0]], 0.0)?;
        let line = parts.shape(path, LINE_COLOR, Some(style))?;
        self.lines.insert(style, line);
        Ok(line)
    }

    fn dot(&mut self, parts: &mut Parts<'_, '_>, is_handle: bool) -> Result<NodeId> {
        if let Some(&known) = self.dots.get(&is_handle) {
            return Ok(known);
        }
        let dot = if is_handle {
            let ring = disc(parts, HANDLE_RADIUS, LINE_COLOR, 0.0)?;
            let middle = disc(parts, DOT_RADIUS, [1.0; 3], super::cards::LAYER_STEP)?;
            parts.group(vec![ring, middle])?
        } else {
            disc(parts, DOT_RADIUS, LINE_COLOR, 0.0)?
        };
        self.dots.insert(is_handle, dot);
        Ok(dot)
    }
}

fn disc(parts: &mut Parts<'_, '_>, radius: f64, color: Color, z: f64) -> Result<NodeId> {
    let corner = |index| {
        let point =
            glam::DVec2::from_angle(TAU * f64::from(index) / f64::from(DOT_CORNERS)) * radius;
        // A hundredth of a pixel is exact enough, and keeps the file short.
        ((point * 100.0).round() / 100.0).to_array()
    };
    let corners: Vec<_> = (0..DOT_CORNERS).map(corner).collect();
    let face = parts.path("IndexedFaceSet", &corners, z)?;
    parts.shape(face, color, None)
}
