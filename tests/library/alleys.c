// Alleys behind rows and to inner lots, in a block and in a city.
#include "base/context.h"
#include "geometry/polygon.h"
#include "support/city.h"
#include "support/lots.h"

#include <stdlib.h>
#include <string.h>

#define BLOCK "0 0, 160 0, 160 60, 0 60"

static shape s;

static allot_status split(allot_context *context, const allot_edge *edges, const char *text,
                          allot_parcels **out)
{
    allot_context *plain = allot_context_new(NULL);
    allot_params *params = params_of(plain, ALLOT_SCOPE_LOTS, text);
    allot_block block = {.size = sizeof block, .outline = polygon_of(&s), .edges = edges};
    allot_status status = allot_block_split(context, &block, params, out);
    allot_params_free(params);
    allot_context_free(plain);
    return status;
}

// Of `outline`, or of the shape in hand if that is NULL. The result lasts until the next call.
static const allot_parcels *with_alleys(const char *outline, const allot_edge *edges,
                                        const char *params)
{
    static allot_parcels *last;
    allot_parcels_free(last);
    if (outline) shape_read(&s, outline);
    allot_context *context = allot_context_new(NULL);
    assert_ok(split(context, edges, params, &last));
    allot_context_free(context);
    return last;
}

static double distance_to_line(const allot_polygon *lines, int32_t line, alt_vec p)
{
    double least = INFINITY;
    for (int32_t i = alt_ring_start(lines, line) + 1; i < lines->ring_ends[line]; i++)
        least =
            fmin(least, alt_segment_distance_squared(lines->points[i - 1], lines->points[i], p));
    return sqrt(least);
}

// From the middle of the nearest of the parcel's edges, to the middle of an alley.
static double distance_to_alleys(allot_alleys alleys, const allot_polygon *parcel)
{
    double least = INFINITY;
    for (int32_t ring = 0, i = 0; ring < parcel->ring_count; ring++)
        for (; i < parcel->ring_ends[ring]; i++) {
            alt_vec middle =
                alt_lerp(parcel->points[i], parcel->points[alt_ring_next(parcel, ring, i)], 0.5);
            for (int32_t line = 0; line < alleys.lines.ring_count; line++) {
                double distance = distance_to_line(&alleys.lines, line, middle);
                alt_vec first = alleys.lines.points[alt_ring_start(&alleys.lines, line)],
                        last = alleys.lines.points[alleys.lines.ring_ends[line] - 1];
                // An alley may end squarely.
                if (fmin(alt_distance(first, middle), alt_distance(last, middle)) > distance + 1e-6)
                    least = fmin(least, distance);
            }
        }
    return least;
}

static bool leaves_the_block(const allot_polygon *block, const allot_polygon *lines, int32_t line)
{
    const alt_vec *p = lines->points;
    for (int32_t i = alt_ring_start(lines, line) + 1; i < lines->ring_ends[line]; i++)
        for (int32_t ring = 0, k = 0; ring < block->ring_count; ring++)
            for (; k < block->ring_ends[ring]; k++)
                if (alt_segments_cross(p[i - 1], p[i], block->points[k],
                                       block->points[alt_ring_next(block, ring, k)]))
                    return true;
    return !alt_polygon_contains(block, p[alt_ring_start(lines, line)]) ||
           !alt_polygon_contains(block, p[lines->ring_ends[line] - 1]);
}

// Every line leaves the block, or meets one that leads there.
static bool all_reach_a_street(const allot_polygon *block, const allot_polygon *lines)
{
    bool *reached = calloc((size_t)lines->ring_count + 1, sizeof *reached);
    int32_t count = 0;
    for (int32_t before = -1; before < count;) {
        before = count;
        for (int32_t i = 0; i < lines->ring_count; i++) {
            alt_vec ends[] = {lines->points[alt_ring_start(lines, i)],
                              lines->points[lines->ring_ends[i] - 1]};
            bool was = reached[i];
            reached[i] = was || leaves_the_block(block, lines, i);
            for (int32_t k = 0; k < lines->ring_count && !reached[i]; k++)
                reached[i] =
                    reached[k] &&
                    (distance_to_line(lines, k, ends[0]) < 1e-3 ||
                     distance_to_line(lines, k, ends[1]) < 1e-3 ||
                     distance_to_line(lines, i, lines->points[alt_ring_start(lines, k)]) < 1e-3);
            count += reached[i] && !was;
        }
    }
    free(reached);
    return count == lines->ring_count;
}

