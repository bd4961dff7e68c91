//! Tag numbers, and what a fresh file does with each.

pub(crate) const NEW_SUBFILE_TYPE: u16 = 254;
pub(crate) const SUBFILE_TYPE: u16 = 255;
pub(crate) const IMAGE_WIDTH: u16 = 256;
pub(crate) const IMAGE_LENGTH: u16 = 257;
pub(crate) const BITS_PER_SAMPLE: u16 = 258;
pub(crate) const COMPRESSION: u16 = 259;
pub(crate) const PHOTOMETRIC: u16 = 262;
pub(crate) const FILL_ORDER: u16 = 266;
pub(crate) const STRIP_OFFSETS: u16 = 273;
pub(crate) const ORIENTATION: u16 = 274;
pub(crate) const SAMPLES_PER_PIXEL: u16 = 277;
pub(crate) const ROWS_PER_STRIP: u16 = 278;
pub(crate) const STRIP_BYTE_COUNTS: u16 = 279;
pub(crate) const X_RESOLUTION: u16 = 282;
pub(crate) const Y_RESOLUTION: u16 = 283;
pub(crate) const PLANAR_CONFIGURATION: u16 = 284;
pub(crate) const T4_OPTIONS: u16 = 292;
pub(crate) const T6_OPTIONS: u16 = 293;
pub(crate) const RESOLUTION_UNIT: u16 = 296;
pub(crate) const PAGE_NUMBER: u16 = 297;
pub(crate) const PREDICTOR: u16 = 317;
pub(crate) const COLOR_MAP: u16 = 320;
pub(crate) const TILE_WIDTH: u16 = 322;
pub(crate) const TILE_LENGTH: u16 = 323;
pub(crate) const TILE_OFFSETS: u16 = 324;
pub(crate) const TILE_BYTE_COUNTS: u16 = 325;
pub(crate) const BAD_FAX_LINES: u16 = 326;
pub(crate) const CLEAN_FAX_DATA: u16 = 327;
pub(crate) const SUB_IFDS: u16 = 330;
pub(crate) const INK_SET: u16 = 332;
pub(crate) const EXTRA_SAMPLES: u16 = 338;
pub(crate) const SAMPLE_FORMAT: u16 = 339;
pub(crate) const JPEG_TABLES: u16 = 347;
pub(crate) const JPEG_PROC: u16 = 512;
pub(crate) const JPEG_INTERCHANGE_FORMAT: u16 = 513;
pub(crate) const JPEG_INTERCHANGE_FORMAT_LENGTH: u16 = 514;
pub(crate) const JPEG_RESTART_INTERVAL: u16 = 515;
pub(crate) const JPEG_Q_TABLES: u16 = 519;
pub(crate) const JPEG_DC_TABLES: u16 = 520;
pub(crate) const JPEG_AC_TABLES: u16 = 521;
pub(crate) const YCBCR_COEFFICIENTS: u16 = 529;
pub(crate) const YCBCR_SUBSAMPLING: u16 = 530;
pub(crate) const REFERENCE_BLACK_WHITE: u16 = 532;
pub(crate) const FIRST_PRIVATE: u16 = 32768;
pub(crate) const WANG_ANNOTATIONS: u16 = 32932;
pub(crate) const VPP_ATTACHMENTS: u16 = 33825;
pub(crate) const EXIF_IFD: u16 = 34665;
pub(crate) const XMP: u16 = 700;
pub(crate) const ICC_PROFILE: u16 = 34675;
pub(crate) const IMAGE_LAYER: u16 = 34732;
pub(crate) const GPS_IFD: u16 = 34853;
pub(crate) const INTEROPERABILITY_IFD: u16 = 40965;

/// What a tag means for a page that is written afresh.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    /// Says what the page is, however it is coded: kept.
    Descriptive,
    /// Says how to read the coded data: kept as long as that data is.
    Coding,
    /// Holds places in the old file: written anew.
    Placement,
    /// The writing program's own record, which means nothing in another file.
    Bookkeeping,
    /// May hold an offset, a preview or recognised text: dropped.
    Foreign,
}

pub(crate) fn role(id: u16) -> Role {
    match id {
        // Subfile type; document name, description, make and model; orientation; resolution; page name and
        // position; page number; software and date; artist and host; copyright.
        254
        | 255
        | 269..=272
        | 274
        | 282
        | 283
        | 285..=287
        | 296
        | 297
        | 305
        | 306
        | 315
        | 316
        | 33432 => Role::Descriptive,
        // Size, depth and compression; halftoning; sample ranges; response curves; fax options and quality;
        // colorimetry; predictor, palette and tile size; inks; sample formats; JPEG tables; YCbCr; SGI's depths.
        256..=259
        | 262..=266
        | 277
        | 278
        | 280
        | 281
        | 284
        | 290..=293
        | 301
        | 317..=323
        | 326..=328
        | 332..=334
        | 336..=342
        | 346
        | 347
        | 529..=532
        | 32995..=32998
        | ICC_PROFILE => Role::Coding,
        // Strips, free space, tiles, and the parts of an old-style JPEG.
        273 | 279 | 288 | 289 | 324 | 325 | 512..=521 => Role::Placement,
        // Written by Wang's Imaging for Windows.
        32931 | 32934 => Role::Bookkeeping,
        _ => Role::Foreign,
    }
}

/// The name of a tag that users may miss when it is dropped.
pub(crate) fn well_known_name(id: u16) -> Option<&'static str> {
    Some(match id {
        SUB_IFDS => "sub-images",
        XMP => "XMP",
        33723 => "IPTC",
        34377 => "Photoshop resources",
        EXIF_IFD => "Exif",
        ICC_PROFILE => "ICC profile",
        GPS_IFD => "GPS",
        37679..=37681 => "Microsoft Document Imaging text",
        _ => return None,
    })
}
