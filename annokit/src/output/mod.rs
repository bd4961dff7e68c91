//! One writer for each format. A writer is handed finished [`Pages`], and does not see the document.

#[cfg_attr(not(feature = "render"), path = "undrawn.rs")]
mod drawn;
mod fax;
mod json;
mod p8;
mod pages;
#[cfg(feature = "pdf")]
mod pdf;
mod regions;
pub(crate) mod scene;
mod tiff;
mod xfdf;

use std::io::Write;

use annokit_common::{Error, Result};

#[cfg(feature = "render")]
pub(crate) use self::drawn::raster;
pub(crate) use self::pages::{Origin, Pages, Sheet};
use crate::format::OutputFormat;
use crate::io::{Sink, Target};

pub(crate) fn write(
    format: OutputFormat,
    pages: &mut Pages<'_>,
    sink: &mut dyn Sink,
) -> Result<()> {
    let write_file: fn(&mut Pages<'_>, &mut dyn Write) -> Result<()> = match format {
        // These may write several files.
        OutputFormat::Png => return drawn::write_png(pages, sink),
        OutputFormat::Svg => return drawn::write_svg(pages, sink),
        OutputFormat::P8 => return p8::write(pages, sink),
        #[cfg(feature = "pdf")]
        OutputFormat::Pdf if pages.origin.file.has_pdf() => pdf::write,
        OutputFormat::Pdf => drawn::write_pdf,
        OutputFormat::Tiff => tiff::write,
        OutputFormat::Awg3 => fax::write,
        OutputFormat::Xfdf => xfdf::write,
        OutputFormat::Json => json::write,
        OutputFormat::ImageJ => regions::write_imagej,
        OutputFormat::GeoJson => regions::write_geojson,
        OutputFormat::X3dXml
        | OutputFormat::X3dClassic
        | OutputFormat::X3dJson
        | OutputFormat::Csv => {
            return Err(Error::unsupported(format!("{format} holds a scene, not pages")));
        }
    };
    sink.write(Target::Whole, &mut |out| write_file(pages, out))
}
