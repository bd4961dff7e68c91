//! From a scene to bytes. XML and JSON share a structure, so `markup` drives both.

mod classic;
mod json;
mod markup;
mod names;
mod report;
mod values;
mod xml;

use std::io::Write;

use flate2::{Compression, write::GzEncoder};

use self::names::{Names, Renamed};
pub(crate) use self::names::{is_classic_name, is_name_in};
pub(crate) use self::xml::is_xml_char;
use crate::{Diagnostic, Encoding, Error, Result, Scene, WriteOptions};

/// A scene's bytes, and how they came about.
pub(crate) struct Written {
    pub(crate) bytes: Vec<u8>,
    encoding: Encoding,
    renamed: Renamed,
}

impl Written {
    pub(crate) fn warnings(&self, scene: &Scene<'_>) -> Vec<Diagnostic> {
        report::warnings(scene, self.encoding, &self.renamed)
    }
}

pub(crate) fn scene(scene: &Scene<'_>, options: &WriteOptions) -> Result<Written> {
    let encoding = options.encoding.unwrap_or(scene.encoding);
    let header = &scene.header;
    let has_head = header.components.len() + header.units.len() + header.meta.len() > 0;
    let encoding = match encoding {
        Encoding::Vrml97 if scene.encoding == Encoding::Vrml97 && !has_head => encoding,
        Encoding::Vrml97 if options.encoding.is_none() => Encoding::Classic,
        Encoding::Vrml97 => {
            return Err(Error::unsupported(
                "an X3D scene cannot be written as VRML97; use Classic",
            ));
        }
        _ => encoding,
    };
    let attempt = |renamed: &Renamed| -> Result<_> {
        let mut names = Names::new(scene, encoding, renamed, options.limits);
        let text = match encoding {
            Encoding::Xml => markup::write(&mut names, xml::XmlSink::new())?,
            Encoding::Json => markup::write(&mut names, json::JsonSink::new())?,
            Encoding::Classic | Encoding::Vrml97 => classic::write(&mut names)?,
        };
        Ok((text, names.new_names()))
    };
    // Names that will not do show only in the writing, and are rare; then the scene is written again.
    let (mut text, renamed) = attempt(&Renamed::new())?;
    if !renamed.is_empty() {
        text = attempt(&renamed)?.0;
    }
    let mut bytes = text.into_bytes();
    if options.gzip {
        let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
        encoder.write_all(&bytes)?;
        bytes = encoder.finish()?;
    }
    Ok(Written { bytes, encoding, renamed })
}

/// Starts a line, indented by `depth`.
fn new_line(out: &mut String, depth: usize) {
    // Deeper indentation would help no reader, and only swell the file.
    const SPACES: &str = "                                                                ";
    out.push('\n');
    out.push_str(&SPACES[..depth.saturating_mul(2).min(SPACES.len())]);
}
