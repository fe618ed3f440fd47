// Lengths are metres on the ground, whatever the file's system.
#include "support/user.h"

#include <stdlib.h>
#include <string.h>

static double ground_area(const char *path)
{
    return strtod(sql(path, "SELECT sum(area) FROM parcels"), NULL);
}

static void save_box(const char *path, double west, double south, double east, double north)
{
    save(path,
         text_of(
             "{\"type\":\"Polygon\",\"coordinates\":[[[%f,%f],[%f,%f],[%f,%f],[%f,%f],[%f,%f]]]}",
             west, south, east, south, east, north, west, north, west, south));
}

// A thousandth of a degree each way, at the equator of WGS 84.
#define EQUATOR_BOX (111.3195 * 110.5743)

static void true_metres_are_left_untouched(void **state)
{
    (void)state;
    save_placed_streets("in.gpkg");
    succeeds("blocks in.gpkg -o out.gpkg");
    assert_string_equal(system_of("out.gpkg"), "WGS 84 / UTM zone 33N");
    assert_has(shapes_of("out.gpkg", "blocks"), "500095 5800055");
}

static void other_systems_are_measured_on_the_ground(void **state)
{
    (void)state;
    save_placed_streets("utm.gpkg");
    static const char *const systems[] = {"EPSG:4326", "EPSG:3857", "EPSG:4807", "EPSG:6933",
                                          "\"+proj=utm +zone=33 +datum=WGS84 +units=us-ft\""};
    for (size_t i = 0; i < sizeof systems / sizeof *systems; i++) {
        const char *input = text_of("in%zu.gpkg", i);
        convert("utm.gpkg", input, text_of("-t_srs %s", systems[i]));
        succeeds(text_of("subdivide %s -o out.gpkg --overwrite", input));
        assert_near(ground_area("out.gpkg"), 2 * (100 / 0.9996 - 10) * (60 / 0.9996 - 10), 1);
        assert_string_equal(system_of("out.gpkg"), system_of(input));
    }
    succeeds("blocks in4.gpkg -o out.geojson");
    assert_has(load(".err"), "WGS 84 degrees");
    assert_has(shapes_of("out.geojson", NULL), "15.000");
}

static void neighbours_share_their_vertices_in_degrees_too(void **state)
{
    (void)state;
    save_box("in.geojson", 24.9, 60.1, 24.902, 60.1005);
    succeeds("subdivide in.geojson --lots 2 -o out.csv");
    // CSV has every digit. The two ends of the cut are in both rows.
    char *first = strstr(load("out.csv"), "((") + 2, *second = strstr(first, "((");
    *strstr(first, "))") = '\0';
    int shared = 0;
    for (char *point = strtok(strchr(first, ','), ","); point; point = strtok(NULL, ","))
        shared += strstr(second, point) != NULL;
    assert_int_equal(shared, 2);
}

static void a_missing_system_is_stated_or_reported(void **state)
{
    (void)state;
    save_streets("in.csv");
    convert("in.csv", "in.shp", "-select name");
    succeeds("blocks in.shp -o local.gpkg");
    assert_has(load(".err"), "taken as local metres");
    assert_string_equal(system_of("local.gpkg"), "Undefined Cartesian SRS");
    succeeds("blocks in.shp --crs EPSG:32633 --output-crs EPSG:4326 -o placed.gpkg");
    assert_has(shapes_of("placed.gpkg", "streets"), "15.0 52.35");
    fails(1, "blocks in.shp -o out.kml", "--crs");
    fails(2, "blocks in.shp --crs EPSG:1", "no known coordinate system");
}

static void numbers_that_could_be_either_name_the_option(void **state)
{
    (void)state;
    save_box("metres.geojson", 0, 0, 80, 40);
    fails(1, "subdivide metres.geojson", "--crs local");
    succeeds("subdivide metres.geojson --crs local -o out.gpkg");
    assert_near(ground_area("out.gpkg"), 3200, 1e-6);
    save("degrees.csv", "WKT\n\"POLYGON ((8 50,8.002 50,8.002 50.001,8 50))\"\n");
    fails(1, "subdivide degrees.csv", "--crs EPSG:4326");
    save_box("far.geojson", 0, 0, 1e300, 40);
    fails(1, "subdivide far.geojson", "coordinate is out of range");
    save_box("utm.geojson", 500000, 5800000, 500100, 5800100);
    fails(1, "subdivide utm.geojson --crs EPSG:4326", "do not fit its system");
}

