#include "geometry/polygon.h"
#include "support/lots.h"

#define EVEN "irregularity=0 "
#define SKELETON EVEN "style=skeleton "
#define BLOCK "0 0, 160 0, 160 60, 0 60"
#define DEEP "0 0, 210 0, 210 150, 0 150"

static shape s;

static void assert_all_lots_are(const allot_parcels *parcels, int64_t count, double width,
                                double depth)
{
    assert_int_equal(count_kind(parcels, ALLOT_KIND_LOT), count);
    EACH_PARCEL (p, parcels) {
        if (p->kind != ALLOT_KIND_LOT) continue;
        assert_near(p->width, width, 1e-6);
        assert_near(p->depth, depth, 1e-6);
        assert_near(p->area, width * depth, 1e-5);
        assert_int_equal(p->flags, 0);
    }
}

static void a_rectangle_gets_two_rows_with_no_diagonals(void **state)
{
    (void)state;
    assert_all_lots_are(divide_text(BLOCK, NULL, SKELETON), 20, 16, 30);
    assert_all_lots_are(divide_text(BLOCK, NULL, SKELETON "width_min=16 width_max=24"), 16, 20, 30);
    assert_all_lots_are(divide_text("0 0, 64 0, 64 64, 0 64", NULL, SKELETON), 8, 16, 32);
}

static void a_strip_goes_on_past_a_junction_and_leaves_no_thin_lot(void **state)
{
    (void)state;
    const char *outline = "0 0, 71 0, 165 0, 165 60, 0 60";
    assert_all_lots_are(divide_text(outline, "56555", SKELETON), 20, 16.5, 30);
}

static void the_wider_or_the_longer_street_wins_a_corner(void **state)
{
    (void)state;
    const allot_parcels *parcels = divide_text(BLOCK, "5558", SKELETON);
    assert_ptr_equal(parcel_at(parcels, 1, 1), parcel_at(parcels, 29, 1));
    assert_near(parcel_at(parcels, 1, 1)->area, 15 * 30, 1e-6);
    assert_int_equal(parcel_at(parcels, 29, 20)->street_id, 4);
    assert_all_lots_are(divide_text(BLOCK, "5558", SKELETON "corner_alignment=length"), 20, 16, 30);
    parcels = divide_text(BLOCK, "8585", SKELETON "corner_alignment=ends");
    assert_ptr_equal(parcel_at(parcels, 1, 1), parcel_at(parcels, 29, 1));
    assert_int_equal(parcel_at(parcels, 29, 20)->street_id, 4);
    assert_int_equal(parcel_at(parcels, 131, 20)->street_id, 2);
}

static void a_reflex_corner_keeps_its_diagonal(void **state)
{
    (void)state;
    const allot_parcels *parcels =
        divide_text("0 0, 200 0, 200 60, 60 60, 60 200, 0 200", NULL, SKELETON);
    assert_ptr_not_equal(parcel_at(parcels, 45.1, 45), parcel_at(parcels, 45, 45.1));
}

static void a_shallow_block_gets_one_row(void **state)
{
    (void)state;
    const char *outline = "0 0, 160 0, 160 28, 0 28";
    assert_all_lots_are(divide_text(outline, NULL, SKELETON), 10, 16, 28);
    assert_all_lots_are(divide_text(outline, NULL, SKELETON "shallow=0.4 area_min=150"), 20, 14,
                        16);
}

static void a_thin_frame_gets_one_row_on_each_side(void **state)
{
    (void)state;
    const allot_parcels *parcels =
        divide_text("0 0, 96 0, 96 208, 0 208; 16 16, 80 16, 80 192, 16 192", NULL, SKELETON);
    for (int y = 24; y < 192; y += 16) {
        assert_ptr_equal(parcel_at(parcels, 1, y), parcel_at(parcels, 15, y));
        assert_near(parcel_at(parcels, 95, y)->area, 256, 30);
    }
}

static void an_edge_with_no_access_carries_no_fronts(void **state)
{
    (void)state;
    assert_all_lots_are(divide_text("0 0, 160 0, 160 40, 0 40", "5-w-", SKELETON), 10, 16, 40);
    const allot_parcels *parcels =
        divide_text("0 0, 160 0, 160 100, 0 100", "5-w-", SKELETON "depth=30");
    assert_all_lots_are(parcels, 10, 16, 30);
    assert_int_equal(count_kind(parcels, ALLOT_KIND_INNER), 1);
}

