// allot massing.
#include "allot_io.h"
#include "support/user.h"

#include <fcntl.h>
#include <gdal.h>
#include <jansson.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

// Two lots of 20 by 40 m side by side, on a street to the south.
static void save_lots(const char *field, const char *first, const char *second)
{
    save("lots.csv",
         text_of("WKT,parcel_id,street_widths,%s\n"
                 "\"POLYGON ((1000 0,1020 0,1020 40,1000 40,1000 0))\",7,\"10,0,0,0\",%s\n"
                 "\"POLYGON ((1020 0,1040 0,1040 40,1020 40,1020 0))\",9,\"10,10,0,0\",%s\n",
                 field, first, second));
}

static double real_figure(const char *name)
{
    json_t *summary = json_loads(load(".out"), 0, NULL);
    double value = json_number_value(json_object_get(summary, name));
    json_decref(summary);
    return value;
}

static void the_summary_and_the_layers_agree(void **state)
{
    (void)state;
    save_placed_streets("in.gpkg");
    succeeds("subdivide in.gpkg -o town.gpkg --json");
    int64_t parcels = figure("parcels");
    succeeds("massing town.gpkg --coverage 0.1 --storeys 4 -o out.gpkg --json");
    assert_int_equal(figure("lots"), parcels);
    assert_int_equal(figure("buildings"), parcels);
    assert_int_equal(figure("lot_area"), STREETS_LAND);
    assert_int_equal(figure("floor_area"), 4 * STREETS_LAND / 10);
    // Between the centre lines lie 200 by 60 m.
    assert_near(real_figure("street_share"), 0.25, 0.002);
    assert_string_equal(sql("out.gpkg", "SELECT count(*) FROM trees"),
                        text_of("%d", (int)figure("trees")));
    assert_near(area_of("out.gpkg", "footprints"), STREETS_LAND / 10.0, 1e-3);
    assert_string_equal(system_of("out.gpkg"), system_of("in.gpkg"));
}

static void a_field_chooses_the_front(void **state)
{
    (void)state;
    save_lots("front", "", "east");
    succeeds("massing lots.csv --crs local -o out.geojson --output-layer envelopes");
    assert_string_equal(column("out.geojson", NULL, "parcel_id"), "7|9");
    assert_string_equal(column("out.geojson", NULL, "yards"),
                        "front,side,rear,side|flank,front,side,rear");
    assert_near(area_of("out.geojson", NULL), 17 * 30 + 10 * 36, 1e-6);
}

static const char *storeys_with(const char *arguments)
{
    succeeds(text_of("massing --crs local -o out.gpkg --overwrite %s", arguments));
    return column("out.gpkg", "footprints", "storeys");
}

static void the_nearest_setting_wins(void **state)
{
    (void)state;
    save_lots("storeys,block_id", "9,1", ",2");
    save("preset.json", "{\"storeys\": 4, \"area_max\": 500}");
    save("zones.csv", "WKT,storeys\n\"POLYGON ((0 -9,2000 -9,2000 99,0 99,0 -9))\",30\n"
                      "\"POLYGON ((990 -5,1050 -5,1050 50,990 50,990 -5))\",6\n");
    float cell = 7.2F;
    GDALDatasetH map =
        GDALCreate(GDALGetDriverByName("GTiff"), "map.tif", 1, 1, 1, GDT_Float32, NULL);
    GDALSetGeoTransform(map, (double[]){990, 60, 0, 50, 0, -60});
    assert_int_equal(
        GDALDatasetRasterIO(map, GF_Write, 0, 0, 1, 1, &cell, 1, 1, GDT_Float32, 1, NULL, 0, 0, 0),
        CE_None);
    GDALClose(map);
    assert_string_equal(storeys_with("lots.csv --preset preset.json"), "9|4");
    assert_string_equal(storeys_with("lots.csv --preset preset.json --storeys 5"), "9|5");
    assert_string_equal(storeys_with("lots.csv --storeys 5 --zones zones.csv"), "9|6");
    assert_string_equal(storeys_with("lots.csv --zones zones.csv --map storeys=map.tif"), "9|7");

    save("blocks.csv", "WKT,storeys\n\"POLYGON ((1000 0,1040 0,1040 30,1000 30,1000 0))\",8\n");
    succeeds("subdivide blocks.csv --crs local --lots 2 -o town.gpkg");
    assert_string_equal(storeys_with("town.gpkg --map storeys=map.tif"), "8|8");
    sql("town.gpkg", "ALTER TABLE parcels ADD COLUMN storeys INTEGER DEFAULT 2");
    assert_string_equal(storeys_with("town.gpkg"), "2|2");
}

