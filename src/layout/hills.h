// hills.h: what the ground adds to a layout, which Chen 2024 leaves as future work. With no ground
// none of it is called, and the layout's arithmetic is as it always was.
#pragma once
#include "layout/state.h"

// The cross along and across the contours at `place`, as field.h stores one. Its length is its
// weight beside a boundary cross of length 1: nothing on level land, and more where it is steep.
// The ground is seen across `span` metres, so that large plots follow only its large forms.
alt_vec alt_contour_cross(const alt_layout *layout, alt_vec place, double span);

// In metres of street: what a road from `a` to `b` costs for being steeper than the grade.
double alt_climb_cost(const alt_layout *layout, alt_vec a, alt_vec b);
