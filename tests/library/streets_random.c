// Seeded random networks, with GEOS as the judge.
#include "support/streets.h"

#include "base/random.h"
#include "planar/overlay.h"

#include <geos_c.h>
#include <stdlib.h>

enum { STREETS = 22, MOST_POINTS = 8, KINDS = 4 };

typedef struct {
    allot_point points[STREETS][MOST_POINTS];
    allot_street streets[STREETS];
} town;

// Set ALLOT_TEST_SEEDS for a longer search.
static uint64_t seed_count(uint64_t usual)
{
    const char *more = getenv("ALLOT_TEST_SEEDS");
    return more ? strtoull(more, NULL, 10) : usual;
}

// By `seed` % KINDS: winding streets; streets on a lattice, which overlap and touch exactly;
// tight scribbles; and the lattice with noise in the last places. The first street rings them all.
static void draw_town(town *t, uint64_t seed)
{
    const double widths[] = {0, 4, 7, 10, 10, 10, 16, 24}, kind = (double)(seed % KINDS);
    const allot_point ring[] = {{0, 0}, {300, 0}, {300, 240}, {0, 240}, {0, 0}};
    uint64_t n = 0;
    for (int32_t s = 0; s < STREETS; s++) {
        int32_t count = s == 0 ? 5 : 2 + (int32_t)(alt_seed_child(seed, n++) % (MOST_POINTS - 1));
        alt_vec at = {300 * alt_random_unit(seed, n), 240 * alt_random_unit(seed, n + 1)};
        n += 2;
        for (int32_t i = 0; i < count; i++, n += 4) {
            alt_vec step = {alt_random_signed(seed, n), alt_random_signed(seed, n + 1)};
            at = alt_step(at, alt_unit(step), kind == 2 && s % 3 ? 6 : 50);
            alt_vec p = s == 0 ? ring[i] : at;
            if (kind == 1 || kind == 3) p = (alt_vec){30 * round(p.x / 30), 30 * round(p.y / 30)};
            alt_vec noise = {alt_random_signed(seed, n + 2), alt_random_signed(seed, n + 3)};
            t->points[s][i] = alt_step(p, noise, kind == 3 ? 3e-5 : 0);
        }
        t->streets[s] = (allot_street){sizeof(allot_street),
                                       t->points[s],
                                       count,
                                       s % 5 == 4 ? ALLOT_STREET_NO_ACCESS : 0,
                                       widths[alt_seed_child(seed, n++) % 8],
                                       s + 1};
    }
}

static void move_town(town *t, alt_frame frame)
{
    for (int32_t s = 0; s < STREETS; s++)
        for (int32_t i = 0; i < t->streets[s].point_count; i++)
            t->points[s][i] = alt_from_frame(frame, t->points[s][i]);
}

static void reverse_town(const town *t, town *out)
{
    for (int32_t s = 0; s < STREETS; s++) {
        out->streets[s] = t->streets[STREETS - 1 - s];
        for (int32_t i = 0, count = out->streets[s].point_count; i < count; i++)
            out->points[s][i] = out->streets[s].points[count - 1 - i];
        out->streets[s].points = out->points[s];
    }
}

static void refuse_notice(void *user, const char *message)
{
    fail_msg("seed %d: %s", (int)*(uint64_t *)user, message);
}

static allot_blocks *blocks_of(const town *t, const char *options, int32_t threads, uint64_t seed)
{
    allot_context *context = allot_context_new(NULL);
    allot_context_set_threads(context, threads);
    allot_context_on_notice(context, refuse_notice, &seed);
    allot_network *network;
    assert_ok(allot_network_new(context, &network));
    for (int32_t s = 0; s < STREETS; s++)
        assert_ok(allot_network_add_street(context, network, &t->streets[s]));
    allot_params *params = params_of(context, ALLOT_SCOPE_STREETS, options);
    allot_blocks *blocks;
    assert_ok(allot_network_blocks(context, network, params, &blocks));
    allot_params_free(params);
    allot_network_free(network);
    allot_context_free(context);
    return blocks;
}

static GEOSCoordSequence *sequence_of(const allot_point *points, int32_t count, bool closed)
{
    GEOSCoordSequence *sequence = GEOSCoordSeq_create((unsigned)(count + closed), 2);
    for (int32_t i = 0; i < count + closed; i++)
        GEOSCoordSeq_setXY(sequence, (unsigned)i, points[i % count].x, points[i % count].y);
    return sequence;
}

