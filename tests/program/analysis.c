// fit, stats and compare.
#include "support/user.h"

#include <jansson.h>
#include <stdlib.h>
#include <string.h>

// A number in the last run's summary, by a path such as "measures.area.mean" or "by_block.0.x".
static double number_at(const char *path)
{
    json_t *root = json_loads(load(".out"), 0, NULL), *at = root;
    for (size_t length; *path; path += length + (path[length] == '.')) {
        length = strcspn(path, ".");
        at = json_is_array(at) ? json_array_get(at, strtoul(path, NULL, 10))
                               : json_object_get(at, text_of("%.*s", (int)length, path));
    }
    assert_true(json_is_number(at));
    double number = json_number_value(at);
    json_decref(root);
    return number;
}

static const char *box(int x, int y, int width, int height)
{
    return text_of("((%d %d,%d %d,%d %d,%d %d,%d %d))", x, y, x + width, y, x + width, y + height,
                   x, y + height, x, y);
}

// Two rows of eight lots of 12 by 30 m, one of them drawn twice; and a feature whose two parts of
// 40 by 60 m are blocks by themselves. The fields say nothing true.
static void save_survey(const char *path)
{
    const char *text = "WKT,block_id,area_max\n";
    for (int i = 0; i < 17; i++)
        text = text_of("%s\"POLYGON %s\",%d,5\n", text,
                       box(500000 + 12 * (i % 8), 5800000 + 30 * (i / 8 % 2), 12, 30), i + 1);
    save(path, text_of("%s\"MULTIPOLYGON (%s,%s)\",1,5\n", text, box(500110, 5800000, 40, 60),
                       box(500160, 5800000, 40, 60)));
}

static void stats_measure_any_parcels(void **state)
{
    (void)state;
    save_survey("survey.csv");
    succeeds("stats survey.csv --json --by-block");
    assert_int_equal(figure("parcels"), 18);
    assert_int_equal(figure("blocks"), 3);
    assert_int_equal(figure("skipped"), 1);
    assert_has(load(".out"), "survey.csv: parcels that lie on another");
    assert_near(number_at("measures.area.mean"), (16 * 360 + 2 * 2400) / 18.0, 1e-3);
    assert_near(number_at("measures.aspect.median"), 2.5, 1e-6);
    assert_near(number_at("by_block.0.parcels"), 16, 0);
    assert_near(number_at("by_block.0.measures.neighbors.mean"), 2.75, 1e-6);
    assert_near(number_at("by_block.2.measures.frontage.max"), 200, 1e-6);

    save("south.csv", "WKT\n\"LINESTRING (499900 5799995,500300 5799995)\"\n");
    succeeds("stats survey.csv --streets south.csv --json");
    assert_near(number_at("measures.access.mean"), 10 / 18.0, 1e-6);

    succeeds("stats survey.csv --by-block");
    assert_has(load(".out"), "       1       16       360.00       0.00        12.00");
    assert_has(load(".out"), "width, m           15.11       8.80      12.00");
    fails(2, "stats survey.csv --gap 9", "--gap must be");
    fails(1, "stats south.csv", "south.csv");
}

static void stats_keep_the_blocks_and_streets_of_a_result(void **state)
{
    (void)state;
    save_placed_streets("streets.gpkg");
    succeeds("subdivide streets.gpkg -o town.gpkg");
    sql("town.gpkg", "UPDATE parcels SET block_id = block_id + 40");
    succeeds("stats town.gpkg --json --by-block");
    assert_near(number_at("by_block.1.block_id"), 42, 0);
    assert_near(number_at("measures.frontage.mean"),
                strtod(sql("town.gpkg", "SELECT avg(frontage) FROM parcels"), NULL), 0.01);
}

