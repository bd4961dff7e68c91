//! V++ attachment lists.

use crate::{Field, Type};

/// A V++ attachment list: the content of TIFF tag 33825.
pub const TYPE_VPP: Type = 0x30;
/// List of ANNOKIT_TYPE_VPP_FLAG.
pub const VPP_FLAGS: Field = 0x3001;
/// List of rect: the rectangular regions.
pub const VPP_RECTANGLES: Field = 0x3002;
/// points, optional: the polygonal region.
pub const VPP_POLYGON: Field = 0x3003;
/// ANNOKIT_TYPE_VPP_SETTINGS, optional.
pub const VPP_SETTINGS: Field = 0x3004;
/// List of ANNOKIT_TYPE_VPP_ITEM, kept by GUID: all items as stored. The fields above decode them.
pub const VPP_ITEMS: Field = 0x3005;
/// int: whether numbers are big-endian. It can be set while there are no items.
pub const VPP_BIG_ENDIAN: Field = 0x3006;
/// int, read-only: whether the list was read without damage.
pub const VPP_COMPLETE: Field = 0x3007;
/// bytes, read-only: what follows the last whole item.
pub const VPP_UNREAD: Field = 0x3008;

/// A marked position.
pub const TYPE_VPP_FLAG: Type = 0x31;
/// int: the column.
pub const VPP_FLAG_X: Field = 0x3101;
/// int: the row.
pub const VPP_FLAG_Y: Field = 0x3102;
/// int: the frame, from 0, or -1 for every frame.
pub const VPP_FLAG_Z: Field = 0x3103;
/// int: reserved; it should be -1.
pub const VPP_FLAG_T: Field = 0x3104;

/// How V++ displays the image.
pub const TYPE_VPP_SETTINGS: Type = 0x32;
/// 4 int: overall, red, green and blue.
pub const VPP_SETTINGS_BRIGHTNESS: Field = 0x3201;
/// 4 int: overall, red, green and blue.
pub const VPP_SETTINGS_CONTRAST: Field = 0x3202;
/// 4 double: overall, red, green and blue.
pub const VPP_SETTINGS_GAMMA: Field = 0x3203;
/// bytes: the 68 of TDisplayMode.
pub const VPP_SETTINGS_MODE: Field = 0x3204;
/// int: milliseconds between a movie's frames.
pub const VPP_SETTINGS_INTERVAL: Field = 0x3205;

/// One entry of a V++ list.
pub const TYPE_VPP_ITEM: Type = 0x33;
/// guid: what identifies the content.
pub const VPP_ITEM_GUID: Field = 0x3301;
/// bytes: the content.
pub const VPP_ITEM_DATA: Field = 0x3302;
