// Offsets leave details that no surveyor would draw, and each would make a face of the straight
// skeleton or a corner of a lot. Every ring is worked from its longest edge, so that the result
// does not depend on where it started or on how it lies.
#include "streets/generalize.h"

#include "base/sort.h"
#include "planar/overlay.h"
#include "streets/street_ids.h"

// All in metres, and set off from the round numbers that drawings are full of.
#define STRAIGHT 0.0301   // A vertex this near the line between its neighbours is needless.
#define SHORTEST 0.201    // Shorter edges are removed,
#define HAIRLINE 0.0991   // and thinner necks and cracks.
#define BLUNT_END 0.5     // A needle point is cut off where it is this wide.
#define NEEDLE 0.978      // The cosine of the angle below which a corner is one: 12 degrees.
#define NARROW_STREET 1.0 // A kerb moved by SHORTEST could cross the middle of a narrower one.
#define SPECK_AREA 1.99
#define SPECK_WIDTH 0.301 // Twice the area over the perimeter.

// Removing one detail may expose another, so there are passes. No more than MOST_SKIPPED vertices
// go in a row, which keeps the time linear.
enum { MOST_PASSES = 8, MOST_SKIPPED = 64 };
// Turns of generalising and snapping.
enum { MOST_TURNS = 3 };

typedef struct {
    alt_vec at;
    allot_edge edge; // The one that leaves it.
} corner;

typedef struct {
    corner *corners, *spare; // Each with room for twice the first count.
    int32_t count, room;
} ring;

static corner *corner_at(const ring *r, int32_t i)
{
    return &r->corners[i < 0 ? i + r->count : i < r->count ? i : i - r->count];
}

static double edge_length(const ring *r, int32_t i)
{
    return alt_distance(corner_at(r, i)->at, corner_at(r, i + 1)->at);
}

static void take_spare(ring *r, int32_t count)
{
    *r = (ring){r->spare, r->corners, count, r->room};
}

// Among equally long edges, as in a rectangle, what follows decides: lengths, then streets.
static bool starts_better(const ring *r, int32_t i, int32_t j)
{
    for (int32_t k = 0; k < r->count; k++) {
        double longer = edge_length(r, i + k) - edge_length(r, j + k);
        if (fabs(longer) > 10 * ALT_TOUCH) return longer > 0;
        if (k == MOST_SKIPPED) break;
    }
    allot_edge a = corner_at(r, i)->edge, b = corner_at(r, j)->edge;
    if (a.width != b.width || a.flags != b.flags) return alt_edge_outranks(a, b);
    return false;
}

static void start_at(ring *r, int32_t first)
{
    if (first == 0) return;
    for (int32_t i = 0; i < r->count; i++) r->spare[i] = *corner_at(r, first + i);
    take_spare(r, r->count);
}

static void start_at_longest(ring *r)
{
    int32_t best = 0;
    for (int32_t i = 1; i < r->count; i++)
        if (starts_better(r, i, best)) best = i;
    start_at(r, best);
}

// Whether one edge can stand for all from corner `first` to corner `last`.
static bool is_straight(const ring *r, int32_t first, int32_t last, double tolerance)
{
    const corner *from = corner_at(r, first), *to = corner_at(r, last);
    for (int32_t i = last - 1; i > first; i--) {
        const corner *c = corner_at(r, i);
        if (!alt_edges_same(c->edge, from->edge) ||
            alt_segment_distance_squared(from->at, to->at, c->at) > tolerance * tolerance)
            return false;
    }
    return true;
}

static void drop_needless(ring *r, double tolerance)
{
    int32_t start = 0;
    while (start < r->count && is_straight(r, start - 1, start + 1, tolerance)) start++;
    start_at(r, start < r->count ? start : 0);
    int32_t kept = 0;
    for (int32_t first = 0, last; first < r->count; first = last) {
        r->spare[kept++] = r->corners[first];
        last = first + 1;
        while (last < r->count && last - first < MOST_SKIPPED &&
               is_straight(r, first, last + 1, tolerance))
            last++;
    }
    take_spare(r, kept);
}

// Where the short edge from `b` to `c` shrinks to. At best its neighbours are drawn on until they
// meet, which turns neither; else the longer one stays as it is.
static alt_vec meeting_place(alt_vec a, alt_vec b, alt_vec c, alt_vec d)
{
    alt_vec in = alt_sub(b, a), on = alt_sub(d, c);
    double slant = alt_cross(in, on);
    if (slant != 0) {
        alt_vec met = alt_step(b, in, alt_cross(alt_sub(c, b), on) / slant);
        if (alt_distance(met, b) < SHORTEST && alt_distance(met, c) < SHORTEST) return met;
    }
    return alt_length(in) > alt_length(on) - ALT_TOUCH ? b : c;
}