static void a_finite_depth_leaves_a_patio_that_any_style_divides(void **state)
{
    (void)state;
    const allot_parcels *parcels = divide_text(DEEP, NULL, SKELETON "depth=30");
    assert_int_equal(count_kind(parcels, ALLOT_KIND_INNER), 1);
    assert_near(parcel_at(parcels, 100, 75)->area, 150 * 90, 1e-6);
    const char *inners[] = {SKELETON "depth=30 inner=recursive", SKELETON "depth=30 inner=skeleton",
                            SKELETON "depth=30 inner=offset", SKELETON "depth=30 inner=auto"};
    for (int i = 0; i < 4; i++) {
        double area = 0;
        parcels = divide_text(DEEP, NULL, inners[i]);
        EACH_PARCEL (p, parcels) {
            assert_true(p->area <= 800 && p->flags == 0);
            if (p->kind == ALLOT_KIND_INNER) area += p->area;
        }
        assert_near(area, 150 * 90, 1e-6);
    }
}

static void offset_lots_are_spaced_by_area(void **state)
{
    (void)state;
    const char *outline = "0 0, 200 0, 200 150, 0 150";
    assert_all_lots_are(divide_text(outline, NULL, EVEN "style=offset"), 30, 20, 25);
    const allot_parcels *parcels = divide_text(outline, NULL, EVEN "style=offset corner_width=6");
    assert_int_equal(count_kind(parcels, ALLOT_KIND_CORNER), 4);
    // The offset collapses.
    assert_all_lots_are(divide_text("0 0, 200 0, 200 50, 0 50", NULL, EVEN "style=offset"), 20, 20,
                        25);
}

static void a_cul_de_sac_gets_a_fan(void **state)
{
    (void)state;
    const allot_parcels *parcels = divide_text(
        "0 0, 95 0, 95 70, 91.3 75, 90 80, 91.3 85, 95 88.7, 100 90, 105 88.7, 108.7 85, 110 80, "
        "108.7 75, 105 70, 105 0, 200 0, 200 180, 0 180",
        NULL, SKELETON "depth=30");
    const allot_parcel *last = NULL;
    int lots = 0;
    for (int degrees = 0; degrees <= 180; degrees += 2) {
        double angle = (degrees + 0.1) * ALT_PI / 180;
        const allot_parcel *p = parcel_at(parcels, 100 + 30 * cos(angle), 80 + 30 * sin(angle));
        assert_true(p->kind == ALLOT_KIND_LOT && p->flags == 0);
        lots += p != last;
        last = p;
    }
    assert_int_in_range(lots, 4, 8);
}

static void auto_chooses_by_the_blocks_depth(void **state)
{
    (void)state;
    assert_string_equal(allot_parcels_style(divide_text(BLOCK, NULL, "")), "skeleton");
    assert_string_equal(allot_parcels_style(divide_text("0 0, 300 0, 300 5, 0 5", NULL, "")),
                        "none");
    const allot_parcels *parcels = divide_text("0 0, 3000 0, 3000 2000, 0 2000", NULL, "");
    assert_string_equal(allot_parcels_style(parcels), "offset");
    assert_int_equal(count_kind(parcels, ALLOT_KIND_INNER), 1);
    assert_true(parcel_at(parcels, 1500, 1000)->area > 0.9 * 6e6);
    assert_int_equal(count_flag(parcels, ALLOT_FLAG_LARGE), 0);
}

static int64_t vertex_count(const allot_parcels *parcels)
{
    int64_t count = 0;
    EACH_PARCEL (p, parcels) count += alt_point_count(&p->outline);
    return count;
}

static void simplify_removes_vertices(void **state)
{
    (void)state;
    shape_random(&s, 1 + SHAPE_KINDS);
    int64_t exact = vertex_count(divide(&s, NULL, SKELETON "simplify=0", 0));
    assert_true(vertex_count(divide(&s, NULL, SKELETON "simplify=1", 0)) < exact - 10);
}

static void irregular_widths_stay_within_their_bounds(void **state)
{
    (void)state;
    double least = INFINITY, most = 0;
    const allot_parcels *parcels =
        divide_text("0 0, 1600 0, 1600 60, 0 60", "5-5-", "style=skeleton irregularity=1");
    EACH_PARCEL (p, parcels) {
        least = fmin(least, p->frontage);
        most = fmax(most, p->frontage);
    }
    assert_true(least >= 8 && least < 12 && most > 20 && most <= 24);
}

static const char *const styles[] = {
    "style=skeleton",
    SKELETON "depth=20",
    "style=offset inner=skeleton corner_width=6",
    "",
    "style=skeleton depth=35 irregularity=1 simplify=1 inner=recursive",
    EVEN "style=offset inner=offset"};

