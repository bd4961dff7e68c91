//! What several formats say alike about text.

use annokit_model::Alignment;

/// The model ends lines with `\n` whatever the format does.
pub(crate) fn unix_line_ends(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}

/// Names for a message, which stays short however many there are.
pub(crate) fn listed(names: &[String]) -> String {
    const MOST_NAMES: usize = 8;
    match names.split_at_checked(MOST_NAMES) {
        Some((first, rest @ [_, ..])) => format!("{} and {} more", first.join(", "), rest.len()),
        _ => names.join(", "),
    }
}

/// An alignment by its name, or by its number in PDF.
pub(crate) fn alignment(value: &str) -> Alignment {
    match &*value.trim().to_ascii_lowercase() {
        "center" | "centered" | "1" => Alignment::Center,
        "right" | "2" => Alignment::Right,
        _ => Alignment::Left,
    }
}
