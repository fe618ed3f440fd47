// `allot check`, and the yield table and the schedule of `allot stats`, on files.
#include "inside/inside.h"
#include "support/user.h"

#include <string.h>

#define RUN(line) assert_int_equal(inside_run(line), ALLOT_OK)

// Lots 15, 12 and 15 m wide and 30 m deep, north of a street.
static void save_row(void)
{
    save("lots.csv", "WKT,owner,kind\n"
                     "\"POLYGON((0 5,15 5,15 35,0 35))\",=1+1,a\n"
                     "\"POLYGON((15 5,27 5,27 35,15 35))\",\"\xC3\x85se, \"\"B\"\"\",b\n"
                     "\"POLYGON((27 5,42 5,42 35,27 35))\",Bo,c\n");
    save("road.csv", "WKT,name,width\n\"LINESTRING(-20 0,60 0)\",@Elm Row,10\n");
}

static void a_breach_is_told_and_gives_status_three(void **state)
{
    (void)state;
    save_row();
    save("town.json", "{\"units\": \"ft\", \"width_min\": 45, \"grade_max\": 8}");
    const char *line = "check lots.csv --crs local --streets road.csv --preset town.json";
    assert_int_equal(finish(start(text_of("%s --units ft", line), 0)), 3);
    assert_has(load(".out"),
               "parcel 3 has a width of 39.37 ft, and the least is 45 ft, at (21, 20)");
    assert_has(load(".out"), "not fully checked: there are no heights; give --terrain");
    assert_int_equal(finish(start(text_of("%s --json", line), 0)), 3);
    assert_has(load(".out"), "\"breaches\": {\"width_min\": 1}");
    assert_has(load(".out"), "\"unchecked\": {\"grade_max\": ");
    succeeds("check lots.csv --crs local --area-min 360");
    assert_int_equal(inside_run("check lots.csv --irregularity 0"), ALLOT_BAD_OPTION);
}

static void breaches_are_written_as_a_layer_and_as_a_page(void **state)
{
    (void)state;
    save_row();
    RUN("check lots.csv --crs local --area-min 360.2 -o out.gpkg");
    assert_string_equal(shapes_of("out.gpkg", "breaches"), "POINT (21 20)");
    assert_string_equal(column("out.gpkg", "breaches", "text"),
                        "parcel 3 has an area of 360 m2, and the least is 360.2 m2");
    RUN("check lots.csv --crs local --area-min 400 --title <b>&x -o out.html");
    assert_has(load("out.html"), "<h1>Check of &#60;b&#62;&#38;x</h1>");
    assert_has(load("out.html"), "class='broken'");
    assert_int_equal(inside_run("check lots.csv -o out.txt"), ALLOT_BAD_OPTION);
    assert_has(inside_error(), "for a page, .html");
}

static void a_named_lot_is_called_by_its_name(void **state)
{
    (void)state;
    save("lots.csv", "WKT,name\n"
                     "\"POLYGON((0 5,15 5,15 35,0 35))\",<b>Mill\tHouse\n"
                     "\"POLYGON((15 5,27 5,27 35,15 35))\",\n"
                     "\"POLYGON((27 5,42 5,42 35,27 35))\","
                     "123456789012345678901234567890123456789\xC3\x85se\n");
    RUN("check lots.csv --crs local --area-min 500 -o out.gpkg");
    const char *texts = column("out.gpkg", "breaches", "text");
    assert_has(texts, "\"<b>Mill House\" (parcel 2) has an area of 450 m2");
    assert_has(texts, "parcel 3 has an area of 360 m2");
    assert_has(texts, "\"123456789012345678901234567890123456789...\" (parcel 4) has");
    RUN("check lots.csv --crs local --area-min 500 -o out.html");
    assert_has(load("out.html"), "&#60;b&#62;Mill House");
    assert_null(strstr(load("out.html"), "<b>Mill"));
}

static const char *rules_broken(const char *options)
{
    RUN(text_of("check town.gpkg -o out.csv --overwrite %s", options));
    const char *text = load("out.csv");
    return strchr(text, '\n')[1] ? column("out.csv", NULL, "rule") : "";
}

