// Fitting parameters to parcels.
#include "support/lots.h"
#include "support/surveys.h"

#include <stdio.h>
#include <string.h>

static allot_context *context;
static int notices;

static void count_notice(void *user, const char *message)
{
    (void)user;
    notices += strstr(message, "a guess") != NULL;
}

static const allot_params *params_at(const allot_blocks *blocks, int64_t index)
{
    return allot_blocks_get(blocks, index)->params;
}

static double number(const allot_params *params, const char *name)
{
    double value = NAN;
    assert_true(allot_params_get_number(params, name, &value));
    return value;
}

static allot_blocks *fitted(const allot_survey *survey, allot_fit_method method, const char *held)
{
    allot_params *params = params_of(context, ALLOT_SCOPE_LOTS, held);
    allot_fit_options options = {sizeof options, method, .held = params};
    allot_blocks *blocks;
    assert_ok(allot_survey_fit(context, survey, &options, &blocks));
    allot_params_free(params);
    return blocks;
}

enum { BLOCKS = 5 };

// Skewed blocks of about `length` by `breadth`, each turned another way.
static allot_survey *grow(double length, double breadth, const char *params)
{
    holdings list = {0};
    for (int i = 0; i < BLOCKS; i++) {
        double x = length * (1 + 0.07 * i), y = breadth * (1 + 0.03 * i);
        char text[200];
        (void)snprintf(text, sizeof text, "0 0, %f 0, %f %f, %d %f", x, x - 2 * i, y + i, i, y);
        shape block;
        shape_read(&block, text);
        shape_move(&block, 37.0 * i, 1000.0 * i, 0);
        add_divided(&list, &block, params);
    }
    return surveyed(context, &list);
}

static double overlap_of(const allot_survey *a, const allot_survey *b)
{
    double overlap;
    assert_ok(allot_survey_overlap(context, a, b, &overlap));
    return overlap;
}

// Regrows the blocks with a seed that neither the survey nor the search has seen. Gives the
// overlap.
static double assert_alike(const allot_survey *survey, const allot_blocks *blocks)
{
    holdings list = {0};
    add_regrown(&list, blocks, "seed=99");
    allot_survey *regrown = surveyed(context, &list);
    assert_near((double)allot_survey_count(regrown) / (double)allot_survey_count(survey), 1, 0.08);
    for (allot_measure m = 0; m <= ALLOT_MEASURE_ASPECT; m++) {
        allot_distance d;
        assert_ok(allot_survey_distance(context, survey, regrown, m, &d));
        allot_distribution wanted;
        assert_ok(allot_survey_describe(context, survey, -1, m, &wanted));
        assert_near(d.wasserstein / wanted.mean, 0, 0.12);
    }
    double overlap = overlap_of(survey, regrown);
    allot_survey_free(regrown);
    return overlap;
}

// Rows of the offset style that reach the middle of the block are the skeleton's.
static const char *style_of(const allot_params *p, double breadth)
{
    const char *style = allot_params_get(p, "style");
    return strcmp(style, "offset") == 0 && number(p, "depth") > breadth / 2 ? "skeleton" : style;
}

// The fit must do nearly as well as the true parameters do with another seed. Styles overlap in
// what they can make, so one block may come back in another; `judge` sees the rest.
static void round_trip(double length, double breadth, const char *style, const char *params,
                       const char *held, void (*judge)(const allot_params *))
{
    char text[200];
    (void)snprintf(text, sizeof text, "style=%s %s seed=1", style, params);
    allot_survey *survey = grow(length, breadth, text);
    text[strlen(text) - 1] = '2';
    allot_survey *twin = grow(length, breadth, text);
    allot_blocks *blocks = fitted(survey, ALLOT_FIT_SEARCH, held);
    int recovered = 0;
    for (int i = 0; i < BLOCKS; i++) {
        if (strcmp(style_of(params_at(blocks, i), breadth), style) != 0) continue;
        judge(params_at(blocks, i));
        recovered++;
    }
    assert_int_in_range(recovered, BLOCKS - 1, BLOCKS);
    assert_true(assert_alike(survey, blocks) > overlap_of(survey, twin) - 0.1);
    allot_blocks_free(blocks);
    allot_survey_free(survey);
    allot_survey_free(twin);
}

// Of the two bounds that space a row, only the middle shows in its lots.
static double middle(const allot_params *p, const char *low, const char *high)
{
    return (number(p, low) + number(p, high)) / 2;
}

