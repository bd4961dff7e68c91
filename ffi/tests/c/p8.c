#include "test.h"

static const annokit_pointf POINTS[] = {{1, 2}, {3, 4}, {2, 6}};

static void every_class_can_be_made(void) {
    annokit_object *built = make(ANNOKIT_TYPE_P8), *annotation;
    for (annokit_uint32 class = ANNOKIT_P8_CLASS_ARROW; class <= ANNOKIT_P8_CLASS_PAGE_ROTATION; class++) {
        if (annokit_p8_annotation_new(class, 2, POINTS, 3, "text", &annotation) != ANNOKIT_OK)
            OK(annokit_p8_annotation_new(class, 2, POINTS, 2, "text", &annotation));
        append(built, ANNOKIT_P8_ENTRIES, annotation);
    }
    GIVES(ANNOKIT_E_ARGUMENT, annokit_p8_annotation_new(0, 0, POINTS, 2, NULL, &annotation));

    annokit_object *list = parse_buffer(ANNOKIT_TYPE_P8, written(built));
    CHECK(count(list, ANNOKIT_P8_ENTRIES) == 22 && errors_in(list, NULL) == 0);
    annotation = child(list, ANNOKIT_P8_ENTRIES, ANNOKIT_P8_CLASS_OVAL - 1);
    CHECK(number(annotation, ANNOKIT_P8_ANNOTATION_TIFF_PAGE) == 2 && buffer_holds("v1-Oval", written(annotation)));
    GIVES(ANNOKIT_E_ABSENT, annokit_set_text(annotation, ANNOKIT_P8_ANNOTATION_FONT_NAME, 0, "arial"));
    GIVES(ANNOKIT_E_ABSENT, annokit_set_pointsf(annotation, ANNOKIT_P8_ANNOTATION_POINTS, 0, POINTS, 2));
    annokit_free(annotation);
    annokit_free(list);
    annokit_free(built);
}

static void edits_reach_the_xml(void) {
    annokit_object *arrow, *attribute = make(ANNOKIT_TYPE_P8_ATTRIBUTE), *access = make(ANNOKIT_TYPE_P8_ACCESS);
    annokit_pointf ends[2];
    annokit_rectf bounds;

    OK(annokit_p8_annotation_new(ANNOKIT_P8_CLASS_ARROW, 0, POINTS, 2, NULL, &arrow));
    OK(annokit_set_pointsf(arrow, ANNOKIT_P8_ANNOTATION_POINTS, 0, POINTS + 1, 2));
    OK(annokit_get_pointsf(arrow, ANNOKIT_P8_ANNOTATION_POINTS, 0, ends, 2, NULL));
    OK(annokit_get_rectf(arrow, ANNOKIT_P8_ANNOTATION_BOUNDS, 0, &bounds));
    CHECK(ends[1].y == 6 && bounds.left == 2 && bounds.top == 4 && bounds.right == 3 && bounds.bottom == 6);
    OK(annokit_set_color(arrow, ANNOKIT_P8_ANNOTATION_LINE_COLOR, 0, &(annokit_color){.blue = 1}));
    OK(annokit_set_text(attribute, ANNOKIT_P8_ATTRIBUTE_NAME, 0, "MINE"));
    OK(annokit_set_text(attribute, ANNOKIT_P8_ATTRIBUTE_VALUE, 0, "a&b"));
    append(arrow, ANNOKIT_P8_ANNOTATION_ATTRIBUTES, attribute);
    OK(annokit_set_text(access, ANNOKIT_P8_ACCESS_PRINCIPAL, 0, "Legal"));
    OK(annokit_set_int(access, ANNOKIT_P8_ACCESS_LEVEL, 0, ANNOKIT_P8_LEVEL_OWNER));
    append(arrow, ANNOKIT_P8_ANNOTATION_ACCESS, access);

    CHECK(number(arrow, ANNOKIT_P8_ANNOTATION_RESTRICTED) && errors_in(arrow, NULL) == 0);
    CHECK(buffer_holds("F_LINE_COLOR=\"65536\"", written(arrow)) && buffer_holds("MINE=\"a&amp;b\"", written(arrow)));
    check_fields(arrow);
    annokit_free(arrow);
}

static void damage_is_an_entry(void) {
    annokit_object *list = parse(ANNOKIT_TYPE_P8, "<FnAnno><PropDesc F_CLASSNAME='Highlight' F_LEFT='left'/></FnAnno>");
    annokit_object *entry = child(list, ANNOKIT_P8_ENTRIES, 0);
    CHECK(number(entry, ANNOKIT_OBJECT_TYPE) == ANNOKIT_TYPE_P8_UNREADABLE && errors_in(list, NULL) > 0);
    check_fields(list);
    OK(annokit_remove(list, ANNOKIT_P8_ENTRIES, 0));
    CHECK(count(list, ANNOKIT_P8_ENTRIES) == 0);
    annokit_free(entry);
    annokit_free(list);
}

void test_p8(void) {
    every_class_can_be_made();
    edits_reach_the_xml();
    damage_is_an_entry();
}
