use annokit_common::{Limits, decode_text};

use crate::xml::{ANNOTATION, DOCUMENT_LIST, PAGE_LIST, Scanner, Token, is_named, loose_tags};

/// Whether `bytes` look like P8 annotations, in any encoding that [`Document::parse`](crate::Document::parse) reads.
///
/// It reads no more than the first 64 KiB, and only a few bytes of anything that is not XML.
///
/// ```
/// assert!(p8_anno::detect(b"<?xml version='1.0'?><p:FnAnno xmlns:p='urn:p8'>"));
/// assert!(!p8_anno::detect(b"<xfdf><!-- <FnAnno> --></xfdf>"));
/// ```
pub fn detect(bytes: &[u8]) -> bool {
    let head = |len: usize| &bytes[..bytes.len().min(len)];
    // Byte-order marks, and the zero bytes of UTF-16.
    let is_lead_in = |byte: &&u8| {
        byte.is_ascii_whitespace() || matches!(byte, 0 | 0xEF | 0xBB | 0xBF | 0xFE | 0xFF)
    };
    let usual = head(256);
    let longest = head(64 << 10);
    let is_xml = longest.iter().find(|byte| !is_lead_in(byte)) == Some(&b'<');
    // The short look spares nearly every file the decoding of the long one.
    is_xml && (opens_annotations(usual) || opens_annotations(longest))
}

fn opens_annotations(bytes: &[u8]) -> bool {
    const NAMES: [&str; 3] = [ANNOTATION, DOCUMENT_LIST, PAGE_LIST];
    let text = decode_text(bytes, None).text;
    let mut scanner = Scanner::new(&text, 0, Limits::default());
    loop {
        match scanner.next() {
            Ok(Token::Open(tag)) if NAMES.iter().any(|name| is_named(tag.name, name)) => {
                return true;
            }
            Ok(Token::End) => return false,
            Ok(_) => {}
            // A refused DOCTYPE is for the parser to report.
            Err(fault) if fault.is_fatal() => {}
            Err(fault) => {
                let is_first = |name| {
                    loose_tags(fault.at, name)
                        .next()
                        .is_some_and(|tag| tag.start == 0 && tag.name_end < fault.at.len())
                };
                return NAMES.into_iter().any(is_first);
            }
        }
    }
}