static void judge_skeleton(const allot_params *p)
{
    assert_near(middle(p, "width_min", "width_max"), 14, 1.5);
    assert_near(number(p, "merge_share"), 0, 0);
}

static void skeleton_blocks_come_back(void **state)
{
    (void)state;
    round_trip(180, 64, "skeleton", "width_min=10 width_max=18", "", judge_skeleton);
}

static void judge_recursive(const allot_params *p)
{
    assert_near(number(p, "area_max"), 600, 120);
    assert_near(number(p, "area_min"), 200, 100);
    assert_near(number(p, "street_access"), 0, 0);
}

static void recursive_blocks_come_back(void **state)
{
    (void)state;
    round_trip(170, 120, "recursive", "area_min=200 area_max=600 width_max=40 street_access=0", "",
               judge_recursive);
}

static void judge_offset(const allot_params *p)
{
    assert_string_equal(allot_params_get(p, "inner"), "keep");
    assert_near(number(p, "depth"), 22, 1.5);
    assert_near(middle(p, "area_min", "area_max"), 350, 35);
}

static void offset_blocks_come_back(void **state)
{
    (void)state;
    round_trip(170, 120, "offset", "depth=22 area_min=200 area_max=500", "", judge_offset);
}

// As with styles, one block may end elsewhere. The search's draws follow the point at which a
// block's outline starts, and that differs between versions of GEOS.
static int joined_astray;

static void judge_joined(const allot_params *p)
{
    assert_near(number(p, "merge_share"), 0.4, 0.25);
    joined_astray += fabs(number(p, "merge_share") - 0.4) > 0.15;
    assert_true(number(p, "merge_size") > 6);
    assert_non_null(allot_params_get(p, "merge_side"));
}

static void joined_lots_come_back(void **state)
{
    (void)state;
    round_trip(240, 60, "skeleton",
               "width_min=9 width_max=15 merge_share=0.4 merge_size=20 merge_side=200",
               "style=skeleton", judge_joined);
    assert_int_in_range(joined_astray, 0, 1);
}

static allot_survey *uneven_row(void)
{
    holdings list = {0};
    add_box(&list, 0, 0, 10, 40);
    add_box(&list, 10, 0, 14, 40);
    add_box(&list, 24, 0, 10, 40);
    add_box(&list, 34, 0, 14, 40);
    add_box(&list, 100, 0, 300, 200);
    return surveyed(context, &list);
}

static void moments_are_the_papers_rule(void **state)
{
    (void)state;
    allot_survey *survey = uneven_row();
    allot_blocks *blocks = fitted(survey, ALLOT_FIT_MOMENTS, "");
    // Areas are 480 give or take 80, and widths 12 give or take 2.
    const char *names[] = {"area_min", "area_max", "width_min", "width_max"};
    const char *wanted[] = {"320", "640", "8", "16"};
    for (int i = 0; i < 4; i++)
        assert_string_equal(allot_params_get(params_at(blocks, 0), names[i]), wanted[i]);
    assert_null(allot_params_get(params_at(blocks, 0), "style"));
    allot_blocks_free(blocks);

    allot_fit_options options = {sizeof options, ALLOT_FIT_MOMENTS, .k = 7};
    assert_ok(allot_survey_fit(context, survey, &options, &blocks));
    assert_near(number(params_at(blocks, 0), "area_min"), 0, 0);
    assert_near(number(params_at(blocks, 0), "area_max"), 1040, 0);
    allot_blocks_free(blocks);
    options.k = -1;
    assert_int_equal(allot_survey_fit(context, survey, &options, &blocks), ALLOT_BAD_OPTION);
    assert_null(blocks);
    allot_survey_free(survey);
}

static void what_is_held_stays(void **state)
{
    (void)state;
    allot_survey *survey = uneven_row();
    allot_blocks *blocks = fitted(survey, ALLOT_FIT_SEARCH, "");
    assert_string_equal(allot_params_get(params_at(blocks, 1), "style"), "none");
    allot_blocks_free(blocks);

    blocks = fitted(survey, ALLOT_FIT_SEARCH, "style=offset area_min=1234.5 snap=2 seed=5");
    for (int i = 0; i < 2; i++) {
        const allot_params *p = params_at(blocks, i);
        assert_string_equal(allot_params_get(p, "style"), "offset");
        assert_near(number(p, "area_min"), 1234.5, 0);
        assert_near(number(p, "snap"), 2, 0);
        assert_null(allot_params_get(p, "seed"));
        assert_ok(allot_params_check(context, p));
    }
    allot_blocks_free(blocks);

    assert_int_equal(notices, 0);
    allot_blocks_free(
        fitted(survey, ALLOT_FIT_SEARCH, "style=recursive street_access=0 area_max=1"));
    assert_int_equal(notices, 2);
    allot_survey_free(survey);
}

