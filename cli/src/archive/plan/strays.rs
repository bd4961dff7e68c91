//! Marks that match no document. If they may hold a redaction, the documents that they may belong to are held back.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use annokit::{Diagnostic, Result};

use super::Request;
use super::content::Content;
use super::draft::{Draft, Drafts};
use super::globs::literal;
use super::listing::FileId;
use super::matching::{Contested, Owner, starts};
use super::names::{self, Numbered, SEPARATORS, fold, fold_path};
use crate::archive::spell;
use crate::archive::task::{REDACTION_IN_DOUBT, Role, Survey};

pub(super) const JOIN_NUMBERED: &str =
    "if the numbered files are the pages of one document, add --join numbered";
const JOIN_FOLDER: &str =
    "if that folder's images are the pages of one document, add --join folder";
const USUAL_NAMES: &str = "the marks of NAME.tif are looked for in NAME.xml, NAME.xfdf and NAME.annotations/; \
    give other names with --marks-pattern or --manifest";

/// Some documents, described so that a folder of a million is held back in one step. Names are folded.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Circle {
    /// Those of this stem in this folder.
    Named(PathBuf, String),
    /// Those in this folder whose names are this one and a number.
    Series(PathBuf, String),
    /// Those of this stem in any folder.
    Namesakes(String),
    Folder(PathBuf),
    /// Those at any depth in the folder with this folded path.
    Beneath(String),
}

/// The circles of a document, or of one of its parts, narrowest first.
fn circles(place: &Path, stem: &str, name: &str) -> Vec<Circle> {
    let mut circles = vec![Circle::Named(place.into(), stem.into())];
    let series = Numbered::parse(name.as_ref());
    circles.extend(series.map(|series| Circle::Series(place.into(), series.document)));
    circles.push(Circle::Namesakes(stem.into()));
    circles.push(Circle::Folder(place.into()));
    circles.extend(place.ancestors().map(|above| Circle::Beneath(fold_path(above))));
    circles
}

/// Where a stray may belong, and what would put it there.
#[derive(Default)]
struct Suspects {
    circles: Vec<Circle>,
    /// For the likeliest.
    remedy: Option<String>,
}

impl Suspects {
    fn add(&mut self, circle: Circle, remedy: impl FnOnce() -> String) {
        self.circles.push(circle);
        self.remedy.get_or_insert_with(remedy);
    }
}

/// Warns of each stray, and gives a doubt to it and to every draft that it may be a redaction of.
pub(super) fn hold_back(
    drafts: &mut Drafts<'_>,
    owners: &[Owner],
    contested: &HashMap<FileId, Contested>,
    request: &Request<'_>,
) -> Result<()> {
    let listing = drafts.listing;
    let is_stray = |draft: &Draft| matches!(draft.task.role, Role::Marks | Role::ForeignMarks(_));
    let strays: Vec<_> = (0..drafts.all.len()).filter(|&at| is_stray(&drafts.all[at])).collect();
    if strays.is_empty() {
        return Ok(());
    }
    let paths: Vec<_> = strays.iter().map(|&at| &drafts.all[at].task.path).collect();
    let surveys = request.map(&paths, |path| Survey::of(path, &request.options, request.redact))?;

    let mut documents = Documents::default();
    for owner in
        owners.iter().filter(|it| !matches!(drafts.all[it.draft].task.role, Role::Excluded))
    {
        for circle in circles(&owner.place, &owner.stem, &owner.name) {
            documents.0.entry(circle).or_insert(&owner.place);
        }
    }
    let mut holds = HashMap::new();
    for (at, survey) in strays.into_iter().zip(surveys) {
        let stray = &mut drafts.all[at];
        let suspects = match contested.get(&stray.parts[0]) {
            Some(Contested { owners: claims, remedy }) => {
                let named =
                    |&at: &usize| Circle::Named(owners[at].place.clone(), owners[at].stem.clone());
                Suspects {
                    circles: claims.iter().map(named).collect(),
                    remedy: Some((*remedy).into()),
                }
            }
            None => documents.suspects(&stray.place, &fold(&stray.name)),
        };
        let remedy = suspects.remedy.as_deref().unwrap_or(USUAL_NAMES);
        if let Some(doubt) = report(stray, survey, remedy).map(Rc::new) {
            for circle in suspects.circles {
                holds.entry(circle).or_insert_with(|| Rc::clone(&doubt));
            }
        }
    }

    if holds.is_empty() {
        return Ok(());
    }
    let hold_on = |place: &Path, stem: &str, name: &str| {
        circles(place, stem, name)
            .iter()
            .find_map(|circle| holds.get(circle))
            .map(|it| (**it).clone())
    };
    for Owner { draft, place, stem, name, .. } in owners {
        let task = &mut drafts.all[*draft].task;
        if task.doubt.is_none() && !matches!(task.role, Role::Excluded) {
            task.doubt = hold_on(place, stem, name);
        }
    }
    // Under `--all`, a Word file beside a stray redaction would be copied with all that it should hide.
    let is_copied = |draft: &&mut Draft| {
        let is_in_input = draft.parts.iter().any(|&id| !listing.folder_of(id).is_among_marks);
        request.finding.all && is_in_input && matches!(draft.task.role, Role::Other { .. })
    };
    for draft in drafts.all.iter_mut().filter(is_copied) {
        let doubt = hold_on(&draft.place, &fold(names::stem(&draft.name)), &fold(&draft.name));
        draft.task.doubt = draft.task.doubt.take().or(doubt);
    }
    Ok(())
}

