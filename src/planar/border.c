#include "planar/border.h"

#include "base/sort.h"

#include <string.h>

static int32_t open_start(const alt_border *border)
{
    return border->ends.count ? border->ends.items[border->ends.count - 1] : 0;
}

allot_status alt_border_add(alt_arena *arena, alt_border *border, alt_vec point, allot_edge edge)
{
    int32_t last = border->points.count - 1;
    if (last >= open_start(border) && alt_same(border->points.items[last], point)) {
        border->edges.items[last] = edge;
        return ALLOT_OK;
    }
    ALT_NEED(ALT_PUSH(arena, border->points, point) && ALT_PUSH(arena, border->edges, edge));
    return ALLOT_OK;
}

allot_status alt_border_close(alt_arena *arena, alt_border *border)
{
    int32_t start = open_start(border), end = border->points.count;
    if (end > start && alt_same(border->points.items[start], border->points.items[end - 1])) end--;
    if (end - start < 3) end = start;
    border->points.count = border->edges.count = end;
    if (end > start) ALT_NEED(ALT_PUSH(arena, border->ends, end));
    return ALLOT_OK;
}

allot_status alt_border_add_polygon(alt_arena *arena, alt_border *border,
                                    const allot_polygon *polygon, const allot_edge *edges)
{
    for (int32_t r = 0, i = 0; r < polygon->ring_count; r++) {
        for (; i < polygon->ring_ends[r]; i++)
            ALT_TRY(alt_border_add(arena, border, polygon->points[i],
                                   edges ? edges[i] : (allot_edge){0}));
        ALT_TRY(alt_border_close(arena, border));
    }
    return ALLOT_OK;
}

allot_status alt_border_add_reversed(alt_arena *arena, alt_border *border,
                                     const allot_polygon *polygon)
{
    for (int32_t r = 0; r < polygon->ring_count; r++) {
        for (int32_t i = polygon->ring_ends[r] - 1; i >= alt_ring_start(polygon, r); i--)
            ALT_TRY(alt_border_add(arena, border, polygon->points[i], (allot_edge){0}));
        ALT_TRY(alt_border_close(arena, border));
    }
    return ALLOT_OK;
}

allot_status alt_border_append(alt_arena *arena, alt_border *border, const alt_border *more)
{
    for (int32_t r = 0, i = 0; r < more->ends.count; r++) {
        for (; i < more->ends.items[r]; i++)
            ALT_TRY(alt_border_add(arena, border, more->points.items[i], more->edges.items[i]));
        ALT_TRY(alt_border_close(arena, border));
    }
    return ALLOT_OK;
}

// Having none comes last.
static int compare_resources(const char *a, const char *b)
{
    return a && b ? strcmp(a, b) : (a == NULL) - (b == NULL);
}

bool alt_edges_same(allot_edge a, allot_edge b)
{
    return a.street_id == b.street_id && a.width == b.width && a.flags == b.flags &&
           compare_resources(a.resource, b.resource) == 0;
}

bool alt_edge_outranks(allot_edge a, allot_edge b)
{
    if (a.width != b.width) return a.width > b.width;
    if (alt_edge_gives_access(a) != alt_edge_gives_access(b)) return alt_edge_gives_access(a);
    if (alt_edge_is_street(a) != alt_edge_is_street(b)) return alt_edge_is_street(a);
    if (a.street_id != b.street_id) return a.street_id < b.street_id;
    return compare_resources(a.resource, b.resource) < 0;
}

allot_status alt_land_sort(alt_arena *arena, alt_land *land)
{
    if (land->count < 2) return ALLOT_OK;
    alt_keyed *order = ALT_NEW(arena, alt_keyed, land->count);
    alt_border *pieces = ALT_COPY(arena, alt_border, land->items, land->count);
    ALT_NEED(order && pieces);
    for (int32_t i = 0; i < land->count; i++) {
        allot_polygon polygon = alt_border_polygon(&pieces[i]);
        order[i] = (alt_keyed){-alt_area_rank(alt_polygon_area(&polygon)), i};
    }
    alt_sort(order, land->count);
    for (int32_t i = 0; i < land->count; i++) land->items[i] = pieces[order[i].index];
    return ALLOT_OK;
}
