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

static const COLORREF RED = RGB(255, 0, 0), WHITE = RGB(255, 255, 255), BLACK = RGB(0, 0, 0);
static const annokit_rect WHOLE = {0, 0, WIDTH, HEIGHT};

static void draw_on_a_device(HDC dc, const annokit_object *document, const annokit_object *page) {
    const int x = BOX_LEFT / 2, y = BOX_TOP / 2;
    PatBlt(dc, 0, 0, WIDTH, HEIGHT, BLACKNESS);
    OK(annokit_draw_marks_dc(page, dc, &WHOLE, NULL, NULL));
    CHECK(GetPixel(dc, x, y) == RED && GetPixel(dc, x - 1, y) == BLACK);
    OK(annokit_draw_page_dc(document, 1, dc, &WHOLE, NULL, NULL));
    CHECK(GetPixel(dc, x, y) == RED && GetPixel(dc, x - 1, y) == WHITE && GetPixel(dc, 1, 1) == BLACK);

    /* The box's corner at 500 times its size, of which only what shows is drawn. */
    const int left = 10 - BOX_LEFT * 500, top = 10 - BOX_TOP * 500;
    OK(annokit_draw_page_dc(document, 1, dc, &(annokit_rect){left, top, left + 1728 * 500, top + 200 * 500}, NULL, NULL));
    CHECK(GetPixel(dc, 10, 10) == RED && GetPixel(dc, 9, 10) == WHITE && GetPixel(dc, WIDTH - 1, HEIGHT - 1) == RED);

    /* Ten logical units to a pixel, which the call must follow and leave as they are. */
    CHECK(SaveDC(dc) && SetMapMode(dc, MM_ANISOTROPIC) && SetWindowExtEx(dc, 10, 10, NULL));
    OK(annokit_draw_page_dc(document, 1, dc, &(annokit_rect){0, 0, WIDTH * 10, HEIGHT * 10}, NULL, NULL));
    CHECK(GetMapMode(dc) == MM_ANISOTROPIC && RestoreDC(dc, -1));
    CHECK(GetPixel(dc, x, y) == RED && GetPixel(dc, x - 1, y) == WHITE);

    GIVES(ANNOKIT_E_ARGUMENT, annokit_draw_page_dc(document, 1, dc, &(annokit_rect){0}, NULL, NULL));
    GIVES(ANNOKIT_E_ARGUMENT, annokit_draw_page_dc(document, 1, GetStockObject(BLACK_PEN), &WHOLE, NULL, NULL));
}

/* A metafile is what the spooler makes of a printer's page, and like a printer it cannot be read. */
static void draw_through_a_metafile(HDC dc, const annokit_object *plain, const annokit_object *page) {
    HDC recorder = CreateEnhMetaFileW(NULL, NULL, NULL, NULL);
    /* Large enough to take more than one band. */
    const annokit_rect large = {0, 0, 1728 * 4, 200 * 4};
    OK(annokit_draw_page_dc(plain, 1, recorder, &large, NULL, NULL));
    OK(annokit_draw_marks_dc(page, recorder, &large, NULL, NULL));
    HENHMETAFILE recording = CloseEnhMetaFile(recorder);
    PatBlt(dc, 0, 0, WIDTH, HEIGHT, BLACKNESS);
    CHECK(PlayEnhMetaFile(dc, recording, &(RECT){0, 0, WIDTH, HEIGHT}) && DeleteEnhMetaFile(recording));
    CHECK(GetPixel(dc, BOX_LEFT / 2 + 3, BOX_TOP / 2 + 3) == RED && GetPixel(dc, 1, 1) == BLACK);
    CHECK(GetPixel(dc, 20, 3) == WHITE && GetPixel(dc, 20, HEIGHT - 3) == WHITE);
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
    draw_on_a_device(dc, marked, page);
    draw_through_a_metafile(dc, plain, page);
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
