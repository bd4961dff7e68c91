//! A PDF page in pixels, which it does not have.

use annokit_common::{Point, Resolution};
use annokit_model::Page;
use annokit_pdf::{Dict, Operation};

use crate::marks::geometry::{tidy, transform};
use crate::marks::space::UserSpace;
use crate::options::OpenOptions;

/// What P8's polygons and line widths, and our own JSON, count in.
const USUAL_DPI: f64 = 200.0;

pub(crate) fn user_space(stored: annokit_pdf::Page<'_>) -> UserSpace {
    let frame = stored.frame();
    UserSpace {
        origin: frame.shown(Point::new(0.0, 0.0)),
        quarter_turns: frame.quarter_turns(),
        unit: frame.unit(),
    }
}

/// The page without its marks. One that we made from a scan has the scan's pixels, so that marks can go back to it.
pub(crate) fn blank_page(
    stored: annokit_pdf::Page<'_>,
    number: u32,
    options: &OpenOptions,
) -> Page {
    let (width, height) = stored.frame().size();
    let usual = Resolution::new(USUAL_DPI, USUAL_DPI).unwrap_or(Resolution::ASSUMED);
    let of_scan = scan_size(stored).and_then(|(across, down)| {
        // The page's size was written with seven digits.
        Resolution::new(tidy(across * 72.0 / width), tidy(down * 72.0 / height))
    });
    let resolution = options.page_dpi.or(of_scan).or(options.assume_dpi).unwrap_or(usual);
    let pixels = |points: f64, dpi: f64| ((points * dpi / 72.0).round() as u32).max(1);
    Page::new(number, pixels(width, resolution.x()), pixels(height, resolution.y()), resolution)
}

/// Makes `page` the same page in other pixels.
pub(crate) fn rescale(page: &mut Page, size: (u32, u32), resolution: Resolution) {
    let across = resolution.x() / page.resolution.x();
    let down = resolution.y() / page.resolution.y();
    for mark in &mut page.marks {
        transform(mark, across, down, 0.0);
    }
    (page.width, page.height) = size;
    page.resolution = resolution;
}

/// Whether the page is a picture that we wrote, in which redactions have been applied.
pub(super) fn is_our_picture(stored: annokit_pdf::Page<'_>) -> bool {
    our_picture(stored).is_some()
}

/// The pixels across and down of a page that we made from an image, and not from another PDF's page.
fn scan_size(stored: annokit_pdf::Page<'_>) -> Option<(f64, f64)> {
    let OurPicture { image, is_sideways, replaces_a_page } = our_picture(stored)?;
    let width = image.number("Width")?;
    let height = image.number("Height")?;
    let is_turned = is_sideways != (stored.frame().quarter_turns() % 2 == 1);
    (!replaces_a_page).then_some(if is_turned { (height, width) } else { (width, height) })
}

struct OurPicture<'a> {
    image: Dict<'a>,
    is_sideways: bool,
    replaces_a_page: bool,
}

/// Released files bear no sign of who wrote them, so our pages are known by how their content begins.
fn our_picture(stored: annokit_pdf::Page<'_>) -> Option<OurPicture<'_>> {
    const BEGINNING: usize = 512;
    const PICTURE: [&str; 6] = ["cm", "q", "cm", "g", "Do", "Q"];
    let is_our_name =
        |name: &str| name.strip_prefix('N').is_some_and(|number| number.parse::<u32>().is_ok());
    let objects = stored.resources()?.dict("XObject")?;
    if !objects.keys().next().is_some_and(is_our_name) {
        return None;
    }
    let content = stored.content().ok()?;
    let operations = Operation::all_in(&content[..content.len().min(BEGINNING)]).ok()?;
    // Whoever draws over a page, as we do to burn marks, first brackets what is there.
    let start = operations.iter().position(|operation| operation.operator != "q")?;
    let replaces_a_page = operations.get(start + 1)?.operator == "cm";
    let picture = operations.get(start + usize::from(replaces_a_page)..)?.get(..PICTURE.len())?;
    if !picture.iter().map(|operation| &operation.operator).eq(PICTURE) {
        return None;
    }
    Some(OurPicture {
        image: objects.dict(picture[4].name.as_deref().filter(|name| is_our_name(name))?)?,
        is_sideways: picture[2].numbers.first() == Some(&0.0),
        replaces_a_page,
    })
}
