// allot plan, and what can be done with its result. It all runs in this process.
#include "inside/inside.h"
#include "support/user.h"

#include <stdlib.h>
#include <string.h>

#define RULES " --area-min 500 --width-min 15 --effort 0.02 --overwrite --quiet"
#define LOTS "SELECT count(*) FROM parcels WHERE kind = 'lot'"

static void save_site(void)
{
    save("site.csv", "wkt\n\"POLYGON ((0 0, 200 0, 200 170, 0 170, 0 0))\"\n");
    save("gate.csv", "wkt\nPOINT (100 0)\n");
}

static void run(const char *line)
{
    if (inside_run(line) != ALLOT_OK) fail_msg("%s: %s", line, inside_error());
}

static void refused(const char *line, const char *message)
{
    assert_int_not_equal(inside_run(line), ALLOT_OK);
    assert_has(inside_error(), message);
}

static double number(const char *path, const char *query)
{
    return strtod(sql(path, query), NULL);
}

static void a_plan_is_a_project_with_its_rules(void **state)
{
    (void)state;
    save_site();
    save("code.json",
         "{\"area_min\": 500, \"width_min\": 15, \"street_width\": 12, \"effort\": 0.02,"
         "\"block_length\": 300, \"style\": \"skeleton\", \"setback_front\": 7}");
    succeeds("plan site.csv --entrances gate.csv --preset code.json -o plan.gpkg --json");
    assert_has(load(".out"), "plan does not use the preset's style");
    assert_true(figure("lots") > 35);
    assert_int_equal(figure("breach_count"), 0);
    assert_near(number("plan.gpkg", LOTS), (double)figure("lots"), 0);
    assert_true(number("plan.gpkg", "SELECT min(area) FROM parcels WHERE kind = 'lot'") > 499.9);
    assert_string_equal(
        sql("plan.gpkg", "SELECT group_concat(DISTINCT width || plan_status) FROM streets"),
        "12.0planned");
    assert_string_equal(shapes_of("plan.gpkg", "entrances"), "POINT (100 0)");
    assert_near(area_of("plan.gpkg", "boundary"), 200 * 170, 1e-6);
    const char *keys[][2] = {{"plan.block_length", "300"},     {"plan.dead_end_max", "300"},
                             {"streets.turning_radius", "15"}, {"lots.sizing", "most"},
                             {"massing.setback_front", "7"},   {"format_version", "2"}};
    for (int i = 0; i < 6; i++)
        assert_string_equal(
            sql("plan.gpkg",
                text_of("SELECT value FROM allot_project WHERE key = '%s'", keys[i][0])),
            keys[i][1]);
    // With no ground there was no rule on grades.
    assert_near(
        number("plan.gpkg", "SELECT count(*) FROM allot_project WHERE key = 'plan.grade_max'"), 0,
        0);
    // Its blocks are just those that its streets make.
    run("subdivide plan.gpkg --previous plan.gpkg -o again.gpkg --quiet");
    assert_string_equal(shapes_of("again.gpkg", "parcels"), shapes_of("plan.gpkg", "parcels"));
    assert_string_equal(column("again.gpkg", "streets", "plan_status"),
                        column("plan.gpkg", "streets", "plan_status"));
}

static void a_radius_that_came_with_the_file_gets_no_note(void **state)
{
    (void)state;
    save_site();
    run("plan site.csv --entrances gate.csv --pattern loop --open-space 0.1 -o loop.gpkg" RULES);
    succeeds("subdivide loop.gpkg --style none -o whole.gpkg");
    assert_null(strstr(load(".err"), "turning_radius"));
    succeeds("subdivide loop.gpkg --style none --turning-radius 16 -o wider.gpkg");
    assert_has(load(".err"), "turning_radius changes nothing");
}

