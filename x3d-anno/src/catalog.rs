//! The node types of X3D 4.0 and of the Annotation component, with their fields.

use std::collections::HashMap;
use std::fmt;
use std::hash::{BuildHasherDefault, Hasher};
use std::sync::{LazyLock, OnceLock};

use crate::node::field_of_event;
use crate::{Access, FieldType};

const STANDARD: &str = include_str!("node_types.txt");

/// The draft's nodes in the same notation, with the roles `a` (annotation) and `t` (target). After the draft's own
/// fields come those that its reviewers proposed and those that X_ITE adds.
const DRAFT: &str = "\
AnnotationLayer Annotation 2 layers l isPickable:SFBool layoutPolicy:MFString shownGroupID:MFString \
viewport:SFNode pickable:SFBool objectType:MFString visible:SFBool
AnnotationTarget Annotation 1 children ct annotations:MFNode leadLineStyle:SFNode marker:SFNode \
referencePoint:SFVec3f visible:SFBool bboxDisplay:SFBool
GroupAnnotation Annotation 2 children acg >addChildren:MFNode >removeChildren:MFNode children:MFNode \
=bboxCenter:SFVec3f =bboxSize:SFVec3f
ModelAnnotation Annotation 2 children acg >addChildren:MFNode >removeChildren:MFNode children:MFNode \
=bboxCenter:SFVec3f =bboxSize:SFVec3f
IconAnnotation Annotation 1 children ac
ImageAnnotation Annotation 1 children ac
TextAnnotation Annotation 1 children ac contentType:SFString text:SFString
URLAnnotation Annotation 1 children ac";

const ON_EVERY_ANNOTATION: &str = "annotationGroupID:SFString displayPolicy:SFString enabled:SFBool \
url:MFString description:SFString load:SFBool visible:SFBool bboxDisplay:SFBool autoRefresh:SFTime \
autoRefreshTimeLimit:SFTime";

/// The fields that X3D renamed: node, name in VRML97, name in X3D.
pub(crate) const VRML97_FIELDS: [(&str, &str, &str); 3] = [
    ("Switch", "choice", "children"),
    ("LOD", "level", "children"),
    ("Collision", "collide", "enabled"),
];

/// Nodes of X3D 4.1 and of X_ITE's extensions that do not belong among `children`, with the field that takes each.
const NEWER_CONTAINERS: [(&str, &str); 7] = [
    ("BlendMode", "blendMode"),
    ("DepthMode", "depthMode"),
    ("ImageTextureAtlas", "texture"),
    ("InlineGeometry", "geometry"),
    ("RenderedTexture", "texture"),
    ("SpecularGlossinessMaterial", "material"),
    ("Tangent", "tangent"),
];

/// The default `containerField` of a node that X3D 4.0 does not have, if it is known.
pub(crate) fn newer_container(type_name: &str) -> Option<&'static str> {
    let listed = NEWER_CONTAINERS.iter().find(|entry| entry.0 == type_name).map(|entry| entry.1);
    listed.or(type_name.ends_with("MaterialExtension").then_some("extensions"))
}

/// Whether `name` is one of the fields that take such a node, each of which takes only one.
pub(crate) fn is_newer_single_field(name: &str) -> bool {
    NEWER_CONTAINERS.iter().any(|entry| entry.1 == name)
}

/// An abstract type that decides where a node may stand.
#[derive(Clone, Copy)]
#[repr(u8)]
pub(crate) enum Role {
    Annotation = b'a',
    Child = b'c',
    Grouping = b'g',
    Layer = b'l',
    Metadata = b'm',
    Viewport = b'p',
    Shape = b's',
    Target = b't',
    Viewpoint = b'v',
}

pub(crate) struct FieldInfo {
    pub(crate) name: &'static str,
    pub(crate) field_type: FieldType,
    pub(crate) access: Access,
}

pub(crate) struct NodeType {
    pub(crate) name: &'static str,
    pub(crate) component: &'static str,
    pub(crate) level: u32,
    pub(crate) container: &'static str,
    /// One bit for each role's letter.
    roles: u32,
    field_list: &'static str,
    /// Read from `field_list` on first use, since a scene uses few of the types.
    fields: OnceLock<Vec<FieldInfo>>,
}

impl NodeType {
    fn from_line(line: &'static str) -> Option<Self> {
        let mut words = line.splitn(6, ' ');
        Some(Self {
            name: words.next()?,
            component: words.next()?,
            level: words.next()?.parse().ok()?,
            container: words.next()?,
            roles: words.next()?.trim_matches('-').bytes().map(|role| 1 << (role - b'a')).sum(),
            field_list: words.next().unwrap_or(""),
            fields: OnceLock::new(),
        })
    }

    pub(crate) fn is(&self, role: Role) -> bool {
        self.roles & 1 << (role as u8 - b'a') != 0
    }

