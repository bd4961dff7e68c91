//! The caller's functions, as the Rust traits that they stand for.

#![allow(unsafe_code)]

use std::ffi::c_void;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::ops::ControlFlow;

use crate::failure::{Failure, Result};
use crate::pointer::Caller;
use crate::{E_NULL, ProgressCallback, ReadCallback, WriteCallback, float_state};

/// The most that one call is asked to move, which suits callers that count in signed 32-bit integers.
const LARGEST_PIECE: usize = 1 << 30;

/// What the caller wants passed to its function.
#[derive(Clone, Copy)]
struct Context(*mut c_void);

// SAFETY: it is only ever passed back, and the header says on which threads that happens.
unsafe impl Send for Context {}
// SAFETY: as above.
unsafe impl Sync for Context {}

impl Context {
    /// A closure that named the field would capture the bare pointer.
    fn get(self) -> *mut c_void {
        self.0
    }
}

fn require<F>(function: Option<F>) -> Result<F> {
    function.ok_or_else(|| Failure::new(E_NULL, "the callback is NULL"))
}

fn as_io_result(name: &str, returned: i32) -> io::Result<()> {
    match returned {
        0 => Ok(()),
        _ => Err(io::Error::other(format!("the {name} callback returned {returned}"))),
    }
}

pub(crate) struct Writer {
    write: unsafe extern "system" fn(*mut c_void, *const c_void, u32) -> i32,
    context: Context,
}

impl Write for Writer {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let size = bytes.len().min(LARGEST_PIECE);
        // SAFETY: a `Caller` vouched for the function and its context, and there are `size` bytes.
        let call =
            || unsafe { (self.write)(self.context.get(), bytes.as_ptr().cast(), size as u32) };
        as_io_result("write", float_state::around_callback(call))?;
        Ok(size)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

pub(crate) struct Reader {
    read: unsafe extern "system" fn(*mut c_void, u64, *mut c_void, u32) -> i32,
    context: Context,
    size: u64,
    position: u64,
}

impl Read for Reader {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let left = self.size.saturating_sub(self.position);
        let size = left.min(buffer.len().min(LARGEST_PIECE) as u64) as u32;
        if size > 0 {
            // SAFETY: a `Caller` vouched for the function and its context, and there is room for `size` bytes.
            let call = || unsafe {
                (self.read)(self.context.get(), self.position, buffer.as_mut_ptr().cast(), size)
            };
            as_io_result("read", float_state::around_callback(call))?;
        }
        self.position += u64::from(size);
        Ok(size as usize)
    }
}

impl Seek for Reader {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let position = match to {
            SeekFrom::Start(offset) => Some(offset),
            SeekFrom::End(offset) => self.size.checked_add_signed(offset),
            SeekFrom::Current(offset) => self.position.checked_add_signed(offset),
        };
        self.position = position.ok_or(io::ErrorKind::InvalidInput)?;
        Ok(self.position)
    }
}

impl Caller {
    pub(crate) fn reader(
        &self,
        read: ReadCallback,
        context: *mut c_void,
        size: u64,
    ) -> Result<Reader> {
        Ok(Reader { read: require(read)?, context: Context(context), size, position: 0 })
    }

    pub(crate) fn progress(
        &self,
        progress: ProgressCallback,
        context: *mut c_void,
    ) -> Option<impl Fn(u32, u32) -> ControlFlow<()> + use<>> {
        let progress = progress?;
        let context = Context(context);
        Some(move |done, total| {
            // SAFETY: a `Caller` vouched for the function and its context, and the options end with its call.
            match float_state::around_callback(|| unsafe { progress(context.get(), done, total) }) {
                0 => ControlFlow::Continue(()),
                _ => ControlFlow::Break(()),
            }
        })
    }

    pub(crate) fn writer(&self, write: WriteCallback, context: *mut c_void) -> Result<Writer> {
        Ok(Writer { write: require(write)?, context: Context(context) })
    }
}
