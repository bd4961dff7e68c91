//! Changing one mark of a Wang tag, and no byte of the others.

use annokit_common::{Diagnostic, Error, Result};
use annokit_model::{Mark, Page};
use oian::{Annotations, AnnotationsBuilder, BlockName};

use super::read::CARRIED_BLOCKS;
use super::{append, read};
use crate::ledger::PageLedger;
use crate::marks::change::{Change, reorder};
use crate::marks::geometry::nearest;
use crate::marks::layer::Layer;
use crate::options::OpenOptions;

type Native = oian::Mark<'static>;

/// Applies `change` to the mark at `index`, which is also its index on `page`. The warnings say what Wang cannot hold.
pub(crate) fn edit(
    tag: &mut Annotations<'static>,
    page: &Page,
    index: usize,
    change: Change,
    options: &OpenOptions,
) -> Result<Vec<Diagnostic>> {
    match change {
        Change::Replace(new) => {
            return replace(tag, index, &new, &Mapping { page, options, ints: tag.int_width() });
        }
        Change::Move { across, down } => {
            tag.marks_mut()[index].translate(nearest(across), nearest(down))?
        }
        Change::Reorder(to) => reorder(tag.marks_mut(), index, to),
        Change::Delete => _ = tag.marks_mut().remove(index),
    }
    Ok(Vec::new())
}

/// The model holds less than a stored mark does. So the old and the new model are both written as Wang, and only what
/// differs between the two is put into the stored mark.
fn replace(
    tag: &mut Annotations<'static>,
    index: usize,
    new: &Mark,
    mapping: &Mapping<'_>,
) -> Result<Vec<Diagnostic>> {
    let stored = tag.marks()[index].clone();
    let (mut fresh, warnings) = mapping.write(new)?;
    if fresh.is_empty() {
        let why = warnings.first().map_or("", Diagnostic::message);
        return Err(Error::unsupported(format!("Wang cannot hold the new mark: {why}")));
    }
    let first = fresh.remove(0);
    let (baseline, _) = mapping.write(&mapping.page.marks[index])?;
    let merged = baseline.first().map(|baseline| merge(stored.clone(), baseline, &first));

    // Parts depend on each other, as text does on its character set. Reading the result back shows if they still agree.
    let meanings = [Some(without_id(new.clone())), mapping.read(&first)];
    let is_right =
        |merged: &Native| mapping.read(merged).is_some_and(|read| meanings.contains(&Some(read)));
    tag.marks_mut()[index] = match merged {
        Some(merged) if is_right(&merged) => merged,
        _ => with_unknown_blocks_of(&stored, first),
    };
    // Such as the border of a text, which is a mark of its own.
    for (further, place) in fresh.into_iter().zip(index + 1..) {
        tag.add(further)?;
        let last = tag.marks().len() - 1;
        reorder(tag.marks_mut(), last, place);
    }
    let rewrites_text = tag.marks()[index].block(BlockName::TEXT) != stored.block(BlockName::TEXT);
    let mut warnings = warnings;
    if rewrites_text && stored.text()?.is_some_and(|text| text.is_rtf) {
        warnings
            .push(Diagnostic::warning("wang-rtf-flattened", "the text loses its RTF formatting"));
    }
    Ok(warnings)
}

/// Takes from `fresh` each attribute and block in which it differs from `baseline`.
fn merge(mut stored: Native, baseline: &Native, fresh: &Native) -> Native {
    macro_rules! take_changed {
        ($($($field:ident).+),*) => {$(
            if fresh.attributes.$($field).+ != baseline.attributes.$($field).+ {
                stored.attributes.$($field).+ = fresh.attributes.$($field).+;
            }
        )*};
    }
    take_changed!(
        kind,
        bounds,
        color1,
        color2,
        highlighting,
        transparent,
        line_size,
        time,
        visible
    );
    take_changed!(reserved, font.height, font.weight, font.italic, font.underline, font.strikeout);
    take_changed!(font.charset, font.face_name);
    for &name in CARRIED_BLOCKS {
        match fresh.block(name) {
            block if block == baseline.block(name) => {}
            Some(block) => stored.set_block(name, block.to_vec()),
            None => stored.remove_block(name),
        }
    }
    stored
}

/// `fresh`, under the number of `stored` and with the blocks that the model has no place for.
fn with_unknown_blocks_of(stored: &Native, mut fresh: Native) -> Native {
    fresh.remove_block(BlockName::INDEX);
    for block in stored.blocks() {
        if block.name() == BlockName::INDEX || !CARRIED_BLOCKS.contains(&block.name()) {
            fresh.set_block(block.name(), block.data().to_vec());
        }
    }
    fresh
}

fn without_id(mut mark: Mark) -> Mark {
    mark.id = None;
    mark
}

/// Single marks to and from Wang, as they would be on one page.
struct Mapping<'a> {
    page: &'a Page,
    options: &'a OpenOptions,
    ints: oian::IntWidth,
}

impl Mapping<'_> {
    fn write(&self, mark: &Mark) -> Result<(Vec<Native>, Vec<Diagnostic>)> {
        let Page { number, width, height, resolution, .. } = *self.page;
        let mut alone = Page::new(number, width, height, resolution);
        alone.marks.push(mark.clone());
        let mut tag = AnnotationsBuilder::new().int_width(self.ints).build()?;
        let mut ledger = PageLedger::new(number, 1);
        append(&mut tag, &alone, 0, self.options, &mut ledger)?;
        Ok((std::mem::take(tag.marks_mut()), ledger.into_warnings()))
    }

    /// As a later reader will find it, who knows only the stored bytes.
    fn read(&self, native: &Native) -> Option<Mark> {
        let mut tag = AnnotationsBuilder::new().int_width(self.ints).build().ok()?;
        tag.marks_mut().push(native.clone());
        let bytes = tag.write().ok()?;
        let mut parsing = oian::ParseOptions::default();
        parsing.limits = self.options.limits;
        parsing.code_page = self.options.code_page;
        let tag = Annotations::parse_with(&bytes, &parsing).ok()?;
        let mut layer = Layer::default();
        read(&tag, self.page.resolution, self.options.limits, &mut layer).ok()?;
        layer.marks.pop().map(without_id)
    }
}
