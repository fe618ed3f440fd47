// What holds on every lot, with GEOS as the judge.
#include "base/random.h"
#include "geometry/polygon.h"
#include "support/massing.h"

#include <string.h>

enum { SEEDS = 360 };

// Each shape is tried whole, with streets at random, and then as the lots that it divides into.
static void footprints_lie_in_true_envelopes(void **state)
{
    (void)state;
    static shape s;
    static double widths[SHAPE_POINTS];
    allot_context *context = allot_context_new(NULL);
    allot_context_set_threads(context, 1);
    trial t = {.geos = GEOS_init_r()};
    for (t.seed = 0; t.seed < SEEDS; t.seed++) {
        allot_params *params = draw_params(context, &t);
        shape_random(&s, t.seed);
        if (t.seed % 5 == 0) shape_move(&s, (double)t.seed, 500000, 5800000);
        allot_lot lot = {sizeof lot, polygon_of(&s), widths, .seed = (int64_t)t.seed + 1};
        for (uint64_t e = 0; e < SHAPE_POINTS; e++)
            widths[e] = alt_random_unit(t.seed, 100 + e / (1 + t.seed % 4)) < 0.4 ? 10 : 0;
        try_lot(context, &t, params, &lot, NULL);

        allot_block block = {sizeof block, .outline = lot.outline};
        allot_parcels *parcels;
        assert_ok(allot_block_split(context, &block, NULL, &parcels));
        for (int64_t i = 0; i < allot_parcels_count(parcels) && i < 12; i++)
            try_lot(context, &t, params, NULL, allot_parcels_get(parcels, i));
        allot_parcels_free(parcels);
        allot_params_free(params);
    }
    assert_true(t.buildings > 2000 && t.hipped > 1000 && t.trees > 1000 && t.inside > 5000 &&
                t.outside > 5000);
    GEOS_finish_r(t.geos);
    allot_context_free(context);
}

static void a_finely_drawn_lot_keeps_its_setbacks(void **state)
{
    (void)state;
    static shape s = {.ends = {4000}, .rings = 1};
    static double widths[SHAPE_POINTS];
    for (uint64_t i = 0; i < 4000; i++) {
        double angle = 2 * ALT_PI * (double)i / 4000, radius = 20 + 0.01 * alt_random_unit(1, i);
        s.points[i] = (allot_point){radius * cos(angle), radius * sin(angle)};
    }
    allot_context *context = allot_context_new(NULL);
    allot_context_set_threads(context, 1);
    trial t = {.geos = GEOS_init_r()};
    for (t.seed = 0; t.seed < 12; t.seed += 2) {
        allot_params *params = draw_params(context, &t);
        try_lot(context, &t, params,
                &(allot_lot){sizeof(allot_lot), polygon_of(&s), widths, .seed = 1}, NULL);
        allot_params_free(params);
    }
    assert_int_equal(t.buildings, 6);
    GEOS_finish_r(t.geos);
    allot_context_free(context);
}

enum { MOST_LOTS = 1024 };

// Figures that do not change when a lot is moved or turned.
typedef struct {
    double envelope, footprint, top, trees, reach;
} mark;

static allot_status take_mark(void *user, int64_t index, const allot_massing *m)
{
    (void)index;
    mark *own = (mark *)user + m->id - 1;
    *own =
        (mark){m->envelope_area, m->footprint_area, m->height + m->roof_height, m->tree_count, 0};
    for (int32_t i = 0; i < m->tree_count && m->footprint.ring_count; i++)
        own->reach += alt_distance(m->trees[i].at, m->footprint.points[0]);
    return ALLOT_OK;
}

typedef struct {
    const allot_parcels *parcels;
    const allot_params *own; // For every third.
    int64_t step;
    double degrees;
    mark marks[MOST_LOTS];
} street_scene;

