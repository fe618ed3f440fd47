// What the street kernel does for sites: rounded corners, entrances, and roads beside a boundary.
#include "support/streets.h"

#include "base/random.h"
#include "streets/face_blocks.h"

#define FRAME "10: 0 0, 200 0; 10: 200 0, 200 100; 10: 200 100, 0 100; 10: 0 100, 0 0"
#define FIELD "0 0, 200 0, 200 100, 0 100"
#define ACCESS ALLOT_EDGE_ACCESS

static allot_context *context;
static allot_network *network;
static allot_blocks *blocks;

static int clear(void **state)
{
    (void)state;
    allot_blocks_free(blocks);
    allot_network_free(network);
    allot_context_free(context);
    blocks = NULL;
    network = NULL;
    context = NULL;
    return 0;
}

static void draw(const char *streets, uint32_t flags, const char *boundary)
{
    clear(NULL);
    context = allot_context_new(NULL);
    assert_ok(allot_network_new(context, &network));
    if (streets) add_streets(context, network, streets);
    for (int32_t i = 0; i < network->streets.count; i++) network->streets.items[i]->flags |= flags;
    if (!boundary) return;
    shape s;
    shape_read(&s, boundary);
    allot_polygon polygon = polygon_of(&s);
    assert_ok(allot_network_add_boundary(context, network, &polygon));
}

// Returns the first block.
static const allot_block *make(const char *options)
{
    allot_params *params = params_of(context, ALLOT_SCOPE_STREETS, options);
    allot_blocks_free(blocks);
    assert_ok(allot_network_blocks(context, network, params, &blocks));
    allot_params_free(params);
    return allot_blocks_get(blocks, 0);
}

// What four chords of a quarter circle cut off a square corner.
static double corner_loss(double radius)
{
    return radius * radius * (1 - 2 * sin(ALT_PI / 8));
}

static void corners_are_rounded_between_streets_only(void **state)
{
    (void)state;
    draw(FRAME, 0, NULL);
    const allot_block *b = make("corner_radius=6");
    assert_int_equal(points_in(b), 20);
    assert_near(total_area(blocks), 190 * 90 - 4 * corner_loss(6), 1e-6);
    assert_near(length_along(b, 1, NULL, ACCESS), 178 + 4 * 12 * sin(ALT_PI / 16), 1e-6);

    draw("10: 100 0, 100 100; 10: 100 50, 200 50", 0, FIELD);
    make("corner_radius=6");
    assert_near(total_area(blocks), 95 * 100 + 95 * 90 - 2 * corner_loss(6), 1e-6);
}

static void a_corner_takes_no_more_than_half_a_side(void **state)
{
    (void)state;
    draw("10: 0 0, 200 0, 200 30, 0 30, 0 0", 0, NULL);
    make("corner_radius=20");
    assert_near(total_area(blocks), 190 * 20 - 4 * corner_loss(20 * 0.7 * 0.7), 1e-6);
}

static void a_corner_keeps_clear_of_a_hole(void **state)
{
    (void)state;
    draw(FRAME, 0, NULL);
    shape s;
    shape_read(&s, "6 6, 9 6, 9 9, 6 9");
    allot_polygon pond = polygon_of(&s);
    assert_ok(allot_network_add_exclusion(context, network, &pond, NULL));
    assert_int_equal(make("corner_radius=6")->outline.ring_count, 2);
    double lost = 190 * 90 - 9 - 3 * corner_loss(6) - total_area(blocks);
    assert_true(lost > 0 && lost < 1);
}

// Crooked streets give short edges, sharp corners and turning circles that run into each other.
static void rounding_only_takes_a_little_land(void **state)
{
    (void)state;
    for (uint64_t seed = 1; seed <= 60; seed++) {
        draw(NULL, 0, FIELD);
        uint64_t draws = 0;
        for (int s = 0; s < 5; s++) {
            alt_vec points[4];
            for (int i = 0; i < 4; i++) {
                points[i].x = 100 + 110 * alt_random_signed(seed, draws++);
                points[i].y = 50 + 60 * alt_random_signed(seed, draws++);
            }
            uint32_t flags =
                (s % 2 ? ALLOT_STREET_BEZIER : 0U) | (seed % 2 ? ALLOT_STREET_EXACT : 0U);
            allot_street street = {sizeof street, points, 4, flags, 6, 0};
            assert_ok(allot_network_add_street(context, network, &street));
        }
        make("turning_radius=9 corner_radius=0.001");
        allot_blocks *sharp = blocks;
        blocks = NULL;
        make("turning_radius=9 corner_radius=5");
        int64_t kept = 0;
        for (int64_t i = 0; i < allot_blocks_count(sharp); i++) {
            const allot_polygon *was = &allot_blocks_get(sharp, i)->outline;
            const allot_block *block = allot_blocks_get(blocks, kept);
            // Only a scrap that is smaller than what one corner loses may go altogether.
            if (!block || !polygons_meet(was, &block->outline)) {
                assert_true(area_of(was) < 0.7 * 5 * 5);
                continue;
            }
            const allot_polygon *now = &block->outline;
            assert_true(area_of(now) <= area_of(was) + 1e-6 && area_of(now) > area_of(was) / 2);
            kept++;
        }
        assert_int_equal(kept, allot_blocks_count(blocks));
        allot_blocks_free(sharp);
    }
}

