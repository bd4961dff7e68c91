//! V++ attachment lists.

/// A V++ attachment list: the content of TIFF tag 33825.
pub const TYPE_VPP: u32 = 0x30;
/// List of ANNOKIT_TYPE_VPP_FLAG.
pub const VPP_FLAGS: u32 = 0x3001;
/// List of rect: the rectangular regions.
pub const VPP_RECTANGLES: u32 = 0x3002;
/// points, optional: the polygonal region.
pub const VPP_POLYGON: u32 = 0x3003;
/// ANNOKIT_TYPE_VPP_SETTINGS, optional.
pub const VPP_SETTINGS: u32 = 0x3004;
/// List of ANNOKIT_TYPE_VPP_ITEM, kept by GUID: all items as stored. The fields above decode them.
pub const VPP_ITEMS: u32 = 0x3005;
/// int: whether numbers are big-endian. It can be set while there are no items.
pub const VPP_BIG_ENDIAN: u32 = 0x3006;
/// int, read-only: whether the list was read without damage.
pub const VPP_COMPLETE: u32 = 0x3007;
/// bytes, read-only: what follows the last whole item.
pub const VPP_UNREAD: u32 = 0x3008;

/// A marked position.
pub const TYPE_VPP_FLAG: u32 = 0x31;
/// int: the column.
pub const VPP_FLAG_X: u32 = 0x3101;
/// int: the row.
pub const VPP_FLAG_Y: u32 = 0x3102;
/// int: the frame, from 0, or -1 for every frame.
pub const VPP_FLAG_Z: u32 = 0x3103;
/// int: reserved; it should be -1.
pub const VPP_FLAG_T: u32 = 0x3104;

/// How V++ displays the image.
pub const TYPE_VPP_SETTINGS: u32 = 0x32;
/// 4 int: overall, red, green and blue.
pub const VPP_SETTINGS_BRIGHTNESS: u32 = 0x3201;
/// 4 int: overall, red, green and blue.
pub const VPP_SETTINGS_CONTRAST: u32 = 0x3202;
/// 4 double: overall, red, green and blue.
pub const VPP_SETTINGS_GAMMA: u32 = 0x3203;
/// bytes: the 68 of TDisplayMode.
pub const VPP_SETTINGS_MODE: u32 = 0x3204;
/// int: milliseconds between a movie's frames.
pub const VPP_SETTINGS_INTERVAL: u32 = 0x3205;

/// One entry of a V++ list.
pub const TYPE_VPP_ITEM: u32 = 0x33;
/// guid: what identifies the content.
pub const VPP_ITEM_GUID: u32 = 0x3301;
/// bytes: the content.
pub const VPP_ITEM_DATA: u32 = 0x3302;