static allot_status mass_scene(allot_context *context, void *user)
{
    static shape s;
    street_scene *scene = user;
    allot_lots *lots;
    allot_status status = allot_lots_new(context, &lots);
    for (int64_t i = 0; status == ALLOT_OK && i < allot_parcels_count(scene->parcels);
         i += scene->step) {
        allot_parcel parcel = *allot_parcels_get(scene->parcels, i);
        s.rings = parcel.outline.ring_count;
        memcpy(s.ends, parcel.outline.ring_ends, (size_t)s.rings * sizeof *s.ends);
        memcpy(s.points, parcel.outline.points, (size_t)s.ends[s.rings - 1] * sizeof *s.points);
        if (scene->degrees != 0) shape_move(&s, scene->degrees, 3000, -700);
        parcel.outline = polygon_of(&s);
        status = allot_lots_add_parcel(context, lots, &parcel, i % 3 ? NULL : scene->own);
    }
    if (status == ALLOT_OK)
        status = allot_lots_mass(context, lots, NULL, ALLOT_MASS_MESHES, take_mark, scene->marks);
    allot_lots_free(lots);
    return status;
}

static void a_building_depends_on_its_own_lot_alone(void **state)
{
    (void)state;
    static shape s;
    static street_scene first, other;
    allot_context *context = allot_context_new(NULL);
    shape_read(&s, "0 0, 600 20, 640 90, 300 100, 290 300, 200 310, 210 95, -10 80; 60 30, 60 50, "
                   "90 52, 85 30");
    allot_parcels *parcels;
    assert_ok(allot_block_split(
        context, &(allot_block){sizeof(allot_block), .outline = polygon_of(&s)}, NULL, &parcels));
    int64_t count = allot_parcels_count(parcels);
    assert_int_in_range(count, 70, MOST_LOTS);
    allot_params *own = params_of(context, ALLOT_SCOPE_MASSING, "setback_side=0 front=shortest");
    first = other = (street_scene){parcels, own, .step = 1};
    allot_context_set_threads(context, 1);
    assert_ok(mass_scene(context, &first));
    allot_context_set_threads(context, 4);
    assert_ok(mass_scene(context, &other));
    assert_memory_equal(first.marks, other.marks, sizeof first.marks);

    other = (street_scene){parcels, own, .step = 2, .degrees = 77};
    assert_ok(mass_scene(context, &other));
    for (int64_t i = 0; i < count; i += 2) {
        assert_near(other.marks[i].envelope, first.marks[i].envelope, 1e-4);
        assert_near(other.marks[i].footprint, first.marks[i].footprint, 1e-4);
        assert_near(other.marks[i].top, first.marks[i].top, 1e-4);
        assert_near(other.marks[i].trees, first.marks[i].trees, 0);
        assert_near(other.marks[i].reach, first.marks[i].reach, 1e-3);
    }
    assert_survives_no_memory(mass_scene, &other);
    allot_params_free(own);
    allot_parcels_free(parcels);
    allot_context_free(context);
}

// Beyond the corner (40, 20), whose edges have no street, the lot goes on as a quay with streets.
static void a_setback_reaches_round_behind_a_convex_corner(void **state)
{
    (void)state;
    static shape s;
    shape_read(&s, "0 0, 40 0, 40 20, 39.9 20, 39.9 20.1, 46 20.1, 46 26, 0 26");
    const double widths[] = {0, 0, 0, 10, 10, 10, 10, 0};
    allot_context *context = allot_context_new(NULL);
    allot_params *params =
        params_of(context, ALLOT_SCOPE_MASSING,
                  "setback_front=0 setback_flank=0 setback_back=0 setback_side=5 setback_rear=5");
    trial t = {.geos = GEOS_init_r(),
               .setbacks = {[ALLOT_YARD_SIDE] = 5, [ALLOT_YARD_REAR] = 5},
               .coverage = 1};
    for (t.seed = 0; t.seed < 30; t.seed++)
        try_lot(context, &t, params,
                &(allot_lot){sizeof(allot_lot), polygon_of(&s), widths, .seed = 1}, NULL);
    assert_true(t.inside > 100);
    GEOS_finish_r(t.geos);
    allot_params_free(params);
    allot_context_free(context);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(footprints_lie_in_true_envelopes),
        cmocka_unit_test(a_finely_drawn_lot_keeps_its_setbacks),
        cmocka_unit_test(a_building_depends_on_its_own_lot_alone),
        cmocka_unit_test(a_setback_reaches_round_behind_a_convex_corner)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
