// order.h: keeps neighbours together in memory. Each level appends its edges and vertices, so on a
// large layout a walk round one plot would miss the cache at nearly every step.
#pragma once
#include "layout/state.h"

// The faces that exist, breadth first.
allot_status alt_mesh_order_faces(alt_arena *arena, const alt_mesh *mesh, alt_ints *order);

// Numbers the half-edges and vertices anew in that order, with no gaps. Faces keep their numbers,
// which are the plots' ids, and get a new tour.
allot_status alt_layout_compact(alt_layout *layout, alt_arena *scratch);
