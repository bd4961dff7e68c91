//! At Work Fax files.

/// An At Work Fax (AWG3) file.
pub const TYPE_AWG3: u32 = 0x50;
/// List of ANNOKIT_TYPE_AWG3_PAGE. Changing it sets all headers' numbers and offsets to fit, closes a
/// cut page, and so empties ANNOKIT_WARNINGS.
pub const AWG3_PAGES: u32 = 0x5001;
/// bytes: what comes before the first header. Setting it drops the trailer.
pub const AWG3_PREAMBLE: u32 = 0x5002;
/// ANNOKIT_TYPE_AWG3_HEADER, optional, read-only.
pub const AWG3_END_HEADER: u32 = 0x5003;
/// bytes, read-only: what follows the end header.
pub const AWG3_TRAILER: u32 = 0x5004;

/// A fax page. It also has the fields of its header, of which RESOLUTION, ENCODING, WIDTH and LENGTH can be set,
/// without changing the data. See annokit_awg3_encode and annokit_decode.
pub const TYPE_AWG3_PAGE: u32 = 0x51;
/// int, optional, read-only: what the header's width means.
pub const AWG3_PAGE_PIXELS_ACROSS: u32 = 0x5101;
/// List of double, read-only: across and down, if the header tells.
pub const AWG3_PAGE_DPI: u32 = 0x5102;
/// bytes, read-only: the frames joined, least significant bit first.
pub const AWG3_PAGE_CODED_DATA: u32 = 0x5103;
/// List of bytes, read-only: each frame's data.
pub const AWG3_PAGE_FRAMES: u32 = 0x5104;
/// List of int, read-only: each frame's stored length.
pub const AWG3_PAGE_FRAME_LENGTHS: u32 = 0x5105;
/// bytes, read-only: what lies between the header and the first frame.
pub const AWG3_PAGE_GAP: u32 = 0x5106;
/// bytes, read-only: what follows the last frame.
pub const AWG3_PAGE_PADDING: u32 = 0x5107;

/// A fax header as stored. It is read-only.
pub const TYPE_AWG3_HEADER: u32 = 0x52;
/// int: wSig.
pub const AWG3_HEADER_SIGNATURE: u32 = 0x5201;
/// int: wHeaderSize.
pub const AWG3_HEADER_SIZE: u32 = 0x5202;
/// int: wTotalHeaders.
pub const AWG3_HEADER_TOTAL: u32 = 0x5203;
/// int: wHeaderNum.
pub const AWG3_HEADER_NUMBER: u32 = 0x5204;
/// int: lDataOffset.
pub const AWG3_HEADER_DATA_OFFSET: u32 = 0x5205;
/// int: lNextHeaderOffset.
pub const AWG3_HEADER_NEXT_OFFSET: u32 = 0x5206;
/// int: AwRes, an ANNOKIT_AWG3_RES_ number.
pub const AWG3_HEADER_RESOLUTION: u32 = 0x5207;
/// int: ANNOKIT_AWG3_MH, _MR or _MMR.
pub const AWG3_HEADER_ENCODING: u32 = 0x5208;
/// int: PageWidth: 0 for 1728 pixels, 1 for 2048, 2 for 2432, 16 or 64 for 1216, 32 or 128 for 864.
pub const AWG3_HEADER_WIDTH: u32 = 0x5209;
/// int: PageLength: 0 for A4, 1 for B4, 2 for unlimited.
pub const AWG3_HEADER_LENGTH: u32 = 0x520A;
/// bytes: Reserved1, and whatever a longer header adds.
pub const AWG3_HEADER_RESERVED: u32 = 0x520B;

/// Group 3, one-dimensional.
pub const AWG3_MH: u32 = 1;
/// Group 3, two-dimensional.
pub const AWG3_MR: u32 = 2;
/// Group 4.
pub const AWG3_MMR: u32 = 4;

/// Not known.
pub const AWG3_RES_UNKNOWN: u32 = 0;
/// Not one of these.
pub const AWG3_RES_CUSTOM: u32 = 1;
/// 204 by 98 dpi.
pub const AWG3_RES_STANDARD: u32 = 2;
/// 204 by 196 dpi.
pub const AWG3_RES_FINE: u32 = 4;
/// 204 by 391 dpi.
pub const AWG3_RES_SUPERFINE: u32 = 8;
/// 408 by 391 dpi.
pub const AWG3_RES_ULTRAFINE: u32 = 16;
/// 200 by 100 dpi.
pub const AWG3_RES_200_100: u32 = 32;
/// 200 dpi.
pub const AWG3_RES_200: u32 = 64;
/// 200 by 400 dpi.
pub const AWG3_RES_200_400: u32 = 128;
/// 300 dpi.
pub const AWG3_RES_300: u32 = 256;
/// 400 dpi.
pub const AWG3_RES_400: u32 = 512;
/// 600 dpi.
pub const AWG3_RES_600: u32 = 1024;
/// 75 dpi.
pub const AWG3_RES_75: u32 = 2048;
/// 100 dpi.
pub const AWG3_RES_100: u32 = 4096;
