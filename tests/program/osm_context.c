// OpenStreetMap's water, railways and parks, and --exclude with lines and maps. Areas are known by
// hand.
#include "inside/inside.h"
#include "support/osm.h"

// One block of 390 by 290 m, from (5, 5).
#define FRAME "w1 0 0,400 0,400 300,0 300,0 0: highway=residential\n"
#define FRAMED (390 * 290)
#define POND "w2 50 50,90 50,90 100,50 100,50 50: natural=water\n"
#define PARK "w3 110 50,160 50,160 100,110 100,110 50: leisure=park\n"
#define RAIL "w4 -50 200,450 200: railway=rail\n"
// Square metres. Coordinates are rounded to a centimetre.
#define SLACK 10

static void run(const char *line)
{
    if (inside_run(text_of("%s -o out.gpkg --overwrite", line)) != ALLOT_OK)
        fail_msg("%s: %s", line, inside_error());
}

static double taken_by(const char *command)
{
    run(command);
    return FRAMED - osm_area("out.gpkg", "blocks");
}

static double taken_in(const char *map)
{
    save_osm("in.osm", OSM_XML, text_of(FRAME "%s", map));
    return taken_by("blocks in.osm");
}

static void each_kind_of_land_is_kept_free(void **state)
{
    (void)state;
    const struct {
        const char *tags, *resource;
    } areas[] = {{"natural=water", "water"},
                 {"waterway=riverbank", "water"},
                 {"landuse=basin", "water"},
                 {"landuse=railway", "rail"},
                 {"leisure=park", "park"},
                 {"amenity=grave_yard", "cemetery"},
                 {"landuse=cemetery", "cemetery"},
                 {"leisure=golf_course", "golf"},
                 {"highway=pedestrian area=yes", "square"},
                 {"place=square", "square"},
                 {"building=yes", NULL},
                 {"landuse=residential", NULL},
                 {"highway=footway", NULL},
                 {"place=square level=-2", NULL},
                 {"landuse=reservoir location=underground", NULL}};
    const char *map = "", *resources = "";
    int taken = 0;
    for (int i = 0; i < (int)(sizeof areas / sizeof *areas); i++) {
        int x = 20 + 24 * i;
        map = text_of("%sw%d %d 50,%d 50,%d 100,%d 100,%d 50: %s\n", map, i + 2, x, x + 10, x + 10,
                      x, x, areas[i].tags);
        if (areas[i].resource)
            resources = text_of("%s%s%s", resources, taken++ ? "|" : "", areas[i].resource);
    }
    assert_near(taken_in(map), 500 * taken, SLACK);
    assert_string_equal(column("out.gpkg", "exclusions", "resource"), resources);
    assert_string_equal(sql("out.gpkg", "SELECT value FROM allot_project WHERE key = 'source'"),
                        "OpenStreetMap");
}

static void lines_are_corridors_unless_they_are_underground(void **state)
{
    (void)state;
    const struct {
        const char *tags;
        double width;
    } lines[] = {{"railway=rail", 10},
                 {"railway=rail bridge=yes layer=1", 10},
                 {"railway=light_rail", 6},
                 {"railway=subway tunnel=yes", 0},
                 {"railway=tram", 0},
                 {"railway=abandoned", 0},
                 {"waterway=river layer=-1", 12},
                 {"waterway=canal width=25", 25},
                 {"waterway=stream", 4},
                 {"waterway=stream tunnel=culvert", 0}};
    for (size_t i = 0; i < sizeof lines / sizeof *lines; i++)
        assert_near(taken_in(text_of("w2 -50 200,450 200: %s", lines[i].tags)),
                    390 * lines[i].width, SLACK);
}

static void the_option_chooses_and_the_summary_counts(void **state)
{
    (void)state;
    save_osm("in.osm", OSM_XML, FRAME POND PARK RAIL);
    succeeds("subdivide in.osm --json");
    assert_int_equal(figure("water") + figure("park") + figure("rail"), 3);
    assert_has(load(".out"), "no lots are put on its water, railways and parks; --context");
    assert_near(taken_by("blocks in.osm --context none"), 0, SLACK);
    assert_near(taken_by("blocks in.osm --context rail,water"), 2000 + 3900, SLACK);
    assert_int_equal(inside_run("blocks in.osm --context water,woods"), ALLOT_BAD_OPTION);
    assert_has(inside_error(), "not \"woods\"");
    save_streets("plain.csv");
    fails(0, "blocks plain.csv --context water", "--context is not used");
}

