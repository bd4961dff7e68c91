/* GDI draws our DIB, and we draw on GDI's. */
#ifdef _WIN32
#include <windows.h>
#endif

#include "test.h"

#ifdef _WIN32
#define SAME(ours, member, theirs, their_member) \
    CHECK(sizeof(ours) == sizeof(theirs) && offsetof(ours, member) == offsetof(theirs, their_member))

enum { WIDTH = 1728 / 2, HEIGHT = 200 / 2 };

static void stretch_page(HDC dc, const annokit_object *document, int bits_per_pixel) {
    annokit_object *dib;
    const void *info, *bits;
    OK(annokit_draw_page(document, 1, NULL, &dib, NULL));
    OK(annokit_dib_data(dib, &info, &bits));
    const BITMAPINFOHEADER *header = info;
    CHECK(header->biBitCount == bits_per_pixel);
    CHECK(StretchDIBits(dc, 0, 0, WIDTH, HEIGHT, 0, 0, header->biWidth, header->biHeight, bits, info, DIB_RGB_COLORS,
                        SRCCOPY) > 0);
    CHECK(GetPixel(dc, 1, 1) == RGB(0, 0, 0) && GetPixel(dc, 1, HEIGHT - 2) == RGB(255, 255, 255));
    annokit_free(dib);
}

void test_gdi(void) {
    BITMAPINFO format = {.bmiHeader = {sizeof format.bmiHeader, WIDTH, HEIGHT, 1, 32, BI_RGB, 0, 0, 0, 0, 0}};
    annokit_surface surface = {
        .size = sizeof surface, .layout = ANNOKIT_LAYOUT_BGRX, .width = WIDTH, .height = HEIGHT, .stride = WIDTH * 4,
        .bottom_up = 1, .scale_x = 0.5, .scale_y = 0.5, .pixels_size = WIDTH * 4 * HEIGHT};
    annokit_object *fax = make_fax(), *plain = open_buffer(written(fax)), *marked = make_document(), *page;
    HDC dc = CreateCompatibleDC(NULL);
    HBITMAP section = CreateDIBSection(dc, &format, DIB_RGB_COLORS, &surface.pixels, NULL, 0);
    const int x = BOX_LEFT / 2 + 2, y = BOX_TOP / 2 + 2;

    CHECK(dc && section && SelectObject(dc, section));
    stretch_page(dc, marked, 24);
    CHECK(GetPixel(dc, x, y) == RGB(255, 0, 0));
    stretch_page(dc, plain, 1);
    CHECK(GetPixel(dc, x, y) == RGB(255, 255, 255));
    OK(annokit_get_page(marked, 1, &page));
    GdiFlush();
    OK(annokit_draw_marks(page, &surface, NULL, NULL));
    CHECK(GetPixel(dc, x, y) == RGB(255, 0, 0) && GetPixel(dc, 1, 1) == RGB(0, 0, 0));
    CHECK(DeleteDC(dc) && DeleteObject(section));

    SAME(annokit_rect, top, RECT, top), SAME(annokit_rect, right, RECT, right), SAME(annokit_rect, bottom, RECT, bottom);
    SAME(annokit_point, x, POINT, x), SAME(annokit_point, y, POINT, y);
    SAME(annokit_color, blue, RGBQUAD, rgbBlue), SAME(annokit_color, green, RGBQUAD, rgbGreen);
    SAME(annokit_color, red, RGBQUAD, rgbRed);
    SAME(annokit_guid, data2, GUID, Data2), SAME(annokit_guid, data3, GUID, Data3), SAME(annokit_guid, data4, GUID, Data4);

    annokit_object *all[] = {fax, plain, marked, page};
    for (size_t i = 0; i < COUNT_OF(all); i++) annokit_free(all[i]);
}
#endif
