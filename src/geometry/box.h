// box.h: the oriented box of least area around some points.
#pragma once
#include "base/arena.h"
#include "geometry/vector.h"

// In metres: a vertex this near its neighbours' chord is on it but for rounding.
#define ALT_IN_LINE 1e-9

typedef struct {
    alt_vec centre;
    alt_vec axis;         // A unit vector along the long side.
    double length, width; // The long and the short side.
} alt_box;

// Ties, as in a square or a triangle, are broken so that rounding errors cannot change the box.
// Leaves `scratch` as it found it.
allot_status alt_box_around(alt_arena *scratch, const alt_vec *points, int32_t count, alt_box *out);
// The area of their convex hull, likewise.
allot_status alt_hull_area(alt_arena *scratch, const alt_vec *points, int32_t count, double *out);
