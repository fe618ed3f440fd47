// tiling.h: the outline of parcels that share their vertices bit for bit, as ours do. Each edge
// between two of them has a twin that runs the other way, so the outline is the edges with none.
// That is many times quicker than a union.
#pragma once
#include "base/parallel.h"
#include "geometry/polygon.h"

// `out` has no rings unless the parcels fill one piece of land with no overlap, and leave no crack
// of up to `gap`. It is in the worker's arena.
allot_status alt_tiling_outline(alt_worker *worker, const allot_polygon *parcels, int32_t count,
                                double gap, allot_polygon *out);
