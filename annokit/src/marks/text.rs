//! What several formats say alike about text.

use annokit_model::Alignment;

/// The model ends lines with `\n` whatever the format does.
pub(crate) fn unix_line_ends(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}

/// An alignment by its name, or by its number in PDF.
pub(crate) fn alignment(value: &str) -> Alignment {
    match &*value.trim().to_ascii_lowercase() {
        "center" | "centered" | "1" => Alignment::Center,
        "right" | "2" => Alignment::Right,
        _ => Alignment::Left,
    }
}
