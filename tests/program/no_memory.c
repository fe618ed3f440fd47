// Fails each allocation of the libraries, the commands, the editor's server and the Python glue in
// turn. The linker sends their calls here; those that GDAL, SQLite and Cairo make for themselves
// are not affected.
#include "glue.h"
#include "inside/inside.h"
#include "inside/samples.h"
#include "operations.h"
#include "support/osm.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static long until_failure = -1;
static bool in_jansson;

static bool may_allocate(void)
{
    return in_jansson || until_failure < 0 || until_failure-- > 0;
}

// NOLINTBEGIN(bugprone-reserved-identifier): the linker's --wrap sets these names
#define WRAP(type, name, parameters)                                                               \
    type __real_##name parameters;                                                                 \
    type __wrap_##name parameters;                                                                 \
    type __wrap_##name parameters

WRAP(void *, malloc, (size_t size))
{
    return may_allocate() ? __real_malloc(size) : NULL;
}

WRAP(void *, calloc, (size_t count, size_t size))
{
    return may_allocate() ? __real_calloc(count, size) : NULL;
}

WRAP(void *, realloc, (void *old, size_t size))
{
    return may_allocate() ? __real_realloc(old, size) : NULL;
}

// Jansson's own reader and writer overlook some failures, so each counts as one allocation or none.
WRAP(json_t *, json_loadb, (const char *text, size_t size, size_t flags, json_error_t *error))
{
    in_jansson = true;
    json_t *value = __real_json_loadb(text, size, flags, error);
    in_jansson = false;
    return value;
}

WRAP(char *, json_dumps, (const json_t *value, size_t flags))
{
    if (!may_allocate()) return NULL;
    in_jansson = true;
    char *text = __real_json_dumps(value, flags);
    in_jansson = false;
    return text;
}

// NOLINTEND(bugprone-reserved-identifier)

// Whether the allocation `failing` was reached. Then, and only then, `status` must say so.
static bool check(const char *what, long failing, allot_status status)
{
    bool failed = until_failure < 0;
    until_failure = -1;
    if (status != (failed ? ALLOT_NO_MEMORY : ALLOT_OK) ||
        (failed && !strstr(inside_error(), "memory")))
        fail_msg("%s, allocation %ld: status %d, %s", what, failing, status, inside_error());
    return failed;
}

// A failure is reported, and leaves no file behind.
static void fail_each_allocation(allot_status run(const char *), const char *what)
{
    const char *before = listing();
    long failing = 0;
    for (; until_failure = failing, check(what, failing, run(what)); failing++)
        assert_string_equal(listing(), before);
    assert_true(failing > 5);
}

static void save_samples(void)
{
    save("streets.csv", sample_streets);
    save("blocks.csv", sample_blocks);
    save("site.csv", sample_site);
    save("pond.csv", sample_pond);
    save("map.asc", sample_map);
}

static void fail_commands(const char *const *lines)
{
    save_samples();
    for (; *lines; lines++) fail_each_allocation(inside_run, *lines);
}

static void subdividing_reports_every_failed_allocation(void **state)
{
    (void)state;
    save("crossed.geojson", "{\"type\":\"Feature\",\"properties\":{\"list\":[1,2]},\"geometry\":{"
                            "\"type\":\"Polygon\",\"coordinates\":[[[500,0],[560,40],[560,0],"
                            "[500,40],[500,0]]]}}");
    save("preset.json", "{\"style\": \"recursive\", \"rule\": [\"aspect<=4\"]}");
    fail_commands((const char *[]){
        "subdivide streets.csv --boundary site.csv --exclude pond.csv --turning-radius 9 -o a.gpkg",
        "subdivide a.gpkg -o a.dxf", "subdivide streets.csv --previous a.gpkg -o b.csv",
        "subdivide blocks.csv --streets streets.csv --zones pond.csv --map area_max=map.asc",
        "subdivide crossed.geojson --preset preset.json --rule area>=9 --rule area>=8 -o a.shp",
        "blocks streets.csv -o a.geojson", "skeleton blocks.csv -o faces.csv",
        "blocks a.dxf:streets", "render a.gpkg --color area -o a.svg",
        "render a.gpkg --color kind --size 200 -o a.png", NULL});
}

