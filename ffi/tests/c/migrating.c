/* Documents of several parts, properties, restricted marks, and what a report and a message say. */
#include "test.h"

static const annokit_convert_options OVERWRITE = {.size = sizeof OVERWRITE, .flags = ANNOKIT_CONVERT_OVERWRITE};

/* Two faxes as one document, with the red box as a restricted mark on the second. */
static annokit_object *open_two_parts(void) {
    static const annokit_char16 marks[] = {'b', 'o', 'x', '.', 'j', 's', 'o', 'n', 0};
    annokit_object *fax = make_fax(), *plain = open_buffer(written(fax)), *boxed = make_document();
    annokit_object *parts = make(ANNOKIT_TYPE_PARTS), *document;
    OK(annokit_convert_file(plain, "part.tif", ANNOKIT_OUTPUT_TIFF, &OVERWRITE, NULL));
    OK(annokit_convert_file(plain, "part.awg", ANNOKIT_OUTPUT_AWG3, &OVERWRITE, NULL));
    OK(annokit_convert_file(boxed, "box.json", ANNOKIT_OUTPUT_JSON, &OVERWRITE, NULL));
    OK(annokit_set_text(parts, ANNOKIT_PARTS_PATHS, ANNOKIT_APPEND, "part.tif"));
    OK(annokit_set_text(parts, ANNOKIT_PARTS_PATHS, ANNOKIT_APPEND, "part.awg"));
    check_fields(parts);
    OK(annokit_open_parts(parts, NULL, &document));
    GIVES(ANNOKIT_E_ARGUMENT, annokit_add_marks_with(document, "box.json", 3, ANNOKIT_ACCESS_OPEN));
    GIVES(ANNOKIT_E_ARGUMENT, annokit_add_marks_with(document, "box.json", 2, 99));
    OK(annokit_add_marks_with16(document, marks, 2, ANNOKIT_ACCESS_RESTRICTED));
    annokit_object *all[] = {fax, plain, boxed, parts};
    for (size_t i = 0; i < COUNT_OF(all); i++) annokit_free(all[i]);
    return document;
}

static annokit_status convert(const annokit_object *document, annokit_uint32 format, annokit_uint32 flags, annokit_object **report) {
    annokit_convert_options options = {.size = sizeof options, .flags = flags | ANNOKIT_CONVERT_OVERWRITE};
    return annokit_convert_file(document, "joined.out", format, &options, report);
}

static void reports_count_and_locate(const annokit_object *document) {
    annokit_object *report;
    annokit_rect area;
    OK(convert(document, ANNOKIT_OUTPUT_XFDF, ANNOKIT_CONVERT_OMIT_RESTRICTED, &report));
    CHECK(number(report, ANNOKIT_REPORT_PAGES) == 2 && number(report, ANNOKIT_REPORT_MARKS_LEFT_OUT) == 1);
    CHECK(number(report, ANNOKIT_REPORT_MARKS_OUT) == 0 && number(report, ANNOKIT_REPORT_MARKS_LOST) == 0);
    annokit_free(report);

    CHECK(convert(document, ANNOKIT_OUTPUT_XFDF, ANNOKIT_CONVERT_REFUSE_RESTRICTED, NULL) != ANNOKIT_OK);
    CHECK(annokit_last_error_setting(0) == ANNOKIT_SETTING_RESTRICTED && annokit_last_error_setting(1) == 0);
    GIVES(ANNOKIT_E_IO, annokit_convert_file(document, "box.json", ANNOKIT_OUTPUT_JSON, NULL, NULL));
    GIVES(ANNOKIT_E_IO, annokit_convert_file(document, "joined.out", ANNOKIT_OUTPUT_JSON, NULL, NULL));
    CHECK(annokit_last_error_setting(0) == ANNOKIT_SETTING_OVERWRITE && error_has("(in C, ANNOKIT_CONVERT_OVERWRITE)"));

    CHECK(!number(document, ANNOKIT_DOCUMENT_MAY_HOLD_REDACTION) && number(document, ANNOKIT_DOCUMENT_MAY_HOLD_COVER));
    if (!can_draw()) return;
    OK(convert(document, ANNOKIT_OUTPUT_PDF, ANNOKIT_CONVERT_REDACT, &report));
    OK(annokit_get_rect(report, ANNOKIT_REPORT_DESTROYED, 0, &area));
    CHECK(area.left == BOX_LEFT && area.bottom == BOX_BOTTOM && number(report, ANNOKIT_REPORT_DESTROYED_PAGES) == 2);
    check_fields(report);
    annokit_free(report);
}

