/* What holds for every function. */
#include "test.h"

static void text_goes_both_ways(void) {
    static const annokit_char16 wide[] = {NON_ASCII16, 0xD83D, 0xDE00, 0}, half_a_pair[] = {0xD83D, 0};
    annokit_object *mark = make(ANNOKIT_TYPE_MARK);
    annokit_char16 back[COUNT_OF(wide)] = {'?'};
    size_t length = 99;

    OK(annokit_set_text16(mark, ANNOKIT_MARK_TEXT, 0, wide));
    GIVES(ANNOKIT_E_ARGUMENT, annokit_set_text16(mark, ANNOKIT_MARK_TEXT, 0, half_a_pair));
    GIVES(ANNOKIT_E_ARGUMENT, annokit_set_text(mark, ANNOKIT_MARK_TEXT, 0, "Zo\xEB"));
    CHECK(text_is(mark, ANNOKIT_MARK_TEXT, NON_ASCII "\xF0\x9F\x98\x80"));

    GIVES(ANNOKIT_E_CAPACITY, annokit_get_text16(mark, ANNOKIT_MARK_TEXT, 0, back, COUNT_OF(back) - 1, &length));
    CHECK(back[0] == '?' && length == COUNT_OF(wide) - 1);
    length = 99;
    OK(annokit_get_text16(mark, ANNOKIT_MARK_TEXT, 0, NULL, 0, &length));
    CHECK(length == COUNT_OF(wide) - 1);
    OK(annokit_get_text16(mark, ANNOKIT_MARK_TEXT, 0, back, COUNT_OF(back), NULL));
    CHECK(memcmp(back, wide, sizeof wide) == 0);
    annokit_free(mark);
}

static void bad_values_change_nothing(void) {
    annokit_object *mark = make(ANNOKIT_TYPE_MARK), *untouched = mark;
    annokit_pointf point = {0, 0};
    annokit_int64 value = 7;

    GIVES(ANNOKIT_E_ARGUMENT, annokit_set_int(mark, ANNOKIT_MARK_KIND, 0, 99));
    GIVES(ANNOKIT_E_ARGUMENT, annokit_set_int(mark, ANNOKIT_MARK_KIND, 0, -1));
    GIVES(ANNOKIT_E_ARGUMENT, annokit_set_int(mark, ANNOKIT_MARK_LINE_DASH, 0, 99));
    GIVES(ANNOKIT_E_TYPE, annokit_set_double(mark, ANNOKIT_MARK_KIND, 0, 1));
    GIVES(ANNOKIT_E_TYPE, annokit_set_object(mark, ANNOKIT_MARK_PICTURE_BITMAP, 0, mark));
    GIVES(ANNOKIT_E_ABSENT, annokit_set_int(mark, ANNOKIT_MARK_KIND, 1, ANNOKIT_KIND_NOTE));
    GIVES(ANNOKIT_E_READ_ONLY, annokit_remove(mark, ANNOKIT_MARK_KIND, 0));
    GIVES(ANNOKIT_E_READ_ONLY, annokit_set_int(mark, ANNOKIT_OBJECT_TYPE, 0, 1));
    GIVES(ANNOKIT_E_ARGUMENT, annokit_set_pointsf(mark, ANNOKIT_MARK_PATHS, 0, &point, (size_t)-1));
    CHECK(number(mark, ANNOKIT_MARK_KIND) == ANNOKIT_KIND_RECTANGLE);
    CHECK(count(mark, ANNOKIT_MARK_LINE_WIDTH) == 0 && count(mark, ANNOKIT_MARK_PICTURE_REFERENCED) == 0);

    GIVES(ANNOKIT_E_TYPE, annokit_get_int(mark, ANNOKIT_WANG_INT_BITS, 0, &value));
    GIVES(ANNOKIT_E_ABSENT, annokit_get_int(mark, ANNOKIT_MARK_CREATED, 0, &value));
    GIVES(ANNOKIT_E_ARGUMENT, annokit_new(0xFFFF, &untouched));
    GIVES(ANNOKIT_E_ARGUMENT, annokit_parse(ANNOKIT_TYPE_MARK, "", 0, NULL, &untouched));
    GIVES(ANNOKIT_E_TRUNCATED, annokit_parse(ANNOKIT_TYPE_WANG, NULL, 0, NULL, &untouched));
    GIVES(ANNOKIT_E_MALFORMED, annokit_open_memory("nonsense", 8, NULL, &untouched));
    GIVES(ANNOKIT_E_IO, annokit_open("no such file", NULL, &untouched));
    GIVES(ANNOKIT_E_TYPE, annokit_write(mark, &untouched));
    GIVES(ANNOKIT_E_TYPE, annokit_validate(mark, NULL, &untouched));
    GIVES(ANNOKIT_E_TYPE, annokit_decode(mark, NULL, &untouched, &untouched));
    GIVES(ANNOKIT_E_TYPE, annokit_get_page(mark, 1, &untouched));
    GIVES(ANNOKIT_E_TYPE, annokit_add_mark(mark, 1, mark));
    GIVES(ANNOKIT_E_TYPE, annokit_x3d_strip(mark));
    CHECK(value == 7 && untouched == mark);
    annokit_free(mark);
}

