//! The patterns of `--exclude` and `--marks-pattern`. Both match [folded](super::names::fold) paths.

use std::str::FromStr;

use glob::{MatchOptions, Pattern};

use super::names::fold;

const STEM: &str = "{stem}";
const NAME: &str = "{name}";
/// `*` stays within one folder, and `**` crosses them.
const OPTIONS: MatchOptions = MatchOptions {
    case_sensitive: true,
    require_literal_separator: true,
    require_literal_leading_dot: false,
};

/// One value of `--exclude`.
#[derive(Clone, Debug)]
pub(crate) struct Exclusion {
    choices: Vec<Pattern>,
    has_folders: bool,
}

impl FromStr for Exclusion {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let text = tidied(text);
        let choices = expand_choices(&text).into_iter().map(|choice| compile(&choice));
        Ok(Self { choices: choices.collect::<Result<_, _>>()?, has_folders: text.contains('/') })
    }
}

impl Exclusion {
    /// A pattern with no folder in it matches a name at any depth.
    pub(super) fn matches(&self, path: &str) -> bool {
        let name = path.rsplit('/').next().unwrap_or(path);
        let subject = if self.has_folders { path } else { name };
        self.choices.iter().any(|choice| choice.matches_with(subject, OPTIONS))
    }
}

/// One value of `--marks-pattern`.
#[derive(Clone, Debug)]
pub(crate) struct MarksPattern {
    /// How many times it begins with `../`.
    pub(super) levels_up: usize,
    choices: Vec<String>,
}

impl FromStr for MarksPattern {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let text = tidied(text);
        let downward = text.trim_start_matches("../");
        if downward.split('/').any(|part| matches!(part, "" | "..")) {
            return Err("expected a path from the document's folder, as in {stem}/*.xml".into());
        }
        let choices = expand_choices(downward);
        for choice in &choices {
            let filled = fill(choice, "a", "a");
            if filled.contains(['{', '}']) {
                return Err("expected {stem}, {name} or a choice such as {xml,xfdf}".into());
            }
            compile(&filled)?;
        }
        Ok(Self { levels_up: (text.len() - downward.len()) / "../".len(), choices })
    }
}

impl MarksPattern {
    /// Whether `path`, or a folder that it lies in, is what the pattern gives for a document.
    pub(super) fn matches(&self, path: &str, stem: &str, name: &str) -> bool {
        let folders = path.match_indices('/').map(|(end, _)| &path[..end]);
        let subjects: Vec<_> = folders.chain([path]).collect();
        let mut filled = self.choices.iter().flat_map(|choice| compile(&fill(choice, stem, name)));
        filled.any(|pattern| subjects.iter().any(|subject| pattern.matches_with(subject, OPTIONS)))
    }

    /// Whether every path that it matches has the document's stem in it.
    pub(super) fn names_document(&self) -> bool {
        self.choices.iter().all(|choice| choice.contains(STEM) || choice.contains(NAME))
    }

    /// Whether it says how the files end, so that what matches was surely meant to be marks.
    pub(super) fn has_fixed_ending(&self) -> bool {
        self.choices.iter().all(|choice| !choice.ends_with(['*', '}']))
    }

    /// How many folders deep it reaches.
    pub(super) fn depth(&self) -> usize {
        let depth = |choice: &String| match choice.contains("**") {
            true => usize::MAX,
            false => choice.matches('/').count(),
        };
        self.choices.iter().map(depth).max().unwrap_or(0)
    }
}

/// Text that matches only itself.
pub(super) fn literal(text: &str) -> String {
    Pattern::escape(text)
}

fn tidied(text: &str) -> String {
    let text = fold(text).replace('\\', "/");
    text.trim_start_matches("./").trim_end_matches('/').to_owned()
}

fn compile(text: &str) -> Result<Pattern, String> {
    Pattern::new(text).map_err(|error| error.msg.to_owned())
}

fn fill(pattern: &str, stem: &str, name: &str) -> String {
    // In pieces, since a file's own name may hold `{name}`.
    let pieces = pattern.split(STEM).map(|piece| piece.replace(NAME, &literal(name)));
    pieces.collect::<Vec<_>>().join(&literal(stem))
}

/// `*.{ant,t_l}` as `*.ant` and `*.t_l`. Braces without a comma stay.
fn expand_choices(text: &str) -> Vec<String> {
    for (open, _) in text.match_indices('{') {
        let Some((choices, after)) = text[open + 1..].split_once('}') else { break };
        if choices.contains(',') && !choices.contains('{') {
            let with = |choice| expand_choices(&[&text[..open], choice, after].concat());
            return choices.split(',').flat_map(with).collect();
        }
    }
    vec![text.to_owned()]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_exclusion_without_a_folder_matches_at_any_depth() {
        let matches = |pattern: &str, path| pattern.parse::<Exclusion>().unwrap().matches(path);
        assert!(matches("*.{ANT,t_l}", "box/scan.ant"));
        assert!(matches(r".\box\*.ant", "box/scan.ant"));
        assert!(!matches("box/*.ant", "box/old/scan.ant"));
        assert!(matches("box/**/*.ant", "box/old/scan.ant"));
    }

    #[test]
    fn a_documents_name_is_never_taken_for_a_pattern() {
        let pattern: MarksPattern = "{stem}_*.xml".parse().unwrap();
        assert!(pattern.matches("a[1]_2.xml", "a[1]", "a[1].tif"));
        assert!(!pattern.matches("a1_2.xml", "a[1]", "a[1].tif"));
    }

    #[test]
    fn a_mistyped_pattern_is_refused() {
        for pattern in ["{base}.xml", "/marks/{stem}.xml", "a/../{stem}.xml", "[{stem}"] {
            assert!(pattern.parse::<MarksPattern>().is_err(), "{pattern}");
        }
    }
}
