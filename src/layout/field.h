// field.h: a cross field aligned with a plot's boundary (Yang et al. 2013).
//
// A cross at angle t is stored as (cos 4t, sin 4t). The boundary's crosses are spread inwards with
// mean value weights (Hormann and Floater 2006), which are in closed form, so there is no mesh to
// make and no system to solve, and which hold for concave outlines and holes.
#pragma once
#include "layout/shape.h"

typedef struct {
    alt_vec *points;
    alt_vec *crosses; // For each edge.
    int32_t *ends;
    int32_t ring_count;
    const alt_layout *hills; // If not NULL, its contours steer the field too,
    double span;             // as seen across this many metres.
} alt_cross_field;

allot_status alt_cross_field_make(alt_arena *arena, const alt_plot *plot, alt_cross_field *out);

// The arm of the cross at `place` that is nearest to the unit vector `heading`.
alt_vec alt_cross_field_arm(const alt_cross_field *field, alt_vec place, alt_vec heading);
