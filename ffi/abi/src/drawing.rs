//! The way to the renderer.

use annokit::render::{self, PixelLayout, RenderOptions};
use annokit::{
    Bitmap, ConvertOptions, Diagnostic, Error, Kind, Mark, Report, Restricted, Setting, Visibility,
};

use crate::Surface;
use crate::constants::*;
use crate::failure::Result;
#[cfg(any(windows, clippy))]
pub(crate) use crate::gdi::draw as on_dc;
use crate::options::{DrawOptions, given};
use crate::records::{Buffer, Document, Page, Subject, report_of};
use crate::value::{numbered, variant};

numbered! {
    PixelLayout {
        LAYOUT_BGR => Bgr,
        LAYOUT_BGRX => Bgrx,
        LAYOUT_BGRA => Bgra,
        LAYOUT_BGRA_PREMULTIPLIED => BgraPremultiplied,
        LAYOUT_RGB => Rgb,
        LAYOUT_RGBX => Rgbx,
        LAYOUT_RGBA => Rgba,
    }
}

pub(crate) fn page(
    document: &Document,
    number: u32,
    options: &ConvertOptions,
) -> Result<(Buffer, Report)> {
    let (raster, report) = document.get().render(number, options)?;
    Ok((Buffer::dib(&raster.bitmap, Some(raster.resolution))?, report))
}

#[cfg(not(any(windows, clippy)))]
pub(crate) fn on_dc(
    _: Subject<'_>,
    _: *mut std::ffi::c_void,
    _: crate::Rect,
    _: DrawOptions,
) -> Result<Report> {
    Err(crate::failure::Failure::new(
        E_UNSUPPORTED,
        "only Windows has device contexts; draw on a surface",
    ))
}

pub(crate) fn on_surface(
    subject: Subject<'_>,
    given_surface: &Surface,
    pixels: &mut [u8],
    options: &DrawOptions,
) -> Result<Report> {
    let &Surface { width, height, layout, scale_x, scale_y, .. } = given_surface;
    let mut surface = render::Surface::new(pixels, width, height, variant(layout)?);
    surface.stride = given_surface.stride as usize;
    surface.bottom_up = given_surface.bottom_up != 0;
    surface.scale = (given(scale_x).unwrap_or(1.0), given(scale_y).unwrap_or(1.0));
    surface.offset = (given_surface.offset_x, given_surface.offset_y);
    let mut view = View::new(subject, options)?;
    view.load_image(subject, surface.scale)?;
    view.draw(surface)
}

/// A page that is ready to be drawn, in as many pieces as it takes.
pub(crate) struct View {
    pub(crate) page: annokit::Page,
    /// How many marks it had before any were left out.
    marks_in: u64,
    /// The page's pixels with its redactions applied, unless only marks are drawn.
    image: Option<Bitmap>,
    pub(crate) rendering: RenderOptions,
    /// The page's own, since a mark that could not be read is not drawn.
    warnings: Vec<Diagnostic>,
}

impl View {
    pub(crate) fn new(subject: Subject<'_>, options: &DrawOptions) -> Result<Self> {
        let Page { mut page, warnings, limits, .. } = match subject {
            Subject::Marks(page) => page.clone(),
            Subject::Page(document, number) => document.page(number)?,
        };
        if options.conversion.redact {
            for mark in &mut page.marks {
                if let Some(redaction) = mark.to_redaction(page.resolution) {
                    *mark = redaction;
                }
            }
        }
        let marks_in = page.marks.len() as u64;
        let is_restricted = |mark: &Mark| mark.restricted && mark.kind != Kind::Redaction;
        match options.conversion.restricted {
            Restricted::Omit => page.marks.retain(|mark| !is_restricted(mark)),
            Restricted::Fail if page.marks.iter().any(is_restricted) => {
                let error =
                    Error::invalid_argument("the page has a mark that only some people could see");
                return Err(error.with_setting(Setting::Restricted).on_page(page.number).into());
            }
            _ => {}
        }
        if options.for_print {
            // The renderer draws what a screen shows.
            for mark in &mut page.marks {
                mark.visibility = if mark.visibility.in_print() {
                    Visibility::Always
                } else {
                    Visibility::Hidden
                };
            }
        }
        let mut rendering = RenderOptions::default();
        rendering.fonts = options.conversion.fonts.clone();

        rendering.limits = limits;
        Ok(Self { page, marks_in, image: None, rendering, warnings })
    }

