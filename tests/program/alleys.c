// Alleys in files: written with the streets, and never doubled when a result is read again.
#include "support/session.h"

#define LAID "SELECT count(*) FROM streets WHERE alley = 1 AND access = 0 AND alley_block > 0"

static void alleys_are_written_with_the_streets_and_laid_anew(void **state)
{
    (void)state;
    save_placed_streets("streets.gpkg");
    succeeds("subdivide streets.gpkg --alley-width 4 -o town.gpkg --json");
    int64_t streets = figure("streets"), parcels = figure("parcels");
    assert_int_equal(figure("alleys"), 2);
    assert_string_equal(sql("town.gpkg", LAID), "2");
    assert_near(area_of("town.gpkg", "parcels"), STREETS_LAND - 2 * 90 * 4, 0.01);

    succeeds("subdivide town.gpkg -o again.gpkg --json");
    assert_int_equal(figure("streets"), streets);
    assert_int_equal(figure("parcels"), parcels);
    assert_string_equal(sql("again.gpkg", LAID), "2");

    succeeds("subdivide streets.gpkg --previous town.gpkg -o next.gpkg --json");
    assert_int_equal(figure("made") + figure("changed") + figure("gone"), 0);
    assert_string_equal(sql("next.gpkg", LAID), "2");
}

static void blocks_without_streets_get_a_layer_for_their_alleys(void **state)
{
    (void)state;
    save("block.csv", "wkt\n\"POLYGON ((0 0, 160 0, 160 60, 0 60, 0 0))\"\n");
    succeeds("subdivide block.csv --crs local --alley-width 6 -o town.gpkg");
    succeeds("subdivide town.gpkg -o again.gpkg");
    assert_string_equal(sql("again.gpkg", LAID), "1");
    succeeds("subdivide block.csv --crs local --alley-width 6 --style none");
    assert_has(load(".err"), "alley_width changes nothing");
}

static void set_alley_width(session s, const char *width)
{
    allot_params *params;
    assert_ok(allot_params_new(s.context, ALLOT_SCOPE_LOTS, &params));
    assert_ok(allot_params_set(s.context, params, "alley_width", width));
    assert_ok(allot_city_set_params(s.context, s.city, ALLOT_SCOPE_LOTS, params));
    allot_params_free(params);
}

static void a_project_saves_its_alleys_and_opens_with_them(void **state)
{
    (void)state;
    save_placed_streets("streets.gpkg");
    succeeds("subdivide streets.gpkg -o town.gpkg");
    session s = open_project("town.gpkg");
    int64_t streets = allot_city_count(s.city, ALLOT_LAYER_STREETS);
    set_alley_width(s, "4");
    save_project(s);
    end_session(s);
    assert_string_equal(sql("town.gpkg", LAID), "2");

    s = open_project("town.gpkg");
    assert_int_equal(allot_city_count(s.city, ALLOT_LAYER_STREETS), streets);
    assert_int_equal(allot_city_get_block(s.city, 1)->alleys.lines.ring_count, 1);
    assert_near(allot_city_get_block(s.city, 1)->alleys.width, 4, 0);
    set_alley_width(s, "5");
    save_project(s);
    assert_string_equal(sql("town.gpkg", LAID " AND width = 5"), "2");
    assert_string_equal(sql("town.gpkg", LAID), "2");
    set_alley_width(s, NULL);
    save_project(s);
    end_session(s);
    assert_string_equal(sql("town.gpkg", LAID), "0");
    assert_near(area_of("town.gpkg", "parcels"), STREETS_LAND, 0.01);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        USER_TEST(alleys_are_written_with_the_streets_and_laid_anew),
        USER_TEST(blocks_without_streets_get_a_layer_for_their_alleys),
        USER_TEST(a_project_saves_its_alleys_and_opens_with_them),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
