//! Statuses, the calling thread's last message, and the net that catches panics.

use std::borrow::Cow;
use std::cell::RefCell;
use std::ffi::{CString, c_char};
use std::panic::{AssertUnwindSafe, catch_unwind};

use annokit::{Error, ErrorKind};

use crate::constants::*;
use crate::{Char16, Field, Status};

pub(crate) type Result<T = ()> = std::result::Result<T, Failure>;

/// Why a call failed. Boxed, so that success is cheap to return.
#[derive(Clone, Debug)]
pub(crate) struct Failure(Box<Cause>);

#[derive(Clone, Debug)]
enum Cause {
    /// The object does not know the field. [`Record::change`](crate::records::Record) looks for this one.
    NoField(Field),
    Other(Status, Cow<'static, str>),
}

impl Failure {
    #[cold]
    pub(crate) fn new(status: Status, message: impl Into<Cow<'static, str>>) -> Self {
        Self(Box::new(Cause::Other(status, message.into())))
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
        Self(Box::new(Cause::NoField(field)))
    }

    pub(crate) fn is_no_field(&self) -> bool {
        matches!(*self.0, Cause::NoField(_))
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
            _ => E_UNSUPPORTED,
        };
        match error.limit() {
            Some(limit) => {
                Self::new(status, format!("{error} (in C, annokit_options.max_{})", limit.name()))
            }
            None => Self::new(status, error.to_string()),
        }
    }
}

/// A message, and its C forms once they are asked for.
#[derive(Default)]
struct Message {
    text: Cow<'static, str>,
    utf8: Option<CString>,
    utf16: Option<Vec<Char16>>,
}

thread_local! {
    static LAST: RefCell<Message> = RefCell::default();
}

/// Runs the body of an exported function.
#[inline]
pub(crate) fn guard(body: impl FnOnce() -> Result) -> Status {
    match catch_unwind(AssertUnwindSafe(body)) {
        Ok(Ok(())) => OK,
        Ok(Err(failure)) => record(failure),
        Err(panic) => {
            let text = panic.downcast_ref::<String>().map(String::as_str);
            let text = text.or(panic.downcast_ref::<&str>().copied()).unwrap_or("no message");
            record(Failure::new(E_PANIC, format!("internal error: {text}")))
        }
    }
}

#[cold]
fn record(failure: Failure) -> Status {
    let (status, text) = match *failure.0 {
        Cause::NoField(field) => {
            (E_TYPE, format!("this type of object has no field {field:#06X}").into())
        }
        Cause::Other(status, text) => (status, text),
    };
    // A thread that is ending has nowhere to keep a message, but still gets its status.
    let _ = LAST.try_with(|last| last.replace(Message { text, ..Message::default() }));
    status
}

impl Message {
    fn without_nul(text: &str) -> String {
        text.replace('\0', "\u{FFFD}")
    }
}

pub(crate) fn last_message() -> *const c_char {
    let message = LAST.try_with(|last| {
        let Message { text, utf8, .. } = &mut *last.borrow_mut();
        utf8.get_or_insert_with(|| CString::new(Message::without_nul(text)).unwrap_or_default())
            .as_ptr()
    });
    message.unwrap_or(c"".as_ptr())
}

pub(crate) fn last_message16() -> *const Char16 {
    let message = LAST.try_with(|last| {
        let Message { text, utf16, .. } = &mut *last.borrow_mut();
        utf16
            .get_or_insert_with(|| Message::without_nul(text).encode_utf16().chain([0]).collect())
            .as_ptr()
    });
    message.unwrap_or(&0)
}
