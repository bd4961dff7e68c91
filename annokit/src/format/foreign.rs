//! Other systems' files of marks, which are recognised so that a redaction in one is not passed over in silence.

use std::fmt;

use annokit_common::decode_text;

/// A kind of mark file that annokit knows by sight and cannot read. Any of them may hold a redaction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ForeignMarks {
    /// Daeja ViewONE's `.ant`.
    Daeja,
    /// IBM Content Manager's `.t_l`, which is MO:DCA.
    ContentManager,
}

impl ForeignMarks {
    /// Recognises such a file by its first bytes.
    ///
    /// ```
    /// use annokit::ForeignMarks;
    ///
    /// assert_eq!(ForeignMarks::detect(b"[Redact]\r\nx = 400\r\n"), Some(ForeignMarks::Daeja));
    /// assert_eq!(ForeignMarks::detect(b"[Window]\r\nx = 400\r\n"), None);
    /// ```
    pub fn detect(start: &[u8]) -> Option<Self> {
        // A length, and the field that begins a MO:DCA document.
        if matches!(start, [_, _, 0xD3, 0xA8, 0xA8, ..]) {
            return Some(Self::ContentManager);
        }
        is_daeja(start).then_some(Self::Daeja)
    }

    /// The name used in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::Daeja => "daeja",
            Self::ContentManager => "content-manager",
        }
    }
}

impl fmt::Display for ForeignMarks {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Daeja => "Daeja",
            Self::ContentManager => "Content Manager",
        })
    }
}

/// It looks like any INI file, so it is told by a redaction's section, or by a mark's name or place beside a page.
fn is_daeja(start: &[u8]) -> bool {
    const MARKS: [&str; 8] =
        ["text", "highlight", "note", "stamp", "arrow", "line", "rectangle", "freehand"];
    if !start.iter().take(256).any(|&byte| byte == b'[') {
        return false;
    }
    let text = decode_text(start, None).text.to_ascii_lowercase();
    let lines: Vec<_> =
        text.split(['\r', '\n']).map(str::trim).filter(|line| !line.is_empty()).collect();
    if lines.first().and_then(|line| section(line)).is_none() {
        return false;
    }
    let sections = || lines.iter().filter_map(|line| section(line));
    let has_key = |key: &str| {
        lines.iter().any(|line| line.split_once('=').is_some_and(|(name, _)| name.trim() == key))
    };
    let is_placed = has_key("x") || has_key("x1");
    let has_mark = sections().any(|name| MARKS.contains(&name));
    sections().any(|name| name.starts_with("redact"))
        || (has_mark && (is_placed || has_key("page")))
        || (is_placed && has_key("page"))
}

fn section(line: &str) -> Option<&str> {
    Some(line.strip_prefix('[')?.strip_suffix(']')?.trim())
}
