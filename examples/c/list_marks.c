/* Lists the marks in a file of any format.
 *
 *     cc list_marks.c $(pkg-config --cflags --libs annokit) -o list_marks
 *     ./list_marks ../annotated.tif
 */
#include <annokit.h>
#include <stdio.h>

int main(int argc, char **argv) {
    annokit_object *document, *page;
    annokit_mark_info mark;
    annokit_int32 pages, number, is_complete, index;
    mark.size = sizeof mark;
    if (annokit_open(argv[argc - 1], NULL, &document)) return fprintf(stderr, "%s\n", annokit_last_error()), 1;
    annokit_get_int32(document, ANNOKIT_DOCUMENT_PAGE_COUNT, 0, &pages);
    for (number = 1; number <= pages; number++) {
        if (annokit_get_page(document, number, &page)) return fprintf(stderr, "%s\n", annokit_last_error()), 1;
        for (index = 0; annokit_get_mark_info(page, index, &mark) == ANNOKIT_OK; index++)
            printf("page %d, at %.0f, %.0f: %s\n", (int)number, mark.bounds.left, mark.bounds.top, mark.text);
        annokit_get_int32(page, ANNOKIT_PAGE_COMPLETE, 0, &is_complete);
        if (!is_complete) fprintf(stderr, "page %d has marks that cannot be read\n", (int)number);
        annokit_free(page);
    }
    annokit_free(document);
    return 0;
}
