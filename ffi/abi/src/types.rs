//! The types that C sees. No structure has padding, so all compilers agree on them and they can grow.

use std::ffi::{c_char, c_void};

use crate::Object;

/// ANNOKIT_OK, or an ANNOKIT_E_ number.
pub type Status = i32;

/// An ANNOKIT_TYPE_ number: what an object is.
pub type Type = u32;

/// Names a field of an object. Its comment starts with its type, which names the functions that get and set it.
pub type Field = u32;

/// A unit of UTF-16.
pub type Char16 = u16;

/// A position, laid out as a POINT is.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(C)]
pub struct Point {
    /// From the left.
    pub x: i32,
    /// From the top.
    pub y: i32,
}

/// A position with fractions.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(C)]
pub struct PointF {
    /// From the left.
    pub x: f64,
    /// From the top.
    pub y: f64,
}

/// A rectangle, laid out as a RECT is.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(C)]
pub struct Rect {
    /// The left edge.
    pub left: i32,
    /// The top edge.
    pub top: i32,
    /// The right edge, exclusive.
    pub right: i32,
    /// The bottom edge, exclusive.
    pub bottom: i32,
}

/// A rectangle with fractions.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(C)]
pub struct RectF {
    /// The left edge.
    pub left: f64,
    /// The top edge.
    pub top: f64,
    /// The right edge.
    pub right: f64,
    /// The bottom edge.
    pub bottom: f64,
}

/// A colour, laid out as an RGBQUAD is.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(C)]
pub struct Color {
    /// Blue.
    pub blue: u8,
    /// Green.
    pub green: u8,
    /// Red.
    pub red: u8,
    /// Ignored, and given as 0.
    pub reserved: u8,
}

/// An identifier, laid out as a GUID is.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(C)]
pub struct Guid {
    /// The first eight hex digits.
    pub data1: u32,
    /// The next four.
    pub data2: u16,
    /// The next four.
    pub data3: u16,
    /// The last sixteen.
    pub data4: [u8; 8],
}

/// What an input does not say for itself, and how much it may ask for. Zero is the default of every member but size.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C)]
pub struct Options {
    /// sizeof(annokit_options).
    pub size: u32,
    /// ANNOKIT_OPTION_ flags.
    pub flags: u32,
    /// The most bytes in one piece held in memory: a tag, a page's data, a text file.
    pub max_size: u64,
    /// The most pixels in one image.
    pub max_pixels: u64,
    /// The most pages in one document.
    pub max_pages: u64,
    /// The most marks on one page or in one list.
    pub max_marks: u64,
    /// The deepest nesting of elements or nodes.
    pub max_nesting: u64,
    /// How many times its own size an input may grow to.
    pub max_expansion: u64,
    /// Opening: pixels per inch across, for a page that states none.
    pub assume_dpi_x: f64,
    /// Opening: the same, down. The default is assume_dpi_x.
    pub assume_dpi_y: f64,
    /// The Windows code page of text that names none.
    pub code_page: u32,
    /// Validating Wang and V++: the page's pixels across.
    pub page_width: u32,
    /// Validating Wang and V++: the page's pixels down.
    pub page_height: u32,
    /// Validating V++: the number of frames.
    pub frame_count: u32,
    /// Opening: the one folder, in UTF-8, in which files that a document names are looked for.
    pub resource_dir: *const c_char,
    /// Opening: the folders under resource_dir that "1:" to "9:" stand for in a Wang file name.
    pub image_paths: [*const c_char; 9],
    /// Opening: pixels per inch across of every page, whatever it states.
    pub page_dpi_x: f64,
    /// Opening: the same, down. The default is page_dpi_x.
    pub page_dpi_y: f64,
    /// Validating a document: how many threads read pages, up to 256. By default only the caller's does.
    pub threads: u32,
    /// Opening: is added to each page number in XFDF. For a file that counts from 1, as iText's do, give -1.
    pub xfdf_page_shift: i32,
}

/// Is called on the caller's thread, at the start and after each page. It returns 0, or anything else to end the call
/// with ANNOKIT_E_CANCELLED. A callback must not throw, nor use the document that is being worked on.
pub type ProgressCallback =
    Option<unsafe extern "system" fn(context: *mut c_void, done: u32, total: u32) -> i32>;

