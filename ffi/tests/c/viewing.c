/* What a viewer needs: a mark's common fields, the mark at a point, and a page at any scale. */
#include "test.h"

static void marks_are_listed_and_found(const annokit_object *document) {
    struct { annokit_mark_info known; annokit_uint64 newer; } later = {{.size = sizeof later}, 7};
    annokit_mark_info info = {.size = sizeof info}, unsized = {0};
    annokit_object *page;
    size_t index = 99;

    OK(annokit_get_page(document, 1, &page));
    OK(annokit_get_mark_info(page, 0, &info));
    CHECK(info.kind == ANNOKIT_KIND_RECTANGLE && info.flags == (ANNOKIT_INFO_HAS_FILL | ANNOKIT_INFO_OPAQUE));
    CHECK(info.bounds.right == BOX_RIGHT && info.fill_color.red == 255 && info.fill_color.blue == 0 && !*info.author);
    OK(annokit_get_mark_info(page, 1, &later.known));
    CHECK(later.known.size == sizeof later && later.newer == 7 && later.known.visibility == ANNOKIT_VISIBLE_IN_PRINT);
    CHECK(strcmp(later.known.text, NON_ASCII) == 0 && later.known.text16[2] == 0xEB && *info.text == 0);
    GIVES(ANNOKIT_E_ABSENT, annokit_get_mark_info(page, 2, &info));
    GIVES(ANNOKIT_E_ARGUMENT, annokit_get_mark_info(page, 0, &unsized));
    GIVES(ANNOKIT_E_NULL, annokit_get_mark_info(page, 0, NULL));

    GIVES(ANNOKIT_E_ABSENT, annokit_mark_at(page, BOX_LEFT - 3, BOX_TOP, 2, &index));
    GIVES(ANNOKIT_E_ABSENT, annokit_mark_at(page, 500, 50, 2, &index));
    OK(annokit_mark_at(page, BOX_LEFT - 3, BOX_TOP, 4, &index));
    CHECK(index == 0 && number(page, ANNOKIT_PAGE_COMPLETE));
    annokit_free(page);
}

static void pages_are_drawn_at_any_scale(const annokit_object *document) {
    enum { WIDTH = 200, HEIGHT = 60, GREY = 0x80 };
    static unsigned char rows[HEIGHT][WIDTH][4];
    annokit_convert_options printing = {.size = sizeof printing, .flags = ANNOKIT_CONVERT_FOR_PRINT};
    annokit_surface surface = {
        .size = sizeof surface, .layout = ANNOKIT_LAYOUT_RGBX, .width = WIDTH, .height = HEIGHT, .stride = WIDTH * 4,
        .scale_x = 0.25, .scale_y = 0.25, .offset_x = 10, .pixels = rows, .pixels_size = sizeof rows};
#define IS(x, y, color) (memcmp(rows[y][x], color, 3) == 0)

    memset(rows, GREY, sizeof rows);
    if (!can_draw()) {
        GIVES(ANNOKIT_E_UNSUPPORTED, annokit_draw_page_surface(document, 1, &surface, NULL, NULL));
        return;
    }
    OK(annokit_draw_page_surface(document, 1, &surface, NULL, NULL));
    CHECK(IS(9, 0, "\x80\x80\x80") && IS(20, 50, "\x80\x80\x80") && IS(20, 49, "\xFF\xFF\xFF"));
    CHECK(IS(11, 1, "\0\0\0") && IS(12, 1, "\xFF\xFF\xFF") && IS(35, 5, "\xFF\0\0") && IS(135, 10, "\xFF\xFF\xFF"));
    OK(annokit_draw_page_surface(document, 1, &surface, &printing, NULL));
    CHECK(IS(135, 10, "\xFF\xFF\0"));

    /* The corner of the black square, at 100 times its size. */
    surface.scale_x = surface.scale_y = 100;
    surface.offset_x = -700;
    surface.offset_y = -770;
    OK(annokit_draw_page_surface(document, 1, &surface, NULL, NULL));
    CHECK(IS(99, 29, "\0\0\0") && IS(100, 29, "\xFF\xFF\xFF") && IS(99, 30, "\xFF\xFF\xFF"));
    surface.pixels_size--;
    GIVES(ANNOKIT_E_ARGUMENT, annokit_draw_page_surface(document, 1, &surface, NULL, NULL));
}

typedef struct { char start[2]; size_t size; int calls, answer; } sink;

static annokit_int32 ANNOKIT_CALLBACK take(void *context, const void *data, annokit_uint32 size) {
    sink *to = context;
    if (to->calls++ == 0) memcpy(to->start, data, 2);
    to->size += size;
    return to->answer;
}

static void output_goes_to_a_callback(const annokit_object *document) {
    sink taking = {0}, refusing = {.answer = 28};
    annokit_object *buffer;
    const void *data;
    size_t size;
    OK(annokit_convert_memory(document, ANNOKIT_OUTPUT_TIFF, NULL, &buffer, NULL));
    OK(annokit_buffer_data(buffer, &data, &size));
    OK(annokit_convert_callback(document, ANNOKIT_OUTPUT_TIFF, NULL, take, &taking, NULL));
    CHECK(taking.size == size && memcmp(taking.start, data, 2) == 0);
    GIVES(ANNOKIT_E_IO, annokit_convert_callback(document, ANNOKIT_OUTPUT_TIFF, NULL, take, &refusing, NULL));
    CHECK(refusing.calls == 1 && error_has("returned 28"));
    annokit_free(buffer);
}

void test_viewing(void) {
    annokit_object *document = make_document(), *mark;
    OK(annokit_mark_new(ANNOKIT_KIND_HIGHLIGHT, &(annokit_rectf){400, 20, 600, 80}, NON_ASCII, &mark));
    OK(annokit_set_int(mark, ANNOKIT_MARK_VISIBILITY, 0, ANNOKIT_VISIBLE_IN_PRINT));
    OK(annokit_add_mark(document, 1, mark));
    marks_are_listed_and_found(document);
    pages_are_drawn_at_any_scale(document);
    output_goes_to_a_callback(document);
#ifndef _WIN32
    GIVES(ANNOKIT_E_UNSUPPORTED, annokit_draw_page_dc(document, 1, mark, &(annokit_rect){0, 0, 9, 9}, NULL, NULL));
#endif
    annokit_free(mark);
    annokit_free(document);
}
