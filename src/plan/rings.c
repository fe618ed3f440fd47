// The straight skeleton gives the offset. Going further in and coming out again takes away the thin
// parts, where the two sides of a ring would have no room for lots between them.
#include "plan/rings.h"

#include "geometry/thin.h"
#include "planar/overlay.h"
#include "skeleton/skeleton.h"

// A mitre reaches no further than this many times the shift.
#define LONGEST_MITRE 2.0
// In setbacks: a shorter edge of a ring is no street of its own.
#define SHORT_EDGE 0.7

void alt_line_shift(const alt_vec *p, int32_t count, bool closed, double way, alt_vec *out)
{
    for (int32_t i = 0; i < count; i++) {
        int32_t before = i > 0 ? i - 1 : count - 1, after = i + 1 < count ? i + 1 : 0;
        alt_vec in = alt_unit(alt_sub(p[i], p[before])), on = alt_unit(alt_sub(p[after], p[i]));
        if (!closed && i == 0) in = on;
        if (!closed && i + 1 == count) on = in;
        double spread = alt_max(1 + alt_dot(in, on), 2 / (LONGEST_MITRE * LONGEST_MITRE * 4));
        out[i] = alt_step(p[i], alt_left(alt_add(in, on)), way / spread);
    }
}

bool alt_loops_enclose(const alt_loops *loops, alt_vec p)
{
    bool inside = false;
    for (int32_t i = 0; i < loops->count; i++)
        inside ^= alt_ring_contains(loops->items[i].items, loops->items[i].count, p);
    return inside;
}

static allot_status add_thinned(alt_arena *arena, const alt_vec *ring, int32_t count, double stray,
                                alt_border *out)
{
    alt_vec *p = ALT_NEW(arena, alt_vec, count + 1);
    bool *kept = ALT_ZEROED(arena, bool, count + 1);
    ALT_NEED(p && kept);
    // It starts on the point that is furthest from its first, which is sure to be a corner.
    int32_t start = 0;
    for (int32_t i = 0; i < count; i++)
        if (alt_distance_squared(ring[i], ring[0]) > alt_distance_squared(ring[start], ring[0]))
            start = i;
    for (int32_t i = 0; i < count; i++) p[i] = ring[(start + i) % count];
    p[count] = ring[start];
    alt_line_thin(p, 0, count, stray, kept);
    for (int32_t i = 0; i < count; i++)
        if (kept[i]) ALT_TRY(alt_border_add(arena, out, p[i], (allot_edge){0}));
    return alt_border_close(arena, out);
}

// Clockwise, so that it takes land away.
static allot_status add_road_rows(alt_arena *arena, const alt_terms *t, int32_t edge,
                                  alt_border *out)
{
    alt_vec along = alt_unit(alt_sketch_along(&t->base, edge));
    double reach = t->roads.items[t->base.edges[edge].road].width / 2 + t->setback - t->half;
    for (int32_t i = 0; i < 4; i++) {
        alt_vec end =
            alt_step(alt_sketch_at(&t->base, edge, i / 2), along, (i / 2 ? 1 : -1) * t->half);
        ALT_TRY(alt_border_add(arena, out, alt_step(end, alt_left(along), i % 3 ? reach : -reach),
                               (allot_edge){0}));
    }
    return alt_border_close(arena, out);
}

static void drop_point(alt_points *ring, int32_t i)
{
    for (ring->count--; i < ring->count; i++) ring->items[i] = ring->items[i + 1];
}

// The least harm that can be done at point `i`: dropping it, or drawing the neighbours of its edge
// on to where they meet. `*meeting` is then that place, and else has a NaN.
static double harm_at(const alt_points *ring, int32_t i, double shortest, alt_vec *meeting)
{
    int32_t n = ring->count;
    alt_vec a = ring->items[(i + n - 1) % n], b = ring->items[i], c = ring->items[(i + 1) % n];
    alt_vec in = alt_sub(b, a), on = alt_sub(ring->items[(i + 2) % n], c);
    double harm = sqrt(alt_segment_distance_squared(a, c, b)), length = alt_distance(b, c);
    // Dropping a point tilts its edges, which matters the more the longer the shorter of them is.
    harm *= alt_clamp(alt_min(length, alt_length(in)) / shortest, 0.4, 1);
    *meeting = (alt_vec){NAN, 0};
    if (length > shortest || fabs(alt_cross(in, on)) < 0.2 * alt_length(in) * alt_length(on))
        return harm;
    alt_vec met = alt_step(b, in, alt_cross(alt_sub(c, b), on) / alt_cross(in, on));
    double own = 0.3 * alt_max(alt_distance(met, b), alt_distance(met, c));
    if (own >= harm * 2 || alt_dot(alt_sub(met, a), in) <= 0) return harm;
    *meeting = met;
    return alt_min(own, harm);
}

