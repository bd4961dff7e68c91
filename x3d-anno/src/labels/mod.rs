//! Labels as the rows of a list: a part's name, some text, and perhaps a point.

mod change;
mod list;
mod parts;
mod put;
mod spot;

use glam::DVec3;

use crate::{Diagnostic, DisplayPolicy, NodeId, ViewOptions};

/// A node with a `DEF` name that is drawn, and so can be labelled.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Part {
    /// The `DEF` name.
    pub name: String,
    /// Such as `Transform`.
    pub type_name: String,
    /// The least and the greatest corner of its box where it is first used, in the scene's coordinates and units.
    /// `None` if it has no geometry that can be measured.
    pub bounds: Option<[[f64; 3]; 2]>,
    /// The node.
    pub node: NodeId,
}

/// One row of a list of labels. On a label that is there already, whatever is `None` stays as it is.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Label {
    /// The name of a [`Part`] or of an AnnotationTarget. It may be empty if there is a point.
    pub target: String,
    /// What the label says.
    pub text: String,
    /// Where it points, in the coordinates of [`Part::bounds`]; by default, at a place on the part's surface.
    pub point: Option<[f64; 3]>,
    /// The page that it leads to, or the file that it shows.
    pub url: Option<String>,
    /// By default, [`DisplayPolicy::Always`].
    pub policy: Option<DisplayPolicy>,
    /// `annotationGroupID`.
    pub group: Option<String>,
    /// Given by [`Scene::labels`](crate::Scene::labels), so that the row can be edited and put back.
    pub id: Option<String>,
    /// What messages call the row, such as `labels.csv: row 7`; by default its number in the list.
    pub origin: Option<String>,
    /// The annotation that [`Scene::labels`](crate::Scene::labels) took it from. Putting it back does not need this.
    pub node: Option<NodeId>,
}

impl Label {
    /// A label on the part called `target`.
    pub fn new(target: impl Into<String>, text: impl Into<String>) -> Self {
        Self { target: target.into(), text: text.into(), ..Self::default() }
    }

    /// Whether it has neither text nor a URL, so that no new label could be made from it.
    pub fn is_blank(&self) -> bool {
        self.text.trim().is_empty() && self.url.as_deref().is_none_or(str::is_empty)
    }
}

/// A scene's labels as rows.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct LabelList {
    /// One for each annotation that a target has, in the order of the targets.
    pub labels: Vec<Label>,
    /// What the rows cannot hold.
    pub warnings: Vec<Diagnostic>,
}

/// Choices for [`Scene::put_labels`](crate::Scene::put_labels).
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct LabelOptions {
    /// Whether to remove the scene's annotations that are not in the list.
    pub replace: bool,
    /// A label without a point points at a place that can be seen in this view, if there is one. Its limits apply.
    pub view: ViewOptions,
}

/// What [`Scene::put_labels`](crate::Scene::put_labels) did.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Labelled {
    /// The rows that became new labels.
    pub added: usize,
    /// The rows that stood for labels of the scene, changed or not.
    pub matched: usize,
    /// The [blank](Label::is_blank) rows that were left out, each with a warning.
    pub skipped: usize,
    /// What was left out or had to be guessed.
    pub warnings: Vec<Diagnostic>,
}

/// The shortest numbers that a viewer, in single precision, takes for this point.
fn tidy(point: DVec3) -> [f64; 3] {
    // A turn leaves specks such as 1e-16 where there should be 0.
    let speck = point.abs().max_element() * f64::from(f32::EPSILON);
    let short = |n: f64| (n as f32).to_string().parse().ok().filter(|n: &f64| n.is_finite());
    point.to_array().map(|n| if n.abs() <= speck { 0.0 } else { short(n).unwrap_or(n) })
}