static void drawing_reports_every_failed_allocation(void **state)
{
    (void)state;
    save_samples();
    assert_int_equal(inside_run("subdivide streets.csv --lots 2 --turning-radius 9 -o a.gpkg"),
                     ALLOT_OK);
    fail_commands((const char *[]){"render a.gpkg --labels -o a.dxf",
                                   "render a.gpkg --labels --scale 4000 --terrain map.asc -o a.svg",
                                   NULL});
}

static void openstreetmap_reports_every_failed_allocation(void **state)
{
    (void)state;
    const char *map = "w1 0 0,200 0,200 90,0 90,0 0: highway=primary oneway=yes sidewalk=no\n"
                      "w2 50 -9,50 99: railway=rail\nw3 150 -9,150 99:\n"
                      "w4 9 9,20 9,9 20,9 9: leisure=park\nw5 -9 99,-9 -9: natural=coastline\n"
                      "r1 3 9: type=multipolygon natural=water";
    save_osm("in.osm", OSM_XML, map);
    save_osm("in.pbf", OSM_PBF, map);
    save("line.csv", "WKT\n\"LINESTRING (520 0,520 50)\"\n");
    fail_commands((const char *[]){"blocks in.osm", "blocks in.pbf --context none",
                                   "blocks streets.csv --exclude line.csv", NULL});
}

static void layout_reports_every_failed_allocation(void **state)
{
    (void)state;
    fail_commands((const char *[]){
        "layout site.csv --area-min 2500 --levels 1 --keep pond.csv --corners site.csv -o a.gpkg",
        "layout site.csv --area-min 4000 --streets streets.csv --no-street site.csv --no-optimize",
        "layout a.gpkg --levels 2 -o a.csv", "stats a.gpkg --json", NULL});
}

static void planning_reports_every_failed_allocation(void **state)
{
    (void)state;
    save("field.csv", "WKT\n\"POLYGON ((500 0,590 0,590 70,500 70,500 0))\"\n");
    save("gate.csv", "WKT\nPOINT (545 0)\n");
    fail_commands((const char *[]){
        "plan field.csv --entrances gate.csv --area-min 900 --effort 0.01 -o a.gpkg", NULL});
}

static void massing_reports_every_failed_allocation(void **state)
{
    (void)state;
    save_samples();
    succeeds("subdivide streets.csv --lots 2 -o town.gpkg");
    fail_commands((const char *[]){"massing town.gpkg --zones pond.csv -o a.glb",
                                   "massing blocks.csv --streets streets.csv -o a.obj",
                                   "massing blocks.csv -o a.gpkg", NULL});
}

static void terrain_reports_every_failed_allocation(void **state)
{
    (void)state;
    save("small.csv", "WKT\n\"LINESTRING (500 0,540 0,540 30,500 30,500 0)\"\n");
    save("spots.csv", "x,y,z\n490,-9,1\n560,-9,9\n560,50,9\n490,50,2\n");
    fail_commands(
        (const char *[]){"subdivide small.csv --terrain spots.csv --slope-max 50 -o a.gpkg",
                         "massing a.gpkg -o a.glb", NULL});
}

static void analysis_reports_every_failed_allocation(void **state)
{
    (void)state;
    save_samples();
    succeeds("subdivide blocks.csv --lots 2 -o parcels.csv");
    fail_commands((const char *[]){
        "stats parcels.csv --by-block --json", "stats parcels.csv -o s.csv",
        "check parcels.csv --area-min 9000 --json", "check parcels.csv --area-min 9000 -o c.html",
        "compare parcels.csv blocks.csv --json -o a.html",
        "fit parcels.csv --method moments --streets streets.csv --preset-out a.json -o a.gpkg",
        NULL});
}

