#include "geometry/polygon.h"
#include "support/lots.h"

#include <stdio.h>

#define EVEN "style=recursive irregularity=0 "
#define RECTANGLE "0 0, 160 0, 160 40, 0 40"
#define SQUARE "0 0, 160 0, 160 160, 0 160"

static shape s;

static void a_rectangle_halves_into_equal_lots(void **state)
{
    (void)state;
    const allot_parcels *parcels = divide_text(RECTANGLE, NULL, EVEN);
    assert_int_equal(allot_parcels_count(parcels), 8);
    assert_string_equal(allot_parcels_style(parcels), "recursive");
    EACH_PARCEL (p, parcels) {
        assert_near(p->area, 800, 1e-9);
        assert_near(p->width, 20, 1e-9);
        assert_near(p->depth, 40, 1e-9);
        assert_int_equal(p->flags, 0);
    }
}

static void a_lot_starts_with_its_widest_street_and_knows_its_edges(void **state)
{
    (void)state;
    const allot_parcels *parcels = divide_text(RECTANGLE, "5-58", EVEN "area_max=400");
    const allot_parcel *p = parcel_at(parcels, 1, 1);
    assert_int_equal(p->outline.ring_ends[0], 4);
    assert_true(alt_same(p->outline.points[0], (alt_vec){0, 20}));
    assert_true(alt_same(p->outline.points[1], (alt_vec){0, 0}));
    assert_int_equal(p->street_id, 4);
    assert_near(p->frontage, 40, 1e-9);
    assert_int_equal(p->neighbors, 2);
    assert_memory_equal(p->street_widths, ((double[]){16, 10, 0, 0}), 4 * sizeof(double));
    const uint8_t roles[] = {ALLOT_ROLE_FRONT, ALLOT_ROLE_FRONT, ALLOT_ROLE_REAR, ALLOT_ROLE_SIDE};
    assert_memory_equal(p->edge_roles, roles, 4);
    assert_near(parcel_at(parcels, 159, 1)->frontage, 20, 1e-9);
}

static void street_access_is_a_chance_and_at_one_a_guarantee(void **state)
{
    (void)state;
    const allot_parcels *parcels = divide_text(SQUARE, NULL, EVEN "street_access=0 area_max=400");
    assert_int_equal(allot_parcels_count(parcels), 64);
    assert_int_equal(count_flag(parcels, ALLOT_FLAG_LANDLOCKED), 36);
    parcels = divide_text(SQUARE, NULL, EVEN "street_access=0.7 area_max=400");
    assert_int_in_range(count_flag(parcels, ALLOT_FLAG_LANDLOCKED), 1, 35);
    parcels = divide_text(SQUARE, NULL, EVEN "area_max=400");
    assert_int_equal(count_flag(parcels, ALLOT_FLAG_LANDLOCKED), 0);
    assert_true(count_flag(parcels, ALLOT_FLAG_LARGE) > 0);
}

static void a_block_with_no_street_stays_whole_unless_access_is_waived(void **state)
{
    (void)state;
    assert_int_equal(count_kind(divide_text(RECTANGLE, "----", EVEN), ALLOT_KIND_WHOLE), 1);
    const allot_parcels *parcels = divide_text(RECTANGLE, "----", EVEN "street_access=0");
    assert_int_equal(count_flag(parcels, ALLOT_FLAG_LANDLOCKED), 8);
}

static void close_bounds_are_both_kept(void **state)
{
    (void)state;
    const allot_parcels *parcels =
        divide_text("0 0, 122 0, 122 20, 0 20", NULL, "style=recursive area_min=330 area_max=370");
    assert_int_equal(allot_parcels_count(parcels), 7);
    EACH_PARCEL (p, parcels) assert_int_equal(p->flags, 0);
}

