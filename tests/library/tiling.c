// The quick way to a result's blocks must measure what the union by GEOS does.
#include "analysis/tiling.h"
#include "support/surveys.h"

#include <stdlib.h>

static allot_context *context;

static bool tiles(const holdings *list)
{
    alt_worker worker = alt_worker_make(&context->allocator);
    allot_polygon outline;
    assert_ok(alt_tiling_outline(&worker, list->items, (int32_t)list->count, 0.5, &outline));
    alt_worker_free(&worker);
    return outline.ring_count > 0;
}

static void assert_measured_alike(holdings *list)
{
    int64_t *blocks = calloc((size_t)list->count, sizeof *blocks);
    assert_non_null(blocks);
    for (int64_t i = 0; i < list->count; i++) blocks[i] = 1;
    allot_survey *surveys[2];
    for (int k = 0; k < 2; k++) {
        allot_survey_input input = input_of(list);
        input.block_ids = blocks;
        input.only_measures = k;
        assert_ok(allot_survey_new(context, &input, &surveys[k]));
    }
    assert_int_equal(allot_survey_count(surveys[0]), allot_survey_count(surveys[1]));
    for (int64_t i = 0; i < allot_survey_count(surveys[0]); i++)
        for (allot_measure m = 0; allot_measure_name(m); m++)
            assert_near(allot_survey_get(surveys[1], i)->measures[m],
                        allot_survey_get(surveys[0], i)->measures[m], 0.1);
    for (int k = 0; k < 2; k++) allot_survey_free(surveys[k]);
    free(blocks);
    free_holdings(list);
}

static void divided_blocks_take_the_quick_way(void **state)
{
    (void)state;
    static shape block;
    for (int k = 0; k < 4; k++) {
        holdings list = {0};
        shape_read(&block, "0 0, 200 0, 210 120, 0 140; 80 50, 80 80, 120 80, 120 50");
        shape_move(&block, 37 * k, 512345, 5812345);
        add_divided(&list, &block, k % 2 ? "style=recursive" : "style=offset");
        assert_true(tiles(&list));
        assert_measured_alike(&list);
    }
}

static void a_crack_or_an_overlap_takes_the_slow_way(void **state)
{
    (void)state;
    for (int k = -1; k <= 1; k += 2) {
        holdings list = {0};
        add_box(&list, 0, 0, 20 + 0.2 * k, 30);
        add_box(&list, 20, 0, 20, 30);
        add_box(&list, 0, 30, 40, 30);
        assert_false(tiles(&list));
        assert_measured_alike(&list);
    }
}

static void a_large_parcel_meets_only_what_is_in_it_or_beside_it(void **state)
{
    (void)state;
    static shape s = {.ends = {103}, .rings = 1};
    for (int i = 0; i <= 100; i++) s.points[i] = (allot_point){3 * i, 3 * i};
    s.points[101] = (allot_point){0, 300};
    s.points[102] = (allot_point){0, 150};
    allot_polygon large = polygon_of(&s);
    holdings list = {0};
    add_polygon(&list, &large);
    add_box(&list, 50, 200, 20, 20);  // In it.
    add_box(&list, -20, 200, 20, 20); // Beside it.
    add_box(&list, 200, 50, 20, 20);  // Only in its box.
    allot_survey *survey = surveyed(context, &list);
    for (int64_t i = 0; i < 4; i++) {
        const allot_surveyed *parcel = allot_survey_get(survey, i);
        assert_near(parcel->measures[ALLOT_MEASURE_NEIGHBORS],
                    ((int[]){2, 1, 1, 0})[parcel->id - 1], 0);
    }
    allot_survey_free(survey);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(divided_blocks_take_the_quick_way),
        cmocka_unit_test(a_crack_or_an_overlap_takes_the_slow_way),
        cmocka_unit_test(a_large_parcel_meets_only_what_is_in_it_or_beside_it)};
    context = allot_context_new(NULL);
    int failed = cmocka_run_group_tests(tests, NULL, NULL);
    allot_context_free(context);
    return failed;
}
