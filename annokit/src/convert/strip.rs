//! Leaving marks out on request, without showing what a redaction hides.

use std::collections::HashSet;
use std::mem::take;

use annokit_common::{Diagnostic, Error, Point, Rect, Resolution, Result, Setting};
use annokit_model::{Kind, Mark};

use crate::marks::layer::Layer;
use crate::options::Restricted;

/// Leaves out the `own` marks. A redaction goes only if `added` puts it back, and stays only if the output `burns` it.
pub(super) fn strip(
    own: &mut Layer,
    added: &[Mark],
    resolution: Resolution,
    burns: bool,
) -> Result<()> {
    let covers = added.iter().filter(|mark| mark.is_cover(resolution));
    let restored: HashSet<_> = covers.map(Area::of).collect();
    let is_gone = |mark: &Mark| !restored.contains(&Area::of(mark));

    let uncovers = |mark: &Mark| {
        let is_shown_cover = mark.visibility.on_screen() && mark.is_cover(resolution);
        is_shown_cover && mark.kind != Kind::Redaction && is_gone(mark)
    };
    if let Some(index) = own.marks.iter().position(uncovers) {
        let message =
            "stripping this cover shows what it hid; the `redact` and `burn` options destroy that";
        let warning = Diagnostic::warning("opaque-shape", message).on_mark(index as u32 + 1);
        own.damage.push(warning.with_setting(Setting::Redact).with_setting(Setting::Burn));
    }

    let is_needed = |mark: &Mark| mark.kind == Kind::Redaction && is_gone(mark);
    if let Some(index) = own.marks.iter().position(is_needed)
        && !burns
    {
        let message = "stripping this redaction would show what it hides; the `burn` option destroys that first";
        let error = Error::invalid_argument(message).with_setting(Setting::Burn);
        return Err(error.on_mark(index as u32 + 1));
    }
    own.leave_out(|mark| !is_needed(mark));
    own.marks.iter_mut().for_each(keep_only_shape);
    Ok(())
}

/// Deals with the marks that only some people could see, as the caller chose.
pub(super) fn restrict(layer: &mut Layer, choice: Restricted) -> Result<()> {
    let count = layer.marks.iter().filter(|mark| is_secret(mark)).count()
        + layer.kept_p8.iter().filter(|kept| kept.is_secret()).count();
    match choice {
        Restricted::Keep => Ok(()),
        _ if count == 0 => Ok(()),
        Restricted::Fail => {
            let message = "only some people may see a mark on this page; the `restricted` option can keep it or omit it";
            Err(Error::invalid_argument(message).with_setting(Setting::Restricted))
        }
        Restricted::Omit => {
            // Whoever may not see a redaction must still not see what it hides.
            let is_redaction = |mark: &&mut Mark| mark.kind == Kind::Redaction && mark.restricted;
            layer.marks.iter_mut().filter(is_redaction).for_each(keep_only_shape);
            layer.leave_out(|mark| mark.restricted);
            layer.leave_out_secret_p8();
            let message = format!(
                "{count} of the page's marks could be seen only by some, and what they say is left out"
            );
            layer.damage.push(Diagnostic::note("restricted-left-out", message));
            Ok(())
        }
    }
}

/// Whether the mark tells something that only some people could see. A bare redaction tells nothing.
pub(super) fn is_secret(mark: &Mark) -> bool {
    let is_bare_redaction = mark.kind == Kind::Redaction && mark.text.is_empty();
    mark.restricted && !is_bare_redaction
}

/// For a redaction that stays only to erase. Its comment may well quote what it hides.
fn keep_only_shape(mark: &mut Mark) {
    let mut bare = Mark::new(mark.kind, mark.bounds);
    bare.paths = take(&mut mark.paths);
    bare.rotation = mark.rotation;
    bare.fill = mark.fill;
    bare.stroke = mark.stroke;
    *mark = bare;
}

/// What a mark is and where it lies, by the bits of its numbers, so that it can be looked up.
#[derive(PartialEq, Eq, Hash)]
struct Area {
    kind: Kind,
    bounds: Rect<u64>,
    paths: Vec<Vec<Point<u64>>>,
    rotation: u64,
    /// Half of a path's line lies outside it.
    line_width: Option<u64>,
}

impl Area {
    fn of(mark: &Mark) -> Self {
        // Adding zero makes -0 the same as 0.
        let bits = |number: f64| (number + 0.0).to_bits();
        let paths = mark.paths.iter().map(|path| path.iter().map(|at| at.map(bits)).collect());
        let line = mark.stroke.filter(|_| !mark.paths.is_empty());
        Self {
            kind: mark.kind,
            bounds: mark.bounds.map(bits),
            paths: paths.collect(),
            rotation: bits(mark.rotation),
            line_width: line.map(|line| bits(line.width)),
        }
    }
}
