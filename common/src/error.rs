use std::{fmt, io};

use crate::location::location_methods;
use crate::{Diagnostic, Limit, Location, Setting, Severity};

/// The result of any annokit call that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// The broad cause of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input ends before something it announces.
    Truncated,
    /// The input breaks its format's rules.
    Malformed,
    /// The input may be valid, but annokit cannot do this with it.
    Unsupported,
    /// The input asks for more than the [`Limits`](crate::Limits) allow.
    LimitExceeded,
    /// The caller gave a value that cannot be used.
    InvalidArgument,
    /// Reading or writing failed.
    Io,
    /// The caller asked to stop.
    Cancelled,
}

impl ErrorKind {
    /// A stable name, such as `truncated`.
    pub fn code(self) -> &'static str {
        match self {
            Self::Truncated => "truncated",
            Self::Malformed => "malformed",
            Self::Unsupported => "unsupported",
            Self::LimitExceeded => "limit-exceeded",
            Self::InvalidArgument => "invalid-argument",
            Self::Io => "io",
            Self::Cancelled => "cancelled",
        }
    }
}

/// What went wrong, and where. All annokit crates share this type.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct Error(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    kind: ErrorKind,
    message: String,
    location: Location,
    limit: Option<Limit>,
    io_kind: Option<io::ErrorKind>,
    settings: Vec<Setting>,
}

impl Error {
    /// An error of any kind. The message says what was expected, in lower case and without a full stop.
    #[cold]
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self(Box::new(Details {
            kind,
            message: message.into(),
            location: Location::default(),
            limit: None,
            io_kind: None,
            settings: Vec::new(),
        }))
    }

    /// An [`ErrorKind::Truncated`] error.
    pub fn truncated(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Truncated, message)
    }

    /// An [`ErrorKind::Malformed`] error.
    pub fn malformed(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Malformed, message)
    }

    /// An [`ErrorKind::Unsupported`] error.
    pub fn unsupported(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Unsupported, message)
    }

    /// An [`ErrorKind::InvalidArgument`] error.
    pub fn invalid_argument(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::InvalidArgument, message)
    }

    pub(crate) fn over_limit(limit: Limit, message: String) -> Self {
        let mut error = Self::new(ErrorKind::LimitExceeded, message);
        error.0.limit = Some(limit);
        error.with_setting(Setting::Limit(limit))
    }

    /// The broad cause.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The message without its location.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The limit that was passed, for [`ErrorKind::LimitExceeded`].
    pub fn limit(&self) -> Option<Limit> {
        self.0.limit
    }

    /// The operating system's reason, for [`ErrorKind::Io`].
    pub fn io_kind(&self) -> Option<io::ErrorKind> {
        self.0.io_kind
    }

    /// The options that the message speaks of.
    pub fn settings(&self) -> &[Setting] {
        &self.0.settings
    }

    /// Records that the message speaks of this option.
    #[must_use]
    pub fn with_setting(mut self, setting: Setting) -> Self {
        self.0.settings.push(setting);
        self
    }

    /// Puts `context` and a colon before the message.
    #[must_use]
    pub fn context(mut self, context: impl fmt::Display) -> Self {
        self.0.message = format!("{context}: {}", self.0.message);
        self
    }

    /// The same message and place as a warning, for damage that costs only a part of the input.
    pub fn into_warning(self, code: &'static str) -> Diagnostic {
        let warning = Diagnostic::warning(code, self.0.message).at(self.0.location);
        self.0.settings.into_iter().fold(warning, Diagnostic::with_setting)
    }

    location_methods!(0.location);
}

impl fmt::Display for Details {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.location.write_prefix(f)?;
        f.write_str(&self.message)
    }
}

/// An error as a finding of [`Severity::Error`], with its [kind](ErrorKind::code) as the code.
impl From<Error> for Diagnostic {
    fn from(error: Error) -> Self {
        let code = error.kind().code();
        error.into_warning(code).with_severity(Severity::Error)
    }
}

impl From<io::Error> for Error {
    fn from(source: io::Error) -> Self {
        let mut error = Self::new(ErrorKind::Io, source.to_string());
        error.0.io_kind = Some(source.kind());
        error
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn says_where_then_why() {
        let error = Error::truncated("expected 12 bytes").at_offset(8).offset_by(100).on_page(2);
        let error = error.context("Wang tag").in_file("a.tif").in_file("outer");
        assert_eq!(error.to_string(), "a.tif, page 2, offset 108: Wang tag: expected 12 bytes");
        assert_eq!(Error::malformed("no place").to_string(), "no place");
    }
}
