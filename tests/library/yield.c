// `sizing` most and exact, and a mix of lot types.
#include "base/random.h"
#include "geometry/polygon.h"
#include "support/lots.h"
#include "support/plan.h"

#include <stdio.h>

#define BLOCK "0 0, 160 0, 160 60, 0 60"

static int64_t lots_in(const allot_parcels *parcels)
{
    EACH_PARCEL (p, parcels) assert_int_equal(p->flags, 0);
    return count_kind(parcels, ALLOT_KIND_LOT);
}

static void most_shares_out_what_is_over(void **state)
{
    (void)state;
    const allot_parcels *parcels =
        divide_text(BLOCK, "6-6-", "sizing=most width_min=15 area_min=450");
    assert_int_equal(allot_parcels_count(parcels), 20);
    EACH_PARCEL (p, parcels) {
        assert_near(p->area, 16 * 30, 1e-6);
        assert_int_equal(p->outline.ring_ends[0], 4);
    }
}

static void exact_sets_it_apart(void **state)
{
    (void)state;
    const allot_parcels *parcels =
        divide_text(BLOCK, "6-6-", "sizing=exact width_min=15 area_min=450");
    double over = 0;
    assert_int_equal(lots_in(parcels), 20);
    EACH_PARCEL (p, parcels) {
        if (p->kind == ALLOT_KIND_LOT) assert_near(p->area, 450, 1e-6);
        else over += p->use == ALLOT_USE_REMAINDER ? p->area : 0;
    }
    assert_near(over, 2 * 10 * 30, 1e-6);
}

// Three lots leave 8 m, which would take them over 14.5 m.
static void a_maximum_leaves_land_open(void **state)
{
    (void)state;
    const allot_parcels *parcels =
        divide_text("0 0, 50 0, 50 30, 0 30", "6---", "sizing=most width_min=14 width_max=14.5");
    assert_int_equal(lots_in(parcels), 3);
    assert_int_equal(count_kind(parcels, ALLOT_KIND_OPEN), 1);
}

// Two rows along 150 m give 20 lots. A row of 6 across each end, and two of 6 between them,
// give 24.
static void a_deep_block_gets_rows_across_its_ends(void **state)
{
    (void)state;
    assert_true(lots_in(divide_text("0 0, 151 0, 151 90, 0 90", NULL,
                                    "sizing=most width_min=15 area_min=450")) >= 24);
}

static void a_thin_block_gets_one_row(void **state)
{
    (void)state;
    assert_int_equal(lots_in(divide_text("0 0, 200 0, 200 25, 0 25", "6-6-",
                                         "sizing=most width_min=20 area_min=500")),
                     10);
}

static void lots_stop_at_the_depth_or_the_aspect(void **state)
{
    (void)state;
    const char *const settings[] = {"sizing=most width_min=15 depth=45",
                                    "sizing=most width_min=15 aspect_max=3"};
    for (int i = 0; i < 2; i++) {
        const allot_parcels *parcels =
            divide_text("0 0, 150 0, 150 200, 0 200", "6---", settings[i]);
        assert_int_equal(lots_in(parcels), 10);
        assert_near(parcel_at(parcels, 75, 100)->area, 150 * 155, 0.1);
    }
}

static void a_mix_has_its_shares_in_runs(void **state)
{
    (void)state;
    // 30 lots of 12 m and 20 of 16 m take 680 m.
    const allot_parcels *parcels =
        divide_text("0 0, 684 0, 684 30, 0 30", "6---", "mix=12m:60,16m:40");
    int32_t counts[3] = {0}, changes = 0;
    for (int32_t x = 1, before = 0; x < 684; x += 3) {
        int32_t type = parcel_at(parcels, x + 0.1, 15)->lot_type;
        changes += before && type != before;
        before = type;
    }
    EACH_PARCEL (p, parcels) {
        counts[p->lot_type]++;
        assert_true(p->width >= (p->lot_type == 1 ? 12 : 16) - 1e-9);
    }
    assert_int_equal(counts[0], 0);
    assert_int_in_range(counts[1], 29, 31);
    assert_int_in_range(counts[2], 19, 21);
    assert_int_equal(changes, 1);
}

