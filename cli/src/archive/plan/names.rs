//! How the names of files are compared, ordered and taken apart.

use std::ffi::OsStr;
use std::path::Path;

use unicode_normalization::UnicodeNormalization;

use crate::archive::spell;

/// What people put between a name and what they add to it.
pub(super) const SEPARATORS: [char; 6] = [' ', '_', '-', '.', '(', '#'];

const FAX_AND_TIFF_EXTENSIONS: &[&str] = &["tif", "tiff", "mdi", "awg3", "awd", "fax"];
const PICTURE_EXTENSIONS: &[&str] = &["jpg", "jpeg", "png", "bmp", "gif", "pdf"];
const SCENE_EXTENSIONS: &[&str] = &["x3d", "x3dv", "x3dj", "x3dz", "wrl"];
const MARK_EXTENSIONS: &[&str] = &["xml", "xfdf", "ant", "t_l"];

/// A name without what a copy between systems may change: letter case, and how accents are stored.
pub(super) fn fold(name: impl AsRef<OsStr>) -> String {
    let text = spell(Path::new(&name));
    if text.is_ascii() {
        return text.to_ascii_lowercase();
    }
    // One letter at a time, so that a name folds alike wherever it stands in a longer one.
    text.nfc().flat_map(char::to_lowercase).collect()
}

/// A relative path, [folded](fold), with `/` between its parts on every system.
pub(super) fn fold_path(path: &Path) -> String {
    path.iter().map(fold).collect::<Vec<_>>().join("/")
}

pub(super) fn stem(name: &OsStr) -> &OsStr {
    Path::new(name).file_stem().unwrap_or(name)
}

pub(super) fn extension(name: &OsStr) -> String {
    fold(Path::new(name).extension().unwrap_or_default())
}

fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// As in `scan.001`.
pub(super) fn has_number_for_extension(name: &OsStr) -> bool {
    is_number(&extension(name))
}

/// Whether a file of this name was meant to be read, so that if it cannot be, it has failed.
pub(super) fn is_expected(name: &OsStr) -> bool {
    let extension = extension(name);
    FAX_AND_TIFF_EXTENSIONS.contains(&&*extension) || SCENE_EXTENSIONS.contains(&&*extension)
}

/// Whether a file of this name would be taken for a page, whatever it turns out to hold.
pub(super) fn suggests_page(name: &OsStr) -> bool {
    let extension = extension(name);
    FAX_AND_TIFF_EXTENSIONS.contains(&&*extension)
        || PICTURE_EXTENSIONS.contains(&&*extension)
        || is_number(&extension)
        || is_number(&fold(name))
}

pub(super) fn suggests_marks(name: &OsStr) -> bool {
    MARK_EXTENSIONS.contains(&&*extension(name))
}

/// The folded `NAME` of a folder called `NAME.annotations`.
pub(super) fn owner_of_mark_folder(name: &OsStr) -> Option<String> {
    fold(name).strip_suffix(".annotations").map(str::to_owned)
}

/// A key that puts `9.tif` before `10.tif`, and `009.tif` too.
pub(super) fn natural_order(name: &OsStr) -> Vec<(usize, Vec<u8>)> {
    let name = fold(name).into_bytes();
    let runs = name.chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
    let key = |run: &[u8]| {
        if !run[0].is_ascii_digit() {
            return (usize::MAX, run.to_vec());
        }
        let digits: Vec<u8> = run.iter().copied().skip_while(|&digit| digit == b'0').collect();
        (digits.len(), digits)
    };
    runs.map(key).collect()
}

/// How far apart two names are that differ in one number alone, wherever it stands: `1of3.tif` and `3of3.tif` are 2.
pub(super) fn distance(first: &OsStr, second: &OsStr) -> Option<u64> {
    let first = natural_order(stem(first));
    let second = natural_order(stem(second));
    let differing: Vec<_> = first.iter().zip(&second).filter(|(a, b)| a != b).collect();
    let [((_, a), (_, b))] = differing[..] else { return None };
    // The leading zeros are gone, and with them all of a 0.
    let value = |digits: &[u8]| format!("0{}", digits.escape_ascii()).parse::<u64>().ok();
    (first.len() == second.len()).then_some(value(a)?.abs_diff(value(b)?))
}

/// A name taken apart at its last number: `scan.002`, `scan_2.tif`, `scan (2).jpg`.
#[derive(Debug, PartialEq)]
pub(super) struct Numbered {
    /// What the names of one series share, folded. The extension is not in it, since pages may differ in format.
    pub(super) series: (String, String),
    pub(super) number: u64,
    /// The name without its number: `scan`. It is empty for `001.tif`.
    pub(super) document: String,
}

impl Numbered {
    pub(super) fn parse(name: &OsStr) -> Option<Self> {
        let numbered_part = if has_number_for_extension(name) { name } else { stem(name) };
        let text = spell(Path::new(numbered_part));
        let through_number = text.trim_end_matches(|c: char| !c.is_ascii_digit());
        let before = through_number.trim_end_matches(|c: char| c.is_ascii_digit());
        let after = &text[through_number.len()..];
        Some(Self {
            series: (fold(before), fold(after)),
            number: through_number[before.len()..].parse().ok()?,
            document: [before.trim_end_matches(SEPARATORS), after.trim_start_matches(')')].concat(),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn case_and_the_storing_of_accents_make_no_difference() {
        assert_eq!(fold("MU\u{308}LLER"), fold("m\u{FC}ller"));
    }

    #[test]
    fn numbers_are_ordered_by_value() {
        let mut names = ["p10.tif", "P9.tif", "p008.tif", "cover.tif"];
        names.sort_by_key(|name| natural_order(name.as_ref()));
        assert_eq!(names, ["cover.tif", "p008.tif", "P9.tif", "p10.tif"]);
    }

    #[test]
    fn the_last_number_is_the_page() {
        let parse = |name: &str| Numbered::parse(name.as_ref()).map(|it| (it.document, it.number));
        for name in ["box 7.002", "box 7_2.tif", "box 7 (2).JPG", "box 7-0002.awg3"] {
            assert_eq!(parse(name), Some(("box 7".into(), 2)), "{name}");
        }
        assert_eq!(parse("001.tif"), Some((String::new(), 1)));
        assert_eq!(parse("scan.jp2"), None);
    }
}
