//! Documents, their pages and their marks, and what they convert to.

/// An open file of any format. See annokit_open.
pub const TYPE_DOCUMENT: u32 = 0x10;
/// int, read-only: an ANNOKIT_INPUT_ number.
pub const DOCUMENT_FORMAT: u32 = 0x1001;
/// int, read-only: how many pages there are.
pub const DOCUMENT_PAGE_COUNT: u32 = 0x1002;
/// List of ANNOKIT_TYPE_PROPERTY: what it says about itself, even where that quotes what a redaction hides. One that is
/// appended goes into PDF, PNG, SVG and JSON and outranks the file's own; an empty value takes it back.
pub const DOCUMENT_PROPERTIES: u32 = 0x1003;
/// int, read-only: whether any mark is a redaction, or could not be read and so may be one.
pub const DOCUMENT_MAY_HOLD_REDACTION: u32 = 0x1004;
/// int, read-only: whether it may under ANNOKIT_CONVERT_REDACT.
pub const DOCUMENT_MAY_HOLD_COVER: u32 = 0x1005;

/// TIFF, with or without Wang and V++ tags.
pub const INPUT_TIFF: u32 = 1;
/// At Work Fax.
pub const INPUT_AWG3: u32 = 2;
/// FileNet P8 annotations.
pub const INPUT_P8: u32 = 3;
/// XFDF.
pub const INPUT_XFDF: u32 = 4;
/// annokit's JSON.
pub const INPUT_JSON: u32 = 5;
/// An X3D or VRML scene.
pub const INPUT_X3D: u32 = 6;
/// A JPEG picture.
pub const INPUT_JPEG: u32 = 7;
/// A PNG picture.
pub const INPUT_PNG: u32 = 8;
/// A Windows bitmap.
pub const INPUT_BMP: u32 = 9;
/// A GIF picture.
pub const INPUT_GIF: u32 = 10;
/// PDF.
pub const INPUT_PDF: u32 = 11;

/// Whatever the file's name says.
pub const OUTPUT_BY_EXTENSION: u32 = 0;
/// PDF.
pub const OUTPUT_PDF: u32 = 1;
/// PNG, a file for each page.
pub const OUTPUT_PNG: u32 = 2;
/// SVG, a file for each page.
pub const OUTPUT_SVG: u32 = 3;
/// TIFF, with the marks in a private tag.
pub const OUTPUT_TIFF: u32 = 4;
/// At Work Fax.
pub const OUTPUT_AWG3: u32 = 5;
/// The marks as XFDF.
pub const OUTPUT_XFDF: u32 = 6;
/// The pages' sizes and marks as JSON.
pub const OUTPUT_JSON: u32 = 7;
/// A folder with an XML file for each mark or, in memory, one list.
pub const OUTPUT_P8: u32 = 8;
/// The marks as an ImageJ RoiSet.zip.
pub const OUTPUT_IMAGEJ: u32 = 9;
/// The marks as GeoJSON.
pub const OUTPUT_GEOJSON: u32 = 10;
/// A scene in the XML encoding.
pub const OUTPUT_X3D_XML: u32 = 11;
/// A scene in the Classic VRML encoding.
pub const OUTPUT_X3D_CLASSIC: u32 = 12;
/// A scene in the JSON encoding.
pub const OUTPUT_X3D_JSON: u32 = 13;
/// A scene's labels as a spreadsheet, which annokit_add_marks_file takes back.
pub const OUTPUT_CSV: u32 = 14;