    /// Whether the node is one of the Annotation component's.
    pub(crate) fn is_draft(&self) -> bool {
        self.component == "Annotation"
    }

    fn fields(&self) -> &[FieldInfo] {
        self.fields.get_or_init(|| {
            let inherited = if self.is(Role::Annotation) { ON_EVERY_ANNOTATION } else { "" };
            let lists = [self.field_list, inherited, "metadata:SFNode"];
            lists.into_iter().flat_map(str::split_whitespace).filter_map(field_info).collect()
        })
    }

    pub(crate) fn field(&self, name: &str) -> Option<&FieldInfo> {
        // Most names differ in their first byte, which is cheaper to test than a call to compare them.
        let first = name.as_bytes().first();
        self.fields().iter().find(|field| {
            field.name.len() == name.len()
                && field.name.as_bytes().first() == first
                && field.name == name
        })
    }

    /// X3D's name for a field or an event that VRML97 called `name`, if the two differ.
    pub(crate) fn name_in_x3d(&self, name: &str) -> Option<String> {
        let &(_, old, new) = VRML97_FIELDS.iter().find(|entry| entry.0 == self.name)?;
        (field_of_event(name) == old).then(|| name.replacen(old, new, 1))
    }

    /// The reverse of [`name_in_x3d`](Self::name_in_x3d).
    pub(crate) fn name_in_vrml97(&self, name: &str) -> Option<String> {
        let &(_, old, new) = VRML97_FIELDS.iter().find(|entry| entry.0 == self.name)?;
        (field_of_event(name) == new).then(|| name.replacen(new, old, 1))
    }

    /// The field meant by its VRML97 name, or by its name in another letter case.
    pub(crate) fn respelled_field(&self, name: &str) -> Option<&FieldInfo> {
        let renamed = VRML97_FIELDS.iter().find(|entry| (entry.0, entry.1) == (self.name, name));
        let name = renamed.map_or(name, |entry| entry.2);
        self.fields().iter().find(|field| field.name.eq_ignore_ascii_case(name))
    }
}

impl fmt::Debug for NodeType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name)
    }
}

fn field_info(word: &'static str) -> Option<FieldInfo> {
    let access = match word.as_bytes().first()? {
        b'>' => Access::InputOnly,
        b'<' => Access::OutputOnly,
        b'=' => Access::InitializeOnly,
        _ => Access::InputOutput,
    };
    let (name, field_type) = word.trim_start_matches(['>', '<', '=']).split_once(':')?;
    Some(FieldInfo { name, field_type: field_type.parse().ok()?, access })
}

fn lines() -> impl Iterator<Item = &'static str> {
    STANDARD.lines().chain(DRAFT.lines()).filter(|line| !line.starts_with('#'))
}

/// Hashes a name's length and three of its bytes.
/// Every element's name is looked up, and since the table is fixed, no input can crowd its buckets.
#[derive(Default)]
struct NameHasher(u64);

impl Hasher for NameHasher {
    fn write(&mut self, bytes: &[u8]) {
        let sample = [bytes.first(), bytes.get(bytes.len() / 2), bytes.last()]
            .map(|byte| byte.map_or(0, |&byte| byte));
        let key = u32::from_le_bytes([sample[0], sample[1], sample[2], bytes.len() as u8]);
        self.0 = (self.0 ^ u64::from(key)).wrapping_mul(0x9E37_79B9_7F4A_7C15).rotate_left(26);
    }

    fn finish(&self) -> u64 {
        self.0
    }
}

static TYPES: LazyLock<HashMap<&str, NodeType, BuildHasherDefault<NameHasher>>> =
    LazyLock::new(|| {
        lines().filter_map(NodeType::from_line).map(|entry| (entry.name, entry)).collect()
    });

pub(crate) fn node_type(name: &str) -> Option<&'static NodeType> {
    TYPES.get(name)
}

/// Pages that embed X3D in HTML often spell it in lower case.
pub(crate) fn node_type_in_any_case(name: &str) -> Option<&'static NodeType> {
    static LOWERED: LazyLock<HashMap<String, &NodeType>> = LazyLock::new(|| {
        TYPES.values().map(|entry| (entry.name.to_ascii_lowercase(), entry)).collect()
    });
    LOWERED.get(&name.to_ascii_lowercase()).copied()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_line_and_field_of_the_table_is_understood() {
        assert_eq!(TYPES.len(), lines().count());
        for entry in TYPES.values() {
            for word in entry.field_list.split_whitespace() {
                assert!(field_info(word).is_some(), "{} {word}", entry.name);
            }
        }
    }

    #[test]
    fn one_name_has_a_type_for_each_node() {
        let size = |node| node_type(node).unwrap().field("size").unwrap().field_type.to_string();
        assert_eq!(
            ["Box", "FontStyle", "Rectangle2D"].map(size),
            ["SFVec3f", "SFFloat", "SFVec2f"]
        );
    }
}
