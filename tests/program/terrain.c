// --terrain: the files that it reads, and what results keep of it.
#include "allot_jobs.h"
#include "inside/inside.h"
#include "support/user.h"

#include <gdal.h>
#include <math.h>
#include <ogr_srs_api.h>
#include <stdlib.h>
#include <string.h>

// The streets of save_streets() have their corner here. The ground rises 8% east and 6% north.
#define EAST 500000.0
#define NORTH 5800000.0

static double height_at(double x, double y)
{
    return 100 + 0.08 * (x - EAST) + 0.06 * (y - NORTH);
}

typedef struct {
    int system;
    double west, north, cell;
    int columns, rows;
    const char *unit; // "ft" also scales the heights, and "unsaid ft" only does that.
    double hole;      // Its radius, in the middle of the western block.
} raster;

#define USUAL_RASTER                                                                               \
    .system = 32633, .west = EAST - 200, .north = NORTH + 200, .cell = 10, .columns = 60, .rows = 40

static OGRSpatialReferenceH system_with(int code)
{
    OGRSpatialReferenceH system = OSRNewSpatialReference(NULL);
    OSRImportFromEPSG(system, code);
    OSRSetAxisMappingStrategy(system, OAMS_TRADITIONAL_GIS_ORDER);
    return system;
}

static void save_raster(const char *path, raster r)
{
    GDALAllRegister();
    OGRSpatialReferenceH own = system_with(r.system), utm = system_with(32633);
    OGRCoordinateTransformationH to_utm = OCTNewCoordinateTransformation(own, utm);
    GDALDatasetH file =
        GDALCreate(GDALGetDriverByName("GTiff"), path, r.columns, r.rows, 1, GDT_Float32, NULL);
    GDALSetGeoTransform(file, (double[]){r.west, r.cell, 0, r.north, 0, -r.cell});
    GDALSetSpatialRef(file, own);
    GDALRasterBandH band = GDALGetRasterBand(file, 1);
    GDALSetRasterNoDataValue(band, 1234.5);
    if (!strchr(r.unit, ' ')) GDALSetRasterUnitType(band, r.unit);
    double *row = calloc((size_t)r.columns, sizeof *row);
    for (int j = 0; j < r.rows; j++) {
        for (int i = 0; i < r.columns; i++) {
            double x = r.west + (i + 0.5) * r.cell, y = r.north - (j + 0.5) * r.cell;
            OCTTransform(to_utm, 1, &x, &y, NULL);
            row[i] = height_at(x, y) / (strstr(r.unit, "ft") ? 0.3048 : 1);
            if (hypot(x - EAST - 50, y - NORTH - 30) < r.hole) row[i] = i % 2 ? 1234.5 : -9999;
        }
        assert_int_equal(
            GDALRasterIO(band, GF_Write, 0, j, r.columns, 1, row, r.columns, 1, GDT_Float64, 0, 0),
            CE_None);
    }
    free(row);
    GDALClose(file);
    OCTDestroyCoordinateTransformation(to_utm);
    OSRRelease(own);
    OSRRelease(utm);
}

static double number(const char *path, const char *statement)
{
    return strtod(sql(path, statement), NULL);
}

// The two blocks have their middles 50 and 150 m east of the corner, and 30 m north of it.
static void check_heights(const char *terrain, double tolerance)
{
    succeeds(
        text_of("subdivide in.gpkg --style none -o out.gpkg --overwrite --terrain %s", terrain));
    assert_near(number("out.gpkg", "SELECT min(height) FROM parcels"), 105.8, tolerance);
    assert_near(number("out.gpkg", "SELECT max(height) FROM parcels"), 113.8, tolerance);
    assert_near(number("out.gpkg", "SELECT max(abs(slope - 10)) FROM parcels"), 0, 5 * tolerance);
}

static void rasters_are_read_in_any_system_resolution_and_unit(void **state)
{
    (void)state;
    save_placed_streets("in.gpkg");
    save_raster("degrees.tif", (raster){4326, 14.995, 52.354, 0.0002, 70, 40, "ft", 0});
    check_heights("degrees.tif", 0.011);
    assert_null(strstr(load(".err"), "unit"));
    save_raster("fine.tif", (raster){32633, EAST + 20, NORTH + 50, 0.25, 240, 160, "m", 0});
    save_raster("east.tif", (raster){32633, EAST + 100, NORTH + 200, 10, 30, 40, "metre", 0});
    check_heights("fine.tif --terrain east.tif", 0.011);
    assert_has(load(".err"), "the terrain has no heights for 2");
}