/// Makes the marks part of the page. This and those below go in annokit_convert_options.flags.
pub const CONVERT_BURN: u32 = 1;
/// Leaves out the document's own marks. A redaction is refused unless it is burned.
pub const CONVERT_STRIP: u32 = 2;
/// Treats every mark that hides the page and says nothing itself as a redaction.
pub const CONVERT_REDACT: u32 = 4;
/// Fails, leaving no file, if there is a warning.
pub const CONVERT_STRICT: u32 = 8;
/// Replaces a file that exists.
pub const CONVERT_OVERWRITE: u32 = 16;
/// Writes PDF as PDF/A-2b.
pub const CONVERT_PDFA: u32 = 32;
/// Compresses a scene.
pub const CONVERT_GZIP: u32 = 64;
/// Puts added marks in a TIFF's V++ tag, not its Wang tag.
pub const CONVERT_VPP_TAG: u32 = 128;
/// Re-codes every fax page on its way into PDF, which is slower but finds damage.
pub const CONVERT_RECODE: u32 = 256;
/// Drawing on a surface or a device context: shows the marks that are printed, not those of the screen. A printer's
/// device context implies it.
pub const CONVERT_FOR_PRINT: u32 = 512;
/// Leaves out each mark that only some people could see. A redaction is applied all the same.
pub const CONVERT_OMIT_RESTRICTED: u32 = 1024;
/// Fails if there is such a mark. With neither flag it is kept, with a warning.
pub const CONVERT_REFUSE_RESTRICTED: u32 = 2048;
/// Copies coded pages into PDF without reading them, so damage goes unnoticed. A page with a redaction is always read.
pub const CONVERT_UNCHECKED: u32 = 4096;

/// A surface of blue, green, red, as in a 24-bit DIB.
pub const LAYOUT_BGR: u32 = 1;
/// A surface of blue, green, red and a spare byte, as in a 32-bit DIB.
pub const LAYOUT_BGRX: u32 = 2;
/// A surface of blue, green, red, alpha.
pub const LAYOUT_BGRA: u32 = 3;
/// The same, premultiplied, as AlphaBlend takes it.
pub const LAYOUT_BGRA_PREMULTIPLIED: u32 = 4;
/// A surface of red, green, blue.
pub const LAYOUT_RGB: u32 = 5;
/// A surface of red, green, blue and a spare byte.
pub const LAYOUT_RGBX: u32 = 6;
/// A surface of red, green, blue, alpha.
pub const LAYOUT_RGBA: u32 = 7;

/// A page as it is shown, with its marks but without its pixels. A new one is US Letter at 100 dpi.
pub const TYPE_PAGE: u32 = 0x11;
/// int: its place in the document, from 1.
pub const PAGE_NUMBER: u32 = 0x1101;
/// int: pixels across.
pub const PAGE_WIDTH: u32 = 0x1102;
/// int: pixels down.
pub const PAGE_HEIGHT: u32 = 0x1103;
/// double: pixels per inch across.
pub const PAGE_DPI_X: u32 = 0x1104;
/// double: pixels per inch down.
pub const PAGE_DPI_Y: u32 = 0x1105;
/// List of ANNOKIT_TYPE_MARK, lowest first.
pub const PAGE_MARKS: u32 = 0x1106;
/// int, read-only: whether every mark could be read. One that could not may have been a redaction.
pub const PAGE_COMPLETE: u32 = 0x1107;

