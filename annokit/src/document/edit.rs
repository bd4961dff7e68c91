//! Editing a document's marks. The file changes only when the document is saved.

use std::ops::Range;
use std::sync::Arc;

use annokit_common::{Diagnostic, Error, Limit, Location, Result};
use annokit_model::{Kind, Mark, Page, Stroke};
use oian::Annotations;
use vpp_attach::Attachments;

use super::{Document, uncovering};
use crate::marks::change::{Change, reorder};
use crate::marks::set::Loose;
use crate::marks::{vpp, wang};
use crate::source::{NewTag, not_editable};

/// Editing. An `index` is a mark's place among those that [`page`](Self::page) gives, from 0.
///
/// A TIFF's own marks can be edited, and so can marks that were added to any document. Marks that are not touched keep
/// their bytes. An edit that fails changes nothing, and one that succeeds gives warnings of anything that it lost.
///
/// No edit but [`delete_redaction`](Self::delete_redaction) shows what a redaction hides, whether that is the page or
/// a lower mark. A page with a mark that cannot be read cannot be edited, since that mark may be a redaction.
///
/// ```no_run
/// # use annokit::{ConvertOptions, Document, OpenOptions, Point};
/// let mut document = Document::open("scan.tif", &OpenOptions::new())?;
/// let (page, _) = document.page(1)?;
/// if let Some(index) = page.mark_at(Point::new(420.0, 310.0), 3.0) {
///     document.move_mark(1, index, 0.0, 200.0)?;
/// }
/// document.save(&ConvertOptions::new())?;
/// # Ok::<(), annokit::Error>(())
/// ```
impl Document {
    /// Puts `mark` in the place of another. A Wang mark keeps its number, its unknown blocks, and all that `mark` leaves
    /// as it was. A redaction can be replaced only by one that covers as much.
    pub fn replace_mark(&mut self, page: u32, index: usize, mark: Mark) -> Result<Vec<Diagnostic>> {
        self.edit(page, index, Change::Replace(Box::new(accepted(mark)?)))
    }

    /// Moves a mark by this many page pixels, which a TIFF's tags round to whole ones.
    pub fn move_mark(
        &mut self,
        page: u32,
        index: usize,
        across: f64,
        down: f64,
    ) -> Result<Vec<Diagnostic>> {
        let is_within_reach = |distance: f64| distance.abs() <= f64::from(i32::MAX);
        if !is_within_reach(across) || !is_within_reach(down) {
            return Err(Error::invalid_argument(format!("a mark cannot move by {across}, {down}")));
        }
        self.edit(page, index, Change::Move { across, down })
    }

    /// Gives a mark the index `to`, where 0 is the lowest. Added marks stay above the file's own until it is saved.
    pub fn reorder_mark(&mut self, page: u32, index: usize, to: usize) -> Result<Vec<Diagnostic>> {
        self.edit(page, index, Change::Reorder(to))
    }

    /// Deletes any mark but a redaction. The marks above it move down by one index.
    pub fn delete_mark(&mut self, page: u32, index: usize) -> Result<Vec<Diagnostic>> {
        self.edit(page, index, Change::Delete)
    }

    /// Deletes a redaction or another [cover](Mark::is_cover), **which shows what it hid**. Any other mark is refused.
    pub fn delete_redaction(&mut self, page: u32, index: usize) -> Result<Vec<Diagnostic>> {
        self.at_mark(page, index, |document, stack| {
            let mark = &stack.page.marks[index];
            if !mark.is_cover(stack.page.resolution) {
                return Err(Error::invalid_argument(format!(
                    "this {} is not a redaction",
                    mark.kind
                )));
            }
            document.apply(stack, index, Change::Delete)
        })
    }

    /// A page's Wang tag, with the edits so far but without added marks. `None` if the page has none.
    pub fn wang_tag(&self, page: u32) -> Result<Option<Annotations<'static>>> {
        let original = self.original(page)?;
        original.source.wang_tag(original.number).map_err(|error| self.named(error.on_page(page)))
    }

    /// Gives a page of a TIFF this Wang tag in place of its own. The tag must keep each of the page's redactions.
    pub fn set_wang_tag(&mut self, page: u32, tag: &Annotations<'_>) -> Result<Vec<Diagnostic>> {
        let before = self.stack(page)?;
        let unedited = Arc::clone(&self.source);
        let stored = tag.write().and_then(|bytes| self.store(NewTag::Wang { number: page, bytes }));
        stored.map_err(|error| self.named(error))?;
        let checked =
            self.page(page).and_then(|(after, _)| uncovering::check_all(&before.page, &after));
        match checked {
            Ok(warnings) => Ok(warnings.into_iter().map(|found| found.on_page(page)).collect()),
            Err(error) => {
                self.source = unedited;
                Err(self.named(error.on_page(page)))
            }
        }
    }

    /// The V++ list that a TIFF's frames share, with the edits so far. `None` if there is none, and an error if it is
    /// damaged or the frames disagree.
    pub fn vpp_list(&self) -> Result<Option<Attachments<'static>>> {
        self.source.vpp_list(None).map_err(|error| self.named(error))
    }

    /// Gives every frame of a TIFF this V++ list in place of its own.
    pub fn set_vpp_list(&mut self, list: &Attachments<'_>) -> Result<()> {
        self.store(NewTag::Vpp { bytes: list.write()? }).map_err(|error| self.named(error))
    }
}

/// All of a page's marks.
struct Stack {
    page: Page,
    /// How many of them, from the lowest, are the document's own.
    own: usize,
}

