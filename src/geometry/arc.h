// arc.h: circular arcs as straight pieces of equal length, whose points lie on the circle.
// A radius is positive for an arc that turns left.
#pragma once
#include "base/arena.h"
#include "geometry/vector.h"

typedef struct {
    alt_vec centre;
    double radius;
} alt_circle;

// Whether the whole line is one arc. Its ends may be where a piece was cut.
bool alt_arc_of(const alt_vec *points, int32_t count, alt_circle *out);

// Both append the arc's points, with both its ends.

// The radius must be at least half the way from `a` to `b`. With `major` the arc is the longer one.
allot_status alt_arc_between(alt_arena *arena, alt_vec a, alt_vec b, double radius, bool major,
                             alt_points *out);
// Its pieces add up to `length`, which must be less than the circle's.
allot_status alt_arc_from(alt_arena *arena, alt_vec start, alt_circle circle, double length,
                          alt_points *out);