/// What an annotation of any format means, in page pixels. A new one is an empty rectangle. Its LINE_, TEXT_ and
/// PICTURE_ fields are three optional groups: setting one gives the others their defaults, and removing one removes
/// the group.
pub const TYPE_MARK: u32 = 0x12;
/// int: an ANNOKIT_KIND_ number.
pub const MARK_KIND: u32 = 0x1201;
/// rectf: its box before any rotation. With paths, it follows them and cannot be changed.
pub const MARK_BOUNDS: u32 = 0x1202;
/// text: what it says; where the kind draws no text, a comment.
pub const MARK_TEXT: u32 = 0x1203;
/// List of pointsf. Changing them sets the bounds.
pub const MARK_PATHS: u32 = 0x1204;
/// color, optional: the colour inside.
pub const MARK_FILL: u32 = 0x1205;
/// int: whether it multiplies with what is under it.
pub const MARK_HIGHLIGHTING: u32 = 0x1206;
/// double: from 0, solid, to 1.
pub const MARK_TRANSPARENCY: u32 = 0x1207;
/// double: degrees anticlockwise about its centre.
pub const MARK_ROTATION: u32 = 0x1208;
/// int: whether a note shows as an icon.
pub const MARK_COLLAPSED: u32 = 0x1209;
/// int: an ANNOKIT_VISIBLE_ number.
pub const MARK_VISIBILITY: u32 = 0x120A;
/// int: whether its source let only some people see it.
pub const MARK_RESTRICTED: u32 = 0x120B;
/// int, optional: the page that a click leads to. A mark has one link, to a page or to a target.
pub const MARK_LINK_PAGE: u32 = 0x120C;
/// text, optional: the URL, file or program that a click leads to, unchecked.
pub const MARK_LINK_TARGET: u32 = 0x120D;
/// text, optional: what its source calls it.
pub const MARK_ID: u32 = 0x120E;
/// text, optional: the set that it belongs to.
pub const MARK_GROUP: u32 = 0x120F;
/// text, optional: who made it.
pub const MARK_AUTHOR: u32 = 0x1210;
/// text, optional: who changed it last.
pub const MARK_EDITOR: u32 = 0x1211;
/// int, optional: when it was made, in Unix seconds.
pub const MARK_CREATED: u32 = 0x1212;
/// int, optional: when it was last changed, in Unix seconds.
pub const MARK_MODIFIED: u32 = 0x1213;
/// text, optional: what it is about.
pub const MARK_SUBJECT: u32 = 0x1214;
/// text, optional: the ID of the mark on the same page that it answers.
pub const MARK_REPLY_TO: u32 = 0x1215;
/// text, optional: a reviewer's verdict, such as "Accepted".
pub const MARK_STATE: u32 = 0x1216;
/// text, optional: the set of verdicts that the state is one of. Setting a state sets "Review" or "Marked".
pub const MARK_STATE_MODEL: u32 = 0x1217;
/// color: of the line or border.
pub const MARK_LINE_COLOR: u32 = 0x1220;
/// double: in page pixels.
pub const MARK_LINE_WIDTH: u32 = 0x1221;
/// int: an ANNOKIT_DASH_ number.
pub const MARK_LINE_DASH: u32 = 0x1222;
/// double: the length of the arrowhead at the first point, or 0.
pub const MARK_LINE_START_ARROW: u32 = 0x1223;
/// double: the length of the arrowhead at the last point, or 0.
pub const MARK_LINE_END_ARROW: u32 = 0x1224;
/// text: the font family.
pub const MARK_TEXT_FONT: u32 = 0x1240;
/// double: in points.
pub const MARK_TEXT_SIZE: u32 = 0x1241;
/// color: of the letters.
pub const MARK_TEXT_COLOR: u32 = 0x1242;
/// int: whether the text is bold.
pub const MARK_TEXT_BOLD: u32 = 0x1243;
/// int: whether it is italic.
pub const MARK_TEXT_ITALIC: u32 = 0x1244;
/// int: whether it is underlined.
pub const MARK_TEXT_UNDERLINE: u32 = 0x1245;
/// int: whether it is struck out.
pub const MARK_TEXT_STRIKEOUT: u32 = 0x1246;
/// int: an ANNOKIT_ALIGN_ number.
pub const MARK_TEXT_ALIGNMENT: u32 = 0x1247;
/// int: whether the lines are centred between top and bottom.
pub const MARK_TEXT_MIDDLE: u32 = 0x1248;
/// int: anticlockwise quarter turns inside the bounds, 0 to 3.
pub const MARK_TEXT_TURNS: u32 = 0x1249;
/// ANNOKIT_TYPE_BITMAP, optional: the stored pixels. Removing it leaves the group.
pub const MARK_PICTURE_BITMAP: u32 = 0x1260;
/// text, optional: the file it came from or refers to. Removing it leaves the group.
pub const MARK_PICTURE_FILE: u32 = 0x1261;
/// int: whether the document holds only the file's name.
pub const MARK_PICTURE_REFERENCED: u32 = 0x1262;
/// int: an ANNOKIT_ORIENTATION_ number.
pub const MARK_PICTURE_ORIENTATION: u32 = 0x1263;
/// int: whether white lets the page show.
pub const MARK_PICTURE_TRANSPARENT: u32 = 0x1264;

