#include "analysis/tiling.h"

#include "analysis/overlap.h"
#include "base/sort.h"
#include "planar/noding.h"
#include "planar/overlay.h"

typedef struct {
    alt_segments edges;
    alt_keyed *order; // By their starts, as alt_precedes() has it.
    bool *taken;
} tiling;

// The first edge not yet taken that starts at `from`, and ends at `to` unless that is NULL; or -1.
static int32_t take(tiling *t, alt_vec from, const alt_vec *to)
{
    int32_t low = 0;
    for (int32_t high = t->edges.count; low < high;) {
        int32_t middle = (low + high) / 2;
        const alt_segment *edge = &t->edges.items[t->order[middle].index];
        if (alt_precedes(edge->from, from)) low = middle + 1;
        else high = middle;
    }
    for (; low < t->edges.count; low++) {
        int32_t index = t->order[low].index;
        if (!alt_same(t->edges.items[index].from, from)) break;
        if (t->taken[index] || (to && !alt_same(t->edges.items[index].to, *to))) continue;
        t->taken[index] = true;
        return index;
    }
    return -1;
}

static void sort_edges(tiling *t)
{
    int32_t count = t->edges.count;
    for (int32_t i = 0; i < count; i++) t->order[i] = (alt_keyed){t->edges.items[i].from.x, i};
    alt_sort(t->order, count);
    for (int32_t first = 0, end; first < count; first = end) {
        double x = t->order[first].key;
        for (end = first; end < count && t->order[end].key == x; end++)
            t->order[end].key = t->edges.items[t->order[end].index].from.y;
        alt_sort(t->order + first, end - first);
    }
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
    t.order = ALT_NEW(arena, alt_keyed, t.edges.count);
    t.taken = ALT_ZEROED(arena, bool, t.edges.count);
    ALT_NEED(t.order && t.taken);
    sort_edges(&t);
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