// ---- Against an exhaustive search

enum { STATIONS = 120, SPANS = 12 }; // The outline has a vertex at every tenth station.

// A row whose street may curve, and whose depth changes evenly from one end to the other.
typedef struct {
    allot_point front[STATIONS + 1], rear[STATIONS + 1];
    double area_min, width_min, frontage_min;
} test_row;

static void random_row(uint64_t seed, bool bent, test_row *row)
{
    double length = 40 + 60 * alt_random_unit(seed, 0), near = 24 + 14 * alt_random_unit(seed, 1);
    double far = near + 6 * alt_random_signed(seed, 2);
    double radius = (seed % 2 ? -1 : 1) * (80 + 200 * alt_random_unit(seed, 3));
    for (int32_t i = 0; i <= STATIONS; i += STATIONS / SPANS) {
        double way = length * i / STATIONS, depth = near + (far - near) * i / STATIONS;
        double angle = bent ? way / radius : 0;
        row->front[i] = bent ? (allot_point){radius * sin(angle), radius * (1 - cos(angle))}
                             : (allot_point){way, 0};
        row->rear[i] = alt_step(row->front[i], (alt_vec){-sin(angle), cos(angle)}, depth);
    }
    for (int32_t i = 0; i < STATIONS; i++) {
        int32_t step = STATIONS / SPANS, from = i - i % step;
        row->front[i] =
            alt_lerp(row->front[from], row->front[from + step], (double)(i - from) / step);
        row->rear[i] = alt_lerp(row->rear[from], row->rear[from + step], (double)(i - from) / step);
    }
    row->width_min = 10 + 8 * alt_random_unit(seed, 4);
    row->area_min = row->width_min * (22 + 16 * alt_random_unit(seed, 5));
    row->frontage_min = row->width_min * (0.7 + 0.3 * alt_random_unit(seed, 6));
}

// The land between two stations. `*fronts` is the number of its edges on the street.
static void ring_between(const test_row *row, int32_t from, int32_t to, shape *s, int32_t *fronts)
{
    int32_t count = 0;
    for (int32_t i = from; i <= to; i++)
        if (i == from || i == to || i % (STATIONS / SPANS) == 0) s->points[count++] = row->front[i];
    *fronts = count - 1;
    for (int32_t i = to; i >= from; i--)
        if (i == from || i == to || i % (STATIONS / SPANS) == 0) s->points[count++] = row->rear[i];
    s->ends[0] = count;
    s->rings = 1;
}

// Tries every way to put side lines on the stations, where land may also be left out.
static int32_t most_by_search(const test_row *row)
{
    static shape s;
    int32_t most[STATIONS + 1] = {0}, fronts;
    for (int32_t to = 1; to <= STATIONS; to++) {
        most[to] = most[to - 1];
        for (int32_t from = 0; from < to; from++) {
            if (most[from] < most[to]) continue;
            ring_between(row, from, to, &s, &fronts);
            if (alt_ring_area(s.points, s.ends[0]) < row->area_min ||
                alt_line_length(s.points, fronts + 1) < row->frontage_min)
                continue;
            double width, length;
            least_box_sides(s.points, s.ends[0], &width, &length);
            if (width >= row->width_min) most[to] = most[from] + 1;
        }
    }
    return most[STATIONS];
}

static int64_t most_by_cutter(const test_row *row, uint64_t seed)
{
    static shape s;
    allot_edge edges[2 * SPANS + 2] = {0};
    int32_t fronts;
    char params[160];
    ring_between(row, 0, STATIONS, &s, &fronts);
    shape_move(&s, 360 * alt_random_unit(seed, 7), 5e5, 58e5);
    for (int32_t i = 0; i < fronts; i++) edges[i] = (allot_edge){1, 12, NULL, ALLOT_EDGE_ACCESS};
    (void)snprintf(params, sizeof params,
                   "sizing=most area_min=%.9f width_min=%.9f frontage_min=%.9f", row->area_min,
                   row->width_min, row->frontage_min);
    return lots_in(divide(&s, edges, params, seed));
}

