// One holding by number, shares or areas; flag lots; standing buildings; lot numbers.
#include "base/random.h"
#include "geometry/polygon.h"
#include "support/lots.h"

#include <stdio.h>
#include <string.h>

#define FARM "0 0, 60 0, 60 130, 0 130"
#define DEEP "0 0, 24 0, 24 70, 0 70"
#define ELL "0 0, 30 0, 30 100, 120 100, 120 130, 0 130"

static shape s, houses[3];
static allot_edge edges[SHAPE_POINTS];
static char notices[2000], error[400];

static void keep_notice(void *user, const char *message)
{
    (void)user;
    (void)snprintf(notices + strlen(notices), sizeof notices - strlen(notices), "%s\n", message);
}

static void put_street(int32_t first, int32_t count)
{
    int32_t outer = s.ends[0];
    memset(edges, 0, sizeof edges);
    for (int32_t i = 0; i < count; i++)
        edges[(first + i) % outer] = (allot_edge){1, 10, NULL, ALLOT_EDGE_ACCESS};
}

// NULL if it is refused. The result lasts until the next call.
static const allot_parcels *divide_round(int32_t house_count, const char *params, uint64_t label)
{
    static allot_parcels *last;
    allot_parcels_free(last);
    allot_polygon buildings[3];
    for (int32_t i = 0; i < house_count; i++) buildings[i] = polygon_of(&houses[i]);
    allot_context *context = allot_context_new(NULL);
    allot_context_on_notice(context, keep_notice, NULL);
    *notices = '\0';
    allot_params *set = params_of(context, ALLOT_SCOPE_LOTS, params);
    allot_block block = {.size = sizeof block,
                         .outline = polygon_of(&s),
                         .edges = edges,
                         .id = 7,
                         .buildings = buildings,
                         .building_count = house_count};
    // Alleys take land that is in no parcel.
    if (allot_block_split(context, &block, set, &last) == ALLOT_OK &&
        allot_parcels_alleys(last).lines.ring_count == 0)
        assert_parcels_tile(&block.outline, last, label);
    (void)snprintf(error, sizeof error, "%s", allot_context_error(context));
    allot_params_free(set);
    allot_context_free(context);
    return last;
}

// The street is on the first edge. `house` may be NULL.
static const allot_parcels *holding(const char *outline, const char *house, const char *params)
{
    shape_read(&s, outline);
    put_street(0, 1);
    if (house) shape_read(&houses[0], house);
    return divide_round(house != NULL, params, 0);
}

static const allot_parcel *numbered(const allot_parcels *parcels, int32_t number)
{
    const allot_parcel *found = NULL;
    EACH_PARCEL (p, parcels) {
        if (p->lot_number != number) continue;
        assert_null(found);
        found = p;
    }
    assert_non_null(found);
    return found;
}

static int64_t count_flagged(const allot_parcels *parcels)
{
    int64_t count = 0;
    EACH_PARCEL (p, parcels) count += p->flags != 0;
    return count;
}

static void equal_parts_are_strips_from_the_one_street(void **state)
{
    (void)state;
    const allot_parcels *parcels = holding(FARM, NULL, "lots=4");
    assert_int_equal(allot_parcels_count(parcels), 4);
    for (int i = 0; i < 4; i++) {
        const allot_parcel *p = parcel_at(parcels, 7 + 15 * i, 120);
        assert_int_equal(p->lot_number, i + 1);
        assert_near(p->frontage, 15, 1e-6);
        assert_near(p->area, 1950, 1e-6);
        assert_int_equal(p->flags, 0);
    }
    assert_int_equal(
        count_flag(holding(FARM, NULL, "lots=4 street_access=0"), ALLOT_FLAG_LANDLOCKED), 3);
}

static void assert_row(const char *params, const double *areas, int count)
{
    const allot_parcels *parcels = holding(FARM, NULL, params);
    assert_int_equal(allot_parcels_count(parcels), count);
    double left = 0;
    for (int i = 0; i < count; left += areas[i++] / 130) {
        const allot_parcel *p = parcel_at(parcels, left + 0.5, 129);
        assert_near(p->area, areas[i], 1e-6);
        assert_near(p->frontage, areas[i] / 130, 1e-6);
        assert_int_equal(p->lot_number, p->kind == ALLOT_KIND_OPEN ? 0 : i + 1);
    }
}

