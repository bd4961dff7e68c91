/* What the C tests share. A check that fails ends the program. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "annokit.h"

#define CHECK(condition) ((condition) ? (void)0 : fail(__FILE__, __LINE__, #condition))
#define GIVES(status, call) CHECK((call) == (status))
#define OK(call) GIVES(ANNOKIT_OK, call)
#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

/* "Zoë 日本" */
#define NON_ASCII "Zo\xC3\xAB \xE6\x97\xA5\xE6\x9C\xAC"
#define NON_ASCII16 'Z', 'o', 0xEB, ' ', 0x65E5, 0x672C

void fail(const char *file, int line, const char *what);
int can_draw(void);

annokit_object *make(annokit_type type);
annokit_object *parse(annokit_type type, const char *text);
annokit_object *child(const annokit_object *object, annokit_field field, size_t index);
annokit_int64 number(const annokit_object *object, annokit_field field);
size_t count(const annokit_object *object, annokit_field field);
int text_is(const annokit_object *object, annokit_field field, const char *expected);
int error_has(const char *text);
annokit_int64 errors_in(const annokit_object *object, const annokit_options *options);

/* These free the object that they are given last. */
void append(annokit_object *list, annokit_field field, annokit_object *item);
int buffer_holds(const char *text, annokit_object *buffer);
annokit_object *parse_buffer(annokit_type type, annokit_object *buffer);
annokit_object *open_buffer(annokit_object *buffer);

annokit_object *written(const annokit_object *object);

/* A fax of one page, 1728 by 200 pixels, whose top left 8 by 8 are black; and the same with a red box on it. */
annokit_object *make_fax(void);
annokit_object *make_document(void);
enum { BOX_LEFT = 100, BOX_TOP = 20, BOX_RIGHT = 300, BOX_BOTTOM = 60 };

/* Holds an object, and all those in it, to what the header says of their fields. */
void read_header(const char *path);
void check_fields(const annokit_object *object);
void check_all_types_were_seen(void);

void test_wang(void);
void test_vpp(void);
void test_p8(void);
void test_awg3(void);
void test_x3d(void);
void test_edits(void);
void test_documents(void);
void test_drawing(void);
void test_conventions(void);
void test_null_arguments(void);
void test_threads(void);
void test_gdi(void);
void test_viewing(void);
void test_saving(void);
void test_migrating(void);
void test_float_state(void);
