//! The one place that chooses a kind of source.

use std::fs::{self, File};
use std::io::{Read, Seek};
use std::path::Path;
use std::sync::Arc;

use annokit_common::Result;

use super::Source;
use super::fax::FaxFile;
use super::joined::Joined;
use super::loose::LooseMarks;
use super::picture::{Bmp, Gif, Jpeg, PictureFile, Png};
use super::scene::SceneFile;
use super::tiff::TiffFile;
use crate::format::{self, Format};
use crate::io::files;
use crate::options::OpenOptions;

/// Opens a file, recognised by its content, or a folder of mark files.
pub(crate) fn open(path: &Path, options: &OpenOptions) -> Result<Arc<dyn Source>> {
    let found = fs::metadata(path)?;
    if found.is_dir() {
        return Ok(Arc::new(LooseMarks::from_folder(path, options)?));
    }
    let file = File::open(path)?;
    let start = format::read_start(&file)?;
    // Formats of many pages are read a page at a time, which a pipe does not allow.
    let can_seek = found.is_file();
    Ok(match Format::detect(&start)? {
        Format::Tiff if can_seek => Arc::new(TiffFile::from_file(file, options)?),
        Format::Awg3 if can_seek => {
            Arc::new(FaxFile::from_path(files::real_path(path), options.limits)?)
        }
        #[cfg(feature = "pdf")]
        Format::Pdf if can_seek => Arc::new(super::PdfFile::from_file(file, options)?),
        _ => from_bytes(files::read_rest(file, start, &options.limits)?, options)?,
    })
}

/// Opens several files of pages as one source.
pub(crate) fn open_parts(paths: &[&Path], options: &OpenOptions) -> Result<Arc<dyn Source>> {
    Ok(Arc::new(Joined::open(paths, options)?))
}

/// Takes over a reader. A TIFF is read as its pages are asked for, and any other file at once.
pub(crate) fn from_reader(
    mut reader: impl Read + Seek + Send + 'static,
    options: &OpenOptions,
) -> Result<Arc<dyn Source>> {
    let mut start = Vec::new();
    reader.rewind()?;
    reader.by_ref().take(4).read_to_end(&mut start)?;
    if annokit_tiff::detect(&start) {
        return Ok(Arc::new(TiffFile::from_reader(reader, options)?));
    }
    from_bytes(files::read_stream(reader, start, &options.limits)?, options)
}

/// Takes over a file in memory.
pub(crate) fn from_bytes(bytes: Vec<u8>, options: &OpenOptions) -> Result<Arc<dyn Source>> {
    let format = Format::detect(&bytes)?;
    Ok(match format {
        Format::Tiff => Arc::new(TiffFile::from_bytes(bytes, options)?),
        Format::Awg3 => Arc::new(FaxFile::from_bytes(bytes, options.limits)?),
        Format::Jpeg => Arc::new(PictureFile::<Jpeg>::new(bytes, options)?),
        Format::Png => Arc::new(PictureFile::<Png>::new(bytes, options)?),
        Format::Bmp => Arc::new(PictureFile::<Bmp>::new(bytes, options)?),
        Format::Gif => Arc::new(PictureFile::<Gif>::new(bytes, options)?),
        #[cfg(feature = "pdf")]
        Format::Pdf => Arc::new(super::PdfFile::new(bytes, options)?),
        #[cfg(not(feature = "pdf"))]
        Format::Pdf => unreachable!("without the feature, no file is detected as PDF"),
        Format::X3d => Arc::new(SceneFile::new(bytes, options)),
        Format::P8 | Format::Xfdf | Format::Json => {
            Arc::new(LooseMarks::from_bytes(bytes, format, options)?)
        }
    })
}