static void random_blocks_are_tiled_with_lots_on_streets(void **state)
{
    (void)state;
    static allot_edge edges[SHAPE_POINTS];
    for (uint64_t seed = 0; seed < 1080; seed++) {
        shape_random(&s, seed);
        if (seed % 5) shape_move(&s, (double)seed * 7, 5e5, 58e5);
        for (uint64_t i = 0; i < (uint64_t)s.ends[s.rings - 1]; i++)
            edges[i] = (allot_edge){.width = i % 3 ? 10 : 16, .flags = (seed + i / 2) % 7 != 0};
        const allot_parcels *parcels =
            divide(&s, seed % 7 < 3 ? edges : NULL, styles[seed / SHAPE_KINDS % 6], seed);
        if (count_flag(parcels, ALLOT_FLAG_FALLBACK | ALLOT_FLAG_LANDLOCKED) > 0)
            fail_msg("case %d", (int)seed);
    }
}

static void a_moved_block_gets_the_same_lots(void **state)
{
    (void)state;
    static allot_point middles[4096];
    static double areas[4096];
    for (uint64_t seed = 0; seed < 180; seed++) {
        if (seed % SHAPE_KINDS == 5) continue; // Its details are finer than the move's rounding.
        const char *params = styles[seed / SHAPE_KINDS % 2 ? 0 : 3];
        shape_random(&s, seed);
        const allot_parcels *parcels = divide(&s, NULL, params, seed);
        int64_t count = allot_parcels_count(parcels);
        EACH_PARCEL (p, parcels) {
            alt_vec front = alt_sub(p->outline.points[1], p->outline.points[0]);
            middles[p->id] = alt_step(alt_step(p->outline.points[0], front, 0.5),
                                      alt_unit(alt_left(front)), 1e-3);
            areas[p->id] = p->area;
        }
        shape_move(&s, 90, 5e5, 58e5);
        parcels = divide(&s, NULL, params, seed);
        if (allot_parcels_count(parcels) != count) fail_msg("case %d", (int)seed);
        for (int64_t i = 1; i <= count; i++)
            if (fabs(parcel_at(parcels, 5e5 - middles[i].y, 58e5 + middles[i].x)->area - areas[i]) >
                0.01)
                fail_msg("case %d", (int)seed);
    }
}

// Three lobes make one strip, whose ridges lie between edges that have turned by 120 degrees.
static void rays_stop_at_the_ridges_of_a_deep_round_block(void **state)
{
    (void)state;
    s = (shape){.ends = {600}, .rings = 1};
    for (int i = 0; i < 600; i++) {
        double angle = 2 * ALT_PI * i / 600, radius = 300 + 60 * sin(3 * angle);
        s.points[i] = (allot_point){radius * cos(angle), radius * sin(angle)};
    }
    const allot_parcels *parcels = divide(&s, NULL, "style=skeleton", 0);
    // No land is further than 240 m from the street.
    EACH_PARCEL (p, parcels) assert_true(p->depth < 245 && p->area < 6000);
}

// Two cracks, each four micrometres wide, lie side by side. They have no sound skeleton.
static void a_block_with_no_skeleton_is_cut_recursively_and_says_so(void **state)
{
    (void)state;
    const allot_parcels *parcels =
        divide_text("0.000004 75.000004, 75 75, 0.000004 155.000004, 195 210, 0 225, 0 75, 55 75",
                    NULL, "style=skeleton");
    assert_string_equal(allot_parcels_style(parcels), "recursive");
    assert_true(allot_parcels_count(parcels) > 5);
    assert_int_equal(count_flag(parcels, ALLOT_FLAG_FALLBACK), allot_parcels_count(parcels));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_rectangle_gets_two_rows_with_no_diagonals),
        cmocka_unit_test(a_strip_goes_on_past_a_junction_and_leaves_no_thin_lot),
        cmocka_unit_test(the_wider_or_the_longer_street_wins_a_corner),
        cmocka_unit_test(a_reflex_corner_keeps_its_diagonal),
        cmocka_unit_test(a_shallow_block_gets_one_row),
        cmocka_unit_test(a_thin_frame_gets_one_row_on_each_side),
        cmocka_unit_test(an_edge_with_no_access_carries_no_fronts),
        cmocka_unit_test(a_finite_depth_leaves_a_patio_that_any_style_divides),
        cmocka_unit_test(offset_lots_are_spaced_by_area),
        cmocka_unit_test(a_cul_de_sac_gets_a_fan),
        cmocka_unit_test(auto_chooses_by_the_blocks_depth),
        cmocka_unit_test(simplify_removes_vertices),
        cmocka_unit_test(irregular_widths_stay_within_their_bounds),
        cmocka_unit_test(random_blocks_are_tiled_with_lots_on_streets),
        cmocka_unit_test(a_moved_block_gets_the_same_lots),
        cmocka_unit_test(rays_stop_at_the_ridges_of_a_deep_round_block),
        cmocka_unit_test(a_block_with_no_skeleton_is_cut_recursively_and_says_so),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
