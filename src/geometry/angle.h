// angle.h: angles and directions. Unlike the C library's, they give the same bits everywhere.
#pragma once
#include "geometry/vector.h"

// The angle from `a` to `b`, from -pi to pi.
double alt_turn_angle(alt_vec a, alt_vec b);

// The unit vector at this many degrees anticlockwise from east, from -360 to 360.
alt_vec alt_direction_of(double degrees);

// `v` turned anticlockwise by the angle of the unit vector `by`.
static inline alt_vec alt_turned(alt_vec v, alt_vec by)
{
    return alt_step(alt_scale(v, by.x), alt_left(v), by.y);
}
