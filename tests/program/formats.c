// Every format, in and out.
#include "support/user.h"

#include <bzlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

// UTM's metres are 0.04% short on its meridian, so the same streets in another system enclose a
// little more.
#define SCALE_ERROR (0.002 * STREETS_LAND)

static void streets_in_any_format_give_the_same_land(void **state)
{
    (void)state;
    save_placed_streets("in.gpkg");
    // GDAL 3.13 fails to write KML if it has to guess the driver.
    static const char *const files[][2] = {
        {"in.geojson", ""},      {"in.shp", ""},       {"in.shp.zip", ""},
        {"in.fgb", "-dim XYZ"},  {"in.kml", "-f KML"}, {"multi.gpkg", "-nlt MULTICURVE"},
        {"noname", "-f GeoJSON"}};
    for (size_t i = 0; i < sizeof files / sizeof *files; i++) {
        convert("in.gpkg", files[i][0], files[i][1]);
        succeeds(text_of("blocks %s -o out.gpkg --overwrite --output-crs EPSG:32633", files[i][0]));
        assert_near(area_of("out.gpkg", "blocks"), STREETS_LAND, SCALE_ERROR);
        assert_has(column("out.gpkg", "streets", "name"), "Middle");
    }
}

static void results_in_any_format_hold_the_parcels(void **state)
{
    (void)state;
    save_placed_streets("in.gpkg");
    static const char *const files[] = {"out.geojson", "out.shp", "out.csv", "out.fgb",
                                        "out.shp.zip"};
    for (size_t i = 0; i < sizeof files / sizeof *files; i++) {
        succeeds(text_of("subdivide in.gpkg --lots 3 -o %s", files[i]));
        assert_near(area_of(files[i], NULL), STREETS_LAND, 1e-5);
        assert_string_equal(column(files[i], NULL, "kind"), "lot|lot|lot|lot|lot|lot");
        assert_string_equal(system_of(files[i]), "WGS 84 / UTM zone 33N");
    }
    succeeds("subdivide in.gpkg --lots 3 -o out.kml");
    assert_string_equal(column("out.kml", NULL, "kind"), "lot|lot|lot|lot|lot|lot");
    assert_string_equal(column("out.kml", NULL, "edge_roles"),
                        column("out.csv", NULL, "edge_roles"));
    succeeds("subdivide out.kml --style none --output-crs EPSG:32633 -o back.gpkg");
    assert_near(area_of("back.gpkg", "parcels"), STREETS_LAND, 1e-3);
    succeeds("subdivide in.gpkg -o streets.geojson --output-layer streets");
    assert_string_equal(column("streets.geojson", NULL, "street_id"), "1|2|3|4|5");
    fails(2, "subdivide in.gpkg -o x.fgb --output-layer lots", "it has streets, blocks, parcels");
    fails(2, "subdivide in.gpkg -o x.docx", ".gpkg");
}

static void standard_input_and_output_are_geojson(void **state)
{
    (void)state;
    save_placed_streets("in.geojson");
    save(".in", load("in.geojson"));
    succeeds("blocks - -o -");
    save("out.geojson", load(".out"));
    assert_near(area_of("out.geojson", NULL), STREETS_LAND, 1e-6);
    assert_has(load(".err"), "blocks 2");
    fails(2, "blocks - -o - --json", "standard output");
}

