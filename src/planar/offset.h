// offset.h: the line that runs half a street's width to the left of a walk along centre lines.
#pragma once
#include "planar/border.h"

// Adds to `out` the kerb of each ring of `walks`. Where streets crowd each other the kerb crosses
// itself, but in such a way that the land is what it winds round: see alt_overlay().
allot_status alt_kerbs_trace(alt_arena *arena, const alt_border *walks, alt_border *out);

// A street that is this many times as wide as another does not go on as that one: it ends there.
#define ALT_MUCH_WIDER 1.7

enum { ALT_ARC_POINTS = 6, ALT_CIRCLE_POINTS = 32 };

// Writes the corners of a path that turns right round `centre` from one unit heading to another, by
// up to half a circle, and returns their number. The path's sides touch the circle from outside.
int32_t alt_arc(alt_vec centre, double radius, alt_vec from, alt_vec to, alt_vec *corners);

// Writes the corners of a turning circle, clockwise, and returns their number: ALT_CIRCLE_POINTS if
// it is `smooth`, and else half as many. Its sides touch the circle from outside.
int32_t alt_turning_circle(alt_vec centre, double radius, alt_vec heading, bool smooth,
                           alt_vec *corners);
