//! A scene's labels as a spreadsheet, or as JSON.

use std::borrow::Cow;
use std::io::Write;

use annokit_common::{Diagnostic, Error, Limit, Result, Row, Table, TableOptions, decode_text};
use serde::Deserialize;
use x3d_anno::{DisplayPolicy, Label};

use crate::options::OpenOptions;

const COLUMNS: [&str; 9] = ["target", "text", "x", "y", "z", "url", "policy", "group", "id"];

/// The labels that were added to a scene.
#[derive(Debug, Default)]
pub(crate) struct Labels {
    pub(crate) rows: Vec<Label>,
    pub(crate) warnings: Vec<Diagnostic>,
    /// The entries of annokit's own JSON that say nothing of where they belong.
    pub(crate) unplaced: u64,
}

impl Labels {
    /// Reads CSV or JSON. `name` is the file's, for messages.
    pub(crate) fn parse(bytes: &[u8], name: Option<&str>, options: &OpenOptions) -> Result<Self> {
        options.limits.check(Limit::Size, bytes.len() as u64)?;
        let mut labels = Self::default();
        let decoded = decode_text(bytes, options.code_page);
        let start = decoded.text.trim_start();
        // SQL Server puts a column's name in brackets, so a bracket alone does not make JSON.
        let is_array =
            start.strip_prefix('[').is_some_and(|rest| rest.trim_start().starts_with(['{', ']']));
        if is_array || start.starts_with('{') {
            labels.read_json(start, options)?;
            labels.warnings.extend(decoded.warning);
        } else if start.starts_with('<') {
            return Err(Error::unsupported(
                "a scene has no pages to put these marks on; its labels are CSV or JSON",
            ));
        } else {
            labels.read_csv(bytes, options)?;
        }
        if labels.rows.is_empty() {
            labels.warnings.push(Diagnostic::warning("labels-none", "the file lists no labels"));
        }
        if let Some(name) = name {
            for origin in labels.rows.iter_mut().filter_map(|row| row.origin.as_mut()) {
                *origin = format!("{origin} of {name}");
            }
            labels.warnings =
                labels.warnings.into_iter().map(|warning| warning.in_file(name)).collect();
        }
        Ok(labels)
    }

    pub(crate) fn merge(&mut self, other: Self, options: &OpenOptions) -> Result<()> {
        options.limits.check(Limit::Marks, (self.rows.len() + other.rows.len()) as u64)?;
        self.rows.extend(other.rows);
        self.warnings.extend(other.warnings);
        self.unplaced += other.unplaced;
        Ok(())
    }

    fn read_csv(&mut self, bytes: &[u8], options: &OpenOptions) -> Result<()> {
        let mut reading = TableOptions::default();
        reading.limits = options.limits;
        reading.code_page = options.code_page;
        let table = Table::parse(bytes, &COLUMNS, &reading)?;
        table.require("target")?;
        table.require("text")?;
        self.warnings.extend(table.warning().cloned());
        let columns = COLUMNS.map(|name| table.column(name));
        for (index, name) in table.header().cells().enumerate() {
            if !name.is_empty() && !columns.contains(&Some(index)) {
                let message =
                    format!("the column {name:?} is not one that labels have, and was passed over");
                self.warnings.push(Diagnostic::note("labels-column", message));
            }
        }
        for row in table.rows() {
            let row = row?;
            options.limits.check(Limit::Marks, self.rows.len() as u64 + 1)?;
            self.rows.push(from_row(&row, columns).map_err(|why| row.error(why))?);
        }
        Ok(())
    }

    fn read_json(&mut self, text: &str, options: &OpenOptions) -> Result<()> {
        let parsed = match text.starts_with('[') {
            true => serde_json::from_str(text),
            false => serde_json::from_str(text).map(|file: File| file.labels),
        };
        let entries: Vec<Entry> = parsed.map_err(|error| {
            let message = format!("expected a list of labels in JSON: {error}");
            if error.is_eof() { Error::truncated(message) } else { Error::malformed(message) }
        })?;
        options.limits.check(Limit::Marks, entries.len() as u64)?;
        for (number, entry) in (1..).zip(entries) {
            let origin = format!("label {number}");
            if entry.kind.is_some() && entry.target.is_none() {
                let message = format!("{origin} names no target, and was left out");
                self.warnings.push(Diagnostic::warning("labels-unplaced", message));
                self.unplaced += 1;
                continue;
            }
            let mut label =
                entry.into_label().map_err(|why| Error::malformed(format!("{origin}: {why}")))?;
            label.origin = Some(origin);
            self.rows.push(label);
        }
        Ok(())
    }
}

/// Fails with the reason, to which the caller adds the place.
type Parsed<T> = std::result::Result<T, String>;

