/* The two TIFF tags: Wang and V++. */
#include "test.h"

static const annokit_point CORNERS[] = {{10, 20}, {110, 70}};

static annokit_object *wang_mark(annokit_uint32 kind, const char *text, const annokit_object *image) {
    annokit_object *mark;
    OK(annokit_wang_mark_new(kind, CORNERS, 2, text, image, 200, &mark));
    return mark;
}

static annokit_object *linked_note(void) {
    annokit_object *note = wang_mark(ANNOKIT_WANG_KIND_NOTE, "Paid", NULL), *link = make(ANNOKIT_TYPE_WANG_LINK);
    annokit_object *block = make(ANNOKIT_TYPE_WANG_BLOCK);
    OK(annokit_set_text(link, ANNOKIT_WANG_LINK_TARGET, 0, "ledger.tif"));
    OK(annokit_set_object(note, ANNOKIT_WANG_MARK_LINK, 0, link));
    OK(annokit_set_text(note, ANNOKIT_WANG_MARK_AUTHOR, 0, "Accounts"));
    OK(annokit_set_int(note, ANNOKIT_WANG_MARK_FONT_HEIGHT, 0, 18));
    OK(annokit_set_text(note, ANNOKIT_WANG_MARK_FONT_NAME, 0, "Courier New"));
    OK(annokit_set_color(note, ANNOKIT_WANG_MARK_COLOR2, 0, &(annokit_color){.red = 0xA1, .green = 0xB2, .blue = 0xC3}));
    OK(annokit_set_text(block, ANNOKIT_WANG_BLOCK_NAME, 0, "Mine"));
    OK(annokit_set_bytes(block, ANNOKIT_WANG_BLOCK_DATA, 0, "private", 7));
    append(note, ANNOKIT_WANG_MARK_BLOCKS, block);
    annokit_free(link);
    return note;
}

