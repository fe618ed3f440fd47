// allot layout and allot stats, as a user runs them.
#include "support/user.h"

#include <stdlib.h>
#include <string.h>

#define EXAMPLE(name) "\"" SOURCE_FOLDER "/examples/" name ".geojson\""
#define FIELD EXAMPLE("field")

static void save_oblong(void)
{
    save("site.csv", "WKT\n\"POLYGON ((500000 5800000,500800 5800000,500800 5800400,500000 "
                     "5800400,500000 5800000))\"\n");
}

static double number(const char *path, const char *statement)
{
    return strtod(sql(path, statement), NULL);
}

static void a_field_becomes_a_neighbourhood(void **state)
{
    (void)state;
    succeeds("layout " FIELD " --streets " EXAMPLE("field-lane") " --keep " EXAMPLE(
        "field-park") " -o plan.gpkg --json");
    int64_t parcels = figure("parcels"), blocks = figure("blocks");
    assert_int_equal(figure("small") + figure("landlocked"), 0);
    assert_has(load(".out"), "energy_after");
    assert_true(number("plan.gpkg", "SELECT min(area) FROM parcels") >= 1000);
    assert_near(area_of("plan.gpkg", "parcels"), area_of("plan.gpkg", "blocks"), 0.01);
    assert_string_equal(
        sql("plan.gpkg", "SELECT width || ' ' || level FROM streets WHERE name = 'Mill Lane'"),
        "16.0 0");

    succeeds("subdivide plan.gpkg -o town.gpkg --json");
    assert_int_equal(figure("blocks"), blocks);
    assert_true(figure("parcels") > 2 * parcels);
    assert_near(area_of("town.gpkg", "parcels"), area_of("plan.gpkg", "blocks"), 0.01);
    const char *park = "SELECT round(area) FROM parcels WHERE kind = 'whole' ORDER BY area";
    assert_string_equal(sql("town.gpkg", park), sql("plan.gpkg", park));
    // The layout's least area is not the lots'.
    assert_true(number("town.gpkg", "SELECT avg(area) FROM parcels") < 800);
}

// A polygon of 16 sides round a circle of radius 12 has 458.29 m2, of which the street had covered
// 117.17 and its cap 40.19.
static void dead_ends_get_turning_circles(void **state)
{
    (void)state;
    save("site.csv", "WKT\n\"POLYGON ((0 0,400 0,400 300,0 300,0 0))\"\n");
    save("lane.csv", "WKT,width\n\"LINESTRING (200 0,200 150)\",10\n");
    const double circle = 458.2942 - 117.1716 - 40.1924;
#define LAYOUT "layout site.csv --crs local --streets lane.csv --levels 0 --optimize no "
    succeeds(LAYOUT "-o plain.gpkg");
    succeeds(LAYOUT "--turning-radius 12 -o round.gpkg");
    double plain = area_of("plain.gpkg", "parcels");
    assert_near(area_of("round.gpkg", "parcels"), plain - circle, 0.01);
    assert_near(
        number("round.gpkg", "SELECT value FROM allot_project WHERE key = 'layout.turning_radius'"),
        12, 0);
    succeeds("subdivide plain.gpkg --turning-radius 12 -o lots.gpkg");
    assert_near(area_of("lots.gpkg", "parcels"), plain - circle, 0.01);
    succeeds("subdivide lots.gpkg -o again.gpkg");
    assert_near(area_of("again.gpkg", "parcels"), plain - circle, 0.01);

    succeeds("subdivide site.csv --crs local --turning-radius 12 --json");
    assert_has(load(".out"), "the blocks came without streets");
    succeeds("layout site.csv --crs local --area-min 9000 --turning-radius 12 --json");
    assert_has(load(".out"), "turning_radius changes nothing");
}

static void the_saved_streets_give_the_saved_blocks(void **state)
{
    (void)state;
    succeeds("layout " FIELD " --pattern cul-de-sac --turning-radius 12 -o plan.gpkg");
    succeeds("blocks plan.gpkg --layer streets -o again.gpkg");
    assert_near(area_of("again.gpkg", "blocks"), area_of("plan.gpkg", "blocks"), 1e-6);
}

static void stats_prints_table_1(void **state)
{
    (void)state;
    save_oblong();
    succeeds("layout site.csv --crs EPSG:32633 --area-min 30000 --street-width 0 -o plan.gpkg");
    succeeds("stats plan.gpkg --json");
    assert_int_equal(figure("parcels"), 8);
    assert_int_equal(figure("quads"), 8);
    assert_int_equal(figure("levels"), 3);
    succeeds("stats plan.gpkg");
    assert_has(load(".out"), "perimeter_km       2.4");
    assert_has(load(".out"), "area_min_ha        3\n");
    assert_has(load(".out"), "street_ends        0\n");
}