static void tables_are_read_as_spreadsheets_save_them(void **state)
{
    (void)state;
#define RING "LINESTRING (0 0,200 0,200 100,0 100,0 0)"
    static const char *const tables[] = {
        "geometry,Width,name\n\"" RING "\",12.5,Höhe\n",
        "\xEF\xBB\xBFsep=;\r\nname;WKT;WIDTH\r\nHöhe;" RING ";12,5\r\n;;\r\n",
        "Streets, 2026\r\rline\twidth\tname\r" RING "\t12.5 m\tH\xF6he",
        "wkt;width;name;remark\n" RING ";12.5;Höhe;caf\xE9\n",
        "wkt, width, name\n" RING ", \"12,5\", Höhe,\n",
        ("WKT|width|name\nunknown|3|x\nlinestring(0\xC2\xA0"
         "0,200 0,200 100,0 100,0 0)|1.25e1|Höhe\n")};
    for (size_t i = 0; i < sizeof tables / sizeof *tables; i++) {
        save("in.csv", tables[i]);
        succeeds("blocks in.csv -o out.gpkg --overwrite");
        assert_near(area_of("out.gpkg", "blocks"), 187.5 * 87.5, 1e-6);
        assert_string_equal(column("out.gpkg", "streets", "name"), "Höhe");
    }
    assert_has(load(".err"), "in.csv: line 2 was skipped");

    const char *plain = "wkt\twidth\n" RING "\t20\n";
    char wide[200] = "\xFF\xFE";
    for (size_t i = 0; plain[i]; i++) wide[2 + 2 * i] = plain[i];
    save_bytes("in.csv", wide, 2 + 2 * strlen(plain));
    succeeds("blocks in.csv -o out.gpkg --overwrite");
    assert_near(area_of("out.gpkg", "blocks"), 180 * 80, 1e-6);

    save("in.csv", "wkt,width\n\"" RING "\",12,5\n");
    fails(1, "blocks in.csv", "line 2 has more cells");
    save("in.csv", "wkt,width\n\"" RING ",12\n");
    fails(1, "blocks in.csv", "never closed");
    save("in.csv", "a,b\n1,2\n");
    fails(1, "blocks in.csv", "no column of WKT");
}

static void text_in_a_table_is_no_formula(void **state)
{
    (void)state;
    save("in.csv", "WKT,=name,code,height\n\"POLYGON ((0 0,200 0,200 100,0 0))\",=1+1,007,-3\n");
    succeeds("subdivide in.csv --output-layer blocks -o out.csv");
    assert_has(load("out.csv"), ",\"'=name\",code,height\n");
    assert_has(load("out.csv"), ",\"'=1+1\",\"007\",-3\n");
    succeeds("subdivide out.csv -o back.gpkg");
    assert_string_equal(column("back.gpkg", "blocks", "=name"), "=1+1");
}

static const char *way(int id, int from, int to, const char *highway, const char *key,
                       const char *value)
{
    return text_of("<way id='-%d'><nd ref='-%d'/><nd ref='-%d'/><tag k='highway' v='%s'/>"
                   "<tag k='%s' v='%s'/></way>\n",
                   id, from, to, highway, key, value);
}

static void openstreetmap_tags_give_widths_and_access(void **state)
{
    (void)state;
    const char *map = text_of(
        "<?xml version='1.0'?>\n<osm version='0.6'>\n"
        "<node id='-1' lat='50' lon='8'/><node id='-2' lat='50' lon='8.002'/>\n"
        "<node id='-3' lat='50.001' lon='8.002'/><node id='-4' lat='50.001' lon='8'/>\n"
        "%s%s%s%s%s%s</osm>\n",
        way(1, 1, 2, "residential", "width", "7.5 m"), way(2, 2, 3, "primary", "lanes", "2"),
        way(3, 3, 4, "residential", "bridge", "yes"), way(4, 4, 1, "motorway", "name", "A5"),
        way(5, 1, 3, "primary", "tunnel", "yes"), way(6, 2, 4, "footway", "name", "Path"));
    save("in.osm", map);
    save("/vsigzip/in.osm.gz", map);
    char packed[2000];
    unsigned half = (unsigned)strlen(map) / 2, first = 1000, second = 1000;
    BZ2_bzBuffToBuffCompress(packed, &first, (char *)map, half, 1, 0, 0);
    BZ2_bzBuffToBuffCompress(packed + first, &second, (char *)map + half,
                             (unsigned)strlen(map) - half, 1, 0, 0);
    save_bytes("in.osm.bz2", packed, first + second);
    save_bytes("in.osm (1).bz2", packed, first + second);
    save("unpacked.osm.gz", map);
    static const char *const files[] = {
        "in.osm", "in.osm.gz", "in.osm.bz2", "\"in.osm (1).bz2\"", "unpacked.osm.gz", "out.gpkg"};
    for (size_t i = 0; i < sizeof files / sizeof *files; i++) {
        succeeds(text_of("blocks %s -o out.gpkg --overwrite --json", files[i]));
        assert_int_equal(figure("blocks"), 1);
        assert_string_equal(column("out.gpkg", "streets", "width"), "11.5|11.5|10|12");
        assert_string_equal(column("out.gpkg", "streets", "access"), "1|1|0|0");
    }
    succeeds("blocks in.osm --classes residential,primary,motorway,footway --json");
    assert_int_equal(figure("blocks"), 2);
    assert_string_equal(load(".err"), "");
    succeeds("blocks in.osm --classes residential,primary,motorway,footwya");
    assert_has(load(".err"), "\"footwya\"; the nearest is \"footway\"");
    fails(1, "blocks in.osm --width-field lnaes", "the nearest is \"lanes\"");
    fails(1, "blocks in.osm --classes track", "--classes");
    save_bytes("cut.osm", map, strlen(map) - 30);
    fails(1, "blocks cut.osm", "cut.osm cannot be read");
    save_bytes("cut.osm.bz2", packed, first + second / 2);
    fails(1, "blocks cut.osm.bz2", "cut short");
}

