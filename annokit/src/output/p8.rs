//! FileNet P8: a file for each annotation or, where there is no folder to write to, one wrapped list.

use annokit_common::Result;
use p8_anno::{Annotation, PageNumber};

use super::{Pages, Sheet};
use crate::io::{Sink, Target};
use crate::ledger::Fate;
use crate::marks::p8::{Identity, annotations_for};
use crate::marks::set::p8_page_number;

pub(super) fn write(pages: &mut Pages<'_>, sink: &mut dyn Sink) -> Result<()> {
    let as_folder = sink.start_folder()?;
    let seed = pages.origin.fingerprint.clone();
    let mut list = Vec::new();
    pages.for_each(|sheet| {
        let number = sheet.page.number;
        let original = &sheet.original;
        let page = p8_page_number(original.part, original.number, original.source.page_count());
        let mut annotations = annotations(sheet, page, &seed)?;
        if !as_folder {
            list.append(&mut annotations);
            return Ok(());
        }
        for (annotation, index) in annotations.iter().zip(1u32..) {
            let name = format!("{number:04}-{index:04}.xml");
            sink.write(Target::Member(&name), &mut |out| Ok(out.write_all(&annotation.write()?)?))?;
        }
        Ok(())
    })?;
    if as_folder {
        return Ok(());
    }
    let xml = p8_anno::Document::list(list).write()?;
    sink.write(Target::Whole, &mut |out| Ok(out.write_all(&xml)?))
}

/// The page's marks as annotations, with those that were P8 already put back between them as they stood.
fn annotations(sheet: &mut Sheet, page: PageNumber, seed: &[u8]) -> Result<Vec<Annotation>> {
    sheet.ledger.set_aside(sheet.kept_p8.len() as u64, Fate::Carried);
    let mut kept = sheet.kept_p8.drain(..).peekable();
    let mut annotations = Vec::new();
    for (index, mark) in sheet.page.marks.iter().enumerate() {
        while let Some(lower) = kept.next_if(|kept| kept.below <= index) {
            annotations.push(lower.annotation);
        }
        let identity = Identity { page, seed, count: annotations.len() as u32 };
        let number = index as u32 + 1;
        annotations.extend(annotations_for(
            mark,
            number,
            &sheet.page,
            identity,
            &mut sheet.ledger,
        )?);
    }
    annotations.extend(kept.map(|upper| upper.annotation));

    // A viewer stacks by ordinal, so ordinals from different files must not contradict the order here.
    if !annotations.is_sorted_by_key(|annotation| annotation.ordinal.unwrap_or(0)) {
        for (annotation, ordinal) in annotations.iter_mut().zip(1..) {
            annotation.ordinal = Some(ordinal);
        }
    }
    Ok(annotations)
}