static void roads_parks_and_exclusions_stay(void **state)
{
    (void)state;
    save_site();
    save("roads.csv", "wkt,width,name\n\"LINESTRING (-20 -6, 220 -6)\",12,High Street\n"
                      "\"LINESTRING (0 900, 200 900)\",12,Far Lane\n");
    save("park.csv", "wkt\n\"POLYGON ((150 120, 260 120, 260 170, 150 170, 150 120))\"\n");
    save("pond.csv", "wkt,resource\n\"POLYGON ((0 150, 20 150, 20 170, 0 170, 0 150))\",water\n");
    run("plan site.csv --streets roads.csv --keep park.csv --exclude pond.csv -o plan.gpkg" RULES);
    assert_string_equal(sql("plan.gpkg", "SELECT group_concat(DISTINCT name) FROM streets WHERE "
                                         "plan_status = 'existing'"),
                        "High Street");
    assert_true(number("plan.gpkg", LOTS " AND street_id IN (SELECT street_id FROM streets WHERE "
                                         "name NOTNULL)") >= 4);
    assert_near(number("plan.gpkg", "SELECT sum(area) FROM parcels WHERE use = 'park'"), 2500, 1);
    assert_true(number("plan.gpkg", "SELECT frontage FROM parcels WHERE use = 'park'") >= 8);
    assert_string_equal(column("plan.gpkg", "exclusions", "resource"), "water");
    assert_near(number("plan.gpkg", LOTS " AND walk ISNULL"), 0, 0);
    // Planning again keeps all three.
    run("plan plan.gpkg --width-min 20 -o wide.gpkg --quiet");
    assert_true(number("wide.gpkg", "SELECT min(width) FROM parcels WHERE kind = 'lot'") > 19.99);
    assert_near(number("wide.gpkg", "SELECT sum(area) FROM parcels WHERE use = 'park'"), 2500, 1);
    assert_string_equal(sql("wide.gpkg", "SELECT group_concat(DISTINCT name) FROM streets"),
                        "High Street");
    assert_string_equal(column("wide.gpkg", "exclusions", "resource"), "water");
}

static void land_that_no_street_reaches_is_named(void **state)
{
    (void)state;
    save_site();
    save("river.csv", "wkt,width\n\"LINESTRING (-10 125, 210 125)\",30\n");
    succeeds("plan site.csv --entrances gate.csv --exclude river.csv --area-min 500 --effort 0.02 "
             "-o plan.gpkg --json");
    assert_has(load(".out"), "no street of the plan reaches 6000 m2 of land");
}

static void alternatives_have_a_file_each_and_a_table(void **state)
{
    (void)state;
    save_site();
    succeeds("plan site.csv --entrances gate.csv --alternatives 2 --units ft --area-min 6000 "
             "--width-min 50 --effort 0.02 -o plan.gpkg");
    assert_string_equal(listing(), "gate.csv plan-2.gpkg plan.gpkg site.csv");
    assert_has(load(".out"), "Plan 2");
    assert_has(load(".out"), " ft");
    assert_string_not_equal(shapes_of("plan-2.gpkg", "streets"), shapes_of("plan.gpkg", "streets"));
    assert_string_equal(sql("plan-2.gpkg", "SELECT min(parcel_id) FROM parcels"), "1");
    refused("plan site.csv --alternatives 2 -o -", "--alternatives");
    assert_int_equal(remove("plan.gpkg"), 0);
    refused("plan site.csv --alternatives 2 -o plan.gpkg", "plan-2.gpkg");
    assert_string_equal(listing(), "gate.csv plan-2.gpkg site.csv");
}

static void a_breach_is_named_and_marked(void **state)
{
    (void)state;
    save("site.csv", "wkt\n\"POLYGON ((0 0, 85 0, 85 200, 0 200, 0 0))\"\n");
    save("gate.csv", "wkt\nPOINT (42 0)\n");
    succeeds("plan site.csv --entrances gate.csv --dead-end-max 0 --area-min 500 --width-min 15 "
             "--effort 0.02 -o plan.gpkg --json");
    assert_true(figure("breach_count") > 0);
    assert_has(load(".out"), "the plan does not keep dead_end_max at (");
    assert_has(column("plan.gpkg", "breaches", "rule"), "dead_end_max");
}

static void what_would_be_ignored_is_refused(void **state)
{
    (void)state;
    save_site();
    save("far.csv", "wkt\n\"LINESTRING (0 900, 200 900)\"\n");
    save("off.csv", "wkt\n\"POLYGON ((300 0, 400 0, 400 90, 300 0))\"\n");
    save_streets("streets.csv");
    refused("plan site.csv --style skeleton", "cannot follow style");
    refused("plan site.csv --sizing middle", "cannot follow sizing middle");
    refused("plan site.csv --streets far.csv", "none of its streets comes near");
    refused("plan site.csv --keep off.csv", "no park lies on");
    run("subdivide streets.csv -o town.gpkg --quiet");
    refused("plan town.gpkg", "town.gpkg: the town has no boundary");
}

static void edit(inside_editor *e, const char *members)
{
    if (inside_ask(e, "/api/edit", members, NULL) != ALLOT_OK) fail_msg("%s", inside_error());
}

