//! `--manifest`: a table that says which files and marks make up each document.

use std::collections::HashMap;
use std::fs::File;
use std::io::Read;
use std::path::{Component, Path, PathBuf};

use annokit::{Diagnostic, Error, Limit, Result};
use annokit_common::{Row, Table, TableOptions};

use super::Request;
use super::content::Content;
use super::draft::{Attached, Draft, Drafts, Origin, may_be_marks};
use super::listing::FileId;
use super::lookup::Lookup;
use crate::archive::task::Description;
use crate::archive::{at, spell};

const DOCUMENT: &str = "document";
const FILE: &str = "file";
const MARKS: &str = "marks";

/// Adds the manifest's documents, in its order. Gives the warning about its encoding, if there is one.
pub(super) fn read(
    drafts: &mut Drafts<'_>,
    request: &Request<'_>,
    path: &Path,
) -> Result<Option<Diagnostic>> {
    let mut options = TableOptions::default();
    options.limits = request.options.limits;
    options.code_page = request.options.code_page;
    let mut bytes = Vec::new();
    let most_bytes = options.limits.get(Limit::Size).saturating_add(1);
    let file = File::open(path).map_err(at(path))?;
    file.take(most_bytes).read_to_end(&mut bytes).map_err(at(path))?;

    let name = spell(path);
    let named = |error: Error| error.in_file(&name);
    let table = Table::parse(&bytes, &[DOCUMENT, FILE, MARKS], &options).map_err(named)?;
    let mut reader = Reader::new(&table, drafts, request.root, &name).map_err(named)?;
    for row in table.rows() {
        row.and_then(|row| reader.add(&row)).map_err(named)?;
    }
    if reader.documents.is_empty() {
        return Err(named(table.header().error("expected rows under this header")));
    }
    let documents: Vec<_> = reader.documents.into_iter().map(|it| it.finish(&name)).collect();
    documents.into_iter().for_each(|draft| drafts.add(draft));
    Ok(table.warning().map(|warning| warning.clone().in_file(name)))
}

struct Reader<'a> {
    drafts: &'a Drafts<'a>,
    lookup: Lookup<'a>,
    root: &'a Path,
    manifest_name: &'a str,
    document_column: usize,
    file_column: usize,
    marks_column: Option<usize>,
    property_columns: Vec<(usize, String)>,
    /// For each drive or server, how many leading parts of its paths stand for the input folder.
    prefix_lengths: HashMap<String, usize>,
    documents: Vec<Listed>,
    by_name: HashMap<Vec<String>, usize>,
}

/// A document whose rows are still being read.
struct Listed {
    draft: Draft,
    name: String,
    first_row: u64,
    properties: Vec<(String, String)>,
}

impl<'a> Reader<'a> {
    fn new(
        table: &Table<'_>,
        drafts: &'a Drafts<'a>,
        root: &'a Path,
        manifest_name: &'a str,
    ) -> Result<Self> {
        let document_column = table.require(DOCUMENT)?;
        let file_column = table.require(FILE)?;
        let marks_column = table.column(MARKS);
        let own_columns = [Some(document_column), Some(file_column), marks_column];
        let property_columns = table
            .header()
            .cells()
            .enumerate()
            .filter(|(column, _)| !own_columns.contains(&Some(*column)))
            .map(|(column, name)| (column, property_name(column, name)))
            .collect();
        let mut reader = Self {
            drafts,
            lookup: Lookup::new(drafts.listing, root),
            root,
            manifest_name,
            document_column,
            file_column,
            marks_column,
            property_columns,
            prefix_lengths: HashMap::new(),
            documents: Vec::new(),
            by_name: HashMap::new(),
        };
        for row in table.rows() {
            let row = row?;
            for column in [Some(file_column), marks_column].into_iter().flatten() {
                reader.learn_prefix(row.cell(column));
            }
        }
        Ok(reader)
    }

    /// A database spells paths as its own machine saw them. One prefix must serve all the paths of a drive, or else a
    /// file that is missing could be taken for a namesake higher up.
    fn learn_prefix(&mut self, cell: &str) {
        let Some(drive) = windows_drive(cell) else { return };
        let parts = path_parts(cell);
        let known = self.prefix_lengths.get(&drive).copied().unwrap_or(parts.len());
        let fits = |&length: &usize| self.lookup.has(&PathBuf::from_iter(&parts[length..]));
        if let Some(length) = (1..known.min(parts.len())).find(fits) {
            self.prefix_lengths.insert(drive, length);
        }
    }

    /// An error is one of the whole manifest. A fault that concerns one document fails that document.
    fn add(&mut self, row: &Row) -> Result<()> {
        // Such a row may hold a redaction of any document.
        let name = value(row, self.document_column)
            .ok_or_else(|| row.error("expected a name in the column document"))?;
        let index = self.document(name, row);
        if let Err(error) = self.add_files(index, row) {
            self.documents[index].draft.fail(error.in_file(self.manifest_name));
        }
        for (column, name) in &self.property_columns {
            let Some(text) = value(row, *column) else { continue };
            let properties = &mut self.documents[index].properties;
            let property = (name.clone(), text.to_owned());
            // A query repeats a document's own values in each of its rows.
            if !properties.contains(&property) {
                properties.push(property);
            }
        }
        Ok(())
    }

