//! Where output goes, and the writers of formats that hold a page's image or a scene.

#[cfg(feature = "render")]
mod drawn;
mod fax;
mod image;
mod scene;
mod staged;
mod tiff;
#[cfg(not(feature = "render"))]
mod undrawn;

use std::io::Write;

use annokit_common::{Error, Result};

#[cfg(feature = "render")]
pub(crate) use self::drawn::{burn, write_pdf, write_pictures};
pub(crate) use self::fax::write_fax;
pub(crate) use self::scene::write_scene;
pub use self::staged::Staged;
pub(crate) use self::tiff::write_tiff;
#[cfg(not(feature = "render"))]
pub(crate) use self::undrawn::{burn, write_pdf, write_pictures};

/// Which of a conversion's files is being written.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Part<'a> {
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
    /// Makes the output a folder for [`Part::Member`]s, if it can be one.
    fn start_folder(&mut self) -> Result<bool>;

    fn write(&mut self, part: Part<'_>, write: WriteFile<'_>) -> Result<()>;
}

/// The caller's writer, which holds one file.
pub(crate) struct Stream<'a>(pub(crate) &'a mut dyn Write);

impl Sink for Stream<'_> {
    fn start_folder(&mut self) -> Result<bool> {
        Ok(false)
    }

    fn write(&mut self, part: Part<'_>, write: WriteFile<'_>) -> Result<()> {
        match part {
            Part::Whole => write(self.0).and_then(|()| Ok(self.0.flush()?)),
            _ => Err(Error::invalid_argument(
                "this format holds one page, and there are several; choose one with --page",
            )),
        }
    }
}
