// Earlier work is never harmed, and opening a file opens nothing else.
#include "support/user.h"

#include <glob.h>
#include <poll.h>
#include <signal.h>
#include <sqlite3.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#define BLOCK "WKT\n\"POLYGON ((0 0,1000 0,1000 1000,0 1000,0 0))\"\n"

static void an_output_is_replaced_only_when_asked(void **state)
{
    (void)state;
    save_streets("in.csv");
    save("out.gpkg", "earlier work");
    assert_int_equal(chmod("out.gpkg", 0640), 0);
    fails(1, "subdivide in.csv -o out.gpkg", "--overwrite");
    fails(1, "subdivide absent.csv -o out.gpkg --overwrite", "absent.csv");
    fails(1, "subdivide in.csv -o nowhere/out.gpkg", "nowhere/out.gpkg cannot be written");
    assert_string_equal(load("out.gpkg"), "earlier work");
    save("out.gpkg-wal", "belongs to the earlier file");
    succeeds("subdivide in.csv -o out.gpkg --overwrite");
    assert_string_equal(listing(), "in.csv out.gpkg");
    struct stat about;
    assert_int_equal(stat("out.gpkg", &about), 0);
    assert_int_equal(about.st_mode & 0777, 0640);
}

static void the_files_of_a_shapefile_are_replaced_together(void **state)
{
    (void)state;
    save_placed_streets("a.shp");
    save("a.qix", "an index of the streets");
    save("b.dbf", "another table");
    fails(1, "blocks a.shp -o b.shp", "b.dbf exists");
    fails(1, "blocks a.shp -o a.csv --overwrite --output-crs EPSG:4326",
          "the .prj of the Shapefile");
    succeeds("blocks a.shp -o a.shp --overwrite --output-crs local");
    assert_string_equal(listing(), "a.cpg a.dbf a.shp a.shx b.dbf");
    assert_near(area_of("a.shp", NULL), STREETS_LAND, 1e-6);
}

static void a_full_disk_leaves_the_earlier_output(void **state)
{
    (void)state;
    save("in.csv", BLOCK);
    succeeds("subdivide in.csv --crs EPSG:32633 --lots 900 -o in.gpkg");
    static const char *const endings[] = {"gpkg", "geojson", "shp", "shp.zip", "fgb",
                                          "dxf",  "kml",     "csv", "svg",     "png"};
    for (size_t i = 0; i < sizeof endings / sizeof *endings; i++) {
        const char *output = text_of("out.%s", endings[i]);
        const char *command =
            text_of("%s in.gpkg -o %s --overwrite", i < 8 ? "subdivide" : "render", output);
        succeeds(command);
        struct stat whole;
        assert_int_equal(stat(output, &whole), 0);
        save(output, "earlier work");
        const char *before = listing();
        // In the middle, and with room for all but the last byte.
        for (int late = 0; late < 2; late++) {
            assert_int_equal(finish(start(command, late ? whole.st_size - 1 : whole.st_size / 2)),
                             1);
            assert_has(load(".err"), text_of("%s cannot be written", output));
            assert_string_equal(load(output), "earlier work");
            assert_string_equal(listing(), before);
        }
    }
}

static void wait_for_writing(void)
{
    glob_t found;
    int tries = 0;
    while (glob(".allot-*/new/out.gpkg", 0, NULL, &found) != 0 && tries++ < 60000) poll(NULL, 0, 1);
    globfree(&found);
}

static void a_stopped_run_leaves_the_earlier_output(void **state)
{
    (void)state;
    const char *blocks = "WKT\n";
    for (int x = 0; x < 400000; x += 1000)
        blocks = text_of("%s\"POLYGON ((%d 0,%d 0,%d 900,%d 900,%d 0))\"\n", blocks, x, x + 900,
                         x + 900, x, x);
    save("in.csv", blocks);
    save("out.gpkg", "earlier work");
    static const int signals[] = {SIGINT, SIGTERM, SIGKILL};
    for (size_t i = 0; i < sizeof signals / sizeof *signals; i++) {
        pid_t child = start(
            "subdivide in.csv --style recursive --street-access 0 -o out.gpkg --overwrite", 0);
        wait_for_writing();
        assert_int_equal(kill(child, signals[i]), 0);
        assert_int_equal(finish(child), 128 + signals[i]);
        assert_string_equal(load("out.gpkg"), "earlier work");
        if (signals[i] != SIGKILL) assert_string_equal(listing(), "in.csv out.gpkg");
    }
    assert_has(listing(), ".allot-");
    succeeds("subdivide in.csv --style none -o other.gpkg");
    assert_string_equal(listing(), "in.csv other.gpkg out.gpkg");
}

