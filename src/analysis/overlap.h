// overlap.h: what two polygons have in common. Their rings run as the library's do.
#pragma once
#include "geometry/index.h"
#include "geometry/polygon.h"

// A polygon with its box and its area.
typedef struct {
    allot_polygon outline;
    alt_extent extent;
    double area;
} alt_measured_polygon;

alt_measured_polygon alt_measured_of(const allot_polygon *outline);

double alt_shared_area(const alt_measured_polygon *a, const alt_measured_polygon *b);
// Intersection over union, or `best` if that is more.
double alt_better_overlap(const alt_measured_polygon *a, const alt_measured_polygon *b,
                          double best);

// How much of the edge from `a` to `b` has the edge from `c` to `d` running the same way beside it,
// no more than `gap` away.
double alt_length_beside(alt_vec a, alt_vec b, alt_vec c, alt_vec d, double gap);

// Those edges of a polygon that may matter. With no `items`, all.
typedef struct {
    const alt_measured_polygon *of;
    const int32_t *items;
    int32_t count;
} alt_some_edges;

// Whether more than `gap` of `a`'s outline faces `b`'s, across no more than that.
bool alt_runs_beside(alt_some_edges a, alt_some_edges b, double gap);

// The point after `i` on its ring.
static inline int32_t alt_point_after(const allot_polygon *polygon, int32_t i)
{
    int32_t ring = 0;
    while (polygon->ring_ends[ring] <= i) ring++;
    return i + 1 < polygon->ring_ends[ring] ? i + 1 : alt_ring_start(polygon, ring);
}
