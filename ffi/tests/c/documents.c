/* Opening, converting and drawing. */
#include "test.h"

annokit_object *make_document(void) {
    annokit_object *fax = make_fax(), *document = open_buffer(written(fax)), *box = make(ANNOKIT_TYPE_MARK);
    OK(annokit_set_rectf(box, ANNOKIT_MARK_BOUNDS, 0, &(annokit_rectf){BOX_LEFT, BOX_TOP, BOX_RIGHT, BOX_BOTTOM}));
    OK(annokit_set_color(box, ANNOKIT_MARK_FILL, 0, &(annokit_color){.red = 255}));
    GIVES(ANNOKIT_E_ARGUMENT, annokit_add_mark(document, 0, box));
    OK(annokit_add_mark(document, 1, box));
    annokit_free(box);
    annokit_free(fax);
    return document;
}

static size_t marks_in(const annokit_object *document) {
    annokit_object *page;
    OK(annokit_get_page(document, 1, &page));
    check_fields(page);
    size_t marks = count(page, ANNOKIT_PAGE_MARKS);
    annokit_free(page);
    return marks;
}

static annokit_object *make_note(void) {
    annokit_object *note = make(ANNOKIT_TYPE_MARK);
    OK(annokit_set_int(note, ANNOKIT_MARK_KIND, 0, ANNOKIT_KIND_NOTE));
    OK(annokit_set_rectf(note, ANNOKIT_MARK_BOUNDS, 0, &(annokit_rectf){400, 20, 700, 120}));
    OK(annokit_set_text(note, ANNOKIT_MARK_TEXT, 0, "Paid"));
    OK(annokit_set_double(note, ANNOKIT_MARK_TEXT_SIZE, 0, 14));
    OK(annokit_set_double(note, ANNOKIT_MARK_LINE_WIDTH, 0, 2));
    return note;
}

/* A file is written under one spelling of its name and read under the other. */
static void files_have_any_name(const annokit_object *source) {
    static const annokit_char16 tiff[] = {NON_ASCII16, '.', 't', 'i', 'f', 0}, xfdf[] = {NON_ASCII16, 0};
    annokit_convert_options overwrite = {.size = sizeof overwrite, .flags = ANNOKIT_CONVERT_OVERWRITE};
    annokit_object *document, *report;

    OK(annokit_convert_file16(source, tiff, ANNOKIT_OUTPUT_BY_EXTENSION, &overwrite, &report));
    CHECK(number(report, ANNOKIT_REPORT_MARKS_OUT) == 2 && number(report, ANNOKIT_REPORT_COMPLETE));
    annokit_free(report);
    CHECK(annokit_convert_file16(source, tiff, ANNOKIT_OUTPUT_TIFF, NULL, NULL) != ANNOKIT_OK);
    GIVES(ANNOKIT_E_ARGUMENT, annokit_convert_file(source, NON_ASCII, ANNOKIT_OUTPUT_BY_EXTENSION, NULL, NULL));
    OK(annokit_convert_file(source, NON_ASCII, ANNOKIT_OUTPUT_XFDF, &overwrite, NULL));
#ifdef _WIN32
    FILE *file = _wfopen(tiff, L"rb");
#else
    FILE *file = fopen(NON_ASCII ".tif", "rb");
#endif
    CHECK(file && fclose(file) == 0);

    OK(annokit_open(NON_ASCII ".tif", NULL, &document));
    CHECK(number(document, ANNOKIT_DOCUMENT_FORMAT) == ANNOKIT_INPUT_TIFF && errors_in(document, NULL) == 0);
    size_t own = marks_in(document);
    OK(annokit_add_marks_file(document, NON_ASCII));
    OK(annokit_add_marks_file16(document, xfdf));
    CHECK(own >= 2 && marks_in(document) == own + 4);
    annokit_free(document);
    OK(annokit_open16(xfdf, NULL, &document));
    CHECK(number(document, ANNOKIT_DOCUMENT_FORMAT) == ANNOKIT_INPUT_XFDF);
    annokit_free(document);
}