static void mistakes_are_named(void) {
    annokit_object *mark = make(ANNOKIT_TYPE_MARK), *page;
    annokit_rect rect;
    annokit_int32 narrow = 0;
    double wide;

    GIVES(ANNOKIT_E_TYPE, annokit_get_rect(mark, ANNOKIT_WANG_MARK_BOUNDS, 0, &rect));
    CHECK(error_has("an ANNOKIT_TYPE_MARK has no field ANNOKIT_WANG_MARK_BOUNDS"));
    GIVES(ANNOKIT_E_TYPE, annokit_get_rect(mark, ANNOKIT_MARK_BOUNDS, 0, &rect));
    CHECK(error_has("ANNOKIT_MARK_BOUNDS: a value of type rectf cannot be used as rect"));
    GIVES(ANNOKIT_E_READ_ONLY, annokit_set_int(mark, ANNOKIT_OBJECT_TYPE, 0, 1));
    CHECK(error_has("ANNOKIT_OBJECT_TYPE"));
    GIVES(ANNOKIT_E_TYPE, annokit_get_page(mark, 1, &page));
    CHECK(error_has("expected an ANNOKIT_TYPE_DOCUMENT, found an ANNOKIT_TYPE_MARK"));

    OK(annokit_set_int32(mark, ANNOKIT_MARK_LINE_WIDTH, 0, 3));
    OK(annokit_get_double(mark, ANNOKIT_MARK_LINE_WIDTH, 0, &wide));
    CHECK(wide == 3);
    OK(annokit_set_int(mark, ANNOKIT_MARK_CREATED, 0, 4000000000));
    GIVES(ANNOKIT_E_ARGUMENT, annokit_get_int32(mark, ANNOKIT_MARK_CREATED, 0, &narrow));
    OK(annokit_get_double(mark, ANNOKIT_MARK_CREATED, 0, &wide));
    CHECK(wide == 4e9 && narrow == 0);
    annokit_free(mark);
}

static annokit_status parse_with(const void *options) {
    static const char scene[] = "#X3D V4.0 utf8\nGroup { children Group { children Group { children Group {} } } }";
    annokit_object *object = NULL;
    annokit_status status = annokit_parse(ANNOKIT_TYPE_X3D, scene, strlen(scene), options, &object);
    annokit_free(object);
    return status;
}

static void options_carry_their_size(void) {
    struct { annokit_options known; annokit_uint64 newer; } later = {{.size = sizeof later}, 0};
    OK(parse_with(&later));
    later.newer = 1;
    GIVES(ANNOKIT_E_ARGUMENT, parse_with(&later));
    GIVES(ANNOKIT_E_ARGUMENT, parse_with(&(annokit_options){.size = 0}));
    GIVES(ANNOKIT_E_ARGUMENT, parse_with(&(annokit_options){.size = 0xCCCCCCCC}));
    GIVES(ANNOKIT_E_ARGUMENT, parse_with(&(annokit_options){.size = sizeof later.known, .flags = 0x100}));
    GIVES(ANNOKIT_E_ARGUMENT, parse_with(&(annokit_options){.size = sizeof later.known, .code_page = 65536 + 1252}));
    GIVES(ANNOKIT_E_ARGUMENT, parse_with(&(annokit_options){.size = sizeof later.known, .assume_dpi_x = -1}));
    GIVES(ANNOKIT_E_LIMIT, parse_with(&(annokit_options){.size = sizeof later.known, .max_size = 10}));
    GIVES(ANNOKIT_E_LIMIT, parse_with(&(annokit_options){.size = sizeof later.known, .max_nesting = 2}));
    CHECK(strstr(annokit_last_error(), "max_nesting"));
}

/* As in a caller's own structure that is packed to one byte. */
static void pointers_need_no_alignment(void) {
    annokit_options options = {.size = sizeof options};
    annokit_object *mark = make(ANNOKIT_TYPE_MARK);
    annokit_int64 kind;
    char *packed = malloc(1 + sizeof options);
    OK(parse_with(memcpy(packed + 1, &options, sizeof options)));
    OK(annokit_get_int(mark, ANNOKIT_MARK_KIND, 0, (void *)(packed + 1)));
    memcpy(&kind, packed + 1, sizeof kind);
    CHECK(kind == ANNOKIT_KIND_RECTANGLE);
    free(packed);
    annokit_free(mark);
}

void test_conventions(void) {
    CHECK(annokit_abi_version() == ANNOKIT_ABI_VERSION && strchr(annokit_version(), '.'));
    CHECK(annokit_last_error()[0] == 0 && annokit_last_error16()[0] == 0);
    GIVES(ANNOKIT_E_PANIC, annokit_test_panic());
    CHECK(strcmp(annokit_last_error(), "internal error: this is a test") == 0 && annokit_last_error16()[1] == 'n');
    text_goes_both_ways();
    bad_values_change_nothing();
    mistakes_are_named();
    options_carry_their_size();
    pointers_need_no_alignment();
}
