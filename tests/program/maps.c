// allot render.
#include "support/user.h"

#include <cpl_minixml.h>
#include <gdal.h>

static unsigned pixel(const char *path, int x, int y)
{
    GDALDatasetH picture = GDALOpen(path, GA_ReadOnly);
    unsigned char rgb[3];
    assert_non_null(picture);
    assert_int_equal(
        GDALDatasetRasterIO(picture, GF_Read, x, y, 1, 1, rgb, 1, 1, GDT_Byte, 3, NULL, 0, 0, 0),
        CE_None);
    GDALClose(picture);
    return (unsigned)(rgb[0] << 16 | rgb[1] << 8 | rgb[2]);
}

static void streets_are_drawn_at_their_width(void **state)
{
    (void)state;
    save_placed_streets("in.gpkg");
    succeeds("subdivide in.gpkg --style none -o town.gpkg");
    // Ten pixels a metre, so the middle street runs from 150 to 250, and the north one along the
    // top.
    succeeds("render town.gpkg --size 400x200 --metres 40 --center 500100,5800050 --no-legend "
             "--no-scale -o map.png");
    assert_int_equal(pixel("map.png", 153, 150), 0xFFFFFF);
    assert_int_equal(pixel("map.png", 246, 150), 0xFFFFFF);
    assert_int_equal(pixel("map.png", 50, 45), 0xFFFFFF);
    assert_int_not_equal(pixel("map.png", 146, 150), 0xFFFFFF);
    assert_int_equal(pixel("map.png", 146, 150), pixel("map.png", 253, 55));
}

// A wide street ends on a narrow one at the town's edge, and another runs out through a boundary.
static void street_ends_stay_inside_the_town(void **state)
{
    (void)state;
    enum { PAPER = 0xF3F0E9, STREET = 0xFFFFFF };
    save("in.csv", "WKT,width\n\"LINESTRING (0 0,100 0,100 100)\",6\n"
                   "\"LINESTRING (100 100,0 100,0 0)\",6\n\"LINESTRING (50 0,50 100)\",24\n");
    succeeds("subdivide in.csv --crs local --style none -o town.gpkg");
    const char *view =
        "--size 400x400 --metres 200 --center 50,50 --no-legend --no-scale --overwrite";
    succeeds(text_of("render town.gpkg %s -o map.png", view));
    assert_int_equal(pixel("map.png", 200, 97), STREET);
    assert_int_equal(pixel("map.png", 200, 88), PAPER);
    assert_int_equal(pixel("map.png", 95, 304), STREET); // The corner is square.

    save("skew.csv", "WKT,width\n\"LINESTRING (30 0,70 100)\",24\n");
    save("edge.csv", "WKT\n\"POLYGON ((0 0,100 0,100 100,0 100,0 0))\"\n");
    save("rail.csv", "WKT,resource\n\"POLYGON ((-30 0,-10 0,-10 100,-30 100,-30 0))\",rail\n");
    succeeds("subdivide skew.csv --crs local --boundary edge.csv --exclude rail.csv --style none "
             "-o site.gpkg");
    succeeds(text_of("render site.gpkg %s -o map.png", view));
    for (int x = 200; x < 280; x += 8) assert_int_equal(pixel("map.png", x, 98), PAPER);
    assert_int_equal(pixel("map.png", 258, 102), STREET);
    assert_int_equal(pixel("map.png", 60, 200), 0xB9B3BD);
}

static void the_scale_bar_is_true(void **state)
{
    (void)state;
    save_placed_streets("in.gpkg");
    convert("in.gpkg", "degrees.gpkg", "-t_srs EPSG:4326");
    // Two pixels a metre, and the bar ends 16.5 pixels from the right.
    succeeds("render degrees.gpkg --size 1000 --metres 500 -o map.svg");
    assert_has(load("map.svg"), ">50 m</text>");
    assert_has(load("map.svg"), "M883.50,");
}

static void the_legend_fits_the_field(void **state)
{
    (void)state;
    const char *blocks = "WKT,use,rent\n";
    for (int i = 0; i < 14; i++)
        blocks =
            text_of("%s\"POLYGON ((%d 0,%d 0,%d 40,%d 0))\",%s,%d.5\n", blocks, 50 * i, 50 * i + 40,
                    50 * i, 50 * i, i % 2 ? "<b>shop</b> & \x01more" : "", 100 * i);
    save("in.csv", blocks);
    succeeds("subdivide in.csv --style none -o town.gpkg");
    succeeds("render town.gpkg --color use --title </text><script> -o map.svg");
    assert_has(load("map.svg"), ">&lt;b&gt;shop&lt;/b&gt; &amp;  more</text>");
    assert_has(load("map.svg"), ">&lt;/text&gt;&lt;script&gt;</text>");
    assert_has(load("map.svg"), ">no value</text>");
    CPLXMLNode *parsed = CPLParseXMLString(load("map.svg"));
    assert_non_null(parsed);
    CPLDestroyXMLNode(parsed);
    succeeds("render town.gpkg --color rent -o map.svg --overwrite --json");
    assert_int_equal(figure("features"), 14);
    assert_has(load("map.svg"), ">under 200</text>");
    assert_has(load("map.svg"), ">200–400</text>");
    assert_has(load("map.svg"), ">1200 and over</text>");
    fails(2, "render town.gpkg --color rnt -o other.svg", "the nearest is \"rent\"");
    fails(2, "render town.gpkg -o other.jpg", ".svg or .png");
    fails(1, "render town.gpkg -o map.svg", "--overwrite");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        USER_TEST(streets_are_drawn_at_their_width), USER_TEST(street_ends_stay_inside_the_town),
        USER_TEST(the_scale_bar_is_true), USER_TEST(the_legend_fits_the_field)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
