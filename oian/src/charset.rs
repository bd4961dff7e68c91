//! Which code page a `lfCharSet` names, and which one can hold a text.

use std::collections::BTreeMap;

use annokit_common::CodePage;

const DEFAULT_CHARSET: u8 = 1;

/// `lfCharSet` and code page, in order of preference: the Asian pages have Greek and Cyrillic too, so they come last.
const CHARSETS: [(u8, u16); 14] = [
    (0, 1252),
    (238, 1250),
    (204, 1251),
    (161, 1253),
    (162, 1254),
    (186, 1257),
    (177, 1255),
    (178, 1256),
    (163, 1258),
    (222, 874),
    (128, 932),
    (134, 936),
    (136, 950),
    (129, 949),
];

/// `None` if the character set leaves it to the system. ANSI (0) counts as that, because writers leave the field
/// zero whatever their locale.
pub(crate) fn code_page(charset: u8) -> Option<CodePage> {
    match charset {
        0 => None,
        77 => CodePage::new(10000),
        _ => CodePage::new(CHARSETS.iter().find(|&&(known, _)| known == charset)?.1),
    }
}

pub(crate) fn naming(code_page: CodePage) -> u8 {
    let found = CHARSETS.iter().find(|&&(_, number)| number == code_page.number());
    found.map_or(DEFAULT_CHARSET, |&(charset, _)| charset)
}

pub(crate) fn is_double_byte(code_page: CodePage) -> bool {
    matches!(code_page.number(), 932 | 936 | 949 | 950)
}

/// The characters of `census` that would not come back from `code_page`, which is more than those it refuses:
/// Shift-JIS takes `¥` and returns `\`. A NUL would end the string.
fn lacking(code_page: CodePage, census: &BTreeMap<char, usize>) -> Vec<char> {
    let survives = |character: char| {
        let mut buffer = [0; 4];
        let text = &*character.encode_utf8(&mut buffer);
        character != '\0' && code_page.encode(text).is_ok_and(|b| code_page.decode(&b).0 == text)
    };
    census.keys().copied().filter(|&character| !survives(character)).collect()
}

/// The code page that loses least of `text`, `preferred` if none does better, and what it lacks, sorted.
pub(crate) fn choose(
    text: impl Iterator<Item = char>,
    preferred: CodePage,
) -> (CodePage, Vec<char>) {
    let mut census = BTreeMap::new();
    for character in text.filter(|character| !matches!(character, '\x01'..='\x7F')) {
        *census.entry(character).or_insert(0) += 1;
    }
    let loss = |lacking: &[char]| lacking.iter().map(|character| census[character]).sum::<usize>();
    let mut best = (preferred, lacking(preferred, &census));
    for candidate in CHARSETS.iter().filter_map(|&(_, number)| CodePage::new(number)) {
        if best.1.is_empty() {
            break;
        }
        let lacking = lacking(candidate, &census);
        if loss(&lacking) < loss(&best.1) {
            best = (candidate, lacking);
        }
    }
    best
}
