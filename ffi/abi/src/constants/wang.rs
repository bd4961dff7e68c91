//! Wang (eiStream) annotations.

/// The Wang annotations of one page: the content of TIFF tag 32932.
pub const TYPE_WANG: u32 = 0x20;
/// List of ANNOKIT_TYPE_WANG_MARK, lowest first. One that is added receives its number and the default blocks.
pub const WANG_MARKS: u32 = 0x2001;
/// List of ANNOKIT_TYPE_WANG_BLOCK, kept by name: the blocks that every new mark receives.
pub const WANG_DEFAULTS: u32 = 0x2002;
/// int: 16 or 32, the width of the writer's int. It can be changed while there are no marks, which resets HEADER.
pub const WANG_INT_BITS: u32 = 0x2003;
/// bytes, read-only: the four reserved bytes at the start.
pub const WANG_HEADER: u32 = 0x2004;
/// int, read-only: whether all was understood. If not, marks may be missing, a redaction among them.
pub const WANG_COMPLETE: u32 = 0x2005;
/// bytes, read-only: what follows the point where parsing stopped.
pub const WANG_UNREAD: u32 = 0x2006;
/// List of int, read-only: the type of each entry that is not a default, a mark or a block.
pub const WANG_UNKNOWN_TYPES: u32 = 0x2007;
/// List of bytes, read-only: the content of each such entry.
pub const WANG_UNKNOWN_DATA: u32 = 0x2008;

/// One Wang mark. See annokit_wang_mark_new.
pub const TYPE_WANG_MARK: u32 = 0x21;
/// int: uType, an ANNOKIT_WANG_KIND_ number or any other.
pub const WANG_MARK_KIND: u32 = 0x2101;
/// rect: lrBounds. Points move with its top left corner.
pub const WANG_MARK_BOUNDS: u32 = 0x2102;
/// color: rgbColor1, of lines, shapes, plain text and a note's paper.
pub const WANG_MARK_COLOR1: u32 = 0x2103;
/// color: rgbColor2, of a note's text.
pub const WANG_MARK_COLOR2: u32 = 0x2104;
/// int: bHighlighting.
pub const WANG_MARK_HIGHLIGHTING: u32 = 0x2105;
/// int: bTransparent.
pub const WANG_MARK_TRANSPARENT: u32 = 0x2106;
/// int: uLineSize.
pub const WANG_MARK_LINE_SIZE: u32 = 0x2107;
/// int: bVisible.
pub const WANG_MARK_VISIBLE: u32 = 0x2108;
/// int: Time, in Unix seconds, or 0.
pub const WANG_MARK_TIME: u32 = 0x2109;
/// int: uReserved1.
pub const WANG_MARK_RESERVED1: u32 = 0x210A;
/// int: uReserved2.
pub const WANG_MARK_RESERVED2: u32 = 0x210B;
/// int: bReserved3.
pub const WANG_MARK_RESERVED3: u32 = 0x210C;
/// int: dwReserved4.
pub const WANG_MARK_RESERVED4: u32 = 0x210D;
/// 10 int: lReserved.
pub const WANG_MARK_RESERVED: u32 = 0x210E;
/// List of ANNOKIT_TYPE_WANG_BLOCK, kept by name: all blocks as stored. The fields below decode them.
pub const WANG_MARK_BLOCKS: u32 = 0x210F;
/// int, optional, read-only: OiIndex.
pub const WANG_MARK_INDEX: u32 = 0x2110;
/// text, optional: OiGroup.
pub const WANG_MARK_GROUP: u32 = 0x2111;
/// text, optional: OiOwnNm.
pub const WANG_MARK_AUTHOR: u32 = 0x2112;
/// text, optional: OiModNm.
pub const WANG_MARK_EDITOR: u32 = 0x2113;
/// int, optional: when it was last changed, in Unix seconds; not before TIME, or 1990.
pub const WANG_MARK_MODIFIED: u32 = 0x2114;
/// int, read-only: the code page of its strings. Setting a string chooses one that holds them all.
pub const WANG_MARK_CODE_PAGE: u32 = 0x2115;
/// points, optional: of a line or polygon, in page pixels. Setting them sets the bounds.
pub const WANG_MARK_POINTS: u32 = 0x2116;
/// ANNOKIT_TYPE_WANG_LINK, optional: OiHypLnk.
pub const WANG_MARK_LINK: u32 = 0x2117;
/// text, optional: the text without markup. The TEXT_ fields are there if it is.
pub const WANG_MARK_TEXT: u32 = 0x2120;
/// int: tenths of a degree anticlockwise: 0, 900, 1800 or 2700.
pub const WANG_MARK_TEXT_ORIENTATION: u32 = 0x2121;
/// int, read-only: 72000 over the page's vertical resolution when the mark was made.
pub const WANG_MARK_TEXT_SCALE: u32 = 0x2122;
/// int, read-only: whether it is stored as RTF.
pub const WANG_MARK_TEXT_IS_RTF: u32 = 0x2123;
/// int, read-only: whether it is stored as UTF-16.
pub const WANG_MARK_TEXT_IS_UTF16: u32 = 0x2124;
/// int, read-only: whether some bytes had no meaning.
pub const WANG_MARK_TEXT_IS_UNDECODABLE: u32 = 0x2125;
/// int, read-only: whether its end may be missing.
pub const WANG_MARK_TEXT_IS_TRUNCATED: u32 = 0x2126;
/// text: lfFaceName.
pub const WANG_MARK_FONT_NAME: u32 = 0x2140;
/// int: lfHeight, in points.
pub const WANG_MARK_FONT_HEIGHT: u32 = 0x2141;
/// int: lfWidth.
pub const WANG_MARK_FONT_WIDTH: u32 = 0x2142;
/// int: lfEscapement.
pub const WANG_MARK_FONT_ESCAPEMENT: u32 = 0x2143;
/// int: lfOrientation.
pub const WANG_MARK_FONT_ORIENTATION: u32 = 0x2144;
/// int: lfWeight.
pub const WANG_MARK_FONT_WEIGHT: u32 = 0x2145;
/// int: lfItalic.
pub const WANG_MARK_FONT_ITALIC: u32 = 0x2146;
/// int: lfUnderline.
pub const WANG_MARK_FONT_UNDERLINE: u32 = 0x2147;
/// int: lfStrikeOut.
pub const WANG_MARK_FONT_STRIKEOUT: u32 = 0x2148;
/// int: lfCharSet.
pub const WANG_MARK_FONT_CHARSET: u32 = 0x2149;
/// int: lfOutPrecision.
pub const WANG_MARK_FONT_OUT_PRECISION: u32 = 0x214A;
/// int: lfClipPrecision.
pub const WANG_MARK_FONT_CLIP_PRECISION: u32 = 0x214B;
/// int: lfQuality.
pub const WANG_MARK_FONT_QUALITY: u32 = 0x214C;
/// int: lfPitchAndFamily.
pub const WANG_MARK_FONT_PITCH_AND_FAMILY: u32 = 0x214D;
/// text, optional: OiFilNam.
pub const WANG_MARK_FILE_NAME: u32 = 0x2160;
/// ANNOKIT_TYPE_BITMAP, write-only: an embedded picture. annokit_decode reads it.
pub const WANG_MARK_IMAGE: u32 = 0x2161;
/// int, optional: an ANNOKIT_ORIENTATION_ number.
pub const WANG_MARK_IMAGE_ORIENTATION: u32 = 0x2162;
/// int, optional, read-only: the same in Wang's own numbering, as stored.
pub const WANG_MARK_IMAGE_ROTATION: u32 = 0x2163;
/// int, optional, read-only: it should be 1000.
pub const WANG_MARK_IMAGE_SCALE: u32 = 0x2164;
/// List of int, read-only: nHRes, nVRes, nOrigHRes and nOrigVRes.
pub const WANG_MARK_IMAGE_DPI: u32 = 0x2165;
/// List of int, read-only: bReserved1, bReserved2 and nReserved.
pub const WANG_MARK_IMAGE_RESERVED: u32 = 0x2166;

