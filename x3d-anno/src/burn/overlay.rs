//! Holds a target's labels just before the eye, on the line of sight to the target, without a script.
//!
//! That is what puts them in front of all geometry, square to the screen, and at one size. A ProximitySensor at the
//! target says where the eye is and how it is turned, and its routes drive this chain:
//!
//! 1. A Transform shrinks everything to almost nothing about the eye. The target is now at the eye, but still lies
//!    in its own direction from there.
//! 2. A Transform turns the axes to the camera's, and makes x and y much longer than z.
//! 3. Two Billboards swing the z axis to point at the eye. In those stretched axes the swing is a very small angle,
//!    which on the screen is a shear: z comes to lie along the line of sight, and x and y stay square to the camera.
//! 4. A sheet moves out along that axis to a fixed depth, and makes one unit one pixel.
//!
//! An OrthoViewpoint's lines of sight are parallel, so there only depth is shrunk, and no Billboard is needed.
//! While the target is out of view, a VisibilitySensor swaps all this for a plain sheet that is fixed to the camera.
//!
//! A Layer or a ScreenGroup would be shorter, but is beyond the Immersive profile, and view3dscene draws neither.

use std::collections::btree_map::{BTreeMap, Entry};

use glam::{DAffine3, DMat3, DQuat, DVec2, DVec3};

use super::cards::LAYER_STEP;
use super::parts::{OFF, ON, Parts, rounded};
use super::plan::{Plan, Sheet};
use super::policy::SiteNodes;
use super::sites::Site;
use super::stretch;
use crate::view::camera;
use crate::view::layout::nearest;
use crate::{NodeId, Point, Rect, Result, Value};

/// How much longer x and y are made than z. A label in a corner is then a few parts in a thousand too large.
/// More would mend that, and lose the Billboards' small angles in a viewer's single precision.
const STRETCH: f64 = 10.0;
/// What is left of the distance to the farthest viewpoint after shrinking, as a share of the sheet's depth.
/// It is the share by which a label is smaller from there.
const REMAINDER: f64 = 1e-3;
/// Labels take turns among this many depths, so that where two overlap one is wholly in front.
const LEVELS: usize = 16;
/// In pixels: more than a card is thick, and than [`REMAINDER`] can move it.
const LEVEL_STEP: f64 = 6.0 * LAYER_STEP;
/// A flat projection spreads its depth buffer evenly, so there one unit of a sheet is this deep, in metres.
const FLAT_STEP: f64 = 0.004;
/// The sensor must hold the viewer wherever that goes.
const SENSOR_SIDE: f64 = 1e12;
/// The choice of the Switch that holds the labels, for when their target is out of view.
const DOCKED: i32 = 1;

/// What the overlays of all targets share.
pub(super) struct Overlays {
    /// An empty Switch whose choice is the view of the viewpoint that was last bound.
    chooser: Option<NodeId>,
    first_view: usize,
    nothing: NodeId,
    /// The level of each target's first label.
    levels: BTreeMap<NodeId, usize>,
}

impl Overlays {
    pub(super) fn new(parts: &mut Parts<'_, '_>, plan: &Plan) -> Result<Self> {
        let mut levels = BTreeMap::new();
        let mut label_count = 0;
        for site in &plan.sites {
            levels.insert(site.id, label_count);
            label_count += site.callouts.len();
        }
        let mut chooser = None;
        if label_count > 0 && !plan.view_of_viewpoint.is_empty() {
            let switch =
                parts.relay("Switch", &[("whichChoice", (plan.first_view as i32).into())])?;
            for (&viewpoint, &view) in &plan.view_of_viewpoint {
                let bound = parts.filter((viewpoint, "isBound"))?;
                parts.trigger((bound, "inputTrue"), &[switch], view as i32)?;
            }
            chooser = Some(switch);
        }
        Ok(Self {
            chooser,
            first_view: plan.first_view,
            nothing: parts.node("Group", &[])?,
            levels,
        })
    }