static void a_result_is_held_to_its_own_standard_unless_one_is_given(void **state)
{
    (void)state;
    save_placed_streets("streets.gpkg");
    RUN("subdivide streets.gpkg --lots 3 --area-min 1400 --width-min 25 -o town.gpkg");
    assert_string_equal(sql("town.gpkg", "SELECT count(*) FROM parcels"), "6");
    assert_string_equal(rules_broken(""), "");
    sql("town.gpkg", "UPDATE allot_project SET value = '1600' WHERE key = 'lots.area_min'");
    convert("town.gpkg", "zone.gpkg", "-sql \"SELECT geom, 51 AS width_min FROM blocks LIMIT 1\"");
    const char *six = "area_min|area_min|area_min|area_min|area_min|area_min";
    assert_string_equal(rules_broken(""), six);
    assert_string_equal(rules_broken("--tolerance 1"), six);
    assert_string_equal(rules_broken("--tolerance 10%"), "");
    assert_string_equal(rules_broken("--width-min 20"), "");
    assert_string_equal(rules_broken("--zones zone.gpkg"), "width_min|width_min|width_min");
    sql("town.gpkg", "DELETE FROM parcels WHERE parcel_id = 2");
    assert_string_equal(rules_broken("--width-min 20"), "gap");
    assert_string_equal(column("out.csv", NULL, "value"), "1500");
}

static void a_lot_that_is_missing_beside_an_alley_is_a_gap(void **state)
{
    (void)state;
    save_placed_streets("streets.gpkg");
    RUN("subdivide streets.gpkg --style skeleton --alley-width 5 -o town.gpkg");
    assert_string_not_equal(sql("town.gpkg", "SELECT count(*) FROM streets WHERE alley"), "0");
    assert_string_equal(rules_broken(""), "");
    sql("town.gpkg", "DELETE FROM parcels WHERE parcel_id = 2");
    assert_string_equal(rules_broken(""), "gap");
}

static void a_layouts_park_is_open_space(void **state)
{
    (void)state;
    save("site.csv", "WKT\n\"POLYGON((0 0,200 0,200 150,0 150))\"\n");
    save("park.csv", "WKT\n\"POLYGON((70 50,130 50,130 100,70 100))\"\n");
    RUN("layout site.csv --crs local --keep park.csv --area-min 2000 --no-optimize -o town.gpkg");
    assert_string_equal(rules_broken("--open-space 5%"), "");
    assert_string_equal(rules_broken("--open-space 15%"), "open_space");
}

static void parks_and_the_boundary_may_come_from_other_files(void **state)
{
    (void)state;
    save_row();
    save("park.csv", "WKT\n\"POLYGON((26 4,43 4,43 36,26 36))\"\n");
    save("site.csv", "WKT\n\"POLYGON((0 -5,42 -5,42 35,0 35))\"\n");
    RUN("check lots.csv --crs local --streets road.csv --keep park.csv --boundary site.csv "
        "--open-space 30% --walk-max 10 -o out.csv");
    assert_string_equal(column("out.csv", NULL, "rule"), "open_space|walk_max");
    assert_string_equal(column("out.csv", NULL, "value"), "0.268|19.5");
}

static void a_table_gives_each_zone_its_limits(void **state)
{
    (void)state;
    save_row();
    save("zones.csv", "WKT,zone\n\"POLYGON((0 0,15 0,15 40,0 40))\",R1\n\"POLYGON((15 0,50 0,50 "
                      "40,15 40))\",R2\n");
    save("code.csv", "zone,area_min,width_min\nR1,500,\nR2,,40ft\n");
    RUN("check lots.csv --crs local --zones zones.csv --zone-table code.csv -o out.csv");
    assert_string_equal(column("out.csv", NULL, "rule"), "area_min|width_min");
    assert_string_equal(column("out.csv", NULL, "parcel_id"), "2|3");
}

