/* Usage: tests path/to/annokit.h, in a folder that may be written to. */
#include "test.h"

void fail(const char *file, int line, const char *what) {
    fprintf(stderr, "%s:%d: failed: %s\nlast error: %s\n", file, line, what, annokit_last_error());
    exit(1);
}

int can_draw(void) { return (annokit_features() & ANNOKIT_FEATURE_RENDER) != 0; }

annokit_object *make(annokit_type type) {
    annokit_object *object;
    OK(annokit_new(type, &object));
    return object;
}

annokit_object *parse(annokit_type type, const char *text) {
    annokit_object *object;
    OK(annokit_parse(type, text, strlen(text), NULL, &object));
    return object;
}

annokit_object *child(const annokit_object *object, annokit_field field, size_t index) {
    annokit_object *value;
    OK(annokit_get_object(object, field, index, &value));
    return value;
}

annokit_int64 number(const annokit_object *object, annokit_field field) {
    annokit_int64 value;
    OK(annokit_get_int(object, field, 0, &value));
    return value;
}

size_t count(const annokit_object *object, annokit_field field) {
    size_t value;
    OK(annokit_count(object, field, &value));
    return value;
}

int text_is(const annokit_object *object, annokit_field field, const char *expected) {
    char text[256];
    OK(annokit_get_text(object, field, 0, text, sizeof text, NULL));
    return strcmp(text, expected) == 0;
}

int error_has(const char *text) { return strstr(annokit_last_error(), text) != NULL; }

annokit_int64 errors_in(const annokit_object *object, const annokit_options *options) {
    annokit_object *report;
    OK(annokit_validate(object, options, &report));
    check_fields(report);
    annokit_int64 errors = number(report, ANNOKIT_REPORT_ERRORS);
    annokit_free(report);
    return errors;
}

void append(annokit_object *list, annokit_field field, annokit_object *item) {
    OK(annokit_set_object(list, field, ANNOKIT_APPEND, item));
    annokit_free(item);
}

annokit_object *written(const annokit_object *object) {
    annokit_object *buffer;
    OK(annokit_write(object, &buffer));
    return buffer;
}

int buffer_holds(const char *text, annokit_object *buffer) {
    const void *data;
    size_t size, length = strlen(text);
    int found = 0;
    OK(annokit_buffer_data(buffer, &data, &size));
    for (size_t at = 0; !found && at + length <= size; at++) found = memcmp((const char *)data + at, text, length) == 0;
    annokit_free(buffer);
    return found;
}

annokit_object *parse_buffer(annokit_type type, annokit_object *buffer) {
    annokit_object *object;
    const void *data;
    size_t size;
    OK(annokit_buffer_data(buffer, &data, &size));
    OK(annokit_parse(type, data, size, NULL, &object));
    check_fields(buffer);
    annokit_free(buffer);
    check_fields(object);
    return object;
}

annokit_object *open_buffer(annokit_object *buffer) {
    annokit_object *document;
    const void *data;
    size_t size;
    OK(annokit_buffer_data(buffer, &data, &size));
    OK(annokit_open_memory(data, size, NULL, &document));
    annokit_free(buffer);
    return document;
}

/* A build without documents or scenes refuses them, and has the other four formats. */
static int test_smallest_build(void) {
    annokit_object *object = NULL;
    CHECK(annokit_features() == 0);
    GIVES(ANNOKIT_E_PANIC, annokit_test_panic());
    GIVES(ANNOKIT_E_UNSUPPORTED, annokit_open_memory("", 0, NULL, &object));
    GIVES(ANNOKIT_E_UNSUPPORTED, annokit_new(ANNOKIT_TYPE_X3D, &object));
    CHECK(strstr(annokit_last_error(), "without the x3d feature") && !object);
    test_wang();
    test_vpp();
    test_p8();
    test_edits();
    test_awg3();
    puts("the C tests passed: the smallest build");
    return 0;
}

int main(int argc, char **argv) {
    CHECK(argc == 2);
    read_header(argv[1]);
    if (!(annokit_features() & ANNOKIT_FEATURE_DOCUMENTS)) return test_smallest_build();
    test_conventions();
    test_null_arguments();
    test_wang();
    test_vpp();
    test_edits();
    test_p8();
    test_awg3();
    test_x3d();
    test_documents();
    test_drawing();
    test_viewing();
    test_saving();
    test_migrating();
    test_float_state();
    test_threads();
#ifdef _WIN32
    test_gdi();
#endif
    check_all_types_were_seen();
    printf("the C tests passed: %d-bit, %s drawing\n", (int)sizeof(void *) * 8, can_draw() ? "with" : "without");
    return 0;
}