    /// The overlay of one target, to stand at its reference point. `None` if it has nothing to show.
    pub(super) fn build(
        &self,
        parts: &mut Parts<'_, '_>,
        site: &Site,
        nodes: &SiteNodes,
    ) -> Result<Option<NodeId>> {
        if site.callouts.is_empty() {
            return Ok(None);
        }
        let first = &site.sheets[self.first_view];
        let unit = parts.scene.header.unit("length");
        let (scale, scale_turn) = stretch::undo(site.to_world.matrix3);
        // The eye's place is worked out from the numbers as they are written, since shrinking magnifies any error.
        let scale = DVec3::from(scale.to_array().map(rounded));
        let scale_turn = rotation(parts, scale_turn);
        let [x, y, z, angle] = scale_turn;
        let axes =
            DMat3::from_quat(camera::rotation([x, y, z, angle * parts.scene.header.unit("angle")]));
        let undone = axes * DMat3::from_diagonal(scale) * axes.transpose();
        let to_world = DAffine3::from_mat3_translation(site.to_world.matrix3 * undone, first.world);
        let (_, turn, eye) =
            (to_world.inverse() * first.view.to_world).to_scale_rotation_translation();
        let shrinkings = site
            .sheets
            .iter()
            .map(|sheet| sheet.depth / sheet.world.distance(sheet.view.position()));
        let mut overlay = Overlay {
            shared: self,
            sensor: parts.node("ProximitySensor", &[("size", [SENSOR_SIDE; 3].into())])?,
            eye: if eye.is_finite() { (eye / unit).to_array() } else { [0.0; 3] }.into(),
            turn: rotation(parts, turn).into(),
            shrinking: rounded(REMAINDER * shrinkings.fold(1.0, f64::min).max(1e-9)),
            unit,
            parts,
            site,
            nodes,
        };
        let children = overlay.assemble()?;
        let mut fields = vec![("children", children.into())];
        if scale != DVec3::ONE {
            fields.push(("scale", scale.to_array().into()));
            fields.push(("scaleOrientation", scale_turn.into()));
        }
        parts.node("Transform", &fields).map(Some)
    }

    /// Shows the one of `nodes` that belongs to the view in use.
    fn by_view(&self, parts: &mut Parts<'_, '_>, nodes: Vec<NodeId>) -> Result<NodeId> {
        let differ = nodes.iter().any(|&node| node != nodes[0]);
        let Some(chooser) = self.chooser.filter(|_| differ) else {
            return Ok(nodes[self.first_view]);
        };
        let switch = parts.switch(nodes, self.first_view as i32)?;
        parts.route((chooser, "whichChoice"), (switch, "whichChoice"));
        Ok(switch)
    }
}

fn rotation(parts: &Parts<'_, '_>, turn: DQuat) -> [f64; 4] {
    let (DVec3 { x, y, z }, angle) =
        if turn.is_finite() { turn } else { DQuat::IDENTITY }.to_axis_angle();
    [x, y, z, angle / parts.scene.header.unit("angle")].map(rounded)
}

struct Overlay<'o, 'p, 'a> {
    shared: &'o Overlays,
    parts: &'o mut Parts<'p, 'a>,
    site: &'o Site,
    nodes: &'o SiteNodes,
    sensor: NodeId,
    /// What the sensor will say in the first view, for a viewer that draws before it senses.
    eye: Value,
    turn: Value,
    shrinking: f64,
    unit: f64,
}

