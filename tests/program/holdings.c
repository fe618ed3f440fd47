// Holdings, cadastres and zones from files; lot numbers and carried fields through edits.
#include "inside/inside.h"
#include "support/session.h"

#include <string.h>

#define FARM "\"POLYGON ((0 0, 60 0, 60 130, 0 130, 0 0))\""
#define BLOCK "wkt\n\"POLYGON ((0 0, 160 0, 160 60, 0 60, 0 0))\"\n"
#define TWO_FIELDS                                                                                 \
    "wkt\n\"MULTIPOLYGON (((0 0, 200 0, 200 100, 0 100, 0 0)), ((0 110, 100 110, 100 160, 0 160, " \
    "0 110)))\"\n"

static void runs(const char *line)
{
    if (inside_run(text_of("subdivide %s --crs local --overwrite", line)) != ALLOT_OK)
        fail_msg("%s: %s", line, inside_error());
}

static void refuses(const char *line, const char *words)
{
    assert_int_not_equal(inside_run(text_of("subdivide %s --crs local --overwrite", line)),
                         ALLOT_OK);
    assert_has(inside_error(), words);
}

// Of the parcels of out.gpkg.
static const char *listed(const char *what, const char *order)
{
    return sql("out.gpkg", text_of("SELECT group_concat(v, '|') FROM (SELECT %s AS v FROM parcels "
                                   "ORDER BY %s)",
                                   what, order));
}

static const char *numbers_and_areas(void)
{
    return listed("ifnull(lot_number, kind) || ':' || CAST(round(area) AS INTEGER)",
                  "block_id, lot_number IS NULL, lot_number");
}

static void a_holding_in_parts_is_divided_apart_or_together(void **state)
{
    (void)state;
    save("in.csv", TWO_FIELDS);
    succeeds("subdivide in.csv --lots 5 --json");
    assert_int_equal(figure("parcels"), 10);
    assert_has(load(".out"), "--parts together");
    runs("in.csv --lots 5 --parts together -o out.gpkg");
    assert_string_equal(numbers_and_areas(), "1:5000|2:5000|3:5000|4:5000|5:5000");
    // The smaller part goes first, so that no lot is in two.
    runs("in.csv --shares 1,4 --parts together -o out.gpkg");
    assert_string_equal(numbers_and_areas(), "2:20000|1:5000");
    runs("in.csv --lots 2 --parts together -o out.gpkg");
    assert_string_equal(numbers_and_areas(), "1:12500|2:7500|2:5000");
    runs("in.csv --areas 2.2ha --parts together -o out.gpkg");
    assert_string_equal(numbers_and_areas(), "1:20000|1:2000|open:3000");
    runs("in.csv --areas 1ha --parts together -o out.gpkg");
    assert_string_equal(numbers_and_areas(), "1:10000|open:10000|open:5000");
    refuses("in.csv --areas 2ha,1ha --parts together",
            "30000 m2, but the 2 parts of line 2 have 25000 m2");
}

static void blocks_are_cut_at_zone_lines_but_not_into_slivers(void **state)
{
    (void)state;
    save("in.csv", BLOCK);
    // Two zones of one kind, a gap of 20 cm, and a zone that falls a metre short of the kerb.
    save("zones.csv", "wkt,lots\n\"POLYGON ((-5 -5, 40 -5, 40 70, -5 70, -5 -5))\",5\n"
                      "\"POLYGON ((40 -5, 100 -5, 100 70, 40 70, 40 -5))\",5\n"
                      "\"POLYGON ((100.2 1, 170 1, 170 70, 100.2 70, 100.2 1))\",2\n");
    succeeds("subdivide in.csv --zones zones.csv");
    assert_has(load(".err"), "--zones-by lot");
    runs("in.csv --zones zones.csv --zones-by lot -o out.gpkg");
    assert_string_equal(listed("round(area)", "area"),
                        "1200.0|1200.0|1200.0|1200.0|1200.0|1800.0|1800.0");
    assert_string_equal(sql("out.gpkg", "SELECT round(sum(frontage)) FROM parcels"), "440");
    // Blocks from streets are cut too, and come back so.
    save_streets("streets.csv");
    save("half.csv", "wkt,lots\n\"POLYGON ((499000 5799000, 500035 5799000, 500035 5801000, "
                     "499000 5801000, 499000 5799000))\",3\n");
    runs("streets.csv --lots 1 --zones half.csv --zones-by lot -o town.gpkg");
    runs("streets.csv --zones half.csv --zones-by lot --previous town.gpkg -o out.gpkg");
    assert_string_equal(listed("round(area)", "area"), "500.0|500.0|500.0|3000.0|4500.0");
    assert_string_equal(sql("out.gpkg", "SELECT max(parcel_id) FROM parcels"), "5");
}

