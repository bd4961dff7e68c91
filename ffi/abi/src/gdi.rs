//! Drawing on a Windows device context. Clippy checks this file on every system.
//!
//! The renderer makes the device's own pixels, a band at a time, and GDI only copies them. So a page looks the same on
//! every device, marks are sharp at any scale, and memory does not grow with a printer's resolution.

#![allow(unsafe_code)]

use std::ffi::c_void;
use std::ptr::null_mut;

use annokit::render::{PixelLayout, Surface};
use annokit::{Limit, Report};

use crate::drawing::View;
use crate::failure::{Failure, Result};
use crate::options::DrawOptions;
use crate::records::Subject;
use crate::{E_IO, Point, Rect};

/// The most pixels in one band.
const BAND_PIXELS: i32 = 4 << 20;

type Handle = *mut c_void;

#[cfg_attr(windows, link(name = "gdi32"))]
unsafe extern "system" {
    // GDI checks a handle before it uses it, so a call that takes no pointer is safe.
    safe fn CreateCompatibleDC(dc: Handle) -> Handle;
    safe fn DeleteDC(dc: Handle) -> i32;
    safe fn DeleteObject(object: Handle) -> i32;
    safe fn GdiFlush() -> i32;
    safe fn GetDeviceCaps(dc: Handle, index: i32) -> i32;
    safe fn GetObjectType(object: Handle) -> u32;
    safe fn RestoreDC(dc: Handle, level: i32) -> i32;
    safe fn SaveDC(dc: Handle) -> i32;
    safe fn SelectObject(dc: Handle, object: Handle) -> Handle;
    safe fn SetMapMode(dc: Handle, mode: i32) -> i32;
    safe fn BitBlt(
        to: Handle,
        x: i32,
        y: i32,
        width: i32,
        height: i32,
        from: Handle,
        from_x: i32,
        from_y: i32,
        operation: u32,
    ) -> i32;
    safe fn GetClipBox(dc: Handle, clip: &mut Rect) -> i32;
    safe fn ModifyWorldTransform(dc: Handle, transform: Option<&[f32; 6]>, mode: u32) -> i32;
    safe fn SetViewportOrgEx(dc: Handle, x: i32, y: i32, old: Option<&mut Point>) -> i32;
    safe fn SetWindowOrgEx(dc: Handle, x: i32, y: i32, old: Option<&mut Point>) -> i32;
    fn LPtoDP(dc: Handle, points: *mut Point, count: i32) -> i32;
    fn CreateDIBSection(
        dc: Handle,
        header: *const DibHeader,
        usage: u32,
        bits: *mut *mut u8,
        section: Handle,
        offset: u32,
    ) -> Handle;
    fn StretchDIBits(
        dc: Handle,
        x: i32,
        y: i32,
        width: i32,
        height: i32,
        from_x: i32,
        from_y: i32,
        from_width: i32,
        from_height: i32,
        bits: *const u8,
        header: *const DibHeader,
        usage: u32,
        operation: u32,
    ) -> i32;
}

const TECHNOLOGY: i32 = 2;
const DT_RASDISPLAY: i32 = 1;
const DT_RASPRINTER: i32 = 2;
const OBJ_DC: u32 = 3;
const OBJ_METADC: u32 = 4;
const OBJ_MEMDC: u32 = 10;
const OBJ_ENHMETADC: u32 = 12;
const MM_TEXT: i32 = 1;
const MWT_IDENTITY: u32 = 1;
const DIB_RGB_COLORS: u32 = 0;
const SRCCOPY: u32 = 0x00CC_0020;
const SRCPAINT: u32 = 0x00EE_0086;
const SRCAND: u32 = 0x0088_00C6;

/// A BITMAPINFOHEADER for 24 bits from the bottom up, which is the one form that every printer driver takes.
#[repr(C)]
struct DibHeader {
    size: u32,
    width: i32,
    height: i32,
    planes: u16,
    bits: u16,
    unused: [u32; 6],
}

