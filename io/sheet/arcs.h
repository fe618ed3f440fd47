// arcs.h: finding the circular arcs for which a line of straight pieces stands.
// Files hold curves only as such pieces, but a surveyor's drawing has true arcs.
#pragma once
#include "base/arena.h"
#include "geometry/vector.h"

typedef struct {
    alt_vec centre;
    double radius;
    double touched;  // The radius that it has if the pieces touch it from outside.
    double from, to; // Distances along the line.
} alt_io_arc;

typedef ALT_LIST(alt_io_arc) alt_io_arcs;

// Appends the arcs in their order along the line. They do not overlap. No two points in turn may be
// the same. `scratch` is left as it was, and must not be `arena`.
allot_status alt_io_find_arcs(alt_arena *arena, alt_arena *scratch, const alt_vec *points,
                              int32_t count, alt_io_arcs *out);

// Radians from one direction to another, anticlockwise, within half a circle either way.
static inline double alt_io_turn(alt_vec from, alt_vec to)
{
    return atan2(alt_cross(from, to), alt_dot(from, to));
}
