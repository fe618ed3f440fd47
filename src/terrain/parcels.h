// parcels.h: what the ground means for parcels.
#pragma once
#include "geometry/mesh.h"
#include "terrain/ground.h"

// Sets the parcel's height and slope, which are those at its centroid. Off the ground's grid, or
// if `ground` is NULL, they become unknown.
void alt_parcel_set_ground(allot_parcel *parcel, const allot_ground *ground);
// The same for each of them.
void alt_parcels_set_ground(allot_parcels *parcels, const allot_ground *ground);

// Makes each lot that is steeper than `slope_max` open land. With `join`, those that share an edge
// become one. The mesh is in `frame`. Does nothing if `ground` is NULL.
allot_status alt_mark_steep(alt_mesh *mesh, alt_frame frame, const allot_ground *ground,
                            double slope_max, bool join, alt_arena *scratch);
