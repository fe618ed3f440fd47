// polygon.h: reading an allot_polygon.
#pragma once
#include "base/arena.h"
#include "geometry/predicates.h"

static inline int32_t alt_ring_start(const allot_polygon *polygon, int32_t ring)
{
    return ring > 0 ? polygon->ring_ends[ring - 1] : 0;
}

static inline int32_t alt_ring_size(const allot_polygon *polygon, int32_t ring)
{
    return polygon->ring_ends[ring] - alt_ring_start(polygon, ring);
}

static inline int32_t alt_point_count(const allot_polygon *polygon)
{
    return alt_ring_start(polygon, polygon->ring_count);
}

// The ring that has this point.
static inline int32_t alt_ring_of(const allot_polygon *polygon, int32_t point)
{
    int32_t low = 0;
    for (int32_t high = polygon->ring_count - 1; low < high;) {
        int32_t middle = (low + high) / 2;
        if (polygon->ring_ends[middle] <= point) low = middle + 1;
        else high = middle;
    }
    return low;
}

// The index of the point after `i` on ring `ring`.
static inline int32_t alt_ring_next(const allot_polygon *polygon, int32_t ring, int32_t i)
{
    return i + 1 < polygon->ring_ends[ring] ? i + 1 : alt_ring_start(polygon, ring);
}

// Writes, for each point, the index of the next point of its ring.
void alt_polygon_nexts(const allot_polygon *polygon, int32_t *nexts);

// Copies the points and the rings' ends into `arena`. `out` may be `polygon` itself.
allot_status alt_polygon_copy(alt_arena *arena, const allot_polygon *polygon, allot_polygon *out);

// These three take the first ring as the outer one, whichever way the rings run.
double alt_polygon_area(const allot_polygon *polygon);
double alt_polygon_length(const allot_polygon *polygon);
bool alt_polygon_contains(const allot_polygon *polygon, alt_vec p);
// Of its area. Holes must run the other way from the outer ring.
alt_vec alt_polygon_centre(const allot_polygon *polygon);
