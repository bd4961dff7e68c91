/* An edit does what it says and no more, and one that fails does nothing. */
#include "test.h"

static annokit_object *p8_note(annokit_uint32 page, const char *text) {
    static const annokit_pointf corners[] = {{1, 1}, {2, 2}};
    annokit_object *note;
    OK(annokit_p8_annotation_new(ANNOKIT_P8_CLASS_TEXT, page, corners, 2, text, &note));
    return note;
}

static int entry_says(const annokit_object *list, size_t index, const char *text) {
    annokit_object *entry = child(list, ANNOKIT_P8_ENTRIES, index);
    int says = text_is(entry, ANNOKIT_P8_ANNOTATION_TEXT, text);
    annokit_free(entry);
    return says;
}

static void p8_entries_stay_with_their_page(void) {
    annokit_object *list = make(ANNOKIT_TYPE_P8), *low = p8_note(1, "low"), *moved = p8_note(3, "moved");
    append(list, ANNOKIT_P8_ENTRIES, p8_note(1, "high"));
    append(list, ANNOKIT_P8_ENTRIES, p8_note(2, "second"));
    OK(annokit_insert_object(list, ANNOKIT_P8_ENTRIES, 0, low));
    GIVES(ANNOKIT_E_ARGUMENT, annokit_insert_object(list, ANNOKIT_P8_ENTRIES, 1, moved));
    CHECK(entry_says(list, 0, "low") && entry_says(list, 1, "high") && entry_says(list, 2, "second"));
    OK(annokit_set_object(list, ANNOKIT_P8_ENTRIES, 0, moved));
    CHECK(entry_says(list, 2, "moved") && buffer_holds("<FnPageAnnoList Page=\"3\">", written(list)));
    CHECK(errors_in(list, NULL) == 0);
    annokit_free(moved);
    annokit_free(low);
    annokit_free(list);
}

static void p8_markup_survives_being_set_back(void) {
    annokit_object *source = parse(ANNOKIT_TYPE_P8,
        "<p:FnDocAnnoList xmlns:p='urn:p'><p:FnAnno><p:PropDesc F_CLASSNAME='Highlight' F_LEFT='1' F_TOP='1'"
        " F_WIDTH='1' F_HEIGHT='1'/><security><permission id='7' name='Legal' level='admin'/></security>"
        "</p:FnAnno></p:FnDocAnnoList>");
    annokit_object *list = make(ANNOKIT_TYPE_P8), *entry = child(source, ANNOKIT_P8_ENTRIES, 0);
    annokit_object *access = child(entry, ANNOKIT_P8_ANNOTATION_ACCESS, 0);
    OK(annokit_set_object(entry, ANNOKIT_P8_ANNOTATION_ACCESS, 0, access));
    append(list, ANNOKIT_P8_ENTRIES, p8_note(0, "replaced"));
    OK(annokit_set_object(list, ANNOKIT_P8_ENTRIES, 0, entry));
    CHECK(!buffer_holds("<p:", written(list)) && buffer_holds(" id=", written(list)));
    annokit_free(access);
    annokit_free(entry);
    annokit_free(list);
    annokit_free(source);
}

static void a_marks_fields_do_not_undo_one_another(void) {
    const annokit_pointf path[] = {{1, 1}, {5, 3}};
    annokit_object *mark = make(ANNOKIT_TYPE_MARK);
    OK(annokit_set_text(mark, ANNOKIT_MARK_LINK_TARGET, 0, "https://example.org"));
    OK(annokit_remove(mark, ANNOKIT_MARK_LINK_PAGE, 0));
    CHECK(text_is(mark, ANNOKIT_MARK_LINK_TARGET, "https://example.org"));
    OK(annokit_set_pointsf(mark, ANNOKIT_MARK_PATHS, ANNOKIT_APPEND, path, 2));
    OK(annokit_set_rectf(mark, ANNOKIT_MARK_BOUNDS, 0, &(annokit_rectf){1, 1, 5, 3}));
    GIVES(ANNOKIT_E_ARGUMENT, annokit_set_rectf(mark, ANNOKIT_MARK_BOUNDS, 0, &(annokit_rectf){0, 0, 9, 9}));
    annokit_free(mark);
}

static void a_wang_time_that_would_be_lost_is_refused(void) {
    const annokit_point corners[] = {{10, 10}, {90, 40}};
    annokit_object *mark;
    OK(annokit_wang_mark_new(ANNOKIT_WANG_KIND_STAMP, corners, 2, "Paid", NULL, 200, &mark));
    OK(annokit_set_int(mark, ANNOKIT_WANG_MARK_MODIFIED, 0, 1500000000));
    GIVES(ANNOKIT_E_ARGUMENT, annokit_set_int(mark, ANNOKIT_WANG_MARK_MODIFIED, 0, 5));
    CHECK(number(mark, ANNOKIT_WANG_MARK_MODIFIED) == 1500000000);
    OK(annokit_remove(mark, ANNOKIT_WANG_MARK_MODIFIED, 0));
    CHECK(count(mark, ANNOKIT_WANG_MARK_MODIFIED) == 0);
    annokit_free(mark);
}

static void x3d_keeps_what_is_not_changed(void) {
    annokit_object *scene = parse(ANNOKIT_TYPE_X3D, "#VRML V2.0 utf8\nShape {}"), *field = make(ANNOKIT_TYPE_X3D_FIELD);
    annokit_object *note = make(ANNOKIT_TYPE_X3D_ANNOTATION), *target = make(ANNOKIT_TYPE_X3D_TARGET);
    OK(annokit_set_text(note, ANNOKIT_X3D_ANNOTATION_TEXT, 0, "Inlet"));
    OK(annokit_set_int(note, ANNOKIT_X3D_ANNOTATION_KIND, 0, ANNOKIT_X3D_CONTENT_TEXT));
    CHECK(text_is(note, ANNOKIT_X3D_ANNOTATION_TEXT, "Inlet"));
    OK(annokit_set_text(field, ANNOKIT_X3D_FIELD_STRINGS, ANNOKIT_APPEND, "kept"));
    OK(annokit_remove(field, ANNOKIT_X3D_FIELD_NUMBERS, 0));
    CHECK(text_is(field, ANNOKIT_X3D_FIELD_STRINGS, "kept"));
    GIVES(ANNOKIT_E_ARGUMENT, annokit_x3d_add(scene, 999, target, NULL));
    CHECK(buffer_holds("#VRML V2.0", written(scene)) && count(scene, ANNOKIT_X3D_COMPONENTS) == 0);
    annokit_free(target);
    annokit_free(note);
    annokit_free(field);
    annokit_free(scene);
}

void test_edits(void) {
    p8_entries_stay_with_their_page();
    p8_markup_survives_being_set_back();
    a_marks_fields_do_not_undo_one_another();
    a_wang_time_that_would_be_lost_is_refused();
    if (annokit_features() & ANNOKIT_FEATURE_X3D) x3d_keeps_what_is_not_changed();
}
