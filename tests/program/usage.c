// Options, help and the summary.
#include "allot_io.h"
#include "support/user.h"

#include <string.h>

static void bad_usage_names_the_nearest_right_word(void **state)
{
    (void)state;
    save_streets("in.csv");
    save("preset.json", "{\"area_mx\": 300}");
    fails(2, "", "Usage");
    fails(2, "subdivde in.csv", "the nearest is \"subdivide\"");
    fails(2, "subdivide", "needs the file IN");
    fails(2, "subdivide in.csv out.gpkg", "follows -o");
    fails(2, "subdivide in.csv --area-mn 3", "the nearest is --area-min");
    fails(2, "subdivide in.csv --min-area 3", "the nearest is --area-min");
    fails(2, "massing in.csv --front-setback 3", "the nearest is --setback-front");
    fails(2, "subdivide in.csv --overwirte", "the nearest is --overwrite");
    fails(2, "subdivide in.csv --area-min", "needs a value");
    fails(2, "subdivide in.csv --style=skeletn", "the nearest is \"skeleton\"");
    fails(2, "subdivide in.csv --area-min 900 --area-max 300", "above");
    fails(2, "subdivide in.csv --threads many", "--threads must be a number");
    fails(2, "subdivide in.csv --preset suberb", "the nearest is \"suburb\"");
    fails(2, "subdivide in.csv --preset preset.json", "the nearest is \"area_max\"");
    fails(2, "blocks in.csv --style none", "blocks has no option --style");
    fails(1, "massing in.csv", "holds lines, where polygons are needed");
}

static void help_and_the_reference_come_from_the_tables(void **state)
{
    (void)state;
    succeeds("subdivide --help");
    assert_has(load(".out"), "--corner-angle-max N");
    assert_has(load(".out"), "--turning-radius N");
    succeeds("--version");
    assert_string_equal(load(".out"), "allot " ALLOT_VERSION "\n");
    succeeds("parameters");
    if (strcmp(load(".out"), load(SOURCE_FOLDER "/docs/parameters.md")) != 0)
        fail_msg("run: allot parameters > docs/parameters.md");
}

static void the_summary_counts_what_the_file_holds(void **state)
{
    (void)state;
    save_streets("in.csv");
    succeeds("subdivide in.csv --style recursive --area-min 5000 --json -o out.gpkg");
    assert_int_equal(figure("streets"), 5);
    assert_int_equal(figure("blocks"), 2);
    assert_int_equal(figure("parcels"), 2);
    assert_int_equal(figure("small"), 2);
    assert_int_equal(figure("fallback"), 0);
    assert_has(load(".out"), "\"seconds\": {\"read\": ");
    assert_has(column("out.gpkg", "parcels", "flags"), "small");
    succeeds("subdivide in.csv --quiet");
    assert_string_equal(text_of("%s%s", load(".out"), load(".err")), "");
    assert_string_equal(listing(), "in.csv out.gpkg");
}

static void rules_add_up_and_threads_change_nothing(void **state)
{
    (void)state;
    save_streets("in.csv");
    succeeds("subdivide in.csv --rule aspect<=4 --rule area>=100 --threads 1 -o a.gpkg");
    assert_string_equal(sql("a.gpkg", "SELECT value FROM allot_project WHERE key = 'lots.rule'"),
                        "aspect<=4;area>=100");
    succeeds("subdivide a.gpkg --threads 5 -o b.gpkg");
    assert_string_equal(shapes_of("a.gpkg", "parcels"), shapes_of("b.gpkg", "parcels"));
}

static void every_preset_is_sound(void **state)
{
    (void)state;
    save_streets("in.csv");
    int32_t count = 0;
    for (; allot_io_preset_name(count); count++) {
        succeeds(text_of("subdivide in.csv --preset %s --street-width 10 -o out.gpkg --overwrite",
                         allot_io_preset_name(count)));
        assert_near(area_of("out.gpkg", "parcels"), STREETS_LAND, 1e-5);
    }
    assert_true(count >= 4);
}

int main(void)
{
    const struct CMUnitTest tests[] = {USER_TEST(bad_usage_names_the_nearest_right_word),
                                       USER_TEST(help_and_the_reference_come_from_the_tables),
                                       USER_TEST(the_summary_counts_what_the_file_holds),
                                       USER_TEST(rules_add_up_and_threads_change_nothing),
                                       USER_TEST(every_preset_is_sound)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