impl Document {
    fn edit(&mut self, page: u32, index: usize, change: Change) -> Result<Vec<Diagnostic>> {
        self.at_mark(page, index, |document, stack| {
            let changes_nothing = match change {
                Change::Replace(ref new) => **new == stack.page.marks[index],
                Change::Move { across, down } => across == 0.0 && down == 0.0,
                Change::Reorder(to) => {
                    require_mark(&stack.page, to)?;
                    to == index
                }
                Change::Delete => false,
            };
            if changes_nothing {
                return Ok(Vec::new());
            }
            let uncovered = uncovering::check(&stack.page, index, &change)?;
            let mut warnings = document.apply(stack, index, change)?;
            warnings.extend(uncovered);
            Ok(warnings)
        })
    }

    /// Runs `edit` if the mark exists, and has all that it says name the mark.
    fn at_mark(
        &mut self,
        page: u32,
        index: usize,
        edit: impl FnOnce(&mut Self, &Stack) -> Result<Vec<Diagnostic>>,
    ) -> Result<Vec<Diagnostic>> {
        let stack = self.stack(page)?;
        require_mark(&stack.page, index).map_err(|error| self.named(error.on_page(page)))?;
        let number = index as u32 + 1;
        let place = |found: Diagnostic| found.at(Location::default()).on_page(page).on_mark(number);
        match edit(self, &stack) {
            Ok(warnings) => Ok(warnings.into_iter().map(place).collect()),
            Err(error) => Err(self.named(error.on_page(page).on_mark(number))),
        }
    }

    fn stack(&self, number: u32) -> Result<Stack> {
        let mut gathered = self.gather(number, false).map_err(|error| self.named(error))?;
        if gathered.own.incomplete || gathered.added.incomplete {
            let message = "the page cannot be edited, since not all of its marks could be read";
            return Err(self.named(Error::malformed(message).on_page(number)));
        }
        let own = gathered.own.marks.len();
        let mut ledger = gathered.stack(None);
        // The caller's marks come from `page`, and must compare equal to these.
        self.load_pictures(&mut gathered.page.marks, &mut ledger)?;
        Ok(Stack { page: gathered.page, own })
    }

    /// A page's marks are those of its Wang tag, then those of the V++ list, then the added ones.
    fn apply(&mut self, stack: &Stack, index: usize, change: Change) -> Result<Vec<Diagnostic>> {
        let Stack { page, own } = stack;
        if index >= *own {
            let change = within(*own..page.marks.len(), change)?;
            return self.edit_added(stack, index, change).map(|()| Vec::new());
        }
        let tag = self.wang_tag(page.number)?;
        let in_wang = tag.as_ref().map_or(0, |tag| tag.marks().len());
        if let Some(mut tag) = tag.filter(|_| index < in_wang) {
            let warnings =
                wang::edit(&mut tag, page, index, within(0..in_wang, change)?, &self.options)?;
            self.options.limits.check(Limit::Marks, tag.marks().len() as u64)?;
            self.store(NewTag::Wang { number: page.number, bytes: tag.write()? })?;
            return Ok(warnings);
        }
        let mut list = self.vpp_list()?.ok_or_else(not_editable)?;
        let change = within(in_wang..*own, change)?;
        let warnings =
            vpp::edit(&mut list, page.number - 1, index - in_wang, &page.marks[index], change)?;
        self.set_vpp_list(&list)?;
        Ok(warnings)
    }

    fn edit_added(&mut self, stack: &Stack, index: usize, change: Change) -> Result<()> {
        let Stack { page, own } = stack;
        let place = index - own;
        self.added.edit_page(page.number, |entries| {
            // Such as P8's record of a page's rotation.
            if entries.len() != page.marks.len() - own {
                return Err(Error::unsupported(
                    "the marks that were added to this page cannot be edited one by one",
                ));
            }
            match change {
                Change::Replace(new) => entries[place].mark = Loose::Pixels(*new, None),
                Change::Move { across, down } => {
                    let mut moved = page.marks[index].clone();
                    moved.translate(across, down);
                    moved.check().map_err(|error| Error::invalid_argument(error.message()))?;
                    entries[place].mark = Loose::Pixels(moved, None);
                }
                Change::Reorder(to) => reorder(entries, place, to),
                Change::Delete => _ = entries.remove(place),
            }
            Ok(())
        })
    }

    fn store(&mut self, tag: NewTag) -> Result<()> {
        self.source = self.source.with_tag(tag)?;
        Ok(())
    }
}

fn require_mark(page: &Page, index: usize) -> Result<()> {
    let count = page.marks.len();
    if index >= count {
        return Err(Error::invalid_argument(format!(
            "the page has {count} marks, and none at index {index}"
        )));
    }
    Ok(())
}

/// `change` for the marks with these indexes, which are stored together and counted from their first.
fn within(group: Range<usize>, change: Change) -> Result<Change> {
    match change {
        Change::Reorder(to) if group.contains(&to) => Ok(Change::Reorder(to - group.start)),
        Change::Reorder(_) => Err(Error::unsupported(format!(
            "the mark can take an index from {} to {}: Wang marks lie below V++ marks, and both below added marks until those are saved",
            group.start,
            group.end - 1
        ))),
        other => Ok(other),
    }
}

/// A mark that a program has made, checked. A shape that would draw nothing gets a black line, unless it is a link.
pub(super) fn accepted(mut mark: Mark) -> Result<Mark> {
    mark.check().map_err(|error| Error::invalid_argument(error.message()))?;
    let is_shape = mark.kind.needs_path() || matches!(mark.kind, Kind::Rectangle | Kind::Ellipse);
    let has_no_look = mark.stroke.is_none() && mark.effective_fill().is_none();
    if is_shape && has_no_look && mark.link.is_none() {
        mark.stroke = Some(Stroke::default());
    }
    Ok(mark)
}
