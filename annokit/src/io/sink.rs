//! Where output goes.

use std::io::Write;

use annokit_common::{Error, Result, Setting};

/// Which of a conversion's files is being written.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Target<'a> {
    /// The only one.
    Whole,
    /// One of a file for each page.
    #[cfg_attr(not(feature = "render"), allow(dead_code))]
    Page(u32),
    /// A file of this name in the folder.
    Member(&'a str),
}

pub(crate) type WriteFile<'a> = &'a mut dyn FnMut(&mut dyn Write) -> Result<()>;

pub(crate) trait Sink {
    /// Makes the output a folder for [`Target::Member`]s, if it can be one.
    fn start_folder(&mut self) -> Result<bool>;

    fn write(&mut self, target: Target<'_>, write: WriteFile<'_>) -> Result<()>;
}

/// The caller's writer, which holds one file.
pub(crate) struct Stream<'a>(pub(crate) &'a mut dyn Write);

impl Sink for Stream<'_> {
    fn start_folder(&mut self) -> Result<bool> {
        Ok(false)
    }

    fn write(&mut self, target: Target<'_>, write: WriteFile<'_>) -> Result<()> {
        match target {
            Target::Whole => write(self.0).and_then(|()| Ok(self.0.flush()?)),
            _ => {
                let message = "this format holds one page, and there are several; choose one with the `page` option";
                Err(Error::invalid_argument(message).with_setting(Setting::Page))
            }
        }
    }
}
