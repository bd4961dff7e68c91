//! Finds a scene's parts by name, and measures them.

use std::collections::{HashMap, HashSet};

use glam::DAffine3;

use super::{Part, tidy};
use crate::catalog::Role;
use crate::findings::quoted;
use crate::geometry::{Bounds, Geometry};
use crate::view::content::Loader;
use crate::view::graph::{Bound, Budget, Graph};
use crate::view::walk::{Found, Placement};
use crate::{Limits, NodeId, Resolver, Result, Scene};

/// How many names are offered for one that is unknown.
const MOST_SUGGESTED: usize = 3;
/// Longer names are compared by their beginnings, since the cost grows with the square of their length.
const MOST_COMPARED: usize = 64;
/// Groups that choose among their children by position, or take only children of their own kind.
const PARTICULAR_GROUPS: [&str; 4] = ["Switch", "LOD", "CADPart", "HAnimJoint"];

impl Scene<'_> {
    /// The parts that can be labelled, in the order of the file. This parses their geometry.
    ///
    /// ```
    /// let scene = x3d_anno::Scene::parse(b"#VRML V2.0 utf8
    ///     DEF Lid Transform { translation 0 5 0 children Shape { geometry Box {} } }")?;
    /// let parts = scene.parts(Default::default())?;
    /// assert_eq!(parts[0].name, "Lid");
    /// assert_eq!(parts[0].bounds, Some([[-1.0, 4.0, -1.0], [1.0, 6.0, 1.0]]));
    /// # Ok::<(), x3d_anno::Error>(())
    /// ```
    pub fn parts(&self, limits: Limits) -> Result<Vec<Part>> {
        parts(self, Loader::new(None, limits), limits)
    }

    /// [`parts`](Self::parts), with `resolver` to supply the scenes of Inline nodes.
    pub fn parts_with(&self, limits: Limits, resolver: &mut Resolver<'_>) -> Result<Vec<Part>> {
        parts(self, Loader::new(Some(resolver), limits), limits)
    }
}

fn parts(scene: &Scene<'_>, mut loader: Loader<'_, '_>, limits: Limits) -> Result<Vec<Part>> {
    let budget = Budget::new(scene, limits);
    let graph = Graph::new(scene, &budget);
    let model = Geometry::new(&graph).model(None, &mut loader)?;
    let index = Index::new(&graph, &model.found);
    let mut boxes: HashMap<_, Option<Bounds>> =
        index.paths.values().map(|path| (key(&path.place), None)).collect();
    for surface in &model.surfaces {
        let Some(bounds) = surface.bounds() else { continue };
        // What is switched off counts only for the parts that are off with it.
        let holders = lineage(&model.found, &surface.owner)
            .take_while(|place| place.hidden == surface.owner.hidden);
        for place in holders {
            if let Some(known) = boxes.get_mut(&key(&place)) {
                *known = Some(known.map_or(bounds, |known| known.union(bounds)));
            }
        }
    }
    let part = |(&name, path): (&&str, &Path)| Part {
        name: name.into(),
        type_name: scene.type_name(path.node).into(),
        bounds: boxes[&key(&path.place)]
            .map(|bounds| [bounds.min, bounds.max].map(|corner| tidy(corner / graph.unit))),
        node: path.node,
    };
    let drawn =
        index.paths.iter().filter(|(_, path)| !scene.get(path.place.node.id).is(Role::Target));
    let mut parts: Vec<_> = drawn.map(part).collect();
    parts.sort_by_key(|part| part.node);
    Ok(parts)
}

/// Tells one use of a node from its others.
pub(super) type Key = (Option<usize>, Bound);

pub(super) fn key(place: &Placement) -> Key {
    (place.parent, place.node)
}

/// A node's own place, and then those of the groups above it.
pub(super) fn lineage<'f>(
    found: &'f Found,
    place: &Placement,
) -> impl Iterator<Item = Placement> + use<'f> {
    std::iter::successors(Some(*place), |place| Some(found.groups[place.parent?].place))
}

/// A named node where it is first used.
pub(super) struct Path {
    /// The node that has the name: for a prototype's instance, that and not the node it stands for.
    pub(super) node: NodeId,
    pub(super) place: Placement,
    /// Its index among the groups, if it is one.
    group: Option<usize>,
}

/// The group that a part's targets go in.
#[derive(Clone, Copy)]
pub(super) struct Holder {
    /// `None` for the top of the scene.
    pub(super) node: Option<NodeId>,
    pub(super) to_world: DAffine3,
}

