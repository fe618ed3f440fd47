#include "streets/street_ids.h"

#include "base/sort.h"
#include "geometry/index.h"

// Further than generalising moves a side, and longer than the shortest edge that it leaves.
#define NEAR 0.251

static allot_edge hidden(allot_edge edge)
{
    edge.street_id = edge.street_id != 0;
    return edge;
}

static bool only_ids_differ(allot_edge a, allot_edge b)
{
    return a.street_id != b.street_id && alt_edges_same(hidden(a), hidden(b));
}

bool alt_street_ids_change_in_line(const alt_border *piece)
{
    const alt_vec *p = piece->points.items;
    for (int32_t r = 0, start = 0; r < piece->ends.count; start = piece->ends.items[r++])
        for (int32_t i = start, end = piece->ends.items[r], before = end - 1; i < end; before = i++)
            if (only_ids_differ(piece->edges.items[before], piece->edges.items[i]) &&
                alt_segment_distance_squared(p[before], p[i + 1 < end ? i + 1 : start], p[i]) <
                    NEAR * NEAR)
                return true;
    return false;
}

allot_status alt_street_ids_hide(alt_arena *arena, const alt_border *piece, alt_border *out)
{
    *out = *piece;
    out->edges.items = ALT_NEW(arena, allot_edge, piece->edges.count);
    out->edges.capacity = piece->edges.count;
    ALT_NEED(out->edges.items);
    for (int32_t i = 0; i < piece->edges.count; i++)
        out->edges.items[i] = hidden(piece->edges.items[i]);
    return ALLOT_OK;
}

typedef struct {
    alt_arena *arena;
    const alt_border *original;
    int32_t *nexts;
    alt_index index;
    alt_ints near; // The original edges beside the side in hand.
    ALT_LIST(alt_keyed) cuts;
    alt_border labelled;
} labeller;

// `edge`, with the id of the like original edge that is nearest to `p`.
static allot_edge labelled_at(const labeller *n, allot_edge edge, alt_vec p)
{
    const alt_vec *points = n->original->points.items;
    allot_edge best = edge;
    double least = INFINITY;
    for (int32_t k = 0; k < n->near.count; k++) {
        int32_t i = n->near.items[k];
        allot_edge other = n->original->edges.items[i];
        double apart = alt_segment_distance_squared(points[i], points[n->nexts[i]], p);
        if (!alt_edges_same(hidden(other), edge) || apart > least ||
            (apart == least && other.street_id > best.street_id))
            continue;
        least = apart;
        best = other;
    }
    if (least == INFINITY) best.street_id = 0;
    return best;
}

static allot_status label_side(labeller *n, alt_vec a, alt_vec b, allot_edge edge)
{
    const alt_vec *points = n->original->points.items;
    const allot_edge *edges = n->original->edges.items;
    ALT_TRY(alt_index_find(&n->index, alt_extent_of(a, b, 4 * NEAR), n->arena, &n->near));
    double length = alt_distance(a, b);
    n->cuts.count = 0;
    for (int32_t k = 0; k < n->near.count; k++) {
        int32_t before = n->near.items[k], i = n->nexts[before];
        if (only_ids_differ(edges[before], edges[i]) &&
            alt_dot(alt_sub(points[n->nexts[i]], points[before]), alt_sub(b, a)) > 0 &&
            alt_segment_distance_squared(a, b, points[i]) < NEAR * NEAR)
            ALT_NEED(
                ALT_PUSH(n->arena, n->cuts, (alt_keyed){alt_segment_share(a, b, points[i]), i}));
    }
    ALT_NEED(ALT_PUSH(n->arena, n->cuts, (alt_keyed){1, INT32_MAX}));
    alt_sort(n->cuts.items, n->cuts.count);
    double from = 0;
    for (int32_t c = 0; c < n->cuts.count; c++) {
        double to = n->cuts.items[c].key;
        if (c + 1 < n->cuts.count && alt_min(to - from, 1 - to) * length < NEAR) continue;
        ALT_TRY(alt_border_add(n->arena, &n->labelled, alt_lerp(a, b, from),
                               labelled_at(n, edge, alt_lerp(a, b, (from + to) / 2))));
        from = to;
    }
    return ALLOT_OK;
}

allot_status alt_street_ids_restore(alt_arena *arena, const alt_border *original,
                                    alt_border *simpler)
{
    int32_t count = original->points.count;
    labeller n = {arena, original, .nexts = ALT_NEW(arena, int32_t, count)};
    alt_extent *boxes = ALT_NEW(arena, alt_extent, count);
    ALT_NEED(n.nexts && boxes);
    allot_polygon polygon = alt_border_polygon(original);
    alt_polygon_nexts(&polygon, n.nexts);
    for (int32_t i = 0; i < count; i++)
        boxes[i] = alt_extent_of(polygon.points[i], polygon.points[n.nexts[i]], 0);
    ALT_TRY(alt_index_make(arena, arena, boxes, count, &n.index));
    const alt_vec *p = simpler->points.items;
    for (int32_t r = 0, start = 0; r < simpler->ends.count; start = simpler->ends.items[r++]) {
        for (int32_t i = start, end = simpler->ends.items[r]; i < end; i++)
            ALT_TRY(label_side(&n, p[i], p[i + 1 < end ? i + 1 : start], simpler->edges.items[i]));
        ALT_TRY(alt_border_close(arena, &n.labelled));
    }
    *simpler = n.labelled;
    return ALLOT_OK;
}
