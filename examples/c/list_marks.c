/* Lists the marks in a file of any format.
 *
 *     cc list_marks.c $(pkg-config --cflags --libs annokit) -o list_marks
 *     ./list_marks ../annotated.tif
 */
#include <annokit.h>
#include <stdio.h>
#include <stdlib.h>

static void check(annokit_status status) {
    if (status != ANNOKIT_OK) {
        fprintf(stderr, "%s\n", annokit_last_error());
        exit(1);
    }
}

static void print_text(FILE *out, const annokit_object *object, annokit_field field) {
    size_t length;
    char *text;
    check(annokit_get_text(object, field, 0, NULL, 0, &length));
    text = malloc(length + 1);
    check(annokit_get_text(object, field, 0, text, length + 1, NULL));
    fprintf(out, "%s\n", text);
    free(text);
}

static void print_warnings(const annokit_object *object) {
    annokit_object *warning;
    size_t count, i;
    check(annokit_count(object, ANNOKIT_WARNINGS, &count));
    for (i = 0; i < count; i++) {
        check(annokit_get_object(object, ANNOKIT_WARNINGS, i, &warning));
        print_text(stderr, warning, ANNOKIT_DIAGNOSTIC_DESCRIPTION);
        annokit_free(warning);
    }
}

int main(int argc, char **argv) {
    annokit_object *document, *page, *mark;
    annokit_int64 pages;
    annokit_uint32 number;
    annokit_rectf box;
    size_t marks, i;

    if (argc != 2) {
        fprintf(stderr, "usage: list_marks FILE\n");
        return 2;
    }
    check(annokit_open(argv[1], NULL, &document));
    print_warnings(document);
    check(annokit_get_int(document, ANNOKIT_DOCUMENT_PAGE_COUNT, 0, &pages));
    for (number = 1; number <= pages; number++) {
        check(annokit_get_page(document, number, &page));
        print_warnings(page);
        check(annokit_count(page, ANNOKIT_PAGE_MARKS, &marks));
        for (i = 0; i < marks; i++) {
            check(annokit_get_object(page, ANNOKIT_PAGE_MARKS, i, &mark));
            check(annokit_get_rectf(mark, ANNOKIT_MARK_BOUNDS, 0, &box));
            printf("page %u, at %.0f, %.0f: ", (unsigned)number, box.left, box.top);
            print_text(stdout, mark, ANNOKIT_MARK_TEXT);
            annokit_free(mark);
        }
        annokit_free(page);
    }
    annokit_free(document);
    return 0;
}
