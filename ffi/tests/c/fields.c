/* The header's comments give each field's type. This holds the library to them. */
#include "test.h"

enum { FIELDS = 0x8000, FIELDS_PER_TYPE = 0x100 };
enum { INT, DOUBLES, DOUBLE, TEXT, BYTES, COLOR, GUID, RECTF, RECT, POINTSF, POINTS, OBJECT, KINDS };

/* A name comes before any that it starts with. */
static const char *const KIND_NAMES[KINDS] = {"int",  "doubles", "double", "text",    "bytes",  "color",
                                              "guid", "rectf",   "rect",   "pointsf", "points", "ANNOKIT_TYPE_"};

static struct { char is_known, is_read_only, kind; } fields[FIELDS];
static struct { char is_known, was_seen; } types[FIELDS / FIELDS_PER_TYPE];

static int starts_with(const char *text, const char *start) { return strncmp(text, start, strlen(start)) == 0; }

static char kind_in(const char *comment) {
    if (starts_with(comment, "List of ")) comment += strlen("List of ");
    comment += strspn(comment, "0123456789 ");
    if (starts_with(comment, "node")) return INT;
    for (int kind = 0; kind < KINDS; kind++)
        if (starts_with(comment, KIND_NAMES[kind])) return (char)kind;
    fail(__FILE__, __LINE__, comment);
    return 0;
}

void read_header(const char *path) {
    char line[256], comment[256] = "", name[128];
    unsigned value, type = 0;
    FILE *header = fopen(path, "r");
    CHECK(header);
    while (fgets(line, sizeof line, header)) {
        if (starts_with(line, "/** ")) strcpy(comment, line + 4);
        else if (starts_with(line, "/**")) CHECK(fgets(line, sizeof line, header) && strcpy(comment, line + 3));
        else if (sscanf(line, "#define ANNOKIT_%127s %u", name, &value) != 2) continue;
        else if (starts_with(name, "TYPE_")) types[type = value].is_known = 1;
        else if (type && value / FIELDS_PER_TYPE == type && value % FIELDS_PER_TYPE && !strstr(comment, "write-only")) {
            fields[value].is_known = 1;
            fields[value].is_read_only = strstr(comment, ", read-only") != NULL;
            fields[value].kind = kind_in(comment);
        }
    }
    fclose(header);
}

/* Gets a value as one kind and, unless the field cannot be changed, sets it in the copy. */
static annokit_status copy_value(const annokit_object *from, annokit_object *to, annokit_field field, int kind) {
    union { annokit_int64 i; double d; annokit_color c; annokit_guid g; annokit_rect r; annokit_rectf rf; } one;
    annokit_object *object = NULL;
    annokit_status got, set = ANNOKIT_OK;
    size_t length;
#define ONE(name, member, argument) \
    if (!(got = annokit_get_##name(from, field, 0, &one.member))) set = annokit_set_##name(to, field, 0, argument)
    switch (kind) {
    case INT: ONE(int, i, one.i); break;
    case DOUBLE: ONE(double, d, one.d); break;
    case COLOR: ONE(color, c, &one.c); break;
    case GUID: ONE(guid, g, &one.g); break;
    case RECT: ONE(rect, r, &one.r); break;
    case RECTF: ONE(rectf, rf, &one.rf); break;
    case TEXT: return annokit_get_text(from, field, 0, NULL, 0, &length);
    case BYTES: return annokit_get_bytes(from, field, 0, NULL, 0, &length);
    case POINTS: return annokit_get_points(from, field, 0, NULL, 0, &length);
    case POINTSF: return annokit_get_pointsf(from, field, 0, NULL, 0, &length);
    case DOUBLES: return annokit_get_doubles(from, field, 0, NULL, 0, &length);
    default:
        got = annokit_get_object(from, field, 0, &object);
        if (!got && number(object, ANNOKIT_OBJECT_TYPE) != ANNOKIT_TYPE_P8_UNREADABLE)
            set = annokit_set_object(to, field, 0, object);
        annokit_free(object);
    }
    if (!got && to) CHECK(set == ANNOKIT_E_READ_ONLY || (set == ANNOKIT_OK && !fields[field].is_read_only));
    return got;
}

static void check_children(const annokit_object *object, annokit_field field) {
    for (size_t index = 0; index < count(object, field); index++) {
        annokit_object *item = child(object, field, index);
        check_fields(item);
        annokit_free(item);
    }
}

void check_fields(const annokit_object *object) {
    annokit_type type = (annokit_type)number(object, ANNOKIT_OBJECT_TYPE);
    annokit_object *copy = NULL;
    size_t values;
    CHECK(types[type].is_known);
    types[type].was_seen = 1;
    GIVES(type == ANNOKIT_TYPE_DOCUMENT ? ANNOKIT_E_TYPE : ANNOKIT_OK, annokit_clone(object, &copy));
    for (annokit_field field = type * FIELDS_PER_TYPE; field < (type + 1) * FIELDS_PER_TYPE; field++) {
        GIVES(fields[field].is_known ? ANNOKIT_OK : ANNOKIT_E_TYPE, annokit_count(object, field, &values));
        if (!fields[field].is_known) continue;
        for (int kind = 0; kind < KINDS; kind++) {
            if (kind == DOUBLE && fields[field].kind == INT) continue; /* it can be got so, but not set */
            annokit_status expected = kind == fields[field].kind ? ANNOKIT_OK : ANNOKIT_E_TYPE;
            GIVES(values ? expected : ANNOKIT_E_ABSENT, copy_value(object, copy, field, kind));
        }
        if (fields[field].kind == OBJECT) check_children(object, field);
    }
    if (annokit_count(object, ANNOKIT_WARNINGS, &values) == ANNOKIT_OK) check_children(object, ANNOKIT_WARNINGS);
    annokit_free(copy);
}

void check_all_types_were_seen(void) {
    CHECK(types[ANNOKIT_TYPE_X3D_SHOWN].is_known);
    for (unsigned type = 0; type < COUNT_OF(types); type++) {
        if (types[type].is_known != types[type].was_seen) fprintf(stderr, "type %u\n", type);
        CHECK(types[type].is_known == types[type].was_seen);
    }
}
