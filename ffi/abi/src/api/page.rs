//! A page's marks: making, listing and finding them.

use std::ffi::c_char;

use annokit::{Mark, Point};

use crate::failure::Failure;
use crate::pointer::enter;
use crate::records::Page;
use crate::value::{Scalar, variant};
use crate::{E_ABSENT, MarkInfo, Object, RectF, Status};

/// Makes an ANNOKIT_TYPE_MARK. kind is an ANNOKIT_KIND_ number, and text, in UTF-8, may be NULL.
///
/// A line or a polygon also needs ANNOKIT_MARK_PATHS. A shape that is given no line and no fill gets a black line when
/// it goes into a document.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn annokit_mark_new(
    kind: u32,
    bounds: *const RectF,
    text: *const c_char,
    mark: *mut *mut Object,
) -> Status {
    unsafe {
        enter(|caller| {
            let mark = caller.out(mark)?;
            let bounds = Scalar::from_value(caller.read(bounds, "the rectangle")?.into_value())?;
            let mut made = Mark::new(variant(kind)?, bounds);
            made.text = caller.optional_text(text)?.unwrap_or_default().into();
            mark.give(Box::new(made));
            Ok(())
        })
    }
}

/// Describes one mark of an ANNOKIT_TYPE_PAGE. Marks count from 0, lowest first; past the last, it gives
/// ANNOKIT_E_ABSENT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn annokit_get_mark_info(
    page: *const Object,
    index: usize,
    info: *mut MarkInfo,
) -> Status {
    unsafe {
        enter(|caller| {
            let page: &Page = caller.object(page)?.cast()?;
            caller.fill_structure(info, page.mark_info(index)?)
        })
    }
}

/// Finds the topmost mark of an ANNOKIT_TYPE_PAGE that a screen shows within tolerance of a point, all in page pixels,
/// or gives ANNOKIT_E_ABSENT. A line or a hollow shape is hit only on its line.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn annokit_mark_at(
    page: *const Object,
    x: f64,
    y: f64,
    tolerance: f64,
    index: *mut usize,
) -> Status {
    unsafe {
        enter(|caller| {
            let index = caller.out(index)?;
            let page: &Page = caller.object(page)?.cast()?;
            let found = page.page.mark_at(Point::new(x, y), tolerance);
            index.put(
                found.ok_or_else(|| Failure::new(E_ABSENT, "there is no mark at this point"))?,
            );
            Ok(())
        })
    }
}