static void listed_parts_lie_in_order_along_the_street(void **state)
{
    (void)state;
    assert_row("shares=2,1,1", (double[]){3900, 1950, 1950}, 3);
    assert_row("shares=1;1;2", (double[]){1950, 1950, 3900}, 3);
    assert_row("shares=1/3,rest,50%", (double[]){2600, 1300, 3900}, 3);
    assert_row("areas=1500,0.2ha,rest", (double[]){1500, 2000, 4300}, 3);
    assert_row("areas=rest,1000,rest", (double[]){3400, 1000, 3400}, 3);
    assert_row("areas=3000,4000", (double[]){3000, 4000, 800}, 3);
    assert_int_equal(parcel_at(holding(FARM, NULL, "areas=3000,4000"), 59, 1)->use,
                     ALLOT_USE_REMAINDER);
    assert_int_equal(
        parcel_at(holding(FARM, NULL, "shares=1,2 first_number=101"), 59, 1)->lot_number, 102);
}

static void assert_refused(const char *name, const char *value, const char *words)
{
    allot_context *context = allot_context_new(NULL);
    allot_params *set = params_of(context, ALLOT_SCOPE_LOTS, "");
    assert_int_equal(allot_params_set(context, set, name, value), ALLOT_BAD_OPTION);
    assert_non_null(strstr(allot_context_error(context), words));
    allot_params_free(set);
    allot_context_free(context);
}

static void what_cannot_be_met_is_told_with_its_numbers(void **state)
{
    (void)state;
    assert_null(holding(FARM, NULL, "areas=5000,4000"));
    assert_non_null(strstr(error, "9000"));
    assert_non_null(strstr(error, "7800"));
    assert_null(holding(FARM, NULL, "areas=7800,rest"));
    assert_non_null(strstr(error, "no rest"));
    assert_null(holding(FARM, NULL, "lots=2 shares=1,2"));
    assert_refused("shares", "60%,60%", "120%");
    assert_refused("shares", "1/2,1/4", "75%");
    assert_refused("shares", "2,rest", "plain numbers");
    assert_refused("shares", "2,0", "\"0\"");
    assert_refused("areas", "100,", "above 0");
    assert_refused("areas", "10m,rest", "\"10m\"");
    assert_int_equal(count_flag(holding(FARM, NULL, "shares=9,1 area_min=1000"), ALLOT_FLAG_SMALL),
                     1);
    assert_non_null(strstr(notices, "780"));
    assert_int_equal(count_flag(holding(FARM, NULL, "lots=4 direction=0"), ALLOT_FLAG_LANDLOCKED),
                     3);
    assert_non_null(strstr(notices, "3 of its 4"));
}

static void cuts_run_in_the_direction_given(void **state)
{
    (void)state;
    for (int degrees = -170; degrees <= 360; degrees += 53) {
        char params[80];
        (void)snprintf(params, sizeof params, "shares=1,2,3 direction=%d", degrees);
        shape_read(&s, FARM);
        shape_move(&s, 20, 1000, 0);
        put_street(0, 4);
        const allot_parcels *parcels = divide_round(0, params, 0);
        alt_vec way = {cos(degrees * ALT_PI / 180), sin(degrees * ALT_PI / 180)};
        assert_int_equal(count_flagged(parcels), 0);
        EACH_PARCEL (p, parcels) {
            assert_near(p->area, 1300 * p->lot_number, 1e-6);
            for (int32_t i = 0, n = p->outline.ring_ends[0]; i < n; i++)
                if (p->street_widths[i] == 0)
                    assert_near(alt_cross(way, alt_sub(p->outline.points[(i + 1) % n],
                                                       p->outline.points[i])),
                                0, 1e-6);
        }
    }
}

