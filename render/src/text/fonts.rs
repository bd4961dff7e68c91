use std::fmt;
use std::path::PathBuf;
use std::sync::{Arc, LazyLock, OnceLock};

use super::Face;
use super::catalog::{Catalog, Variant};

/// The fonts that text may be drawn with. Clones share what has been loaded, on any thread.
///
/// Nothing is looked for until text is drawn. Each character then takes the first of these that has it: the font its
/// mark names, a twin with the same metrics, a common font of the same class, any font at all, and the one compiled in.
/// The default is [`Fonts::system`].
#[derive(Clone)]
pub struct Fonts(Arc<Sources>);

struct Sources {
    folders: Vec<PathBuf>,
    system: bool,
    catalog: OnceLock<Catalog>,
}

/// Families that can replace each other without moving a line break.
const TWINS: &[&[&str]] = &[
    SANS,
    SERIF,
    MONOSPACE,
    &["arial narrow", "liberation sans narrow"],
    &["calibri", "carlito"],
    &["cambria", "caladea"],
    &["georgia", "gelasio"],
];
const SANS: &[&str] = &["arial", "liberation sans", "arimo", "helvetica", "nimbus sans"];
const SERIF: &[&str] = &["times new roman", "liberation serif", "tinos", "times", "nimbus roman"];
const MONOSPACE: &[&str] =
    &["courier new", "liberation mono", "cousine", "courier", "nimbus mono ps"];

impl Fonts {
    /// Only the font compiled in, so that output is the same on every machine.
    pub fn built_in() -> Self {
        Self::new(Vec::new(), false)
    }

    /// The fonts installed on this machine, and the one compiled in.
    pub fn system() -> Self {
        Self::new(Vec::new(), true)
    }

    /// These fonts and, ahead of the system's, those in `folder` and the folders below it.
    #[must_use]
    pub fn with_folder(self, folder: impl Into<PathBuf>) -> Self {
        Self::new([&self.0.folders[..], &[folder.into()]].concat(), self.0.system)
    }

    fn new(folders: Vec<PathBuf>, system: bool) -> Self {
        Self(Arc::new(Sources { folders, system, catalog: OnceLock::new() }))
    }

    /// The face that sets the line height and is tried first for every character.
    pub(super) fn named(&self, family: &str, variant: Variant) -> Option<Arc<Face>> {
        let family = family.trim().to_lowercase();
        let family = without_script(&family);
        let twins = TWINS.iter().filter(|twins| twins.contains(&family)).copied().flatten();
        let mut names = [&family].into_iter().chain(twins).chain(class_of(family));
        names
            .find_map(|name| self.catalog().family(name, variant))
            .or_else(|| built_in(variant.bold))
    }

    pub(super) fn covering(&self, character: char, variant: Variant) -> Option<Arc<Face>> {
        self.catalog().covering(character, variant).or_else(|| {
            let mut faces = [variant.bold, false].into_iter().filter_map(built_in);
            faces.find(|face| face.glyph(character).is_some())
        })
    }

    fn catalog(&self) -> &Catalog {
        self.0.catalog.get_or_init(|| Catalog::scan(&self.0.folders, self.0.system))
    }
}

impl Default for Fonts {
    fn default() -> Self {
        Self::system()
    }
}

impl fmt::Debug for Fonts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Sources { folders, system, .. } = &*self.0;
        f.debug_struct("Fonts").field("folders", folders).field("system", system).finish()
    }
}

/// The condensed cut, because it is about as wide as Arial, which most marks name.
pub(super) fn built_in(bold: bool) -> Option<Arc<Face>> {
    fn load(data: &'static [u8]) -> Option<Arc<Face>> {
        Face::new(data.into(), 0).map(Arc::new)
    }
    static REGULAR: LazyLock<Option<Arc<Face>>> =
        LazyLock::new(|| load(dejavu::sans_condensed::regular()));
    static BOLD: LazyLock<Option<Arc<Face>>> =
        LazyLock::new(|| load(dejavu::sans_condensed::bold()));
    if bold { BOLD.clone() } else { REGULAR.clone() }
}

/// Old Windows named a font once for each code page, as in "Arial Cyr", and put `@` before one for vertical text.
fn without_script(family: &str) -> &str {
    let family = family.trim_start_matches('@');
    let scripts = [" ce", " cyr", " greek", " tur", " baltic", " (hebrew)", " (arabic)"];
    scripts.iter().find_map(|script| family.strip_suffix(script)).unwrap_or(family)
}

/// The common families that look most like one that is not installed.
fn class_of(family: &str) -> &'static [&'static str] {
    let has = |words: &[&str]| words.iter().any(|word| family.contains(word));
    if has(&["courier", "mono", "consol", "fixed", "terminal", "typewriter"]) {
        MONOSPACE
    } else if has(&["sans"]) {
        SANS
    } else if has(&["serif", "times", "roman", "tms", "georgia", "garamond", "book", "cambria"]) {
        SERIF
    } else {
        SANS
    }
}

/// The name by which PDF viewers know the standard font that looks most like `family`.
pub(crate) fn standard_font(family: &str) -> &'static str {
    match class_of(&family.to_lowercase()) {
        MONOSPACE => "Cour",
        SERIF => "TiRo",
        _ => "Helv",
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn old_windows_names_find_their_class() {
        assert_eq!(without_script("times new roman cyr"), "times new roman");
        assert_eq!(class_of("ms sans serif"), SANS);
        assert_eq!(class_of("ms serif"), SERIF);
        assert_eq!(class_of("fixedsys"), MONOSPACE);
    }

    #[test]
    fn fonts_are_not_looked_for_until_text_is_drawn() {
        use annokit_model::{Kind, Mark, Page, Rect, Resolution};
        let options = crate::RenderOptions { fonts: Fonts::built_in(), ..Default::default() };
        for (text, looked) in [(" ", false), ("a", true)] {
            let mut page = Page::new(1, 50, 50, Resolution::ASSUMED);
            page.marks.push(Mark::new(Kind::Note, Rect::new(0.0, 0.0, 40.0, 40.0)));
            page.marks[0].text = text.into();
            crate::to_svg(&page, crate::PageImage::Absent, &options).unwrap();
            assert_eq!(options.fonts.0.catalog.get().is_some(), looked);
        }
    }
}
