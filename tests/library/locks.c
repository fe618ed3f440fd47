// Blocks that are divided round locked parcels.
#include "base/random.h"
#include "geometry/polygon.h"
#include "geometry/vector.h"
#include "support/city_case.h"
#include "support/streets.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

enum { MOST_LOCKS = 4, MOST_CORNERS = 512 };

// A locked parcel as it was.
typedef struct {
    int64_t id;
    double area;
    int32_t count;
    allot_point corners[MOST_CORNERS];
} lock;

static lock locks[MOST_LOCKS];
static int lock_count, notices;
static double area_tolerance;
static uint64_t label; // Of the seeded case under way.

static void count_notice(void *user, const char *message)
{
    (void)user, (void)message;
    notices++;
}

static int set_up(void **state)
{
    (void)state;
    context = allot_context_new(NULL);
    allot_context_on_notice(context, count_notice, NULL);
    city = NULL;
    area_tolerance = 1e-9;
    return 0;
}

// One block, from (5, 5) to (155, 75).
static void start(const char *settings)
{
    allot_city_free(city);
    city = grid_city(context, 1, 1, 0, settings);
    lock_count = notices = 0;
}

static const allot_city_block *the_block(void)
{
    int64_t id;
    assert_int_equal(allot_city_find(city, ALLOT_LAYER_BLOCKS, NULL, &id, 1), 1);
    return allot_city_get_block(city, id);
}

static const allot_parcel *parcel_at(double x, double y)
{
    return allot_city_get_parcel(city, id_near(city, ALLOT_LAYER_PARCELS, x, y))->parcel;
}

static void lock_parcel(const allot_parcel *parcel)
{
    for (int i = 0; i < lock_count; i++)
        if (locks[i].id == parcel->id) return;
    lock *l = &locks[lock_count++];
    *l = (lock){.id = parcel->id, .area = area_of(&parcel->outline)};
    const allot_point *p = parcel->outline.points;
    for (int32_t i = 0, n = parcel->outline.ring_ends[0]; i < n && l->count < MOST_CORNERS; i++)
        if (alt_segment_distance_squared(p[(i + n - 1) % n], p[(i + 1) % n], p[i]) > 1e-9)
            l->corners[l->count++] = p[i];
    assert_ok(allot_city_lock(context, city, ALLOT_LAYER_PARCELS, l->id, true));
}

static void move_far_street(double west, double east)
{
    int64_t nodes[] = {id_near(city, ALLOT_LAYER_NODES, 0, 80),
                       id_near(city, ALLOT_LAYER_NODES, 160, 80)};
    assert_ok(allot_city_begin(context, city, ALLOT_STEP_NEW));
    assert_ok(allot_city_move_node(context, city, nodes[0], (allot_point){0, 80 + west}));
    assert_ok(allot_city_move_node(context, city, nodes[1], (allot_point){160, 80 + east}));
    assert_ok(allot_city_commit(context, city));
}

static void set_param(const char *name, const char *value)
{
    assert_ok(allot_city_set_param(context, city, NULL, 0, name, value));
}

// Each lock has its corners bit for bit and its area, the block is tiled, and nothing gave way.
static void assert_locks_held(void)
{
    for (const lock *l = locks; l < locks + lock_count; l++) {
        const allot_polygon *now = &allot_city_get_parcel(city, l->id)->parcel->outline;
        for (int32_t i = 0; i < l->count; i++) {
            int32_t k = 0;
            while (k < now->ring_ends[0] && !alt_same(now->points[k], l->corners[i])) k++;
            if (k == now->ring_ends[0]) fail_msg("case %" PRIu64 ": a corner moved", label);
        }
        assert_near(area_of(now), l->area, area_tolerance);
    }
    if (notices > 0) fail_msg("case %" PRIu64 ": a lock or a style gave way", label);
    assert_block_tiled(city, the_block()->block->id, label);
}

// Of the lots that are not locked.
typedef struct {
    int lots, flagged;
    int crooked;   // Those that fill less than 85% of their box. An L or a wedge does.
    double filled; // The least share of its box that any fills.
} census;