/// A line between two points; with an arrowhead, an arrow.
pub const KIND_LINE: u32 = 1;
/// Freehand strokes.
pub const KIND_INK: u32 = 2;
/// Joined straight lines.
pub const KIND_POLYLINE: u32 = 3;
/// A closed path.
pub const KIND_POLYGON: u32 = 4;
/// Its bounds.
pub const KIND_RECTANGLE: u32 = 5;
/// The ellipse in its bounds.
pub const KIND_ELLIPSE: u32 = 6;
/// A fill that multiplies.
pub const KIND_HIGHLIGHT: u32 = 7;
/// A fill that destroys what it covers.
pub const KIND_REDACTION: u32 = 8;
/// Text wrapped in its bounds.
pub const KIND_TEXT: u32 = 9;
/// Text broken only at its own line ends.
pub const KIND_STAMP: u32 = 10;
/// Text on a coloured sheet.
pub const KIND_NOTE: u32 = 11;
/// A picture stretched to its bounds.
pub const KIND_IMAGE: u32 = 12;
/// A picture under all other marks.
pub const KIND_FORM: u32 = 13;
/// A small cross.
pub const KIND_POINT: u32 = 14;
/// An area to be read by OCR.
pub const KIND_OCR_REGION: u32 = 15;

/// In annokit_mark_info.flags: the mark has a line or a border.
pub const INFO_HAS_LINE: u32 = 1;
/// It is filled.
pub const INFO_HAS_FILL: u32 = 2;
/// A click on it leads somewhere.
pub const INFO_HAS_LINK: u32 = 4;
/// It is a redaction, or hides the page as one does.
pub const INFO_OPAQUE: u32 = 8;
/// Its source let only some people see it.
pub const INFO_RESTRICTED: u32 = 16;

/// On screen and in print.
pub const VISIBLE_ALWAYS: u32 = 0;
/// Not in print.
pub const VISIBLE_ON_SCREEN: u32 = 1;
/// Not on screen.
pub const VISIBLE_IN_PRINT: u32 = 2;
/// Hidden.
pub const VISIBLE_NEVER: u32 = 3;

/// No gaps. Dashes are numbered as Windows pen styles are.
pub const DASH_SOLID: u32 = 0;
/// Dashes.
pub const DASH_DASH: u32 = 1;
/// Dots.
pub const DASH_DOT: u32 = 2;
/// A dash, then a dot.
pub const DASH_DASH_DOT: u32 = 3;
/// A dash, then two dots.
pub const DASH_DASH_DOT_DOT: u32 = 4;

/// Against the left side.
pub const ALIGN_LEFT: u32 = 0;
/// In the middle.
pub const ALIGN_CENTER: u32 = 1;
/// Against the right side.
pub const ALIGN_RIGHT: u32 = 2;

/// Something that a document says about itself.
pub const TYPE_PROPERTY: u32 = 0x13;
/// text: such as "title", "id", "author", "description" or "keywords".
pub const PROPERTY_NAME: u32 = 0x1301;
/// text: what it says.
pub const PROPERTY_VALUE: u32 = 0x1302;
/// int, optional, read-only: the page that it is about, if not the whole document.
pub const PROPERTY_PAGE: u32 = 0x1303;

/// The files of a document of several parts. See annokit_open_parts.
pub const TYPE_PARTS: u32 = 0x14;
/// List of text: their paths, in order.
pub const PARTS_PATHS: u32 = 0x1401;

/// In annokit_add_marks_with: the marks' own access lists say who may see them.
pub const ACCESS_AS_STATED: u32 = 0;
/// Only some of those who may see the document may see the marks.
pub const ACCESS_RESTRICTED: u32 = 1;
/// All of them may.
pub const ACCESS_OPEN: u32 = 2;