static void goes_on_from_an_edited_file(void **state)
{
    (void)state;
    save_oblong();
    succeeds("layout site.csv --crs EPSG:32633 --output-crs EPSG:4326 --area-min 2000 --pattern "
             "tree --levels 3 -o early.gpkg --json");
    assert_int_equal(figure("parcels"), 8);
    sql("early.gpkg", "DROP TRIGGER IF EXISTS rtree_plots_geom_update3");
    sql("early.gpkg", "DROP TRIGGER IF EXISTS rtree_plots_geom_update4");
    sql("early.gpkg", "UPDATE plots SET park = 1 WHERE plot_id = 2");
    sql("early.gpkg", "DELETE FROM parcels WHERE parcel_id = 3");
    succeeds("layout early.gpkg --levels 1 -o next.gpkg --json");
    assert_int_equal(figure("parcels"), 15);
    assert_int_equal(figure("levels"), 4);
    assert_has(load(".out"), "its parcels have been edited");

    succeeds("layout next.gpkg -o plan.gpkg --json");
    assert_int_equal(figure("small") + figure("landlocked"), 0);
    assert_near(number("plan.gpkg", "SELECT area FROM parcels WHERE kind = 'whole'"), 38000, 2000);
    assert_true(number("plan.gpkg", "SELECT min(area) FROM parcels") >= 2000);
    assert_true(number("plan.gpkg", "SELECT avg(area) FROM parcels WHERE kind = 'lot'") < 4000);
    succeeds("stats plan.gpkg --json");
    assert_true(figure("street_ends") > 0);
}

static void a_finished_layout_goes_on_to_itself(void **state)
{
    (void)state;
    succeeds("layout " EXAMPLE("sites/lake") " --area-min 8000 -o plan.gpkg --json");
    int64_t parcels = figure("parcels"), streets = figure("streets");
    succeeds("layout plan.gpkg --levels 0 --no-optimize -o again.gpkg --json");
    assert_int_equal(figure("parcels"), parcels);
    assert_int_equal(figure("streets"), streets);
    assert_near(area_of("again.gpkg", "parcels"), area_of("plan.gpkg", "parcels"), 1);
}

static void takes_sides_without_street_corners_and_several_sites(void **state)
{
    (void)state;
    save("site.csv", "WKT\n\"POLYGON ((0 0,400 0,400 300,0 300,0 0))\"\n\"POLYGON ((600 0,900 "
                     "0,900 300,600 300,600 0))\"\n");
    save("river.csv", "WKT\n\"POLYGON ((-50 0,950 0,950 -40,-50 -40,-50 0))\"\n");
    succeeds("layout site.csv --crs local --no-street river.csv --levels 0 -o plan.gpkg --json");
    assert_int_equal(figure("streets"), 6);
    assert_near(area_of("plan.gpkg", "parcels"), (390 + 290) * 295, 0.01);
    succeeds("layout site.csv --crs local --no-street all --pattern tree --json");
    assert_int_equal(figure("landlocked"), 0);

    save("corners.csv", "WKT\n\"LINESTRING (0 629,1400 1200,1400 60)\"\n");
    succeeds("layout " EXAMPLE(
        "sites/ellipse") " --crs local --corners corners.csv --levels 0 -o oval.gpkg");
    succeeds("stats oval.gpkg --json");
    assert_int_equal(figure("triangles"), 1);
}

static void says_what_is_wrong(void **state)
{
    (void)state;
    save("far.csv", "WKT\n\"LINESTRING (5000 0,5000 400)\"\n");
    save("both.csv", "WKT\n\"LINESTRING (5000 0,5000 400)\"\n\"LINESTRING (300 -100,300 600)\"\n");
    fails(1, "layout " FIELD " --area-min 200000 -o plan.gpkg",
          "field.geojson: the site is too small for two parcels");
    save("degrees.geojson", "{\"type\": \"Polygon\", \"coordinates\": "
                            "[[[2, 41], [2.01, 41], [2.01, 41.01], [2, 41]]]}");
    fails(1, "layout degrees.geojson --crs local", "its numbers look like degrees");
    fails(1, "layout " FIELD " --streets far.csv -o plan.gpkg",
          "a prescribed street lies outside the site");
    fails(1, "layout " FIELD " --no-street far.csv -o plan.gpkg", "does not run along");
    fails(2, "layout " FIELD " --weights 1,2 -o plan.gpkg", "weights must be 3 numbers");
    fails(2, "layout " FIELD " --pattern lop -o plan.gpkg", "loop");
    assert_string_equal(listing(), "both.csv degrees.geojson far.csv");
    succeeds("layout " FIELD " --streets both.csv --json");
    assert_has(load(".out"), "was left out");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        USER_TEST(a_field_becomes_a_neighbourhood),
        USER_TEST(dead_ends_get_turning_circles),
        USER_TEST(the_saved_streets_give_the_saved_blocks),
        USER_TEST(stats_prints_table_1),
        USER_TEST(goes_on_from_an_edited_file),
        USER_TEST(a_finished_layout_goes_on_to_itself),
        USER_TEST(takes_sides_without_street_corners_and_several_sites),
        USER_TEST(says_what_is_wrong),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
