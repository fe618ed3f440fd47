// The bounds on a lot: how they are measured, kept and reported.
#include "parcel/standard.h"
#include "base/random.h"
#include "support/lots.h"

#include <stdio.h>
#include <string.h>

#define BLOCK "0 0, 160 0, 160 60, 0 60"

static shape s;

static int64_t count_flagged(const allot_parcels *parcels)
{
    return count_flag(parcels, (allot_flag)UINT16_MAX);
}

static void a_fan_is_measured_at_its_building_line(void **state)
{
    (void)state;
    // 6 m on the street, 26 m at the rear and 40 m deep: it widens by half a metre a metre.
    const alt_vec fan[] = {{10, 0}, {16, 0}, {26, 40}, {0, 40}};
    alt_frame front = alt_front_frame(fan, 4, 0, 1);
    assert_near(alt_width_behind(fan, 4, front, 8), 10, 1e-9);
    assert_near(alt_width_behind(fan, 4, front, 40), 26, 1e-9);
    assert_near(alt_width_behind(fan, 4, front, 41), 0, 0);
    assert_near(alt_depth_behind(fan, 4, front), 40, 1e-9);
    // On a turning circle the line is set back from the middle of the arc.
    const alt_vec on_bulb[] = {{10, 0}, {13, 2}, {16, 0}, {26, 40}, {0, 40}};
    assert_near(alt_width_behind(on_bulb, 5, alt_front_frame(on_bulb, 5, 0, 2), 8), 11, 1e-9);
}

static void a_corner_lot_fronts_on_its_narrow_end(void **state)
{
    (void)state;
    const alt_vec ring[] = {{2, 0}, {30, 0}, {30, 12}, {0, 12}, {0, 2}};
    const double widths[] = {20, 0, 0, 10, 10};
    alt_standard standard = ALT_NO_STANDARD;
    standard.width_at = 6;
    standard.width_min = 15;
    standard.depth_min = 25;
    standard.aspect_max = 2;
    alt_arena scratch = {0};
    alt_lot_measures m;
    assert_ok(
        alt_lot_measure(&scratch, &standard, &(allot_polygon){ring, &(int32_t){5}, 1}, widths, &m));
    alt_arena_free(&scratch);
    alt_lot_breach breaches[ALT_LOT_BOUNDS];
    assert_int_equal(alt_standard_breaches(&standard, &m, breaches), 2);
    assert_string_equal(breaches[0].name, "width_min");
    assert_near(breaches[0].measure, 12, 1e-9);
    assert_string_equal(breaches[1].name, "aspect_max");
    assert_near(breaches[1].measure, 2.5, 1e-9);
}

static void close_bounds_are_kept_whatever_the_irregularity(void **state)
{
    (void)state;
    const allot_parcels *parcels = divide_text(
        "0 0, 200 0, 200 60, 0 60", NULL, "width_min=18 width_max=19 area_min=500 irregularity=1");
    assert_int_equal(allot_parcels_count(parcels), 22);
    assert_int_equal(count_flagged(parcels), 0);
    parcels = divide_text("0 0, 120 0, 120 60, 0 60", NULL, "width_min=12 width_max=13");
    assert_int_equal(allot_parcels_count(parcels), 20);
    EACH_PARCEL (p, parcels) assert_near(p->width, 12, 1e-6);
    // No number of lots fits 50 m. They are all a little too wide, and say so.
    parcels = divide_text("0 0, 50 0, 50 30, 0 30", "5---", "width_min=13 width_max=14");
    assert_int_equal(allot_parcels_count(parcels), 3);
    EACH_PARCEL (p, parcels) assert_int_equal(p->flags, ALLOT_FLAG_WIDE);
}

static double between(uint64_t seed, uint64_t which, double low, double high)
{
    return low + (high - low) * alt_random_unit(seed, which);
}

// A row of `count` lots that are known to keep the bounds which this writes. Its rear line slopes,
// and its ends lean, so that equal frontages will not do.
static void make_row(uint64_t seed, char *params, size_t room)
{
    int count = 2 + (int)(seed % 11);
    double width = between(seed, 0, 8, 22), depth = width * between(seed, 1, 1.8, 3);
    double lean = seed % 3 ? between(seed, 2, 0, 0.4) * width : 0;
    double length = width * count - lean,
           slope = seed % 2 ? between(seed, 3, 0, 0.1) * depth / length : 0;
    double least = INFINITY, most = 0;
    for (int i = 0; i < count; i++) {
        double from = i * width, to = fmin(from + width, length);
        double area = (to - from) * (depth + slope * (from + to) / 2);
        if (i == count - 1) area += lean * (depth + slope * length) / 2;
        least = fmin(least, area);
        most = fmax(most, area);
    }
    s = (shape){{{0, 0}, {length, 0}, {length + lean, depth + slope * (length + lean)}, {0, depth}},
                {4},
                1};
    shape_move(&s, between(seed, 4, 0, 360), 5e5, 58e5);
    double slack = between(seed, 5, 0.01, 0.1);
    (void)snprintf(params, room,
                   "style=%s width_min=%f width_max=%f area_min=%f area_max=%f irregularity=%f",
                   seed % 4 ? "auto" : "skeleton", width * (1 - slack), width * (1 + slack),
                   least * (1 - slack), most * (1 + slack), between(seed, 6, 0, 1));
}