static void codes_are_looked_up_in_a_table(void **state)
{
    (void)state;
    save("in.csv",
         "zone,wkt\nR-1," FARM "\nb,\"POLYGON ((100 0, 160 0, 160 50, 100 50, 100 0))\"\n");
    save("table.csv", "Zone;name;lots;area_min\nr-1;Houses, detached;3;0,5ac\nB;Shops;2;\n");
    runs("in.csv --zone-table table.csv -o out.gpkg");
    assert_string_equal(column("out.gpkg", "blocks", "lots"), "3|2");
    assert_has(column("out.gpkg", "blocks", "area_min"), "2023.4");
    save("zones.csv", "id,ZONING,wkt\n1,B,\"POLYGON ((-5 -5, 70 -5, 70 140, -5 140, -5 -5))\"\n"
                      "2,X9,\"POLYGON ((90 -5, 170 -5, 170 70, 90 70, 90 -5))\"\n");
    succeeds("subdivide in.csv --zones zones.csv --zone-table table.csv -o out.gpkg --overwrite");
    assert_string_equal(column("out.gpkg", "blocks", "lots"), "2|NULL");
    assert_has(load(".err"), "\"X9\"");
    assert_has(load(".err"), "the field ZONING");
    save("table.csv", "code,lots\nB,2\nb,3\n");
    refuses("in.csv --zone-table table.csv", "lines 2 and 3");
    save("table.csv", "code,area_min\nB,much\n");
    refuses("in.csv --zone-table table.csv", "line 2");
    save("table.csv", "code,lots\nQ,2\n");
    refuses("in.csv --zone-table table.csv", "no field");
}

// Three parcels of 24 by 70 m on a road, and a short one whose rear line is near it too.
static void save_cadastre(void)
{
    save("in.csv", "title,area,wkt\nA,1,\"POLYGON ((0 0, 24 0, 24 70, 0 70, 0 0))\"\n"
                   "B,2,\"POLYGON ((24 0, 48 0, 48 70, 24 70, 24 0))\"\n"
                   "C,3,\"POLYGON ((48 0, 72 0, 72 10, 48 10, 48 0))\"\n"
                   "D,4,\"POLYGON ((48 10, 72 10, 72 70, 48 70, 48 10))\"\n");
    save("road.csv", "wkt,width\n\"LINESTRING (-20 -4, 100 -4)\",8\n");
    save("houses.csv", "wkt\n\"POLYGON ((8 8, 22 8, 22 20, 8 20, 8 8))\"\n"
                       "\"POLYGON ((27 8, 45 8, 45 20, 27 20, 27 8))\"\n");
}

#define INFILL                                                                                     \
    "in.csv --streets road.csv --sizing most --area-min 600 --width-min 18 --flag-width 4 "

static void a_cadastre_tells_how_many_more_homes_fit(void **state)
{
    (void)state;
    save_cadastre();
    succeeds("subdivide " INFILL "--buildings houses.csv --carry all --json -o town.gpkg");
    assert_int_equal(figure("before"), 4);
    assert_int_equal(figure("after"), 5);
    assert_int_equal(figure("gained"), 1);
    assert_string_equal(column("town.gpkg", "parcels", "title"), "A|A|B|C|D");
    assert_string_equal(column("town.gpkg", "parcels", "parent_area"), "1|1|2|3|4");
    assert_string_equal(sql("town.gpkg", "SELECT frontage FROM parcels WHERE title = 'D'"), "0");
    // The buildings come with the earlier result, and hold when the settings change.
    runs("in.csv --streets road.csv --area-min 610 --previous town.gpkg -o out.gpkg");
    assert_string_equal(listed("title || parent_area", "1"), "A1|A1|B2|C3|D4");
    assert_near(area_of("out.gpkg", "buildings"), 14 * 12 + 18 * 12, 1e-6);
    // Buildings that come later move the lines that they are on.
    runs(INFILL "--carry title -o town.gpkg");
    assert_string_equal(column("town.gpkg", "parcels", "title"), "A|A|B|B|C|D");
    runs("in.csv --streets road.csv --buildings houses.csv --previous town.gpkg -o out.gpkg");
    assert_string_equal(listed("title", "1"), "A|A|B|C|D");
    assert_string_equal(
        sql("out.gpkg", "SELECT count(*) FROM gpkg_contents WHERE table_name = 'retired'"), "0");
    refuses(INFILL "--carry titel -o out.gpkg", "the nearest is \"title\"");
}

static int32_t field_of(session s, allot_layer layer, const char *name)
{
    int32_t index;
    assert_ok(allot_city_add_field(s.context, s.city, layer, (allot_field){name, ALLOT_TYPE_TEXT},
                                   &index));
    return index;
}

static void set_text(session s, allot_layer layer, int64_t id, const char *field, const char *text)
{
    assert_ok(allot_city_set_value(s.context, s.city, layer, id, field_of(s, layer, field),
                                   (allot_value){ALLOT_TYPE_TEXT, .text = text}));
}

