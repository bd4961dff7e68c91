//! Turns the parts of one `FnAnno` element into an [`Annotation`].

use super::record::{Child, Record};
use crate::annotation::{Markup, Origin, TextForm};
use crate::fields::{Decoder, Slots};
use crate::property::Property;
use crate::value::{Value, parse_hex_text, parse_list};
use crate::xml::{Fault, Scan, Tag, excerpt, split_name};
use crate::{Annotation, Attribute, Class, Extras, Fragment, Kind, PageNumber, State, ViewOption};

/// Faults in values that the drawing does not depend on go to `tolerated`, and the values to the extras.
pub(super) fn decode<'a>(
    record: Record<'a>,
    tolerated: &mut Vec<Fault<'a>>,
) -> Scan<'a, Annotation> {
    let Record { outer, properties, children, mut other_children, other_outer_children } = record;
    let tag = properties
        .ok_or_else(|| Fault::value(outer.name, outer.name, "expected a PropDesc element"))?;
    let mut slots = Slots::new();
    slots.fill(tag)?;
    let [bytes, points, text] = &children;
    let mut from =
        Decoder::new(&slots, tag.name, points.as_ref().map(|it| (it.source, &*it.content)))?;

    let kind = Kind::decode(&mut from)?;
    let page: PageNumber = from.group()?;
    check_placed(&kind, page, tag, tolerated)?;
    let (text, text_form, text_attributes) = decode_text(text.as_ref())?;
    let custom_bytes =
        bytes.as_ref().and_then(|child| tolerate(decode_bytes(child).map(Some), tolerated));
    for (property, child) in Property::ELEMENTS.into_iter().zip(&children) {
        let Some(child) = child else { continue };
        let is_typed = match property {
            Property::CustomBytes => custom_bytes.is_some(),
            Property::Points => from.taken.contains(property) || child.content.trim().is_empty(),
            _ => true,
        };
        if is_typed {
            from.taken.insert(property);
        } else {
            other_children.push(Fragment(child.source.to_owned()));
        }
    }
    let mut outer_attributes = outer.owned_attributes()?;
    let class_spelling =
        from.class().map_or(Ok(None), |class| class_spelling(class, &slots, &mut from))?;
    Ok(Annotation {
        kind,
        page,
        text,
        id: from.string(Property::Id)?,
        annotated_id: from.string(Property::AnnotatedId)?,
        name: from.string(Property::Name)?,
        creator: from.string(Property::Creator)?,
        created: tolerate(from.optional(Property::EntryDate), tolerated),
        modified: tolerate(from.optional(Property::ModifyDate), tolerated),
        ordinal: tolerate(from.optional(Property::Ordinal), tolerated),
        view_option: from.or(Property::ViewOption, ViewOption::Both)?,
        image_rotation: tolerate(from.optional(Property::ImageRotation), tolerated),
        scale: tolerate(from.optional(Property::Scale), tolerated),
        custom_bytes: custom_bytes.unwrap_or_default(),
        state: take_state(&mut outer_attributes),
        extras: Extras { attributes: from.leftovers()?, children: other_children },
        outer_extras: Extras { attributes: outer_attributes, children: other_outer_children },
        origin: Origin {
            stated: from.taken,
            text_form,
            class_spelling,
            markup: markup(outer, tag, &children, text_attributes)?,
            ..Origin::default()
        },
    })
}

fn tolerate<'a, T>(result: Scan<'a, Option<T>>, tolerated: &mut Vec<Fault<'a>>) -> Option<T> {
    result.unwrap_or_else(|fault| {
        tolerated.push(fault);
        None
    })
}

/// A redaction is never placed by a guess, nor left to cover nothing.
fn check_placed<'a>(
    kind: &Kind,
    page: PageNumber,
    tag: Tag<'a>,
    tolerated: &mut Vec<Fault<'a>>,
) -> Scan<'a, ()> {
    if page.stated_number().is_none() {
        let fault = |message| Fault::value(tag.name, Property::PageNumber.name(), message);
        if kind.is_named_redaction() {
            return Err(fault("expected a page from 1"));
        }
        tolerated.push(fault("expected a page from 1; page 1 is assumed"));
    }
    let Some((count, fewest)) = kind.point_count() else { return Ok(()) };
    // Any other shape with too few points can still be drawn as far as it goes.
    let is_useless = count == 0 || (count < fewest && kind.is_named_redaction());
    if is_useless {
        let message = format!("expected {fewest} or more points, found {count}");
        return Err(Fault::value(tag.name, Property::Points.name(), message));
    }
    Ok(())
}