static bool drop_short_edges(ring *r)
{
    int32_t kept = 2;
    r->spare[0] = r->corners[0];
    r->spare[1] = r->corners[1];
    for (int32_t i = 2; i <= r->count; i++) {
        corner *last = &r->spare[kept - 1], next = *corner_at(r, i);
        if (alt_distance(last->at, next.at) >= SHORTEST) {
            if (i < r->count) r->spare[kept++] = next;
            continue;
        }
        next.at = meeting_place(last[-1].at, last->at, next.at, corner_at(r, i + 1)->at);
        if (i < r->count) *last = next;
        else r->spare[0] = next;
        kept -= i == r->count;
    }
    bool changed = kept < r->count;
    take_spare(r, kept);
    return changed;
}

// The cut goes no further than the end of the shorter edge; a later pass carries on from there.
static bool blunt_needles(ring *r)
{
    int32_t kept = 0;
    bool changed = false;
    for (int32_t i = 0; i < r->count; i++) {
        corner tip = r->corners[i];
        alt_vec from = kept > 0 ? r->spare[kept - 1].at : corner_at(r, -1)->at;
        alt_vec to = i + 1 < r->count || kept == 0 ? corner_at(r, i + 1)->at : r->spare[0].at;
        alt_vec back = alt_sub(from, tip.at), on = alt_sub(to, tip.at);
        bool is_needle = alt_dot(back, on) > 0 && alt_cross(on, back) > 0 &&
                         alt_dot(alt_unit(back), alt_unit(on)) > NEEDLE &&
                         kept + r->count - i < r->room;
        if (is_needle) {
            double reach = alt_min(BLUNT_END / alt_distance(alt_unit(back), alt_unit(on)),
                                   alt_min(alt_length(back), alt_length(on)));
            allot_edge before = corner_at(r, i - 1)->edge;
            r->spare[kept++] = (corner){alt_step(tip.at, alt_unit(back), reach),
                                        alt_edge_gives_access(before) ? before : tip.edge};
            tip.at = alt_step(tip.at, alt_unit(on), reach);
            changed = true;
        }
        r->spare[kept++] = tip;
    }
    take_spare(r, kept);
    return changed;
}

static void generalize_ring(ring *r, bool exact)
{
    drop_needless(r, ALT_TOUCH);
    bool changed = !exact;
    for (int pass = 0; changed && pass < MOST_PASSES && r->count >= 3; pass++) {
        start_at_longest(r);
        changed = drop_short_edges(r);
        if (r->count >= 3) drop_needless(r, STRAIGHT);
        if (r->count >= 3 && pass + 1 < MOST_PASSES) changed |= blunt_needles(r);
    }
    if (r->count >= 3) start_at_longest(r);
}

// The outer ring, then the holes from the largest down, which holds however the land is turned.
static alt_keyed *order_rings(alt_arena *arena, const allot_polygon *polygon)
{
    alt_keyed *order = ALT_NEW(arena, alt_keyed, polygon->ring_count);
    if (!order) return NULL;
    order[0].index = 0;
    for (int32_t k = 1; k < polygon->ring_count; k++) {
        double area =
            alt_ring_area(polygon->points + alt_ring_start(polygon, k), alt_ring_size(polygon, k));
        order[k] = (alt_keyed){-alt_area_rank(-area), k};
    }
    alt_sort(order + 1, polygon->ring_count - 1);
    return order;
}

// `out` has no ring if the outer one comes to nothing.
static allot_status generalize_rings(alt_arena *arena, const alt_border *piece, bool exact,
                                     alt_border *out)
{
    *out = (alt_border){0};
    allot_polygon polygon = alt_border_polygon(piece);
    const alt_keyed *order = order_rings(arena, &polygon);
    ALT_NEED(order);
    for (int32_t k = 0; k < polygon.ring_count; k++) {
        int32_t start = alt_ring_start(&polygon, order[k].index);
        int32_t count = alt_ring_size(&polygon, order[k].index);
        ring r = {ALT_NEW(arena, corner, 2 * count), ALT_NEW(arena, corner, 2 * count), count,
                  2 * count};
        ALT_NEED(r.corners && r.spare);
        for (int32_t i = 0; i < count; i++)
            r.corners[i] = (corner){piece->points.items[start + i], piece->edges.items[start + i]};
        generalize_ring(&r, exact);
        for (int32_t i = 0; i < r.count; i++)
            ALT_TRY(alt_border_add(arena, out, r.corners[i].at, r.corners[i].edge));
        ALT_TRY(alt_border_close(arena, out));
        if (out->ends.count == 0) break;
    }
    return ALLOT_OK;
}

