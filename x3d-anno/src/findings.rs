use std::collections::HashMap;

use crate::{Diagnostic, Error, Location};

/// More of one kind would tell a reader nothing new.
const MOST_OF_A_KIND: usize = 100;

/// Collects diagnostics by byte offset, and turns all offsets into lines and columns in one pass.
#[derive(Default)]
pub(crate) struct Findings {
    found: Vec<(Option<usize>, Diagnostic)>,
    counts: HashMap<&'static str, usize>,
}

impl Findings {
    pub(crate) fn add(&mut self, at: impl Into<Option<usize>>, diagnostic: Diagnostic) {
        let count = self.counts.entry(diagnostic.code()).or_default();
        *count += 1;
        if *count <= MOST_OF_A_KIND {
            self.found.push((at.into(), diagnostic));
        } else if *count == MOST_OF_A_KIND + 1 {
            let rest = Diagnostic::note(diagnostic.code(), "more of this kind are not listed");
            self.found.push((None, rest.with_severity(diagnostic.severity())));
        }
    }

    /// In the order of the text; those without a place come last.
    pub(crate) fn finish(mut self, text: &str) -> Vec<Diagnostic> {
        self.found.sort_by_key(|(at, _)| at.unwrap_or(usize::MAX));
        self.found.dedup();
        let mut done = 0;
        let mut line = 1u32;
        let mut column = 1u32;
        let place = |(at, diagnostic): (Option<usize>, Diagnostic)| {
            let Some(stretch) = at.and_then(|at| text.get(done..at)) else { return diagnostic };
            let step = Location::in_text(stretch, stretch.len());
            let lines = step.line.unwrap_or(1) - 1;
            let columns = step.column.unwrap_or(1);
            column = if lines == 0 { column.saturating_add(columns - 1) } else { columns };
            line = line.saturating_add(lines);
            done += stretch.len();
            diagnostic.at_line(line, column)
        };
        self.found.into_iter().map(place).collect()
    }
}

/// Gives `error` the line and column of byte `at`, if there is one.
#[cold]
pub(crate) fn placed(error: Error, text: &str, at: impl Into<Option<usize>>) -> Error {
    match at.into() {
        Some(at) => error.at(Location::in_text(text, at)),
        None => error,
    }
}

/// Text from the input as a message may show it: in quotes, short, and with no control characters.
pub(crate) fn quoted(text: &str) -> String {
    match text.char_indices().nth(40) {
        Some((end, _)) => format!("{:?}...", &text[..end]),
        None => format!("{text:?}"),
    }
}
