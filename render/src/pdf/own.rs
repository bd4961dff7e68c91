//! The `Annokit` dictionary of an annotation: what PDF has no entry for, so that the mark can be read back as it was.

use annokit_model::{Link, Mark};
use pdf_writer::{Dict, Name, TextStr};

use super::annotation::clipped;
use super::content::real;
use super::page::{Entry, Sheet};

/// `lists_paths` says whether the annotation's standard entries give the mark's paths.
pub(super) fn write(dict: &mut Dict<'_>, entry: &Entry, sheet: &Sheet, lists_paths: bool) {
    let mark = &entry.mark;
    let mut own = dict.insert(Name(b"Annokit")).dict();
    own.pair(Name(b"Kind"), Name(mark.kind.name().as_bytes()));
    let file = mark.picture.as_ref().and_then(|picture| picture.file.as_ref());
    for (key, text) in [(&b"Editor"[..], mark.editor.as_ref()), (b"File", file)] {
        if let Some(text) = text {
            own.pair(Name(key), TextStr(if sheet.pdfa { clipped(text) } else { text }));
        }
    }

    // Without this a mark is still read back, from the standard entries alone.
    let Ok(json) = serde_json::to_string(&without_content(mark, lists_paths)) else { return };
    if sheet.pdfa && clipped(&json).len() < json.len() {
        return;
    }
    own.pair(Name(b"Mark"), TextStr(&json));
    // The mark is in pixels. With its box in those, a reader can follow it when someone has moved or resized it.
    let pixel = sheet.paper.pixel;
    let across = |x: f64| real(x / sheet.scale / pixel.x);
    let down = |y: f64| real((sheet.media.bottom - y) / sheet.scale / pixel.y);
    let area = entry.area;
    let edges = [across(area.left), down(area.bottom), across(area.right), down(area.top)];
    own.insert(Name(b"Area")).array().items(edges);
    own.insert(Name(b"Dpi")).array().items([72.0 / pixel.x, 72.0 / pixel.y].map(|dpi| dpi as f32));
    own.pairs(entry.from_paths.then_some((Name(b"Paths"), true)));
}

/// Words and names stay in the standard entries alone. When someone changes or clears one there, no copy is left.
fn without_content(mark: &Mark, lists_paths: bool) -> Mark {
    let mut bare = mark.clone();
    bare.text.clear();
    bare.id = None;
    bare.author = None;
    bare.editor = None;
    bare.subject = bare.subject.map(|_| String::new());
    // Without a subject, the group stands in its place.
    bare.group = bare.group.filter(|_| mark.subject.is_some());
    if let Some(Link::Target(target)) = &mut bare.link {
        target.clear();
    }
    if let Some(picture) = &mut bare.picture {
        picture.bitmap = None;
        picture.file = None;
    }
    if lists_paths && mark.rotation == 0.0 {
        bare.paths.clear();
    }
    bare
}