static void turning_circles_are_smoother_with_round_corners(void **state)
{
    (void)state;
    draw("10: 100 0, 100 50", 0, FIELD);
    int32_t coarse = points_in(make("turning_radius=15"));
    assert_true(points_in(make("turning_radius=15 corner_radius=0.001")) >= coarse + 12);
}

// The street is a parallelogram between the two sides, with no circle at either end.
static void a_skew_entrance_runs_out_cleanly(void **state)
{
    (void)state;
    const char *fields[] = {FIELD, "0 0, 49 0, 50.5 0.000001, 52 0, 200 0, 200 100, 0 100"};
    for (int i = 0; i < 2; i++) {
        draw("15: 50 0, 107.735026919 100", ALLOT_STREET_EXACT, fields[i]);
        make("turning_radius=15 corner_radius=5");
        assert_int_equal(allot_blocks_count(blocks), 2);
        assert_near(total_area(blocks), 20000 - 100 * 15 / sin(ALT_PI / 3), 1e-3);
    }
}

static void land_fronts_on_a_road_beside_it(void **state)
{
    (void)state;
    const char *beside[] = {"12: -20 -6, 220 -6", "12: -20 -7.5, 220 -7.9",
                            "12: -20 -4.5, 90 -4.2, 220 -6"};
    for (int i = 0; i < 3; i++) {
        draw(beside[i], ALLOT_STREET_EXISTING, FIELD);
        const allot_block *b = make("");
        assert_near(total_area(blocks), 20000, 1e-6);
        assert_near(length_along(b, 1, NULL, ACCESS), 200, 1e-6);
    }
    draw("12: -20 -9, 220 -9", ALLOT_STREET_EXISTING, FIELD);
    assert_near(length_along(make(""), 1, NULL, ACCESS), 0, 0);
    draw("12 no: -20 -6, 220 -6", ALLOT_STREET_EXISTING, FIELD);
    assert_near(length_along(make(""), 1, NULL, 0), 200, 1e-6);
    draw("12: -20 -6, 220 -6", 0, FIELD);
    assert_near(length_along(make(""), 1, NULL, ACCESS), 0, 0);
    // Land that was surveyed to the middle of the road does not get the road.
    draw("12: -20 -1, 220 -1", ALLOT_STREET_EXISTING, FIELD);
    assert_near(length_along(make(""), 1, NULL, ACCESS), 200, 1e-6);
    assert_near(total_area(blocks), 200 * 95, 1e-6);
}

static void one_worker_makes_the_same_blocks(void **state)
{
    (void)state;
    draw("10: 100 0, 100 100; 10: 100 50, 160 50", 0, FIELD);
    make("turning_radius=12 corner_radius=4");
    alt_worker worker = {0};
    alt_batch batch = {0};
    assert_ok(alt_network_blocks(&worker, network, (alt_street_settings){10, 0.5, 12, 4}, &batch));
    assert_int_equal(batch.blocks.count, allot_blocks_count(blocks));
    for (int32_t i = 0; i < batch.blocks.count; i++)
        assert_near(area_of(&batch.blocks.items[i].outline),
                    area_of(&allot_blocks_get(blocks, i)->outline), 0);
    alt_arena_free(&batch.arena);
    alt_worker_free(&worker);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(corners_are_rounded_between_streets_only),
        cmocka_unit_test(a_corner_takes_no_more_than_half_a_side),
        cmocka_unit_test(a_corner_keeps_clear_of_a_hole),
        cmocka_unit_test(rounding_only_takes_a_little_land),
        cmocka_unit_test(turning_circles_are_smoother_with_round_corners),
        cmocka_unit_test(a_skew_entrance_runs_out_cleanly),
        cmocka_unit_test(land_fronts_on_a_road_beside_it),
        cmocka_unit_test(one_worker_makes_the_same_blocks),
    };
    return cmocka_run_group_tests(tests, NULL, clear);
}
