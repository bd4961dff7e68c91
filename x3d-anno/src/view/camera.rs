use glam::{DAffine3, DQuat, DVec3};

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
        let projection = Projection::Perspective { field_of_view: std::f64::consts::FRAC_PI_4 };
        Self { position: [0.0, 0.0, 10.0], orientation: [0.0, 0.0, 1.0, 0.0], projection }
    }
}

pub(super) fn rotation([x, y, z, angle]: [f64; 4]) -> DQuat {
    let axis = DVec3::new(x, y, z).try_normalize();
    axis.map_or(DQuat::IDENTITY, |axis| DQuat::from_axis_angle(axis, angle))
}

/// A camera, placed in the world and fitted to a view.
#[derive(Clone, Copy)]
pub(crate) struct View {
    pub(super) to_world: DAffine3,
    from_world: DAffine3,
    projection: Projection,
    pub(crate) width: f64,
    pub(crate) height: f64,
}

impl View {
    /// `None` if the camera can see nothing.
    pub(super) fn new(
        camera: &Camera,
        parent: DAffine3,
        [width, height]: [u32; 2],
    ) -> Option<Self> {
        let own = DAffine3::from_rotation_translation(
            rotation(camera.orientation),
            camera.position.into(),
        );
        let (to_world, projection) = (parent * own, camera.projection);
        let has_lens = match projection {
            Projection::Perspective { field_of_view } => {
                field_of_view > 0.0 && field_of_view < std::f64::consts::PI
            }
            Projection::Orthographic { extent: [left, bottom, right, top] } => {
                left < right && bottom < top
            }
        };
        let from_world = to_world.inverse();
        let view =
            Self { to_world, from_world, projection, width: width.into(), height: height.into() };
        (has_lens && from_world.is_finite()).then_some(view)
    }

    /// The pixels in one of the camera's units at this depth, and the point that is in the middle of the view.
    fn scale(&self, depth: f64) -> (f64, [f64; 2]) {
        match self.projection {
            Projection::Perspective { field_of_view } => {
                (self.width.min(self.height) / 2.0 / (field_of_view / 2.0).tan() / depth, [0.0; 2])
            }
            Projection::Orthographic { extent: [left, bottom, right, top] } => {
                let scale = (self.width / (right - left)).min(self.height / (top - bottom));
                (scale, [left.midpoint(right), bottom.midpoint(top)])
            }
        }
    }

    /// `None` for a point that is not in front of the camera.
    pub(super) fn project(&self, world: DVec3) -> Option<Point<f64>> {
        let eye = self.from_world.transform_point3(world);
        let (scale, [x, y]) = self.scale(-eye.z);
        let point = Point::new(
            self.width / 2.0 + (eye.x - x) * scale,
            self.height / 2.0 - (eye.y - y) * scale,
        );
        (eye.z < 0.0 && point.x.is_finite() && point.y.is_finite()).then_some(point)
    }

    pub(crate) fn sees(&self, world: DVec3) -> bool {
        self.project(world).is_some_and(|Point { x, y }| {
            (0.0..=self.width).contains(&x) && (0.0..=self.height).contains(&y)
        })
    }

    /// How many metres one pixel covers at a point; behind the camera, as far in front.
    pub(crate) fn pixel_size(&self, world: DVec3) -> f64 {
        let eye = self.from_world.transform_point3(world);
        let depth = if eye.z < 0.0 { -eye.z } else { eye.length() };
        let size = self.to_world.matrix3.x_axis.length() / self.scale(depth).0;
        if size.is_normal() { size } else { 0.01 }
    }

    /// The scale at which something lifted `pixels` towards the camera looks as large as it did before.
    pub(crate) fn foreshortening(&self, pixels: f64) -> f64 {
        let focal_length = self.scale(1.0).0;
        match self.projection {
            Projection::Perspective { .. } => focal_length / (focal_length + pixels),
            Projection::Orthographic { .. } => 1.0,
        }
    }

    /// Where a box on the screen lies on a Billboard at `world`, in units of `unit` metres with y upward, `lift` such
    /// units in front of it. A Billboard faces the viewer, so away from the middle it is not parallel to the screen.
    pub(crate) fn on_billboard(
        &self,
        world: DVec3,
        area: Rect<f64>,
        unit: f64,
        lift: f64,
    ) -> Option<Rect<f64>> {
        let Projection::Perspective { .. } = self.projection else { return None };
        if !self.sees(world) {
            return None;
        }
        let place = DAffine3::from_translation(world);
        let eye = (place * self.billboard(place, DVec3::ZERO)).inverse() * self.to_world;
        let [a, b, c, d] = area.corners().map(|Point { x, y }| {
            let ray = eye.transform_vector3(DVec3::new(
                x - self.width / 2.0,
                self.height / 2.0 - y,
                -self.scale(1.0).0,
            ));
            (eye.translation + ray * (lift * unit - eye.translation.z) / ray.z) / unit
        });
        let inner = Rect::new(a.x.max(d.x), c.y.max(d.y), b.x.min(c.x), a.y.min(b.y));
        (inner.width() > 0.0 && inner.height() > 0.0).then_some(inner)
    }

    /// The point in the view nearest to where `world` is; for one behind the camera, on the side to turn to.
    pub(super) fn anchor(&self, world: DVec3) -> Point<f64> {
        let point = self.project(world).unwrap_or_else(|| {
            let eye = self.from_world.transform_point3(world).truncate();
            let way =
                eye.try_normalize().unwrap_or(glam::DVec2::NEG_Y) * (self.width + self.height);
            Point::new(self.width / 2.0 + way.x, self.height / 2.0 - way.y)
        });
        Point::new(point.x.clamp(0.0, self.width), point.y.clamp(0.0, self.height))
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
            let (from, to) = (DVec3::Z.reject_from(axis), to_viewer.reject_from(axis));
            Some(DAffine3::from_axis_angle(axis, from.cross(to).dot(axis).atan2(from.dot(to))))
        };
        turn().unwrap_or(DAffine3::IDENTITY)
    }
}
