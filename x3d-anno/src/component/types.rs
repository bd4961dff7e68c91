use crate::NodeId;

/// When an annotation shows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize), serde(rename_all = "SCREAMING_SNAKE_CASE"))]
#[non_exhaustive]
pub enum DisplayPolicy {
    /// While the pointer is over its target.
    PointerOver,
    /// From a click on its target until a click shows another annotation.
    PointerActivate,
    /// Even while its target is out of view.
    Always,
    /// While its target's reference point is in view.
    WhenVisible,
    /// Not at all. A policy that the draft does not name counts as this.
    #[default]
    Never,
}

impl DisplayPolicy {
    /// Every policy.
    pub const ALL: &'static [Self] =
        &[Self::PointerOver, Self::PointerActivate, Self::Always, Self::WhenVisible, Self::Never];

    /// The draft's name, such as `POINTER_OVER`.
    pub fn name(self) -> &'static str {
        ["POINTER_OVER", "POINTER_ACTIVATE", "ALWAYS", "WHEN_VISIBLE", "NEVER"][self as usize]
    }

    /// The policy with this name, in any letter case.
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|policy| policy.name().eq_ignore_ascii_case(name.trim()))
    }
}

/// A way to place labels.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize), serde(rename_all = "lowercase"))]
#[non_exhaustive]
pub enum Layout {
    /// On a circle round each target.
    Circular,
    /// Along the edges of the view.
    Edges,
}

impl Layout {
    /// The draft's name: `circular` or `edges`.
    pub fn name(self) -> &'static str {
        ["circular", "edges"][self as usize]
    }

    /// The layout with this name in any letter case, or with the name in the draft's table.
    pub fn from_name(name: &str) -> Option<Self> {
        match &*name.trim().to_ascii_lowercase() {
            "circular" => Some(Self::Circular),
            "edges" | "display_edges" | "display edges" => Some(Self::Edges),
            _ => None,
        }
    }
}

/// A node derived from X3DAnnotationNode.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Annotation {
    /// The `DEF` name.
    pub def: Option<String>,
    /// Which node it is, with the fields that only that node has.
    pub kind: AnnotationKind,
    /// `annotationGroupID`, by which annotations are filtered.
    pub group_id: String,
    /// `displayPolicy`.
    pub display_policy: DisplayPolicy,
    /// `enabled`.
    pub enabled: bool,
    /// `url`, in order of preference. On a text or a group it is a reviewer's proposal, not the draft's own.
    pub url: Vec<String>,
    /// `metadata`.
    pub metadata: Option<NodeId>,
}

/// The four annotation nodes.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize), serde(rename_all = "lowercase"))]
#[non_exhaustive]
pub enum AnnotationKind {
    /// TextAnnotation.
    Text(TextAnnotation),
    /// IconAnnotation: the image at [`url`](Annotation::url).
    Icon,
    /// URLAnnotation: whatever is at [`url`](Annotation::url).
    Url,
    /// GroupAnnotation.
    Group(GroupAnnotation),
}

impl AnnotationKind {
    /// The node's name in the draft.
    pub fn type_name(&self) -> &'static str {
        match self {
            Self::Text(_) => "TextAnnotation",
            Self::Icon => "IconAnnotation",
            Self::Url => "URLAnnotation",
            Self::Group(_) => "GroupAnnotation",
        }
    }
}

/// The fields of a TextAnnotation.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct TextAnnotation {
    /// `text`.
    pub text: String,
    /// `contentType`, a MIME type.
    pub content_type: String,
}

impl Default for TextAnnotation {
    fn default() -> Self {
        Self { text: String::new(), content_type: "text/plain".into() }
    }
}

/// The fields of a GroupAnnotation.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct GroupAnnotation {
    /// `children`.
    pub children: Vec<NodeId>,
    /// `bboxCenter`.
    pub bbox_center: [f64; 3],
    /// `bboxSize`; all -1 if it is not given.
    pub bbox_size: [f64; 3],
}

impl Default for GroupAnnotation {
    fn default() -> Self {
        Self { children: Vec::new(), bbox_center: [0.0; 3], bbox_size: [-1.0; 3] }
    }
}

impl Annotation {
    /// An annotation with the draft's defaults, among which is [`DisplayPolicy::Never`].
    pub fn new(kind: AnnotationKind) -> Self {
        Self {
            def: None,
            kind,
            group_id: String::new(),
            display_policy: DisplayPolicy::Never,
            enabled: true,
            url: Vec::new(),
            metadata: None,
        }
    }

    /// A TextAnnotation of plain text.
    pub fn text(text: impl Into<String>) -> Self {
        Self::new(AnnotationKind::Text(TextAnnotation { text: text.into(), ..Default::default() }))
    }

    /// An IconAnnotation.
    pub fn icon(url: impl Into<String>) -> Self {
        Self { url: vec![url.into()], ..Self::new(AnnotationKind::Icon) }
    }

    /// A URLAnnotation.
    pub fn link(url: impl Into<String>) -> Self {
        Self { url: vec![url.into()], ..Self::new(AnnotationKind::Url) }
    }

    /// A GroupAnnotation.
    pub fn group(children: Vec<NodeId>) -> Self {
        Self::new(AnnotationKind::Group(GroupAnnotation { children, ..Default::default() }))
    }

    /// The same annotation with another policy.
    #[must_use]
    pub fn with_display_policy(self, display_policy: DisplayPolicy) -> Self {
        Self { display_policy, ..self }
    }
}

/// An AnnotationTarget: the point in a group to which annotations belong.
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct AnnotationTarget {
    /// The `DEF` name.
    pub def: Option<String>,
    /// `annotations`.
    pub annotations: Vec<NodeId>,
    /// `leadLineStyle`, a LineProperties node. Without it there is no lead line.
    pub lead_line_style: Option<NodeId>,
    /// `marker`, a Shape drawn at the point.
    pub marker: Option<NodeId>,
    /// `referencePoint`, in the group's coordinates and the scene's units.
    pub reference_point: [f64; 3],
    /// `metadata`.
    pub metadata: Option<NodeId>,
}

impl AnnotationTarget {
    /// A target at this point, with nothing on it yet.
    pub fn at(reference_point: [f64; 3]) -> Self {
        Self { reference_point, ..Self::default() }
    }
}

/// An AnnotationLayer: how labels are laid out, and which groups show.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct AnnotationLayer {
    /// The `DEF` name.
    pub def: Option<String>,
    /// `isPickable`.
    pub pickable: bool,
    /// `layoutPolicy`, in order of priority: names of [`Layout`]s, or a viewer's own.
    pub layout_policy: Vec<String>,
    /// `shownGroupID`. If it is empty, every group shows.
    pub shown_group_ids: Vec<String>,
    /// `viewport`.
    pub viewport: Option<NodeId>,
    /// `metadata`.
    pub metadata: Option<NodeId>,
}

impl Default for AnnotationLayer {
    fn default() -> Self {
        Self {
            def: None,
            pickable: true,
            layout_policy: Vec::new(),
            shown_group_ids: Vec::new(),
            viewport: None,
            metadata: None,
        }
    }
}
