// Drawings, sites as surveyors deliver them, and units.
#include "support/session.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define SQUARE_FOOT (0.3048 * 0.3048)
enum { FEET = 2, MILLIMETRES = 4, METRES = 6 };

static void save_drawing(const char *path, int unit, const char *entities)
{
    save(path, text_of("0\nSECTION\n2\nHEADER\n9\n$INSUNITS\n70\n%d\n0\nENDSEC\n0\nSECTION\n2\n"
                       "ENTITIES\n%s0\nENDSEC\n0\nEOF\n",
                       unit, entities));
}

static const char *line(const char *layer, double x, double y, double to_x, double to_y)
{
    return text_of("0\nLINE\n8\n%s\n10\n%.12g\n20\n%.12g\n11\n%.12g\n21\n%.12g\n", layer, x, y,
                   to_x, to_y);
}

static const char *rectangle(const char *layer, double x, double y, double width, double height)
{
    return text_of("0\nLWPOLYLINE\n8\n%s\n90\n4\n70\n1\n10\n%.12g\n20\n%.12g\n10\n%.12g\n20\n%."
                   "12g\n10\n%.12g\n20\n%.12g\n10\n%.12g\n20\n%.12g\n",
                   layer, x, y, x + width, y, x + width, y + height, x, y + height);
}

// 120 by 80 with one corner rounded, in no order, and with this gap at the origin.
static const char *survey(double gap)
{
    return text_of("%s%s0\nARC\n8\nEdge\n10\n100\n20\n60\n40\n20\n50\n0\n51\n90\n%s%s",
                   line("Edge", 0, 80, 100.002, 80), line("Edge", 0, 0, 120, 0),
                   line("Edge", 0, 80, 0, gap), line("Edge", 120, 60, 120, -0.1));
}

static void lines_and_arcs_close_into_land(void **state)
{
    (void)state;
    double area = 120 * 80 - (4 - M_PI) * 100;
    save_drawing("in.dxf", METRES, survey(0.004));
    succeeds("layout in.dxf --street-width 0 -o site.gpkg");
    assert_near(area_of("site.gpkg", "parcels"), area, 1);
    succeeds("subdivide in.dxf --lots 2");
    assert_has(load(".err"), "--as land");
    succeeds("subdivide in.dxf --as land --lots 2 -o land.gpkg");
    assert_near(area_of("land.gpkg", "parcels"), area, 1);

    // The place is told as the drawing has it.
    save_drawing("in.dxf", FEET,
                 text_of("%s0\nCIRCLE\n8\nEdge\n10\n50\n20\n40\n40\n2\n", survey(6)));
    fails(1, "layout in.dxf --units ft", "a gap of 6 ft between (0, 6) and (0, 0)");
    succeeds("layout in.dxf --units ft --join 7 --street-width 0 --area-min 2000");
}

static void a_path_or_a_list_of_corners_is_a_site(void **state)
{
    (void)state;
    // On the equator, a thousandth of a degree is 111.32 m east and 110.57 m north.
    double area = 2 * 111.32 * 110.574;
    const char *const files[][2] = {
        {"path.kml",
         "<kml xmlns='http://www.opengis.net/kml/2.2'><Placemark><LineString><coordinates>"
         "9,0 9.002,0 9.002,0.001 9,0.001 9,0.00002</coordinates></LineString></Placemark></kml>"},
        {"degrees.csv",
         "Corners\n\nName;Lat;Lon\nA;0;9\nB;0;9,002\nC;0\xC2\xB0 0' 3.6'' N;9,002\nD;0,001;9\n"},
        {"grid.csv", "Point,Northing (m),Easting "
                     "(m)\n1,0,0\n2,0,222.64\n3,110.574,222.64\n4,110.574,0\n1,0,0\n"},
        {"grouped.csv",
         "x;y\n1.000,0;5 000 000\n1.222,64;5 000 000\n1,222.64;5000110,574\n1000;5,000,110.574\n"},
        {"bare.txt", "0 0\n222.64  0\n222.64 110.574\n0 110.574\n"}};
    for (size_t i = 0; i < sizeof files / sizeof *files; i++) {
        save(files[i][0], files[i][1]);
        succeeds(text_of("subdivide %s --as land --lots 1 -o out.gpkg --overwrite", files[i][0]));
        assert_near(strtod(column("out.gpkg", "parcels", "area"), NULL), area, 2);
    }
    save("in.csv", "x,y\n0,0\n100,100\n100,0\n0,100\n");
    fails(1, "layout in.csv", "in their order round the site");
    save("in.csv", "x,y\n0,0\n\"1,200\",0\n0,100\n");
    fails(1, "layout in.csv", "line 3 has \"1,200\"");
    save("in.csv", "x,y\n0,0\n100,0\n1OO,100\n0,100\n");
    fails(1, "layout in.csv", "line 4 has \"1OO\"");
}