static void wang_round_trip(int bits) {
    static const unsigned char grey[] = {10, 20, 0xEE, 30, 40, 0xEE};
    annokit_object *built = make(ANNOKIT_TYPE_WANG), *bitmap, *line = wang_mark(ANNOKIT_WANG_KIND_FREEHAND, NULL, NULL);
    annokit_point points[] = {{30, 30}, {50, 90}, {70, 40}}, back[3];
    annokit_color color;
    annokit_rect bounds;
    size_t length;

    OK(annokit_set_int(built, ANNOKIT_WANG_INT_BITS, 0, bits));
    OK(annokit_bitmap_new(ANNOKIT_PIXEL_GRAY8, 2, 2, grey, 3, &bitmap));
    OK(annokit_set_points(line, ANNOKIT_WANG_MARK_POINTS, 0, points, 3));
    append(built, ANNOKIT_WANG_MARKS, linked_note());
    append(built, ANNOKIT_WANG_MARKS, wang_mark(ANNOKIT_WANG_KIND_EMBEDDED_IMAGE, "logo.bmp", bitmap));
    append(built, ANNOKIT_WANG_MARKS, wang_mark(ANNOKIT_WANG_KIND_STAMP, "To be replaced", NULL));
    OK(annokit_insert_object(built, ANNOKIT_WANG_MARKS, 0, line));
    OK(annokit_set_object(built, ANNOKIT_WANG_MARKS, 3, line));
    CHECK(buffer_holds("\xC3\xB2\xA1", written(built)) && buffer_holds("private", written(built)));
    annokit_free(line);
    annokit_free(bitmap);

    annokit_object *list = parse_buffer(ANNOKIT_TYPE_WANG, written(built));
    CHECK(count(list, ANNOKIT_WANG_MARKS) == 4 && number(list, ANNOKIT_WANG_INT_BITS) == bits);
    for (size_t index = 0; index < 4; index += 3) {
        line = child(list, ANNOKIT_WANG_MARKS, index);
        OK(annokit_get_points(line, ANNOKIT_WANG_MARK_POINTS, 0, back, 3, &length));
        CHECK(length == 3 && memcmp(back, points, sizeof points) == 0);
        annokit_free(line);
    }
    OK(annokit_remove(list, ANNOKIT_WANG_MARKS, 3));
    CHECK(errors_in(list, NULL) == 0);

    annokit_object *note = child(list, ANNOKIT_WANG_MARKS, 1), *before = child(list, ANNOKIT_WANG_MARKS, 1);
    OK(annokit_get_rect(note, ANNOKIT_WANG_MARK_BOUNDS, 0, &bounds));
    OK(annokit_get_color(note, ANNOKIT_WANG_MARK_COLOR2, 0, &color));
    CHECK(bounds.left == 10 && bounds.top == 20 && bounds.right == 110 && bounds.bottom == 70 && color.red == 0xA1);
    CHECK(text_is(note, ANNOKIT_WANG_MARK_FONT_NAME, "Courier New") && number(note, ANNOKIT_WANG_MARK_FONT_HEIGHT) == 18);
    CHECK(number(note, ANNOKIT_WANG_MARK_TEXT_SCALE) == 72000 / 200);
    GIVES(ANNOKIT_E_ABSENT, annokit_decode(note, NULL, &bitmap, NULL));
    OK(annokit_set_text(note, ANNOKIT_WANG_MARK_TEXT, 0, "\xE6\x97\xA5\xE6\x9C\xAC"));
    OK(annokit_remove(note, ANNOKIT_WANG_MARK_LINK, 0));
    OK(annokit_set_object(list, ANNOKIT_WANG_MARKS, 1, note));
    CHECK(buffer_holds("\x93\xFA\x96\x7B", written(list)) && !buffer_holds("ledger", written(list))); /* Shift-JIS */

    annokit_free(note);
    note = child(list, ANNOKIT_WANG_MARKS, 1);
    CHECK(number(note, ANNOKIT_WANG_MARK_INDEX) == number(before, ANNOKIT_WANG_MARK_INDEX));

    /* What was got from a list outlives it, and does not see its edits. */
    annokit_object *picture = child(list, ANNOKIT_WANG_MARKS, 2);
    annokit_free(list);
    CHECK(text_is(before, ANNOKIT_WANG_MARK_TEXT, "Paid"));
    GIVES(ANNOKIT_E_LIMIT,
          annokit_decode(picture, &(annokit_options){.size = sizeof(annokit_options), .max_pixels = 3}, &bitmap, NULL));
    OK(annokit_decode(picture, NULL, &bitmap, NULL));
    unsigned char pixels[4];
    OK(annokit_get_bytes(bitmap, ANNOKIT_BITMAP_PIXELS, 0, pixels, sizeof pixels, NULL));
    CHECK(pixels[1] == 20 && pixels[2] == 30);

    annokit_object *all[] = {built, note, before, picture, bitmap};
    for (size_t i = 0; i < COUNT_OF(all); i++) annokit_free(all[i]);
}

static void a_cut_list_says_so(void) {
    annokit_object *built = make(ANNOKIT_TYPE_WANG), *list;
    annokit_options one_mark = {.size = sizeof one_mark, .max_marks = 1};
    const void *data;
    size_t size;
    append(built, ANNOKIT_WANG_MARKS, linked_note());
    append(built, ANNOKIT_WANG_MARKS, linked_note());
    annokit_object *buffer = written(built);
    OK(annokit_buffer_data(buffer, &data, &size));
    GIVES(ANNOKIT_E_LIMIT, annokit_parse(ANNOKIT_TYPE_WANG, data, size, &one_mark, &list));
    GIVES(ANNOKIT_E_TYPE, annokit_dib_data(buffer, &data, &data));
    OK(annokit_parse(ANNOKIT_TYPE_WANG, data, size - 3, NULL, &list));
    CHECK(!number(list, ANNOKIT_WANG_COMPLETE) && count(list, ANNOKIT_WARNINGS) > 0 && errors_in(list, NULL) > 0);
    annokit_free(list);
    annokit_free(buffer);
    annokit_free(built);
}