fn decode_bytes<'a>(child: &Child<'a>) -> Scan<'a, Vec<u8>> {
    parse_list(&child.content).map_err(|item| {
        let message = format!("expected {}, found \"{}\"", u8::EXPECTED, excerpt(item));
        Fault::value(child.source, Property::CustomBytes.name(), message)
    })
}

/// The text, its form, and the element's other attributes.
fn decode_text<'a>(child: Option<&Child<'a>>) -> Scan<'a, (String, TextForm, Vec<Attribute>)> {
    let Some(child) = child else { return Ok(Default::default()) };
    let fault = |message| Fault::value(child.source, Property::Text.name(), message);
    let mut attributes = Vec::new();
    let mut is_hex = true;
    // The viewer always writes the tag so, and then there are no attributes to parse.
    if child.tag.content != "F_TEXT Encoding=\"unicode\"" {
        attributes = child.tag.owned_attributes()?;
        let position = attributes.iter().position(|it| it.name.eq_ignore_ascii_case("Encoding"));
        let encoding = position.map(|index| attributes.remove(index).value).unwrap_or_default();
        is_hex = encoding.trim().eq_ignore_ascii_case("unicode");
        if !is_hex && !encoding.trim().is_empty() {
            return Err(fault(format!(
                "expected Encoding=\"unicode\" or none, found \"{}\"",
                excerpt(&encoding)
            )));
        }
    }
    Ok(match &*child.content {
        hex if is_hex => (parse_hex_text(hex).map_err(fault)?, TextForm::Hex, attributes),
        "" => (String::new(), TextForm::Unstated, attributes),
        plain => (plain.to_owned(), TextForm::Plain, attributes),
    })
}

type ClassSpelling = Option<Box<(Class, [Option<String>; 3])>>;

fn class_spelling<'a>(
    class: Class,
    slots: &Slots<'a>,
    from: &mut Decoder<'a, '_>,
) -> Scan<'a, ClassSpelling> {
    let properties @ [name, subclass, id] =
        [Property::ClassName, Property::Subclass, Property::ClassId];
    if properties.map(|it| slots.get(it))
        == [Some(class.name()), class.subclass(), Some(class.id())]
    {
        from.taken = from.taken.with(&properties);
        return Ok(None);
    }
    Ok(Some(Box::new((class, [from.string(name)?, from.string(subclass)?, from.string(id)?]))))
}

fn take_state(attributes: &mut Vec<Attribute>) -> Option<State> {
    let index = attributes.iter().position(|it| it.name.eq_ignore_ascii_case(State::ATTRIBUTE))?;
    let value = attributes[index].value.trim();
    let state = State::ALL.into_iter().find(|state| state.name().eq_ignore_ascii_case(value))?;
    attributes.remove(index);
    Some(state)
}

fn markup<'a>(
    outer: Tag<'a>,
    properties: Tag<'a>,
    children: &[Option<Child<'a>>; 3],
    text_attributes: Vec<Attribute>,
) -> Scan<'a, Option<Box<Markup>>> {
    let [bytes, points, text] = children.each_ref().map(|child| child.as_ref().map(|it| it.tag));
    let attributes = |tag: Option<Tag<'a>>| tag.map_or(Ok(Vec::new()), Tag::owned_attributes);
    let child_attributes = [attributes(bytes)?, attributes(points)?, text_attributes];
    let prefixes = [Some(outer), Some(properties), bytes, points, text]
        .map(|tag| tag.map_or("", |tag| split_name(tag.name).0));
    let is_plain =
        prefixes.iter().all(|it| it.is_empty()) && child_attributes.iter().all(Vec::is_empty);
    Ok((!is_plain)
        .then(|| Box::new(Markup { prefixes: prefixes.map(str::to_owned), child_attributes })))
}
