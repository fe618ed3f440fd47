#include "geometry/polygon.h"

static const alt_vec *ring_points(const allot_polygon *polygon, int32_t ring)
{
    return polygon->points + alt_ring_start(polygon, ring);
}

allot_status alt_polygon_copy(alt_arena *arena, const allot_polygon *polygon, allot_polygon *out)
{
    const alt_vec *points = ALT_COPY(arena, alt_vec, polygon->points, alt_point_count(polygon));
    const int32_t *ends = ALT_COPY(arena, int32_t, polygon->ring_ends, polygon->ring_count);
    ALT_NEED(points && ends);
    *out = (allot_polygon){points, ends, polygon->ring_count};
    return ALLOT_OK;
}

void alt_polygon_nexts(const allot_polygon *polygon, int32_t *nexts)
{
    for (int32_t r = 0; r < polygon->ring_count; r++) {
        int32_t start = alt_ring_start(polygon, r), end = polygon->ring_ends[r];
        for (int32_t i = start; i < end; i++) nexts[i] = i + 1 < end ? i + 1 : start;
    }
}

double alt_polygon_area(const allot_polygon *polygon)
{
    if (polygon->ring_count == 1)
        return fabs(alt_ring_area(polygon->points, polygon->ring_ends[0]));
    double area = 0;
    for (int32_t r = 0; r < polygon->ring_count; r++) {
        double own = fabs(alt_ring_area(ring_points(polygon, r), alt_ring_size(polygon, r)));
        area += r == 0 ? own : -own;
    }
    return area;
}

double alt_polygon_length(const allot_polygon *polygon)
{
    double length = 0;
    for (int32_t r = 0; r < polygon->ring_count; r++)
        length += alt_ring_length(ring_points(polygon, r), alt_ring_size(polygon, r));
    return length;
}

bool alt_polygon_contains(const allot_polygon *polygon, alt_vec p)
{
    bool inside = false;
    for (int32_t r = 0; r < polygon->ring_count; r++)
        inside ^= alt_ring_contains(ring_points(polygon, r), alt_ring_size(polygon, r), p);
    return inside;
}

alt_vec alt_polygon_centre(const allot_polygon *polygon)
{
    alt_vec origin = polygon->points[0], sum = {0, 0};
    double twice = 0;
    for (int32_t r = 0, i = 0; r < polygon->ring_count; r++)
        for (; i < polygon->ring_ends[r]; i++) {
            alt_vec a = alt_sub(polygon->points[i], origin);
            alt_vec b = alt_sub(polygon->points[alt_ring_next(polygon, r, i)], origin);
            twice += alt_cross(a, b);
            sum = alt_step(sum, alt_add(a, b), alt_cross(a, b));
        }
    return twice != 0 ? alt_step(origin, sum, 1 / (3 * twice)) : origin;
}
