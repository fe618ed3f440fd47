// sides.h: a parcel's edges grouped into sides, and the role of each side.
//
// The terms follow zoning codes: a front lot line is one on a street, a side lot line is one that
// meets the front, and the rear lot line lies opposite the front.
#pragma once
#include "base/arena.h"
#include "geometry/polygon.h"

// The cosine of the turn at one point, about 40 degrees, beyond which a side ends.
#define ALT_CORNER 0.76

// Edges in a row that turn no corner, and are all on streets or all off them.
typedef struct {
    int32_t first, last; // Edges of one ring; they may wrap round.
    double length;
    double width;  // Of the widest street; 0 off the street.
    alt_vec along; // Its direction, of any length.
} alt_parcel_side;

typedef struct {
    allot_polygon walks; // With the land on their left.
    const double
        *widths;      // For each edge, that of its street. Above 0 on any street, however narrow.
    alt_vec *edges;   // For each, from its start to its end.
    double *lengths;  // For each edge.
    int32_t *nexts;   // For each edge.
    int32_t *side_of; // For each edge.
    alt_parcel_side *items;
    int32_t count;
} alt_parcel_sides;

// The result is in `arena`, and refers to the arrays of `walks` and to `widths`.
allot_status alt_parcel_sides_find(alt_arena *arena, const allot_polygon *walks,
                                   const double *widths, alt_parcel_sides *out);

// In place of the side that is the main front, for a parcel that has none.
enum { ALT_NO_FRONT = -1 };

// Whether a side runs back along the main front, and does not meet it.
bool alt_side_is_opposite(const alt_parcel_sides *sides, int32_t front, int32_t side);
// The one rule for an edge's role. Its yard follows from this: see yards.h.
allot_role alt_side_role(const alt_parcel_sides *sides, int32_t front, int32_t side);
