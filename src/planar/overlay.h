// overlay.h: the land that some rings wind round.
//
// Anticlockwise rings add land and clockwise ones take it away; any may cross itself or the others.
// So one operation gives unions, differences, intersections and insets. Each edge of the result is
// part of an edge of the rings, and inherits what lies beyond it.
#pragma once
#include "base/parallel.h"
#include "planar/border.h"

// Gives the land with a winding number of at least `least`, in the worker's arena.
// Points and edges within `tolerance` of each other are snapped together.
// Gives ALLOT_FAILED, with no message, if that does not come to rest.
allot_status alt_overlay_snapped(alt_worker *worker, const alt_border *rings, int32_t least,
                                 double tolerance, alt_land *out);

// The same by GEOS, on a grid of 0.1 mm. Far slower, but its snap rounding always comes to rest.
allot_status alt_overlay_geos(alt_worker *worker, const alt_border *rings, int32_t least,
                              alt_land *out);
// Snaps no more than rounding errors. If it has to call on GEOS it sets `*hard`.
allot_status alt_overlay(alt_worker *worker, const alt_border *rings, int32_t least, bool *hard,
                         alt_land *out);