static allot_status lend_blocks(allot_python_job *job)
{
    // Well-known binary for POLYGON ((0 0, 60 0, 0 40, 0 0)).
    static const uint8_t triangle[77] = {
        1, 3, [5] = 1, [9] = 4, [35] = 0x4E, 0x40, [59] = 0x44, 0x40};
    static const allot_io_column owner = {{"owner", ALLOT_TYPE_TEXT}, "Ada", .bytes = 4};
    static const int64_t end = sizeof triangle;
    return allot_io_lend(allot_python_io(job), "frame",
                         &(allot_io_frame){sizeof(allot_io_frame), "blocks", "local", 1, triangle,
                                           &end, &owner, .column_count = 1});
}

static allot_status run_as_python(allot_python_job *job, allot_command command,
                                  allot_io_writer *writer)
{
    allot_request *request;
    allot_status status = allot_request_new(allot_python_context(job), command, &request);
    if (!status) status = allot_request_set_number(request, ALLOT_OPTION_THREADS, 1);
    if (!status && command != ALLOT_COMMAND_EXPORT)
        status = allot_request_set_text(request, ALLOT_OPTION_INPUT,
                                        command == ALLOT_COMMAND_STREETS ? "streets.csv" : "frame");
    if (!status) status = allot_python_run(job, request, writer);
    allot_request_free(request);
    return status;
}

// "nodes" and "export" are of a city that is opened first.
static allot_status call_as_python(const char *what)
{
    allot_python_job *job = allot_python_new();
    if (!job) return inside_outcome(NULL, ALLOT_NO_MEMORY);
    allot_command command = 0;
    while (allot_command_at(command) && strcmp(allot_command_at(command)->name, what) != 0)
        command++;
    bool nodes = !allot_command_at(command);
    allot_io_writer *writer = NULL;
    allot_status status = lend_blocks(job);
    if (!status && (nodes || command == ALLOT_COMMAND_EXPORT))
        status = run_as_python(job, ALLOT_COMMAND_OPEN, NULL);
    if (!status) status = allot_io_frame_writer_new(allot_python_io(job), NULL, &writer);
    if (!status)
        status =
            nodes ? allot_python_write_nodes(job, writer) : run_as_python(job, command, writer);
    inside_outcome(allot_python_context(job), status);
    allot_io_writer_free(writer);
    allot_python_free(job);
    return status;
}

static void the_python_glue_reports_every_failed_allocation(void **state)
{
    (void)state;
    save_samples();
    fail_each_allocation(call_as_python, "subdivide");
    fail_each_allocation(call_as_python, "streets");
    fail_each_allocation(call_as_python, "nodes");
    fail_each_allocation(call_as_python, "export");
}

static allot_status open_editor(const char *path)
{
    inside_editor e;
    allot_status status = inside_open(&e, path);
    inside_close(&e);
    return status;
}

static allot_status ask(inside_editor *e, sample_request request)
{
    return inside_ask(e, request.route, request.members, sample_upload(request.route));
}

// An edit may be made, and then fail to be saved or answered. It is taken back for the next try.
static void fail_request(inside_editor *e, sample_request request)
{
    const char *what = text_of("%s %s", request.route, request.members);
    const char *back = strstr(what, "undo") ? "\"op\":\"redo\"" : "\"op\":\"undo\"";
    // A search has thousands, and takes too long to be made for each.
    bool is_search = strcmp(request.route, "/api/plan") == 0;
    for (long failing = 0;; failing += 1 + (is_search ? failing / 2 : 0)) {
        const editor_town *town = e->editor->town;
        int32_t step = allot_city_undo_count(town->city);
        int64_t parcels = allot_city_count(town->city, ALLOT_LAYER_PARCELS);
        until_failure = failing;
        if (!check(what, failing, ask(e, request))) return;
        if (strstr(what, "underlay")) alt_io_references_free(&e->editor->town->references);
        if (e->editor->town != town || strstr(what, "abandon")) continue;
        if (allot_city_undo_count(town->city) != step)
            assert_int_equal(inside_ask(e, "/api/edit", back, NULL), ALLOT_OK);
        assert_int_equal(allot_city_count(town->city, ALLOT_LAYER_PARCELS), parcels);
    }
}

static void assert_sampled(const char *route, const char *members)
{
    for (int i = 0; i < sample_request_count; i++)
        if (strcmp(sample_requests[i].route, route) == 0 &&
            strstr(sample_requests[i].members, members))
            return;
    fail_msg("inside/samples.c needs a request for %s %s", route, members);
}

