// The formats that are only read, GeoParquet, and grids that count west and south. None of them may
// lead to the network or to another file.
#include "inside/inside.h"
#include "support/user.h"

#include <cpl_string.h>
#include <gdal.h>
#include <poll.h>
#include <sqlite3.h>
#include <string.h>
#include <sys/inotify.h>
#include <unistd.h>

static void run(const char *line)
{
    if (inside_run(text_of("%s -o out.gpkg --overwrite", line)) != ALLOT_OK)
        fail_msg("%s: %s", line, inside_error());
}

static void refuses(const char *path, const char *cause)
{
    assert_int_equal(inside_run(text_of("subdivide %s", path)), ALLOT_BAD_FILE);
    assert_has(inside_error(), cause);
}

static void reads_the_streets(const char *path)
{
    run(text_of("blocks %s --output-crs EPSG:32633", path));
    assert_near(area_of("out.gpkg", "blocks"), STREETS_LAND, 10);
    assert_has(column("out.gpkg", "streets", "name"), "South|North|West");
}

static bool can_write(const char *name)
{
    GDALDriverH driver = GDALGetDriverByName(name);
    return driver && GDALGetMetadataItem(driver, GDAL_DCAP_CREATE, NULL);
}

static void each_format_gives_the_same_streets(void **state)
{
    (void)state;
    save_placed_streets("in.gpkg");
    convert("in.gpkg", "in.gml", "-f GML -select name");
    convert("in.gpkg", "degrees.xml", "-f GML -t_srs EPSG:4326");
    convert("in.gpkg", "in.tab", "");
    convert("in.gpkg", "in.mif", "");
    zip("package.zip", "data/", "in.gpkg");
    static const char *const files[] = {"in.gml", "degrees.xml", "in.tab", "in.mif", "package.zip"};
    reads_the_streets("in.gpkg");
    const char *before = listing();
    for (size_t i = 0; i < sizeof files / sizeof *files; i++) reads_the_streets(files[i]);
    assert_string_equal(listing(), before);
    if (!can_write("OpenFileGDB")) return; // Before GDAL 3.6.
    convert("in.gpkg", "in.gdb", "-f OpenFileGDB");
    zip("in.gdb.zip", "data/in.gdb/", "in.gdb");
    reads_the_streets("in.gdb/");
    reads_the_streets("in.gdb.zip:roads");
}

#define ESRI_FEATURES                                                                              \
    "\"features\":[{\"attributes\":{\"lots\":3},\"geometry\":{\"rings\":[[[500000,5800000],"       \
    "[500000,5800050],[500090,5800050],[500090,5800000],[500000,5800000]]]}}]"

static void json_is_told_apart_by_its_keys(void **state)
{
    (void)state;
    save("esri.json",
         "{\"geometryType\":\"esriGeometryPolygon\",\"spatialReference\":{\"wkid\":32633},"
         "\"fields\":[{\"name\":\"lots\",\"type\":\"esriFieldTypeInteger\"}]," ESRI_FEATURES
         ",\"exceededTransferLimit\": true}");
    fails(0, "subdivide esri.json -o esri.gpkg", "holds only some of the features");
    assert_string_equal(column("esri.gpkg", "parcels", "area"), "1500|1500|1500");
    assert_has(system_of("esri.gpkg"), "UTM zone 33N");
    save("topo.json",
         "{\"type\":\"Topology\",\"transform\":{\"scale\":[0.001,0.001],\"translate\":[9,0]},"
         "\"objects\":{\"a\":{\"type\":\"GeometryCollection\",\"geometries\":[{\"type\":"
         "\"Polygon\",\"arcs\":[[0]]}]}},\"arcs\":[[[0,0],[1,0],[0,1],[-1,0],[0,-1]]]}");
    run("subdivide topo.json --style none");
    assert_near(CPLAtof(column("out.gpkg", "parcels", "area")), 111.3195 * 110.5743, 0.1);
    save("plain.json", "{\"name\":\"elements\",\"type\":\"Feature\",\"properties\":{\"arcs\":1},"
                       "\"geometry\":{\"type\":\"Polygon\",\"coordinates\":[[[500,0],[590,0],[590,"
                       "50],[500,0]]]}}");
    run("subdivide plain.json");
    assert_near(area_of("out.gpkg", "blocks"), 2250, 1e-6);
}

static void parquet_works_where_gdal_has_it(void **state)
{
    (void)state;
    save_placed_streets("in.gpkg");
    if (!can_write("Parquet")) {
        save("in.parquet", "PAR1");
        refuses("in.parquet", "has no Parquet driver");
        refuses("in.gpkg -o out.parquet", "has no Parquet driver");
        return;
    }
    assert_int_equal(inside_run("blocks in.gpkg --output-layer streets -o streets.parquet"),
                     ALLOT_OK);
    reads_the_streets("streets.parquet");
    assert_int_equal(inside_run("subdivide in.gpkg --lots 3 -o lots.parquet"), ALLOT_OK);
    assert_near(area_of("lots.parquet", NULL), STREETS_LAND, 1e-6);
    assert_has(system_of("lots.parquet"), "UTM zone 33N");
}

