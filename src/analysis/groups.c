// Which parcels repeat, border on and hang together with which.
#include "analysis/survey.h"
#include "base/sort.h"
#include "planar/faces.h"

#define REPEAT 0.9 // Intersection over union from which two parcels are one, drawn twice.
// A parcel with more points than this has its edges indexed, as its box may hold a whole district.
enum { MANY_POINTS = 64 };

typedef struct {
    alt_worker *worker;
    alt_surveyed *parcels;
    int32_t count;
    double gap;
    alt_index index;
    // The later parcels whose boxes come near that of parcel i start at later[starts[i]].
    alt_ints later;
    int32_t *starts;
    bool *repeats;
    int32_t repeat_count;
    alt_index **edges; // For each parcel, the index of its edges; NULL if it has few.
    alt_ints near_edges[2], crossed;
    int32_t *leaders; // Each leads towards the first parcel of its group.
} grouping;

static void join(int32_t *leaders, int32_t a, int32_t b)
{
    a = alt_set_of(leaders, a);
    b = alt_set_of(leaders, b);
    if (a < b) leaders[b] = a;
    else leaders[a] = b;
}

static allot_status index_edges(grouping *g, int32_t parcel)
{
    alt_arena *scratch = &g->worker->scratch;
    const allot_polygon *rings = &g->parcels[parcel].shape.outline;
    int32_t count = alt_point_count(rings);
    if (count <= MANY_POINTS) return ALLOT_OK;
    alt_extent *boxes = ALT_NEW(scratch, alt_extent, count);
    ALT_NEED(boxes && (g->edges[parcel] = ALT_NEW(scratch, alt_index, 1)));
    for (int32_t r = 0, i = 0; r < rings->ring_count; r++)
        for (; i < rings->ring_ends[r]; i++)
            boxes[i] =
                alt_extent_of(rings->points[i], rings->points[alt_ring_next(rings, r, i)], g->gap);
    return alt_index_make(scratch, scratch, boxes, count, g->edges[parcel]);
}

static allot_status make_index(grouping *g)
{
    alt_extent *boxes = ALT_NEW(&g->worker->scratch, alt_extent, g->count);
    ALT_NEED(boxes && (g->edges = ALT_ZEROED(&g->worker->scratch, alt_index *, g->count)));
    for (int32_t i = 0; i < g->count; i++) {
        boxes[i] = g->parcels[i].shape.extent;
        ALT_TRY(index_edges(g, i));
    }
    return alt_index_make(&g->worker->scratch, &g->worker->scratch, boxes, g->count, &g->index);
}

// Drops parcel `k` if it repeats `i`. The first of a stack stands for it, as its land too.
static bool drop_repeat(grouping *g, int32_t i, int32_t k)
{
    if (!g->parcels[i].counted || !g->parcels[k].counted ||
        alt_better_overlap(&g->parcels[i].shape, &g->parcels[k].shape, REPEAT) <= REPEAT)
        return false;
    g->parcels[k].counted = false;
    g->repeats[k] = true;
    g->repeat_count++;
    join(g->leaders, i, k);
    return true;
}

static allot_status find_pairs(grouping *g)
{
    alt_arena *scratch = &g->worker->scratch;
    alt_ints near = {0};
    ALT_NEED(g->starts = ALT_ZEROED(scratch, int32_t, g->count + 1));
    for (int32_t i = 0; i < g->count; i++) {
        g->starts[i + 1] = g->later.count;
        if (g->repeats[i]) continue;
        alt_extent own = g->parcels[i].shape.extent;
        ALT_TRY(
            alt_index_find(&g->index, alt_extent_of(own.low, own.high, g->gap), scratch, &near));
        for (int32_t n = 0; n < near.count; n++)
            if (near.items[n] > i && !drop_repeat(g, i, near.items[n]))
                ALT_NEED(ALT_PUSH(scratch, g->later, near.items[n]));
        g->starts[i + 1] = g->later.count;
    }
    return ALLOT_OK;
}

