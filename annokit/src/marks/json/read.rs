use std::collections::HashMap;

use annokit_common::{Diagnostic, Error, Limit, Limits, Location, Point, Rect, Resolution, Result};
use annokit_model::{Kind, Mark, Page, Stroke};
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
    #[serde(default, rename = "properties")]
    _properties: IgnoredAny,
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
    #[serde(default = "Vec::new")]
    marks: Vec<M>,
}

/// Reads what `write` wrote, or as little of it as a person would type. A bad mark costs only itself.
pub(crate) fn read(text: &str, set: &mut MarkSet, pictures: &mut PictureBudget) -> Result<()> {
    let Version { schema } = serde_json::from_str(text).map_err(syntax_error)?;
    if let Some(schema) = schema.filter(|&schema| schema > SCHEMA) {
        return Err(Error::unsupported(format!(
            "schema {schema} needs a later annokit; this one reads {SCHEMA}"
        )));
    }
    check_counts(text, &pictures.limits)?;
    let File::<PageEntry<&RawValue>> { pages, .. } =
        serde_json::from_str(text).map_err(syntax_error)?;
    let (mut lines, mut unreadable) = (Lines::new(text), 0);
    for (entry, position) in pages.into_iter().zip(1..) {
        let number = entry.number.unwrap_or(position);
        let size = entry.width.zip(entry.height);
        let made_for = entry.dpi.map(|resolution| MadeFor { resolution, size });
        if let (Some((width, height)), Some(dpi)) = (size, entry.dpi) {
            set.describe_page(Page::new(number, width, height, dpi));
        }
        for (raw, index) in entry.marks.into_iter().zip(1..) {
            let mut place = lines.locate(raw.get().as_ptr().addr() - text.as_ptr().addr());
            (place.page, place.mark) = (Some(number), Some(index));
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
    Ok(())
}

/// Counts the pages, and then each one's marks, before any takes room: a list of `IgnoredAny` has only a length.
fn check_counts(text: &str, limits: &Limits) -> Result<()> {
    let File::<IgnoredAny> { pages, .. } = serde_json::from_str(text).map_err(syntax_error)?;
    limits.check(Limit::Pages, pages.len() as u64)?;
    let File::<PageEntry<IgnoredAny>> { pages, .. } =
        serde_json::from_str(text).map_err(syntax_error)?;
    let mut counts = HashMap::<u32, u64>::new();
    for (entry, position) in pages.iter().zip(1..) {
        let number = entry.number.unwrap_or(position);
        let count = counts.entry(number).or_default();
        *count += entry.marks.len() as u64;
        limits.check(Limit::Marks, *count).map_err(|error| error.on_page(number))?;
    }
    Ok(())
}

/// How many objects there are in valid JSON.
fn count_objects(json: &str) -> usize {
    let (mut in_string, mut escaped) = (false, false);
    let opens_object = |byte: &u8| {
        in_string ^= *byte == b'"' && !escaped;
        escaped = *byte == b'\\' && !escaped;
        *byte == b'{' && !in_string
    };
    json.bytes().filter(opens_object).count()
}

fn syntax_error(error: serde_json::Error) -> Error {
    let text = error.to_string();
    let message = text.rsplit_once(" at line ").map_or(&*text, |(message, _)| message);
    let found = if error.is_eof() { Error::truncated(message) } else { Error::malformed(message) };
    found.at_line(error.line() as u32, error.column() as u32)
}

fn read_mark(
    raw: &RawValue,
    place: &Location,
    set: &mut MarkSet,
    pictures: &mut PictureBudget,
) -> Result<Mark> {
    /// A mark has a handful, and as a `Value` each takes a hundred times its text.
    const MOST_OBJECTS: usize = 64;
    if count_objects(raw.get()) > MOST_OBJECTS {
        return Err(Error::malformed(format!("expected at most {MOST_OBJECTS} objects in a mark")));
    }
    let mut value: Value = serde_json::from_str(raw.get()).map_err(syntax_error)?;
    // Taken out first, so that it is decoded under the caller's limits.
    let png = value.pointer_mut("/picture/png").map(Value::take).filter(|png| !png.is_null());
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
