//! From bytes to a scene. XML and JSON share a structure, so both feed `markup`; all feed `builder`.

mod builder;
mod classic;
mod events;
mod json;
mod json_tape;
mod lexer;
mod markup;
mod strings;
mod xml;

use std::borrow::Cow;

use annokit_common::decode_text;

pub(crate) use self::lexer::is_name_byte;
pub(crate) use self::markup::is_statement_element;
pub(crate) use self::xml::has_x3d_root;
use crate::encoding::{gunzip, is_gzip};
use crate::findings::quoted;
use crate::{Diagnostic, Encoding, Error, Limit, ParseOptions, Result, Scene};

pub(crate) fn scene<'a>(bytes: &'a [u8], options: &ParseOptions) -> Result<Scene<'a>> {
    options
        .limits
        .check(Limit::Size, bytes.len() as u64)
        .map_err(|error| error.context("scene"))?;
    let (source, warning) = text(bytes, options)?;
    crate::tree::check_text_len(source.len())?;
    let Some(encoding) = Encoding::from_first_characters(&source) else {
        let expected = "expected a scene that begins with <, {, #X3D or #VRML";
        return Err(match source.trim_start() {
            "" => Error::truncated(format!("{expected}, but the file is empty")),
            found => Error::malformed(format!("{expected}, found {}", quoted(found))),
        }
        .at_line(1, 1));
    };
    let mut builder = builder::Builder::new(&source, encoding, options.limits, bytes.len());
    match encoding {
        Encoding::Xml => xml::read(&mut builder)?,
        Encoding::Json => json::read(&mut builder)?,
        Encoding::Classic | Encoding::Vrml97 => classic::read(&mut builder)?,
    }
    let Scene { header, tree, encoding, mut warnings, .. } = builder.finish();
    warnings.splice(..0, warning);
    Ok(Scene { source, header, tree, encoding, gzipped: is_gzip(bytes), warnings })
}

fn text<'a>(bytes: &'a [u8], options: &ParseOptions) -> Result<(Cow<'a, str>, Option<Diagnostic>)> {
    if !is_gzip(bytes) {
        let decoded = decode_text(bytes, options.code_page);
        return Ok((decoded.text, decoded.warning));
    }
    let inflated = gunzip(bytes, &options.limits)?;
    let decoded = decode_text(&inflated, options.code_page);
    let text = match decoded.text {
        // Plain UTF-8 is moved, not copied.
        Cow::Borrowed(text) if text.len() == inflated.len() => {
            String::from_utf8(inflated).unwrap_or_default()
        }
        text => return Ok((text.into_owned().into(), decoded.warning)),
    };
    Ok((text.into(), None))
}
