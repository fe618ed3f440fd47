// border.h: closed rings whose edges know what lies beyond them.
#pragma once
#include "base/arena.h"
#include "geometry/polygon.h"

// The land is on the left of each edge. Start it zeroed.
typedef struct {
    alt_points points;
    ALT_LIST(allot_edge) edges; // One for each point.
    alt_ints ends;
} alt_border;

// Pieces of land, each with its outer ring first.
typedef ALT_LIST(alt_border) alt_land;

static inline allot_polygon alt_border_polygon(const alt_border *border)
{
    return (allot_polygon){border->points.items, border->ends.items, border->ends.count};
}

// Adds a point to the open ring, with the edge that leaves it. A repeat only replaces that edge.
allot_status alt_border_add(alt_arena *arena, alt_border *border, alt_vec point, allot_edge edge);
// Closes the open ring, or drops it if it has fewer than three points.
allot_status alt_border_close(alt_arena *arena, alt_border *border);
// Adds all the rings of `polygon`. `edges` has one for each point, or is NULL for none.
allot_status alt_border_add_polygon(alt_arena *arena, alt_border *border,
                                    const allot_polygon *polygon, const allot_edge *edges);
// Adds them the other way round and with plain edges, so that an overlay takes their land away.
allot_status alt_border_add_reversed(alt_arena *arena, alt_border *border,
                                     const allot_polygon *polygon);
// Adds all the rings of `more`.
allot_status alt_border_append(alt_arena *arena, alt_border *border, const alt_border *more);

// A bit of allot_edge.flags that no finished block has: the street is ALLOT_STREET_EXACT.
enum { ALT_EDGE_EXACT = 1 << 16 };

static inline bool alt_edge_gives_access(allot_edge edge)
{
    return edge.flags & ALLOT_EDGE_ACCESS;
}

static inline bool alt_edge_is_street(allot_edge edge)
{
    return edge.street_id != 0 || edge.width > 0 || alt_edge_gives_access(edge);
}

bool alt_edges_same(allot_edge a, allot_edge b);
// Which of two edges in one place counts: the wider street, then the one that gives access, then
// the lower id, then the resource that is first in the alphabet.
bool alt_edge_outranks(allot_edge a, allot_edge b);

// Rises with the area, in steps of 0.01 m2: so coarse that rounding errors seldom cross one.
static inline double alt_area_rank(double area)
{
    return floor(100 * area + ALT_OFF_ROUND);
}

// Puts the largest piece first. Pieces of the same size keep their order.
allot_status alt_land_sort(alt_arena *arena, alt_land *land);