static void no_file_reaches_the_network(void **state)
{
    (void)state;
    int port, listener = listen_on_loopback(&port);
    const char *address = text_of("http://127.0.0.1:%d/a", port);
    save("in.geojson",
         text_of("{\"type\":\"FeatureCollection\",\"crs\":{\"type\":\"link\",\"properties\":{"
                 "\"href\":\"%s\"}},"
                 "\"features\":[{\"type\":\"Feature\",\"geometry\":{\"type\":\"Polygon\","
                 "\"coordinates\":[[[500,0],[600,0],[600,90],[500,0]]]}}]}",
                 address));
    succeeds("subdivide in.geojson");
    save("address.geojson", address);
    fails(1, "subdivide address.geojson", "not GeoJSON");
    save("in.kml",
         text_of("<kml xmlns='http://www.opengis.net/kml/2.2'><Document><NetworkLink><Link>"
                 "<href>%s.kml</href></Link></NetworkLink></Document></kml>",
                 address));
    fails(1, "subdivide in.kml", "in.kml");
    fails(1, text_of("subdivide %s.geojson", address), "cannot be read");
    fails(1, text_of("subdivide /vsicurl/%s.gpkg", address), "cannot be read");
    fails(1, text_of("subdivide in.geojson --map lots=/vsicurl/%s.tif", address), "cannot be read");
    fails(2, text_of("subdivide in.geojson --crs %s", address), "coordinate system");
    assert_int_equal(poll(&(struct pollfd){.fd = listener, .events = POLLIN}, 1, 0), 0);
    close(listener);
}

static void no_file_leads_to_another(void **state)
{
    (void)state;
    save_placed_streets("in.gpkg");
    static const char *const names[] = {"a.vrt", "a.gpkg", "a.geojson", "a.shp", "a.fgb", "a.kml"};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        save(names[i], "<OGRVRTDataSource><OGRVRTLayer name='roads'><SrcDataSource>in.gpkg"
                       "</SrcDataSource></OGRVRTLayer></OGRVRTDataSource>");
        fails(1, text_of("blocks %s", names[i]), names[i]);
    }
    save("map.tif", "<VRTDataset rasterXSize='1' rasterYSize='1'><GeoTransform>0,1e7,0,1e7,0,-1e7"
                    "</GeoTransform><VRTRasterBand dataType='Byte' band='1'/></VRTDataset>");
    fails(1, "subdivide in.gpkg --map snap=map.tif", "map.tif is not a GeoTIFF");

    sqlite3 *database;
    assert_int_equal(sqlite3_open("in.gpkg", &database), SQLITE_OK);
    assert_int_equal(sqlite3_exec(database,
                                  "PRAGMA writable_schema = ON; INSERT INTO sqlite_master VALUES "
                                  "('table', 'link', 'link', 0, "
                                  "'CREATE VIRTUAL TABLE link USING VirtualText(a.vrt, UTF-8)')",
                                  NULL, NULL, NULL),
                     SQLITE_OK);
    sqlite3_close(database);
    fails(1, "blocks in.gpkg", "table link is a link to another file");
}

int main(void)
{
    const struct CMUnitTest tests[] = {USER_TEST(an_output_is_replaced_only_when_asked),
                                       USER_TEST(the_files_of_a_shapefile_are_replaced_together),
                                       USER_TEST(a_full_disk_leaves_the_earlier_output),
                                       USER_TEST(a_stopped_run_leaves_the_earlier_output),
                                       USER_TEST(no_file_reaches_the_network),
                                       USER_TEST(no_file_leads_to_another)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