static void a_result_keeps_its_context(void **state)
{
    (void)state;
    save_osm("in.osm", OSM_XML, FRAME POND PARK);
    save_osm("later.osm", OSM_XML, FRAME POND);
    save("yard.geojson", text_of("{\"type\":\"Polygon\",\"coordinates\":[%s]}",
                                 osm_coordinates("300 50,330 50,330 60,300 60,300 50")));
    assert_int_equal(inside_run("subdivide in.osm --lots 2 --exclude yard.geojson -o old.gpkg"),
                     ALLOT_OK);
    assert_near(taken_by("subdivide old.gpkg"), 2000 + 2500 + 300, SLACK);
    assert_near(taken_by("subdivide old.gpkg --context park"), 2500 + 300, SLACK);
    assert_near(taken_by("subdivide old.gpkg --exclude yard.geojson"), 2000 + 2500 + 300, SLACK);
    assert_near(taken_by("subdivide later.osm --previous old.gpkg"), 2000 + 300, SLACK);
    assert_string_equal(column("out.gpkg", "exclusions", "resource"), "water|NULL");
}

static void relations_have_holes(void **state)
{
    (void)state;
    const char *island = "w4 100 100,120 100,120 150,100 150,100 100:\n";
    assert_near(taken_in(text_of("w2 50 50,250 50,250 200:\nw3 50 50,50 200,250 200:\n%s"
                                 "r1 3 -4 2: type=multipolygon natural=water",
                                 island)),
                200 * 150 - 1000, SLACK);
    // In the old style, with the tags on the outer way.
    assert_near(taken_in(text_of("w2 50 50,250 50,250 200,50 200,50 50: natural=water\n%s"
                                 "r1 2 -4: type=multipolygon",
                                 island)),
                200 * 150 - 1000, SLACK);
    // The island of a lake that is not in the file is no lake.
    assert_near(taken_in(text_of("%sr1 2 -4: type=multipolygon natural=water", island)), 0, SLACK);
}

// Streets in the west, and no more than bridges over the water in the east.
#define SHORE_TOWN                                                                                 \
    "w1 200 0,0 0,0 300,200 300: highway=residential\n"                                            \
    "w9 200 0,400 0,400 300,200 300: highway=residential bridge=yes\n"

static double taken_at_shore(osm_form form, const char *map)
{
    save_osm("in.osm", form, text_of(SHORE_TOWN "%s", map));
    return taken_by("blocks in.osm");
}

static void outlines_that_are_cut_short_close_outside_the_town(void **state)
{
    (void)state;
    const char *lake = "r1 2 3 -4: type=multipolygon natural=water\n";
    // Whichever way its one shore runs, and though a chord would give it no area.
    assert_near(taken_at_shore(OSM_XML, text_of("w2 250 -20,250 320:\n%s", lake)), 145 * 290,
                SLACK);
    assert_near(taken_at_shore(OSM_PBF, text_of("w2 250 320,250 -20:\n"
                                                "w4 300 100,320 100,320 150,300 150,300 100:\n%s",
                                                lake)),
                145 * 290 - 1000, SLACK);
    // The two banks of a river.
    assert_near(
        taken_at_shore(OSM_XML, text_of("w2 250 -20,250 320:\nw3 300 -20,300 320:\n%s", lake)),
        50 * 290, SLACK);
    // A way that has lost its nodes beyond the corner of the extract.
    for (osm_form form = OSM_XML; form <= OSM_PBF; form++)
        assert_near(taken_at_shore(form, "w2 900 900?,300 900?,300 290,300 200,390 200,900 200?,"
                                         "900 900?: leisure=park"),
                    95 * 95, SLACK);
    // One that is broken in the middle of the town does not reach out across its streets.
    assert_near(taken_in("w2 150 100,200 100,200 150,150 150:\n"
                         "r1 2 3: type=multipolygon leisure=park"),
                2500, SLACK);
}