static void a_traced_outline_is_thinned(void **state)
{
    (void)state;
    FILE *file = fopen("in.csv", "w");
    (void)fputs("x,y\n", file);
    for (int i = 0; i < 4000; i++) (void)fprintf(file, "%g,%g\n", i * 0.05, 0.02 * sin(i * i));
    (void)fputs("200,0\n200,100\n0,100\n", file);
    assert_int_equal(fclose(file), 0);
    succeeds("layout in.csv -o out.gpkg");
    assert_has(load(".err"), "thinned to 4,");
    assert_true(area_of("out.gpkg", "parcels") > 15000);
}

static void adjoining_parcels_are_one_site(void **state)
{
    (void)state;
    save("in.csv", "wkt\n\"POLYGON ((0 0,59.97 0,59.97 90,0 90,0 0))\"\n\"POLYGON ((60 0,120 0,120 "
                   "90,60 90,60 0))\"\n");
    session s = new_session();
    allot_io_site *site;
    allot_io_site_options options = {.size = sizeof options, .as_one = 1};
    assert_ok(allot_io_set_crs(s.io, "local"));
    assert_ok(allot_io_site_read(s.io, "in.csv", &options, &site));
    assert_has(allot_io_note(s.io, 0), "were joined into 1");
    allot_io_site_free(site);
    end_session(s);
}

static void cad_layers_are_chosen_or_asked_for(void **state)
{
    (void)state;
    const char *site = rectangle("Parcel", 0, 0, 100, 60),
               *tree = "0\nCIRCLE\n8\nTrees\n10\n9\n20\n9\n40\n3\n";
    save_drawing("in.dxf", METRES,
                 text_of("%s%s%s", site, tree, rectangle("Title\n67\n1", 0, 0, 841, 594)));
    succeeds("subdivide in.dxf -o out.gpkg");
    assert_has(load(".err"), "paper space");
    assert_has(load(".err"), "Parcel was read, and not Trees");
    assert_near(area_of("out.gpkg", "parcels"), 6000, 1e-6);

    save_drawing("in.dxf", METRES,
                 text_of("%s%s%s", site, tree, rectangle("Next", 200, 0, 50, 60)));
    fails(1, "layout in.dxf", "could be meant (Parcel, Next)");
    succeeds("subdivide in.dxf --layer Parcel,next -o two.gpkg");
    assert_near(area_of("two.gpkg", "parcels"), 9000, 1e-6);
}

static void symbols_are_no_streets(void **state)
{
    (void)state;
    // A tick and a dot among the roads, and a short link that is one.
    save_drawing("in.dxf", METRES,
                 text_of("%s%s%s%s%s0\nCIRCLE\n8\nRoads\n10\n50\n20\n40\n40\n0.005\n",
                         rectangle("Roads", 0, 0, 200, 160), line("Roads", 150, 40, 151, 40),
                         line("Side streets", 100, 0, 100, 76), line("Roads", 100, 76.2, 100, 80),
                         line("Side streets", 100, 80, 100, 160)));
    succeeds("subdivide in.dxf --as streets -o out.gpkg --json");
    assert_int_equal(figure("streets"), 4);
    assert_int_equal(figure("skipped"), 2);
    assert_near(area_of("out.gpkg", "parcels"), 2 * 90 * 150, 1e-6);
}