static void mistakes_are_named(void **state)
{
    (void)state;
    save_lots("roof", "slate", "thatch");
    succeeds("massing lots.csv --crs local");
    assert_has(load(".err"), "the field roof is not taken as a parameter");
    save_lots("roof", "flat", "hiped");
    fails(1, "massing lots.csv --crs local -o out.glb", "line 3: roof cannot be \"hiped\"");
    save_lots("front", "1", "5");
    fails(1, "massing lots.csv --crs local -o out.obj", "lots.csv: parcel 9: front is 5");
    fails(2, "massing lots.csv --coverage 30", "from 0 to 1");
    fails(2, "massing lots.csv -o out.fbx", ".glb or .obj");
    fails(2, "massing lots.csv -o out.glb --output-crs EPSG:4326", "its own origin");
    save_lots("name", "a", "b");
    assert_int_equal(finish(start("massing lots.csv --crs local -o out.obj", 1000)), 1);
    assert_has(load(".err"), "out.obj cannot be written");
    assert_string_equal(listing(), "lots.csv");
    save_placed_streets("in.gpkg");
    succeeds("blocks in.gpkg -o blocks.gpkg");
    fails(1, "massing blocks.gpkg", "allot subdivide");
}

static void surveyed_parcels_get_fronts_and_a_note(void **state)
{
    (void)state;
    save("lots.csv", "WKT,a\n\"POLYGON ((1000 0,1020 0,1020 40,1000 40,1000 0))\",1\n"
                     "\"POLYGON ((1020 0,1040 0,1040 40,1020 40,1020 0))\",2\n");
    save("streets.csv", "WKT,width\n\"LINESTRING (900 46,1100 46)\",12\n");
    succeeds("massing lots.csv --crs local");
    assert_has(load(".err"), "2 parcels do not say where their streets are");
    succeeds("massing lots.csv --crs local --streets streets.csv -o out.gpkg");
    assert_has(load(".err"), "worked out from the street lines");
    assert_string_equal(column("out.gpkg", "envelopes", "yards"),
                        "rear,side,front,side|rear,side,front,side");
}

static void obj_has_an_object_for_each_building(void **state)
{
    (void)state;
    save_lots("name", "a", "b");
    succeeds("massing lots.csv --crs local --coverage 1 --setback-side 2 --storeys 2 --roof flat "
             "-o \"my town.obj\"");
    assert_string_equal(listing(), "lots.csv my town.obj my_town-wall.png my_town.mtl");
    const char *text = load("my town.obj");
    assert_has(text, "# origin 1000 0\nmtllib my_town.mtl\n");
    assert_has(text, "o building_7\ng parcel_7\n");
    assert_has(strstr(text, "o building_9\n"), "v 22.001 6 -34.999\n");
    assert_has(load("my_town.mtl"), "map_Kd my_town-wall.png");
    long vertices = 0, highest = 0;
    for (const char *line = text; (line = strchr(line, '\n')) && *++line;) {
        vertices += strncmp(line, "v ", 2) == 0;
        if (*line != 'f') continue;
        for (const char *space = line + 1; *space == ' '; space += 1 + strcspn(space + 1, " \n")) {
            long corner = strtol(space, NULL, 10);
            assert_int_in_range(corner, 1, vertices);
            if (corner > highest) highest = corner;
        }
    }
    assert_int_equal(highest, vertices);
}

