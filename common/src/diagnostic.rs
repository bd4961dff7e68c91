use std::fmt;

use crate::location::location_methods;
use crate::{Location, Setting};

/// How much a [`Diagnostic`] matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize), serde(rename_all = "lowercase"))]
#[non_exhaustive]
pub enum Severity {
    /// A harmless departure from the specification, such as the format's own software makes.
    Note,
    /// Something was lost, approximated or guessed.
    Warning,
    /// A rule of the specification is broken.
    Error,
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Note => "note",
            Self::Warning => "warning",
            Self::Error => "error",
        })
    }
}

/// A finding that did not stop the work: damage, a broken rule, or a loss in conversion.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Diagnostic {
    code: &'static str,
    severity: Severity,
    message: String,
    /// Boxed, which keeps a finding small enough to return as an error.
    #[cfg_attr(feature = "serde", serde(flatten))]
    location: Box<Location>,
    #[cfg_attr(feature = "serde", serde(skip))]
    settings: Vec<Setting>,
}

impl Diagnostic {
    /// A [`Severity::Note`].
    pub fn note(code: &'static str, message: impl Into<String>) -> Self {
        Self::warning(code, message).with_severity(Severity::Note)
    }

    /// A [`Severity::Warning`].
    pub fn warning(code: &'static str, message: impl Into<String>) -> Self {
        Self {
            code,
            severity: Severity::Warning,
            message: message.into(),
            location: Box::default(),
            settings: Vec::new(),
        }
    }

    /// A [`Severity::Error`].
    pub fn error(code: &'static str, message: impl Into<String>) -> Self {
        Self::warning(code, message).with_severity(Severity::Error)
    }

    /// The same finding with another severity.
    #[must_use]
    pub fn with_severity(mut self, severity: Severity) -> Self {
        self.severity = severity;
        self
    }

    /// The same finding in other words.
    #[must_use]
    pub fn with_message(mut self, message: impl Into<String>) -> Self {
        self.message = message.into();
        self
    }

    /// Records that the message speaks of this option.
    #[must_use]
    pub fn with_setting(mut self, setting: Setting) -> Self {
        self.settings.push(setting);
        self
    }

    /// The options that the message speaks of.
    pub fn settings(&self) -> &[Setting] {
        &self.settings
    }

    /// A name for this kind of finding that never changes, such as `wang-truncated`.
    pub fn code(&self) -> &'static str {
        self.code
    }

    /// How much it matters.
    pub fn severity(&self) -> Severity {
        self.severity
    }

    /// The message without its location. Its wording may change between releases.
    pub fn message(&self) -> &str {
        &self.message
    }

    location_methods!(location);
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.location.write_prefix(f)?;
        write!(f, "{} [{}]", self.message, self.code)
    }
}
