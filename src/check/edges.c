// The edges that lie near a place in a plat, and what they face.
#include "check/plat.h"

// Edges face each other if they run opposite ways to within 45 degrees, which has this cosine.
#define FACING 0.707
// How far a neighbour may reach over an edge and still be said to face it, in metres.
#define OVERSTEP 0.5

allot_status alt_edges_near(alt_edge_finder *f, alt_extent box)
{
    const allot_plat *plat = f->plat;
    f->found.count = 0;
    ALT_TRY(alt_index_find(&plat->limit_index, box, f->arena, &f->near));
    for (int32_t n = 0; n < f->near.count; n++)
        ALT_NEED(ALT_PUSH(f->arena, f->found, plat->limits.items[f->near.items[n]]));
    ALT_TRY(alt_index_find(&plat->index, box, f->arena, &f->near));
    for (int32_t n = 0; n < f->near.count; n++) {
        const allot_polygon *rings = &plat->parcels[f->near.items[n]].shape.outline;
        for (int32_t r = 0, i = 0; r < rings->ring_count; r++)
            for (; i < rings->ring_ends[r]; i++) {
                alt_segment edge = {rings->points[i], rings->points[alt_ring_next(rings, r, i)],
                                    f->near.items[n], false};
                if (alt_extent_meet(alt_extent_of(edge.from, edge.to, 0), box))
                    ALT_NEED(ALT_PUSH(f->arena, f->found, edge));
            }
    }
    return ALLOT_OK;
}

allot_status alt_in_parcel(alt_edge_finder *f, alt_vec p, int32_t except, bool *out)
{
    *out = false;
    ALT_TRY(alt_index_find(&f->plat->index, (alt_extent){p, p}, f->arena, &f->near));
    for (int32_t n = 0; n < f->near.count && !*out; n++) {
        const allot_polygon *rings = &f->plat->parcels[f->near.items[n]].shape.outline;
        *out = f->near.items[n] != except && rings->ring_count && alt_polygon_contains(rings, p);
    }
    return ALLOT_OK;
}

double alt_edges_reach(const alt_edge_finder *f, int32_t least, alt_vec from, alt_vec heading)
{
    double reach = INFINITY;
    for (int32_t i = 0; i < f->found.count; i++) {
        const alt_segment *edge = &f->found.items[i];
        if (edge->source >= least)
            reach = alt_min(reach, alt_ray_reach(from, heading, edge->from, edge->to));
    }
    return reach;
}

// Narrows the shares of a segment to those at which a value, which runs from `start` to `end` along
// it, is between `low` and `high`.
static void clip(double start, double end, double low, double high, double shares[2])
{
    if (start == end) {
        if (start < low || start > high) shares[1] = -1;
        return;
    }
    double a = (low - start) / (end - start), b = (high - start) / (end - start);
    shares[0] = alt_max(shares[0], alt_min(a, b));
    shares[1] = alt_min(shares[1], alt_max(a, b));
}

bool alt_facing_part(alt_frame frame, double length, const alt_segment *other, double reach,
                     alt_vec out[2])
{
    alt_vec a = alt_to_frame(frame, other->to), b = alt_to_frame(frame, other->from);
    if (b.x - a.x <= FACING * alt_distance(a, b)) return false;
    double shares[2] = {0, 1};
    clip(a.x, b.x, 0, length, shares);
    clip(a.y, b.y, -reach, OVERSTEP, shares);
    for (int k = 0; k < 2; k++) out[k] = alt_lerp(a, b, shares[k]);
    return shares[0] < shares[1];
}

double alt_border_area(const alt_border *border)
{
    double area = 0;
    for (int32_t r = 0, start = 0; r < border->ends.count; start = border->ends.items[r++])
        area += alt_ring_area(border->points.items + start, border->ends.items[r] - start);
    return area;
}

bool alt_border_holds(const alt_border *border, alt_vec p)
{
    bool inside = false;
    for (int32_t r = 0, start = 0; r < border->ends.count; start = border->ends.items[r++])
        inside ^= alt_ring_contains(border->points.items + start, border->ends.items[r] - start, p);
    return inside;
}

allot_status alt_border_subtract(alt_arena *arena, alt_border *border, const allot_polygon *polygon)
{
    for (int32_t r = 0; r < polygon->ring_count; r++) {
        for (int32_t i = polygon->ring_ends[r] - 1; i >= alt_ring_start(polygon, r); i--)
            ALT_TRY(alt_border_add(arena, border, polygon->points[i], (allot_edge){0}));
        ALT_TRY(alt_border_close(arena, border));
    }
    return ALLOT_OK;
}
