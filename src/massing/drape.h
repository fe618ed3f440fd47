// drape.h: lays level triangles on the ground.
//
// A model's ground is two flat triangles to each cell of the grid. Whatever is draped is cut along
// their edges, so that all draped surfaces are exactly parallel: no crack opens between two that
// meet, and one that lies lower never shows through.
#pragma once
#include "base/arena.h"
#include "terrain/ground.h"

typedef struct {
    ALT_LIST(allot_vertex) vertices;
    alt_ints corners;
} alt_triangles;

// The height of those flat triangles. 0 if `ground` is NULL.
double alt_draped_height(const allot_ground *ground, alt_vec p);

// Replaces the triangles by ones that lie as far above the ground as the first vertex lay above 0.
// Does nothing if `ground` is NULL.
allot_status alt_drape(alt_arena *arena, const allot_ground *ground, alt_triangles *triangles);
