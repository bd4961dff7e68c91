//! Which marks answer which. A viewer shows a reply with the mark that it answers, and not on the page.

use std::collections::HashMap;

use annokit_model::Kind;

use crate::scene::Layer;

/// Viewers nest replies a few deep. A longer chain is taken for a circle.
const LONGEST_THREAD: usize = 64;

/// Flags the replies and the marks that they answer, and takes the icons of the replies off the page.
///
/// A note that answers nothing on this page keeps its icon, or there would be no way to find it.
pub(crate) fn gather(layers: &mut [Layer<'_>]) {
    if layers.iter().all(|layer| layer.mark.reply_to.is_none()) {
        return;
    }
    let mut by_id = HashMap::new();
    for (index, layer) in layers.iter().enumerate() {
        if let Some(id) = &layer.mark.id {
            by_id.entry(id).or_insert(index);
        }
    }
    let parent_of = |layer: &Layer<'_>| by_id.get(layer.mark.reply_to.as_ref()?).copied();
    let parents: Vec<_> = layers.iter().map(parent_of).collect();
    for (index, parent) in parents.iter().enumerate() {
        let Some(parent) = *parent else { continue };
        let mut thread = std::iter::successors(Some(parent), |&earlier| parents[earlier]);
        let is_circle = thread.nth(LONGEST_THREAD).is_some();
        let mark = layers[index].mark;
        // Some viewers hide every reply, so a mark with a look of its own is not made one.
        let is_icon = mark.kind == Kind::Note && mark.collapsed;
        if is_icon && !is_circle {
            layers[index].is_reply = true;
            layers[index].drawing.items.clear();
            layers[parent].is_answered = true;
        }
    }
}