static void only_dead_ends_have_turning_circles(void **state)
{
    (void)state;
    save("in.csv", "WKT,width\n\"LINESTRING (-100 -100,100 -100,100 100,-100 100,-100 -100)\",10\n"
                   "\"LINESTRING (0 -100,0 0)\",10\n");
    succeeds("subdivide in.csv --crs local --turning-radius 15 -o town.gpkg");
    succeeds("massing town.gpkg -o town.obj");
    // The pavement reaches half a metre under the lots, and the ground 30 m beyond all else.
    assert_has(load("town.obj"), "\nv -15.5 -0.12");
    assert_has(load("town.obj"), "\nv -135.5 -0.6 135.5\n");
}

// Runs a tool with its output in the file .tool.
static int run_tool(char *const *words)
{
    pid_t child = fork();
    assert_true(child >= 0);
    if (child == 0) {
        int file = open(".tool", O_WRONLY | O_CREAT | O_TRUNC, 0600);
        dup2(file, STDOUT_FILENO);
        dup2(file, STDERR_FILENO);
        execvp(words[0], words);
        _exit(127);
    }
    return finish(child);
}

static void install_validator(void)
{
    static const char *const names[] = {"package.json", "package-lock.json", "validate.js"};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++)
        save(names[i], load(text_of("%s/tests/gltf/%s", SOURCE_FOLDER, names[i])));
    char *words[] = {"npm",       "ci", "--prefer-offline", "--ignore-scripts", "--no-audit",
                     "--no-fund", NULL};
    if (run_tool(words) != 0) fail_msg("npm ci failed; is npm installed? %s", load(".tool"));
}

static int validate(char *path)
{
    return run_tool((char *[]){"node", "validate.js", path, NULL});
}

// Fails unless the file is valid. The caller frees the description.
static json_t *open_glb(char *path)
{
    if (validate(path) != 0) fail_msg("%s: %.2000s", path, load(".tool"));
    FILE *file = fopen(path, "rb");
    assert_true(file && fseek(file, 20, SEEK_SET) == 0);
    json_t *root = json_loadf(file, JSON_DISABLE_EOF_CHECK, NULL);
    (void)fclose(file);
    assert_non_null(root);
    return root;
}

static json_t *extra(const json_t *root, const char *name)
{
    return json_object_get(
        json_object_get(json_array_get(json_object_get(root, "scenes"), 0), "extras"), name);
}

static void glb_passes_the_validator(void **state)
{
    (void)state;
    install_validator();
    succeeds("subdivide " SOURCE_FOLDER "/examples/town.geojson -o town.gpkg");
    succeeds("massing town.gpkg -o each.glb --json");
    json_t *root = open_glb("each.glb");
    // Besides the buildings: their parent, the ground, streets, lots and trees.
    assert_int_equal(json_array_size(json_object_get(root, "nodes")), figure("buildings") + 5);
    assert_int_equal(json_array_size(extra(root, "parcel_ids")), figure("lots"));
    json_decref(root);
    succeeds("massing town.gpkg -o merged.glb --objects merged");
    root = open_glb("merged.glb");
    assert_int_equal(json_array_size(json_object_get(root, "nodes")), 5);
    json_decref(root);

    save("hill.csv",
         "WKT,width\n\"LINESTRING (300 100,450 100,450 200,300 200,300 100,250 60)\",12\n");
    save("pond.csv", "WKT,resource\n\"POLYGON ((400 80,430 80,430 130,400 130,400 80))\",water\n");
    succeeds(
        "subdivide hill.csv --crs local --exclude pond.csv -o hill.gpkg --terrain " SOURCE_FOLDER
        "/examples/field-hill.tif");
    succeeds("massing hill.gpkg -o hill.glb");
    root = open_glb("hill.glb");
    char *materials = json_dumps(json_object_get(root, "materials"), 0);
    assert_has(materials, "\"water\"");
    free(materials);
    json_decref(root);

    save_placed_streets("in.gpkg");
    succeeds("subdivide in.gpkg -o placed.gpkg");
    succeeds("massing placed.gpkg --build nothing -o bare.glb");
    root = open_glb("bare.glb");
    assert_string_equal(json_string_value(extra(root, "crs")), "EPSG:32633");
    assert_near(json_number_value(json_array_get(extra(root, "origin"), 0)), 500100, 0);
    json_decref(root);
    // The validator can say no.
    assert_int_equal(truncate("bare.glb", 3000), 0);
    assert_int_equal(validate("bare.glb"), 1);
}