static void numbers_and_carried_fields_last_through_edits(void **state)
{
    (void)state;
    save("in.csv",
         "title,street_widths,wkt\nT,\"10,0,0,0\",\"POLYGON ((0 0, 100 0, 100 30, 0 30, 0 0))\"\n");
    runs("in.csv --sizing most --width-min 20 --carry title -o out.gpkg");
    const char *before = listed("parcel_id || ':' || lot_number", "parcel_id");
    session s = open_project("out.gpkg");
    allot_polygon longer = {(allot_point[]){{0, 0}, {121, 0}, {121, 30}, {0, 30}}, (int32_t[]){4},
                            1};
    assert_ok(allot_city_reshape_block(s.context, s.city, 1, &longer, NULL));
    save_project(s);
    assert_string_equal(listed("parcel_id || ':' || lot_number", "parcel_id"),
                        text_of("%s|6:6", before));
    assert_string_equal(listed("title", "parcel_id"), "T|T|T|T|T|T");
    // A copy follows its block until the user changes it.
    set_text(s, ALLOT_LAYER_PARCELS, 2, "title", "mine");
    set_text(s, ALLOT_LAYER_BLOCKS, 1, "title", "U");
    save_project(s);
    assert_string_equal(listed("title", "parcel_id"), "U|mine|U|U|U|U");
    // Recut to other settings, they are in order again.
    assert_ok(allot_city_set_param(s.context, s.city, NULL, 0, "width_min", "12"));
    for (int i = 0; i < 10; i++) {
        int64_t id = allot_city_nearest(s.city, ALLOT_LAYER_PARCELS,
                                        (allot_point){6 + 12.1 * i, 15}, 1, NULL);
        assert_int_equal(allot_city_get_parcel(s.city, id)->parcel->lot_number, i + 1);
    }
    end_session(s);
}

static void the_users_fields_keep_names_that_ours_would_have(void **state)
{
    (void)state;
    save("in.csv", "direction,wkt\nnorth," FARM "\n");
    runs("in.csv --areas 1000,2000 -o out.gpkg");
    assert_string_equal(column("out.gpkg", "blocks", "direction"), "north");
    session s = open_project("out.gpkg");
    int64_t block = 1;
    assert_ok(allot_city_set_param(s.context, s.city, &block, 1, "areas", "1000,2500"));
    save_project(s);
    set_text(s, ALLOT_LAYER_BLOCKS, 1, "areas", "meadow");
    int64_t rest = allot_city_nearest(s.city, ALLOT_LAYER_PARCELS, (allot_point){30, 65}, 1, NULL);
    set_text(s, ALLOT_LAYER_PARCELS, rest, "use", "orchard");
    save_project(s);
    end_session(s);
    assert_string_equal(listed("ifnull(allot_use, lot_number)", "area"), "1|2|remainder");
    assert_string_equal(listed("use", "area"), "orchard");
    s = open_project("out.gpkg");
    assert_string_equal(allot_params_get(allot_city_get_block(s.city, 1)->block->params, "areas"),
                        "1000,2500");
    assert_string_equal(
        allot_city_value(s.city, ALLOT_LAYER_BLOCKS, 1, field_of(s, ALLOT_LAYER_BLOCKS, "areas"))
            .text,
        "meadow");
    assert_string_equal(
        allot_city_value(s.city, ALLOT_LAYER_PARCELS, rest, field_of(s, ALLOT_LAYER_PARCELS, "use"))
            .text,
        "orchard");
    end_session(s);
}

// A program of release 0.1 has a parcel that ends with `flags`, and then padding.
static void a_parcel_of_the_released_size_is_restored(void **state)
{
    (void)state;
    enum { RELEASED = offsetof(allot_parcel, lot_number) + sizeof(int32_t) };
    allot_parcel parcel = {.id = 5,
                           .outline = {(allot_point[]){{0, 0}, {9, 0}, {0, 9}}, (int32_t[]){3}, 1},
                           .street_widths = (double[3]){0},
                           .edge_roles = (uint8_t[3]){0},
                           .area = 40.5,
                           .lot_number = -77};
    session s = new_session();
    assert_ok(allot_city_new(s.context, &s.city));
    assert_ok(allot_city_begin(s.context, s.city, ALLOT_STEP_RESTORE));
    allot_saved_block saved = {sizeof saved, .parcels = &parcel, RELEASED,
                               &(allot_parcel_mark){{0, 0}, 0}, 1};
    assert_ok(allot_city_restore_block(s.context, s.city, &saved));
    assert_int_equal(allot_city_get_retired(s.city, 5)->parcel->lot_number, 0);
    allot_city_free(s.city);
    end_session(s);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        USER_TEST(a_holding_in_parts_is_divided_apart_or_together),
        USER_TEST(blocks_are_cut_at_zone_lines_but_not_into_slivers),
        USER_TEST(codes_are_looked_up_in_a_table),
        USER_TEST(a_cadastre_tells_how_many_more_homes_fit),
        USER_TEST(numbers_and_carried_fields_last_through_edits),
        USER_TEST(the_users_fields_keep_names_that_ours_would_have),
        USER_TEST(a_parcel_of_the_released_size_is_restored),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