fn from_row(row: &Row, columns: [Option<usize>; COLUMNS.len()]) -> Parsed<Label> {
    let [target, text, x, y, z, url, policy_name, group, id] =
        columns.map(|column| column.map(|index| unguarded(row.cell(index))));
    let mut label = Label::new(target.unwrap_or(""), text.unwrap_or(""));
    label.point = point([number("x", x)?, number("y", y)?, number("z", z)?])?;
    label.url = url.map(String::from);
    label.policy = policy(policy_name)?;
    label.group = group.map(String::from);
    label.id = id.map(String::from);
    label.origin = Some(format!("row {}", row.number()));
    Ok(label)
}

fn number(column: &str, cell: Option<&str>) -> Parsed<Option<f64>> {
    let Some(cell) = cell.filter(|cell| !cell.is_empty()) else { return Ok(None) };
    // Many countries' spreadsheets write a decimal comma, and some a true minus sign.
    let parsed = cell.replace(',', ".").replace('\u{2212}', "-").parse().ok();
    let finite = parsed.filter(|number: &f64| number.is_finite());
    finite.map(Some).ok_or_else(|| format!("expected a number as {column}, found {cell:?}"))
}

fn point(coordinates: [Option<f64>; 3]) -> Parsed<Option<[f64; 3]>> {
    match coordinates {
        [Some(x), Some(y), Some(z)] => Ok(Some([x, y, z])),
        [None, None, None] => Ok(None),
        _ => Err("a point needs all of x, y and z".into()),
    }
}

fn policy(name: Option<&str>) -> Parsed<Option<DisplayPolicy>> {
    let Some(name) = name.filter(|name| !name.is_empty()) else { return Ok(None) };
    DisplayPolicy::from_name(&name.replace([' ', '-'], "_")).map(Some).ok_or_else(|| {
        let known: Vec<_> = DisplayPolicy::ALL.iter().map(|policy| policy.name()).collect();
        format!("the policy {name:?} is not one of {}", known.join(", "))
    })
}

#[derive(Deserialize)]
struct File {
    /// annokit's own JSON has the other name.
    #[serde(alias = "annotations")]
    labels: Vec<Entry>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Entry {
    target: Option<String>,
    text: Option<String>,
    x: Option<f64>,
    y: Option<f64>,
    z: Option<f64>,
    url: Option<Urls>,
    policy: Option<String>,
    group: Option<String>,
    id: Option<String>,
    // The rest are in annokit's own JSON.
    enabled: Option<bool>,
    kind: Option<String>,
    #[serde(rename = "def")]
    _def: Option<String>,
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "a URL or a list of them")]
enum Urls {
    One(String),
    Several(Vec<String>),
}

impl Entry {
    fn into_label(self) -> Parsed<Label> {
        let mut label =
            Label::new(self.target.unwrap_or_default().trim(), self.text.unwrap_or_default());
        label.point = point([self.x, self.y, self.z])?;
        label.url = self.url.map(|urls| match urls {
            Urls::One(url) => url,
            Urls::Several(urls) => urls.into_iter().next().unwrap_or_default(),
        });
        label.policy = policy(self.policy.as_deref())?;
        if self.enabled == Some(false) {
            label.policy = Some(DisplayPolicy::Never);
        }
        label.group = self.group;
        label.id = self.id;
        Ok(label)
    }
}

/// Writes UTF-8 with a byte-order mark, without which Excel would take it for a code page.
pub(crate) fn write_csv(labels: &[Label], out: &mut dyn Write) -> Result<()> {
    write!(out, "\u{FEFF}{}\r\n", COLUMNS.join(","))?;
    let quoted = |text: &str| match text {
        "" => String::new(),
        _ => format!("\"{}\"", guarded(text).replace('"', "\"\"")),
    };
    for label in labels {
        let [x, y, z] = label.point.map(|point| point.map(|n| n.to_string())).unwrap_or_default();
        let [url, group] =
            [&label.url, &label.group].map(|text| quoted(text.as_deref().unwrap_or("")));
        let policy = label.policy.map_or("", DisplayPolicy::name);
        let id = label.id.as_deref().unwrap_or("");
        let target = quoted(&label.target);
        write!(
            out,
            "{target},{},{x},{y},{z},{url},{policy},{group},{id}\r\n",
            quoted(&label.text)
        )?;
    }
    Ok(())
}

/// Whether a spreadsheet would run the text as a formula, or it only looks as if it had been guarded against that.
fn needs_guard(text: &str) -> bool {
    let start = text.trim_start_matches(|c: char| c == '\'' || c.is_whitespace());
    // Japanese Excel takes the full-width signs too.
    start.starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠'])
}

/// An apostrophe before a cell tells a spreadsheet that it is text.
fn guarded(text: &str) -> Cow<'_, str> {
    if needs_guard(text) { format!("'{text}").into() } else { text.into() }
}

fn unguarded(cell: &str) -> &str {
    cell.strip_prefix('\'').filter(|rest| needs_guard(rest)).unwrap_or(cell)
}