static void a_row_that_can_keep_its_bounds_does(void **state)
{
    (void)state;
    const allot_edge edges[4] = {{.width = 12, .flags = ALLOT_EDGE_ACCESS}};
    for (uint64_t seed = 0; seed < 400; seed++) {
        char params[200];
        make_row(seed, params, sizeof params);
        const allot_parcels *parcels = divide(&s, edges, params, seed);
        if (count_flagged(parcels) > 0 ||
            count_kind(parcels, ALLOT_KIND_LOT) != allot_parcels_count(parcels))
            fail_msg("case %d: %s", (int)seed, params);
    }
}

// A quarter of a ring, with its street on the inside: 94 m of it, and 110 m at the building line.
static void lots_on_a_bend_keep_their_width_at_the_building_line(void **state)
{
    (void)state;
    enum { STEPS = 48 };
    static allot_edge edges[2 * STEPS + 2];
    s = (shape){.ends = {2 * STEPS + 2}, .rings = 1};
    for (int i = 0; i <= STEPS; i++) {
        double angle = ALT_PI / 2 * i / STEPS;
        s.points[i] = (allot_point){60 * sin(angle), 60 * cos(angle)};
        s.points[2 * STEPS + 1 - i] = (allot_point){95 * sin(angle), 95 * cos(angle)};
        if (i < STEPS) edges[i] = (allot_edge){.width = 12, .flags = ALLOT_EDGE_ACCESS};
    }
    const allot_parcels *parcels =
        divide(&s, edges, "width_at=10 width_min=15.5 width_max=16 irregularity=1", 0);
    assert_int_equal(allot_parcels_count(parcels), 7);
    assert_int_equal(count_flagged(parcels), 0);
    parcels = divide(&s, edges, "frontage_min=18 width_max=30 area_max=900", 0);
    assert_int_equal(allot_parcels_count(parcels), 5);
    assert_int_equal(count_flagged(parcels), 0);
}

static void every_style_heeds_frontage_depth_and_aspect(void **state)
{
    (void)state;
    const char *styles[] = {"auto", "skeleton", "offset", "recursive"};
    const char *bounds[] = {"frontage_min=21", "aspect_max=1.5",
                            "depth_min=28 width_at=6 width_min=17", "depth_min=45"};
    for (int i = 0; i < 16; i++) {
        char params[100];
        (void)snprintf(params, sizeof params, "style=%s %s", styles[i / 4], bounds[i % 4]);
        const allot_parcels *parcels = divide_text(BLOCK, NULL, params);
        uint32_t minima = ALLOT_FLAG_SHORT_FRONT | ALLOT_FLAG_SHALLOW | ALLOT_FLAG_NARROW;
        // The recursive style stops where no single cut helps, so its maxima may give way.
        if (allot_parcels_count(parcels) < 4 ||
            (i < 12 ? count_flagged(parcels) : count_flag(parcels, (allot_flag)minima)) > 0)
            fail_msg("%s", params);
        EACH_PARCEL (p, parcels) {
            if (p->kind != ALLOT_KIND_LOT) continue;
            if (i % 4 == 0) assert_true(p->frontage >= 21 - 1e-6);
            if (i % 4 == 1 && !(p->flags & ALLOT_FLAG_ELONGATED))
                assert_true(p->depth <= 1.5 * p->width + 1e-6);
            if (i % 4 == 3) assert_true(p->depth >= 45);
        }
    }
    const allot_parcels *parcels = divide_text("0 0, 160 0, 160 20, 0 20", "5---", "depth_min=25");
    assert_int_equal(count_flag(parcels, ALLOT_FLAG_SHALLOW), allot_parcels_count(parcels));
}

// The wider end streets would get rows of 60 m, which lots of 18 to 19 m cannot fill.
static void corners_go_to_the_other_street_if_that_keeps_the_bounds(void **state)
{
    (void)state;
    const char *outline = "0 0, 185 0, 185 60, 0 60";
    assert_int_equal(count_flagged(divide_text(outline, "5858", "width_min=18 width_max=19")), 0);
    assert_true(count_flagged(divide_text(outline, "5858",
                                          "width_min=18 width_max=19 corner_alignment=width")) > 0);
}