void test_documents(void) {
    annokit_object *document = make_document(), *note = make_note(), *buffer, *bitmap, *fonts;
    const void *data;
    size_t size;

    OK(annokit_add_mark(document, 1, note));
    CHECK(number(document, ANNOKIT_DOCUMENT_PAGE_COUNT) == 1 && marks_in(document) == 2);
    check_fields(document);
    files_have_any_name(document);
    GIVES(ANNOKIT_E_ARGUMENT, annokit_get_page(document, 2, &buffer));
    GIVES(ANNOKIT_E_ARGUMENT, annokit_convert_memory(document, 99, NULL, &buffer, NULL));

    OK(annokit_convert_memory(document, ANNOKIT_OUTPUT_JSON, NULL, &buffer, NULL));
    OK(annokit_buffer_data(buffer, &data, &size));
    OK(annokit_add_marks_memory(document, data, size));
    CHECK(marks_in(document) == 4 && buffer_holds("Paid", buffer));

    OK(annokit_get_pixels(document, 1, &bitmap, NULL));
    CHECK(number(bitmap, ANNOKIT_BITMAP_FORMAT) == ANNOKIT_PIXEL_BILEVEL && number(bitmap, ANNOKIT_BITMAP_WIDTH) == 1728);
    OK(annokit_set_object(note, ANNOKIT_MARK_PICTURE_BITMAP, 0, bitmap));
    check_fields(note);

    OK(annokit_fonts_new(0, NULL, &fonts));
    check_fields(fonts);
    annokit_convert_options options = {.size = sizeof options, .threads = 2, .fonts = note};
    GIVES(ANNOKIT_E_TYPE, annokit_convert_memory(document, ANNOKIT_OUTPUT_PDF, &options, &buffer, NULL));
    options.fonts = fonts;
    GIVES(can_draw() ? ANNOKIT_OK : ANNOKIT_E_UNSUPPORTED,
          annokit_convert_memory(document, ANNOKIT_OUTPUT_PDF, &options, &buffer, NULL));
    CHECK(!can_draw() || buffer_holds("/Annots", buffer));

    annokit_object *all[] = {document, note, bitmap, fonts};
    for (size_t i = 0; i < COUNT_OF(all); i++) annokit_free(all[i]);
}

static void draw_into_a_dib(const annokit_object *document) {
    struct { annokit_int32 size, width, height; annokit_uint16 planes, bits; annokit_int32 coding, bytes, per_meter; } header;
    annokit_object *dib;
    const void *info, *bits;
    OK(annokit_draw_page(document, 1, NULL, &dib, NULL));
    OK(annokit_dib_data(dib, &info, &bits));
    memcpy(&header, info, sizeof header);
    CHECK(header.size == 40 && header.width == 1728 && header.height == 200 && header.per_meter == 7874);
    CHECK(header.bits == 24);
    const unsigned char *in_box = (const unsigned char *)bits + ((199 - BOX_TOP) * 1728 + BOX_LEFT) * 3;
    CHECK(memcmp(in_box - 3, "\xFF\xFF\xFF\0\0\xFF", 6) == 0);
    annokit_free(dib);
}

void test_drawing(void) {
    enum { WIDTH = 200, HEIGHT = 50, STRIDE = WIDTH * 3 + 8, GREY = 0x80 };
    static unsigned char rows[HEIGHT][STRIDE];
    annokit_surface surface = {
        .size = sizeof surface, .layout = ANNOKIT_LAYOUT_BGR, .width = WIDTH, .height = HEIGHT, .stride = STRIDE,
        .bottom_up = 1, .scale_x = 0.5, .scale_y = 0.5, .offset_x = 10, .pixels = rows, .pixels_size = sizeof rows};
    annokit_object *document = make_document(), *page, *result;

    OK(annokit_get_page(document, 1, &page));
    memset(rows, GREY, sizeof rows);
    if (can_draw()) {
        draw_into_a_dib(document);
        OK(annokit_draw_marks(page, &surface, NULL, &result));
        CHECK(number(result, ANNOKIT_REPORT_MARKS_OUT) == 1);
        annokit_free(result);
        const unsigned char *top_row = rows[HEIGHT - 1 - BOX_TOP / 2], *corner = top_row + (BOX_LEFT / 2 + 10) * 3;
        CHECK(memcmp(corner - 3, "\x80\x80\x80\0\0\xFF", 6) == 0 && corner[STRIDE] == GREY && top_row[STRIDE - 1] == GREY);

        surface.layout = ANNOKIT_LAYOUT_BGRA;
        GIVES(ANNOKIT_E_ARGUMENT, annokit_draw_marks(page, &surface, NULL, NULL));
        surface.layout = 0;
        GIVES(ANNOKIT_E_ARGUMENT, annokit_draw_marks(page, &surface, NULL, NULL));
        surface.layout = ANNOKIT_LAYOUT_BGR;
        surface.height++;
        GIVES(ANNOKIT_E_ARGUMENT, annokit_draw_marks(page, &surface, NULL, NULL));
    } else {
        GIVES(ANNOKIT_E_UNSUPPORTED, annokit_draw_page(document, 1, NULL, &result, NULL));
        GIVES(ANNOKIT_E_UNSUPPORTED, annokit_draw_marks(page, &surface, NULL, NULL));
    }
    annokit_free(page);
    annokit_free(document);
}