    /// Decodes the page, if the subject is one, and shrinks it smoothly if it will be drawn smaller than it is.
    pub(crate) fn load_image(&mut self, subject: Subject<'_>, scale: (f64, f64)) -> Result {
        let Subject::Page(document, number) = subject else { return Ok(()) };
        let (pixels, damage) = document.get().pixels(number)?;
        self.warnings.extend(damage);
        // Redactions go in now, or shrinking would smear what they hide into the pixels beside them.
        let mut redacted = self.page.clone();
        redacted.marks.retain(|mark| mark.kind == Kind::Redaction);
        let mut rendering = self.rendering.clone();
        let resolution = self.page.resolution;
        let dpi = (scale.0 * resolution.x()).max(scale.1 * resolution.y()).max(1.0);
        if dpi < resolution.x().max(resolution.y()) {
            rendering.dpi = Some(dpi);
        }
        self.image = Some(render::to_bitmap(&redacted, pixels.into(), &rendering)?.0.bitmap);
        Ok(())
    }

    pub(crate) fn draw(&self, mut surface: render::Surface<'_>) -> Result<Report> {
        if let Some(image) = &self.image {
            // Drawing no marks checks the surface before a pixel is touched.
            let annokit::Page { number, width, height, resolution, .. } = self.page;
            let blank = annokit::Page::new(number, width, height, resolution);
            render::draw_marks(&blank, reborrowed(&mut surface), &self.rendering)?;
            stretch(image, &blank, &mut surface);
        }
        let drawn = render::draw_marks(&self.page, surface, &self.rendering)?;
        let mut report = self.report();
        report.warnings.extend(drawn.warnings);
        report.marks_out = drawn.marks as u64;
        Ok(report)
    }

    /// The account before anything is drawn.
    pub(crate) fn report(&self) -> Report {
        let mut report = report_of(self.warnings.clone());
        report.pages = 1;
        report.marks_in = self.marks_in;
        report.marks_left_out = self.marks_in - self.page.marks.len() as u64;
        report
    }
}

fn reborrowed<'a>(surface: &'a mut render::Surface<'_>) -> render::Surface<'a> {
    let mut same =
        render::Surface::new(surface.pixels, surface.width, surface.height, surface.layout);
    same.stride = surface.stride;
    same.bottom_up = surface.bottom_up;
    same.scale = surface.scale;
    same.offset = surface.offset;
    same
}

/// Paints the part of the surface that the page covers, each pixel with the nearest one of `image`.
fn stretch(image: &Bitmap, page: &annokit::Page, surface: &mut render::Surface<'_>) {
    let page_width = f64::from(page.width) * surface.scale.0;
    let page_height = f64::from(page.height) * surface.scale.1;
    let columns: Vec<_> =
        nearest(surface.width, surface.offset.0, page_width, image.width()).collect();
    let Some(&(first_column, _)) = columns.first() else { return };
    let pixel_size = surface.layout.bytes_per_pixel();
    let is_red_first =
        matches!(surface.layout, PixelLayout::Rgb | PixelLayout::Rgbx | PixelLayout::Rgba);

    // An enlarged page repeats its rows, so the last one is kept.
    let mut row = Vec::with_capacity(columns.len() * pixel_size);
    let mut row_source = None;
    for (y, source_y) in nearest(surface.height, surface.offset.1, page_height, image.height()) {
        if row_source != Some(source_y) {
            row.clear();
            for &(_, source_x) in &columns {
                let [red, green, blue] =
                    on_white(image.rgba(source_x, source_y).unwrap_or_default());
                let pixel =
                    if is_red_first { [red, green, blue, 255] } else { [blue, green, red, 255] };
                row.extend_from_slice(&pixel[..pixel_size]);
            }
            row_source = Some(source_y);
        }
        let stored_y = if surface.bottom_up { surface.height - 1 - y } else { y };
        let start = stored_y as usize * surface.stride + first_column as usize * pixel_size;
        surface.pixels[start..][..row.len()].copy_from_slice(&row);
    }
}

/// Along one axis, each of `count` surface pixels whose centre is on the page, and the image pixel under that centre.
fn nearest(
    count: u32,
    page_start: f64,
    page_length: f64,
    image_length: u32,
) -> impl Iterator<Item = (u32, u32)> {
    (0..count).filter_map(move |index| {
        let share = (f64::from(index) + 0.5 - page_start) / page_length;
        (0.0..1.0).contains(&share).then(|| (index, (share * f64::from(image_length)) as u32))
    })
}

fn on_white([red, green, blue, alpha]: [u8; 4]) -> [u8; 3] {
    [red, green, blue].map(|level| 255 - (u32::from(255 - level) * u32::from(alpha) / 255) as u8)
}