static GEOSGeometry *geos_polygon(const allot_polygon *p)
{
    GEOSGeometry *rings[SHAPE_RINGS] = {0};
    assert_int_in_range(p->ring_count, 1, SHAPE_RINGS);
    for (int32_t r = 0; r < p->ring_count; r++)
        rings[r] = GEOSGeom_createLinearRing(
            sequence_of(p->points + alt_ring_start(p, r), alt_ring_size(p, r), true));
    return GEOSGeom_createPolygon(rings[0], rings + 1, (unsigned)p->ring_count - 1);
}

// Both of these use up their arguments.
static GEOSGeometry *unite(GEOSGeometry **parts, int64_t count)
{
    GEOSGeometry *all = GEOSGeom_createCollection(GEOS_GEOMETRYCOLLECTION, parts, (unsigned)count);
    GEOSGeometry *united = GEOSUnaryUnion(all);
    GEOSGeom_destroy(all);
    return united;
}

static double take_area(GEOSGeometry *g)
{
    double area;
    assert_true(GEOSArea(g, &area));
    GEOSGeom_destroy(g);
    return area;
}

// Each straight piece widened to `share` of its width, plus `more` on each side.
static GEOSGeometry *roads_of(const town *t, double share, double more, int cap)
{
    GEOSGeometry *parts[STREETS * MOST_POINTS];
    int64_t count = 0;
    for (int32_t s = 0; s < STREETS; s++) {
        for (int32_t i = 1; i < t->streets[s].point_count; i++) {
            if (alt_distance(t->points[s][i - 1], t->points[s][i]) < 1) continue;
            GEOSGeometry *line =
                GEOSGeom_createLineString(sequence_of(t->points[s] + i - 1, 2, false));
            parts[count++] = GEOSBufferWithStyle(line, share * t->streets[s].width / 2 + more, 6,
                                                 cap, GEOSBUF_JOIN_ROUND, 1);
            GEOSGeom_destroy(line);
        }
    }
    return unite(parts, count);
}

// Block by block, since GEOS may drop a polygon from a union of many that all but share edges.
static double area_within(const allot_blocks *blocks, int64_t count, const GEOSGeometry *g)
{
    double area = 0;
    for (int64_t i = 0; i < count; i++) {
        GEOSGeometry *block = geos_polygon(&allot_blocks_get(blocks, i)->outline);
        area += take_area(GEOSIntersection(block, g));
        GEOSGeom_destroy(block);
    }
    return area;
}

static double overlap_of(const allot_blocks *blocks)
{
    double area = 0;
    for (int64_t i = 0; i < allot_blocks_count(blocks); i++) {
        GEOSGeometry *block = geos_polygon(&allot_blocks_get(blocks, i)->outline);
        assert_int_equal(GEOSisValid(block), 1);
        // Shrunk by a hair, for the same reason.
        GEOSGeometry *inside = GEOSBuffer(block, -1e-4, 1);
        area += area_within(blocks, i, inside);
        GEOSGeom_destroy(inside);
        GEOSGeom_destroy(block);
    }
    return area;
}

// How far `p` lies beyond the kerb of a street.
static double off_kerb(const allot_street *street, alt_vec p)
{
    double nearest = INFINITY;
    for (int32_t i = 1; i < street->point_count; i++)
        nearest = alt_min(
            nearest, alt_segment_distance_squared(street->points[i - 1], street->points[i], p));
    return sqrt(nearest) - street->width / 2;
}

// A street that ends on a much narrower one stops there, so a corner of its strip may be land.
static GEOSGeometry *less_mouths(const town *t, GEOSGeometry *cores)
{
    for (int32_t k = 0; k < STREETS * MOST_POINTS; k++) {
        const allot_street *wide = &t->streets[k / MOST_POINTS];
        int32_t i = k % MOST_POINTS, last = wide->point_count - 1;
        if (i > last) continue;
        // It also ends where it doubles back.
        alt_vec end = wide->points[i];
        if (i > 0 && i < last &&
            alt_dot(alt_unit(alt_sub(wide->points[i - 1], end)),
                    alt_unit(alt_sub(wide->points[i + 1], end))) < 0.999)
            continue;
        bool ends = false;
        for (const allot_street *other = t->streets; other < t->streets + STREETS; other++)
            ends |=
                wide->width >= 1.7 * other->width && off_kerb(other, end) < 0.02 - other->width / 2;
        if (!ends) continue;
        GEOSGeometry *point = GEOSGeom_createPointFromXY(end.x, end.y);
        GEOSGeometry *mouth = GEOSBuffer(point, 1.55 * wide->width, 6), *whole = cores;
        cores = GEOSDifference(whole, mouth);
        GEOSGeom_destroy(whole);
        GEOSGeom_destroy(mouth);
        GEOSGeom_destroy(point);
    }
    return cores;
}