static void a_drawing_comes_back_in_its_own_unit_and_place(void **state)
{
    (void)state;
    save_drawing("feet.dxf", FEET, rectangle("A", 5000, 7000, 300, 200));
    // A later drawing with no unit is like the first.
    save_drawing("pond.dxf", 0, rectangle("A", 5100, 7050, 50, 50));
    succeeds("subdivide feet.dxf --exclude pond.dxf --style none -o out.gpkg");
    assert_near(area_of("out.gpkg", "parcels"), (300 * 200 - 50 * 50) * SQUARE_FOOT, 1e-6);
    succeeds("subdivide out.gpkg --output-layer parcels -o back.dxf");
    assert_has(shapes_of("back.dxf", NULL), "5300.0 7200.0");

    save_drawing("small.dxf", MILLIMETRES, rectangle("A", 0, 0, 45000, 30000));
    succeeds("subdivide small.dxf --style none");
    assert_has(load(".err"), "millimetres, but would then be very small");
    succeeds("subdivide small.dxf --drawing-unit mm --style none -o small.gpkg");
    assert_near(area_of("small.gpkg", "parcels"), 1350, 1e-6);

    save_drawing("placed.dxf", 0, rectangle("A", 500000e3, 5800000e3, 45000, 30000));
    succeeds("subdivide placed.dxf --drawing-unit mm --crs EPSG:32633 --style none -o placed.gpkg");
    assert_has(shapes_of("placed.gpkg", "parcels"), "500045 5800030");
    succeeds("subdivide placed.gpkg --output-layer parcels -o placed-back.dxf");
    assert_has(shapes_of("placed-back.dxf", NULL), "500045000");
}

static void units_reach_options_presets_and_fields(void **state)
{
    (void)state;
    const char *ring = "\"LINESTRING (0 0,200 0,200 100,0 100,0 0)\"";
    double land = (200 - 15.24) * (100 - 15.24);
    save("row.csv", text_of("wkt,ROW\n%s,50\n", ring));
    save("named.csv", text_of("wkt,width_ft\n%s,50\n", ring));
    save("bare.csv", text_of("wkt\n%s\n", ring));
    save("feet.json", "{\"units\": \"ft\", \"street_width\": 50}");
    save("metres.json", "{\"street_width\": 15.24}");
    const char *const runs[] = {"row.csv --width-field ROW --units ft",
                                "named.csv",
                                "bare.csv --street-width 50 --units ft",
                                "bare.csv --preset feet.json",
                                "bare.csv --preset suburb --preset metres.json --units ft",
                                "0.gpkg --units ft"};
    for (size_t i = 0; i < sizeof runs / sizeof *runs; i++) {
        succeeds(text_of("blocks %s -o %zu.gpkg", runs[i], i));
        assert_near(area_of(text_of("%zu.gpkg", i), "blocks"), land, 1e-6);
    }
    assert_string_equal(column("1.gpkg", "streets", "width_ft"), "50");

    save("block.csv",
         "wkt,area_min_ac,width_min\n\"POLYGON ((0 0,200 0,200 100,0 100,0 0))\",0.25,50\n");
    succeeds("subdivide block.csv --units ft -o lots.gpkg");
    assert_string_equal(column("lots.gpkg", "blocks", "area_min"), "1011.7141056");
    assert_string_equal(column("lots.gpkg", "blocks", "width_min"), "15.24");

    save("row.csv", text_of("wkt,ROW\n%s,9\n", ring));
    convert("row.csv", "state.gpkg", "-a_srs EPSG:2223");
    succeeds("blocks state.gpkg --width-field ROW --drawing-unit ft");
    assert_has(load(".err"), "if it is in feet, give --units ft");
    assert_has(load(".err"), "--drawing-unit is not used");
}

int main(void)
{
    const struct CMUnitTest tests[] = {USER_TEST(lines_and_arcs_close_into_land),
                                       USER_TEST(a_path_or_a_list_of_corners_is_a_site),
                                       USER_TEST(a_traced_outline_is_thinned),
                                       USER_TEST(adjoining_parcels_are_one_site),
                                       USER_TEST(cad_layers_are_chosen_or_asked_for),
                                       USER_TEST(symbols_are_no_streets),
                                       USER_TEST(a_drawing_comes_back_in_its_own_unit_and_place),
                                       USER_TEST(units_reach_options_presets_and_fields)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