// The block widens from 60 to 110 m, so the land behind its rows starts as a wedge of 7 degrees.
static void the_land_behind_the_lots_has_no_needle(void **state)
{
    (void)state;
    const allot_parcels *parcels = divide_text("0 0, 400 0, 400 110, 0 60", NULL, "");
    assert_int_equal(count_kind(parcels, ALLOT_KIND_INNER), 1);
    assert_int_equal(count_flagged(parcels), 0);
    EACH_PARCEL (p, parcels) {
        const alt_vec *ring = p->outline.points;
        int32_t count = p->outline.ring_ends[0];
        for (int32_t i = 0; p->kind == ALLOT_KIND_INNER && i < count; i++) {
            alt_vec in = alt_sub(ring[(i + 1) % count], ring[i]);
            alt_vec out = alt_sub(ring[(i + 2) % count], ring[(i + 1) % count]);
            assert_true(alt_dot(alt_unit(in), alt_unit(out)) > -0.5);
            if (alt_dot(alt_unit(in), alt_unit(out)) < 0.5) assert_true(alt_length(in) > 3);
        }
    }
}

static void variety_tells_blocks_of_one_shape_apart(void **state)
{
    (void)state;
    int64_t fewest = INT64_MAX, most = 0;
    for (int i = 0; i < 12; i++) {
        shape_read(&s, BLOCK);
        shape_move(&s, 0, 170 * i, 0);
        assert_int_equal(allot_parcels_count(divide(&s, NULL, "", 0)), 20);
        const allot_parcels *parcels = divide(&s, NULL, "variety=1", 0);
        assert_int_equal(count_flagged(parcels), 0);
        fewest = ALT_MIN(fewest, allot_parcels_count(parcels));
        most = ALT_MAX(most, allot_parcels_count(parcels));
    }
    assert_true(fewest < 20 && most > 22);
}

static void a_block_with_a_use_stays_whole(void **state)
{
    (void)state;
    const allot_parcels *parcels = divide_text(BLOCK, NULL, "use=park alley_width=5");
    assert_int_equal(allot_parcels_count(parcels), 1);
    assert_int_equal(allot_parcels_get(parcels, 0)->kind, ALLOT_KIND_OPEN);
    assert_int_equal(allot_parcels_get(parcels, 0)->use, ALLOT_USE_PARK);
}

static void keep_notice(void *last, const char *message)
{
    (void)snprintf(last, 500, "%s", message);
}

static void contradictions_are_told_with_their_numbers(void **state)
{
    (void)state;
    static const struct {
        const char *params, *message;
        bool refused;
    } cases[] = {
        {"width_min=20 depth_min=40 area_max=700", "at least 800 m2, but area_max is 700 m2", true},
        {"width_max=10 aspect_max=3 area_min=400", "at most 300 m2, but area_min is 400 m2", true},
        {"width_max=10 aspect_max=3 depth_min=35", "at most 30 m, but depth_min is 35 m", true},
        {"depth_min=30 depth=25", "(30", true},
        {"mix=12:1,16:1 width_min=14", "lots of 12 m, but width_min is 14 m", true},
        {"width_max=12 depth=25 area_min=400", "at most 300 m2, but area_min is 400 m2", false},
        {"width_min=30 area_max=800", "at least 900 m2, but area_max is 800 m2", false},
        {"sizing=most corner_width=5", "corner_width has no effect", false},
        {"lots=3 alley_width=5", "alley_width has no effect", false},
        {"width_min=20 depth_min=40 area_max=800 aspect_max=2", "", false}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        char notice[500] = "";
        allot_context *context = allot_context_new(NULL);
        allot_context_on_notice(context, keep_notice, notice);
        allot_params *params = params_of(context, ALLOT_SCOPE_LOTS, cases[i].params);
        assert_int_equal(allot_params_check(context, params) != ALLOT_OK, cases[i].refused);
        allot_params_advise(context, params);
        const char *said = cases[i].refused ? allot_context_error(context) : notice;
        if (!strstr(said, cases[i].message) || (!*cases[i].message && *said))
            fail_msg("%s: %s", cases[i].params, said);
        allot_params_free(params);
        allot_context_free(context);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_fan_is_measured_at_its_building_line),
        cmocka_unit_test(a_corner_lot_fronts_on_its_narrow_end),
        cmocka_unit_test(close_bounds_are_kept_whatever_the_irregularity),
        cmocka_unit_test(a_row_that_can_keep_its_bounds_does),
        cmocka_unit_test(lots_on_a_bend_keep_their_width_at_the_building_line),
        cmocka_unit_test(every_style_heeds_frontage_depth_and_aspect),
        cmocka_unit_test(corners_go_to_the_other_street_if_that_keeps_the_bounds),
        cmocka_unit_test(the_land_behind_the_lots_has_no_needle),
        cmocka_unit_test(variety_tells_blocks_of_one_shape_apart),
        cmocka_unit_test(a_block_with_a_use_stays_whole),
        cmocka_unit_test(contradictions_are_told_with_their_numbers),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
