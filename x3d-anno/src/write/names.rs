//! Decides, while a scene is written, where each `DEF` and `USE` goes, and which names must change.
//!
//! A name must change if the encoding cannot spell it, or if at some mention it would mean another node.

use std::collections::{BTreeSet, HashMap, HashSet};

use crate::findings::{placed, quoted};
use crate::read::is_name_byte;
use crate::tree::Kind;
use crate::{Encoding, Error, Limit, Limits, NodeId, Result, Scene};

pub(super) type Renamed = HashMap<NodeId, String>;

const VRML97_KEYWORDS: [&str; 14] = [
    "DEF",
    "EXTERNPROTO",
    "FALSE",
    "IS",
    "NULL",
    "PROTO",
    "ROUTE",
    "TO",
    "TRUE",
    "USE",
    "eventIn",
    "eventOut",
    "exposedField",
    "field",
];
/// What X3D adds to them. The last two are not in its grammar, but viewers read them as booleans.
const X3D_KEYWORDS: [&str; 13] = [
    "AS",
    "COMPONENT",
    "EXPORT",
    "IMPORT",
    "META",
    "PROFILE",
    "UNIT",
    "initializeOnly",
    "inputOnly",
    "inputOutput",
    "outputOnly",
    "false",
    "true",
];

/// Whether Classic VRML, or VRML97 if that is `encoding`, allows the name. Keywords have one letter case only.
pub(crate) fn is_name_in(encoding: Encoding, name: &str) -> bool {
    let is_keyword = VRML97_KEYWORDS.contains(&name)
        || (encoding != Encoding::Vrml97 && X3D_KEYWORDS.contains(&name));
    name.starts_with(|c: char| !c.is_ascii_digit() && c != '+' && c != '-')
        && name.bytes().all(is_name_byte)
        && !name.contains(char::is_whitespace)
        && !is_keyword
}

pub(crate) fn is_classic_name(name: &str) -> bool {
    is_name_in(Encoding::Classic, name)
}

pub(super) enum Visit<'s> {
    /// The node is written in full, with this `DEF` name, and then [left](Names::leave).
    Define(Option<&'s str>),
    Use(&'s str),
}

#[derive(Default)]
struct Scope<'s> {
    nodes: HashMap<&'s str, NodeId>,
    protos: HashMap<&'s str, NodeId>,
    /// Which prototype's body this is, counted from 1.
    number: usize,
}

pub(super) struct Names<'s> {
    pub(super) scene: &'s Scene<'s>,
    pub(super) encoding: Encoding,
    renamed: &'s Renamed,
    limits: Limits,
    scope: Scope<'s>,
    outer_scopes: Vec<Scope<'s>>,
    scope_count: usize,
    /// The scope in which each node was last written.
    written_in: Vec<Option<usize>>,
    unfit: BTreeSet<NodeId>,
    depth: u64,
}

impl<'s> Names<'s> {
    pub(super) fn new(
        scene: &'s Scene<'s>,
        encoding: Encoding,
        renamed: &'s Renamed,
        limits: Limits,
    ) -> Self {
        Self {
            scene,
            encoding,
            renamed,
            limits,
            scope: Scope::default(),
            outer_scopes: Vec::new(),
            scope_count: 0,
            written_in: vec![None; scene.tree.nodes.len()],
            unfit: BTreeSet::new(),
            depth: 0,
        }
    }

    pub(super) fn fail(&self, at: Option<usize>, error: Error) -> Error {
        let is_placed = error.location().line.is_some();
        if is_placed { error } else { placed(error, &self.scene.source, at) }
    }

    fn is_classic(&self) -> bool {
        matches!(self.encoding, Encoding::Classic | Encoding::Vrml97)
    }

