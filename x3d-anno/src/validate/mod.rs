//! Departures from X3D and from the draft of the Annotation component.

mod cycles;

use std::collections::HashSet;

use crate::catalog::Role;
use crate::component::prerequisites;
use crate::findings::{Findings, quoted};
use crate::header::is_usable_factor;
use crate::node::field_of_event;
use crate::tree::Kind;
use crate::write::is_name_in;
use crate::{
    Access, Diagnostic, DisplayPolicy, Encoding, Field, FieldType, Layout, Node, NodeId, Scene,
    Severity, Statement,
};

impl Scene<'_> {
    /// Every departure from the specification, in the order of the file. This parses all values, large ones too.
    pub fn validate(&self) -> Vec<Diagnostic> {
        let mut checker = Checker { scene: self, findings: Findings::default() };
        let nodes = self.reachable();
        checker.header(&nodes);
        checker.statements(self.statements(), None);
        nodes.iter().for_each(|&id| checker.node(Node { scene: self, id }));
        checker.names(&nodes);
        checker.unattached(&nodes);
        cycles::report(self, &nodes, &mut checker.findings);
        let damage = self.warnings.iter().map(|warning| match warning.code() {
            "encoding-guessed" => warning.clone(),
            _ => warning.clone().with_severity(Severity::Error),
        });
        let mut all: Vec<_> = damage.chain(checker.findings.finish(&self.source)).collect();
        all.sort_by_key(|found| {
            (found.location().line.unwrap_or(u32::MAX), found.location().column)
        });
        all
    }
}

/// What `field` of one of the component's nodes should hold, if `node` is known to be something else.
pub(crate) fn misfit(scene: &Scene<'_>, field: &str, node: NodeId) -> Option<&'static str> {
    let found = scene.acts_as(node)?;
    let (fits, expected) = match field {
        "annotations" => (found.is(Role::Annotation), "an annotation"),
        "leadLineStyle" => (found.name == "LineProperties", "LineProperties"),
        "marker" => (found.is(Role::Shape), "a shape"),
        "metadata" => (found.is(Role::Metadata), "a metadata node"),
        "viewport" => (found.is(Role::Viewport), "a viewport"),
        "children" => (found.is(Role::Child), "a child node"),
        "layers" => (found.is(Role::Layer), "a layer"),
        _ => (!found.is_draft(), "a node that is not of the Annotation component"),
    };
    (!fits).then_some(expected)
}

struct Checker<'s> {
    scene: &'s Scene<'s>,
    findings: Findings,
}