static void parts_reach_the_street_round_a_corner(void **state)
{
    (void)state;
    const allot_parcels *parcels = holding(ELL, NULL, "lots=3");
    assert_int_equal(allot_parcels_count(parcels), 3);
    EACH_PARCEL (p, parcels) {
        assert_near(p->area, 2200, 2.2);
        assert_true(p->frontage >= 4);
    }
    // A field at the end of a lane of its own, 9 m wide.
    parcels =
        holding("0 0, 9 0, 9 80, 100 80, 100 160, -20 160, -20 80, 0 80", NULL, "shares=1,2,1");
    EACH_PARCEL (p, parcels) {
        assert_near(p->area, 10320 * (p->lot_number == 2 ? 0.5 : 0.25), 2.5);
        assert_true(p->frontage >= 2);
    }
}

static void any_shape_gets_its_shares_on_the_street(void **state)
{
    (void)state;
    int cases = 0;
    for (uint64_t seed = 0; seed < 90; seed++) {
        shape_random(&s, seed);
        shape_move(&s, (double)seed, 5e5, 58e5);
        int count = 2 + (int)(seed / SHAPE_KINDS % 5), shares[6], sum = 0;
        char params[80] = "shares=";
        for (int i = 0; i < count; i++) {
            sum += shares[i] = 1 + (int)(3 * alt_random_unit(seed, (uint64_t)i));
            size_t used = strlen(params);
            (void)snprintf(params + used, sizeof params - used, "%s%d", i ? "," : "", shares[i]);
        }
        put_street((int32_t)(seed % 7), (s.ends[0] + 3) / 4);
        allot_polygon whole = polygon_of(&s);
        const allot_parcels *parcels = divide_round(0, params, seed);
        if (allot_parcels_count(parcels) != count) fail_msg("case %d", (int)seed);
        double frontage = 0;
        for (int i = 0; i < count; i++) {
            const allot_parcel *p = numbered(parcels, i + 1);
            assert_near(p->area * sum / shares[i] / alt_polygon_area(&whole), 1, 1e-3);
            frontage += p->frontage;
        }
        if (frontage < 3 * count) continue;
        cases++;
        if (count_flag(parcels, ALLOT_FLAG_LANDLOCKED) > 0) fail_msg("case %d", (int)seed);
    }
    assert_true(cases > 70);
}

#define FLAGS "area_min=600 width_min=18 flag_width=4 "

static void a_flag_lot_keeps_its_bounds_without_its_drive(void **state)
{
    (void)state;
    for (int i = 0; i < 2; i++) {
        const allot_parcels *parcels = holding(DEEP, NULL, i ? FLAGS "sizing=most" : FLAGS);
        assert_int_equal(allot_parcels_count(parcels), 2);
        assert_int_equal(count_flagged(parcels), 0);
        const allot_parcel *front = parcel_at(parcels, 12, 1), *rear = parcel_at(parcels, 12, 69);
        assert_near(front->width, 20, 1e-6);
        assert_near(rear->frontage, 4, 1e-6);
        assert_true(front->area >= 600 && rear->area - 4 * front->depth >= 600);
    }
    // 20 by 30 in front leaves 24 by 24 behind: 576 m2, or 696 with the drive.
    assert_int_equal(
        count_kind(holding("0 0, 24 0, 24 54, 0 54", NULL, FLAGS "sizing=most"), ALLOT_KIND_LOT),
        1);
    assert_int_equal(
        count_kind(holding("0 0, 24 0, 24 56, 0 56", NULL, FLAGS "sizing=most"), ALLOT_KIND_LOT),
        2);
    // The drive is exempt from the frontage and the aspect too.
    assert_int_equal(
        count_kind(holding(DEEP, NULL, FLAGS "sizing=most frontage_min=18 aspect_max=2"),
                   ALLOT_KIND_LOT),
        2);
}

