// Lots that are joined into larger ones.
#include "support/lots.h"

#include <stdio.h>

#define LONG_BLOCK "0 0, 300 0, 300 60, 0 60"
// Two rows of thirty lots, each 10 by 30 m.
#define ROWS "style=skeleton width_min=8 width_max=12 irregularity=0 "

static void the_share_and_the_size_are_kept(void **state)
{
    (void)state;
    assert_int_equal(allot_parcels_count(divide_text(LONG_BLOCK, NULL, ROWS)), 60);
    double largest = 0;
    for (int seed = 1; seed <= 20; seed++) {
        char params[200];
        (void)snprintf(params, sizeof params, ROWS "merge_share=0.4 merge_size=4 seed=%d", seed);
        const allot_parcels *parcels = divide_text(LONG_BLOCK, NULL, params);
        int64_t plain = 0;
        EACH_PARCEL (p, parcels) {
            assert_near(p->area, 300 * round(p->area / 300), 1e-6);
            assert_int_equal(p->flags, (p->area > 800 ? ALLOT_FLAG_LARGE : 0) |
                                           (p->width > 12 ? ALLOT_FLAG_WIDE : 0));
            plain += p->area < 301;
            largest = fmax(largest, p->area);
        }
        assert_int_in_range(plain, 36, 37);
        assert_int_equal(allot_parcels_count(parcels), 36 + 6);
    }
    assert_true(largest > 9 * 300); // Their sizes differ widely.
}

static void a_large_holding_is_compact(void **state)
{
    (void)state;
    const allot_parcels *parcels =
        divide_text(LONG_BLOCK, NULL, ROWS "merge_share=0.4 merge_size=100");
    assert_int_equal(allot_parcels_count(parcels), 37);
    EACH_PARCEL (p, parcels)
        if (p->area > 301) assert_true(p->width > 59 && p->depth < 161);
    parcels = divide_text(LONG_BLOCK, NULL, ROWS "merge_share=1 merge_size=100");
    assert_int_equal(allot_parcels_count(parcels), 1);
}

static void the_largest_lies_on_the_side_that_is_asked_for(void **state)
{
    (void)state;
    // The block's east end, turned by each angle, and the west end of the block as it is.
    static const int turns[] = {0, 90, 215, 0}, sides[] = {0, 90, -145, 180};
    for (int i = 0; i < 4; i++) {
        shape block, probe;
        shape_read(&block, LONG_BLOCK);
        shape_read(&probe, i < 3 ? "285 25, 0 0, 0 1" : "15 25, 0 0, 0 1");
        shape_move(&block, turns[i], 500, 700);
        shape_move(&probe, turns[i], 500, 700);
        char params[200];
        (void)snprintf(params, sizeof params, ROWS "merge_share=0.3 merge_size=50 merge_side=%d",
                       sides[i]);
        const allot_parcels *parcels = divide(&block, NULL, params, 0);
        assert_near(parcel_at(parcels, probe.points[0].x, probe.points[0].y)->area, 18 * 300, 1e-6);
    }
}

static void kept_land_corners_and_equal_lots_are_left_alone(void **state)
{
    (void)state;
    const char *square = "0 0, 150 0, 150 150, 0 150";
    const allot_parcels *parcels =
        divide_text(square, NULL, "style=offset corner_width=5 merge_share=1 merge_size=6");
    assert_near(parcel_at(parcels, 75, 75)->area, 100 * 100, 1e-6);
    assert_int_equal(count_kind(parcels, ALLOT_KIND_CORNER), 4);
    assert_int_equal(allot_parcels_count(divide_text(square, NULL, "lots=9 merge_share=1")), 9);
}

static void any_block_is_still_tiled(void **state)
{
    (void)state;
    static const char *const styles[] = {"recursive", "recursive street_access=0", "skeleton",
                                         "offset depth=15 inner=recursive", "auto corner_width=4"};
    for (uint64_t seed = 0; seed < 300; seed++) {
        shape block;
        shape_random(&block, seed);
        char params[200];
        (void)snprintf(params, sizeof params,
                       "style=%s area_max=400 merge_share=0.%d merge_size=%d", styles[seed % 5],
                       (int)(seed % 7) + 3, 2 << (seed % 4));
        const allot_parcels *parcels = divide(&block, NULL, params, seed);
        assert_int_equal(count_flag(parcels, ALLOT_FLAG_FALLBACK), 0);
        if (seed % 5 != 1) assert_int_equal(count_flag(parcels, ALLOT_FLAG_LANDLOCKED), 0);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_share_and_the_size_are_kept),
        cmocka_unit_test(a_large_holding_is_compact),
        cmocka_unit_test(the_largest_lies_on_the_side_that_is_asked_for),
        cmocka_unit_test(kept_land_corners_and_equal_lots_are_left_alone),
        cmocka_unit_test(any_block_is_still_tiled)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
