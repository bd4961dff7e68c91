#include "test.h"

enum { WIDTH = 1728, HEIGHT = 200, STRIDE = WIDTH / 8 };

annokit_object *make_fax(void) {
    static unsigned char rows[HEIGHT][STRIDE] = {{255}, {255}, {255}, {255}, {255}, {255}, {255}, {255}};
    annokit_object *fax = make(ANNOKIT_TYPE_AWG3), *bitmap, *page;
    OK(annokit_bitmap_new(ANNOKIT_PIXEL_BILEVEL, WIDTH, HEIGHT, rows, STRIDE, &bitmap));
    GIVES(ANNOKIT_E_ARGUMENT, annokit_awg3_encode(bitmap, 3, ANNOKIT_AWG3_RES_200, NULL, &page));
    OK(annokit_awg3_encode(bitmap, ANNOKIT_AWG3_MR, ANNOKIT_AWG3_RES_200, NULL, &page));
    append(fax, ANNOKIT_AWG3_PAGES, page);
    annokit_free(bitmap);
    return fax;
}

void test_awg3(void) {
    /* In Group 4 a white row under a white row is the one bit 1. Then come two EOL codes. */
    static const unsigned char eight_white_rows[] = {0xFF, 0x00, 0x10, 0x01};
    static unsigned char rows[HEIGHT][STRIDE];
    annokit_object *built = make_fax(), *page, *bitmap, *report;

    GIVES(ANNOKIT_E_ARGUMENT, annokit_awg3_wrap(eight_white_rows, 4, 9999, 0, ANNOKIT_AWG3_MMR, 0, NULL, &page));
    OK(annokit_awg3_wrap(eight_white_rows, 4, WIDTH, 0, ANNOKIT_AWG3_MMR, ANNOKIT_AWG3_RES_FINE, NULL, &page));
    OK(annokit_set_int(page, ANNOKIT_AWG3_HEADER_LENGTH, 0, 1));
    GIVES(ANNOKIT_E_READ_ONLY, annokit_set_int(page, ANNOKIT_AWG3_HEADER_NUMBER, 0, 1));
    OK(annokit_insert_object(built, ANNOKIT_AWG3_PAGES, 0, page));
    annokit_free(page);

    annokit_object *fax = parse_buffer(ANNOKIT_TYPE_AWG3, written(built));
    CHECK(count(fax, ANNOKIT_AWG3_PAGES) == 2 && errors_in(fax, NULL) == 0);
    page = child(fax, ANNOKIT_AWG3_PAGES, 0);
    OK(annokit_decode(page, NULL, &bitmap, NULL));
    CHECK(number(bitmap, ANNOKIT_BITMAP_HEIGHT) == 8 && number(page, ANNOKIT_AWG3_HEADER_LENGTH) == 1);
    annokit_free(bitmap);
    annokit_free(page);

    page = child(fax, ANNOKIT_AWG3_PAGES, 1);
    CHECK(number(page, ANNOKIT_AWG3_HEADER_NUMBER) == 2 && number(page, ANNOKIT_AWG3_HEADER_ENCODING) == ANNOKIT_AWG3_MR);
    OK(annokit_decode(page, NULL, &bitmap, &report));
    annokit_object *through_dib = parse_buffer(ANNOKIT_TYPE_BITMAP, written(bitmap));
    OK(annokit_get_bytes(through_dib, ANNOKIT_BITMAP_PIXELS, 0, rows, sizeof rows, NULL));
    CHECK(rows[7][0] == 255 && rows[7][1] == 0 && rows[8][0] == 0 && count(report, ANNOKIT_WARNINGS) == 0);

    annokit_object *all[] = {built, fax, page, bitmap, report, through_dib};
    for (size_t i = 0; i < COUNT_OF(all); i++) annokit_free(all[i]);
}