static census take_census(void)
{
    census c = {.filled = 1};
    for (int64_t i = 0; i < the_block()->parcel_count; i++) {
        const allot_city_parcel *shown = allot_city_block_parcel(the_block(), i);
        const allot_parcel *p = shown->parcel;
        if (shown->state & ALLOT_CITY_LOCKED || p->kind != ALLOT_KIND_LOT) continue;
        c.lots++;
        c.flagged += p->flags != 0;
        c.crooked += p->area < 0.85 * p->width * p->depth;
        c.filled = alt_min(c.filled, p->area / (p->width * p->depth));
    }
    return c;
}

static void assert_rectangles(void)
{
    assert_locks_held();
    assert_near(take_census().filled, 1, 1e-9);
    assert_int_equal(take_census().flagged, 0);
}

// Ten lots of 15 by 35 m in each row.
#define TWO_ROWS "irregularity=0 width_min=10 width_max=20 area_max=1000 "

static void the_rear_line_stays_on_the_lock(void **state)
{
    (void)state;
    const double nudges[] = {1, -1, 0.01, 8, -8};
    for (int i = 0; i < 20; i++) {
        start(i % 2 ? TWO_ROWS "style=skeleton" : TWO_ROWS "style=auto");
        lock_parcel(parcel_at(i % 4 < 2 ? 72 : 12, 22)); // In the row, or on its corner.
        double nudge = nudges[i / 4];
        move_far_street(nudge, nudge);
        assert_rectangles();
        assert_int_equal(the_block()->parcel_count, 20);
        for (int k = 0; k < 10; k++) {
            assert_near(parcel_at(12 + 15 * k, 22)->area, 15 * 35, 1e-6);
            assert_near(parcel_at(12 + 15 * k, 55)->area, 15 * (35 + nudge), 1e-6);
        }
    }
}

static void a_row_is_sliced_from_the_sides_of_its_locks(void **state)
{
    (void)state;
    start(TWO_ROWS "style=skeleton");
    lock_parcel(parcel_at(42, 22));  // From 35 to 50,
    lock_parcel(parcel_at(117, 22)); // and from 110 to 125.
    set_param("width_max", "10");
    assert_rectangles();
    // 30, 60 and 30 m are left of this row, and the other is whole.
    assert_int_equal(the_block()->parcel_count, 2 + 3 + 6 + 3 + 15);
    assert_near(parcel_at(55, 22)->frontage, 10, 1e-9);
}

static void a_lock_far_from_the_rear_line_has_a_lot_behind_it(void **state)
{
    (void)state;
    for (int deeper = 0; deeper < 2; deeper++) {
        start("style=skeleton irregularity=0 width_min=10 width_max=20 area_min=90 area_max=2000");
        lock_parcel(parcel_at(72, 22));
        double move = deeper ? 50 : -24;
        move_far_street(move, move);
        assert_rectangles();
        assert_near(parcel_at(72, 44)->area, 15 * (35 + move), 1e-6);
        assert_near(parcel_at(57, 20)->area, 15 * (35 + move / 2), 1e-6);
    }
}

static void an_offset_row_keeps_its_depth(void **state)
{
    (void)state;
    const char *depths[] = {"20", "28"};
    for (int i = 0; i < 2; i++) {
        start("style=offset irregularity=0 depth=25");
        lock_parcel(parcel_at(80, 15));
        set_param("depth", depths[i]);
        assert_rectangles();
        const allot_parcel *beside = parcel_at(45, 15);
        assert_near(beside->area / beside->frontage, strtod(depths[i], NULL), 1e-9);
        assert_int_equal(parcel_at(80, 40)->kind, ALLOT_KIND_INNER);
    }
}

static void recursive_cuts_carry_on_the_sides_of_a_lock(void **state)
{
    (void)state;
    for (int x = 15; x < 150; x += 20) {
        start("style=recursive");
        lock_parcel(parcel_at(x, 6));
        move_far_street(1, 1);
        assert_rectangles();
    }
}

