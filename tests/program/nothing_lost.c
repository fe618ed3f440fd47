// What a user gives, or another program has saved, is kept or is named in a note.
#include "support/session.h"

#include <gdal.h>
#include <ogr_api.h>
#include <sqlite3.h>
#include <stdlib.h>
#include <string.h>

static void both_files_of_an_option_count(void **state)
{
    (void)state;
    save("in.csv", "wkt\n\"POLYGON ((0 0,100 0,100 60,0 60,0 0))\"\n\"POLYGON ((200 0,300 0,300 "
                   "60,200 60,200 0))\"\n");
    save("pond.csv", "wkt,resource\n\"POLYGON ((10 10,20 10,20 20,10 20,10 10))\",water\n");
    save("park.csv", "wkt\n\"POLYGON ((50 10,70 10,70 30,50 30,50 10))\"\n");
    save("west.csv", "wkt,area_max\n\"POLYGON ((0 0,100 0,100 60,0 60,0 0))\",900\n");
    save("east.csv",
         "width_min,wkt,area_max\n9,\"POLYGON ((200 0,300 0,300 60,200 60,200 0))\",0.1ha\n");
    succeeds("subdivide in.csv --exclude pond.csv --exclude park.csv --zones west.csv --zones "
             "east.csv -o out.gpkg");
    assert_near(area_of("out.gpkg", "parcels"), 12000 - 100 - 400, 1e-6);
    assert_string_equal(column("out.gpkg", "exclusions", "resource"), "water|NULL");
    assert_string_equal(column("out.gpkg", "blocks", "area_max"), "900|1000");
    assert_string_equal(column("out.gpkg", "blocks", "width_min"), "NULL|9");
    save("osm.csv", "wkt,osm_id,highway\n\"LINESTRING (0 -5,99 -5)\",1,residential\n\"LINESTRING "
                    "(0 65,99 65)\",2,footway\n");
    save("own.csv", "wkt,width\n\"LINESTRING (200 -4,300 -4)\",8\n");
    succeeds("subdivide in.csv --streets osm.csv --streets own.csv -o both.gpkg");
    assert_string_equal(column("both.gpkg", "streets", "width"), "10|8");
    fails(2, "subdivide in.csv -o a.gpkg -o b.gpkg", "--output takes one file");
    fails(2, "subdivide in.csv --previous out.gpkg --previous in.csv", "--previous takes one file");
}

static void what_has_no_effect_or_another_is_named(void **state)
{
    (void)state;
    save("in.csv", "wkt,DEPTH,P&Z\n\"POLYGON Z ((0 0 5,100 0 5,100 60 5,0 60 5,0 0 5))\",12,a\n");
    succeeds("subdivide in.csv --width-field ROW --join 2 --output-crs EPSG:4326");
    const char *const notes[] = {"DEPTH sets the parameter depth", "heights of its points",
                                 "--width-field is not used", "--join is not used",
                                 "--output-crs is not used"};
    for (size_t i = 0; i < sizeof notes / sizeof *notes; i++) assert_has(load(".err"), notes[i]);
    succeeds("subdivide in.csv --crs EPSG:32633 --output-layer blocks -o out.kml");
    assert_has(load(".err"), "is written as P_Z");
    assert_null(strchr(load("out.kml"), '&'));

    const char *header = "wkt";
    for (int i = 0; i < 1990; i += 5)
        header = text_of("%s,f%d,f%d,f%d,f%d,f%d", header, i, i + 1, i + 2, i + 3, i + 4);
    save("wide.csv", text_of("%s\n\"POLYGON ((0 0,100 0,100 60,0 60,0 0))\"\n", header));
    fails(1, "subdivide wide.csv -o wide.gpkg", "this format holds 1990");
}

static void a_file_that_is_being_edited_is_not_replaced(void **state)
{
    (void)state;
    save_placed_streets("in.gpkg");
    succeeds("subdivide in.gpkg -o out.gpkg");
    sqlite3 *other;
    assert_int_equal(sqlite3_open("out.gpkg", &other), SQLITE_OK);
    assert_int_equal(
        sqlite3_exec(other, "PRAGMA journal_mode = WAL; CREATE TABLE mine (a)", NULL, NULL, NULL),
        SQLITE_OK);
    fails(1, "subdivide in.gpkg -o out.gpkg --overwrite", "is open in another program");
    assert_int_equal(sqlite3_exec(other, "INSERT INTO mine VALUES (7)", NULL, NULL, NULL),
                     SQLITE_OK);
    sqlite3_close(other);
    assert_string_equal(sql("out.gpkg", "SELECT a FROM mine"), "7");
    save("out.gpkg-wal", ""); // As a crash leaves it.
    succeeds("subdivide in.gpkg -o out.gpkg --overwrite");
}

static const char *owners(const char *path)
{
    return sql(path, "SELECT group_concat(v) FROM (SELECT parcel_id || owner || round(area) AS v "
                     "FROM parcels ORDER BY parcel_id)");
}