    fn name(&mut self, id: NodeId, own: Option<&'s str>) -> Option<&'s str> {
        let name = self.renamed.get(&id).map(String::as_str).or(own)?;
        if self.is_classic() && !is_name_in(self.encoding, name) {
            self.unfit.insert(id);
        }
        Some(name)
    }

    pub(super) fn visit(&mut self, id: NodeId) -> Result<Visit<'s>> {
        let is_stand_in = matches!(self.scene.get(id).kind, Kind::Undefined | Kind::Imported);
        let here = Some(self.scope.number);
        if is_stand_in || std::mem::replace(&mut self.written_in[id.index()], here) == here {
            return Ok(Visit::Use(self.mention(id)));
        }
        self.enter(id)?;
        Ok(Visit::Define(self.bind(id)))
    }

    pub(super) fn enter(&mut self, id: NodeId) -> Result<()> {
        self.depth += 1;
        let nesting = self.limits.check(Limit::Nesting, self.depth);
        nesting.map_err(|error| self.fail(self.scene.get(id).at(), error.context("depth of nodes")))
    }

    pub(super) fn leave(&mut self) {
        self.depth -= 1;
    }

    /// The node's name, which from here on means this node.
    pub(super) fn bind(&mut self, id: NodeId) -> Option<&'s str> {
        let name = self.name(id, self.scene.def(id))?;
        self.scope.nodes.insert(name, id);
        Some(name)
    }

    /// The name by which to refer to a node here.
    pub(super) fn mention(&mut self, id: NodeId) -> &'s str {
        let name = self.name(id, self.scene.def(id));
        if name.is_none_or(|name| self.scope.nodes.get(name).is_some_and(|&bound| bound != id)) {
            self.unfit.insert(id);
        }
        name.unwrap_or("")
    }

    pub(super) fn proto_name(&mut self, proto: NodeId) -> &'s str {
        self.name(proto, Some(self.scene.type_name(proto))).unwrap_or("")
    }

    pub(super) fn type_name(&mut self, id: NodeId) -> &'s str {
        let meant = match self.scene.get(id).kind {
            Kind::Instance(proto) => proto,
            _ => None,
        };
        let name = meant.map_or(self.scene.type_name(id), |proto| self.proto_name(proto));
        // Classic spells an instance like any other node, so there a prototype can hide a built-in type.
        if meant.is_some() || self.is_classic() {
            let scopes = std::iter::once(&self.scope).chain(self.outer_scopes.iter().rev());
            let found = scopes.filter_map(|scope| scope.protos.get(name).copied()).next();
            if found != meant {
                self.unfit.extend(meant.or(found));
            }
        }
        name
    }

    pub(super) fn begin_body(&mut self) {
        self.scope_count += 1;
        let inner = Scope { number: self.scope_count, ..Scope::default() };
        self.outer_scopes.push(std::mem::replace(&mut self.scope, inner));
    }

    pub(super) fn end_body(&mut self) {
        self.scope = self.outer_scopes.pop().unwrap_or_default();
    }

    pub(super) fn end_proto(&mut self, proto: NodeId) {
        self.leave();
        let name = self.proto_name(proto);
        self.scope.protos.insert(name, proto);
    }

    /// A name that is like its old one and that nothing else has, for each node whose name would not do.
    pub(super) fn new_names(self) -> Renamed {
        if self.unfit.is_empty() {
            return Renamed::new();
        }
        let scene = self.scene;
        let all_names = scene.tree.nodes.iter().flat_map(|node| [node.def, node.type_name]);
        let taken: HashSet<&str> = all_names.map(|name| scene.text(name)).collect();
        let mut number = 0u64;
        let rename = |id| {
            let old = scene.def(id).unwrap_or(scene.type_name(id)).chars().take(64);
            let stem: String = old.map(|c| if c.is_alphanumeric() { c } else { '_' }).collect();
            let lead = if stem.starts_with(char::is_alphabetic) { "" } else { "_" };
            loop {
                number += 1;
                let name = format!("{lead}{stem}_{number}");
                if !taken.contains(&*name) {
                    return (id, name);
                }
            }
        };
        self.unfit.into_iter().map(rename).collect()
    }
}

#[cold]
pub(super) fn unspellable(name: &str, encoding: &str) -> Error {
    Error::unsupported(format!("the name {} cannot be written in {encoding}", quoted(name)))
}