impl Checker<'_> {
    fn error(&mut self, at: Option<usize>, code: &'static str, message: impl Into<String>) {
        self.findings.add(at, Diagnostic::error(code, message));
    }

    /// The reader takes more names than Classic allows, and the writer has to change those.
    fn names(&mut self, nodes: &[NodeId]) {
        let scene = self.scene;
        if !matches!(scene.encoding(), Encoding::Classic | Encoding::Vrml97) {
            return;
        }
        for &id in nodes {
            let node = Node { scene, id };
            let stored = scene.get(id);
            let is_proto = matches!(stored.kind, Kind::Proto | Kind::ExternProto);
            let name = if is_proto { Some(node.type_name()) } else { node.def() };
            if let Some(name) = name.filter(|name| !is_name_in(scene.encoding(), name)) {
                self.error(
                    stored.at(),
                    "x3d-name",
                    format!("Classic VRML does not allow the name {}", quoted(name)),
                );
            }
        }
    }

    fn header(&mut self, nodes: &[NodeId]) {
        let scene = self.scene;
        let header = &self.scene.header;
        if header.profile.is_none() {
            self.findings
                .add(0, Diagnostic::warning("x3d-no-profile", "the scene names no profile"));
        }
        for unit in &header.units {
            let is_known = ["angle", "force", "length", "mass"].contains(&&*unit.category);
            if !is_known || !is_usable_factor(unit.factor) {
                let message = format!(
                    "the unit {} needs a standard category and a factor above 0",
                    quoted(&unit.name)
                );
                self.error(Some(0), "x3d-unit", message);
            }
        }
        let statement = header.components.iter().find(|component| component.name == "Annotation");
        let declared = header.level_of("Annotation");
        let at = statement.and_then(|found| found.at);
        if statement.is_some() && !(1..=2).contains(&declared) {
            self.error(at, "x3d-level", format!("Annotation has levels 1 and 2, not {declared}"));
        }
        let drafts = nodes.iter().rev().filter_map(|&id| Some((id, scene.get(id).builtin()?)));
        let neediest = drafts.filter(|found| found.1.is_draft()).max_by_key(|found| found.1.level);
        let needed = neediest.map_or(0, |found| found.1.level);
        if let Some((id, found)) = neediest.filter(|_| needed > declared) {
            let code = if statement.is_some() { "x3d-level" } else { "x3d-component-missing" };
            self.error(
                scene.get(id).at(),
                code,
                format!("{} needs COMPONENT Annotation:{needed}", found.name),
            );
        }
        let level = needed.max(declared);
        for name in
            prerequisites(level).iter().filter(|name| level > 0 && header.level_of(name) == 0)
        {
            let message = format!(
                "Annotation:{level} needs {name}:1, from the profile or a COMPONENT statement"
            );
            self.error(
                at.or(neediest.and_then(|found| scene.get(found.0).at())),
                "x3d-prerequisite",
                message,
            );
        }
    }

    fn statements(&mut self, statements: &[Statement], inside: Option<NodeId>) {
        for statement in statements {
            match statement {
                Statement::Route(route) => {
                    let sent = self.route_end(route.from, &route.from_field, Access::OutputOnly);
                    let received = self.route_end(route.to, &route.to_field, Access::InputOnly);
                    if let Some((sent, received)) =
                        sent.zip(received).filter(|ends| ends.0 != ends.1)
                    {
                        let message = format!(
                            "a route takes an {sent} to the {received} {}",
                            quoted(&route.to_field)
                        );
                        self.error(self.scene.get(route.to).at(), "x3d-route", message);
                    }
                }
                Statement::Import { inline: node, .. } | Statement::Export { node, .. } => {
                    self.defined(*node)
                }
                Statement::Node(id)
                    if inside.is_none() && self.scene.get(*id).is_a("AnnotationLayer") =>
                {
                    self.error(
                        self.scene.get(*id).at(),
                        "x3d-child",
                        "AnnotationLayer belongs in a LayerSet",
                    );
                }
                Statement::Node(_) | Statement::Proto(_) => {}
            }
        }
    }

    fn defined(&mut self, id: NodeId) {
        let node = self.scene.get(id);
        if matches!(node.kind, Kind::Undefined) {
            self.error(
                node.at(),
                "x3d-undefined",
                format!("{} has no DEF", quoted(self.scene.text(node.def))),
            );
        }
    }

    fn route_end(&mut self, id: NodeId, event: &str, way: Access) -> Option<FieldType> {
        self.defined(id);
        let node = self.scene.get(id);
        let found = self
            .scene
            .declared(id, event)
            .or_else(|| self.scene.declared(id, field_of_event(event)));
        let usable = found.filter(|found| found.1 == way || found.1 == Access::InputOutput);
        if usable.is_none() && matches!(node.kind, Kind::Builtin(_) | Kind::Instance(Some(_))) {
            let message =
                format!("a route names {}, which is no such event of this node", quoted(event));
            // Other versions of X3D have other fields, but the draft has only one version.
            let severity = if node.is_draft() { Severity::Error } else { Severity::Warning };
            self.findings
                .add(node.at(), Diagnostic::error("x3d-route", message).with_severity(severity));
        }
        usable.map(|found| found.0)
    }

    fn node(&mut self, node: Node<'_>) {
        let data = self.scene.get(node.id);
        let name = node.type_name();
        match data.kind {
            Kind::Unknown => {
                let message = format!("X3D 4.0 has no node {}; it is kept as it is", quoted(name));
                self.findings.add(data.at(), Diagnostic::warning("x3d-unknown-node", message));
            }
            Kind::Instance(None) => self.error(
                data.at(),
                "x3d-undefined",
                format!("no prototype {} is declared", quoted(name)),
            ),
            Kind::Builtin(_) if matches!(name, "ModelAnnotation" | "ImageAnnotation") => {
                self.proposal(data.at(), name)
            }
            _ => self.defined(node.id),
        }
        self.statements(node.statements(), Some(node.id));
        node.fields().for_each(|field| self.field(node, field));
    }

    fn proposal(&mut self, at: Option<usize>, what: &str) {
        let message = format!("{what} is a reviewer's proposal, not in the draft itself");
        self.findings.add(at, Diagnostic::note("x3d-proposal", message));
    }

    fn field(&mut self, node: Node<'_>, field: Field<'_>) {
        let data = self.scene.get(node.id);
        let name = field.name();
        let at = field.data.at();
        let is_typed = matches!(data.kind, Kind::Builtin(_) | Kind::Instance(Some(_)));
        let takes_value =
            self.scene.declared(node.id, name).is_some_and(|found| found.1.has_value());
        if is_typed && field.data.declared.is_none() && !takes_value {
            let message = format!(
                "{} has no field {} that takes a value",
                quoted(node.type_name()),
                quoted(name)
            );
            let severity = if data.is_draft() { Severity::Error } else { Severity::Warning };
            return self
                .findings
                .add(at, Diagnostic::error("x3d-unknown-field", message).with_severity(severity));
        }
        if let Err(error) = field.check() {
            return self.error(at, "x3d-field-type", error.message());
        }
        let is_standard_field = data.builtin().is_some() && field.data.declared.is_none();
        for &child in field.data.nodes().iter().filter(|_| is_standard_field) {
            // Where standard nodes may stand is left to other checkers.
            let concerns_us = data.is_draft() || self.scene.get(child).is_draft();
            if let Some(expected) = misfit(self.scene, name, child).filter(|_| concerns_us) {
                let message =
                    format!("{name} takes {expected}, not {}", quoted(self.scene.type_name(child)));
                self.error(self.scene.get(child).at().max(at), "x3d-child", message);
            }
        }
        if data.is_draft() {
            self.draft_field(node, field);
        }
    }

    fn draft_field(&mut self, node: Node<'_>, field: Field<'_>) {
        let at = field.data.at();
        match (node.type_name(), field.name()) {
            (_, "displayPolicy") => {
                let names: Vec<_> = DisplayPolicy::ALL.iter().map(|policy| policy.name()).collect();
                for found in field.strings().filter(|found| !names.contains(found)) {
                    self.error(
                        at,
                        "x3d-display-policy",
                        format!("{} is not one of {}", quoted(found), names.join(", ")),
                    );
                }
            }
            (_, "layoutPolicy") => {
                for found in field
                    .strings()
                    .filter(|name| !name.is_empty() && Layout::from_name(name).is_none())
                {
                    let message = format!(
                        "the layout {} is neither circular nor edges, and is passed over",
                        quoted(found)
                    );
                    self.findings.add(at, Diagnostic::warning("x3d-layout-policy", message));
                }
            }
            (_, "bboxSize")
                if field.numbers().any(|n| n < 0.0) && field.array() != Some([-1.0; 3]) =>
            {
                self.error(at, "x3d-range", "bboxSize is -1 -1 -1, or has no part below 0");
            }
            (_, "referencePoint" | "bboxCenter" | "bboxSize")
                if field.numbers().any(|n| n.abs() > f32::MAX.into()) =>
            {
                self.error(at, "x3d-range", format!("{} is beyond single precision", field.name()));
            }
            (_, "contentType") if !field.strings().all(|text| text.contains('/')) => {
                self.error(at, "x3d-range", "contentType is a MIME type, such as text/plain");
            }
            ("TextAnnotation" | "GroupAnnotation", "url") | (_, "pickable") => {
                self.proposal(at, field.name())
            }
            _ => {}
        }
    }

    fn unattached(&mut self, nodes: &[NodeId]) {
        let scene = self.scene;
        // What a prototype or its instance holds may reach a target through IS.
        let holders = nodes
            .iter()
            .map(|&id| scene.get(id))
            .filter(|node| node.is(Role::Target) || node.builtin().is_none());
        let attached: HashSet<NodeId> = holders.flat_map(|node| node.parts()).collect();
        for id in nodes
            .iter()
            .filter(|&&id| scene.get(id).is(Role::Annotation) && !attached.contains(&id))
        {
            let message = "no target refers to this annotation, so it never shows";
            self.findings.add(scene.get(*id).at(), Diagnostic::note("x3d-unattached", message));
        }
    }
}
