use annokit_model::Mark;

/// What is to become of one mark of a page.
#[derive(Debug)]
pub(crate) enum Change {
    Replace(Box<Mark>),
    /// In page pixels.
    Move {
        across: f64,
        down: f64,
    },
    /// To this index, where 0 is the lowest.
    Reorder(usize),
    Delete,
}

/// Gives the item at `from` the index `to`, and keeps the order of the others.
pub(crate) fn reorder<T>(items: &mut Vec<T>, from: usize, to: usize) {
    let item = items.remove(from);
    items.insert(to, item);
}