static void the_sea_is_on_the_right_of_the_coast(void **state)
{
    (void)state;
    const char *coast =
        "w2 250 100,250 320: natural=coastline\nw3 250 -20,250 100: natural=coastline\n";
    assert_near(taken_at_shore(OSM_XML, coast), 145 * 290, SLACK);
    assert_near(taken_at_shore(OSM_XML, text_of("%sw4 300 100,320 100,320 150,300 150,300 100: "
                                                "natural=coastline place=islet",
                                                coast)),
                145 * 290 - 1000, SLACK);
    save_osm("in.osm", OSM_XML, SHORE_TOWN "w2 250 320,250 -20: natural=coastline");
    fails(0, "blocks in.osm -o out.gpkg --overwrite", "coastline is broken or runs the wrong way");
    assert_near(osm_area("out.gpkg", "blocks"), FRAMED, SLACK);
}

static void a_map_is_excluded_by_its_context(void **state)
{
    (void)state;
    const char *wood = "w5 200 50,230 50,230 100,200 100,200 50: natural=wood\n";
    save_osm("streets.osm", OSM_XML, FRAME);
    save_osm("map.osm", OSM_XML, text_of(FRAME POND RAIL "%s", wood));
    save_osm("woods.osm", OSM_XML, wood);
    assert_near(taken_by("blocks streets.osm --exclude map.osm"), 2000 + 3900, SLACK);
    assert_near(taken_by("blocks streets.osm --exclude map.osm --context water"), 2000, SLACK);
    assert_near(taken_by("blocks streets.osm --exclude map.osm:multipolygons"), 2000 + 1500, SLACK);
    assert_near(taken_by("blocks streets.osm --exclude woods.osm"), 1500, SLACK);
}

// The site's first corner lies in the lake, so only the map's streets can tell which side is dry.
static void a_site_on_a_shore_loses_only_the_water(void **state)
{
    (void)state;
    save("site.geojson", text_of("{\"type\":\"Polygon\",\"coordinates\":[%s]}",
                                 osm_coordinates("280 50,280 150,100 150,100 50,280 50")));
    save_osm("map.osm", OSM_XML,
             SHORE_TOWN "w2 250 -900,250 900:\nr1 2 3: type=multipolygon natural=water");
    run("subdivide site.geojson --style none --exclude map.osm");
    assert_near(osm_area("out.gpkg", "blocks"), 150 * 100, SLACK);
}

static void excluded_lines_have_their_own_width_or_the_options(void **state)
{
    (void)state;
    save("in.csv", "WKT\n\"POLYGON ((500 0,700 0,700 100,500 100,500 0))\"\n");
    save("lines.csv", "WKT,width,resource\n\"LINESTRING (550 -9,550 109)\",20 ft,drain\n"
                      "\"LINESTRING (600 -9,600 109)\",,\n"
                      "\"LINESTRING (650 40,660 40,660 50,650 50,650 40)\",,\n"
                      "\"POLYGON ((670 40,690 40,690 50,670 50,670 40))\",,water\n");
    run("subdivide in.csv --style none --exclude lines.csv --exclude-width 3");
    assert_near(area_of("out.gpkg", "blocks"), 20000 - 609.6 - 300 - 100 - 200, 1e-6);
    assert_string_equal(column("out.gpkg", "exclusions", "resource"), "water|NULL|drain|NULL");
    fails(0, "subdivide in.csv --style none --exclude lines.csv", "given 10 m; --exclude-width");
    fails(0, "subdivide in.csv --style none --exclude-width 3", "--exclude-width is not used");
}

static void a_narrow_bank_stays_whole(void **state)
{
    (void)state;
    (void)taken_in("w2 -50 15,450 15: waterway=stream");
    assert_string_equal(column("out.gpkg", "blocks", "island"), "0|1");
    (void)taken_in("w2 -50 35,450 35: waterway=stream");
    assert_string_equal(column("out.gpkg", "blocks", "island"), "0|0");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        USER_TEST(each_kind_of_land_is_kept_free),
        USER_TEST(lines_are_corridors_unless_they_are_underground),
        USER_TEST(the_option_chooses_and_the_summary_counts),
        USER_TEST(a_result_keeps_its_context),
        USER_TEST(relations_have_holes),
        USER_TEST(outlines_that_are_cut_short_close_outside_the_town),
        USER_TEST(the_sea_is_on_the_right_of_the_coast),
        USER_TEST(a_map_is_excluded_by_its_context),
        USER_TEST(a_site_on_a_shore_loses_only_the_water),
        USER_TEST(excluded_lines_have_their_own_width_or_the_options),
        USER_TEST(a_narrow_bank_stays_whole)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
