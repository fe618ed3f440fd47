// Lines far finer than their streets are wide, and stopping in the middle of one large item.
// Work is counted by how often the library asks whether to stop, which follows its steps.
#include "base/context.h"
#include "support/streets.h"

#include "geometry/vector.h"

static allot_context *context;
static int64_t asked, patience;

static bool count_asking(void *user)
{
    (void)user;
    return ++asked > patience;
}

static void circle(allot_point *points, int32_t count, allot_point centre, double radius)
{
    for (int32_t i = 0; i <= count; i++) {
        double angle = 2 * ALT_PI * (i % count) / count;
        points[i] = (allot_point){centre.x + radius * cos(angle), centre.y + radius * sin(angle)};
    }
}

// A block of 190 by 150 m, with one more street in its middle. Gives the land that is left.
static double land_round(const allot_point *points, int32_t count)
{
    allot_network *network;
    allot_blocks *blocks;
    assert_ok(allot_network_new(context, &network));
    add_streets(context, network, "10: 0 0, 200 0, 200 160, 0 160, 0 0");
    allot_street street = {sizeof street, points, count, .width = 10};
    assert_ok(allot_network_add_street(context, network, &street));
    asked = 0;
    patience = 300;
    assert_ok(allot_network_blocks(context, network, NULL, &blocks));
    double area = total_area(blocks);
    allot_blocks_free(blocks);
    allot_network_free(network);
    return area;
}

static void a_small_circle_paves_a_disc(void **state)
{
    (void)state;
    static allot_point points[3001];
    static const double radii[] = {0.005, 0.05, 0.2, 0.6, 2};
    for (int32_t i = 0; i < 2 * ALT_COUNT(radii); i++) {
        int32_t count = i % 2 ? 3000 : 90;
        double reach = radii[i / 2] + 5;
        circle(points, count, (allot_point){50, 40}, radii[i / 2]);
        assert_near(land_round(points, count + 1), 190 * 150 - ALT_PI * reach * reach, 5);
    }
}

static void a_scribble_paves_the_ground_that_it_covers(void **state)
{
    (void)state;
    static allot_point points[3000];
    // Like a ball of wool, it fills a circle of 3 m.
    for (int32_t i = 0; i < ALT_COUNT(points); i++) {
        double radius = 3 * sin(0.074 * i), angle = 0.0226 * i;
        points[i] = (allot_point){50 + radius * cos(angle), 40 + radius * sin(angle)};
    }
    assert_near(land_round(points, ALT_COUNT(points)), 190 * 150 - ALT_PI * 8 * 8, 25);
}

static void a_finely_drawn_curve_keeps_its_course(void **state)
{
    (void)state;
    static allot_point points[20001];
    circle(points, 20000, (allot_point){100, 80}, 30);
    assert_near(land_round(points, 20001), 190 * 150 - ALT_PI * (35 * 35 - 25 * 25), 15);
}

static allot_status ignore(void *user, int64_t index, const allot_parcels *parcels)
{
    (void)user, (void)index, (void)parcels;
    return ALLOT_OK;
}

// Between blocks it asks only a few times, so it can have stopped only inside one.
static void work_on_one_block_can_be_stopped(void **state)
{
    (void)state;
    static allot_point points[20001];
    static const char *const styles[] = {"style=skeleton",
                                         "style=recursive area_min=1 area_max=3 width_min=0"};
    int32_t count = 20000;
    circle(points, count, (allot_point){0, 0}, 200);
    allot_block block = {sizeof block, .outline = {points, &count, 1}};
    allot_blocks *blocks;
    assert_ok(allot_blocks_new(context, &blocks));
    for (int i = 0; i < 2; i++) assert_ok(allot_blocks_add(context, blocks, &block));
    for (int32_t i = 0; i < 2 * ALT_COUNT(styles); i++) {
        allot_params *params = params_of(context, ALLOT_SCOPE_LOTS, styles[i / 2]);
        allot_context_set_threads(context, 1 + i % 2);
        asked = 0;
        patience = 6;
        assert_int_equal(allot_blocks_split(context, blocks, params, ignore, NULL),
                         ALLOT_CANCELLED);
        allot_params_free(params);
    }
    allot_blocks_free(blocks);
}

int main(void)
{
    context = allot_context_new(NULL);
    allot_context_set_threads(context, 1);
    allot_context_on_cancel(context, count_asking, NULL);
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_small_circle_paves_a_disc),
                                       cmocka_unit_test(a_scribble_paves_the_ground_that_it_covers),
                                       cmocka_unit_test(a_finely_drawn_curve_keeps_its_course),
                                       cmocka_unit_test(work_on_one_block_can_be_stopped)};
    int failed = cmocka_run_group_tests(tests, NULL, NULL);
    allot_context_free(context);
    return failed;
}