    fn document(&mut self, name: &str, row: &Row) -> usize {
        let parts: Vec<_> = path_parts(name).into_iter().map(str::to_owned).collect();
        if let Some(&index) = self.by_name.get(&parts) {
            return index;
        }
        let output = PathBuf::from_iter(&parts);
        let is_absolute = name.starts_with(['/', '\\']) || windows_drive(name).is_some();
        let mut draft = match (output.parent(), output.file_name()) {
            (Some(place), Some(stem)) if !is_absolute && stays_inside(&output) => {
                Draft::new(Origin::Manifest, place.into(), stem.into(), self.root.join(&output))
            }
            _ => Draft::new(Origin::Manifest, PathBuf::new(), "".into(), name.into()),
        };
        if draft.name.is_empty() {
            let fault = format!("the document's name leads out of the output folder: {name}");
            draft.fail(row.error(fault).in_file(self.manifest_name));
        }
        self.by_name.insert(parts, self.documents.len());
        let name = name.to_owned();
        self.documents.push(Listed {
            draft,
            name,
            first_row: row.number(),
            properties: Vec::new(),
        });
        self.documents.len() - 1
    }

    /// Both cells are read whatever becomes of the first, so that neither file is left over as a stray.
    fn add_files(&mut self, index: usize, row: &Row) -> Result<()> {
        let marks_cell = self.marks_column.and_then(|column| value(row, column));
        let marks = match marks_cell {
            Some(cell) => self.add_marks(index, cell).map_err(|why| (cell, why)),
            None => Ok(()),
        };
        let part = match value(row, self.file_column) {
            Some(cell) => {
                self.add_part(index, cell, marks_cell.is_some()).map_err(|why| (cell, why))
            }
            None => Ok(()),
        };
        part.and(marks).map_err(|(cell, why)| row.error(format!("{why}: {cell}")))
    }

    fn add_part(&mut self, index: usize, cell: &str, has_marks: bool) -> Result<(), &'static str> {
        let id = self.lookup.file(&self.relative(cell)?)?;
        let draft = &mut self.documents[index].draft;
        if draft.parts.is_empty() {
            draft.task.path = self.drafts.listing.path(id);
        }
        // A query that joins pages to marks names each page once for each mark. Otherwise a page that comes
        // again later, such as a separator sheet, is meant to.
        let is_repeated =
            draft.parts.last() == Some(&id) || (has_marks && draft.parts.contains(&id));
        if !is_repeated {
            draft.parts.push(id);
        }
        Ok(())
    }

    fn add_marks(&mut self, index: usize, cell: &str) -> Result<(), &'static str> {
        let listing = self.drafts.listing;
        let relative = self.relative(cell)?;
        let mut files = self.lookup.files(&relative)?;
        let is_folder = self.lookup.file(&relative).is_err();
        let is_wanted = |id: &FileId| {
            let is_excluded = matches!(listing.files[*id].content, Content::Excluded);
            !is_excluded && (!is_folder || may_be_marks(listing, *id))
        };
        files.retain(is_wanted);
        let marks = &mut self.documents[index].draft.marks;
        for id in files {
            if marks.iter().all(|known| known.file != id) {
                marks.push(Attached::to_whole(id));
            }
        }
        Ok(())
    }

    /// A cell's path from the top of the input.
    fn relative(&self, cell: &str) -> Result<PathBuf, &'static str> {
        const OUTSIDE: &str = "the path leads out of the input folder";
        let parts = path_parts(cell);
        let relative = if let Some(drive) = windows_drive(cell) {
            let prefix_length = self.prefix_lengths.get(&drive).ok_or(OUTSIDE)?;
            parts.iter().skip(*prefix_length).collect()
        } else if cell.starts_with('/') {
            let absolute_root = std::path::absolute(self.root).unwrap_or_default();
            let roots = [self.lookup.real_root(), &absolute_root];
            let inside = roots.iter().find_map(|root| Path::new(cell).strip_prefix(root).ok());
            inside.ok_or(OUTSIDE)?.to_owned()
        } else {
            PathBuf::from_iter(parts)
        };
        if stays_inside(&relative) { Ok(relative) } else { Err(OUTSIDE) }
    }
}

impl Listed {
    fn finish(mut self, manifest_name: &str) -> Draft {
        if self.draft.parts.is_empty() {
            let fault = format!("row {}: no row gives a file for {}", self.first_row, self.name);
            self.draft.fail(Error::malformed(fault).in_file(manifest_name));
        }
        self.draft.task.description = Some(Description::listed(self.name, self.properties).into());
        self.draft
    }
}

/// A cell's text, unless it is blank or SQL's word for that.
fn value(row: &Row, column: usize) -> Option<&str> {
    // Exports of fixed width pad with NULs.
    let text = row.cell(column).trim_end_matches(['\0', ' ']);
    Some(text).filter(|text| !matches!(*text, "" | "NULL" | r"\N"))
}

fn property_name(column: usize, header: &str) -> String {
    let lower_case = header.to_lowercase();
    match &*lower_case {
        "" => format!("column {}", column + 1),
        "title" | "id" => lower_case,
        _ => header.to_owned(),
    }
}

fn path_parts(cell: &str) -> Vec<&str> {
    cell.split(['/', '\\']).filter(|part| !matches!(*part, "" | ".")).collect()
}

/// `c:` for `C:\scans\a.tif`, and `server` for `\\server\scans\a.tif`.
fn windows_drive(cell: &str) -> Option<String> {
    let has_letter =
        matches!(cell.as_bytes(), [letter, b':', b'\\' | b'/', ..] if letter.is_ascii_alphabetic());
    if !has_letter && !cell.starts_with(r"\\") {
        return None;
    }
    Some(path_parts(cell).first()?.to_lowercase())
}

fn stays_inside(relative: &Path) -> bool {
    // On Windows, what follows a colon is a hidden stream of another file.
    let is_stream = cfg!(windows) && relative.to_string_lossy().contains(':');
    let is_downward = relative.components().all(|part| matches!(part, Component::Normal(_)));
    is_downward && !is_stream && !relative.as_os_str().is_empty()
}
