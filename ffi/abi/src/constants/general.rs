//! Statuses, flags, and the objects that all formats share.

/// The version of the interface that this header describes. It rises when something is added.
pub const ABI_VERSION: u32 = 2;

/// The call succeeded.
pub const OK: i32 = 0;
/// A pointer that is needed is NULL.
pub const E_NULL: i32 = 1;
/// A value cannot be used.
pub const E_ARGUMENT: i32 = 2;
/// The object has no such field, the field has another type, or the function takes another type of object.
pub const E_TYPE: i32 = 3;
/// The field has no value at this index.
pub const E_ABSENT: i32 = 4;
/// The field cannot be changed in this way.
pub const E_READ_ONLY: i32 = 5;
/// The caller's array is too short. The call gives the length that it has to copy.
pub const E_CAPACITY: i32 = 6;
/// The input ends before something it announces.
pub const E_TRUNCATED: i32 = 7;
/// The input breaks its format's rules.
pub const E_MALFORMED: i32 = 8;
/// The input may be valid, but this library, or this build of it, cannot do this with it.
pub const E_UNSUPPORTED: i32 = 9;
/// The input asks for more than a limit in annokit_options allows.
pub const E_LIMIT: i32 = 10;
/// Reading or writing a file failed.
pub const E_IO: i32 = 11;
/// A bug in the library was caught. Free the objects that the call was changing.
pub const E_PANIC: i32 = 12;
/// The progress callback asked to stop.
pub const E_CANCELLED: i32 = 13;

/// In annokit_features: the library can draw, burn, and write PDF, PNG and SVG.
pub const FEATURE_RENDER: u32 = 1;
/// In annokit_features: the library can open and convert documents.
pub const FEATURE_DOCUMENTS: u32 = 2;
/// In annokit_features: the library has X3D.
pub const FEATURE_X3D: u32 = 4;
/// In annokit_features: the library can open PDF.
pub const FEATURE_PDF: u32 = 8;

/// In annokit_options.flags: validating AWG3 decodes no page.
pub const OPTION_SKIP_PAGE_DATA: u32 = 1;
/// int, read-only: any object's ANNOKIT_TYPE_ number.
pub const OBJECT_TYPE: u32 = 0x0001;
/// List of ANNOKIT_TYPE_DIAGNOSTIC, read-only: a report's findings, or the damage met in reading a document, a
/// page, or what annokit_parse gave.
pub const WARNINGS: u32 = 0x0002;

/// Bytes that the library made. See annokit_buffer_data.
pub const TYPE_BUFFER: u32 = 0x01;
/// bytes, read-only: a copy of them.
pub const BUFFER_BYTES: u32 = 0x0101;

/// One finding: damage, a broken rule, or a loss in conversion. It is read-only.
pub const TYPE_DIAGNOSTIC: u32 = 0x02;
/// text: a name that never changes, such as "wang-truncated".
pub const DIAGNOSTIC_CODE: u32 = 0x0201;
/// int: an ANNOKIT_SEVERITY_ number.
pub const DIAGNOSTIC_SEVERITY: u32 = 0x0202;
/// text: what was found, without its place.
pub const DIAGNOSTIC_MESSAGE: u32 = 0x0203;
/// text, optional: the file.
pub const DIAGNOSTIC_FILE: u32 = 0x0204;
/// int, optional: the page, from 1.
pub const DIAGNOSTIC_PAGE: u32 = 0x0205;
/// int, optional: the mark, from 1.
pub const DIAGNOSTIC_MARK: u32 = 0x0206;
/// int, optional: the byte offset.
pub const DIAGNOSTIC_OFFSET: u32 = 0x0207;
/// int, optional: the line, from 1.
pub const DIAGNOSTIC_LINE: u32 = 0x0208;
/// int, optional: the column, from 1.
pub const DIAGNOSTIC_COLUMN: u32 = 0x0209;
/// text: the whole finding on one line, for a log.
pub const DIAGNOSTIC_DESCRIPTION: u32 = 0x020A;
/// List of int: an ANNOKIT_SETTING_ number for each option that the message points to.
pub const DIAGNOSTIC_SETTINGS: u32 = 0x020B;

/// A message points to annokit_options.assume_dpi_x.
pub const SETTING_ASSUME_DPI: u32 = 1;
/// To ANNOKIT_CONVERT_BURN.
pub const SETTING_BURN: u32 = 2;
/// To annokit_options.code_page.
pub const SETTING_CODE_PAGE: u32 = 3;
/// To annokit_convert_options.fonts.
pub const SETTING_FONTS: u32 = 4;
/// To a max_ member of annokit_options.
pub const SETTING_LIMITS: u32 = 5;
/// To annokit_add_marks_file.
pub const SETTING_MARKS: u32 = 6;
/// To ANNOKIT_CONVERT_OVERWRITE.
pub const SETTING_OVERWRITE: u32 = 7;
/// To annokit_convert_options.page.
pub const SETTING_PAGE: u32 = 8;
/// To annokit_options.page_dpi_x.
pub const SETTING_PAGE_DPI: u32 = 9;
/// To ANNOKIT_CONVERT_PDFA.
pub const SETTING_PDFA: u32 = 10;
/// To ANNOKIT_CONVERT_RECODE.
pub const SETTING_RECODE: u32 = 11;
/// To ANNOKIT_CONVERT_REDACT.
pub const SETTING_REDACT: u32 = 12;
/// To annokit_options.resource_dir.
pub const SETTING_RESOURCE_DIR: u32 = 13;
/// To ANNOKIT_CONVERT_OMIT_RESTRICTED.
pub const SETTING_RESTRICTED: u32 = 14;
/// To ANNOKIT_CONVERT_STRICT.
pub const SETTING_STRICT: u32 = 15;
/// To ANNOKIT_CONVERT_STRIP.
pub const SETTING_STRIP: u32 = 16;

