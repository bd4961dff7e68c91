//! Cameras, and where they put a point on the screen.

use std::f64::consts::{FRAC_PI_4, PI};

use glam::{DAffine3, DQuat, DVec2, DVec3};

use super::layout::nearest;
use crate::{Point, Rect};

/// How a [`Camera`] flattens the scene.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Projection {
    /// As a Viewpoint does.
    Perspective {
        /// The angle in radians across the view's shorter side.
        field_of_view: f64,
    },
    /// As an OrthoViewpoint does.
    Orthographic {
        /// Least x, least y, greatest x and greatest y in metres. One side widens to fit the view's shape.
        extent: [f64; 4],
    },
}

/// A viewer's place in the world. The default is X3D's: at 0 0 10, looking down the z axis.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Camera {
    /// In metres.
    pub position: [f64; 3],
    /// An axis, and an angle in radians.
    pub orientation: [f64; 4],
    /// The lens.
    pub projection: Projection,
}

impl Default for Camera {
    fn default() -> Self {
        let projection = Projection::Perspective { field_of_view: FRAC_PI_4 };
        Self { position: [0.0, 0.0, 10.0], orientation: [0.0, 0.0, 1.0, 0.0], projection }
    }
}

pub(crate) fn rotation([x, y, z, angle]: [f64; 4]) -> DQuat {
    let axis = DVec3::new(x, y, z).try_normalize();
    axis.map_or(DQuat::IDENTITY, |axis| DQuat::from_axis_angle(axis, angle))
}

/// A camera, placed in the world and fitted to its part of the view.
#[derive(Clone, Copy)]
pub(crate) struct View {
    pub(crate) to_world: DAffine3,
    pub(crate) from_world: DAffine3,
    pub(crate) area: Rect<f64>,
    pub(crate) is_perspective: bool,
    /// The pixels in one of the camera's units; in perspective, at a depth of one unit.
    pub(crate) scale: f64,
    /// The point of the camera's plane that is in the middle of the area.
    pub(crate) middle: DVec2,
}

impl View {
    /// `None` if the camera can see nothing.
    pub(super) fn new(camera: &Camera, parent: DAffine3, area: Rect<f64>) -> Option<Self> {
        let turn = rotation(camera.orientation);
        let to_world = parent * DAffine3::from_rotation_translation(turn, camera.position.into());
        let from_world = to_world.inverse();
        let mut middle = DVec2::ZERO;
        let scale = match camera.projection {
            Projection::Perspective { field_of_view }
                if field_of_view > 0.0 && field_of_view < PI =>
            {
                area.width().min(area.height()) / 2.0 / (field_of_view / 2.0).tan()
            }
            Projection::Orthographic { extent: [left, bottom, right, top] }
                if left < right && bottom < top =>
            {
                middle = DVec2::new(left.midpoint(right), bottom.midpoint(top));
                (area.width() / (right - left)).min(area.height() / (top - bottom))
            }
            _ => return None,
        };
        let is_perspective = matches!(camera.projection, Projection::Perspective { .. });
        from_world.is_finite().then_some(Self {
            to_world,
            from_world,
            area,
            is_perspective,
            scale,
            middle,
        })
    }

    pub(crate) fn position(&self) -> DVec3 {
        self.to_world.translation
    }

    /// The metres in one of the camera's units, which a Transform round the viewpoint can change.
    pub(crate) fn unit(&self) -> f64 {
        self.to_world.matrix3.x_axis.length()
    }

    /// The pixels in one of the camera's units at this depth.
    pub(crate) fn scale_at(&self, depth: f64) -> f64 {
        if self.is_perspective { self.scale / depth } else { self.scale }
    }

    /// A measure of depth that grows towards the camera, and is linear across a flat face on the screen.
    pub(crate) fn nearness(&self, depth: f64) -> f64 {
        if self.is_perspective { 1.0 / depth } else { -depth }
    }

    /// Where a point that is given in the camera's coordinates falls on the screen.
    pub(crate) fn flatten(&self, eye: DVec3) -> Point<f64> {
        let offset = (eye.truncate() - self.middle) * self.scale_at(-eye.z);
        let center = self.area.center();
        Point::new(center.x + offset.x, center.y - offset.y)
    }

    /// The point of the world that is at this place on the screen and has this [`nearness`](Self::nearness).
    pub(crate) fn unproject(&self, point: Point<f64>, nearness: f64) -> DVec3 {
        // That function is its own inverse.
        let depth = self.nearness(nearness);
        let center = self.area.center();
        let offset = DVec2::new(point.x - center.x, center.y - point.y);
        let eye = (offset / self.scale_at(depth) + self.middle).extend(-depth);
        self.to_world.transform_point3(eye)
    }

    /// `None` for a point that is not in front of the camera.
    pub(crate) fn project(&self, world: DVec3) -> Option<Point<f64>> {
        let eye = self.from_world.transform_point3(world);
        let point = self.flatten(eye);
        (eye.z < 0.0 && point.x.is_finite() && point.y.is_finite()).then_some(point)
    }

    pub(crate) fn sees(&self, world: DVec3) -> bool {
        self.project(world).is_some_and(|point| nearest(self.area, point) == point)
    }

    /// How many metres one pixel covers at a point; behind the camera, as far in front.
    pub(crate) fn pixel_size(&self, world: DVec3) -> f64 {
        let eye = self.from_world.transform_point3(world);
        let depth = if eye.z < 0.0 { -eye.z } else { eye.length() };
        let size = self.unit() / self.scale_at(depth);
        if size.is_normal() { size } else { 0.01 }
    }

    /// The point in the view nearest to where `world` is; for one behind the camera, on the side to turn to.
    pub(crate) fn anchor(&self, world: DVec3) -> Point<f64> {
        let point = self.project(world).unwrap_or_else(|| {
            let eye = self.from_world.transform_point3(world).truncate();
            let beyond_the_edge = self.area.width() + self.area.height();
            let way = eye.try_normalize().unwrap_or(DVec2::NEG_Y) * beyond_the_edge;
            let center = self.area.center();
            Point::new(center.x + way.x, center.y - way.y)
        });
        nearest(self.area, point)
    }

    /// The turn that a Billboard at `to_world` makes to face the viewer.
    pub(super) fn billboard(&self, to_world: DAffine3, axis: DVec3) -> DAffine3 {
        let viewer = to_world.inverse() * self.to_world;
        let turn = || {
            let to_viewer = viewer.translation.try_normalize()?;
            let Some(axis) = axis.try_normalize() else {
                let x = viewer.matrix3.y_axis.cross(to_viewer).try_normalize()?;
                return Some(DAffine3::from_cols(x, to_viewer.cross(x), to_viewer, DVec3::ZERO));
            };
            let from = DVec3::Z.reject_from(axis);
            let to = to_viewer.reject_from(axis);
            Some(DAffine3::from_axis_angle(axis, from.cross(to).dot(axis).atan2(from.dot(to))))
        };
        turn().unwrap_or(DAffine3::IDENTITY)
    }
}