static void the_editor_edits_a_plan_and_planning_again_keeps_that(void **state)
{
    (void)state;
    save_site();
    run("plan site.csv --entrances gate.csv --open-space 0.1 -o plan.gpkg" RULES);
    const char *before = shapes_of("plan.gpkg", "parcels");
    inside_editor e;
    assert_int_equal(inside_prepare(&e, "plan.gpkg"), ALLOT_OK);
    assert_int_equal(allot_request_set_switch(e.options.open, ALLOT_OPTION_IN_PLACE, true),
                     ALLOT_OK);
    assert_int_equal(editor_new(e.context, &e.options, &e.editor), ALLOT_OK);
    int64_t street = allot_city_nearest(e.editor->town->city, ALLOT_LAYER_STREETS,
                                        (allot_point){100, 1}, 5, NULL);
    edit(&e, text_of("\"op\":\"width\",\"streets\":[%lld],\"width\":19", (long long)street));
    edit(&e, "\"op\":\"save\"");
    inside_close(&e);
    assert_string_not_equal(shapes_of("plan.gpkg", "parcels"), before);
    const char *edited =
        "SELECT min(street_id) || ' ' || min(width) FROM streets WHERE plan_status = 'edited'";
    assert_string_equal(sql("plan.gpkg", edited), text_of("%lld 19.0", (long long)street));
    assert_near(number("plan.gpkg", LOTS " AND (walk ISNULL OR area < 499.9)"), 0, 0);

    run("plan plan.gpkg --open-space 0 --seed 4 -o next.gpkg --quiet");
    assert_string_equal(sql("next.gpkg", edited), sql("plan.gpkg", edited));
    assert_near(number("next.gpkg", "SELECT count(*) FROM blocks WHERE use = 'park'"), 0, 0);
    assert_true(number("next.gpkg", LOTS) > number("plan.gpkg", LOTS));
}

static void any_town_keeps_the_flags_of_its_streets(void **state)
{
    (void)state;
    const uint32_t flags = ALLOT_STREET_EXACT | ALLOT_STREET_EXISTING;
    allot_context *context = allot_context_new(NULL);
    allot_point ring[] = {{0, 0}, {90, 0}, {90, 60}, {0, 60}, {0, 0}};
    for (int reopen = 0; reopen < 2; reopen++) {
        allot_io *io;
        allot_city *city;
        allot_io_project *project = NULL;
        assert_int_equal(allot_io_new(context, &io), ALLOT_OK);
        if (reopen) {
            assert_int_equal(allot_io_project_open(io, "town.gpkg", &project), ALLOT_OK);
        } else {
            allot_street street = {sizeof street, ring, 5, flags, 10, 0};
            assert_false(allot_io_set_crs(io, "local") || allot_city_new(context, &city) ||
                         allot_city_add_street(context, city, &street, NULL) ||
                         allot_io_project_create(io, "town.gpkg", false, city, &project));
        }
        const allot_city_street *street = allot_city_get_street(allot_io_project_city(project), 1);
        assert_int_equal(street->line->flags, flags);
        assert_int_equal(street->state, 0);
        allot_io_project_free(project);
        allot_io_free(io);
    }
    allot_context_free(context);
}

static void layout_takes_entrances_and_a_preset(void **state)
{
    (void)state;
    save_site();
    save("code.json", "{\"area_min\": 900, \"street_width\": 8, \"width_min\": 15}");
    succeeds("layout site.csv --entrances gate.csv --preset code.json --seed 2 -o a.gpkg --json");
    assert_has(load(".out"), "layout does not use the preset's width_min");
    assert_true(number("a.gpkg", "SELECT min(area) FROM parcels") > 899.9);
    assert_string_equal(sql("a.gpkg", "SELECT group_concat(width) FROM streets WHERE level = 0"),
                        "8.0");
    assert_string_equal(sql("a.gpkg", "SELECT value FROM allot_project WHERE key = 'layout.seed'"),
                        "2");
    refused("layout site.csv --entrances gate.csv --exits any", "the only exits");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        USER_TEST(a_plan_is_a_project_with_its_rules),
        USER_TEST(a_radius_that_came_with_the_file_gets_no_note),
        USER_TEST(roads_parks_and_exclusions_stay),
        USER_TEST(land_that_no_street_reaches_is_named),
        USER_TEST(alternatives_have_a_file_each_and_a_table),
        USER_TEST(a_breach_is_named_and_marked),
        USER_TEST(what_would_be_ignored_is_refused),
        USER_TEST(the_editor_edits_a_plan_and_planning_again_keeps_that),
        USER_TEST(any_town_keeps_the_flags_of_its_streets),
        USER_TEST(layout_takes_entrances_and_a_preset),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
