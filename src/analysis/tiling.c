#include "analysis/tiling.h"

#include "analysis/overlap.h"
#include "base/random.h"
#include "planar/noding.h"
#include "planar/overlay.h"

#include <string.h>

typedef struct {
    alt_segments edges;
    // The edges that start at a point are in one chain, in their order, with a few others.
    int32_t *firsts, *nexts;
    uint32_t chains; // A power of two.
    bool *taken;
} tiling;

static uint32_t chain_of(const tiling *t, alt_vec p)
{
    // Adding zero makes the two zeros one.
    const double place[] = {p.x + 0, p.y + 0};
    uint64_t bits[2];
    memcpy(bits, place, sizeof bits);
    return (uint32_t)alt_seed_child(bits[0], bits[1]) & (t->chains - 1);
}

// The first edge not yet taken that starts at `from`, and ends at `to` unless that is NULL; or -1.
static int32_t take(tiling *t, alt_vec from, const alt_vec *to)
{
    int32_t e = t->firsts[chain_of(t, from)];
    while (e >= 0 && (t->taken[e] || !alt_same(t->edges.items[e].from, from) ||
                      (to && !alt_same(t->edges.items[e].to, *to))))
        e = t->nexts[e];
    if (e >= 0) t->taken[e] = true;
    return e;
}

static allot_status chain_edges(alt_arena *arena, tiling *t)
{
    for (t->chains = 1; t->chains < (uint32_t)t->edges.count;) t->chains *= 2;
    t->firsts = ALT_NEW(arena, int32_t, t->chains);
    t->nexts = ALT_NEW(arena, int32_t, t->edges.count);
    t->taken = ALT_ZEROED(arena, bool, t->edges.count);
    ALT_NEED(t->firsts && t->nexts && t->taken);
    for (uint32_t i = 0; i < t->chains; i++) t->firsts[i] = -1;
    for (int32_t e = t->edges.count - 1; e >= 0; e--) {
        int32_t *first = &t->firsts[chain_of(t, t->edges.items[e].from)];
        t->nexts[e] = *first;
        *first = e;
    }
    return ALLOT_OK;
}

// As many edges leave each point as reach it, also without the twins, so every walk closes.
static allot_status join_rest(alt_arena *arena, tiling *t, alt_border *rings)
{
    for (int32_t first = 0; first < t->edges.count; first++) {
        if (t->taken[first]) continue;
        t->taken[first] = true;
        for (int32_t e = first; e >= 0;) {
            const alt_segment *edge = &t->edges.items[e];
            ALT_TRY(alt_border_add(arena, rings, edge->from, (allot_edge){0}));
            e = alt_same(edge->to, t->edges.items[first].from) ? -1 : take(t, edge->to, NULL);
        }
        ALT_TRY(alt_border_close(arena, rings));
    }
    return ALLOT_OK;
}

// Two edges face each other across a crack if they run opposite ways with the land behind both.
static allot_status has_crack(alt_arena *arena, const allot_polygon *land, double gap, bool *out)
{
    alt_segments edges = {0};
    ALT_TRY(alt_segments_add_rings(arena, land, 0, &edges));
    alt_extent *boxes = ALT_NEW(arena, alt_extent, edges.count);
    ALT_NEED(boxes);
    for (int32_t i = 0; i < edges.count; i++)
        boxes[i] = alt_extent_of(edges.items[i].from, edges.items[i].to, gap / 2);
    alt_index index;
    alt_ints near = {0};
    ALT_TRY(alt_index_make(arena, arena, boxes, edges.count, &index));
    *out = false;
    for (int32_t i = 0; i < edges.count && !*out; i++) {
        const alt_segment *own = &edges.items[i];
        ALT_TRY(alt_index_find(&index, boxes[i], arena, &near));
        for (int32_t n = 0; n < near.count; n++) {
            const alt_segment *other = &edges.items[near.items[n]];
            *out |= alt_orient(own->from, own->to, alt_lerp(other->from, other->to, 0.5)) < 0 &&
                    alt_length_beside(own->from, own->to, other->to, other->from, gap) > gap;
        }
    }
    return ALLOT_OK;
}

allot_status alt_tiling_outline(alt_worker *worker, const allot_polygon *parcels, int32_t count,
                                double gap, allot_polygon *out)
{
    *out = (allot_polygon){0};
    alt_arena *arena = &worker->arena;
    tiling t = {0};
    double area = 0;
    for (int32_t i = 0; i < count; i++) {
        ALT_TRY(alt_segments_add_rings(arena, &parcels[i], 0, &t.edges));
        area += alt_polygon_area(&parcels[i]);
    }
    ALT_TRY(chain_edges(arena, &t));
    for (int32_t i = 0; i < t.edges.count; i++)
        if (!t.taken[i]) t.taken[i] = take(&t, t.edges.items[i].to, &t.edges.items[i].from) >= 0;
    alt_border rings = {0};
    alt_land land;
    ALT_TRY(join_rest(arena, &t, &rings));
    allot_status status = alt_overlay_snapped(worker, &rings, 1, ALT_NODING, &land);
    if (status != ALLOT_OK || land.count != 1) return status == ALLOT_FAILED ? ALLOT_OK : status;
    allot_polygon whole = alt_border_polygon(land.items);
    if (fabs(alt_polygon_area(&whole) - area) > ALT_SNAP * alt_polygon_length(&whole))
        return ALLOT_OK;
    bool cracked;
    ALT_TRY(has_crack(arena, &whole, gap, &cracked));
    if (!cracked) *out = whole;
    return ALLOT_OK;
}