// A closed way round a square of a thousandth of a degree, the nth from the west.
static const char *closed_way(int n, const char *tags)
{
    return text_of("<way id='%d'><nd ref='%d1'/><nd ref='%d2'/><nd ref='%d3'/><nd ref='%d4'/>"
                   "<nd ref='%d1'/>%s</way>\n",
                   n, n, n, n, n, n, tags);
}

static void a_closed_way_is_a_street_or_an_area_as_it_is_asked_for(void **state)
{
    (void)state;
    const char *nodes = "";
    for (int n = 1; n <= 4; n++)
        for (int k = 1; k <= 4; k++)
            nodes = text_of("%s<node id='%d%d' lat='50.00%d' lon='8.00%d'/>", nodes, n, k, k > 2,
                            2 * n + (k == 2 || k == 3));
    save("in.osm",
         text_of("<?xml version='1.0'?>\n<osm version='0.6'>\n%s\n%s%s%s%s</osm>\n", nodes,
                 closed_way(1, "<tag k='highway' v='residential'/><tag k='landuse' v='grass'/>"
                               "<tag k='name' v='Green'/>"),
                 closed_way(2, "<tag k='highway' v='residential'/><tag k='name' v='Ring'/>"),
                 closed_way(3, "<tag k='natural' v='water'/><tag k='name' v='Pond'/>"),
                 closed_way(4, "<tag k='building' v='yes'/><tag k='name' v='Hall'/>")));
    succeeds("blocks in.osm -o streets.gpkg");
    assert_string_equal(column("streets.gpkg", "streets", "name"), "Green|Ring");
    succeeds("subdivide in.osm --layer multipolygons --style none -o areas.gpkg");
    assert_string_equal(column("areas.gpkg", "blocks", "name"), "Green|Pond|Hall");
}

static void drawings_have_closed_polylines_on_layers(void **state)
{
    (void)state;
    // In feet: a square of 300, whose east side bulges into a half circle.
    save("in.dxf",
         "0\nSECTION\n2\nHEADER\n9\n$INSUNITS\n70\n2\n0\nENDSEC\n0\nSECTION\n2\nENTITIES\n"
         "0\nLWPOLYLINE\n8\nPlots\n90\n4\n70\n1\n10\n0\n20\n0\n10\n300\n20\n0\n42\n1\n"
         "10\n300\n20\n300\n10\n0\n20\n300\n0\nENDSEC\n0\nEOF\n");
    double area = (300 * 300 + 3.14159 * 150 * 150 / 2) * 0.3048 * 0.3048;
    succeeds("subdivide in.dxf --lots 2 -o out.dxf");
    assert_string_equal(column("out.dxf", NULL, "Layer"), "blocks|parcels|parcels");
    assert_null(strstr(load("out.dxf"), "HATCH"));
    assert_has(load("out.dxf"), "$INSUNITS\n70\n2\n");
    succeeds("subdivide out.dxf --layer parcels --style none -o back.gpkg --json");
    assert_int_equal(figure("blocks"), 2);
    assert_near(area_of("back.gpkg", "blocks"), area, 0.001 * area);
}