/// Writes up a stray. If it may hold a redaction, gives the error for the documents that it holds back.
fn report(stray: &mut Draft, survey: Survey, remedy: &str) -> Option<Diagnostic> {
    let path = spell(&stray.task.path);
    let pattern = literal(&path.replace(std::path::MAIN_SEPARATOR, "/"));
    let exclude = format!("--exclude {}", quoted(&pattern));
    stray.task.marks_lost = survey.marks;
    let own;
    let held;
    if let Role::ForeignMarks(format) = stray.task.role {
        let marks =
            format!("{format} marks, which annokit cannot read and which may hold a redaction");
        let remedy = format!("to go on without them, add {exclude}");
        own = format!("these are {marks}; {remedy}");
        held = format!("it may have {marks}, in {path}; {remedy}");
    } else if survey.may_hold_redaction {
        let remedy = format!("{remedy}; to go on without it, add {exclude}");
        own = format!(
            "this file holds a redaction, or may hold one, and was put on no image; {remedy}"
        );
        held = format!(
            "a redaction that matches no document may belong to this one, in {path}; {remedy}"
        );
    } else {
        stray.task.warnings.push(unmatched(remedy));
        return None;
    }
    stray
        .task
        .warnings
        .push(Diagnostic::warning("marks-unmatched", "these marks were put on no image"));
    stray.task.doubt = Some(Diagnostic::error(REDACTION_IN_DOUBT, own));
    Some(Diagnostic::error(REDACTION_IN_DOUBT, held))
}

fn unmatched(remedy: &str) -> Diagnostic {
    Diagnostic::warning("marks-unmatched", format!("these marks were put on no image; {remedy}"))
}

/// The circles that have a document in them, each with the folder of its first.
#[derive(Default)]
struct Documents<'a>(HashMap<Circle, &'a Path>);

