// Generated with annokit.h, which describes everything here. Do not edit.
// It is part of annokit.hpp, which is the file to include.
// SPDX-License-Identifier: MIT OR Apache-2.0

namespace annokit {

enum class ObjectType : annokit_uint32 {
    buffer = ANNOKIT_TYPE_BUFFER,
    diagnostic = ANNOKIT_TYPE_DIAGNOSTIC,
    report = ANNOKIT_TYPE_REPORT,
    bitmap = ANNOKIT_TYPE_BITMAP,
    fonts = ANNOKIT_TYPE_FONTS,
    document = ANNOKIT_TYPE_DOCUMENT,
    page = ANNOKIT_TYPE_PAGE,
    mark = ANNOKIT_TYPE_MARK,
    property = ANNOKIT_TYPE_PROPERTY,
    parts = ANNOKIT_TYPE_PARTS,
    wang = ANNOKIT_TYPE_WANG,
    wang_mark = ANNOKIT_TYPE_WANG_MARK,
    wang_block = ANNOKIT_TYPE_WANG_BLOCK,
    wang_link = ANNOKIT_TYPE_WANG_LINK,
    vpp = ANNOKIT_TYPE_VPP,
    vpp_flag = ANNOKIT_TYPE_VPP_FLAG,
    vpp_settings = ANNOKIT_TYPE_VPP_SETTINGS,
    vpp_item = ANNOKIT_TYPE_VPP_ITEM,
    p8 = ANNOKIT_TYPE_P8,
    p8_annotation = ANNOKIT_TYPE_P8_ANNOTATION,
    p8_unreadable = ANNOKIT_TYPE_P8_UNREADABLE,
    p8_attribute = ANNOKIT_TYPE_P8_ATTRIBUTE,
    p8_access = ANNOKIT_TYPE_P8_ACCESS,
    awg3 = ANNOKIT_TYPE_AWG3,
    awg3_page = ANNOKIT_TYPE_AWG3_PAGE,
    awg3_header = ANNOKIT_TYPE_AWG3_HEADER,
    x3d = ANNOKIT_TYPE_X3D,
    x3d_component = ANNOKIT_TYPE_X3D_COMPONENT,
    x3d_unit = ANNOKIT_TYPE_X3D_UNIT,
    x3d_meta = ANNOKIT_TYPE_X3D_META,
    x3d_statement = ANNOKIT_TYPE_X3D_STATEMENT,
    x3d_node = ANNOKIT_TYPE_X3D_NODE,
    x3d_field = ANNOKIT_TYPE_X3D_FIELD,
    x3d_target = ANNOKIT_TYPE_X3D_TARGET,
    x3d_annotation = ANNOKIT_TYPE_X3D_ANNOTATION,
    x3d_layer = ANNOKIT_TYPE_X3D_LAYER,
    x3d_view = ANNOKIT_TYPE_X3D_VIEW,
    x3d_resource = ANNOKIT_TYPE_X3D_RESOURCE,
    x3d_evaluation = ANNOKIT_TYPE_X3D_EVALUATION,
    x3d_shown = ANNOKIT_TYPE_X3D_SHOWN,
};

enum class Severity : annokit_uint32 {
    note = ANNOKIT_SEVERITY_NOTE,
    warning = ANNOKIT_SEVERITY_WARNING,
    error = ANNOKIT_SEVERITY_ERROR,
};

enum class Setting : annokit_uint32 {
    assume_dpi = ANNOKIT_SETTING_ASSUME_DPI,
    burn = ANNOKIT_SETTING_BURN,
    code_page = ANNOKIT_SETTING_CODE_PAGE,
    fonts = ANNOKIT_SETTING_FONTS,
    limits = ANNOKIT_SETTING_LIMITS,
    marks = ANNOKIT_SETTING_MARKS,
    overwrite = ANNOKIT_SETTING_OVERWRITE,
    page = ANNOKIT_SETTING_PAGE,
    page_dpi = ANNOKIT_SETTING_PAGE_DPI,
    pdfa = ANNOKIT_SETTING_PDFA,
    recode = ANNOKIT_SETTING_RECODE,
    redact = ANNOKIT_SETTING_REDACT,
    resource_dir = ANNOKIT_SETTING_RESOURCE_DIR,
    restricted = ANNOKIT_SETTING_RESTRICTED,
    strict = ANNOKIT_SETTING_STRICT,
    strip = ANNOKIT_SETTING_STRIP,
};

enum class MarkAccess : annokit_uint32 {
    as_stated = ANNOKIT_ACCESS_AS_STATED,
    restricted = ANNOKIT_ACCESS_RESTRICTED,
    open = ANNOKIT_ACCESS_OPEN,
};

enum class PixelFormat : annokit_uint32 {
    bilevel = ANNOKIT_PIXEL_BILEVEL,
    indexed8 = ANNOKIT_PIXEL_INDEXED8,
    gray8 = ANNOKIT_PIXEL_GRAY8,
    gray16 = ANNOKIT_PIXEL_GRAY16,
    gray_float = ANNOKIT_PIXEL_GRAY_FLOAT,
    rgb8 = ANNOKIT_PIXEL_RGB8,
    rgb16 = ANNOKIT_PIXEL_RGB16,
    rgba8 = ANNOKIT_PIXEL_RGBA8,
    rgba16 = ANNOKIT_PIXEL_RGBA16,
    cmyk8 = ANNOKIT_PIXEL_CMYK8,
};

enum class Orientation : annokit_uint32 {
    upright = ANNOKIT_ORIENTATION_UPRIGHT,
    mirror = ANNOKIT_ORIENTATION_MIRROR,
    rotate_180 = ANNOKIT_ORIENTATION_ROTATE_180,
    mirror_rotate_180 = ANNOKIT_ORIENTATION_MIRROR_ROTATE_180,
    mirror_rotate_270 = ANNOKIT_ORIENTATION_MIRROR_ROTATE_270,
    rotate_90 = ANNOKIT_ORIENTATION_ROTATE_90,
    mirror_rotate_90 = ANNOKIT_ORIENTATION_MIRROR_ROTATE_90,
    rotate_270 = ANNOKIT_ORIENTATION_ROTATE_270,
};

enum class InputFormat : annokit_uint32 {
    tiff = ANNOKIT_INPUT_TIFF,
    awg3 = ANNOKIT_INPUT_AWG3,
    p8 = ANNOKIT_INPUT_P8,
    xfdf = ANNOKIT_INPUT_XFDF,
    json = ANNOKIT_INPUT_JSON,
    x3d = ANNOKIT_INPUT_X3D,
    jpeg = ANNOKIT_INPUT_JPEG,
    png = ANNOKIT_INPUT_PNG,
    bmp = ANNOKIT_INPUT_BMP,
    gif = ANNOKIT_INPUT_GIF,
    pdf = ANNOKIT_INPUT_PDF,
};

enum class OutputFormat : annokit_uint32 {
    by_extension = ANNOKIT_OUTPUT_BY_EXTENSION,
    pdf = ANNOKIT_OUTPUT_PDF,
    png = ANNOKIT_OUTPUT_PNG,
    svg = ANNOKIT_OUTPUT_SVG,
    tiff = ANNOKIT_OUTPUT_TIFF,
    awg3 = ANNOKIT_OUTPUT_AWG3,
    xfdf = ANNOKIT_OUTPUT_XFDF,
    json = ANNOKIT_OUTPUT_JSON,
    p8 = ANNOKIT_OUTPUT_P8,
    imagej = ANNOKIT_OUTPUT_IMAGEJ,
    geojson = ANNOKIT_OUTPUT_GEOJSON,
    x3d_xml = ANNOKIT_OUTPUT_X3D_XML,
    x3d_classic = ANNOKIT_OUTPUT_X3D_CLASSIC,
    x3d_json = ANNOKIT_OUTPUT_X3D_JSON,
    csv = ANNOKIT_OUTPUT_CSV,
};

enum class Layout : annokit_uint32 {
    bgr = ANNOKIT_LAYOUT_BGR,
    bgrx = ANNOKIT_LAYOUT_BGRX,
    bgra = ANNOKIT_LAYOUT_BGRA,
    bgra_premultiplied = ANNOKIT_LAYOUT_BGRA_PREMULTIPLIED,
    rgb = ANNOKIT_LAYOUT_RGB,
    rgbx = ANNOKIT_LAYOUT_RGBX,
    rgba = ANNOKIT_LAYOUT_RGBA,
};

enum class Kind : annokit_uint32 {
    line = ANNOKIT_KIND_LINE,
    ink = ANNOKIT_KIND_INK,
    polyline = ANNOKIT_KIND_POLYLINE,
    polygon = ANNOKIT_KIND_POLYGON,
    rectangle = ANNOKIT_KIND_RECTANGLE,
    ellipse = ANNOKIT_KIND_ELLIPSE,
    highlight = ANNOKIT_KIND_HIGHLIGHT,
    redaction = ANNOKIT_KIND_REDACTION,
    text = ANNOKIT_KIND_TEXT,
    stamp = ANNOKIT_KIND_STAMP,
    note = ANNOKIT_KIND_NOTE,
    image = ANNOKIT_KIND_IMAGE,
    form = ANNOKIT_KIND_FORM,
    point = ANNOKIT_KIND_POINT,
    ocr_region = ANNOKIT_KIND_OCR_REGION,
};

enum class Visibility : annokit_uint32 {
    always = ANNOKIT_VISIBLE_ALWAYS,
    on_screen = ANNOKIT_VISIBLE_ON_SCREEN,
    in_print = ANNOKIT_VISIBLE_IN_PRINT,
    never = ANNOKIT_VISIBLE_NEVER,
};

enum class Dash : annokit_uint32 {
    solid = ANNOKIT_DASH_SOLID,
    dash = ANNOKIT_DASH_DASH,
    dot = ANNOKIT_DASH_DOT,
    dash_dot = ANNOKIT_DASH_DASH_DOT,
    dash_dot_dot = ANNOKIT_DASH_DASH_DOT_DOT,
};

enum class Alignment : annokit_uint32 {
    left = ANNOKIT_ALIGN_LEFT,
    center = ANNOKIT_ALIGN_CENTER,
    right = ANNOKIT_ALIGN_RIGHT,
};

enum class WangKind : annokit_uint32 {
    embedded_image = ANNOKIT_WANG_KIND_EMBEDDED_IMAGE,
    image_reference = ANNOKIT_WANG_KIND_IMAGE_REFERENCE,
    line = ANNOKIT_WANG_KIND_LINE,
    freehand = ANNOKIT_WANG_KIND_FREEHAND,
    hollow_rectangle = ANNOKIT_WANG_KIND_HOLLOW_RECTANGLE,
    filled_rectangle = ANNOKIT_WANG_KIND_FILLED_RECTANGLE,
    typed_text = ANNOKIT_WANG_KIND_TYPED_TEXT,
    text_from_file = ANNOKIT_WANG_KIND_TEXT_FROM_FILE,
    stamp = ANNOKIT_WANG_KIND_STAMP,
    note = ANNOKIT_WANG_KIND_NOTE,
    form = ANNOKIT_WANG_KIND_FORM,
    ocr_region = ANNOKIT_WANG_KIND_OCR_REGION,
    hollow_polygon = ANNOKIT_WANG_KIND_HOLLOW_POLYGON,
    filled_polygon = ANNOKIT_WANG_KIND_FILLED_POLYGON,
};

enum class P8Class : annokit_uint32 {
    arrow = ANNOKIT_P8_CLASS_ARROW,
    highlight = ANNOKIT_P8_CLASS_HIGHLIGHT,
    pen = ANNOKIT_P8_CLASS_PEN,
    stamp = ANNOKIT_P8_CLASS_STAMP,
    sticky_note = ANNOKIT_P8_CLASS_STICKY_NOTE,
    text = ANNOKIT_P8_CLASS_TEXT,
    highlight_polygon = ANNOKIT_P8_CLASS_HIGHLIGHT_POLYGON,
    line = ANNOKIT_P8_CLASS_LINE,
    open_polygon = ANNOKIT_P8_CLASS_OPEN_POLYGON,
    oval = ANNOKIT_P8_CLASS_OVAL,
    polygon = ANNOKIT_P8_CLASS_POLYGON,
    rectangle = ANNOKIT_P8_CLASS_RECTANGLE,
    redaction = ANNOKIT_P8_CLASS_REDACTION,
    redaction_polygon = ANNOKIT_P8_CLASS_REDACTION_POLYGON,
    polygon_ext = ANNOKIT_P8_CLASS_POLYGON_EXT,
    open_polygon_ext = ANNOKIT_P8_CLASS_OPEN_POLYGON_EXT,
    highlight_polygon_ext = ANNOKIT_P8_CLASS_HIGHLIGHT_POLYGON_EXT,
    redaction_polygon_ext = ANNOKIT_P8_CLASS_REDACTION_POLYGON_EXT,
    image_stamp = ANNOKIT_P8_CLASS_IMAGE_STAMP,
    note = ANNOKIT_P8_CLASS_NOTE,
    annot_info = ANNOKIT_P8_CLASS_ANNOT_INFO,
    page_rotation = ANNOKIT_P8_CLASS_PAGE_ROTATION,
};

enum class P8State : annokit_uint32 {
    none = ANNOKIT_P8_STATE_NONE,
    add = ANNOKIT_P8_STATE_ADD,
    change = ANNOKIT_P8_STATE_CHANGE,
    remove = ANNOKIT_P8_STATE_REMOVE,
};

enum class P8Source : annokit_uint32 {
    direct = ANNOKIT_P8_SOURCE_DIRECT,
    template_ = ANNOKIT_P8_SOURCE_TEMPLATE,
    inherited = ANNOKIT_P8_SOURCE_INHERITED,
};

enum class P8Level : annokit_uint32 {
    view = ANNOKIT_P8_LEVEL_VIEW,
    modify = ANNOKIT_P8_LEVEL_MODIFY,
    owner = ANNOKIT_P8_LEVEL_OWNER,
};

enum class Awg3Resolution : annokit_uint32 {
    unknown = ANNOKIT_AWG3_RES_UNKNOWN,
    custom = ANNOKIT_AWG3_RES_CUSTOM,
    standard = ANNOKIT_AWG3_RES_STANDARD,
    fine = ANNOKIT_AWG3_RES_FINE,
    superfine = ANNOKIT_AWG3_RES_SUPERFINE,
    ultrafine = ANNOKIT_AWG3_RES_ULTRAFINE,
    dpi_200_100 = ANNOKIT_AWG3_RES_200_100,
    dpi_200 = ANNOKIT_AWG3_RES_200,
    dpi_200_400 = ANNOKIT_AWG3_RES_200_400,
    dpi_300 = ANNOKIT_AWG3_RES_300,
    dpi_400 = ANNOKIT_AWG3_RES_400,
    dpi_600 = ANNOKIT_AWG3_RES_600,
    dpi_75 = ANNOKIT_AWG3_RES_75,
    dpi_100 = ANNOKIT_AWG3_RES_100,
};

enum class X3dEncoding : annokit_uint32 {
    xml = ANNOKIT_X3D_ENCODING_XML,
    classic = ANNOKIT_X3D_ENCODING_CLASSIC,
    json = ANNOKIT_X3D_ENCODING_JSON,
    vrml97 = ANNOKIT_X3D_ENCODING_VRML97,
};

enum class X3dKind : annokit_uint32 {
    builtin = ANNOKIT_X3D_KIND_BUILTIN,
    instance = ANNOKIT_X3D_KIND_INSTANCE,
    unknown = ANNOKIT_X3D_KIND_UNKNOWN,
    proto = ANNOKIT_X3D_KIND_PROTO,
    extern_proto = ANNOKIT_X3D_KIND_EXTERN_PROTO,
    imported = ANNOKIT_X3D_KIND_IMPORTED,
    undefined = ANNOKIT_X3D_KIND_UNDEFINED,
};

enum class X3dContent : annokit_uint32 {
    text = ANNOKIT_X3D_CONTENT_TEXT,
    icon = ANNOKIT_X3D_CONTENT_ICON,
    link = ANNOKIT_X3D_CONTENT_LINK,
    model = ANNOKIT_X3D_CONTENT_MODEL,
};

enum class X3dPolicy : annokit_uint32 {
    never = ANNOKIT_X3D_POLICY_NEVER,
    always = ANNOKIT_X3D_POLICY_ALWAYS,
    when_visible = ANNOKIT_X3D_POLICY_WHEN_VISIBLE,
    pointer_over = ANNOKIT_X3D_POLICY_POINTER_OVER,
    pointer_activate = ANNOKIT_X3D_POLICY_POINTER_ACTIVATE,
};

namespace field {
inline constexpr ReadOnlyField<ObjectType> object_type{ANNOKIT_OBJECT_TYPE};
inline constexpr ReadOnlyField<Object> warnings{ANNOKIT_WARNINGS};
inline constexpr ReadOnlyField<Bytes> buffer_bytes{ANNOKIT_BUFFER_BYTES};
inline constexpr ReadOnlyField<std::string> diagnostic_code{ANNOKIT_DIAGNOSTIC_CODE};
inline constexpr ReadOnlyField<Severity> diagnostic_severity{ANNOKIT_DIAGNOSTIC_SEVERITY};
inline constexpr ReadOnlyField<std::string> diagnostic_message{ANNOKIT_DIAGNOSTIC_MESSAGE};
inline constexpr ReadOnlyField<std::string> diagnostic_file{ANNOKIT_DIAGNOSTIC_FILE};
inline constexpr ReadOnlyField<annokit_int64> diagnostic_page{ANNOKIT_DIAGNOSTIC_PAGE};
inline constexpr ReadOnlyField<annokit_int64> diagnostic_mark{ANNOKIT_DIAGNOSTIC_MARK};
inline constexpr ReadOnlyField<annokit_int64> diagnostic_offset{ANNOKIT_DIAGNOSTIC_OFFSET};
inline constexpr ReadOnlyField<annokit_int64> diagnostic_line{ANNOKIT_DIAGNOSTIC_LINE};
inline constexpr ReadOnlyField<annokit_int64> diagnostic_column{ANNOKIT_DIAGNOSTIC_COLUMN};
inline constexpr ReadOnlyField<std::string> diagnostic_description{ANNOKIT_DIAGNOSTIC_DESCRIPTION};
inline constexpr ReadOnlyField<Setting> diagnostic_settings{ANNOKIT_DIAGNOSTIC_SETTINGS};
inline constexpr ReadOnlyField<annokit_int64> report_errors{ANNOKIT_REPORT_ERRORS};
inline constexpr ReadOnlyField<annokit_int64> report_pages{ANNOKIT_REPORT_PAGES};
inline constexpr ReadOnlyField<annokit_int64> report_marks_in{ANNOKIT_REPORT_MARKS_IN};
inline constexpr ReadOnlyField<annokit_int64> report_marks_out{ANNOKIT_REPORT_MARKS_OUT};
inline constexpr ReadOnlyField<bool> report_complete{ANNOKIT_REPORT_COMPLETE};
inline constexpr ReadOnlyField<annokit_int64> report_marks_left_out{ANNOKIT_REPORT_MARKS_LEFT_OUT};
inline constexpr ReadOnlyField<annokit_int64> report_marks_lost{ANNOKIT_REPORT_MARKS_LOST};
inline constexpr ReadOnlyField<annokit_rect> report_destroyed{ANNOKIT_REPORT_DESTROYED};
inline constexpr ReadOnlyField<annokit_int64> report_destroyed_pages{ANNOKIT_REPORT_DESTROYED_PAGES};
inline constexpr ReadOnlyField<annokit_int64> bitmap_width{ANNOKIT_BITMAP_WIDTH};
inline constexpr ReadOnlyField<annokit_int64> bitmap_height{ANNOKIT_BITMAP_HEIGHT};
inline constexpr ReadOnlyField<PixelFormat> bitmap_format{ANNOKIT_BITMAP_FORMAT};
inline constexpr ReadOnlyField<annokit_int64> bitmap_stride{ANNOKIT_BITMAP_STRIDE};
inline constexpr ReadOnlyField<Bytes> bitmap_pixels{ANNOKIT_BITMAP_PIXELS};
inline constexpr Field<annokit_color> bitmap_palette{ANNOKIT_BITMAP_PALETTE};
inline constexpr ReadOnlyField<InputFormat> document_format{ANNOKIT_DOCUMENT_FORMAT};
inline constexpr ReadOnlyField<annokit_int64> document_page_count{ANNOKIT_DOCUMENT_PAGE_COUNT};
inline constexpr Field<Object> document_properties{ANNOKIT_DOCUMENT_PROPERTIES};
inline constexpr ReadOnlyField<bool> document_may_hold_redaction{ANNOKIT_DOCUMENT_MAY_HOLD_REDACTION};
inline constexpr ReadOnlyField<bool> document_may_hold_cover{ANNOKIT_DOCUMENT_MAY_HOLD_COVER};
inline constexpr Field<annokit_int64> page_number{ANNOKIT_PAGE_NUMBER};
inline constexpr Field<annokit_int64> page_width{ANNOKIT_PAGE_WIDTH};
inline constexpr Field<annokit_int64> page_height{ANNOKIT_PAGE_HEIGHT};
inline constexpr Field<double> page_dpi_x{ANNOKIT_PAGE_DPI_X};
inline constexpr Field<double> page_dpi_y{ANNOKIT_PAGE_DPI_Y};
inline constexpr Field<Object> page_marks{ANNOKIT_PAGE_MARKS};
inline constexpr ReadOnlyField<bool> page_complete{ANNOKIT_PAGE_COMPLETE};
inline constexpr Field<Kind> mark_kind{ANNOKIT_MARK_KIND};
inline constexpr Field<annokit_rectf> mark_bounds{ANNOKIT_MARK_BOUNDS};
inline constexpr Field<std::string> mark_text{ANNOKIT_MARK_TEXT};
inline constexpr Field<std::vector<annokit_pointf>> mark_paths{ANNOKIT_MARK_PATHS};
inline constexpr Field<annokit_color> mark_fill{ANNOKIT_MARK_FILL};
inline constexpr Field<bool> mark_highlighting{ANNOKIT_MARK_HIGHLIGHTING};
inline constexpr Field<double> mark_transparency{ANNOKIT_MARK_TRANSPARENCY};
inline constexpr Field<double> mark_rotation{ANNOKIT_MARK_ROTATION};
inline constexpr Field<bool> mark_collapsed{ANNOKIT_MARK_COLLAPSED};
inline constexpr Field<Visibility> mark_visibility{ANNOKIT_MARK_VISIBILITY};
inline constexpr Field<bool> mark_restricted{ANNOKIT_MARK_RESTRICTED};
inline constexpr Field<annokit_int64> mark_link_page{ANNOKIT_MARK_LINK_PAGE};
inline constexpr Field<std::string> mark_link_target{ANNOKIT_MARK_LINK_TARGET};
inline constexpr Field<std::string> mark_id{ANNOKIT_MARK_ID};
inline constexpr Field<std::string> mark_group{ANNOKIT_MARK_GROUP};
inline constexpr Field<std::string> mark_author{ANNOKIT_MARK_AUTHOR};
inline constexpr Field<std::string> mark_editor{ANNOKIT_MARK_EDITOR};
inline constexpr Field<annokit_int64> mark_created{ANNOKIT_MARK_CREATED};
inline constexpr Field<annokit_int64> mark_modified{ANNOKIT_MARK_MODIFIED};
inline constexpr Field<std::string> mark_subject{ANNOKIT_MARK_SUBJECT};
inline constexpr Field<std::string> mark_reply_to{ANNOKIT_MARK_REPLY_TO};
inline constexpr Field<std::string> mark_state{ANNOKIT_MARK_STATE};
inline constexpr Field<std::string> mark_state_model{ANNOKIT_MARK_STATE_MODEL};
inline constexpr Field<annokit_color> mark_line_color{ANNOKIT_MARK_LINE_COLOR};
inline constexpr Field<double> mark_line_width{ANNOKIT_MARK_LINE_WIDTH};
inline constexpr Field<Dash> mark_line_dash{ANNOKIT_MARK_LINE_DASH};
inline constexpr Field<double> mark_line_start_arrow{ANNOKIT_MARK_LINE_START_ARROW};
inline constexpr Field<double> mark_line_end_arrow{ANNOKIT_MARK_LINE_END_ARROW};
inline constexpr Field<std::string> mark_text_font{ANNOKIT_MARK_TEXT_FONT};
inline constexpr Field<double> mark_text_size{ANNOKIT_MARK_TEXT_SIZE};
inline constexpr Field<annokit_color> mark_text_color{ANNOKIT_MARK_TEXT_COLOR};
inline constexpr Field<bool> mark_text_bold{ANNOKIT_MARK_TEXT_BOLD};
inline constexpr Field<bool> mark_text_italic{ANNOKIT_MARK_TEXT_ITALIC};
inline constexpr Field<bool> mark_text_underline{ANNOKIT_MARK_TEXT_UNDERLINE};
inline constexpr Field<bool> mark_text_strikeout{ANNOKIT_MARK_TEXT_STRIKEOUT};
inline constexpr Field<Alignment> mark_text_alignment{ANNOKIT_MARK_TEXT_ALIGNMENT};
inline constexpr Field<bool> mark_text_middle{ANNOKIT_MARK_TEXT_MIDDLE};
inline constexpr Field<annokit_int64> mark_text_turns{ANNOKIT_MARK_TEXT_TURNS};
inline constexpr Field<Object> mark_picture_bitmap{ANNOKIT_MARK_PICTURE_BITMAP};
inline constexpr Field<std::string> mark_picture_file{ANNOKIT_MARK_PICTURE_FILE};
inline constexpr Field<bool> mark_picture_referenced{ANNOKIT_MARK_PICTURE_REFERENCED};
inline constexpr Field<Orientation> mark_picture_orientation{ANNOKIT_MARK_PICTURE_ORIENTATION};
inline constexpr Field<bool> mark_picture_transparent{ANNOKIT_MARK_PICTURE_TRANSPARENT};
inline constexpr Field<std::string> property_name{ANNOKIT_PROPERTY_NAME};
inline constexpr Field<std::string> property_value{ANNOKIT_PROPERTY_VALUE};
inline constexpr ReadOnlyField<annokit_int64> property_page{ANNOKIT_PROPERTY_PAGE};
inline constexpr Field<std::string> parts_paths{ANNOKIT_PARTS_PATHS};
inline constexpr Field<Object> wang_marks{ANNOKIT_WANG_MARKS};
inline constexpr Field<Object> wang_defaults{ANNOKIT_WANG_DEFAULTS};
inline constexpr Field<annokit_int64> wang_int_bits{ANNOKIT_WANG_INT_BITS};
inline constexpr ReadOnlyField<Bytes> wang_header{ANNOKIT_WANG_HEADER};
inline constexpr ReadOnlyField<bool> wang_complete{ANNOKIT_WANG_COMPLETE};
inline constexpr ReadOnlyField<Bytes> wang_unread{ANNOKIT_WANG_UNREAD};
inline constexpr ReadOnlyField<annokit_int64> wang_unknown_types{ANNOKIT_WANG_UNKNOWN_TYPES};
inline constexpr ReadOnlyField<Bytes> wang_unknown_data{ANNOKIT_WANG_UNKNOWN_DATA};
inline constexpr Field<WangKind> wang_mark_kind{ANNOKIT_WANG_MARK_KIND};
inline constexpr Field<annokit_rect> wang_mark_bounds{ANNOKIT_WANG_MARK_BOUNDS};
inline constexpr Field<annokit_color> wang_mark_color1{ANNOKIT_WANG_MARK_COLOR1};
inline constexpr Field<annokit_color> wang_mark_color2{ANNOKIT_WANG_MARK_COLOR2};
inline constexpr Field<annokit_int64> wang_mark_highlighting{ANNOKIT_WANG_MARK_HIGHLIGHTING};
inline constexpr Field<annokit_int64> wang_mark_transparent{ANNOKIT_WANG_MARK_TRANSPARENT};
inline constexpr Field<annokit_int64> wang_mark_line_size{ANNOKIT_WANG_MARK_LINE_SIZE};
inline constexpr Field<annokit_int64> wang_mark_visible{ANNOKIT_WANG_MARK_VISIBLE};
inline constexpr Field<annokit_int64> wang_mark_time{ANNOKIT_WANG_MARK_TIME};
inline constexpr Field<annokit_int64> wang_mark_reserved1{ANNOKIT_WANG_MARK_RESERVED1};
inline constexpr Field<annokit_int64> wang_mark_reserved2{ANNOKIT_WANG_MARK_RESERVED2};
inline constexpr Field<annokit_int64> wang_mark_reserved3{ANNOKIT_WANG_MARK_RESERVED3};
inline constexpr Field<annokit_int64> wang_mark_reserved4{ANNOKIT_WANG_MARK_RESERVED4};
inline constexpr Field<annokit_int64> wang_mark_reserved{ANNOKIT_WANG_MARK_RESERVED};
inline constexpr Field<Object> wang_mark_blocks{ANNOKIT_WANG_MARK_BLOCKS};
inline constexpr ReadOnlyField<annokit_int64> wang_mark_index{ANNOKIT_WANG_MARK_INDEX};
inline constexpr Field<std::string> wang_mark_group{ANNOKIT_WANG_MARK_GROUP};
inline constexpr Field<std::string> wang_mark_author{ANNOKIT_WANG_MARK_AUTHOR};
inline constexpr Field<std::string> wang_mark_editor{ANNOKIT_WANG_MARK_EDITOR};
inline constexpr Field<annokit_int64> wang_mark_modified{ANNOKIT_WANG_MARK_MODIFIED};
inline constexpr ReadOnlyField<annokit_int64> wang_mark_code_page{ANNOKIT_WANG_MARK_CODE_PAGE};
inline constexpr Field<std::vector<annokit_point>> wang_mark_points{ANNOKIT_WANG_MARK_POINTS};
inline constexpr Field<Object> wang_mark_link{ANNOKIT_WANG_MARK_LINK};
inline constexpr Field<std::string> wang_mark_text{ANNOKIT_WANG_MARK_TEXT};
inline constexpr Field<annokit_int64> wang_mark_text_orientation{ANNOKIT_WANG_MARK_TEXT_ORIENTATION};
inline constexpr ReadOnlyField<annokit_int64> wang_mark_text_scale{ANNOKIT_WANG_MARK_TEXT_SCALE};
inline constexpr ReadOnlyField<bool> wang_mark_text_is_rtf{ANNOKIT_WANG_MARK_TEXT_IS_RTF};
inline constexpr ReadOnlyField<bool> wang_mark_text_is_utf16{ANNOKIT_WANG_MARK_TEXT_IS_UTF16};
inline constexpr ReadOnlyField<bool> wang_mark_text_is_undecodable{ANNOKIT_WANG_MARK_TEXT_IS_UNDECODABLE};
inline constexpr ReadOnlyField<bool> wang_mark_text_is_truncated{ANNOKIT_WANG_MARK_TEXT_IS_TRUNCATED};
inline constexpr Field<std::string> wang_mark_font_name{ANNOKIT_WANG_MARK_FONT_NAME};
inline constexpr Field<annokit_int64> wang_mark_font_height{ANNOKIT_WANG_MARK_FONT_HEIGHT};
inline constexpr Field<annokit_int64> wang_mark_font_width{ANNOKIT_WANG_MARK_FONT_WIDTH};
inline constexpr Field<annokit_int64> wang_mark_font_escapement{ANNOKIT_WANG_MARK_FONT_ESCAPEMENT};
inline constexpr Field<annokit_int64> wang_mark_font_orientation{ANNOKIT_WANG_MARK_FONT_ORIENTATION};
inline constexpr Field<annokit_int64> wang_mark_font_weight{ANNOKIT_WANG_MARK_FONT_WEIGHT};
inline constexpr Field<annokit_int64> wang_mark_font_italic{ANNOKIT_WANG_MARK_FONT_ITALIC};
inline constexpr Field<annokit_int64> wang_mark_font_underline{ANNOKIT_WANG_MARK_FONT_UNDERLINE};
inline constexpr Field<annokit_int64> wang_mark_font_strikeout{ANNOKIT_WANG_MARK_FONT_STRIKEOUT};
inline constexpr Field<annokit_int64> wang_mark_font_charset{ANNOKIT_WANG_MARK_FONT_CHARSET};
inline constexpr Field<annokit_int64> wang_mark_font_out_precision{ANNOKIT_WANG_MARK_FONT_OUT_PRECISION};
inline constexpr Field<annokit_int64> wang_mark_font_clip_precision{ANNOKIT_WANG_MARK_FONT_CLIP_PRECISION};
inline constexpr Field<annokit_int64> wang_mark_font_quality{ANNOKIT_WANG_MARK_FONT_QUALITY};
inline constexpr Field<annokit_int64> wang_mark_font_pitch_and_family{ANNOKIT_WANG_MARK_FONT_PITCH_AND_FAMILY};
inline constexpr Field<std::string> wang_mark_file_name{ANNOKIT_WANG_MARK_FILE_NAME};
inline constexpr Field<Object> wang_mark_image{ANNOKIT_WANG_MARK_IMAGE};
inline constexpr Field<Orientation> wang_mark_image_orientation{ANNOKIT_WANG_MARK_IMAGE_ORIENTATION};
inline constexpr ReadOnlyField<annokit_int64> wang_mark_image_rotation{ANNOKIT_WANG_MARK_IMAGE_ROTATION};
inline constexpr ReadOnlyField<annokit_int64> wang_mark_image_scale{ANNOKIT_WANG_MARK_IMAGE_SCALE};
inline constexpr ReadOnlyField<annokit_int64> wang_mark_image_dpi{ANNOKIT_WANG_MARK_IMAGE_DPI};
inline constexpr ReadOnlyField<annokit_int64> wang_mark_image_reserved{ANNOKIT_WANG_MARK_IMAGE_RESERVED};
inline constexpr Field<std::string> wang_block_name{ANNOKIT_WANG_BLOCK_NAME};
inline constexpr Field<Bytes> wang_block_data{ANNOKIT_WANG_BLOCK_DATA};
inline constexpr Field<std::string> wang_link_target{ANNOKIT_WANG_LINK_TARGET};
inline constexpr Field<std::string> wang_link_location{ANNOKIT_WANG_LINK_LOCATION};
inline constexpr Field<std::string> wang_link_directory{ANNOKIT_WANG_LINK_DIRECTORY};
inline constexpr Field<annokit_int64> wang_link_flags{ANNOKIT_WANG_LINK_FLAGS};
inline constexpr Field<annokit_int64> wang_link_version{ANNOKIT_WANG_LINK_VERSION};
inline constexpr Field<Object> vpp_flags{ANNOKIT_VPP_FLAGS};
inline constexpr Field<annokit_rect> vpp_rectangles{ANNOKIT_VPP_RECTANGLES};
inline constexpr Field<std::vector<annokit_point>> vpp_polygon{ANNOKIT_VPP_POLYGON};
inline constexpr Field<Object> vpp_settings{ANNOKIT_VPP_SETTINGS};
inline constexpr Field<Object> vpp_items{ANNOKIT_VPP_ITEMS};
inline constexpr Field<bool> vpp_big_endian{ANNOKIT_VPP_BIG_ENDIAN};
inline constexpr ReadOnlyField<bool> vpp_complete{ANNOKIT_VPP_COMPLETE};
inline constexpr ReadOnlyField<Bytes> vpp_unread{ANNOKIT_VPP_UNREAD};
inline constexpr Field<annokit_int64> vpp_flag_x{ANNOKIT_VPP_FLAG_X};
inline constexpr Field<annokit_int64> vpp_flag_y{ANNOKIT_VPP_FLAG_Y};
inline constexpr Field<annokit_int64> vpp_flag_z{ANNOKIT_VPP_FLAG_Z};
inline constexpr Field<annokit_int64> vpp_flag_t{ANNOKIT_VPP_FLAG_T};
inline constexpr Field<annokit_int64> vpp_settings_brightness{ANNOKIT_VPP_SETTINGS_BRIGHTNESS};
inline constexpr Field<annokit_int64> vpp_settings_contrast{ANNOKIT_VPP_SETTINGS_CONTRAST};
inline constexpr Field<double> vpp_settings_gamma{ANNOKIT_VPP_SETTINGS_GAMMA};
inline constexpr Field<Bytes> vpp_settings_mode{ANNOKIT_VPP_SETTINGS_MODE};
inline constexpr Field<annokit_int64> vpp_settings_interval{ANNOKIT_VPP_SETTINGS_INTERVAL};
inline constexpr Field<annokit_guid> vpp_item_guid{ANNOKIT_VPP_ITEM_GUID};
inline constexpr Field<Bytes> vpp_item_data{ANNOKIT_VPP_ITEM_DATA};
inline constexpr Field<Object> p8_entries{ANNOKIT_P8_ENTRIES};
inline constexpr ReadOnlyField<P8Class> p8_annotation_class{ANNOKIT_P8_ANNOTATION_CLASS};
inline constexpr Field<annokit_rectf> p8_annotation_bounds{ANNOKIT_P8_ANNOTATION_BOUNDS};
inline constexpr Field<annokit_int64> p8_annotation_element{ANNOKIT_P8_ANNOTATION_ELEMENT};
inline constexpr Field<annokit_int64> p8_annotation_tiff_page{ANNOKIT_P8_ANNOTATION_TIFF_PAGE};
inline constexpr Field<std::string> p8_annotation_text{ANNOKIT_P8_ANNOTATION_TEXT};
inline constexpr Field<std::string> p8_annotation_id{ANNOKIT_P8_ANNOTATION_ID};
inline constexpr Field<std::string> p8_annotation_annotated_id{ANNOKIT_P8_ANNOTATION_ANNOTATED_ID};
inline constexpr Field<std::string> p8_annotation_name{ANNOKIT_P8_ANNOTATION_NAME};
inline constexpr Field<std::string> p8_annotation_creator{ANNOKIT_P8_ANNOTATION_CREATOR};
inline constexpr Field<annokit_int64> p8_annotation_created{ANNOKIT_P8_ANNOTATION_CREATED};
inline constexpr Field<annokit_int64> p8_annotation_modified{ANNOKIT_P8_ANNOTATION_MODIFIED};
inline constexpr Field<annokit_int64> p8_annotation_ordinal{ANNOKIT_P8_ANNOTATION_ORDINAL};
inline constexpr Field<annokit_int64> p8_annotation_view_option{ANNOKIT_P8_ANNOTATION_VIEW_OPTION};
inline constexpr Field<double> p8_annotation_image_rotation{ANNOKIT_P8_ANNOTATION_IMAGE_ROTATION};
inline constexpr Field<double> p8_annotation_scale{ANNOKIT_P8_ANNOTATION_SCALE};
inline constexpr Field<Bytes> p8_annotation_custom_bytes{ANNOKIT_P8_ANNOTATION_CUSTOM_BYTES};
inline constexpr Field<P8State> p8_annotation_state{ANNOKIT_P8_ANNOTATION_STATE};
inline constexpr Field<Object> p8_annotation_attributes{ANNOKIT_P8_ANNOTATION_ATTRIBUTES};
inline constexpr Field<std::string> p8_annotation_children{ANNOKIT_P8_ANNOTATION_CHILDREN};
inline constexpr Field<Object> p8_annotation_outer_attributes{ANNOKIT_P8_ANNOTATION_OUTER_ATTRIBUTES};
inline constexpr Field<std::string> p8_annotation_outer_children{ANNOKIT_P8_ANNOTATION_OUTER_CHILDREN};
inline constexpr Field<Object> p8_annotation_access{ANNOKIT_P8_ANNOTATION_ACCESS};
inline constexpr ReadOnlyField<bool> p8_annotation_restricted{ANNOKIT_P8_ANNOTATION_RESTRICTED};
inline constexpr ReadOnlyField<bool> p8_annotation_may_be_redaction{ANNOKIT_P8_ANNOTATION_MAY_BE_REDACTION};
inline constexpr ReadOnlyField<annokit_int64> p8_annotation_source_line{ANNOKIT_P8_ANNOTATION_SOURCE_LINE};
inline constexpr Field<std::vector<annokit_pointf>> p8_annotation_points{ANNOKIT_P8_ANNOTATION_POINTS};
inline constexpr Field<annokit_color> p8_annotation_line_color{ANNOKIT_P8_ANNOTATION_LINE_COLOR};
inline constexpr Field<double> p8_annotation_line_width{ANNOKIT_P8_ANNOTATION_LINE_WIDTH};
inline constexpr Field<Dash> p8_annotation_line_style{ANNOKIT_P8_ANNOTATION_LINE_STYLE};
inline constexpr Field<annokit_int64> p8_annotation_line_back_mode{ANNOKIT_P8_ANNOTATION_LINE_BACK_MODE};
inline constexpr Field<annokit_int64> p8_annotation_has_border{ANNOKIT_P8_ANNOTATION_HAS_BORDER};
inline constexpr Field<annokit_int64> p8_annotation_arrowhead{ANNOKIT_P8_ANNOTATION_ARROWHEAD};
inline constexpr Field<annokit_color> p8_annotation_fill{ANNOKIT_P8_ANNOTATION_FILL};
inline constexpr Field<annokit_int64> p8_annotation_back_mode{ANNOKIT_P8_ANNOTATION_BACK_MODE};
inline constexpr Field<annokit_color> p8_annotation_color{ANNOKIT_P8_ANNOTATION_COLOR};
inline constexpr Field<annokit_color> p8_annotation_background{ANNOKIT_P8_ANNOTATION_BACKGROUND};
inline constexpr Field<double> p8_annotation_rotation{ANNOKIT_P8_ANNOTATION_ROTATION};
inline constexpr Field<std::string> p8_annotation_alignment{ANNOKIT_P8_ANNOTATION_ALIGNMENT};
inline constexpr Field<std::string> p8_annotation_font_name{ANNOKIT_P8_ANNOTATION_FONT_NAME};
inline constexpr Field<double> p8_annotation_font_size{ANNOKIT_P8_ANNOTATION_FONT_SIZE};
inline constexpr Field<annokit_int64> p8_annotation_font_bold{ANNOKIT_P8_ANNOTATION_FONT_BOLD};
inline constexpr Field<annokit_int64> p8_annotation_font_italic{ANNOKIT_P8_ANNOTATION_FONT_ITALIC};
inline constexpr Field<annokit_int64> p8_annotation_font_underline{ANNOKIT_P8_ANNOTATION_FONT_UNDERLINE};
inline constexpr Field<annokit_int64> p8_annotation_font_strikethrough{ANNOKIT_P8_ANNOTATION_FONT_STRIKETHROUGH};
inline constexpr ReadOnlyField<std::string> p8_unreadable_error{ANNOKIT_P8_UNREADABLE_ERROR};
inline constexpr ReadOnlyField<std::string> p8_unreadable_source{ANNOKIT_P8_UNREADABLE_SOURCE};
inline constexpr ReadOnlyField<annokit_int64> p8_unreadable_line{ANNOKIT_P8_UNREADABLE_LINE};
inline constexpr ReadOnlyField<annokit_int64> p8_unreadable_page{ANNOKIT_P8_UNREADABLE_PAGE};
inline constexpr ReadOnlyField<P8Class> p8_unreadable_class{ANNOKIT_P8_UNREADABLE_CLASS};
inline constexpr ReadOnlyField<annokit_int64> p8_unreadable_may_be_redaction{ANNOKIT_P8_UNREADABLE_MAY_BE_REDACTION};
inline constexpr ReadOnlyField<bool> p8_unreadable_is_rest_of_file{ANNOKIT_P8_UNREADABLE_IS_REST_OF_FILE};
inline constexpr Field<std::string> p8_attribute_name{ANNOKIT_P8_ATTRIBUTE_NAME};
inline constexpr Field<std::string> p8_attribute_value{ANNOKIT_P8_ATTRIBUTE_VALUE};
inline constexpr Field<std::string> p8_access_principal{ANNOKIT_P8_ACCESS_PRINCIPAL};
inline constexpr Field<bool> p8_access_allow{ANNOKIT_P8_ACCESS_ALLOW};
inline constexpr Field<annokit_int64> p8_access_mask{ANNOKIT_P8_ACCESS_MASK};
inline constexpr Field<P8Source> p8_access_source{ANNOKIT_P8_ACCESS_SOURCE};
inline constexpr Field<P8Level> p8_access_level{ANNOKIT_P8_ACCESS_LEVEL};
inline constexpr Field<Object> awg3_pages{ANNOKIT_AWG3_PAGES};
inline constexpr Field<Bytes> awg3_preamble{ANNOKIT_AWG3_PREAMBLE};
inline constexpr ReadOnlyField<Object> awg3_end_header{ANNOKIT_AWG3_END_HEADER};
inline constexpr ReadOnlyField<Bytes> awg3_trailer{ANNOKIT_AWG3_TRAILER};
inline constexpr ReadOnlyField<annokit_int64> awg3_page_pixels_across{ANNOKIT_AWG3_PAGE_PIXELS_ACROSS};
inline constexpr ReadOnlyField<double> awg3_page_dpi{ANNOKIT_AWG3_PAGE_DPI};
inline constexpr ReadOnlyField<Bytes> awg3_page_coded_data{ANNOKIT_AWG3_PAGE_CODED_DATA};
inline constexpr ReadOnlyField<Bytes> awg3_page_frames{ANNOKIT_AWG3_PAGE_FRAMES};
inline constexpr ReadOnlyField<annokit_int64> awg3_page_frame_lengths{ANNOKIT_AWG3_PAGE_FRAME_LENGTHS};
inline constexpr ReadOnlyField<Bytes> awg3_page_gap{ANNOKIT_AWG3_PAGE_GAP};
inline constexpr ReadOnlyField<Bytes> awg3_page_padding{ANNOKIT_AWG3_PAGE_PADDING};
inline constexpr ReadOnlyField<annokit_int64> awg3_header_signature{ANNOKIT_AWG3_HEADER_SIGNATURE};
inline constexpr ReadOnlyField<annokit_int64> awg3_header_size{ANNOKIT_AWG3_HEADER_SIZE};
inline constexpr ReadOnlyField<annokit_int64> awg3_header_total{ANNOKIT_AWG3_HEADER_TOTAL};
inline constexpr ReadOnlyField<annokit_int64> awg3_header_number{ANNOKIT_AWG3_HEADER_NUMBER};
inline constexpr ReadOnlyField<annokit_int64> awg3_header_data_offset{ANNOKIT_AWG3_HEADER_DATA_OFFSET};
inline constexpr ReadOnlyField<annokit_int64> awg3_header_next_offset{ANNOKIT_AWG3_HEADER_NEXT_OFFSET};
inline constexpr ReadOnlyField<Awg3Resolution> awg3_header_resolution{ANNOKIT_AWG3_HEADER_RESOLUTION};
inline constexpr ReadOnlyField<annokit_int64> awg3_header_encoding{ANNOKIT_AWG3_HEADER_ENCODING};
inline constexpr ReadOnlyField<annokit_int64> awg3_header_width{ANNOKIT_AWG3_HEADER_WIDTH};
inline constexpr ReadOnlyField<annokit_int64> awg3_header_length{ANNOKIT_AWG3_HEADER_LENGTH};
inline constexpr ReadOnlyField<Bytes> awg3_header_reserved{ANNOKIT_AWG3_HEADER_RESERVED};
inline constexpr Field<X3dEncoding> x3d_encoding{ANNOKIT_X3D_ENCODING};
inline constexpr Field<bool> x3d_gzip{ANNOKIT_X3D_GZIP};
inline constexpr Field<std::string> x3d_version{ANNOKIT_X3D_VERSION};
inline constexpr Field<std::string> x3d_profile{ANNOKIT_X3D_PROFILE};
inline constexpr Field<Object> x3d_components{ANNOKIT_X3D_COMPONENTS};
inline constexpr Field<Object> x3d_units{ANNOKIT_X3D_UNITS};
inline constexpr Field<Object> x3d_metas{ANNOKIT_X3D_METAS};
inline constexpr ReadOnlyField<Object> x3d_statements{ANNOKIT_X3D_STATEMENTS};
inline constexpr ReadOnlyField<annokit_uint32> x3d_nodes{ANNOKIT_X3D_NODES};
inline constexpr Field<Object> x3d_targets{ANNOKIT_X3D_TARGETS};
inline constexpr Field<Object> x3d_annotations{ANNOKIT_X3D_ANNOTATIONS};
inline constexpr Field<Object> x3d_layers{ANNOKIT_X3D_LAYERS};
inline constexpr ReadOnlyField<annokit_int64> x3d_support_level{ANNOKIT_X3D_SUPPORT_LEVEL};
inline constexpr Field<std::string> x3d_component_name{ANNOKIT_X3D_COMPONENT_NAME};
inline constexpr Field<annokit_int64> x3d_component_level{ANNOKIT_X3D_COMPONENT_LEVEL};
inline constexpr Field<std::string> x3d_unit_category{ANNOKIT_X3D_UNIT_CATEGORY};
inline constexpr Field<std::string> x3d_unit_name{ANNOKIT_X3D_UNIT_NAME};
inline constexpr Field<double> x3d_unit_factor{ANNOKIT_X3D_UNIT_FACTOR};
inline constexpr Field<std::string> x3d_meta_name{ANNOKIT_X3D_META_NAME};
inline constexpr Field<std::string> x3d_meta_content{ANNOKIT_X3D_META_CONTENT};
inline constexpr ReadOnlyField<std::string> x3d_statement_kind{ANNOKIT_X3D_STATEMENT_KIND};
inline constexpr ReadOnlyField<annokit_uint32> x3d_statement_node{ANNOKIT_X3D_STATEMENT_NODE};
inline constexpr ReadOnlyField<std::string> x3d_statement_name{ANNOKIT_X3D_STATEMENT_NAME};
inline constexpr ReadOnlyField<annokit_uint32> x3d_statement_to_node{ANNOKIT_X3D_STATEMENT_TO_NODE};
inline constexpr ReadOnlyField<std::string> x3d_statement_to_field{ANNOKIT_X3D_STATEMENT_TO_FIELD};
inline constexpr ReadOnlyField<annokit_uint32> x3d_node_id{ANNOKIT_X3D_NODE_ID};
inline constexpr ReadOnlyField<X3dKind> x3d_node_kind{ANNOKIT_X3D_NODE_KIND};
inline constexpr ReadOnlyField<std::string> x3d_node_type_name{ANNOKIT_X3D_NODE_TYPE_NAME};
inline constexpr ReadOnlyField<std::string> x3d_node_def{ANNOKIT_X3D_NODE_DEF};
inline constexpr ReadOnlyField<Object> x3d_node_fields{ANNOKIT_X3D_NODE_FIELDS};
inline constexpr ReadOnlyField<std::string> x3d_node_is_fields{ANNOKIT_X3D_NODE_IS_FIELDS};
inline constexpr ReadOnlyField<std::string> x3d_node_is_proto_fields{ANNOKIT_X3D_NODE_IS_PROTO_FIELDS};
inline constexpr ReadOnlyField<Object> x3d_node_statements{ANNOKIT_X3D_NODE_STATEMENTS};
inline constexpr ReadOnlyField<annokit_uint32> x3d_node_proto{ANNOKIT_X3D_NODE_PROTO};
inline constexpr ReadOnlyField<std::string> x3d_node_proto_urls{ANNOKIT_X3D_NODE_PROTO_URLS};
inline constexpr ReadOnlyField<annokit_int64> x3d_node_line{ANNOKIT_X3D_NODE_LINE};
inline constexpr Field<std::string> x3d_field_name{ANNOKIT_X3D_FIELD_NAME};
inline constexpr ReadOnlyField<std::string> x3d_field_type_name{ANNOKIT_X3D_FIELD_TYPE_NAME};
inline constexpr ReadOnlyField<std::string> x3d_field_access{ANNOKIT_X3D_FIELD_ACCESS};
inline constexpr Field<annokit_int64> x3d_field_bools{ANNOKIT_X3D_FIELD_BOOLS};
inline constexpr Field<annokit_int64> x3d_field_ints{ANNOKIT_X3D_FIELD_INTS};
inline constexpr Field<std::vector<double>> x3d_field_numbers{ANNOKIT_X3D_FIELD_NUMBERS};
inline constexpr Field<std::string> x3d_field_strings{ANNOKIT_X3D_FIELD_STRINGS};
inline constexpr Field<annokit_uint32> x3d_field_nodes{ANNOKIT_X3D_FIELD_NODES};
inline constexpr ReadOnlyField<annokit_uint32> x3d_target_node{ANNOKIT_X3D_TARGET_NODE};
inline constexpr Field<std::string> x3d_target_def{ANNOKIT_X3D_TARGET_DEF};
inline constexpr Field<std::vector<double>> x3d_target_point{ANNOKIT_X3D_TARGET_POINT};
inline constexpr Field<annokit_uint32> x3d_target_annotations{ANNOKIT_X3D_TARGET_ANNOTATIONS};
inline constexpr Field<annokit_uint32> x3d_target_lead_line_style{ANNOKIT_X3D_TARGET_LEAD_LINE_STYLE};
inline constexpr Field<annokit_uint32> x3d_target_marker{ANNOKIT_X3D_TARGET_MARKER};
inline constexpr Field<annokit_uint32> x3d_target_metadata{ANNOKIT_X3D_TARGET_METADATA};
inline constexpr ReadOnlyField<annokit_uint32> x3d_annotation_node{ANNOKIT_X3D_ANNOTATION_NODE};
inline constexpr Field<std::string> x3d_annotation_def{ANNOKIT_X3D_ANNOTATION_DEF};
inline constexpr Field<X3dContent> x3d_annotation_kind{ANNOKIT_X3D_ANNOTATION_KIND};
inline constexpr Field<std::string> x3d_annotation_group{ANNOKIT_X3D_ANNOTATION_GROUP};
inline constexpr Field<X3dPolicy> x3d_annotation_policy{ANNOKIT_X3D_ANNOTATION_POLICY};
inline constexpr Field<annokit_int64> x3d_annotation_enabled{ANNOKIT_X3D_ANNOTATION_ENABLED};
inline constexpr Field<std::string> x3d_annotation_urls{ANNOKIT_X3D_ANNOTATION_URLS};
inline constexpr Field<annokit_uint32> x3d_annotation_metadata{ANNOKIT_X3D_ANNOTATION_METADATA};
inline constexpr Field<std::string> x3d_annotation_text{ANNOKIT_X3D_ANNOTATION_TEXT};
inline constexpr Field<std::string> x3d_annotation_content_type{ANNOKIT_X3D_ANNOTATION_CONTENT_TYPE};
inline constexpr Field<annokit_uint32> x3d_annotation_children{ANNOKIT_X3D_ANNOTATION_CHILDREN};
inline constexpr Field<std::vector<double>> x3d_annotation_bbox_center{ANNOKIT_X3D_ANNOTATION_BBOX_CENTER};
inline constexpr Field<std::vector<double>> x3d_annotation_bbox_size{ANNOKIT_X3D_ANNOTATION_BBOX_SIZE};
inline constexpr ReadOnlyField<annokit_uint32> x3d_layer_node{ANNOKIT_X3D_LAYER_NODE};
inline constexpr Field<std::string> x3d_layer_def{ANNOKIT_X3D_LAYER_DEF};
inline constexpr Field<annokit_int64> x3d_layer_pickable{ANNOKIT_X3D_LAYER_PICKABLE};
inline constexpr Field<std::string> x3d_layer_layouts{ANNOKIT_X3D_LAYER_LAYOUTS};
inline constexpr Field<std::string> x3d_layer_groups{ANNOKIT_X3D_LAYER_GROUPS};
inline constexpr Field<annokit_uint32> x3d_layer_viewport{ANNOKIT_X3D_LAYER_VIEWPORT};
inline constexpr Field<annokit_uint32> x3d_layer_metadata{ANNOKIT_X3D_LAYER_METADATA};
inline constexpr Field<annokit_int64> x3d_view_size{ANNOKIT_X3D_VIEW_SIZE};
inline constexpr Field<std::string> x3d_view_viewpoint{ANNOKIT_X3D_VIEW_VIEWPOINT};
inline constexpr Field<std::string> x3d_view_hover{ANNOKIT_X3D_VIEW_HOVER};
inline constexpr Field<std::string> x3d_view_clicks{ANNOKIT_X3D_VIEW_CLICKS};
inline constexpr Field<std::string> x3d_view_groups{ANNOKIT_X3D_VIEW_GROUPS};
inline constexpr Field<std::string> x3d_view_layouts{ANNOKIT_X3D_VIEW_LAYOUTS};
inline constexpr Field<Object> x3d_view_resources{ANNOKIT_X3D_VIEW_RESOURCES};
inline constexpr Field<std::vector<double>> x3d_view_camera_position{ANNOKIT_X3D_VIEW_CAMERA_POSITION};
inline constexpr Field<std::vector<double>> x3d_view_camera_orientation{ANNOKIT_X3D_VIEW_CAMERA_ORIENTATION};
inline constexpr Field<std::vector<double>> x3d_view_camera_field_of_view{ANNOKIT_X3D_VIEW_CAMERA_FIELD_OF_VIEW};
inline constexpr Field<std::string> x3d_resource_url{ANNOKIT_X3D_RESOURCE_URL};
inline constexpr Field<Bytes> x3d_resource_data{ANNOKIT_X3D_RESOURCE_DATA};
inline constexpr ReadOnlyField<Object> x3d_evaluation_shown{ANNOKIT_X3D_EVALUATION_SHOWN};
inline constexpr ReadOnlyField<annokit_int64> x3d_evaluation_size{ANNOKIT_X3D_EVALUATION_SIZE};
inline constexpr ReadOnlyField<std::string> x3d_evaluation_viewpoint{ANNOKIT_X3D_EVALUATION_VIEWPOINT};
inline constexpr ReadOnlyField<std::string> x3d_evaluation_layout{ANNOKIT_X3D_EVALUATION_LAYOUT};
inline constexpr ReadOnlyField<std::string> x3d_shown_annotation{ANNOKIT_X3D_SHOWN_ANNOTATION};
inline constexpr ReadOnlyField<std::string> x3d_shown_target{ANNOKIT_X3D_SHOWN_TARGET};
inline constexpr ReadOnlyField<annokit_uint32> x3d_shown_annotation_node{ANNOKIT_X3D_SHOWN_ANNOTATION_NODE};
inline constexpr ReadOnlyField<annokit_uint32> x3d_shown_target_node{ANNOKIT_X3D_SHOWN_TARGET_NODE};
inline constexpr ReadOnlyField<std::vector<double>> x3d_shown_world{ANNOKIT_X3D_SHOWN_WORLD};
inline constexpr ReadOnlyField<std::vector<annokit_pointf>> x3d_shown_screen{ANNOKIT_X3D_SHOWN_SCREEN};
inline constexpr ReadOnlyField<annokit_rectf> x3d_shown_label{ANNOKIT_X3D_SHOWN_LABEL};
inline constexpr ReadOnlyField<X3dContent> x3d_shown_content{ANNOKIT_X3D_SHOWN_CONTENT};
inline constexpr ReadOnlyField<std::string> x3d_shown_text{ANNOKIT_X3D_SHOWN_TEXT};
inline constexpr ReadOnlyField<std::string> x3d_shown_url{ANNOKIT_X3D_SHOWN_URL};
inline constexpr ReadOnlyField<Bytes> x3d_shown_image{ANNOKIT_X3D_SHOWN_IMAGE};
inline constexpr ReadOnlyField<std::string> x3d_shown_group{ANNOKIT_X3D_SHOWN_GROUP};
inline constexpr ReadOnlyField<X3dPolicy> x3d_shown_policy{ANNOKIT_X3D_SHOWN_POLICY};
inline constexpr ReadOnlyField<bool> x3d_shown_marker{ANNOKIT_X3D_SHOWN_MARKER};
inline constexpr ReadOnlyField<std::vector<annokit_pointf>> x3d_shown_line{ANNOKIT_X3D_SHOWN_LINE};
inline constexpr ReadOnlyField<annokit_int64> x3d_shown_line_type{ANNOKIT_X3D_SHOWN_LINE_TYPE};
inline constexpr ReadOnlyField<double> x3d_shown_line_width{ANNOKIT_X3D_SHOWN_LINE_WIDTH};
} // namespace field

} // namespace annokit