static void previous_takes_parcels_in_any_format(void **state)
{
    (void)state;
    save_placed_streets("in.gpkg");
    succeeds("subdivide in.gpkg -o old.gpkg");
    sql("old.gpkg", "ALTER TABLE parcels ADD COLUMN owner TEXT");
    sql("old.gpkg", "UPDATE parcels SET parcel_id = 900 - parcel_id, owner = 'no. ' || fid");
    const char *const saved[][2] = {
        {"a.shp", "parcels"},
        {"b.geojson", "parcels -t_srs EPSG:4326 -lco COORDINATE_PRECISION=7"},
        {"c.gpkg", "parcels -nln lots -nlt MULTIPOLYGON -select parcel_id,owner"},
        {"d.gpkg", "streets blocks parcels"}};
    for (size_t i = 0; i < sizeof saved / sizeof *saved; i++) {
        convert("old.gpkg", saved[i][0], saved[i][1]);
        succeeds(text_of("subdivide in.gpkg --previous %s -o new.gpkg --overwrite", saved[i][0]));
        assert_has(load(".err"), "has lost the settings");
        assert_string_equal(owners("new.gpkg"), owners("old.gpkg"));
        assert_string_equal(sql("new.gpkg", "SELECT count(*) FROM pragma_table_info('parcels')"),
                            sql("old.gpkg", "SELECT count(*) FROM pragma_table_info('parcels')"));
    }
    convert("old.gpkg", "blocks.shp", "blocks");
    fails(1, "subdivide in.gpkg --previous blocks.shp", "is no earlier result");
}

static void previous_keeps_widths_that_new_streets_lack(void **state)
{
    (void)state;
    const char *form =
        "wkt%s\n\"LINESTRING (0 0,200 0)\"%s\n\"LINESTRING (0 0,0 100,200 100,200 0)\"\n"
        "\"LINESTRING (%d 0,%d 100)\"%s\n%s";
    save("old.csv", text_of(form, ",width,access", ",20,0", 100, 100, ",6,1", ""));
    // The lane has moved, and a new one runs beside the wide street.
    save("new.csv", text_of(form, "", "", 110, 110, "", "\"LINESTRING (0 28,110 28)\"\n"));
    succeeds("subdivide old.csv -o old.gpkg");
    succeeds("subdivide new.csv --previous old.gpkg --street-width 12 -o new.gpkg");
    assert_string_equal(column("new.gpkg", "streets", "width"), "20|12|6|12");
    assert_string_equal(column("new.gpkg", "streets", "access"), "0|1|1|1");
}

// The height is that of a slope which rises to the east, from 100 m at x = 500000.
static void add_heights(const char *path)
{
    GDALDatasetH file = GDALOpenEx(path, GDAL_OF_VECTOR | GDAL_OF_UPDATE, NULL, NULL, NULL);
    OGRLayerH layer = GDALDatasetGetLayer(file, 0);
    for (GIntBig id = 1; id <= OGR_L_GetFeatureCount(layer, TRUE); id++) {
        OGRFeatureH feature = OGR_L_GetFeature(layer, id);
        OGRGeometryH line = OGR_F_GetGeometryRef(feature);
        for (int i = 0; i < OGR_G_GetPointCount(line); i++)
            OGR_G_SetPoint(line, i, OGR_G_GetX(line, i), OGR_G_GetY(line, i),
                           100 + (OGR_G_GetX(line, i) - 500000) / 10);
        assert_int_equal(OGR_L_SetFeature(layer, feature), OGRERR_NONE);
        OGR_F_Destroy(feature);
    }
    GDALClose(file);
}

static void a_project_writes_each_table_as_it_is_declared(void **state)
{
    (void)state;
    save_placed_streets("in.gpkg");
    succeeds("subdivide in.gpkg -o town.gpkg");
    convert("town.gpkg", "lines.gpkg", "streets -dim XYZ");
    add_heights("lines.gpkg");
    convert("lines.gpkg", "town.gpkg", "-overwrite -t_srs EPSG:4326 -nlt MULTILINESTRING25D");

    session s = open_project("town.gpkg");
    allot_street street = {sizeof street, (allot_point[]){{500050, 5800000}, {500050, 5800060}}, 2,
                           .width = 10};
    int64_t id;
    assert_int_equal(allot_city_add_street(s.context, s.city, &street, &id), ALLOT_OK);
    save_project(s);
    int64_t count = allot_city_count(s.city, ALLOT_LAYER_STREETS);
    end_session(s);

    convert("town.gpkg", "back.gpkg", "streets -t_srs EPSG:32633");
    GDALDatasetH file = GDALOpenEx("back.gpkg", GDAL_OF_VECTOR, NULL, NULL, NULL);
    for (OGRFeatureH feature; (feature = OGR_L_GetNextFeature(GDALDatasetGetLayer(file, 0)));
         count--) {
        OGRGeometryH line = OGR_G_GetGeometryRef(OGR_F_GetGeometryRef(feature), 0);
        for (int i = 0; i < OGR_G_GetPointCount(line); i++) {
            assert_near(OGR_G_GetX(line, i), 500100, 100.001);
            assert_near(OGR_G_GetZ(line, i), 100 + (OGR_G_GetX(line, i) - 500000) / 10, 1e-3);
        }
        OGR_F_Destroy(feature);
    }
    GDALClose(file);
    assert_int_equal(count, 0);
    assert_string_equal(sql("town.gpkg", "SELECT group_concat(DISTINCT ST_SRID(geom) || "
                                         "hex(substr(geom, 42, 2))) FROM streets WHERE fid > 5"),
                        "4326ED03");
}

int main(void)
{
    const struct CMUnitTest tests[] = {USER_TEST(both_files_of_an_option_count),
                                       USER_TEST(what_has_no_effect_or_another_is_named),
                                       USER_TEST(a_file_that_is_being_edited_is_not_replaced),
                                       USER_TEST(previous_takes_parcels_in_any_format),
                                       USER_TEST(previous_keeps_widths_that_new_streets_lack),
                                       USER_TEST(a_project_writes_each_table_as_it_is_declared)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
