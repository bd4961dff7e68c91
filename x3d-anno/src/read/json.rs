//! The JSON encoding: `@name` is an attribute, `-name` a field of nodes, `#name` text, and any other key an element.

use std::borrow::Cow;

use super::builder::Builder;
use super::json_tape::{self, Item, Json};
use super::markup::{Attribute, Element, Given, Markup};
use crate::findings::quoted;
use crate::tree::check_field_count;
use crate::{Error, Result};

pub(super) fn read(builder: &mut Builder<'_>) -> Result<()> {
    let tape = json_tape::read(builder)?;
    let mut members = Item::all_in(&tape).flat_map(Item::members);
    let Some((name, at, root)) = members.find(|member| member.0 == "X3D") else {
        return Err(builder.fail(0, Error::malformed("expected an object with the key \"X3D\"")));
    };
    element(&mut Markup::new(builder), name, None, root, at)
}

fn element<'s>(
    markup: &mut Markup<'_, 's>,
    name: &str,
    container: Option<&str>,
    object: Item<'_, 's>,
    at: usize,
) -> Result<()> {
    let is_wrapper = matches!(name, "X3D" | "head" | "Scene");
    if !is_wrapper {
        comments(markup, object);
    }
    open(markup, Element { name, attributes: &[], container, at }, object)?;
    // Keys have no order, but the head and a prototype's interface must be known before what depends on them.
    let is_early = |key: &str| matches!(key, "head" | "ProtoInterface" | "field");
    let early = object.members().filter(|member| is_early(member.0));
    for (key, at, value) in early.chain(object.members().filter(|member| !is_early(member.0))) {
        if let Some(field) = key.strip_prefix('-') {
            for wrapper in value.items() {
                children(markup, field, wrapper)?;
            }
        } else if matches!(key, "#sourceCode" | "#sourceText") {
            let lines: Vec<&str> = value.items().filter_map(Item::string).map(|s| &**s).collect();
            markup.source_text(&lines.join("\n"), at)?;
        } else if !key.starts_with(['@', '#']) {
            for item in value.items() {
                if item.token.json == Json::Object {
                    element(markup, key, None, item, item.token.at)?;
                } else if name != "X3D" {
                    // The root has notes such as "encoding", which say nothing of the scene.
                    let message =
                        format!("{} is neither a field nor a node, and was left out", quoted(key));
                    markup.builder.warn(at, "x3d-ignored", message);
                }
            }
        }
    }
    if is_wrapper {
        comments(markup, object);
    }
    markup.close();
    Ok(())
}

/// An object such as `{"Box": {}}` in a field of nodes.
fn children<'s>(markup: &mut Markup<'_, 's>, field: &str, wrapper: Item<'_, 's>) -> Result<()> {
    if !matches!(wrapper.token.json, Json::Object | Json::Null) {
        let error = Error::malformed(format!("expected a node in the field {}", quoted(field)));
        return Err(markup.builder.fail(wrapper.token.at, error));
    }
    comments(markup, wrapper);
    for (name, at, body) in wrapper.members().filter(|member| !member.0.starts_with('#')) {
        // X_ITE writes an empty place in a list so.
        if name != "NULL" {
            element(markup, name, Some(field), body, at)?;
        }
    }
    Ok(())
}

fn comments(markup: &mut Markup<'_, '_>, object: Item<'_, '_>) {
    let values = object.members().filter(|member| member.0 == "#comment");
    for comment in values.flat_map(|member| member.2.items()).filter_map(Item::string) {
        markup.builder.comment(comment);
    }
}

fn open<'s>(
    markup: &mut Markup<'_, 's>,
    bare: Element<'_, 's>,
    object: Item<'_, 's>,
) -> Result<()> {
    let fail = |at, error| markup.builder.fail(at, error);
    if object.token.json != Json::Object {
        let message = format!("expected an object after {}", quoted(bare.name));
        return Err(fail(object.token.at, Error::malformed(message)));
    }
    let mut attributes = Vec::new();
    for (key, at, value) in object.members() {
        if let Some(name) = key.strip_prefix('@') {
            check_field_count(attributes.len()).map_err(|error| fail(at, error))?;
            let value = given(value).ok_or_else(|| {
                let message = format!("expected numbers, booleans or strings in {}", quoted(key));
                fail(at, Error::malformed(message))
            })?;
            attributes.push(Attribute { name: Cow::Owned(name.into()), value, at });
        }
    }
    markup.open(Element { attributes: &attributes, ..bare })
}

fn given<'s>(value: Item<'_, 's>) -> Option<Given<'s>> {
    Some(match value.token.json {
        Json::Object => return None,
        Json::Scalars { text, listed } => Given::Scalars { text, listed },
        _ if value.items().all(|item| item.token.json == Json::Null) => Given::Nothing,
        _ => Given::Strings {
            list: value.items().map(|item| item.string().cloned()).collect::<Option<_>>()?,
            listed: value.token.json == Json::Array,
        },
    })
}
