//! What the fuzz targets share: small limits, a cap on memory, checks of output, and the seeds.

pub mod conversion;
mod memory;
pub mod seeds;

use annokit::{Limit, Limits};

/// Limits so small that any input within them is quick, and that inputs often cross them.
pub fn limits() -> Limits {
    Limits::default()
        .with(Limit::Size, 1 << 18)
        .with(Limit::Pixels, 1 << 17)
        .with(Limit::Pages, 8)
        .with(Limit::Marks, 40)
        .with(Limit::Nesting, 24)
        .with(Limit::Expansion, 4)
}

/// A crate's default options, with the small [`limits`].
#[macro_export]
macro_rules! limited {
    ($options:ty) => {{
        let mut options = <$options>::default();
        options.limits = $crate::limits();
        options
    }};
}

/// Serializes a value, which reads every field of it.
pub fn serialize(value: &impl serde::Serialize) {
    serde_json::to_writer(std::io::sink(), value).expect("every value serializes");
}

/// Fails unless `bytes` are JSON.
pub fn assert_json(bytes: &[u8]) {
    let text = std::str::from_utf8(bytes).expect("JSON is UTF-8");
    serde_json::from_str::<serde::de::IgnoredAny>(text).expect("the output is JSON");
}

/// Fails unless `bytes` pass [`check_xml`].
pub fn assert_xml(bytes: &[u8]) {
    check_xml(bytes).expect("the output is XML");
}

/// Checks for UTF-8 with matched tags, sound attributes and no character that XML forbids.
pub fn check_xml(bytes: &[u8]) -> Result<(), Box<dyn std::error::Error>> {
    use quick_xml::events::Event;

    let text = std::str::from_utf8(bytes)?;
    let is_forbidden = |char: &char| {
        matches!(char, ..' ' | '\u{FFFE}' | '\u{FFFF}') && !matches!(char, '\t' | '\n' | '\r')
    };
    if let Some(char) = text.chars().find(is_forbidden) {
        return Err(format!("XML forbids {char:?}").into());
    }
    let mut reader = quick_xml::Reader::from_str(text);
    loop {
        match reader.read_event()? {
            Event::Start(tag) | Event::Empty(tag) => {
                tag.attributes().try_for_each(|attribute| attribute.map(drop))?;
            }
            Event::Eof => return Ok(()),
            _ => {}
        }
    }
}