static void no_search_finds_more_lots_in_a_row(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < 240; seed++) {
        test_row row;
        random_row(seed, seed >= 120, &row);
        int64_t lots = most_by_cutter(&row, seed);
        if (lots < most_by_search(&row))
            fail_msg("case %d: %d lots, and %d fit", (int)seed, (int)lots, most_by_search(&row));
    }
}

static void loosening_a_bound_loses_no_lot_of_a_row(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < 120; seed++) {
        test_row row;
        random_row(seed, seed >= 60, &row);
        double *bounds[] = {&row.area_min, &row.width_min, &row.frontage_min};
        for (int64_t step = 0, before = 0; step < 7; step++) {
            int64_t lots = most_by_cutter(&row, seed);
            if (lots < before) fail_msg("case %d loses a lot at step %d", (int)seed, (int)step);
            *bounds[step % 3] *= 0.96;
            before = lots;
        }
    }
}

static void every_lot_of_any_block_keeps_the_standard(void **state)
{
    (void)state;
    static shape s;
    const char *const sizings[] = {"sizing=most", "sizing=exact", "mix=12m:1,18m:1",
                                   "sizing=most irregularity=1 area_max=700"};
    int64_t lots = 0;
    for (uint64_t seed = 0; seed < 96; seed++) {
        char params[160];
        shape_random(&s, seed);
        shape_move(&s, 360 * alt_random_unit(seed, 0), 5e5, 58e5);
        (void)snprintf(params, sizeof params,
                       "%s area_min=350 width_min=12 frontage_min=8 aspect_max=4",
                       sizings[seed / SHAPE_KINDS % 4]);
        const allot_parcels *parcels = divide(&s, NULL, params, seed);
        lots += lots_in(parcels);
        EACH_PARCEL (p, parcels) {
            if (p->kind != ALLOT_KIND_LOT) continue;
            assert_true(alt_polygon_area(&p->outline) > 350 - 1e-4 && p->frontage > 8 - 1e-6);
            assert_true(p->width > 12 - 1e-6 && p->depth < 4 * p->width + 1e-6);
        }
    }
    assert_true(lots > 500);
}

static allot_status divide_a_block(allot_context *context, void *params)
{
    static shape s;
    shape_read(&s, "0 0, 90 0, 110 70, 50 110, 0 60; 40 40, 40 50, 50 50");
    allot_block block = {sizeof block, .outline = polygon_of(&s)};
    allot_parcels *parcels;
    allot_status status = allot_block_split(context, &block, params, &parcels);
    allot_parcels_free(parcels);
    return status;
}

static void running_out_of_memory_is_survived(void **state)
{
    (void)state;
    allot_context *context = allot_context_new(NULL);
    allot_params *params =
        params_of(context, ALLOT_SCOPE_LOTS, "sizing=most area_min=400 width_min=14 aspect_max=2");
    assert_survives_no_memory(divide_a_block, params);
    allot_params_free(params);
    allot_context_free(context);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(most_shares_out_what_is_over),
                                       cmocka_unit_test(exact_sets_it_apart),
                                       cmocka_unit_test(a_maximum_leaves_land_open),
                                       cmocka_unit_test(a_deep_block_gets_rows_across_its_ends),
                                       cmocka_unit_test(a_thin_block_gets_one_row),
                                       cmocka_unit_test(lots_stop_at_the_depth_or_the_aspect),
                                       cmocka_unit_test(a_mix_has_its_shares_in_runs),
                                       cmocka_unit_test(no_search_finds_more_lots_in_a_row),
                                       cmocka_unit_test(loosening_a_bound_loses_no_lot_of_a_row),
                                       cmocka_unit_test(every_lot_of_any_block_keeps_the_standard),
                                       cmocka_unit_test(running_out_of_memory_is_survived)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
