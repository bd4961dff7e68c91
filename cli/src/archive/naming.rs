//! Output names that never collide, worked out from a folder's listing alone so that separate runs agree.

use std::collections::{HashMap, HashSet};
use std::ffi::{OsStr, OsString};
use std::path::Path;

use annokit::OutputFormat;

/// A name as a file system that ignores letter case sees it.
pub(super) fn fold(name: &OsStr) -> String {
    super::spell(Path::new(name)).to_lowercase()
}

pub(super) fn stem(name: &OsStr) -> &OsStr {
    Path::new(name).file_stem().unwrap_or(name)
}

/// Gives each of one folder's `files` the name of its output, without the extension.
///
/// That is the file's stem, unless another that `converts` has the same one. Then it is the whole name, with a number
/// after it if even that is taken.
pub(super) fn assign(
    files: &[&OsStr],
    folders: &[&OsStr],
    format: OutputFormat,
    converts: impl Fn(&OsStr) -> bool,
) -> Vec<OsString> {
    let mut sharing: HashMap<String, Vec<&OsStr>> = HashMap::new();
    for &name in files {
        sharing.entry(fold(stem(name))).or_default().push(name);
    }
    // Looking inside files is slow, so it is done only where stems clash.
    for rivals in sharing.values_mut().filter(|rivals| rivals.len() > 1) {
        rivals.retain(|name| converts(name));
    }
    let mut taken = Taken {
        paged: matches!(format, OutputFormat::Png | OutputFormat::Svg),
        ..Taken::default()
    };
    let ending = format!(".{}", format.extension());
    taken.names.extend(
        folders.iter().filter_map(|name| Some(fold(name).strip_suffix(&ending)?.to_owned())),
    );
    let mut name_for = |name: &OsStr| {
        let alone = sharing.get(&fold(stem(name))).is_some_and(|rivals| rivals[..] == [name]);
        let numbered =
            (2u64..).map(|number| [name, format!("~{number}").as_ref()].into_iter().collect());
        let mut candidates = alone
            .then(|| stem(name).to_owned())
            .into_iter()
            .chain([name.to_owned()])
            .chain(numbered);
        candidates.find(|candidate| taken.claim(fold(candidate))).unwrap_or_default()
    };
    files.iter().map(|name| name_for(name)).collect()
}

#[derive(Default)]
struct Taken {
    /// Whether `a` may be written as `a-1`, `a-2` and so on.
    paged: bool,
    names: HashSet<String>,
    /// `a`, once `a-1` is taken.
    page_stems: HashSet<String>,
}

impl Taken {
    fn claim(&mut self, name: String) -> bool {
        let is_page = |(_, number): &(&str, &str)| {
            self.paged && !number.starts_with('0') && number.parse::<u32>().is_ok()
        };
        let page_stem = name.rsplit_once('-').filter(is_page).map(|(stem, _)| stem.to_owned());
        let clashes = self.names.contains(&name)
            || self.page_stems.contains(&name)
            || page_stem.as_ref().is_some_and(|stem| self.names.contains(stem));
        if !clashes {
            self.page_stems.extend(page_stem);
            self.names.insert(name);
        }
        !clashes
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn names(files: &[&str], format: OutputFormat) -> Vec<OsString> {
        let files: Vec<&OsStr> = files.iter().map(OsStr::new).collect();
        assign(&files, &["dir.pdf".as_ref()], format, |name| !fold(name).ends_with(".txt"))
    }

    #[test]
    fn rivals_keep_their_extensions() {
        let files = ["A.TIF", "a.tif", "a.tif.tif", "a.tiff", "b.tif", "b.txt", "dir.tif"];
        let expected = ["A.TIF", "a.tif~2", "a.tif.tif", "a.tiff", "b", "b.txt", "dir.tif"];
        assert_eq!(names(&files, OutputFormat::Pdf), expected);
    }

    #[test]
    fn a_page_number_is_not_mistaken_for_another_file() {
        assert_eq!(names(&["a-1.tif", "a.tif"], OutputFormat::Pdf), ["a-1", "a"]);
        assert_eq!(names(&["a-1.tif", "a.tif"], OutputFormat::Png), ["a-1", "a.tif"]);
    }
}
