//! Finds what a file holds that no mark took up. Whatever is not known to be read, or harmless, is reported.

use std::collections::HashSet;

use annokit_common::{Diagnostic, padding};
use annokit_model::{Kind, Mark};

use super::element::{Element, LISTS};
use super::values;
use crate::marks::set::MarkSet;
use crate::marks::text::listed;

/// The children of `xfdf` that put nothing on a page.
const NOT_MARKS: [&str; 6] = ["f", "ids", "fields", "delete", "pages", "pdf-info"];

/// Attributes that are read wherever they mean something, or that have a message of their own below.
#[rustfmt::skip]
const KNOWN_ATTRIBUTES: &[&str] = &[
    "page", "rect", "fringe", "coords", "start", "end", "color", "interior-color", "opacity", "width", "style",
    "dashes", "head", "tail", "justification", "textcolor", "flags", "name", "title", "subject", "date",
    "creationdate", "inreplyto", "replytype", "state", "statemodel", "actiontype", "target", "overlay-text",
    "callout", "intensity",
];
/// Attributes that only steer an editor, or repeat what the style says.
const HARMLESS_ATTRIBUTES: &[&str] = &["intent", "it", "highlight", "open", "space", "fontsize"];
/// An appearance is drawn from the attributes, but for a stamp's, which has its own message.
#[rustfmt::skip]
const KNOWN_CHILDREN: &[&str] = &[
    "contents", "contents-richtext", "defaultappearance", "defaultstyle", "vertices", "inklist", "popup",
    "appearance", "apref", "borderstylealt",
];

/// Reports what lies beside the annotations. Anything that could have been one counts as a mark that was lost.
pub(super) fn report_outside_marks(root: &Element, text: &str, set: &mut MarkSet) {
    let mut lose = |element: &Element, message: String| {
        set.lose(None, Diagnostic::warning("xfdf-bad-mark", message).at(element.place.clone()));
    };
    let is_wiped = padding::has_room_for_a_file(root.own_text().as_bytes())
        && !padding::zeros_fill_blocks(text.as_bytes());
    if is_wiped || !root.own_text().chars().all(padding::is_filler) {
        lose(root, "expected only elements in and around <xfdf>, found text or zeros".into());
    }
    for child in root.children() {
        let is_list = LISTS.contains(&&*child.name);
        if !is_list && !NOT_MARKS.contains(&&*child.name) {
            lose(child, format!("expected <annots>, found <{}>", child.name));
            continue;
        }
        if is_list && !child.own_text().trim().is_empty() {
            lose(
                child,
                format!("expected only annotations in <{}>, found text or zeros", child.name),
            );
        }
        let misplaced = match &*child.name {
            "delete" => None,
            _ if is_list => child.children().find_map(|mark| mark.descendant("redact")),
            _ => child.descendant("redact"),
        };
        if let Some(redaction) = misplaced {
            lose(redaction, "expected <redact> directly in <annots>".into());
        }
    }
    let is_filled_in = |child: &&Element| child.name == "fields" && !child.text().trim().is_empty();
    if let Some(fields) = root.children().find(is_filled_in) {
        let message = "the values of form fields are not marks, and are left out";
        set.warn(Diagnostic::warning("xfdf-fields-left-out", message).at(fields.place.clone()));
    }
}

/// What `element` has and `mark`, which was read from it, has not.
pub(super) fn in_mark(element: &Element, mark: &Mark) -> Vec<String> {
    let has = |name| element.attribute(name).is_some();
    let is_other_ending = |name| {
        element.attribute(name).is_some_and(|end| says_something(end) && !values::is_arrow(end))
    };
    let has_styled_text = element.name == "freetext"
        && element.descendant("span").is_some_and(|span| span.attribute("style").is_some());
    let is_dead_link = element.name == "link" && mark.link.is_none();
    let known = [
        (has("overlay-text"), "the text over the redaction is left out"),
        (has("callout"), "the text's callout line is left out"),
        (element.has_value("style", "cloudy"), "a cloudy border is read as a plain one"),
        (
            is_other_ending("head") || is_other_ending("tail"),
            "a line ending that is no arrow is left out",
        ),
        (has_styled_text, "styles within the text are left out"),
        (
            is_dead_link,
            "the link leads to neither a page nor an address, and its action is left out",
        ),
        (!element.own_text().trim().is_empty(), "text outside <contents> is left out"),
    ];
    let mut losses: Vec<String> =
        known.iter().filter(|(applies, _)| *applies).map(|&(_, loss)| loss.into()).collect();
    let others: Vec<_> = unread_attributes(element).chain(unread_children(element, mark)).collect();
    if !others.is_empty() {
        losses.push(format!("a mark has no place for {}", listed(&others)));
    }
    losses
}

pub(super) fn is_locked(element: &Element) -> bool {
    let flags = element.attribute("flags").unwrap_or_default();
    ["locked", "lockedcontents", "readonly"].iter().any(|flag| values::has_flag(flags, flag))
}

fn unread_attributes(element: &Element) -> impl Iterator<Item = String> {
    let mut seen = HashSet::new();
    element.attributes().filter_map(move |(name, value)| {
        let lower_case = name.to_ascii_lowercase();
        let is_read = match &*lower_case {
            "rotation" => matches!(&*element.name, "freetext" | "stamp"),
            // Ours is a sheet of paper. A cross or a tick says something that it does not.
            "icon" => {
                element.name != "text"
                    || ["note", "comment"].iter().any(|plain| value.eq_ignore_ascii_case(plain))
            }
            other => {
                KNOWN_ATTRIBUTES.contains(&other)
                    || HARMLESS_ATTRIBUTES.contains(&other)
                    || other.starts_with("annokit:")
            }
        };
        if !seen.insert(lower_case) {
            return Some(format!("a second {name}"));
        }
        (!is_read && says_something(value)).then(|| format!("the attribute {name}"))
    })
}

fn unread_children(element: &Element, mark: &Mark) -> impl Iterator<Item = String> {
    let mut seen = HashSet::new();
    element.children().filter_map(move |child| {
        let name = &*child.name;
        let is_read = match name {
            "imagedata" => matches!(mark.kind, Kind::Image | Kind::Form),
            // A link that leads nowhere has its own message.
            "onactivation" | "dest" => mark.link.is_some() || element.name == "link",
            _ => KNOWN_CHILDREN.contains(&name),
        };
        if !seen.insert(name) {
            return Some(format!("a second <{name}>"));
        }
        (!is_read).then(|| format!("the element <{name}>"))
    })
}

/// Programs write out every attribute that they know, with a value that turns it off.
fn says_something(value: &str) -> bool {
    let value = value.trim();
    let is_off = ["", "no", "false", "none"].iter().any(|off| value.eq_ignore_ascii_case(off));
    !is_off && values::number(value) != Ok(0.0)
}
