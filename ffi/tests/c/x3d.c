#include "test.h"

static const char SCENE[] =
    "#X3D V4.0 utf8\n"
    "PROFILE Interchange\n"
    "UNIT length metre 1\n"
    "META \"title\" \"Pump\"\n"
    "DEF Pump Transform { translation 0 0 -5 children Shape { geometry Box {} } }\n";

static annokit_uint32 annotate(annokit_object *scene, annokit_uint32 group) {
    annokit_object *target = make(ANNOKIT_TYPE_X3D_TARGET), *note = make(ANNOKIT_TYPE_X3D_ANNOTATION);
    annokit_uint32 target_node, note_node;
    GIVES(ANNOKIT_E_ARGUMENT, annokit_set_doubles(target, ANNOKIT_X3D_TARGET_POINT, 0, (double[]){0, 0}, 2));
    OK(annokit_set_doubles(target, ANNOKIT_X3D_TARGET_POINT, 0, (double[]){0, 0, 1}, 3));
    OK(annokit_x3d_add(scene, group, target, &target_node));
    OK(annokit_set_text(note, ANNOKIT_X3D_ANNOTATION_TEXT, 0, "Inlet"));
    OK(annokit_set_int(note, ANNOKIT_X3D_ANNOTATION_POLICY, 0, ANNOKIT_X3D_POLICY_POINTER_OVER));
    GIVES(ANNOKIT_E_ARGUMENT, annokit_x3d_add(scene, ANNOKIT_X3D_TOP, note, NULL));
    OK(annokit_x3d_add(scene, target_node, note, &note_node));
    annokit_free(note);
    annokit_free(target);
    return note_node;
}

static void edit_any_node(annokit_object *scene, annokit_uint32 pump) {
    annokit_object *before, *field;
    annokit_uint32 group, found;
    double translation[3];

    GIVES(ANNOKIT_E_ARGUMENT, annokit_x3d_get_node(scene, 9999, &before));
    OK(annokit_x3d_get_node(scene, pump, &before));
    field = child(before, ANNOKIT_X3D_NODE_FIELDS, 0);
    CHECK(text_is(before, ANNOKIT_X3D_NODE_TYPE_NAME, "Transform") && text_is(field, ANNOKIT_X3D_FIELD_TYPE_NAME, "SFVec3f"));
    OK(annokit_get_doubles(field, ANNOKIT_X3D_FIELD_NUMBERS, 0, translation, 3, NULL));
    translation[2] -= 2;
    OK(annokit_set_doubles(field, ANNOKIT_X3D_FIELD_NUMBERS, 0, translation, 3));
    OK(annokit_x3d_set_field(scene, pump, field));
    check_fields(before);

    GIVES(ANNOKIT_E_ARGUMENT, annokit_x3d_create(scene, "Nonsense", &group));
    OK(annokit_x3d_create(scene, "Group", &group));
    GIVES(ANNOKIT_E_ARGUMENT, annokit_x3d_set_field(scene, group, field));
    OK(annokit_x3d_set_def(scene, group, "Spare"));
    OK(annokit_x3d_add_child(scene, ANNOKIT_X3D_TOP, group));
    OK(annokit_x3d_find(scene, "Spare", &found));
    CHECK(found == group && count(scene, ANNOKIT_X3D_STATEMENTS) == 2);
    OK(annokit_x3d_remove(scene, group));
    CHECK(!buffer_holds("Spare", written(scene)));
    GIVES(ANNOKIT_E_ABSENT, annokit_x3d_find(scene, "Nothing", &found));
    annokit_free(field);
    annokit_free(before);
}

static void evaluate(const annokit_object *scene, annokit_uint32 note) {
    annokit_object *view = make(ANNOKIT_TYPE_X3D_VIEW), *evaluation;
    annokit_pointf screen;
    double world[3];

    OK(annokit_x3d_evaluate(scene, NULL, NULL, &evaluation));
    CHECK(count(evaluation, ANNOKIT_X3D_EVALUATION_SHOWN) == 0);
    annokit_free(evaluation);

    OK(annokit_set_text(view, ANNOKIT_X3D_VIEW_HOVER, 0, "Pump"));
    OK(annokit_set_int(view, ANNOKIT_X3D_VIEW_SIZE, 0, 1000));
    OK(annokit_set_doubles(view, ANNOKIT_X3D_VIEW_CAMERA_POSITION, 0, (double[]){0, 0, 20}, 3));
    append(view, ANNOKIT_X3D_VIEW_RESOURCES, make(ANNOKIT_TYPE_X3D_RESOURCE));
    OK(annokit_x3d_evaluate(scene, view, NULL, &evaluation));
    annokit_object *shown = child(evaluation, ANNOKIT_X3D_EVALUATION_SHOWN, 0);
    OK(annokit_get_doubles(shown, ANNOKIT_X3D_SHOWN_WORLD, 0, world, 3, NULL));
    OK(annokit_get_pointsf(shown, ANNOKIT_X3D_SHOWN_SCREEN, 0, &screen, 1, NULL));
    CHECK(world[2] == -6 && screen.x == 500 && screen.y == 300 && number(shown, ANNOKIT_X3D_SHOWN_ANNOTATION_NODE) == note);
    CHECK(text_is(shown, ANNOKIT_X3D_SHOWN_TEXT, "Outlet") && buffer_holds("<svg", written(evaluation)));
    check_fields(view);
    check_fields(evaluation);
    annokit_free(shown);
    annokit_free(evaluation);
    annokit_free(view);
}

void test_x3d(void) {
    annokit_object *scene = parse(ANNOKIT_TYPE_X3D, SCENE), *layer = make(ANNOKIT_TYPE_X3D_LAYER), *burned, *report;
    annokit_uint32 pump;

    OK(annokit_x3d_find(scene, "Pump", &pump));
    edit_any_node(scene, pump);
    annokit_uint32 note_node = annotate(scene, pump);
    annokit_object *note = child(scene, ANNOKIT_X3D_ANNOTATIONS, 0);
    OK(annokit_set_text(note, ANNOKIT_X3D_ANNOTATION_TEXT, 0, "Outlet"));
    OK(annokit_set_object(scene, ANNOKIT_X3D_ANNOTATIONS, 0, note));
    CHECK(errors_in(scene, NULL) == 0);
    evaluate(scene, note_node);

    OK(annokit_clone(scene, &burned));
    OK(annokit_x3d_burn(burned, NULL, NULL, &report));
    CHECK(count(burned, ANNOKIT_X3D_ANNOTATIONS) == 0 && buffer_holds("Outlet", written(burned)));

    OK(annokit_x3d_add(scene, ANNOKIT_X3D_TOP, layer, NULL));
    OK(annokit_set_int(scene, ANNOKIT_X3D_ENCODING, 0, ANNOKIT_X3D_ENCODING_XML));
    CHECK(buffer_holds("<TextAnnotation", written(scene)));
    OK(annokit_set_int(scene, ANNOKIT_X3D_GZIP, 0, 1));
    annokit_object *again = parse_buffer(ANNOKIT_TYPE_X3D, written(scene));
    CHECK(number(again, ANNOKIT_X3D_GZIP) && count(again, ANNOKIT_X3D_LAYERS) == 1);
    OK(annokit_x3d_strip(again));
    CHECK(count(again, ANNOKIT_X3D_TARGETS) == 0);

    annokit_object *all[] = {scene, layer, burned, report, note, again};
    for (size_t i = 0; i < COUNT_OF(all); i++) annokit_free(all[i]);
}
