// What the editor has saved opens again.
#include "inside/inside.h"
#include "inside/samples.h"
#include "support/user.h"

static void open_town(inside_editor *e)
{
    if (inside_open(e, "town.gpkg") != ALLOT_OK) fail_msg("%s", inside_error());
}

static void edit(inside_editor *e, const char *members)
{
    if (inside_ask(e, "/api/edit", members, NULL) != ALLOT_OK) fail_msg("%s", inside_error());
}

static int64_t count_of(const inside_editor *e, allot_layer layer)
{
    return allot_city_count(e->editor->town->city, layer);
}

static void start_town(inside_editor *e)
{
    save("streets.csv", sample_streets);
    succeeds("subdivide streets.csv -o town.gpkg");
    open_town(e);
}

static void assert_opens_the_same(inside_editor *e)
{
    int64_t parcels = count_of(e, ALLOT_LAYER_PARCELS);
    inside_close(e);
    open_town(e);
    assert_int_equal(count_of(e, ALLOT_LAYER_PARCELS), parcels);
    inside_close(e);
}

static void a_curve_that_crosses_itself(void **state)
{
    (void)state;
    inside_editor e;
    start_town(&e);
    edit(&e, "\"op\":\"moveNode\",\"node\":2,\"to\":[70,40],\"ontoStreet\":4");
    edit(&e, "\"op\":\"transform\",\"all\":true,\"shift\":[3,0],\"centre\":[70,25],\"degrees\":5,"
             "\"scale\":1");
    edit(&e, "\"op\":\"bend\",\"street\":5,\"points\":[150,15,0,35],\"curved\":true");
    assert_opens_the_same(&e);
}

static void a_town_that_had_its_axes_swapped(void **state)
{
    (void)state;
    save("streets.csv", sample_streets);
    inside_editor e;
    assert_int_equal(inside_prepare(&e, "streets.csv"), ALLOT_OK);
    assert_int_equal(allot_request_set_text(e.options.open, ALLOT_OPTION_OUTPUT, "town.gpkg"),
                     ALLOT_OK);
    assert_int_equal(allot_request_set_text(e.options.open, ALLOT_OPTION_AXIS_ORDER, "yx"),
                     ALLOT_OK);
    assert_int_equal(editor_new(e.context, &e.options, &e.editor), ALLOT_OK);
    assert_opens_the_same(&e);
    assert_has(shapes_of("town.gpkg", "streets"), "(0 0,0 70)");
}

int main(void)
{
    const struct CMUnitTest tests[] = {USER_TEST(a_curve_that_crosses_itself),
                                       USER_TEST(a_town_that_had_its_axes_swapped)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