static void the_schedule_is_rounded_and_safe_in_a_spreadsheet(void **state)
{
    (void)state;
    save_row();
    save("site.csv", "WKT\n\"POLYGON((0 -5,42 -5,42 35,0 35))\"\n");
    succeeds(
        "stats lots.csv --crs local --streets road.csv --boundary site.csv --units ft -o s.csv");
    assert_string_equal(
        load("s.csv"),
        "\xEF\xBB\xBFlot_number,parcel_id,kind,street,area_ft2,area_ac,frontage_ft,width_ft,"
        "depth_ft,owner,input_kind\n"
        "1,2,\"lot\",\"'@Elm Row\",4844,0.111,49.21,49.21,98.43,\"'=1+1\",\"a\"\n"
        "2,3,\"lot\",\"'@Elm Row\",3875,0.089,39.37,39.37,98.43,\"\xC3\x85se, \"\"B\"\"\",\"b\"\n"
        "3,4,\"lot\",\"'@Elm Row\",4844,0.111,49.21,49.21,98.43,\"Bo\",\"c\"\n");
    assert_has(load(".out"), "Site                    0.42 ac\n");
    assert_has(load(".out"), "Land in streets         25%\n");
    assert_has(load(".out"), "Street length           138 ft\n");
}

static void lots_that_are_cut_to_an_example_standard_keep_its_bounds(void **state)
{
    (void)state;
    save("ring.csv", "WKT\n\"LINESTRING(0 0,300 0,300 150,0 150,0 0)\"\n");
    int examples = 0;
    for (int32_t i = 0; allot_io_preset_name(i); i++) {
        const char *name = allot_io_preset_name(i);
        if (strncmp(name, "example", strlen("example")) != 0) continue;
        examples++;
        assert_has(load(text_of("%s/presets/%s.json", SOURCE_FOLDER, name)), "no town's code");
        RUN(text_of("subdivide ring.csv --crs local --preset %s -o town.gpkg --overwrite", name));
        assert_string_equal(rules_broken(""), "");
        assert_has(rules_broken(text_of("--preset %s", name)), "curve_radius_min");
    }
    assert_int_equal(examples, 3);
}

static void the_editor_exports_a_schedule_and_a_check(void **state)
{
    (void)state;
    static const char *const requests[] = {
        "\"format\":\".schedule.csv\",\"units\":\"ft\"", "\"format\":\".check.html\"",
        "\"format\":\".breaches.gpkg\",\"standard\":\"example-feet\""};
    save_placed_streets("streets.gpkg");
    inside_editor e;
    assert_int_equal(inside_open(&e, "streets.gpkg"), ALLOT_OK);
    for (size_t i = 0; i < sizeof requests / sizeof *requests; i++)
        assert_int_equal(inside_ask(&e, "/api/export", requests[i], NULL), ALLOT_OK);
    assert_int_equal(allot_context_units(e.context), ALLOT_UNITS_METRES);
    // A standard is never a path.
    save("town.json", "{}");
    assert_int_equal(inside_ask(&e, "/api/export",
                                "\"format\":\".check.html\",\"standard\":\"town.json\"", NULL),
                     ALLOT_BAD_OPTION);
    inside_close(&e);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        USER_TEST(a_breach_is_told_and_gives_status_three),
        USER_TEST(breaches_are_written_as_a_layer_and_as_a_page),
        USER_TEST(a_named_lot_is_called_by_its_name),
        USER_TEST(a_result_is_held_to_its_own_standard_unless_one_is_given),
        USER_TEST(a_lot_that_is_missing_beside_an_alley_is_a_gap),
        USER_TEST(a_layouts_park_is_open_space),
        USER_TEST(the_editor_exports_a_schedule_and_a_check),
        USER_TEST(parks_and_the_boundary_may_come_from_other_files),
        USER_TEST(a_table_gives_each_zone_its_limits),
        USER_TEST(the_schedule_is_rounded_and_safe_in_a_spreadsheet),
        USER_TEST(lots_that_are_cut_to_an_example_standard_keep_its_bounds)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