static void swapped_axes_are_put_right(void **state)
{
    (void)state;
    save_box("in.geojson", 0, 120, 0.001, 120.001);
    succeeds("subdivide in.geojson -o out.gpkg");
    assert_has(load(".err"), "latitude before longitude");
    assert_near(ground_area("out.gpkg"), EQUATOR_BOX, 0.1);
}

static void a_town_may_cross_the_180th_meridian(void **state)
{
    (void)state;
    save_box("in.geojson", 179.9995, 0, -179.9995, 0.001);
    succeeds("subdivide in.geojson -o out.gpkg");
    assert_near(ground_area("out.gpkg"), EQUATOR_BOX, 0.1);
    assert_near(area_of("out.gpkg", "parcels"), 1e-6, 1e-10);
}

static void other_files_are_brought_into_the_inputs_system(void **state)
{
    (void)state;
    save_placed_streets("in.gpkg");
    save_box("west.geojson", 499900, 5799900, 500050, 5800100);
    convert("west.geojson", "degrees.geojson", "-s_srs EPSG:32633 -t_srs EPSG:4326");
    succeeds("blocks in.gpkg --exclude west.geojson -o a.gpkg");
    succeeds("blocks in.gpkg --exclude degrees.geojson -o b.gpkg");
    assert_near(area_of("a.gpkg", "blocks"), STREETS_LAND - 45 * 50, 1e-6);
    assert_near(area_of("b.gpkg", "blocks"), STREETS_LAND - 45 * 50, 0.01);
    save("pond.csv", "WKT\n\"POLYGON ((15 52,15.002 52,15.002 52.001,15 52))\"\n");
    succeeds("blocks in.gpkg --exclude pond.csv");
    assert_has(load(".err"), "looks like degrees");
}

static void swapped_axes_show_across_the_180th_meridian(void **state)
{
    (void)state;
    save_box("in.geojson", 0, 179.9995, 0.001, -179.9995);
    succeeds("subdivide in.geojson -o out.gpkg");
    assert_near(ground_area("out.gpkg"), EQUATOR_BOX, 0.1);
}

static void a_systems_area_of_use_shows_swapped_axes(void **state)
{
    (void)state;
    save_box("northing.geojson", 5800000, 500000, 5800060, 500100);
    succeeds("subdivide northing.geojson --crs EPSG:32633 -o a.gpkg");
    assert_has(load(".err"), "northing before easting");
    assert_has(shapes_of("a.gpkg", "blocks"), "500100 5800060");

    save_box("berlin.geojson", 52.5, 13.4, 52.501, 13.401);
    succeeds("subdivide berlin.geojson --crs EPSG:4258 -o b.gpkg");
    assert_has(shapes_of("b.gpkg", "blocks"), "13.401 52.501");
    succeeds("subdivide berlin.geojson --output-crs EPSG:25833 -o c.gpkg");
    assert_has(load(".err"), "where ETRS89 / UTM zone 33N is used");
    assert_near(ground_area("c.gpkg"), ground_area("b.gpkg"), 0.01);

    // What the user states holds, also when the result is read again.
    succeeds("subdivide berlin.geojson --crs EPSG:4258 --axis-order xy -o d.gpkg");
    succeeds("subdivide d.gpkg -o e.gpkg");
    assert_has(shapes_of("e.gpkg", "blocks"), "52.501 13.401");
    // A zone may be used well beyond its edge.
    save_box("beyond.geojson", 950000, 5800000, 950100, 5800060);
    succeeds("subdivide beyond.geojson --crs EPSG:25832");
    assert_null(strstr(load(".err"), "swapped"));
}

