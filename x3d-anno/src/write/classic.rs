//! The Classic VRML encoding, and VRML97.

use std::borrow::Cow;

use super::names::{Names, Visit, is_classic_name, unspellable};
use super::new_line;
use super::values::{push_quoted, push_scalars};
use crate::findings::quoted;
use crate::tree::{Attributes, Data, Kind, Span};
use crate::{Encoding, Error, Field, Node, NodeId, Result, Scene, Statement, scalars};

pub(super) fn write(names: &mut Names<'_>) -> Result<String> {
    let scene = names.scene;
    let mut writer = Writer { scene, names, out: String::new(), depth: 0 };
    writer.header()?;
    for statement in scene.statements() {
        writer.out.push('\n');
        writer.line();
        writer.statement(statement)?;
    }
    writer.line();
    writer.comments(&scene.tree.comments);
    Ok(writer.out)
}

struct Writer<'n, 's> {
    scene: &'s Scene<'s>,
    names: &'n mut Names<'s>,
    out: String,
    depth: usize,
}

fn checked(name: &str) -> Result<&str> {
    if is_classic_name(name) { Ok(name) } else { Err(unspellable(name, "Classic VRML")) }
}

impl<'s> Writer<'_, 's> {
    fn line(&mut self) {
        new_line(&mut self.out, self.depth);
    }

    fn push(&mut self, pieces: &[&str]) {
        self.out.extend(pieces.iter().copied());
    }

    fn is_vrml97(&self) -> bool {
        self.names.encoding == Encoding::Vrml97
    }

    fn comment(&mut self, text: &str) {
        for line in text.split(['\n', '\r']).map(str::trim).filter(|line| !line.is_empty()) {
            self.push(&["# ", line]);
            self.line();
        }
    }

    fn comments(&mut self, comments: &[Span]) {
        for &comment in comments {
            self.comment(self.scene.text(comment));
        }
    }

    /// Classic has no place for `class`, `appinfo` and the like, but a reader may still want them.
    fn attributes(&mut self, attributes: &Attributes) {
        for (name, value) in attributes {
            self.comment(&format!("{name}: {value}"));
        }
    }

    fn header(&mut self) -> Result<()> {
        let header = &self.scene.header;
        if self.is_vrml97() {
            self.push(&["#VRML V2.0 utf8"]);
            return Ok(());
        }
        if scalars::number(&header.version).is_none() {
            let version = quoted(&header.version);
            return Err(Error::unsupported(format!(
                "Classic VRML needs a number as its version, not {version}"
            )));
        }
        self.push(&["#X3D V", &header.version, " utf8"]);
        if let Some(profile) = &header.profile {
            self.push(&["\nPROFILE ", checked(profile)?]);
        }
        for component in &header.components {
            if component.name.contains(':') {
                return Err(unspellable(&component.name, "Classic VRML"));
            }
            self.push(&[
                "\nCOMPONENT ",
                checked(&component.name)?,
                ":",
                &component.level.to_string(),
            ]);
        }
        for unit in &header.units {
            let factor = super::markup::factor(unit)?;
            self.push(&[
                "\nUNIT ",
                checked(&unit.category)?,
                " ",
                checked(&unit.name)?,
                " ",
                &factor,
            ]);
        }
        for meta in &header.meta {
            self.line();
            self.attributes(&meta.attributes);
            self.push(&["META "]);
            push_quoted(&mut self.out, [&*meta.name, &*meta.content]);
        }
        Ok(())
    }

    fn statement(&mut self, statement: &Statement) -> Result<()> {
        match statement {
            Statement::Node(id) => self.node(*id),
            Statement::Proto(id) => self.proto(*id),
            other => self.connection(other),
        }
    }

    fn connection(&mut self, statement: &Statement) -> Result<()> {
        let (name, alias) = match statement {
            Statement::Route(route) => {
                let from = self.names.mention(route.from);
                let to = self.names.mention(route.to);
                let sent = self.field_name(route.from, &route.from_field)?;
                let received = self.field_name(route.to, &route.to_field)?;
                self.push(&["ROUTE ", from, ".", &sent, " TO ", to, ".", &received]);
                return Ok(());
            }
            Statement::Import { inline, exported, node } => {
                let inline = self.names.mention(*inline);
                self.push(&["IMPORT ", inline, "."]);
                (checked(exported)?, self.names.bind(*node).unwrap_or(exported))
            }
            Statement::Export { node, name } => {
                self.push(&["EXPORT "]);
                (self.names.mention(*node), checked(name)?)
            }
            Statement::Node(_) | Statement::Proto(_) => return Ok(()),
        };
        self.push(&[name]);
        if alias != name {
            self.push(&[" AS ", alias]);
        }
        Ok(())
    }

    /// Writes what `content` writes one level in, and then `closer`: on a line of its own, if there was anything.
    fn block(&mut self, closer: &str, content: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        let start = self.out.len();
        self.depth += 1;
        content(self)?;
        self.depth -= 1;
        if self.out.len() > start {
            self.line()
        } else {
            self.out.push(' ')
        }
        self.push(&[closer]);
        Ok(())
    }

    fn statements(&mut self, node: Node<'s>) -> Result<()> {
        for statement in node.statements() {
            self.line();
            self.statement(statement)?;
        }
        Ok(())
    }

    fn preamble(&mut self, id: NodeId) {
        let extra = self.scene.get(id).extra();
        self.comments(&extra.comments);
        self.attributes(&extra.attributes);
    }

    fn proto(&mut self, id: NodeId) -> Result<()> {
        let proto = Node { scene: self.scene, id };
        let is_external = matches!(self.scene.get(id).kind, Kind::ExternProto);
        self.names.enter(id)?;
        self.preamble(id);
        let name = self.names.proto_name(id);
        self.push(&[if is_external { "EXTERNPROTO " } else { "PROTO " }, name, " ["]);
        self.block("]", |writer| writer.fields(proto))?;
        if is_external {
            self.push(&[" [ "]);
            push_quoted(&mut self.out, proto.proto_urls());
            self.push(&[" ]"]);
        } else {
            self.push(&[" {"]);
            self.names.begin_body();
            self.block("}", |writer| writer.statements(proto))?;
            self.names.end_body();
        }
        self.names.end_proto(id);
        Ok(())
    }

    fn node(&mut self, id: NodeId) -> Result<()> {
        match self.names.visit(id)? {
            Visit::Use(name) => self.push(&["USE ", name]),
            Visit::Define(def) => {
                self.begin_node(id, def)?;
                let node = Node { scene: self.scene, id };
                self.block("}", |writer| {
                    writer.fields(node).and_then(|()| writer.statements(node))
                })?;
                self.names.leave();
            }
        }
        Ok(())
    }

    fn begin_node(&mut self, id: NodeId, def: Option<&str>) -> Result<()> {
        self.preamble(id);
        if let Some(def) = def {
            self.push(&["DEF ", def, " "]);
        }
        let data = self.scene.get(id);
        let type_name = self.names.type_name(id);
        if matches!(data.kind, Kind::Unknown | Kind::Instance(None)) {
            checked(type_name).map_err(|error| self.names.fail(data.at(), error))?;
        }
        self.push(&[type_name, " {"]);
        Ok(())
    }

    fn fields(&mut self, node: Node<'s>) -> Result<()> {
        let mut links: Vec<_> = node.connections().collect();
        for field in node.fields() {
            let written = self.field(node, field, &mut links);
            written.map_err(|error| self.names.fail(field.data.at(), error))?;
        }
        for (own, outer) in links {
            self.line();
            let at = self.scene.get(node.id).at();
            let own = self.field_name(node.id, own).map_err(|error| self.names.fail(at, error))?;
            let outer = checked(outer).map_err(|error| self.names.fail(at, error))?;
            self.push(&[&own, " IS ", outer]);
        }
        Ok(())
    }

    /// The name of a field or an event, as this encoding spells it.
    fn field_name<'t>(&self, id: NodeId, name: &'t str) -> Result<Cow<'t, str>> {
        let node_type = self.scene.get(id).builtin().filter(|_| self.is_vrml97());
        match node_type.and_then(|node_type| node_type.name_in_vrml97(name)) {
            Some(old_name) => Ok(old_name.into()),
            None => checked(name).map(Cow::from),
        }
    }

    fn field(
        &mut self,
        node: Node<'s>,
        field: Field<'s>,
        links: &mut Vec<(&str, &str)>,
    ) -> Result<()> {
        let name = &*self.field_name(node.id, field.name())?;
        let field_type = field.field_type();
        self.line();
        if let Some(declared) = &field.data.declared {
            self.attributes(&declared.attributes);
            let access = declared.access;
            let access = if self.is_vrml97() { access.vrml97_name() } else { access.name() };
            self.push(&[access, " ", &field_type.to_string(), " "]);
            // The short form has no room for a value.
            if is_zero(field)
                && let Some(index) = links.iter().position(|link| link.0 == name)
            {
                self.push(&[name, " IS ", checked(links.remove(index).1)?]);
                return Ok(());
            }
        }
        self.push(&[name]);
        match &field.data.data {
            Data::Absent => Ok(()),
            Data::Nodes(nodes) => self.nodes(name, nodes, field_type.is_multiple()),
            Data::Strings(_) | Data::Scalars(_) => self.plain_value(field),
        }
    }

    fn plain_value(&mut self, field: Field<'s>) -> Result<()> {
        let is_one = match &field.data.data {
            Data::Strings(list) => list.len() == 1,
            _ => scalars::tokens(field.scalars()).next().is_some(),
        };
        let listed = field.field_type().is_multiple() || !is_one;
        self.push(&[if listed { " [ " } else { " " }]);
        push_quoted(&mut self.out, field.strings());
        push_scalars(&mut self.out, field, self.names.encoding, self.depth)?;
        self.push(&[if listed { " ]" } else { "" }]);
        Ok(())
    }

    fn nodes(&mut self, name: &str, nodes: &[NodeId], multiple: bool) -> Result<()> {
        if multiple {
            self.push(&[" ["]);
            return self.block("]", |writer| {
                for &id in nodes {
                    writer.line();
                    writer.node(id)?;
                }
                Ok(())
            });
        }
        if nodes.is_empty() {
            self.push(&[" NULL"]);
        }
        for (index, &id) in nodes.iter().enumerate() {
            // XML can put several nodes where one belongs. None is lost: the field is given again.
            if index > 0 {
                self.line();
                self.push(&[name]);
            }
            self.push(&[" "]);
            self.node(id)?;
        }
        Ok(())
    }
}

/// Whether a declared field has the value that it would have if it were given none.
pub(super) fn is_zero(field: Field<'_>) -> bool {
    let field_type = field.field_type();
    match &field.data.data {
        Data::Absent => true,
        Data::Nodes(nodes) => nodes.is_empty(),
        Data::Strings(list) if field_type.is_multiple() => list.is_empty(),
        Data::Strings(_) => field.strings().eq([""]),
        Data::Scalars(_) => scalars::tokens(field.scalars()).eq(scalars::tokens(field_type.zero())),
    }
}
