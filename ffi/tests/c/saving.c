/* Editing a document's own marks and saving them, tags in and out, and reading and progress through callbacks. */
#include "test.h"

static const annokit_convert_options OVERWRITE = {.size = sizeof OVERWRITE, .flags = ANNOKIT_CONVERT_OVERWRITE};

static void add(annokit_object *document, annokit_uint32 kind, double left, const char *text) {
    annokit_object *mark;
    OK(annokit_mark_new(kind, &(annokit_rectf){left, 100, left + 100, 150}, text, &mark));
    OK(annokit_add_mark(document, 1, mark));
    annokit_free(mark);
}

/* Whether the first page's marks are these: each one's kind, left edge and text. */
static int marks_are(const annokit_object *document, const char *expected) {
    annokit_mark_info mark = {.size = sizeof mark};
    annokit_object *page;
    char found[256] = "";
    OK(annokit_get_page(document, 1, &page));
    for (size_t index = 0; annokit_get_mark_info(page, index, &mark) == ANNOKIT_OK; index++)
        sprintf(found + strlen(found), "%u@%d%s ", (unsigned)mark.kind, (int)mark.bounds.left, mark.text);
    annokit_free(page);
    if (strcmp(found, expected) != 0) fprintf(stderr, "the marks are %s\n", found);
    return strcmp(found, expected) == 0;
}

static void edits_are_saved_in_place(void) {
    static const annokit_char16 name[] = {'s', 'a', 'v', 'e', 'd', '.', 't', 'i', 'f', 0};
    annokit_object *document = make_document(), *page, *note, *report, *again;
    add(document, ANNOKIT_KIND_NOTE, 400, "One");
    add(document, ANNOKIT_KIND_REDACTION, 600, NULL);
    add(document, ANNOKIT_KIND_RECTANGLE, 800, NULL);
    GIVES(ANNOKIT_E_UNSUPPORTED, annokit_save(document, NULL, NULL));
    OK(annokit_save_as(document, "saved.tif", &OVERWRITE, NULL));
    GIVES(ANNOKIT_E_IO, annokit_save_as16(document, name, NULL, NULL));
    CHECK(marks_are(document, "5@100 11@400One 8@600 5@800 "));

    OK(annokit_get_page(document, 1, &page));
    note = child(page, ANNOKIT_PAGE_MARKS, 1);
    OK(annokit_set_text(note, ANNOKIT_MARK_TEXT, 0, "Two"));
    OK(annokit_replace_mark(document, 1, 1, note, NULL));
    OK(annokit_move_mark(document, 1, 1, -50, 0, NULL));
    OK(annokit_reorder_mark(document, 1, 3, 0, NULL));
    OK(annokit_delete_mark(document, 1, 1, &report));
    CHECK(count(report, ANNOKIT_WARNINGS) == 1); /* the box was opaque */
    GIVES(ANNOKIT_E_ARGUMENT, annokit_delete_mark(document, 1, 2, NULL));
    GIVES(ANNOKIT_E_ARGUMENT, annokit_move_mark(document, 1, 2, 1, 0, NULL));
    GIVES(ANNOKIT_E_ARGUMENT, annokit_replace_mark(document, 1, 2, note, NULL));
    GIVES(ANNOKIT_E_ARGUMENT, annokit_delete_redaction(document, 1, 1, NULL));
    OK(annokit_save(document, NULL, NULL));
    CHECK(marks_are(document, "5@800 11@350Two 8@600 "));
    OK(annokit_delete_redaction(document, 1, 2, NULL));
    OK(annokit_save(document, NULL, NULL));

    OK(annokit_open("saved.tif", NULL, &again));
    CHECK(marks_are(again, "5@800 11@350Two "));
#ifdef _WIN32
    /* Another program has the file open, so it stays as it is, and the edits can go elsewhere. */
    FILE *holder = fopen("saved.tif", "rb");
    OK(annokit_delete_mark(document, 1, 0, NULL));
    GIVES(ANNOKIT_E_IO, annokit_save(document, NULL, NULL));
    OK(annokit_save_as(document, "elsewhere.tif", &OVERWRITE, NULL));
    CHECK(marks_are(document, "11@350Two ") && marks_are(again, "5@800 11@350Two ") && fclose(holder) == 0);
#endif
    annokit_object *all[] = {document, page, note, report, again};
    for (size_t i = 0; i < COUNT_OF(all); i++) annokit_free(all[i]);
}

