//! The Classic VRML encoding, and VRML97. A value is read by its shape, so that unknown nodes parse too.

use super::builder::{Builder, Raw};
use super::lexer::Lexer;
use crate::field_type::Base;
use crate::findings::quoted;
use crate::tree::{Declaration, Kind, NodeIds, Spans};
use crate::{
    Access, Component, Encoding, Error, FieldType, Meta, NodeId, Result, Route, Statement, Unit,
    catalog, scalars,
};

pub(super) fn read(builder: &mut Builder<'_>) -> Result<()> {
    let (first_line, lexer) = Lexer::after_header(builder.source);
    let mut reader = Reader { lexer, builder };
    reader.version(first_line)?;
    while reader.lexer.peek().is_some() {
        if !reader.header_statement()? {
            reader.body_statement()?;
        }
    }
    reader.pass_comments();
    Ok(())
}

struct Reader<'b, 's> {
    lexer: Lexer<'s>,
    builder: &'b mut Builder<'s>,
}

impl<'s> Reader<'_, 's> {
    fn version(&mut self, line: &str) -> Result<()> {
        let scene = &mut self.builder.scene;
        let version = line.split_whitespace().nth(1).unwrap_or("").trim_start_matches(['V', 'v']);
        if scalars::number(version).is_none() {
            let message = format!("expected a header like #X3D V4.0 utf8, found {}", quoted(line));
            return Err(Error::malformed(message).at_line(1, 1));
        }
        if scene.encoding == Encoding::Classic {
            scene.header.version = version.into();
        } else if version.starts_with('1') {
            let message = "VRML 1.0 is another language; only VRML97 (V2.0) and X3D are read";
            return Err(Error::unsupported(message).at_line(1, 1));
        } else {
            scene.header.profile = Some("Immersive".into());
        }
        Ok(())
    }

    fn pass_comments(&mut self) {
        for comment in self.lexer.comments.drain(..) {
            self.builder.comment(comment);
        }
    }

    fn header_statement(&mut self) -> Result<bool> {
        let lexer = &mut self.lexer;
        let header = &mut self.builder.scene.header;
        let at = lexer.at;
        // To VRML97 these keywords are names, which a prototype may have.
        if lexer.is_at_node() {
            return Ok(false);
        }
        if lexer.eat_keyword("PROFILE") {
            header.profile = Some(lexer.name("a profile's name")?.into());
        } else if lexer.eat_keyword("COMPONENT") {
            // A colon can be part of a name, and here it may or may not have space round it.
            let name = lexer.peek_name().split(':').next().unwrap_or("");
            if name.is_empty() {
                return Err(lexer.expected("a component's name"));
            }
            lexer.advance(name.len());
            lexer.expect(b':')?;
            let level = lexer.peek_name().parse().map_err(|_| lexer.expected("a support level"))?;
            lexer.name("a support level")?;
            header.components.push(Component { at: Some(at), ..Component::new(name, level) });
        } else if lexer.eat_keyword("UNIT") {
            let category = lexer.name("a unit's category")?.into();
            let name = lexer.name("a unit's name")?.into();
            let Some(factor) = scalars::number(lexer.word("a conversion factor")?) else {
                let error = Error::malformed("expected a number as the unit's conversion factor");
                return Err(self.builder.fail(at, error));
            };
            header.units.push(Unit { category, name, factor });
        } else if lexer.eat_keyword("META") {
            header.meta.push(Meta::new(lexer.string()?, lexer.string()?));
        } else {
            return Ok(false);
        }
        // A file with these statements is X3D, whatever its first line says.
        self.builder.scene.encoding = Encoding::Classic;
        self.builder.spend(at).map(|()| true)
    }

    fn body_statement(&mut self) -> Result<()> {
        if !self.other_statement(None)? && !self.lexer.eat_keyword("NULL") {
            let node = self.node()?;
            self.builder.statement(None, Statement::Node(node));
        }
        Ok(())
    }

    /// Reads a statement that is not a node, if one comes next.
    fn other_statement(&mut self, inside: Option<NodeId>) -> Result<bool> {
        if !matches!(self.lexer.peek(), Some(b'P' | b'E' | b'R' | b'I')) {
            return Ok(false);
        }
        match self.lexer.peek_name() {
            "PROTO" => self.proto(Kind::Proto)?,
            "EXTERNPROTO" => self.proto(Kind::ExternProto)?,
            "ROUTE" | "IMPORT" | "EXPORT" if !self.lexer.is_at_node() => {
                let statement = self.connection()?;
                self.builder.statement(inside, statement);
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn connection(&mut self) -> Result<Statement> {
        let lexer = &mut self.lexer;
        let builder = &mut *self.builder;
        let at = lexer.at;
        builder.spend(at)?;
        let dotted = |lexer: &mut Lexer<'s>| -> Result<(&'s str, &'s str)> {
            let node = lexer.name("a node's name")?;
            lexer.expect(b'.')?;
            Ok((node, lexer.name("a name after the dot")?))
        };
        let alias = |lexer: &mut Lexer<'s>, name| {
            if lexer.eat_keyword("AS") { lexer.name("a name after AS") } else { Ok(name) }
        };
        Ok(match lexer.name("a statement")? {
            "ROUTE" => {
                let from = dotted(lexer)?;
                if !lexer.eat_keyword("TO") {
                    return Err(lexer.expected("TO"));
                }
                let to = dotted(lexer)?;
                let sender = builder.mention(from.0, at);
                Route::statement((sender, from.1), (builder.mention(to.0, at), to.1))
            }
            "IMPORT" => {
                let (inline, name) = dotted(lexer)?;
                builder.import(inline, name, alias(lexer, name)?, at)
            }
            _ => {
                let name = lexer.name("a node's name")?;
                Statement::Export {
                    node: builder.mention(name, at),
                    name: alias(lexer, name)?.into(),
                }
            }
        })
    }

    fn proto(&mut self, kind: Kind) -> Result<()> {
        let at = self.lexer.at;
        self.pass_comments();
        self.lexer.name("PROTO")?;
        let name = self.lexer.name("the prototype's name")?;
        let id = self.builder.begin_node(kind, name, "", at)?;
        self.lexer.expect(b'[')?;
        while !self.lexer.eat(b']') {
            let access = Access::from_keyword(self.lexer.peek_name())
                .ok_or_else(|| self.lexer.expected("a field's declaration or `]`"))?;
            let at = self.lexer.at;
            self.lexer.name("an access type")?;
            self.declaration(id, access, at)?;
        }
        if matches!(kind, Kind::ExternProto) {
            let listed = self.lexer.eat(b'[');
            self.builder.scene.get_mut(id).extra_mut().urls = self.strings(listed)?.into_vec();
        } else {
            self.lexer.expect(b'{')?;
            self.builder.begin_body();
            while !self.lexer.eat(b'}') {
                self.body_statement()?;
            }
            self.builder.end_body(id);
        }
        self.builder.end_proto(id);
        Ok(())
    }

    /// What follows the access type.
    fn declaration(&mut self, id: NodeId, access: Access, at: usize) -> Result<()> {
        let field_type = self.lexer.name("a field type")?.parse();
        let field_type = field_type.map_err(|error| self.builder.fail(at, error))?;
        let name = self.lexer.name("the field's name")?;
        let kind = self.builder.scene.get(id).kind;
        let in_node = !matches!(kind, Kind::Proto | Kind::ExternProto);
        let mut raw = None;
        if in_node && self.lexer.eat_keyword("IS") {
            self.link(id, name, at)?;
        } else if access.has_value() && !matches!(kind, Kind::ExternProto) {
            raw = Some(self.value_of(name, |_| Some(field_type), in_node.then_some(id))?);
        }
        let declaration = Declaration { access, attributes: Vec::new() };
        self.builder.declare_field(id, (name, field_type), declaration, raw, at)
    }

    fn link(&mut self, id: NodeId, name: &str, at: usize) -> Result<()> {
        let outer = self.lexer.name("a field's name after IS")?;
        self.builder.link(id, name, outer, at)
    }

    fn node(&mut self) -> Result<NodeId> {
        let at = self.lexer.at;
        self.pass_comments();
        let mut type_name = self.lexer.name("a node")?;
        let mut def = "";
        if type_name == "USE" {
            let name = self.lexer.name("a name after USE")?;
            return self.builder.use_node(name, "", at);
        }
        if type_name == "DEF" {
            def = self.lexer.name("a name after DEF")?;
            type_name = self.lexer.name("a node's type")?;
        }
        self.lexer.expect(b'{')?;
        // A prototype hides a built-in node of the same name.
        let kind = match (self.builder.find_proto(type_name), catalog::node_type(type_name)) {
            (None, Some(node_type)) => Kind::Builtin(node_type),
            _ => self.builder.other_kind(type_name, at),
        };
        let id = self.builder.begin_node(kind, type_name, def, at)?;
        while !self.lexer.eat(b'}') {
            if !self.other_statement(Some(id))? {
                self.field(id)?;
            }
        }
        self.builder.end_node();
        Ok(id)
    }

    fn field(&mut self, id: NodeId) -> Result<()> {
        let at = self.lexer.at;
        let name = self.lexer.name("a field or `}`")?;
        if let Some(access) = Access::from_keyword(name) {
            self.declaration(id, access, at)
        } else if self.lexer.eat_keyword("IS") {
            self.link(id, name, at)
        } else {
            let known =
                |reader: &Self| reader.builder.scene.declared(id, name).map(|found| found.0);
            let raw = self.value_of(name, known, Some(id))?;
            self.builder.set_field(id, name, raw, at)
        }
    }

    /// A field's value. A bare word reads as the start of a node, so where a string belongs the error is replaced.
    fn value_of(
        &mut self,
        name: &str,
        field_type: impl FnOnce(&Self) -> Option<FieldType>,
        inside: Option<NodeId>,
    ) -> Result<Raw<'s>> {
        let start = self.lexer.at;
        self.value(inside).map_err(|error| {
            self.lexer.at = start;
            self.lexer.eat(b'[');
            let takes_text = field_type(self).is_some_and(|found| found.base() == Base::String);
            let lacks_quotes = self.lexer.peek().is_some_and(|byte| byte != b'"');
            if takes_text && lacks_quotes && !self.lexer.is_at_node() {
                self.lexer.expected(&format!("a string in double quotes for {}", quoted(name)))
            } else {
                error
            }
        })
    }

    fn value(&mut self, inside: Option<NodeId>) -> Result<Raw<'s>> {
        let listed = self.lexer.eat(b'[');
        if self.lexer.peek() == Some(b'"') {
            return Ok(Raw::Strings { list: self.strings(listed)?, listed });
        }
        if self.lexer.is_at_scalar() {
            let text =
                if listed { self.lexer.scalars_in_brackets()? } else { self.lexer.scalars() };
            return Ok(Raw::Scalars { text, listed });
        }
        let mut list = NodeIds::new();
        if listed {
            while !self.lexer.eat(b']') {
                // The grammar has no statements between the brackets, but exporters put them there.
                if !self.other_statement(inside)? && !self.lexer.eat_keyword("NULL") {
                    list.push(self.node()?);
                }
            }
        } else if !self.lexer.eat_keyword("NULL") {
            list.push(self.node()?);
        }
        Ok(Raw::Nodes { list, listed })
    }

    /// One string, or all up to the closing bracket.
    fn strings(&mut self, listed: bool) -> Result<Spans> {
        let mut list = Spans::new();
        while if listed { !self.lexer.eat(b']') } else { list.is_empty() } {
            list.push(self.builder.scene.keep(&self.lexer.string()?));
        }
        Ok(list)
    }
}
