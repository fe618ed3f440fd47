// rings.h: the lines that run a given way inside the land's edge, in a few straight pieces.
// A street on the first such ring has lots that back on to the boundary.
#pragma once
#include "plan/terms.h"

// Closed rings, each with the land that it encloses on its left.
typedef ALT_LIST(alt_points) alt_loops;

// The rings `setback` inside the land, less any part that is not twice `girth` across. Details of
// up to `stray` are left out. With `behind_roads`, the lots on given streets are not part of the
// land; and with `round_parks`, neither are parks and exclusions. All is in the worker's arena.
typedef struct {
    double setback, girth, stray;
    bool behind_roads, round_parks;
} alt_ring_shape;

allot_status alt_rings_within(alt_worker *worker, const alt_terms *terms, alt_ring_shape shape,
                              alt_loops *out);

bool alt_loops_enclose(const alt_loops *loops, alt_vec p);

// Moves a line `way` to its left, with mitred corners.
void alt_line_shift(const alt_vec *points, int32_t count, bool closed, double way, alt_vec *out);
