use std::collections::{BTreeMap, HashMap};

use annokit_common::{Diagnostic, Error, Limit, Limits, Location, Point, Rect, Resolution, Result};
use annokit_model::{Kind, LineEnd, Mark, Page, Property, Stroke};
use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_json::value::RawValue;
use serde_json::{Value, json};

use super::SCHEMA;
use crate::marks::lines::Lines;
use crate::marks::pictures::PictureBudget;
use crate::marks::set::{Loose, MadeFor, MarkSet};

#[derive(Deserialize)]
struct Version {
    schema: Option<u64>,
}

/// Unknown keys are refused here and in a page, so that a misspelt or misplaced `marks` cannot hide a redaction.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File<P> {
    pages: Vec<P>,
    #[serde(default, rename = "schema")]
    _schema: IgnoredAny,
    #[serde(default, rename = "format")]
    _format: IgnoredAny,
    properties: Option<Box<RawValue>>,
    #[serde(default, rename = "warnings")]
    _warnings: IgnoredAny,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct PageEntry<M> {
    number: Option<u32>,
    width: Option<u32>,
    height: Option<u32>,
    dpi: Option<Resolution>,
    marks: Option<Vec<M>>,
}

#[derive(Deserialize)]
struct PropertyEntry {
    name: String,
    value: String,
    page: Option<u32>,
}

/// Reads what `write` wrote, or as little of it as a person would type. A bad mark costs only itself.
pub(crate) fn read(text: &str, set: &mut MarkSet, pictures: &mut PictureBudget) -> Result<()> {
    let Version { schema } = parse(text)?;
    if let Some(schema) = schema.filter(|&schema| schema > SCHEMA) {
        return Err(Error::unsupported(format!(
            "schema {schema} needs a later annokit; this one reads {SCHEMA}"
        )));
    }
    check_counts(text, &pictures.limits)?;
    let File::<PageEntry<&RawValue>> { pages, properties, .. } = parse(text)?;
    let mut lines = Lines::new(text);
    let mut unreadable = 0;
    for (entry, position) in pages.into_iter().zip(1..) {
        let number = entry.number.unwrap_or(position);
        let size = entry.width.zip(entry.height);
        let made_for = Some(MadeFor { resolution: entry.dpi, size });
        if let (Some((width, height)), Some(dpi)) = (size, entry.dpi) {
            set.describe_page(Page::new(number, width, height, dpi));
        }
        for (raw, index) in entry.marks.into_iter().flatten().zip(1..) {
            let mut place = lines.locate(raw.get().as_ptr().addr() - text.as_ptr().addr());
            place.page = Some(number);
            place.mark = Some(index);
            match read_mark(raw, &place, set, pictures) {
                Ok(mark) => set.push(number, Loose::Pixels(mark, made_for), place),
                Err(error) if error.limit().is_some() => return Err(error.at(place)),
                Err(error) => {
                    // Two bytes make a bad mark, and its warning takes hundreds.
                    unreadable += 1;
                    let checked = pictures.limits.check(Limit::Marks, unreadable);
                    checked.map_err(|error| {
                        error.context("marks that cannot be read").at(place.clone())
                    })?;
                    set.lose(Some(number), error.at(place).into_warning("json-bad-mark"));
                }
            }
        }
    }
    if let Some(Err(error)) = properties.map(|list| read_properties(&list, set)) {
        let message = format!("`properties` is left out: {}", error.message());
        set.warn(Diagnostic::warning("json-bad-properties", message));
    }
    Ok(())
}

fn read_properties(list: &RawValue, set: &mut MarkSet) -> Result<()> {
    let pages = 1..=set.last_page().max(1);
    let mut by_page = BTreeMap::<u32, Vec<Property>>::new();
    for PropertyEntry { name, value, page } in parse::<Vec<_>>(list.get())? {
        let page = page.unwrap_or(1);
        if !pages.contains(&page) {
            return Err(Error::malformed(format!(
                "{name:?} is about page {page}, which is not listed"
            )));
        }
        by_page.entry(page).or_default().push(Property::new(name, value));
    }
    set.properties = by_page;
    Ok(())
}

/// Counts the pages, and then each one's marks, before any takes room: a list of `IgnoredAny` has only a length.
fn check_counts(text: &str, limits: &Limits) -> Result<()> {
    let File::<IgnoredAny> { pages, .. } = parse(text)?;
    limits.check(Limit::Pages, pages.len() as u64)?;
    let File::<PageEntry<IgnoredAny>> { pages, .. } = parse(text)?;
    let mut counts = HashMap::<u32, u64>::new();
    for (entry, position) in pages.iter().zip(1..) {
        let number = entry.number.unwrap_or(position);
        let count = counts.entry(number).or_default();
        *count += entry.marks.as_ref().map_or(0, Vec::len) as u64;
        limits.check(Limit::Marks, *count).map_err(|error| error.on_page(number))?;
    }
    Ok(())
}

/// How often a piece of punctuation stands in valid JSON, outside its strings.
fn count_punctuation(json: &str, wanted: u8) -> usize {
    let mut is_in_string = false;
    let mut is_escaped = false;
    let counts = |byte: &u8| {
        is_in_string ^= *byte == b'"' && !is_escaped;
        is_escaped = *byte == b'\\' && !is_escaped;
        *byte == wanted && !is_in_string
    };
    json.bytes().filter(counts).count()
}

fn parse<'a, T: Deserialize<'a>>(text: &'a str) -> Result<T> {
    serde_json::from_str(text).map_err(|error| syntax_error(text, &error))
}

