// spots.h: where in a polygon a label may go.
#pragma once
#include "base/arena.h"
#include "geometry/polygon.h"

// How far a point is from the nearest edge.
double alt_polygon_clearance(const allot_polygon *shape, alt_vec at);

// Writes up to `room` points inside the shape, best first. `middle` suits a plain lot, and keeps a
// row's labels in line. Other shapes take the points furthest from their edges, as an approximation
// of the pole of inaccessibility. Leaves litter in `scratch`.
allot_status alt_polygon_spots(alt_arena *scratch, const allot_polygon *shape, alt_vec middle,
                               alt_vec *out, int32_t room, int32_t *count);