bool alt_is_speck(const alt_border *piece)
{
    allot_polygon polygon = alt_border_polygon(piece);
    double area = alt_polygon_area(&polygon);
    return area < SPECK_AREA || 2 * area < SPECK_WIDTH * alt_polygon_length(&polygon);
}

static allot_status keep(alt_arena *arena, const alt_border *piece, alt_land *out)
{
    if (!alt_is_speck(piece)) ALT_NEED(ALT_PUSH(arena, *out, *piece));
    return ALLOT_OK;
}

static allot_status keep_exactly(alt_arena *arena, const alt_border *piece, alt_land *out)
{
    alt_border simpler;
    ALT_TRY(generalize_rings(arena, piece, true, &simpler));
    return keep(arena, &simpler, out);
}

// Snapping prefers the west, so it is done in the piece's own axes. `out` has the piece itself if
// nothing in it is that close.
static allot_status snap_hairlines(alt_worker *worker, const alt_border *piece, alt_land *out)
{
    const alt_vec *p = piece->points.items;
    alt_frame frame = {p[0], alt_unit(alt_sub(p[1], p[0]))};
    alt_border local = *piece;
    local.points.items = ALT_NEW(&worker->arena, alt_vec, piece->points.count);
    ALT_NEED(local.points.items);
    for (int32_t i = 0; i < piece->points.count; i++)
        local.points.items[i] = alt_to_frame(frame, p[i]);
    ALT_TRY(alt_overlay_snapped(worker, &local, 1, HAIRLINE, out));
    if (out->count == 1 && out->items[0].points.items == local.points.items) {
        out->items[0] = *piece;
        return ALLOT_OK;
    }
    for (int32_t k = 0; k < out->count; k++) {
        alt_points *points = &out->items[k].points;
        for (int32_t i = 0; i < points->count; i++)
            points->items[i] = alt_from_frame(frame, points->items[i]);
    }
    return ALLOT_OK;
}

// Generalising can make rings cross, and snapping can leave new needles, so they take turns.
static allot_status generalize_piece(alt_worker *worker, const alt_border *piece, int turns,
                                     alt_land *out)
{
    alt_border simpler;
    ALT_TRY(generalize_rings(&worker->arena, piece, false, &simpler));
    if (simpler.ends.count == 0) return ALLOT_OK;
    alt_land snapped;
    allot_status status = snap_hairlines(worker, &simpler, &snapped);
    if (status == ALLOT_FAILED) return keep_exactly(&worker->arena, piece, out);
    ALT_TRY(status);
    for (int32_t k = 0; k < snapped.count; k++) {
        const alt_border *part = &snapped.items[k];
        if (part->points.items == simpler.points.items) ALT_TRY(keep(&worker->arena, part, out));
        else if (turns > 1) ALT_TRY(generalize_piece(worker, part, turns - 1, out));
        else ALT_TRY(keep_exactly(&worker->arena, part, out));
    }
    return ALLOT_OK;
}

static bool must_stay(const alt_border *piece)
{
    for (int32_t i = 0; i < piece->edges.count; i++) {
        allot_edge edge = piece->edges.items[i];
        if (edge.flags & ALT_EDGE_EXACT || (alt_edge_is_street(edge) && edge.width < NARROW_STREET))
            return true;
    }
    return false;
}

allot_status alt_land_generalize(alt_worker *worker, const alt_border *piece, alt_land *out)
{
    if (must_stay(piece)) return keep_exactly(&worker->arena, piece, out);
    if (!alt_street_ids_change_in_line(piece))
        return generalize_piece(worker, piece, MOST_TURNS, out);
    alt_border without_ids;
    int32_t first = out->count;
    ALT_TRY(alt_street_ids_hide(&worker->arena, piece, &without_ids));
    ALT_TRY(generalize_piece(worker, &without_ids, MOST_TURNS, out));
    for (int32_t i = first; i < out->count; i++)
        ALT_TRY(alt_street_ids_restore(&worker->arena, piece, &out->items[i]));
    return ALLOT_OK;
}