/// Some rows of the device.
#[derive(Clone, Copy)]
struct Band {
    left: i32,
    top: i32,
    width: i32,
    height: i32,
}

impl Band {
    fn header(self) -> DibHeader {
        let size = size_of::<DibHeader>() as u32;
        DibHeader {
            size,
            width: self.width,
            height: self.height,
            planes: 1,
            bits: 24,
            unused: [0; 6],
        }
    }

    fn stride(self) -> usize {
        (self.width as usize * 3).next_multiple_of(4)
    }

    fn size(self) -> usize {
        self.stride() * self.height as usize
    }
}

/// A device context that counts in its own pixels until this is dropped.
struct Device {
    dc: Handle,
    is_metafile: bool,
    /// Where the page goes.
    place: Rect,
}

impl Device {
    fn new(dc: Handle, place: Rect) -> Result<Self> {
        let is_metafile = match GetObjectType(dc) {
            OBJ_DC | OBJ_MEMDC => false,
            OBJ_METADC | OBJ_ENHMETADC => true,
            _ => return Err(Failure::argument("the handle is not that of a device context")),
        };
        let mut corners =
            [Point { x: place.left, y: place.top }, Point { x: place.right, y: place.bottom }];
        // SAFETY: there are two points. If it fails, as for an old metafile, they stay as they are.
        unsafe { LPtoDP(dc, corners.as_mut_ptr(), 2) };
        let [from, to] = corners;
        let place = Rect {
            left: from.x.min(to.x),
            top: from.y.min(to.y),
            right: from.x.max(to.x),
            bottom: from.y.max(to.y),
        };
        let extents = [place.right.checked_sub(place.left), place.bottom.checked_sub(place.top)];
        if extents.iter().any(|extent| extent.is_none_or(|pixels| pixels == 0)) {
            return Err(Failure::argument(
                "expected a place of at least one pixel and at most 2147483647",
            ));
        }
        check("SaveDC", SaveDC(dc))?;
        SetMapMode(dc, MM_TEXT);
        SetWindowOrgEx(dc, 0, 0, None);
        SetViewportOrgEx(dc, 0, 0, None);
        // This fails, harmlessly, unless the caller has chosen the mode in which there is a transform.
        ModifyWorldTransform(dc, None, MWT_IDENTITY);
        Ok(Self { dc, is_metafile, place })
    }

    /// The part of the page that can show. A metafile may be played anywhere, so it gets all.
    fn visible(&self) -> annokit::Rect {
        let Rect { left, top, right, bottom } = self.place;
        let mut clip = self.place;
        if !self.is_metafile {
            GetClipBox(self.dc, &mut clip);
        }
        annokit::Rect::new(
            left.max(clip.left),
            top.max(clip.top),
            right.min(clip.right),
            bottom.min(clip.bottom),
        )
    }

    fn scale(&self, page: &annokit::Page) -> (f64, f64) {
        let Rect { left, top, right, bottom } = self.place;
        (
            f64::from(right - left) / f64::from(page.width),
            f64::from(bottom - top) / f64::from(page.height),
        )
    }

    /// Draws over `pixels`, which are a DIB of the band.
    fn render(&self, view: &View, band: Band, pixels: &mut [u8]) -> Result<Report> {
        let mut surface =
            Surface::new(pixels, band.width as u32, band.height as u32, PixelLayout::Bgr);
        surface.stride = band.stride();
        surface.bottom_up = true;
        surface.scale = self.scale(&view.page);
        surface.offset =
            (f64::from(self.place.left - band.left), f64::from(self.place.top - band.top));
        view.draw(surface)
    }

    /// Draws on a plain background, and combines the result with the device's pixels.
    fn paint(&self, view: &View, band: Band, background: u8, operation: u32) -> Result<Report> {
        let mut pixels = vec![background; band.size()];
        let report = self.render(view, band, &mut pixels)?;
        let Band { left, top, width, height } = band;
        // SAFETY: the pixels are as many as the header says.
        let rows = unsafe {
            StretchDIBits(
                self.dc,
                left,
                top,
                width,
                height,
                0,
                0,
                width,
                height,
                pixels.as_ptr(),
                &band.header(),
                DIB_RGB_COLORS,
                operation,
            )
        };
        check("StretchDIBits", rows)?;
        Ok(report)
    }