impl Documents<'_> {
    /// The documents whose name a stray or its folder begins with, or else all in its folder.
    fn suspects(&self, place: &Path, name: &str) -> Suspects {
        let mut suspects = Suspects::default();
        let is_explained = self.suspect_beside(place, name, &mut suspects);
        self.suspect_above(place, name, &mut suspects);
        if is_explained {
            return suspects;
        }
        let own_folder = Circle::Folder(place.into());
        if self.0.contains_key(&own_folder) {
            suspects.circles.push(own_folder);
        } else if suspects.circles.is_empty() {
            // A folder of marks alone, such as `annotations/` beside `images/`.
            self.suspect_anywhere(place, name, &mut suspects);
            if suspects.circles.is_empty() {
                suspects.circles.push(Circle::Beneath(fold_path(place)));
            }
        }
        suspects
    }

    /// Says whether a match is good enough to clear the folder's other documents.
    fn suspect_beside(&self, place: &Path, name: &str, suspects: &mut Suspects) -> bool {
        let mut is_explained = false;
        for start in starts(name) {
            let circle = Circle::Named(place.into(), start.into());
            if self.0.contains_key(&circle) {
                suspects.add(circle, || offer(&generalised(&name[start.len()..])));
                // That `annotation1.xml` begins like `a.tif` is chance.
                is_explained |= ends_a_word(name, start) || start.chars().count() > 2;
            }
        }
        if is_explained {
            return true;
        }
        for start in starts(name).filter(|start| ends_a_word(name, start)) {
            let series = Circle::Series(place.into(), start.into());
            if self.0.contains_key(&series) {
                suspects.add(series, || JOIN_NUMBERED.into());
                is_explained = true;
            }
            let subfolder = Circle::Beneath(fold_path(&place.join(start)));
            if self.0.contains_key(&subfolder) {
                suspects.add(subfolder, || JOIN_FOLDER.into());
                is_explained = true;
            }
        }
        is_explained
    }

    /// `scan/1.xml` and `marks/scan.xml` may both be for a `scan.tif` above them.
    fn suspect_above(&self, place: &Path, name: &str, suspects: &mut Suspects) {
        let any_file = format!("*.{}", literal(&names::extension(name.as_ref())));
        for (level, above) in place.ancestors().enumerate().skip(1) {
            let way_down = fold_path(place.strip_prefix(above).unwrap_or(place));
            let folder = way_down.split('/').next().unwrap_or_default();
            let named = |start: &str| Circle::Named(above.into(), start.into());
            let is_known = |start: &&str| self.0.contains_key(&named(start));
            for start in starts(folder).filter(is_known) {
                if level == 1 || ends_a_word(folder, start) {
                    let rest = literal(&way_down[start.len()..]);
                    suspects.add(named(start), || offer(&format!("{{stem}}{rest}/{any_file}")));
                }
            }
            for start in starts(name).filter(|start| ends_a_word(name, start)).filter(is_known) {
                let file = generalised(&name[start.len()..]);
                suspects.add(named(start), || offer(&format!("{}/{file}", literal(&way_down))));
            }
        }
    }

    fn suspect_anywhere(&self, place: &Path, name: &str, suspects: &mut Suspects) {
        for start in starts(name).filter(|start| ends_a_word(name, start)) {
            let circle = Circle::Namesakes(start.into());
            if let Some(theirs) = self.0.get(&circle) {
                let file = generalised(&name[start.len()..]);
                suspects.add(circle, || offer(&(way(theirs, place) + &file)));
            }
        }
    }
}

/// Whether `start`, which `name` begins with, ends where a word or a number does.
fn ends_a_word(name: &str, start: &str) -> bool {
    match (start.chars().next_back(), name[start.len()..].chars().next()) {
        (Some(last), Some(next)) if last.is_alphanumeric() && next.is_alphanumeric() => {
            last.is_numeric() != next.is_numeric()
        }
        _ => true,
    }
}

/// The pattern for a name that has `rest` after a document's stem: `{stem}_*.xml` for `_12.xml`.
fn generalised(rest: &str) -> String {
    let (middle, ending) = rest.split_at(rest.rfind('.').unwrap_or(rest.len()));
    let varying = middle.trim_start_matches(SEPARATORS);
    if !varying.contains(char::is_numeric) {
        return format!("{{stem}}{}", literal(rest));
    }
    format!("{{stem}}{}*{}", &middle[..middle.len() - varying.len()], literal(ending))
}

fn offer(pattern: &str) -> String {
    format!("to match it by name, add --marks-pattern {}", quoted(pattern))
}

/// A pattern that is safe to paste into a shell, whatever the file was called.
fn quoted(pattern: &str) -> String {
    format!("'{}'", pattern.replace('\'', "?"))
}

/// The way from one folder to another, as the start of a pattern: `../marks/`.
fn way(from: &Path, to: &Path) -> String {
    let shared = from.iter().zip(to).take_while(|(a, b)| a == b).count();
    let down: String = to.iter().skip(shared).map(|name| literal(&fold(name)) + "/").collect();
    "../".repeat(from.iter().count() - shared) + &down
}

/// A folder that cannot be listed may hide a redaction: of what it mirrors, or of the document that it is named after.
pub(super) fn hold_back_for_unlisted(drafts: &mut Drafts<'_>) {
    let listing = drafts.listing;
    for (id, file) in listing.files.iter().enumerate().filter(|(_, file)| file.name.is_empty()) {
        let Content::Unreadable(error) = &file.content else { continue };
        let folder = listing.folder_of(id);
        let folder_name = fold(folder.place.file_name().unwrap_or_default());
        let message = format!("a folder that may hold a redaction of it cannot be listed: {error}");
        for draft in drafts.all.iter_mut().filter(|draft| draft.is_document()) {
            let is_mirrored = folder.is_among_marks && draft.place.starts_with(&folder.place);
            let is_named_after = folder.place.parent() == Some(&draft.place)
                && folder_name.starts_with(&fold(names::stem(&draft.name)));
            if is_mirrored || is_named_after {
                draft.task.doubt = Some(Diagnostic::error(REDACTION_IN_DOUBT, &message));
            }
        }
    }
}