static void flag_lots_stack_and_pair(void **state)
{
    (void)state;
    static const struct {
        const char *outline;
        int lots; // The most that the street has room for, with 18 m for a lot and 4 for a drive.
    } cases[] = {{"0 0, 26 0, 26 100, 0 100", 3},
                 {"0 0, 40 0, 40 66, 0 66", 3},
                 {"0 0, 44 0, 44 70, 0 70", 4},
                 {"0 0, 60 0, 60 64, 0 64", 5},
                 {"0 0, 26 0, 46 90, 20 90", 2}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        const allot_parcels *parcels = holding(cases[i].outline, NULL, FLAGS "sizing=most");
        assert_int_equal(count_kind(parcels, ALLOT_KIND_LOT), cases[i].lots);
        assert_int_equal(count_flagged(parcels), 0);
    }
    // Land that no lot of the greatest area can take is set apart.
    const allot_parcels *parcels = holding("0 0, 24 0, 24 200, 0 200", NULL, FLAGS "area_max=900");
    assert_int_equal(count_kind(parcels, ALLOT_KIND_LOT), 2);
    assert_int_equal(parcel_at(parcels, 12, 199)->use, ALLOT_USE_REMAINDER);
    parcels = holding(DEEP, NULL, "lots=2 flag_width=4");
    assert_near(parcel_at(parcels, 12, 1)->depth, 42, 0.01);
    assert_near(parcel_at(parcels, 12, 69)->frontage, 4, 1e-6);
}

// By GEOS: a building grown by a little less than the setback meets one parcel only.
static void assert_clear(const allot_parcels *parcels, alt_vec centre, alt_vec half, double setback,
                         uint64_t label)
{
    static shape grown;
    grown = (shape){.ends = {8}, .rings = 1};
    double g = setback - 0.01;
    alt_vec quarter[] = {{half.x + g, half.y}, {half.x, half.y + g}};
    for (int i = 0; i < 8; i++) {
        alt_vec p = quarter[i / 2 % 2 ? 1 - i % 2 : i % 2];
        grown.points[i] =
            alt_add(centre, (alt_vec){i >= 2 && i < 6 ? -p.x : p.x, i >= 4 ? -p.y : p.y});
    }
    allot_polygon polygon = polygon_of(&grown);
    int met = 0;
    EACH_PARCEL (p, parcels) met += polygons_meet(&polygon, &p->outline);
    if (met != 1) fail_msg("case %d: a building is on %d parcels", (int)label, met);
}

static void no_line_comes_near_a_building_in_any_style(void **state)
{
    (void)state;
    static const char *const ways[] = {"style=auto",
                                       "style=recursive",
                                       "style=skeleton corner_width=5",
                                       "style=offset inner=recursive",
                                       "sizing=most width_min=15",
                                       "sizing=exact width_min=15",
                                       "mix=12:1,18:1",
                                       "flag_width=4 area_min=400",
                                       "lots=4",
                                       "shares=1,2,3",
                                       "merge_share=0.5",
                                       "alley_width=5"};
    enum { WAYS = sizeof ways / sizeof *ways };
    for (uint64_t seed = 0; seed < 4 * (uint64_t)WAYS; seed++) {
        shape_read(&s, "0 0, 120 0, 126 70, 0 64");
        put_street(0, seed / WAYS % 2 ? 4 : 1);
        alt_vec centres[3], half = {6, 4.5};
        for (uint64_t i = 0; i < 3; i++) {
            alt_vec c = centres[i] = (alt_vec){10 + 38 * (double)i + 24 * alt_random_unit(seed, i),
                                               8 + 45 * alt_random_unit(seed, 9 + i)};
            houses[i] = (shape){{{c.x - half.x, c.y - half.y},
                                 {c.x + half.x, c.y - half.y},
                                 {c.x + half.x, c.y + half.y},
                                 {c.x - half.x, c.y + half.y}},
                                {4},
                                1};
        }
        char params[80];
        (void)snprintf(params, sizeof params, "%s setback_side=2", ways[seed % WAYS]);
        const allot_parcels *parcels = divide_round(3, params, seed);
        for (int i = 0; i < 3; i++) assert_clear(parcels, centres[i], half, 2, seed);
        if (allot_parcels_count(parcels) < 3 || count_flag(parcels, ALLOT_FLAG_FALLBACK) > 0)
            fail_msg("case %d: %s gave %d parcels", (int)seed, params,
                     (int)allot_parcels_count(parcels));
    }
}

