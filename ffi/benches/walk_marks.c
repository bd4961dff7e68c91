/* The C side of ./run, doing just what abi/examples/walk_marks.rs does. */
#include <annokit.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

static char bytes[16 << 20], text[4096];
static size_t size;

static void check(annokit_status status) {
    if (status != ANNOKIT_OK) {
        fprintf(stderr, "%s\n", annokit_last_error());
        exit(1);
    }
}

static size_t read_text(const annokit_object *object, annokit_field field) {
    size_t length;
    check(annokit_get_text(object, field, 0, text, sizeof text, &length));
    return length;
}

static size_t read_wang_mark(const annokit_object *mark) {
    annokit_point points[256];
    annokit_int64 kind;
    annokit_rect bounds;
    annokit_color color;
    size_t length = 0;
    check(annokit_get_int(mark, ANNOKIT_WANG_MARK_KIND, 0, &kind));
    check(annokit_get_rect(mark, ANNOKIT_WANG_MARK_BOUNDS, 0, &bounds));
    check(annokit_get_color(mark, ANNOKIT_WANG_MARK_COLOR1, 0, &color));
    if (kind >= ANNOKIT_WANG_KIND_TYPED_TEXT && kind <= ANNOKIT_WANG_KIND_NOTE)
        length = read_text(mark, ANNOKIT_WANG_MARK_TEXT);
    else if (kind == ANNOKIT_WANG_KIND_FREEHAND)
        check(annokit_get_points(mark, ANNOKIT_WANG_MARK_POINTS, 0, points, 256, &length));
    return (size_t)kind + read_text(mark, ANNOKIT_WANG_MARK_GROUP) + length;
}

static size_t read_fields(const annokit_object *mark, annokit_field kind, annokit_field bounds, annokit_field words) {
    annokit_int64 number;
    annokit_rectf box;
    check(annokit_get_int(mark, kind, 0, &number));
    check(annokit_get_rectf(mark, bounds, 0, &box));
    return read_text(mark, words);
}

static size_t read_annotation(const annokit_object *mark) {
    return read_fields(mark, ANNOKIT_P8_ANNOTATION_CLASS, ANNOKIT_P8_ANNOTATION_BOUNDS, ANNOKIT_P8_ANNOTATION_TEXT);
}

static size_t read_mark(const annokit_object *mark) {
    return read_fields(mark, ANNOKIT_MARK_KIND, ANNOKIT_MARK_BOUNDS, ANNOKIT_MARK_TEXT);
}

/* Frees the list. */
static size_t read_all(annokit_object *list, annokit_field field, size_t (*read)(const annokit_object *)) {
    size_t count, sum = 0;
    check(annokit_count(list, field, &count));
    for (size_t i = 0; i < count; i++) {
        annokit_object *mark;
        check(annokit_get_object(list, field, i, &mark));
        sum += read(mark);
        annokit_free(mark);
    }
    annokit_free(list);
    return sum;
}

static size_t walk(const char *task) {
    annokit_object *list, *document;
    if (strcmp(task, "wang") == 0) {
        check(annokit_parse(ANNOKIT_TYPE_WANG, bytes, size, NULL, &list));
        return read_all(list, ANNOKIT_WANG_MARKS, read_wang_mark);
    }
    if (strcmp(task, "p8") == 0) {
        check(annokit_parse(ANNOKIT_TYPE_P8, bytes, size, NULL, &list));
        return read_all(list, ANNOKIT_P8_ENTRIES, read_annotation);
    }
    check(annokit_open_memory(bytes, size, NULL, &document));
    check(annokit_get_page(document, 1, &list));
    annokit_free(document);
    return read_all(list, ANNOKIT_PAGE_MARKS, read_mark);
}

static long long now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec * 1000000000LL + time.tv_nsec;
}

int main(int argc, char **argv) {
    FILE *file = argc == 3 ? fopen(argv[2], "rb") : NULL;
    long long least = -1;
    size_t sum = 0;
    if (!file) return 2;
    size = fread(bytes, 1, sizeof bytes, file);
    fclose(file);
    for (int round = 0; round < 200; round++) {
        long long start = now();
        sum = walk(argv[1]);
        long long taken = now() - start;
        if (least < 0 || taken < least) least = taken;
    }
    printf("%lld %zu\n", least, sum);
    return 0;
}