impl Overlay<'_, '_, '_> {
    fn assemble(&mut self) -> Result<Vec<NodeId>> {
        let site = self.site;
        let dock = self.dock()?;
        let when_unseen = if dock.is_some() { DOCKED } else { OFF };
        // A VisibilitySensor is silent until it is first seen, and a viewer may start at any viewpoint.
        // So views that do not see the target have a Switch of their own, which starts as they need it.
        let mut chains = BTreeMap::new();
        let mut switches = BTreeMap::new();
        let mut by_view = Vec::new();
        for sheet in &site.sheets {
            let lens = sheet.view.is_perspective;
            let chain = match chains.entry(lens) {
                Entry::Occupied(known) => *known.get(),
                Entry::Vacant(place) => *place.insert(self.chain(lens)?),
            };
            by_view.push(match switches.entry((lens, sheet.sees_target)) {
                Entry::Occupied(known) => *known.get(),
                Entry::Vacant(place) => {
                    let choices: Vec<_> = [chain].into_iter().chain(dock).collect();
                    let choice = if sheet.sees_target { ON } else { when_unseen };
                    *place.insert(self.parts.switch(choices, choice)?)
                }
            });
        }
        let parts = &mut *self.parts;
        let labels = self.shared.by_view(parts, by_view)?;
        let first = &site.sheets[self.shared.first_view];
        let one_pixel = rounded(first.view.pixel_size(first.world) / self.unit);
        let watcher = parts.node("VisibilitySensor", &[("size", [one_pixel; 3].into())])?;
        let gate = parts.gate(&switches.into_values().collect::<Vec<_>>(), when_unseen)?;
        parts.route((watcher, "isActive"), (gate, "set_boolean"));
        // The viewer must not walk into the labels, nor count them when it fits the whole scene into view.
        let fields =
            [("enabled", false.into()), ("bboxSize", [0.0; 3].into()), ("children", labels.into())];
        Ok(vec![self.sensor, watcher, parts.node("Collision", &fields)?])
    }

    /// A Transform whose field `at_eye` follows the eye, and whose field `turned` follows the way that it looks.
    fn follower(
        &mut self,
        at_eye: Option<&str>,
        turned: Option<&str>,
        scale: [f64; 3],
        child: NodeId,
    ) -> Result<NodeId> {
        let transform = self.parts.transform([0.0; 3], scale, child)?;
        for (field, value, event) in
            [(at_eye, &self.eye, "position_changed"), (turned, &self.turn, "orientation_changed")]
        {
            if let Some(field) = field {
                self.parts.scene.store(transform, field, value)?;
                self.parts.route((self.sensor, event), (transform, field));
            }
        }
        Ok(transform)
    }

    /// The chain of the module's description, with the sheets of all views that have this kind of lens.
    fn chain(&mut self, is_perspective: bool) -> Result<NodeId> {
        let shrinking = self.shrinking;
        let across = if is_perspective { shrinking * STRETCH } else { 1.0 };
        let outer_scale = DVec3::new(across, across, shrinking);
        let mut sheets = Vec::new();
        for sheet in &self.site.sheets {
            sheets.push(if sheet.view.is_perspective == is_perspective {
                let children = self.attached(sheet)?;
                self.hang(sheet, DVec2::ZERO, outer_scale, children)?
            } else {
                self.shared.nothing
            });
        }
        let mut inner = self.shared.by_view(self.parts, sheets)?;
        if !is_perspective {
            let turned = self.follower(None, Some("rotation"), [1.0; 3], inner)?;
            return self.follower(
                Some("center"),
                Some("scaleOrientation"),
                outer_scale.into(),
                turned,
            );
        }
        // One Billboard with no axis would do, but view3dscene lays that parallel to the screen.
        for axis in [DVec3::X, DVec3::Y] {
            let fields = [("axisOfRotation", axis.to_array().into()), ("children", inner.into())];
            inner = self.parts.node("Billboard", &fields)?;
        }
        let turned = self.follower(None, Some("rotation"), [STRETCH, STRETCH, 1.0], inner)?;
        self.follower(Some("center"), None, [shrinking; 3], turned)
    }

    /// The sheets that are fixed to the camera; `None` if no label stays when its target leaves.
    fn dock(&mut self) -> Result<Option<NodeId>> {
        let mut sheets = Vec::new();
        for sheet in &self.site.sheets {
            let mut cards = Vec::new();
            for (index, place) in sheet.places.iter().enumerate() {
                if let Some(label) = place.docked {
                    cards.push(self.card(sheet, index, label, sheet.view.area.center())?);
                }
            }
            if cards.is_empty() {
                return Ok(None);
            }
            sheets.push(self.hang(
                sheet,
                sheet.view.middle * sheet.view.unit(),
                DVec3::ONE,
                cards,
            )?);
        }
        let sheets = self.shared.by_view(self.parts, sheets)?;
        self.follower(Some("translation"), Some("rotation"), [1.0; 3], sheets).map(Some)
    }

    /// Puts `children` at the sheet's depth, `shift` metres off the axis, one unit to a pixel.
    /// `outer_scale` is what the nodes round it do, which it undoes.
    fn hang(
        &mut self,
        sheet: &Sheet,
        shift: DVec2,
        outer_scale: DVec3,
        children: Vec<NodeId>,
    ) -> Result<NodeId> {
        let view = &sheet.view;
        let pixel = view.unit() / view.scale_at(sheet.depth / view.unit());
        let deep = if view.is_perspective { pixel } else { FLAT_STEP };
        let in_units = |metres: DVec3| (metres / outer_scale / self.unit).to_array();
        self.parts.transform(
            in_units(shift.extend(-sheet.depth)),
            in_units(DVec3::new(pixel, pixel, deep)),
            children,
        )
    }

    /// The cards, lead lines and dot of one view, with the target at the origin.
    fn attached(&mut self, sheet: &Sheet) -> Result<Vec<NodeId>> {
        let mut children = Vec::new();
        for (index, place) in sheet.places.iter().enumerate() {
            children.push(self.card(sheet, index, place.attached, sheet.anchor)?);
            let end = offset(nearest(place.attached, sheet.anchor), sheet.anchor);
            if let Some(line) = self.nodes.callouts[index].line.filter(|_| end != DVec2::ZERO) {
                // Lines pass behind every card and dot.
                let line = self.at_level(sheet, LEVELS + 1, DVec2::ZERO, end.length(), line)?;
                let turn = rotation(self.parts, DQuat::from_rotation_z(end.to_angle()));
                self.parts.scene.store(line, "rotation", &turn.into())?;
                children.push(line);
            }
        }
        if let Some(dot) = self.nodes.dot {
            children.push(self.at_level(sheet, LEVELS, DVec2::ZERO, 1.0, dot)?);
        }
        Ok(children)
    }

    /// The card of callout `index` in the box `label`, on a sheet whose origin is at `origin` on the screen.
    fn card(
        &mut self,
        sheet: &Sheet,
        index: usize,
        label: Rect<f64>,
        origin: Point<f64>,
    ) -> Result<NodeId> {
        // The layout cuts a box that is larger than the view, and the card shrinks to fit it.
        let [width, height] = self.site.callouts[index].size;
        let fit = (label.width() / width).min(label.height() / height);
        let level = (self.shared.levels[&self.site.id] + index) % LEVELS;
        self.at_level(
            sheet,
            level,
            offset(label.center(), origin),
            fit,
            self.nodes.callouts[index].card,
        )
    }

    /// Sets `child` back by some levels, and enlarges it by as much as that would make it look smaller.
    fn at_level(
        &mut self,
        sheet: &Sheet,
        level: usize,
        place: DVec2,
        scale: f64,
        child: NodeId,
    ) -> Result<NodeId> {
        let back = level as f64 * LEVEL_STEP;
        let growth = if sheet.view.is_perspective { 1.0 + back / sheet.view.scale } else { 1.0 };
        self.parts.transform((place * growth).extend(-back).into(), [scale * growth; 3], child)
    }
}

/// From `origin` to `point`, with y upward.
fn offset(point: Point<f64>, origin: Point<f64>) -> DVec2 {
    DVec2::new(point.x - origin.x, origin.y - point.y)
}
