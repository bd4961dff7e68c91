/* A caller that has unmasked floating-point exceptions, as Delphi does, survives and gets its state back. */
#include <math.h>

#include "test.h"

#if defined(__i386__) || defined(__x86_64__)
typedef struct { annokit_uint32 sse; annokit_uint16 x87, x87_flags; } state;

static state present(void) {
    state now;
    __asm__ volatile("stmxcsr %0; fnstcw %1; fnstsw %2" : "=m"(now.sse), "=m"(now.x87), "=m"(now.x87_flags));
    now.x87_flags &= 0x3F;
    return now;
}

static void load(state next) { __asm__ volatile("fnclex; fldcw %0; ldmxcsr %1" : : "m"(next.x87), "m"(next.sse)); }

/* Invalid operations, division by zero and overflow trap, and results are rounded towards zero. */
static const state TRAPPING = {0x7900, 0x1F72, 0};

static annokit_int32 ANNOKIT_CALLBACK meddle(void *context, const void *data, annokit_uint32 size) {
    (void)data, (void)size;
    CHECK((present().sse & 0x7F80) == 0x1F80);
    ++*(int *)context;
    load(TRAPPING);
    return 0;
}

static annokit_object *make_long_document(void) {
    annokit_object *fax = make_fax(), *document, *line;
    for (int more = 0; more < 7; more++) append(fax, ANNOKIT_AWG3_PAGES, child(fax, ANNOKIT_AWG3_PAGES, 0));
    document = open_buffer(written(fax));
    /* An arrowhead on a line of no length is a division by zero. */
    OK(annokit_mark_new(ANNOKIT_KIND_LINE, &(annokit_rectf){0}, NULL, &line));
    OK(annokit_set_pointsf(line, ANNOKIT_MARK_PATHS, 0, (annokit_pointf[]){{50, 50}, {50, 50}}, 2));
    OK(annokit_set_int(line, ANNOKIT_MARK_LINE_END_ARROW, 0, 20));
    for (int page = 1; page <= 8; page++) OK(annokit_add_mark(document, page, line));
    annokit_free(line);
    annokit_free(fax);
    return document;
}

void test_float_state(void) {
    annokit_object *document = make_long_document(), *page;
    annokit_convert_options threaded = {.size = sizeof threaded, .threads = 4};
    state usual = present(), before, after;
    int calls = 0;
    size_t index;

    OK(annokit_get_page(document, 1, &page));
    load(TRAPPING);
    before = present();
    GIVES(ANNOKIT_E_ABSENT, annokit_mark_at(page, INFINITY, INFINITY, 0, &index));
    OK(annokit_convert_callback(document, can_draw() ? ANNOKIT_OUTPUT_PDF : ANNOKIT_OUTPUT_TIFF, &threaded, meddle, &calls, NULL));
    GIVES(ANNOKIT_E_PANIC, annokit_test_panic());
    after = present();
    load(usual);
    CHECK(calls > 0 && after.sse == before.sse && after.x87 == before.x87 && after.x87_flags == before.x87_flags);
    annokit_free(page);
    annokit_free(document);
}
#else
void test_float_state(void) { puts("floating-point state is not tested: only that of x86 is kept"); }
#endif