static void simplify(alt_points *ring, double stray, double shortest)
{
    while (ring->count > 3) {
        int32_t best = -1;
        double least = stray;
        alt_vec place = {NAN, 0}, meeting;
        for (int32_t i = 0; i < ring->count; i++) {
            double harm = harm_at(ring, i, shortest, &meeting);
            if (harm >= least) continue;
            least = harm;
            place = meeting;
            best = i;
        }
        if (best < 0) return;
        if (!isnan(place.x)) ring->items[(best + 1) % ring->count] = place;
        drop_point(ring, best);
    }
}

static allot_status add_cores(alt_worker *worker, const alt_terms *t, const alt_contour *contour,
                              alt_ring_shape shape, alt_loops *out)
{
    alt_arena *arena = &worker->arena;
    alt_skeleton skeleton;
    ALT_TRY(alt_skeleton_make(worker, &contour->walks, shape.setback + shape.girth, &skeleton));
    const alt_tiling *tiling = &skeleton.tiling;
    for (int32_t loop = 0, start = 0; loop < tiling->loop_count;
         start = tiling->loop_ends[loop++]) {
        if (tiling->loop_faces[loop] < alt_point_count(&contour->walks)) continue;
        int32_t count = tiling->loop_ends[loop] - start;
        alt_vec *core = ALT_NEW(arena, alt_vec, count);
        alt_points ring = {ALT_NEW(arena, alt_vec, count), count, count};
        ALT_NEED(core && ring.items);
        for (int32_t i = 0; i < count; i++)
            core[i] = alt_from_frame(contour->frame, tiling->nodes[tiling->corners[start + i]]);
        alt_line_shift(core, count, true, -shape.girth, ring.items);
        simplify(&ring, shape.stray, SHORT_EDGE * t->setback);
        if (alt_ring_length(ring.items, ring.count) > 2 * t->pitch)
            ALT_NEED(ALT_PUSH(arena, *out, ring));
    }
    return ALLOT_OK;
}

static allot_status find_rings(alt_worker *worker, const alt_terms *t, alt_ring_shape shape,
                               alt_loops *out)
{
    alt_arena *arena = &worker->arena;
    alt_border rings = {0};
    const alt_land *given = shape.round_parks ? &t->free : &t->site;
    for (const alt_border *piece = given->items; piece && piece < given->items + given->count;
         piece++)
        for (int32_t r = 0, start = 0; r < piece->ends.count; start = piece->ends.items[r++])
            ALT_TRY(add_thinned(arena, piece->points.items + start, piece->ends.items[r] - start,
                                shape.stray, &rings));
    for (int32_t e = 0; shape.behind_roads && e < t->base.edge_count; e++)
        ALT_TRY(add_road_rows(arena, t, e, &rings));
    alt_land land = {0};
    bool hard = false;
    if (rings.ends.count > 0) ALT_TRY(alt_overlay(worker, &rings, 1, &hard, &land));
    for (int32_t i = 0; i < land.count; i++) {
        allot_polygon piece = alt_border_polygon(&land.items[i]);
        alt_contours contours;
        ALT_TRY(alt_contours_make(worker, &piece, &contours));
        for (int32_t k = 0; k < contours.count; k++)
            ALT_TRY(add_cores(worker, t, &contours.items[k], shape, out));
    }
    return ALLOT_OK;
}

// Land that has no sound offset has no more rings, and the seed does without.
allot_status alt_rings_within(alt_worker *worker, const alt_terms *t, alt_ring_shape shape,
                              alt_loops *out)
{
    *out = (alt_loops){0};
    allot_status status = find_rings(worker, t, shape, out);
    return status == ALLOT_NO_MEMORY ? status : ALLOT_OK;
}
