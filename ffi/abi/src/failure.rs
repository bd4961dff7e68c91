//! Statuses, the calling thread's last message, and the net that catches panics.

use std::borrow::Cow;
use std::cell::RefCell;
use std::ffi::{CString, c_char};
use std::panic::{AssertUnwindSafe, catch_unwind};

use annokit::{Error, ErrorKind};

use crate::constants::*;
use crate::{Char16, Field, Status, Type, float_state, names, settings};

pub(crate) type Result<T = ()> = std::result::Result<T, Failure>;

/// Why a call failed. Boxed, so that success is cheap to return.
#[derive(Clone, Debug)]
pub(crate) struct Failure(Box<Details>);

#[derive(Clone, Debug)]
struct Details {
    cause: Cause,
    /// The field that was being got or set, and the type of its object.
    subject: Option<(Type, Field)>,
    /// The numbers of the options that it points to.
    settings: Vec<u32>,
}

#[derive(Clone, Debug)]
enum Cause {
    /// The object does not know the field. `Record::change` looks for this one.
    NoField(Field),
    Other(Status, Cow<'static, str>),
}

impl Failure {
    #[cold]
    pub(crate) fn new(status: Status, message: impl Into<Cow<'static, str>>) -> Self {
        Self::from_cause(Cause::Other(status, message.into()))
    }

    fn from_cause(cause: Cause) -> Self {
        Self(Box::new(Details { cause, subject: None, settings: Vec::new() }))
    }

    pub(crate) fn argument(message: impl Into<Cow<'static, str>>) -> Self {
        Self::new(E_ARGUMENT, message)
    }

    pub(crate) fn absent() -> Self {
        Self::new(E_ABSENT, "the field has no value at this index")
    }

    pub(crate) fn read_only() -> Self {
        Self::new(E_READ_ONLY, "the field cannot be changed in this way")
    }

    pub(crate) fn no_field(field: Field) -> Self {
        Self::from_cause(Cause::NoField(field))
    }

    pub(crate) fn is_no_field(&self) -> bool {
        matches!(self.0.cause, Cause::NoField(_))
    }

    #[cold]
    pub(crate) fn wrong_type(expected: Type, found: Type) -> Self {
        let expected = names::of_type(expected);
        Self::new(E_TYPE, format!("expected an {expected}, found an {}", names::of_type(found)))
    }

    /// Has the message name the field that it is about.
    #[cold]
    pub(crate) fn about(mut self, object_type: Type, field: Field) -> Self {
        self.0.subject = Some((object_type, field));
        self
    }

    fn status(&self) -> Status {
        match self.0.cause {
            Cause::NoField(_) => E_TYPE,
            Cause::Other(status, _) => status,
        }
    }

    /// Made only when it is asked for, since asking for an absent field is no rare failure.
    fn message(&self) -> String {
        let message = match (&self.0.cause, self.0.subject) {
            (&Cause::NoField(field), Some((object_type, _))) => {
                format!(
                    "an {} has no field {}",
                    names::of_type(object_type),
                    names::of_field(field)
                )
            }
            (&Cause::NoField(field), None) => {
                format!("the object has no field {}", names::of_field(field))
            }
            (Cause::Other(_, text), Some((_, field))) => {
                format!("{}: {text}", names::of_field(field))
            }
            (Cause::Other(_, text), None) => text.to_string(),
        };
        // A NUL would end it early.
        message.replace('\0', "\u{FFFD}")
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let status = match error.kind() {
            ErrorKind::Truncated => E_TRUNCATED,
            ErrorKind::Malformed => E_MALFORMED,
            ErrorKind::LimitExceeded => E_LIMIT,
            ErrorKind::InvalidArgument => E_ARGUMENT,
            ErrorKind::Io => E_IO,
            ErrorKind::Cancelled => E_CANCELLED,
            _ => E_UNSUPPORTED,
        };
        let mut failure =
            Self::new(status, settings::explained(error.to_string(), error.settings()));
        failure.0.settings = settings::numbers(error.settings()).collect();
        failure
    }
}

/// A thread's last failure, and the C forms of its message once they are asked for.
#[derive(Default)]
struct Last {
    failure: Option<Failure>,
    utf8: Option<CString>,
    utf16: Option<Vec<Char16>>,
}

thread_local! {
    static LAST: RefCell<Last> = RefCell::default();
}

/// Runs the body of an exported function.
#[inline]
pub(crate) fn guard(body: impl FnOnce() -> Result) -> Status {
    float_state::with_default(|| match catch_unwind(AssertUnwindSafe(body)) {
        Ok(Ok(())) => OK,
        Ok(Err(failure)) => record(failure),
        Err(panic) => {
            let text = panic.downcast_ref::<String>().map(String::as_str);
            let text = text.or(panic.downcast_ref::<&str>().copied()).unwrap_or("no message");
            record(Failure::new(E_PANIC, format!("internal error: {text}")))
        }
    })
}

#[cold]
fn record(failure: Failure) -> Status {
    let status = failure.status();
    // A thread that is ending has nowhere to keep a message, but still gets its status.
    let _ = LAST.try_with(|last| last.replace(Last { failure: Some(failure), ..Last::default() }));
    status
}

fn message_of(failure: &Option<Failure>) -> String {
    failure.as_ref().map(Failure::message).unwrap_or_default()
}

pub(crate) fn last_message() -> *const c_char {
    let message = LAST.try_with(|last| {
        let Last { failure, utf8, .. } = &mut *last.borrow_mut();
        utf8.get_or_insert_with(|| CString::new(message_of(failure)).unwrap_or_default()).as_ptr()
    });
    message.unwrap_or(c"".as_ptr())
}

pub(crate) fn last_message16() -> *const Char16 {
    let message = LAST.try_with(|last| {
        let Last { failure, utf16, .. } = &mut *last.borrow_mut();
        utf16
            .get_or_insert_with(|| message_of(failure).encode_utf16().chain([0]).collect())
            .as_ptr()
    });
    message.unwrap_or(&0)
}

pub(crate) fn last_setting(index: usize) -> Option<u32> {
    LAST.try_with(|last| last.borrow().failure.as_ref()?.0.settings.get(index).copied()).ok()?
}