// The tests here and the fuzzer reach only what has one.
static void every_handler_and_edit_has_a_sample(void **state)
{
    (void)state;
    const editor_route *route;
    const editor_operation *edit;
    // These two need a picture, or a town of polygons. tests/editor/underlays.ts asks for them.
    for (int32_t i = 0; (route = editor_route_at(i)); i++)
        if (strcmp(route->path, "/api/picture") != 0 && strcmp(route->path, "/api/reopen") != 0)
            assert_sampled(route->path, "");
    for (int32_t i = 0; (edit = editor_operation_at(i)); i++)
        assert_sampled("/api/edit", text_of("\"op\":\"%s\"", edit->name));
}

static void the_editor_reports_every_failed_allocation(void **state)
{
    (void)state;
    save_samples();
    succeeds("subdivide streets.csv --lots 3 -o town.gpkg");
    inside_editor e;
    assert_int_equal(inside_open(&e, "town.gpkg"), ALLOT_OK);
    for (int i = 0; i < sample_request_count; i++) {
        sample_request r = sample_requests[i];
        fail_request(&e, r);
        if (strstr(r.members, "choose") || strstr(r.route, "points"))
            fail_each_allocation(open_editor, "town.gpkg");
    }
    inside_close(&e);
}

static void a_log_of_moves_reports_every_failed_allocation(void **state)
{
    (void)state;
    save_samples();
    succeeds("subdivide streets.csv --lots 2 -o town.gpkg");
    sql("town.gpkg", "INSERT INTO allot_project (key, value) VALUES ('editor.layout', '{\"site\":"
                     "{\"land\":[[[900,0,1000,0,1000,60,900,60]]],\"streets\":[],\"noStreet\":"
                     "[[900,0,1000,0]],\"params\":{}},\"moves\":[{\"kind\":\"step\"}]}')");
    fail_each_allocation(open_editor, "town.gpkg");
    fail_each_allocation(inside_run, "layout town.gpkg --levels 0 --no-optimize");
}

// Replies are built of Jansson's values.
static void the_editor_sends_no_reply_with_parts_missing(void **state)
{
    (void)state;
    save_samples();
    succeeds("subdivide streets.csv --lots 3 -o town.gpkg");
    inside_editor e;
    assert_int_equal(inside_open(&e, "town.gpkg"), ALLOT_OK);
    json_set_alloc_funcs(__wrap_malloc, free);
    for (int i = 0; i < sample_request_count; i++) {
        sample_request r = sample_requests[i];
        bool slow = strstr(r.members, "\"op\"") || strstr(r.members, "\"format\"") ||
                    strstr(r.route, "example") || strstr(r.route, "plan") ||
                    strstr(r.members, "\"preset\"") || strstr(r.route, "standardFile");
        if (!slow || strstr(r.members, "preview") || strstr(r.members, "\"step\""))
            fail_request(&e, r);
        else assert_int_equal(ask(&e, r), ALLOT_OK);
    }
    inside_close(&e);
}

int main(void)
{
    const struct CMUnitTest tests[] = {USER_TEST(subdividing_reports_every_failed_allocation),
                                       USER_TEST(drawing_reports_every_failed_allocation),
                                       USER_TEST(openstreetmap_reports_every_failed_allocation),
                                       USER_TEST(layout_reports_every_failed_allocation),
                                       USER_TEST(planning_reports_every_failed_allocation),
                                       USER_TEST(massing_reports_every_failed_allocation),
                                       USER_TEST(terrain_reports_every_failed_allocation),
                                       USER_TEST(analysis_reports_every_failed_allocation),
                                       USER_TEST(the_python_glue_reports_every_failed_allocation),
                                       USER_TEST(every_handler_and_edit_has_a_sample),
                                       USER_TEST(the_editor_reports_every_failed_allocation),
                                       USER_TEST(a_log_of_moves_reports_every_failed_allocation),
                                       USER_TEST(the_editor_sends_no_reply_with_parts_missing)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