static void a_cut_snaps_to_a_near_corner(void **state)
{
    (void)state;
    const char *outline = "0 0, 60 0, 60 20, 30.6 20, 30.6 22, 0 22";
    assert_near(parcel_at(divide_text(outline, NULL, EVEN), 1, 1)->area, 30.6 * 22, 1e-9);
    assert_near(parcel_at(divide_text(outline, NULL, EVEN "snap=0.5"), 1, 1)->area, 30 * 22, 1e-9);
}

static void sharp_corners_are_cut_off_by_a_line_of_the_given_length(void **state)
{
    (void)state;
    const allot_parcels *parcels = divide_text(RECTANGLE, NULL, "style=none corner_width=10");
    assert_int_equal(count_kind(parcels, ALLOT_KIND_CORNER), 4);
    assert_near(parcel_at(parcels, 1, 1)->area, 25, 1e-9);
    assert_near(parcel_at(parcels, 80, 20)->area, 6300, 1e-9);
    assert_int_equal(parcel_at(parcels, 1, 1)->flags, 0);
    parcels = divide_text(RECTANGLE, "5-55", EVEN "corner_width=10");
    assert_int_equal(count_kind(parcels, ALLOT_KIND_CORNER), 2);
    parcels = divide_text(RECTANGLE, NULL, EVEN "corner_width=10 corner_angle_max=90");
    assert_int_equal(count_kind(parcels, ALLOT_KIND_CORNER), 0);
}

static void rules_hold_unless_their_chance_lets_a_breach_through(void **state)
{
    (void)state;
    assert_int_equal(allot_parcels_count(divide_text(RECTANGLE, NULL, EVEN "rule=area>=1600")), 4);
    assert_int_equal(allot_parcels_count(divide_text(RECTANGLE, NULL, EVEN "rule=area>=1600@1")),
                     8);
    const allot_parcels *parcels =
        divide_text("0 0, 400 0, 400 10, 0 10", NULL, EVEN "rule=aspect<=2.5");
    EACH_PARCEL (p, parcels) assert_near(p->depth, 25, 1e-9);
    parcels = divide_text(RECTANGLE, "5---", EVEN "rule=frontage>=40");
    EACH_PARCEL (p, parcels) assert_near(p->frontage, 40, 1e-9);
    parcels =
        divide_text(SQUARE, "55w5", EVEN "street_access=0 rule=frontage:water>=20;access=water");
    assert_int_equal(allot_parcels_count(parcels), 8);
}

static void a_rules_chance_is_drawn_once_for_a_lot(void **state)
{
    (void)state;
    int split = 0;
    for (int seed = 0; seed < 400; seed++) {
        char params[80];
        (void)snprintf(params, sizeof params, EVEN "rule=area>=900@0.25 seed=%d", seed);
        split += allot_parcels_count(divide_text("0 0, 50 0, 50 20, 0 20", NULL, params)) == 2;
    }
    assert_int_in_range(split, 75, 125);
}

static void random_blocks_are_tiled_within_the_bounds(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < 600; seed++) {
        shape_random(&s, seed);
        if (seed % 5) shape_move(&s, (double)seed * 7, 5e5, 58e5);
        const char *params[] = {"style=recursive corner_width=8", "style=recursive irregularity=1",
                                "style=recursive irregularity=0 street_access=0"};
        uint64_t which = seed / SHAPE_KINDS % 3;
        const allot_parcels *parcels = divide(&s, NULL, params[which], seed);
        assert_int_equal(count_flag(parcels, ALLOT_FLAG_FALLBACK), 0);
        if (which < 2) assert_int_equal(count_flag(parcels, ALLOT_FLAG_LANDLOCKED), 0);
        if (count_kind(parcels, ALLOT_KIND_LOT) == 1) continue;
        EACH_PARCEL (p, parcels)
            assert_true(p->kind == ALLOT_KIND_CORNER || (p->area > 199.999 && p->width > 7.999));
    }
}