static void a_drive_takes_the_side_that_the_house_leaves(void **state)
{
    (void)state;
    const char *params = FLAGS "sizing=most setback_side=1.5";
    const allot_parcels *parcels = holding(DEEP, "8 8, 22 8, 22 20, 8 20", params);
    assert_int_equal(allot_parcels_count(parcels), 2);
    assert_ptr_equal(parcel_at(parcels, 1, 1), parcel_at(parcels, 12, 69));
    assert_int_equal(allot_parcels_count(holding(DEEP, "5 8, 19 8, 19 20, 5 20", params)), 1);
    // Nor does it run over a shed.
    assert_int_equal(allot_parcels_count(holding(DEEP, "22 8, 23 8, 23 20, 22 20", params)), 2);
    assert_near(parcel_at(holding(DEEP, "22 8, 23 8, 23 20, 22 20", params), 1, 1)->frontage, 4,
                1e-6);
    parcels = holding("0 0, 20 0, 20 30, 0 30", "1 1, 19 1, 19 29, 1 29", "lots=2");
    assert_int_equal(count_flag(parcels, ALLOT_FLAG_FALLBACK), 1);
    assert_non_null(strstr(notices, "block 7 stays whole"));
}

static void lots_are_numbered_round_the_block_in_every_style(void **state)
{
    (void)state;
    static const char *const ways[] = {"style=skeleton", "style=recursive", "style=offset depth=20",
                                       "sizing=most width_min=15", "lots=7"};
    for (size_t w = 0; w < sizeof ways / sizeof *ways; w++) {
        const allot_parcels *parcels = divide_text("0 0, 160 0, 160 60, 0 60", NULL, ways[w]);
        int32_t highest = 0;
        for (int step = 0; step < 4400; step++) {
            double d = 0.1 * step + 0.05;
            const allot_parcel *p = d < 160   ? parcel_at(parcels, d, 0.001)
                                    : d < 220 ? parcel_at(parcels, 159.999, d - 160)
                                    : d < 380 ? parcel_at(parcels, 380 - d, 59.999)
                                              : parcel_at(parcels, 0.001, 440 - d);
            assert_int_in_range(p->lot_number, 1, highest + 1);
            highest += p->lot_number > highest;
        }
        assert_int_equal(highest, count_kind(parcels, ALLOT_KIND_LOT));
    }
}

static allot_status divide_with_all(allot_context *context, void *params)
{
    allot_polygon house = polygon_of(&houses[0]);
    allot_block block = {.size = sizeof block,
                         .outline = polygon_of(&s),
                         .edges = edges,
                         .buildings = &house,
                         .building_count = 1};
    allot_parcels *parcels;
    allot_status status = allot_block_split(context, &block, params, &parcels);
    allot_parcels_free(parcels);
    return status;
}

static void running_out_of_memory_is_survived(void **state)
{
    (void)state;
    static const char *const ways[] = {FLAGS, "shares=1,2,2 flag_width=4"};
    allot_context *context = allot_context_new(NULL);
    (void)holding(ELL, "10 10, 20 10, 20 20, 10 20", "");
    for (int i = 0; i < 2; i++) {
        allot_params *params = params_of(context, ALLOT_SCOPE_LOTS, ways[i]);
        assert_survives_no_memory(divide_with_all, params);
        allot_params_free(params);
    }
    allot_context_free(context);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(equal_parts_are_strips_from_the_one_street),
        cmocka_unit_test(listed_parts_lie_in_order_along_the_street),
        cmocka_unit_test(what_cannot_be_met_is_told_with_its_numbers),
        cmocka_unit_test(cuts_run_in_the_direction_given),
        cmocka_unit_test(parts_reach_the_street_round_a_corner),
        cmocka_unit_test(any_shape_gets_its_shares_on_the_street),
        cmocka_unit_test(a_flag_lot_keeps_its_bounds_without_its_drive),
        cmocka_unit_test(flag_lots_stack_and_pair),
        cmocka_unit_test(no_line_comes_near_a_building_in_any_style),
        cmocka_unit_test(a_drive_takes_the_side_that_the_house_leaves),
        cmocka_unit_test(lots_are_numbered_round_the_block_in_every_style),
        cmocka_unit_test(running_out_of_memory_is_survived),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