    /// For a device that cannot be read. Opaque marks come out exactly, and so does any mark on white paper.
    fn mask(&self, view: &View, band: Band) -> Result<Report> {
        self.paint(view, band, 0x00, SRCPAINT)?;
        self.paint(view, band, 0xFF, SRCAND)
    }

    /// Reads the device's pixels, draws on them, and puts them back.
    fn blend(&self, view: &View, band: Band) -> Result<Report> {
        let Band { left, top, width, height } = band;
        let copy = Section::new(band)?;
        check("BitBlt", BitBlt(copy.dc, 0, 0, width, height, self.dc, left, top, SRCCOPY))?;
        GdiFlush();
        // SAFETY: the section has this many bytes, and GDI is done with them.
        let pixels = unsafe { std::slice::from_raw_parts_mut(copy.bits, band.size()) };
        let report = self.render(view, band, pixels)?;
        check("BitBlt", BitBlt(self.dc, left, top, width, height, copy.dc, 0, 0, SRCCOPY))?;
        Ok(report)
    }
}

impl Drop for Device {
    fn drop(&mut self) {
        RestoreDC(self.dc, -1);
    }
}

/// A bitmap that both GDI and we can draw on, in a device context of its own.
struct Section {
    dc: Handle,
    bitmap: Handle,
    bits: *mut u8,
}

impl Section {
    fn new(band: Band) -> Result<Self> {
        let mut bits = null_mut();
        // SAFETY: the header needs no palette after it, and `bits` has room for a pointer.
        let bitmap = unsafe {
            CreateDIBSection(null_mut(), &band.header(), DIB_RGB_COLORS, &mut bits, null_mut(), 0)
        };
        let section = Self { dc: CreateCompatibleDC(null_mut()), bitmap, bits };
        let is_ready = !bits.is_null() && !SelectObject(section.dc, bitmap).is_null();
        check("CreateDIBSection", is_ready.into())?;
        Ok(section)
    }
}

impl Drop for Section {
    fn drop(&mut self) {
        // A bitmap cannot be deleted while a device context holds it.
        DeleteDC(self.dc);
        DeleteObject(self.bitmap);
    }
}

fn check(function: &str, returned: i32) -> Result {
    match returned {
        0 | -1 => Err(Failure::new(E_IO, format!("{function} failed on the device context"))),
        _ => Ok(()),
    }
}

pub(crate) fn draw(
    subject: Subject<'_>,
    dc: Handle,
    place: Rect,
    mut options: DrawOptions,
) -> Result<Report> {
    let device = Device::new(dc, place)?;
    let technology = GetDeviceCaps(dc, TECHNOLOGY);
    let can_be_read = technology == DT_RASDISPLAY && !device.is_metafile;
    options.for_print |= technology == DT_RASPRINTER;
    let mut view = View::new(subject, &options)?;

    let visible = device.visible();
    if visible.width() <= 0 || visible.height() <= 0 {
        return Ok(view.report());
    }
    view.rendering.limits.check(Limit::Pixels, (visible.width() * visible.height()) as u64)?;
    view.load_image(subject, device.scale(&view.page))?;
    let width = visible.right - visible.left;
    let band_height = (BAND_PIXELS / width).max(1);
    // Every band gives the same account, which is that of the whole page.
    let mut report = view.report();
    for top in (visible.top..visible.bottom).step_by(band_height as usize) {
        let band =
            Band { left: visible.left, top, width, height: band_height.min(visible.bottom - top) };
        report = match subject {
            Subject::Page(..) => device.paint(&view, band, 0xFF, SRCCOPY)?,
            Subject::Marks(_) if can_be_read => device.blend(&view, band)?,
            Subject::Marks(_) => device.mask(&view, band)?,
        };
    }
    Ok(report)
}
