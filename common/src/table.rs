//! CSV as spreadsheets and SQL tools save it.

use std::borrow::Cow;

use csv::{ReaderBuilder, StringRecord};

use crate::{CodePage, Diagnostic, Error, Limit, Limits, Result, decode_text};

const DELIMITERS: [u8; 4] = *b",;\t|";
/// How many filled rows may stand above the header.
const MOST_TITLE_ROWS: usize = 50;
/// As many as Excel has.
const MOST_COLUMNS: usize = 16_384;

/// How a [`Table`] is read.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct TableOptions {
    /// The file must be within the size limit.
    pub limits: Limits,
    /// The encoding of a file that is not Unicode. Without it, 1252 is assumed, with a warning.
    pub code_page: Option<CodePage>,
}

/// A CSV file with a header, in any encoding, with commas, semicolons, tabs or bars between its cells.
///
/// ```
/// use annokit_common::{Table, TableOptions};
///
/// let saved = b"Scans of May\r\n\r\nFile;Title\r\na.tif;\"Smith; John\"\r\n";
/// let table = Table::parse(saved, &["file", "title"], &TableOptions::default())?;
/// let title = table.require("title")?;
/// let row = table.rows().next().unwrap()?;
/// assert_eq!((row.number(), row.cell(title)), (4, "Smith; John"));
/// # Ok::<(), annokit_common::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Table<'a> {
    text: Cow<'a, str>,
    delimiter: u8,
    header: Row,
    warning: Option<Diagnostic>,
}

impl<'a> Table<'a> {
    /// Finds the header, which is the first row that has the most of `names`. Whatever is above it is passed over.
    ///
    /// Names match whatever their letter case, spaces and punctuation. Fails if no row near the top has any of them.
    pub fn parse(bytes: &'a [u8], names: &[&str], options: &TableOptions) -> Result<Self> {
        options.limits.check(Limit::Size, bytes.len() as u64)?;
        let decoded = decode_text(bytes, options.code_page);
        let text = with_line_feeds(decoded.text);
        let Some((delimiter, header)) = find_header(&text, names) else {
            let names = names.join(", ");
            return Err(Error::malformed(format!(
                "expected a header row with the columns {names}"
            )));
        };
        for name in names {
            if header.cells().filter(|cell| is_same_name(cell, name)).count() > 1 {
                return Err(header.error(format!("two columns are named {name}")));
            }
        }
        Ok(Self { text, delimiter, header, warning: decoded.warning })
    }

    /// The header, with the columns' names as they are spelled there.
    pub fn header(&self) -> &Row {
        &self.header
    }

    /// The index of the column with this name.
    pub fn column(&self, name: &str) -> Option<usize> {
        self.header.cells().position(|cell| is_same_name(cell, name))
    }

    /// Like [`column`](Self::column), with an error that names the missing column.
    pub fn require(&self, name: &str) -> Result<usize> {
        self.column(name)
            .ok_or_else(|| self.header.error(format!("expected a column named {name}")))
    }

    /// Present if the encoding was guessed, or some bytes had no meaning in it.
    pub fn warning(&self) -> Option<&Diagnostic> {
        self.warning.as_ref()
    }

    /// The rows under the header, read one at a time.
    ///
    /// Blank rows are passed over, and so is what SQL tools add: a rule, the header again, and a count of rows.
    /// A row is an error if a quotation mark is left open, or if it has a value beyond the header's last column.
    pub fn rows(&self) -> impl Iterator<Item = Result<Row>> {
        let is_data = |row: &Row| {
            let repeats_header = row.cells().eq(self.header.cells());
            row.number > self.header.number && !repeats_header && !row.is_decoration()
        };
        read_rows(&self.text, self.delimiter).filter(is_data).map(|row| self.checked(row))
    }

    fn checked(&self, row: Row) -> Result<Row> {
        if row.has_open_quote {
            return Err(row.error("a quotation mark is not closed"));
        }
        let columns = self.header.cells.len();
        if row.cells().skip(columns).any(|cell| !cell.is_empty()) {
            let delimiter = char::from(self.delimiter);
            return Err(row.error(format!(
                "expected {columns} cells, as in the header, found {}; put a value that holds {delimiter:?} in quotes",
                row.cells.len()
            )));
        }
        Ok(row)
    }
}

/// One row of a [`Table`].
#[derive(Clone, Debug)]
pub struct Row {
    number: u64,
    cells: StringRecord,
    has_open_quote: bool,
}

impl Row {
    /// Its number as a spreadsheet shows it: from 1, with titles and blank rows counted.
    pub fn number(&self) -> u64 {
        self.number
    }

    /// The text in a column, without the spaces round it. It is empty if the row ends before that column.
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", trimmed)
    }

    /// Every cell, from the left.
    pub fn cells(&self) -> impl Iterator<Item = &str> {
        self.cells.iter().map(trimmed)
    }

    /// A [malformed](crate::ErrorKind::Malformed) error that gives this row's number.
    pub fn error(&self, message: impl Into<String>) -> Error {
        Error::malformed(message).context(format_args!("row {}", self.number))
    }

    /// Whether the row is blank, a rule of dashes, or a count such as `(3 rows affected)`.
    fn is_decoration(&self) -> bool {
        let is_rule = |cell: &str| cell.len() > 1 && cell.chars().all(|c| "-+ ".contains(c));
        let is_count = is_row_count(self.cell(0)) && self.cells().skip(1).all(str::is_empty);
        is_count || self.cells().all(|cell| cell.is_empty() || is_rule(cell))
    }
}

/// The last line from sqlcmd, psql or SQL*Plus.
fn is_row_count(cell: &str) -> bool {
    let words = cell.trim_matches(['(', ')', '.']);
    let Some((number, rest)) = words.split_once(' ') else { return false };
    let noun = rest.trim_end_matches(" affected").trim_end_matches(" selected");
    number.parse::<u64>().is_ok() && matches!(noun, "row" | "rows" | "row(s)")
}