static void a_fit_is_ready_to_subdivide(void **state)
{
    (void)state;
    save_survey("survey.csv");
    save("streets.csv", "WKT,width,name\n\"LINESTRING (499900 5799993,500300 5799993)\",14,South\n"
                        "\"LINESTRING (499900 5800064,500300 5800064)\",8,North\n");
    succeeds(
        "fit survey.csv --crs EPSG:32633 --streets streets.csv -o fit.gpkg --preset-out p.json");
    assert_string_equal(column("fit.gpkg", "blocks", "style"), "skeleton|none|none");
    assert_string_equal(column("fit.gpkg", "streets", "name"), "South|North");
    assert_has(column("fit.gpkg", "blocks", "street_widths"), "14");
    succeeds("subdivide fit.gpkg --seed 4 -o town.gpkg");
    succeeds("compare survey.csv town.gpkg --crs EPSG:32633 --json");
    assert_int_equal(figure("parcels_b"), 18);
    assert_near(number_at("overlap"), 1, 0.05);
    assert_near(number_at("measures.width.gap"), 0, 0.15);

    assert_has(load("p.json"), "Fitted to the 18 parcels of survey.csv");
    save("land.csv", text_of("WKT\n\"POLYGON %s\"\n", box(500000, 5800000, 240, 60)));
    succeeds("subdivide land.csv --preset p.json --json");
    assert_int_in_range(figure("parcels"), 34, 42);

    succeeds("fit survey.csv --method moments --k 1 --style recursive -o moments.gpkg");
    assert_string_equal(column("moments.gpkg", "blocks", "area_max"), "360|2400|2400");
    assert_string_equal(column("moments.gpkg", "blocks", "style"), "recursive|recursive|recursive");
}

static void a_refused_run_leaves_every_file_as_it_was(void **state)
{
    (void)state;
    save_survey("survey.csv");
    save("p.json", "mine");
    save("r.html", "mine");
    fails(1, "fit survey.csv -o fit.gpkg --preset-out p.json", "--overwrite");
    fails(2, "fit survey.csv --method best", "search or moments");
    fails(2, "fit survey.csv --k 3", "--method moments");
    fails(2, "fit survey.csv -o a.json --preset-out a.json", "a file of its own");
    fails(1, "compare survey.csv survey.csv -o r.html", "--overwrite");
    fails(1, "compare survey.csv missing.gpkg -o r.html --overwrite", "missing.gpkg");
    fails(2, "compare survey.csv survey.csv -o r.gpkg", "report.html");
    assert_int_equal(finish(start("compare survey.csv survey.csv -o r.html --overwrite", 4000)), 1);
    assert_string_equal(listing(), "p.json r.html survey.csv");
    assert_string_equal(load("p.json"), "mine");
    assert_string_equal(load("r.html"), "mine");
}

static int count_of(const char *text, const char *part)
{
    int count = 0;
    for (; (text = strstr(text, part)); text++) count++;
    return count;
}

static void the_report_stands_alone_and_names_stay_text(void **state)
{
    (void)state;
    save_survey("<b>&'s.csv");
    save("one.csv", text_of("WKT\n\"POLYGON %s\"\n", box(500000, 5800000, 24, 30)));
    succeeds("compare <b>&'s.csv one.csv -o r.html --json");
    assert_near(number_at("count_error"), -17 / 18.0, 1e-4);
    assert_near(number_at("overlap"), 2 * 0.5 / 18, 1e-4);
    const char *page = load("r.html");
    assert_int_equal(count_of(page, "<b>"), 0);
    assert_int_equal(count_of(page, "&#60;b&#62;&#38;&#39;s.csv"), 3);
    assert_int_equal(count_of(page, " m wide</title>"), 18 + 1);
    assert_int_equal(count_of(page, "<svg class='chart'"), 7);
    assert_int_equal(count_of(page, "://") + count_of(page, "src=") + count_of(page, "href="), 0);
    assert_int_equal(count_of(page, "nan") + count_of(page, "-9223"), 0);
    // Medians, means and deviations, the gap, KS and Wasserstein's distance.
    assert_has(page, "area, m²<td>360<td>720<td>587<td>720<td>641<td>0<td>0.889<td>0.889<td>507\n");
}

int main(void)
{
    const struct CMUnitTest tests[] = {USER_TEST(stats_measure_any_parcels),
                                       USER_TEST(stats_keep_the_blocks_and_streets_of_a_result),
                                       USER_TEST(a_fit_is_ready_to_subdivide),
                                       USER_TEST(a_refused_run_leaves_every_file_as_it_was),
                                       USER_TEST(the_report_stands_alone_and_names_stay_text)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