static void delete_streets(void)
{
    int64_t count, *ids = ids_of(city, ALLOT_LAYER_STREETS, &count);
    for (int64_t i = 0; i < count; i++) assert_ok(allot_city_delete_street(context, city, ids[i]));
    free(ids);
}

// A quarter of a ring round the origin, from a radius of 100 m to `outer`.
static allot_polygon quarter_ring(double outer)
{
    enum { STEPS = 25 };
    static shape s = {.ends = {2 * STEPS}, .rings = 1};
    for (int i = 0; i < STEPS; i++) {
        alt_vec out = {cos(i * ALT_PI / 2 / (STEPS - 1)), sin(i * ALT_PI / 2 / (STEPS - 1))};
        s.points[i] = alt_scale(out, outer);
        s.points[2 * STEPS - 1 - i] = alt_scale(out, 100);
    }
    return polygon_of(&s);
}

static void a_bent_row_stays_a_row(void **state)
{
    (void)state;
    for (int nudge = -1; nudge <= 1; nudge += 2) {
        start("style=skeleton irregularity=0");
        delete_streets();
        allot_block block = {sizeof block, .outline = quarter_ring(160)};
        int64_t id;
        assert_ok(allot_city_add_block(context, city, &block, &id));
        census before = take_census();
        lock_parcel(parcel_at(80, 82));
        allot_polygon moved = quarter_ring(160 + nudge);
        assert_ok(allot_city_reshape_block(context, city, id, &moved, NULL));
        assert_locks_held();
        census after = take_census();
        assert_int_in_range(after.lots + 1, before.lots - 1, before.lots + 1);
        assert_int_equal(after.flagged, 0);
        assert_true(after.filled > before.filled - 0.02);
    }
}

static void a_locked_corner_lot_keeps_its_corner_parcel(void **state)
{
    (void)state;
    start(TWO_ROWS "corner_width=6");
    lock_parcel(parcel_at(12, 22));
    move_far_street(1, 1);
    assert_locks_held();
    assert_int_equal(parcel_at(5.5, 5.5)->kind, ALLOT_KIND_CORNER);
    assert_near(parcel_at(5.5, 5.5)->area, 9, 1e-9);
    assert_int_equal(the_block()->parcel_count, 24);
}

static void locks_count_among_a_number_of_lots(void **state)
{
    (void)state;
    start("lots=4");
    lock_parcel(parcel_at(60, 22));
    set_param("lots", "7");
    assert_locks_held();
    assert_int_equal(the_block()->parcel_count, 7);
    set_param("lots", NULL);
    set_param("style", "none");
    assert_locks_held();
    assert_int_in_range(the_block()->parcel_count, 2, 3);
}

static void a_lock_may_be_the_whole_block(void **state)
{
    (void)state;
    start("style=none");
    lock_parcel(parcel_at(80, 40));
    set_param("style", "skeleton");
    assert_locks_held();
    assert_int_equal(the_block()->parcel_count, 1);
}

static const char *const styles[] = {"auto", "skeleton", "offset", "recursive"};

static double draw(uint64_t index, double low, double high)
{
    return low + (high - low) * alt_random_unit(label, index);
}

static void lots_stay_near_rectangles_and_within_bounds(void **state)
{
    (void)state;
    for (int style = 0; style < 4; style++) {
        census sum = {0};
        for (label = 0; label < 150; label++) {
            char settings[100];
            (void)snprintf(settings, sizeof settings, "style=%s seed=%d area_max=%.0f%s",
                           styles[style], (int)label, draw(0, 650, 1000),
                           label % 3 ? "" : " corner_alignment=ends");
            start(settings);
            // On the near street, so that the far one may move.
            for (uint64_t i = 0; i <= label % MOST_LOCKS; i++)
                lock_parcel(parcel_at(draw(1 + i, 6, 154), 6));
            const lock *l = locks;
            bool on_far_street = false;
            for (; l < locks + lock_count; l++)
                for (int32_t i = 0; i < l->count; i++) on_far_street |= l->corners[i].y > 74;
            if (on_far_street) continue;
            double nudge = draw(10, -3, 3);
            move_far_street(nudge, label % 2 ? nudge : draw(11, -3, 3));
            assert_locks_held();
            census c = take_census();
            sum.lots += c.lots;
            sum.flagged += c.flagged;
            sum.crooked += c.crooked;
        }
        assert_true(sum.lots > 2000);
        assert_int_equal(sum.crooked, 0);
        // A recursive piece may be too deep for its area, and too narrow to be cut again.
        assert_int_in_range(sum.flagged, 0, style == 3 ? sum.lots / 200 : 0);
    }
}