static void one_of_several_layers_must_be_named(void **state)
{
    (void)state;
    save_placed_streets("in.gpkg");
    save_streets("other.csv");
    convert("other.csv", "in.gpkg", "-update -nln paths -select name -limit 4");
    fails(1, "blocks in.gpkg", "(roads, paths); name one with --layer");
    fails(1, "blocks in.gpkg --layer lanes", "no layer \"lanes\"");
    succeeds("blocks in.gpkg --layer paths --json");
    assert_int_equal(figure("blocks"), 1);
    succeeds("blocks in.gpkg:roads --json");
    assert_int_equal(figure("blocks"), 2);
}

static void files_that_are_cut_short_are_refused(void **state)
{
    (void)state;
    static const struct {
        const char *name;
        long lost;
    } files[] = {
        {"a.gpkg", 50000}, {"a.shp", 200}, {"a.geojson", 300}, {"b.fgb", 30}, {"c.fgb", 1500}};
    for (size_t i = 0; i < sizeof files / sizeof *files; i++) {
        struct stat whole;
        save_placed_streets(files[i].name);
        assert_int_equal(stat(files[i].name, &whole), 0);
        assert_int_equal(truncate(files[i].name, whole.st_size - files[i].lost), 0);
        fails(1, text_of("blocks %s", files[i].name), text_of("%s cannot be read", files[i].name));
    }
}

static const char *square(const char *layer, int low, int high, const char *ending)
{
    return text_of("0\nLWPOLYLINE\n8\n%s\n90\n5\n10\n%d\n20\n%d\n10\n%d\n20\n%d\n10\n%d\n20\n%d\n"
                   "10\n%d\n20\n%d\n10\n%d\n20\n%d%s\n",
                   layer, low, low, high, low, high, high, low, high, low, low, ending);
}

static void drawings_are_read_as_they_are_drawn(void **state)
{
    (void)state;
    save("in.dxf", text_of("0\nSECTION\n2\nENTITIES\n%s%s0\nENDSEC\n0\nEOF\n",
                           square("Pond", 40, 60, ""), square("Land", 0, 100, ".0000001")));
    succeeds("subdivide in.dxf --layer all");
    assert_has(load(".err"), "feature 0 lies inside feature 1");
    succeeds("subdivide in.dxf:Land --exclude in.dxf:Pond -o out.gpkg");
    assert_null(strstr(load(".err"), "inside"));
    assert_near(area_of("out.gpkg", "parcels"), 100 * 100 - 20 * 20, 1e-3);
    save("binary.dxf", "AutoCAD Binary DXF\r\n\x1A");
    fails(1, "subdivide binary.dxf", "save it as ASCII DXF");
    save("in.dwg", "AC1027");
    fails(1, "subdivide in.dwg", "save it as ASCII DXF");
}

static void missing_parts_of_a_shapefile_are_named(void **state)
{
    (void)state;
    save_placed_streets("in.shp");
    assert_int_equal(unlink("in.dbf"), 0);
    succeeds("blocks in.shp");
    assert_has(load(".err"), "no .dbf beside it");
    assert_int_equal(unlink("in.shx"), 0);
    fails(1, "blocks in.shp", "no .shx beside it");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        USER_TEST(streets_in_any_format_give_the_same_land),
        USER_TEST(results_in_any_format_hold_the_parcels),
        USER_TEST(standard_input_and_output_are_geojson),
        USER_TEST(tables_are_read_as_spreadsheets_save_them),
        USER_TEST(text_in_a_table_is_no_formula),
        USER_TEST(openstreetmap_tags_give_widths_and_access),
        USER_TEST(a_closed_way_is_a_street_or_an_area_as_it_is_asked_for),
        USER_TEST(drawings_have_closed_polylines_on_layers),
        USER_TEST(one_of_several_layers_must_be_named),
        USER_TEST(files_that_are_cut_short_are_refused),
        USER_TEST(drawings_are_read_as_they_are_drawn),
        USER_TEST(missing_parts_of_a_shapefile_are_named)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
