//! Builds a scene from elements and attributes, which is the structure of both XML and JSON.

use std::borrow::Cow;

use smallvec::smallvec;

use super::builder::{Builder, Raw};
use crate::findings::quoted;
use crate::tree::{Attributes, Data, Declaration, Kind};
use crate::{
    Access, Component, Error, FieldType, Limit, Meta, NodeId, Result, Route, Statement, Unit,
    catalog, scalars,
};

/// The elements that are not nodes.
const STATEMENTS: [&str; 18] = [
    "X3D",
    "head",
    "component",
    "unit",
    "meta",
    "Scene",
    "ProtoDeclare",
    "ExternProtoDeclare",
    "ProtoInterface",
    "ProtoBody",
    "ProtoInstance",
    "field",
    "fieldValue",
    "IS",
    "connect",
    "ROUTE",
    "IMPORT",
    "EXPORT",
];

fn statement_element(name: &str) -> Option<&'static str> {
    STATEMENTS.into_iter().find(|statement| statement.eq_ignore_ascii_case(name))
}

pub(crate) fn is_statement_element(name: &str) -> bool {
    statement_element(name).is_some()
}

pub(super) enum Given<'s> {
    /// An XML attribute's text, with references resolved.
    Text(Cow<'s, str>),
    /// A JSON number or boolean, or an array of them.
    Scalars { text: &'s str, listed: bool },
    /// A JSON string, or an array of them.
    Strings { list: Vec<Cow<'s, str>>, listed: bool },
    /// JSON's `null` or `[]`.
    Nothing,
}

pub(super) struct Attribute<'s> {
    pub(super) name: Cow<'s, str>,
    pub(super) value: Given<'s>,
    pub(super) at: usize,
}

impl Attribute<'_> {
    fn text(&self) -> &str {
        match &self.value {
            Given::Text(text) => text,
            Given::Scalars { text, .. } => text,
            Given::Strings { list, .. } => list.first().map_or("", |text| text),
            Given::Nothing => "",
        }
    }

    fn raw(&self, builder: &mut Builder<'_>) -> Raw<'_> {
        match self.value {
            Given::Text(ref text) => Raw::Attribute(text),
            Given::Scalars { text, listed } => Raw::Scalars { text, listed },
            Given::Strings { ref list, listed } => {
                let list = list.iter().map(|text| builder.scene.keep(text)).collect();
                Raw::Strings { list, listed }
            }
            Given::Nothing => Raw::Nodes { list: smallvec![], listed: true },
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Element<'e, 's> {
    pub(super) name: &'e str,
    pub(super) attributes: &'e [Attribute<'s>],
    /// The parent's field, where JSON gives it by the key.
    pub(super) container: Option<&'e str>,
    pub(super) at: usize,
}

impl<'e, 's> Element<'e, 's> {
    fn get(self, name: &str) -> Option<&'e Attribute<'s>> {
        self.attributes.iter().find(|attribute| attribute.name.eq_ignore_ascii_case(name))
    }

    /// An attribute that holds a name or a number, unless it is blank.
    fn word(self, name: &str) -> Option<&'e str> {
        self.get(name).map(|attribute| attribute.text().trim()).filter(|word| !word.is_empty())
    }

    fn required(self, name: &str) -> Result<&'e str> {
        let missing = || Error::malformed(format!("{} needs the attribute {name}", self.name));
        self.word(name).ok_or_else(missing)
    }

    fn parsed<T>(self, name: &str, parse: impl Fn(&str) -> Option<T>) -> Result<T> {
        let word = self.required(name)?;
        parse(word).ok_or_else(|| Error::malformed(format!("{} is no {name}", quoted(word))))
    }

    fn others(self, known: &[&str]) -> Attributes {
        let is_known = |name: &str| known.iter().any(|known| known.eq_ignore_ascii_case(name));
        let others = self.attributes.iter().filter(|attribute| !is_known(&attribute.name));
        others.map(|attribute| (attribute.name.to_string(), attribute.text().into())).collect()
    }
}

/// An element whose end has not come yet.
enum Open {
    /// `X3D`, `head` or `Scene`.
    Top,
    Node(NodeId),
    Proto(NodeId),
    Interface(NodeId),
    Body(NodeId),
    /// `field` or `fieldValue`, with the field's name.
    Field(NodeId, String),
    Is(NodeId),
    /// One that should be empty.
    Leaf,
    /// One that has been reported, and is passed over with all it holds.
    Skipped,
}

pub(super) struct Markup<'b, 's> {
    pub(super) builder: &'b mut Builder<'s>,
    open: Vec<Open>,
    pub(super) has_root: bool,
}

impl<'b, 's> Markup<'b, 's> {
    pub(super) fn new(builder: &'b mut Builder<'s>) -> Self {
        Self { builder, open: Vec::new(), has_root: false }
    }

    pub(super) fn is_inside(&self) -> bool {
        !self.open.is_empty()
    }

    pub(super) fn open(&mut self, element: Element<'_, 's>) -> Result<()> {
        // The builder counts nodes. A node takes at most three elements, so this stops only other nesting.
        let depth = self.builder.limits.check(Limit::Nesting, self.open.len() as u64 / 4);
        let opened = depth.and_then(|()| self.begin(element)).map_err(|error| {
            let is_placed = error.location().line.is_some();
            if is_placed { error } else { self.builder.fail(element.at, error) }
        })?;
        self.open.push(opened);
        Ok(())
    }

    pub(super) fn close(&mut self) {
        match self.open.pop() {
            Some(Open::Node(id)) => {
                self.builder.end_node();
                // Added only now, so that prototypes declared inside it come first.
                if self.is_in_body() {
                    self.builder.statement(None, Statement::Node(id));
                }
            }
            Some(Open::Proto(id)) => self.builder.end_proto(id),
            Some(Open::Body(id)) => self.builder.end_body(id),
            _ => {}
        }
    }

    fn is_in_body(&self) -> bool {
        matches!(self.open.last(), Some(Open::Top | Open::Body(_)))
    }

    /// The text inside a script or shader, which counts as one more entry of its `url`.
    pub(super) fn source_text(&mut self, text: &str, at: usize) -> Result<()> {
        let text = text.trim_start();
        let takes_source = |id| {
            self.builder.scene.get(id).builtin().is_some_and(|found| found.field("url").is_some())
        };
        match self.open.last() {
            Some(Open::Skipped) => {}
            _ if text.is_empty() => {}
            Some(&Open::Node(id)) if takes_source(id) => {
                let text = self.builder.scene.keep(text);
                match self.builder.scene.field_mut(id, "url").map(|field| &mut field.data) {
                    Some(Data::Strings(urls)) => urls.push(text),
                    _ => {
                        let raw = Raw::Strings { list: smallvec![text], listed: true };
                        self.builder.set_field(id, "url", raw, at)?;
                    }
                }
            }
            _ => {
                let message = format!("the text {} is in no field, and was left out", quoted(text));
                self.builder.warn(at, "x3d-ignored", message);
            }
        }
        Ok(())
    }

    fn skip(&mut self, element: Element<'_, 's>) -> Open {
        let message = format!("{} cannot stand here, and was left out", quoted(element.name));
        self.builder.warn(element.at, "x3d-ignored", message);
        Open::Skipped
    }

    fn begin(&mut self, element: Element<'_, 's>) -> Result<Open> {
        let Some(parent) = self.open.last() else { return self.root(element) };
        let holds_nodes =
            matches!(parent, Open::Top | Open::Node(_) | Open::Body(_) | Open::Field(..));
        if matches!(parent, Open::Skipped) {
            return Ok(Open::Skipped);
        }
        if holds_nodes && let Some(node_type) = catalog::node_type(element.name) {
            return self.node(element, Kind::Builtin(node_type), element.name);
        }
        self.builder.spend(element.at)?;
        Ok(match (statement_element(element.name), &self.open[self.open.len() - 1]) {
            (None, _) if holds_nodes => {
                let kind = self.builder.other_kind(element.name, element.at);
                self.node(element, kind, element.name)?
            }
            (Some("ProtoInstance"), _) if holds_nodes => {
                let name = element.required("name").or_else(|e| element.word("USE").ok_or(e))?;
                self.node(element, Kind::Instance(self.builder.find_proto(name)), name)?
            }
            (Some("head" | "Scene"), Open::Top) => Open::Top,
            (Some(name @ ("component" | "unit" | "meta")), Open::Top) => {
                self.head(name, element)?
            }
            (Some("ProtoDeclare"), _) if holds_nodes => self.proto(element, Kind::Proto)?,
            (Some("ExternProtoDeclare"), _) if holds_nodes => {
                self.proto(element, Kind::ExternProto)?
            }
            (Some("ProtoInterface"), &Open::Proto(id)) => Open::Interface(id),
            (Some("ProtoBody"), &Open::Proto(id))
                if matches!(self.builder.scene.get(id).kind, Kind::Proto) =>
            {
                self.builder.begin_body();
                Open::Body(id)
            }
            (Some("field"), &(Open::Node(id) | Open::Proto(id) | Open::Interface(id))) => {
                self.declaration(id, element)?
            }
            (Some("fieldValue"), &Open::Node(id)) => self.field_value(id, element)?,
            (Some("IS"), &Open::Node(id)) => Open::Is(id),
            (Some("connect"), &Open::Is(id)) => {
                let own = element.required("nodeField")?;
                let outer = element.required("protoField")?;
                self.builder.link(id, own, outer, element.at)?;
                Open::Leaf
            }
            (Some(name @ ("ROUTE" | "IMPORT" | "EXPORT")), _) if holds_nodes => {
                self.connection(name, element)?
            }
            _ => self.skip(element),
        })
    }

    fn root(&mut self, element: Element<'_, 's>) -> Result<Open> {
        if std::mem::replace(&mut self.has_root, true) {
            return Ok(self.skip(element));
        }
        if !element.name.eq_ignore_ascii_case("X3D") {
            let found = quoted(element.name);
            return Err(Error::malformed(format!("expected X3D as the root, found {found}")));
        }
        let header = &mut self.builder.scene.header;
        if let Some(version) = element.word("version") {
            // A JSON number may have lost its ".0".
            header.version =
                version.parse().map_or(version.into(), |major: u8| format!("{major}.0"));
        }
        header.profile = element.word("profile").map(String::from);
        header.attributes = element.others(&["version", "profile"]);
        Ok(Open::Top)
    }

    fn head(&mut self, statement: &str, element: Element<'_, 's>) -> Result<Open> {
        let header = &mut self.builder.scene.header;
        let text = |name| element.get(name).map_or("", Attribute::text);
        match statement {
            "component" => {
                let level = element.parsed("level", |word| word.parse().ok())?;
                let component = Component::new(element.required("name")?, level);
                header.components.push(Component { at: Some(element.at), ..component });
            }
            "unit" => header.units.push(Unit {
                category: element.required("category")?.into(),
                name: element.required("name")?.into(),
                factor: element.parsed("conversionFactor", scalars::number)?,
            }),
            _ => header.meta.push(Meta {
                attributes: element.others(&["name", "content"]),
                ..Meta::new(text("name"), text("content"))
            }),
        }
        Ok(Open::Leaf)
    }

    fn node(&mut self, element: Element<'_, 's>, kind: Kind, type_name: &str) -> Result<Open> {
        if let Some(name) = element.word("USE") {
            let id = self.builder.use_node(name, element.name, element.at)?;
            let is_field =
                |name: &str| name != "name" && self.builder.scene.declared(id, name).is_some();
            if let Some(field) =
                element.attributes.iter().find(|attribute| is_field(&attribute.name))
            {
                let message = format!(
                    "a USE has no fields of its own, so {} was left out",
                    quoted(&field.name)
                );
                self.builder.warn(field.at, "x3d-ignored", message);
            }
            if self.is_in_body() {
                self.builder.statement(None, Statement::Node(id));
            }
            return self.attach(id, element).map(|()| Open::Leaf);
        }
        let def = element.word("DEF").unwrap_or("");
        let id = self.builder.begin_node(kind, type_name, def, element.at)?;
        let is_instance_element =
            matches!(kind, Kind::Instance(_)) && is_statement_element(element.name);
        for attribute in element.attributes {
            let name = &*attribute.name;
            let is = |other: &str| name.eq_ignore_ascii_case(other);
            if is("DEF") || is("USE") || is("containerField") || (is_instance_element && is("name"))
            {
                continue;
            }
            let is_for_pages =
                matches!(name, "class" | "id" | "style" | "xmlns") || name.contains(':');
            if is_for_pages && self.builder.scene.declared(id, name).is_none() {
                let kept = &mut self.builder.scene.get_mut(id).extra_mut().attributes;
                kept.push((name.into(), attribute.text().into()));
            } else {
                let raw = attribute.raw(self.builder);
                self.builder.set_field(id, name, raw, attribute.at)?;
            }
        }
        self.attach(id, element).map(|()| Open::Node(id))
    }

    /// Puts a node in the field of its parent that it belongs to.
    fn attach(&mut self, id: NodeId, element: Element<'_, 's>) -> Result<()> {
        match self.open.last() {
            Some(Open::Field(owner, name)) => {
                let field = self.builder.scene.field(*owner, name);
                if field.is_some_and(|field| matches!(field.data, Data::Absent)) {
                    let message = "a node in a field that has no value was left out";
                    self.builder.warn(element.at, "x3d-ignored", message);
                    return Ok(());
                }
                self.builder.scene.append(*owner, name, id)
            }
            Some(&Open::Node(parent)) => {
                let in_target = self.builder.scene.get(parent).is(catalog::Role::Target);
                let given = element.container.or_else(|| element.word("containerField"));
                // A target has no `children`, but a writer that does not know it spells out the default.
                let name = match given.filter(|&name| !(in_target && name == "children")) {
                    Some(name) => self.builder.resolve_field(parent, name, element.at).0,
                    None => self.builder.scene.implied_container(parent, id),
                };
                self.builder.scene.append(parent, name, id)
            }
            _ => Ok(()),
        }
    }

    fn proto(&mut self, element: Element<'_, 's>, kind: Kind) -> Result<Open> {
        let id = self.builder.begin_node(kind, element.required("name")?, "", element.at)?;
        if let (Kind::ExternProto, Some(url)) = (kind, element.get("url")) {
            let raw = url.raw(self.builder);
            let strings = FieldType::STRING.with_multiple(true);
            if let (_, Data::Strings(urls)) = self.builder.typed(raw, Some(strings), url.at) {
                self.builder.scene.get_mut(id).extra_mut().urls = urls.into_vec();
            }
        }
        self.builder.scene.get_mut(id).extra_mut().attributes = element.others(&["name", "url"]);
        Ok(Open::Proto(id))
    }

    fn declaration(&mut self, id: NodeId, element: Element<'_, 's>) -> Result<Open> {
        let name = element.required("name")?;
        let field_type = element.required("type")?.parse()?;
        let declaration = Declaration {
            access: element.parsed("accessType", Access::from_keyword)?,
            attributes: element.others(&["name", "type", "accessType", "value"]),
        };
        let raw = element.get("value").map(|value| value.raw(self.builder));
        self.builder.declare_field(id, (name, field_type), declaration, raw, element.at)?;
        Ok(Open::Field(id, name.into()))
    }

    fn field_value(&mut self, id: NodeId, element: Element<'_, 's>) -> Result<Open> {
        let (name, known) = self.builder.resolve_field(id, element.required("name")?, element.at);
        let raw = match (element.get("value"), known) {
            (Some(value), _) => value.raw(self.builder),
            (None, Some(known)) => Raw::Attribute(known.zero()),
            (None, None) => Raw::Nodes { list: smallvec![], listed: true },
        };
        self.builder.set_field(id, name, raw, element.at)?;
        Ok(Open::Field(id, name.into()))
    }

    fn connection(&mut self, statement: &str, element: Element<'_, 's>) -> Result<Open> {
        let builder = &mut *self.builder;
        let at = element.at;
        let mut end = |node, field| -> Result<_> {
            Ok((builder.mention(element.required(node)?, at), element.required(field)?))
        };
        let statement = match statement {
            "ROUTE" => Route::statement(end("fromNode", "fromField")?, end("toNode", "toField")?),
            "IMPORT" => {
                // X3D 3.0 called it `exportedDEF`.
                let name = element
                    .word("exportedDEF")
                    .map_or_else(|| element.required("importedDEF"), Ok)?;
                builder.import(
                    element.required("inlineDEF")?,
                    name,
                    element.word("AS").unwrap_or(name),
                    at,
                )
            }
            _ => {
                let (node, name) = end("localDEF", "localDEF")?;
                Statement::Export { node, name: element.word("AS").unwrap_or(name).into() }
            }
        };
        let inside = match self.open.as_slice() {
            [.., Open::Node(id)] | [.., Open::Node(id), Open::Field(..)] => Some(*id),
            _ => None,
        };
        self.builder.statement(inside, statement);
        Ok(Open::Leaf)
    }
}