static void check_edges(const town *t, const allot_block *block, uint64_t seed)
{
    const allot_polygon *p = &block->outline;
    for (int32_t r = 0, start = 0; r < p->ring_count; start = p->ring_ends[r++]) {
        for (int32_t i = start; i < p->ring_ends[r]; i++) {
            assert_int_in_range(block->edges[i].street_id, 1, STREETS);
            const allot_street *street = &t->streets[block->edges[i].street_id - 1];
            assert_near(block->edges[i].width, street->width, 0);
            assert_int_equal(block->edges[i].flags == 0, street->flags == ALLOT_STREET_NO_ACCESS);
            alt_vec to = p->points[i + 1 < p->ring_ends[r] ? i + 1 : start];
            // A kerb that is drawn on to meet another stays within the square round its end.
            if (off_kerb(street, alt_lerp(p->points[i], to, 0.5)) > 0.21 * street->width + 0.5)
                fail_msg("seed %d: an edge is far from its street at %.2f %.2f", (int)seed, to.x,
                         to.y);
        }
    }
}

static void blocks_are_the_land_between_streets(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < seed_count(40); seed++) {
        town t;
        draw_town(&t, seed);
        if (seed / KINDS % 2) move_town(&t, (alt_frame){{5e5, 58e5}, alt_unit((alt_vec){7, 3})});
        allot_blocks *blocks = blocks_of(&t, seed % KINDS == 3 ? "join=0.01" : "join=0", 1, seed);
        for (int64_t i = 0; i < allot_blocks_count(blocks); i++)
            check_edges(&t, allot_blocks_get(blocks, i), seed);
        GEOSGeometry *cores = less_mouths(&t, roads_of(&t, 1, -0.25, GEOSBUF_CAP_FLAT));
        GEOSGeometry *roads = roads_of(&t, 1.05, 0.55, GEOSBUF_CAP_SQUARE);
        GEOSGeometry *ring = geos_polygon(&(allot_polygon){t.points[0], (int32_t[]){4}, 1});
        GEOSGeometry *open = GEOSDifference(ring, roads);
        double paved = area_within(blocks, allot_blocks_count(blocks), cores);
        double kept = area_within(blocks, allot_blocks_count(blocks), open);
        double lost = take_area(open) - kept; // Specks and tapers take a little.
        double overlap = overlap_of(blocks);
        if (paved > 0.05 || lost > 8 || overlap > 0.01)
            fail_msg("seed %d: paved %g, lost %g, overlap %g", (int)seed, paved, lost, overlap);
        GEOSGeom_destroy(cores);
        GEOSGeom_destroy(roads);
        GEOSGeom_destroy(ring);
        allot_blocks_free(blocks);
    }
}

static double ring_area(const allot_block *b, int32_t ring)
{
    return alt_ring_area(b->outline.points + alt_ring_start(&b->outline, ring),
                         alt_ring_size(&b->outline, ring));
}

// Holes that were moved are compared by area, since turning circles are symmetric and all alike.
static bool is_same_block(const allot_block *a, const allot_block *b, alt_frame frame,
                          double within)
{
    bool same = a->outline.ring_count == b->outline.ring_count && a->flags == b->flags;
    for (int32_t r = 0; same && r < a->outline.ring_count; r++)
        same = a->outline.ring_ends[r] == b->outline.ring_ends[r] &&
               fabs(ring_area(a, r) - ring_area(b, r)) < 0.02;
    for (int32_t i = 0; same && i < (within > 0 ? a->outline.ring_ends[0] : points_in(a)); i++)
        same = a->edges[i].street_id == b->edges[i].street_id &&
               alt_distance(alt_from_frame(frame, a->outline.points[i]), b->outline.points[i]) <=
                   within;
    return same;
}