static void a_preset_grows_the_same_kind_of_lots_elsewhere(void **state)
{
    (void)state;
    const char *style = "style=skeleton width_min=5 width_max=8 area_min=80 area_max=400";
    allot_survey *old = grow(110, 50, style);
    allot_params *preset;
    assert_ok(allot_survey_preset(context, old, NULL, &preset));
    allot_survey *wanted = grow(160, 52, style);
    allot_blocks *blocks = fitted(wanted, ALLOT_FIT_MOMENTS, "");
    for (int i = 0; i < BLOCKS; i++) assert_ok(allot_blocks_set_params(context, blocks, i, preset));
    assert_true(assert_alike(wanted, blocks) > 0.5);
    allot_blocks_free(blocks);
    allot_params_free(preset);
    allot_survey_free(old);
    allot_survey_free(wanted);
}

static void odd_blocks_fit_alike_on_any_number_of_threads(void **state)
{
    (void)state;
    holdings list = {0};
    for (uint64_t seed = 0; seed < SHAPE_KINDS; seed++) {
        shape block;
        shape_random(&block, seed);
        shape_move(&block, 0, 2000.0 * (double)seed, 0);
        add_divided(&list, &block, "area_max=2500 width_max=60 irregularity=0.8");
    }
    allot_survey *survey = surveyed(context, &list);
    allot_blocks *blocks[2];
    for (int k = 0; k < 2; k++) {
        allot_context_set_threads(context, k ? 3 : 1);
        blocks[k] = fitted(survey, ALLOT_FIT_SEARCH, "");
    }
    assert_true(allot_blocks_count(blocks[0]) >= SHAPE_KINDS);
    for (int64_t i = 0; i < allot_blocks_count(blocks[0]); i++)
        for (int32_t p = 0; p < allot_param_count(ALLOT_SCOPE_LOTS); p++) {
            const char *name = allot_param_at(ALLOT_SCOPE_LOTS, p)->name;
            const char *a = allot_params_get(params_at(blocks[0], i), name);
            const char *b = allot_params_get(params_at(blocks[1], i), name);
            assert_string_equal(a ? a : "", b ? b : "");
        }
    for (int k = 0; k < 2; k++) allot_blocks_free(blocks[k]);
    allot_survey_free(survey);
}

static allot_status fit_all(allot_context *own, void *survey)
{
    allot_blocks *blocks;
    allot_params *preset = NULL;
    allot_status status = allot_survey_fit(own, survey, NULL, &blocks);
    allot_fit_options moments = {sizeof moments, .method = ALLOT_FIT_MOMENTS};
    if (status == ALLOT_OK) status = allot_survey_preset(own, survey, &moments, &preset);
    allot_blocks_free(blocks);
    allot_params_free(preset);
    return status;
}

static void every_failed_allocation_is_reported(void **state)
{
    (void)state;
    holdings list = {0};
    add_box(&list, 0, 0, 10, 30);
    add_box(&list, 10, 0, 10, 30);
    allot_survey *survey = surveyed(context, &list);
    assert_survives_no_memory(fit_all, survey);
    allot_survey_free(survey);
}

int main(void)
{
    context = allot_context_new(NULL);
    allot_context_on_notice(context, count_notice, NULL);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(skeleton_blocks_come_back),
        cmocka_unit_test(recursive_blocks_come_back),
        cmocka_unit_test(offset_blocks_come_back),
        cmocka_unit_test(joined_lots_come_back),
        cmocka_unit_test(moments_are_the_papers_rule),
        cmocka_unit_test(what_is_held_stays),
        cmocka_unit_test(a_preset_grows_the_same_kind_of_lots_elsewhere),
        cmocka_unit_test(odd_blocks_fit_alike_on_any_number_of_threads),
        cmocka_unit_test(every_failed_allocation_is_reported)};
    int failed = cmocka_run_group_tests(tests, NULL, NULL);
    allot_context_free(context);
    return failed;
}