static void tags_go_in_and_out(void) {
    annokit_object *tag = make(ANNOKIT_TYPE_WANG), *list = make(ANNOKIT_TYPE_VPP), *stamp, *white, *back, *bitmap, *scan, *xfdf;
    OK(annokit_wang_mark_new(ANNOKIT_WANG_KIND_STAMP, (annokit_point[]){{9, 9}, {99, 49}}, 2, "Paid", NULL, 200, &stamp));
    append(tag, ANNOKIT_WANG_MARKS, stamp);
    OK(annokit_open_tag(tag, 400, 300, 200, 200, NULL, &white));
    CHECK(marks_are(white, "10@9Paid "));
    OK(annokit_convert_memory(white, ANNOKIT_OUTPUT_XFDF, NULL, &xfdf, NULL));
    CHECK(buffer_holds("Paid", xfdf));
    GIVES(ANNOKIT_E_ABSENT, annokit_get_tag(white, 1, ANNOKIT_TYPE_VPP, &back));
    GIVES(ANNOKIT_E_TYPE, annokit_get_tag(white, 1, ANNOKIT_TYPE_P8, &back));
    GIVES(ANNOKIT_E_ARGUMENT, annokit_open_tag(tag, 400, 300, 0, 0, NULL, &back));
    OK(annokit_get_tag(white, 1, ANNOKIT_TYPE_WANG, &back));

    OK(annokit_bitmap_new(ANNOKIT_PIXEL_GRAY8, 2, 2, "abcd", 2, &bitmap));
    OK(annokit_open_bitmap(bitmap, 200, 200, NULL, &scan));
    OK(annokit_set_rect(list, ANNOKIT_VPP_RECTANGLES, ANNOKIT_APPEND, &(annokit_rect){1, 0, 2, 2}));
    OK(annokit_set_tag(scan, 1, list, NULL));
    OK(annokit_set_tag(scan, 1, back, NULL));
    CHECK(marks_are(scan, "10@9Paid 5@1 "));
    annokit_object *all[] = {tag, list, white, back, bitmap, scan};
    for (size_t i = 0; i < COUNT_OF(all); i++) annokit_free(all[i]);
}

typedef struct { const void *data; size_t size; int fails; } store;

static annokit_int32 ANNOKIT_CALLBACK fetch(void *context, annokit_uint64 offset, void *buffer, annokit_uint32 size) {
    const store *from = context;
    CHECK(size > 0 && offset + size <= from->size);
    memcpy(buffer, (const char *)from->data + offset, size);
    return from->fails;
}

static annokit_int32 ANNOKIT_CALLBACK stop_at(void *context, annokit_uint32 done, annokit_uint32 total) {
    CHECK(total == 1 && done <= total);
    return done == *(annokit_uint32 *)context;
}

static void callbacks_read_and_cancel(void) {
    annokit_object *source = make_document(), *file, *document, *bitmap;
    annokit_uint32 last = 1;
    annokit_convert_options options = {.size = sizeof options, .progress = stop_at, .progress_context = &last};
    store from = {0};

    OK(annokit_convert_memory(source, ANNOKIT_OUTPUT_TIFF, NULL, &file, NULL));
    OK(annokit_buffer_data(file, &from.data, &from.size));
    OK(annokit_open_callback(fetch, &from, from.size, NULL, &document));
    CHECK(marks_are(document, "5@100 "));
    GIVES(ANNOKIT_E_CANCELLED, annokit_convert_file(document, "cancelled.json", ANNOKIT_OUTPUT_JSON, &options, NULL));
    CHECK(!fopen("cancelled.json", "rb"));

    /* A program that was built with the first header has a shorter structure, and no callback. */
    options.size = offsetof(annokit_convert_options, progress);
    options.flags = ANNOKIT_CONVERT_OVERWRITE;
    OK(annokit_convert_file(document, "finished.json", ANNOKIT_OUTPUT_JSON, &options, NULL));

    from.fails = 5;
    GIVES(ANNOKIT_E_IO, annokit_get_pixels(document, 1, &bitmap, NULL));
    CHECK(error_has("the read callback returned 5"));
    annokit_object *all[] = {document, source, file};
    for (size_t i = 0; i < COUNT_OF(all); i++) annokit_free(all[i]);
}

void test_saving(void) {
    edits_are_saved_in_place();
    tags_go_in_and_out();
    callbacks_read_and_cancel();
}
