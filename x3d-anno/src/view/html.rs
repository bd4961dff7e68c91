//! The words of an HTML label.

/// The names of U+00A0 to U+00FF, in order.
const LATIN_1: &str = "nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy reg macr deg plusmn \
    sup2 sup3 acute micro para middot cedil sup1 ordm raquo frac14 frac12 frac34 iquest Agrave Aacute Acirc Atilde \
    Auml Aring AElig Ccedil Egrave Eacute Ecirc Euml Igrave Iacute Icirc Iuml ETH Ntilde Ograve Oacute Ocirc Otilde \
    Ouml times Oslash Ugrave Uacute Ucirc Uuml Yacute THORN szlig agrave aacute acirc atilde auml aring aelig ccedil \
    egrave eacute ecirc euml igrave iacute icirc iuml eth ntilde ograve oacute ocirc otilde ouml divide oslash ugrave \
    uacute ucirc uuml yacute thorn yuml";
const OTHER_NAMES: &str = "amp lt gt quot apos ndash mdash lsquo rsquo ldquo rdquo bull hellip euro trade le ge ne minus mu Omega";
const OTHERS: &str = "&<>\"'–—‘’“”•…€™≤≥≠−μΩ";
/// The elements that stand on lines of their own.
const BLOCKS: &str = "p div li dt dd tr h1 h2 h3 h4 h5 h6 hr pre blockquote";

/// Leaves out tags, comments, styles and scripts. What only looks like markup, as in `p < 3`, stays.
pub(super) fn to_text(html: &str) -> String {
    let lower = html.to_ascii_lowercase();
    let mut text = String::new();
    let mut at = 0;
    while let Some(start) = next_tag(&lower, at) {
        let tag = &lower[start + 1..];
        let name = tag.trim_start_matches('/').split(|c: char| !c.is_alphanumeric()).next();
        let closer = match name {
            _ if tag.starts_with("!--") => "-->",
            Some("style") if !tag.starts_with('/') => "</style",
            Some("script") if !tag.starts_with('/') => "</script",
            _ => ">",
        };
        let Some(length) = tag.find(closer) else { break };
        push_decoded(&mut text, &html[at..start]);
        at = start + 1 + length + if closer.ends_with('>') { closer.len() } else { 0 };
        match name.unwrap_or("") {
            "br" => text.push('\n'),
            "td" | "th" if tag.starts_with('/') => text.push(' '),
            name if BLOCKS.split(' ').any(|block| block == name) && !text.ends_with('\n') => {
                text.push('\n')
            }
            _ => {}
        }
    }
    push_decoded(&mut text, &html[at..]);
    text.trim().into()
}

fn next_tag(html: &str, from: usize) -> Option<usize> {
    let opens = |c: char| c.is_ascii_alphabetic() || matches!(c, '/' | '!' | '?');
    let mut brackets = html[from..].match_indices('<').map(|found| from + found.0);
    brackets.find(|&at| html[at + 1..].starts_with(opens))
}

/// A reference that is not known stays as it is written.
fn push_decoded(text: &mut String, html: &str) {
    let mut pieces = html.split('&');
    text.extend(pieces.next());
    for piece in pieces {
        match piece.split_once(';').and_then(|(name, rest)| Some((character(name)?, rest))) {
            Some((c, rest)) => text.extend([&*c.encode_utf8(&mut [0; 4]), rest]),
            None => text.extend(["&", piece]),
        }
    }
}

fn character(name: &str) -> Option<char> {
    if let Some(number) = name.strip_prefix('#') {
        let (digits, radix) = number.strip_prefix(['x', 'X']).map_or((number, 10), |hex| (hex, 16));
        return char::from_u32(u32::from_str_radix(digits, radix).ok()?).filter(|&c| c != '\0');
    }
    let others = OTHER_NAMES.split(' ').zip(OTHERS.chars());
    let mut known = others.chain(LATIN_1.split(' ').zip('\u{A0}'..));
    known.find(|found| found.0 == name).map(|found| if name == "nbsp" { ' ' } else { found.1 })
}