// Finds the edges of a parcel that may lie beside another. They are in `room` if it is a large one.
// Sets `*apart` if they show that the other lies clear of it, and outside it.
static allot_status find_edges(grouping *g, int32_t own, int32_t other, alt_ints *room,
                               alt_some_edges *out, bool *apart)
{
    *out = (alt_some_edges){.of = &g->parcels[own].shape};
    if (*apart || !g->edges[own]) return ALLOT_OK;
    alt_extent box = g->parcels[other].shape.extent;
    ALT_TRY(alt_index_find(g->edges[own], box, &g->worker->scratch, room));
    out->items = room->items;
    out->count = room->count;
    if (room->count > 0) return ALLOT_OK;
    alt_extent ray = {box.low, {ALT_FARTHEST, box.low.y}};
    ALT_TRY(alt_index_find(g->edges[own], ray, &g->worker->scratch, &g->crossed));
    const allot_polygon *rings = &out->of->outline;
    int winding = 0;
    for (int32_t n = 0; n < g->crossed.count; n++) {
        int32_t i = g->crossed.items[n], next = alt_ring_next(rings, alt_ring_of(rings, i), i);
        winding += alt_ray_crossing(rings->points[i], rings->points[next], box.low);
    }
    *apart = winding == 0;
    return ALLOT_OK;
}

static void meet(grouping *g, int32_t i, int32_t k, const alt_some_edges edges[2])
{
    alt_surveyed *a = &g->parcels[i], *b = &g->parcels[k];
    // Lots that only meet corner to corner may run side by side for a hair, or for the gap.
    bool beside = alt_runs_beside(edges[0], edges[1], g->gap);
    if (!beside && alt_shared_area(&a->shape, &b->shape) <= g->gap * g->gap + ALT_SNAP) return;
    if (a->given_block == 0) join(g->leaders, i, k);
    if (!a->counted || !b->counted) return;
    a->measures[ALLOT_MEASURE_NEIGHBORS]++;
    b->measures[ALLOT_MEASURE_NEIGHBORS]++;
}

static allot_status join_by_given_block(grouping *g)
{
    alt_keyed *order = ALT_NEW(&g->worker->scratch, alt_keyed, g->count);
    ALT_NEED(order);
    for (int32_t i = 0; i < g->count; i++)
        order[i] = (alt_keyed){(double)g->parcels[i].given_block, i};
    alt_sort(order, g->count);
    for (int32_t i = 1; i < g->count; i++)
        if (order[i].key == order[i - 1].key) join(g->leaders, order[i].index, order[i - 1].index);
    return ALLOT_OK;
}

static allot_status list_groups(grouping *g, alt_groups *out)
{
    alt_keyed *order = ALT_NEW(&g->worker->scratch, alt_keyed, g->count);
    *out = (alt_groups){ALT_NEW(&g->worker->arena, int32_t, g->count),
                        ALT_NEW(&g->worker->arena, int32_t, g->count + 1), 0};
    ALT_NEED(order && out->members && out->starts);
    for (int32_t i = 0; i < g->count; i++) order[i] = (alt_keyed){alt_set_of(g->leaders, i), i};
    alt_sort(order, g->count);
    for (int32_t i = 0; i < g->count; i++) {
        if (i == 0 || order[i].key != order[i - 1].key) out->starts[out->count++] = i;
        out->members[i] = order[i].index;
    }
    out->starts[out->count] = g->count;
    return ALLOT_OK;
}

allot_status alt_find_groups(allot_context *context, alt_worker *worker, alt_surveyed_list *parcels,
                             double gap, alt_groups *out)
{
    grouping g = {worker, parcels->items, parcels->count, gap,
                  .leaders = ALT_NEW(&worker->scratch, int32_t, parcels->count)};
    bool *repeats = g.repeats = ALT_ZEROED(&worker->scratch, bool, g.count);
    ALT_NEED(g.leaders && repeats);
    for (int32_t i = 0; i < g.count; i++) g.leaders[i] = i;
    ALT_TRY(make_index(&g));
    ALT_TRY(find_pairs(&g));
    if (g.repeat_count > 0)
        alt_notice(context, "parcels that lie on another and are not counted again: %d",
                   g.repeat_count);
    for (int32_t i = 0; i < g.count; i++) {
        if (i % ALT_PARCELS_A_REPORT == 0) ALT_TRY(alt_progress(context, "neighbors", i, g.count));
        for (int32_t n = g.starts[i]; g.later.items && n < g.starts[i + 1]; n++) {
            int32_t k = g.later.items[n];
            bool apart = repeats[k];
            alt_some_edges edges[2];
            ALT_TRY(find_edges(&g, i, k, &g.near_edges[0], &edges[0], &apart));
            ALT_TRY(find_edges(&g, k, i, &g.near_edges[1], &edges[1], &apart));
            if (!apart) meet(&g, i, k, edges);
        }
    }
    if (g.parcels[0].given_block != 0) ALT_TRY(join_by_given_block(&g));
    ALT_TRY(list_groups(&g, out));
    alt_arena_reset(&worker->scratch);
    return ALLOT_OK;
}
