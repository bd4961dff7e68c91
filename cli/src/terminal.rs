//! Printing that a file's contents cannot hijack.

use std::fmt::Display;
use std::io::{self, Write};

use annokit::{Diagnostic, Severity};

use crate::{Failure, Outcome};

/// `text` on one line, with control characters and direction overrides spelled out.
pub(crate) fn plain(text: impl Display) -> String {
    let mut plain = String::new();
    for c in text.to_string().chars() {
        if c.is_control() || matches!(c, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}') {
            plain.extend(c.escape_default());
        } else {
            plain.push(c);
        }
    }
    plain
}

/// Prints a line to standard error. If that fails, there is nowhere left to say so.
pub(crate) fn say(line: impl Display) {
    let _ = io::stderr().write_all((plain(line) + "\n").as_bytes());
}

pub(crate) fn finding(found: &Diagnostic) -> String {
    plain(format_args!("{}: {}", found.severity(), crate::flags::flagged(found)))
}

pub(crate) fn is_warning(found: &Diagnostic) -> bool {
    found.severity() >= Severity::Warning
}

/// Prints warnings to standard error, and fails if there is one under `--strict`.
pub(crate) fn warn(warnings: &[Diagnostic], strict: bool) -> Outcome {
    warnings.iter().map(finding).for_each(say);
    if strict && warnings.iter().any(is_warning) {
        say("error: a warning is an error under --strict");
        return Err(Failure::Reported);
    }
    Ok(())
}

/// Fails with the first warning, as the library does under `--strict`.
pub(crate) fn require_no_warning(findings: &[Diagnostic]) -> annokit::Result<()> {
    let Some(first) = findings.iter().find(|found| is_warning(found)) else { return Ok(()) };
    let message =
        format!("{} [{}]; this warning is an error under --strict", first.message(), first.code());
    Err(annokit::Error::malformed(message).at(first.location().clone()))
}

/// "1 page", "2 pages".
pub(crate) fn count(number: impl TryInto<u64>, noun: &str) -> String {
    let number = number.try_into().unwrap_or(u64::MAX);
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// The start of `text` in quotes, short enough for a table.
pub(crate) fn excerpt(text: &str) -> String {
    const LONGEST: usize = 60;
    let start: String = text.chars().take(LONGEST).collect();
    plain(format_args!("\"{start}{}\"", if start.len() < text.len() { "..." } else { "" }))
}

/// Prints rows with their columns lined up.
pub(crate) fn write_table<const N: usize>(
    out: &mut dyn Write,
    indent: &str,
    rows: &[[String; N]],
) -> io::Result<()> {
    let width = |column: usize| {
        rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0).min(60)
    };
    let widths: [usize; N] = std::array::from_fn(width);
    for row in rows {
        let cells = row.iter().zip(widths).filter(|&(_, width)| width > 0);
        let line: String = cells.map(|(cell, width)| format!("{cell:width$}  ")).collect();
        writeln!(out, "{indent}{}", line.trim_end())?;
    }
    Ok(())
}