fn trimmed(cell: &str) -> &str {
    // DOS ends a file with Ctrl-Z, and joining two files leaves a byte-order mark in the middle.
    let text = cell.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{1A}' | '\u{FEFF}'));
    // In `a, "b"` the space keeps the CSV reader from seeing the quotes.
    let unquoted = text.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    match unquoted {
        Some(inner) if cell.starts_with(' ') => inner,
        _ => text,
    }
}

fn is_same_name(cell: &str, name: &str) -> bool {
    fn letters(text: &str) -> impl Iterator<Item = char> {
        text.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase)
    }
    letters(cell).eq(letters(name))
}

/// With one kind of line end, rows are easy to count and a cell of several lines is the same from every system.
fn with_line_feeds(text: Cow<'_, str>) -> Cow<'_, str> {
    if !text.contains('\r') {
        return text;
    }
    text.replace("\r\n", "\n").replace('\r', "\n").into()
}

/// The delimiter and the row that give the most of `names`.
fn find_header(text: &str, names: &[&str]) -> Option<(u8, Row)> {
    let mut best = None;
    // A title may be one of the names too, so of two rows with as many names the wider one wins.
    let mut best_score = (0, 0);
    for delimiter in DELIMITERS {
        let near_top = read_rows(text, delimiter).take(MOST_TITLE_ROWS + 1);
        for row in near_top.filter(|row| row.cells.len() <= MOST_COLUMNS) {
            let is_present = |name: &&&str| row.cells().any(|cell| is_same_name(cell, name));
            let found = names.iter().filter(is_present).count();
            let score = (found, row.cells().filter(|cell| !cell.is_empty()).count());
            if found > 0 && score > best_score {
                best_score = score;
                best = Some((delimiter, row));
            }
        }
    }
    best
}

fn read_rows(text: &str, delimiter: u8) -> impl Iterator<Item = Row> {
    let mut reader = ReaderBuilder::new()
        .delimiter(delimiter)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes());
    let mut number = 0;
    std::iter::from_fn(move || {
        let start = reader.position().byte() as usize;
        let mut cells = StringRecord::new();
        // Text in memory, in rows of any length, gives the reader nothing to fail on.
        if !reader.read_record(&mut cells).ok()? {
            return None;
        }
        let written = text.as_bytes().get(start..reader.position().byte() as usize)?;
        // The reader passes over empty lines, which a spreadsheet counts.
        let empty_lines = written.iter().take_while(|&&byte| byte == b'\n').count();
        number += empty_lines as u64 + 1;
        // An open quote swallows the rows after it. One in a single line, as in `5" disk`, does no harm.
        let quotes = written.iter().filter(|&&byte| byte == b'"').count();
        let has_open_quote = quotes % 2 == 1 && cells.as_slice().contains('\n');
        Some(Row { number, cells, has_open_quote })
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each row as `number: file / title`.
    fn read(bytes: &[u8]) -> Result<Vec<String>> {
        let table = Table::parse(bytes, &["file", "title"], &TableOptions::default())?;
        let file = table.require("file")?;
        let title = table.require("title")?;
        let show = |row: Row| format!("{}: {} / {}", row.number(), row.cell(file), row.cell(title));
        table.rows().map(|row| row.map(show)).collect()
    }

    #[test]
    fn every_way_of_saving_gives_the_same_rows() {
        let clean = "file,title\nä.tif,\"two\nlines\"\nb.tif\n";
        let utf16 = format!("\u{FEFF}{clean}").encode_utf16().flat_map(u16::to_le_bytes).collect();
        let saved: [Vec<u8>; 9] = [
            clean.into(),
            utf16,
            CodePage::default().encode(clean).unwrap(),
            format!("\u{FEFF}{clean}\u{1A}").into(),
            clean.replace('\n', "\r\n").into(),
            clean.replace('\n', "\r").into(),
            clean.replace(',', ";").into(),
            clean.replace(',', "\t").into(),
            clean.replace("file,title", " FILE , \"Title\",,").into(),
        ];
        for bytes in saved {
            assert_eq!(read(&bytes).unwrap(), ["2: ä.tif / two\nlines", "3: b.tif / "]);
        }
    }

    #[test]
    fn titles_blank_rows_and_what_sql_tools_add_are_counted_but_not_given() {
        let saved = b"sep=;\nTitle\n\nfile;title\n----;-----\na;1,5\n;\n\nfile;title\nb;5\" disk\n\n(2 rows affected)\n";
        assert_eq!(read(saved).unwrap(), ["6: a / 1,5", "10: b / 5\" disk"]);
    }

    #[test]
    fn an_error_gives_the_row() {
        let message = |bytes: &[u8]| read(bytes).unwrap_err().to_string();
        assert_eq!(message(b"a,b\n"), "expected a header row with the columns file, title");
        assert_eq!(message(b"\nfile,name\n"), "row 2: expected a column named title");
        assert_eq!(message(b"file,title,File\n"), "row 1: two columns are named file");
        assert_eq!(message(b"file,title\na,\"b\nc,d\n"), "row 2: a quotation mark is not closed");
        assert!(
            message(b"file,title\na,b\nc,Smith, John\n").starts_with("row 3: expected 2 cells")
        );
    }

    #[test]
    fn the_size_limit_holds() {
        let limits = Limits::default().with(Limit::Size, 4);
        let options = TableOptions { limits, ..TableOptions::default() };
        let error = Table::parse(b"file\na\n", &["file"], &options).unwrap_err();
        assert_eq!(error.limit(), Some(Limit::Size));
    }
}
