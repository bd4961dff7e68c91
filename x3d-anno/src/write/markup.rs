//! Walks a scene as elements and attributes, which is the structure of both XML and JSON.

use super::classic::is_zero;
use super::names::{Names, Visit};
use crate::catalog::Role;
use crate::findings::quoted;
use crate::read::is_statement_element;
use crate::tree::{Attributes, Data, Kind, Span};
use crate::{Error, Field, Node, NodeId, Result, Scene, Statement, Unit, scalars};

/// How an element stands in its parent.
#[derive(Clone, Copy)]
pub(super) enum Slot<'t> {
    /// The only one of its name, such as `Scene`.
    Only,
    /// One of a run with the same name, such as `meta`.
    Repeated,
    /// A node or statement in a field. XML names the field unless it is `implied`.
    Field { name: &'t str, multiple: bool, implied: bool },
}

const CHILD: Slot<'_> = Slot::Field { name: "children", multiple: true, implied: true };

pub(super) enum Content<'t> {
    Text(&'t str),
    Number(&'t str),
    Strings(&'t [&'t str]),
    /// The numbers or booleans of a field.
    Scalars(Field<'t>),
}

/// Takes an element's attributes first, then its children, then its source text.
pub(super) trait Sink {
    fn open(&mut self, element: &str, slot: Slot<'_>, comments: &[&str]) -> Result<()>;
    fn attribute(&mut self, name: &str, content: Content<'_>) -> Result<()>;
    /// Attributes that mean nothing to the scene, and may be left out if they cannot be written.
    fn other_attributes(&mut self, attributes: &Attributes) -> Result<()>;
    fn source(&mut self, text: &str) -> Result<()>;
    fn close(&mut self, element: &str, comments: &[&str]);
    fn finish(self) -> String;
}

pub(super) fn write(names: &mut Names<'_>, sink: impl Sink) -> Result<String> {
    let scene = names.scene;
    let mut writer = Writer { scene, names, sink };
    writer.sink.open("X3D", Slot::Only, &[])?;
    writer.header()?;
    writer.sink.open("Scene", Slot::Only, &[])?;
    writer.statements(scene.statements())?;
    writer.sink.close("Scene", &writer.texts(&scene.tree.comments));
    writer.sink.close("X3D", &[]);
    Ok(writer.sink.finish())
}

pub(super) fn factor(unit: &Unit) -> Result<String> {
    if unit.factor.is_finite() {
        return Ok(scalars::format(unit.factor));
    }
    Err(Error::invalid_argument(format!("the unit {} has no finite factor", quoted(&unit.name))))
}

struct Writer<'n, 's, S> {
    scene: &'s Scene<'s>,
    names: &'n mut Names<'s>,
    sink: S,
}

impl<'s, S: Sink> Writer<'_, 's, S> {
    fn texts(&self, spans: &[Span]) -> Vec<&'s str> {
        spans.iter().map(|&span| self.scene.text(span)).collect()
    }

    fn text(&mut self, name: &str, text: &str) -> Result<()> {
        self.sink.attribute(name, Content::Text(text))
    }

    fn begin(&mut self, element: &str, slot: Slot<'_>, attributes: &[(&str, &str)]) -> Result<()> {
        self.sink.open(element, slot, &[])?;
        attributes.iter().try_for_each(|(name, text)| self.text(name, text))
    }

    fn leaf(&mut self, element: &str, slot: Slot<'_>, attributes: &[(&str, &str)]) -> Result<()> {
        self.begin(element, slot, attributes).map(|()| self.sink.close(element, &[]))
    }

    fn header(&mut self) -> Result<()> {
        let header = &self.scene.header;
        if let Some(profile) = &header.profile {
            self.text("profile", profile)?;
        }
        self.text("version", &header.version)?;
        self.sink.other_attributes(&header.attributes)?;
        if header.components.is_empty() && header.units.is_empty() && header.meta.is_empty() {
            return Ok(());
        }
        self.sink.open("head", Slot::Only, &[])?;
        for component in &header.components {
            self.begin("component", Slot::Repeated, &[("name", &component.name)])?;
            self.sink.attribute("level", Content::Number(&component.level.to_string()))?;
            self.sink.close("component", &[]);
        }
        for unit in &header.units {
            self.begin(
                "unit",
                Slot::Repeated,
                &[("category", &unit.category), ("name", &unit.name)],
            )?;
            self.sink.attribute("conversionFactor", Content::Number(&factor(unit)?))?;
            self.sink.close("unit", &[]);
        }
        for meta in &header.meta {
            self.begin(
                "meta",
                Slot::Repeated,
                &[("name", &meta.name), ("content", &meta.content)],
            )?;
            self.sink.other_attributes(&meta.attributes)?;
            self.sink.close("meta", &[]);
        }
        self.sink.close("head", &[]);
        Ok(())
    }

    fn statements(&mut self, statements: &[Statement]) -> Result<()> {
        for statement in statements {
            match statement {
                Statement::Node(id) => self.node(*id, CHILD)?,
                Statement::Proto(id) => self.proto(*id)?,
                other => self.connection(other)?,
            }
        }
        Ok(())
    }

    fn connection(&mut self, statement: &Statement) -> Result<()> {
        match statement {
            Statement::Route(route) => {
                let attributes = [
                    ("fromNode", self.names.mention(route.from)),
                    ("fromField", &route.from_field),
                    ("toNode", self.names.mention(route.to)),
                    ("toField", &route.to_field),
                ];
                self.leaf("ROUTE", CHILD, &attributes)
            }
            Statement::Import { inline, exported, node } => {
                let inline = self.names.mention(*inline);
                let alias = self.names.bind(*node).unwrap_or(exported);
                let attributes = [("inlineDEF", inline), ("importedDEF", exported), ("AS", alias)];
                self.leaf("IMPORT", CHILD, &attributes[..2 + usize::from(alias != exported)])
            }
            Statement::Export { node, name } => {
                let local = self.names.mention(*node);
                let attributes = [("localDEF", local), ("AS", name)];
                self.leaf("EXPORT", CHILD, &attributes[..1 + usize::from(local != name)])
            }
            Statement::Node(_) | Statement::Proto(_) => Ok(()),
        }
    }

    fn proto(&mut self, id: NodeId) -> Result<()> {
        let proto = Node { scene: self.scene, id };
        let data = self.scene.get(id);
        let is_external = matches!(data.kind, Kind::ExternProto);
        let element = if is_external { "ExternProtoDeclare" } else { "ProtoDeclare" };
        self.names.enter(id)?;
        self.sink.open(element, CHILD, &self.texts(&data.extra().comments))?;
        let name = self.names.proto_name(id);
        self.text("name", name)?;
        self.sink.other_attributes(&data.extra().attributes)?;
        if is_external {
            self.sink.attribute("url", Content::Strings(&self.texts(&data.extra().urls)))?;
            self.field_elements(proto, true)?;
        } else {
            if !data.fields.is_empty() {
                self.sink.open("ProtoInterface", Slot::Only, &[])?;
                self.field_elements(proto, true)?;
                self.sink.close("ProtoInterface", &[]);
            }
            self.sink.open("ProtoBody", Slot::Only, &[])?;
            self.names.begin_body();
            self.statements(proto.statements())?;
            self.names.end_body();
            self.sink.close("ProtoBody", &[]);
        }
        self.sink.close(element, &[]);
        self.names.end_proto(id);
        Ok(())
    }

    fn node(&mut self, id: NodeId, slot: Slot<'_>) -> Result<()> {
        let node = Node { scene: self.scene, id };
        let data = self.scene.get(id);
        let opened = self.open_node(node, slot).map_err(|error| self.names.fail(data.at(), error));
        let Some(element) = opened? else { return Ok(()) };
        self.field_elements(node, true)?;
        if element == "ProtoInstance" {
            self.field_elements(node, false)?;
        }
        self.connections(node)?;
        if element != "ProtoInstance" {
            self.node_fields(node)?;
        }
        self.statements(node.statements())?;
        if let Some(source) = source(node) {
            self.sink.source(source).map_err(|error| self.names.fail(data.at(), error))?;
        }
        self.sink.close(element, &[]);
        self.names.leave();
        Ok(())
    }

    /// Writes the start of a node and gives its element's name, or writes the whole of a `USE`.
    fn open_node(&mut self, node: Node<'s>, slot: Slot<'_>) -> Result<Option<&'s str>> {
        let data = self.scene.get(node.id);
        let visit = self.names.visit(node.id)?;
        let type_name = self.names.type_name(node.id);
        let element = match data.kind {
            Kind::Instance(_) => "ProtoInstance",
            Kind::Unknown if is_statement_element(type_name) => "ProtoInstance",
            Kind::Undefined | Kind::Imported if crate::catalog::node_type(type_name).is_none() => {
                "Group"
            }
            _ => type_name,
        };
        let comments = if let Visit::Use(_) = visit { &[][..] } else { &data.extra().comments };
        self.sink.open(element, slot, &self.texts(comments))?;
        if element == "ProtoInstance" {
            self.text("name", type_name)?;
        }
        match visit {
            Visit::Use(name) => {
                self.text("USE", name)?;
                self.sink.close(element, &[]);
                return Ok(None);
            }
            Visit::Define(Some(def)) => self.text("DEF", def)?,
            Visit::Define(None) => {}
        }
        self.sink.other_attributes(&data.extra().attributes)?;
        let has_source = source(node).is_some();
        for field in node.fields().filter(|field| field.data.declared.is_none()) {
            let name = field.name();
            if element == "ProtoInstance" || (has_source && name == "url") {
                continue;
            }
            if ["DEF", "USE", "containerField"].iter().any(|own| own.eq_ignore_ascii_case(name)) {
                return Err(super::names::unspellable(name, "XML or JSON"));
            }
            self.value(name, field)?;
        }
        Ok(Some(element))
    }

    /// Writes a field as an attribute, unless it holds nodes.
    fn value(&mut self, name: &str, field: Field<'s>) -> Result<()> {
        let strings: Vec<&str> = field.strings().collect();
        let content = match (&field.data.data, &strings[..]) {
            (Data::Absent | Data::Nodes(_), _) => return Ok(()),
            (Data::Scalars(_), _) => Content::Scalars(field),
            (_, [text]) if !field.field_type().is_multiple() => Content::Text(text),
            _ => Content::Strings(&strings),
        };
        self.sink.attribute(name, content).map_err(|error| self.names.fail(field.data.at(), error))
    }

    /// The declared fields as `field` elements, or the others as `fieldValue` elements.
    fn field_elements(&mut self, node: Node<'s>, declared: bool) -> Result<()> {
        let element = if declared { "field" } else { "fieldValue" };
        for field in node.fields().filter(|field| field.data.declared.is_some() == declared) {
            self.open_field(node, field, element)?;
            for &id in field.data.nodes() {
                self.node(id, CHILD)?;
            }
            self.sink.close(element, &[]);
        }
        Ok(())
    }

    fn open_field(&mut self, node: Node<'s>, field: Field<'s>, element: &str) -> Result<()> {
        self.begin(element, Slot::Repeated, &[("name", field.name())])?;
        if let Some(declared) = &field.data.declared {
            self.text("type", &field.field_type().to_string())?;
            self.text("accessType", declared.access.name())?;
            self.sink.other_attributes(&declared.attributes)?;
            // Validators object to a value beside an IS.
            if is_zero(field) && node.connections().any(|link| link.0 == field.name()) {
                return Ok(());
            }
        }
        self.value("value", field)
    }

    fn connections(&mut self, node: Node<'s>) -> Result<()> {
        if node.connections().len() > 0 {
            self.sink.open("IS", Slot::Only, &[])?;
            for (own, outer) in node.connections() {
                self.leaf("connect", Slot::Repeated, &[("nodeField", own), ("protoField", outer)])?;
            }
            self.sink.close("IS", &[]);
        }
        Ok(())
    }

    fn node_fields(&mut self, node: Node<'s>) -> Result<()> {
        let holds_nodes =
            |field: &Field<'_>| field.data.declared.is_none() && !field.data.nodes().is_empty();
        let mut fields: Vec<_> = node.fields().filter(holds_nodes).collect();
        let has_statements = !node.statements().is_empty();
        if has_statements {
            // In JSON the statements share one array with the children.
            fields.sort_by_key(|field| field.name() == "children");
        }
        for field in fields {
            let name = field.name();
            let nodes = field.data.nodes();
            let multiple = field.field_type().is_multiple()
                || nodes.len() > 1
                || (has_statements && name == "children");
            for &id in nodes {
                // Other readers must agree too, and they differ over metadata and over instances.
                let default =
                    self.scene.get(id).builtin().filter(|found| !found.is(Role::Metadata));
                let implied = default.map_or("children", |found| found.container) == name
                    && self.scene.implied_container(node.id, id) == name;
                self.node(id, Slot::Field { name, multiple, implied })?;
            }
        }
        Ok(())
    }
}

/// The program in a script's or shader's `url`, if that is all it holds and it can stand as the element's text.
fn source(node: Node<'_>) -> Option<&str> {
    let data = node.scene.get(node.id);
    if !["Script", "ShaderPart", "ShaderProgram"].iter().any(|name| data.is_a(name)) {
        return None;
    }
    let mut urls = node.field("url").filter(|url| url.data.declared.is_none())?.strings();
    let text = urls.next().filter(|_| urls.next().is_none())?;
    let fits = !text.starts_with(char::is_whitespace) && !text.contains('\r');
    (fits && text.contains('\n')).then_some(text)
}
