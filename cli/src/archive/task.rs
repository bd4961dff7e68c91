//! One thing that was found in a tree: a document, marks that match none, or a file of another kind.

use std::io;
use std::iter::Sum;
use std::path::{Path, PathBuf};

use annokit::{
    AddOptions, ConvertOptions, Diagnostic, Document, Error, ForeignMarks, OpenOptions,
    OutputFormat, Result, Severity,
};
use serde::Serialize;
use serde_json::value::{RawValue, to_raw_value};
use serde_json::{Map, Value};

/// The library gives this code to a doubt within a document, and a plan to a doubt between documents.
pub(super) const REDACTION_IN_DOUBT: &str = "redaction-in-doubt";

#[derive(Clone, Debug)]
pub(crate) struct Task {
    /// What the report calls it, as the caller would spell it: its first file, or the folder that was joined.
    pub(crate) path: PathBuf,
    pub(crate) role: Role,
    /// Its files, in order.
    pub(crate) parts: Vec<PathBuf>,
    pub(super) has_pdf: bool,
    pub(crate) marks: Vec<MarkFile>,
    /// Its conversion or its copy, from the top of the output folder, and without any page number.
    pub(crate) output: Option<PathBuf>,
    pub(crate) description: Option<Box<Description>>,
    pub(crate) warnings: Vec<Diagnostic>,
    /// A redaction that cannot be applied, and may be its own. With one, it must have no output.
    pub(crate) doubt: Option<Diagnostic>,
    /// How many marks are already known to reach no output.
    pub(crate) marks_lost: u64,
}

#[derive(Clone, Debug)]
pub(crate) enum Role {
    /// Pages with the marks that belong to them, or a scene.
    Document,
    /// Marks that match no document.
    Marks,
    ForeignMarks(ForeignMarks),
    /// Not converted, for this reason. Such files are counted by kind.
    Other {
        kind: Box<str>,
        reason: Box<str>,
    },
    Excluded,
    /// It is known to fail before it is opened.
    Failed(Error),
}

/// A file or folder of marks, and how it is added to its document.
#[derive(Clone, Debug)]
pub(crate) struct MarkFile {
    pub(crate) path: PathBuf,
    /// The part, from 1, within which its pages count. Without one they count in the whole document.
    pub(crate) part: Option<u32>,
    /// Whether its marks are restricted, if an export knows better than the file.
    pub(crate) restricted: Option<bool>,
}

impl MarkFile {
    pub(crate) fn add_to(&self, document: &mut Document) -> Result<()> {
        let mut options = AddOptions::default();
        options.part = self.part;
        options.restricted = self.restricted;
        document.add_marks_from_path_with(&self.path, &options)
    }
}

impl Task {
    pub(super) fn new(path: PathBuf, role: Role) -> Self {
        Self {
            path,
            role,
            parts: Vec::new(),
            has_pdf: false,
            marks: Vec::new(),
            output: None,
            description: None,
            warnings: Vec::new(),
            doubt: None,
            marks_lost: 0,
        }
    }

    pub(crate) fn is_document(&self) -> bool {
        matches!(self.role, Role::Document)
    }

    /// The plan's warnings and doubt, for a command that writes no output and so only warns.
    pub(crate) fn findings(&self) -> Vec<Diagnostic> {
        let doubt = self.doubt.clone().map(|doubt| doubt.with_severity(Severity::Warning));
        self.warnings.iter().cloned().chain(doubt).collect()
    }

    /// Opens a document with its parts, marks and properties, or marks that match none. Any doubt is the caller's to heed.
    pub(crate) fn open(&self, options: &OpenOptions) -> Result<Document> {
        if let Role::Failed(error) = &self.role {
            return Err(error.clone());
        }
        let mut document = match &self.parts[..] {
            [only] => Document::open(only, options)?,
            several => Document::open_parts(several, options)?,
        };
        for marks in &self.marks {
            marks.add_to(&mut document)?;
        }
        for (name, value) in self.description.iter().flat_map(|it| it.for_output()) {
            document.set_property(name, value);
        }
        Ok(document)
    }
}

/// What a manifest or an export says of a document. It is the report's `document`.
#[derive(Clone, Debug, Default, Serialize)]
pub(crate) struct Description {
    /// The manifest's column `document`.
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<String>,
    pub(super) id: Option<String>,
    pub(super) title: Option<String>,
    pub(super) version: Option<String>,
    pub(super) class: Option<String>,
    pub(super) folders: Vec<String>,
    /// Kept as text, which takes a fifth of the room.
    properties: Option<Box<RawValue>>,
}

impl Description {
    pub(super) fn new(id: Option<String>) -> Self {
        Self { id, ..Self::default() }
    }

    /// A manifest's document. A column whose rows differ gives a list.
    pub(super) fn listed(name: String, cells: Vec<(String, String)>) -> Self {
        let first = |wanted| cells.iter().find(|(name, _)| name == wanted).map(|it| it.1.clone());
        let mut description =
            Self { name: Some(name), id: first("id"), title: first("title"), ..Self::default() };
        let mut properties = Map::new();
        for (name, text) in cells {
            match properties.get_mut(&name) {
                None => drop(properties.insert(name, text.into())),
                Some(Value::Array(list)) => list.push(text.into()),
                Some(one) => *one = vec![one.take(), text.into()].into(),
            }
        }
        description.set_properties(&properties);
        description
    }

    pub(super) fn set_properties(&mut self, properties: &Map<String, Value>) {
        self.properties = to_raw_value(properties).ok();
    }

    /// The title and id, and the columns that someone chose for a manifest. An export's other properties are the
    /// server's, and go to the report alone.
    fn for_output(&self) -> Vec<(String, String)> {
        let mut chosen = Map::new();
        if let (Some(_), Some(properties)) = (&self.name, &self.properties) {
            chosen = serde_json::from_str(properties.get()).unwrap_or_default();
        }
        for (name, value) in [("title", &self.title), ("id", &self.id)] {
            chosen.extend(value.clone().map(|text| (name.into(), text.into())));
        }
        let as_text = |value: Value| match value {
            Value::Array(list) => {
                list.iter().filter_map(Value::as_str).collect::<Vec<_>>().join("; ")
            }
            one => one.as_str().unwrap_or_default().to_owned(),
        };
        chosen.into_iter().map(|(name, value)| (name, as_text(value))).collect()
    }
}

/// What is in marks that are put on no page.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Survey {
    pub(super) marks: u64,
    pub(super) may_hold_redaction: bool,
}

impl Survey {
    /// With `redact`, a cover counts as a redaction. A file that cannot be read holds one mark at least, of any kind.
    pub(super) fn of(path: &Path, options: &OpenOptions, redact: bool) -> Self {
        let surveyed = Document::open(path, options).and_then(|document| {
            let may_hold_redaction = document.may_hold_redaction(redact);
            Ok(Self { marks: count_marks(&document)?, may_hold_redaction })
        });
        surveyed.unwrap_or(Self { marks: 1, may_hold_redaction: true })
    }
}

impl Sum for Survey {
    fn sum<I: Iterator<Item = Self>>(surveys: I) -> Self {
        surveys.fold(Self::default(), |total, one| Self {
            marks: total.marks + one.marks,
            may_hold_redaction: total.may_hold_redaction || one.may_hold_redaction,
        })
    }
}

/// The marks that a conversion would meet, whether or not they can be read.
pub(super) fn count_marks(document: &Document) -> Result<u64> {
    let options = ConvertOptions::default();
    Ok(document.convert_to_writer(io::sink(), OutputFormat::Json, &options)?.marks_in)
}