static void an_alley_runs_between_two_rows_from_street_to_street(void **state)
{
    (void)state;
    const char *ways[] = {"alley_width=6 irregularity=0",
                          "alley_width=6 sizing=most width_min=16 area_min=400",
                          "alley_width=6 sizing=exact width_min=16 first_number=101"};
    for (int i = 0; i < 3; i++) {
        const allot_parcels *parcels = with_alleys(BLOCK, NULL, ways[i]);
        allot_alleys alleys = allot_parcels_alleys(parcels);
        assert_int_equal(alt_point_count(&alleys.lines), 2);
        assert_near(alleys.lines.points[0].y, 30, 1e-9);
        assert_near(fabs(alleys.lines.points[1].x - alleys.lines.points[0].x), 170, 1e-6);
        assert_int_equal(allot_parcels_count(parcels), 20);
        uint32_t numbers = 0;
        EACH_PARCEL (p, parcels) {
            assert_near(p->area, 16 * 27, 1e-6);
            assert_int_equal(p->flags, 0);
            assert_near(p->frontage, p->neighbors == 2 ? 16 : 16 + 27, 1e-6);
            numbers |= 1U << (p->lot_number - (i == 2 ? 101 : 1));
        }
        assert_int_equal(numbers, (1U << 20) - 1);
    }
}

static void the_end_lots_of_a_skewed_row_have_no_notch(void **state)
{
    (void)state;
    const allot_parcels *parcels = with_alleys("0 0, 226 0, 214 72, 14 62", NULL, "alley_width=5");
    EACH_PARCEL (p, parcels) assert_true(p->depth > 24 && p->area > 0.6 * p->width * p->depth);
}

static void a_lone_row_gets_no_alley(void **state)
{
    (void)state;
    const allot_edge edges[4] = {{.width = 12, .flags = ALLOT_EDGE_ACCESS}};
    const allot_parcels *parcels = with_alleys("0 0, 160 0, 160 30, 0 30", edges, "alley_width=6");
    assert_int_equal(allot_parcels_alleys(parcels).lines.ring_count, 0);
    assert_int_equal(allot_parcels_count(parcels), 10);
}

static void every_inner_lot_is_on_an_alley(void **state)
{
    (void)state;
    const char *ways[] = {"alley_width=4 inner=recursive", "alley_width=4 inner=skeleton",
                          "alley_width=4 style=recursive street_access=0",
                          "alley_width=4 inner=auto sizing=most width_min=15 area_min=400"};
    for (int i = 0; i < 4; i++) {
        const allot_parcels *parcels = with_alleys("0 0, 320 0, 300 270, 10 250", NULL, ways[i]);
        allot_alleys alleys = allot_parcels_alleys(parcels);
        assert_true(count_kind(parcels, ALLOT_KIND_INNER) > 50);
        assert_int_equal(count_flag(parcels, ALLOT_FLAG_LANDLOCKED), 0);
        EACH_PARCEL (p, parcels) {
            if (p->kind != ALLOT_KIND_INNER) continue;
            assert_near(distance_to_alleys(alleys, &p->outline), 2, 0.1);
            assert_true(p->frontage == 0 && p->area < 1700);
        }
        allot_polygon block = polygon_of(&s);
        assert_true(all_reach_a_street(&block, &alleys.lines));
    }
}

static double length_of(const allot_polygon *lines)
{
    double length = 0;
    for (int32_t line = 0; line < lines->ring_count; line++)
        for (int32_t i = alt_ring_start(lines, line) + 1; i < lines->ring_ends[line]; i++)
            length += alt_distance(lines->points[i - 1], lines->points[i]);
    return length;
}

static void alleys_in_any_block_reach_a_street_and_keep_off_the_lots(void **state)
{
    (void)state;
    const char *ways[] = {"alley_width=5", "alley_width=3 style=offset inner=recursive",
                          "alley_width=6 style=skeleton", "alley_width=4 style=recursive"};
    int laid = 0;
    for (uint64_t seed = 0; seed < 240; seed++) {
        shape_random(&s, seed);
        if (seed % 5) shape_move(&s, (double)seed * 7, 5e5, 58e5);
        const allot_parcels *parcels = with_alleys(NULL, NULL, ways[seed / SHAPE_KINDS % 4]);
        allot_alleys alleys = allot_parcels_alleys(parcels);
        allot_polygon block = polygon_of(&s);
        double paved = fabs(alt_polygon_area(&block));
        EACH_PARCEL (p, parcels) {
            paved -= p->area;
            if (p->flags & (ALLOT_FLAG_FALLBACK | ALLOT_FLAG_LANDLOCKED) ||
                distance_to_alleys(alleys, &p->outline) < alleys.width / 2 - 1e-3)
                fail_msg("case %d: parcel %d has flags %u, and lies %g m from an alley", (int)seed,
                         (int)p->id, p->flags, distance_to_alleys(alleys, &p->outline));
        }
        if (paved < -0.01 || paved > 0.01 + 1.2 * alleys.width * length_of(&alleys.lines) ||
            !all_reach_a_street(&block, &alleys.lines))
            fail_msg("case %d", (int)seed);
        laid += alleys.lines.ring_count > 0;
    }
    assert_true(laid > 150);
}