static void properties_reach_the_output(annokit_object *document) {
    annokit_object *title = make(ANNOKIT_TYPE_PROPERTY), *json;
    size_t before = count(document, ANNOKIT_DOCUMENT_PROPERTIES);
    OK(annokit_set_text(title, ANNOKIT_PROPERTY_NAME, 0, "title"));
    OK(annokit_set_text(title, ANNOKIT_PROPERTY_VALUE, 0, "Lease 12"));
    append(document, ANNOKIT_DOCUMENT_PROPERTIES, title);
    CHECK(count(document, ANNOKIT_DOCUMENT_PROPERTIES) == before + 1);
    GIVES(ANNOKIT_E_READ_ONLY, annokit_remove(document, ANNOKIT_DOCUMENT_PROPERTIES, 0));
    check_fields(document);
    OK(annokit_convert_memory(document, ANNOKIT_OUTPUT_JSON, NULL, &json, NULL));
    CHECK(buffer_holds("Lease 12", json));
}

static double resolution_under(const annokit_options *options) {
    annokit_object *document, *page;
    double dpi;
    OK(annokit_open("part.tif", options, &document));
    OK(annokit_get_page(document, 1, &page));
    OK(annokit_get_double(page, ANNOKIT_PAGE_DPI_Y, 0, &dpi));
    annokit_free(page);
    annokit_free(document);
    return dpi;
}

static void pdf_is_an_input(const annokit_object *source) {
    annokit_convert_options unchecked = {.size = sizeof unchecked, .flags = ANNOKIT_CONVERT_UNCHECKED};
    annokit_mark_info mark = {.size = sizeof mark};
    annokit_object *document, *page, *dib;
    OK(annokit_convert_memory(source, ANNOKIT_OUTPUT_PDF, &unchecked, &document, NULL));
    document = open_buffer(document);
    CHECK(number(document, ANNOKIT_DOCUMENT_FORMAT) == ANNOKIT_INPUT_PDF);
    CHECK(errors_in(document, &(annokit_options){.size = sizeof(annokit_options), .threads = 2}) == 0);
    OK(annokit_get_page(document, 2, &page));
    OK(annokit_get_mark_info(page, 0, &mark));
    CHECK(mark.fill_color.red == 255 && mark.bounds.left > BOX_LEFT - 1 && mark.bounds.left < BOX_LEFT + 1);
    GIVES(ANNOKIT_E_UNSUPPORTED, annokit_move_mark(document, 2, 0, 5, 5, NULL));
    OK(annokit_draw_page(document, 2, NULL, &dib, NULL));
    annokit_object *all[] = {document, page, dib};
    for (size_t i = 0; i < COUNT_OF(all); i++) annokit_free(all[i]);
}

static void xfdf_pages_shift(const annokit_object *source) {
    annokit_options shifted = {.size = sizeof shifted, .xfdf_page_shift = -1};
    annokit_object *document, *page;
    OK(annokit_convert_file(source, "second.xfdf", ANNOKIT_OUTPUT_XFDF, &OVERWRITE, NULL));
    OK(annokit_open("part.tif", &shifted, &document));
    OK(annokit_add_marks_file(document, "second.xfdf"));
    OK(annokit_get_page(document, 1, &page));
    CHECK(count(page, ANNOKIT_PAGE_MARKS) == 1);
    annokit_free(page);
    annokit_free(document);
}

void test_migrating(void) {
    annokit_options options = {.size = sizeof options, .page_dpi_x = 300};
    annokit_object *document = open_two_parts(), *picture;
    reports_count_and_locate(document);
    properties_reach_the_output(document);
    xfdf_pages_shift(document);
    CHECK(resolution_under(&options) == 300);
    options.size = offsetof(annokit_options, page_dpi_x); /* as in the first header */
    CHECK(resolution_under(&options) == 200);
    if (can_draw()) {
        OK(annokit_convert_memory(document, ANNOKIT_OUTPUT_PNG, &(annokit_convert_options){.size = sizeof OVERWRITE, .page = 1}, &picture, NULL));
        picture = open_buffer(picture);
        CHECK(number(picture, ANNOKIT_DOCUMENT_FORMAT) == ANNOKIT_INPUT_PNG);
        annokit_free(picture);
    }
    if (annokit_features() & ANNOKIT_FEATURE_PDF) pdf_is_an_input(document);
    annokit_free(document);
}
