//! The library's messages name an option. Here each gets the flag that sets it.

use annokit::{Diagnostic, Error, Setting};

/// The finding, with the flags that its message speaks of at its end.
pub(crate) fn flagged(found: &Diagnostic) -> Diagnostic {
    let suffix = suffix(found.settings());
    // A finding may pass here twice, on its way to a report and then to the terminal.
    if found.message().ends_with(&suffix) {
        return found.clone();
    }
    found.clone().with_message(format!("{}{suffix}", found.message()))
}

/// The error as a line, likewise.
pub(crate) fn error_line(error: &Error) -> String {
    format!("{error}{}", suffix(error.settings()))
}

fn suffix(settings: &[Setting]) -> String {
    if settings.is_empty() {
        return String::new();
    }
    let flags: Vec<_> = settings.iter().map(|&setting| flag(setting)).collect();
    format!(" ({})", flags.join(", "))
}

fn flag(setting: Setting) -> String {
    match setting {
        Setting::CodePage => "--codepage".into(),
        Setting::Fonts => "--font-dir".into(),
        Setting::Limit(limit) => format!("--limit {}=N", limit.name()),
        Setting::Overwrite => "--force".into(),
        other => format!("--{}", other.name().replace('_', "-")),
    }
}
