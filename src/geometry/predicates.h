// predicates.h: questions about points and segments whose answers are exact.
#pragma once
#include "geometry/vector.h"

int alt_orient_exactly(alt_vec a, alt_vec b, alt_vec c);

// 1 if `c` lies left of the line from `a` to `b`, -1 if right, 0 if on it.
// Plain arithmetic decides unless it is within its error bound (Shewchuk 1997).
static inline int alt_orient(alt_vec a, alt_vec b, alt_vec c)
{
    double left = (a.x - c.x) * (b.y - c.y), right = (a.y - c.y) * (b.x - c.x);
    // His bound is 3 u + 16 u^2 for a rounding unit u of 2^-53. This is a little more.
    double bound = 3.4e-16 * (fabs(left) + fabs(right));
    if (left - right > bound) return 1;
    if (right - left > bound) return -1;
    return bound == 0 ? 0 : alt_orient_exactly(a, b, c);
}

// True if the segments pass through each other, at a point that is an end of neither.
static inline bool alt_segments_cross(alt_vec a, alt_vec b, alt_vec c, alt_vec d)
{
    return alt_orient(a, b, c) * alt_orient(a, b, d) < 0 &&
           alt_orient(c, d, a) * alt_orient(c, d, b) < 0;
}

// Where segments that cross do so. It is rounded, and lies nearest the first.
static inline alt_vec alt_segments_crossing(alt_vec a, alt_vec b, alt_vec c, alt_vec d)
{
    double from = fabs(alt_cross(alt_sub(d, c), alt_sub(a, c)));
    double to = fabs(alt_cross(alt_sub(d, c), alt_sub(b, c)));
    return alt_lerp(a, b, from / (from + to));
}

// The distance between two segments; 0 if they cross. It is rounded.
double alt_segments_apart(alt_vec a, alt_vec b, alt_vec c, alt_vec d);

// How far the ray from `from` goes along the unit `heading` before it meets a segment, or INFINITY.
// A segment counts as ALT_TOUCH longer at each end, so that no ray slips between two.
static inline double alt_ray_reach(alt_vec from, alt_vec heading, alt_vec a, alt_vec b)
{
    alt_vec p = alt_to_frame((alt_frame){from, heading}, a),
            q = alt_to_frame((alt_frame){from, heading}, b);
    if (alt_min(p.y, q.y) > ALT_TOUCH || alt_max(p.y, q.y) < -ALT_TOUCH) return INFINITY;
    double way =
        p.y == q.y ? alt_min(p.x, q.x) : alt_lerp(p, q, alt_clamp(p.y / (p.y - q.y), 0, 1)).x;
    return way >= 0 ? way : INFINITY;
}

// The one test of a point in a ring. 1 if the edge from `a` to `b` crosses the ray east of `p`
// going north, -1 if going south, and else 0. Its sum over a ring is the winding number about `p`.
// An end that is level with `p` counts as south of it, so a vertex on the ray is met once.
static inline int alt_ray_crossing(alt_vec a, alt_vec b, alt_vec p)
{
    if ((a.y > p.y) == (b.y > p.y)) return 0;
    int north = b.y > a.y ? 1 : -1;
    return alt_orient(a, b, p) == north ? north : 0;
}

// Of a line that is not closed.
double alt_line_length(const alt_vec *points, int32_t count);

// Positive for an anticlockwise ring. Rings do not repeat their first point.
static inline double alt_ring_area(const alt_vec *ring, int32_t count)
{
    double twice = 0;
    for (int32_t i = 2; i < count; i++)
        twice += alt_cross(alt_sub(ring[i - 1], ring[0]), alt_sub(ring[i], ring[0]));
    return twice / 2;
}

double alt_ring_length(const alt_vec *ring, int32_t count);
// Either answer may come for a point on the ring.
bool alt_ring_contains(const alt_vec *ring, int32_t count, alt_vec p);