// ---- Links

static const char *gml_with(const char *doctype, const char *link)
{
    return text_of(
        "<?xml version='1.0' encoding='ISO-8859-1'?>\n%s<wfs:FeatureCollection "
        "xmlns:wfs='http://www.opengis.net/wfs' xmlns:gml='http://www.opengis.net/gml' "
        "xmlns:a='%s' "
        "xmlns:xlink='http://www.w3.org/1999/xlink' "
        "xmlns:xsi='http://www.w3.org/2001/XMLSchema-instance' xsi:schemaLocation=\"%s "
        "%s?SERVICE=WFS&amp;VERSION=1.0.0&amp;REQUEST=DescribeFeatureType&amp;TYPENAME=a:b x %s\">"
        "<gml:featureMember><a:b><a:name>M\xFChle</a:name><a:c xlink:href='%s#d'/><a:shape>"
        "<gml:Polygon srsName='%s'><gml:outerBoundaryIs><gml:LinearRing><gml:coordinates>500,0 "
        "590,0 "
        "590,50 "
        "500,0</gml:coordinates></gml:LinearRing></gml:outerBoundaryIs></gml:Polygon></a:shape>"
        "</a:b></gml:featureMember></wfs:FeatureCollection>",
        doctype, link, link, link, link, link, link);
}

static void read_all_that_point_to(const char *link)
{
    save("in.gml", gml_with("", link));
    save("in.xsd", text_of("<schema xmlns='http://www.w3.org/2001/XMLSchema'>"
                           "<include schemaLocation='%s'/></schema>",
                           link));
    succeeds("subdivide in.gml -o out.gpkg --overwrite");
    assert_string_equal(column("out.gpkg", "blocks", "name"), "M\xC3\xBChle");
    const char *doctype = text_of("<!DOCTYPE a [<!ENTITY e SYSTEM '%s'>]>", link);
    save("in.gml", gml_with(doctype, "&e;"));
    refuses("in.gml", "DOCTYPE");
    save("in.osm", text_of("%s<osm>&e;</osm>", doctype));
    refuses("in.osm", "in.osm");
    save("in.json",
         text_of("{\"geometryType\":\"esriGeometryPolygon\",\"spatialReference\":{\"wkt\":"
                 "\"%s\"},\"exceededTransferLimit\":true,\"fields\":[]," ESRI_FEATURES "}",
                 link));
    run("subdivide in.json");
    save("in.json",
         text_of("{\"type\":\"Topology\",\"crs\":{\"type\":\"name\",\"properties\":{\"name\":"
                 "\"%s\"}},\"objects\":{\"a\":{\"type\":\"Polygon\",\"arcs\":[[0]]}},"
                 "\"arcs\":[[[500,0],[590,0],[590,50],[500,0]]]}",
                 link));
    run("subdivide in.json");
    save("view.tab",
         text_of("!Table\n!Version 100\nOpen Table \"%s\" Hide\nOpen Table \"%s\" Hide\n"
                 "Create View view As\nSelect a From b, c Where b.a = c.a\n",
                 link, link));
    refuses("view.tab", "link to other tables");
}

static void none_reaches_the_network(void **state)
{
    (void)state;
    int port, listener = listen_on_loopback(&port);
    assert_int_equal(setenv("GML_SKIP_RESOLVE_ELEMS", "NONE", 1), 0);
    read_all_that_point_to(text_of("http://127.0.0.1:%d/a", port));
    read_all_that_point_to(text_of("/vsicurl/http://127.0.0.1:%d/a", port));
    assert_int_equal(unsetenv("GML_SKIP_RESOLVE_ELEMS"), 0);
    assert_int_equal(poll(&(struct pollfd){.fd = listener, .events = POLLIN}, 1, 0), 0);
    close(listener);
}

