// Writes fail at many sizes, for every command and format, and for the editor's saves.
#include "inside/inside.h"
#include "inside/samples.h"
#include "support/user.h"

#include <cpl_conv.h>
#include <signal.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>

// 0 lifts it.
static void limit_files(long size)
{
    struct rlimit limit;
    (void)signal(SIGXFSZ, SIG_IGN);
    assert_int_equal(getrlimit(RLIMIT_FSIZE, &limit), 0);
    limit.rlim_cur = size ? (rlim_t)size : limit.rlim_max;
    assert_int_equal(setrlimit(RLIMIT_FSIZE, &limit), 0);
}

static long size_of(const char *path)
{
    struct stat about;
    assert_int_equal(stat(path, &about), 0);
    return (long)about.st_size;
}

static const char *fingerprint(const char *path)
{
    GByte *bytes;
    vsi_l_offset size;
    assert_true(VSIIngestFile(NULL, path, &bytes, &size, -1));
    uint32_t hash = 0;
    for (vsi_l_offset i = 0; i < size; i++) hash = 31 * hash + bytes[i];
    VSIFree(bytes);
    return text_of("%s: %ld bytes, %x", listing(), (long)size, hash);
}

// The limit grows until the run succeeds, and its output must then be whole.
static void squeeze(const char *command, const char *output)
{
    const char *line = text_of("%s --overwrite -o %s", command, output);
    if (inside_run(line) != ALLOT_OK) fail_msg("%s: %s", line, inside_error());
    long whole = size_of(output), size = 30;
    if (!strstr(command, output)) save(output, "earlier work");
    const char *before = fingerprint(output);
    for (;; size = size < whole / 8 ? 4 * size : size + whole / 4) {
        limit_files(size);
        allot_status status = inside_run(line);
        limit_files(0);
        if (status == ALLOT_OK) break;
        assert_has(inside_error(), "cannot be written");
        assert_string_equal(fingerprint(output), before);
        assert_true(size < 1 << 20);
    }
    assert_true(size >= whole);
    assert_int_equal(size_of(output), whole);
}

static void every_output_is_whole_or_as_it_was(void **state)
{
    (void)state;
    save("streets.csv", sample_streets);
    save("site.csv", sample_site);
    succeeds("subdivide streets.csv -o parcels.csv");
    static const char *const endings[] = {"gpkg", "geojson", "shp", "shp.zip",
                                          "fgb",  "dxf",     "kml", "csv"};
    for (size_t i = 0; i < sizeof endings / sizeof *endings; i++)
        squeeze("subdivide streets.csv --crs EPSG:3857", text_of("a.%s", endings[i]));
    squeeze("blocks streets.csv", "b.csv");
    squeeze("skeleton site.csv", "c.fgb");
    squeeze("layout site.csv --area-min 2000", "d.geojson");
    squeeze("massing parcels.csv", "e.glb");
    squeeze("massing parcels.csv", "e.obj");
    squeeze("render parcels.csv", "f.svg");
    squeeze("render parcels.csv --size 200", "f.png");
    squeeze("render parcels.csv --sheet A4", "sheet.pdf");
    squeeze("render parcels.csv", "sheet.dxf");
    squeeze("compare parcels.csv site.csv --quiet", "g.html");
    squeeze("fit parcels.csv --method moments --preset-out h.json", "h.csv");
    squeeze("subdivide a.gpkg --previous a.gpkg", "a.gpkg");
}

static int64_t saved_parcels(void)
{
    inside_editor e;
    assert_int_equal(inside_open(&e, "town.gpkg"), ALLOT_OK);
    int64_t count = allot_city_count(e.editor->town->city, ALLOT_LAYER_PARCELS);
    inside_close(&e);
    assert_string_equal(sql("town.gpkg", "PRAGMA integrity_check"), "ok");
    return count;
}

static void an_edit_that_cannot_be_saved_harms_nothing_and_is_saved_later(void **state)
{
    (void)state;
    save_streets("in.csv");
    succeeds("subdivide in.csv --lots 2 -o first.gpkg");
    long whole = size_of("first.gpkg");
    int failures = 0;
    for (long size = 500;; size += whole / 7, failures++) {
        inside_editor e;
        assert_int_equal(CPLCopyFile("town.gpkg", "first.gpkg"), 0);
        assert_int_equal(inside_open(&e, "town.gpkg"), ALLOT_OK);
        limit_files(size);
        allot_status status = inside_ask(
            &e, "/api/edit",
            "\"op\":\"params\",\"values\":{\"lots\":\"30\",\"street_access\":\"0\"}", NULL);
        limit_files(0);
        if (status != ALLOT_OK) assert_has(inside_error(), "the edit is not saved");
        // The user makes room and tries again, or gives up.
        bool kept = status == ALLOT_OK || failures % 2;
        if (kept) assert_int_equal(inside_ask(&e, "/api/edit", "\"op\":\"save\"", NULL), ALLOT_OK);
        inside_close(&e);
        assert_int_equal(saved_parcels(), kept ? 60 : 4);
        assert_string_equal(listing(), "first.gpkg in.csv town.gpkg");
        if (status == ALLOT_OK) break;
    }
    assert_true(failures >= 7);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        USER_TEST(every_output_is_whole_or_as_it_was),
        USER_TEST(an_edit_that_cannot_be_saved_harms_nothing_and_is_saved_later)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