/// A harmless departure from the specification.
pub const SEVERITY_NOTE: u32 = 1;
/// Something was lost, approximated or guessed.
pub const SEVERITY_WARNING: u32 = 2;
/// A rule of the specification is broken.
pub const SEVERITY_ERROR: u32 = 3;

/// The account of a validation, conversion or drawing. It is read-only, and its findings are ANNOKIT_WARNINGS.
pub const TYPE_REPORT: u32 = 0x03;
/// int: how many findings are errors.
pub const REPORT_ERRORS: u32 = 0x0301;
/// int: the pages converted.
pub const REPORT_PAGES: u32 = 0x0302;
/// int: the marks met.
pub const REPORT_MARKS_IN: u32 = 0x0303;
/// int: the marks that reached the output.
pub const REPORT_MARKS_OUT: u32 = 0x0304;
/// int: whether every page and mark could be read, and no redaction is in doubt. If not, the output may show what it
/// should hide.
pub const REPORT_COMPLETE: u32 = 0x0305;
/// int: the marks that a conversion left out on request.
pub const REPORT_MARKS_LEFT_OUT: u32 = 0x0306;
/// int: the marks that a conversion lost.
pub const REPORT_MARKS_LOST: u32 = 0x0307;
/// List of rect: the box round each area that a redaction destroyed in a conversion, in page pixels.
pub const REPORT_DESTROYED: u32 = 0x0308;
/// List of int: the page of each of those.
pub const REPORT_DESTROYED_PAGES: u32 = 0x0309;

/// Pixels, in rows from the top, each padded to a whole byte. annokit_parse reads a packed DIB, a BMP or a PNG,
/// and annokit_write gives a packed DIB.
pub const TYPE_BITMAP: u32 = 0x04;
/// int, read-only: pixels across.
pub const BITMAP_WIDTH: u32 = 0x0401;
/// int, read-only: pixels down.
pub const BITMAP_HEIGHT: u32 = 0x0402;
/// int, read-only: an ANNOKIT_PIXEL_ number.
pub const BITMAP_FORMAT: u32 = 0x0403;
/// int, read-only: the bytes in a row.
pub const BITMAP_STRIDE: u32 = 0x0404;
/// bytes, read-only: the rows.
pub const BITMAP_PIXELS: u32 = 0x0405;
/// List of color: the colours of ANNOKIT_PIXEL_INDEXED8.
pub const BITMAP_PALETTE: u32 = 0x0406;

/// One bit, the leftmost pixel in the high bit; 1 is black.
pub const PIXEL_BILEVEL: u32 = 1;
/// One byte that indexes the palette.
pub const PIXEL_INDEXED8: u32 = 2;
/// One byte; 0 is black.
pub const PIXEL_GRAY8: u32 = 3;
/// Two bytes, big-endian.
pub const PIXEL_GRAY16: u32 = 4;
/// A 32-bit float, big-endian.
pub const PIXEL_GRAY_FLOAT: u32 = 5;
/// Red, green, blue.
pub const PIXEL_RGB8: u32 = 6;
/// Red, green, blue, two big-endian bytes each.
pub const PIXEL_RGB16: u32 = 7;
/// Red, green, blue, alpha.
pub const PIXEL_RGBA8: u32 = 8;
/// Red, green, blue, alpha, two big-endian bytes each.
pub const PIXEL_RGBA16: u32 = 9;
/// Cyan, magenta, yellow, black.
pub const PIXEL_CMYK8: u32 = 10;

/// Shown as stored. Orientations are numbered as in TIFF.
pub const ORIENTATION_UPRIGHT: u32 = 1;
/// Left and right exchanged.
pub const ORIENTATION_MIRROR: u32 = 2;
/// A half turn.
pub const ORIENTATION_ROTATE_180: u32 = 3;
/// Top and bottom exchanged.
pub const ORIENTATION_MIRROR_ROTATE_180: u32 = 4;
/// Mirrored, then three quarter turns clockwise.
pub const ORIENTATION_MIRROR_ROTATE_270: u32 = 5;
/// A quarter turn clockwise.
pub const ORIENTATION_ROTATE_90: u32 = 6;
/// Mirrored, then a quarter turn clockwise.
pub const ORIENTATION_MIRROR_ROTATE_90: u32 = 7;
/// Three quarter turns clockwise.
pub const ORIENTATION_ROTATE_270: u32 = 8;

/// Fonts to draw with, which remember what they have loaded. See annokit_fonts_new.
pub const TYPE_FONTS: u32 = 0x05;
