use crate::tree::Attributes;

/// The statements at the head of a scene. A VRML97 file counts as version 3.0 in the Immersive profile.
#[derive(Clone, Debug, Default)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Header {
    /// The version of X3D, such as `4.0`.
    pub version: String,
    /// `PROFILE`, if the file has it.
    pub profile: Option<String>,
    /// The `COMPONENT` statements.
    pub components: Vec<Component>,
    /// The `UNIT` statements.
    pub units: Vec<Unit>,
    /// The `META` statements.
    pub meta: Vec<Meta>,
    /// The root element's other attributes, such as the schema's address.
    pub(crate) attributes: Attributes,
}

/// A `COMPONENT` statement.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Component {
    /// Such as `Annotation`.
    pub name: String,
    /// The support level, from 1.
    pub level: u32,
    #[cfg_attr(feature = "serde", serde(skip))]
    pub(crate) at: Option<usize>,
}

impl Component {
    /// The statement that asks for `name` at `level`.
    pub fn new(name: impl Into<String>, level: u32) -> Self {
        Self { name: name.into(), level, at: None }
    }
}

impl PartialEq for Component {
    fn eq(&self, other: &Self) -> bool {
        (&self.name, self.level) == (&other.name, other.level)
    }
}

/// A `UNIT` statement.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Unit {
    /// `angle`, `force`, `length` or `mass`.
    pub category: String,
    /// Such as `millimetre`.
    pub name: String,
    /// What one such unit is in radians, newtons, metres or kilograms.
    pub factor: f64,
}

impl Unit {
    /// The statement that measures `category` in the unit `name`, which is `factor` base units.
    pub fn new(category: impl Into<String>, name: impl Into<String>, factor: f64) -> Self {
        Self { category: category.into(), name: name.into(), factor }
    }
}

/// A `META` statement.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Meta {
    /// The key.
    pub name: String,
    /// The value.
    pub content: String,
    pub(crate) attributes: Attributes,
}

impl Meta {
    /// The statement that gives `name` this content.
    pub fn new(name: impl Into<String>, content: impl Into<String>) -> Self {
        Self { name: name.into(), content: content.into(), attributes: Vec::new() }
    }
}

impl PartialEq for Meta {
    fn eq(&self, other: &Self) -> bool {
        (&self.name, &self.content) == (&other.name, &other.content)
    }
}

impl PartialEq for Header {
    fn eq(&self, other: &Self) -> bool {
        (&self.version, &self.profile, &self.components)
            == (&other.version, &other.profile, &other.components)
            && (&self.units, &self.meta) == (&other.units, &other.meta)
    }
}

/// What profiles supply of the components that annotations need, burned or not. Other profiles, and other
/// components, are taken to supply nothing, which at worst costs a needless statement.
const INTERCHANGE: &[(&str, u32)] =
    &[("Grouping", 1), ("Networking", 1), ("Rendering", 1), ("Shape", 1)];
const IMMERSIVE: &[(&str, u32)] = &[
    ("EnvironmentalSensor", 2),
    ("EventUtilities", 1),
    ("Geometry3D", 4),
    ("Grouping", 2),
    ("Navigation", 2),
    ("Networking", 3),
    ("PointingDeviceSensor", 1),
    ("Rendering", 3),
    ("Shape", 2),
    ("Text", 1),
    ("Texturing", 3),
];

impl Header {
    pub(crate) fn is_version_3(&self) -> bool {
        self.version.starts_with('3')
    }

    /// The level at which the profile and the `COMPONENT` statements supply `component`; 0 if they do not.
    pub(crate) fn level_of(&self, component: &str) -> u32 {
        let listed = |table: &[(&str, u32)]| {
            table.iter().find(|entry| entry.0 == component).map_or(0, |entry| entry.1)
        };
        let from_profile = match self.profile.as_deref().map(str::to_ascii_lowercase).as_deref() {
            _ if component == "Annotation" => 0,
            // Viewers take a missing profile for the full one.
            None | Some("full") => u32::MAX,
            _ if component == "Core" => 1,
            Some("immersive") => listed(IMMERSIVE),
            Some(name) if name.ends_with("interchange") || name.ends_with("interactive") => {
                listed(INTERCHANGE)
            }
            Some(_) => 0,
        };
        let declared = self.components.iter().filter(|entry| entry.name == component);
        declared.map(|entry| entry.level).fold(from_profile, u32::max)
    }

    /// Adds or raises a `COMPONENT` statement, unless the level is supplied already.
    pub(crate) fn require(&mut self, component: &str, level: u32) {
        if self.level_of(component) < level {
            match self.components.iter_mut().find(|entry| entry.name == component) {
                Some(entry) => entry.level = level,
                None => self.components.push(Component::new(component, level)),
            }
        }
    }

    /// The factor for `category`; 1 if there is none, or none that can be used.
    pub(crate) fn unit(&self, category: &str) -> f64 {
        let found = self.units.iter().rfind(|unit| unit.category.eq_ignore_ascii_case(category));
        found.map(|unit| unit.factor).filter(|&factor| is_usable_factor(factor)).unwrap_or(1.0)
    }
}

pub(crate) fn is_usable_factor(factor: f64) -> bool {
    factor.is_normal() && factor > 0.0
}