/// How to convert or draw. Zero is the default of every member but size.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C)]
pub struct ConvertOptions {
    /// sizeof(annokit_convert_options).
    pub size: u32,
    /// ANNOKIT_CONVERT_ flags.
    pub flags: u32,
    /// Converts this page alone, counted from 1.
    pub page: u32,
    /// How many threads prepare pages, up to 256. By default only the caller's does.
    pub threads: u32,
    /// Resamples a PNG or a DIB to square pixels, this many to the inch.
    pub dpi: f64,
    /// From annokit_fonts_new. By default each document looks for the system's fonts anew.
    pub fonts: *const Object,
    /// NULL.
    pub reserved: *const c_void,
    /// Hears how far a conversion is, and can cancel it.
    pub progress: ProgressCallback,
    /// What progress is given.
    pub progress_context: *mut c_void,
}

/// Pixels of the caller's own, and where the page lies on them.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C)]
pub struct Surface {
    /// sizeof(annokit_surface).
    pub size: u32,
    /// An ANNOKIT_LAYOUT_ number.
    pub layout: u32,
    /// Pixels across.
    pub width: u32,
    /// Pixels down.
    pub height: u32,
    /// The bytes from the start of one row to the start of the next.
    pub stride: u32,
    /// Not 0 if the first row in memory is the lowest, as in most DIBs.
    pub bottom_up: u32,
    /// Surface pixels to a page pixel, across. 0 counts as 1.
    pub scale_x: f64,
    /// Surface pixels to a page pixel, down. 0 counts as 1.
    pub scale_y: f64,
    /// Where the page's left edge is, in surface pixels.
    pub offset_x: f64,
    /// Where the page's top edge is, in surface pixels from the top.
    pub offset_y: f64,
    /// The first row in memory.
    pub pixels: *mut c_void,
    /// How many bytes there are at pixels.
    pub pixels_size: usize,
}

/// What most programs want to know of a mark. Set size, and annokit_get_mark_info fills in the rest.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C)]
pub struct MarkInfo {
    /// sizeof(annokit_mark_info).
    pub size: u32,
    /// An ANNOKIT_KIND_ number.
    pub kind: u32,
    /// ANNOKIT_INFO_ flags.
    pub flags: u32,
    /// An ANNOKIT_VISIBLE_ number.
    pub visibility: u32,
    /// Its box in page pixels, before any rotation.
    pub bounds: RectF,
    /// Degrees anticlockwise about its centre.
    pub rotation: f64,
    /// In page pixels, or 0 without a line.
    pub line_width: f64,
    /// When it was made, in Unix seconds, or 0.
    pub created: f64,
    /// When it was last changed, in Unix seconds, or 0.
    pub modified: f64,
    /// Of the line, if ANNOKIT_INFO_HAS_LINE.
    pub line_color: Color,
    /// Of the inside as it is drawn, if ANNOKIT_INFO_HAS_FILL.
    pub fill_color: Color,
    /// Of the letters.
    pub text_color: Color,
    /// The page that a click leads to, or 0.
    pub link_page: u32,
    /// What it says, in UTF-8. No string here is NULL, and each lasts until the page is changed or freed.
    pub text: *const c_char,
    /// Who made it, in UTF-8.
    pub author: *const c_char,
    /// text in UTF-16.
    pub text16: *const Char16,
    /// author in UTF-16.
    pub author16: *const Char16,
}

/// Takes the next size bytes of the output. It returns 0, or anything else to fail the call with ANNOKIT_E_IO.
pub type WriteCallback =
    Option<unsafe extern "system" fn(context: *mut c_void, data: *const c_void, size: u32) -> i32>;

/// Copies exactly size bytes, from offset on, to buffer. It returns 0, or anything else to fail the call with
/// ANNOKIT_E_IO. It is called by one thread at a time, but not always by the same one.
pub type ReadCallback = Option<
    unsafe extern "system" fn(
        context: *mut c_void,
        offset: u64,
        buffer: *mut c_void,
        size: u32,
    ) -> i32,
>;