static void order_direction_and_threads_change_nothing(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < seed_count(120); seed++) {
        town t, reversed;
        draw_town(&t, seed);
        reverse_town(&t, &reversed);
        allot_blocks *one = blocks_of(&t, "join=2 turning_radius=9", 1, seed);
        allot_blocks *other = blocks_of(&reversed, "join=2 turning_radius=9", 3, seed);
        assert_int_equal(allot_blocks_count(one), allot_blocks_count(other));
        for (int64_t i = 0; i < allot_blocks_count(one); i++)
            if (!is_same_block(allot_blocks_get(one, i), allot_blocks_get(other, i),
                               (alt_frame){.axis = {1, 0}}, 0))
                fail_msg("seed %d, block %d", (int)seed, (int)i);
        allot_blocks_free(one);
        allot_blocks_free(other);
    }
}

// The lattices are left out, since a symmetric block has no start that turns with it.
static void moving_gives_the_same_shapes(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < seed_count(200); seed += 2) {
        town t;
        draw_town(&t, seed);
        allot_blocks *here = blocks_of(&t, "turning_radius=9", 1, seed);
        alt_frame frame = {{5e5, 58e5}, alt_unit((alt_vec){alt_random_signed(seed, 999), 0.4})};
        move_town(&t, frame);
        allot_blocks *there = blocks_of(&t, "turning_radius=9", 1, seed);
        assert_int_equal(allot_blocks_count(here), allot_blocks_count(there));
        for (int64_t i = 0; i < allot_blocks_count(here); i++) {
            const allot_block *b = allot_blocks_get(here, i);
            bool found = false;
            for (int64_t k = 0; k < allot_blocks_count(there); k++)
                found |= is_same_block(b, allot_blocks_get(there, k), frame, 1e-4);
            if (!found) fail_msg("seed %d, block %d", (int)seed, (int)i);
        }
        allot_blocks_free(here);
        allot_blocks_free(there);
    }
}

// The area, and the sum of each edge's length times its street's id.
static alt_vec measure(const alt_land *land)
{
    alt_vec sums = {0, 0};
    for (int32_t k = 0; k < land->count; k++) {
        allot_block b = {.outline = alt_border_polygon(&land->items[k]),
                         .edges = land->items[k].edges.items};
        sums.x += area_of(&b.outline);
        for (int32_t id = 1; id <= STREETS; id++) sums.y += id * length_along(&b, id, NULL, 0);
    }
    return sums;
}

static void both_overlays_agree(void **state)
{
    (void)state;
    allot_context *context = allot_context_new(NULL);
    for (uint64_t seed = 0; seed < seed_count(90); seed++) {
        if (seed % KINDS == 3) continue; // Its hairlines are below the grid.
        town t;
        draw_town(&t, seed);
        alt_worker worker = alt_worker_make(&context->allocator);
        alt_border rings = {0};
        for (int32_t s = 0; s < STREETS; s++) {
            for (int32_t i = 0; i < t.streets[s].point_count; i++)
                assert_ok(alt_border_add(&worker.arena, &rings, t.points[s][i],
                                         (allot_edge){.street_id = s + 1}));
            assert_ok(alt_border_close(&worker.arena, &rings));
        }
        alt_land ours, theirs;
        int32_t least = 1 + (int32_t)(seed / KINDS % 2);
        assert_ok(alt_overlay_snapped(&worker, &rings, least, 1e-5, &ours));
        assert_ok(alt_overlay_geos(&worker, &rings, least, &theirs));
        assert_true(measure(&ours).x > 0);
        assert_near(measure(&ours).x, measure(&theirs).x, 0.1);
        assert_near(measure(&ours).y, measure(&theirs).y, 0.002 * measure(&ours).y);
        alt_worker_free(&worker);
    }
    allot_context_free(context);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(blocks_are_the_land_between_streets),
        cmocka_unit_test(order_direction_and_threads_change_nothing),
        cmocka_unit_test(moving_gives_the_same_shapes),
        cmocka_unit_test(both_overlays_agree),
    };
    initGEOS(NULL, NULL);
    int failed = cmocka_run_group_tests(tests, NULL, NULL);
    finishGEOS();
    return failed;
}