static void a_file_that_fits_the_town_only_swapped_is_swapped(void **state)
{
    (void)state;
    save_box("town.geojson", 0, 10, 0.002, 10.001);
    save_box("half.geojson", 9.999, 0.001, 10.002, 0.003);
    succeeds("subdivide town.geojson -o whole.gpkg");
    assert_string_equal(load(".err"), "");
    succeeds("subdivide town.geojson --exclude half.geojson -o a.gpkg");
    assert_has(load(".err"), "half.geojson lies at the town only if it has latitude before");
    assert_has(load(".err"), "--axis-order yx");
    assert_near(ground_area("a.gpkg"), ground_area("whole.gpkg") / 2, 0.1);
    succeeds("subdivide town.geojson --axis-order yx --exclude half.geojson -o b.gpkg");
    assert_near(ground_area("b.gpkg"), EQUATOR_BOX, 0.1);

    save_box("elsewhere.geojson", 11, 0, 11.001, 0.001);
    fails(1, "subdivide town.geojson --exclude elsewhere.geojson", "over 500 km");
    fails(2, "subdivide town.geojson --axis-order latlon", "xy (longitude first) or yx");
}

static void a_town_at_the_pole_is_queried_but_left_there(void **state)
{
    (void)state;
    save_box("in.geojson", 40.7, -74, 40.702, -73.999);
    succeeds("subdivide in.geojson -o out.gpkg");
    assert_has(load(".err"), "latitude -74, near the pole");
    assert_has(shapes_of("out.gpkg", "blocks"), "40.702 -73.999");
}

static void a_system_that_cannot_be_read_is_reported(void **state)
{
    (void)state;
    save_placed_streets("a.shp");
    save("a.prj", "UTM, I think");
    succeeds("blocks a.shp");
    assert_has(load(".err"), "its .prj gives no known coordinate system");
    save_streets("a.csv");
    succeeds("blocks a.csv");
    assert_has(load(".err"), "its .prj gives no known coordinate system");
    save("a.prj",
         "\xEF\xBB\xBF\r\nPROJCRS[\"Grid\",\r\n BASEGEOGCRS[\"WGS 84\",DATUM[\"WGS 84\","
         "ELLIPSOID[\"WGS 84\",6378137,298.257223563]]],CONVERSION[\"UTM zone 33N\",METHOD["
         "\"Transverse Mercator\"],PARAMETER[\"Longitude of natural origin\",15],"
         "PARAMETER[\"Scale factor at natural origin\",0.9996],PARAMETER[\"False easting\","
         "500000]],CS[Cartesian,2],AXIS[\"E\",east],AXIS[\"N\",north],UNIT[\"metre\",1]]");
    succeeds("blocks a.csv --output-crs EPSG:4326 -o out.gpkg");
    assert_has(shapes_of("out.gpkg", "streets"), "15.0 52.35");
    save("b.csv", "WKT\n\"SRID=999999;LINESTRING (0 0,100 0,100 100,0 0)\"\n");
    succeeds("blocks b.csv");
    assert_has(load(".err"), "its SRID gives no known");
}

int main(void)
{
    const struct CMUnitTest tests[] = {USER_TEST(true_metres_are_left_untouched),
                                       USER_TEST(other_systems_are_measured_on_the_ground),
                                       USER_TEST(neighbours_share_their_vertices_in_degrees_too),
                                       USER_TEST(a_missing_system_is_stated_or_reported),
                                       USER_TEST(numbers_that_could_be_either_name_the_option),
                                       USER_TEST(swapped_axes_are_put_right),
                                       USER_TEST(a_town_may_cross_the_180th_meridian),
                                       USER_TEST(other_files_are_brought_into_the_inputs_system),
                                       USER_TEST(swapped_axes_show_across_the_180th_meridian),
                                       USER_TEST(a_systems_area_of_use_shows_swapped_axes),
                                       USER_TEST(a_file_that_fits_the_town_only_swapped_is_swapped),
                                       USER_TEST(a_town_at_the_pole_is_queried_but_left_there),
                                       USER_TEST(a_system_that_cannot_be_read_is_reported)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