void test_wang(void) {
    annokit_object *mark;
    wang_round_trip(32);
    wang_round_trip(16);
    a_cut_list_says_so();
    GIVES(ANNOKIT_E_ARGUMENT, annokit_wang_mark_new(11, CORNERS, 2, NULL, NULL, 0, &mark));
    GIVES(ANNOKIT_E_ARGUMENT, annokit_wang_mark_new(ANNOKIT_WANG_KIND_NOTE, CORNERS, 1, "", NULL, 0, &mark));
    GIVES(ANNOKIT_E_ARGUMENT, annokit_wang_mark_new(ANNOKIT_WANG_KIND_FORM, CORNERS, 2, NULL, NULL, 0, &mark));
    GIVES(ANNOKIT_E_ARGUMENT, annokit_bitmap_new(0, 1, 1, "a", 1, &mark));
    GIVES(ANNOKIT_E_ARGUMENT, annokit_bitmap_new(ANNOKIT_PIXEL_RGB8, 1, 1, "a", 1, &mark));
    GIVES(ANNOKIT_E_ARGUMENT, annokit_bitmap_new(ANNOKIT_PIXEL_GRAY8, 1, 2, "a", (size_t)-1, &mark));
}

void test_vpp(void) {
    const annokit_guid mine = {0x44434241, 0x4645, 0x4847, {'I', 'J', 'K', 'L', 'M', 'N', 'O', 'P'}};
    const annokit_point triangle[] = {{1, 1}, {9, 1}, {5, 8}};
    annokit_object *built = make(ANNOKIT_TYPE_VPP), *flag = make(ANNOKIT_TYPE_VPP_FLAG);
    annokit_object *item = make(ANNOKIT_TYPE_VPP_ITEM), *settings = make(ANNOKIT_TYPE_VPP_SETTINGS);
    annokit_guid guid;
    annokit_rect rect;
    double gamma;

    OK(annokit_set_int(flag, ANNOKIT_VPP_FLAG_X, 0, 40));
    GIVES(ANNOKIT_E_ARGUMENT, annokit_set_int(flag, ANNOKIT_VPP_FLAG_Y, 0, (annokit_int64)1 << 31));
    append(built, ANNOKIT_VPP_FLAGS, flag);
    OK(annokit_set_rect(built, ANNOKIT_VPP_RECTANGLES, ANNOKIT_APPEND, &(annokit_rect){1, 2, 3, 4}));
    OK(annokit_set_points(built, ANNOKIT_VPP_POLYGON, 0, triangle, 3));
    OK(annokit_set_double(settings, ANNOKIT_VPP_SETTINGS_GAMMA, 2, 2.5));
    GIVES(ANNOKIT_E_READ_ONLY, annokit_set_double(settings, ANNOKIT_VPP_SETTINGS_GAMMA, 4, 1));
    OK(annokit_set_object(built, ANNOKIT_VPP_SETTINGS, 0, settings));
    OK(annokit_set_guid(item, ANNOKIT_VPP_ITEM_GUID, 0, &mine));
    OK(annokit_set_bytes(item, ANNOKIT_VPP_ITEM_DATA, 0, "data", 4));
    append(built, ANNOKIT_VPP_ITEMS, item);
    CHECK(buffer_holds("ABCDEFGHIJKLMNOP", written(built)));
    annokit_free(settings);

    annokit_object *list = parse_buffer(ANNOKIT_TYPE_VPP, written(built));
    flag = child(list, ANNOKIT_VPP_FLAGS, 0);
    settings = child(list, ANNOKIT_VPP_SETTINGS, 0);
    item = child(list, ANNOKIT_VPP_ITEMS, 4);
    OK(annokit_get_rect(list, ANNOKIT_VPP_RECTANGLES, 0, &rect));
    OK(annokit_get_double(settings, ANNOKIT_VPP_SETTINGS_GAMMA, 2, &gamma));
    OK(annokit_get_guid(item, ANNOKIT_VPP_ITEM_GUID, 0, &guid));
    CHECK(number(flag, ANNOKIT_VPP_FLAG_X) == 40 && number(flag, ANNOKIT_VPP_FLAG_Z) == -1 && errors_in(list, NULL) == 0);
    CHECK(rect.bottom == 4 && gamma == 2.5 && memcmp(&guid, &mine, sizeof guid) == 0);
    OK(annokit_remove(list, ANNOKIT_VPP_ITEMS, 0));
    CHECK(count(list, ANNOKIT_VPP_FLAGS) == 0);

    annokit_object *all[] = {built, list, flag, settings, item};
    for (size_t i = 0; i < COUNT_OF(all); i++) annokit_free(all[i]);
}