static void none_leads_to_another_file(void **state)
{
    (void)state;
    save_placed_streets("other.tab");
    save_placed_streets("linking.gpkg");
    char *folder = CPLGetCurrentDir();
    const char *other = text_of("%s/other.tab", folder);
    CPLFree(folder);
    int watch = inotify_init();
    assert_true(inotify_add_watch(watch, other, IN_OPEN) >= 0);
    read_all_that_point_to(other);

    save("all.tab", "!table\nDefinition Table\n Type NATIVE\n Fields 1\n  Table Char (99) ;\n"
                    "begin_metadata\n \"\\IsSeamless\" = \"TRUE\"\nend_metadata\n");
    zip("all.zip", "data/", "all.tab");
    refuses("all.tab", "link to other tables");
    refuses("all.zip", "link to other tables");
    static const char *const names[] = {
        "a.gml", "a.xml", "a.tab", "a.mif", "a.topojson", "a.parquet", "a.gdb/a00000001.gdbtable"};
    assert_int_equal(VSIMkdir("a.gdb", 0700), 0);
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        save(names[i], text_of("<OGRVRTDataSource><OGRVRTLayer name='other'><SrcDataSource>%s"
                               "</SrcDataSource></OGRVRTLayer></OGRVRTDataSource>",
                               other));
        refuses(strchr(names[i], '/') ? "a.gdb" : names[i], "a.");
    }
    sqlite3 *database;
    assert_int_equal(sqlite3_open("linking.gpkg", &database), SQLITE_OK);
    assert_int_equal(
        sqlite3_exec(database,
                     "PRAGMA writable_schema = ON; INSERT INTO sqlite_master VALUES "
                     "('table', 'link', 'link', 0, "
                     "'CREATE VIRTUAL TABLE link USING VirtualText(other.tab, UTF-8)')",
                     NULL, NULL, NULL),
        SQLITE_OK);
    sqlite3_close(database);
    zip("linking.zip", "data/", "linking.gpkg");
    refuses("linking.zip", "table link is a link to another file");

    struct pollfd opened = {.fd = watch, .events = POLLIN};
    assert_int_equal(poll(&opened, 1, 0), 0);
    reads_the_streets("other.tab");
    assert_int_equal(poll(&opened, 1, 0), 1);
    close(watch);
}

// ---- Grids

// What lies east and north on the ground does so in the plane that maps and models are drawn from.
static void grids_that_count_west_and_south_are_turned_north(void **state)
{
    (void)state;
    const struct {
        const char *system;
        double longitude, latitude;
    } grids[] = {{"EPSG:2053", 29, -26}, {"EPSG:5513", 15, 50}, {"EPSG:3031", 166, -78}};
    for (size_t i = 0; i < sizeof grids / sizeof *grids; i++) {
        double x = grids[i].longitude, y = grids[i].latitude;
        save("in.geojson",
             text_of("{\"type\":\"LineString\",\"coordinates\":[[%f,%f],[%f,%f],[%f,%f]]}", x, y,
                     x + 0.002, y, x + 0.002, y + 0.001));
        const char *path = text_of("grid%zu.gpkg", i);
        convert("in.geojson", path, text_of("-t_srs %s", grids[i].system));
        allot_context *context = allot_context_new(NULL);
        allot_io *io;
        allot_io_layer *layer;
        assert_int_equal(allot_io_new(context, &io), ALLOT_OK);
        assert_int_equal(
            allot_io_read(io, path, &(allot_io_read_options){.size = sizeof(allot_io_read_options)},
                          &layer),
            ALLOT_OK);
        const allot_point *p = allot_io_layer_get(layer, 0)->outline.points;
        assert_true(p[1].x - p[0].x > 40);
        assert_near(p[1].y - p[0].y, 0, 0.5);
        assert_near(p[2].y - p[1].y, 111, 1);
        allot_io_layer_free(layer);
        allot_io_free(io);
        allot_context_free(context);
    }
}

// Its rings are anticlockwise on the ground, and so clockwise in the file.
static void a_mirrored_grid_keeps_the_order_of_edges(void **state)
{
    (void)state;
    save("in.csv", "WKT,width\n\"LINESTRING (1050000 740000,1050200 740000)\",20\n"
                   "\"LINESTRING (1050200 740000,1050000 740090)\",12\n"
                   "\"LINESTRING (1050000 740090,1050000 740000)\",6\n");
    run("subdivide in.csv --crs EPSG:5513 --lots 1");
    const char *widths = column("out.gpkg", "blocks", "street_widths");
    double land = area_of("out.gpkg", "blocks");
    assert_int_equal(inside_run("blocks in.csv --crs EPSG:5513 -o blocks.shp"), ALLOT_OK);
    run("subdivide blocks.shp --crs EPSG:5513 --lots 1");
    assert_string_equal(column("out.gpkg", "blocks", "street_widths"), widths);
    assert_near(area_of("out.gpkg", "blocks"), land, 0.01);
}

int main(void)
{
    const struct CMUnitTest tests[] = {USER_TEST(each_format_gives_the_same_streets),
                                       USER_TEST(json_is_told_apart_by_its_keys),
                                       USER_TEST(parquet_works_where_gdal_has_it),
                                       USER_TEST(none_reaches_the_network),
                                       USER_TEST(none_leads_to_another_file),
                                       USER_TEST(grids_that_count_west_and_south_are_turned_north),
                                       USER_TEST(a_mirrored_grid_keeps_the_order_of_edges)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