fn syntax_error(text: &str, error: &serde_json::Error) -> Error {
    let described = error.to_string();
    let mut message =
        described.rsplit_once(" at line ").map_or(&*described, |(message, _)| message);
    let line = text.split('\n').nth(error.line().saturating_sub(1)).unwrap_or_default();
    let found = line.get(error.column().saturating_sub(1)..).unwrap_or_default();
    if error.is_syntax() && ["//", "/*", "#"].iter().any(|start| found.starts_with(start)) {
        message = "found a comment, which JSON does not allow; take it out";
    }
    let found = if error.is_eof() { Error::truncated(message) } else { Error::malformed(message) };
    found.at_line(error.line() as u32, error.column() as u32)
}

/// Removes every key whose value is `null`, which other programs write for what is absent. Gives how many keys
/// there were.
fn remove_nulls(value: &mut Value) -> usize {
    match value {
        Value::Object(fields) => {
            let count = fields.len();
            fields.retain(|_, value| !value.is_null());
            count + fields.values_mut().map(remove_nulls).sum::<usize>()
        }
        Value::Array(items) => items.iter_mut().map(remove_nulls).sum(),
        _ => 0,
    }
}

/// The keys that say something which a mark of this kind does not show.
fn unused_keys(mark: &Mark) -> Vec<&'static str> {
    let kind = mark.kind;
    let follows_paths = kind.needs_path() || matches!(kind, Kind::Highlight | Kind::Redaction);
    let has_arrow =
        mark.stroke.is_some_and(|stroke| [stroke.start, stroke.end] != [LineEnd::Plain; 2]);
    let keys = [
        ("paths", !follows_paths && kind != Kind::Point && !mark.paths.is_empty()),
        ("picture", !matches!(kind, Kind::Image | Kind::Form) && mark.picture.is_some()),
        ("fill", mark.fill.is_some() && mark.effective_fill().is_none()),
        ("collapsed", kind != Kind::Note && mark.collapsed),
        ("arrow", !matches!(kind, Kind::Line | Kind::Polyline) && has_arrow),
    ];
    keys.into_iter().filter(|&(_, is_unused)| is_unused).map(|(key, _)| key).collect()
}

fn read_mark(
    raw: &RawValue,
    place: &Location,
    set: &mut MarkSet,
    pictures: &mut PictureBudget,
) -> Result<Mark> {
    /// A mark has a handful, and as a `Value` each takes a hundred times its text.
    const MOST_OBJECTS: usize = 64;
    if count_punctuation(raw.get(), b'{') > MOST_OBJECTS {
        return Err(Error::malformed(format!("expected at most {MOST_OBJECTS} objects in a mark")));
    }
    let mut value: Value = parse(raw.get())?;
    // A `Value` keeps only the last of two keys with one name, and the first may be what made it a redaction.
    if remove_nulls(&mut value) != count_punctuation(raw.get(), b':') {
        return Err(Error::malformed("expected each key only once"));
    }
    // Taken out first, so that it is decoded under the caller's limits.
    let png = value.pointer_mut("/picture/png").map(Value::take);
    let bounds_given = value.get("bounds").is_some();
    if let Some(fields) =
        value.as_object_mut().filter(|fields| !bounds_given && fields.contains_key("paths"))
    {
        fields.insert("bounds".into(), json!([0, 0, 0, 0]));
    }
    let mut mark = Mark::deserialize(&value).map_err(|error| field_error(&value, &error))?;
    if let (Some(png), Some(picture)) = (png, &mut mark.picture) {
        let base64 = png
            .as_str()
            .ok_or_else(|| Error::malformed("picture.png: expected a base64 string"))?;
        picture.bitmap = Some(pictures.decode_base64(base64)?);
    }
    if mark.kind == Kind::Line && mark.paths.is_empty() {
        let Rect { left, top, right, bottom } = mark.bounds;
        mark.paths.push(vec![Point::new(left, top), Point::new(right, bottom)]);
    }
    mark.bounds = mark.bounds.normalized();
    if let Some(around) = Rect::around(mark.paths.iter().flatten().copied()) {
        let apart =
            |(a, b): (Point<f64>, Point<f64>)| (a.x - b.x).abs().max((a.y - b.y).abs()) > 1.0;
        if bounds_given && around.corners().into_iter().zip(mark.bounds.corners()).any(apart) {
            let message = "its bounds are not the box round its paths; the paths were followed";
            set.warn(Diagnostic::warning("json-bounds-ignored", message).at(place.clone()));
        }
        mark.bounds = around;
    } else if !bounds_given {
        return Err(Error::malformed("expected bounds, or a path with a point"));
    }
    let outlined = mark.kind.needs_path()
        || matches!(mark.kind, Kind::Rectangle | Kind::Ellipse | Kind::Point);
    if outlined && mark.effective_fill().is_none() {
        mark.stroke.get_or_insert_with(Stroke::default);
    }
    mark.text = crate::marks::text::unix_line_ends(&mark.text);
    mark.check()?;
    for key in unused_keys(&mark) {
        let message = format!("`{key}` has no effect on a mark of the kind {}", mark.kind);
        set.warn(Diagnostic::warning("json-key-unused", message).at(place.clone()));
    }
    Ok(mark)
}

/// serde does not say which field a bad value is in, so each is tried alone.
fn field_error(mark: &Value, error: &serde_json::Error) -> Error {
    let alone = |(key, value): (&String, &Value)| {
        let mut probe = json!({"kind": "note", "bounds": [0, 0, 0, 0]});
        probe[key] = value.clone();
        Mark::deserialize(&probe).err().map(|error| format!("{key}: {error}"))
    };
    Error::malformed(
        mark.as_object()
            .and_then(|fields| fields.iter().find_map(alone))
            .unwrap_or(error.to_string()),
    )
}