// Curved, ragged and holed blocks, turned and far from the origin, with any parcels locked.
static void locks_hold_in_any_shape(void **state)
{
    (void)state;
    static const char *const changes[][2] = {
        {"area_max", "500"}, {"style", "skeleton"}, {"style", "recursive"}, {"style", "offset"},
        {"seed", "99"},      {"inner", "auto"},     {"corner_width", "5"}};
    for (label = 0; label < 168; label++) {
        // Noding closes the edges of a few micrometres that the last kind of shape has.
        bool noisy = label % SHAPE_KINDS == SHAPE_KINDS - 1;
        tiling_tolerance = noisy ? 1e-4 : 1e-5;
        area_tolerance = noisy ? 1e-3 : 1e-7;
        start("");
        set_param("style", styles[label / SHAPE_KINDS % 4]);
        delete_streets();
        static shape s;
        shape_random(&s, label);
        if (label % 5) shape_move(&s, draw(0, 0, 360), 5e5, 4e6);
        allot_block block = {sizeof block, .outline = polygon_of(&s)};
        assert_ok(allot_city_add_block(context, city, &block, NULL));
        for (uint64_t i = 0; i <= label % MOST_LOCKS; i++) {
            int64_t index = (int64_t)draw(1 + i, 0, (double)the_block()->parcel_count);
            lock_parcel(allot_city_block_parcel(the_block(), index)->parcel);
        }
        notices = 0;
        for (uint64_t i = 0; i < 2; i++) {
            const char *const *change = changes[(label + 3 * i) % 7];
            set_param(change[0], change[1]);
            assert_locks_held();
        }
    }
}

static allot_status nudge_with_a_lock(allot_context *own, void *style)
{
    allot_city *small = NULL;
    allot_status status = make_grid(own, 1, 1, 0, "", &small);
    if (status == ALLOT_OK) status = allot_city_set_param(own, small, NULL, 0, "style", style);
    if (status == ALLOT_OK)
        status = allot_city_lock(own, small, ALLOT_LAYER_PARCELS,
                                 id_near(small, ALLOT_LAYER_PARCELS, 80, 6), true);
    if (status == ALLOT_OK)
        status = allot_city_move_node(own, small, id_near(small, ALLOT_LAYER_NODES, 0, 80),
                                      (allot_point){0, 81});
    allot_city_free(small);
    return status;
}

static void want_of_memory_is_survived(void **state)
{
    (void)state;
    assert_survives_no_memory(nudge_with_a_lock, "skeleton");
    assert_survives_no_memory(nudge_with_a_lock, "recursive");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        CITY_TEST(the_rear_line_stays_on_the_lock),
        CITY_TEST(a_row_is_sliced_from_the_sides_of_its_locks),
        CITY_TEST(a_lock_far_from_the_rear_line_has_a_lot_behind_it),
        CITY_TEST(an_offset_row_keeps_its_depth),
        CITY_TEST(recursive_cuts_carry_on_the_sides_of_a_lock),
        CITY_TEST(a_bent_row_stays_a_row),
        CITY_TEST(a_locked_corner_lot_keeps_its_corner_parcel),
        CITY_TEST(locks_count_among_a_number_of_lots),
        CITY_TEST(a_lock_may_be_the_whole_block),
        CITY_TEST(lots_stay_near_rectangles_and_within_bounds),
        CITY_TEST(locks_hold_in_any_shape),
        CITY_TEST(want_of_memory_is_survived),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
