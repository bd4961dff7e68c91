/* Threads share objects that none of them changes, and each has its own last error. */
#ifdef _WIN32
#include <windows.h>
#else
#include <pthread.h>
#endif

#include "test.h"

enum { THREADS = 4, ROUNDS = 5 };

static annokit_object *document, *list;

static void work(annokit_field unknown_field) {
    char message[16];
    size_t values;
    CHECK(annokit_last_error()[0] == 0);
    GIVES(ANNOKIT_E_PANIC, annokit_test_panic());
    GIVES(ANNOKIT_E_TYPE, annokit_count(document, unknown_field, &values));
    for (int round = 0; round < ROUNDS; round++) {
        annokit_object *buffer, *mark = child(list, ANNOKIT_WANG_MARKS, 0), *own;
        OK(annokit_convert_memory(document, can_draw() ? ANNOKIT_OUTPUT_PDF : ANNOKIT_OUTPUT_TIFF, NULL, &buffer, NULL));
        CHECK(buffer_holds(can_draw() ? "%PDF" : "OiIndex", buffer) && text_is(mark, ANNOKIT_WANG_MARK_TEXT, "Shared"));
        OK(annokit_set_text(mark, ANNOKIT_WANG_MARK_TEXT, 0, "Mine"));
        OK(annokit_clone(list, &own));
        append(own, ANNOKIT_WANG_MARKS, mark);
        CHECK(count(own, ANNOKIT_WANG_MARKS) == 2 && count(list, ANNOKIT_WANG_MARKS) == 1);
        annokit_free(own);
    }
    sprintf(message, "0x%04X", (unsigned)unknown_field);
    CHECK(strstr(annokit_last_error(), message));
}

#ifdef _WIN32
static DWORD WINAPI run(void *field) { return work(*(annokit_field *)field), 0; }
#define START(thread, field) ((thread = CreateThread(NULL, 0, run, field, 0, NULL)) != NULL)
#define JOIN(thread) (WaitForSingleObject(thread, INFINITE) == WAIT_OBJECT_0 && CloseHandle(thread))
typedef HANDLE thread_t;
#else
static void *run(void *field) { return work(*(annokit_field *)field), NULL; }
#define START(thread, field) (pthread_create(&thread, NULL, run, field) == 0)
#define JOIN(thread) (pthread_join(thread, NULL) == 0)
#define thread_t pthread_t
#endif

void test_threads(void) {
    annokit_field fields[THREADS] = {0xF001, 0xF002, 0xF003, 0xF004};
    thread_t threads[THREADS];
    annokit_object *mark;

    document = make_document();
    list = make(ANNOKIT_TYPE_WANG);
    OK(annokit_wang_mark_new(ANNOKIT_WANG_KIND_STAMP, (annokit_point[]){{9, 9}, {99, 99}}, 2, "Shared", NULL, 0, &mark));
    append(list, ANNOKIT_WANG_MARKS, mark);
    for (int i = 0; i < THREADS; i++) CHECK(START(threads[i], &fields[i]));
    for (int i = 0; i < THREADS; i++) CHECK(JOIN(threads[i]));
    annokit_free(list);
    annokit_free(document);
}
