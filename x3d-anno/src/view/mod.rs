//! Which annotations show, and where.

pub(crate) mod camera;
pub(crate) mod content;
mod evaluate;
pub(crate) mod graph;
mod html;
pub(crate) mod layout;
pub(crate) mod measure;
mod output;
mod pointer;
pub(crate) mod stage;
pub(crate) mod viewpoints;
pub(crate) mod walk;

pub use self::camera::{Camera, Projection};
pub use self::content::{Content, Resolver};
use crate::{Diagnostic, DisplayPolicy, Layout, Limits, NodeId, Point, Rect};

/// The viewer's state, for [`Scene::evaluate`](crate::Scene::evaluate) and [`Scene::burn`](crate::Scene::burn).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ViewOptions {
    /// The `DEF` name or description of the viewpoint to use; by default the scene's first.
    pub viewpoint: Option<String>,
    /// A camera to use instead of any viewpoint.
    pub camera: Option<Camera>,
    /// The view's width and height in pixels; by default 800 by 600.
    pub size: [u32; 2],
    /// The `DEF` name of what the pointer is over: a target, its group, or anything in that group.
    pub hover: Option<String>,
    /// The `DEF` names of what has been clicked, earliest first.
    pub clicks: Vec<String>,
    /// The groups to show. If empty, those that the scene's AnnotationLayer lists, or else all.
    pub groups: Vec<String>,
    /// The layouts to try. If empty, those that the scene's AnnotationLayer lists, or else circular.
    pub layouts: Vec<Layout>,
    /// Bounds on nesting, on the number of labels, and on how far `USE` and `PROTO` may multiply the scene.
    pub limits: Limits,
}

impl Default for ViewOptions {
    fn default() -> Self {
        Self {
            viewpoint: None,
            camera: None,
            size: [800, 600],
            hover: None,
            clicks: Vec::new(),
            groups: Vec::new(),
            layouts: Vec::new(),
            limits: Limits::default(),
        }
    }
}

/// What a viewer shows. As text it is a table.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Evaluation {
    /// The view's width and height in pixels.
    pub size: [u32; 2],
    /// The name or description of the viewpoint that was used, if it has one.
    pub viewpoint: Option<String>,
    /// The layout that was used; `None` if none had room for all the labels.
    pub layout: Option<Layout>,
    /// One entry for each annotation and each path to its target, in the order of the file.
    pub shown: Vec<Shown>,
    /// The edges of the model's shapes on the screen, as polylines. It is empty if no annotation is shown.
    #[cfg_attr(feature = "serde", serde(skip))]
    pub outline: Vec<Vec<Point<f64>>>,
    /// What could not be followed, loaded or fitted.
    pub warnings: Vec<Diagnostic>,
}

/// One annotation on the screen. Screen coordinates are pixels from the top left, y downward.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Shown {
    /// The annotation's `DEF` name; inside a prototype, that of the outermost named instance.
    pub annotation: Option<String>,
    /// The target's name, likewise.
    pub target: Option<String>,
    /// The target's reference point in metres.
    pub world: [f64; 3],
    /// Where that falls, which may be outside the view; `None` if it is behind the camera.
    pub screen: Option<Point<f64>>,
    /// Whether geometry lies between the camera and that point. Never true of a point outside the view.
    pub occluded: bool,
    /// The label's box, always inside the view.
    pub label: Rect<f64>,
    /// What the label holds.
    #[cfg_attr(feature = "serde", serde(flatten))]
    pub content: Content,
    /// `annotationGroupID`.
    pub group: String,
    /// `displayPolicy`.
    pub policy: DisplayPolicy,
    /// The AnnotationLayer's `isPickable`. If it is false, a link is only text.
    pub pickable: bool,
    /// Present if the target has a `leadLineStyle`.
    pub lead_line: Option<LeadLine>,
    /// Whether the target has a marker.
    pub marker: bool,
    /// The annotation's node and the target's; `None` if they are in an inlined scene.
    #[cfg_attr(feature = "serde", serde(skip))]
    pub nodes: Option<(NodeId, NodeId)>,
}

/// The line from a target to a label.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct LeadLine {
    /// The target, or the nearest point of the view to it.
    pub from: Point<f64>,
    /// The nearest point of the label.
    pub to: Point<f64>,
    /// `linetype`: 1 solid, 2 dashed, 3 dotted and so on.
    pub line_type: i32,
    /// In pixels.
    pub width: f64,
}
