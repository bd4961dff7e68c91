//! Changing one flag or region of a V++ list.

use annokit_common::{Diagnostic, Error, Point, Result};
use annokit_model::{Kind, Mark};
use vpp_attach::Attachments;

use crate::marks::change::{Change, reorder};
use crate::marks::geometry::nearest;

/// Applies `change` to `old`, which is at `index` among the V++ marks of `frame`: its flags, then the rectangles, then
/// the polygon. A mark that is on every frame changes on every frame.
pub(crate) fn edit(
    list: &mut Attachments<'static>,
    frame: u32,
    index: usize,
    old: &Mark,
    change: Change,
) -> Result<Vec<Diagnostic>> {
    let mut flags: Vec<_> = list.flags().collect();
    let is_here = |&place: &usize| flags[place].frame().is_none_or(|on| on == frame);
    let here: Vec<_> = (0..flags.len()).filter(is_here).collect();
    let mut rectangles: Vec<_> = list.rectangles().collect();
    let rectangle_at =
        |index: usize| index.checked_sub(here.len()).filter(|&at| at < list.rectangles().len());

    let mut warnings = Vec::new();
    let new = match change {
        Change::Replace(new) => {
            warnings.extend(check_replacement(old, &new)?);
            Some(*new)
        }
        Change::Move { across, down } => {
            let mut moved = old.clone();
            moved.translate(across.round(), down.round());
            Some(moved)
        }
        Change::Delete => None,
        Change::Reorder(to) => {
            if let (Some(&from), Some(&to)) = (here.get(index), here.get(to)) {
                reorder(&mut flags, from, to);
                list.set_flags(flags);
            } else if let (Some(from), Some(to)) = (rectangle_at(index), rectangle_at(to)) {
                reorder(&mut rectangles, from, to);
                list.set_rectangles(rectangles);
            } else {
                return Err(Error::unsupported(
                    "V++ keeps flags below rectangles, and those below the polygon",
                ));
            }
            return Ok(warnings);
        }
    };

    if let Some(&at) = here.get(index) {
        match new {
            Some(new) => flags[at].position = new.bounds.center().map(nearest),
            None => _ = flags.remove(at),
        }
        list.set_flags(flags);
    } else if let Some(at) = rectangle_at(index) {
        match new {
            Some(new) => rectangles[at] = new.bounds.map(nearest),
            None => _ = rectangles.remove(at),
        }
        list.set_rectangles(rectangles);
    } else {
        let vertices = new.into_iter().flat_map(|new| new.paths).flatten();
        list.set_polygon(vertices.map(|vertex: Point<f64>| vertex.map(nearest)));
    }
    Ok(warnings)
}

/// V++ holds only where a mark is, and each kind in a list of its own.
fn check_replacement(old: &Mark, new: &Mark) -> Result<Option<Diagnostic>> {
    let has_one_path = new.kind != Kind::Polygon || new.paths.len() == 1;
    if new.kind != old.kind || !has_one_path {
        return Err(Error::unsupported(format!(
            "a V++ {} can be replaced only by one other",
            old.kind
        )));
    }
    let mut held = old.clone();
    held.bounds = new.bounds;
    held.paths.clone_from(&new.paths);
    held.id.clone_from(&new.id);
    let message = "V++ holds only the mark's position, so its other changes are lost";
    Ok((held != *new).then(|| Diagnostic::warning("mark-detail-lost", message)))
}