static allot_status split_deep_block(allot_context *context, void *user)
{
    allot_parcels *parcels;
    allot_status status = split(context, NULL, user, &parcels);
    allot_parcels_free(parcels);
    return status;
}

static void running_out_of_memory_is_reported(void **state)
{
    (void)state;
    shape_read(&s, "0 0, 200 0, 200 160, 0 150");
    assert_survives_no_memory(split_deep_block, (char[]){"alley_width=4 inner=recursive"});
}

// The block has an alley that no parcel lies on, and that takes the land which they leave.
static void assert_alley_is_open(const allot_city *city, double x, double y, double width_error)
{
    int64_t id = id_near(city, ALLOT_LAYER_BLOCKS, x, y), count;
    const allot_city_block *block = allot_city_get_block(city, id);
    const allot_polygon *lines = &block->alleys.lines;
    assert_int_in_range(lines->ring_count, 1, 5);
    double length = length_of(lines);
    for (int32_t i = 0; i < alt_point_count(lines); i++) // Less the ends in the streets.
        if (!alt_polygon_contains(&block->block->outline, lines->points[i])) length -= 5;
    assert_true(all_reach_a_street(&block->block->outline, &block->alleys.lines));
    double paved = alt_polygon_area(&block->block->outline);
    int64_t *ids = ids_of(city, ALLOT_LAYER_PARCELS, &count);
    for (int64_t i = 0; i < count; i++) {
        const allot_parcel *p = allot_city_get_parcel(city, ids[i])->parcel;
        if (p->block_id != id) continue;
        paved -= p->area;
        assert_true(distance_to_alleys(block->alleys, &p->outline) > 3 - width_error);
    }
    free(ids);
    assert_near(paved / length, 6, width_error);
}

static void alleys_follow_edits(void **state)
{
    (void)state;
    for (int way = 0; way < 3; way++) { // Generated, with a locked parcel, and kept.
        allot_context *context = allot_context_new(NULL);
        allot_city *city = grid_city(context, 2, 2, 0, "alley_width=6");
        assert_alley_is_open(city, 80, 40, 1e-6);
        int64_t parcel = id_near(city, ALLOT_LAYER_PARCELS, 20, 20);
        int64_t block = id_near(city, ALLOT_LAYER_BLOCKS, 80, 40);
        int64_t parcels = allot_city_get_block(city, block)->parcel_count;
        if (way == 1) assert_ok(allot_city_lock(context, city, ALLOT_LAYER_PARCELS, parcel, true));
        if (way == 2) assert_ok(allot_city_keep(context, city, &block, 1, true));
        uint64_t before = city_print(city);
        assert_ok(allot_city_move_node(context, city, id_near(city, ALLOT_LAYER_NODES, 160, 80),
                                       (allot_point){166, 86}));
        assert_alley_is_open(city, 80, 40, 0.7);
        if (way == 2) assert_int_equal(allot_city_get_block(city, block)->parcel_count, parcels);
        assert_ok(add_line(context, city, 80, -5, 80, 90));
        assert_alley_is_open(city, 120, 40, 0.7);
        for (int i = 0; i < 2; i++) assert_ok(allot_city_undo(context, city));
        assert_true(city_print(city) == before);
        assert_alley_is_open(city, 80, 40, 1e-6);
        allot_city_free(city);
        allot_context_free(context);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_alley_runs_between_two_rows_from_street_to_street),
        cmocka_unit_test(the_end_lots_of_a_skewed_row_have_no_notch),
        cmocka_unit_test(a_lone_row_gets_no_alley),
        cmocka_unit_test(every_inner_lot_is_on_an_alley),
        cmocka_unit_test(alleys_in_any_block_reach_a_street_and_keep_off_the_lots),
        cmocka_unit_test(running_out_of_memory_is_reported),
        cmocka_unit_test(alleys_follow_edits),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
