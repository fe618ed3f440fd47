// noding.h: cuts segments until they meet only at their ends.
#pragma once
#include "base/parallel.h"
#include "geometry/polygon.h"

// The tolerance that heals rounding errors and nothing more. Well above ALT_TOUCH, so that what
// is left apart is clearly apart.
#define ALT_NODING 1e-5

enum { ALT_MOST_SEGMENTS = 50000000 };

typedef struct {
    alt_vec from, to;
    int32_t source; // The caller's. Pieces inherit it, and keep their direction.
    bool noded;     // Known to be clear of all other noded segments. Start it false.
} alt_segment;

typedef ALT_LIST(alt_segment) alt_segments;

// Appends the edges of closed rings. The source of edge i is `first_source` + i.
allot_status alt_segments_add_rings(alt_arena *arena, const allot_polygon *rings,
                                    int32_t first_source, alt_segments *segments);

// From west to east, then from south to north.
static inline bool alt_precedes(alt_vec a, alt_vec b)
{
    return a.x < b.x || (a.x == b.x && a.y < b.y);
}

// Afterwards no two segments cross, ends are the very same or more than twice `tolerance` apart,
// and none is within `tolerance` of a segment's side. Overlaps become segments with the same ends.
// Closed rings stay closed. The pieces do not depend on the order or direction of the segments.
// `segments` grows in the worker's arena, and its scratch is left as it was found.
// Gives ALLOT_FAILED if snapping does not come to rest, or ALLOT_TOO_LARGE; with no message.
allot_status alt_segments_node(alt_worker *worker, alt_segments *segments, double tolerance);
