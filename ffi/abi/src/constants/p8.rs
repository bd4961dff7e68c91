//! FileNet P8 annotations.

/// A file of FileNet P8 annotations. A new one is an empty FnDocAnnoList.
pub const TYPE_P8: u32 = 0x40;
/// List of ANNOKIT_TYPE_P8_ANNOTATION and ANNOKIT_TYPE_P8_UNREADABLE. One that is appended goes after the last on
/// its page. In a file with a list for each page, so does one that replaces another page's, and one can be inserted
/// only beside another of its page.
pub const P8_ENTRIES: u32 = 0x4001;

/// One FnAnno; annokit_write gives it as P8 stores it. See annokit_p8_annotation_new. Positions are in inches,
/// but in pixels for polygons without EXT. A field that its class lacks is absent.
pub const TYPE_P8_ANNOTATION: u32 = 0x41;
/// int, optional, read-only: an ANNOKIT_P8_CLASS_ number, if the class is known.
pub const P8_ANNOTATION_CLASS: u32 = 0x4101;
/// rectf: from F_LEFT, F_TOP, F_WIDTH and F_HEIGHT. To move a line or a polygon, set its POINTS.
pub const P8_ANNOTATION_BOUNDS: u32 = 0x4102;
/// int: F_PAGENUMBER.
pub const P8_ANNOTATION_ELEMENT: u32 = 0x4103;
/// int: F_MULTIPAGETIFFPAGENUMBER.
pub const P8_ANNOTATION_TIFF_PAGE: u32 = 0x4104;
/// text: F_TEXT.
pub const P8_ANNOTATION_TEXT: u32 = 0x4105;
/// text, optional: F_ID.
pub const P8_ANNOTATION_ID: u32 = 0x4106;
/// text, optional: F_ANNOTATEDID.
pub const P8_ANNOTATION_ANNOTATED_ID: u32 = 0x4107;
/// text, optional: F_NAME.
pub const P8_ANNOTATION_NAME: u32 = 0x4108;
/// text, optional: F_CREATOR.
pub const P8_ANNOTATION_CREATOR: u32 = 0x4109;
/// int, optional: F_ENTRYDATE, in Unix seconds.
pub const P8_ANNOTATION_CREATED: u32 = 0x410A;
/// int, optional: F_MODIFYDATE, in Unix seconds.
pub const P8_ANNOTATION_MODIFIED: u32 = 0x410B;
/// int, optional: F_ORDINAL.
pub const P8_ANNOTATION_ORDINAL: u32 = 0x410C;
/// int: F_VIEWOPTION: 1 on screen, 2 in print, 3 both.
pub const P8_ANNOTATION_VIEW_OPTION: u32 = 0x410D;
/// double, optional: F_IMAGEROTATION.
pub const P8_ANNOTATION_IMAGE_ROTATION: u32 = 0x410E;
/// double, optional: F_SCALE.
pub const P8_ANNOTATION_SCALE: u32 = 0x410F;
/// bytes: F_CUSTOM_BYTES.
pub const P8_ANNOTATION_CUSTOM_BYTES: u32 = 0x4110;
/// int, optional: an ANNOKIT_P8_STATE_ number.
pub const P8_ANNOTATION_STATE: u32 = 0x4111;
/// List of ANNOKIT_TYPE_P8_ATTRIBUTE, kept by name: every attribute of PropDesc, known or not.
pub const P8_ANNOTATION_ATTRIBUTES: u32 = 0x4112;
/// List of text: the unknown children of PropDesc, as XML.
pub const P8_ANNOTATION_CHILDREN: u32 = 0x4113;
/// List of ANNOKIT_TYPE_P8_ATTRIBUTE: the unknown attributes of FnAnno.
pub const P8_ANNOTATION_OUTER_ATTRIBUTES: u32 = 0x4114;
/// List of text: the other children of FnAnno, as XML.
pub const P8_ANNOTATION_OUTER_CHILDREN: u32 = 0x4115;
/// List of ANNOKIT_TYPE_P8_ACCESS: its security element, if that is understood. A change writes the element anew,
/// with only what the entries hold.
pub const P8_ANNOTATION_ACCESS: u32 = 0x4116;
/// int, read-only: whether someone who sees the document might not see it.
pub const P8_ANNOTATION_RESTRICTED: u32 = 0x4117;
/// int, read-only: whether it is a redaction, or of no known shape and like one.
pub const P8_ANNOTATION_MAY_BE_REDACTION: u32 = 0x4118;
/// int, optional, read-only: the line on which it began.
pub const P8_ANNOTATION_SOURCE_LINE: u32 = 0x4119;
/// pointsf: of a line, arrow, pen or polygon. Setting them sets the bounds.
pub const P8_ANNOTATION_POINTS: u32 = 0x4120;
/// color: F_LINE_COLOR or F_BORDER_COLOR.
pub const P8_ANNOTATION_LINE_COLOR: u32 = 0x4121;
/// double: F_LINE_WIDTH or F_BORDER_WIDTH, in pixels.
pub const P8_ANNOTATION_LINE_WIDTH: u32 = 0x4122;
/// int: F_LINE_STYLE or F_BORDER_STYLE, an ANNOKIT_DASH_ number.
pub const P8_ANNOTATION_LINE_STYLE: u32 = 0x4123;
/// int: F_LINE_BACKMODE or F_BORDER_BACKMODE: 1 transparent, 2 opaque.
pub const P8_ANNOTATION_LINE_BACK_MODE: u32 = 0x4124;
/// int: F_HASBORDER.
pub const P8_ANNOTATION_HAS_BORDER: u32 = 0x4125;
/// int: F_ARROWHEAD_SIZE, from 0 to 3.
pub const P8_ANNOTATION_ARROWHEAD: u32 = 0x4126;
/// color, optional: F_BRUSHCOLOR.
pub const P8_ANNOTATION_FILL: u32 = 0x4127;
/// int: F_TEXT_BACKMODE: 1 transparent, 2 opaque.
pub const P8_ANNOTATION_BACK_MODE: u32 = 0x4128;
/// color: F_FORECOLOR.
pub const P8_ANNOTATION_COLOR: u32 = 0x4129;
/// color: F_BACKCOLOR.
pub const P8_ANNOTATION_BACKGROUND: u32 = 0x412A;
/// double: F_ROTATION, in degrees.
pub const P8_ANNOTATION_ROTATION: u32 = 0x412B;
/// text, optional: F_TEXT_ALIGNMENT.
pub const P8_ANNOTATION_ALIGNMENT: u32 = 0x412C;
/// text: F_FONT_NAME.
pub const P8_ANNOTATION_FONT_NAME: u32 = 0x412D;
/// double: F_FONT_SIZE.
pub const P8_ANNOTATION_FONT_SIZE: u32 = 0x412E;
/// int: F_FONT_BOLD.
pub const P8_ANNOTATION_FONT_BOLD: u32 = 0x412F;
/// int: F_FONT_ITALIC.
pub const P8_ANNOTATION_FONT_ITALIC: u32 = 0x4130;
/// int: F_FONT_UNDERLINE.
pub const P8_ANNOTATION_FONT_UNDERLINE: u32 = 0x4131;
/// int: F_FONT_STRIKETHROUGH.
pub const P8_ANNOTATION_FONT_STRIKETHROUGH: u32 = 0x4132;

