// convex.h: taking a convex shape out of land that has no holes.
//
// It gives what an overlay would, at a small part of the cost, for work that is done on every lot
// of a town. It does not cope with every near miss: check the result, and keep the overlay in hand.
#pragma once
#include "base/arena.h"
#include "geometry/index.h"

enum { ALT_MOST_CONVEX_POINTS = 32 };

// Clockwise, with no two points within ALT_TOUCH of each other.
typedef struct {
    alt_vec points[ALT_MOST_CONVEX_POINTS];
    int32_t count;
} alt_convex;

// Anticlockwise rings that do not meet.
typedef ALT_LIST(alt_points) alt_plain_pieces;

// The shape must reach outside the land, so that it leaves no hole. The pieces are in `arena`.
// Gives ALLOT_FAILED, with no message, if rounding has put the crossings out of order.
allot_status alt_convex_subtract(alt_arena *arena, const alt_convex *shape,
                                 alt_plain_pieces *pieces);