pub(super) struct Index<'a, 's> {
    graph: &'a Graph<'s>,
    pub(super) found: &'a Found,
    paths: HashMap<&'s str, Path>,
    /// By name in lower case; `None` where several names differ only in case.
    in_any_case: HashMap<String, Option<&'s str>>,
    /// The names that several nodes have.
    pub(super) repeated: HashSet<&'s str>,
}

impl<'a, 's> Index<'a, 's> {
    pub(super) fn new(graph: &'a Graph<'s>, found: &'a Found) -> Self {
        let mut index = Self {
            graph,
            found,
            paths: HashMap::new(),
            in_any_case: HashMap::new(),
            repeated: HashSet::new(),
        };
        let groups = found.groups.iter().enumerate().map(|(at, group)| (group.place, Some(at)));
        let ends = found.shapes.iter().chain(&found.inlines).chain(&found.targets);
        for (place, group) in groups.chain(ends.map(|&place| (place, None))) {
            let node = index.as_written(&place);
            let Some(name) = graph.scene.def(node) else { continue };
            let first = index.paths.get(name).map(|known| known.node);
            if first.is_some_and(|first| first != node) {
                index.repeated.insert(name);
            }
            // Ids are in the order of the file.
            if first.is_none_or(|first| node < first) {
                index.paths.insert(name, Path { node, place, group });
            }
        }
        for &name in index.paths.keys() {
            index
                .in_any_case
                .entry(name.to_lowercase())
                .and_modify(|only| *only = None)
                .or_insert(Some(name));
        }
        index
    }

    /// The node itself or, for one in a prototype, the outermost instance.
    fn as_written(&self, place: &Placement) -> NodeId {
        self.graph.lineage(place.node).last().unwrap_or(place.node).id
    }

    /// The part with this name, in another letter case if that can mean only one.
    pub(super) fn get(&self, name: &str) -> Option<(&'s str, &Path)> {
        let exact = self.paths.get_key_value(name);
        let found = exact
            .or_else(|| self.paths.get_key_value((*self.in_any_case.get(&name.to_lowercase())?)?));
        found.map(|(&name, path)| (name, path))
    }

    /// The name that finds the node at this place, if one does.
    pub(super) fn name_of(&self, place: &Placement) -> Option<&'s str> {
        let node = self.as_written(place);
        self.graph
            .scene
            .def(node)
            .filter(|name| self.paths.get(name).is_some_and(|path| path.node == node))
    }

    /// Why `name` finds nothing, and what may have been meant.
    pub(super) fn explain(&self, name: &str) -> String {
        if let Some(node) = self.graph.scene.find(name) {
            let kind = quoted(node.type_name());
            return format!(
                "{} is a node of type {kind}, and not a part that is drawn",
                quoted(name)
            );
        }
        let start =
            |name: &str| name.chars().take(MOST_COMPARED).collect::<String>().to_lowercase();
        let wanted = start(name);
        let likeness = |&known: &&'s str| (strsim::jaro_winkler(&wanted, &start(known)), known);
        let mut names: Vec<_> = self.paths.keys().map(likeness).collect();
        names.sort_by(|a, b| b.0.total_cmp(&a.0).then(a.1.cmp(b.1)));
        let nearest: Vec<_> =
            names.iter().take(MOST_SUGGESTED).map(|found| quoted(found.1)).collect();
        let hint = match nearest.is_empty() {
            true => "the scene has none with a name".into(),
            false => format!("nearest: {}", nearest.join(", ")),
        };
        format!("no part is called {} ({hint})", quoted(name))
    }

    /// The part itself if it is a plain group, and else the nearest such group above it.
    pub(super) fn holder(&self, path: Option<&Path>) -> Holder {
        let scene = self.graph.scene;
        let takes_targets = |node: Bound| {
            let is_plain = |name| !PARTICULAR_GROUPS.contains(&name);
            let node_type = scene.get(node.id).builtin().filter(|_| !node.is_in_prototype());
            node_type.is_some_and(|found| found.field("children").is_some() && is_plain(found.name))
        };
        let candidates = path
            .into_iter()
            .flat_map(|path| path.group.into_iter().chain(self.found.ancestors(&path.place)));
        match candidates
            .map(|at| &self.found.groups[at])
            .find(|group| takes_targets(group.place.node))
        {
            Some(group) => Holder { node: Some(group.place.node.id), to_world: group.inner },
            None => Holder { node: None, to_world: DAffine3::IDENTITY },
        }
    }

    /// From the coordinates of a part's own content to the world's.
    pub(super) fn inner(&self, path: &Path) -> DAffine3 {
        path.group.map_or(path.place.to_world, |at| self.found.groups[at].inner)
    }
}