/// Arrow.
pub const P8_CLASS_ARROW: u32 = 1;
/// Highlight.
pub const P8_CLASS_HIGHLIGHT: u32 = 2;
/// Pen.
pub const P8_CLASS_PEN: u32 = 3;
/// Stamp.
pub const P8_CLASS_STAMP: u32 = 4;
/// StickyNote.
pub const P8_CLASS_STICKY_NOTE: u32 = 5;
/// Text.
pub const P8_CLASS_TEXT: u32 = 6;
/// v1-Highlight Polygon.
pub const P8_CLASS_HIGHLIGHT_POLYGON: u32 = 7;
/// v1-Line.
pub const P8_CLASS_LINE: u32 = 8;
/// v1-Open Polygon.
pub const P8_CLASS_OPEN_POLYGON: u32 = 9;
/// v1-Oval.
pub const P8_CLASS_OVAL: u32 = 10;
/// v1-Polygon.
pub const P8_CLASS_POLYGON: u32 = 11;
/// v1-Rectangle.
pub const P8_CLASS_RECTANGLE: u32 = 12;
/// v1-Redaction.
pub const P8_CLASS_REDACTION: u32 = 13;
/// v1-Redaction Polygon.
pub const P8_CLASS_REDACTION_POLYGON: u32 = 14;
/// v1-PolygonExt.
pub const P8_CLASS_POLYGON_EXT: u32 = 15;
/// v1-Open PolygonExt.
pub const P8_CLASS_OPEN_POLYGON_EXT: u32 = 16;
/// v1-Highlight PolygonExt.
pub const P8_CLASS_HIGHLIGHT_POLYGON_EXT: u32 = 17;
/// v1-Redaction PolygonExt.
pub const P8_CLASS_REDACTION_POLYGON_EXT: u32 = 18;
/// v1-Image Stamp.
pub const P8_CLASS_IMAGE_STAMP: u32 = 19;
/// v1-Note.
pub const P8_CLASS_NOTE: u32 = 20;
/// v1-AnnotInfo.
pub const P8_CLASS_ANNOT_INFO: u32 = 21;
/// The record of how a page is turned.
pub const P8_CLASS_PAGE_ROTATION: u32 = 22;