static void a_moved_block_gets_the_same_lots(void **state)
{
    (void)state;
    static double areas[4096];
    for (uint64_t seed = 0; seed < 120; seed++) {
        const char *params = seed / SHAPE_KINDS % 2 ? EVEN : "style=recursive corner_width=8";
        shape_random(&s, seed);
        const allot_parcels *parcels = divide(&s, NULL, params, seed);
        int64_t count = allot_parcels_count(parcels);
        EACH_PARCEL (p, parcels) areas[p->id] = p->area;
        shape_move(&s, 31 + (double)seed, 5e5, 58e5);
        parcels = divide(&s, NULL, params, seed);
        assert_int_equal(allot_parcels_count(parcels), count);
        EACH_PARCEL (p, parcels) assert_near(p->area, areas[p->id], 1e-3);
    }
}

static void lots_gives_exactly_that_many_of_equal_area(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < 600; seed++) {
        int wanted = 1 + (int)(seed / SHAPE_KINDS % 23);
        char params[32];
        (void)snprintf(params, sizeof params, "lots=%d", wanted);
        shape_random(&s, seed);
        shape_move(&s, (double)seed, 5e5, 58e5);
        allot_polygon whole = polygon_of(&s);
        const allot_parcels *parcels = divide(&s, NULL, params, seed);
        if (allot_parcels_count(parcels) != wanted) fail_msg("case %d", (int)seed);
        EACH_PARCEL (p, parcels) assert_near(p->area * wanted / alt_polygon_area(&whole), 1, 1e-3);
    }
}

static void land_that_no_straight_line_halves_is_still_halved(void **state)
{
    (void)state;
    // Three thin arms meet at (0, 0). Each turns a corner and ends in a field of 10,000 m2.
    const char *outline =
        "-1 -1, -1 -200, -200 -200, -200 -150, -300 -150, -300 -250, -200 -250, "
        "-200 -202, 1 -202, 1 -1, 202 -1, 202 200, 250 200, 250 300, 150 300, "
        "150 200, 200 200, 200 1, -200 1, -200 200, -150 200, -150 300, -250 300, "
        "-250 200, -202 200, -202 -1";
    const allot_parcels *parcels = divide_text(outline, NULL, "lots=2");
    assert_int_equal(allot_parcels_count(parcels), 2);
    assert_near(allot_parcels_get(parcels, 0)->area / allot_parcels_get(parcels, 1)->area, 1, 1e-3);
}

// The crack narrows from a tenth of a millimetre to nothing, and the first choice of cuts ends in
// it.
static void a_hairline_crack_does_not_leave_a_block_whole(void **state)
{
    (void)state;
    const allot_parcels *parcels =
        divide_text("185 235, 185 185, 79 79, 184.9999 185.0001, 75 75, 0 0", NULL,
                    "style=recursive area_min=0 width_min=0 irregularity=0 corner_width=6 snap=0");
    assert_int_equal(count_flag(parcels, ALLOT_FLAG_FALLBACK), 0);
    assert_true(allot_parcels_count(parcels) >= 4625 / 800);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_rectangle_halves_into_equal_lots),
        cmocka_unit_test(a_lot_starts_with_its_widest_street_and_knows_its_edges),
        cmocka_unit_test(street_access_is_a_chance_and_at_one_a_guarantee),
        cmocka_unit_test(a_block_with_no_street_stays_whole_unless_access_is_waived),
        cmocka_unit_test(close_bounds_are_both_kept),
        cmocka_unit_test(a_cut_snaps_to_a_near_corner),
        cmocka_unit_test(sharp_corners_are_cut_off_by_a_line_of_the_given_length),
        cmocka_unit_test(rules_hold_unless_their_chance_lets_a_breach_through),
        cmocka_unit_test(a_rules_chance_is_drawn_once_for_a_lot),
        cmocka_unit_test(random_blocks_are_tiled_within_the_bounds),
        cmocka_unit_test(a_moved_block_gets_the_same_lots),
        cmocka_unit_test(lots_gives_exactly_that_many_of_equal_area),
        cmocka_unit_test(land_that_no_straight_line_halves_is_still_halved),
        cmocka_unit_test(a_hairline_crack_does_not_leave_a_block_whole),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