/// A picture stored in the mark.
pub const WANG_KIND_EMBEDDED_IMAGE: u32 = 1;
/// A picture in another file.
pub const WANG_KIND_IMAGE_REFERENCE: u32 = 2;
/// A straight line.
pub const WANG_KIND_LINE: u32 = 3;
/// A line through many points.
pub const WANG_KIND_FREEHAND: u32 = 4;
/// A rectangle's outline.
pub const WANG_KIND_HOLLOW_RECTANGLE: u32 = 5;
/// A solid rectangle, or a highlight.
pub const WANG_KIND_FILLED_RECTANGLE: u32 = 6;
/// Text from the keyboard.
pub const WANG_KIND_TYPED_TEXT: u32 = 7;
/// Text copied from a file.
pub const WANG_KIND_TEXT_FROM_FILE: u32 = 8;
/// A text stamp.
pub const WANG_KIND_STAMP: u32 = 9;
/// Text on a coloured rectangle.
pub const WANG_KIND_NOTE: u32 = 10;
/// A picture in another file, under all other marks.
pub const WANG_KIND_FORM: u32 = 12;
/// An area to run OCR on.
pub const WANG_KIND_OCR_REGION: u32 = 13;
/// A polygon's outline.
pub const WANG_KIND_HOLLOW_POLYGON: u32 = 14;
/// A solid polygon.
pub const WANG_KIND_FILLED_POLYGON: u32 = 15;

/// Named bytes of a Wang mark.
pub const TYPE_WANG_BLOCK: u32 = 0x22;
/// text: one to eight ASCII characters.
pub const WANG_BLOCK_NAME: u32 = 0x2201;
/// bytes: the content.
pub const WANG_BLOCK_DATA: u32 = 0x2202;

/// Where a click on a Wang mark leads.
pub const TYPE_WANG_LINK: u32 = 0x23;
/// text: a URL or a file name.
pub const WANG_LINK_TARGET: u32 = 0x2301;
/// text: a place in the target, such as a page number.
pub const WANG_LINK_LOCATION: u32 = 0x2302;
/// text: where a relative target starts from.
pub const WANG_LINK_DIRECTORY: u32 = 0x2303;
/// int: 1 if it may be removed, plus 2 if it leads into this document.
pub const WANG_LINK_FLAGS: u32 = 0x2304;
/// int: nVersion.
pub const WANG_LINK_VERSION: u32 = 0x2305;