/// The server is to do nothing with it.
pub const P8_STATE_NONE: u32 = 0;
/// The server is to store it.
pub const P8_STATE_ADD: u32 = 1;
/// The server is to replace it.
pub const P8_STATE_CHANGE: u32 = 2;
/// The server is to delete it.
pub const P8_STATE_REMOVE: u32 = 3;

/// An annotation that could not be read, or the rest of a cut file. It is read-only, and written back as it was.
pub const TYPE_P8_UNREADABLE: u32 = 0x42;
/// text: why.
pub const P8_UNREADABLE_ERROR: u32 = 0x4201;
/// text: the XML.
pub const P8_UNREADABLE_SOURCE: u32 = 0x4202;
/// int: the line on which it began.
pub const P8_UNREADABLE_LINE: u32 = 0x4203;
/// int, optional: its page.
pub const P8_UNREADABLE_PAGE: u32 = 0x4204;
/// int, optional: an ANNOKIT_P8_CLASS_ number.
pub const P8_UNREADABLE_CLASS: u32 = 0x4205;
/// int: true unless it is known to be something else.
pub const P8_UNREADABLE_MAY_BE_REDACTION: u32 = 0x4206;
/// int: whether reading stopped here.
pub const P8_UNREADABLE_IS_REST_OF_FILE: u32 = 0x4207;

/// An XML attribute.
pub const TYPE_P8_ATTRIBUTE: u32 = 0x43;
/// text: its name.
pub const P8_ATTRIBUTE_NAME: u32 = 0x4301;
/// text: its value, not escaped.
pub const P8_ATTRIBUTE_VALUE: u32 = 0x4302;

/// Rights given to, or taken from, one user or group. A new one lets everyone see.
pub const TYPE_P8_ACCESS: u32 = 0x44;
/// text: the user or group.
pub const P8_ACCESS_PRINCIPAL: u32 = 0x4401;
/// int: whether the rights are given, not taken.
pub const P8_ACCESS_ALLOW: u32 = 0x4402;
/// int: the Content Engine's access mask.
pub const P8_ACCESS_MASK: u32 = 0x4403;
/// int: an ANNOKIT_P8_SOURCE_ number.
pub const P8_ACCESS_SOURCE: u32 = 0x4404;
/// int, optional: an ANNOKIT_P8_LEVEL_ number. Setting it sets the mask, so set ALLOW first.
pub const P8_ACCESS_LEVEL: u32 = 0x4405;

/// Set on the annotation.
pub const P8_SOURCE_DIRECT: u32 = 0;
/// From a security template.
pub const P8_SOURCE_TEMPLATE: u32 = 1;
/// From the document.
pub const P8_SOURCE_INHERITED: u32 = 2;

/// May see it.
pub const P8_LEVEL_VIEW: u32 = 1;
/// May also change it.
pub const P8_LEVEL_MODIFY: u32 = 2;
/// May also delete it and change its security.
pub const P8_LEVEL_OWNER: u32 = 3;