static void guesses_and_gaps_are_told(void **state)
{
    (void)state;
    save_placed_streets("in.gpkg");
    save_raster("feet.tif", (raster){USUAL_RASTER, .unit = "unsaid ft"});
    succeeds("subdivide in.gpkg --terrain feet.tif");
    assert_has(load(".err"), "look like feet");
    assert_has(load(".err"), "cannot keep a grade of 10% within a cut or fill of 2 m");
    check_heights("feet.tif --terrain-unit ft", 0.011);
    save_raster("holed.tif", (raster){USUAL_RASTER, .unit = "unsaid m", .hole = 20});
    check_heights("holed.tif", 0.4);
    assert_has(load(".err"), "holed.tif has no heights for 1");
    assert_has(load(".err"), "--terrain-unit ft if they are feet");
    succeeds("subdivide in.gpkg --slope-max 20 --grade-max 8");
    assert_has(load(".err"), "slope_max is not used without --terrain");
    assert_has(load(".err"), "--grade-max is not used without --terrain");
}

static void mistakes_are_named_and_links_are_not_followed(void **state)
{
    (void)state;
    save_placed_streets("in.gpkg");
    save_raster("far.tif", (raster){32633, EAST + 9000, NORTH, 10, 9, 9, "m", 0});
    fails(1, "subdivide in.gpkg --terrain far.tif -o out.gpkg",
          "far.tif has no heights on the land");
    save_raster("good.tif", (raster){USUAL_RASTER, .unit = "m"});
    save("link.tif",
         "<VRTDataset rasterXSize=\"60\" rasterYSize=\"40\"><GeoTransform>499800,10,0,5800200,0,-10"
         "</GeoTransform><VRTRasterBand dataType=\"Float32\" band=\"1\"><SimpleSource>"
         "<SourceFilename>good.tif</SourceFilename></SimpleSource></VRTRasterBand></VRTDataset>");
    fails(1, "subdivide in.gpkg --terrain link.tif", "link.tif is not a GeoTIFF");
    fails(1, "subdivide in.gpkg --terrain in.gpkg", "name the field with --terrain-field");
    save("line.csv", "WKT,z\n\"LINESTRING (500000 5800000,500200 5800060)\",7\n");
    fails(1, "subdivide in.gpkg --terrain line.csv", "all lie on one line");
    fails(2, "subdivide in.gpkg --terrain good.tif --terrain-unit acre", "--terrain-unit must be");
    assert_null(strstr(listing(), "out.gpkg"));
}

static void contours_and_spot_heights_make_a_ground(void **state)
{
    (void)state;
    save_placed_streets("in.gpkg");
    // Each line runs 3 m west for every 4 m north, and so is level.
    const char *lines = "WKT,name,nn\n";
    for (int x = -100; x <= 400; x += 25)
        lines = text_of("%s\"LINESTRING (%.0f %.0f,%.0f %.0f)\",a,%g\n", lines, EAST + x + 75,
                        NORTH - 100, EAST + x - 150, NORTH + 200, height_at(EAST + x, NORTH));
    save("contours.csv", lines);
    check_heights("contours.csv --terrain-field nn", 0.011);
    save("spots.csv", "x,y,elevation\n499900,5799900,86\n500400,5799900,126\n500400,5800200,"
                      "144\n499900,5800200,104\n");
    check_heights("spots.csv", 0.011);
    save("raised.csv", "WKT,a\n\"LINESTRING Z (499900 5799900 86,500400 5799900 126)\",1\n"
                       "\"POINT Z (500100 5800400 132)\",2\n\"POINT (500050 5800030)\",3\n");
    convert("raised.csv", "survey.dxf", "-f DXF -skipfailures"); // DXF has no place for fields.
    check_heights("survey.dxf", 0.011);
    assert_has(load(".err"), "1 of its features have no height");
}

static void a_result_keeps_its_ground_and_its_limits(void **state)
{
    (void)state;
    save("own.csv", "WKT,grade\n\"LINESTRING (500000 5800000,500200 5800000,500200 5800060,500000 "
                    "5800060,500000 5800000)\",A\n");
    convert("own.csv", "in.gpkg", "-s_srs EPSG:32633 -t_srs EPSG:4326 -select grade");
    save_raster("hill.tif", (raster){USUAL_RASTER, .unit = "m"});
    // From corner to corner it rises 19.6 m in 260 m, but along one side 16 m in 200 m.
    succeeds("subdivide in.gpkg --terrain hill.tif --grade-max 5 -o first.gpkg");
    assert_has(load(".out"), "steepest_grade 5, deepest_cut 3.3, least_cut 3.3, cut_volume ");
    assert_has(load(".err"), "the least --cut-max that would do is 3.3 m");
    assert_has(load(".err"), "level sections");
    assert_has(shapes_of("first.gpkg", "profiles"), " 103.29");
    assert_int_equal(remove("hill.tif"), 0);

    succeeds("subdivide first.gpkg -o second.gpkg");
    assert_string_equal(column("second.gpkg", "parcels", "height"),
                        column("first.gpkg", "parcels", "height"));
    assert_string_equal(
        sql("second.gpkg", "SELECT group_concat(name) FROM pragma_table_info('streets') WHERE name "
                           "LIKE '%grade' OR name LIKE '%cut'"),
        "grade,cut,input_grade");
    assert_string_equal(
        sql("second.gpkg", "SELECT grade || ' ' || cut || ' ' || input_grade FROM streets"),
        "5.0 3.3 A");
    succeeds("subdivide second.gpkg --grade-max 9 -o lines.csv --output-layer profiles");
    assert_has(load("lines.csv"), "LINESTRING Z (");
    succeeds("massing second.gpkg -o buildings.gpkg");
    assert_true(number("buildings.gpkg", "SELECT min(base) FROM footprints") > 100);

    sql("second.gpkg", "UPDATE allot_ground SET geotiff = substr(geotiff, 1, 900)");
    succeeds("subdivide second.gpkg");
    assert_has(load(".err"), "its ground cannot be read");
}