// As the editor asks for it. Every vertex of a lot names it, and lies on it.
static void a_model_is_made_in_memory(void **state)
{
    (void)state;
    install_validator();
    save_lots("name", "a", "b");
    allot_context *context = allot_context_new(NULL);
    allot_io *io;
    allot_io_estate *estate;
    allot_io_model *model;
    char *bytes;
    size_t size;
    assert_int_equal(allot_io_new(context, &io), ALLOT_OK);
    allot_io_model_options how = {sizeof how, {1000, 0}, .merged = true};
    assert_int_equal(allot_io_model_new(io, &how, &model), ALLOT_OK);
    assert_int_equal(allot_io_model_glb(model, (void **)&bytes, &size), ALLOT_OK);
    save_bytes("empty.glb", bytes, size);
    json_decref(open_glb("empty.glb"));
    free(bytes);

    assert_int_equal(
        allot_io_estate_read(io, "lots.csv",
                             &(allot_io_estate_options){.size = sizeof(allot_io_estate_options)},
                             &estate),
        ALLOT_OK);
    assert_int_equal(allot_lots_mass(context, allot_io_estate_lots(estate), NULL, ALLOT_MASS_MESHES,
                                     allot_io_model_add_lot, model),
                     ALLOT_OK);
    assert_int_equal(allot_io_model_glb(model, (void **)&bytes, &size), ALLOT_OK);
    save_bytes("lots.glb", bytes, size);
    json_t *root = open_glb("lots.glb"), *views = json_object_get(root, "bufferViews");
    uint32_t json_length;
    memcpy(&json_length, bytes + 12, sizeof json_length);
    int seen = 0;
    for (size_t i = 0; i < json_array_size(views); i++) {
        int start = 0, length = 0, stride = 0;
        if (json_unpack(json_array_get(views, i), "{s:i,s:i,s:i}", "byteOffset", &start,
                        "byteLength", &length, "byteStride", &stride) != 0)
            continue;
        for (int at = start; at < start + length; at += stride, seen++) {
            float v[4];
            memcpy(v, bytes + 28 + json_length + at, sizeof v);
            json_int_t id =
                json_integer_value(json_array_get(extra(root, "parcel_ids"), (size_t)v[3]));
            assert_near(v[0], id == 7 ? 10 : 30, 11.5); // A crown may hang over the side yard.
            assert_near(v[2], -20, 21.5);
        }
    }
    assert_true(seen > 50);
    json_decref(root);
    free(bytes);
    allot_io_model_free(model);
    allot_io_estate_free(estate);
    allot_io_free(io);
    allot_context_free(context);
}

int main(void)
{
    const struct CMUnitTest tests[] = {USER_TEST(the_summary_and_the_layers_agree),
                                       USER_TEST(a_field_chooses_the_front),
                                       USER_TEST(the_nearest_setting_wins),
                                       USER_TEST(mistakes_are_named),
                                       USER_TEST(surveyed_parcels_get_fronts_and_a_note),
                                       USER_TEST(obj_has_an_object_for_each_building),
                                       USER_TEST(only_dead_ends_have_turning_circles),
                                       USER_TEST(glb_passes_the_validator),
                                       USER_TEST(a_model_is_made_in_memory)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