static const char *profiles_in(const char *path)
{
    return sql(
        path,
        "SELECT group_concat(street_id || ':' || grade || ':' || cut || ':' || hex(geom)) FROM "
        "(SELECT * FROM profiles ORDER BY street_id)");
}

static const char *grades_in(const char *path)
{
    return sql(path, "SELECT group_concat(street_id || ':' || grade || ':' || cut) FROM (SELECT * "
                     "FROM streets ORDER BY street_id)");
}

// What is saved edit by edit must be what writing the whole town gives.
static void check_saved(const inside_editor *e)
{
    allot_io_project *project = e->editor->town->project;
    assert_int_equal(allot_io_project_save(project), ALLOT_OK);
    allot_io_writer *writer;
    allot_io_write_options options = {sizeof options, "parcels", .overwrite = true};
    assert_int_equal(allot_io_writer_new(e->editor->town->io, "whole.gpkg", &options, &writer),
                     ALLOT_OK);
    assert_int_equal(allot_io_city_write(writer, allot_io_project_city(project)), ALLOT_OK);
    assert_int_equal(allot_io_writer_commit(writer), ALLOT_OK);
    allot_io_writer_free(writer);
    assert_string_equal(profiles_in("town.gpkg"), profiles_in("whole.gpkg"));
    assert_string_equal(grades_in("town.gpkg"), grades_in("whole.gpkg"));
    const char *heights =
        "SELECT (count(*) - count(height)) || ' ' || round(total(height), 2) FROM parcels";
    assert_string_equal(sql("town.gpkg", heights), sql("whole.gpkg", heights));
    assert_true(strncmp(sql("town.gpkg", heights), "0 ", 2) == 0);
}

static void a_project_takes_a_terrain_and_saves_it_with_each_edit(void **state)
{
    (void)state;
    save_placed_streets("in.gpkg");
    save_raster("hill.tif", (raster){USUAL_RASTER, .unit = "m"});
    succeeds("subdivide in.gpkg -o town.gpkg");
    inside_editor e;
    assert_int_equal(inside_prepare(&e, "town.gpkg"), ALLOT_OK);
    assert_int_equal(allot_request_set_text(e.options.open, ALLOT_OPTION_TERRAIN, "hill.tif"),
                     ALLOT_OK);
    assert_int_equal(allot_request_set_text(e.options.open, ALLOT_OPTION_GRADE_MAX, "5"), ALLOT_OK);
    assert_int_equal(editor_new(e.context, &e.options, &e.editor), ALLOT_OK);
    check_saved(&e);
    inside_close(&e);
    assert_int_equal(remove("hill.tif"), 0);

    assert_int_equal(inside_open(&e, "town.gpkg"), ALLOT_OK);
    allot_city *city = e.editor->town->city;
    assert_true(allot_city_terrain(city).grade_max == 5);
    allot_point corner = {EAST + 200, NORTH + 60};
    int64_t node =
        allot_city_nearest(city, ALLOT_LAYER_NODES, (allot_point){EAST + 100, NORTH + 60}, 1, NULL);
    assert_int_equal(
        allot_city_move_node(e.context, city, node, (allot_point){EAST + 120, NORTH + 90}),
        ALLOT_OK);
    check_saved(&e);
    int64_t street = allot_city_nearest(city, ALLOT_LAYER_STREETS, corner, 20, NULL);
    assert_int_equal(allot_city_delete_street(e.context, city, street), ALLOT_OK);
    check_saved(&e);
    const char *window = "\"window\": [499900, 5799900, 500150, 5800200]";
    assert_int_equal(inside_ask(&e, "/api/view", window, NULL), ALLOT_OK);
    assert_int_equal(inside_ask(&e, "/api/model", window, NULL), ALLOT_OK);
    inside_close(&e);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        USER_TEST(rasters_are_read_in_any_system_resolution_and_unit),
        USER_TEST(guesses_and_gaps_are_told),
        USER_TEST(mistakes_are_named_and_links_are_not_followed),
        USER_TEST(contours_and_spot_heights_make_a_ground),
        USER_TEST(a_result_keeps_its_ground_and_its_limits),
        USER_TEST(a_project_takes_a_terrain_and_saves_it_with_each_edit)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
